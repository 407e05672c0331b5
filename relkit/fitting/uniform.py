"""The uniform law, whose estimates sit at the sample's ends, where Wald's bounds do not hold."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import ndtr

from relkit.arguments import Floats
from relkit.fitting.likelihood import Likelihood
from relkit.fitting.search import falling_root

_NODES = 240


def fitted(likelihood: Likelihood) -> "Conditional":
    """The estimates of the two ends, with their bounds."""
    if likelihood.is_plain:
        failures, suspensions = likelihood.failures, likelihood.suspensions
        return Conditional(failures, suspensions, *_ends(failures, suspensions))
    spans = _Spans(likelihood)
    return _InexactConditional(likelihood.middles, likelihood.suspensions, *spans.ends(), spans)


def _ends(failures: Floats, suspensions: Floats) -> tuple[float, float]:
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


class _Spans:
    """The likelihood with intervals or late entry, in units of the longest time.

    A term is the part of its span that lies between the ends, over the width. The lower end is
    from 0 to `first`, and the upper one is `last` or more.
    """

    def __init__(self, data: Likelihood) -> None:
        self.unit = float(np.concatenate([data.failures, data.ages, data.right]).max())
        self.left = np.append(data.left, data.ages) / self.unit
        self.right = np.append(data.right / self.unit, np.full(data.ages.size, np.inf))
        self.weights = np.append(data.counts, data.weights)
        self.total = data.failures.size + self.weights.sum()
        exact = data.failures / self.unit
        self.first = float(np.append(exact, self.right).min())
        self.last = float(np.append(exact, self.left).max())

    def _slopes(self, low: float, high: float) -> tuple[float, float]:
        shares = self.weights / (np.minimum(self.right, high) - np.maximum(self.left, low))
        whole = self.total / (high - low)
        return whole - shares[self.left <= low].sum(), shares[self.right > high].sum() - whole

    def _best_high(self, low: float) -> float:
        width = self.last - self.first

        def slope(log_gap: float) -> float:
            return self._slopes(low, self.last + width * math.exp(log_gap))[1]

        return self.last + width * math.exp(falling_root(slope, 0.0, (-25, 40)))

    def ends(self) -> tuple[float, float]:
        """The slopes jump where an end passes a time, and a bracketed search stops at a jump."""

        def slope(share: float) -> float:
            low = share * self.first
            by_low = self._slopes(low, self._best_high(low))[0]
            # Below the earliest entry the likelihood is level.
            return by_low if abs(by_low) > 1e-11 else 1e-11

        share = min(max(falling_root(slope, 0.5, (0, 1 - 1e-11)), 0), 1)
        low, high = share * self.first, self._best_high(share * self.first)
        # Back in the data's unit, rounding must not leave an exact failure outside.
        return low * self.unit * (1 - 4e-16), high * self.unit * (1 + 4e-16)

    def heights(self, lows: Floats, highs: Floats) -> Floats:
        """The log-likelihood, a row for each upper end. Most terms depend on one end alone."""
        early, late = self.left < self.first, self.right > self.last

        def terms(chosen: Any, low: Any, high: float) -> Any:
            parts = np.minimum(self.right[chosen], high) - np.maximum(self.left[chosen], low)
            return np.log(parts) @ self.weights[chosen]

        by_low = np.array([terms(early & ~late, low, self.last) for low in lows])
        rows = [
            terms(~early & late, 0, high) + terms(early & late, lows[:, None], high)
            for high in highs
        ]
        return by_low + np.array(rows) - self.total * np.log(highs[:, None] - lows)


@dataclass(frozen=True, eq=False)
class _InexactConditional(Conditional):
    spans: _Spans

    @cached_property
    def _grid(self) -> tuple[Floats, Floats, Floats]:
        spans = self.spans
        low, high = self.low / spans.unit, self.high / spans.unit
        fine = (high - low) / (self.failures.size + self.suspensions.size) / 10

        def cells(start: float, peak: float, end: float) -> tuple[Floats, Floats]:
            """Middles and sizes of cells that grow with their distance from the peak."""
            reach = np.arcsinh((np.array([start, end]) - peak) / fine)
            edges = peak + fine * np.sinh(np.linspace(reach[0], reach[1], _NODES))
            return (edges[1:] + edges[:-1]) / 2, np.diff(edges)

        lows, low_sizes = cells(0, low, max(spans.first, 1e-9 * fine))
        highs, high_sizes = cells(spans.last, high, high + 1e3 * (high - low))
        highs, high_sizes = highs[:, None], high_sizes[:, None]
        logs = spans.heights(lows, highs[:, 0]) + np.log(low_sizes * high_sizes / (highs - lows))
        weights = np.exp(logs - logs.max())
        lows, highs = np.broadcast_arrays((lows - low) / (high - low), (highs - low) / (high - low))
        return lows.ravel(), highs.ravel(), weights.ravel() / weights.sum()
