"""A workbook's sheets as rows of text."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import repeat
from typing import Any

from relkit.errors import InputError, suggestion
from relkit.i18n import _
from relkit.tables import base
from relkit.tables.base import DateCell, FormulaCell, NumberCell, Row, too_large, within_width
from relkit.tables.encoding import not_a_table

# Real sheets shrink 10 to 20 times. Small files may shrink more and cost nothing.
_MAX_RATIO = 100
_SMALL_FILE = 2_000_000
_NO_VALUE = re.compile(rb"</f>(<v ?/>|<v></v>|</c>)")
_PADDED = re.compile(r"0{2,}")


def open_sheets(data: bytes, sheet: str | int | None) -> dict[str, Callable[[], Iterator[Row]]]:
    """By title, the rows of the sheet that is asked for, or else of all the visible ones."""
    with _damage_named():
        # Programs other than spreadsheets save formulas alone, which would read as empty cells.
        formulas = _load(data, values=False) if _inspect(data) else None
        sheets = {each.title: each for each in _load(data, values=True).worksheets}
    if sheet is None:
        titles = [title for title, each in sheets.items() if each.sheet_state == "visible"]
    else:
        titles = [_title(sheet, list(sheets))]
    return {title: partial(_rows, sheets[title], formulas and formulas[title]) for title in titles}


@contextmanager
def _damage_named() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # a damaged workbook raises a dozen unrelated kinds
        raise not_a_table() from error


def _load(data: bytes, values: bool) -> Any:
    from openpyxl import load_workbook

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions that we do not read
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # the declared size is often wrong, and would cut rows off
    return book


def _title(sheet: str | int, titles: list[str]) -> str:
    by_key = {str(number): title for number, title in enumerate(titles, 1)}
    if isinstance(sheet, str):
        by_key |= {title.strip().casefold(): title for title in titles}
    title = by_key.get(str(sheet).strip().casefold())
    if title is None:
        message = _("There is no sheet '{name}'. The sheets are: {known}.")
        known = ", ".join(titles)
        raise InputError(message.format(name=sheet, known=known) + suggestion(sheet, titles))
    return title


def _inspect(data: bytes) -> bool:
    """Refuse an archive that would swell, and say whether a formula in it lacks its value."""
    uncalculated = False
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(part.file_size for part in archive.infolist())
        if unpacked > min(base.MAX_BYTES, max(_SMALL_FILE, _MAX_RATIO * len(data))):
            raise too_large()
        for part in archive.infolist():
            with archive.open(part) as file:
                content = file.read(part.file_size)  # never more than was declared
            if b"<!DOCTYPE" in content:  # entities expand; Excel writes none
                raise not_a_table()
            uncalculated = uncalculated or bool(_NO_VALUE.search(content))
    return uncalculated


def _rows(sheet: Any, formulas: Any) -> Iterator[Row]:
    total = 0
    sources = formulas.iter_rows() if formulas else repeat(())
    with _damage_named():
        for number, (cells, source) in enumerate(zip(sheet.iter_rows(), sources, strict=False), 1):
            total += len(cells)
            if number > base.MAX_ROWS or total > base.MAX_WORKBOOK_CELLS:
                raise too_large()
            texts = ["" if cell.value is None else _text(cell) for cell in cells]
            for index, cell in enumerate(source):
                if cell.data_type == "f" and not texts[index] and cells[index].data_type == "n":
                    texts[index] = FormulaCell(cell.value)
            yield number, within_width(texts)


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, str | bool):
        return str(value)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, datetime.date | datetime.time):
        return DateCell(value)
    if abs(value) < 1e15 and value == int(value):
        # The format 0000 is how Excel shows a number with leading zeros.
        width = len(cell.number_format) if _PADDED.fullmatch(cell.number_format or "") else 0
        return NumberCell(str(int(value)).zfill(width))
    return NumberCell(repr(float(value)))
