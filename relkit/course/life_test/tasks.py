"""Lab 3: life tests under plans [NUN] and [NUr], and a second test under the student's own."""

from pathlib import Path
from typing import Any

from relkit.i18n import N_
from relkit.workbook import LabSpec, Mistake, Number, Review, Scope

from . import answers, complete_tasks, data, defence, stopped_tasks, supplier, supplier_tasks, views
from .data import STAND_PLACES
from .questions import QUESTIONS

MARKS = {
    "lifetimes": 3,
    "moments": 1,
    "true_mean": 1,
    "variation": 2,
    "moment_estimates": 2,
    "kolmogorov_d": 3,
    "kolmogorov_test": 1,
    "censored": 2,
    "exponential_mean": 1,
    "supplier_plan": 1,
    "supplier_total": 8,
    "log_likelihood": 3,
    "equation": 1,
    "estimate": 3,
    "weibull_mean": 1,
    "trade_off": 1,
    "error_figure": 3,
    "chosen_stop": 3,
    "supplier_sample": 8,
    "supplier_decision": 2,
}

REPLACEMENT = Number(
    "replacement_rate",
    N_("A test with replacement"),
    lambda s: s.stand_failures / (STAND_PLACES * s.stand_hours),
    further=True,
    hint=N_("All the places are busy from the start of the test to its end."),
    formula=N_("λ* = r/(N·T)"),
    unit=N_("per hour"),
    mistakes=[
        Mistake(
            N_("This is the rate of the whole stand. One unit's rate is asked."),
            lambda s: s.stand_failures / s.stand_hours,
        ),
        Mistake(
            N_("A failed unit is replaced at once, so its place goes on working."),
            lambda s: s.stand_failures / ((STAND_PLACES - s.stand_failures) * s.stand_hours),
        ),
    ],
)


def estimates(s: Scope, mle: Any) -> dict[str, Any]:
    """The key's names for the parts of answers; `mle` has a row (a*, b*) for each r."""
    return {
        "mean": s["moments"][0],
        "variance": s["moments"][1],
        "moment_scale": s["moment_estimates"][0],
        "moment_shape": s["moment_estimates"][1],
        "critical_d": answers.limit(),
        "mle_scale": mle[:, 0],
        "mle_shape": mle[:, 1],
    }


def key_extras(s: Scope) -> dict[str, Any]:
    mle = answers.fits(s)[:, :2]
    at_best = zip(mle, answers.samples(s), strict=True)
    return estimates(s, mle) | {
        "mle_log_likelihood": [answers.log_likelihood(a, b, x, r) for (a, b), (x, r) in at_best],
        "supplier_story": supplier.plan_of(s.code).story(),
    }


LAB = LabSpec(
    folder=Path(__file__).parent,
    number=3,
    title=N_("Life tests, complete and stopped early"),
    given=data.given,
    assignment=data.assignment,
    tasks=[
        *complete_tasks.TASKS,
        *stopped_tasks.CENSORING,
        *supplier_tasks.TOTAL_TIME,
        *stopped_tasks.LIKELIHOOD,
        *supplier_tasks.AGES,
        *QUESTIONS,
        Review(),
        REPLACEMENT,
    ],
    views=views.VIEWS,
    problems=defence.PROBLEMS,
    open_questions=defence.QUESTIONS,
    key_extras=key_extras,
    marks=MARKS,
    edition=2,
)
