"""The three hints of a task, made from what its lab declares."""

import warnings
from collections.abc import Callable, Mapping
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from relkit.i18n import _
from relkit.workbook.content import brief
from relkit.workbook.formula import Formula
from relkit.workbook.numbers import read_numbers
from relkit.workbook.numeric import Number
from relkit.workbook.scope import Scope
from relkit.workbook.sheet import Sheet
from relkit.workbook.task import Task, plain
from relkit.workbook.verdict import FULL_MARKS, HELP_COLOUR, box

STEPS = 3
_OTHER_CODES = [f"{(37 * k + 11) % 100:02}" for k in range(100)]
_MOST_SOLVED = 6
_STEP_TOLERANCE = 1e-3
_SHOWN = 9  # values of an array in a worked example


class Hint:
    """`message` is hint number `step`. The earlier ones show above it, as it takes their place.

    The text is made when it is first wanted, so grading spends no time on it.
    """

    def __init__(self, task: str, step: int, say: Callable[[int], tuple[str, str]]) -> None:
        self.task, self.step, self._say = task, step, say

    @cached_property
    def _parts(self) -> list[tuple[str, str]]:
        return [self._say(step) for step in range(1, self.step + 1)]

    @property
    def message(self) -> str:
        return self._parts[-1][1]

    def __repr__(self) -> str:
        return "\n".join(map(" ".join, self._parts))

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, str]:
        boxes = (box(HELP_COLOUR, *part) for part in self._parts)
        return {"text/plain": repr(self), "text/html": '<div style="height:4px"></div>'.join(boxes)}


class Hints:
    """For a task as it stands now. `variables` are those of the student's that went into it."""

    def __init__(self, sheet: Sheet, task: Task, variables: Mapping[str, Any]) -> None:
        self.sheet, self.task, self._variables = sheet, task, variables
        self.status = sheet.verdict(task.name).status
        self.answer = sheet.attempts.get(task.name) if self.status == "wrong" else None
        self._scopes = sheet.own_scope(but=task.name), sheet.right_scope()

    @cached_property
    def s(self) -> Scope:
        """The student's own earlier answers, if this task can follow them."""
        own, right = self._scopes
        return own if attempt(lambda: [own[self.task.name]]) else right

    @cached_property
    def variables(self) -> Mapping[str, Any]:
        """A function's steps are its own variables, on the first probe."""
        if not isinstance(self.task, Formula):
            return self._variables
        if self.answer is None or self.task.used_at:
            return {}
        return attempt(self.answer.variables, self.task.probes(self.s)[0]) or {}

    def idea(self) -> str:
        formula = "" if self.task.is_personal else formula_line(self.task, self.s)
        parts = [self.task.idea(self.s), formula]
        if not any(parts):
            message = _("Read the text above “{task}” once more, one sentence at a time.")
            parts = [message.format(task=_(self.task.title)), attempt(self._built_from)]
        return "\n".join(filter(None, parts))

    def place(self, found: str = "") -> str:
        """`found` is what the finder saw in the student's code."""
        located = attempt(self.task.locate, self.answer, self.s[self.task.name], self.s)
        own = [found, attempt(self._about_steps), located]
        is_told = (located and found) or self.task.is_personal  # whose input is a variant's number
        parts = [self._standing(), *own, "" if is_told else attempt(self._built_from)]
        if not any(parts[1:]):
            parts.append(_("Work out each part of the formula by itself, and print it."))
        return "\n".join(filter(None, parts))

    def example(self) -> str:
        task, s = self.task, self.s
        other = attempt(self._other) or s
        piece = attempt(task.demonstrate, self.answer, s[task.name], s, other)
        text = str(piece or attempt(self._missing_item) or self._worked(other))
        formula = formula_line(task, s) if task.is_personal else ""
        return text if formula in text else f"{text}\n{formula}"

    def wrong_step(self) -> tuple[str, Any] | None:
        """The first intermediate value that the student has, and has wrong; with the right one."""
        return next(((n, right) for n, right, is_right in self.compared if not is_right), None)

    def step_line(self, name: str) -> str:
        message = _("The first value that differs from a right solution's is `{name}`: {value}.")
        return message.format(name=name, value=brief(self.variables[name]))

    @cached_property
    def compared(self) -> list[tuple[str, Any, bool]]:
        """Each step that the student has: its name, its right value, and whether they agree."""
        if self.status != "wrong":
            return []
        tolerance = max(getattr(self.task, "tolerance", 0), _STEP_TOLERANCE)
        is_probability = getattr(self.task, "probability", False)
        judge = Number("", "", self.task.solve, tolerance=tolerance, probability=is_probability)
        compared = []
        for name, value in (attempt(self.task.steps, self.s) or {}).items():
            pair = attempt(lambda n=name, v=value: [*map(read_numbers, (self.variables[n], v))])
            if pair:
                got, right = map(np.squeeze, pair)
                # Next to 1, a probability's complement is all rounding error.
                is_same = got.shape == right.shape and np.allclose(got, right, 1e-12, 1e-300)
                compared.append((name, right, is_same or judge.matches(got, right, self.s)))
        return compared

    def _standing(self) -> str:
        if self.status in FULL_MARKS:
            return _("Your last answer here earns full marks.")
        own = self._scopes[0]
        attempt(lambda: own[self.task.name])
        used = own.tasks_used() - {self.task.name}
        wrong = [name for name in used if self.sheet.verdict(name).status == "wrong"]
        wrong += self.sheet.faulty(used)
        if first := next((name for name in self.sheet.spec.by_name if name in wrong), None):
            message = _(
                "It builds on an answer that is not right yet: {task}. Mend that one first."
            )
            return message.format(task=self.sheet.spec.label(first))
        return ""

    def _about_steps(self) -> str:
        if step := self.wrong_step():
            return self.step_line(step[0])
        right = [name for name, _value, _is_right in self.compared]
        lines = [_("These are right: {names}.").format(names=_listed(right))] * bool(right)
        if left := [name for name in self.task.steps(self.s) if name not in right]:
            lines.append(_("Work in steps, and print each: {names}.").format(names=_listed(left)))
        return " ".join(lines)

    def _built_from(self) -> str:
        inputs = self._inputs(self.s)
        return _("A right solution starts from: {inputs}.").format(inputs=inputs) if inputs else ""

    def _inputs(self, s: Scope, most: int = 5) -> str:
        given, earlier = s.inputs(self.task.name)
        parts = [f"`{name} = {brief(value, most)}`" for name, value in given.items()]
        for name, answer in earlier.items():
            task = self.sheet.spec.task(name)
            # An answer that the student has yet to find is named, but not shown.
            is_open = name in self.sheet.answers or not attempt(_is_same, task, answer, s, self.s)
            is_shown = is_open and not callable(answer)
            shown = attempt(with_unit, task, answer, s, most) if is_shown else ""
            parts.append(self.sheet.spec.short_label(name) + (shown and f" (`{shown}`)"))
        return "; ".join(parts)

    def _missing_item(self) -> str:
        """Of an answer that is a collection, such as a list of sets."""
        if isinstance(self.task, Number) or not isinstance(self.answer, list | set | frozenset):
            return ""
        listed, right = plain(self.answer), plain(self.s[self.task.name])
        if len(right) <= 2 or not (lost := [item for item in right if item not in listed]):
            return ""
        return _("One that is missing: `{item}`.").format(item=brief(lost[0], _SHOWN))

    def _other(self) -> Scope:
        """Another variant with another answer, and with the same model if there is one."""
        task, spec, formula = self.task, self.sheet.spec, self.task.stated_formula(self.s)
        variants = (Sheet(spec, code).reference for code in _OTHER_CODES)
        alike = (s for s in variants if task.stated_formula(s) == formula)
        unlike = (Sheet(spec, code).reference for code in _OTHER_CODES[:_MOST_SOLVED])
        best, most = self.s, 0.0
        for group in (islice(alike, _MOST_SOLVED), unlike, [self._scaled()]):
            for other in group:
                if (share := attempt(self._difference, other) or 0) > most:
                    best, most = other, share
                if most == 1:
                    break
            if most:
                break
        return best

    def _scaled(self) -> Scope:
        """Other numbers for a task whose data are the same for everybody."""
        given = dict(self.sheet.given)
        for name, value in given.items():
            if not isinstance(value, list | tuple) and attempt(_is_fractional, value):
                given[name] = value * 0.75
        return Scope(self.s.code, given, self.sheet.spec.by_name, {})

    def _difference(self, other: Scope) -> float:
        """The share of its answer that is not the student's."""
        task = self.task
        if isinstance(task, Formula):
            return 1  # it is shown on other arguments
        answer = task.read(other[task.name])
        if task.defines and not isinstance(task, Number):  # another's answer may be right here too
            return task.key(answer, other) != task.key(task.read(self.s[task.name]), self.s)
        if any(attempt(task.matches, answer, s[task.name], s) for s in (self._scopes[1], self.s)):
            return 0
        if isinstance(task, Number) and task.names:
            return attempt(lambda: np.mean(task.misses(answer, self.s[task.name]) > 1)) or 1
        return 1

    def _worked(self, s: Scope) -> str:
        task, answer = self.task, s[self.task.name]
        lines = [_("The same task with other numbers.")]
        if s is self.s:
            lines = [_("This task is the same in every variant.") * (not task.defines)]
        if inputs := attempt(self._inputs, s, _SHOWN):
            lines.append(_("Start from: {inputs}.").format(inputs=inputs))
        lines.append(formula_line(task, s))
        is_common = s is self.s and not isinstance(task, Formula)
        if is_common and isinstance(task, Number) and task.tolerance:
            rounded = with_unit(task, np.vectorize(lambda x: float(f"{x:.2g}"))(answer), s)
            said = _("To two digits, the answer is `{value}`.").format(value=rounded)
            return "\n".join(filter(None, [*lines[:2], said]))
        steps = attempt(task.steps, s) or {}
        if isinstance(task, Formula) and steps:
            lines.append(f"`{task.shown(answer, s)}`")
        lines += [f"`{name} = {brief(value, _SHOWN)}`" for name, value in steps.items()]
        if isinstance(task, Formula):
            located = attempt(task.locate, self.answer, self.s[task.name], self.s)
            result = task.worked(answer, s, located)
        else:
            result = attempt(with_unit, task, answer, s, _SHOWN) or brief(task.key(answer, s), 30)
        lines.append(_("The result is `{value}`.").format(value=result))
        if s is not self.s and isinstance(task, Number) and "…" not in "".join(lines):
            lines.append(_("Try your own code on these numbers, and see where the two part."))
        return "\n".join(filter(None, lines))


def formula_line(task: Task, s: Scope) -> str:
    formula = attempt(task.stated_formula, s)
    return formula and _("Formula: {formula}").format(formula=formula)


def with_unit(task: Task, answer: Any, s: Scope, most: int = 5) -> str:
    shown = task.shown(answer, s).replace("`", "")
    shown = brief(answer, most) if shown == brief(answer) else shown
    return f"{shown} {_(task.unit)}" if shown and task.unit else shown


def attempt(say: Callable[..., Any], *args: Any) -> Any:
    """What `say` gives, or '' where a student's odd answer makes it fail."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return say(*args)
    except Exception:
        return ""


def _is_same(task: Task, answer: Any, s: Scope, own: Scope) -> bool:
    return s is own or task.matches(task.read(answer), own[task.name], own)


def _is_fractional(value: Any) -> bool:
    return np.asarray(value).dtype.kind == "f"


def _listed(names: list[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)
