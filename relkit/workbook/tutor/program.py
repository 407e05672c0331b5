"""The statements behind one answer, ready to be run again with edits."""

import ast
from collections.abc import Collection, Mapping
from contextlib import suppress
from types import CodeType
from typing import Any

import numpy as np

from relkit.workbook.tutor import names
from relkit.workbook.tutor.cells import ANSWER, History, Statement, Step
from relkit.workbook.tutor.outline import is_collection
from relkit.workbook.tutor.sandbox import OutOfTime, Sandbox, copied, spent

_SHELLS_OWN = ("In", "Out", "exit", "quit", "open", "get_ipython")
_FIRST_RUN = 0.15  # seconds of processor time; a slower program leaves room for too few trials
_LEAST_RUN = 0.02


class Program:
    """`answer` hands the answer to its check; `settled` holds what earlier checks have seen."""

    def __init__(
        self, history: History, line: int, answer: Statement, settled: Collection[Statement]
    ) -> None:
        self.history, self._settled = history, settled
        self._statements = history.statements(line)
        traced = history.trace(answer.reads, self._statements, settled)
        self.steps = [*traced, Step(answer, frozenset([ANSWER]), False)]
        self.own = [step.statement for step in self.steps if not step.is_settled]
        self.gives = {name for step in self.steps if not step.is_settled for name in step.gives}
        # The answer's own cell: the last one, before the check, that it came from.
        self.last_cell = max((each.cell for each in self.own if each is not answer), default=0)

    def entry(self, row: int | None, count: int) -> tuple[ast.expr, list[Statement]] | None:
        """One item of an answer that is written as a list, and the statements behind it."""
        index, value = len(self.steps) - 1, getattr(self.steps[-1].statement.node, "value", None)
        while isinstance(value, ast.Name):
            index = max((k for k in range(index) if value.id in self.steps[k].gives), default=-1)
            match self.steps[index].statement.node:
                case ast.Assign([ast.Name()], assigned) if index >= 0:
                    value = assigned
                case _:
                    return None
        if isinstance(value, ast.Call) and ast.unparse(value.func) == "np.array" and value.args:
            value = value.args[0]
        if row is None or not isinstance(value, ast.List | ast.Tuple) or len(value.elts) != count:
            return None
        behind = self.behind(names.reads(item := value.elts[row]), index)
        return item, behind + [self.steps[index].statement] * (not is_collection(item))

    def behind(self, wanted: Collection[str], end: int | None = None) -> list[Statement]:
        """The student's new statements that gave these names their values."""
        statements = [step.statement for step in self.steps[:end]]
        steps = self.history.trace(wanted, statements, self._settled)
        return [step.statement for step in steps if not step.is_settled]

    def prepare(self) -> Mapping[str, Any]:
        """Run it as it stands. A statement that cannot be run again gives its saved values."""
        self._box = box = Sandbox()
        self._actions: list[CodeType | dict[str, Any]] = []
        self._before: list[dict[str, Any]] = []
        self._read = names.with_callees(
            (name for step in self.steps for name in step.statement.reads), self.history.variables
        )
        self._mutates = any(names.mutates(step.statement.node) for step in self.steps)
        self._begin()
        started = spent()
        for step in self.steps:
            self._before.append(self._fresh(box.variables))
            self._actions.append(self._first_run(step))
        self._seconds = min(max(8 * (spent() - started), _LEAST_RUN), _FIRST_RUN)
        return box.variables

    def can_edit(self, statement: Statement) -> bool:
        index = next(k for k, step in enumerate(self.steps) if step.statement is statement)
        return isinstance(self._actions[index], CodeType)

    def run(self, swaps: Mapping[ast.AST, Any], above: set[ast.AST]) -> Mapping[str, Any]:
        """The variables after a run with some nodes swapped. `above` holds their ancestors."""
        nodes = [step.statement.node for step in self.steps]
        edited = [k for k, node in enumerate(nodes) if node in above or node in swaps]
        actions = self._actions.copy()
        for index in edited:
            actions[index] = self._box.compile(nodes[index], swaps, above)
        self._box.reset(self._fresh(self._before[edited[0]]), self._seconds)
        for action in actions[edited[0] :]:
            self._take(action)
        return self._box.variables

    def _begin(self) -> None:
        """Fill the sandbox with the notebook's variables as they were before the new lines."""
        live = self.history.variables
        values = {n: v for n, v in live.items() if n[:1] != "_" and n not in _SHELLS_OWN}
        for name in set().union(*(statement.binds for statement in self.own)):
            values.pop(name, None)
            for statement in self._statements:
                if statement in self._settled and name in statement.saved:
                    values[name] = statement.saved[name]
        self._box.reset(self._box.admit_all([*values.items(), ("_np", np)]), _FIRST_RUN)
        for statement in self._statements:
            node = statement.node
            if isinstance(node, ast.FunctionDef) and names.is_own(values.get(node.name), live):
                with suppress(Exception):
                    self._take(self._box.compile(node, {}, set()))

    def _first_run(self, step: Step) -> CodeType | dict[str, Any]:
        statement, live = step.statement, self.history.variables
        action: CodeType | dict[str, Any]
        if not (step.is_settled and step.gives <= statement.saved.keys()):
            try:
                self._take(action := self._box.compile(statement.node, {}, set()))
                return action
            except (Exception, OutOfTime):
                if statement is self.steps[-1].statement:
                    return self._box.compile(statement.node, {}, set())  # it crashed for them too
                self._box.reset(self._before[-1], _FIRST_RUN / 3)
        kept = ((name, statement.saved.get(name, live.get(name))) for name in step.gives)
        self._take(action := self._box.admit_all(kept))
        return action

    def _take(self, action: CodeType | dict[str, Any]) -> None:
        if isinstance(action, dict):
            self._box.variables.update(self._fresh(action))
        else:
            exec(action, self._box.variables)

    def _fresh(self, variables: dict[str, Any]) -> dict[str, Any]:
        seen: dict[int, Any] = {}
        changeable = self._read & variables.keys() if self._mutates else ()
        return variables | {name: copied(variables[name], seen) for name in changeable}
