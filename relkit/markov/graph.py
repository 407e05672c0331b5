"""What chains in continuous and in discrete time share: states, arrows and the long run."""

import math
from collections.abc import Hashable, Iterable, Mapping
from itertools import chain, islice
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relkit.errors import InputError, suggestion
from relkit.i18n import _
from relkit.markov import solvers
from relkit.markov.formulas import Rate

MAX_STATES = 500
Arrow = tuple[Hashable, Hashable, float]


class StateGraph:
    """Named states, up or down, joined by arrows that carry numbers. It never changes."""

    def __init__(self, arrows: Iterable[Arrow], down: Iterable[Hashable] = ()) -> None:
        if isinstance(arrows, str | Mapping) or not isinstance(arrows, Iterable):
            raise InputError(_("Give the arrows as a list of (from, to, rate)."))
        rest = iter(arrows)
        first = list(islice(rest, MAX_STATES + 1))
        if _is_matrix(arrows if hasattr(arrows, "shape") else first):
            message = _(
                "This looks like a matrix, but a chain takes arrows (from, to, rate). "
                "If m[i][j] leads from i to j, give "
                "[(i, j, m[i][j]) for i in range(n) for j in range(n) if i != j]."
            )
            raise InputError(message)
        merged: dict[tuple[Hashable, Hashable], Rate] = {}
        index: dict[Hashable, int] = {}
        for source, target, rate in map(_checked, chain(first, rest)):
            pair = source, target
            merged[pair] = merged[pair] + rate if pair in merged else rate
            for state in pair:
                index.setdefault(state, len(index))
            if len(index) > MAX_STATES:
                raise InputError(_("A chain has at most {limit} states.").format(limit=MAX_STATES))
        if not merged:
            raise InputError(_("Give the arrows as a list of (from, to, rate)."))
        self._index, self._arrows = index, merged
        self._rates = np.zeros((len(index), len(index)))
        for (source, target), rate in merged.items():
            if source != target:
                self._rates[index[source], index[target]] = rate
        if not math.isfinite(sum(map(float, merged.values()))):
            raise InputError(_("The rates are too large to add up."))
        self._is_down = np.zeros(len(index), dtype=bool)
        for state in [down] if isinstance(down, str) or not isinstance(down, Iterable) else down:
            number = self.index(state)
            # True equals 1, so a mask would pass for the states 0 and 1.
            if isinstance(state, bool | np.bool_) and str(self.states[number]) != str(state):
                raise InputError(_("No arrow names the state '{state}'.").format(state=state))
            self._is_down[number] = True

    @property
    def states(self) -> tuple[Hashable, ...]:
        """The states in the order in which the arrows first name them. Arrays follow it."""
        return tuple(self._index)

    @property
    def start(self) -> Hashable:
        return self.states[0]

    @property
    def down(self) -> tuple[Hashable, ...]:
        return tuple(state for state, i in self._index.items() if self._is_down[i])

    @property
    def is_down(self) -> NDArray[np.bool_]:
        return self._is_down.copy()

    @property
    def arrows(self) -> tuple[tuple[Hashable, Hashable, Rate], ...]:
        """(from, to, rate), with the arrows between the same two states added up."""
        return tuple((source, target, rate) for (source, target), rate in self._arrows.items())

    def index(self, state: Hashable) -> int:
        """A state's place in `states`."""
        try:
            return self._index[state]
        except (KeyError, TypeError):
            message = _("No arrow names the state '{state}'.").format(state=state)
            raise InputError(message + suggestion(state, self._index)) from None

    def stationary(self) -> NDArray[np.float64]:
        """The long-run share of time in each state, each to full relative accuracy.

        The method is the state reduction of Grassmann, Taksar and Heyman. It never subtracts,
        where a general solver loses the small probabilities. It costs O(n³) for n states.

        >>> from relkit.markov import Chain
        >>> Chain([("ok", "failed", 1), ("failed", "ok", 3)]).stationary().tolist()
        [0.75, 0.25]
        """
        classes = solvers.closed_classes(self._rates)
        if len(classes) > 1:
            first, second = (self.states[members[0]] for members in classes[:2])
            message = _("No single steady state: no path joins '{first}' and '{second}'.")
            raise InputError(message.format(first=first, second=second))
        shares = np.zeros(len(self._index))
        shares[classes[0]] = solvers.stationary(self._rates[np.ix_(classes[0], classes[0])])
        return shares

    def mean_life(self, start: Hashable | None = None) -> float:
        """Mean time to the first down state; infinite if the system may never get there.

        >>> from relkit.markov import Chain
        >>> round(Chain([(2, 1, 0.02), (1, 0, 0.01)], down=[0]).mean_life())  # 1/0.02 + 1/0.01
        150
        """
        return solvers.mean_time_to_reach(self._rates, self._origin(start), self._is_down)

    mean_time_to_failure = mean_life

    def _origin(self, start: Hashable | None) -> int:
        return 0 if start is None else self.index(start)

    def __repr__(self) -> str:
        arrows = "".join(f"    ({a!r}, {b!r}, {rate.formula}),\n" for a, b, rate in self.arrows)
        return f"{type(self).__name__}([\n{arrows}], down={list(self.down)!r})"


def _is_matrix(rows: Any) -> bool:
    """Three arrows between numbered states make a square too, but not such a one."""
    try:
        table = np.asarray(rows) if 1 < len(rows) == np.shape(rows[:1])[-1] else np.empty(0)
    except (TypeError, ValueError):
        return False
    if table.ndim != 2 or table.dtype.kind not in "iuf":
        return False
    # Rates have nothing above 0 on the diagonal. Probabilities add up to 1, if roughly typed.
    adds_up = any(np.allclose(table.sum(axis), 1, atol=0.05) for axis in (0, 1))
    return bool(len(table) != 3 or (table.diagonal() <= 0).all() or (adds_up and table.min() >= 0))


def _checked(arrow: Any) -> tuple[Hashable, Hashable, Rate]:
    try:
        source, target, rate = arrow
        hash((source, target))
    except (TypeError, ValueError):
        message = _("An arrow is (from, to, rate), not {arrow}.")
        raise InputError(message.format(arrow=repr(arrow)[:80])) from None
    if not isinstance(rate, Real) or not 0 <= float(rate) < math.inf:
        message = _("The arrow from '{source}' to '{target}' needs a positive number, not {rate}.")
        shown = "..." if rate is ... else repr(rate)[:40]
        raise InputError(message.format(source=source, target=target, rate=shown))
    return source, target, rate if isinstance(rate, Rate) else Rate(float(rate))
