"""The one reader: from a file and a layout to the columns that the layout names."""

import re
import unicodedata
from array import array
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypedDict

import numpy as np
from numpy.typing import NDArray

from relkit.errors import InputError
from relkit.i18n import _
from relkit.notes import note
from relkit.tables.base import FormulaCell, PathLike, at_row, is_serial, option, shown
from relkit.tables.delimiter import BLANKS
from relkit.tables.header import Choice, Header, Layout
from relkit.tables.numbers import decimal_mark, parse_numbers
from relkit.tables.source import Source, open_source

_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\xad]")
_CONTROL = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x1f\x7f-\x9f]")
# How text is kept from Excel's guessing in a CSV file: ="0457" and '=A1.
_GUARDED = re.compile(r"""="(.*)"|'([-+=@0-9].*)""", re.DOTALL)
_FEW_KINDS = 20

Remarks = dict[tuple[int, str], list[int]]  # by column and telltale text, the rows that have it


class Options(TypedDict, total=False):
    """What settles an ambiguous file. None, the default, means that the reader finds it out."""

    encoding: str | None
    delimiter: str | None
    decimal: str | None
    sheet: str | int | None
    header_row: int | None
    ignore_column: str | int | Sequence[str | int] | None


@dataclass(frozen=True)
class Table:
    """The filled rows below the header: their numbers in the file, and their cells by role."""

    rows: NDArray[np.int64]
    cells: dict[str, list[str]]
    columns: dict[str, int]
    header: Header
    spare: dict[int, list[str]]  # the first cells of the columns that have no role
    body: list[list[str]]  # the first rows
    remarks: Remarks
    kinds: dict[int, set[str]]  # all that a spare column holds, if it has few different cells
    short_row: int  # the first row between spaces that lacks a cell with a role, or 0
    delimiter: str | None
    decimal: str | None

    def error(self, role: str, index: int, message: str) -> InputError:
        return InputError(
            _("Row {row}, column {column}: {message}").format(
                row=self.rows[index % self.rows.size],
                column=self.header.title(self.columns[role]),
                message=message,
            )
        )

    def require(self, role: str, valid: NDArray[np.bool_], message: str) -> None:
        """Complain of the first cell that is not valid; `message` may hold it as {text}."""
        if not valid.all():
            index = int(np.argmin(valid))
            raise self.error(role, index, message.format(text=shown(self.cells[role][index])))

    def texts(self, role: str) -> list[str]:
        """A column without an empty cell."""
        if "" in self.cells[role]:
            raise self.error(role, self.cells[role].index(""), _("The cell is empty."))
        return self.cells[role]

    def numbers(self, role: str, cells: list[str] | None = None) -> NDArray[np.float64]:
        """A column as finite numbers, or `cells` that were made from that column."""
        return parse_numbers(
            self.cells[role] if cells is None else cells,
            self.decimal,
            self.delimiter,
            lambda index, message: self.error(role, index, message),
        )

    def amounts(self, role: str, cells: list[str] | None = None) -> NDArray[np.float64]:
        values = self.numbers(role, cells)
        self.require(role, values >= 0, _("'{text}' is negative."))
        return values

    def counts(self, role: str) -> NDArray[np.int64]:
        values = self.amounts(role)
        whole = (values == np.round(values)) & (values < 1e12)
        self.require(role, whole, _("'{text}' is not a count."))
        return values.astype(np.int64)

    def unexplained(self, column: int, role: str) -> InputError:
        """For a column that would change the result if it is what it looks like."""
        message = _("Is column {column} '{role}'? Give {option}: {number} if so, none if not.")
        return InputError(
            message.format(
                column=self.header.title(column),
                role=role,
                option=option(f"{role}_column"),
                number=column + 1,
            )
        )

    def unusable(self, column: int, content: str) -> InputError:
        """For a column that would change the result, in a way that no option allows for."""
        message = _(
            "Column {column} seems to give {content}, which cannot be taken into account. "
            "To go on without it, give {option}: {number}."
        )
        title, flag = self.header.title(column), option("ignore_column")
        return InputError(
            message.format(column=title, content=content, option=flag, number=column + 1)
        )

    def report(self) -> dict[str, list[str]]:
        """The names of the columns that were used and of the others; a number if there is none."""
        used = set(self.columns.values())
        named = {column for column in range(len(self.header.cells)) if self.header.name(column)}
        groups = {"used": used, "ignored": {*named, *self.spare, *self.header.ignored} - used}
        return {
            key: [tidy(self.header.name(column)) or str(column + 1) for column in sorted(columns)]
            for key, columns in groups.items()
        }

    def tell(self, path: PathLike) -> None:
        """Name the columns, if one that holds more than the rows' numbers was passed over."""
        spare = (self.spare.get(column) for column in self.spare.keys() - self.columns.values())
        if not all(map(is_serial, spare)):
            note(f"{Path(path).name}: {columns_text(self.report())}")


def columns_text(report: dict[str, list[str]]) -> str:
    used, ignored = (", ".join(map(shown, report[key])) for key in ("used", "ignored"))
    if not ignored:
        return _("Columns used: {used}. None ignored.").format(used=used)
    return _("Columns used: {used}. Ignored: {ignored}.").format(used=used, ignored=ignored)


def read_table(
    path: PathLike,
    layout: Layout,
    choices: Mapping[str, Choice],
    options: Options,
    words: frozenset[str] = frozenset(),
) -> Table:
    for unknown in options.keys() - Options.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument '{unknown}'")
    decimal = decimal_mark(options.get("decimal"))
    unwanted = options.get("ignore_column") or ()
    header = Header(
        layout, choices, [unwanted] if isinstance(unwanted, str | int) else unwanted, words
    )
    delimiter = options.get("delimiter")
    source = open_source(
        path,
        options.get("encoding"),
        delimiter,
        options.get("sheet"),
        header.known,
        layout.one_column,
    )
    head = source.head()
    if not head:
        raise no_data()
    start, columns = header.locate(head, options.get("header_row"))
    body = [cells for number, cells in head if number > start]
    if not body:
        raise no_data()
    if layout.settle:
        columns = layout.settle(header, columns, body)
    width, taken = len(header.cells or body[0]), {*columns.values(), *header.ignored}
    others = [column for column in range(max(width, *map(len, body))) if column not in taken]
    spare = {column: filled for column in others if (filled := list(filled_cells(body, column)))}
    rows, cells, remarks, kinds, short_row = _collect(
        source, start, columns, others, width, layout.telltale
    )
    table = Table(
        rows,
        cells,
        columns,
        header,
        spare,
        body,
        remarks,
        kinds,
        short_row,
        source.delimiter,
        decimal,
    )
    message = _("This formula has no saved value. Open the file in a spreadsheet and save it.")
    for role in cells if source.delimiter is None else ():
        table.require(role, np.array([type(c) is not FormulaCell for c in cells[role]]), message)
    return table


def tidy(text: str) -> str:
    """A name on one line, spelt the same way whichever system typed it."""
    return unicodedata.normalize("NFC", " ".join(_CONTROL.sub(" ", text).split()))


def no_data() -> InputError:
    return InputError(_("The table has no data."))


def filled_cells(body: list[list[str]], column: int) -> Iterator[str]:
    return (cells[column].strip() for cells in body if "".join(cells[column : column + 1]).strip())


def _collect(
    source: Source,
    start: int,
    columns: dict[str, int],
    others: list[int],
    width: int,
    telltale: re.Pattern[str] | None,
) -> tuple[NDArray[np.int64], dict[str, list[str]], Remarks, dict[int, set[str]], int]:
    numbers = array("q")
    cells: dict[str, list[str]] = {role: [] for role in columns}
    targets = [(cells[role].append, column) for role, column in columns.items()]
    remarks: Remarks = {}
    kinds: dict[int, set[str]] = {column: set() for column in others}
    needed, short_row = max(columns.values()) + 1, 0
    # A comma or a space inside a value shifts the cells after it. Elsewhere extra cells are notes.
    may_shift = source.delimiter in (",", " ")
    for number, row in source.rows():
        if number <= start or not "".join(row).strip():
            continue
        if may_shift and len(row) > width and "".join(row[width:]).strip():
            message = _(
                "There are more cells than columns. Put a value that holds the delimiter "
                "in quotation marks, or give {option}."
            )
            raise at_row(number, message.format(option=option("delimiter")))
        if len(row) < needed:
            short_row = short_row or number * (source.delimiter in BLANKS)
            row = row + [""] * (needed - len(row))
        for column in others:
            cell = row[column].strip() if column < len(row) else ""
            if column in kinds and cell not in kinds[column]:
                kinds[column].add(cell)
                if len(kinds[column]) > _FEW_KINDS:
                    del kinds[column]
            if cell and telltale and (found := telltale.match(cell)):
                remarks.setdefault((column, found[0].strip()), []).append(number)
        numbers.append(number)
        for append, column in targets:
            append(row[column])
    cleaned = {role: _cleaned(each, source) for role, each in cells.items()}
    return np.array(numbers), cleaned, remarks, kinds, short_row


def _cleaned(cells: list[str], source: Source) -> list[str]:
    text = "".join(cells)
    if source.delimiter is not None and not ("=" in text or "'" in text or _INVISIBLE.search(text)):
        return list(map(str.strip, cells))
    return [_clean(cell) if type(cell) is str else cell for cell in cells]


def _clean(cell: str) -> str:
    cell = _INVISIBLE.sub("", cell).strip()
    guarded = _GUARDED.fullmatch(cell)
    return (guarded[1] or guarded[2] or "") if guarded else cell
