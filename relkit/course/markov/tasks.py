"""Lab 2: a repairable system of two elements, as a Markov chain."""

from pathlib import Path

import numpy as np

from relkit import duplex
from relkit.i18n import N_, _
from relkit.workbook import Alternative, LabSpec, Mistake, Number, Review

from . import answers, defence, views
from .answers import down_shares, earlier, flow, textbook_down_time, unless_near, with_ones
from .data import given, system_of
from .equation_tasks import BalanceMatrix, Equations, StateProbabilities, numbered
from .graph_task import Graph, attempt
from .kinds import Figure, FromGraph, MeanTime, MeanUpTime, ParameterToImprove, Sensitivities
from .questions import QUESTIONS
from .rules import assignment

# On the diagonal a failure rate is added to a repair rate a thousand times its size.
MATRIX_TOLERANCE = 1e-6

TEXTBOOK = N_(
    "This comes from the textbook's formula, which follows a down state only to its next change. "
    "It is accepted, but an outage may pass through several states: the exact mean times are "
    "U/f and (1 − U)/f."
)

NOT_DIVIDED = N_("This is the relative change in U. Divide it by the parameter's, 0.01.")
BY_SIZE = N_("Compare the sensitivities by size, whatever their signs.")
ALL_ONES = N_("Your right side is all ones. Only the normalisation equals 1.")

# All that follows the graph is carried from it, so another variant's graph earns the rest of
# the marks. That is why the graph alone has more than half.
MARKS = {
    "single": 1,
    "graph": 21,
    "equations": 3,
    "matrix": 2,
    "probabilities": 2,
    "availability": 1,
    "unavailability": 1,
    "frequency": 2,
    "mean_down_time": 1,
    "mean_up_time": 1,
    "gain": 1,
    "relative_sensitivities": 1,
    "first_to_improve": 1,
    "large_changes": 2,
}

TASKS = [
    Number(
        "single",
        N_("One element, no spare"),
        lambda s: float(s.lam0 / (s.lam0 + s.mu)),
        tolerance=1e-4,
        formula=N_("p₁ = λ₀/(λ₀ + μ)"),
        hint=N_("Write flow in = flow out for the failed state, and put p₀ = 1 − p₁ into it."),
        mistakes=[
            Mistake(
                N_("This is p₁/p₀. It is close, but you have not used p₀ + p₁ = 1."),
                lambda s: float(s.lam0 / s.mu),
            )
        ],
    ),
    Graph(
        "graph",
        N_("Your state graph"),
        lambda s: system_of(s.code).chain(),
        defines=True,
        hint=N_(
            "Take one state at a time, and go through all your rules: can this happen here, at "
            "what rate, and what is the situation afterwards? Two situations are one state only "
            "if all that can follow is the same."
        ),
    ),
    Equations(
        "equations",
        N_("Kolmogorov's equations"),
        answers.derivatives,
        probes=answers.trial_probabilities,
        elementwise=False,
        tolerance=MATRIX_TOLERANCE,
        formula=N_("dpⱼ/dt = Σᵢ λᵢⱼ·pᵢ − pⱼ·Σₖ λⱼₖ"),
        hint=N_(
            "Each arrow that touches a state gives its equation one term: the arrow's rate times "
            "the probability of the state that the arrow leaves."
        ),
    ),
    BalanceMatrix(
        "matrix",
        N_("The balance equations"),
        lambda s: attempt(s).matrix,
        tolerance=MATRIX_TOLERANCE,
        formula=N_("Aⱼᵢ = λᵢⱼ, Aᵢᵢ = −Σⱼ λᵢⱼ"),
        hint=N_(
            "Row j is the equation of state j, and column i holds the coefficients of pᵢ. The "
            "states are numbered as in the drawing of your graph."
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
    StateProbabilities(
        "probabilities",
        N_("The state probabilities"),
        lambda s: answers.probabilities(s, answers.normalised(s)),
        probability=True,
        steps=lambda s: {"B": answers.normalised(s), "b": answers.right_sides(s)},
        hint=N_("Each balance equation has 0 on its right side, and the normalisation has 1."),
        mistakes=[Mistake(ALL_ONES, lambda s: np.linalg.inv(answers.normalised(s)).sum(axis=1))],
    ),
    FromGraph(
        "availability",
        N_("Availability"),
        lambda s: float(s["probabilities"][~attempt(s).is_down].sum()),
        probability=True,
        place=lambda s: _("Your up states are: {states}.").format(
            states=numbered(~attempt(s).is_down)
        ),
        example=N_("If states 0, 1 and 4 were up, it would be `p[0] + p[1] + p[4]`."),
        hint=N_(
            "The availability is the total probability of the up states, which are drawn blue."
        ),
        mistakes=[
            Mistake(
                N_("This is the likeliest state alone. The system is up in other states too."),
                lambda s: s["probabilities"].max(),
            )
        ],
    ),
    FromGraph(
        "unavailability",
        N_("Unavailability"),
        lambda s: float(down_shares(s).sum()),
        place=lambda s: _("Your down states are: {states}.").format(
            states=numbered(attempt(s).is_down)
        ),
        example=N_("The server is down in states 1 and 2, so its U is `p[1] + p[2]`."),
        hint=N_("U is the total probability of the down states, which are drawn orange."),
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
    FromGraph(
        "frequency",
        N_("How often it goes down"),
        answers.frequency,
        unit=N_("per hour"),
        place=lambda s: _("These arrows start an outage: {arrows}.").format(
            arrows=", ".join(f"{i} → {j}" for i, j in answers.crossings(s))
        ),
        example=N_(
            "Two arrows start an outage of the server, and both leave state 0. So its f is "
            "`p[0] * c * lam + p[0] * (1 - c) * lam`."
        ),
        formula=N_("f = Σ pᵢ·λᵢⱼ over up states i and down states j"),
        hint=N_(
            "Every arrow from a blue state to an orange one starts outages, and no other arrow "
            "does. Its flow is its rate times the probability of the state that it leaves."
        ),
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
        unit=N_("h"),
        formula=N_("mean down time = U/f"),
        hint=N_("Divide the hours spent down in a long time T by the number of outages in T."),
        accept=[Alternative(TEXTBOOK, textbook_down_time)],
        one_element=Mistake(
            N_("This is the mean length of one repair job. An outage is not always one job."),
            lambda s: 1 / s.mu,
        ),
        mistakes=[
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
        unit=N_("h"),
        formula=N_("mean up time = (1 − U)/f"),
        hint=N_("Divide the hours spent up in a long time T by the number of outages in T."),
        accept=[
            Alternative(TEXTBOOK, lambda s: textbook_down_time(s) * (1 / s["unavailability"] - 1)),
            Alternative(
                N_("You used your availability in place of 1 − U, which is just as good."),
                lambda s: s["availability"] / earlier(s, "frequency"),
            ),
        ],
        one_element=Mistake(
            N_("This is the mean life of one element. Not every failure causes an outage."),
            lambda s: 1 / s.lam0,
        ),
    ),
    Number(
        "gain",
        N_("The gain"),
        lambda s: float(s.lam0 / (s.mu * earlier(s, "unavailability"))),
        formula=N_("W = λ₀/(μ·U)"),
        hint=N_("The gain is the yardstick's share of time down over your system's."),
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
    Sensitivities(
        "relative_sensitivities",
        N_("The sensitivities"),
        answers.sensitivities,
        absolute=0.005,
        formula=N_("S = (U(1.01·x) − U(x)) / (0.01·U(x)) for a parameter x"),
        hint=N_(
            "A sensitivity is the relative change in U over the relative change in the parameter."
        ),
        mistakes=[
            Mistake(NOT_DIVIDED, lambda s: answers.sensitivities(s) / 100),
            Mistake(
                N_("These come from raising each probability itself. Raise its complement."),
                lambda s: (
                    answers.plain_sensitivities(s) if {"alpha", "beta"} & {*s.names} else None
                ),
            ),
        ],
    ),
    ParameterToImprove(
        "first_to_improve", N_("What to improve first"), answers.first_to_improve, hint=BY_SIZE
    ),
    Figure(
        "large_changes",
        N_("Large changes"),
        answers.large_changes,
        log_x=True,
        log_y=True,
        hint=N_("Each curve has the factors as x, and `changed_U(name, factor)` for each as y."),
    ),
]

LAB = LabSpec(
    folder=Path(__file__).parent,
    number=2,
    title=N_("A repairable system as a Markov chain"),
    edition=2,
    marks=MARKS,
    given=given,
    assignment=assignment,
    tasks=[*TASKS, *QUESTIONS, Review()],
    views=views.VIEWS,
    problems=defence.PROBLEMS,
    open_questions=defence.QUESTIONS,
    key_extras=lambda s: {
        "textbook_down_time": duplex.textbook_down_time(s["graph"]),
        "textbook_up_time": duplex.textbook_down_time(s["graph"]) * (1 / s["unavailability"] - 1),
    },
)
