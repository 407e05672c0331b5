"""The formulas of lab 3, written as the lesson writes them so that mistakes can vary them."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.special import gamma

from relkit.workbook import Scope

UNITS = 200
STOPS = (150, 100, 50, 20)
KOLMOGOROV_FACTORS = {0.2: 1.07, 0.1: 1.22, 0.05: 1.36, 0.02: 1.52}
TABLE_STEP = 0.05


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


def by_moments(mean: float, cv: float) -> Any:
    b = root(lambda b: variation(b) - cv)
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


def limit(level: float = 0.05) -> float:
    return KOLMOGOROV_FACTORS[level] / UNITS**0.5


def censored(times: Any, r: int) -> Any:
    ordered = np.sort(times)
    return np.minimum(ordered, ordered[r - 1])


def samples(s: Scope) -> list[tuple[Any, int]]:
    """The times of each stopped test, by the scope's own censoring, and its r."""
    return [(s["censored"](s["lifetimes"], r), r) for r in STOPS]


def equation(b: float, x: Any, r: int) -> Any:
    return 1 / b + np.log(x[:r]).mean() - np.average(np.log(x), weights=x**b)


def likeliest(x: Any, r: int, left_side: Callable[..., Any] = equation) -> tuple[float, float]:
    b = root(lambda b: left_side(b, x, r))
    return (np.sum(x**b) / r) ** (1 / b), b
