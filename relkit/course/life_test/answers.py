"""The formulas of lab 3, written as the lesson writes them so that mistakes can vary them."""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

import numpy as np
from scipy.special import gamma

from relkit.workbook import Scope, StudentCode

from .data import STOPS, UNITS

KOLMOGOROV_FACTORS = {0.2: 1.07, 0.1: 1.22, 0.05: 1.36, 0.02: 1.52}
TABLE_STEP = 0.05
REPEATS = 1000
ALLOWED_ERROR = 0.1
CHOICES = range(20, 101, 10)  # of r, in the table of risks


def lifetimes(u: Any, a: float, b: float) -> Any:
    return a * (-np.log(1 - u)) ** (1 / b)


def moments(t: Any, ddof: int = 1) -> Any:
    deviation = t.std(ddof=ddof)
    return np.array([t.mean(), deviation**2, deviation, deviation / t.mean()])


def g(b: Any) -> Any:
    return gamma(1 + 1 / b)


def variation(b: Any) -> Any:
    return np.sqrt(gamma(1 + 2 / b) / g(b) ** 2 - 1)


def root(function: Callable[[float], Any]) -> float:
    from scipy.optimize import brentq

    return float(brentq(function, 0.2, 30))


def by_moments(mean: float, cv: float, of_shape: Callable[[float], Any] = variation) -> Any:
    b = root(lambda b: of_shape(b) - cv)
    return np.array([mean / g(b), b])


def by_table(mean: float, cv: float) -> Any:
    shapes = np.arange(4, 601) * TABLE_STEP
    b = shapes[np.abs(variation(shapes) - cv).argmin()]
    return np.array([mean / g(b), b])


def gaps(ordered: Any, a: float, b: float) -> Any:
    """F* − F at the top of each step, and at its bottom."""
    levels = np.arange(len(ordered) + 1) / len(ordered)
    return np.array([levels[1:], levels[:-1]]) + np.expm1(-((ordered / a) ** b))


def distance(times: Any, a: float, b: float) -> Any:
    return np.abs(gaps(np.sort(times), a, b)).max()


def own_distance(s: Scope) -> float:
    return float(s["kolmogorov_d"](s["lifetimes"], s.scale, s.shape))


def limit(level: float = 0.05, n: int = UNITS) -> float:
    return KOLMOGOROV_FACTORS[level] / n**0.5


def censored(times: Any, r: int) -> Any:
    ordered = np.sort(times)
    return np.minimum(ordered, ordered[r - 1])


def samples(s: Scope) -> list[tuple[Any, int]]:
    """The times of each stopped test, by the scope's own censoring, and its r."""
    return [(s["censored"](s["lifetimes"], r), r) for r in STOPS]


def log_likelihood(a: float, b: float, x: Any, r: int) -> Any:
    return np.sum(np.log(b / a * (x[:r] / a) ** (b - 1))) - np.sum((x / a) ** b)


def equation(b: float, x: Any, r: int) -> Any:
    return 1 / b + np.log(x[:r]).mean() - np.average(np.log(x), weights=x**b)


def likeliest(x: Any, r: int, left_side: Callable[..., Any] = equation) -> tuple[float, float]:
    b = root(lambda b: left_side(b, x, r))
    return (np.sum(x**b) / r) ** (1 / b), b


def with_mean(scale: float, shape: float) -> Any:
    return np.array([scale, shape, scale * g(shape)])


def fits(s: Scope) -> Any:
    """a*, b* and the mean life of each stopped test, by the scope's own functions."""
    return np.array([s["estimate"](x, r) for x, r in samples(s)])


def repeated_errors(shape: float, r: int) -> Any:
    """δ of many tests stopped at r: a row for the exponential law, and one for Weibull's.

    A Weibull life is a·E^(1/b), where E has a = b = 1, and the estimates transform in the same
    way. So one set of fits serves every student.
    """
    scales, shapes = _unit_fits(r)
    lives = _repeated_lives(shape)
    exponential = (lives[:, :r].sum(axis=1) + (UNITS - r) * lives[:, r - 1]) / r
    weibull = scales ** (1 / shape) * g(shape * shapes)
    return np.abs(np.array([exponential, weibull]) / lives.mean(axis=1) - 1)


def risk(shape: float, r: int) -> float:
    """The share of tests stopped at r whose Weibull mean is off by more than is allowed."""
    return float(np.mean(repeated_errors(shape, r)[1] > ALLOWED_ERROR))


def earliest_stop(s: Scope) -> int:
    return next((r for r in CHOICES if risk(s.shape, r) <= s.accepted_risk), CHOICES[-1])


@cache
def unit_lives() -> Any:
    """The sorted lives of each repeated test, for a = b = 1."""
    u = StudentCode.parse("example").uniforms("life-test/repeats", REPEATS * UNITS)
    return np.sort(lifetimes(u, 1, 1).reshape(REPEATS, UNITS))


@lru_cache(maxsize=1)
def _repeated_lives(shape: float) -> Any:
    return unit_lives() ** (1 / shape)


@cache
def _unit_fits(r: int) -> tuple[Any, Any]:
    """`likeliest` for all the repeated tests at once."""
    from scipy.optimize import newton

    logs = np.log(unit_lives()[:, :r])
    units = np.append(np.ones(r - 1), UNITS - r + 1)  # the survivors share the last time

    def left_side(b: Any) -> Any:
        powers = np.exp(b[:, None] * logs)
        return 1 / b + logs.mean(axis=1) - (powers * logs) @ units / (powers @ units)

    shapes = newton(left_side, 1 / (logs[:, -1] - logs.mean(axis=1)))
    return (np.exp(shapes[:, None] * logs) @ units / r) ** (1 / shapes), shapes
