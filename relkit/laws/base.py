"""The interface that every lifetime law shares."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import fields
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from relkit.i18n import _
from relkit.laws.inputs import Array, finite, numbers, positive, whole
from relkit.laws.tails import log_complement

MAX_SAMPLE = 100_000_000


class Law(ABC):
    """The law of a time to failure T.

    A function of time takes a number or an array of any shape, and returns the same. It is
    defined for every t, infinite ones too, and takes its limit at the ends of the support.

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

    @property
    def title(self) -> str:
        """The law's name in the current language."""
        return _(self._title)

    @property
    def parameters(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)}  # type: ignore[arg-type]

    @property
    def support(self) -> tuple[float, float]:
        """The least and the greatest possible life."""
        return 0.0, math.inf

    def cdf(self, t: ArrayLike) -> Any:
        """F(t), the probability of failure by t."""
        return np.exp(self.logcdf(t))

    def sf(self, t: ArrayLike) -> Any:
        """P(t) = 1 - F(t), the probability of working until t."""
        return np.exp(self.logsf(t))

    def pdf(self, t: ArrayLike) -> Any:
        """The density f(t) = F'(t)."""
        with np.errstate(over="ignore"):
            return np.exp(self.logpdf(t))

    def hazard(self, t: ArrayLike) -> Any:
        """The failure rate f(t)/P(t), accurate even where both underflow."""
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
        """The time by which the share q has failed."""
        share = numbers("q", q, 0, 1)
        return self._time_at(share, 1 - share)

    def sample(self, n: int, rng: np.random.Generator) -> Array:
        """n lives: the quantiles of `rng.random(n)`."""
        return self.quantile(rng.random(whole("n", n, 0, MAX_SAMPLE)))

    def mean(self) -> float:
        return self._moment(0)

    def std(self) -> float:
        return self._moment(1)

    def variance(self) -> float:
        deviation = self.std()
        return deviation * deviation

    def cv(self) -> float:
        """The coefficient of variation, std/mean."""
        mean = self.mean()
        return self.std() / mean if mean else math.inf

    def skewness(self) -> float:
        return self._moment(2)

    def kurtosis(self) -> float:
        """The excess kurtosis, which is 0 for the normal law."""
        return self._moment(3)

    @abstractmethod
    def _logsf(self, t: Array) -> Array: ...

    @abstractmethod
    def _loghazard(self, t: Array) -> Array: ...

    @abstractmethod
    def _quantile(self, q: Array, p: Array) -> Array:
        """The time with F = q and P = p. Both come, since only the smaller one is exact."""

    @abstractmethod
    def _moments(self) -> tuple[float, float, float, float]:
        """Mean, standard deviation, skewness and excess kurtosis."""

    def _logcdf(self, t: Array) -> Array:
        return log_complement(self._logsf(t))

    def _logpdf(self, t: Array) -> Array:
        logsf = self._logsf(t)
        return np.where(logsf > -np.inf, self._loghazard(t) + logsf, -np.inf)

    def _first_hazard(self) -> float:
        """The limit of the hazard, and so of the density, at the start of the support."""
        return 0.0

    def _last_hazard(self) -> float:
        return math.inf

    def _last_density(self) -> float:
        return 0.0

    def _moment(self, index: int) -> float:
        with np.errstate(all="ignore"):
            return float(self._moments()[index])

    def _evaluate(
        self, t: ArrayLike, within: Callable[[Array], Array], edges: Callable[[], tuple[float, ...]]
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

    def _time_at(self, q: Array, p: Array) -> Any:
        low, high = self.support
        result = np.where(q > 0, high, low)
        inside = (q > 0) & (p > 0)
        with np.errstate(all="ignore"):
            result[inside] = np.clip(self._quantile(q[inside], p[inside]), low, high)
        return result[()]

    def _refine(self, guess: Array, q: Array, p: Array) -> Array:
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
