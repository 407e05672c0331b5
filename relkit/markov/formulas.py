"""Numbers that remember the formula they came from, so that arrows can show it.

This is not sympy, for three reasons. A `Rate` is a float, so numpy and a beginner's code take it
as it is, where a sympy expression needs `subs` first. It keeps the factors in the order in which
they were typed, so a student knows their own formula on the drawing; sympy sorts them. And the
grader reads formulas from strangers' notebooks as plain JSON, where `sympify` would call `eval`.
"""

import math
import operator
import re
import unicodedata
from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any, NamedTuple

from relkit.errors import InputError
from relkit.i18n import _

# A longer formula is no use on an arrow, and a loop could make one grow without end.
_MAX_FACTORS = 40
_NAME = re.compile(r"[^\W_]+(_[^\W_]+)?")


class _Group(NamedTuple):
    """A sum in brackets, or a divisor."""

    terms: "_Sum"
    divides: bool = False


_Factors = tuple[str | _Group, ...]
_Sum = tuple[tuple[float, _Factors], ...]


class Rate(float):
    """A float that keeps its formula through + - * /. Start from `symbol`.

    >>> rate = (1 - symbol("α", 0.75)) * symbol("λ_0", 2.0)
    >>> rate, rate.formula
    (0.5, '(1 - α)λ0')
    """

    _terms: _Sum

    def __new__(cls, value: float, _terms: _Sum | None = None) -> "Rate":
        self = super().__new__(cls, value)
        fits = _terms is not None and _size(_terms) <= _MAX_FACTORS
        self._terms = _terms if _terms and fits else _terms_of(float(value))
        return self

    @property
    def formula(self) -> str:
        """The formula as plain text."""
        return _write(self._terms, lambda name: _(name).replace("_", ""), "", "{:.4g}".format)

    @property
    def latex(self) -> str:
        """The formula as LaTeX, without dollar signs."""
        return _write(self._terms, _latex_name, " ", _latex_number)

    def source(self, variables: Mapping[str, str]) -> str:
        """The formula as Python, given the variable that holds each symbol."""
        return _write(self._terms, variables.__getitem__, " * ", "{:.15g}".format)

    def __add__(self, other: Any) -> Any:
        return _apply(operator.add, _add, self, other)

    def __radd__(self, other: Any) -> Any:
        return _apply(operator.add, _add, other, self)

    def __sub__(self, other: Any) -> Any:
        return _apply(operator.sub, _subtract, self, other)

    def __rsub__(self, other: Any) -> Any:
        return _apply(operator.sub, _subtract, other, self)

    def __mul__(self, other: Any) -> Any:
        return _apply(operator.mul, _multiply, self, other)

    def __rmul__(self, other: Any) -> Any:
        return _apply(operator.mul, _multiply, other, self)

    def __truediv__(self, other: Any) -> Any:
        return _apply(operator.truediv, _divide, self, other)

    def __rtruediv__(self, other: Any) -> Any:
        return _apply(operator.truediv, _divide, other, self)

    def __neg__(self) -> "Rate":
        return self * -1


def symbol(name: str, value: float) -> Rate:
    """A named number. An underscore starts the subscript: `symbol("λ_0", 0.001)`.

    >>> lam = symbol("λ_0", 0.001)
    >>> 2 * lam, (2 * lam).formula
    (0.002, '2λ0')
    """
    if not isinstance(name, str) or not _NAME.fullmatch(name):
        raise InputError(_("A symbol's name is letters and digits, with a subscript after '_'."))
    if not isinstance(value, Real):
        raise InputError(_("The value of {name} must be a number.").format(name=name))
    return Rate(float(value), ((1.0, (name,)),))


def evaluated(rate: Rate, values: Mapping[str, float]) -> float:
    """The rate's formula at other values. KeyError if `values` lacks one of its symbols."""

    def total(terms: _Sum) -> float:
        return sum(number * math.prod(map(factor, factors)) for number, factors in terms)

    def factor(each: str | _Group) -> float:
        if isinstance(each, str):
            return float(values[each])
        return 1 / total(each.terms) if each.divides else total(each.terms)

    return total(rate._terms)


def to_json(rate: Rate) -> list[Any]:
    return [float(rate), rate._terms]


def from_json(data: Any) -> Rate:
    """The rate back from `to_json`. Names are checked, as they end up in LaTeX."""

    def terms(listed: Any) -> _Sum:
        return tuple((float(number), tuple(map(factor, factors))) for number, factors in listed)

    def factor(each: Any) -> str | _Group:
        if isinstance(each, str):
            symbol(each, 0)
            return each
        return _Group(terms(each[0]), bool(each[1]))

    return Rate(float(data[0]), terms(data[1]))


def _apply(
    on_values: Callable[[float, float], float],
    on_terms: Callable[[_Sum, _Sum], _Sum],
    left: Any,
    right: Any,
) -> Any:
    if not (isinstance(left, Real) and isinstance(right, Real)):
        return NotImplemented
    value = on_values(float(left), float(right))
    return Rate(value, on_terms(_terms_of(left), _terms_of(right)))


def _terms_of(value: Any) -> _Sum:
    return value._terms if isinstance(value, Rate) else ((float(value), ()),)


def _size(terms: _Sum) -> int:
    factors = [factor for term in terms for factor in term[1]]
    return sum(1 if isinstance(each, str) else 1 + _size(each.terms) for each in factors)


def _add(left: _Sum, right: _Sum) -> _Sum:
    total: dict[_Factors, float] = {}
    for number, factors in left + right:
        total[factors] = total.get(factors, 0.0) + number
    return tuple((number, factors) for factors, number in total.items() if number) or ((0.0, ()),)


def _subtract(left: _Sum, right: _Sum) -> _Sum:
    return _add(left, tuple((-number, factors) for number, factors in right))


def _one_term(terms: _Sum) -> tuple[float, _Factors]:
    return terms[0] if len(terms) == 1 else (1.0, (_Group(terms),))


def _multiply(left: _Sum, right: _Sum) -> _Sum:
    (a, first), (b, second) = _one_term(left), _one_term(right)
    return ((a * b, tuple(sorted(first + second, key=_is_divisor))),)


def _is_divisor(factor: str | _Group) -> bool:
    return isinstance(factor, _Group) and factor.divides


def _divide(left: _Sum, right: _Sum) -> _Sum:
    number, factors = _one_term(right)
    if number and not factors:
        return _multiply(left, ((1 / number, ()),))
    return _multiply(left, ((1.0, (_Group(right, divides=True),)),))


def _write(
    terms: _Sum, name: Callable[[str], str], times: str, numeral: Callable[[float], str]
) -> str:
    def factor_text(factor: str | _Group) -> str:
        if isinstance(factor, str):
            return name(factor)
        inner = _write(factor.terms, name, times, numeral)
        number, factors = _one_term(factor.terms)
        bare = number == 1 and len(factors) == 1 and isinstance(factors[0], str)
        return inner if bare else f"({inner})"

    text = ""
    for number, factors in terms:
        above = [factor_text(each) for each in factors if not _is_divisor(each)]
        if abs(number) != 1 or not above:
            above.insert(0, numeral(abs(number)))
        below = "".join("/" + factor_text(each) for each in factors if _is_divisor(each))
        sign = (" - " if number < 0 else " + ") if text else ("-" if number < 0 else "")
        text += sign + times.join(above) + below
    return text


def _latex_name(name: str) -> str:
    base, __, subscript = _(name).partition("_")
    greek = unicodedata.name(base[0], "").removeprefix("GREEK SMALL LETTER ")
    if len(base) > 1:
        base = rf"\mathrm{{{base}}}"
    elif greek.isalpha() and greek != "OMICRON":
        base = "\\" + greek.lower().replace("lamda", "lambda")
    return rf"{base}_{{\mathrm{{{subscript}}}}}" if subscript else base


def _latex_number(number: float) -> str:
    digits, __, power = f"{number:.4g}".partition("e")
    return rf"{digits} \cdot 10^{{{int(power)}}}" if power else digits
