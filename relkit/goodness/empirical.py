"""The empirical distribution function and the histogram of a complete sample."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relkit.arguments import Floats, checked_times, fraction, whole
from relkit.errors import InputError
from relkit.i18n import _

MAX_INTERVALS = 10_000


@dataclass(frozen=True, eq=False)
class Distribution:
    """F*(t), the share of the sample that is at most t. `cdf` is the top of the step at `times`.

    Call it for F* at any time. `lower` and `upper` are the band at `times`.

    >>> steps = distribution([30, 10, 40, 20])
    >>> steps.cdf.tolist(), steps.lower.round(2).tolist()
    ([0.25, 0.5, 0.75, 1.0], [0.0, 0.0, 0.07, 0.32])
    """

    times: Floats
    cdf: Floats
    half_width: float

    @property
    def lower(self) -> Floats:
        return np.maximum(self.cdf - self.half_width, 0)

    @property
    def upper(self) -> Floats:
        return np.minimum(self.cdf + self.half_width, 1)

    def __call__(self, t: ArrayLike) -> Floats:
        steps = np.append(0.0, self.cdf)[np.searchsorted(self.times, t, side="right")]
        return np.where(np.isnan(t), np.nan, steps)[()]


def distribution(times: ArrayLike, level: float = 0.95) -> Distribution:
    """The empirical distribution function, with a band that holds the whole true F.

    The band is Dvoretzky, Kiefer and Wolfowitz's, ±√(ln(2/(1 − level))/(2N)), which is
    ±1.36/√N at 0.95. It covers with probability `level` or more, for every N.

    >>> float(distribution([30, 10, 40, 20])(25))
    0.5
    """
    sample, level = checked_times(times), fraction("level", level)
    steps, counts = np.unique(sample, return_counts=True)
    half_width = math.sqrt(math.log(2 / (1 - level)) / (2 * len(sample)))
    return Distribution(steps, counts.cumsum() / len(sample), half_width)


@dataclass(frozen=True, eq=False)
class Histogram:
    """Counts in equal intervals. Each holds its left edge, and the last its right edge too.

    Of N units, nⱼ = `counts[j]` fail in the j-th interval, whose `width` is Δ.

    >>> table = histogram([0, 10, 30, 100], intervals=2)
    >>> table.counts.tolist(), table.density.tolist(), table.hazard.tolist()
    ([3, 1], [0.015, 0.005], [0.015, 0.02])
    """

    edges: Floats
    counts: NDArray[np.intp]

    @property
    def width(self) -> float:
        return float(self.edges[-1] - self.edges[0]) / len(self.counts)

    @property
    def working(self) -> NDArray[np.intp]:
        """Nⱼ, the units that work at each interval's start."""
        return self.counts[::-1].cumsum()[::-1]

    @property
    def density(self) -> Floats:
        """nⱼ/(NΔ)."""
        return self.counts / (self.counts.sum() * self.width)

    @property
    def reliability(self) -> Floats:
        """Nⱼ/N."""
        return self.working / self.counts.sum()

    @property
    def hazard(self) -> Floats:
        """nⱼ/(NⱼΔ). It cannot pass 1/Δ, and in the last interval it is always 1/Δ."""
        return self.counts / (self.working * self.width)


def histogram(times: ArrayLike, intervals: int | None = None) -> Histogram:
    """Equal intervals from the least time to the greatest: 5·lg N of them, rounded, by default.

    >>> histogram([1, 2, 3, 5], intervals=2).counts.tolist()
    [2, 2]
    """
    sample = checked_times(times, least=2)
    if intervals is None:
        intervals = round(5 * math.log10(len(sample)))
    intervals = whole("intervals", intervals, 1, MAX_INTERVALS)
    edges = np.linspace(sample.min(), sample.max(), intervals + 1)
    if not np.all(np.diff(edges) > 0):
        raise InputError(_("The times are all equal, or too close to tell apart."))
    return Histogram(edges, np.histogram(sample, edges)[0])
