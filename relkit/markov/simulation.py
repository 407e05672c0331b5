"""Random histories of a chain."""

import math
import random
from bisect import bisect
from dataclasses import dataclass
from numbers import Integral, Real

import numpy as np
from numpy.typing import NDArray

from relkit.errors import InputError
from relkit.i18n import _
from relkit.markov import solvers

__all__ = ["History"]

MAX_JUMPS = 5_000_000
_BATCHES = 30


@dataclass(frozen=True, eq=False)
class History:
    """The system is in state number `states[k]` from `times[k]` to `times[k + 1]`."""

    times: NDArray[np.float64]
    states: NDArray[np.intp]
    is_down: NDArray[np.bool_]

    @property
    def outages(self) -> int:
        """How many times the system went down."""
        return int(np.sum(self.is_down[1:] & ~self.is_down[:-1]))

    @property
    def unavailability(self) -> float:
        """The share of the time spent down."""
        return float(self.down_time(self.times[-1]) / self.times[-1])

    @property
    def standard_error(self) -> float:
        """Of `unavailability`, by batch means. It needs some dozens of outages."""
        edges = np.linspace(0, self.times[-1], _BATCHES + 1)
        shares = np.diff(self.down_time(edges)) / np.diff(edges)
        return float(shares.std(ddof=1) / math.sqrt(_BATCHES))

    def down_time(self, t: float | NDArray[np.float64]) -> NDArray[np.float64]:
        """The total time spent down by time t."""
        total = np.concatenate([[0], np.cumsum(np.diff(self.times) * self.is_down)])
        return np.asarray(np.interp(t, self.times, total))


def simulate(
    rates: NDArray[np.float64], is_down: NDArray[np.bool_], duration: float, seed: int
) -> History:
    if not isinstance(duration, Real) or not 0 < duration < math.inf:
        raise InputError(_("The duration must be a positive number."))
    if not isinstance(seed, Integral):
        raise InputError(_("The seed must be a whole number."))
    too_long = _("That would take more than {limit} jumps: simulate a shorter time.")
    midpoints = (np.arange(8) + 0.5) / 8 * duration
    jump_rate = float(solvers.transient(rates, 0, midpoints).mean(axis=0) @ rates.sum(axis=1))
    if jump_rate * duration > MAX_JUMPS:
        raise InputError(too_long.format(limit=MAX_JUMPS))
    # Python promises the same stream from `random()` in every version; numpy does not.
    uniform = random.Random(int(seed)).random
    thresholds = rates.cumsum(axis=1).tolist()
    now, state = 0.0, 0
    times, states = [now], [state]
    while exit_rate := thresholds[state][-1]:
        now -= math.log(1 - uniform()) / exit_rate
        if now >= duration:
            break
        if len(times) > MAX_JUMPS:
            raise InputError(too_long.format(limit=MAX_JUMPS))
        state = bisect(thresholds[state], uniform() * exit_rate)
        times.append(now)
        states.append(state)
    visited = np.array(states, dtype=np.intp)
    return History(np.array([*times, duration], dtype=float), visited, is_down[visited])
