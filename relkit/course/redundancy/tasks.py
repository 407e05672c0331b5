"""Lab 1: redundancy without repair."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from relkit.course.redundancy import views
from relkit.course.redundancy.questions import QUESTIONS
from relkit.course.redundancy.systems import TIMES, reliabilities, reliability
from relkit.i18n import N_, _
from relkit.workbook import (
    Formula,
    LabSpec,
    Mistake,
    Number,
    Review,
    Scope,
    StudentCode,
    always,
    markdown_table,
    route,
)

WORTHWHILE_GAIN = 3
SPARED = ("2", "3", "4", "5")


def inputs(s1: int, s2: int) -> tuple[float, float]:
    return round(0.00065 + 0.00005 * s1, 8), round(0.94 + 0.005 * s2, 8)


def given(code: StudentCode) -> dict[str, Any]:
    rate, alpha = inputs(code.s1, code.s2)
    return {"s1": code.s1, "s2": code.s2, "failure_rate": rate, "alpha": alpha}


def assignment(s: Scope) -> str:
    return markdown_table(
        [_("Quantity"), _("Value")],
        [
            [_("The last digit but one of your code"), f"$s_1 = {s.s1}$"],
            [_("The last digit of your code"), f"$s_2 = {s.s2}$"],
            [_("Failure rate of one element, per hour"), r"$\lambda = 0.00065 + 0.00005\,s_1$"],
            [_("Probability that the switch works"), r"$\alpha = 0.94 + 0.005\,s_2$"],
        ],
    )


def hot(t: Any, rate: float, alpha: float = 1.0) -> Any:
    return reliability("hot", t, rate, alpha)


def cold(t: Any, rate: float, alpha: float = 1.0) -> Any:
    return reliability("cold", t, rate, alpha)


single = partial(reliability, None)


def hot_from(p: Callable[..., Any]) -> Callable[..., Any]:
    return lambda t, rate: 1 - (1 - p(t, rate)) ** 2


def cold_from(p: Callable[..., Any]) -> Callable[..., Any]:
    return lambda t, rate: (1 + rate * t) * p(t, rate)


def weighed(spared: Callable[..., Any], bare: Callable[..., Any]) -> Callable[..., Any]:
    return lambda t, rate, alpha: alpha * spared(t, rate) + (1 - alpha) * bare(t, rate)


FROM_EARLIER_FUNCTIONS: dict[str, list[Callable[[Scope], Any]]] = {
    "p2": [lambda s: hot_from(s["p1"])],
    "p3": [lambda s: cold_from(s["p1"])],
    "p4": [lambda s: weighed(s["p2"], s["p1"]), lambda s: weighed(hot_from(s["p1"]), s["p1"])],
    "p5": [lambda s: weighed(s["p3"], s["p1"]), lambda s: weighed(cold_from(s["p1"]), s["p1"])],
}


def curve(
    name: str, title: str, right: Callable[..., Any], hint: str, *mistakes: Mistake
) -> Formula:
    """The task of writing one system's P(t)."""
    count = 3 if name in ("p4", "p5") else 2
    q_for_p = Mistake(
        N_("This is Q, the probability of failure. The task asks for P = 1 − Q."),
        always(lambda *args: 1 - right(*args)),
    )
    return Formula(
        name,
        title,
        always(right),
        probes=lambda s: [
            (TIMES, s.failure_rate, s.alpha)[:count],
            (np.array([5.0, 50.0, 200.0]), 0.004, 0.8)[:count],
        ],
        probability=True,
        hint=hint,
        mistakes=[q_for_p, *mistakes],
        accept=[route(build) for build in FROM_EARLIER_FUNCTIONS.get(name, ())],
    )


def gains(q: Any) -> Any:
    return q[0] / q[1:]


def mean_lives(s: Scope) -> Any:
    """The areas under the curves, by Gauss-Laguerre quadrature, so a wrong curve is carried."""
    nodes, weights = np.polynomial.laguerre.laggauss(40)
    rate = s["inputs"][0]
    return reliabilities(s, nodes / rate) @ (weights * np.exp(nodes)) / rate


def missions(s: Scope) -> Any:
    """Where each gain falls to 3."""
    from scipy.optimize import brentq

    def excess(t: float, system: int) -> float:
        p_one, p_spared = reliabilities(s, t, (1, system))
        return float((1 - p_one) / (1 - p_spared) - WORTHWHILE_GAIN)

    return np.array([brentq(excess, 10, 10_000, args=(int(k),)) for k in SPARED])


def cold_life(first: Any, second: Any, switch_works: Any) -> Any:
    return np.where(switch_works, first + second, first)


HOT_FOR_COLD = N_("This is the hot spare's formula. A cold spare cannot fail while it waits.")
COLD_FOR_HOT = N_("This is the cold spare's formula. A hot spare is at risk from the very start.")
ALPHA_SWAPPED = N_("α and 1 − α are swapped. α is the probability that the switch works.")
NO_SWITCH = N_("The switch is left out: your result does not depend on `alpha`.")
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
        mistakes=[
            Mistake(
                N_("s₁ and s₂ are swapped: λ depends on s₁, and α on s₂."),
                lambda s: np.array(inputs(s.s2, s.s1)),
            )
        ],
    ),
    Number(
        "t",
        N_("The time grid"),
        lambda s: TIMES,
        hint=N_("Check the brackets in the exponent. In Python a power is `**`."),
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
        N_("Weigh the two cases, switch works and switch fails, by their probabilities."),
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
        N_("Weigh the two cases, switch works and switch fails, by their probabilities."),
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
        mistakes=[
            Mistake(RATIO_OF_P, lambda s: 1 / gains(1 - s["q"])),
            Mistake(RATIO_OF_P, lambda s: gains(1 - s["q"])),
        ],
    ),
    Number(
        "ceiling",
        N_("What the switch costs"),
        lambda s: 1 / (1 - s["inputs"][1]),
        hint=N_("Divide q by Q₄, cancel q, and then put q = 0."),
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
        N_("The longest mission that pays"),
        missions,
        names=tuple(f"t{k}" for k in SPARED),
        tolerance=0.01,
        hint=N_("The function that you give to `brentq` must be zero where the gain is 3."),
    ),
    Number(
        "mean_lives",
        N_("The mean lives"),
        mean_lives,
        names=("T1", "T2", "T3", "T4", "T5"),
        hint=N_(
            "Write P as a sum of terms, and add their areas. Put each denominator in brackets."
        ),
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
    Formula(
        "system_life",
        N_("The life of one system"),
        always(cold_life),
        probes=lambda s: [
            (
                np.array([700.0, 150.0, 420.0, 90.0]),
                np.array([300.0, 980.0, 610.0, 20.0]),
                np.array([True, True, False, False]),
            )
        ],
        hint=N_("Ask when the spare's life begins, and what happens if it is never switched in."),
        mistakes=[
            Mistake(
                N_("The longer of the two lives is right for a hot spare. This one is cold."),
                always(lambda a, b, works: np.where(works, np.maximum(a, b), a)),
            ),
            Mistake(
                N_("The switch is left out: your result does not depend on `switch_works`."),
                always(lambda a, b, works: a + b),
            ),
            Mistake(
                N_("With a faulty switch the system still runs until its first element fails."),
                always(lambda a, b, works: np.where(works, a + b, 0)),
            ),
        ],
    ),
]

LAB = LabSpec(
    folder=Path(__file__).parent,
    number=1,
    title=N_("Redundancy without repair"),
    given=given,
    assignment=assignment,
    tasks=[*TASKS, *QUESTIONS, Review()],
    views=views.VIEWS,
    key_extras=lambda s: {f"w{k}": row for k, row in zip(SPARED, s["gains"], strict=True)},
)
