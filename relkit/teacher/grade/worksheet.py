"""Filling in the grading worksheet that a teacher downloads from Moodle."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from html import escape
from pathlib import Path

from relkit.errors import InputError, suggestion
from relkit.tables import read_raw, write_csv

_HEADERS = {
    "grade": ("Grade", "Оцінка", "Оценка"),
    "max": ("Maximum grade", "Максимальна оцінка", "Максимальная оценка"),
    "comment": ("Feedback comments", "Відгук коментарем", "Отзыв в виде комментария"),
}
_PARTICIPANT = re.compile(r"[^\d]+?(\d+)")
_CENT = Decimal("0.01")


@dataclass(frozen=True)
class Worksheet:
    header: list[str]
    rows: list[list[str]]
    participants: list[str]
    maxima: list[Decimal]
    grade_column: int
    max_column: int
    comment_column: int | None

    def write(
        self, path: Path, marks: Mapping[str, tuple[float, float]], comments: Mapping[str, str]
    ) -> None:
        """Put in each participant's (score, out of), scaled. A teacher's own comment stays."""
        rows = [list(row) for row in self.rows]
        for row, participant, maximum in zip(rows, self.participants, self.maxima, strict=True):
            if participant in marks:
                score, out_of = map(Decimal, marks[participant])
                grade = (maximum * score / out_of).quantize(_CENT, ROUND_HALF_UP)
                # Moodle skips a grade above the maximum without a word.
                text = str(min(grade, maximum.quantize(_CENT, ROUND_DOWN)))
                mark = "," if "," in row[self.max_column] else "."
                row[self.grade_column] = text.replace(".", mark)
            column = self.comment_column
            if participant in comments and column is not None and not row[column].strip():
                row[column] = escape(comments[participant])  # Moodle reads it as HTML
        write_csv(path, self.header, rows)


def read_worksheet(
    path: Path,
    grade_column: str | None = None,
    max_column: str | None = None,
    encoding: str | None = None,
) -> Worksheet:
    """A column is given by its header or its number, and is needed only in other languages."""
    try:
        raw = read_raw(path)
    except InputError:  # only now, since the encoding may have been named for the roster alone
        raw = read_raw(path, encoding=encoding)
    table = [(n, row) for n, row in enumerate(raw.rows, 1) if any(map(str.strip, row))]
    first = next((i for i, (_n, row) in enumerate(table) if i and _participant(row)), None)
    if first is None:
        raise InputError(
            f"{path.name} is not a Moodle grading worksheet: under the header, "
            "its first column must hold identifiers such as 'Participant 123'."
        )
    header, body = table[first - 1][1], table[first:]
    grade = _column(path, header, "grade", grade_column)
    maximum = _column(path, header, "max", max_column)
    if grade in (0, maximum):
        raise InputError(f"{path.name}: the grades cannot go in the column '{header[grade]}'.")
    rows, participants, maxima = [], [], []
    for number, cells in body:
        row = cells + [""] * (len(header) - len(cells))
        where = f"{path.name}, row {number}"
        if any(map(str.strip, row[len(header) :])):
            raise InputError(f"{where}: it has more cells than the header.")
        if not (participant := _participant(row)):
            raise InputError(f"{where}: '{row[0]}' is not an identifier like 'Participant 123'.")
        text = row[maximum].strip()
        if not re.fullmatch(r"\d{1,6}([.,]\d+)?", text) or not re.search("[1-9]", text):
            raise InputError(
                f"{where}: the maximum grade '{text}' is not a positive number. "
                "The assignment must be graded in points, not on a scale."
            )
        rows.append(row)
        participants.append(participant)
        maxima.append(Decimal(text.replace(",", ".")))
    comment = _find(header, _HEADERS["comment"])
    return Worksheet(header, rows, participants, maxima, grade, maximum, comment)


def _participant(row: list[str]) -> str:
    found = _PARTICIPANT.fullmatch(row[0].strip())
    return found[1] if found else ""


def _find(header: list[str], names: tuple[str, ...]) -> int | None:
    def folded(text: str) -> str:
        return " ".join(text.casefold().split())

    wanted = set(map(folded, names))
    return next((index for index, cell in enumerate(header) if folded(cell) in wanted), None)


def _column(path: Path, header: list[str], role: str, chosen: str | None) -> int:
    index = _find(header, (chosen,) if chosen else _HEADERS[role])
    if index is not None:
        return index
    if chosen and chosen.isdecimal() and 1 <= int(chosen) <= len(header):
        return int(chosen) - 1
    if chosen:
        raise InputError(f"{path.name} has no column '{chosen}'.{suggestion(chosen, header)}")
    raise InputError(
        f"{path.name}: which column is '{_HEADERS[role][0]}'? "
        f"Name it with --{role}-column. The columns are: {', '.join(header)}."
    )
