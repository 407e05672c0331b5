"""Tasks whose answer is a number or an array, and the mistakes that any of them can have."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np

from relkit.errors import InputError
from relkit.i18n import N_, _
from relkit.workbook.content import brief
from relkit.workbook.numbers import read_numbers
from relkit.workbook.scope import Scope
from relkit.workbook.task import Task

_FLOAT_NOISE = 1e-15
_CLOSE = 0.02
UNIT_FACTORS = (10, 24, 60, 100, 365, 1000, 3600, 8760, 10**4, 10**5, 10**6)
_DECIMAL_COMMA = N_(
    "Python reads `0,95` as two numbers. Write the decimal mark as a point: `0.95`."
)


@dataclass(frozen=True, eq=False, kw_only=True)
class Number(Task):
    """A number, or a list or matrix of them.

    >>> task = Number("p", "Survival", lambda s: 0.99999, probability=True)
    >>> task.matches(task.read("0,99999"), 0.99999, None), task.matches(0.99997, 0.99999, None)
    (True, False)
    """

    tolerance: float = 1e-3  # relative; 0 for whole numbers
    absolute: float = 0.0
    probability: bool = False  # near 1, judge by the complement
    names: Sequence[str] = ()  # of a short list's entries: hints use them, and a dict may too

    def read(self, value: Any) -> Any:
        if isinstance(value, Mapping) and self.names:
            if set(value) != set(self.names):
                message = _("Give these values, in this order: {names}.")
                raise InputError(message.format(names=", ".join(self.names)))
            value = [value[name] for name in self.names]
        if self.names and isinstance(value, list) and any(map(_has_decimal_comma, value)):
            raise InputError(_(_DECIMAL_COMMA))
        if self.names and isinstance(value, list) and len(value) == len(self.names):
            several = [n for n, v in zip(self.names, value, strict=True) if read_numbers(v).ndim]
            if 0 < len(several) < len(value):
                message = _("Your answer mixes single numbers with arrays: `{name}` holds several.")
                raise InputError(message.format(name=several[0]))
        numbers = read_numbers(value)
        return float(numbers) if numbers.ndim == 0 else numbers

    def matches(self, answer: Any, expected: Any, s: Scope) -> bool:
        return self._agree(answer, expected)

    def carries(self, answer: Any, expected: Any, s: Scope) -> bool:
        # Zeros would make every later task trivial.
        is_attempt = np.isfinite(answer).all() and (np.any(answer) or not np.any(expected))
        return bool(is_attempt and np.shape(answer) == np.shape(expected))

    def near_miss(self, expected: Any, s: Scope) -> Any:
        wrong = np.array(expected, dtype=float)
        last = np.flatnonzero(np.isfinite(wrong))[-1]
        step = 2.718 * self._margin(wrong).flat[last] if self.tolerance or self.absolute else 1
        wrong.flat[last] += step
        return wrong

    def tolerance_note(self) -> str:
        if self.absolute:
            return _("Checked to ±{margin:g}.").format(margin=self.absolute)
        if not self.tolerance:
            return ""
        if self.probability:
            note = _("Checked to {percent:g}% of the probability or its complement: do not round.")
        else:
            note = _("Checked to {percent:g}%.")
        return note.format(percent=100 * self.tolerance)

    def shown(self, answer: Any, s: Scope) -> str:
        if np.ndim(answer) and len(answer) == len(self.names):
            rows = zip(self.names, answer, strict=True)
            return "; ".join(f"{n}{' =' if n.isidentifier() else ':'} {brief(v)}" for n, v in rows)
        return brief(answer)

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        return self._diagnose_numbers(answer, expected)

    def locate(self, answer: Any, expected: Any, s: Scope) -> str:
        if answer is None or _squeezed(answer).shape != _squeezed(expected).shape:
            return ""
        off = ~self._agreeing(_squeezed(answer), _squeezed(expected))
        return self._first_difference(off) if off.size > 1 and off.any() else ""

    def misses(self, answer: Any, expected: Any) -> np.ndarray:
        """How far off each value is, in tolerances; all infinite if the size is wrong."""
        got, wanted = _squeezed(answer), _squeezed(expected)
        if got.shape != wanted.shape:
            return np.full(wanted.shape, np.inf)
        is_noise = (got == wanted) | (abs(got - wanted) <= 100 * _FLOAT_NOISE * abs(wanted))
        misses = np.where(is_noise, 0, abs(got - wanted) / self._margin(wanted))
        return np.where(
            np.isnan(misses), np.inf, np.where((wanted == 0) & (misses <= 1), 0, misses)
        )

    def _diagnose_numbers(self, answer: Any, expected: Any, by_row: bool = True) -> str:
        got, wanted = _squeezed(answer), _squeezed(expected)
        if got.shape != wanted.shape:
            return _wrong_shape(got, wanted)
        off = ~self._agreeing(got, wanted)
        if not np.isfinite(got[off]).all():
            return _(
                "The result holds `nan` or `inf`. The usual causes are a division by zero, "
                "and a root, a fractional power or a logarithm of a negative number."
            )
        if self.tolerance and all(map(_is_rounding_of, got[off].tolist(), wanted[off].tolist())):
            if self.probability and np.all(got[off] == 1):
                return _(
                    "This is exactly 1. A probability near 1 is judged by its distance from 1, "
                    "so if you rounded it, keep all its digits."
                )
            if self.probability and np.any(wanted[off] > 0.9):
                return _(
                    "This looks rounded too far. A probability near 1 is judged by its distance "
                    "from 1, so keep all its digits."
                )
            return _("This looks rounded too far. Keep more digits, or let Python keep them all.")
        if slip := self._general_slip(got, wanted):
            return slip
        remarks = [self._first_difference(off)] if by_row and got.size > 1 else []
        if self.probability and np.any(((got < 0) | (got > 1 + 1e-9)) & (wanted <= 1)):
            remarks.append(_("A probability lies between 0 and 1."))
        elif self.tolerance or self.absolute:
            remarks.append(self._how_far(got[off], wanted[off]))
        return " ".join(filter(None, [*remarks, self.advice()]))

    def _how_far(self, values: np.ndarray, right: np.ndarray) -> str:
        got, wanted, shown = values[0], right[0], brief(values[0])
        ratio, alike = got / wanted if wanted else 0, slice(1 if self.names else None)
        for factor in UNIT_FACTORS:
            scale = factor if ratio > 1 else 1 / factor
            if np.allclose(values[alike], scale * right[alike], rtol=1e-6, atol=0):
                large = _("{value} is exactly {factor} times too large.")
                small = _("{value} is exactly {factor} times too small.")
                return (large if ratio > 1 else small).format(value=shown, factor=factor)
        if abs(ratio - 1) <= _CLOSE and not (self.probability and wanted > 0.9):
            return _("{value} is close, but outside the tolerance.").format(value=shown)
        message = _("{value} is too large.") if got > wanted else _("{value} is too small.")
        return message.format(value=shown)

    def _general_slip(self, got: np.ndarray, wanted: np.ndarray) -> str:
        with np.errstate(all="ignore"):
            slips = [
                (
                    got / 100,
                    _(
                        "This is exactly 100 times too large. "
                        "If it is in per cent, give a fraction."
                    ),
                ),
                (got * 100, _("This is 100 times too small. Check the units and per cents.")),
                (1 / got, _("This is the reciprocal of what is asked: the ratio is upside down.")),
                (-got, _("The sign is wrong.")),
                (got.T, _("The rows and the columns are swapped.")),
                (np.flip(got), _("The values are in reverse order.")),
            ]
        if np.all((wanted >= 0) & (wanted <= 1)):
            hint = _("This is the complement: 1 minus what is asked.")
            slips.insert(0, (1 - got, hint))
        for mended, hint in slips:
            if self._agree(mended, wanted):
                return hint
        if got.ndim == 1 and self._agree(np.sort(got), np.sort(wanted)):
            return _("The values are right, but their order is not.")
        return ""

    def _first_difference(self, off: np.ndarray) -> str:
        first = np.argwhere(off)[0]
        if len(self.names) == len(off):
            return _("The first wrong value is `{name}`.").format(name=self.names[first[0]])
        if off.all():
            return _("None of the values is right.")
        if off.ndim == 2:
            message = _("The first wrong value is in row {row}, column {column}, counting from 1.")
            return message.format(row=first[0] + 1, column=first[1] + 1)
        message = _("The first wrong value is number {row} of {count}, counting from 1.")
        return message.format(row=first[0] + 1, count=len(off))

    def _agree(self, answer: Any, expected: Any) -> bool:
        got, wanted = _squeezed(answer), _squeezed(expected)
        return got.shape == wanted.shape and bool(self._agreeing(got, wanted).all())

    def _agreeing(self, got: np.ndarray, wanted: np.ndarray) -> np.ndarray:
        with np.errstate(invalid="ignore"):
            within = np.isfinite(wanted) & (abs(got - wanted) <= self._margin(wanted))
        return np.asarray(within | (got == wanted))

    def _margin(self, wanted: np.ndarray) -> np.ndarray:
        size = np.where(np.isfinite(wanted), abs(wanted), 0.0)
        judged = np.minimum(size, abs(1 - wanted)) if self.probability else size
        # An exact zero may come out of a subtraction as noise.
        noise = np.where(size == 0, 1e3 * (size.max(initial=0) or 1), 4 * size) * _FLOAT_NOISE
        return np.asarray(np.maximum(self.tolerance * judged, self.absolute) + noise)


def _squeezed(value: Any) -> np.ndarray:
    return np.squeeze(np.asarray(value, dtype=float))


def _has_decimal_comma(value: Any) -> bool:
    """Typing 0,95 or 3,8e-4 makes a pair that starts with a whole number."""
    return isinstance(value, tuple) and len(value) == 2 and isinstance(value[0], int)


def _is_rounding_of(got: float, wanted: float) -> bool:
    last_digit = 10.0 ** int(Decimal(repr(float(got))).normalize().as_tuple().exponent)
    return abs(got - wanted) <= min(0.5000001 * last_digit, 0.1 * abs(wanted))


def _wrong_shape(got: np.ndarray, wanted: np.ndarray) -> str:
    if wanted.ndim == 0 and got.shape == (2,) and all(value.is_integer() for value in got):
        return _(_DECIMAL_COMMA)
    if wanted.ndim == 0:
        return _("One number is expected, but there are {count}.").format(count=got.size)
    got_size, wanted_size = (" × ".join(map(str, a.shape)) or "1" for a in (got, wanted))
    message = _("The size is wrong. Values expected: {wanted}. Values given: {got}.")
    return message.format(wanted=wanted_size, got=got_size)
