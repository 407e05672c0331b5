"""Slips that are off by one number: a mistyped constant, or a lost factor, term or power.

Trying every candidate would take too long. The number is solved for instead, and it counts only
if it can be recognised: it is short, or is made of one or two of the student's own values.
"""

import ast
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from numbers import Real
from types import SimpleNamespace
from typing import Any

import numpy as np

from relkit.workbook.numeric import UNIT_FACTORS
from relkit.workbook.tutor.outline import is_digit

_MOST_STEPS = 14
_MOST_PAIRED = 150
_SHORT_LIST = 12
_PRECISION = 1e-9


@dataclass(frozen=True)
class Gap:
    """`pattern` is a node's text with a place for a number, which now has the value `start`."""

    node: ast.expr
    kind: str
    pattern: str
    start: float

    def filled(self, value: float) -> str:
        return f"{self.pattern}({int(value) if float(value).is_integer() else float(value)!r})"

    def solve(self, residual: Callable[[float], float], at_start: float) -> float:
        """By secants, starting with a whole step where the number may be a count."""
        is_count = self.kind == "term" or (self.kind == "number" and isinstance(self.start, int))
        x = [self.start, self.start + 1 if is_count else self.start * 0.99]
        y = [at_start, residual(x[1])]
        while len(x) < _MOST_STEPS and y[-1] != y[-2] and abs(y[-1]) > 1e-14 * abs(at_start):
            x.append(x[-1] - y[-1] * (x[-1] - x[-2]) / (y[-1] - y[-2]))
            if abs(x[-1] - x[-2]) <= 1e-12 * abs(x[-1]):
                break
            y.append(residual(x[-1]))
        return x[-1]


class Amounts:
    """The numbers that a student has at hand. Those named in `near` come first.

    No pair holds a `doubtful` variable: right / wrong would be recognised as any lost factor.
    """

    def __init__(
        self, variables: Mapping[str, Any], near: Iterable[str], doubtful: set[str]
    ) -> None:
        order = [name for name in (*near, *reversed(list(variables))) if name in variables]

        def sizes(names: Iterable[str]) -> np.ndarray:
            values = (x for name in names if name[0] != "_" for x in _numbers(variables[name]))
            with_complements = (y for x in values for y in (x, 1 - x) if y)
            return np.abs(list(dict.fromkeys([2, *with_complements])))

        self._singles = sizes(order)
        paired = sizes(name for name in order if name not in doubtful)[:_MOST_PAIRED]
        self._pairs = np.append(np.outer(paired, paired), np.outer(paired, 1 / paired))

    def recognise(self, gap: Gap, value: float) -> tuple[float, str] | None:
        """The cost and the kind of the edit that fills a gap with this value."""
        sizes = np.array([abs(value)] + [1 / abs(value)] * (gap.kind in ("factor", "power")))
        if gap.kind == "factor" and _among(sizes, np.array(UNIT_FACTORS)):
            return 2.6, "units"
        digits = 2 if gap.kind != "number" else 1 if is_digit(gap.start) else 5
        if _among(sizes, np.array([float(f"{size:.{digits}g}") for size in sizes])):
            return 2.6 if gap.kind == "number" else 2.8, gap.kind
        if gap.kind == "number":
            return None
        if _among(sizes, self._singles):
            return 2.7, gap.kind
        return (3.2, gap.kind) if gap.kind != "power" and _among(sizes, self._pairs) else None


def _among(sizes: np.ndarray, known: np.ndarray) -> bool:
    return any((abs(known - size) <= _PRECISION * size).any() for size in sizes)


def _numbers(value: Any, is_outer: bool = True) -> Iterator[float]:
    if isinstance(value, Real):
        yield float(value)
    elif is_outer and type(value) is SimpleNamespace:
        for item in vars(value).values():
            yield from _numbers(item)
    elif is_outer and isinstance(value, dict | list | tuple | np.ndarray) and np.iterable(value):
        items = list(value.values()) if isinstance(value, dict) else value
        yield len(items)
        for item in items if len(items) <= _SHORT_LIST else (items[0], items[-1]):
            yield from _numbers(item, False)
