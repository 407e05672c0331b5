"""Laws made of other laws: a mixed batch, and competing causes of failure."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relkit.arguments import Floats, numbers, probabilities
from relkit.errors import InputError
from relkit.i18n import N_, _
from relkit.laws.base import Law, checked_law
from relkit.laws.integrals import first_time, log_area
from relkit.laws.tails import LOG_HALF, log_complement


class NumericalLaw(Law):
    """A law whose quantiles and moments have no closed form."""

    @abstractmethod
    def _knots(self) -> Floats: ...

    def _quantile(self, q: Floats, p: Floats) -> Floats:
        low, high = self.support
        edges = np.concatenate([[low], self._knots().clip(low, high), [high]])
        result = np.empty_like(q)
        for chosen, rising, goal in (
            (q <= p, self.logcdf, np.log(q[q <= p])),
            (q > p, lambda t: -self.logsf(t), -np.log(p[q > p])),
        ):
            after = np.searchsorted(np.maximum.accumulate(rising(edges)), goal)
            result[chosen] = first_time(
                lambda t, rising=rising, goal=goal: rising(t) >= goal,  # type: ignore[misc]
                edges[after - 1],
                edges[after],
            )
        return result

    def _moments(self) -> tuple[float, float, float, float]:
        # About the median, and in units of the quartiles' spread: nothing cancels or overflows.
        lower, median, upper = self.quantile([0.25, 0.5, 0.75])
        knots, log_unit = self._knots(), np.log(upper - lower)
        raw = []
        for order in (1, 2, 3, 4):
            right = self._log_area_after(median, knots, order)
            left = log_area(lambda s: self.logcdf(median - s), median - knots, order)
            sides = np.exp(np.array([right, left]) - order * log_unit)
            raw.append(sides[0] + (-1) ** order * sides[1])
        return _standardised(median, upper - lower, raw)


def _standardised(origin: float, unit: float, raw: Any) -> tuple[float, float, float, float]:
    """Mean, deviation, skewness and kurtosis from four moments of (T - origin)/unit."""
    r1, r2, r3, r4 = raw
    if not np.isfinite(r2):
        return origin + unit * r1, math.inf, math.nan, math.nan
    m2 = r2 - r1**2
    m3 = r3 - 3 * r1 * r2 + 2 * r1**3
    m4 = r4 - 4 * r1 * r3 + 6 * r1**2 * r2 - 3 * r1**4 if np.isfinite(r4) else r4
    return origin + unit * r1, unit * np.sqrt(m2), m3 / m2**1.5, m4 / m2**2 - 3


@dataclass(frozen=True)
class _Composite(NumericalLaw):
    parts: Sequence[Law]

    def __post_init__(self) -> None:
        parts = tuple(self.parts) if np.iterable(self.parts) else ()
        if not parts:
            raise InputError(_("'{name}' must be a list of one or more laws.").format(name="parts"))
        object.__setattr__(self, "parts", tuple(checked_law("parts", part) for part in parts))

    def _each(self, function: str, t: Floats) -> Floats:
        """One row a part."""
        return np.array([getattr(part, function)(t) for part in self.parts])

    def _knots(self) -> Floats:
        return np.unique(np.concatenate([part._knots() for part in self.parts]))

    def _first_hazard(self) -> float:
        return np.exp(self._loghazard(np.array(self.support[:1])))[0]


@dataclass(frozen=True)
class Mixture(_Composite):
    """A batch in which the share `weights[i]` of units follows `parts[i]`: P = Σ wᵢ·Pᵢ.

    Parts of zero weight are dropped. The weak units fail first, so the batch's hazard falls
    although each part's is constant:

    >>> from relkit.laws import Exponential
    >>> batch = Mixture([Exponential(rate=0.01), Exponential(rate=0.001)], weights=[0.1, 0.9])
    >>> batch.hazard([0, 1000]).round(4).tolist()
    [0.0019, 0.001]
    """

    weights: Sequence[float]
    name = "mixture"
    _title = N_("Mixture")

    def __post_init__(self) -> None:
        super().__post_init__()
        weights = probabilities("weights", self.weights)
        if weights.shape != (len(self.parts),) or abs(weights.sum() - 1) > 1e-9:
            raise InputError(_("A mixture needs one weight for each law, and their sum must be 1."))
        present = np.flatnonzero(weights).tolist()
        object.__setattr__(self, "parts", tuple(self.parts[i] for i in present))
        object.__setattr__(self, "weights", tuple((weights[present] / weights.sum()).tolist()))

    @property
    def support(self) -> tuple[float, float]:
        lows, highs = zip(*(part.support for part in self.parts), strict=True)
        return min(lows), max(highs)

    def surviving_shares(self, t: ArrayLike) -> Floats:
        """Each part's share of the units that still work at t, one row a part.

        >>> from relkit.laws import Exponential
        >>> batch = Mixture([Exponential(rate=0.01), Exponential(rate=0.001)], weights=[0.1, 0.9])
        >>> batch.surviving_shares(200).round(2).tolist()
        [0.02, 0.98]
        """
        times = numbers("t", t)
        self._log_survivors(times)
        shares = special.softmax(self._weighted("logsf", times.ravel()), axis=0)
        return shares.reshape(len(self.parts), *times.shape)

    def _weighted(self, function: str, t: Floats) -> Floats:
        return np.log(self.weights)[:, None] + self._each(function, t)

    def _log_tail(self, tail: str, other: str, t: Floats) -> Floats:
        result = np.logaddexp.reduce(self._weighted(tail, t))
        large = result > LOG_HALF
        result[large] = log_complement(np.logaddexp.reduce(self._weighted(other, t[large])))
        return result

    def _logcdf(self, t: Floats) -> Floats:
        return self._log_tail("logcdf", "logsf", t)

    def _logsf(self, t: Floats) -> Floats:
        return self._log_tail("logsf", "logcdf", t)

    def _logpdf(self, t: Floats) -> Floats:
        return np.logaddexp.reduce(self._weighted("logpdf", t))

    def _loghazard(self, t: Floats) -> Floats:
        alive, hazards = self._weighted("logsf", t), self._each("loghazard", t)
        terms = np.where(alive > -np.inf, special.log_softmax(alive, axis=0) + hazards, -np.inf)
        # Where even ln P overflows, the survivors are the part with the least hazard.
        return np.where(alive.max(0) > -np.inf, np.logaddexp.reduce(terms), hazards.min(0))

    def _log_area_after(self, age: float, knots: Floats, order: int = 1) -> float:
        areas = [part._log_area_after(age, knots, order) for part in self.parts]
        return np.logaddexp.reduce(np.log(self.weights) + areas)

    def _horizon(self, age: float) -> float:
        return max(part._horizon(age) for part in self.parts)

    def _last_hazard(self) -> float:
        return min(part._last_hazard() for part in self.parts)

    def _last_density(self) -> float:
        return np.exp(self._logpdf(np.array(self.support[1:])))[0]

    def _moments(self) -> tuple[float, float, float, float]:
        means, deviations, skewness, kurtosis = np.array([p._moments() for p in self.parts]).T
        mean = means @ self.weights
        if not np.isfinite(deviations).all():
            return mean, math.inf, math.nan, math.nan
        unit = max(deviations.max(), np.ptp(means))
        d, s = (means - mean) / unit, deviations / unit
        m3, m4 = skewness * s**3, (kurtosis + 3) * s**4
        raw = [d, d**2 + s**2, d**3 + 3 * d * s**2 + m3, d**4 + 6 * (d * s) ** 2 + 4 * d * m3 + m4]
        return _standardised(mean, unit, np.array(raw) @ self.weights)


@dataclass(frozen=True)
class CompetingCauses(_Composite):
    """A unit that fails from the first of independent causes: P = Π Pᵢ, and hazards add.

    Early defects and wear together make the bathtub curve:

    >>> from relkit.laws import Weibull
    >>> unit = CompetingCauses([Weibull(scale=10_000, shape=0.5), Weibull(scale=2000, shape=4)])
    >>> unit.hazard([10, 500, 2000]).round(4).tolist()
    [0.0016, 0.0003, 0.0021]
    """

    name = "competing-causes"
    _title = N_("Competing causes")

    @property
    def support(self) -> tuple[float, float]:
        lows, highs = zip(*(part.support for part in self.parts), strict=True)
        return min(lows), min(highs)

    def _logsf(self, t: Floats) -> Floats:
        return self._each("logsf", t).sum(axis=0)

    def _logcdf(self, t: Floats) -> Floats:
        logsf = self._logsf(t)
        result = log_complement(logsf)
        rare = logsf > -1e-20
        result[rare] = np.logaddexp.reduce(self._each("logcdf", t[rare]))
        return result

    def _loghazard(self, t: Floats) -> Floats:
        return np.logaddexp.reduce(self._each("loghazard", t))

    def _horizon(self, age: float) -> float:
        return min(part._horizon(age) for part in self.parts)

    def _last_hazard(self) -> float:
        return sum(part._last_hazard() for part in self.parts)

    def _last_density(self) -> float:
        end = np.array(self.support[1:])
        density, alive = self._each("pdf", end)[:, 0], self._each("sf", end)[:, 0]
        return sum(f * np.delete(alive, i).prod() for i, f in enumerate(density))
