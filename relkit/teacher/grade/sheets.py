"""The results as tables: grades.csv in English, and grades.xlsx in the teacher's language."""

from collections.abc import Mapping, Sequence
from typing import Any

from relkit import course, i18n
from relkit.i18n import N_, _
from relkit.tables import Student
from relkit.teacher.grade.flags import MEANINGS, groups
from relkit.teacher.grade.names import alphabetical
from relkit.teacher.grade.rows import Row, full_marks, labs_of
from relkit.workbook.spec import total

Table = tuple[list[str], list[list[Any]]]

_COLUMNS = {
    "file": N_("File"),
    "student": N_("Student"),
    "group": N_("Group"),
    "code": N_("Student code"),
    "lab": N_("Lab"),
    "score": N_("Checked tasks"),
    "max_score": N_("Most for checked tasks"),
    "counted": N_("Counted"),
    "flags": N_("Flags"),
    "notes": N_("Notes"),
    "feedback": N_("Feedback"),
    "edition": N_("Edition"),
    "by_hand": N_("By hand"),
    "total": N_("Total"),
    "max_total": N_("Most in total"),
    "comment": N_("Comment"),
}


def summary(row: Row, link: str) -> dict[str, Any]:
    """What the tables and results.json have in common."""
    return {
        "file": row.file,
        "student": row.student,
        "group": row.group,
        "code": row.code.text if row.code else "",
        "lab": row.lab,
        "score": row.marking.score,
        "max_score": row.max_score,
        "feedback": link,
        "edition": row.edition,
        "by_hand": total(row.hand.values()) if row.hand else None,
        "total": row.total,
        "max_total": row.max_total,
        "comment": row.comment,
    }


def table(rows: Sequence[Row], links: Mapping[Row, str], tasks: bool = True) -> Table:
    specs = labs_of(rows) if tasks else []
    marked = (f"{s.name}.{task}" for s in specs for task in s.by_name if s.points(task))
    header = [*_COLUMNS, *dict.fromkeys(marked)]
    lines = []
    for row in rows:
        values = summary(row, links[row]) | {
            "counted": "yes" if row.counted else "no",
            "flags": "; ".join(row.flags),
            "notes": "; ".join(f"{flag}: {note}" for flag, note in row.flags.items()),
            **{f"{row.lab}.{task.task}": task.points for task in row.marking.tasks},
        }
        lines.append([values.get(column) for column in header])
    return header, lines


def workbook(
    rows: Sequence[Row], links: Mapping[Row, str], absent: Sequence[Student]
) -> dict[str, Table]:
    sheets = {_("Grades"): _translated(rows, links, tasks=False), _("Term"): _term(rows, absent)}
    for lab in dict.fromkeys(spec.name for spec in labs_of(rows)):
        sheets[lab] = _translated([row for row in rows if row.lab == lab], links, tasks=True)
    return sheets


def _translated(rows: Sequence[Row], links: Mapping[Row, str], tasks: bool) -> Table:
    header, lines = table(rows, links, tasks)
    if i18n.current_language() == "en":
        return header, lines
    for row, line in zip(rows, lines, strict=True):
        line[header.index("counted")] = _("Yes") if row.counted else _("No")
        notes = (f"{_(MEANINGS[flag])}: {note}" for flag, note in row.flags.items())
        line[header.index("notes")] = "; ".join(notes)
    return [_(_COLUMNS[column]) if column in _COLUMNS else column for column in header], lines


def _term(rows: Sequence[Row], absent: Sequence[Student]) -> Table:
    """A row for each student and a column for each lab."""
    maxima = full_marks([row for row in rows if row.lab != course.INTRO])
    lines: list[list[Any]] = []
    in_labs = {row.code.number for row in rows if row.code and row.lab != course.INTRO}

    def is_spare(row: Row) -> bool:
        """An opening notebook with no name would make a second row for its sender."""
        is_nameless = not (row.typed or row.origin) and row.student == row.stand_in_name
        has_labs = row.code is not None and row.code.number in in_labs
        return row.lab == course.INTRO and is_nameless and has_labs

    for files in groups([row for row in rows if not is_spare(row)], lambda row: row.person):
        marks = {
            row.lab: total([round(row.scaled(maxima[row.lab]), 2)])
            for row in files
            if row.counted and row.lab in maxima
        }
        codes = dict.fromkeys(row.code.text for row in files if row.code and row.counted)
        first = max(files, key=lambda row: row.counted)
        group = next((row.group for row in files if row.group), "")
        cells = [*map(marks.get, maxima), total(marks.values())]
        lines.append([first.student, group, ", ".join(codes), *cells])
    lines += [[each.name, each.group, each.code, *[None] * len(maxima), 0] for each in absent]
    out_of = _("{name} (of {max_score})")
    titles = {**maxima, _("Total"): total(maxima.values())}
    header = [_("Student"), _("Group"), _("Student code")]
    header += [out_of.format(name=name, max_score=most) for name, most in titles.items()]
    return header, sorted(lines, key=lambda line: (line[1], alphabetical(line[0])))
