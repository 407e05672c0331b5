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
from relkit.renamed import renamed

MAX_VALUES = 20_000_000
MAX_EVENTS = 20_000


@renamed(runs="trials")
def simulate_failures(law: Law, t: ArrayLike, trials: int, rng: Random = None) -> NDArray[np.int64]:
    """N(t) of `trials` sockets: a row a socket, a column a time.

    `rng` is a generator or a seed.

    >>> from relkit.laws import Weibull
    >>> law = Weibull(scale=1000, shape=2)
    >>> counts = simulate_failures(law, [1000, 5000], trials=1000, rng=1)
    >>> counts.shape, round(counts[:, 1].mean())
    ((1000, 2), 5)
    """
    return _events([checked_law("law", law)], non_negative("t", t), trials, rng)


@renamed(runs="trials")
def simulate_availability(
    life: Law, repair: Law, t: ArrayLike, trials: int, rng: Random = None
) -> Floats:
    """The share of `trials` units that work at each t.

    >>> from relkit.laws import Exponential
    >>> life, repair = Exponential(rate=0.01), Exponential(rate=0.09)
    >>> print(simulate_availability(life, repair, 100, trials=1000, rng=1).round(1))
    0.9
    """
    laws = [checked_law("life", life), checked_law("repair", repair)]
    return np.mean(_events(laws, non_negative("t", t), trials, rng) % 2 == 0, axis=0)


def _events(laws: Sequence[Law], t: Floats, trials: int, rng: Random) -> NDArray[np.int64]:
    """How many spells, drawn from the laws in turn, have ended by each time."""
    trials = whole("trials", trials, 1, MAX_VALUES // max(t.size, 1))
    times, places = np.unique(t, return_inverse=True)
    ended = np.zeros((trials, len(times) + 1), dtype=np.int64)
    for clock in _clocks(laws, t.max(initial=0), trials, rng):
        ended[np.arange(trials), np.searchsorted(times, clock)] += 1
    return ended.cumsum(axis=1)[:, places.reshape(t.shape)]


def _clocks(laws: Sequence[Law], horizon: float, trials: int, rng: Random) -> Iterator[Floats]:
    limit = min(MAX_EVENTS, MAX_VALUES // trials)
    # Spells cut off at the horizon have a finite mean, whatever the law.
    shares = np.linspace(0.005, 0.995, 100)
    typical = np.mean([np.clip(law.quantile(shares), 0, horizon) for law in laws])
    if horizon > limit * typical:
        message = _("A simulation of {runs} runs is limited to about {n} events a run.")
        raise InputError(message.format(runs=trials, n=limit))
    clock, rng = np.zeros(trials), generator(rng)
    for law in cycle(laws):
        clock = clock + np.maximum(law.sample(trials, rng), 0)
        if clock.min() > horizon:
            return
        yield clock
