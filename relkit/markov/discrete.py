"""Markov chains in discrete time."""

from collections.abc import Hashable, Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relkit.arguments import non_negative
from relkit.errors import InputError
from relkit.i18n import _
from relkit.markov.graph import Arrow, StateGraph

_ROUNDING = 1e-9


class DiscreteChain(StateGraph):
    """A chain from its arrows (from, to, probability in one step). Times are counted in steps.

    A state without an arrow to itself stays put with the probability that is left over.

    >>> DiscreteChain([("ok", "failed", 0.5), ("failed", "ok", 1)]).transient(2)
    array([0.75, 0.25])
    """

    def __init__(self, arrows: Iterable[Arrow], down: Iterable[Hashable] = ()) -> None:
        super().__init__(arrows, down)
        stays = []
        for state, leaves in zip(self.states, self._rates.sum(axis=1), strict=True):
            stays.append(float(self._arrows.get((state, state), max(1 - leaves, 0))))
            if abs(leaves + stays[-1] - 1) > _ROUNDING:
                message = _("The probabilities out of '{state}' add up to {total:.10g}, not 1.")
                raise InputError(message.format(state=state, total=leaves + stays[-1]))
        self._matrix = self._rates + np.diag(stays)

    @property
    def matrix(self) -> NDArray[np.float64]:
        """`matrix[i, j]` is the probability of a step from i to j. Its rows sum to one."""
        return self._matrix.copy()

    def transient(self, steps: ArrayLike, start: Hashable | None = None) -> NDArray[np.float64]:
        """The state probabilities after so many steps. The last axis runs over the states."""
        left = non_negative("steps", steps)
        if (left % 1).any():
            raise InputError(_("The number of steps must be a whole number."))
        rows = np.zeros((*left.shape, len(self._matrix)))
        rows[..., self._origin(start)] = 1
        power = self._matrix
        while left.any():
            rows = np.where((left % 2 == 1)[..., None], rows @ power, rows)
            power = power @ power
            power /= power.sum(axis=1, keepdims=True)  # or rounding compounds with each squaring
            left = left // 2
        return rows
