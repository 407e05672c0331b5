"""Limits, kinds of cell and pieces of messages that all of the reader shares."""

import os

from relkit.errors import InputError
from relkit.i18n import _

MAX_ROWS = 3_000_000
MAX_BYTES = 200_000_000
MAX_COLUMNS = 1_000
MAX_WORKBOOK_CELLS = 20_000_000
# Title rows, the header and the delimiter are looked for in this many filled rows.
HEAD_ROWS = 100

PathLike = str | os.PathLike[str]
Row = tuple[int, list[str]]


class NumberCell(str):
    """A workbook's number as text. Its decimal mark is a point whatever the options say."""

    __slots__ = ()


class DateCell(str):
    """A workbook's date or time of day, in ISO form."""

    __slots__ = ()


class FormulaCell(str):
    """A workbook's formula that no spreadsheet has calculated yet."""

    __slots__ = ()


def option(name: str) -> str:
    """An option's name for a message, which may be read at a prompt or in a notebook."""
    return _("--{flag} (in Python, {name}=)").format(flag=name.replace("_", "-"), name=name)


def shown(cell: str) -> str:
    """A user's text, short and on one line."""
    text = "".join(c if c.isprintable() else " " for c in cell[:41])
    return text if len(text) <= 40 else text[:39] + "…"


def is_serial(cells: list[str] | None) -> bool:
    """Whether a column only numbers its rows, from 0 or from 1."""
    return any(cells == [str(i + first) for i in range(len(cells or ()))] for first in (0, 1))


def within_width(cells: list[str]) -> list[str]:
    """A formatted row may trail thousands of empty cells."""
    if any(cells[MAX_COLUMNS:]):
        raise too_large()
    return cells[:MAX_COLUMNS]


def at_row(row: int, message: str) -> InputError:
    return InputError(_("Row {row}: {message}").format(row=row, message=message))


def too_large() -> InputError:
    message = _("The table is too large. The limits are {rows} rows, {columns} columns, {mb} MB.")
    return InputError(message.format(rows=MAX_ROWS, columns=MAX_COLUMNS, mb=MAX_BYTES // 10**6))
