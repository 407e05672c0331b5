"""Sheets for the defence of a lab. Their numbers come from the code and the teacher's secret."""

import hashlib
import unicodedata
from functools import cache
from typing import Any

from relkit.i18n import _
from relkit.workbook import Draw, LabSpec, Problem, ProblemKind
from relkit.workbook.sheet import Sheet
from relkit.workbook.task import plain

__all__: list[str] = []

PROBLEMS, QUESTIONS = 3, 2


def paper(spec: LabSpec, code: str, student: str, secret: str) -> dict[str, Any]:
    """One student's sheet with its key, as JSON data. The last problem is on their own variant."""
    sheet = Sheet(spec, code)
    draw = secret_draw(secret, spec, f"sheet/{sheet.code.number}")
    own = draw.sample([kind for kind in spec.problems if kind.own], 1)
    # General kinds first, so that a sheet has a second of the student's own only if it must.
    others = draw.sample([kind for kind in spec.problems if kind not in own], len(spec.problems))
    kinds = [*sorted(others, key=lambda kind: kind.own)[: PROBLEMS - len(own)], *own]
    questions = draw.sample(spec.open_questions, QUESTIONS)
    return {
        **({"student": student} if student else {}),
        "code": sheet.code.text,
        "lab": spec.name,
        "problems": [_posed(kind, kind.pose(draw, sheet.reference)) for kind in kinds],
        "questions": [{"text": _(each.text), "answer": _(each.answer)} for each in questions],
    }


def secret_draw(secret: str, spec: LabSpec, purpose: str) -> Draw:
    return Draw(f"{_stretched(secret)}/{spec.name}/{spec.year}/{purpose}")


@cache
def _stretched(secret: str) -> str:
    """Slow on purpose: a student who has one sheet could otherwise try a dictionary on it."""
    typed = unicodedata.normalize("NFC", secret).encode("utf-8", "replace")
    return hashlib.pbkdf2_hmac("sha256", typed, b"relkit defence", 300_000).hex()


def _posed(kind: ProblemKind, problem: Problem) -> dict[str, Any]:
    return {
        "kind": _(kind.title),
        "own": kind.own,
        "text": problem.says(),
        "answer": plain(problem.answer),
        "tolerance": float(problem.margin),
        "unit": problem.unit,
        "working": problem.says(problem.working),
        "wrong": plain(problem.wrong),
        "reveals": problem.says(problem.reveals),
    }
