"""The tasks of lab 4 that choose a law, and read censored and real data."""

from collections.abc import Callable
from typing import Any

import numpy as np

from relkit.goodness.criteria import group_starts
from relkit.i18n import N_
from relkit.laws import Law
from relkit.workbook import Decision, Formula, Mistake, Number, Scope, always

from . import answers, data, kinds, service
from .first_sitting import BACKWARDS

NOT_FITTED = N_("Each parameter fitted to this sample takes one more degree of freedom.")
BY_OBSERVED = N_("Divide each square by the expected count, not by the observed one.")
PEARSON = N_("Both the sum and the degrees of freedom are taken over the merged groups.")

CANDIDATE = kinds.Candidate(
    "candidate",
    N_("Pick a law by the hazard's shape"),
    lambda s: answers.truly_supported(s.times)[0],
    options=data.CANDIDATES,
    also_right=lambda s: answers.worth_testing(s.times),
    defines=True,
    hint=N_("Look at the left half of your hazard bars: are they level, or how do they rise?"),
)


def expected_and_groups(expected: str, groups: str, law: Callable[[Scope], Law]) -> list[Number]:
    """The first two steps of Pearson's test of `law`, as tasks with these names."""

    def counts(s: Scope, stretched: bool = True) -> Any:
        return len(s.times) * np.diff(answers.edge_shares(s, law(s), stretched))

    def by_observed(s: Scope) -> Any:
        starts = group_starts(s["counts"])
        return None if starts == group_starts(s[expected]) else np.array(starts)

    return [
        Number(
            expected,
            N_("What the law expects"),
            counts,
            hint=N_(
                "The chance of an interval is the rise of F across it. The counts add up to N."
            ),
            formula="eⱼ = N·(Fⱼ₊₁ − Fⱼ)",
            steps=lambda s: {"F": answers.edge_shares(s, law(s))},
            mistakes=[
                Mistake(
                    N_(
                        "The outer intervals stop at the sample's ends. "
                        "Stretch them to F = 0 and 1."
                    ),
                    lambda s: counts(s, stretched=False),
                ),
                Mistake(
                    N_("These are probabilities. The expected counts are N times larger."),
                    lambda s: counts(s) / len(s.times),
                ),
            ],
        ),
        kinds.Grouping(
            groups,
            N_("Merge the thin intervals"),
            lambda s: np.array(group_starts(s[expected])),
            expected=expected,
            tolerance=0,
            hint=N_(
                "Start at interval 0. Close a group as soon as its expected count reaches 5. "
                "The last group must reach 5 too."
            ),
            mistakes=[
                Mistake(
                    N_("You merged by the observed counts. The rule uses the expected ones."),
                    by_observed,
                ),
                Mistake(
                    N_("The intervals are numbered from 0, as in the table."),
                    lambda s: np.array(group_starts(s[expected])) + 1,
                ),
            ],
        ),
    ]


CHI_SQUARE = Decision(
    "chi_square",
    N_("Pearson's test of your candidate"),
    answers.chi_square,
    names=("chi_square", "freedom", "rejected"),
    hint=PEARSON,
    formula="χ² = Σ(n − e)²/e, k = len(starts) − 1 − len(law.parameters)",
    steps=lambda s: dict(zip("ne", answers.merged(s), strict=True)),
    mistakes=[
        Mistake(NOT_FITTED, lambda s: answers.chi_square(s, fitted=0)),
        Mistake(
            N_("Count your law's parameters again: the exponential has one, and the others two."),
            lambda s: answers.chi_square(s, fitted=3 - len(answers.candidate_law(s).parameters)),
        ),
        Mistake(
            BY_OBSERVED,
            lambda s: (
                answers.chi_square(s, divisor=n) if (n := answers.merged(s)[0]).all() else None
            ),
        ),
        Mistake(BACKWARDS, lambda s: answers.backwards(answers.chi_square(s))),
    ],
)

CHARACTERISTICS = Number(
    "characteristics",
    N_("The sample's characteristics"),
    lambda s: answers.characteristics(s.times),
    names=("mean", "v", "skewness", "kurtosis", "t10"),
    hint=N_("The moments are averages over the whole sample, and t₁₀ is one of its times."),
    steps=lambda s: {
        "mean": s.times.mean(),
        **{f"m{k}": np.mean((s.times - s.times.mean()) ** k) for k in (2, 3, 4)},
    },
    mistakes=[
        Mistake(
            N_("Subtract 3 from the kurtosis, so that the normal law has 0."),
            lambda s: answers.characteristics(s.times) + [0, 0, 0, 3, 0],
        ),
        Mistake(
            N_("The variance is divided by N, as `np.var` and `np.std` do. Divide by N − 1."),
            lambda s: (
                answers.characteristics(s.times) * [1, (1 - 1 / len(s.times)) ** 0.5, 1, 1, 1]
            ),
        ),
        Mistake(
            N_("t₁₀ is one place too late. Python counts from 0."),
            lambda s: answers.with_next_t10(s.times),
        ),
    ],
)

FINAL_CHOICE = kinds.FinalChoice(
    "final_choice",
    N_("Choose a law"),
    answers.final_choice,
    hint=N_("A law passes only if each of its three statistics is at most its own limit."),
)

SERVICE_LOG = kinds.ServiceLog(
    "service_log",
    N_("Read the service log"),
    service.records,
    tolerance=0,
    names=("ages", "failed"),
    hint=N_(
        "An age is the hours really run. An event is a failure only if your criterion says so."
    ),
    formula=service.formula,
    steps=lambda s: dict(zip(("ages", "failed"), service.records(s), strict=True)),
    mistakes=[
        Mistake(
            N_("These ages are in shifts. Give them in hours."),
            lambda s: service.records(s) / [[s.shift], [1]],
        ),
        Mistake(
            N_("Every controller that was taken off counts as failed. Read your criterion again."),
            lambda s: service.records(s, tuple(set(service.EVENTS) - {service.WORKING})),
        ),
    ],
)

SURVIVAL_CURVE = Formula(
    "survival_curve",
    N_("The Kaplan–Meier estimate"),
    always(answers.kaplan_meier),
    probes=lambda s: [
        (service.by_age(service.records(s))[1].astype(int),),
        (np.array([1, 0, 1, 1, 0, 1, 0]),),
    ],
    elementwise=False,
    hint=N_("Pᵢ multiplies the chances of getting past each record so far, for those at risk."),
    formula="Pᵢ = (1 − d₁/R₁)·…·(1 − dᵢ/Rᵢ), Rᵢ = n − i + 1",
    mistakes=[
        Mistake(
            N_("Every record lowers your curve. A unit that still works has not failed."),
            always(lambda failed: answers.kaplan_meier(np.ones(len(failed)))),
        ),
        Mistake(
            N_("The working units are left out. Each is at risk until its own record."),
            always(lambda failed: 1 - np.cumsum(failed) / np.sum(failed)),
        ),
        Mistake(
            N_("A unit is no longer at risk after its record, even if it has not failed."),
            always(lambda failed: 1 - np.cumsum(failed) / len(failed)),
        ),
    ],
)

BEARING_RATING = Number(
    "bearing_rating",
    N_("Real ball bearings"),
    lambda s: answers.bearing_rating(s, s.bearing_share),
    names=("D_weibull", "D_exponential", "rating"),
    hint=N_("D needs a law's F at the ordered lives. The rating is the t at which F reaches q."),
    formula="t = a·(−ln(1 − q))^(1/b)",
    mistakes=[
        Mistake(
            N_("By this time the share q still works. The task asks when it has failed."),
            lambda s: answers.bearing_rating(s, 1 - s.bearing_share),
        ),
        Mistake(
            N_("This rating is from the law with the larger D, which fits worse."),
            lambda s: answers.bearing_rating(s, s.bearing_share, worse=True),
        ),
    ],
)

TASKS = [
    CANDIDATE,
    *expected_and_groups("expected_counts", "merged_groups", answers.candidate_law),
    CHI_SQUARE,
    CHARACTERISTICS,
    FINAL_CHOICE,
    SERVICE_LOG,
    SURVIVAL_CURVE,
    BEARING_RATING,
]
