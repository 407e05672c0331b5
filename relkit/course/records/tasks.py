"""Lab 7: indicators from operating records."""

from pathlib import Path

import numpy as np

from relkit.i18n import N_
from relkit.records import Batch, efficiency_retention
from relkit.workbook import Decision, Formula, LabSpec, Mistake, Number, Review, always, route

from . import views
from .answers import (
    STATES,
    at_risk,
    bounds,
    each_pump,
    evidence,
    experiments,
    flow,
    hazard,
    in_time,
    indicators,
    means,
    pump_means,
    pump_totals,
    quantiles,
    shares,
    survivors_at,
    totals,
    with_rate,
)
from .data import FLOW_EDGES, LEVEL, PUMPS, given
from .defence import OPEN_QUESTIONS, PROBLEMS
from .questions import QUESTIONS

DENSITY = N_("Dividing by N₀ gives the density. Sensors that have failed are not at risk.")
NO_INTERVAL = N_("This is per interval, not per hour. Divide by the interval's length Δt too.")
TIMES_INTERVAL = N_("You multiplied by Δt. Put the whole denominator in brackets.")
DEGREES = N_("The log ended at a set time, so the lower bound has 2r + 2 degrees of freedom.")
ONE_PUMP = N_("You took one pump's working time. The failures are those of all four.")

BATCH_TASKS = [
    Number(
        "experiments",
        N_("Three short reports"),
        experiments,
        names=("p", "q", "left", "at_risk", "rate"),
        probability=True,
        formula=N_("N = N₀ − n; P = N/N₀; Q = n/N₀; N̄ = (N₀ + N)/2; λ = n/(N̄·t)"),
        steps=lambda s: dict(zip(("left", "at_risk"), experiments(s)[2:4], strict=True)),
        hint=N_("Each batch has one interval, from 0 to its own t. It starts with N₀ units."),
        mistakes=[
            Mistake(
                DENSITY, lambda s: with_rate(s, s.report_failed / (s.report_units * s.report_hours))
            ),
            Mistake(NO_INTERVAL, lambda s: with_rate(s, experiments(s)[4] * s.report_hours)),
            Mistake(TIMES_INTERVAL, lambda s: with_rate(s, experiments(s)[4] * s.report_hours**2)),
        ],
    ),
    Number(
        "survivors",
        N_("The survivors"),
        lambda s: Batch(s.units, s.edges, s.failed).survivors,
        tolerance=0,
        formula=N_("N(t) = N₀ − n(t)"),
        steps=lambda s: {"so_far": np.cumsum(s.failed)},
        hint=N_("Start from N₀ and take away all the failures so far."),
        mistakes=[
            Mistake(
                N_("You took away one interval's failures. Take away all the failures so far."),
                lambda s: s.units - np.append(0, s.failed),
            ),
            Mistake(
                N_("The first value is missing: at t = 0 every sensor works."),
                lambda s: s.units - np.cumsum(s.failed),
            ),
            Mistake(
                N_("These are the failures so far, n(t). The task asks for the survivors."),
                lambda s: np.append(0, np.cumsum(s.failed)),
            ),
        ],
    ),
    Number(
        "p_and_q",
        N_("Survival and failure"),
        lambda s: np.array([s["survivors"] / s.units, 1 - s["survivors"] / s.units]),
        names=("P", "Q"),
        probability=True,
        formula=N_("P = N/N₀; Q = 1 − P"),
        hint=N_("Both are shares of N₀. P starts at 1, and Q starts at 0."),
        mistakes=[
            Mistake(
                N_("Your Q counts one interval's failures. It must count all the failures so far."),
                lambda s: np.array([s["survivors"], np.append(0, s.failed)]) / s.units,
            )
        ],
    ),
    Number(
        "conditional",
        N_("A used sensor"),
        lambda s: survivors_at(s, s.t2) / survivors_at(s, s.t1),
        probability=True,
        formula=N_("P(t₁, t₂) = N(t₂)/N(t₁)"),
        steps=lambda s: {"N1": survivors_at(s, s.t1), "N2": survivors_at(s, s.t2)},
        hint=N_("`N[0]` is the count at 0 hours, `N[1]` at 1000 hours, and so on."),
        mistakes=[
            Mistake(
                N_("This is the chance of a new sensor. Yours has already reached t₁."),
                lambda s: survivors_at(s, s.t2) / s.units,
            ),
            Mistake(
                N_("You measured the failures against N₀. Only N(t₁) sensors were at risk."),
                lambda s: 1 - (survivors_at(s, s.t1) - survivors_at(s, s.t2)) / s.units,
            ),
            Mistake(
                N_("Both counts are one interval early. `N[0]` is the count at 0 hours."),
                lambda s: survivors_at(s, s.t2 - 1000) / survivors_at(s, s.t1 - 1000),
            ),
        ],
    ),
    Number(
        "hazard",
        N_("The hazard"),
        hazard,
        formula=N_("λ = Δn/(N̄·Δt)"),
        steps=lambda s: {"N_mean": at_risk(s)},
        unit=N_("per hour"),
        hint=N_("Divide an interval's failures by its mean number of survivors and by its length."),
        mistakes=[
            Mistake(DENSITY, lambda s: s.failed / (s.units * np.diff(s.edges))),
            Mistake(
                N_("You used the survivors at the start alone. Take the mean of both ends."),
                lambda s: hazard(s, start=1),
            ),
            Mistake(
                N_("You used the survivors at the end alone. Take the mean of both ends."),
                lambda s: hazard(s, start=0),
            ),
            Mistake(
                N_("`np.mean(N)` is one number. Each interval needs the mean of its own two ends."),
                lambda s: s.failed / (s["survivors"].mean() * np.diff(s.edges)),
            ),
            Mistake(NO_INTERVAL, lambda s: hazard(s) * np.diff(s.edges)),
            Mistake(TIMES_INTERVAL, lambda s: hazard(s) * np.diff(s.edges) ** 2),
        ],
    ),
]

LOG_TASKS = [
    Number(
        "totals",
        N_("Adding up the log"),
        totals,
        names=("work", "repair", "maintenance", "r"),
        formula=N_(
            "the hours in a state = Σ(end − start) over its periods; r = the number of repairs"
        ),
        hint=N_("Add the lengths of the periods in one state. For `r`, count the repairs."),
        mistakes=[
            Mistake(
                N_("You counted every stop. Planned maintenance is not a failure."),
                lambda s: np.append(totals(s)[:3], np.sum(s.state != "work")),
            ),
            Mistake(
                N_("You counted the working periods. Not every one of them ends in a failure."),
                lambda s: np.append(totals(s)[:3], np.sum(s.state == "work")),
            ),
            Mistake(
                N_("You added clock readings. A period's length is its end minus its start."),
                lambda s: np.array([*(s.end[s.state == x].sum() for x in STATES), totals(s)[3]]),
            ),
        ],
    ),
    Number(
        "means",
        N_("The mean times"),
        lambda s: means(*s["totals"][[0, 1, 3]]),
        names=("T", "Tr", "mu"),
        formula=N_("T = work/r; Tr = repair/r; μ = 1/Tr"),
        hint=N_("Both means divide a total time by the same number of failures."),
        mistakes=[
            Mistake(
                N_("Your T includes the stops. A pump cannot fail while it stands."),
                lambda s: means(s["totals"][:3].sum(), *s["totals"][[1, 3]]),
            ),
            Mistake(
                N_("This is the mean working period. Some periods end without a failure."),
                lambda s: np.append(s["totals"][0] / np.sum(s.state == "work"), s["means"][1:]),
            ),
            Mistake(ONE_PUMP, lambda s: s["means"] / [len(PUMPS), 1, 1]),
            Mistake(
                N_("Your repair time includes maintenance, which follows no failure."),
                lambda s: means(s["totals"][0], s["totals"][1:3].sum(), s["totals"][3]),
            ),
        ],
    ),
    Number(
        "flow",
        N_("The failure flow"),
        flow,
        formula=N_("ω = Δn/(m·Δt)"),
        unit=N_("per hour"),
        hint=N_("Divide each count by the hours that all the pumps worked in that one interval."),
        mistakes=[
            Mistake(
                N_("This is the flow of the whole station. The task asks for that of one pump."),
                lambda s: flow(s) * len(PUMPS),
            ),
            Mistake(
                N_("You divided by the number of sensors. Here m is the number of pumps."),
                lambda s: flow(s) * len(PUMPS) / s.units,
            ),
            Mistake(NO_INTERVAL, lambda s: flow(s) * np.diff(FLOW_EDGES)),
            Mistake(TIMES_INTERVAL, lambda s: flow(s) * np.diff(FLOW_EDGES) ** 2),
        ],
    ),
    Number(
        "in_time",
        N_("Repair in time"),
        in_time,
        names=("by_law", "by_log"),
        accept=[route(lambda s: in_time(s) * [1, totals(s)[3] / s["totals"][3]])],
        probability=True,
        formula=N_("by the law, 1 − exp(−μt); by the log, (repairs done in time)/r"),
        steps=lambda s: {"repairs": (s.end - s.start)[s.state == "repair"]},
        hint=N_("Use μ in the formula. In the log, look at repairs alone, not at other periods."),
        mistakes=[
            Mistake(
                N_("exp(−μt) is the chance that the repair is still going on."),
                lambda s: np.array([1 - in_time(s)[0], in_time(s)[1]]),
            ),
            Mistake(
                N_("Your `by_log` is a count. Divide it by the number of repairs."),
                lambda s: in_time(s) * [1, s["totals"][3]],
            ),
        ],
    ),
    Number(
        "shares",
        N_("Availability and utilisation"),
        shares,
        names=("A", "K"),
        probability=True,
        tolerance=0.005,
        formula=N_("A = T/(T + Tr); K = work/(work + repair + maintenance)"),
        hint=N_("Each is the working part of a whole. The wholes differ by the maintenance."),
        mistakes=[
            Mistake(
                N_("Your A counts maintenance. Availability leaves planned stops out."),
                lambda s: shares(s)[[1, 1]],
            ),
            Mistake(
                N_("Your K leaves maintenance out. Utilisation counts every stop."),
                lambda s: shares(s)[[0, 0]],
            ),
        ],
    ),
    Formula(
        "operational",
        N_("Ready, and staying so"),
        always(lambda z, up, down: up / (up + down) * np.exp(-z / up)),
        probes=lambda s: [
            (np.array([0.0, 24.0, 168.0]), *pump_means(s)),
            (np.array([10.0, 100.0]), 200.0, 50.0),
        ],
        probability=True,
        formula=N_("T/(T + Tr)·exp(−z/T)"),
        used_at=lambda s: (s.run, *pump_means(s)),
        hint=N_("Two things must both happen, so multiply their probabilities."),
        mistakes=[
            Mistake(
                N_("The pump may be under repair when the call comes. Include the availability."),
                always(lambda z, up, down: np.exp(-z / up)),
            ),
            Mistake(
                N_("The exponent holds the repair time. It is a failure that ends the run."),
                always(lambda z, up, down: up / (up + down) * np.exp(-z / down)),
            ),
        ],
    ),
    Number(
        "each_pump",
        N_("Pump by pump"),
        each_pump,
        probability=True,
        formula=N_("T = up/count; Tr = down/count; μ = 1/Tr; A = T/(T + Tr); Az = A·exp(−z/T)"),
        steps=lambda s: dict(zip(("up", "down", "count"), pump_totals(s)[:, -1], strict=True)),
        hint=N_("A row is one pump: use only its own hours and its own number of failures."),
        mistakes=[
            Mistake(
                N_("Every row holds the means of all the pumps together. Pick with `own` too."),
                lambda s: indicators(s, np.outer(totals(s)[[0, 1, 3]], [1] * len(s.failed_pumps))),
            ),
            Mistake(
                N_("You divided one pump's hours by the failures of all four."),
                lambda s: indicators(s, [*pump_totals(s)[:2], s["totals"][3]]),
            ),
        ],
    ),
    Number(
        "bounds",
        N_("Confidence bounds"),
        bounds,
        names=("lower", "upper"),
        formula=N_("2S/χ²(0.95; 2r + 2) ≤ T ≤ 2S/χ²(0.05; 2r)"),
        steps=lambda s: dict(zip(("high", "low"), quantiles(s), strict=True)),
        unit=N_("hours"),
        hint=N_("S is the total working time. The larger quantile gives the lower bound."),
        mistakes=[
            Mistake(DEGREES, lambda s: bounds(s, extra=0)),
            Mistake(
                N_("You left 10% on each side, which makes an 80% interval. Leave 5%."),
                lambda s: bounds(s, tail=1 - LEVEL),
            ),
            Mistake(ONE_PUMP, lambda s: bounds(s) / len(PUMPS)),
            Mistake(N_("The factor 2 before S is missing."), lambda s: bounds(s) / 2),
            Mistake(
                N_("You put T in place of S, the total working time."),
                lambda s: bounds(s) / s["totals"][3],
            ),
        ],
    ),
    Decision(
        "evidence",
        N_("The maker's promise"),
        evidence,
        names=("confidence", "proved"),
        probability=True,
        accept=[route(lambda s: np.array([evidence(s)[0], s["bounds"][0] >= s.promise]))],
        formula=N_("χ²(confidence; 2r + 2) = 2S/400; the promise is proved if confidence ≥ 0.95"),
        steps=lambda s: {"quantile": 2 * s["totals"][0] / s.promise},
        hint=N_("Set the lower bound equal to the promise, and solve for its quantile."),
        mistakes=[
            Mistake(
                N_("Your confidence is right, but the decision does not follow from it."),
                lambda s: np.array([evidence(s)[0], 1 - evidence(s)[1]]),
            ),
            Mistake(DEGREES, lambda s: np.array([evidence(s, extra=0)[0], evidence(s)[1]])),
        ],
    ),
]

RETENTION = Number(
    "retention",
    N_("Efficiency retention"),
    lambda s: efficiency_retention(s.hours_stopped, s.output),
    probability=True,
    tolerance=0.005,
    further=True,
    formula=N_("Σ(hours·output)/Σhours"),
    steps=lambda s: {"delivered": s.hours_stopped @ s.output},
    hint=N_("Weigh each state's output by its hours, and divide by all the hours."),
    mistakes=[
        Mistake(
            N_("This is the share of time at full output. The other states deliver too."),
            lambda s: s.hours_stopped[0] / s.hours_stopped.sum(),
        ),
        Mistake(
            N_("The states do not last equally long. Weigh each by its hours."),
            lambda s: s.output.mean(),
        ),
    ],
)

MARKS = {
    "experiments": 3,
    "survivors": 2,
    "p_and_q": 1,
    "conditional": 2,
    "hazard": 2,
    "totals": 3,
    "means": 2,
    "flow": 1,
    "in_time": 2,
    "shares": 1,
    "operational": 2,
    "each_pump": 4,
    "bounds": 2,
    "evidence": 3,
}

LAB = LabSpec(
    folder=Path(__file__).parent,
    number=7,
    title=N_("Indicators from operating records"),
    given=given,
    assignment=views.assignment,
    tasks=[*BATCH_TASKS, *LOG_TASKS, *QUESTIONS, Review(), RETENTION],
    views=views.VIEWS,
    problems=PROBLEMS,
    open_questions=OPEN_QUESTIONS,
    marks=MARKS,
    edition=2,
)
