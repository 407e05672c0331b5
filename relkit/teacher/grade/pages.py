"""The feedback page of each submission, and the teacher's page. Both open offline."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from statistics import median
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from relkit import course, i18n
from relkit.i18n import N_, _
from relkit.teacher.grade import flags, wording
from relkit.teacher.grade.marking import Marking
from relkit.teacher.grade.names import alphabetical
from relkit.teacher.grade.rows import CORRECTION, Row, labs_of
from relkit.workbook import LabSpec
from relkit.workbook.spec import DEFENCE, total
from relkit.workbook.verdict import message_html

_MISTAKES_SHOWN = 10
_NOT_GRADED = N_("This file could not be graded")
_BY_HAND = {DEFENCE: N_("Defence"), CORRECTION: N_("Correction")}
_OVERVIEW = {
    "grades": N_("Grades"),
    "flags": N_("Flags"),
    "to_review": N_("To review"),
    "mistakes": N_("Commonest mistakes"),
    "students": N_("Students"),
    "task": N_("Task"),
    "told": N_("What they were told"),
    "no_mistakes": N_("No answer was wrong."),
    "by_task": N_("By task"),
    "by_student": N_("By student"),
    "student": N_("Student"),
    "code": N_("Student code"),
    "score": N_("Checked tasks"),
    "total": N_("Total"),
    "tasks": N_("Tasks"),
    "not_counted": N_("not counted"),
    "about_flags": N_("A flag is a reason to look, not a proof, and it changes no mark."),
    "no_flags": N_("Nothing is flagged."),
    "absent": N_("On the roster, with no file"),
    "passed_over": N_("Other files, passed over"),
    "review": N_("Conclusions and figures to review"),
    "about_review": N_("Type your marks into review.xlsx, close it and grade again."),
    "figure": N_("Figure {number}"),
    "comment": N_("Comment"),
}


def feedback(row: Row, marking: Marking) -> str:
    """In the notebook's language. It holds no flag, since flags name other students."""
    with i18n.language(row.lang, row.spec.folder if row.spec else None):
        marks = _("Marks: {score} of {max_score}.")
        how = _(
            "Your notebook was run afresh, from top to bottom. These marks count the checked "
            "tasks; your teacher reads the conclusions and figures."
        )
        words = {
            "title": row.spec.heading() if row.spec else _(_NOT_GRADED),
            "code": _("Student code: {code}").format(code=row.code.text) if row.code else "",
            "marks": marks.format(score=marking.score, max_score=row.max_score),
            "how": how,
            "score": _("Checked tasks"),
            "comment": _("Your teacher's comment"),
            "failed": _("Cells that failed"),
            "figures": _("Your figures"),
        }
        if row.hand:
            words["marks"] = marks.format(score=row.total, max_score=row.max_total)
        # With no lab, the language is only a guess, so the page has the others too.
        titles = {} if row.spec else wording.in_each_language(_NOT_GRADED)
        titles.pop(row.lang, None)
        values = {"words": words, "other_titles": titles, "hand": _by_hand(row)}
        return _render("feedback.html", row=row, marking=marking, **values)


def overview(
    rows: Sequence[Row],
    links: Mapping[Row, str],
    figures: Mapping[Row, list[str]],
    notes: Mapping[str, Any],
) -> str:
    """In the teacher's language."""
    by_name = sorted(rows, key=lambda row: alphabetical(row.student))
    specs = labs_of(rows)
    return _render(
        "overview.html",
        lang=i18n.current_language(),
        title=course.current().title,
        counts=counts(rows),
        words={name: _(text) for name, text in _OVERVIEW.items()},
        flagged=[row for row in by_name if row.flags],
        labs=[_lab_summary(spec, by_name) for spec in specs],
        links=links,
        figures=figures,
        meanings={flag: _(meaning) for flag, meaning in flags.MEANINGS.items()},
        **notes,
    )


def counts(rows: Sequence[Row]) -> str:
    message = _("Files: {files}. Graded: {graded}. Flagged: {flagged}.")
    graded, flagged = sum(bool(row.notebook) for row in rows), sum(bool(row.flags) for row in rows)
    return message.format(files=len(rows), graded=graded, flagged=flagged)


def _by_hand(row: Row) -> list[tuple[str, str]]:
    """The label and the figure of each mark by hand, given or still to come."""
    limits = row.spec.hand_marks if row.spec else {}
    lines = []
    for name in dict.fromkeys([*limits, *row.hand]):
        if name in row.hand or limits[name]:
            is_task = row.spec and name in row.spec.by_name
            label = row.spec.label(name) if row.spec and is_task else _(_BY_HAND.get(name, name))
            mark = f"{row.hand[name]:+}" if name == CORRECTION else str(row.hand.get(name, "–"))
            lines.append((label, f"{mark}/{limits[name]}" if limits.get(name) else mark))
    return lines if row.hand else []


def _lab_summary(spec: LabSpec, rows: Sequence[Row]) -> dict[str, Any]:
    graded = [row for row in rows if row.spec is spec and row.notebook]
    counted = [row for row in graded if row.counted]
    marks = [task for row in counted for task in row.marking.tasks]
    mistakes = Counter((task.task, task.english) for task in marks if task.status == "wrong")
    middle = total([median(row.marking.score for row in counted)] if counted else [])
    message = _("Students: {count}. Median: {score} of {max_score}.")
    edition = ""
    if course.load(spec.name).edition > 1:
        edition = f" ({_('edition {number}').format(number=spec.edition)})"
    with i18n.language(i18n.current_language(), spec.folder):
        return {
            "spec": spec,
            "anchor": spec.name + ("" if spec is course.load(spec.name) else f"-{spec.edition}"),
            "name": _("Lab {number}").format(number=spec.number) + edition,
            "heading": spec.heading() + edition,
            "labels": {name: spec.label(name) for name in spec.by_name},
            "rows": graded,
            "hand": {row: _by_hand(row) for row in counted},
            "median": message.format(count=len(counted), score=middle, max_score=spec.max_score),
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
