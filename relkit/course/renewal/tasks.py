"""Lab 9: renewal and availability over time."""

from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import ndtri

from relkit import renewal
from relkit.course.renewal import data, views
from relkit.course.renewal.further import FURTHER, TRANSPOSED
from relkit.course.renewal.questions import QUESTIONS
from relkit.i18n import N_
from relkit.laws import Exponential
from relkit.workbook import Alternative, Formula, LabSpec, Mistake, Number, Review, Scope, always

MOMENT = 1000.0  # at which the bounds and the flow are asked, hours
FIRST_HOURS = 100.0


def moments(s: Scope) -> Any:
    return np.ravel([(law.mean(), law.std()) for law in data.devices(s)])


def bounds(s: Scope, device: int = 1) -> Any:
    return np.array(renewal.bounds(data.devices(s)[device], MOMENT))


def on_grid(failed: Any, first: Any = None, weights: Any = None) -> Any:
    """H = first + H∗weights, by the lesson's rule."""
    first = failed if first is None else first
    weights = np.diff(failed) if weights is None else weights
    count = np.zeros(len(failed))
    for i in range(1, len(failed)):
        count[i] = first[i] + count[:i][::-1] @ weights[:i]
    return count


def flow(s: Scope) -> Any:
    count = s["equation"](data.wear_on_grid(s, MOMENT + data.STEP))
    return np.array([(count[-1] - count[-3]) / (2 * data.STEP), 2 * s.c * MOMENT])


def mean_counts(s: Scope) -> Any:
    return s.period / s["moments"][::2]


def variations(s: Scope) -> Any:
    return s["moments"][1::2] / s["moments"][::2]


def asymptote(s: Scope) -> Any:
    return mean_counts(s) + (variations(s) ** 2 - 1) / 2


def margins(s: Scope) -> Any:
    return ndtri(data.CONFIDENCE) * variations(s) * np.sqrt(mean_counts(s))


def availability(t: Any, rate: float, mu: float) -> Any:
    return renewal.availability(Exponential(rate), Exponential(mu), t)


def own_availability(s: Scope, t: Any) -> Any:
    return s["availability"](t, s.failure_rate, data.repair(s).rate)


def mean_availability(s: Scope) -> float:
    nodes, weights = np.polynomial.legendre.leggauss(12)
    return float(own_availability(s, FIRST_HOURS * (nodes + 1) / 2) @ weights / 2)


def operational(s: Scope, repair_time: float | None = None) -> Any:
    z = s.mission
    areas = [law.sf(z) * law.mean_residual_life(z) for law in data.devices(s)]
    return areas / (s["moments"][::2] + (s.repair_times[2] if repair_time is None else repair_time))


def as_if_new(s: Scope) -> Any:
    laws, repair = data.devices(s), data.repair(s)
    return np.array([renewal.steady_availability(law, repair) * law.sf(s.mission) for law in laws])


def derivatives(p: Any, rates: Any) -> Any:
    return p @ rates - p * rates.sum(axis=1)


def kolmogorov_probes(s: Scope) -> list[tuple[Any, ...]]:
    weights = np.sqrt(np.arange(len(s.rates), 0, -1))
    other = np.array([[0, 0.3, 0.1], [2.0, 0, 0.7], [0, 5.0, 0]])
    return [(weights / weights.sum(), s.rates), (np.array([0.6, 0.3, 0.1]), other)]


def times_to_failure(s: Scope, transposed: bool = False) -> Any:
    matrix = np.diag(s.rates[s.up].sum(axis=1)) - s.rates[np.ix_(s.up, s.up)]
    return np.linalg.solve(matrix.T if transposed else matrix, np.ones(len(s.up)))


EXACT = N_("For device 1 the mean count is exactly λt.")

TASKS = [
    Number(
        "moments",
        N_("Mean and scatter"),
        moments,
        names=("T1", "sigma1", "T2", "sigma2"),
        hint=N_("Follow the table, and mind the brackets: all of 4c is under the fraction line."),
        mistakes=[
            Mistake(
                N_("The table gives the variance σ². The standard deviation is its square root."),
                lambda s: moments(s) ** [1, 2, 1, 2],
            )
        ],
    ),
    Number(
        "bounds",
        N_("Bounds on the count"),
        bounds,
        names=("lower", "upper"),
        hint=N_(
            "First find F from the table, with t squared. A geometric series sums to its first "
            "term over 1 minus its ratio."
        ),
        mistakes=[
            Mistake(
                N_("These are for device 1. The task is about device 2."), partial(bounds, device=0)
            ),
            Mistake(
                N_("You used P, the probability of survival. The bounds need F = 1 − P."),
                lambda s: np.array([1 - bounds(s)[0], 1 / bounds(s)[1]]),
            ),
            Mistake(N_("The series starts with F, not with 1."), lambda s: bounds(s) + [0, 1]),
        ],
    ),
    Formula(
        "equation",
        N_("The renewal equation"),
        always(on_grid),
        probes=lambda s: [(data.wear_on_grid(s, MOMENT),), (np.array([0, 0.3, 0.5, 0.9, 1, 1]),)],
        elementwise=False,
        hint=N_(
            "Each term is the mean count in the steps that are left, times the probability of "
            "step j. Add it to `integral`; do not overwrite the earlier terms."
        ),
        mistakes=[
            Mistake(
                N_("The first failure itself is not counted: the term F(t) is missing."),
                always(lambda failed: 0 * failed),
            ),
            Mistake(
                N_("The integral adds nothing. Keep the earlier terms: `integral + ...`."),
                always(lambda failed: failed),
            ),
            Mistake(
                N_("dF is the probability of one step, a difference of two values of F."),
                always(lambda failed: on_grid(failed, weights=failed[1:])),
            ),
            Mistake(
                N_("Under the integral stands H, not F: the new device may fail many times."),
                always(lambda f: f + np.convolve(f, np.diff(f, prepend=0))[: len(f)]),
            ),
        ],
    ),
    Number(
        "flow",
        N_("Flow and hazard"),
        flow,
        names=("flow", "hazard"),
        tolerance=0.01,
        hint=N_("Get H from F = 1 − P. Its slope is its change over the change of time, in hours."),
        mistakes=[
            Mistake(N_("From 990 h to 1010 h is two steps."), lambda s: flow(s) * [2, 1]),
            Mistake(N_("Divide by hours, not by steps."), lambda s: flow(s) * [data.STEP, 1]),
            Mistake(
                N_("This is the slope of F, which counts first failures alone. Use H."),
                lambda s: np.array([data.devices(s)[1].pdf(MOMENT), flow(s)[1]]),
            ),
        ],
    ),
    Number(
        "asymptote",
        N_("Failures in a year"),
        asymptote,
        names=("H1", "H2"),
        hint=N_("Use each device's own T and σ, square σ, and put 2T² in brackets."),
        accept=[
            Alternative(EXACT, lambda s: np.array([mean_counts(s)[0], asymptote(s)[1]])),
            Alternative(EXACT, lambda s: np.array([s.failure_rate * s.period, asymptote(s)[1]])),
        ],
        mistakes=[
            Mistake(N_("This is t/T alone. The other terms cancel only if σ = T."), mean_counts),
            Mistake(N_("The last term, −½, is missing."), lambda s: asymptote(s) + 0.5),
        ],
    ),
    Number(
        "stock",
        N_("The stock of spares"),
        lambda s: np.ceil(mean_counts(s) + margins(s)),
        names=("stock1", "stock2"),
        tolerance=0,
        hint=N_("Add 1.645 standard deviations of the count to t/T, and round up."),
        accept=[
            Alternative(
                N_(
                    "You took the mean from the asymptote, which is a little more precise than t/T."
                ),
                lambda s: np.ceil(asymptote(s) + margins(s)),
            )
        ],
        mistakes=[
            Mistake(
                N_("This covers the mean count alone. Add a margin for the scatter."),
                lambda s: np.ceil(mean_counts(s)),
            ),
            Mistake(
                N_("Round up: a smaller stock falls short of the confidence."),
                lambda s: np.floor(mean_counts(s) + margins(s)),
            ),
            Mistake(
                N_("Spares come in whole numbers. Round up."), lambda s: mean_counts(s) + margins(s)
            ),
            Mistake(
                N_("The margin uses the variance. Take its square root first."),
                lambda s: np.ceil(mean_counts(s) + margins(s) ** 2 / ndtri(data.CONFIDENCE)),
            ),
        ],
    ),
    Number(
        "steady",
        N_("Availability in the long run"),
        lambda s: s["moments"][0] / (s["moments"][0] + s.repair_times),
        probability=True,
        hint=N_("One cycle is a life and a repair. What share of it is work?"),
        mistakes=[
            Mistake(
                N_("1 − Tr/T is only an approximation. A cycle lasts T + Tr."),
                lambda s: 1 - s.repair_times / s["moments"][0],
            )
        ],
    ),
    Formula(
        "availability",
        N_("Availability over time"),
        always(availability),
        probes=lambda s: [
            (np.array([0.0, 10, 30, 100, 1000]), s.failure_rate, data.repair(s).rate),
            (np.array([0.5, 2.0]), 0.3, 0.8),
        ],
        probability=True,
        hint=N_("Try your formula at t = 0, where it must give 1, and at a very large t."),
        mistakes=[
            Mistake(
                N_("The second term has the wrong rate on top: your A(0) is not 1."),
                always(lambda t, rate, mu: mu / (rate + mu) * (1 + np.exp(-(rate + mu) * t))),
            ),
            Mistake(
                N_("λ and μ are swapped. Faster repair must raise the availability."),
                always(lambda t, rate, mu: availability(t, mu, rate)),
            ),
            Mistake(
                N_("This pump starts under repair. Ours starts working, with A(0) = 1."),
                always(lambda t, rate, mu: 1 - availability(t, mu, rate)),
            ),
        ],
    ),
    Number(
        "mean_availability",
        N_("Mean availability"),
        mean_availability,
        probability=True,
        hint=N_("Integrate your `availability` from 0 to 100 h, with μ = 1/Tr."),
        mistakes=[
            Mistake(
                N_("This is the expected working time in hours. Divide it by the whole time."),
                lambda s: mean_availability(s) * FIRST_HOURS,
            ),
            Mistake(
                N_("This is A at the last moment, not its mean over the whole time."),
                lambda s: own_availability(s, FIRST_HOURS),
            ),
            Mistake(
                N_("The third argument is the repair rate μ, not the repair time."),
                lambda s: renewal.mean_availability(
                    data.devices(s)[0], Exponential(s.repair_times[2]), FIRST_HOURS
                ),
            ),
        ],
    ),
    Number(
        "operational",
        N_("Ready for a flood"),
        operational,
        names=("ready1", "ready2"),
        probability=True,
        hint=N_("Integrate each device's own P from z to infinity, and divide by its cycle."),
        mistakes=[
            Mistake(
                N_("A·P(z) treats the device as new when the flood comes. Device 2 has aged."),
                as_if_new,
            ),
            Mistake(
                N_("The repair time is left out: the flood may find the pump under repair."),
                lambda s: operational(s, 0),
            ),
        ],
    ),
    Formula(
        "kolmogorov",
        N_("Kolmogorov's equations"),
        always(derivatives),
        probes=kolmogorov_probes,
        elementwise=False,
        hint=N_("A flow is a rate times the probability of the state that the arrow leaves."),
        mistakes=[
            Mistake(TRANSPOSED, always(lambda p, rates: derivatives(p, rates.T))),
            Mistake(TRANSPOSED, always(lambda p, rates: rates @ p - p * rates.sum(axis=1))),
            Mistake(
                N_("The outflow is missing. The derivatives must add up to zero."),
                always(lambda p, rates: p @ rates),
            ),
        ],
    ),
    Number(
        "first_failure",
        N_("The mean time to first failure"),
        lambda s: data.controller(s.code).mean_time_to_failure(),
        hint=N_("Row i of M holds the factors of the unknowns in equation i. Mind their signs."),
        mistakes=[
            Mistake(TRANSPOSED, lambda s: times_to_failure(s, transposed=True)[0]),
            Mistake(N_("These are the times from all the up states. Pick m₀."), times_to_failure),
            Mistake(
                N_("This is only the stay in state 0. The system is still up in other states."),
                lambda s: 1 / s.rates[0].sum(),
            ),
        ],
    ),
]

LAB = LabSpec(
    folder=Path(__file__).parent,
    number=9,
    title=N_("Renewal and availability over time"),
    given=data.given,
    assignment=data.assignment,
    tasks=[*TASKS, *FURTHER, *QUESTIONS, Review()],
    views=views.VIEWS,
)
