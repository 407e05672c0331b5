"""Lab 6: lifetime laws and their indicators."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from relkit.i18n import N_
from relkit.laws import Weibull
from relkit.workbook import Formula, LabSpec, Mistake, Number, Review, Scope, always

from . import views
from .answers import (
    AGE,
    SCORE_OF_ONE_PER_CENT,
    SUMMER,
    all_causes,
    area,
    density,
    estimate,
    hazard,
    heights,
    lognormal,
    moment_steps,
    moments,
    next_summer,
    own_causes,
    own_survival,
    periods,
    rivals,
    survival,
    weibull,
)
from .data import RANKS, TESTED, assignment, given
from .defence import OPEN_QUESTIONS, PROBLEMS
from .further import FURTHER
from .questions import QUESTIONS


def slip(hint: str, function: Callable[..., Any]) -> Mistake:
    return Mistake(hint, always(function))


def weibull_probes(s: Scope) -> list[tuple[Any, ...]]:
    return [
        (np.array([5e3, 2e4, 4e4, 6e4]), s.scale, s.shape),
        (np.array([30.0, 400.0, 900.0]), 500.0, 0.8),
    ]


NO_INNER_SCALE = N_("A factor 1/a is missing: the derivative of t/a is not 1.")
WRONG_TAIL = N_("You found the age by which most units have failed. Most must still be working.")
UNDO_POWER = N_("To undo the power b, raise to the power `(1 / b)`, with the brackets.")
NOT_LN_T = N_("μ is not ln T: check the term s²/2 and its sign.")
NO_CONDITION = N_("The fan is known to work at 25 000 hours: count only among the survivors.")
NOT_INTEGRATED = N_("A hazard that changes with age must be integrated, not multiplied by t.")

TASKS = [
    Formula(
        "survival",
        N_("Survival"),
        always(survival),
        probes=weibull_probes,
        probability=True,
        formula=N_("P(t) = exp(−(t/a)^b)"),
        hint=N_("Divide t by a, raise the result to the power b, and only then change the sign."),
        mistakes=[
            slip(
                N_("The power b belongs to t/a alone, not to the whole exponential."),
                lambda t, a, b: np.exp(-t / a) ** b,
            ),
            slip(
                N_("The power b belongs to the whole ratio t/a: check the brackets."),
                lambda t, a, b: np.exp(-t / a**b),
            ),
        ],
    ),
    Formula(
        "density",
        N_("The density"),
        lambda s: lambda t, a, b: hazard(t, a, b) * s["survival"](t, a, b),
        probes=weibull_probes,
        formula=N_("f(t) = (b/a)·(t/a)^(b − 1)·P(t)"),
        unit=N_("per hour"),
        hint=N_("The density is u′ times P. Put a power such as `(b - 1)` in brackets."),
        mistakes=[
            slip(NO_INNER_SCALE, lambda t, a, b: a * density(t, a, b)),
            slip(N_("This is u′ alone. The exponential stays in the derivative."), hazard),
            slip(
                N_("Differentiating a power lowers it by one."),
                lambda t, a, b: density(t, a, b) * t / a,
            ),
        ],
    ),
    Formula(
        "hazard",
        N_("The hazard"),
        lambda s: lambda t, a, b: s["density"](t, a, b) / s["survival"](t, a, b),
        probes=weibull_probes,
        formula=N_("λ(t) = (b/a)·(t/a)^(b − 1)"),
        unit=N_("per hour"),
        hint=N_("Divide your density by your survival function."),
        mistakes=[
            slip(NO_INNER_SCALE, lambda t, a, b: a * hazard(t, a, b)),
            slip(N_("This is the density. The hazard counts only among the survivors."), density),
            slip(
                N_("You divided by the share that has failed. Divide by the share that works."),
                lambda t, a, b: density(t, a, b) / (1 - survival(t, a, b)),
            ),
        ],
    ),
    Formula(
        "from_hazard",
        N_("From the hazard back to survival"),
        always(lambda t, c, d: np.exp(-c * t - d * t**2 / 2)),
        probes=lambda s: [
            (np.array([500.0, 4000.0, 9000.0]), 5e-5, 2e-8),
            (np.array([2.0, 7.0]), 0.1, 0.03),
        ],
        probability=True,
        formula=N_("P(t) = exp(−c₀t − c₁t²/2)"),
        used_at=lambda s: (SUMMER, *s.filter_hazard),
        hint=N_(
            "Integrate c₀ and c₁x separately from 0 to t, and put minus the sum in the exponent."
        ),
        mistakes=[
            slip(NOT_INTEGRATED, lambda t, c, d: np.exp(-(c + d * t) * t)),
            slip(
                N_("The exponent holds the hazard itself. It needs the hazard's integral."),
                lambda t, c, d: np.exp(-(c + d * t)),
            ),
        ],
    ),
    Number(
        "moments",
        N_("The mean life and the scatter"),
        lambda s: moments(s, lambda variance, mean: np.sqrt(variance) / mean),
        names=("mean", "cv"),
        formula=N_("T = ∫P dt; σ² = ∫2t·P dt − T²; v = σ/T"),
        steps=moment_steps,
        hint=N_(
            "Give `np.trapezoid` the values first and the grid second, and keep the factor 2t."
        ),
        mistakes=[
            Mistake(
                N_("The second area is not yet the variance: subtract T²."),
                lambda s: moments(s, lambda variance, mean: np.sqrt(variance + mean**2) / mean),
            ),
            Mistake(
                N_("You used the variance σ². Take its square root first."),
                lambda s: moments(s, lambda variance, mean: variance / mean),
            ),
            Mistake(
                N_("Your v is in per cent. Give it as a fraction."),
                lambda s: moments(s, lambda variance, mean: 100 * np.sqrt(variance) / mean),
            ),
            Mistake(
                N_("Your second value is σ, in hours. Divide it by the mean life."),
                lambda s: moments(s, lambda variance, mean: np.sqrt(variance)),
            ),
        ],
    ),
    Formula(
        "gamma_life",
        N_("The γ-per-cent life"),
        always(weibull("gamma_life")),
        probes=lambda s: [(np.array([99.0, 90.0, 50.0]), s.scale, s.shape), (80.0, 500.0, 0.8)],
        formula=N_("t = a·(−ln(γ/100))^(1/b)"),
        unit=N_("hours"),
        hint=N_("Take the logarithm of both sides, change the sign, and undo the power b."),
        mistakes=[
            slip(WRONG_TAIL, lambda gamma, a, b: Weibull(a, b).quantile(gamma / 100)),
            slip(UNDO_POWER, lambda gamma, a, b: a * -np.log(gamma / 100) / b),
            slip(UNDO_POWER, lambda gamma, a, b: a * (-np.log(gamma / 100)) ** b),
        ],
    ),
    Number(
        "next_summer",
        N_("One more summer"),
        lambda s: next_summer(s, lambda start, end: end / start),
        names=("p_new", "p_used"),
        probability=True,
        formula=N_("P(t₁, t₂) = P(t₂)/P(t₁)"),
        steps=lambda s: {"p_start": own_survival(s, AGE), "p_end": own_survival(s, AGE + SUMMER)},
        hint=N_("t₁ and t₂ are the fan's ages at the start and at the end of the summer."),
        mistakes=[
            Mistake(NO_CONDITION, lambda s: next_summer(s, lambda start, end: end)),
            Mistake(NO_CONDITION, lambda s: next_summer(s, lambda start, end: 1 - (start - end))),
            Mistake(
                N_("A used fan is as good as new only under the exponential law."),
                lambda s: s["next_summer"][[0, 0]],
            ),
        ],
    ),
    Number(
        "residual",
        N_("The mean residual life"),
        lambda s: area(s, AGE) / own_survival(s, AGE),
        formula=N_("T(t₁) = (the area under P beyond t₁)/P(t₁)"),
        steps=lambda s: {"area": area(s, AGE), "p_start": own_survival(s, AGE)},
        unit=N_("hours"),
        hint=N_("The grid starts at the fan's present age and ends where P is practically zero."),
        mistakes=[
            Mistake(NO_CONDITION, lambda s: area(s, AGE)),
            Mistake(
                N_("The mean life less the age ignores that this fan has survived so far."),
                lambda s: s["moments"][0] - AGE,
            ),
            Mistake(
                N_("Your area starts at age 0. Only the part beyond the present age counts."),
                lambda s: area(s) / own_survival(s, AGE),
            ),
        ],
    ),
    Number(
        "lognormal",
        N_("A lognormal law with the same moments"),
        lognormal,
        names=("s", "mu"),
        formula=N_("s = √ln(1 + v²); μ = ln T − s²/2"),
        steps=lambda s: {"s": lognormal(s)[0]},
        hint=N_("Solve the formula of v² for s first, and then the formula of T for μ."),
        mistakes=[
            Mistake(N_("ln(1 + v²) is s², not s."), lambda s: lognormal(s, power=1)),
            Mistake(NOT_LN_T, lambda s: lognormal(s, shift=0)),
            Mistake(NOT_LN_T, lambda s: lognormal(s, shift=0.5)),
        ],
    ),
    Number(
        "rivals",
        N_("Three laws, three answers"),
        rivals,
        names=("by_weibull", "by_lognormal", "by_exponential"),
        tolerance=0.01,
        formula=N_(
            "Weibull: a·(−ln 0.99)^(1/b); lognormal: exp(μ − 2.3263·s); exponential: −T·ln 0.99"
        ),
        steps=lambda s: {"log_life": np.log(rivals(s)[1])},
        unit=N_("hours"),
        hint=N_("For each law, solve P(t) = 0.99 for t. The lognormal formula gives ln t first."),
        mistakes=[
            Mistake(WRONG_TAIL, lambda s: rivals(s, score=-SCORE_OF_ONE_PER_CENT)),
            Mistake(WRONG_TAIL, lambda s: rivals(s, survivors=0.01)),
            Mistake(WRONG_TAIL, lambda s: rivals(s, -SCORE_OF_ONE_PER_CENT, 0.01, gamma=1)),
            Mistake(
                N_("Your `gamma_life` takes per cent, not a fraction."),
                lambda s: rivals(s, gamma=0.99),
            ),
        ],
    ),
    Formula(
        "all_causes",
        N_("Three causes at once"),
        own_causes,
        probes=lambda s: [
            (np.array([100.0, 5e3, 3e4]), s.defects, s.surge_rate, s.scale, s.shape),
            (np.array([30.0, 400.0]), 0.01, 0.001, 500.0, 4.0),
        ],
        probability=True,
        formula=N_("P(t) = exp(−2k√t − λ₀t − (t/a)^b)"),
        hint=N_("Integrate each hazard. A sum in the exponent is a product of survival functions."),
        mistakes=[
            slip(NOT_INTEGRATED, lambda t, k, rate, a, b: all_causes(t, k / 2, rate, a, b)),
            slip(
                NOT_INTEGRATED,
                lambda t, k, rate, a, b: np.exp(-t * (k / np.sqrt(t) + rate + hazard(t, a, b))),
            ),
            slip(
                N_(
                    "Hazards add, but probabilities of survival do not: the "
                    "fan must survive all three."
                ),
                lambda t, k, rate, a, b: (
                    np.exp(-2 * k * np.sqrt(t)) + np.exp(-rate * t) + survival(t, a, b)
                ),
            ),
        ],
    ),
    Number(
        "periods",
        N_("The three periods"),
        periods,
        names=("running_in_ends", "wear_out_starts"),
        formula=N_("t₁ = (k/λ₀)²; t₂ = a·(λ₀a/b)^(1/(b − 1))"),
        unit=N_("hours"),
        hint=N_("Set each of the two changing hazards equal to λ₀, and solve for t."),
        mistakes=[
            Mistake(
                N_("k/λ₀ is the square root of the age, not the age."),
                lambda s: periods(s, first_power=1),
            ),
            Mistake(
                N_("The power in the hazard of wear is b − 1, not b."),
                lambda s: periods(s, extra_power=1),
            ),
        ],
    ),
    Number(
        "estimate",
        N_("A law from two failures"),
        estimate,
        names=("b_test", "a_test"),
        formula=N_("b = (y₁₆ − y₅)/ln(t₁₆/t₅); a = t₅·exp(−y₅/b)"),
        steps=lambda s: {"y5": heights()[0], "y16": heights()[1], "b_test": estimate(s)[0]},
        hint=N_(
            "b is the slope of y against ln t. Then put one of the points into the line to find a."
        ),
        mistakes=[
            Mistake(
                N_("You took the 6th and the 17th failure: Python counts from 0."),
                lambda s: estimate(s, places=RANKS),
            ),
            Mistake(
                N_("You used the supplier's b to find a. Use your own estimate."),
                lambda s: estimate(s, known_shape=s.shape),
            ),
            Mistake(
                N_("Your second value is ln a, not a."),
                lambda s: np.array([estimate(s)[0], np.log(estimate(s)[1])]),
            ),
            Mistake(
                N_("Divide the failure's number by n + 1, not by n."),
                lambda s: estimate(s, RANKS / TESTED),
            ),
            Mistake(
                N_("i/(n + 1) is the share that has failed. The line needs P."),
                lambda s: estimate(s, 1 - RANKS / (TESTED + 1)),
            ),
        ],
    ),
]

MARKS = {
    "survival": 1,
    "density": 2,
    "hazard": 1,
    "from_hazard": 2,
    "moments": 2,
    "gamma_life": 3,
    "next_summer": 2,
    "residual": 2,
    "lognormal": 2,
    "rivals": 3,
    "all_causes": 3,
    "periods": 3,
    "estimate": 4,
}

LAB = LabSpec(
    folder=Path(__file__).parent,
    number=6,
    title=N_("Lifetime laws and their indicators"),
    given=given,
    assignment=assignment,
    tasks=[*TASKS, *QUESTIONS, Review(), *FURTHER],
    views=views.VIEWS,
    problems=PROBLEMS,
    open_questions=OPEN_QUESTIONS,
    marks=MARKS,
    edition=2,
)
