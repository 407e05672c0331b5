"""Part A of lab 5: the core as a series system, and the student's plan for a new one."""

from dataclasses import replace

import numpy as np

from relkit.i18n import N_, _
from relkit.network.availability import HOURS_A_YEAR
from relkit.workbook import Curve, Mistake, Number, Plot, Scope, route

from . import answers
from .answers import CONTRACT_TIMES, Core, elements, flow, loads, pair
from .choices import WordChoice, choice_with_number
from .data import KINDS
from .diagrams import ROUGH, Diagram, PlanFormula, availability
from .plans import PLANS

ONE_OF_EACH = N_("Each kind is counted once. The core has several elements of each kind.")
PLAIN_AVERAGE = N_(
    "The mean repair time is a plain average. An element that fails more often is repaired more "
    "often, so weigh each time by its failure rate."
)
ONE_ELEMENT = N_("This is for all the elements of a kind. Take just one of them.")
ADDED = N_("You added availabilities. The core needs all its elements at once, so they multiply.")
HOURS = N_("hours a year")

FLOW = Number(
    "flow",
    N_("How often, and for how long"),
    lambda s: flow(s, s.counts),
    names=("total_rate", "time_between", "mean_repair"),
    hint=N_(
        "Every element adds its failures to the core's, and a repair time counts as often as that "
        "repair happens."
    ),
    formula=N_("Λ = Σλᵢ; T₀ = 1/Λ; the mean repair time is Σλᵢ·Trᵢ / Λ"),
    steps=lambda s: {"rates": s.rates, "total_rate": s["flow"][0]},
    mistakes=[
        Mistake(ONE_OF_EACH, lambda s: flow(s, 1)),
        Mistake(PLAIN_AVERAGE, lambda s: [*flow(s, s.counts)[:2], s.repair_times.mean()]),
        Mistake(
            PLAIN_AVERAGE,
            lambda s: [*flow(s, s.counts)[:2], np.average(s.repair_times, weights=s.counts)],
        ),
    ],
)
WORST = WordChoice(
    "worst",
    N_("The costliest element"),
    lambda s: answers.largest_kinds(1 - s["elements"][0])[0],
    options=list(KINDS),
    synonyms={"cable run": "cable"},
    also_right=lambda s: answers.largest_kinds(1 - s["elements"][0]),
    hint=N_("Single elements are compared. Downtime depends on the repair time as well as on λ."),
)


def availability_task(core: Core) -> Number:
    def both(s: Scope) -> np.ndarray:
        return np.asarray(core.availabilities(s, s.counts))

    return Number(
        "availability",
        N_("The core's availability"),
        both,
        names=("running", "switched_off"),
        probability=True,
        tolerance=1e-5,
        hint=N_("The core needs all its elements at once. A kind with n elements counts n times."),
        formula=N_("running = ΠAᵢ; switched_off = 1 / (1 + Σρᵢ), both over every element"),
        steps=lambda s: {"total_rho": s.counts @ core.rho(s)},
        mistakes=[
            Mistake(ONE_OF_EACH, lambda s: core.availabilities(s, 1)),
            Mistake(ADDED, lambda s: [s.counts @ core.up(s), both(s)[1]]),
            Mistake(
                N_("Each availability is multiplied by its count. n like elements give a power."),
                lambda s: [np.prod(s.counts * core.up(s)), both(s)[1]],
            ),
            Mistake(
                N_("One formula is used for both cases. They are close, but not equal."),
                lambda s: both(s)[[1, 1]],
            ),
            Mistake(
                N_("The two cases are swapped. Elements that keep running can fail meanwhile."),
                lambda s: both(s)[::-1],
            ),
        ],
    )


def pair_task(core: Core) -> Number:
    rho = core.worst_load
    return Number(
        "pair",
        N_("Duplicate it"),
        lambda s: pair(rho(s)),
        names=("one_crew", "two_crews"),
        tolerance=1e-4,
        hint=N_(
            "The pair is down only when both elements are. A state's share of time is its weight "
            "divided by the sum of all three."
        ),
        formula=N_("The weights with c crews are 1 : 2ρ : 2ρ²/c; U = (2ρ²/c) / (1 + 2ρ + 2ρ²/c)"),
        steps=lambda s: {"r": rho(s), "one_down": 2 * rho(s), "both_down": 2 * rho(s) ** 2},
        mistakes=[
            Mistake(ONE_ELEMENT, lambda s: pair(rho(s) * core.worst_count(s))),
            Mistake(
                N_("The factor 2 is missing: either element of the pair can fail first."),
                lambda s: pair(rho(s), at_risk=1),
            ),
            Mistake(
                N_("These are weights, not probabilities. Divide by the sum of all three weights."),
                lambda s: np.array([2, 1]) * rho(s) ** 2,
            ),
        ],
    )


def hours_task(core: Core) -> Number:
    return Number(
        "hours",
        N_("Hours down a year"),
        core.hours,
        names=("hours_before", "hours_after"),
        hint=N_(
            "Downtime is the year times the unavailability. The pair stands in series with the "
            "rest of the core, in the old element's place."
        ),
        formula=N_("before: 8760·(1 − A); after: 8760·(1 − A/Aᵢ·(1 − U))"),
        steps=lambda s: {"rest": core.rest(s)},
        unit=HOURS,
        mistakes=[
            Mistake(
                N_("These are the hours up. Downtime comes from 1 − A."),
                lambda s: HOURS_A_YEAR - core.hours(s),
            ),
            Mistake(
                N_("The old element is still in the product. The pair takes its place."),
                lambda s: core.hours(s, removed=0),
            ),
            Mistake(ONE_ELEMENT, lambda s: core.hours(s, core.worst_count(s))),
            Mistake(ONE_ELEMENT, lambda s: core.hours(s, *[core.worst_count(s)] * 2)),
            Mistake(
                N_("The second value is the pair's own downtime. The rest of the core fails too."),
                lambda s: [core.hours(s)[0], HOURS_A_YEAR * s["pair"][0]],
            ),
        ],
    )


def contract_curves(s: Scope) -> list[Curve]:
    cores = {_("today's core"): answers.in_series(s), _("the new core"): s["new_core"]}
    return [
        Curve(label, CONTRACT_TIMES, answers.hours_by_contract(s, core))
        for label, core in cores.items()
    ]


CORE, BY_RHO = Core(), answers.CoreByRho()

CORE_TASKS = [
    Number(
        "elements",
        N_("One element of each kind"),
        lambda s: elements(loads(s)),
        names=("element_a", "rho"),
        probability=True,
        tolerance=1e-4,
        hint=N_("An element works for 1/λ hours on average, and then waits for its repair."),
        formula=N_("T = 1/λ; A = T / (T + Tr); ρ = Tr / T = λ·Tr"),
        steps=lambda s: {"up_times": 1 / s.rates, "element_a": elements(loads(s))[0]},
        mistakes=[Mistake(ONE_ELEMENT, lambda s: elements(s.counts * loads(s)))],
    ),
    FLOW,
    replace(
        availability_task(CORE),
        accept=[
            route(lambda s: BY_RHO.availabilities(s, s.counts)),
            route(CORE.by_flow),
            route(BY_RHO.by_flow),
        ],
    ),
    choice_with_number(
        "costliest",
        N_("The costliest element"),
        WORST,
        Number(
            "worst_hours",
            "",
            lambda s: answers.element_hours(CORE.up(s)).max(),
            tolerance=1e-4,
            hint=WORST.hint,
        ),
        formula=N_("An element is down 8760·(1 − A) hours a year"),
        steps=lambda s: {"element_hours": answers.element_hours(CORE.up(s))},
        unit=HOURS,
        accept=[
            route(
                lambda s: [
                    answers.largest_kinds(CORE.rho(s))[0],
                    answers.element_hours(BY_RHO.up(s)).max(),
                ]
            )
        ],
    ),
    pair_task(CORE),
    # So closely that the pair's own downtime cannot be left out.
    replace(hours_task(CORE), tolerance=1e-5, accept=[route(BY_RHO.hours)]),
    Diagram(
        "diagram",
        N_("From words to a block diagram"),
        lambda s: PLANS[s.plan].diagram,
        hint=N_(
            "Parts that are all needed stand in series, and parts that can replace each other in "
            "parallel. Small groups come first, and larger ones are built of them."
        ),
    ),
    PlanFormula(
        "new_core",
        N_("The new core's availability"),
        lambda s: availability(s["diagram"]),
        probes=lambda s: [tuple(elements(loads(s))[0].tolist()), ROUGH, (0.6, 0.95, 0.85)],
        probability=True,
        hint=N_(
            "A diagram is reduced from the inside out, each group to one number. Two out of three "
            "work when all three do, or when any one alone is down."
        ),
        formula=lambda s: f"new_core = {PLANS[s.plan].formula}",
    ),
    Plot(
        "contract",
        N_("What a quick repair is worth"),
        contract_curves,
        log_x=True,
        log_y=True,
        hint=N_(
            "Each repair time gives three new availabilities, one for each kind. From them come "
            "the availability of each core, and its hours down."
        ),
        formula=N_("Aᵢ = 1 / (1 + λᵢ·Tr); a core is down 8760·(1 − A) hours a year"),
        steps=lambda s: {
            **{name: 1 / (1 + s.rates[n] * CONTRACT_TIMES) for n, name in enumerate("swc")},
            "hours_today": contract_curves(s)[0].points()[:, 1],
            "hours_new": contract_curves(s)[1].points()[:, 1],
        },
    ),
]
