"""Special functions in forms that neither cancel nor underflow far into a tail.

scipy's distributions lose these tails: they subtract nearly equal terms, or divide 0 by 0.
Z is a standard normal variable, φ its density, and M(z) = P(Z > z)/φ(z) is Mills's ratio.
Callers silence numpy's warnings, since both sides of an `np.where` are computed.
"""

import math

import numpy as np
from scipy import special

from relkit.arguments import Floats

LOG_HALF = -math.log(2)
LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)
_FRACTION_TERMS = 60


def log_complement(log_p: Floats) -> Floats:
    """ln(1 - p) from ln p."""
    log_p = np.minimum(log_p, 0.0)
    return np.where(log_p > LOG_HALF, np.log(-np.expm1(log_p)), np.log1p(-np.exp(log_p)))


def log_failure(log_cumulative_hazard: Floats) -> Floats:
    """ln(1 - exp(-H)) from ln H, even where H underflows."""
    log_h = log_cumulative_hazard
    return np.where(log_h < -40, log_h, log_complement(-np.exp(log_h)))


def log_ratio(t: Floats, scale: float) -> Floats:
    """ln(t/scale), even where the ratio overflows or underflows."""
    result = np.log(t / scale)
    extreme = np.abs(result) > 700
    if extreme.any():
        result[extreme] = np.log(t[extreme]) - math.log(scale)
    return result


def normal_logpdf(z: Floats) -> Floats:
    return -0.5 * z * z - LOG_ROOT_TWO_PI


def normal_loghazard(z: Floats) -> Floats:
    """-ln M(z)."""
    right = -np.log(math.sqrt(math.pi / 2) * special.erfcx(z / math.sqrt(2)))
    return np.where(z > -20, right, normal_logpdf(z))


def normal_quantile(q: Floats, p: Floats) -> Floats:
    """The z with P(Z < z) = q and P(Z > z) = p, from the smaller of the two."""
    return np.copysign(special.ndtri(np.minimum(q, p)), q - p)


def excess_moment_ratio(z: Floats, order: int) -> Floats:
    """m(order)/m(order - 1), where m(n) = E[(Z - z)^n | Z > z]. For z of 3 and more."""
    ratio = np.zeros_like(z)
    for n in range(order + _FRACTION_TERMS, order - 1, -1):
        ratio = n / (z + ratio)
    return ratio


def normal_excess(z: Floats) -> Floats:
    """E[Z - z | Z > z], which is also the slope of -ln M."""
    result = np.exp(normal_loghazard(z)) - z
    far = z > 8
    if far.any():
        result[far] = excess_moment_ratio(z[far], 1)
    return result


def mills_drop(z: Floats, width: Floats) -> Floats:
    """ln M(z) - ln M(z + width). A small drop is integrated, not found by subtraction."""
    z, width = np.broadcast_arrays(z, width)
    drop = np.where(np.isinf(width), np.inf, normal_loghazard(z + width) - normal_loghazard(z))
    small = drop < 0.05
    if small.any():
        half = width[small] / 2
        points = z[small, None] + half[:, None] * (1 + _NODES)
        drop[small] = half * (normal_excess(points) @ _WEIGHTS)
    return drop


def normal_cumulative_hazard(z: Floats, width: Floats) -> Floats:
    """-ln P(Z > z + width | Z > z), for an interval whose middle is not negative."""
    return width * (z + width / 2) + mills_drop(z, width)


def gamma_logkernel(shape: float, x: Floats, log_x: Floats) -> Floats:
    """ln(x^shape · exp(-x)/Γ(shape))."""
    if shape < 100:
        return shape * log_x - x - special.gammaln(shape)
    # Stirling's series lets the three large terms cancel on paper.
    gap = (x - shape) / shape
    log_share = np.where(np.abs(gap) < 0.5, np.log1p(gap), log_x - math.log(shape))
    inverse_square = 1 / shape / shape
    stirling = (1 / 12 - (1 / 360 - inverse_square / 1260) * inverse_square) / shape
    return shape * (log_share - gap) + math.log(shape) / 2 - LOG_ROOT_TWO_PI - stirling


def gamma_upper_fraction(shape: float, x: Floats) -> Floats:
    """The kernel over the upper tail, by Legendre's continued fraction. For x well above shape."""
    rest = np.zeros_like(x)
    for n in range(_FRACTION_TERMS, 0, -1):
        rest = n * (shape - n) / (x - shape + 2 * n + 1 + rest)
    return x - shape + 1 + rest


def gamma_lower_fraction(shape: float, x: Floats) -> Floats:
    """The kernel over the lower tail, by a continued fraction. For x well below shape."""
    rest = np.zeros_like(x)
    for n in range(_FRACTION_TERMS, 0, -1):
        rest = n * x / (shape - x + n + rest)
    return shape - x + rest
