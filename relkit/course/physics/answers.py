"""The solvers of lab 10."""

from typing import Any

import numpy as np

from relkit import physics
from relkit.laws import Exponential, Mixture, Normal, Uniform
from relkit.workbook import Scope

from .data import READING_TIMES, STORMS, STRENGTH_CV, WARRANTY, load_law, strength_law

TARGET = 0.9  # the probability of survival for which storms are allowed
SECONDS_AN_HOUR = 3600
CORROSION = 0.998
SHRINKAGE = 0.999999
BATCH_TIMES = np.array([0.0, 1000.0, 5000.0, 20_000.0])


def weak_strength(s: Scope) -> float:
    return s.strength - 2 * s.strength_sd


def one_storm(s: Scope) -> float:
    return float(load_law(s).sf(weak_strength(s)))


def cycles(q: float) -> Any:
    return np.array([1 - (1 - q) ** STORMS, 1 / q, np.log(TARGET) / np.log1p(-q)])


def cycles_but(s: Scope, index: int, value: float) -> Any:
    return np.where(np.arange(3) == index, value, cycles(one_storm(s)))


def lot(s: Scope) -> Uniform:
    return Uniform(weak_strength(s) - s.strength_sd, weak_strength(s) + s.strength_sd)


def lives(s: Scope) -> Any:
    """The mean number of storms for each strength on the lesson's grid."""
    return 1 / load_law(s).sf(np.linspace(*lot(s).support, 1000))


def overload(load: float, load_sd: float, strength: float, strength_sd: float, rho: float) -> float:
    return physics.overload_probability(Normal(load, load_sd), Normal(strength, strength_sd), rho)


def with_correlation(change: Any) -> Any:
    return lambda load, a, strength, b, rho: overload(load, a, strength, b, change(rho))


def root(function: Any, low: float, high: float) -> float:
    from scipy.optimize import brentq

    return brentq(function, low, high, rtol=1e-8)


def factor(s: Scope, fixed_sd: float | None = None) -> float:
    def excess(n: float) -> float:
        strength = n * s.load
        return (
            s["overload"](s.load, s.load_sd, strength, fixed_sd or STRENGTH_CV * strength, 0)
            - s.target
        )

    return root(excess, 1, 5)


def breaks(s: Scope, strength: Any, storms: int = STORMS) -> float:
    return 1 - physics.cycle_reliability(load_law(s), strength, storms)


def tower(s: Scope, seconds: float = SECONDS_AN_HOUR, mean_share: float = 1) -> Any:
    rate = seconds * physics.crossing_rate(s.level, mean_share * s.sway_mean, s.sway_sd, s.speed_sd)
    return np.array([rate, -np.expm1(-rate * WARRANTY)])


def tower_steps(s: Scope) -> dict[str, Any]:
    peak = np.exp(-(((s.level - s.sway_mean) / s.sway_sd) ** 2) / 2)
    return {"peak": peak, "tower_rate": tower(s)[0], "q_tower": tower(s)[1]}


def batch(w: float, rate1: float, rate2: float) -> Mixture:
    return Mixture([Exponential(rate1), Exponential(rate2)], [w, 1 - w])


def own_batch(s: Scope) -> tuple[float, float, float]:
    return s.weak_share, s.weak_rate, s.good_rate


def batch_terms(s: Scope) -> dict[str, Any]:
    weak, good = np.exp(-np.outer([s.weak_rate, s.good_rate], BATCH_TIMES))
    return {"weak": s.weak_share * weak, "good": (1 - s.weak_share) * good}


def burn_in(s: Scope) -> float:
    return root(lambda t: s["batch_hazard"](t, *own_batch(s)) - 2 * s.good_rate, 0, 20_000)


def boards(s: Scope, start: float, end: float) -> Any:
    raw, sold, served = batch(*own_batch(s)).sf([WARRANTY, start, end])
    return np.array([1 - raw, 1 - served / sold])


def board_steps(s: Scope) -> dict[str, Any]:
    sold, served = batch(*own_batch(s)).sf(s["burn_in"] + np.array([0, WARRANTY]))
    return {"q_raw": s["boards"][0], "sold": sold, "served": served}


def corroded(s: Scope, first: float = 1.0) -> float:
    return 1 - physics.weakening_reliability(load_law(s), first * s.strength, CORROSION, STORMS)


def shrinking(s: Scope, first: float = 1.0) -> float:
    return 1 - physics.shrinking_reliability(first * (1 - s.target), SHRINKAGE, STORMS)


def skewed_load(s: Scope) -> float:
    scale = s.load_sd * np.sqrt(6) / np.pi
    load = physics.Gumbel(s.load - np.euler_gamma * scale, scale)
    x = np.linspace(0, 2 * s.strength, 1000)
    return float(np.trapezoid(load.sf(x) * strength_law(s).pdf(x), x))


def wear(s: Scope) -> Any:
    found = physics.RisingWear.estimate(READING_TIMES, s.readings)
    return np.array([found.speed, found.diffusion])


def worn(t: Any, k: float, b: float, margin: float) -> Any:
    return physics.RisingWear(k, b).law(margin).cdf(t)


def dm(s: Scope) -> Any:
    k, b = s["wear"]
    return np.array([s.margin / k, b / np.sqrt(k * s.margin)])


def straight(s: Scope, ddof: int = 1) -> Any:
    speeds = s.readings[:, -1] / READING_TIMES[-1]
    law = physics.StraightWear(speeds.mean(), speeds.std(ddof=ddof) / speeds.mean()).law(s.margin)
    return np.array([law.alpha, law.beta, law.cdf(WARRANTY)])
