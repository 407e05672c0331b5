"""Checks of arguments that may be negative or, like a time, infinite."""

from typing import Any

import numpy as np

from relkit.arguments import Floats, floats, non_negative, single
from relkit.errors import InputError
from relkit.i18n import _


def numbers(name: str, values: Any) -> Floats:
    """`values` as an array of floats without NaN."""
    array = floats(name, values)
    if array is None or np.isnan(array).any():
        raise InputError(_("'{name}' must hold numbers only.").format(name=name))
    return array


def between(name: str, values: Any, low: float, high: float) -> Floats:
    array = numbers(name, values)
    outside = (array < low) | (array > high)
    if outside.any():
        message = _("'{name}' must be from {low} to {high}, not {value}.")
        raise InputError(message.format(name=name, low=low, high=high, value=array[outside][0]))
    return array


def finite_numbers(name: str, values: Any) -> Floats:
    array = numbers(name, values)
    if np.isinf(array).any():
        raise InputError(_("'{name}' must be finite.").format(name=name))
    return array


def finite(name: str, value: Any) -> float:
    return single(name, finite_numbers(name, value))


def same_shape(**arrays: Floats) -> tuple[Floats, ...]:
    """Two named arrays, where a single number stands for as many as the other has."""
    if len({array.shape for array in arrays.values() if array.ndim}) > 1:
        first, second = arrays
        message = _("'{first}' and '{second}' must have the same length.")
        raise InputError(message.format(first=first, second=second))
    return tuple(np.broadcast_arrays(*arrays.values()))


def check_order(start: Any, end: Any, valid: Any) -> None:
    """Refuse the first interval that is not `valid`."""
    wrong = np.flatnonzero(~np.asarray(valid))
    if wrong.size:
        message = _("The interval from {start} to {end} must end after it starts.")
        first = wrong[0]
        raise InputError(message.format(start=np.ravel(start)[first], end=np.ravel(end)[first]))


def counts(name: str, values: Any) -> Floats:
    array = non_negative(name, values)
    if (array != array.round()).any():
        raise InputError(_("'{name}' must hold whole numbers only.").format(name=name))
    return array
