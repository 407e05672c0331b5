"""Lab 10's tasks on sudden failures: the bolt, the tower and the boards."""

from typing import Any

import numpy as np
from scipy.special import ndtr

from relkit import physics
from relkit.course.physics.cycles import CYCLES, MEAN_CYCLES
from relkit.course.physics.data import STORMS, STRENGTH_CV, WARRANTY, load_law, strength_law
from relkit.i18n import N_
from relkit.laws import Exponential, Mixture, Normal
from relkit.workbook import Formula, Mistake, Number, Scope

SECONDS_AN_HOUR = 3600
CORROSION = 0.998
SHRINKAGE = 0.999999
BATCH_TIMES = np.array([0.0, 1000.0, 5000.0, 20_000.0])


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


ONE_STORM = N_("This is for one storm. The bolt must survive all 100.")

TASKS = [
    Formula(
        "overload",
        N_("One storm"),
        lambda s: overload,
        # The first probe has a correlation, so that a slip in its term is not taken for a
        # number typed into the function.
        probes=lambda s: [
            (s.load, s.load_sd, s.strength, s.strength_sd, 0.3),
            (s.load, s.load_sd, s.strength, s.strength_sd, 0.0),
            (50.0, 12.0, 80.0, 5.0, -0.4),
        ],
        used_at=lambda s: (s.load, s.load_sd, s.strength, s.strength_sd, 0.0),
        probability=True,
        hint=N_(
            "Check the variance. Then put x = 0 and the reserve's mean and σ into Φ, `norm.cdf`."
        ),
        formula=N_("q = Φ(−(S̄ − L̄)/σ); σ² = σS² + σL² − 2ρ·σS·σL"),
        steps=lambda s: {"variance": s.load_sd**2 + s.strength_sd**2},
        mistakes=[
            Mistake(
                N_(
                    "The term with ρ has the wrong sign: if the strength follows the "
                    "load, the reserve scatters less."
                ),
                lambda s: with_correlation(lambda rho: -rho),
            ),
            Mistake(
                N_("The correlation is left out: your result does not depend on `rho`."),
                lambda s: with_correlation(lambda rho: 0),
            ),
            Mistake(
                N_("Standard deviations do not add. Find the variance, then its root."),
                lambda s: with_correlation(lambda rho: -1),
            ),
            Mistake(
                N_("You used the variance σ². Take its square root first."),
                lambda s: (
                    lambda load, a, strength, b, rho: ndtr(
                        (load - strength) / (a * a + b * b - 2 * rho * a * b)
                    )
                ),
            ),
        ],
    ),
    Number(
        "factor",
        N_("The safety factor"),
        factor,
        hint=N_(
            "For a trial n, find the mean strength, its deviation and q. Return q less the target."
        ),
        formula=N_("Φ(−(n·L̄ − L̄)/√((0.12·n·L̄)² + σL²)) − q₀ = 0"),
        mistakes=[
            Mistake(
                N_("You kept the old σ of the strength. It grows with the mean strength."),
                lambda s: factor(s, s.strength_sd),
            ),
            Mistake(
                N_("This is the factor that the bolt has now, not the one that it needs."),
                lambda s: s.strength / s.load,
            ),
        ],
    ),
    CYCLES,
    Number(
        "real_bolt",
        N_("A bolt of unknown strength"),
        lambda s: breaks(s, strength_law(s)),
        probability=True,
        hint=N_(
            "Use `norm.cdf` with the load's numbers and `norm.pdf` with the strength's. "
            "Give `np.trapezoid` the grid too."
        ),
        formula=N_("Q = 1 − ∫F_L(x)¹⁰⁰·f_S(x) dx"),
        steps=lambda s: {
            "survives": load_law(s).cdf(np.linspace(0, 2 * s.strength, 1000)) ** STORMS
        },
        mistakes=[
            Mistake(ONE_STORM, lambda s: breaks(s, strength_law(s), 1)),
            Mistake(
                N_(
                    "That would be a new bolt for every storm. Raise to the "
                    "power K inside the integral."
                ),
                lambda s: 1 - (1 - breaks(s, strength_law(s), 1)) ** STORMS,
            ),
        ],
    ),
    MEAN_CYCLES,
    Number(
        "tower",
        N_("The swaying tower"),
        tower,
        names=("tower_rate", "q_tower"),
        hint=N_("Check the brackets around 2πσ and 2σ², and the number of seconds in an hour."),
        formula=N_("λ = 3600·σv/(2π·σx)·exp(−(a − m)²/(2σx²)); Q = 1 − exp(−λt)"),
        steps=tower_steps,
        mistakes=[
            Mistake(
                N_("Your rate is per second, because the speed is in mm per second."),
                lambda s: tower(s, seconds=1),
            ),
            Mistake(
                N_("Your second value is the probability of survival, not of damage."),
                lambda s: np.array([tower(s)[0], 1 - tower(s)[1]]),
            ),
            Mistake(
                N_("Measure the level from the mean deflection, not from zero."),
                lambda s: tower(s, mean_share=0),
            ),
            Mistake(
                N_("λt is the expected number of crossings. It only approximates the probability."),
                lambda s: tower(s)[0] * np.array([1, WARRANTY]),
            ),
        ],
    ),
    Formula(
        "batch_hazard",
        N_("The hazard of a mixed batch"),
        lambda s: lambda t, *mix: batch(*mix).hazard(t),
        probes=lambda s: [
            (BATCH_TIMES, *own_batch(s)),
            (np.array([5.0, 60.0]), 0.3, 0.05, 0.002),
        ],
        hint=N_("Differentiating each term brings its own rate down in front of it."),
        formula=N_(
            "λ(t) = (λ₁·weak + λ₂·good)/(weak + good); weak = w·exp(−λ₁t); good = (1 − w)·exp(−λ₂t)"
        ),
        steps=batch_terms,
        unit=N_("per hour"),
        mistakes=[
            Mistake(
                N_("This is the density. The hazard counts only among the survivors."),
                lambda s: lambda t, *mix: batch(*mix).pdf(t),
            ),
            Mistake(
                N_("That holds only at t = 0. The share of weak boards among the survivors falls."),
                lambda s: (
                    lambda t, w, rate1, rate2: np.full(np.shape(t), w * rate1 + (1 - w) * rate2)
                ),
            ),
        ],
    ),
    Number(
        "burn_in",
        N_("How long to burn in"),
        burn_in,
        hint=N_("Your function must be zero where the hazard is twice a good board's rate."),
        formula=N_("λ(t) − 2λ₂ = 0"),
        unit=N_("hours"),
        mistakes=[
            Mistake(
                N_("After one mean life of the weak boards, 37% of them are still there."),
                lambda s: 1 / s.weak_rate,
            ),
        ],
    ),
    Number(
        "boards",
        N_("What burn-in gives"),
        lambda s: boards(s, s["burn_in"], s["burn_in"] + WARRANTY),
        names=("q_raw", "q_board"),
        probability=True,
        hint=N_("A sold board starts its warranty at the age at which its burn-in ended."),
        formula=N_("q_raw = 1 − P(43800); q_board = 1 − P(burn_in + 43800)/P(burn_in)"),
        steps=board_steps,
        mistakes=[
            Mistake(
                N_(
                    "Boards that fail in the factory are never sold: "
                    "count only among the survivors."
                ),
                lambda s: boards(s, 0, s["burn_in"] + WARRANTY),
            ),
            Mistake(
                N_("The burn-in does not use up the warranty: add the two times."),
                lambda s: boards(s, s["burn_in"], WARRANTY),
            ),
        ],
    ),
]

FURTHER = [
    Number(
        "weakening",
        N_("A corroding bolt"),
        corroded,
        probability=True,
        further=True,
        hint=N_("Make an array of the 100 strengths, and multiply the probabilities of survival."),
        formula=N_("Q = 1 − Π F_L(S̄·0.998ᵏ), k = 0…99"),
        steps=lambda s: {"strengths": s.strength * CORROSION ** np.arange(STORMS)},
        mistakes=[
            Mistake(
                N_("The first storm meets the full strength: the powers start at 0."),
                lambda s: corroded(s, CORROSION),
            ),
        ],
    ),
    Number(
        "shrinking",
        N_("A shrinking chance of survival"),
        shrinking,
        probability=True,
        further=True,
        hint=N_("Multiply the 100 probabilities of survival: the powers of r add up."),
        formula=N_("Q = 1 − p^K·r^(K(K − 1)/2)"),
        mistakes=[
            Mistake(
                N_("The first storm meets the full strength: the powers start at 0."),
                lambda s: shrinking(s, SHRINKAGE),
            ),
        ],
    ),
    Number(
        "skewed_load",
        N_("A load that is not normal"),
        skewed_load,
        probability=True,
        further=True,
        hint=N_("Multiply the strength's `norm.cdf` by `load_density`, and integrate over `x`."),
        formula=N_("q = ∫F_S(x)·f_L(x) dx"),
        mistakes=[
            Mistake(N_("This is q for the normal load."), lambda s: breaks(s, strength_law(s), 1)),
        ],
    ),
]
