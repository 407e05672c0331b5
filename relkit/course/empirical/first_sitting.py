"""The tasks of lab 4 that describe the sample and test the designers' claim."""

from functools import partial

import numpy as np

from relkit.i18n import N_
from relkit.workbook import Decision, Formula, Mistake, Number, Plot, always, route

from . import answers, design, kinds

NO_WIDTH = N_("The width Δ is missing from the divisor. The result must be per hour.")
BRACKETS = N_("`a / b * c` multiplies by c. Put the whole divisor in brackets.")
ONE_SIDE = N_("Your D sees one side of each step only. F* jumps from (i − 1)/N to i/N: try both.")
NO_TERM = N_("The term 1/(12N) is missing.")
BACKWARDS = N_("The test is read backwards. A statistic above its limit rejects the law.")
GAPS = N_("D is the largest gap on either side of a step. Nω² adds up the squares of the gaps.")

STEPS_FIGURE = Plot(
    "steps_figure",
    N_("Draw the empirical distribution function"),
    answers.steps_figure,
    log_y=False,
    hint=N_("Each failure lifts F* by one unit's share of the sample."),
    formula="F*(t₍ᵢ₎) = i/N",
    steps=lambda s: {"shares": answers.steps_figure(s)[0].y},
    mistakes=[
        Mistake(
            N_("This is the number of failures. F* is their share of the sample."),
            lambda s: answers.steps_figure(s, top=len(s.times)),
        )
    ],
)

HISTOGRAM = [
    Number(
        "intervals",
        N_("The intervals"),
        answers.intervals,
        names=("L", "width"),
        hint=N_("L is a whole number. The range runs from the shortest time to the longest."),
        formula="Δ = (max t − min t)/L",
        steps=lambda s: dict(zip(("L", "width"), answers.intervals(s), strict=True)),
        mistakes=[
            Mistake(
                N_("lg is the logarithm to base 10, `np.log10`. `np.log` is the natural one."),
                lambda s: answers.intervals(s, round(5 * np.log(len(s.times)))),
            ),
            Mistake(
                N_("The range is divided by N. It is cut into L intervals."),
                lambda s: [answers.intervals(s)[0], np.ptp(s.times) / len(s.times)],
            ),
        ],
    ),
    Number(
        "counts",
        N_("Count the failures"),
        answers.counts,
        tolerance=0,
        hint=N_("Every time belongs to exactly one interval, so the counts add up to N."),
        steps=lambda s: {
            "edges": answers.edges(s),
            "below": np.append(0, np.cumsum(answers.counts(s))),
        },
        mistakes=[
            Mistake(
                N_("The largest time is lost. The last interval holds its right edge too."),
                lambda s: np.histogram(s.times[s.times < s.times.max()], answers.edges(s))[0],
            ),
            Mistake(
                N_("The shortest time is lost. An interval holds its left edge."),
                lambda s: np.histogram(s.times[s.times > s.times.min()], answers.edges(s))[0],
            ),
        ],
    ),
    Number(
        "density",
        N_("The density"),
        lambda s: answers.rates(s, len(s.times)),
        hint=N_("The areas of the bars, density times width, must add up to 1."),
        formula="fⱼ = nⱼ/(N·Δ)",
        unit=N_("per hour"),
        mistakes=[
            Mistake(
                N_("These are counts. A density is a share of the sample per hour."),
                lambda s: s["counts"],
            ),
            Mistake(NO_WIDTH, lambda s: s["counts"] / len(s.times)),
            Mistake(BRACKETS, lambda s: s["counts"] / len(s.times) * s["intervals"][1]),
        ],
    ),
    Number(
        "hazard",
        N_("Reliability and hazard"),
        lambda s: answers.hazard(s, answers.working(s)),
        names=("reliability", "hazard"),
        hint=N_("All N units work at the start of the first interval, and fewer at each next one."),
        formula="Pⱼ = Nⱼ/N, λⱼ = nⱼ/(Nⱼ·Δ)",
        steps=lambda s: {
            "working": answers.working(s),
            "reliability": answers.working(s) / len(s.times),
            "hazard": answers.rates(s, answers.working(s)),
        },
        mistakes=[
            Mistake(
                N_(
                    "Your hazard is the density again. Divide by the units still working, not by N."
                ),
                lambda s: answers.hazard(s, len(s.times)),
            ),
            Mistake(NO_WIDTH, lambda s: answers.hazard(s, answers.working(s) / s["intervals"][1])),
            Mistake(
                BRACKETS, lambda s: answers.hazard(s, answers.working(s) / s["intervals"][1] ** 2)
            ),
            Mistake(
                N_("You count the units at the end of each interval. Count them at its start."),
                answers.at_interval_ends,
            ),
        ],
    ),
]

BARS_FIGURE = Plot(
    "bars_figure",
    N_("Draw the histograms"),
    answers.bars_figure,
    log_x=False,
    log_y=False,
    hint=N_("Each bar covers one interval, and its height is that interval's density or hazard."),
    accept=[route(lambda s: answers.bars_figure(s, s["intervals"][1]))],
    mistakes=[
        Mistake(
            N_('The bars do not cover their intervals. Give their width, and `align="edge"`.'),
            partial(answers.bars_on_edges, panels=panels),
        )
        for panels in ({0, 1}, {0}, {1})
    ],
)

DESIGN = [
    kinds.DesignLaw(
        "design_law",
        N_("The designers' law"),
        lambda s: partial(design.cdf, s),
        probes=lambda s: [(answers.design_ages(s),)],
        used_at=lambda s: (np.sort(s.times),),
        hint=N_(
            "Sketch each hazard against age, and cut the area up to t into rectangles and "
            "triangles. The area gathered before a bend still counts after it."
        ),
        formula=design.formula,
        mistakes=[
            Mistake(
                N_("This is the hazard at t, times t. A changing hazard needs the area under it."),
                lambda s: partial(answers.hazard_times_age, s),
            ),
            Mistake(
                N_("This is the area H itself. Go on from it to P, and then to F."),
                lambda s: lambda t: design.areas(s, t).sum(axis=0),
            ),
            Mistake(
                N_("The sudden failures are left out. The two causes act together."),
                lambda s: lambda t: -np.expm1(-design.areas(s, t)[1]),
            ),
            Mistake(
                N_("You add the two probabilities of failure. It is the hazards that add."),
                lambda s: lambda t: -np.expm1(-design.areas(s, t)).sum(axis=0),
            ),
        ],
    ),
    Formula(
        "gaps",
        N_("Two measures of the gap"),
        always(answers.gaps),
        # The largest gap is at a step's top in the second probe, and at its foot in the third.
        probes=lambda s: [
            (design.cdf(s, np.sort(s.times)),),
            (np.array([0.1, 0.2, 0.3, 0.9]),),
            (np.array([0.15, 0.7, 0.75, 0.8, 0.95]),),
        ],
        elementwise=False,
        names=("D", "omega"),
        hint=GAPS,
        formula="D = max(i/N − Fᵢ, Fᵢ − (i − 1)/N)",
        mistakes=[
            *(
                Mistake(ONE_SIDE, always(partial(answers.gaps, largest=largest)))
                for largest in (
                    lambda both: both[0].max(),
                    lambda both: both[1].max(),
                    lambda both: abs(both[0]).max(),
                    lambda both: abs(both[1]).max(),
                )
            ),
            Mistake(NO_TERM, always(partial(answers.gaps, constant=0))),
            Mistake(BRACKETS, always(lambda F: answers.gaps(F, constant=len(F) ** 2 / 12))),
        ],
    ),
    Decision(
        "design_test",
        N_("Are the designers right?"),
        answers.design_test,
        names=("D", "rejected"),
        hint=N_("Take the designers' F at your ordered times, and compare its D with the limit."),
        steps=lambda s: {"claimed": answers.design_shares(s)},
        mistakes=[Mistake(BACKWARDS, lambda s: answers.backwards(answers.design_test(s)))],
    ),
]

TASKS = [STEPS_FIGURE, *HISTOGRAM, BARS_FIGURE, *DESIGN]
