"""The further work of lab 9."""

from functools import partial
from typing import Any

import numpy as np

from relkit.i18n import N_
from relkit.workbook import Mistake, Number, Scope

from . import data

TRANSPOSED = N_("Rows and columns are swapped. Row i holds what leaves state i.")


def after_weeks(weeks: int, s: Scope) -> Any:
    return np.linalg.matrix_power(s.step, weeks)[0]


FURTHER = [
    Number(
        "birth_death",
        N_("Three devices and one crew"),
        lambda s: data.workshop(s).stationary(),
        probability=True,
        further=True,
        hint=N_("Each weight builds on the one before it. Read the rates off the arrows."),
        formula=N_("pₖ₊₁ = pₖ·(3 − k)·λ/μ; Σpₖ = 1"),
        steps=lambda s: {"weights": s["birth_death"] / s["birth_death"][0]},
        mistakes=[
            Mistake(
                N_("These are the weights. Divide them by their sum."),
                lambda s: (p := data.workshop(s).stationary()) / p[0],
            ),
            Mistake(
                N_("The more devices are working, the sooner one of them fails."),
                lambda s: data.workshop(s, working=(1, 1, 1)).stationary(),
            ),
            Mistake(
                N_("There is one crew, so repairs end at the same rate in every state."),
                lambda s: data.workshop(s, crews=(1, 2, 3)).stationary(),
            ),
        ],
    ),
    Number(
        "discrete",
        N_("Week by week"),
        partial(after_weeks, 4),
        probability=True,
        further=True,
        hint=N_("Start from the row that is certain of state 0, and take four steps."),
        formula=N_("p = (1, 0, 0)·step⁴"),
        mistakes=[
            Mistake(N_("This is after three weeks. Take one more step."), partial(after_weeks, 3)),
            Mistake(
                N_("`**` and `*` act on each entry alone. The matrix product is `@`."),
                lambda s: s.step[0] ** 4,
            ),
            Mistake(TRANSPOSED, lambda s: np.linalg.matrix_power(s.step, 4)[:, 0]),
        ],
    ),
]
