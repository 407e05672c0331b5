"""Lab 8: structures and kinds of redundancy."""

from math import factorial
from pathlib import Path

import numpy as np

from relkit.i18n import N_
from relkit.redundancy import Standby
from relkit.workbook import Alternative, Formula, LabSpec, Mistake, Number, Review, always, route

from . import data, views
from .answers import (
    allocation,
    at_least,
    binomial_sum,
    bridge,
    chain,
    cold,
    cold_design,
    elements,
    hot_design,
    levels,
    pairs,
    rates,
    repeated,
    sliding,
    survival,
    targets,
    weights,
    with_each_pipe_at,
)
from .data import LINKS, named
from .defence import OPEN_QUESTIONS, PROBLEMS
from .further import FURTHER, ONE_SHORT
from .questions import QUESTIONS

ADDED_LIVES = N_("In series the failure rates add up, not the mean lives.")
WITH_WORKING = N_("You counted the working element too. Give the spares alone.")
WHOLE_TARGET = N_("Each group must meet its own share of the target, which is stricter.")
ALL_HOT = N_("A group with m hot spares fails when all its m + 1 elements have failed.")
ROUND_UP = N_("Each group is one spare short. Round up: the target must be met.")
AS_IT_IS = N_("You compared with the present system. Compare the pipe at 1 with it at 0.")

TASKS = [
    Number(
        "elements",
        N_("The elements"),
        lambda s: elements(s, np.exp(-s.interval / s.lives)),
        probability=True,
        names=("rates", "p"),
        formula=N_("λ = 1/T; p = exp(−λt)"),
        steps=lambda s: {"rates": 1 / s.lives},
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
        formula=N_("T = 1/Σλᵢ; P = Πpᵢ; P* = exp(−t/T*)"),
        steps=lambda s: {"total_rate": rates(s).sum()},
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
        formula=N_("P_system = 1 − (1 − P_chain)²; P_element = Π(1 − (1 − pᵢ)²)"),
        steps=lambda s: {"pairs": pairs(s)},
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
        formula=N_("Σ C(n, j)·p^j·(1 − p)^(n − j), j = k, …, n"),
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
        formula=N_("P_fixed = (1 − (1 − p)²)³; P_sliding = at_least(3, 6, p)"),
        steps=lambda s: {"P_pair": pairs(s)[2]},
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
                lambda s: sliding(s, groups=1),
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
        formula=N_("φ = d and (e or f)"),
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
        tolerance=1e-4,  # for ending 67 the answer is within 0.1% of pE
        probability=True,
        formula=N_("P = pD·(1 − (1 − pE)·(1 − pF))"),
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
        formula=N_("P = p₅·(1 − q₁q₂)·(1 − q₃q₄) + q₅·(1 − (1 − p₁p₃)·(1 − p₂p₄))"),
        steps=lambda s: {"if_works": bridge(*s.pipes[:4], 1), "if_failed": bridge(*s.pipes[:4], 0)},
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
        formula=N_("Iᵢ = P(pᵢ = 1) − P(pᵢ = 0)"),
        hint=N_("Call `bridge` twice for each pipe: with 1 in its place, and with 0."),
        mistakes=[
            Mistake(AS_IT_IS, lambda s: with_each_pipe_at(s, 1) - s["bridge"](*s.pipes)),
            Mistake(AS_IT_IS, lambda s: s["bridge"](*s.pipes) - with_each_pipe_at(s, 0)),
        ],
    ),
    Number(
        "allocation",
        N_("Sharing the target"),
        allocation,
        probability=True,
        names=("needed", "shares"),
        formula=N_("Tᵢ* = Tᵢ·target_life/T_chain; Pᵢ = exp(−t/Tᵢ*)"),
        steps=lambda s: {"factor": s.target_life / s["chain"][0]},
        hint=N_("If every mean life grows by one factor, the chain's grows by the same factor."),
        accept=[
            route(lambda s: allocation(s, s.target_life / weights(s))),
            route(lambda s: np.array([allocation(s)[0], s["chain"][2] ** weights(s)])),
            route(lambda s: np.array([s.target_life / weights(s), s["chain"][2] ** weights(s)])),
        ],
        mistakes=[
            Mistake(
                N_("Equal lives reach the target too, but here each life grows by one factor."),
                lambda s: allocation(s, np.full(3, 3 * s.target_life)),
            ),
            Mistake(
                N_("Only the weakest element reaches the target. The chain lasts less than it."),
                lambda s: allocation(s, s.lives * s.target_life / s.lives.min()),
            ),
            Mistake(ADDED_LIVES, lambda s: allocation(s, s.lives * s.target_life / s.lives.sum())),
        ],
    ),
    Number(
        "hot_design",
        N_("How many hot spares"),
        hot_design,
        names=("hot_spares", "hot_used"),
        formula=N_("Q = (1 − p)^(m + 1) ≤ 1 − Pᵢ; hot_used = Q/(1 − Pᵢ)"),
        steps=lambda s: {"allowed": 1 - targets(s), "hot_spares": hot_design(s)[0]},
        hint=ALL_HOT,
        mistakes=[
            Mistake(WITH_WORKING, lambda s: hot_design(s) + np.array([[1], [0]])),
            Mistake(
                N_("Each group has one spare more than it needs."),
                lambda s: hot_design(s, extra=1),
            ),
            Mistake(ROUND_UP, lambda s: hot_design(s, extra=-1)),
            Mistake(WHOLE_TARGET, lambda s: hot_design(s, np.full(3, s["chain"][2]))),
        ],
    ),
    Formula(
        "cold",
        N_("Cold spares"),
        always(cold),
        probes=lambda s: [(s.interval, 1 / s.lives[2], 2), (900.0, 0.004, 5), (100.0, 0.002, 0)],
        probability=True,
        formula=N_("P = exp(−λt)·Σ (λt)^j/j!, j = 0, …, m"),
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
        "cold_design",
        N_("How many cold spares"),
        cold_design,
        names=("cold_spares", "cold_used"),
        formula=N_("cold_used = (1 − P(m))/(1 − Pᵢ) ≤ 1"),
        steps=lambda s: {"P_cold": s["cold"](s.interval, rates(s)[2], int(cold_design(s)[0]))},
        hint=N_("Find the first m at which `cold` reaches the valve drive's share, `shares[2]`."),
        mistakes=[
            Mistake(WITH_WORKING, lambda s: cold_design(s) + np.array([1, 0])),
            Mistake(WHOLE_TARGET, lambda s: cold_design(s, np.full(3, s["chain"][2]))),
        ],
    ),
]

MARKS = {
    "elements": 1,
    "chain": 2,
    "levels": 3,
    "voting": 2,
    "sliding": 3,
    "structure": 1,
    "repeated": 2,
    "bridge": 4,
    "importance": 2,
    "allocation": 3,
    "hot_design": 3,
    "cold": 2,
    "cold_design": 2,
}

LAB = LabSpec(
    folder=Path(__file__).parent,
    number=8,
    title=N_("Structures and kinds of redundancy"),
    given=data.given,
    assignment=data.assignment,
    tasks=[*TASKS, *FURTHER, *QUESTIONS, Review()],
    views=views.VIEWS,
    problems=PROBLEMS,
    open_questions=OPEN_QUESTIONS,
    marks=MARKS,
    edition=2,
)
