"""Simulated histories, to set beside the exact curves."""

from collections.abc import Iterator, Sequence
from itertools import cycle

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relkit.arguments import Floats, Random, generator, non_negative, whole
from relkit.errors import InputError
from relkit.i18n import _
from relkit.laws import Law
from relkit.laws.base import checked_law

MAX_VALUES = 20_000_000
MAX_EVENTS = 20_000


def simulate_failures(law: Law, t: ArrayLike, runs: int, rng: Random) -> NDArray[np.int64]:
    """N(t) of `runs` sockets: a row a socket, a column a time."""
    return _events([checked_law("law", law)], non_negative("t", t), runs, rng)


def simulate_availability(life: Law, repair: Law, t: ArrayLike, runs: int, rng: Random) -> Floats:
    """The share of `runs` units that work at each t."""
    laws = [checked_law("life", life), checked_law("repair", repair)]
    return np.mean(_events(laws, non_negative("t", t), runs, rng) % 2 == 0, axis=0)


def _events(laws: Sequence[Law], t: Floats, runs: int, rng: Random) -> NDArray[np.int64]:
    """How many spells, drawn from the laws in turn, have ended by each time."""
    runs = whole("runs", runs, 1, MAX_VALUES // max(t.size, 1))
    times, places = np.unique(t, return_inverse=True)
    ended = np.zeros((runs, len(times) + 1), dtype=np.int64)
    for clock in _clocks(laws, t.max(initial=0), runs, rng):
        ended[np.arange(runs), np.searchsorted(times, clock)] += 1
    return ended.cumsum(axis=1)[:, places.reshape(t.shape)]


def _clocks(laws: Sequence[Law], horizon: float, runs: int, rng: Random) -> Iterator[Floats]:
    limit = min(MAX_EVENTS, MAX_VALUES // runs)
    # Spells cut off at the horizon have a finite mean, whatever the law.
    shares = np.linspace(0.005, 0.995, 100)
    typical = np.mean([np.clip(law.quantile(shares), 0, horizon) for law in laws])
    if horizon > limit * typical:
        message = _("A simulation of {runs} runs is limited to about {n} events a run.")
        raise InputError(message.format(runs=runs, n=limit))
    clock, rng = np.zeros(runs), generator(rng)
    for law in cycle(laws):
        clock = clock + np.maximum(law.sample(runs, rng), 0)
        if clock.min() > horizon:
            return
        yield clock
