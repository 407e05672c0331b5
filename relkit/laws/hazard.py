"""A law given by its hazard."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.polynomial import Legendre

from relkit.arguments import Floats, between
from relkit.errors import InputError
from relkit.i18n import N_, _
from relkit.laws.composite import NumericalLaw
from relkit.laws.integrals import nodes_between
from relkit.laws.tails import log_failure

MAX_PIECES = 100_000
_START = 2.0**-200  # before it the hazard is taken to be a power of t
_HUGE = 2.0**1020
_ALL_FAILED = 750  # a cumulative hazard at which P underflows
_STEPS = 2.0 ** (np.arange(9) / 4)

# Lobatto's rule samples a piece's ends and middle, so it sees a jump that Gauss's rule misses.
_POLYNOMIAL = Legendre.basis(16)
_LOBATTO_NODES = np.concatenate([[-1], _POLYNOMIAL.deriv().roots().real, [1]])
_LOBATTO_WEIGHTS = 1 / _POLYNOMIAL(_LOBATTO_NODES) ** 2
_LOBATTO_WEIGHTS /= _LOBATTO_WEIGHTS.sum()


@dataclass(frozen=True)
class HazardLaw(NumericalLaw):
    """P(t) = exp(-∫λ) for any hazard λ = `function(t)` on t > 0, which may have jumps.

    The integral is by Gauss's rule, on pieces that are halved until Lobatto's rule agrees. It is
    tabulated once, and each later time costs 16 values of the function, so one that takes arrays
    is much faster. A hazard under which some units never fail is refused.

    >>> round(float(HazardLaw(lambda t: 1e-3 + 2e-6 * t).logsf(1000)), 9)
    -2.0

    A spike narrower than 1% of the time at which it comes can be missed.
    """

    function: Callable[[Any], Any]
    name = "hazard"
    _title = N_("Law given by its hazard")

    def __post_init__(self) -> None:
        if not callable(self.function):
            raise InputError(_("The hazard must be a function of time."))
        if 1 + math.exp(-self._table[1][-1]) > 1:
            raise InputError(_("This hazard dies away so fast that some units would never fail."))

    def _rates(self, t: Floats) -> Floats:
        def one(time: float) -> float:
            try:
                return self.function(time)
            except OverflowError:
                return math.inf

        try:
            values = np.broadcast_to(self.function(t), t.shape)
        except (TypeError, ValueError):  # written for one number at a time
            values = np.reshape([one(time) for time in t.flat], t.shape)
        return between("hazard", values, 0, math.inf)

    def _areas(self, left: Floats, right: Floats) -> Floats:
        t, weights = nodes_between(left, right)
        return np.where(right > left, (self._rates(t) * weights).sum(axis=1), 0.0)

    def _pieces(self, edges: Floats, before: float) -> tuple[Floats, Floats]:
        """Finer edges on which Gauss's rule is exact, and the cumulative hazard at each."""
        while edges.size <= MAX_PIECES:
            left, width = edges[:-1], np.diff(edges)
            areas = self._areas(left, edges[1:])
            points = left[:, None] + width[:, None] * (1 + _LOBATTO_NODES) / 2
            other = width * (self._rates(points) @ _LOBATTO_WEIGHTS)
            totals = before + np.concatenate([[0], np.cumsum(areas)])
            # The floor stops endless splitting of a hazard with rounding noise, like exp(t) - 1.
            rough = np.abs(areas - other) > 1e-13 * totals[1:] + 1e-24
            rough |= np.isinf(other) & np.isfinite(totals[:-1])
            rough &= width > 1e-15 * left
            if not rough.any():
                return edges, totals
            edges = np.union1d(edges, (left + width / 2)[rough])
        raise InputError(_("The hazard varies too fast to be integrated."))

    def _extended(self, edges: Floats, totals: Floats, end: float, limit: float) -> Any:
        while edges[-1] < min(end, _HUGE) and totals[-1] < limit:
            more_edges, more_totals = self._pieces(edges[-1] * _STEPS, totals[-1])
            edges, totals = np.append(edges, more_edges[1:]), np.append(totals, more_totals[1:])
        return edges, totals

    @cached_property
    def _first_power(self) -> float:
        """b, where the cumulative hazard starts as t^b."""
        first, second = self._rates(np.array([_START, 2 * _START]))
        power = 1 + np.log2(second / first) if first > 0 and second > 0 else 1.0
        if not power > 1e-9:
            raise InputError(_("The hazard's integral is infinite at t = 0."))
        return power

    @cached_property
    def _table(self) -> tuple[Floats, Floats]:
        start = np.array([_START])
        with np.errstate(all="ignore"):
            total = self._rates(start) * start / self._first_power
            return self._extended(start, total, math.inf, _ALL_FAILED)

    def _logsf(self, t: Floats) -> Floats:
        edges, totals = self._extended(*self._table, t.max(initial=0), math.inf)
        piece = np.maximum(np.searchsorted(edges, t, side="right") - 1, 0)
        early = totals[0] * (t / _START) ** self._first_power
        result = np.where(t < _START, early, totals[piece])
        unfinished = (t > _START) & (result < np.inf)
        result[unfinished] += self._areas(edges[piece[unfinished]], t[unfinished])
        return -result

    def _logcdf(self, t: Floats) -> Floats:
        early = np.log(self._table[1][0]) + self._first_power * np.log(t / _START)
        return np.where(t < _START, log_failure(early), super()._logcdf(t))

    def _loghazard(self, t: Floats) -> Floats:
        return np.log(self._rates(t))

    def _first_hazard(self) -> float:
        if abs(self._first_power - 1) > 1e-9:
            return 0.0 if self._first_power > 1 else math.inf
        return self._rates(np.array([_START]))[0]

    def _last_hazard(self) -> float:
        try:
            return self._rates(np.array([np.inf]))[0]
        except (ValueError, ArithmeticError):  # such as inf/inf
            return self._rates(self._knots()[-1:])[0]

    def _knots(self) -> Floats:
        return self._table[0]

    def _horizon(self, age: float) -> float:
        with np.errstate(all="ignore"):
            limit = _ALL_FAILED - self.logsf(age)
            return self._extended(*self._table, math.inf, limit)[0][-1]
