"""Estimates that match a law to a complete sample's moments or quantiles."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from relkit.arguments import Floats, probabilities
from relkit.errors import InputError
from relkit.fitting.sample import checked_lives, checked_name
from relkit.fitting.search import falling_root
from relkit.i18n import _
from relkit.laws import DM, DN, LAWS, Alpha, Gamma, Law, Lognormal, TruncatedNormal, Weibull

# Each law by its scale s and a number k. The law narrows as k grows, and s stays near its median.
_FAMILIES: dict[str, Callable[[float, float], Law]] = {
    "weibull": lambda s, k: Weibull(s, k),
    "truncated-normal": lambda s, k: TruncatedNormal(s * (1 - k**-2), s / k),
    "lognormal": lambda s, k: Lognormal(math.log(s), 1 / k),
    "gamma": lambda s, k: Gamma(k * k, s / k / k),
    "alpha": lambda s, k: Alpha(k, s * (1 + k)),
    "dm": lambda s, k: DM(s, 1 / k),
    "dn": lambda s, k: DN(s, 1 / k),
}


def by_moments(times: ArrayLike, law: str = "weibull") -> Law:
    """The law with the sample's mean and, if it has two parameters, variance (divisor n − 1).

    This is the method of moments: easy by hand, but less accurate than `fit`. The alpha law has
    no moments to match.

    >>> by_moments([50, 100, 150], law="normal")
    Normal(mu=100.0, sigma=50.0)
    """
    name, values = checked_name(law), _complete(times)
    if name == "alpha":
        raise InputError(_("The alpha law has no finite moments to match."))
    if not values.any():
        raise _no_match()
    mean = float((values / values.max()).mean() * values.max())
    if name in ("exponential", "rayleigh"):
        return _stretched(name, mean / _law(name, 1.0).mean())
    if np.ptp(values) == 0:
        raise _no_match()
    return LAWS[name].from_moments(mean, float((values / mean).std(ddof=1)))


def by_quantiles(times: ArrayLike, law: str = "weibull", shares: ArrayLike | None = None) -> Law:
    """The law through the sample's quantiles, at one share for each parameter.

    The default is the median, or the outer quartiles. The i-th of n times has the share i/(n + 1).

    >>> by_quantiles([100, 200, 300], law="uniform")
    Uniform(low=0.0, high=400.0)
    """
    name, values = checked_name(law), _complete(times)
    count = 1 if name in ("exponential", "rayleigh") else 2
    p = probabilities("shares", ([0.5], [0.25, 0.75])[count - 1] if shares is None else shares)
    p = np.sort(p.ravel())
    if p.size != count or not (np.diff([0, *p, 1]) > 0).all():
        message = _("Give different shares between 0 and 1, one for each parameter: {n}.")
        raise InputError(message.format(n=count))
    t = np.quantile(values, p, method="weibull")
    if t[-1] == 0 or (count == 2 and t[0] == t[1]):
        raise _no_match()
    if count == 1:
        return _stretched(name, t[0] / _law(name, 1.0).quantile(p[0]))
    if name in ("normal", "uniform"):
        z = _law(name, 0.0, 1.0).quantile(p)
        width = (t[1] - t[0]) / (z[1] - z[0])
        origin = t[0] - width * z[0]
        return _law(name, origin, width if name == "normal" else origin + width)
    if t[0] == 0:
        raise _no_match()
    return _through(name, p, t)


def _complete(times: ArrayLike) -> Floats:
    lives = checked_lives(times)
    if not (lives.is_plain and lives.failed.all()):
        raise InputError(_("This method needs every unit's exact time of failure."))
    return lives.times


def _law(name: str, *values: float) -> Law:
    return LAWS[name](*values)


def _stretched(name: str, scale: float) -> Law:
    return _law(name, 1 / scale if name == "exponential" else scale)


def _through(name: str, p: Floats, t: Floats) -> Law:
    """The ratio of two quantiles settles the shape, and then either settles the scale."""
    family = _FAMILIES[name]

    def excess(log_k: float) -> float:
        early, late = family(1.0, math.exp(log_k)).quantile(p)
        return float(np.log(late / early) - np.log(t[1] / t[0]))

    # Below these, each law's spread has reached its limit to within rounding.
    lowest = math.log(1e-3 if name in ("truncated-normal", "weibull") else 1e-6)
    try:
        with np.errstate(all="ignore"):
            log_k = falling_root(excess, 0.0, (lowest, 25))
    except ArithmeticError:
        raise _no_match() from None
    if math.isinf(log_k):
        raise _no_match()
    return family(t[1] / family(1.0, math.exp(log_k)).quantile(p[1]), math.exp(log_k))


def _no_match() -> InputError:
    return InputError(_("This law cannot have the sample's spread, whatever its parameters."))
