"""Lab 4: from failure times to a law."""

from dataclasses import astuple
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import chdtri

from relkit import goodness
from relkit.course.empirical import data, views
from relkit.course.empirical.questions import QUESTIONS
from relkit.fitting import fit
from relkit.goodness.criteria import group_starts
from relkit.i18n import N_, _
from relkit.workbook import (
    Choice,
    Formula,
    LabSpec,
    Mistake,
    Number,
    Review,
    Scope,
    YesNo,
    markdown_table,
)


def assignment(s: Scope) -> str:
    first = ", ".join(f"{t:.1f}" for t in s.times[:5])
    return markdown_table(
        [_("Quantity"), _("Value")],
        [[_("Units on test"), f"$N = {len(s.times)}$"], [_("Failure times, hours"), f"{first}, …"]],
    )


class Grouping(Number):
    """Any rising list of interval numbers is a grouping, and is carried whatever its length."""

    def carries(self, answer: Any, expected: Any, s: Scope) -> bool:
        return np.size(answer) > 1 and np.array_equal(
            answer, np.intersect1d(answer, np.arange(len(s["expected"])))
        )

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        return self.advice()  # the usual diagnosis would tell the number of groups


def intervals(s: Scope, count: int | None = None) -> Any:
    count = count or data.interval_count(len(s.times))
    return np.array([count, np.ptp(s.times) / count])


def counts(s: Scope) -> Any:
    return np.histogram(s.times, data.edges(s))[0]


def working(s: Scope) -> Any:
    return len(s.times) - np.cumsum(s["counts"]) + s["counts"]


def rates(s: Scope, divisor: Any) -> Any:
    return s["counts"] / (divisor * s["intervals"][1])


def hazard(s: Scope, divisor: Any) -> Any:
    return np.array([working(s) / len(s.times), rates(s, divisor)])


def at_interval_ends(s: Scope) -> Any:
    left = working(s) - s["counts"]
    with np.errstate(divide="ignore"):
        return np.array([left / len(s.times), rates(s, left)])


def expected(s: Scope, stretched: bool = True) -> Any:
    shares = fit(s.times).law.cdf(data.edges(s))
    if stretched:
        shares[[0, -1]] = 0, 1
    return len(s.times) * np.diff(shares)


def grouped_by_counts(s: Scope) -> Any:
    starts = group_starts(s["counts"])
    return None if starts == group_starts(s["expected"]) else np.array(starts)


def merged(s: Scope) -> Any:
    return np.add.reduceat([s["counts"], s["expected"]], np.asarray(s["groups"], int), axis=1)


def pearson(groups: Any, lost: int = 3, divisor: Any = None) -> Any:
    observed, expected = groups
    terms = (observed - expected) ** 2 / (expected if divisor is None else divisor)
    return np.array([terms.sum(), len(terms) - lost])


def distances(s: Scope, sides: Any = (0, 1), constant: float = 1 / 12) -> Any:
    n = len(s.times)
    gaps = fit(s.times).law.cdf(np.sort(s.times)) - np.arange(n) / n
    largest = max(abs(gaps - side / n).max() for side in sides)
    return np.array([largest, constant / n + np.sum((gaps - 0.5 / n) ** 2)])


def characteristics(s: Scope) -> Any:
    return np.array(astuple(goodness.characteristics(s.times)))


def with_next_t10(s: Scope) -> Any:
    return np.append(characteristics(s)[:-1], np.sort(s.times)[int(np.ceil(len(s.times) / 10))])


def kaplan_meier(failed: Any) -> Any:
    return np.cumprod(1 - failed / np.arange(len(failed), 0, -1))


def bearings(share: float = 0.1) -> Any:
    times = data.bearing_lives()
    return np.array([fit(times, law=law).law.quantile(share) for law in ("weibull", "exponential")])


NO_WIDTH = N_("The width Δ is missing from the divisor. The result must be per hour.")
BRACKETS = N_("`a / b * c` multiplies by c. Put the whole divisor in brackets.")
ONE_SIDE = N_("Only one side of each step is compared. F* jumps from (i − 1)/N to i/N: try both.")

TASKS = [
    Formula(
        "share_failed",
        N_("The empirical distribution function"),
        lambda s: lambda times, x: goodness.distribution(times)(x),
        probes=lambda s: [
            (s.times, float(np.sort(s.times)[30])),
            (np.array([50.0, 20.0, 80.0, 20.0, 65.0]), 20.0),
            (np.array([50.0, 20.0, 80.0]), 70.0),
        ],
        elementwise=False,
        hint=N_("Count the times that are at most `x`, and divide by the length of `times`."),
        mistakes=[
            Mistake(
                N_("A unit that fails exactly at x has failed by x. Use `<=`."),
                lambda s: lambda times, x: np.mean(times < x),
            ),
            Mistake(
                N_("This is the number of failures. F* is their share of the sample."),
                lambda s: lambda times, x: np.sum(times <= x),
            ),
        ],
    ),
    Number(
        "intervals",
        N_("The intervals"),
        intervals,
        names=("L", "width"),
        hint=N_(
            "Round L first. Then divide the range, from the shortest time to the longest, by it."
        ),
        mistakes=[
            Mistake(
                N_("lg is the logarithm to base 10, `np.log10`. `np.log` is the natural one."),
                lambda s: intervals(s, round(5 * np.log(len(s.times)))),
            ),
            Mistake(
                N_("The range is divided by N. It is cut into L intervals."),
                lambda s: [intervals(s)[0], np.ptp(s.times) / len(s.times)],
            ),
        ],
    ),
    Number(
        "counts",
        N_("Count the failures"),
        counts,
        tolerance=0,
        hint=N_("Every time belongs to exactly one interval, so the counts add up to N."),
        mistakes=[
            Mistake(
                N_("The largest time is lost. The last interval holds its right edge too."),
                lambda s: np.histogram(s.times[s.times < s.times.max()], data.edges(s))[0],
            ),
            Mistake(
                N_("The shortest time is lost. An interval holds its left edge."),
                lambda s: np.histogram(s.times[s.times > s.times.min()], data.edges(s))[0],
            ),
        ],
    ),
    Number(
        "density",
        N_("The density"),
        lambda s: rates(s, len(s.times)),
        hint=N_("The areas of the bars, density times width, must add up to 1."),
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
        lambda s: hazard(s, working(s)),
        names=("reliability", "hazard"),
        hint=N_("All N units work at the start of the first interval, and fewer at each next one."),
        mistakes=[
            Mistake(
                N_(
                    "Your hazard is the density again. Divide by the units still working, not by N."
                ),
                lambda s: hazard(s, len(s.times)),
            ),
            Mistake(NO_WIDTH, lambda s: hazard(s, working(s) / s["intervals"][1])),
            Mistake(BRACKETS, lambda s: hazard(s, working(s) / s["intervals"][1] ** 2)),
            Mistake(
                N_("You count the units at the end of each interval. Count them at its start."),
                at_interval_ends,
            ),
        ],
    ),
    Number(
        "expected",
        N_("What the law expects"),
        expected,
        hint=N_("Take the differences of F between neighbouring edges. The result adds up to N."),
        mistakes=[
            Mistake(
                N_("The outer intervals stop at the sample's ends. Stretch them to F = 0 and 1."),
                lambda s: expected(s, stretched=False),
            ),
            Mistake(
                N_("These are probabilities. The expected counts are N times larger."),
                lambda s: expected(s) / len(s.times),
            ),
        ],
    ),
    Grouping(
        "groups",
        N_("Merge the thin intervals"),
        lambda s: np.array(group_starts(s["expected"])),
        tolerance=0,
        hint=N_(
            "Start at interval 0. Close a group as soon as its expected count reaches 5. "
            "The last group must reach 5 too."
        ),
        mistakes=[
            Mistake(
                N_("You merged by the observed counts. The rule uses the expected ones."),
                grouped_by_counts,
            ),
            Mistake(
                N_("The intervals are numbered from 0, as in the table."),
                lambda s: np.array(group_starts(s["expected"])) + 1,
            ),
        ],
    ),
    Number(
        "pearson",
        N_("Pearson's statistic"),
        lambda s: pearson(merged(s)),
        names=("chi_square", "freedom"),
        hint=N_("Use the merged groups, both in the sum and in the degrees of freedom."),
        mistakes=[
            Mistake(
                N_("Each parameter fitted to this sample takes one more degree of freedom."),
                lambda s: pearson(merged(s), lost=1),
            ),
            Mistake(
                N_("Divide each square by the expected count, not by the observed one."),
                lambda s: pearson(merged(s), divisor=merged(s)[0]) if merged(s).all() else None,
            ),
        ],
    ),
    YesNo(
        "rejected",
        N_("The decision"),
        lambda s: bool(s["pearson"][0] > chdtri(s["pearson"][1], 0.05)),
        hint=N_("The test is read backwards. A large χ² means a poor fit, and rejects the law."),
    ),
    Number(
        "distances",
        N_("Two tests without intervals"),
        distances,
        names=("D", "omega"),
        hint=N_("D is the largest gap on either side. In Nω², square first and add afterwards."),
        mistakes=[
            Mistake(ONE_SIDE, lambda s: min(distances(s, [0]), distances(s, [1]), key=sum)),
            Mistake(N_("The term 1/(12N) is missing."), lambda s: distances(s, constant=0)),
            Mistake(BRACKETS, lambda s: distances(s, constant=len(s.times) ** 2 / 12)),
            Mistake(
                N_("This is ω². The task asks for Nω², so do not divide by N."),
                lambda s: distances(s) / [1, len(s.times)],
            ),
        ],
    ),
    Number(
        "characteristics",
        N_("The sample's characteristics"),
        characteristics,
        names=("mean", "v", "skewness", "kurtosis", "t10"),
        hint=N_("Only v uses N − 1. The power 3/2 needs brackets. t₁₀ is a time, not its rank."),
        mistakes=[
            Mistake(
                N_("Subtract 3 from the kurtosis, so that the normal law has 0."),
                lambda s: characteristics(s) + [0, 0, 0, 3, 0],
            ),
            Mistake(
                N_("The variance is divided by N, as `np.var` and `np.std` do. Divide by N − 1."),
                lambda s: characteristics(s) * [1, np.sqrt(1 - 1 / len(s.times)), 1, 1, 1],
            ),
            Mistake(N_("t₁₀ is one place too late. Python counts from 0."), with_next_t10),
        ],
    ),
    Choice(
        "law",
        N_("Choose a law"),
        lambda s: data.supported(s.times, s["pearson"])[0],
        options=data.CANDIDATES,
        also_right=lambda s: data.supported(s.times, s["pearson"]),
        hint=N_("The data speak against this law. Compare its χ² with its limit, then its v."),
    ),
    Formula(
        "kaplan_meier",
        N_("The Kaplan–Meier estimate"),
        lambda s: kaplan_meier,
        probes=lambda s: [(s.field_failed,), (np.array([1, 0, 1, 1, 0, 1, 0]),)],
        elementwise=False,
        hint=N_("At first `len(failed)` units are at risk, and one fewer at each next record."),
        mistakes=[
            Mistake(
                N_("Every record lowers your curve. A unit that still works has not failed."),
                lambda s: lambda failed: kaplan_meier(np.ones(len(failed))),
            ),
            Mistake(
                N_("The working units are left out. Each is at risk until its own record."),
                lambda s: lambda failed: 1 - np.cumsum(failed) / np.sum(failed),
            ),
            Mistake(
                N_("A unit is no longer at risk after its record, even if it has not failed."),
                lambda s: lambda failed: 1 - np.cumsum(failed) / len(failed),
            ),
        ],
    ),
]

BEARINGS = Number(
    "bearings",
    N_("Real ball bearings"),
    lambda s: bearings(),
    names=("t10_weibull", "t10_exponential"),
    further=True,
    hint=N_("Solve F(t) = 0.1 for t under each law."),
    mistakes=[
        Mistake(N_("By this time 90% have failed. The task asks for 10%."), lambda s: bearings(0.9))
    ],
)

LAB = LabSpec(
    folder=Path(__file__).parent,
    number=4,
    title=N_("From failure times to a law"),
    given=data.given,
    assignment=assignment,
    tasks=[*TASKS, *QUESTIONS, Review(), BEARINGS],
    views=views.VIEWS,
    worked={
        "groups": lambda s: f"starts = {s['groups'].tolist()}",
        "law": lambda s: f'law = "{s["law"]}"',
    },
    key_extras=lambda s: {
        "supported_laws": data.supported(s.times),
        "hidden_law": data.hidden_law(s.code).name,
    },
)
