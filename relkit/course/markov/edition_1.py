"""The first edition of lab 2, for notebooks that were made from it."""

from dataclasses import fields, replace
from typing import Any

import numpy as np

from relkit.i18n import N_, _
from relkit.plots import markov as plots
from relkit.workbook import Choice, Mistake, Review, Scope, Task, View

from . import answers, tasks, views
from .answers import by_name, leading, plain_sensitivities, with_ones
from .equation_tasks import ByState
from .graph_task import attempt
from .kinds import MeanTime, Sensitivities, parameter_name
from .questions import QUESTIONS

MIN_STATES = 4  # no variant has fewer, and this edition carries nothing from a smaller graph


class LenientUpTime(MeanTime):
    """U is below the tolerance, and 1/f is only remarked on."""

    def praise(self, answer: Any, s: Scope) -> str:
        if not np.isclose(answer * s["frequency"], 1, rtol=0, atol=s["unavailability"] / 10):
            return ""
        return _("Strictly, 1/f includes the outage itself. It is close only because U is small.")


class Parameter(Choice):
    def read(self, value: Any) -> Any:
        return parameter_name(value)


def _after_a_full_attempt(task: Task) -> Task:
    def solve(s: Scope) -> Any:
        attempt(s, MIN_STATES)
        return task.solve(s)

    return replace(task, solve=solve)


def _sensitivities(s: Scope) -> Any:
    labels = [f"{getattr(s, name).formula} ({name})" for name in s.names]
    return plots.sensitivities(dict(zip(labels, s["sensitivities"], strict=True)))


_now = tasks.LAB.task
_up_time = _now("mean_up_time")
_FROM_THE_GRAPH = [
    _now("matrix"),
    ByState(
        "normalised",
        N_("The normalisation"),
        answers.normalised,
        tolerance=tasks.MATRIX_TOLERANCE,
        hint=N_("Only the last row differs from `A`. It holds the coefficients of p₀ + p₁ + …"),
        mistakes=[
            Mistake(
                N_("You replaced the last column. An equation is a row."),
                lambda s: with_ones(s["matrix"].T).T,
            ),
            Mistake(
                N_("Any one equation could go, but this task asks you to replace the last."),
                lambda s: with_ones(s["matrix"], 0),
            ),
        ],
    ),
    replace(
        _now("probabilities"),
        solve=lambda s: answers.probabilities(s, s["normalised"]),
        mistakes=[Mistake(tasks.ALL_ONES, lambda s: np.linalg.inv(s["normalised"]).sum(axis=1))],
    ),
    *map(_now, ["availability", "unavailability", "frequency", "mean_down_time"]),
    LenientUpTime(**{field.name: getattr(_up_time, field.name) for field in fields(_up_time)}),
    _now("gain"),
    Sensitivities(
        "sensitivities",
        N_("The sensitivities"),
        plain_sensitivities,
        absolute=0.005,
        hint=_now("relative_sensitivities").hint,
        formula=_now("relative_sensitivities").formula,
        mistakes=[Mistake(tasks.NOT_DIVIDED, lambda s: plain_sensitivities(s) / 100)],
    ),
    Parameter(
        "key_parameter",
        N_("What matters most"),
        lambda s: leading(by_name(s, "sensitivities"))[0],
        options=lambda s: s.names,
        also_right=lambda s: leading(by_name(s, "sensitivities")),
        hint=tasks.BY_SIZE,
    ),
]

LAB = replace(
    tasks.LAB,
    edition=1,
    marks=None,
    tasks=[
        _now("single"),
        _now("graph"),
        *map(_after_a_full_attempt, _FROM_THE_GRAPH),
        *QUESTIONS,
        Review(),
    ],
    views={
        **views.VIEWS,
        "equations": View(views.equations, needs=["matrix"]),
        "sensitivities": View(_sensitivities, needs=["key_parameter"]),
    },
)
