"""The tutor of one open lab."""

import ast
import traceback
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from dataclasses import replace
from functools import partial
from types import FrameType
from typing import Any

import numpy as np

from relkit.i18n import _
from relkit.workbook.formula import Formula
from relkit.workbook.numeric import Number
from relkit.workbook.scope import Scope
from relkit.workbook.sheet import Sheet
from relkit.workbook.task import Mistake, Task
from relkit.workbook.tutor import names
from relkit.workbook.tutor.cells import History, Statement, as_answer
from relkit.workbook.tutor.errors import explain, is_root_search, unused_argument
from relkit.workbook.tutor.finder import Slip, find_slip, quote, where
from relkit.workbook.tutor.goal import EXACT, Goal, RootGoal, goal_for
from relkit.workbook.tutor.hints import STEPS, Hint, Hints, attempt, formula_line, with_unit
from relkit.workbook.tutor.program import Program
from relkit.workbook.tutor.watch import Watch
from relkit.workbook.verdict import HELP_COLOUR, Verdict, box


class Tutor:
    """Adds to each verdict, gives hints and explains errors. `slips` holds the finder's finds."""

    def __init__(self, sheet: Sheet, language: Callable[[], AbstractContextManager[Any]]) -> None:
        self._sheet, self._language = sheet, language
        self.slips: dict[str, Slip | None] = {}
        self._asked: Counter[str] = Counter()
        self._failures: Counter[str] = Counter()
        self._programs: dict[str, Program] = {}  # the code behind each task's last answer
        self._watch = Watch.of_this_shell()
        if self._watch:
            self._watch.explainer = partial(self._explain, self._watch.history)

    def review(self, verdict: Verdict, answer: Any, caller: FrameType) -> Verdict:
        """The verdict with the student's own value, and with what their code shows."""
        sheet, task = self._sheet, self._sheet.spec.task(verdict.task)
        self.slips.pop(task.name, None)
        self._programs.pop(task.name, None)
        if program := attempt(self._program, task, answer, caller):
            self._programs[task.name] = program
        lines = [verdict.message]
        if program and (stale := attempt(_stale, program)):
            lines = [stale] if verdict.status in ("wrong", "unanswered") else [*lines, stale]
        elif program and verdict.status == "wrong":
            lines = attempt(self._look_closer, task, answer, verdict.message) or lines
        if verdict.status == "correct":
            lines.append(formula_line(task, sheet.reference))
        self._failures[task.name] = (self._failures[task.name] + 1) * (verdict.status == "wrong")
        if self._failures[task.name] > 1:
            offer = _("For more help, run `{call}` in a new cell. It costs no marks.")
            lines.append(offer.format(call=f'lab.hint("{task.name}")'))
        value = ""
        if task.name in sheet.attempts:
            value = attempt(with_unit, task, sheet.attempts[task.name], sheet.right_scope())
        message = "\n".join(filter(None, lines))
        return replace(
            verdict, message=message, value=value, value_label=value and _("Your answer:")
        )

    def hint(self, name: str, variables: Mapping[str, Any]) -> Hint:
        hints = self._hints(self._sheet.spec.task(name), variables)
        slip, program = self.slips.get(name), self._programs.get(name)

        def say(step: int) -> tuple[str, str]:
            with self._language():
                found = slip.describe(program.last_cell) if slip and program else ""
                text = (hints.idea, lambda: hints.place(found), hints.example)[step - 1]()
                return _("Hint {step} of {steps}.").format(step=step, steps=STEPS), text

        self._asked[name] = min(self._asked[name] + 1, STEPS)
        return Hint(name, self._asked[name], say)

    def _hints(self, task: Task, variables: Mapping[str, Any]) -> Hints:
        if program := self._programs.get(task.name):  # a like-named variable may be another task's
            variables = {name: variables[name] for name in program.gives if name in variables}
        return Hints(self._sheet, task, dict(variables))

    def _program(self, task: Task, answer: Any, caller: FrameType) -> Program | None:
        if not self._watch or task.reviewed:
            return None
        history, line = self._watch.history, caller.f_lineno + self._watch.blank_lines
        if caller.f_globals is not history.variables or caller.f_code.co_name != "<module>":
            line = 0
        last = next(history.checked(line), None) or next(history.named(answer), None)
        return Program(history, line, last, self._settled(task.name)) if last else None

    def _settled(self, before: str = "") -> set[Statement]:
        """The statements behind the earlier answers on which this task builds."""
        settled: set[Statement] = set()
        for name in self._sheet.spec.by_name:
            if name == before:
                break
            is_evidence = not isinstance(self._sheet.answers.get(name, ""), str | bool)
            if is_evidence and name in self._programs:  # a decision can be right by luck
                settled.update(self._programs[name].own)
        return settled

    def _look_closer(self, task: Task, answer: Any, message: str) -> list[str]:
        """The lines of a wrong verdict, once the student's code has been read."""
        sheet, program = self._sheet, self._programs[task.name]
        hints = self._hints(task, program.history.variables)
        attempted = sheet.attempts.get(task.name)
        if sheet.compared_with:
            hints.s = sheet.compared_with  # it has solved the task already
        goal = goal_for(task, attempted, [hints.s, sheet.right_scope()])
        step = hints.wrong_step()
        origin = ""
        if goal and task.name not in sheet.blocked:
            goal.step = None if isinstance(task, Formula) else step
            suspects, origin = _suspects(program, goal, hints)
            self.slips[task.name] = find_slip(program, goal, suspects)
        slip, mistake = self.slips.get(task.name), sheet.mistakes.get(task.name)
        if mistake and not (slip and _is_coincidence(task, attempted, *mistake)):
            return [message]
        fact = "" if mistake else message.replace(task.advice(), "").strip()
        if slip:
            return [fact, slip.describe(program.last_cell)]
        if step and f"`{step[0]}`" not in fact:
            origin = hints.step_line(step[0])
        if isinstance(task, Formula):
            origin = _about_function(task, answer, attempted, hints) or origin
        return [f"{fact} {origin}".strip(), task.advice() * (task.advice() in message)]

    def _explain(self, history: History, error: BaseException, line: int) -> dict[str, str] | None:
        with self._language():
            if not (said := explain(error, history.unfinished())):
                return None
            if any(is_root_search(frame) for frame, _n in traceback.walk_tb(error.__traceback__)):
                said = f"{said}\n{attempt(self._slip_in_root_search, history, line)}".strip()
            heading = _("What this error means.")
            return {"text/plain": f"{heading} {said}", "text/html": box(HELP_COLOUR, heading, said)}

    def _slip_in_root_search(self, history: History, line: int) -> str:
        """`brentq` stops the cell before any check, so the aim is the next tasks' numbers."""
        sheet = self._sheet
        crashed = [each for each in history.running if each.node.lineno <= line][-1]
        last = Statement(as_answer(crashed.node.value), crashed.source, crashed.cell)  # type: ignore[attr-defined]
        order = list(sheet.spec.by_name)
        start = order.index(sheet.log[-1]["task"]) if sheet.log else 0
        own = sheet.own_scope()
        later = sheet.spec.tasks[start:]
        tasks = [t for t in later if isinstance(t, Number) and not isinstance(t, Formula)]
        numbers = [attempt(lambda t=t: np.ravel(t.solve(own)).tolist()) for t in tasks[:3]]
        goal = RootGoal(np.array([x for row in numbers for x in row]), max(len(crashed.binds), 1))
        program = Program(history, crashed.node.lineno - 1, last, self._settled())
        slip = find_slip(program, goal, program.own)
        return slip.describe(crashed.cell) if slip else ""


def _stale(program: Program) -> str:
    used = program.own[-1].reads | program.gives
    if not (stale := sorted(used & program.history.unfinished())):
        return ""
    message = _(
        "The cell that sets `{name}` stopped with an error, so this check saw its old value. "
        "Mend that cell, run it, and check again."
    )
    return message.format(name=stale[0])


def _suspects(program: Program, goal: Goal, hints: Hints) -> tuple[list[Statement], str]:
    """The statements in which the first wrong value may have gone wrong, and a sentence on them.

    The goal is told which variables are right.
    """
    count = len(getattr(goal, "got", ())) if goal.row is not None else 0
    entries = [program.entry(row, count) for row in (goal.row, *goal.right_rows)]
    right = {name for name, _value, is_right in hints.compared if is_right}
    right |= {ast.unparse(entry[0]) for entry in entries[1:] if entry}
    goal.sound = right.union(*(each.changes for each in program.behind(right)))
    goal.is_partial &= bool(entries[0] or getattr(goal.task, "names", ()))
    behind = entries[0][1] if entries[0] else program.own
    suspects = [each for each in program.own if each in behind or _only_names(each)]
    # An edit of a line whose result is right could only make up for a slip in another.
    suspects = [each for each in suspects if not (each.changes and each.changes <= right)]
    shown = [each for each in behind if not (_only_names(each) or each.changes <= goal.sound)]
    if len(shown) > 2 and entries[0]:
        shown = shown[-1:]
    if not (0 < len(shown) <= 2 and all(isinstance(each.node, ast.Assign) for each in shown)):
        return suspects, ""
    lines = (f"{where(s, s.node.lineno, program.last_cell)}: `{quote(s, s.node)}`" for s in shown)
    return suspects, "\n".join([_("It is computed here."), *lines])


def _only_names(statement: Statement) -> bool:
    """Whether it only passes values on, as `a, b = g.a, g.b` and `answer = [a, b]` do."""
    passing = ast.Assign | ast.Name | ast.Attribute | ast.List | ast.Tuple | ast.expr_context
    return all(isinstance(node, passing) for node in ast.walk(statement.node))


def _is_coincidence(task: Task, attempted: Any, mistake: Mistake, s: Scope) -> bool:
    """Whether the answer is merely near a listed mistake's, and so may have another cause."""
    mistaken = mistake.compute(s)
    if isinstance(task, Formula):
        pairs = [(attempted(*args), mistaken(*args)) for args in task.probes(s)]
    else:
        pairs = [(attempted, mistaken)]
    return isinstance(task, Number) and any(task.misses(*pair).max() > EXACT for pair in pairs)


def _about_function(task: Formula, function: Any, attempted: Any, hints: Hints) -> str:
    """What a function ignores, or takes from the notebook in place of an argument."""
    variables, right = getattr(function, "__globals__", {}), hints.s[task.name]
    needs_all = not (task.is_personal or unused_argument(right))
    if needs_all and (unused := unused_argument(function)):
        return unused
    if not (variables and attempt(task.first_failed_probe, attempted, right, hints.s)):
        return ""
    numeric = int | float | list | np.ndarray | np.generic
    outer = names.outer_names(function.__code__)
    data = [name for name in outer if isinstance(variables.get(name), numeric)]
    message = _("It takes `{name}` from another cell, not from its arguments.")
    return message.format(name=data[0]) if data else ""
