"""The files that a grading run leaves for the teacher."""

import base64
import hashlib
import json
import re
import zipfile
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import Any

from relkit.errors import InputError
from relkit.files import safe_name, write_atomic
from relkit.i18n import _
from relkit.tables import Student, write_csv, write_xlsx
from relkit.teacher.grade import comments, pages, review, review_file, sheets, staging
from relkit.teacher.grade.filling import write_worksheet
from relkit.teacher.grade.marking import FORMAT
from relkit.teacher.grade.progress import Progress
from relkit.teacher.grade.rows import Row
from relkit.teacher.grade.verify import marking_json
from relkit.teacher.grade.worksheet import FILES, Worksheet

_TABLES = ("grades.csv", "grades.xlsx", review_file.FILE, *FILES.values())
_FILES = (*_TABLES, "feedback.zip", "index.html", "results.json", comments.FILE)
_FOLDERS = (".progress", "feedback", "figures", staging.STAGE, staging.BACKUPS)
_OURS = re.compile(r".*-[0-9a-f]{8}(\.html|-\d+\.png)")


@dataclass(frozen=True)
class Notes:
    isolation: str
    absent: Sequence[Student]
    passed_over: Sequence[str]


def own_paths(out: Path) -> list[Path]:
    return [out, *(out / name for name in (*_FILES, *_FOLDERS))]


def refuse_to_overwrite(given: Path, out: Path) -> None:
    if any(given.resolve().is_relative_to(path.resolve()) for path in own_paths(out)[1:]):
        message = _("The results would overwrite {file}. Choose another --out.")
        raise InputError(message.format(file=given))


def require_closed(out: Path) -> None:
    staging.require_closed(out / name for name in _FILES)


def write_all(
    out: Path,
    rows: Sequence[Row],
    progress: Progress,
    notes: Notes,
    worksheet: Worksheet | None = None,
    labs: Sequence[str] = (),
) -> list[str]:
    """Add the marks by hand and replace every result, or none. Returns the warnings."""
    links = dict(zip(rows, _feedback_names(rows), strict=True))
    book = review.read_review(out / review_file.FILE, rows)
    warnings = review.merge(book, rows, links)
    with staging.staged(out) as stage:
        if book.is_changed:
            book.save(stage / review_file.FILE)
            if book.content is not None:
                staging.back_up(book.path, stage)  # openpyxl drops charts and drawings
        if worksheet:
            memory = comments.Comments.read(out)
            warnings += write_worksheet(stage, rows, worksheet, labs, memory)
            memory.write(stage)
        old = (out / name for name in FILES.values() if not (stage / name).exists())
        outdated = [path for path in old if path.exists()]
        for path in outdated:
            message = _("{file} is from an earlier run, so it is now {copy}.")
            warnings.append(message.format(file=path.name, copy=staging.back_up(path, stage)))
        figures = _write_feedback(stage, links, progress)
        overview = pages.overview(rows, links, figures, vars(notes) | {"warnings": warnings})
        write_atomic(stage / "index.html", overview)
        results = {"format": FORMAT, "submissions": [_row_json(row, links[row]) for row in rows]}
        write_atomic(stage / "results.json", json.dumps(results, ensure_ascii=False, indent=1))
        write_csv(stage / "grades.csv", *sheets.table(rows, links))
        write_xlsx(stage / "grades.xlsx", sheets.workbook(rows, links, notes.absent))
        require_closed(out)
        if book.path.exists() and book.path.read_bytes() != book.content:
            message = _("{file} was changed during the run. Run the command again.")
            raise InputError(message.format(file=book.path))
    for path in outdated:
        path.unlink()
    _remove_stale(out, [*links.values(), *(name for names in figures.values() for name in names)])
    return warnings


def _write_feedback(out: Path, links: dict[Row, str], progress: Progress) -> dict[Row, list[str]]:
    """The pages, their zip and the figures. Returns the names of each row's figures."""
    figures: dict[Row, list[str]] = {}
    for row, link in links.items():
        pictures = stored.figures if (stored := row.figures and progress.load(row.digest)) else []
        write_atomic(out / link, pages.feedback(row, replace(row.marking, figures=pictures)))
        stem = PurePosixPath(link).stem
        figures[row] = [f"figures/{stem}-{n}.png" for n in range(1, len(pictures) + 1)]
        for name, picture in zip(figures[row], pictures, strict=True):
            write_atomic(out / name, base64.b64decode(picture))
    _write_zip(out, links)
    return figures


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
            with suppress(PermissionError):  # nothing links to it, and the next run tries again
                path.unlink()


def _write_zip(out: Path, links: dict[Row, str]) -> None:
    """Named so that Moodle or Canvas gives each page to its student."""
    taken: Counter[str] = Counter()
    with zipfile.ZipFile(out / "feedback.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for row, link in links.items():
            stem = PurePosixPath(link).stem
            if row.origin:
                stem = f"{row.origin.prefix}feedback-{row.lab}".rstrip("-")
            taken[stem] += 1
            archive.write(out / link, f"{stem}{f'-{taken[stem]}' if taken[stem] > 1 else ''}.html")


def _row_json(row: Row, link: str) -> dict[str, Any]:
    more = {"lang": row.lang, "counted": row.counted, "flags": row.flags, "hand_marks": row.hand}
    return sheets.summary(row, link) | more | marking_json(row.marking, row.lang)
