"""The first edition of lab 4, which always tests the Weibull law. Old notebooks open it."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import chdtri

from relkit import goodness
from relkit.fitting import fit
from relkit.i18n import N_, _
from relkit.plots import goodness as plots
from relkit.workbook import Choice, Formula, Mistake, Number, Review, Scope, View, YesNo, always

from . import answers, data, first_sitting, second_sitting, tasks, views
from .questions import QUESTIONS


def pearson(s: Scope, lost: int = 3, by_observed: bool = False) -> Any:
    groups = answers.merged(s, "expected", "groups")
    if by_observed:
        return answers.pearson(groups, lost, groups[0]) if groups.all() else None
    return answers.pearson(groups, lost)


def distances(s: Scope, **changes: Any) -> Any:
    return answers.gaps(fit(s.times).law.cdf(np.sort(s.times)), **changes)


def pearson_tests(s: Scope, own: bool = True) -> dict[str, tuple[float, float]]:
    tests = answers.pearson_tests(s.times)
    if own:
        tests["weibull"] = (s["pearson"][0], chdtri(s["pearson"][1], answers.ALPHA))
    return tests


def supported(s: Scope, own: bool = True) -> list[str]:
    ratios = {name: found / limit for name, (found, limit) in pearson_tests(s, own).items()}
    return answers.supported(s.times, ratios, answers.characteristics(s.times))


def ratings(share: float) -> Any:
    return np.array([law.quantile(share) for law in answers.bearing_laws()])


def comparison(s: Scope) -> Any:
    table, tests = views.characteristics_table(s), pearson_tests(s)
    found = np.round([tests.get(name, (np.nan, np.nan)) for name in ("", *data.CANDIDATES)], 2)
    table.insert(1, "law", ["", *(f'"{name}"' for name in data.CANDIDATES)])
    table.insert(2, "χ²", found[:, 0])
    table.insert(3, _("Limit"), found[:, 1])
    return table


def truth(s: Scope) -> Any:
    if s["law"] not in supported(s, own=False):
        return _("Choose a law that the data support, and the hidden law will be shown.")
    return views.truth(s, s["law"])


def field(s: Scope) -> Any:
    return views.survival(s, s.field_times, s.field_failed, s["kaplan_meier"](s.field_failed))


TASKS = [
    Formula(
        "share_failed",
        N_("The empirical distribution function"),
        always(lambda times, x: goodness.distribution(times)(x)),
        probes=lambda s: [
            (s.times, float(np.sort(s.times)[30])),
            (np.array([50.0, 20.0, 80.0, 20.0, 65.0]), 20.0),
            (np.array([50.0, 20.0, 80.0]), 70.0),
        ],
        elementwise=False,
        hint=N_("F* is the share of the times that are at most `x`."),
        mistakes=[
            Mistake(
                N_("A unit that fails exactly at x has failed by x. Use `<=`."),
                always(lambda times, x: np.mean(times < x)),
            ),
            Mistake(
                N_("This is the number of failures. F* is their share of the sample."),
                always(lambda times, x: np.sum(times <= x)),
            ),
        ],
    ),
    *first_sitting.HISTOGRAM,
    *second_sitting.expected_and_groups("expected", "groups", lambda s: fit(s.times).law),
    Number(
        "pearson",
        N_("Pearson's statistic"),
        pearson,
        names=("chi_square", "freedom"),
        hint=second_sitting.PEARSON,
        mistakes=[
            Mistake(second_sitting.NOT_FITTED, lambda s: pearson(s, lost=1)),
            Mistake(second_sitting.BY_OBSERVED, lambda s: pearson(s, by_observed=True)),
        ],
    ),
    YesNo(
        "rejected",
        N_("The decision"),
        lambda s: bool(s["pearson"][0] > chdtri(s["pearson"][1], answers.ALPHA)),
        hint=N_("A large χ² means a poor fit, and rejects the law."),
    ),
    Number(
        "distances",
        N_("Two tests without intervals"),
        distances,
        names=("D", "omega"),
        hint=first_sitting.GAPS,
        mistakes=[
            Mistake(
                first_sitting.ONE_SIDE,
                lambda s: distances(s, largest=lambda both: abs(both).max(axis=1).min()),
            ),
            Mistake(first_sitting.NO_TERM, lambda s: distances(s, constant=0)),
            Mistake(
                first_sitting.BRACKETS, lambda s: distances(s, constant=len(s.times) ** 2 / 12)
            ),
            Mistake(
                N_("This is ω². The task asks for Nω², so do not divide by N."),
                lambda s: distances(s) / [1, len(s.times)],
            ),
        ],
    ),
    second_sitting.CHARACTERISTICS,
    Choice(
        "law",
        N_("Choose a law"),
        lambda s: supported(s)[0],
        options=data.CANDIDATES,
        also_right=supported,
        hint=N_("Compare each law's χ² with its limit, and then its v with your sample's."),
    ),
    replace(
        second_sitting.SURVIVAL_CURVE,
        name="kaplan_meier",
        probes=lambda s: [(s.field_failed,), (np.array([1, 0, 1, 1, 0, 1, 0]),)],
    ),
    *QUESTIONS,
    Review(),
    Number(
        "bearings",
        N_("Real ball bearings"),
        lambda s: ratings(0.1),
        names=("t10_weibull", "t10_exponential"),
        further=True,
        hint=N_("Solve F(t) = 0.1 for t under each law."),
        mistakes=[
            Mistake(
                N_("By this time 90% have failed. The task asks for 10%."), lambda s: ratings(0.9)
            )
        ],
    ),
]

LAB = replace(
    tasks.LAB,
    edition=1,
    marks=None,
    given=data.samples,
    tasks=TASKS,
    views={
        "distribution": View(
            lambda s: plots.distribution(goodness.distribution(s.times)), needs=["share_failed"]
        ),
        "histogram_table": views.VIEWS["histogram_table"],
        "histograms": replace(views.VIEWS["histograms"], needs=["density", "hazard"]),
        "papers": View(views.papers, needs=["density"]),
        "expected": View(lambda s: views.by_interval(s, {_("Expected"): s["expected"]})),
        "bootstrap": View(
            lambda s: views.bootstrap(s, "weibull", s["distances"]), needs=["distances"]
        ),
        "comparison": View(comparison, needs=["pearson", "rejected"]),
        "truth": View(truth),
        "field": View(field),
        "bearings": View(views.bearings),
    },
    key_extras=lambda s: {
        "supported_laws": supported(s, own=False),
        "hidden_law": data.hidden_law(s.code).name,
    },
)
