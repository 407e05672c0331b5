"""Lab 10's tasks on sudden failures: the bolt, the tower and the boards."""

import numpy as np
from scipy.special import ndtr

from relkit.i18n import N_
from relkit.workbook import Formula, Mistake, Number, always

from .answers import (
    BATCH_TIMES,
    CORROSION,
    SHRINKAGE,
    batch,
    batch_terms,
    board_steps,
    boards,
    breaks,
    burn_in,
    corroded,
    factor,
    overload,
    own_batch,
    shrinking,
    skewed_load,
    tower,
    tower_steps,
    with_correlation,
)
from .cycles import CYCLES, MEAN_CYCLES
from .data import STORMS, WARRANTY, load_law, strength_law

FULL_STRENGTH = N_("The first storm meets the full strength: the powers start at 0.")
ONE_STORM = N_("This is for one storm. The bolt must survive all 100.")

TASKS = [
    Formula(
        "overload",
        N_("One storm"),
        always(overload),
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
                always(with_correlation(lambda rho: -rho)),
            ),
            Mistake(
                N_("The correlation is left out: your result does not depend on `rho`."),
                always(with_correlation(lambda rho: 0)),
            ),
            Mistake(
                N_("Standard deviations do not add. Find the variance, then its root."),
                always(with_correlation(lambda rho: -1)),
            ),
            Mistake(
                N_("You used the variance σ². Take its square root first."),
                always(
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
        always(lambda t, *mix: batch(*mix).hazard(t)),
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
                always(lambda t, *mix: batch(*mix).pdf(t)),
            ),
            Mistake(
                N_("That holds only at t = 0. The share of weak boards among the survivors falls."),
                always(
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
            Mistake(FULL_STRENGTH, lambda s: corroded(s, CORROSION)),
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
            Mistake(FULL_STRENGTH, lambda s: shrinking(s, SHRINKAGE)),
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
