"""Steady-state availability of repairable elements in series."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relkit.arguments import non_negative, whole
from relkit.errors import InputError
from relkit.i18n import _

HOURS_A_YEAR = 8760
MAX_ELEMENTS_WITH_CREWS = 10_000


@dataclass(frozen=True)
class Availability:
    """A series system in the long run. Times are in the unit of the repair times.

    `mean_repair_time` is that of the element which stops the system. `mean_down_time` is
    longer if others can fail meanwhile.

    >>> route = series_availability(failure_rates=[2e-5, 1e-5], repair_times=[8, 4])
    >>> round(route.hours_down_a_year, 2), round(route.mean_up_time)
    (1.75, 33333)
    """

    availability: float
    unavailability: float
    failure_rate: float
    mean_up_time: float
    mean_repair_time: float
    mean_down_time: float

    @property
    def hours_down_a_year(self) -> float:
        return HOURS_A_YEAR * self.unavailability


def series_availability(
    failure_rates: ArrayLike,
    repair_times: ArrayLike,
    *,
    switched_off: bool = False,
    crews: int | None = None,
) -> Availability:
    """The availability of a system that stops when any of its elements fails.

    With ρ = failure rate × mean repair time, it is Π 1/(1 + ρ) if the others keep running
    during a repair, and 1/(1 + Σρ) if they are `switched_off`, when one crew is enough.
    Too few `crews` share their effort equally among the failed elements. For exponential repairs
    with one mean, that gives the same result as a queue.

    >>> series_availability([0.01, 0.015], 10, switched_off=True).availability
    0.8
    """
    rates, times = _checked(failure_rates, repair_times)
    crews = len(rates) if crews is None else whole("crews", crews, 1, 10**9)
    loads = rates * times
    with np.errstate(over="ignore", divide="ignore"):
        if switched_off:
            odds = loads.sum()
        elif crews >= len(loads):
            odds = np.expm1(np.log1p(loads).sum())
        else:
            odds = _odds_with_crews(loads, crews)
        rate = rates.sum()
        up, down = 1 / (1 + odds), 1 / (1 + 1 / odds)
        return Availability(
            *map(float, (up, down, rate, 1 / rate, loads.sum() / rate, odds / rate))
        )


def _odds_with_crews(loads: NDArray[np.float64], crews: int) -> np.float64:
    """Down against up. A set of k failed elements weighs Πρ · k!/Π min(j, crews), j = 1...k."""
    whole("len(failure_rates)", len(loads), 1, MAX_ELEMENTS_WITH_CREWS)
    slowdown = np.maximum(np.arange(1, len(loads) + 1) / crews, 1)
    weights = np.zeros(len(loads) + 1)
    weights[0] = 1
    for load in loads[loads > 0]:
        weights[1:] += load * slowdown * weights[:-1]
    return weights[1:].sum()


def _checked(rates: ArrayLike, times: ArrayLike) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    rates = np.atleast_1d(non_negative("failure_rates", rates))
    times = non_negative("repair_times", times)
    if rates.ndim != 1 or not len(rates) or times.shape not in ((), rates.shape):
        raise InputError(_("Give a list of failure rates, and one repair time or one for each."))
    if not rates.any():
        raise InputError(_("At least one failure rate must be above 0."))
    return rates, times
