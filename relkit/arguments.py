"""Checks of numeric arguments. Each returns the clean value or names what is wrong with it."""

from collections.abc import Callable, Iterator, MappingView, Set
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


def generator(rng: Random) -> np.random.Generator:
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise InputError(_("The seed must be a whole number.")) from None
