"""Writing tables in which users' text stays text."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from relkit.files import atomic_path, write_atomic
from relkit.tables.base import PathLike

Rows = Iterable[Sequence[object]]

# What XML cannot hold. Lone surrogates come from file names that could not be decoded.
_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_FORMULA = re.compile(r"\s*[-+=@].", re.DOTALL)
_SIGNED_NUMBER = re.compile(r"[-+][0-9]+([.,][0-9]+)?([eE][-+]?[0-9]+)?")
_MAX_CELL = 32_767
_MAX_TITLE = 31


def write_csv(
    path: PathLike,
    header: Sequence[object],
    rows: Rows,
    *,
    encoding: str = "utf-8-sig",
    delimiter: str = ",",
) -> None:
    """Write a CSV file atomically. Text that a spreadsheet would run gets an apostrophe first.

    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     file = Path(folder, "marks.csv")
    ...     write_csv(file, ["name", "mark"], [["=1+1", 5]])
    ...     file.read_text(encoding="utf-8-sig").splitlines()
    ['name,mark', "'=1+1,5"]
    """
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=delimiter[:1] or ",")
    writer.writerow(map(_guarded, header))
    writer.writerows(map(_guarded, row) for row in rows)
    write_atomic(Path(path), buffer.getvalue().encode(encoding, errors="replace"))


def write_xlsx(path: PathLike, sheets: Mapping[str, tuple[Sequence[object], Rows]]) -> None:
    """Write {title: (header, rows)} atomically. Text is never a formula, a number or a date.

    >>> from relkit.tables import read_raw
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     file = Path(folder, "class.xlsx")
    ...     write_xlsx(file, {"Group 1": (["code"], [["0457"]])})
    ...     read_raw(file).rows
    [['code'], ['0457']]
    """
    from openpyxl import Workbook

    book = Workbook()
    if sheets:
        book.remove(book.active)
    for title, (header, rows) in sheets.items():
        _fill(book.create_sheet(_free_title(title, book.sheetnames)), [header, *rows])
    with atomic_path(Path(path)) as scratch:
        book.save(scratch)


def _fill(sheet: Any, rows: list[Sequence[object]]) -> None:
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    widths: dict[int, int] = {}
    for row_number, row in enumerate(rows, 1):
        for column, value in enumerate(map(_value, row), 1):
            if value is None or value == "":
                continue
            if isinstance(value, str):
                cell = sheet.cell(row_number, column, value[:_MAX_CELL])
                cell.data_type, cell.number_format = "s", "@" if len(value) < 256 else "General"
                width = max(map(len, value.split("\n")))
            else:
                cell = sheet.cell(row_number, column, value)
                width = min(len(str(value)), 12)
            if row_number == 1:
                cell.font = Font(bold=True)
            widths[column] = max(widths.get(column, 6), width)
    for column, width in widths.items():
        sheet.column_dimensions[get_column_letter(column)].width = min(width + 2, 60)
    sheet.freeze_panes = "A2"


def _free_title(title: str, taken: list[str]) -> str:
    base = re.sub(r"[\[\]:*?/\\]", "_", _ILLEGAL.sub("_", title))[:_MAX_TITLE].strip("'") or "_"
    title, number = base, 1
    while title.casefold() in map(str.casefold, taken):
        number += 1
        title = f"{base[: _MAX_TITLE - 5]} {number}"
    return title


def _value(value: object) -> str | float | None:
    if isinstance(value, np.generic):
        value = value.item()
    if (
        value is None
        or isinstance(value, int)
        or (isinstance(value, float) and math.isfinite(value))
    ):
        return value
    return _ILLEGAL.sub("\ufffd", str(value))


def _guarded(value: object) -> str | float | None:
    value = _value(value)
    if isinstance(value, str) and _FORMULA.match(value) and not _SIGNED_NUMBER.fullmatch(value):
        return "'" + value
    return value
