"""The files that a grading run leaves for the teacher."""

import base64
import hashlib
import json
import re
import zipfile
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import Any

from relkit import course
from relkit.errors import InputError
from relkit.files import atomic_path, safe_name, write_atomic
from relkit.i18n import N_
from relkit.tables import Student, write_csv, write_xlsx
from relkit.teacher.grade import pages
from relkit.teacher.grade.marking import FORMAT
from relkit.teacher.grade.progress import Progress
from relkit.teacher.grade.rows import Row
from relkit.teacher.grade.verify import marking_json
from relkit.teacher.grade.wording import in_each_language
from relkit.teacher.grade.worksheet import Worksheet

WORKSHEET = "moodle-worksheet.csv"
COLUMNS = (
    *("file", "student", "group", "code", "lab", "score", "max_score"),
    *("counted", "flags", "notes", "feedback"),
)
_NAMES = (".progress", "feedback", "figures", "feedback.zip", "index.html", "results.json")
_OURS = re.compile(r".*-[0-9a-f]{8}(\.html|-\d+\.png)")


@dataclass(frozen=True)
class Notes:
    isolation: str
    absent: Sequence[Student]
    passed_over: Sequence[str]


def own_paths(out: Path) -> list[Path]:
    return [out, *(out / name for name in (*_NAMES, "grades.csv", "grades.xlsx", WORKSHEET))]


def refuse_to_overwrite(given: Path, out: Path) -> None:
    if any(given.resolve().is_relative_to(path.resolve()) for path in own_paths(out)[1:]):
        raise InputError(f"The results would overwrite {given}. Choose another --out.")


def write_all(out: Path, rows: Sequence[Row], progress: Progress, notes: Notes) -> None:
    links = dict(zip(rows, _feedback_names(rows), strict=True))
    figures: dict[Row, list[str]] = {}
    for row in rows:
        pictures = stored.figures if (stored := row.digest and progress.load(row.digest)) else []
        page = pages.feedback(row, replace(row.marking, figures=pictures))
        write_atomic(out / links[row], page)
        stem = PurePosixPath(links[row]).stem
        figures[row] = [f"figures/{stem}-{n}.png" for n in range(1, len(pictures) + 1)]
        for name, picture in zip(figures[row], pictures, strict=True):
            write_atomic(out / name, base64.b64decode(picture))
    _remove_stale(out, [*links.values(), *(name for names in figures.values() for name in names)])
    _write_zip(out, links)
    write_atomic(out / "index.html", pages.overview(rows, links, figures, vars(notes)))
    submissions = [_row_json(row, links[row]) for row in rows]
    results = {"format": FORMAT, "submissions": submissions}
    write_atomic(out / "results.json", json.dumps(results, ensure_ascii=False, indent=1))
    write_csv(out / "grades.csv", *_table(rows, links))
    sheets = {"Grades": _table(rows, links, tasks=False)}
    for spec in pages.labs_of(rows):
        sheets[spec.name] = _table([row for row in rows if row.spec is spec], links)
    write_xlsx(out / "grades.xlsx", sheets)


def write_worksheet(
    out: Path, rows: Sequence[Row], worksheet: Worksheet, labs: Sequence[str]
) -> list[str]:
    """Fill in Moodle's worksheet, and return what the teacher should know about it."""
    sent = [(r.origin.participant, r) for r in rows if r.origin and r.origin.system == "moodle"]
    counted = [(who, row) for who, row in sent if row.counted and row.lab != course.INTRO]
    labs = labs or _assigned_labs(counted)
    out_of = sum(course.load(lab).max_score for lab in labs)
    scores: Counter[str] = Counter()
    for who, row in counted:
        if row.lab in labs:
            scores[who] += row.marking.score
    other_lab = N_("This notebook is not the assigned lab ({labs}).")
    reasons = in_each_language(other_lab, labs=", ".join(labs))
    comments = {who: row.problem or reasons[row.lang] for who, row in sent if who not in scores}
    marks = {who: (score, out_of) for who, score in scores.items() if out_of}
    worksheet.write(out / WORKSHEET, marks, comments)
    warnings = []
    graded = {(who, row.lab) for who, row in counted}
    for lab in labs:
        lacking = {row.student for who, row in sent if who in scores and (who, lab) not in graded}
        if lacking:
            warnings.append(f"Given 0 for {lab}, with no notebook: {', '.join(sorted(lacking))}.")
    if unassigned := sorted({row.lab for _who, row in counted} - set(labs)):
        warnings.append(
            f"The worksheet's grade is for {', '.join(labs)}, and leaves out "
            f"{', '.join(unassigned)}. To change that, give --worksheet-lab for each lab."
        )
    if strangers := {row.student for who, row in sent if who not in worksheet.participants}:
        warnings.append(f"Not in the worksheet: {', '.join(sorted(strangers))}.")
    if ungraded := {row.student for who, row in sent if who in comments}:
        warnings.append(f"Left without a grade in the worksheet: {', '.join(sorted(ungraded))}.")
    if not sent:
        warnings.append("No grade went into the worksheet: no file has a name from Moodle's zip.")
    return warnings


def _assigned_labs(counted: list[tuple[str, Row]]) -> list[str]:
    """The labs that most of the class sent, so that one wrong upload is not a new assignment."""
    senders = Counter(row.lab for _who, row in counted)
    people = len({who for who, _row in counted})
    usual = [lab for lab, count in senders.items() if 2 * count > people]
    return usual or [lab for lab, _count in senders.most_common(1)]


def _feedback_names(rows: Iterable[Row]) -> list[str]:
    """Names that stay the same when other submissions come or go."""
    seen: Counter[str] = Counter()
    names = []
    for row in rows:
        seen[row.file] += 1  # a zip can hold one name twice
        tag = hashlib.sha256(f"{row.file} {seen[row.file]}".encode()).hexdigest()[:8]
        title = re.sub(r"\W+", "-", f"{row.student[:40]} {row.lab}").strip("-")
        names.append(f"feedback/{safe_name(title)}-{tag}.html")
    return names


def _remove_stale(out: Path, current: list[str]) -> None:
    # By inode, since a file system may spell a stored name in another case or with other accents.
    kept = {(out / name).stat().st_ino for name in current}
    for path in [*out.glob("feedback/*"), *out.glob("figures/*")]:
        if _OURS.fullmatch(path.name) and path.stat().st_ino not in kept:
            path.unlink()


def _write_zip(out: Path, links: dict[Row, str]) -> None:
    """Named so that Moodle or Canvas gives each page to its student."""
    taken: Counter[str] = Counter()
    with (
        atomic_path(out / "feedback.zip") as scratch,
        zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED) as archive,
    ):
        for row, link in links.items():
            stem = PurePosixPath(link).stem
            if row.origin:
                stem = f"{row.origin.prefix}feedback-{row.lab}".rstrip("-")
            taken[stem] += 1
            archive.write(out / link, f"{stem}{f'-{taken[stem]}' if taken[stem] > 1 else ''}.html")


def _summary(row: Row, link: str) -> dict[str, Any]:
    code = row.code.text if row.code else ""
    values = (row.file, row.student, row.group, code, row.lab, row.marking.score, row.max_score)
    return dict(zip(COLUMNS, values, strict=False)) | {"feedback": link}


def _row_json(row: Row, link: str) -> dict[str, Any]:
    more = {"lang": row.lang, "counted": row.counted, "flags": row.flags}
    return _summary(row, link) | more | marking_json(row.marking, row.lang)


def _table(
    rows: Sequence[Row], links: dict[Row, str], tasks: bool = True
) -> tuple[list[str], list[list[Any]]]:
    specs = pages.labs_of(rows) if tasks else []
    header = [*COLUMNS, *(f"{s.name}.{t.name}" for s in specs for t in s.tasks if t.points)]
    lines = []
    for row in rows:
        values = _summary(row, links[row]) | {
            "counted": "yes" if row.counted else "no",
            "flags": "; ".join(row.flags),
            "notes": "; ".join(f"{flag}: {note}" for flag, note in row.flags.items()),
            **{f"{row.lab}.{task.task}": task.points for task in row.marking.tasks},
        }
        lines.append([values.get(column) for column in header])
    return header, lines
