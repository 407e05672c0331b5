"""Tasks whose answer is the block diagram of a plan, or its availability."""

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import Any

import numpy as np

from relkit.blocks import Block, series
from relkit.errors import InputError
from relkit.i18n import _
from relkit.workbook import Formula, Number, Scope, Task, number

from .plans import PLANS

ROUGH = (0.9, 0.8, 0.7)  # availabilities so poor that no term of a formula is too small to see
MAX_BOXES = 60
_LETTERS = "SWC"


def availability(diagram: Block) -> Callable[..., Any]:
    """As a function of the availabilities of a server, a switch and a cable run."""
    return lambda *kinds: diagram.reliability(
        {name: kinds[_LETTERS.index(name[0])] for name in diagram.elements}
    )


def _stops(diagram: Block, failures: Sequence[tuple[str, ...]]) -> Any:
    """For each set of failed elements, whether the diagram is down."""
    up = {name: [float(name not in down) for down in failures] for name in diagram.elements}
    return diagram.reliability(up) < 0.5


def _failures(diagram: Block) -> list[tuple[str, ...]]:
    """Every set of failed elements, the smallest first."""
    names = sorted(diagram.elements, key=lambda name: (_LETTERS.index(name[0]), name))
    return [down for size in range(len(names) + 1) for down in combinations(names, size)]


def _first_difference(diagram: Block, right: Block) -> tuple[tuple[str, ...], bool] | None:
    """The fewest failed elements on which they disagree, and whether `right` is down then."""
    failures = _failures(right)
    stopped = _stops(right, failures)
    differing = np.flatnonzero(_stops(diagram, failures) != stopped)
    return (failures[differing[0]], stopped[differing[0]]) if differing.size else None


def _same(diagram: Block, right: Block) -> bool:
    return set(diagram.elements) == set(right.elements) and not _first_difference(diagram, right)


def _others(s: Scope) -> list[Block]:
    return [plan.diagram for index, plan in enumerate(PLANS) if index != s.plan]


def _nested(part: Block | str) -> Any:
    return part if isinstance(part, str) else [part.kind, part.k, [*map(_nested, part.parts)]]


def _built(nested: Any) -> Any:
    if isinstance(nested, str):
        return "".join(nested.upper().split()).replace("\N{CYRILLIC CAPITAL LETTER ES}", "C")[:20]
    kind, k, parts = nested
    return Block(kind, tuple(map(_built, parts)), k)


class Diagram(Task):
    """A block diagram. Any is right that works and stops in the same states as the plan."""

    def read(self, value: Any) -> Any:
        if not isinstance(value, Block):
            raise InputError(
                _("A diagram made with `series`, `parallel` or `k_out_of_n` is expected.")
            )
        if value.boxes > MAX_BOXES:
            raise InputError(
                _("The diagram may have at most {limit} boxes.").format(limit=MAX_BOXES)
            )
        return _built(_nested(value))

    def store(self, answer: Any) -> Any:
        return _nested(answer)

    def restore(self, stored: Any) -> Any:
        return self.read(_built(stored))

    def key(self, expected: Any, s: Scope) -> Any:
        return repr(expected)

    def shown(self, answer: Any, s: Scope) -> str:
        return repr(answer)

    def matches(self, answer: Any, expected: Any, s: Scope) -> bool:
        return _same(answer, expected)

    def carries(self, answer: Any, expected: Any, s: Scope) -> bool:
        """Not a flat diagram, whose formula is trivial, nor another plan's, which can be copied."""
        given, needed = set(answer.elements), set(expected.elements)
        is_own = given <= needed and len(needed - given) <= 1
        is_nested = any(isinstance(part, Block) for part in answer.parts)
        return is_own and is_nested and not any(_same(answer, other) for other in _others(s))

    def near_miss(self, expected: Any, s: Scope) -> Any:
        return series(expected, "S1")

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        if any(_same(answer, other) for other in _others(s)):
            fault = _("This is the diagram of another plan.")
        elif not (fault := self._wrong_elements(answer, expected)):
            down, office_stops = _first_difference(answer, expected) or ((), False)
            if office_stops:
                fault = _("Your diagram survives some failures that stop the office.")
            else:
                fault = _("Your diagram is stopped by some failures that the office survives.")
        if self.carries(answer, expected, s):
            return fault
        return f"{fault} {_('The next tasks cannot build on this diagram, so mend it first.')}"

    def locate(self, answer: Any, expected: Any, s: Scope) -> str:
        if answer is None:
            names = ", ".join(_failures(expected)[-1])
            return _("The diagram needs these elements: {names}.").format(names=names)
        if fault := self._wrong_elements(answer, expected):
            return fault
        down, office_stops = _first_difference(answer, expected) or ((), False)
        if office_stops:
            message = _("With only {names} down, the office stops, but your diagram works.")
        else:
            message = _("With only {names} down, the office works, but your diagram does not.")
        return message.format(names=", ".join(down))

    def demonstrate(self, answer: Any, expected: Any, s: Scope, other: Scope) -> str:
        example = PLANS[0 if s.plan else 1]
        message = _("Another plan: {story}\nIts diagram is `{diagram}`.")
        return message.format(story=_(example.story), diagram=example.diagram)

    def _wrong_elements(self, answer: Block, expected: Block) -> str:
        if unknown := [name for name in answer.elements if name not in expected.elements]:
            message = _("Your plan has no element `{name}`.")
            return message.format(name=unknown[0].replace("`", "'"))
        if missing := [name for name in expected.elements if name not in answer.elements]:
            return _("The diagram leaves out {names}.").format(names=", ".join(missing))
        return ""


class PlanFormula(Formula):
    """The availability of the student's diagram. Another plan's formula is not carried."""

    def carries(self, answer: Any, expected: Any, s: Scope) -> bool:
        is_copied = any(self.matches(answer, availability(other), s) for other in _others(s))
        return super().carries(answer, expected, s) and not is_copied

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        own = self.probes(s)[0]
        if not Number.matches(self, answer(*own), expected(*own), s):
            return super().diagnose(answer, expected, s)
        return _(
            "Your function is close for your own data, where failures are rare, but not for poorer "
            "elements. It must use its three arguments, and keep even the small terms."
        )

    def demonstrate(self, answer: Any, expected: Any, s: Scope, other: Scope) -> str:
        example = PLANS[0 if s.plan else 1]
        message = _(
            "The diagram `{diagram}` has the availability {formula}. For s = {0}, w = {1} and "
            "c = {2} that is {value}."
        )
        value = number(availability(example.diagram)(*ROUGH))
        return message.format(*ROUGH, diagram=example.diagram, formula=example.formula, value=value)
