"""Reading the numbers that a beginner passes."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from relkit.errors import InputError
from relkit.i18n import _
from relkit.numerals import numeral

if TYPE_CHECKING:
    from numpy.typing import NDArray

MAX_NUMBERS = 100_000


def read_numbers(value: Any, depth: int = 3) -> "NDArray[np.float64]":
    """A copy of a number, a list, an array, a Series or text such as "0,95", as an array."""
    if hasattr(value, "to_numpy"):
        value = value.to_numpy()
    if isinstance(value, np.ndarray | np.generic):
        _require_few(value.size)
        if value.dtype.kind in "fiub":
            return np.array(value, dtype=float)
        value = value.tolist()
    if isinstance(value, str):
        return np.array(_from_text(value))
    if callable(value):
        raise InputError(_("Numbers are expected, but this is a function. Call it: `f(x)`."))
    if isinstance(value, Mapping):
        message = _("A list is expected, but this is a `dict`. Its values are `list(d.values())`.")
        raise InputError(message)
    if isinstance(value, complex):
        raise InputError(_("The result is a complex number. Look for a root of a negative value."))
    if isinstance(value, Iterable) and not isinstance(value, set | bytes) and depth:
        items = []
        for item in value:
            items.append(read_numbers(item, depth - 1))
            _require_few(len(items) * max(items[0].size, 1))
        if len({item.ndim == 0 for item in items}) > 1:
            raise InputError(
                _("Your answer mixes single numbers with arrays. Print each part to see which.")
            )
        if len({item.shape for item in items}) > 1:
            raise InputError(_("The rows of your answer have different lengths."))
        return np.array(items, dtype=float)
    try:
        return np.array(float(value))
    except (TypeError, ValueError, OverflowError):
        raise InputError(_expected_numbers(type(value).__name__)) from None


def _from_text(text: str) -> float:
    bare = "".join(text.split())
    try:
        return float(numeral(bare) or bare)  # "inf" is no numeral, but is an answer
    except ValueError:
        raise InputError(_expected_numbers(repr(text[:30]))) from None


def _expected_numbers(found: str) -> str:
    message = _("A number or a list of numbers is expected, but this is `{found}`.")
    return message.format(found=found)


def _require_few(count: int) -> None:
    if count > MAX_NUMBERS:
        raise InputError(_("An answer holds at most {limit} numbers.").format(limit=MAX_NUMBERS))
