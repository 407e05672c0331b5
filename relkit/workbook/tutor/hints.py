"""The three hints of a task, from what its lab declares."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from relkit.i18n import _
from relkit.workbook.content import brief
from relkit.workbook.numbers import read_numbers
from relkit.workbook.scope import Scope
from relkit.workbook.sheet import Sheet
from relkit.workbook.task import Task


class Hints:
    def __init__(self, sheet: Sheet, task: Task, variables: dict[str, Any]) -> None:
        self.sheet, self.task, self.variables = sheet, task, variables
        self.answer = sheet.attempts.get(task.name)
        self.s = sheet.own_scope()
        if not attempt(lambda: [self.s[task.name]]):
            self.s = sheet.reference
        self.expected = self.s[task.name]

    def idea(self) -> str:
        return f"{self.task.advice()} {self.task.stated_formula(self.s)}".strip()

    def place(self) -> str:
        located = self.task.locate(self.answer, self.expected, self.s)
        return f"{attempt(self._wrong_step)} {located}".strip() or self._inputs(self.s)

    def example(self) -> str:
        task, other = self.task, self._other()
        if piece := task.demonstrate(self.answer, self.expected, self.s, other):
            return piece
        steps = [f"`{name}` = {brief(value)}" for name, value in task.steps(other).items()]
        return "\n".join([self._inputs(other), *steps, with_unit(task, other[task.name], other)])

    def _wrong_step(self) -> str:
        for name, right in self.task.steps(self.s).items():
            if name in self.variables and not np.allclose(
                read_numbers(self.variables[name]), right
            ):
                return _("The first value that is off is `{name}`.").format(name=name)
        return ""

    def _inputs(self, s: Scope) -> str:
        given, earlier = s.inputs(self.task.name)
        return ", ".join(f"`{n}` = {brief(v)}" for n, v in (given | earlier).items())

    def _other(self) -> Scope:
        for code in range(11, 111, 7):
            other = Sheet(self.sheet.spec, code).reference
            if self.task.key(other[self.task.name], other) != self.task.key(self.expected, self.s):
                break
        return other


def with_unit(task: Task, answer: Any, s: Scope) -> str:
    shown = task.shown(answer, s)
    return f"{shown} {_(task.unit)}" if shown and task.unit else shown


def attempt(say: Callable[..., Any], *args: Any) -> Any:
    """What `say` gives, or '' where a student's odd answer makes it fail."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return say(*args)
    except Exception:
        return ""
