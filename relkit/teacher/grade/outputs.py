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

from relkit.errors import InputError
from relkit.files import atomic_path, safe_name, write_atomic
from relkit.tables import Student, write_csv, write_xlsx
from relkit.teacher.grade import pages
from relkit.teacher.grade.marking import FORMAT
from relkit.teacher.grade.progress import Progress
from relkit.teacher.grade.rows import Row
from relkit.teacher.grade.verify import marking_json
from relkit.teacher.grade.worksheet import FILES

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
    return [out, *(out / name for name in (*_NAMES, "grades.csv", "grades.xlsx", *FILES.values()))]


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
