"""Lab 7: indicators from operating records."""

from pathlib import Path
from typing import Any

import numpy as np

from relkit.course.records import views
from relkit.course.records.data import FLOW_EDGES, LEVEL, PUMPS, given, pump_log
from relkit.course.records.questions import QUESTIONS
from relkit.i18n import N_
from relkit.records import Batch, efficiency_retention, failure_flow
from relkit.workbook import Formula, LabSpec, Mistake, Number, Review, Scope, YesNo, route

STATES = ("work", "repair", "maintenance")


def survivors_at(s: Scope, t: int) -> Any:
    return s["survivors"][s.edges.tolist().index(t)]


def hazard(s: Scope, start: float = 0.5) -> Any:
    """`start` is the weight of the count at an interval's start; its end has the rest."""
    at_risk = start * s["survivors"][:-1] + (1 - start) * s["survivors"][1:]
    return s.failed / (at_risk * np.diff(s.edges))


def totals(s: Scope) -> Any:
    log = pump_log(s)
    return np.array([log.working_time, log.repair_time, log.maintenance_time, log.failures])


def pump_means(s: Scope) -> tuple[float, float]:
    log = pump_log(s)
    return log.mean_time_between_failures, log.mean_repair_time


def means(work: float, repair: float, failures: float) -> Any:
    return np.array([work / failures, repair / failures, failures / repair])


def flow(s: Scope) -> Any:
    return failure_flow(len(PUMPS), FLOW_EDGES, s.pump_failures)


def in_time(s: Scope) -> Any:
    return np.array([-np.expm1(-s["means"][2] * s.allowed), pump_log(s).share_repaired(s.allowed)])


def shares(s: Scope) -> Any:
    up, down, _rate = s["means"]
    return np.array([up / (up + down), s["totals"][0] / s["totals"][:3].sum()])


def bounds(s: Scope, extra: int = 1, tail: float = (1 - LEVEL) / 2) -> Any:
    """By the quantiles themselves, so that a wrong total or a wrong rule can be followed."""
    from scipy.special import chdtri

    work, r = s["totals"][[0, 3]]
    return 2 * work / chdtri([2 * (r + extra), 2 * r], [tail, 1 - tail])


NO_INTERVAL = N_("This is per interval, not per hour. Divide by the interval's length Δt too.")
TIMES_INTERVAL = N_("You multiplied by Δt. Put the whole denominator in brackets.")
ONE_PUMP = N_("You took one pump's working time. The failures are those of all four.")

BATCH_TASKS = [
    Number(
        "reports",
        N_("Three short reports"),
        lambda s: 1 - s.report_failed / s.report_units,
        probability=True,
        hint=N_("Divide each batch's survivors by that batch's own size. Mind the brackets."),
        mistakes=[
            Mistake(
                N_("You divided by the survivors. N₀ counts all the units that started."),
                lambda s: 1 - s.report_failed / (s.report_units - s.report_failed),
            )
        ],
    ),
    Number(
        "survivors",
        N_("The survivors"),
        lambda s: Batch(s.units, s.edges, s.failed).survivors,
        tolerance=0,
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
        hint=N_("Divide an interval's failures by its mean number of survivors and by its length."),
        mistakes=[
            Mistake(
                N_("Dividing by N₀ gives the density. Sensors that have failed are not at risk."),
                lambda s: s.failed / (s.units * np.diff(s.edges)),
            ),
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
        lambda s: lambda z, up, down: up / (up + down) * np.exp(-z / up),
        probes=lambda s: [
            (np.array([0.0, 24.0, 168.0]), *pump_means(s)),
            (np.array([10.0, 100.0]), 200.0, 50.0),
        ],
        probability=True,
        hint=N_("Two things must both happen, so multiply their probabilities."),
        mistakes=[
            Mistake(
                N_("The pump may be under repair when the call comes. Include the availability."),
                lambda s: lambda z, up, down: np.exp(-z / up),
            ),
            Mistake(
                N_("The exponent holds the repair time. It is a failure that ends the run."),
                lambda s: lambda z, up, down: up / (up + down) * np.exp(-z / down),
            ),
        ],
    ),
    Number(
        "bounds",
        N_("Confidence bounds"),
        bounds,
        names=("lower", "upper"),
        hint=N_("S is the total working time. The larger quantile gives the lower bound."),
        mistakes=[
            Mistake(
                N_(
                    "The log ended at a set time, so the lower bound has 2r + 2 degrees of freedom."
                ),
                lambda s: bounds(s, extra=0),
            ),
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
    YesNo(
        "proved",
        N_("The maker's promise"),
        lambda s: bool(s["bounds"][0] >= s.promise),
        hint=N_("A promise is proved only if every value between the bounds keeps it."),
    ),
]

RETENTION = Number(
    "retention",
    N_("Efficiency retention"),
    lambda s: efficiency_retention(s.hours_stopped, s.output),
    probability=True,
    tolerance=0.005,
    further=True,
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

LAB = LabSpec(
    folder=Path(__file__).parent,
    number=7,
    title=N_("Indicators from operating records"),
    given=given,
    assignment=views.assignment,
    tasks=[*BATCH_TASKS, *LOG_TASKS, *QUESTIONS, Review(), RETENTION],
    views=views.VIEWS,
)
