"""Sheets and their key as PDF. Typst reads all text as data, so a name is never markup."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from relkit import course
from relkit.i18n import _, current_language
from relkit.teacher.report.pdf import compile_typst, require_tools
from relkit.workbook.problems import TOLERANCE, runs, written

_TEMPLATE = Path(__file__).parent / "sheets.typ"


def typeset(papers: Sequence[dict[str, Any]], headings: dict[str, str], key: bool) -> bytes:
    """`papers` are as `defence.paper` gives them, and `headings` has each lab's title."""
    require_tools()
    settings = course.current()
    note = _(
        "Use a calculator, and show your working. Unless an exact answer is asked for, it is "
        "checked to {percent:g}%; a probability above 0.5, to {percent:g}% of its complement."
    )
    data = {
        "lang": current_language(),
        "key": key,
        "course": " · ".join(filter(None, [settings.institution, settings.title])),
        "words": {
            "title": _("Key to the defence") if key else _("Defence"),
            "student": _("Student"),
            "code": _("Code"),
            "note": note.format(percent=100 * TOLERANCE),
            "own": _("Your own variant."),
            "answer": _("Answer"),
            "exact": _("Exact answer"),
            "wrong": _("Usual wrong answer"),
            "questions": _("Answer in words"),
            "mark": _("Mark"),
            "signature": _("Teacher's signature"),
        },
        "papers": [_page(paper, headings[paper["lab"]], key) for paper in papers],
    }
    return compile_typst(_TEMPLATE, data=json.dumps(data))


def _page(paper: dict[str, Any], heading: str, key: bool) -> dict[str, Any]:
    problems = [
        {"text": runs(p["text"]), "own": p["own"], "unit": p["unit"], "exact": not p["tolerance"]}
        | (_solved(p) if key else {})
        for p in paper["problems"]
    ]
    parts = ("text", "answer") if key else ("text",)
    questions = [{part: runs(each[part]) for part in parts} for each in paper["questions"]]
    whose = {"student": paper.get("student", ""), "code": paper["code"], "heading": heading}
    return whose | {"problems": problems, "questions": questions}


def _solved(problem: dict[str, Any]) -> dict[str, Any]:
    margin = float(f"{problem['tolerance']:.2g}")
    return {
        "answer": written(problem["answer"]) + (f" ± {written(margin)}" if margin else ""),
        "working": runs(problem["working"]),
        "wrong": "" if problem["wrong"] is None else written(problem["wrong"]),
        "reveals": runs(problem["reveals"]),
    }
