"""The cells that a student has run, and the statements from which an answer came."""

import ast
import re
from collections import deque
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from relkit.workbook.tutor import names
from relkit.workbook.tutor.sandbox import MAX_SIZE, copied

ANSWER = "_answer"
_MAX_CELLS = 300
_MAX_SOURCE = 20_000
_ASSIGNED = re.compile(r"^(?:def +(\w+)|([\w, ]+?) *=(?!=))", re.MULTILINE)


@dataclass(eq=False)
class Statement:
    """A statement at the top level of a cell. `saved` holds what it left in the variables."""

    node: ast.stmt
    source: str  # of the whole cell
    cell: int
    saved: dict[str, Any] = field(default_factory=dict)
    is_finished: bool = True

    def __post_init__(self) -> None:
        self.reads, self.binds = names.reads(self.node), names.binds(self.node)
        self.changes = names.changes(self.node)


@dataclass(frozen=True)
class Step:
    """A statement of a trial, and the names for which it is needed."""

    statement: Statement
    gives: frozenset[str]
    is_settled: bool  # an earlier task's check has seen it


class History:
    def __init__(self, variables: dict[str, Any]) -> None:
        self.variables = variables
        self.running: list[Statement] = []
        self._cells: deque[list[Statement]] = deque(maxlen=_MAX_CELLS)
        self._count = 0

    def begin(self, source: str) -> None:
        self._count += 1
        try:
            nodes = ast.parse(source if len(source) <= _MAX_SOURCE else "").body
            self.running = [Statement(node, source, self._count) for node in nodes]
        except (SyntaxError, ValueError, RecursionError):
            meant = re.findall(r"\w+", " ".join(map(" ".join, _ASSIGNED.findall(source))))
            stub = Statement(ast.Pass(lineno=1, end_lineno=1), source, self._count)
            stub.changes = set(meant)
            self.running = [stub]

    def end(self, failed_line: int | None) -> None:
        """Keep the running cell. With an error, the statements from that line on did not finish."""
        later: set[str] = set()
        for statement in reversed(self.running):
            if failed_line is not None and (statement.node.end_lineno or 0) >= failed_line:
                statement.is_finished = False
                continue
            for name in (statement.changes - later) & self.variables.keys():
                if _is_worth_saving(value := self.variables[name], self.variables):
                    statement.saved[name] = copied(value, {})
            later |= statement.changes
        if any(statement.changes for statement in self.running):
            self._cells.append(self.running)
        self.running = []

    def statements(self, line: int = 0) -> list[Statement]:
        """All that were run, up to a line of the running cell."""
        begun = (each for each in self.running if each.node.lineno <= line)
        return [*(each for cell in self._cells for each in cell), *begun]

    def unfinished(self) -> set[str]:
        """The names whose latest cell stopped with an error before it set them."""
        latest = {name: each for each in self.statements() for name in each.changes}
        return {name for name, each in latest.items() if not each.is_finished}

    def trace(
        self, wanted: Iterable[str], statements: list[Statement], settled: Collection[Statement]
    ) -> list[Step]:
        """The statements that gave these names their values, in the order in which they ran."""
        needed, steps = names.with_callees(wanted, self.variables), []
        for statement in reversed(statements):
            if not (statement.is_finished and (gives := needed & statement.changes)):
                continue
            is_settled = statement in settled or _is_setting_up(statement)
            steps.append(Step(statement, frozenset(gives), is_settled))
            if is_settled and gives <= statement.saved.keys():
                needed -= gives
            else:
                needed -= statement.binds
                needed |= names.with_callees(statement.reads, self.variables)
        return steps[::-1]

    def checked(self, line: int) -> Iterator[Statement]:
        """The answer in the `lab.check` on this line of the running cell, as a statement."""
        for statement in self.running:
            for node in ast.walk(statement.node):
                match node:
                    case ast.Call(ast.Attribute(_, "check"), args, keywords):
                        given = [*args[1:], *(k.value for k in keywords if k.arg == "answer")]
                        if given and node.lineno <= line <= (node.end_lineno or 0):
                            yield Statement(as_answer(given[0]), statement.source, statement.cell)

    def named(self, answer: Any) -> Iterator[Statement]:
        """The latest variable that holds this very answer, as a statement."""
        for statement in reversed(self.statements(_MAX_SOURCE)):
            for name in sorted(statement.changes):
                if self.variables.get(name, self) is answer:
                    value = ast.parse(name, mode="eval").body
                    yield Statement(as_answer(value), name, statement.cell)


def as_answer(value: ast.expr) -> ast.stmt:
    return ast.copy_location(ast.Assign([ast.Name(ANSWER, ast.Store())], value), value)


def _is_setting_up(statement: Statement) -> bool:
    match statement.node:
        case (
            ast.Import() | ast.ImportFrom() | ast.Assign(_, ast.Call(ast.Attribute(_, "open_lab")))
        ):
            return True
    return False


def _is_worth_saving(value: Any, variables: dict[str, Any]) -> bool:
    if isinstance(value, list | dict | set):
        return len(value) <= MAX_SIZE // 100
    size = getattr(value, "nbytes", 0) if type(value).__module__ == "numpy" else 0
    is_drawing = type(value).__module__.startswith("matplotlib")
    return not (size > MAX_SIZE or is_drawing or names.is_own(value, variables))
