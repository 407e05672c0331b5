"""The interface that every lifetime law shares."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import fields
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relkit.arguments import (
    Floats,
    Random,
    between,
    check_order,
    finite,
    generator,
    numbers,
    positive,
    probabilities,
    same_shape,
    whole,
)
from relkit.errors import InputError
from relkit.i18n import _
from relkit.laws.integrals import SCORES, log_area, nodes_between
from relkit.laws.tails import log_complement, normal_logpdf

MAX_SAMPLE = 100_000_000


class Law(ABC):
    """The law of a time to failure T. It never changes once made.

    A function of time takes a number or an array of any shape, and returns the same. It is
    defined for every t, infinite ones too, and takes its limit at the ends of the support.
    `logcdf`, `logsf`, `logpdf` and `loghazard` give logarithms, for values that would underflow.

    >>> from relkit.laws import Weibull
    >>> law = Weibull(scale=1000, shape=2)
    >>> law.reliability([0, 500, 1000]).round(3).tolist()
    [1.0, 0.779, 0.368]
    >>> law.name, law.parameters
    ('weibull', {'scale': 1000.0, 'shape': 2.0})

    A subclass is a frozen dataclass of its parameters. Its underscored functions get a flat
    array of points strictly inside the support.
    """

    name: ClassVar[str]
    _title: ClassVar[str]
    _signed: ClassVar[tuple[str, ...]] = ()  # the parameters that need not be positive

    def __post_init__(self) -> None:
        for name, value in self.parameters.items():
            check = finite if name in self._signed else positive
            object.__setattr__(self, name, check(name, value))

    @classmethod
    def from_moments(cls, mean: float, cv: float) -> Self:
        """The law of this family with the given mean and coefficient of variation.

        It refuses what a family cannot reach: any alpha law, a truncated normal law with cv ≥ 1,
        DM with cv ≥ √5, and an exponential or Rayleigh law with any cv but its own.

        >>> from relkit.laws import Gamma
        >>> Gamma.from_moments(mean=1000, cv=0.5)
        Gamma(shape=4.0, scale=250.0)
        """
        mean, cv = positive("mean", mean), positive("cv", cv)
        try:
            law = cls(*cls._matching(mean, cv))
            if math.isclose(law.cv(), cv, rel_tol=1e-6):
                return law
        except (ValueError, ArithmeticError):
            pass  # no root, or a parameter out of its range
        message = _("No law of the family '{law}' has mean {mean} and variation {cv}.")
        raise InputError(message.format(law=cls.name, mean=f"{mean:g}", cv=f"{cv:g}"))

    @property
    def title(self) -> str:
        """The law's name in the current language."""
        return _(self._title)

    @property
    def parameters(self) -> dict[str, Any]:
        """The parameters by name, in the constructor's order."""
        return {each.name: getattr(self, each.name) for each in fields(self)}  # type: ignore[arg-type]

    @property
    def support(self) -> tuple[float, float]:
        """The least and the greatest possible life."""
        return 0.0, math.inf

    def cdf(self, t: ArrayLike) -> Any:
        """F(t), the probability of failure by t.

        >>> from relkit.laws import Weibull
        >>> law = Weibull(scale=1000, shape=2)
        >>> print(law.cdf(100).round(5))
        0.00995
        """
        return np.exp(self.logcdf(t))

    def sf(self, t: ArrayLike) -> Any:
        """P(t) = 1 - F(t), the probability of working until t.

        >>> from relkit.laws import Weibull
        >>> law = Weibull(scale=1000, shape=2)
        >>> print(law.sf(1000).round(4))  # 1/e at the scale, whatever the shape
        0.3679
        """
        return np.exp(self.logsf(t))

    def reliability(self, t: ArrayLike) -> Any:
        """P(t), under the name that every system in the library has for it. The same as `sf`."""
        return self.sf(t)

    def unreliability(self, t: ArrayLike) -> Any:
        """Q(t) = 1 - P(t), with all its digits however small. The same as `cdf`."""
        return self.cdf(t)

    def pdf(self, t: ArrayLike) -> Any:
        """The density f(t) = F'(t).

        >>> from relkit.laws import Weibull
        >>> law = Weibull(scale=1000, shape=2)
        >>> print(law.pdf(1000).round(6))
        0.000736
        """
        with np.errstate(over="ignore"):
            return np.exp(self.logpdf(t))

    def hazard(self, t: ArrayLike) -> Any:
        """The failure rate f(t)/P(t), accurate even where both underflow.

        Of the units that still work at t, about this share fails in the next unit of time.

        >>> from relkit.laws import Weibull
        >>> law = Weibull(scale=1000, shape=2)
        >>> law.hazard([500, 1000]).round(6).tolist()  # it rises: the units wear out
        [0.001, 0.002]
        """
        with np.errstate(over="ignore"):
            return np.exp(self.loghazard(t))

    def logcdf(self, t: ArrayLike) -> Any:
        return self._evaluate(t, self._logcdf, lambda: (-np.inf, -np.inf, 0.0, 0.0))

    def logsf(self, t: ArrayLike) -> Any:
        return self._evaluate(t, self._logsf, lambda: (0.0, 0.0, -np.inf, -np.inf))

    def logpdf(self, t: ArrayLike) -> Any:
        def edges() -> tuple[float, ...]:
            return -np.inf, np.log(self._first_hazard()), np.log(self._last_density()), -np.inf

        return self._evaluate(t, self._logpdf, edges)

    def loghazard(self, t: ArrayLike) -> Any:
        def edges() -> tuple[float, ...]:
            return -np.inf, np.log(self._first_hazard()), np.log(self._last_hazard()), np.inf

        return self._evaluate(t, self._loghazard, edges)

    def quantile(self, q: ArrayLike) -> Any:
        """The time by which the share q has failed.

        >>> from relkit.laws import Weibull
        >>> law = Weibull(scale=1000, shape=2)
        >>> round(law.quantile(0.5))  # the median life
        833
        """
        share = probabilities("q", q)
        return self._time_at(share, 1 - share)

    def gamma_life(self, gamma: ArrayLike) -> Any:
        """The γ-per-cent life: the time that `gamma` per cent of units outlive.

        >>> from relkit.laws import Weibull
        >>> law = Weibull(scale=1000, shape=2)
        >>> round(law.gamma_life(90))  # the same as quantile(0.1)
        325
        """
        percent = between("gamma", gamma, 0, 100)
        return self._time_at((100 - percent) / 100, percent / 100)

    def conditional_sf(self, t1: ArrayLike, t2: ArrayLike) -> Any:
        """P(t2)/P(t1): the probability that a unit working at t1 still works at t2.

        >>> from relkit.laws import Weibull
        >>> law = Weibull(scale=1000, shape=2)
        >>> law.conditional_sf([0, 1000], [100, 1100]).round(2).tolist()  # 100 h, new and worn
        [0.99, 0.81]
        """
        start, end = same_shape(t1=numbers("t1", t1), t2=numbers("t2", t2))
        check_order(start, end, start <= end)
        return np.exp(np.minimum(-self._log_survivors(start) + self.logsf(end), 0.0))

    def mean_residual_life(self, t: ArrayLike) -> Any:
        """The mean further life of a unit that works at t: the area under P beyond t, over P(t).

        >>> from relkit.laws import Weibull
        >>> law = Weibull(scale=1000, shape=2)
        >>> law.mean_residual_life([0, 1000]).round().tolist()
        [886.0, 379.0]
        """
        ages = numbers("t", t)
        alive, knots = np.ravel(self._log_survivors(ages)), self._knots()
        with np.errstate(all="ignore"):
            lives = [self._residual(*each, knots) for each in zip(ages.flat, alive, strict=True)]
        return np.reshape(lives, ages.shape)[()]

    def sample(self, n: int, rng: Random = None) -> Floats:
        """n lives, up to 10⁸: the quantiles of `rng.random(n)`. `rng` is a generator or a seed.

        >>> from relkit.laws import Weibull
        >>> law = Weibull(scale=1000, shape=2)
        >>> law.sample(3, rng=1).round().tolist()
        [847.0, 1734.0, 395.0]
        """
        return self.quantile(generator(rng).random(whole("n", n, 0, MAX_SAMPLE)))

    def mean(self) -> float:
        """The mean of T, which for a life is the area under P(t)."""
        return self._moment(0)

    def mean_life(self) -> float:
        """The mean time to failure, under the name that every system has. The same as `mean`.

        >>> from relkit.laws import Weibull
        >>> law = Weibull(scale=1000, shape=2)
        >>> round(law.mean_life())  # 1000·Γ(1.5)
        886
        """
        return self.mean()

    def std(self) -> float:
        """The standard deviation of T."""
        return self._moment(1)

    def variance(self) -> float:
        """The square of `std`."""
        deviation = self.std()
        return deviation * deviation

    def cv(self) -> float:
        """The coefficient of variation, std/mean."""
        mean = self.mean()
        return self.std() / mean if mean else math.inf

    def skewness(self) -> float:
        """Above 0 if the law's longer tail is on the right."""
        return self._moment(2)

    def kurtosis(self) -> float:
        """The excess kurtosis, which is 0 for the normal law."""
        return self._moment(3)

    @abstractmethod
    def _logsf(self, t: Floats) -> Floats: ...

    @abstractmethod
    def _loghazard(self, t: Floats) -> Floats: ...

    @abstractmethod
    def _quantile(self, q: Floats, p: Floats) -> Floats:
        """The time with F = q and P = p. Both come, since only the smaller one is exact."""

    @abstractmethod
    def _moments(self) -> tuple[float, float, float, float]:
        """Mean, standard deviation, skewness and excess kurtosis."""

    @classmethod
    def _matching(cls, mean: float, cv: float) -> tuple[float, ...]:
        """The parameters for `from_moments`. Raises ValueError if there are none."""
        raise ValueError

    def _logcdf(self, t: Floats) -> Floats:
        return log_complement(self._logsf(t))

    def _logpdf(self, t: Floats) -> Floats:
        logsf = self._logsf(t)
        return np.where(logsf > -np.inf, self._loghazard(t) + logsf, -np.inf)

    def _first_hazard(self) -> float:
        """The limit of the hazard, and so of the density, at the start of the support."""
        return 0.0

    def _last_hazard(self) -> float:
        return math.inf

    def _last_density(self) -> float:
        return 0.0

    def _knots(self) -> Floats:
        """Rising times, between which the law is smooth and changes little."""
        times = np.append(self._time_at_score(SCORES), self.support)
        return np.unique(times[np.isfinite(times)])

    def _horizon(self, age: float) -> float:
        """A time after which P may be taken as 0 for units of this age, to spare computing it."""
        return math.inf

    def _log_area_after(self, age: float, knots: Floats, order: int = 1) -> float:
        limit = self._horizon(age) - age
        return log_area(lambda s: self.logsf(age + s), knots - age, order, limit)

    def _log_survivors(self, t: Floats) -> Any:
        logsf = self.logsf(t)
        if np.any(logsf == -np.inf):
            raise InputError(_("No unit survives until t = {t}.").format(t=f"{t.max():g}"))
        return logsf

    def _residual(self, age: float, log_alive: float, knots: Floats) -> float:
        if log_alive == 0:
            return self.mean() - age
        area = self._log_area_after(age, knots)
        if log_alive < -1e6 and area < np.inf:
            # Differences of ln P have lost their digits, but the hazard is now nearly constant.
            return 1 / self.hazard(age + 1 / self.hazard(age))
        return np.exp(area - log_alive)

    def _time_at_score(self, z: Floats) -> Floats:
        return self._time_at(special.ndtr(z), special.ndtr(-z))

    def _moment(self, index: int) -> float:
        with np.errstate(all="ignore"):
            return float(self._moments()[index])

    def _evaluate(
        self,
        t: ArrayLike,
        within: Callable[[Floats], Floats],
        edges: Callable[[], tuple[float, ...]],
    ) -> Any:
        """`edges` gives the values before the support, at its start, at its end and after it."""
        times = numbers("t", t)
        flat = times.ravel()
        low, high = self.support
        inside = (flat > low) & (flat < high)
        with np.errstate(all="ignore"):
            if inside.all():
                return within(flat).reshape(times.shape)[()]
            before, first, last, after = edges()
            result = np.select(
                [flat < low, flat == low, flat == high], [before, first, last], after
            )
            result[inside] = within(flat[inside])
        return result.reshape(times.shape)[()]

    def _time_at(self, q: Floats, p: Floats) -> Any:
        low, high = self.support
        result = np.where(q > 0, high, low)
        inside = (q > 0) & (p > 0)
        with np.errstate(all="ignore"):
            result[inside] = np.clip(self._quantile(q[inside], p[inside]), low, high)
        return result[()]

    def _refine(self, guess: Floats, q: Floats, p: Floats) -> Floats:
        """Quantiles from a fair guess, by Newton's method on the smaller tail's logarithm."""
        result = guess.copy()
        usable = (guess > 0) & (guess < np.inf)
        for chosen, share, tail, sign in (
            (q <= p, q, self._logcdf, -1),
            (q > p, p, self._logsf, 1),
        ):
            active = np.flatnonzero(chosen & usable)
            for _attempt in range(100):
                if not active.size:
                    break
                t = result[active]
                log_tail = tail(t)
                slope = np.exp(self._logpdf(t) + np.log(t) - log_tail)
                miss = log_tail - np.log(share[active])
                step = np.clip(np.nan_to_num(sign * miss / slope), -2, 2)
                result[active] = t * np.exp(step)
                active = active[(np.abs(miss) > 1e-8) & (np.abs(step) > 1e-15)]
        return result


def checked_law(name: str, value: object) -> Law:
    if not isinstance(value, Law):
        message = _("'{name}' must be a law, such as Weibull(1000, 2), not {value}.")
        raise InputError(message.format(name=name, value=repr(value)[:40]))
    return value


def quadrature(law: Law, other: Law) -> tuple[Floats, Floats]:
    """Points and weights for the mean, under `law`, of a function of `other`'s distribution."""
    knots = np.union1d(law._knots(), other._knots())
    log_q, log_p = law.logcdf(knots), law.logsf(knots)
    scores = np.copysign(special.ndtri_exp(np.minimum(log_q, log_p)), log_q - log_p)
    edges = np.union1d(SCORES, scores.clip(SCORES[0], SCORES[-1]))
    z, weights = (each.ravel() for each in nodes_between(edges[:-1], edges[1:]))
    return law._time_at_score(z), weights * np.exp(normal_logpdf(z))


def log_root(function: Callable[[float], float], low: float, high: float) -> float:
    """The root of `function` between two positive bounds that may be many decades apart."""
    from scipy.optimize import brentq

    bounds = math.log(low), math.log(high)
    return math.exp(brentq(lambda x: function(math.exp(x)), *bounds, xtol=1e-15))
