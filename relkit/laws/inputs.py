"""Checks of the numbers that a law or a failure model is given."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relkit.errors import InputError
from relkit.i18n import _

Array = NDArray[np.float64]


def finite(name: str, value: object) -> float:
    try:
        number = float(value)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        message = _("{name} must be a finite number, not {value}.")
        raise InputError(message.format(name=name, value=value))
    return number


def positive(name: str, value: object) -> float:
    number = finite(name, value)
    if number <= 0:
        raise InputError(_("{name} must be positive, not {value}.").format(name=name, value=value))
    return number


def numbers(name: str, values: ArrayLike, low: float = -math.inf, high: float = math.inf) -> Array:
    """`values` as an array of floats, each from `low` to `high` inclusive."""
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        array = np.array(math.nan)
    inside = (array >= low) & (array <= high)
    if inside.all():
        return array
    if np.isnan(array).any():
        raise InputError(_("{name} must hold numbers only.").format(name=name))
    message = _("{name} must be between {low} and {high}, not {value}.")
    raise InputError(message.format(name=name, low=low, high=high, value=array[~inside][0]))


def whole(name: str, value: object, low: int, high: int) -> int:
    number = finite(name, value)
    if not (number.is_integer() and low <= number <= high):
        message = _("{name} must be a whole number from {low} to {high}, not {value}.")
        raise InputError(message.format(name=name, low=low, high=high, value=value))
    return int(number)
