"""Indicators from a log of working, repair and maintenance periods."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from numbers import Real
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from relkit.arguments import Floats, non_negative, probabilities
from relkit.errors import InputError
from relkit.i18n import _
from relkit.intervals import Bounds
from relkit.records.batch import checked_edges, rates

STATES = ("work", "repair", "maintenance", "idle")
_NOISE = 1e-12  # relative: 0.1 + 0.2 does not overlap a period that starts at 0.3


class Period(NamedTuple):
    """One line of a log. `row` is its row in a file, for messages.

    >>> Log([Period("pump", "work", start=0, end=95)]).working_time
    95.0
    """

    machine: str
    state: str
    start: float
    end: float
    row: int | None = None


class Log:
    """Periods of machines of one kind, as (machine, state, start, end), in any order.

    Every repair follows one failure; repair periods that touch are one repair. Idle periods
    and gaps count in no indicator.

    The states are "work", "repair", "maintenance" and "idle". The totals over all machines are
    `working_time`, `repair_time` and `maintenance_time`; `repairs` has each repair's length.
    Periods of one machine that overlap, or one that ends before it starts, are refused by row.

    >>> log = Log([("A", "work", 0, 95), ("A", "repair", 95, 100), ("A", "work", 100, 200)])
    >>> log.failures, log.mean_time_between_failures, log.mean_repair_time, log.availability
    (1, 195.0, 5.0, 0.975)
    """

    def __init__(self, periods: Iterable[Sequence[Any]]) -> None:
        numbered = [(_period(each, n), n) for n, each in enumerate(periods, 1)]
        order = {name: i for i, name in enumerate(dict.fromkeys(p.machine for p, _n in numbered))}
        numbered.sort(key=lambda pair: (order[pair[0].machine], pair[0].start, pair[0].end))
        for (before, n), (after, m) in pairwise(numbered):
            if before.machine == after.machine and after.start < before.end * (1 - _NOISE):
                message = _("Machine '{machine}' has overlapping periods, in rows {a} and {b}.")
                a, b = sorted((before.row or n, after.row or m))
                raise InputError(message.format(machine=before.machine, a=a, b=b))
        self.periods = tuple(period for period, _n in numbered)
        self.machines = tuple(order)
        self.working_time = self._total("work")
        self.repair_time = self._total("repair")
        self.maintenance_time = self._total("maintenance")
        if not self.working_time:
            raise InputError(_("The log has no working time."))
        self.repairs, self._failure_ages, self._final_ages = _walk(self.periods)

    def __repr__(self) -> str:
        return f"<Log: {len(self.machines)} machines, {len(self.periods)} periods>"

    @property
    def failures(self) -> int:
        return len(self.repairs)

    @property
    def mean_time_between_failures(self) -> float:
        """T: all the working time over the failures; infinite if there were none."""
        return self.working_time / self.failures if self.failures else math.inf

    def mean_time_bounds(
        self,
        level: float = 0.95,
        *,
        terminated: Literal["time", "failure"] = "time",
        one_sided: bool = False,
    ) -> Bounds:
        """χ² bounds on T for a Poisson flow. The log ended at a set time, or at a failure.

        >>> log = Log([("A", "work", 0, 95), ("A", "repair", 95, 100), ("A", "work", 100, 200)])
        >>> [round(hours) for hours in log.mean_time_bounds(level=0.9)]  # one failure tells little
        [195, 41, 3802]
        """
        from relkit.fitting import exponential_mean_bounds

        return exponential_mean_bounds(
            self.working_time, self.failures, level, terminated=terminated, one_sided=one_sided
        )

    def failure_counts(self, edges: ArrayLike) -> Floats:
        """Failures in each interval (a, b] of a machine's own working time, over all machines.

        >>> log = Log([("A", "work", 0, 95), ("A", "repair", 95, 100), ("A", "work", 100, 200)])
        >>> log.failure_counts([0, 100, 200]).tolist()
        [1.0, 0.0]
        """
        times = checked_edges(edges)
        reached = np.searchsorted(self._failure_ages, times * (1 + _NOISE), side="right")
        return np.diff(np.where(times > 0, reached, 0)).astype(float)

    def failure_flow(self, edges: ArrayLike) -> Floats:
        """ω: `failure_counts` over the time worked in each interval, or NaN if there was none.

        Where all N₀ machines work through an interval this is Δn/(N₀Δt).

        >>> log = Log([("A", "work", 0, 95), ("A", "repair", 95, 100), ("A", "work", 100, 200)])
        >>> log.failure_flow([0, 100, 200]).tolist()
        [0.01, 0.0]
        """
        worked = [np.minimum(self._final_ages, t).sum() for t in checked_edges(edges)]
        return rates(self.failure_counts(edges), np.diff(worked))

    @property
    def mean_repair_time(self) -> float:
        """Tr: all the repair time over the failures."""
        self._require_repairs()
        return self.repair_time / self.failures

    @property
    def repair_rate(self) -> float:
        """μ = 1/Tr."""
        return 1 / self.mean_repair_time if self.mean_repair_time else math.inf

    def repair_probability(self, t: ArrayLike) -> Any:
        """1 − exp(−μt): the chance of a repair within t, if repair times are exponential.

        >>> log = Log([("A", "work", 0, 95), ("A", "repair", 95, 100), ("A", "work", 100, 200)])
        >>> print(log.repair_probability(5).round(3))
        0.632
        """
        times = non_negative("t", t)
        return -np.expm1(-self.repair_rate * times) if self.mean_repair_time else times * 0 + 1

    def share_repaired(self, t: ArrayLike) -> Any:
        """The share of the logged repairs that took no longer than t, whatever their law.

        >>> log = Log([("A", "work", 0, 95), ("A", "repair", 95, 100), ("A", "work", 100, 200)])
        >>> log.share_repaired([4, 5]).tolist()
        [0.0, 1.0]
        """
        self._require_repairs()
        # A length is a difference of two clock readings, and carries their rounding.
        slack = _NOISE * max(period.end for period in self.periods)
        done = np.searchsorted(np.sort(self.repairs), non_negative("t", t) + slack, side="right")
        return done / self.failures

    @property
    def availability(self) -> float:
        """A = T/(T + Tr). Planned maintenance is left out."""
        return self.working_time / (self.working_time + self.repair_time)

    @property
    def unavailability(self) -> float:
        """1 − A, with all its digits."""
        return self.repair_time / (self.working_time + self.repair_time)

    def operational_availability(self, z: ArrayLike) -> Any:
        """A·exp(−z/T): working at a random moment and for z after it, for a Poisson flow.

        >>> log = Log([("A", "work", 0, 95), ("A", "repair", 95, 100), ("A", "work", 100, 200)])
        >>> print(log.operational_availability(24).round(3))
        0.862
        """
        return self.availability * np.exp(-non_negative("z", z) / self.mean_time_between_failures)

    @property
    def technical_utilisation(self) -> float:
        """Working time over working, repair and maintenance time."""
        return self.working_time / (self.working_time + self.repair_time + self.maintenance_time)

    def _total(self, state: str) -> float:
        return math.fsum(p.end - p.start for p in self.periods if p.state == state)

    def _require_repairs(self) -> None:
        if not self.failures:
            raise InputError(_("The log has no repairs."))


def efficiency_retention(times: ArrayLike, efficiencies: ArrayLike) -> float:
    """What a system delivered over what it would have delivered with no failures.

    It spent `times[i]`, or that share of its time, in a state that gives the fraction
    `efficiencies[i]` of its full output.

    >>> efficiency_retention(times=[80, 15, 5], efficiencies=[1, 0.5, 0])
    0.875
    """
    weights, outputs = non_negative("times", times), probabilities("efficiencies", efficiencies)
    if weights.ndim != 1 or weights.shape != outputs.shape or not weights.any():
        raise InputError(_("Give one time and one efficiency for each state, not all times zero."))
    return float(np.average(outputs, weights=weights))


def _period(values: Sequence[Any], number: int) -> Period:
    try:
        machine, state, start, end, row = Period(*values)
    except TypeError:
        problem, row = _("A period is (machine, state, start, end)."), None
    else:
        if state not in STATES:
            problem = unknown_state(str(state))
        elif not all(isinstance(t, float | Real) and 0 <= t < math.inf for t in (start, end)):
            problem = _("The start and the end must be finite numbers, zero or above.")
        elif end < start:
            problem = _("The end comes before the start.")
        else:
            return Period(str(machine), state, float(start), float(end), row)
    raise InputError(_("Row {row}: {message}").format(row=row or number, message=problem))


def unknown_state(text: str) -> str:
    return _("'{text}' is not a state. The states are: {known}.").format(
        text=text, known=", ".join(STATES)
    )


def _walk(periods: Sequence[Period]) -> tuple[Floats, Floats, Floats]:
    """Each repair's length, the working time before each failure, and each machine's total."""
    repairs: list[float] = []
    failure_ages: list[float] = []
    ages: dict[str, float] = {}
    for before, period in pairwise([None, *periods]):
        assert period is not None
        age, length = ages.setdefault(period.machine, 0.0), period.end - period.start
        if period.state == "work":
            ages[period.machine] = age + length
        elif period.state == "repair":
            if before and before[:2] == period[:2] and period.start <= before.end * (1 + _NOISE):
                repairs[-1] += length
            else:
                repairs.append(length)
                failure_ages.append(age)
    return np.array(repairs), np.sort(failure_ages), np.array(list(ages.values()))
