"""Checks of numeric arguments. Each returns the clean value or names what is wrong with it."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relkit.errors import InputError
from relkit.i18n import _

__all__: list[str] = []

Floats = NDArray[np.float64]


def _checked(name: str, value: Any, valid: Callable[[Floats], Any], message: str) -> Floats:
    try:
        if np.iscomplexobj(value) or value is None:
            raise TypeError
        array = np.asarray(value, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(message.format(name=name, value=repr(value)[:40])) from None
    bad = ~(np.isfinite(array) & valid(array))
    if bad.any():
        raise InputError(message.format(name=name, value=f"{array[bad][0]:.12g}"))
    return array


def single(name: str, array: Floats) -> float:
    if array.ndim:
        raise InputError(_("'{name}' must be a single number.").format(name=name))
    return float(array)


def non_negative(name: str, value: Any) -> Floats:
    message = _("'{name}' must be a finite number, zero or above, not {value}.")
    return _checked(name, value, lambda x: x >= 0, message)


def probabilities(name: str, value: Any) -> Floats:
    message = _("'{name}' must be a probability from 0 to 1, not {value}.")
    return _checked(name, value, lambda x: (x >= 0) & (x <= 1), message)


def positive(name: str, value: Any) -> float:
    message = _("'{name}' must be a finite number above zero, not {value}.")
    return single(name, _checked(name, value, lambda x: x > 0, message))


def fraction(name: str, value: Any) -> float:
    message = _("'{name}' must be above 0 and below 1, not {value}.")
    return single(name, _checked(name, value, lambda x: (x > 0) & (x < 1), message))


def whole(name: str, value: Any, low: int, high: int) -> int:
    message = _("'{name}' must be a whole number from {low} to {high}, not {value}.").format(
        name="{name}", low=low, high=high, value="{value}"
    )
    array = _checked(name, value, lambda x: (x >= low) & (x <= high) & (x == x.round()), message)
    return int(single(name, array))
