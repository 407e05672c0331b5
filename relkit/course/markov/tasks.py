"""Lab 2: a repairable system of two elements, as a Markov chain."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from relkit import duplex
from relkit.course.markov import views, worked
from relkit.course.markov.graph_task import Graph, attempt, varied
from relkit.course.markov.kinds import (
    BalanceMatrix,
    ByState,
    MeanTime,
    MeanUpTime,
    StateProbabilities,
)
from relkit.course.markov.questions import QUESTIONS
from relkit.course.markov.rules import assignment, system_of
from relkit.errors import InputError
from relkit.i18n import N_
from relkit.workbook import (
    Alternative,
    Choice,
    LabSpec,
    Mistake,
    Number,
    Review,
    Scope,
    StudentCode,
)

# On the diagonal a failure rate is added to a repair rate a thousand times its size.
MATRIX_TOLERANCE = 1e-6


def given(code: StudentCode) -> dict[str, Any]:
    system = system_of(code)
    names = system.variant.parameter_names()
    features = asdict(system.variant)
    if system.variant.standby == "cold":
        features["spare_failure_found"] = "none"
    values = {name: getattr(system.parameters, name) for name in names}
    return {"variant": system.number, "features": features, "names": names, **values}


def with_ones(matrix: Any, row: int = -1) -> Any:
    changed = np.array(matrix)
    changed[row] = 1
    return changed


def earlier(s: Scope, task: str) -> Any:
    """An earlier answer, provided that the graph behind it is a real attempt."""
    attempt(s)
    return s[task]


def probabilities(s: Scope) -> Any:
    chain = attempt(s)
    if np.array_equal(s["normalised"], with_ones(chain.matrix)):
        return chain.stationary()
    return np.linalg.solve(s["normalised"], np.eye(len(chain.states))[-1])


def down_shares(s: Scope) -> Any:
    return s["probabilities"][attempt(s).is_down]


def flow(s: Scope, sources: Any, targets: Any) -> float:
    """How often the system jumps from one set of states to another."""
    flows = s["probabilities"][:, None] * attempt(s).rates
    return float(flows[sources][:, targets].sum())


def frequency(s: Scope) -> float:
    down = attempt(s).is_down
    return flow(s, ~down, down)


def textbook_down_time(s: Scope) -> float:
    chain = attempt(s)
    exits = chain.rates.sum(axis=1)[chain.is_down]
    return float((down_shares(s) / exits).sum() / s["unavailability"])


def sensitivities(s: Scope) -> Any:
    changes = [{}, *({name: 1.01 * getattr(s, name)} for name in s.names)]
    before, *after = (chain.unavailability() for chain in varied(s, changes))
    if all(each == before for each in after):
        raise InputError("a graph of bare numbers has no sensitivities to carry")
    return 100 * (np.array(after) / before - 1)


def leading(s: Scope, within: float = 0.0) -> list[str]:
    """The parameters whose sensitivity is the largest in size, or nearly so."""
    sizes = abs(earlier(s, "sensitivities"))
    return [s.names[i] for i in np.flatnonzero(sizes >= (1 - within) * sizes.max())]


def unless_near(value: float, *right: float) -> float | None:
    """A mistake's result, except in the variants where it happens to be right."""
    return None if np.isclose(value, right, rtol=2e-3, atol=0).any() else value


TEXTBOOK = N_(
    "This comes from the textbook's formula, which follows a down state only to its next change. "
    "It is accepted, but an outage may pass through several states: the exact mean times are "
    "U/f and (1 − U)/f."
)

TASKS = [
    Number(
        "single",
        N_("One element, no spare"),
        lambda s: float(s.lam0 / (s.lam0 + s.mu)),
        tolerance=1e-4,
        hint=N_("Write flow in = flow out for the failed state, and put p₀ = 1 − p₁ into it."),
        mistakes=[
            Mistake(
                N_("This is p₁/p₀. It is close, but you have not used p₀ + p₁ = 1."),
                lambda s: float(s.lam0 / s.mu),
            )
        ],
    ),
    Graph("graph", N_("Your state graph"), lambda s: system_of(s.code).chain(), defines=True),
    BalanceMatrix(
        "matrix",
        N_("The balance equations"),
        lambda s: attempt(s).matrix,
        tolerance=MATRIX_TOLERANCE,
        hint=N_(
            "Run the check of your graph first, and number the states as its drawing does. "
            "An arrow from i to j goes in `A[j, i]`."
        ),
        mistakes=[
            Mistake(
                N_("Your rows sum to zero, but the columns should: row j is state j's equation."),
                lambda s: attempt(s).matrix.T,
            ),
            Mistake(
                N_("The diagonal is empty. It holds minus the total rate out of each state."),
                lambda s: attempt(s).rates.T,
            ),
            Mistake(
                N_("The diagonal is the flow out of a state, so it takes a minus sign."),
                lambda s: abs(attempt(s).matrix),
            ),
            Mistake(
                N_("The row of ones comes in the next task. Change a copy there: `A.copy()`."),
                lambda s: with_ones(attempt(s).matrix),
            ),
        ],
    ),
    ByState(
        "normalised",
        N_("The normalisation"),
        lambda s: with_ones(earlier(s, "matrix")),
        tolerance=MATRIX_TOLERANCE,
        hint=N_("Only the last row differs from `A`. It holds the coefficients of p₀ + p₁ + …"),
        mistakes=[
            Mistake(
                N_("You replaced the last column. An equation is a row."),
                lambda s: with_ones(s["matrix"].T).T,
            ),
            Mistake(
                N_("Any one equation could go, but this task asks you to replace the last."),
                lambda s: with_ones(s["matrix"], 0),
            ),
        ],
    ),
    StateProbabilities(
        "probabilities",
        N_("The state probabilities"),
        probabilities,
        probability=True,
        hint=N_("Each balance equation has 0 on its right side, and the normalisation has 1."),
        mistakes=[
            Mistake(
                N_("Your right side is all ones. Only the normalisation equals 1."),
                lambda s: np.linalg.solve(s["normalised"], np.ones(len(s["normalised"]))),
            )
        ],
    ),
    Number(
        "availability",
        N_("Availability"),
        lambda s: float(s["probabilities"][~attempt(s).is_down].sum()),
        probability=True,
        hint=N_("Add the probabilities of all the up states: the blue ones in your drawing."),
        mistakes=[
            Mistake(
                N_("This is the likeliest state alone. The system is up in other states too."),
                lambda s: s["probabilities"].max(),
            )
        ],
    ),
    Number(
        "unavailability",
        N_("Unavailability"),
        lambda s: float(down_shares(s).sum()),
        hint=N_("Add the probabilities of all the down states: the orange ones in your drawing."),
        mistakes=[
            Mistake(
                N_("This is one down state alone. Your graph has more."),
                lambda s: unless_near(down_shares(s)[-1], s["unavailability"]),
            ),
            Mistake(
                N_("This counts every state with a fault, but in some of them the system is up."),
                lambda s: 1 - s["probabilities"].max(),
            ),
        ],
    ),
    Number(
        "frequency",
        N_("How often it goes down"),
        frequency,
        hint=N_("Take each arrow from an up state to a down state, times p of its up state."),
        mistakes=[
            Mistake(
                N_("You added bare rates. Weigh each by the probability of the state it leaves."),
                lambda s: attempt(s).rates[~attempt(s).is_down][:, attempt(s).is_down].sum(),
            ),
            Mistake(
                N_("An arrow between two down states starts no new outage. Leave those out."),
                lambda s: unless_near(flow(s, slice(None), attempt(s).is_down), s["frequency"]),
            ),
            Mistake(N_("This is per year. Give it per hour."), lambda s: 8760 * s["frequency"]),
        ],
    ),
    MeanTime(
        "mean_down_time",
        N_("The mean down time"),
        lambda s: s["unavailability"] / earlier(s, "frequency"),
        hint=N_("Divide the hours spent down in a long time T by the number of outages in T."),
        accept=[Alternative(TEXTBOOK, textbook_down_time)],
        mistakes=[
            Mistake(
                N_("This is the mean length of one repair job. An outage is not always one job."),
                lambda s: unless_near(1 / s.mu, s["mean_down_time"], textbook_down_time(s)),
            ),
            Mistake(
                N_("This is the time between outages, not the length of one."),
                lambda s: s["mean_up_time"],
            ),
            Mistake(
                N_("This is in minutes. Give it in hours."), lambda s: 60 * s["mean_down_time"]
            ),
        ],
    ),
    MeanUpTime(
        "mean_up_time",
        N_("The mean up time"),
        lambda s: (1 - s["unavailability"]) / earlier(s, "frequency"),
        hint=N_("Divide the hours spent up in a long time T by the number of outages in T."),
        accept=[
            Alternative(TEXTBOOK, lambda s: textbook_down_time(s) * (1 / s["unavailability"] - 1)),
            Alternative(
                N_("You used your availability in place of 1 − U, which is just as good."),
                lambda s: s["availability"] / earlier(s, "frequency"),
            ),
        ],
        mistakes=[
            Mistake(
                N_("This is the mean life of one element. Not every failure causes an outage."),
                lambda s: 1 / s.lam0,
            )
        ],
    ),
    Number(
        "gain",
        N_("The gain"),
        lambda s: float(s.lam0 / (s.mu * earlier(s, "unavailability"))),
        hint=N_("Both the repair rate and U are in the denominator: check your brackets."),
        accept=[
            Alternative(
                N_("You used one element's exact unavailability, which is just as good."),
                lambda s: s["single"] / earlier(s, "unavailability"),
            )
        ],
        mistakes=[
            Mistake(
                N_("This is a ratio of availabilities. The gain compares the time spent down."),
                lambda s: (1 - s["unavailability"]) / (1 - s["single"]),
            )
        ],
    ),
    Number(
        "sensitivities",
        N_("The sensitivities"),
        sensitivities,
        absolute=0.005,
        hint=N_(
            "Compare the factor 1.01 with the factor 1. In `build`, each rate must be written "
            "with its own symbols from `g`, or it will not change."
        ),
        mistakes=[
            Mistake(
                N_("This is the relative change in U. Divide it by the parameter's, 0.01."),
                lambda s: sensitivities(s) / 100,
            )
        ],
    ),
    Choice(
        "key_parameter",
        N_("What matters most"),
        lambda s: leading(s)[0],
        options=lambda s: s.names,
        also_right=lambda s: leading(s, within=0.03),
        hint=N_("Compare the sensitivities by size, whatever their signs."),
    ),
]

LAB = LabSpec(
    folder=Path(__file__).parent,
    number=2,
    title=N_("A repairable system as a Markov chain"),
    given=given,
    assignment=assignment,
    tasks=[*TASKS, *QUESTIONS, Review()],
    views=views.VIEWS,
    worked={"graph": worked.graph, "conclusions": worked.conclusions},
    key_extras=lambda s: {
        "textbook_down_time": duplex.textbook_down_time(s["graph"]),
        "textbook_up_time": duplex.textbook_down_time(s["graph"]) * (1 / s["unavailability"] - 1),
    },
)
