"""Lab 9: renewal and availability over time."""

from functools import partial
from pathlib import Path

import numpy as np
from scipy.special import ndtri

from relkit import renewal
from relkit.i18n import N_
from relkit.laws import Exponential
from relkit.workbook import Alternative, Formula, LabSpec, Mistake, Number, Plot, Review, always

from . import answers, data, defence, views
from .answers import (
    FIRST_HOURS,
    MOMENT,
    asymptote,
    availability,
    bounds,
    derivatives,
    flow,
    margins,
    mean_availability,
    mean_counts,
    moments,
    on_grid,
    operational,
    times_to_failure,
    with_stock,
)
from .further import FURTHER, TRANSPOSED
from .questions import QUESTIONS

EXACT = N_("For device 1 the mean count is exactly λt.")

TASKS = [
    Number(
        "moments",
        N_("Mean and scatter"),
        moments,
        names=("T1", "sigma1", "T2", "sigma2"),
        hint=N_("Follow the table, and mind the brackets: all of 4c is under the fraction line."),
        formula=N_("T₁ = σ₁ = 1/λ; T₂ = √(π/(4c)); σ₂ = √(1/c − T₂²)"),
        steps=lambda s: dict(zip(("T1", "sigma1", "T2", "sigma2"), s["moments"], strict=True)),
        unit=N_("hours"),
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
        formula=N_("F ≤ H ≤ F/(1 − F); F = 1 − exp(−ct²)"),
        steps=lambda s: dict(zip(("lower", "upper"), s["bounds"], strict=True)),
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
        formula=N_("H[i] = F[i] + Σ H[i − j]·(F[j] − F[j − 1]), j = 1…i"),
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
        hint=N_("Get H from F = 1 − P. Its slope is its change over the change of time, in hours."),
        formula=N_("h = (H(1010) − H(990))/20; λ = 2ct"),
        steps=answers.flow_steps,
        unit=N_("per hour"),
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
        formula=N_("H = t/T + σ²/(2T²) − 1/2"),
        steps=lambda s: dict(zip(("H1", "H2"), s["asymptote"], strict=True)),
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
        "spares",
        N_("The stock of spares"),
        lambda s: with_stock(mean_counts(s) + margins(s)),
        names=("needed1", "needed2", "stock1", "stock2"),
        hint=N_("Add 1.645 standard deviations of the count to t/T, and round up."),
        formula=N_("t/T + 1.645·√(σ²t/T³)"),
        steps=lambda s: dict(
            zip(("spread1", "spread2"), margins(s) / ndtri(data.CONFIDENCE), strict=True)
        ),
        accept=[
            Alternative(
                N_(
                    "You took the mean from the asymptote, which is a little more precise than t/T."
                ),
                lambda s: with_stock(asymptote(s) + margins(s)),
            )
        ],
        mistakes=[
            Mistake(
                N_("This covers the mean count alone. Add a margin for the scatter."),
                lambda s: with_stock(mean_counts(s)),
            ),
            Mistake(
                N_("Round up: a smaller stock falls short of the confidence."),
                lambda s: with_stock(mean_counts(s) + margins(s), np.floor),
            ),
            Mistake(
                N_("Spares come in whole numbers. Round up."),
                lambda s: np.tile(mean_counts(s) + margins(s), 2),
            ),
            Mistake(
                N_("The margin uses the variance. Take its square root first."),
                lambda s: with_stock(mean_counts(s) + margins(s) ** 2 / ndtri(data.CONFIDENCE)),
            ),
        ],
    ),
    Number(
        "steady_both",
        N_("Availability in the long run"),
        answers.steady,
        names=("steady1", "steady2"),
        probability=True,
        tolerance=1e-5,  # the two mean lives are very close
        hint=N_("One cycle is a life and a repair. What share of it is work?"),
        formula=N_("A = T/(T + Tr)"),
        mistakes=[
            Mistake(
                N_("1 − Tr/T is only an approximation. A cycle lasts T + Tr."),
                lambda s: 1 - s.repair_times / s["moments"][::2, None],
            ),
            Mistake(
                N_("Both arrays are for device 1. The mean lives are close, but not equal."),
                lambda s: answers.steady(s)[[0, 0]],
            ),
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
        formula=N_("A(t) = μ/(λ + μ) + λ/(λ + μ)·exp(−(λ + μ)t)"),
        steps=lambda s: {"limit": 1 / (1 + s.failure_rate * s.repair_times[2])},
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
    Plot(
        "availability_plot",
        N_("A figure of the five contracts"),
        answers.availability_curves,
        log_y=False,
        probability=True,
        hint=N_("Each contract has its own curve, with the repair rate μ = 1/Tr."),
    ),
    Number(
        "mean_availability",
        N_("Mean availability"),
        mean_availability,
        probability=True,
        hint=N_("Integrate your `availability` from 0 to 100 h, with μ = 1/Tr."),
        formula=N_("(1/τ)·∫A(t) dt, t = 0…τ"),
        steps=lambda s: {"hours_up": mean_availability(s) * FIRST_HOURS},
        mistakes=[
            Mistake(
                N_("This is the expected working time in hours. Divide it by the whole time."),
                lambda s: mean_availability(s) * FIRST_HOURS,
            ),
            Mistake(
                N_("This is A at the last moment, not its mean over the whole time."),
                lambda s: answers.own_availability(s, FIRST_HOURS),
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
        formula=N_("∫P(t) dt/(T + Tr), t = z…∞"),
        steps=lambda s: dict(zip(("area1", "area2"), answers.areas(s), strict=True)),
        mistakes=[
            Mistake(
                N_("A·P(z) treats the device as new when the flood comes. Device 2 has aged."),
                answers.as_if_new,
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
        probes=answers.kolmogorov_probes,
        elementwise=False,
        hint=N_("A flow is a rate times the probability of the state that the arrow leaves."),
        formula=N_("dpᵢ/dt = Σⱼ pⱼ·Rⱼᵢ − pᵢ·Σⱼ Rᵢⱼ"),
        steps=lambda s: {
            "inflow": s.rates[0],
            "outflow": answers.at_start(s)[0] * s.rates[0].sum(),
        },
        used_at=answers.at_start,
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
        formula=N_("M·m = (1, …, 1); Mᵢᵢ = Λᵢ; Mᵢⱼ = −Rᵢⱼ"),
        steps=lambda s: {"M": answers.up_matrix(s), "m": times_to_failure(s)},
        unit=N_("hours"),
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
    edition=2,
    title=N_("Renewal and availability over time"),
    given=data.given,
    assignment=data.assignment,
    tasks=[*TASKS, *FURTHER, *QUESTIONS, Review()],
    marks={
        **dict.fromkeys(["moments", "bounds", "asymptote", "steady_both", "mean_availability"], 1),
        **dict.fromkeys(["flow", "spares", "availability", "availability_plot"], 2),
        **dict.fromkeys(["operational", "kolmogorov"], 2),
        **dict.fromkeys(["equation", "first_failure"], 3),
    },
    views=views.VIEWS,
    problems=defence.PROBLEMS,
    open_questions=defence.QUESTIONS,
)
