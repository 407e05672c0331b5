"""The likelihoods that need a search, each in coordinates that keep it well conditioned.

The log-likelihood is L = Σ ln f over the r failures + Σ ln P over the suspended units. A class
here gives its two derivatives, the scores, and `search.Profile` finds where both are zero.
`by_x` is the derivative by x, or by ln x where x is a positive factor such as b.

Most laws are F = Φ(z) with a score z that is linear in two numbers a and b. As φ′(z) = −z·φ(z),
a failure's ln φ(z) changes by −z·dz, and a suspension's ln Φ(−z) by −h(z)·dz, where
h(z) = φ(z)/Φ(−z) is the normal hazard. With the chain rule these two facts give most formulas
below. Sums over failures reduce to a few moments, found once; only suspensions cost a pass.

In a law's own parameters the peak is a thin curved ridge. So `outer` is about the logarithm of
the law's sharpness, and `inner` places the law and hardly changes along the ridge.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import digamma, erf, erfcx, ndtr

from relkit.arguments import Floats
from relkit.fitting.search import Peak, Profile
from relkit.i18n import _
from relkit.laws import DN, Gamma
from relkit.laws.tails import normal_cumulative_hazard

_ROOT_2, _ROOT_2_PI = math.sqrt(2), math.sqrt(2 * math.pi)


def _normal_hazard(z: Floats | float) -> Floats:
    return 2 / _ROOT_2_PI / erfcx(z / _ROOT_2)


class _Scaled(Profile):
    """Failures `x`, and distinct suspensions `c` with `counts`, in units of the longest time."""

    def __init__(self, failures: Floats, suspensions: Floats) -> None:
        self.unit = float(max(failures.max(), suspensions.max(initial=0)))
        self.x = failures / self.unit
        self.c, counts = np.unique(suspensions / self.unit, return_counts=True)
        self.counts = counts.astype(float)
        self.r, self.n = failures.size, failures.size + suspensions.size
        self.complete = suspensions.size == 0
        self.mean = float(self.x.mean())
        self.log_sharpness = -math.log(math.hypot(self.x.std(), (1 - self.mean) / 3))
        self.start = (self.log_sharpness, 0.0)
        self.prepare()

    def prepare(self) -> None:
        """Compute what does not depend on the parameters."""


class _Line:
    """Sums over failures of the normal score z = b·u − a, from the moments of u alone.

    A failure gives ln b − z²/2. Its derivative by a is z, and by ln b it is 1 − z·b·u. The mean of
    z·u is b·var(u) + mean(z)·mean(u), which does not cancel when the law is narrow.
    """

    def __init__(self, u: Floats) -> None:
        self.r, self.mean, self.variance = u.size, float(u.mean()), float(u.var())

    def scores(self, a: float, b: float) -> tuple[float, float]:
        """The derivatives of Σ ln(b·φ(z)) by a and by ln b."""
        z = b * self.mean - a
        return self.r * z, self.r * (1 - b * b * self.variance - z * b * self.mean)

    def best_slope(self, a: float) -> float:
        """The b > 0 with a zero score, b²·mean(u²) − a·mean(u)·b = 1, found without cancelling."""
        tilt, square = a * self.mean, self.variance + self.mean**2
        radical = math.sqrt(tilt**2 + 4 * square)
        return (radical + tilt) / (2 * square) if a > 0 else 2 / (radical - tilt)


class NormalProfile(Profile):
    """z = e^outer·y − inner, for y centred on the failures and scaled by the range.

    So b = 1/σ and a = μ/σ in those units. A suspension at c adds h(z) to the score by a, and
    −b·c·h(z) to that by ln b. Without suspensions the peak is the sample's mean and deviation.
    """

    located = True

    def __init__(self, failures: Floats, suspensions: Floats) -> None:
        first = float(failures.min())
        self.unit = float(max(failures.max(), suspensions.max(initial=first))) - first
        y = (failures - first) / self.unit
        self.line = _Line(y - y.mean())
        self.centre = first + float(y.mean()) * self.unit
        self.c, counts = np.unique((suspensions - self.centre) / self.unit, return_counts=True)
        self.counts = counts.astype(float)
        self.start = (1.0, 0.0)

    def maximum(self) -> Peak:
        if self.c.size:
            return super().maximum()
        sigma, r = self.unit * math.sqrt(self.line.variance), self.line.r
        return Peak((self.centre, sigma), np.diag([sigma / r**0.5, (2 * r) ** -0.5]))

    def scores(self, outer: float, inner: float) -> tuple[float, float]:
        b = math.exp(outer)
        by_a, by_b = self.line.scores(inner, b)
        hazards = self.counts * _normal_hazard(b * self.c - inner)
        return by_b - b * (hazards @ self.c), by_a + hazards.sum()

    def values(self, outer: float, inner: float) -> tuple[float, float]:
        sigma = self.unit * math.exp(-outer)
        return self.centre + inner * sigma, sigma

    def inner_width(self, outer: float) -> float:
        return 1.0


class LognormalProfile(NormalProfile):
    """The normal law of ln t. The density's factor 1/t has no parameter, so it moves no peak."""

    def __init__(self, failures: Floats, suspensions: Floats) -> None:
        unit = failures.max()
        super().__init__(np.log(failures / unit), np.log(suspensions / unit))
        self.centre += math.log(unit)


class WeibullProfile(_Scaled):
    """The shape is e^outer and the scale e^inner. For bounds: the fit has a quicker way.

    With z = shape·(ln t − inner), L = r·outer + Σ z over failures − Σ e^z over all, up to a
    constant. As dz = z·d(outer) − shape·d(inner), the inner score is zero where Σ e^z = r.
    """

    def prepare(self) -> None:
        self.logs = np.log(np.concatenate([self.x, self.c]))
        self.weights = np.concatenate([np.ones(self.r), self.counts])

    def scores(self, outer: float, inner: float) -> tuple[float, float]:
        shape = math.exp(outer)
        z = shape * (self.logs - inner)
        hazards = self.weights * np.exp(z)
        return self.r + z[: self.r].sum() - hazards @ z, shape * (hazards.sum() - self.r)

    def exact_inner(self, outer: float) -> float | None:
        shape = math.exp(outer)
        return math.log(self.weights @ np.exp(shape * self.logs) / self.r) / shape

    def values(self, outer: float, inner: float) -> tuple[float, float]:
        return self.unit * math.exp(inner), math.exp(outer)


class TruncatedNormalProfile(_Scaled):
    """z = b·t − a, with a = μ/σ = 2·sinh(outer) and b = 1/σ = e^(outer + inner).

    It is the normal likelihood with each of the n units divided by Φ(a), the share above t = 0,
    which takes n·h(−a) from the score by a. The sinh lets a run far out on both sides. `outer`
    moves both a and ln b, hence 2·cosh(outer)·by_a + by_b.
    """

    located = True
    # Past μ/σ = −100 the law is exponential to four digits, and the score drowns in rounding.
    lowest = math.asinh(-100 / 2)

    def prepare(self) -> None:
        self.line = _Line(self.x)

    def scores(self, outer: float, inner: float) -> tuple[float, float]:
        a, b = 2 * math.sinh(outer), math.exp(outer + inner)
        by_a, by_b = self.line.scores(a, b)
        hazards = self.counts * _normal_hazard(b * self.c - a)
        by_a += hazards.sum() - self.n * float(_normal_hazard(-a))
        by_b -= b * (hazards @ self.c)
        return 2 * math.cosh(outer) * by_a + by_b, by_b

    def exact_inner(self, outer: float) -> float | None:
        if not self.complete:
            return None
        return math.log(self.line.best_slope(2 * math.sinh(outer)) * math.exp(-outer))

    def values(self, outer: float, inner: float) -> tuple[float, float]:
        sigma = self.unit * math.exp(-outer - inner)
        return 2 * math.sinh(outer) * sigma, sigma

    def edge(self) -> str:
        return _("it tends to the exponential law")


class AlphaProfile(_Scaled):
    """z = β/t − α, with α = e^outer and β = (1 + α)·e^inner.

    β/T is a normal speed cut at 0, so the failures are a `_Line` in u = 1/t, and each unit is
    divided by Φ(α) as in the truncated law. A unit suspended at c had a speed from 0 to β/c.
    d(ln β)/d(outer) is α/(1 + α).
    """

    lowest = math.log(1e-8)

    def prepare(self) -> None:
        self.line = _Line(1 / self.x)
        self.start = (self.log_sharpness, -math.log(self.line.mean))

    def scores(self, outer: float, inner: float) -> tuple[float, float]:
        a = math.exp(outer)
        b = (1 + a) * math.exp(inner)
        by_a, by_b = self.line.scores(a, b)
        by_a -= self.n * float(_normal_hazard(-a))
        if not self.complete:
            of_a, of_b = self._suspension_scores(a, b / self.c)
            by_a, by_b = by_a + self.counts @ of_a, by_b + self.counts @ of_b
        return a * by_a + a / (1 + a) * by_b, by_b

    @staticmethod
    def _suspension_scores(a: float, gap: Floats) -> tuple[Floats, Floats]:
        """The derivatives of ln(Φ(a) − Φ(a − gap)) by a and by ln(gap)."""
        z = a - gap
        fall = -gap * (a - gap / 2)  # ln(φ(a)/φ(z))
        # The probability over φ(z), in the form that does not cancel in each region.
        mass = np.where(
            gap < 2 * a,
            -np.expm1(-normal_cumulative_hazard(z, gap)) / _normal_hazard(z),
            (erf(a / _ROOT_2) - erf(z / _ROOT_2)) * _ROOT_2_PI / 2 * np.exp(z * z / 2),
        )
        far = z < -20  # φ(z) is nothing here, and its reciprocal overflows
        by_a = np.where(far, math.exp(-a * a / 2) / _ROOT_2_PI / ndtr(a), np.expm1(fall) / mass)
        return by_a, np.where(far, 0.0, gap / mass)

    def exact_inner(self, outer: float) -> float | None:
        a = math.exp(outer)
        return math.log(self.line.best_slope(a) / (1 + a)) if self.complete else None

    def values(self, outer: float, inner: float) -> tuple[float, float]:
        a = math.exp(outer)
        return a, (1 + a) * math.exp(inner) * self.unit

    def edge(self) -> str:
        return _("its parameter alpha tends to 0")


class _Diffusion(_Scaled):
    """z = a·√t − b/√t, with a = e^outer and b = (1 + a)·e^inner.

    Both diffusion laws have a concave log-likelihood in a and b. In μ and ν they do not.

    Here a = 1/(ν√μ) and b = √μ/ν. With H the failures' harmonic mean and E = mean(t) − H,
    Σ z² = r·(a²·mean(t) − 2ab + b²/H) = r·(a²·E + (a·H − b)²/H): two terms that cannot cancel.
    `scores` differentiates −½ of that, and `rest` what differs between the two laws.
    """

    def prepare(self) -> None:
        self.roots = np.sqrt(self.c)
        self.lowest = math.log(1e-8 * math.sqrt(self.x.min()))
        self.inverse_mean = float((1 / self.x).mean())
        # mean(t) − 1/mean(1/t), which cancels if computed so.
        self.harmonic = 1 / self.inverse_mean
        self.excess = float((np.square(self.x - self.harmonic) / self.x).mean())
        self.start = (self.log_sharpness, math.log(self.harmonic) / 2)

    def rest(self, a: float, b: float) -> tuple[float, float]:
        """The derivatives by ln a and ln b of all but the failures' terms −z²/2."""
        raise NotImplementedError

    def scores(self, outer: float, inner: float) -> tuple[float, float]:
        a = math.exp(outer)
        b = (1 + a) * math.exp(inner)
        by_a, by_b = self.rest(a, b)
        miss = self.r * (a * self.harmonic - b)
        by_a -= a * (miss + self.r * a * self.excess)
        by_b += b * miss / self.harmonic
        return by_a + a / (1 + a) * by_b, by_b

    def values(self, outer: float, inner: float) -> tuple[float, float]:
        a = math.exp(outer)
        b = (1 + a) * math.exp(inner)
        return b / a * self.unit, 1 / math.sqrt(a) / math.sqrt(b)


class DMProfile(_Diffusion):
    """f = φ(z)·z′ with z′ = (a·t + b)/(2·t^1.5), so a failure adds ln(a·t + b). P = Φ(−z)."""

    def rest(self, a: float, b: float) -> tuple[float, float]:
        by_a = float((self.x / (self.x + b / a)).sum())
        by_b = self.r - by_a
        if not self.complete:
            hazards = self.counts * _normal_hazard(a * self.roots - b / self.roots)
            by_a -= a * (hazards @ self.roots)
            by_b += b * (hazards / self.roots).sum()
        return by_a, by_b


class DNProfile(_Diffusion):
    """f = φ(z)·b/t^1.5, so a failure adds ln b. P = Φ(−z) − e^(2ab)·Φ(−w), with w = a·√t + b/√t.

    As e^(2ab)·φ(w) = φ(z), the derivatives of P are multiples of f. With λ the law's hazard, that
    of ln P is −2t·λ·a·√t/h(w) by ln a, and 2t·λ more than this by ln b. For a complete sample the
    best b solves b² − a·H·b = H.
    """

    def rest(self, a: float, b: float) -> tuple[float, float]:
        if self.complete:
            return 0.0, self.r
        hazards = DN(b / a, 1 / math.sqrt(a) / math.sqrt(b)).hazard(self.c)
        weights = 2 * self.counts * self.c * hazards
        mirrored = a * self.roots / _normal_hazard(a * self.roots + b / self.roots)
        by_a = -float(weights @ mirrored)
        return by_a, self.r + weights.sum() + by_a

    def exact_inner(self, outer: float) -> float | None:
        if not self.complete:
            return None
        a, half = math.exp(outer), math.exp(outer) * self.harmonic / 2
        return math.log((half + math.sqrt(half**2 + self.harmonic)) / (1 + a))


class GammaProfile(_Scaled):
    """The shape is e^(2·outer) and the mean is e^inner.

    In the shape k and the mean m the failures' estimates are independent. With ρ = mean(t)/m their
    score by ln m is r·k·(ρ − 1), and by ln k it is r·k·(ln k − ψ(k) − excess − (ρ − 1 − ln ρ)).
    ψ is the digamma function, and `excess` is ln mean(t) − mean(ln t), summed without cancelling.
    m only stretches time, so a suspension at c adds c·λ(c) to the score by ln m.
    """

    def prepare(self) -> None:
        ratios = self.x / self.mean
        self.excess = float((ratios - 1 - np.log(ratios)).mean())
        # The shape is never much below this, and a far smaller one would overflow the scale.
        least = -math.log(-np.log(self.x).mean()) / 2
        self.start = (max(self.log_sharpness + math.log(self.mean), least), math.log(self.mean))

    def inner_score(self, outer: float, inner: float) -> float:
        shape, mean = math.exp(2 * outer), math.exp(inner)
        score = self.r * shape * (self.mean / mean - 1)
        if not self.complete:
            score += (self.counts * self.c) @ Gamma(shape, mean / shape).hazard(self.c)
        return score

    def scores(self, outer: float, inner: float) -> tuple[float, float]:
        shape, mean = math.exp(2 * outer), math.exp(inner)
        ratio = self.mean / mean
        miss = ratio - 1 - math.log(ratio)
        score = 2 * self.r * shape * (_log_less_digamma(shape) - self.excess - miss)
        if not self.complete:
            # The derivative of the incomplete gamma function by its shape has no closed form.
            step = 1e-3 / max(1.0, abs(inner) * min(shape, 1.0))
            for steps, weight in ((-2, 1), (-1, -8), (1, 8), (2, -1)):
                near = shape * math.exp(2 * step * steps)
                logs = Gamma(near, mean / near).logsf(self.c)
                score += weight / (12 * step) * (self.counts @ logs)
        return score, self.inner_score(outer, inner)

    def exact_inner(self, outer: float) -> float | None:
        return math.log(self.mean) if self.complete else None

    def values(self, outer: float, inner: float) -> tuple[float, float]:
        return math.exp(2 * outer), math.exp(inner - 2 * outer) * self.unit


def _log_less_digamma(k: float) -> float:
    """ln k − ψ(k). For a large k the two nearly cancel, so their asymptotic series is used."""
    if k < 100:
        return math.log(k) - float(digamma(k))
    return 1 / (2 * k) + 1 / (12 * k**2) - 1 / (120 * k**4) + 1 / (252 * k**6)


PROFILES: dict[str, Callable[[Floats, Floats], Profile]] = {
    "weibull": WeibullProfile,
    "normal": NormalProfile,
    "truncated-normal": TruncatedNormalProfile,
    "lognormal": LognormalProfile,
    "gamma": GammaProfile,
    "alpha": AlphaProfile,
    "dm": DMProfile,
    "dn": DNProfile,
}
