"""Part A of lab 5: the core as a series system."""

from typing import Any

import numpy as np

from relkit.course.network.office import HOURS_A_YEAR, KINDS
from relkit.i18n import N_
from relkit.network import Availability, series_availability
from relkit.workbook import Choice, Mistake, Number, Scope


def loads(s: Scope) -> Any:
    """ρ of one element of each kind."""
    return s.rates * s.repair_times


def core(s: Scope, counts: Any) -> Availability:
    return series_availability(np.repeat(s.rates, counts), np.repeat(s.repair_times, counts))


def flow(s: Scope, counts: Any) -> Any:
    result = core(s, counts)
    return np.array([result.failure_rate, result.mean_up_time, result.mean_repair_time])


def availabilities(s: Scope, counts: Any) -> Any:
    """With the rest running, and switched off. Unlike the library, it follows any wrong ρ."""
    rho = s["rho"]
    return 1 / np.array([np.prod((1 + rho) ** counts), 1 + np.sum(counts * rho)])


def worst(s: Scope) -> list[str]:
    largest = np.isclose(s["rho"], s["rho"].max(), rtol=1e-9, atol=0)
    return [kind for kind, is_largest in zip(KINDS, largest, strict=True) if is_largest]


def worst_kind(s: Scope) -> int:
    return list(KINDS).index(s["worst"])


def worst_load(s: Scope) -> float:
    return float(s["rho"][worst_kind(s)])


def pair(rho: float, at_risk: int = 2) -> Any:
    """The unavailability of the duplicated element, with one crew and with two."""
    one_down = at_risk * rho
    both_down = one_down * rho / np.array([1, 2])
    return both_down / (1 + one_down + both_down)


def hours(s: Scope, removed: int = 1, pairs: int = 1) -> Any:
    running = s["availability"][0]
    rest = running * (1 + worst_load(s)) ** removed
    return HOURS_A_YEAR * (1 - np.array([running, rest * (1 - s["pair"][0]) ** pairs]))


ONE_OF_EACH = N_("Each kind is counted once. The core has several elements of each kind.")
PLAIN_AVERAGE = N_(
    "The mean repair time is a plain average. An element that fails more often is repaired more "
    "often, so weigh each time by its failure rate."
)
ONE_ELEMENT = N_("This is for all the elements of a kind. Take just one of them.")
ADDED = N_("You added availabilities. The core needs all its elements at once, so they multiply.")

CORE_TASKS = [
    Number(
        "flow",
        N_("How often, and for how long"),
        lambda s: flow(s, s.counts),
        names=("total_rate", "time_between", "mean_repair"),
        hint=N_("Each sum runs over all the elements, so multiply each kind's term by its count."),
        mistakes=[
            Mistake(ONE_OF_EACH, lambda s: flow(s, 1)),
            Mistake(PLAIN_AVERAGE, lambda s: [*flow(s, s.counts)[:2], s.repair_times.mean()]),
            Mistake(
                PLAIN_AVERAGE,
                lambda s: [*flow(s, s.counts)[:2], np.average(s.repair_times, weights=s.counts)],
            ),
        ],
    ),
    Number(
        "rho",
        N_("Repair against work"),
        loads,
        hint=N_("Use the failure rate and the repair time of each kind, in the table's order."),
        mistakes=[Mistake(ONE_ELEMENT, lambda s: s.counts * loads(s))],
    ),
    Number(
        "availability",
        N_("The core's availability"),
        lambda s: availabilities(s, s.counts),
        names=("running", "switched_off"),
        probability=True,
        tolerance=1e-5,
        hint=N_("A kind with n elements enters the product n times, and the sum n times."),
        mistakes=[
            Mistake(ONE_OF_EACH, lambda s: availabilities(s, 1)),
            Mistake(ADDED, lambda s: [s.counts @ (1 / (1 + s["rho"])), s["availability"][1]]),
            Mistake(ADDED, lambda s: [np.prod(s.counts / (1 + s["rho"])), s["availability"][1]]),
            Mistake(
                N_("One formula is used for both cases. They are close, but not equal."),
                lambda s: availabilities(s, s.counts)[[1, 1]],
            ),
            Mistake(
                N_("The two cases are swapped. Elements that keep running can fail meanwhile."),
                lambda s: availabilities(s, s.counts)[::-1],
            ),
        ],
    ),
    Choice(
        "worst",
        N_("The costliest element"),
        lambda s: worst(s)[0],
        options=list(KINDS),
        also_right=worst,
        hint=N_("Compare single elements. Downtime depends on the repair time as well as on λ."),
    ),
    Number(
        "pair",
        N_("Duplicate it"),
        lambda s: pair(worst_load(s)),
        names=("one_crew", "two_crews"),
        tolerance=1e-4,
        hint=N_(
            "Use ρ of the element that you named. The pair is down only when both elements are: "
            "divide that state's weight by the sum of all three."
        ),
        mistakes=[
            Mistake(ONE_ELEMENT, lambda s: pair(worst_load(s) * s.counts[worst_kind(s)])),
            Mistake(
                N_("The factor 2 is missing: either element of the pair can fail first."),
                lambda s: pair(worst_load(s), at_risk=1),
            ),
            Mistake(
                N_("These are weights, not probabilities. Divide by the sum of all three weights."),
                lambda s: np.array([2, 1]) * worst_load(s) ** 2,
            ),
        ],
    ),
    Number(
        "hours",
        N_("Hours down a year"),
        hours,
        names=("hours_before", "hours_after"),
        hint=N_(
            "Downtime is the year times the unavailability. For the second value, divide the old "
            "element's availability out of the product, and put the pair's in."
        ),
        mistakes=[
            Mistake(
                N_("These are the hours up. Downtime comes from 1 − A."),
                lambda s: HOURS_A_YEAR - hours(s),
            ),
            Mistake(
                N_("The old element is still in the product. The pair takes its place."),
                lambda s: hours(s, removed=0),
            ),
            Mistake(ONE_ELEMENT, lambda s: hours(s, s.counts[worst_kind(s)])),
            Mistake(ONE_ELEMENT, lambda s: hours(s, *[s.counts[worst_kind(s)]] * 2)),
            Mistake(
                N_("The second value is the pair's own downtime. The rest of the core fails too."),
                lambda s: [hours(s)[0], HOURS_A_YEAR * s["pair"][0]],
            ),
        ],
    ),
]
