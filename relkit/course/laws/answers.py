"""The computations of lab 6. Their optional arguments produce the usual mistakes."""

from collections.abc import Callable
from typing import Any

import numpy as np

from relkit.laws import CompetingCauses, Exponential, Weibull
from relkit.workbook import Scope

from .data import RANKS, TESTED

AGE, SUMMER = 25_000, 3000
SCORE_OF_ONE_PER_CENT = -2.3263


def weibull(method: str) -> Callable[..., Any]:
    return lambda x, a, b: getattr(Weibull(a, b), method)(x)


survival, density, hazard = weibull("sf"), weibull("pdf"), weibull("hazard")


def own_survival(s: Scope, t: Any) -> Any:
    return s["survival"](t, s.scale, s.shape)


def area(s: Scope, start: float = 0, order: int = 1) -> float:
    """∫ order·t^(order - 1)·P under the student's own curve, so that a wrong one is carried."""
    t = np.linspace(start, 4 * s.scale, 1000)
    return float(np.trapezoid(order * t ** (order - 1) * own_survival(s, t), t))


def moments(s: Scope, of_variance: Callable[[float, float], Any]) -> Any:
    mean = area(s)
    return np.array([mean, of_variance(area(s, order=2) - mean**2, mean)])


def moment_steps(s: Scope) -> dict[str, float]:
    return {"mean": area(s), "variance": area(s, order=2) - area(s) ** 2}


def next_summer(s: Scope, used: Callable[[float, float], float]) -> Any:
    new, at_start, at_end = own_survival(s, np.array([SUMMER, AGE, AGE + SUMMER], dtype=float))
    return np.array([new, used(at_start, at_end)])


def lognormal(s: Scope, shift: float = -0.5, power: float = 0.5) -> Any:
    mean, cv = s["moments"]
    log_variance = np.log1p(cv**2)
    return np.array([log_variance**power, np.log(mean) + shift * log_variance ** (2 * power)])


def rivals(
    s: Scope, score: float = SCORE_OF_ONE_PER_CENT, survivors: float = 0.99, gamma: float = 99
) -> Any:
    sigma, mu = s["lognormal"]
    by_weibull = s["gamma_life"](gamma, s.scale, s.shape)
    return np.array([by_weibull, np.exp(mu + score * sigma), -s["moments"][0] * np.log(survivors)])


def all_causes(t: Any, k: float, rate: float, a: float, b: float) -> Any:
    return CompetingCauses(
        [Weibull.from_coefficient(2 * k, 0.5), Exponential(rate), Weibull(a, b)]
    ).sf(t)


def own_causes(s: Scope) -> Callable[..., Any]:
    """The same, with the student's own survival for the wear."""
    return lambda t, k, rate, a, b: np.exp(-2 * k * np.sqrt(t) - rate * t) * s["survival"](t, a, b)


def periods(s: Scope, first_power: float = 2, extra_power: float = 0) -> Any:
    # The student's own hazard is read as a power of age, so that a wrong one is carried.
    at_half, at_scale = s["hazard"](s.scale * np.array([0.5, 1]), s.scale, s.shape)
    wear = (s.surge_rate / at_scale) ** (1 / (np.log2(at_scale / at_half) + extra_power))
    return np.array([(s.defects / s.surge_rate) ** first_power, s.scale * wear])


def heights(shares: Any = RANKS / (TESTED + 1)) -> Any:
    """Where these shares of failed units lie on the Weibull line."""
    return np.log(-np.log1p(-shares))


def estimate(
    s: Scope,
    shares: Any = RANKS / (TESTED + 1),
    places: Any = RANKS - 1,
    known_shape: float | None = None,
) -> Any:
    x, y = np.log(s.lives[places]), heights(shares)
    shape = (y[1] - y[0]) / (x[1] - x[0])
    return np.array([shape, np.exp(x[0] - y[0] / (known_shape or shape))])
