"""Checks of arguments. Each returns the clean value or names what is wrong with it."""

from collections.abc import Callable, Collection, Iterator, MappingView, Set
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from relkit.errors import InputError
from relkit.i18n import _

__all__: list[str] = []

Floats = NDArray[np.float64]
Random: TypeAlias = "np.random.Generator | int | None"  # a generator, its seed, or a fresh one


def floats(name: str, value: Any) -> Floats | None:
    """`value` as an array, or None if it is not made of real numbers."""
    if type(value) is float or (type(value) is np.ndarray and value.dtype == float):
        return np.asarray(value)
    if isinstance(value, Iterator | Set | MappingView):
        raise InputError(_("Make a list of '{name}' first, with list().").format(name=name))
    try:
        kind = np.asarray(value).dtype.kind
        # numpy would count dates in its own unit, and take masked values as they are.
        if kind not in "cmM" and value is not None and not np.ma.is_masked(value):
            return np.asarray(value, dtype=float)
    except (TypeError, ValueError, OverflowError):
        return None
    if kind in "mM":
        message = _("'{name}' holds dates or durations. Turn them into numbers, such as hours.")
        raise InputError(message.format(name=name))
    return None


def _checked(name: str, value: Any, valid: Callable[[Floats], Any], message: str) -> Floats:
    array = floats(name, value)
    if array is None:
        raise InputError(message.format(name=name, value=" ".join(repr(value).split())[:40]))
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


def amount(name: str, value: Any) -> float:
    return single(name, non_negative(name, value))


def probability(name: str, value: Any) -> float:
    return single(name, probabilities(name, value))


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


def checked_times(times: Any, least: int = 1) -> Floats:
    array = non_negative("times", times)
    if array.ndim != 1 or len(array) < least:
        message = _("'times' must be a flat list of numbers, at least {least} of them.")
        raise InputError(message.format(least=least))
    return array


def one_of(name: str, value: object, options: Collection[str]) -> None:
    if not (isinstance(value, str) and value in options):
        message = _("'{name}' must be one of {options}, not {value}.")
        raise InputError(message.format(name=name, options=", ".join(options), value=repr(value)))


def generator(rng: Random) -> np.random.Generator:
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise InputError(_("The seed must be a whole number.")) from None
