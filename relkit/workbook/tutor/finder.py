"""Finding a slip: the cheapest small edit of the student's code that makes the answer right."""

import ast
import math
import re
from collections import deque
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

from relkit.i18n import N_, _
from relkit.workbook.tutor.amounts import Amounts, Gap
from relkit.workbook.tutor.cells import ANSWER, Statement
from relkit.workbook.tutor.edits import Edit, Edits
from relkit.workbook.tutor.goal import Goal, Mend
from relkit.workbook.tutor.outline import sign_of
from relkit.workbook.tutor.program import Program
from relkit.workbook.tutor.sandbox import OutOfTime, quiet, spent

SECONDS = 0.8
_USUAL = 2.5  # the cost of an edit that is trusted on less than exact evidence
_OBVIOUS = 1.6
_RIVAL = 0.9  # another line is named too if its edit costs only this much more
_PAIRED = 60
_OMISSIONS = ("power", "root", "factor", "term", "complement")
_LONGEST_QUOTE = 80

_SAID = {
    "brackets": N_("look at the brackets in `{code}`."),
    "operator": N_("look at the operator `{sign}` in `{code}`."),
    "sign": N_("look at the sign of `{part}` in `{code}`."),
    "number": N_("look at the number `{part}` in `{code}`."),
    "name": N_("is `{part}` the value that you need in `{code}`?"),
    "function": N_("is `{part}` the function that you need in `{code}`?"),
    "text": N_("look at the text `{part}` in `{code}`."),
    "index": N_("look at the index or the range `{part}` in `{code}`."),
    "order": N_("something is the wrong way round at `{part}` in `{code}`."),
    "extra": N_("something is extra at `{part}` in `{code}`."),
    "argument": N_("look at the arguments of `{part}` in `{code}`."),
    "complement": N_("do you need `{part}` itself in `{code}`, or 1 minus it?"),
    "power": N_("look at the power of `{part}` in `{code}`."),
    "root": N_("a root is missing at `{part}` in `{code}`."),
    "term": N_("a term is missing or extra at `{part}` in `{code}`."),
    "factor": N_("`{part}` is off by a factor in `{code}`."),
    "sum": N_("a term is missing or extra in `{code}`."),
    "addend": N_("a term is missing in `{code}`, or `{part}` is off by a factor."),
    "units": N_("look at the scale or the units of `{part}` in `{code}`."),
    "call": N_("a function is missing around `{part}` in `{code}`."),
    "list": N_("`{part}` is a list, and `{code}` needs an array."),
    "position": N_("do you need the position `{part}` in `{code}`, or the value at it?"),
    "part": N_("which values of `{part}` do you need in `{code}`, and in what order?"),
    "value": N_("something is missing at `{part}` in `{code}`."),
    "copy": N_("`{code}` makes no copy, so `{part}` is changed too."),
    "assignment": N_("should `{code}` replace the old value, or build on it, and how?"),
    "indent": N_("look at the indentation of `{code}`."),
    "line": N_("`{code}` changes a value that should stay as it was."),
}


@dataclass(frozen=True)
class Place:
    """A piece of a cell, and the kind of slip in it."""

    statement: Statement
    line: int
    kind: str
    code: str
    part: str = ""
    sign: str = ""

    def describe(self, last_cell: int) -> str:
        said = _(_SAID[self.kind]).format(code=self.code, part=self.part, sign=self.sign)
        return f"{where(self.statement, self.line, last_cell)}: {said}"


@dataclass(frozen=True)
class Slip:
    """`places` are rivals, of which any one mends it, unless `is_pair`."""

    mend: Mend
    places: list[Place]
    is_pair: bool = False

    def describe(self, last_cell: int) -> str:
        lines = [place.describe(last_cell) for place in self.places]
        if self.is_pair:
            lines.insert(0, _("Two small changes make the answer right."))
        elif len(lines) > 1:
            lines.insert(0, _("One small change mends it, in any one of these places."))
        if self.mend >= Mend.FIRST:
            lines.append(_("Something else is off too: mend this first, and check again."))
        return "\n".join(lines)


def where(statement: Statement, line: int, last_cell: int) -> str:
    text = _("Line {line}") if statement.cell >= last_cell else _("An earlier cell, line {line}")
    return text.format(line=line)


def find_slip(program: Program, goal: Goal, suspects: list[Statement]) -> Slip | None:
    """The slip among the suspects, or None if there is no sure find."""
    with quiet(), suppress(Exception, OutOfTime):  # the student's code may do anything
        return _Search(program, goal, suspects).run()
    return None


class _Search:
    def __init__(self, program: Program, goal: Goal, suspects: list[Statement]) -> None:
        self._began = spent()
        self._program, self._goal = program, goal
        variables = program.prepare()
        self._suspects = {each.node: each for each in suspects if program.can_edit(each)}
        self._edits = Edits(
            {n: each.source for n, each in self._suspects.items()}, variables, goal.sound
        )
        doubtful = set().union(*(each.changes for each in suspects)) - goal.sound
        self._amounts = Amounts(variables, self._edits.near, doubtful)
        self._residual = None
        with suppress(Exception):
            self._residual = goal.residual(variables)
        self._singles = self._edits.all()
        self._is_faithful = self._reproduces(variables)
        self._finds: list[tuple[Mend, Edit]] = []
        self._runnable: list[Edit] = []

    def run(self) -> Slip | None:
        if not self._is_faithful:
            return None
        waiting = deque(self._singles)
        self._try(waiting, _USUAL, 0.55)
        if self._residual is not None and not (self._is_mended() or self._goal.is_weak):
            self._fill_gaps(0.8)
        self._try(waiting, math.inf, 0.9)
        return self._best() or self._pair()

    def _reproduces(self, variables: Mapping[str, Any]) -> bool:
        """Whether the sandbox gives what the student got: the same answer, or an error."""
        try:
            return self._goal.is_students(variables[ANSWER])
        except Exception:
            return self._goal.attempt is None

    def _has_time(self, share: float) -> bool:
        return spent() - self._began < share * SECONDS

    def _is_mended(self) -> bool:
        return any(mend == Mend.WHOLE for mend, _edit in self._finds)

    def _try(self, waiting: deque[Edit], dearest: float, share: float) -> None:
        dearest = _OBVIOUS if self._goal.is_weak else dearest
        while waiting and waiting[0].cost <= dearest and self._has_time(share):
            edit = waiting.popleft()
            whole = [each for mend, each in self._finds if mend == Mend.WHOLE]
            if any(edit.cost > each.cost + _RIVAL for each in whole):
                return
            known = (
                e for m, e in self._finds if m in (Mend.WHOLE, Mend.FIRST) and e.cost <= edit.cost
            )
            if not self._goal.is_weak and self._line(edit) in map(self._line, known):
                continue
            with suppress(Exception, OutOfTime):
                variables = self._run(edit)
                mend = self._goal.mend(variables)
                self._runnable.append(edit)
                if mend is not None and (mend != Mend.NEARLY or edit.cost <= _USUAL):
                    self._finds.append((mend, edit))

    def _run(self, *edits: Edit) -> Mapping[str, Any]:
        swaps = {node: tree for edit in edits for node, tree in edit.trees.items()}
        above = {each for node in swaps for each in self._edits.ancestors(node)}
        return self._program.run(swaps, above)

    def _fill_gaps(self, share: float) -> None:
        for gap in self._edits.gaps():
            if not self._has_time(share):
                return
            with suppress(Exception, OutOfTime):
                self._fill(gap)

    def _fill(self, gap: Gap) -> None:
        def filled(value: float, cost: float = 0, kind: str = "") -> Edit:
            return Edit(cost, kind, ((gap.node, gap.filled(value)),))

        value = gap.solve(lambda x: self._goal.residual(self._run(filled(x))), self._residual or 0)
        if known := self._amounts.recognise(gap, value):
            cost, kind = known
            edit = filled(float(f"{value:.13g}"), cost + self._edits.surcharge(gap.node), kind)
            if (mend := self._goal.mend(self._run(edit))) not in (None, Mend.NEARLY):
                self._finds.append((mend, edit))

    def _best(self) -> Slip | None:
        if not self._finds:
            return None
        mend, best = min(self._finds, key=lambda find: (find[0], find[1].cost))
        rivals = [e for m, e in self._finds if m == mend and e.cost <= best.cost + _RIVAL]
        if self._goal.is_weak and len({e.node for e in rivals if e.cost <= best.cost + 0.3}) > 1:
            return None
        lines: dict[tuple[int, int], Edit] = {}
        for edit in sorted(rivals, key=lambda edit: edit.cost):
            lines.setdefault(self._line(edit), edit)
        latest = max(lines)[0]  # an earlier cell is often the lesson's own, and right
        edits = [e for (cell, _line), e in lines.items() if cell == latest or e.cost <= _USUAL]
        return Slip(mend, [self._place(self._hedged(edit, mend)) for edit in edits[:3]])

    def _hedged(self, found: Edit, mend: Mend) -> Edit:
        """At x = 2 a lost square and a lost factor look alike. Then only the place is sure."""
        if found.kind not in _OMISSIONS:
            return found
        for edit in self._singles:
            is_other = edit.kind in _OMISSIONS and edit.kind != found.kind
            if is_other and edit.node is found.node and self._has_time(1):
                with suppress(Exception, OutOfTime):
                    if self._goal.mend(self._run(edit)) == mend:
                        return replace(found, kind="value")
        return found

    def _pair(self) -> Slip | None:
        singles = [] if self._goal.is_weak else self._runnable[:_PAIRED]
        for pair in sorted(combinations(singles, 2), key=lambda pair: pair[0].cost + pair[1].cost):
            if not self._has_time(1):
                break
            with suppress(Exception, OutOfTime):
                edits = self._joined(*pair)
                if edits and self._goal.mend(self._run(*edits)) == Mend.WHOLE:
                    places = dict.fromkeys(self._place(edit) for edit in pair)
                    return Slip(Mend.WHOLE, sorted(places, key=lambda p: p.line), is_pair=True)
        return None

    def _joined(self, first: Edit, second: Edit) -> tuple[Edit, ...]:
        """Two edits that can be made together; one inside the other is made in the other's text."""
        if first.swaps[0][0] in self._edits.ancestors(second.swaps[0][0]):
            first, second = second, first
        if second.swaps[0][0] not in self._edits.ancestors(first.swaps[0][0]):
            return () if first.trees.keys() & second.trees.keys() else (first, second)
        (inner, new), (outer, text) = first.swaps[0], second.swaps[0]
        spaced = r"\s*".join(map(re.escape, re.findall(r"\w+|\S", ast.unparse(inner))))
        text, count = re.subn(rf"(?<![\w.]){spaced}(?!\w)", lambda match: f"({new})", text)
        return (Edit(0, "", ((outer, text),)),) if count == 1 else ()

    def _statement(self, node: ast.AST) -> Statement:
        return self._suspects[[node, *self._edits.ancestors(node)][-1]]  # type: ignore[index]

    def _line(self, edit: Edit) -> tuple[int, int]:
        return self._statement(edit.node).cell, edit.node.lineno

    def _place(self, edit: Edit) -> Place:
        node, statement = edit.node, self._statement(edit.node)
        quoted = node
        for outer in self._edits.ancestors(node):
            is_block = hasattr(outer, "body") and isinstance(outer, ast.stmt)
            if is_block or not isinstance(outer, ast.expr | ast.stmt):
                continue
            if outer.lineno == outer.end_lineno and len(quote(statement, outer)) <= _LONGEST_QUOTE:
                quoted = outer
        if edit.kind == "index" and not isinstance(node, ast.Subscript | ast.Call):
            outers = self._edits.ancestors(node)
            node = next((a for a in outers if isinstance(a, ast.Subscript | ast.Call)), node)
        # A lost term can be forced into a like term, or made up for by a factor on another.
        kind, around = edit.kind, getattr(self._edits.parents.get(node), "op", None)
        if kind == "term" and not isinstance(node, ast.Name | ast.Constant):
            kind = "sum"
        elif kind == "factor" and isinstance(around, ast.Add | ast.Sub):
            kind = "addend"
        operator = getattr(node, "op", None) or getattr(node, "ops", [None])[0]
        code, part = quote(statement, quoted), quote(statement, node)
        return Place(statement, edit.node.lineno, kind, code, part, sign_of(operator))


def quote(statement: Statement, node: ast.AST) -> str:
    """A node as the student typed it, on one line."""
    text = ast.get_source_segment(statement.source, node) or ast.unparse(node)
    text = " ".join(text.replace("`", "'").split())
    return text if len(text) <= 2 * _LONGEST_QUOTE else text[: 2 * _LONGEST_QUOTE] + "…"
