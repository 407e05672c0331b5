"""A file of any supported kind as numbered rows of text."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from relkit.errors import InputError
from relkit.i18n import _
from relkit.tables import base
from relkit.tables.base import HEAD_ROWS, PathLike, Row, at_row, option, too_large, within_width
from relkit.tables.delimiter import (
    find_delimiter,
    heading_over_row_names,
    named_delimiter,
    split,
    with_units_attached,
)
from relkit.tables.encoding import checked_encoding, not_a_table
from relkit.tables.formats import refuse_other_formats
from relkit.tables.xlsx import open_sheets

_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)


@dataclass(frozen=True)
class Source:
    """`rows()` starts from the top each time. A workbook has no encoding or delimiter."""

    rows: Callable[[], Iterator[Row]]
    encoding: str | None = None
    delimiter: str | None = None

    def head(self) -> list[Row]:
        filled = (row for row in self.rows() if any(map(str.strip, row[1])))
        return list(islice(filled, HEAD_ROWS))


@dataclass(frozen=True)
class RawTable:
    """Every row of a file, empty ones too. A workbook has no encoding or delimiter.

    >>> from relkit import data_path
    >>> table = read_raw(data_path("abilene.csv"))
    >>> table.rows[0], table.delimiter
    (['from', 'to'], ',')
    """

    rows: list[list[str]]
    encoding: str | None
    delimiter: str | None


def read_raw(
    path: PathLike,
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    sheet: str | int | None = None,
) -> RawTable:
    """A file's cells as text, uninterpreted, with what `write_csv` needs to write them back.

    >>> from relkit import data_path
    >>> read_raw(data_path("ball_bearings.csv")).rows[:2]
    [['time', 'failed'], ['17.88', '1']]
    """
    with naming(path):
        source = open_source(path, encoding, delimiter, sheet, lambda cells: 0, one_column=False)
        rows = [[str(cell) for cell in cells] for _number, cells in source.rows()]
    return RawTable(rows, source.encoding, source.delimiter)


@contextmanager
def naming(path: PathLike) -> Iterator[None]:
    """Put the file's name before any complaint about it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{Path(path).name}: {error}") from None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from None


def open_source(
    path: PathLike,
    encoding: str | None,
    delimiter: str | None,
    sheet: str | int | None,
    known: Callable[[list[str]], int],
    one_column: bool,
) -> Source:
    """Open a file by its content, whatever its ending. See `find_delimiter` for the last two."""
    path = Path(path)
    if path.stat().st_size > base.MAX_BYTES:
        raise too_large()
    with path.open("rb") as file:
        data = file.read(base.MAX_BYTES + 1)  # a pipe has no size
    if len(data) > base.MAX_BYTES:
        raise too_large()
    refuse_other_formats(path, data)
    if data.startswith(b"PK\x03\x04"):
        return _workbook(data, sheet, known)
    if max(data.count(b"\n"), data.count(b"\r")) > base.MAX_ROWS:
        raise too_large()
    return _text(data, checked_encoding(data, encoding), delimiter, known, one_column)


def _workbook(data: bytes, sheet: str | int | None, known: Callable[[list[str]], int]) -> Source:
    sources = {title: Source(rows) for title, rows in open_sheets(data, sheet).items()}
    if len(sources) > 1:
        heads = {title: head for title, source in sources.items() if (head := source.head())}
        named = [t for t, head in heads.items() if any(known(cells) for _n, cells in head)]
        # Sheets of notes are passed over, but not sheets that may hold data without a header.
        titles = [t for t, head in heads.items() if t in named or _has_numbers(head)] or list(heads)
        if len(titles) > 1:
            message = _("Several sheets hold data: {known}. Choose one with {option}.")
            raise InputError(message.format(known=", ".join(titles), option=option("sheet")))
        sources = {title: sources[title] for title in titles}
    return next(iter(sources.values()), Source(lambda: iter(())))


def _has_numbers(head: list[Row]) -> bool:
    numeric = [any(isinstance(cell, base.NumberCell) for cell in cells) for _n, cells in head]
    return 2 * sum(numeric) > len(numeric)


def _text(
    data: bytes,
    encoding: str,
    delimiter: str | None,
    known: Callable[[list[str]], int],
    one_column: bool,
) -> Source:
    def lines() -> Iterator[str]:
        # Old DOS programs end a file with Ctrl-Z.
        return io.TextIOWrapper(io.BytesIO(data.removesuffix(b"\x1a")), encoding, newline="")

    head = list(islice(filter(str.strip, lines()), HEAD_ROWS))
    if any(len(line) > csv.field_size_limit() for line in head):
        raise too_large()
    declared = _DECLARED_DELIMITER.fullmatch(next(lines(), ""))
    if delimiter is not None:
        mark = named_delimiter(delimiter)
    elif declared:
        mark = named_delimiter(declared[1])
    else:
        try:
            mark = find_delimiter(head, known, one_column)
        except csv.Error:
            raise not_a_table() from None

    short_heading = heading_over_row_names(head, mark, known)

    def rows() -> Iterator[Row]:
        to_widen = short_heading
        number = skipped = 1 if declared else 0
        try:
            for number, cells in enumerate(
                split(islice(lines(), skipped, None), mark), skipped + 1
            ):
                if (
                    mark == " "
                    and number <= HEAD_ROWS
                    and known(cells)
                    and not any(map(str.isdecimal, cells))
                ):
                    cells = with_units_attached(cells)
                if cells == to_widen:
                    cells, to_widen = ["", *cells], None
                yield number, cells if len(cells) <= base.MAX_COLUMNS else within_width(cells)
        except csv.Error:
            raise at_row(number + 1, _("A quotation mark is not closed or is misplaced.")) from None

    return Source(rows, encoding, mark)
