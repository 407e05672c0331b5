"""A column of numbers, and which mark is decimal in it.

The cell 1,234 alone may be a fraction or a thousand. A column has one decimal mark, so any cell
that settles the matter settles it for all. If none does and it matters, the user is asked.
"""

import math
import re
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from relkit.errors import InputError
from relkit.i18n import _
from relkit.numerals import numeral
from relkit.tables.base import NumberCell, option, shown

_MARKS = {".": ".", ",": ",", "point": ".", "dot": ".", "comma": ","}
_NOT_PLAIN = re.compile(r"[^0-9.,eE+\-\n]")
# Whether a column, a cell a line, has a mark that cannot be parting thousands. Such a mark has
# just three digits after it, and before it a first group from 1 to 999 or a group that the same
# mark began. So 1,234 and 12,345,678 prove nothing, and each line below is a way to differ.
_SURELY_DECIMAL = {
    mark: re.compile(
        rf"""
          \{mark} (?! [0-9]{{3}} (?![0-9eE]) )           # 1,5  1,2345  1,234e5
        | ^ [-+−]? 0? \{mark}                          # 0,123  ,123
        | [0-9]{{4}} \{mark}                             # 1234,567
        | [\s{other}] [0-9]{{3}} (?<!\n...) \{mark}    # 1 234,567  1.234,567, within one line
        """,
        re.MULTILINE | re.VERBOSE,
    )
    for mark, other in (".,", ",.")
}


def decimal_mark(name: str | None) -> str | None:
    if name is not None and name not in _MARKS:
        raise InputError(_("The decimal mark is a point or a comma."))
    return _MARKS[name] if name else None


def parse_numbers(
    cells: list[str],
    decimal: str | None,
    delimiter: str | None,
    error: Callable[[int, str], InputError],
) -> NDArray[np.float64]:
    """A column of finite numbers. `error(index, message)` makes the complaint about a cell."""
    typed = cells if delimiter is not None else [c for c in cells if type(c) is not NumberCell]
    text = "\n".join(typed)
    marks = decimal or _find_marks(text, delimiter)
    other = "," if marks == "." else "."
    values = None
    if len(marks) == 1 and other not in text and not _NOT_PLAIN.search(text):
        try:
            plain = cells if marks == "." else (cell.replace(",", ".") for cell in cells)
            values = np.fromiter(map(float, plain), float, len(cells))
        except ValueError:
            pass  # the careful way below finds the row
    if values is None:
        values = np.empty(len(cells))
        for index, cell in enumerate(cells):
            readings = {_read(cell, mark) for mark in marks} - {None}
            if len(readings) > 1:
                message = _(
                    "'{text}' may be a fraction or thousands. Give {option}: point or comma."
                )
                raise error(index, message.format(text=shown(cell), option=option("decimal")))
            value = readings.pop() if readings else None
            values[index] = math.nan if value is None else value
    for bad in np.flatnonzero(~np.isfinite(values))[:1]:
        message = _("'{text}' is not a number.") if cells[bad] else _("The cell is empty.")
        raise error(int(bad), message.format(text=shown(cells[bad])))
    return values


def _find_marks(text: str, delimiter: str | None) -> str:
    """The decimal mark of a column, or both marks if each cell must speak for itself."""
    present = [mark for mark in ".," if mark in text]
    sure = [mark for mark in present if _SURELY_DECIMAL[mark].search(text)]
    if len(sure) == 1:
        return sure[0]
    # Excel separates with semicolons just where the comma is decimal.
    usual = "," if delimiter == ";" else "."
    return usual if present in ([], [usual]) else ".,"


def _read(cell: str, mark: str) -> float | None:
    text = cell if type(cell) is NumberCell else numeral(cell, mark)
    return None if text is None else float(text)
