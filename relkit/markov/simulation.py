"""Random histories of a chain."""

import math
import random
from bisect import bisect
from dataclasses import dataclass
from numbers import Integral

import numpy as np
from numpy.typing import NDArray

from relkit.arguments import Random, generator
from relkit.errors import InputError
from relkit.i18n import _
from relkit.markov import solvers

MAX_JUMPS = 5_000_000
_BATCHES = 30


@dataclass(frozen=True, eq=False)
class History:
    """The system is in state number `states[k]` from `times[k]` to `times[k + 1]`.

    >>> from relkit.markov import Chain
    >>> unit = Chain([("ok", "failed", 0.01), ("failed", "ok", 0.09)], down=["failed"])
    >>> history = unit.simulate(100_000, rng=1)
    >>> history.outages, round(history.unavailability, 3), round(history.standard_error, 3)
    (885, 0.102, 0.004)
    """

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
    rates: NDArray[np.float64], is_down: NDArray[np.bool_], duration: float, rng: Random
) -> History:
    too_long = _("That would take more than {limit} jumps: simulate a shorter time.")
    midpoints = (np.arange(8) + 0.5) / 8 * duration
    jump_rate = float(solvers.transient(rates, 0, midpoints).mean(axis=0) @ rates.sum(axis=1))
    if jump_rate * duration > MAX_JUMPS:
        raise InputError(too_long.format(limit=MAX_JUMPS))
    # Python promises the same stream from `random()` in every version; numpy does not.
    source = random.Random(int(rng)) if isinstance(rng, Integral) else generator(rng)
    uniform = source.random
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
