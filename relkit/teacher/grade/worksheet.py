"""Reading and filling in what a teacher downloads: Moodle's worksheet or Canvas's gradebook."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from functools import cached_property
from pathlib import Path

from relkit.errors import InputError, suggestion
from relkit.i18n import _
from relkit.numerals import numeral
from relkit.tables import RawTable, read_raw, write_csv
from relkit.teacher.grade.names import same_name, words
from relkit.teacher.grade.origins import BLIND, Origin

FILES = {"moodle": "moodle-worksheet.csv", "canvas": "canvas-gradebook.csv"}

_HEADERS = {
    "id": ("Identifier", "Ідентифікатор", "Идентификатор"),
    "name": ("Full name", "Повне ім'я", "Полное имя"),
    "group": ("Group", "Groups", "Група", "Групи", "Группа", "Группы"),
    "status": ("Status", "Статус", "Стан", "Состояние"),
    "grade": ("Grade", "Оцінка", "Оценка"),
    "max": ("Maximum grade", "Максимальна оцінка", "Максимальная оценка"),
    "comment": ("Feedback comments", "Відгук коментарем", "Отзыв в виде комментария"),
}
_PARTICIPANT = re.compile(r"[^\d]+?(\d+)")
_ASSIGNMENT = re.compile(r"(.*) \(\d+\)", re.DOTALL)
_NOT_GRADED_ON_CANVAS = ("EX", "N/A")  # excused, and not assigned
_CENT = Decimal("0.01")

_Numbered = list[tuple[int, list[str]]]


@dataclass(frozen=True, eq=False)
class Line:
    """A student's row."""

    cells: list[str]
    identifier: str
    participant: str  # the number in it
    name: str  # '' if the marking is blind
    maximum: str  # as it is written


@dataclass(frozen=True)
class Worksheet:
    system: str
    top: list[list[str]]  # the header, and Canvas's rows under it
    lines: list[Line]
    grade_column: int
    comment_column: int | None = None
    group_column: int | None = None
    delimiter: str = ","

    @property
    def participants(self) -> list[str]:
        return [line.participant for line in self.lines]

    @property
    def maxima(self) -> list[Decimal]:
        return [Decimal(numeral(line.maximum) or line.maximum) for line in self.lines]

    def lines_of(self, origin: Origin, typed: str = "") -> list[Line]:
        """The members of the group that sent a file, or its sender if number and name agree."""
        if origin.system != self.system:
            return []
        if groups := self._groups.get(_as_folder(origin.name)):
            return next(iter(groups.values())) if len(groups) == 1 else []
        # Canvas names a group's file after the group, and numbers it after one member.
        names = [origin.name, typed] if self.system == "canvas" else [origin.name]
        return [line for line in self.numbered(origin) if self._agrees(line, names)]

    def numbered(self, origin: Origin) -> list[Line]:
        same = (line for line in self.lines if line.participant == origin.participant)
        return list(same) if origin.system == self.system else []

    def is_closed(self, line: Line) -> bool:
        grade = line.cells[self.grade_column].strip().upper()
        return self.system == "canvas" and grade in _NOT_GRADED_ON_CANVAS

    def write(
        self, path: Path, marks: Mapping[str, tuple[float, float]], comments: Mapping[str, str]
    ) -> None:
        """Put in each participant's (score, out of), scaled, and their comment cell."""
        rows = [list(line.cells) for line in self.lines]
        for row, line, maximum in zip(rows, self.lines, self.maxima, strict=True):
            if line.participant in marks and not self.is_closed(line):
                score, out_of = (Decimal(f"{each:.12g}") for each in marks[line.participant])
                grade = (maximum * score / out_of).quantize(_CENT, ROUND_HALF_UP)
                # Moodle skips a grade above the maximum without a word.
                text = str(min(grade, maximum.quantize(_CENT, ROUND_DOWN)))
                row[self.grade_column] = text.replace(".", "," if "," in line.maximum else ".")
            if line.participant in comments and self.comment_column is not None:
                row[self.comment_column] = comments[line.participant]
        write_csv(path, self.top[0], [*self.top[1:], *rows], delimiter=self.delimiter)

    def _agrees(self, line: Line, names: list[str]) -> bool:
        if self.system == "moodle" and _unnumbered(names[0]) in ("", _unnumbered(line.identifier)):
            return True  # blind marking: the folder has no name
        if not line.name:
            return self.group_column is None  # or else the number may be a group's
        return any(same_name(name, line.name) for name in names)

    @cached_property
    def _groups(self) -> dict[str, dict[str, list[Line]]]:
        """By the name of a folder, the groups that it may stand for and their members."""
        found: dict[str, dict[str, list[Line]]] = {}
        for line in self.lines:
            if self.group_column is not None and (group := line.cells[self.group_column].strip()):
                found.setdefault(_as_folder(group), {}).setdefault(group, []).append(line)
        found.pop("", None)
        return found


def _as_folder(name: str) -> str:
    """What Moodle leaves of a name in its zip. Case and digits still tell groups apart."""
    kept = re.sub(r"""&?amp;|[&<>"`|':\\/*?]""", "", unicodedata.normalize("NFC", name))
    return " ".join(kept.replace("_", " ").split())


def read_worksheet(
    path: Path,
    grade_column: str | None = None,
    max_column: str | None = None,
    encoding: str | None = None,
) -> Worksheet:
    """A column is given by its header or its number, where the header does not tell."""
    try:
        raw = _read(path, None)
    except InputError:  # only now, since the encoding may have been named for the roster alone
        raw = _read(path, encoding)
    table = [(n, row) for n, row in enumerate(raw.rows, 1) if any(map(str.strip, row))]
    for index, (_number, row) in enumerate(table):
        start = [_folded(cell) for cell in row[:3]]
        if start[:2] == ["student", "id"] or start == ["lastname", "firstname", "id"]:
            # Canvas takes a semicolon as a sign of decimal commas.
            return _canvas(path, table[index:], grade_column, ";" if raw.delimiter == ";" else ",")
    return _moodle(path, table, grade_column, max_column)


def _read(path: Path, encoding: str | None) -> RawTable:
    """Commas first, as the sites write them: semicolons in comments would mislead a guess."""
    with suppress(InputError):
        raw = read_raw(path, encoding=encoding, delimiter=",")
        if raw.rows and len(raw.rows[0]) > 2 and not re.search("[;\t|]", raw.rows[0][0]):
            return raw
    return read_raw(path, encoding=encoding)


def _moodle(
    path: Path, table: _Numbered, grade_column: str | None, max_column: str | None
) -> Worksheet:
    # By its header if that is known, since a title such as 'Lab 1' may stand above it.
    headed = ((i, _find(row, _HEADERS["id"])) for i, (_n, row) in enumerate(table))
    top, identifier = next(((i, at) for i, at in headed if at is not None), (None, 0))
    filled = [i for i, (_n, row) in enumerate(table) if i and _participant(row, identifier)]
    if not filled:
        message = _(
            "{file} is not a Moodle grading worksheet, whose first column holds identifiers such "
            "as 'Participant 123', or a Canvas gradebook, whose header begins 'Student, ID'."
        )
        raise InputError(message.format(file=path.name))
    first = filled[0] if top is None else top + 1
    header = table[first - 1][1]
    grade = _column(path, header, "grade", grade_column)
    maximum = _column(path, header, "max", max_column)
    comment, group, name, status = (
        _find(header, _HEADERS[role]) for role in ("comment", "group", "name", "status")
    )
    if grade in (identifier, maximum, name, group):
        raise _not_for_grades(path, header[grade])
    if name is None and 1 not in (identifier, grade, maximum, comment, group, status):
        name = 1  # where Moodle has it in every language
    lines = []
    for number, row in _padded(path, header, table[first:]):
        if not (participant := _participant(row, identifier)):
            message = _("'{text}' is not an identifier like 'Participant 123'.")
            raise _at(path, number, message.format(text=row[identifier]))
        shown = "" if name is None or _unnumbered(row[name]) in BLIND else row[name].strip()
        most = _maximum(path, number, row[maximum])
        lines.append(Line(row, row[identifier], participant, shown, most))
    return Worksheet("moodle", [header], lines, grade, comment, group)


def _canvas(path: Path, table: _Numbered, grade_column: str | None, delimiter: str) -> Worksheet:
    header = table[0][1]
    identifier = [_folded(cell) for cell in header].index("id")
    titles = {
        i: m[1] for i, cell in enumerate(header) if (m := _ASSIGNMENT.fullmatch(cell.strip()))
    }
    named = [i for i in titles if not grade_column or _folded(titles[i]) == _folded(grade_column)]
    if len(named) != 1 and (named or not grade_column):
        message = _(
            "{file}: which assignment is this? Name it with --grade-column. "
            "The columns are: {known}."
        )
        known = ", ".join(header[index] for index in titles or range(len(header)))
        raise InputError(message.format(file=path.name, known=known))
    grade = named[0] if named else _column(path, header, "grade", grade_column)
    if grade not in titles:
        raise _not_for_grades(path, header[grade])
    top, lines, maximum = [header], [], ""
    body = _padded(path, header, table[1:])
    for number, row in body:
        if _folded(row[0]) == "points possible":
            maximum = _maximum(path, number, row[grade])
    if not maximum:
        message = _("{file} has no row 'Points Possible'. Export the gradebook again.")
        raise InputError(message.format(file=path.name))
    for number, row in body:
        if (participant := row[identifier].strip()).isdecimal():
            name = " ".join(row[:identifier]).strip()
            lines.append(Line(row, participant, participant, name, maximum))
        elif not participant and _folded(row[0]) in ("", "points possible"):
            top.append(row)
        else:
            raise _at(path, number, _("'{text}' is not a Canvas ID.").format(text=participant))
    return Worksheet("canvas", top, lines, grade, delimiter=delimiter)


def _padded(path: Path, header: list[str], body: _Numbered) -> _Numbered:
    for number, row in body:
        if any(map(str.strip, row[len(header) :])):
            raise _at(path, number, _("it has more cells than the header."))
    return [(number, row + [""] * (len(header) - len(row))) for number, row in body]


def _maximum(path: Path, number: int, cell: str) -> str:
    text = cell.strip()
    # Both sites write two decimals, so three digits after a comma may be thousands.
    is_number = re.fullmatch(r"\d{1,6}([.,]\d+)?", text) and not re.fullmatch(
        r"[1-9]\d*,\d{3}", text
    )
    if not is_number or not re.search("[1-9]", text):
        message = _(
            "the maximum grade '{text}' is not a positive number. "
            "The assignment must be graded in points, not on a scale."
        )
        raise _at(path, number, message.format(text=text))
    return text


def _at(path: Path, number: int, problem: str) -> InputError:
    message = _("{file}, row {row}: {problem}")
    return InputError(message.format(file=path.name, row=number, problem=problem))


def _not_for_grades(path: Path, column: str) -> InputError:
    message = _("{file}: the grades cannot go in the column '{column}'.")
    return InputError(message.format(file=path.name, column=column))


def _participant(row: list[str], column: int) -> str:
    found = _PARTICIPANT.fullmatch(row[column].strip()) if column < len(row) else None
    return found[1] if found else ""


def _unnumbered(name: str) -> str:
    return _as_folder(name).casefold().rstrip("0123456789 ") or name


def _folded(text: str) -> str:
    return " ".join(words(text))


def _find(header: list[str], names: Sequence[str]) -> int | None:
    wanted = set(map(_folded, names))
    return next((index for index, cell in enumerate(header) if _folded(cell) in wanted), None)


def _column(path: Path, header: list[str], role: str, chosen: str | None) -> int:
    index = _find(header, (chosen,) if chosen else _HEADERS[role])
    if index is not None:
        return index
    if chosen and chosen.isdecimal() and 1 <= int(chosen) <= len(header):
        return int(chosen) - 1
    if chosen:
        message = _("{file} has no column '{column}'.").format(file=path.name, column=chosen)
        raise InputError(message + suggestion(chosen, header))
    message = _(
        "{file}: which column is '{column}'? Name it with {option}. The columns are: {known}."
    )
    names = {"column": _HEADERS[role][0], "option": f"--{role}-column", "known": ", ".join(header)}
    raise InputError(message.format(file=path.name, **names))
