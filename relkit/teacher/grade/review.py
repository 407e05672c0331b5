"""Marks by hand: which row of review.xlsx is whose, and what its cells add to the results."""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from datetime import date, time
from pathlib import Path

from relkit import course, i18n
from relkit.i18n import N_, _
from relkit.numerals import numeral
from relkit.teacher.grade.flags import groups
from relkit.teacher.grade.names import alphabetical, listed, words
from relkit.teacher.grade.review_file import MARK, TEXT, Book, Entry, Page
from relkit.teacher.grade.rows import CORRECTION, Row, labs_of
from relkit.teacher.grade.wording import one_line, plain_text
from relkit.workbook import LabSpec
from relkit.workbook.spec import DEFENCE, total

_NUMBER = re.compile(r"[-+]?(\d{1,6}([.,]\d*)?|[.,]\d+)")
_MAX_COMMENT = 10_000
_RANKS = "01234"

_Files = list[Row]  # one student's for one lab, the one that counts first


def read_review(path: Path, rows: Sequence[Row]) -> Book:
    """Refuses a bad cell. The notebooks need not have been run."""
    book, specs = Book(path), labs_of(rows)
    for lab, page in book.pages.items():
        for entry in page.entries:
            _typed(entry, _limits([spec for spec in specs if spec.name == lab]))
    return book


def merge(book: Book, rows: Sequence[Row], links: Mapping[Row, str]) -> list[str]:
    """Give the rows their marks by hand and the book its new rows. Returns the warnings."""
    work: dict[str, list[_Files]] = defaultdict(list)
    runnable = [row for row in rows if row.notebook and row.lab != course.INTRO]
    for files in groups(runnable, lambda row: (row.person, row.lab)):
        work[files[0].lab].append(sorted(files, key=lambda row: not row.counted))
    specs = labs_of(runnable)
    for lab in dict.fromkeys(spec.name for spec in specs):
        book.page(lab).set_headings(_headings([spec for spec in specs if spec.name == lab]))
    unused = []
    for lab, page in book.pages.items():
        entries = _match(page.entries, work[lab])
        for entry in (entry for entry in page.entries if entry not in entries.values()):
            if "shown" in entry.memory:
                del entry.memory["shown"]
                entry.write("file", _("No file in the last run"))
            if any(_typed(entry, {})):
                unused.append(f"{entry.memory['student']} ({page.place(entry.cell('student'))})")
        unused += map(page.place, page.strays)
        for files in sorted(work[lab], key=lambda files: alphabetical(files[0].student)):
            entry = entries.get(files[0]) or page.add(_new_key(page, files[0]))
            _exchange(entry, files, links[files[0]])
    again = [row.student for row in rows if "resubmitted" in row.flags]
    unmarked = [row.student for row in runnable if row.counted and _awaits_marks(row)]
    found = {
        N_("Marks with no file in this run are kept in {file} but not counted: {names}."): unused,
        N_("Sent again since you marked it; see 'Look again' in {file}: {names}."): again,
        N_("Marks by hand are still empty in {file}, and count as 0: {names}."): unmarked,
    }
    return [
        _(message).format(file=book.path.name, names=listed(dict.fromkeys(names)))
        for message, names in found.items()
        if names
    ]


def _exchange(entry: Entry, files: _Files, link: str) -> None:
    row, memory = files[0], entry.memory
    row.hand, row.comment = _typed(entry, row.spec.hand_marks if row.spec else {})
    sent = [each.digest[:12] for each in files[:100]]
    before = memory.get("sent", sent)
    if (row.hand or row.comment) and (sent[0] != before[0] or set(sent) - set(before)):
        entry.write("again", _("Sent again. Clear this cell when you have looked."))
    if entry.value("again") is not None:
        place = entry.page.place(entry.cell("again"))
        row.flags["resubmitted"] = f"{entry.page.book.path.name}, {place}"
    shown = {
        "student": row.student,
        "group": row.group,
        "code": row.code.text if row.code else "",
        "score": f"{row.marking.score} / {row.max_score}",
        "edition": row.edition,
        **{column: "" for column in entry.page.columns if column.startswith(TEXT)},
        **{TEXT + task.task: task.text for task in row.marking.tasks if task.text},
        "page": _("Figures: {count}").format(count=row.figures) if row.figures else _("Feedback"),
        "file": row.file,
    }
    # Only what has changed is written, so the teacher's notes in these cells last until then.
    digests = {column: _digest(value, link * (column == "page")) for column, value in shown.items()}
    for column, value in shown.items():
        if memory.get("shown", {}).get(column) != digests[column]:
            entry.write(column, value, link * (column == "page"))
    news = {"student": row.student, "sent": sent, "shown": digests, "known": _aliases(files)}
    entry.page.book.is_changed |= any(memory.get(key) != value for key, value in news.items())
    memory |= news


def _awaits_marks(row: Row) -> bool:
    limits = row.spec.hand_marks if row.spec else {}
    return any(limit and name not in row.hand for name, limit in limits.items())


def _typed(entry: Entry, limits: Mapping[str, float]) -> tuple[dict[str, float], str]:
    marks = {}
    for column in entry.page.columns:
        if column.startswith(MARK) and (value := entry.value(column)) is not None:
            name = column.removeprefix(MARK)
            text = f"{value:.6f}" if type(value) is float else str(value).strip().replace("−", "-")
            if isinstance(value, date | time):
                problem = _(
                    "Excel took this mark for a date. Make the cell a number and retype it."
                )
            elif not (number := _NUMBER.fullmatch(text) and numeral(text)):
                problem = _("'{text}' is not a number.")
            elif (mark := total([float(number)])) < 0 and name != CORRECTION:
                problem = _("A mark cannot be negative. Take marks off under 'Correction'.")
            elif 0 < limits.get(name, 0) < mark:
                problem = _("The mark is more than the {limit} that the course gives for this.")
            else:
                marks[name] = mark
                continue
            problem = problem.format(text=one_line(text, 40), limit=limits.get(name))
            raise entry.page.error(entry.cell(column), problem)
    entry.value("again")  # a formula there is refused as early as any other
    comment = entry.value("comment")
    return marks, "" if comment is None else plain_text(
        str(comment).strip().replace("\r", ""), _MAX_COMMENT
    )


def _limits(editions: Sequence[LabSpec]) -> dict[str, float]:
    """The loosest of the editions' limits; 0 is none."""
    found = defaultdict(list)
    for spec in editions:
        for name, limit in spec.hand_marks.items():
            found[name].append(limit)
    return {name: min(limits) and max(limits) for name, limits in found.items()}


def _headings(editions: Sequence[LabSpec]) -> dict[str, str]:
    texts, marks = {}, {}
    for spec in editions:
        with i18n.language(i18n.current_language(), spec.folder):
            for name in spec.hand_marks.keys() & spec.by_name:
                texts[name] = spec.label(name)
                marks[name] = _("Mark: {task}").format(task=spec.short_label(name))
    if "conclusions" in texts:
        texts["conclusions"], marks["conclusions"] = _("Conclusions"), _("Mark for conclusions")
    marks[DEFENCE] = _("Mark for the defence")
    limits = _limits(editions)
    order = sorted(limits, key=lambda name: name == DEFENCE)
    return {
        "key": _("Key"),
        "student": _("Student"),
        "score": _("Checked tasks"),
        **{TEXT + name: texts[name] for name in order if name in texts},
        "page": _("Page"),
        **{MARK + n: marks[n] + (f" (0–{limits[n]})" if limits[n] else "") for n in order},
        MARK + CORRECTION: _("Correction"),
        "comment": _("Comment"),
        "again": _("Look again"),
        "group": _("Group"),
        "code": _("Student code"),
        "edition": _("Edition"),
        "file": _("File"),
    }


def _match(entries: Sequence[Entry], work: Sequence[_Files]) -> dict[Row, Entry]:
    """By the surest alias that one row and one student alone have in common."""
    known = defaultdict(list)
    for entry in entries:
        for alias in entry.memory["known"]:
            known[alias].append(entry)
    aliases = {files[0]: _aliases(files) for files in work}
    matched: dict[Row, Entry] = {}
    for rank in _RANKS:
        taken = set(matched.values())
        pairs = {
            (row, entry)
            for row in aliases.keys() - matched
            for alias in aliases[row]
            for entry in known[alias]
            if alias[0] == rank and entry not in taken
        }
        claims = Counter(side for pair in pairs for side in pair)
        matched |= {row: entry for row, entry in pairs if claims[row] == claims[entry] == 1}
    return matched


def _aliases(files: _Files) -> list[str]:
    """What may stay the same when a student renames a file, mends a code or joins a roster."""
    found: set[tuple[object, ...]] = set()
    for row in files[:100]:
        code = row.code.number if row.code else None
        name = sorted(words(row.origin.name if row.origin else row.typed))
        if row.origin:
            found.add((0, row.origin.sender))
        if code is not None:
            found |= {(1, row.file, code), (2, *sorted(words(row.student)), code)}
        if name:
            found |= {(2, *name, code), (3, row.file, *name)}
        elif not row.origin:
            found |= {(3, row.file, row.digest), (4, row.file if code is None else code)}
    return sorted(f"{alias[0]}{_digest(*alias)}" for alias in found)


def _new_key(page: Page, row: Row) -> str:
    """It starts with a letter, or a spreadsheet might take it for a number."""
    return (
        "k"
        + _digest(row.lab, row.file, row.digest, [e.memory["key"] for e in page.entries[-1:]])[:7]
    )


def _digest(*values: object) -> str:
    return hashlib.sha256(ascii(values).encode()).hexdigest()[:12]
