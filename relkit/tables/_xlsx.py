"""A workbook's sheets as rows of text."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from relkit.errors import InputError, suggestion
from relkit.i18n import _
from relkit.tables import _base
from relkit.tables._base import DateCell, NumberCell, Row, too_large
from relkit.tables._encoding import not_a_table

# Real sheets shrink 10 to 20 times. Small parts may shrink more and cost nothing.
_MAX_RATIO = 100
_SMALL_PART = 2_000_000
_PADDED = re.compile(r"0{2,}")


def open_sheets(data: bytes, sheet: str | int | None) -> dict[str, Any]:
    """By title, the sheet that is asked for, or else all the visible ones."""
    import openpyxl

    try:
        _refuse_bomb(data)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that we do not read
            book = openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=True, keep_links=False
            )
    except InputError:
        raise
    except Exception as error:  # a damaged workbook raises a dozen unrelated kinds
        raise not_a_table() from error
    sheets = {each.title: each for each in book.worksheets}
    if sheet is None:
        return {title: each for title, each in sheets.items() if each.sheet_state == "visible"}
    by_key = {str(number): title for number, title in enumerate(sheets, 1)}
    if isinstance(sheet, str):
        by_key |= {title.strip().casefold(): title for title in sheets}
    title = by_key.get(str(sheet).strip().casefold())
    if title is None:
        message = _("There is no sheet '{name}'. The sheets are: {known}.")
        known = ", ".join(sheets)
        raise InputError(message.format(name=sheet, known=known) + suggestion(sheet, sheets))
    return {title: sheets[title]}


def _refuse_bomb(data: bytes) -> None:
    # zipfile never unpacks more than the size that a part declares.
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        unpacked = sum(part.file_size for part in parts)
        if unpacked > min(_base.MAX_BYTES, max(_SMALL_PART, _MAX_RATIO * len(data))):
            raise too_large()
        for part in parts:
            with archive.open(part) as file:
                if b"<!DOCTYPE" in file.read(4096):  # entities expand; Excel writes none
                    raise not_a_table()


def sheet_rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # the declared size is often wrong, and would cut rows off
    try:
        for number, cells in enumerate(sheet.iter_rows(), 1):
            if number > _base.MAX_ROWS or len(cells) > _base.MAX_COLUMNS:
                raise too_large()
            yield number, [_text(cell) for cell in cells]
    except InputError:
        raise
    except Exception as error:
        raise not_a_table() from error


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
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
