"""Markov chains in continuous time."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relkit.arguments import Random, non_negative, positive
from relkit.errors import InputError
from relkit.i18n import _
from relkit.markov import solvers
from relkit.markov.equations import Equations, kolmogorov
from relkit.markov.graph import Arrow, StateGraph
from relkit.markov.simulation import History, simulate
from relkit.renamed import renamed


class Chain(StateGraph):
    """A chain from its arrows (from, to, rate) and the states in which the system is down.

    The first state named is the start. Arrows between the same two states add up.

    >>> chain = Chain([("ok", "failed", 1), ("failed", "ok", 3)], down=["failed"])
    >>> chain.unavailability()
    0.25
    """

    def __init__(self, arrows: Iterable[Arrow], down: Iterable[Hashable] = ()) -> None:
        super().__init__(arrows, down)
        for source, target in self._arrows:
            if source == target:
                message = _(
                    "An arrow is a change of state: remove the one from '{state}' to itself."
                )
                raise InputError(message.format(state=source))

    @property
    def rates(self) -> NDArray[np.float64]:
        """`rates[i, j]` is the rate from state i to state j. The diagonal is zero."""
        return self._rates.copy()

    @property
    def matrix(self) -> NDArray[np.float64]:
        """A in Kolmogorov's equations dp/dt = A·p. Its columns sum to zero."""
        return self._rates.T - np.diag(self._rates.sum(axis=1))

    def transient(self, t: ArrayLike, start: Hashable | None = None) -> NDArray[np.float64]:
        """The state probabilities at time t. The last axis runs over the states.

        The method is uniformisation with repeated squaring, which keeps the relative accuracy of
        tiny probabilities, as a matrix exponential does not. It costs O(n³·log t) for n states.

        >>> unit = Chain([("ok", "failed", 0.01), ("failed", "ok", 0.09)], down=["failed"])
        >>> unit.transient(10).round(3).tolist()
        [0.937, 0.063]
        """
        return self._probabilities(self._rates, t, start)

    def availability(self, t: ArrayLike | None = None, start: Hashable | None = None) -> Any:
        """The probability of being up at time t, or in the long run if there is no t.

        >>> unit = Chain([("ok", "failed", 0.01), ("failed", "ok", 0.09)], down=["failed"])
        >>> round(unit.availability(10), 3), round(unit.availability(), 3)
        (0.937, 0.9)
        """
        return _total(self.stationary() if t is None else self.transient(t, start), ~self._is_down)

    def unavailability(self, t: ArrayLike | None = None, start: Hashable | None = None) -> Any:
        """The probability of being down at time t, or in the long run if there is no t.

        >>> unit = Chain([("ok", "failed", 0.01), ("failed", "ok", 0.09)], down=["failed"])
        >>> round(unit.unavailability(), 3)  # λ/(λ + μ)
        0.1
        """
        return _total(self.stationary() if t is None else self.transient(t, start), self._is_down)

    def reliability(self, t: ArrayLike, start: Hashable | None = None) -> Any:
        """The probability of never having been down by time t.

        >>> unit = Chain([("ok", "failed", 0.01), ("failed", "ok", 0.09)], down=["failed"])
        >>> round(unit.reliability(100), 3)  # repair does not undo the first outage
        0.368
        """
        return _total(self._without_recovery(t, start), ~self._is_down)

    def unreliability(self, t: ArrayLike, start: Hashable | None = None) -> Any:
        """The probability of having been down by time t, with all its digits however small."""
        return _total(self._without_recovery(t, start), self._is_down)

    def failure_frequency(self) -> float:
        """Outages per unit of time in the long run: Σ pᵢλᵢⱼ over up i and down j.

        >>> unit = Chain([("ok", "failed", 0.01), ("failed", "ok", 0.09)], down=["failed"])
        >>> round(unit.failure_frequency(), 6)  # one in 100 + 11.1 hours
        0.009
        """
        up = ~self._is_down
        return float(self.stationary()[up] @ self._rates[np.ix_(up, self._is_down)].sum(axis=1))

    def mean_down_time(self) -> float:
        """The mean length of one outage, U/f, in the unit of time of the rates.

        U is the long-run share of time down, and f the frequency of outages.

        >>> unit = Chain([("ok", "failed", 0.001), ("failed", "ok", 2)], down=["failed"])
        >>> round(unit.mean_down_time(), 6)
        0.5
        """
        return self._per_outage(self.unavailability())

    def mean_up_time(self) -> float:
        """The mean time from the end of one outage to the start of the next, (1 − U)/f.

        >>> unit = Chain([("ok", "failed", 0.01), ("failed", "ok", 0.09)], down=["failed"])
        >>> round(unit.mean_up_time())
        100
        """
        return self._per_outage(self.availability())

    def lumped(self, tolerance: float = 1e-9) -> "Chain":
        """The smallest chain that behaves the same, with up and down states kept apart.

        A merged state keeps the name of its first member. `tolerance` is relative, on rates.

        The method is partition refinement: states are split until those left together have equal
        rates into every other group. Each of at most n rounds costs up to O(n³).

        >>> arrows = [("ok", "A", 1), ("ok", "B", 1), ("A", "ok", 5), ("B", "ok", 5)]
        >>> Chain(arrows, down=["A", "B"]).lumped().arrows
        (('ok', 'A', 2.0), ('A', 'ok', 5.0))
        """
        blocks = solvers.lump(self._rates, self._is_down, _checked_tolerance(tolerance))
        names = [self.states[i] for i in np.unique(blocks, return_index=True)[1]]
        merged = {state: names[block] for state, block in zip(self.states, blocks, strict=True)}
        arrows = [(a, merged[b], rate) for a, b, rate in self.arrows if a == merged[a] != merged[b]]
        arrows.sort(key=lambda arrow: self.index(arrow[0]))
        if not arrows or arrows[0][0] != self.start:
            raise InputError(_("In the long run this system never changes between up and down."))
        named = {state for arrow in arrows for state in arrow[:2]}
        return Chain(arrows, [state for state in self.down if state in named])

    def equivalent(self, other: "Chain", tolerance: float = 1e-9) -> bool:
        """Whether both lump to the same chain, whatever their states' names, order and start.

        >>> unit = Chain([("ok", "failed", 0.01), ("failed", "ok", 0.09)], down=["failed"])
        >>> unit.equivalent(birth_death([0.01], [0.09]))
        True
        """
        from scipy.linalg import block_diag

        blocks = solvers.lump(
            block_diag(self._rates, other._rates),
            np.concatenate([self._is_down, other._is_down]),
            _checked_tolerance(tolerance),
        )
        return set(blocks[: len(self._rates)]) == set(blocks[len(self._rates) :])

    def equations(self, stationary: bool = False) -> Equations:
        """Kolmogorov's equations as LaTeX, which a notebook typesets. p_i is `states[i]`.

        >>> unit = Chain([("ok", "failed", 0.01), ("failed", "ok", 0.09)], down=["failed"])
        >>> print(unit.equations(stationary=True).splitlines()[-2])
        1 &= p_{0} + p_{1}
        """
        return kolmogorov(self, stationary)

    @renamed(seed="rng")
    def simulate(self, duration: float, rng: Random = 0) -> History:
        """One random history from the start, of at most 5 million jumps.

        `rng` is a generator or a seed. A seed gives the same history on every platform.

        >>> unit = Chain([("ok", "failed", 0.01), ("failed", "ok", 0.09)], down=["failed"])
        >>> round(unit.simulate(100_000, rng=1).unavailability, 1)
        0.1
        """
        return simulate(self._rates, self._is_down, positive("duration", duration), rng)

    def _probabilities(
        self, rates: NDArray[np.float64], t: ArrayLike, start: Hashable | None
    ) -> NDArray[np.float64]:
        times = non_negative("t", t)
        rows = solvers.transient(rates, self._origin(start), times.ravel())
        return rows.reshape(*times.shape, len(rates))

    def _without_recovery(self, t: ArrayLike, start: Hashable | None) -> NDArray[np.float64]:
        return self._probabilities(self._rates * ~self._is_down[:, None], t, start)

    def _per_outage(self, share: float) -> float:
        frequency = self.failure_frequency()
        if not frequency:
            raise InputError(_("In the long run this system never changes between up and down."))
        return share / frequency


def birth_death(
    births: Iterable[float], deaths: Iterable[float], down: Iterable[int] | None = None
) -> Chain:
    """States 0…n in a row: `births[k]` leads from k to k + 1, and `deaths[k]` back.

    The last state is down unless `down` says otherwise.

    >>> pair = birth_death(births=[0.002, 0.001], deaths=[0.5, 0.5])  # a hot pair with one crew
    >>> round(pair.mean_life())
    251500
    """
    try:
        pairs = list(zip(births, deaths, strict=True))
    except (TypeError, ValueError):
        raise InputError(_("Give two lists of rates, of the same length.")) from None
    arrows: list[Arrow] = []
    for state, (birth, death) in enumerate(pairs):
        arrows += [(state, state + 1, birth), (state + 1, state, death)]
    return Chain(arrows, [len(pairs)] if down is None else down)


def _total(probabilities: NDArray[np.float64], states: NDArray[np.bool_]) -> Any:
    total = np.minimum(probabilities[..., states].sum(axis=-1), 1)
    return total if total.ndim else float(total)


def _checked_tolerance(tolerance: float) -> float:
    if not (isinstance(tolerance, int | float) and 0 <= tolerance < 1):
        raise InputError(_("The tolerance must be between 0 and 1."))
    return tolerance
