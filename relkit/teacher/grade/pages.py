"""The feedback page of each submission, and the teacher's page. Both open offline."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from statistics import median
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from relkit import i18n
from relkit.i18n import N_, _
from relkit.teacher.grade import flags, wording
from relkit.teacher.grade.marking import Marking
from relkit.teacher.grade.rows import Row
from relkit.workbook import LabSpec
from relkit.workbook.verdict import message_html

_MISTAKES_SHOWN = 10
_NOT_GRADED = N_("This file could not be graded")


def feedback(row: Row, marking: Marking) -> str:
    """In the notebook's language. It holds no flag, since flags name other students."""
    with i18n.language(row.lang, row.spec.folder if row.spec else None):
        marks = _("Marks: {score} of {max_score}.")
        words = {
            "title": row.spec.heading() if row.spec else _(_NOT_GRADED),
            "code": _("Student code: {code}").format(code=row.code.text) if row.code else "",
            "marks": marks.format(score=marking.score, max_score=row.max_score),
            "how": _(
                "Your notebook was run afresh, from top to bottom. These marks count the checked "
                "tasks; your teacher reads the conclusions and figures."
            ),
            "failed": _("Cells that failed"),
            "figures": _("Your figures"),
        }
        # With no lab, the language is only a guess, so the page has the others too.
        titles = {} if row.spec else wording.in_each_language(_NOT_GRADED)
        titles.pop(row.lang, None)
        return _render("feedback.html", row=row, marking=marking, words=words, other_titles=titles)


def overview(
    rows: Sequence[Row],
    links: Mapping[Row, str],
    figures: Mapping[Row, list[str]],
    notes: Mapping[str, Any],
) -> str:
    by_name = sorted(rows, key=lambda row: row.student.casefold())
    with i18n.language("en"):
        return _render(
            "overview.html",
            rows=by_name,
            flagged=[row for row in by_name if row.flags],
            labs=[_lab_summary(spec, by_name) for spec in labs_of(rows)],
            links=links,
            figures=figures,
            meanings=flags.MEANINGS,
            **notes,
        )


def labs_of(rows: Sequence[Row]) -> list[LabSpec]:
    return sorted({row.spec for row in rows if row.spec}, key=lambda spec: spec.number)


def _lab_summary(spec: LabSpec, rows: Sequence[Row]) -> dict[str, Any]:
    graded = [row for row in rows if row.spec is spec and row.notebook]
    counted = [row for row in graded if row.counted]
    marks = [task for row in counted for task in row.marking.tasks]
    mistakes = Counter((task.task, task.english) for task in marks if task.status == "wrong")
    return {
        "spec": spec,
        "rows": graded,
        "students": len(counted),
        "median": median(row.marking.score for row in counted) if counted else 0,
        "statuses": Counter((task.task, task.status) for task in marks),
        "mistakes": mistakes.most_common(_MISTAKES_SHOWN),
    }


def _render(template: str, **values: Any) -> str:
    names = {status: _(name) for status, name in wording.STATUS_NAMES.items()}
    return _templates().get_template(template).render(wording=wording, names=names, **values)


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["message"] = lambda text: Markup(message_html(text))
    return environment
