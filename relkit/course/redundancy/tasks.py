"""Lab 1: redundancy without repair."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from relkit.i18n import N_
from relkit.workbook import (
    Curve,
    Formula,
    LabSpec,
    Mistake,
    Number,
    Plot,
    Review,
    Scope,
    always,
    route,
)

from . import data, defence, own_system, views
from .answers import (
    SPARED,
    Function,
    cold,
    cold_from,
    gain,
    gains,
    hot,
    hot_from,
    mean_lives,
    missions,
    reliabilities,
    single,
    weighed,
)
from .data import TIMES
from .own_system import ALPHA_SWAPPED, NO_SWITCH, Q_FOR_P
from .questions import QUESTIONS

FROM_EARLIER_FUNCTIONS: dict[str, list[Callable[[Scope], Any]]] = {
    "p2": [lambda s: hot_from(s["p1"])],
    "p3": [lambda s: cold_from(s["p1"])],
    "p4": [lambda s: weighed(s["p2"], s["p1"]), lambda s: weighed(hot_from(s["p1"]), s["p1"])],
    "p5": [lambda s: weighed(s["p3"], s["p1"]), lambda s: weighed(cold_from(s["p1"]), s["p1"])],
}


def curve(
    name: str, title: str, right: Function, formula: str, hint: str, *mistakes: Mistake
) -> Formula:
    """The task of writing one system's P(t)."""
    count = 3 if name in ("p4", "p5") else 2
    q_for_p = Mistake(Q_FOR_P, always(lambda *args: 1 - right(*args)))
    return Formula(
        name,
        title,
        always(right),
        probes=lambda s: [args[:count] for args in data.probes(s)],
        used_at=lambda s: (TIMES, s.failure_rate, s.alpha)[:count],
        probability=True,
        hint=hint,
        formula=formula,
        mistakes=[q_for_p, *mistakes],
        accept=[route(build) for build in FROM_EARLIER_FUNCTIONS.get(name, ())],
    )


def gain_curves(s: Scope, rows: Any) -> list[Curve]:
    return [Curve(f"w{k}", s["t"], row) for k, row in zip(SPARED, rows, strict=True)]


def named(letter: str, values: Any, first: int = 1) -> dict[str, Any]:
    return {f"{letter}{k}": value for k, value in enumerate(values, first)}


HOT_FOR_COLD = N_("This is the hot spare's formula. A cold spare cannot fail while it waits.")
COLD_FOR_HOT = N_("This is the cold spare's formula. A hot spare is at risk from the very start.")
TWO_CASES = N_("Weigh the two cases, switch works and switch fails, by their probabilities.")
RATIO_OF_P = N_("This is a ratio of P. The gain compares probabilities of failure, Q.")
SWITCH_IN_SERIES = N_(
    "You multiplied the whole P by α. The switch matters only after the working element has "
    "failed; until then the system runs without it."
)

TASKS = [
    Number(
        "inputs",
        N_("Your numbers"),
        lambda s: np.array([s.failure_rate, s.alpha]),
        names=("rate", "alpha"),
        hint=N_("Count the zeros, and take s₁ and s₂ from the table."),
        steps=lambda s: {"rate": s.failure_rate, "alpha": s.alpha},
        mistakes=[
            Mistake(
                N_("s₁ and s₂ are swapped: λ depends on s₁, and α on s₂."),
                lambda s: np.array(data.inputs(s.s2, s.s1)),
            )
        ],
    ),
    Number(
        "t",
        N_("The time grid"),
        always(TIMES),
        hint=N_("Check the brackets in the exponent. In Python a power is `**`."),
        formula=N_("t = 10·10^((i − 1)/5)"),
        unit=N_("hours"),
        mistakes=[
            Mistake(
                N_("Your grid starts one step late. The first time is 10 hours."),
                lambda s: TIMES * 10**0.2,
            ),
            Mistake(
                N_("The factor 10 in front is missing. The first time is 10 hours."),
                lambda s: TIMES / 10,
            ),
        ],
    ),
    curve(
        "p1",
        N_("One element"),
        single,
        N_("P₁ = p = exp(−λt)"),
        N_("P starts at 1 and falls with time. The exponential is `np.exp`."),
        Mistake(
            N_("The minus sign in the exponent is missing, so P grows with time."),
            always(lambda t, rate: np.exp(rate * t)),
        ),
    ),
    curve(
        "p2",
        N_("A hot spare"),
        hot,
        N_("P₂ = 1 − q²"),
        N_("Find q of one element, then the probability that both have failed, then P."),
        Mistake(COLD_FOR_HOT, always(cold)),
        Mistake(
            N_("p² means that both elements survive. The system needs only one of them."),
            always(lambda t, rate: single(t, rate) ** 2),
        ),
    ),
    curve(
        "p3",
        N_("A cold spare"),
        cold,
        N_("P₃ = (1 + λt)·p"),
        N_("Write Poisson's term for each k that leaves an element working, and add the terms."),
        Mistake(
            N_("You included k = 2. After two failures no element is left."),
            always(lambda t, rate: cold(t, rate) + (rate * t) ** 2 / 2 * single(t, rate)),
        ),
        Mistake(HOT_FOR_COLD, always(hot)),
        Mistake(
            N_("This is exactly one failure. The system also survives if there is none."),
            always(lambda t, rate: rate * t * single(t, rate)),
        ),
    ),
    curve(
        "p4",
        N_("A hot spare behind a real switch"),
        hot,
        N_("P₄ = 1 − (α·q² + (1 − α)·q)"),
        TWO_CASES,
        Mistake(COLD_FOR_HOT, always(cold)),
        Mistake(
            N_("Only the first term of Q₄ is taken from 1. Put the whole Q₄ in brackets."),
            always(
                lambda t, rate, alpha: hot(t, rate, alpha) + 2 * (1 - alpha) * (1 - single(t, rate))
            ),
        ),
        Mistake(ALPHA_SWAPPED, always(lambda t, rate, alpha: hot(t, rate, 1 - alpha))),
        Mistake(NO_SWITCH, always(lambda t, rate, alpha: hot(t, rate))),
        Mistake(SWITCH_IN_SERIES, always(lambda t, rate, alpha: alpha * hot(t, rate))),
    ),
    curve(
        "p5",
        N_("A cold spare behind a real switch"),
        cold,
        N_("P₅ = α·P₃ + (1 − α)·p = (1 + αλt)·p"),
        TWO_CASES,
        Mistake(HOT_FOR_COLD, always(hot)),
        Mistake(ALPHA_SWAPPED, always(lambda t, rate, alpha: cold(t, rate, 1 - alpha))),
        Mistake(NO_SWITCH, always(lambda t, rate, alpha: cold(t, rate))),
        Mistake(SWITCH_IN_SERIES, always(lambda t, rate, alpha: alpha * cold(t, rate))),
    ),
    Number(
        "q",
        N_("The probabilities of failure"),
        lambda s: 1 - reliabilities(s, s["t"]),
        names=("q1", "q2", "q3", "q4", "q5"),
        probability=True,
        hint=N_("Call each function with your `t`, `rate` and `alpha`."),
        formula=N_("Q = 1 − P"),
        steps=lambda s: named("q", s["q"]),
        mistakes=[
            Mistake(
                N_("These are the P of the five systems. The task asks for Q = 1 − P."),
                lambda s: reliabilities(s, s["t"]),
            )
        ],
    ),
    Number(
        "gains",
        N_("The gains"),
        lambda s: gains(s["q"]),
        names=tuple(f"w{k}" for k in SPARED),
        hint=N_("Each gain divides the same Q₁ by the Q of one system with a spare."),
        formula=N_("Wₖ = Q₁/Qₖ"),
        steps=lambda s: named("w", s["gains"], first=2),
        mistakes=[
            Mistake(RATIO_OF_P, lambda s: 1 / gains(1 - s["q"])),
            Mistake(RATIO_OF_P, lambda s: gains(1 - s["q"])),
        ],
    ),
    Plot(
        "gain_plot",
        N_("A figure of the gains"),
        lambda s: gain_curves(s, s["gains"]),
        log_x=True,
        log_y=True,
        hint=N_(
            "Call `ax.plot` once for each gain. Both the times and the gains span several "
            "powers of ten, so both axes need a logarithmic scale."
        ),
        accept=[route(lambda s: gain_curves(s, [partial(gain, s, k) for k in SPARED]))],
    ),
    Number(
        "ceiling",
        N_("What the switch costs"),
        lambda s: 1 / (1 - s["inputs"][1]),
        hint=N_("Divide q by Q₄, cancel q, and then put q = 0."),
        formula=N_("W₄ = 1/(αq + 1 − α) → 1/(1 − α)"),
        mistakes=[
            Mistake(ALPHA_SWAPPED, lambda s: 1 / s["inputs"][1]),
            Mistake(
                N_("This is the gain at 10 hours. On shorter missions it is higher still."),
                lambda s: gains(1 - reliabilities(s, TIMES[0]))[2],
            ),
        ],
    ),
    Number(
        "missions",
        N_("How long the gain lasts"),
        missions,
        names=tuple(f"t{k}" for k in SPARED),
        tolerance=0.01,
        hint=N_("The function that you give to `brentq` must be zero where the gain is 3."),
        formula=N_("(1 − P₁(x))/(1 − Pₖ(x)) − 3 = 0"),
        steps=lambda s: named("t", s["missions"], first=2),
        unit=N_("hours"),
    ),
    Number(
        "mean_lives",
        N_("The mean lives"),
        mean_lives,
        names=("T1", "T2", "T3", "T4", "T5"),
        hint=N_(
            "Write P as a sum of terms, and add their areas. Put each denominator in brackets."
        ),
        formula=N_(
            "T₁ = 1/λ, T₂ = 2/λ − 1/(2λ), T₃ = 2/λ, T₄ = α·T₂ + (1 − α)·T₁, T₅ = α·T₃ + (1 − α)·T₁"
        ),
        steps=lambda s: named("T", s["mean_lives"]),
        unit=N_("hours"),
        mistakes=[
            Mistake(
                N_("These are in units of one element's mean life. Give them in hours."),
                lambda s: mean_lives(s) * s["inputs"][0],
            ),
            Mistake(
                N_("Hot and cold are swapped. Systems 2 and 4 are hot; 3 and 5 are cold."),
                lambda s: mean_lives(s)[[0, 2, 1, 4, 3]],
            ),
            Mistake(NO_SWITCH, lambda s: mean_lives(s)[[0, 1, 2, 1, 2]]),
        ],
    ),
]

LAB = LabSpec(
    folder=Path(__file__).parent,
    number=1,
    edition=2,
    title=N_("Redundancy without repair"),
    given=data.given,
    assignment=data.assignment,
    tasks=[*TASKS, *own_system.TASKS, *QUESTIONS, Review()],
    marks={
        **dict.fromkeys(["inputs", "t", "p1", "p2", "p3", "p4", "p5", "q", "gains"], 1),
        "gain_plot": 2,
        "ceiling": 1,
        "missions": 1,
        "mean_lives": 2,
        "life6": 5,
        "p6": 7,
        "costs": 2,
        "decision": 1,
    },
    views=views.VIEWS,
    problems=defence.PROBLEMS,
    open_questions=defence.QUESTIONS,
    key_extras=lambda s: named("w", s["gains"], first=2),
)
