"""The uniform law, whose estimates sit at the sample's ends, where Wald's bounds do not hold."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr

from relkit.arguments import Floats
from relkit.fitting.search import falling_root

__all__: list[str] = []

_NODES = 240


def ends(failures: Floats, suspensions: Floats) -> tuple[float, float]:
    """The maximum-likelihood estimates of the two ends."""
    low, last = float(failures.min()), float(failures.max())
    later = suspensions[suspensions > low]
    if not later.size:
        return low, last
    width = float(later.max()) - low
    spent, room = (later - low) / width, (later.max() - later) / width

    def score(log_gap: float) -> float:
        return float((spent / (room + math.exp(log_gap))).sum()) - failures.size

    return low, max(last, float(later.max()) + width * math.exp(falling_root(score, 0.0)))


@dataclass(frozen=True, eq=False)
class Conditional:
    """Bounds by the conditional method for laws of location and scale.

    Each pair of ends weighs its likelihood over its width. That is exact for a complete sample
    and for a test stopped at a failure. One failure bounds nothing.
    """

    failures: Floats
    suspensions: Floats
    low: float
    high: float

    @cached_property
    def _grid(self) -> tuple[Floats, Floats, Floats]:
        """Lower ends, upper ends and weights, on the scale where the estimates are 0 and 1."""
        r, width = self.failures.size, self.high - self.low
        later, counts = np.unique((self.suspensions - self.low) / width, return_counts=True)
        later, counts = later[::-1], counts[::-1]
        top = max((self.failures.max() - self.low) / width, later.max(initial=0))
        n = r + counts[later > 0].sum()
        # Dense near the peak, whose relative width can be 1/√r, and sparse in the long tails.
        reach = math.asinh(12 * math.sqrt(r))
        u = np.linspace(-reach, reach, _NODES)
        factors = np.exp(np.sinh(u) / math.sqrt(r))
        sizes = np.log(factors * np.cosh(u))
        lows, gaps = -factors / n, factors * max(1 - top, 1 / n)
        inside = np.searchsorted(-later, -lows)
        powers = r + 1 + np.append(0, counts.cumsum())[inside]
        logs = np.array(
            [np.append(0, (counts * np.log(top - later + gap)).cumsum())[inside] for gap in gaps]
        )
        highs = top + gaps[:, None]
        logs += sizes + sizes[:, None] - powers * np.log(highs - lows)
        weights = np.exp(logs - logs.max())
        lows, highs = np.broadcast_arrays(lows, highs)
        return lows.ravel(), highs.ravel(), weights.ravel() / weights.sum()

    def _interval(self, of: Callable[[Floats, Floats], Floats], level: float) -> Floats:
        if self.failures.size < 2:
            return np.array([-np.inf, np.inf])
        lows, highs, weights = self._grid
        values, groups = np.unique(of(lows, highs), return_inverse=True)
        masses = np.bincount(groups, weights)
        estimate = of(np.zeros(1), np.ones(1))[0]
        # Equal tails, unless that would leave the estimate itself outside.
        below = masses[values < estimate].sum()
        start = min(max((1 - level) / 2, below - level), below)
        lower, upper = np.interp([start, start + level], masses.cumsum() - masses / 2, values)
        return np.array([min(lower, estimate), max(upper, estimate)])

    def quantile(self, p: float, level: float) -> Floats:
        scaled = self._interval(lambda low, high: (1 - p) * low + p * high, level)
        return np.maximum(self.low + scaled * (self.high - self.low), 0)

    def reliability(self, t: float, level: float) -> Floats:
        at = (t - self.low) / (self.high - self.low)
        return self._interval(lambda low, high: (high - at) / (high - low), level).clip(0, 1)

    def standard_errors(self) -> Floats:
        """Half the length of the interval that one standard error spans under the normal law."""
        level = float(ndtr(1) - ndtr(-1))
        spans = [self._interval(of, level) for of in (lambda a, b: a, lambda a, b: b)]
        return np.ptp(spans, axis=1) / 2 * (self.high - self.low)
