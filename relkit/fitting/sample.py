"""Checking a sample of lives, and the arguments that go with it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relkit.arguments import Floats, floats
from relkit.errors import InputError, suggestion
from relkit.i18n import _
from relkit.laws import LAWS

__all__: list[str] = []

MAX_UNITS = 10_000_000


@dataclass(frozen=True)
class Lives:
    """Checked times, which of them ended in a failure, and the rows that they came from."""

    times: Floats
    failed: NDArray[np.bool_]
    rows: ArrayLike | None = None

    def first_row(self, where: NDArray[np.bool_]) -> object:
        index = int(where.argmax())
        return index + 1 if self.rows is None else np.asarray(self.rows)[index]


def checked_lives(
    times: ArrayLike, failed: ArrayLike | None = None, rows: ArrayLike | None = None
) -> Lives:
    values = _column(times, "times")
    flags = np.ones(values.size) if failed is None else _column(failed, "failed")
    for name, column in (("failed", flags), ("rows", rows)):
        if column is not None and np.size(column) != values.size:
            message = _("'{name}' must have one value for each time: {n}, not {size}.")
            raise InputError(message.format(name=name, n=values.size, size=np.size(column)))
    lives = Lives(values, flags == 1, rows)
    if (bad := ~((values >= 0) & (values < np.inf))).any():
        message = _("Row {row}: a time must be a finite number, 0 or more, not {value}.")
        raise InputError(message.format(row=lives.first_row(bad), value=values[bad][0]))
    if (bad := ~lives.failed & (flags != 0)).any():
        message = _("Row {row}: 'failed' must be 1 or 0, not {value}.")
        raise InputError(message.format(row=lives.first_row(bad), value=flags[bad][0]))
    return lives


def _column(values: ArrayLike, name: str) -> Floats:
    array = floats(name, values)
    if array is None or array.ndim != 1 or not array.size:
        raise InputError(_("'{name}' must be a list of one or more numbers.").format(name=name))
    if array.size > MAX_UNITS:
        raise InputError(_("A sample may have at most {limit} units.").format(limit=MAX_UNITS))
    return array


def checked_name(law: str) -> str:
    if not (isinstance(law, str) and law in LAWS):
        message = _("There is no law '{name}'. The laws are: {known}.")
        raise InputError(message.format(name=law, known=", ".join(LAWS)) + suggestion(law, LAWS))
    return law
