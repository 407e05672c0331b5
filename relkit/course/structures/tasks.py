"""Lab 8: structures and kinds of redundancy."""

from collections.abc import Callable
from math import comb, factorial
from pathlib import Path
from typing import Any

import numpy as np

from relkit.course.structures import data, views
from relkit.course.structures.data import LINKS, PIPES, named
from relkit.course.structures.further import FURTHER, ONE_SHORT
from relkit.course.structures.questions import QUESTIONS
from relkit.i18n import N_
from relkit.redundancy import Standby, share_target
from relkit.workbook import Alternative, Formula, LabSpec, Mistake, Number, Review, Scope, always

GROUPS = ("A", "B", "C")
MOST_SPARES = 30


def elements(s: Scope, p: Any) -> Any:
    return np.array([1 / s.lives, p])


def rates(s: Scope) -> Any:
    return s["elements"][0]


def survival(s: Scope) -> Any:
    return s["elements"][1]


def weights(s: Scope) -> Any:
    return rates(s) / rates(s).sum()


def chain(s: Scope, life: float | None = None) -> Any:
    mean = life or 1 / rates(s).sum()
    return np.array([mean, np.prod(survival(s)), np.exp(-s.interval / s.target_life)])


def levels(s: Scope) -> Any:
    # Plain formulas, because the library would refuse to carry a student's p above 1.
    paired = np.prod(1 - (1 - survival(s)) ** 2)
    return np.array([1 - (1 - s["chain"][1]) ** 2, paired])


def at_least(k: int, n: int, p: Any) -> Any:
    return binomial_sum(range(k, n + 1), n, p)


def binomial_sum(counts: Any, n: int, p: Any) -> Any:
    return sum(comb(n, j) * p**j * (1 - p) ** (n - j) for j in counts)


def sliding(s: Scope, needed: int = 3, total: int = 6, pairs: int = 3) -> Any:
    p = survival(s)[2]
    return np.array([at_least(1, 2, p) ** pairs, s["voting"](needed, total, p)])


def repeated(s: Scope) -> float:
    rows = np.where(data.LINK_STATES, s.links, 1 - s.links).prod(axis=1)
    return float(s["structure"](*data.LINK_STATES.T) @ rows)


def bridge(*p: Any) -> Any:
    return PIPES.reliability(named(PIPES, p))


def with_each_pipe_at(s: Scope, value: float) -> Any:
    return np.array([s["bridge"](*np.where(np.arange(5) == i, value, s.pipes)) for i in range(5)])


def fewest(s: Scope, reliability: Callable[[int, int], float], targets: Any = None) -> Any:
    """For each group, the fewest spares m with reliability(group, m) at its target."""
    return np.array(
        [
            next(m for m in range(MOST_SPARES) if reliability(group, m) >= target)
            for group, target in enumerate(s["shares"] if targets is None else targets)
        ]
    )


def hot_spares(s: Scope, targets: Any = None) -> Any:
    return fewest(s, lambda group, m: 1 - (1 - survival(s)[group]) ** (m + 1), targets)


def cold_spares(s: Scope, targets: Any = None) -> Any:
    return fewest(s, lambda group, m: s["cold"](s.interval, rates(s)[group], m), targets)


def cold(t: Any, rate: float, m: int) -> Any:
    return Standby(rate, m, "cold").reliability(t)


ADDED_LIVES = N_("In series the failure rates add up, not the mean lives.")
WITH_WORKING = N_("You counted the working element too. Give the spares alone.")
WHOLE_TARGET = N_("Each group must meet its own share of the target, which is stricter.")
AS_IT_IS = N_("You compared with the present system. Compare the pipe at 1 with it at 0.")

TASKS = [
    Number(
        "elements",
        N_("The elements"),
        lambda s: elements(s, np.exp(-s.interval / s.lives)),
        probability=True,
        names=("rates", "p"),
        hint=N_("A rate is 1 over a mean life, and a probability of survival is exp(−rate·t)."),
        mistakes=[
            Mistake(
                N_("`p` holds the probabilities of failure. The task asks for survival."),
                lambda s: elements(s, -np.expm1(-s.interval / s.lives)),
            ),
            Mistake(
                N_("The minus sign in the exponent is missing."),
                lambda s: elements(s, np.exp(s.interval / s.lives)),
            ),
            Mistake(
                N_("1 − λt is only an approximation, for a very small λt. Use `np.exp`."),
                lambda s: elements(s, 1 - s.interval / s.lives),
            ),
        ],
    ),
    Number(
        "chain",
        N_("The chain and its target"),
        chain,
        probability=True,
        names=("T_chain", "P_chain", "P_target"),
        hint=N_("A mean life is 1 over a rate, and a probability of survival is exp(−rate·t)."),
        mistakes=[
            Mistake(ADDED_LIVES, lambda s: chain(s, s.lives.sum())),
            Mistake(ADDED_LIVES, lambda s: chain(s, s.lives.mean())),
            Mistake(
                N_("The chain lasts less than its weakest element: the others can fail first."),
                lambda s: chain(s, s.lives.min()),
            ),
            Mistake(
                N_("`T_chain` is the chain's failure rate. Its mean life is 1 over that."),
                lambda s: chain(s, np.sum(1 / s.lives)),
            ),
        ],
    ),
    Number(
        "levels",
        N_("Two ways to duplicate"),
        levels,
        probability=True,
        names=("P_system", "P_element"),
        hint=N_("In series multiply the p. In parallel multiply the q, and go back to p."),
        mistakes=[
            Mistake(
                N_("The designs are swapped. `P_system` is the one with two whole chains."),
                lambda s: levels(s)[::-1],
            ),
            Mistake(
                N_("p² means that both blocks work. In parallel, one is enough."),
                lambda s: np.full(2, s["chain"][1] ** 2),
            ),
        ],
    ),
    Formula(
        "voting",
        N_("At least k of n"),
        always(at_least),
        probes=lambda s: [(2, 3, data.VOTER_RELIABILITIES), (1, 2, 0.8), (3, 7, 0.6), (4, 4, 0.9)],
        probability=True,
        hint=N_("Add one term for each number of working elements that keeps the system up."),
        mistakes=[
            Mistake(
                N_("This is exactly k working. The system also works with more than k."),
                always(lambda k, n, p: binomial_sum([k], n, p)),
            ),
            Mistake(ONE_SHORT, always(lambda k, n, p: binomial_sum(range(k, n), n, p))),
            Mistake(
                N_("Only the last term is left. Keep the earlier ones: `total + ...`."),
                always(lambda k, n, p: p**n),
            ),
            Mistake(
                N_("`counts` holds only the two ends. Use `range` for all the values between."),
                always(lambda k, n, p: binomial_sum([k, n], n, p)),
            ),
            Mistake(
                N_("This is at most k working. The task asks for at least k."),
                always(lambda k, n, p: binomial_sum(range(k + 1), n, p)),
            ),
            Mistake(
                N_("The binomial coefficient is missing: any j of the n elements may be working."),
                always(lambda k, n, p: sum(p**j * (1 - p) ** (n - j) for j in range(k, n + 1))),
            ),
        ],
    ),
    Number(
        "sliding",
        N_("Fixed and sliding spares"),
        sliding,
        probability=True,
        names=("P_fixed", "P_sliding"),
        hint=N_("Fixed spares make pairs. Sliding ones make one pool: how many of it must work?"),
        accept=[
            Alternative(
                N_("A pair is a system of 1 out of 2."),
                lambda s: np.array([s["voting"](1, 2, survival(s)[2]) ** 3, sliding(s)[1]]),
            )
        ],
        mistakes=[
            Mistake(
                N_("`P_fixed` is for one pair. The station needs all three pairs."),
                lambda s: sliding(s, pairs=1),
            ),
            Mistake(
                N_("One working drive is not enough: the station needs three at once."),
                lambda s: sliding(s, needed=1),
            ),
            Mistake(
                N_("n counts all the drives, both working and spare."),
                lambda s: sliding(s, total=3),
            ),
        ],
    ),
    Formula(
        "structure",
        N_("The structure function"),
        always(lambda *states: LINKS.reliability(named(LINKS, states))),
        probes=lambda s: [tuple(data.LINK_STATES.T)],
        tolerance=0,
        hint=N_("A path works if all its blocks do, and the system works if any path does."),
        mistakes=[
            Mistake(
                N_("Series and parallel are swapped: series is `and`, and parallel is `or`."),
                always(lambda d, e, f: (d | e) & (d | f)),
            ),
            Mistake(
                N_("Adding the paths gives 2 when both work. The result must be 1 or 0."),
                always(lambda d, e, f: d * e + d * f),
            ),
        ],
    ),
    Number(
        "repeated",
        N_("A shared power supply"),
        repeated,
        probability=True,
        hint=N_("Each row with φ = 1 adds a product of three factors: for D, E and F."),
        mistakes=[
            Mistake(
                N_("You took the two boxes D as two supplies. The paths are not independent."),
                lambda s: 1 - np.prod(1 - s.links[0] * s.links[1:]),
            ),
            Mistake(
                N_("Adding the paths counts twice the case in which both work."),
                lambda s: np.sum(s.links[0] * s.links[1:]),
            ),
            Mistake(
                N_("`and` and `or` work on states, not on probabilities."), lambda s: s.links[1]
            ),
        ],
    ),
    Formula(
        "bridge",
        N_("The bridge"),
        always(bridge),
        probes=lambda s: [tuple(s.pipes), (0.3, 0.9, 0.6, 0.5, 0.8), (1.0, 0.2, 0.0, 0.7, 0.4)],
        probability=True,
        hint=N_("With pipe 5 working, 1 and 2 are in parallel. Without it, 1 leads only to 3."),
        mistakes=[
            Mistake(
                N_("The two cases are swapped: p₅ goes with the case in which pipe 5 works."),
                always(lambda a, b, c, d, e: bridge(a, b, c, d, 1 - e)),
            ),
            Mistake(
                N_("Look at the numbers in the picture: the upper main is 1–3, not 1–2."),
                always(lambda a, b, c, d, e: bridge(a, c, b, d, e)),
            ),
            Mistake(
                N_("The four paths share pipes, so they are not independent blocks in parallel."),
                always(
                    lambda a, b, c, d, e: (
                        1 - (1 - a * c) * (1 - b * d) * (1 - a * e * d) * (1 - b * e * c)
                    )
                ),
            ),
        ],
    ),
    Number(
        "importance",
        N_("Which pipe matters most"),
        lambda s: with_each_pipe_at(s, 1) - with_each_pipe_at(s, 0),
        names=("I1", "I2", "I3", "I4", "I5"),
        hint=N_("Call `bridge` twice for each pipe: with 1 in its place, and with 0."),
        mistakes=[
            Mistake(AS_IT_IS, lambda s: with_each_pipe_at(s, 1) - s["bridge"](*s.pipes)),
            Mistake(AS_IT_IS, lambda s: s["bridge"](*s.pipes) - with_each_pipe_at(s, 0)),
        ],
    ),
    Number(
        "shares",
        N_("Sharing the target"),
        lambda s: share_target(s["chain"][2], rates(s)),
        probability=True,
        names=GROUPS,
        hint=N_("The weights add up to 1. Each is the power to which the target is raised."),
        mistakes=[
            Mistake(
                N_("These shares are equal. Weigh them by the failure rates."),
                lambda s: share_target(s["chain"][2], [1, 1, 1]),
            ),
            Mistake(
                N_("You weighed by the mean lives. Weigh by the failure rates."),
                lambda s: share_target(s["chain"][2], s.lives),
            ),
            Mistake(
                N_("The weight is an exponent, not a factor."),
                lambda s: s["chain"][2] * weights(s),
            ),
            Mistake(N_("These are the weights. Raise the target to these powers."), weights),
        ],
    ),
    Number(
        "hot_spares",
        N_("How many hot spares"),
        hot_spares,
        tolerance=0,
        names=GROUPS,
        hint=N_("A group with m hot spares fails when all its m + 1 elements have failed."),
        mistakes=[
            Mistake(WITH_WORKING, lambda s: hot_spares(s) + 1),
            Mistake(
                N_("Each group is one spare short. Round up: the target must be met."),
                lambda s: hot_spares(s) - 1,
            ),
            Mistake(
                N_("Spares come in whole numbers. Round up."),
                lambda s: np.log1p(-s["shares"]) / np.log1p(-survival(s)) - 1,
            ),
            Mistake(WHOLE_TARGET, lambda s: hot_spares(s, [s["chain"][2]] * 3)),
        ],
    ),
    Formula(
        "cold",
        N_("Cold spares"),
        always(cold),
        probes=lambda s: [(s.interval, 1 / s.lives[2], 2), (900.0, 0.004, 5), (100.0, 0.002, 0)],
        probability=True,
        hint=N_("With m spares the group survives 0, 1, …, m failures."),
        mistakes=[
            Mistake(ONE_SHORT, always(lambda t, rate, m: cold(t, rate, m - 1) if m else 0.0)),
            Mistake(
                N_("This is exactly m failures. The group also survives fewer."),
                always(lambda t, rate, m: (rate * t) ** m / factorial(m) * np.exp(-rate * t)),
            ),
            Mistake(
                N_("This is the formula for hot spares. Cold ones cannot fail while they wait."),
                always(lambda t, rate, m: Standby(rate, m).reliability(t)),
            ),
        ],
    ),
    Number(
        "cold_spares",
        N_("How many cold spares"),
        cold_spares,
        tolerance=0,
        names=GROUPS,
        hint=N_("For each group, find the first m at which `cold` reaches that group's share."),
        mistakes=[
            Mistake(WITH_WORKING, lambda s: cold_spares(s) + 1),
            Mistake(WHOLE_TARGET, lambda s: cold_spares(s, [s["chain"][2]] * 3)),
        ],
    ),
]

LAB = LabSpec(
    folder=Path(__file__).parent,
    number=8,
    title=N_("Structures and kinds of redundancy"),
    given=data.given,
    assignment=data.assignment,
    tasks=[*TASKS, *FURTHER, *QUESTIONS, Review()],
    views=views.VIEWS,
)
