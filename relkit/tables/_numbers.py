"""Numbers as people write them: 1234.5, 1 234,5, 1,234.5, 1,2E+03."""

import math
import re
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from relkit.errors import InputError
from relkit.i18n import _
from relkit.tables._base import NumberCell, option, shown

_MARKS = {".": ".", ",": ",", "point": ".", "dot": ".", "comma": ","}
_NOT_PLAIN = re.compile(r"[^0-9.,eE+\-\n]")
# A mark that can only be decimal: it does not stand between groups of thousands.
_SURELY_DECIMAL = {
    mark: re.compile(
        rf"\{mark}(?![0-9]{{3}}(?![0-9eE]))|(?:^[-+−]?0?|[0-9]{{4}}|[\s{other}][0-9]{{3}}(?<!\n...))\{mark}",
        re.MULTILINE,
    )
    for mark, other in (".,", ",.")
}
_NUMBER = {
    mark: re.compile(
        rf"[-+]?(?:[1-9][0-9]{{0,2}}(?:[\s'’{other}][0-9]{{3}})+|[0-9]*)"
        rf"(?:\{mark}[0-9]*)?(?:[eEеЕ][-+]?[0-9]+)?"
    )
    for mark, other in (".,", ",.")
}
_SPACES = "'’ \xa0\u202f\u2009\u2007"
_TO_PYTHON = {
    mark: str.maketrans(mark + "еЕ", ".ee", _SPACES + other) for mark, other in (".,", ",.")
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
    if type(cell) is NumberCell:
        return float(cell)
    cell = cell.replace("−", "-")
    try:
        return float(cell.translate(_TO_PYTHON[mark])) if _NUMBER[mark].fullmatch(cell) else None
    except ValueError:
        return None
