"""Lab 10: load, strength and wear."""

from pathlib import Path
from typing import Any

import numpy as np

from relkit.i18n import N_
from relkit.workbook import LabSpec, Mistake, Number, Review, Scope

from . import defence, gradual, sudden, views
from .data import WARRANTY, assignment, given
from .questions import QUESTIONS


def risks(s: Scope, burnt_in: bool = True, bolt: float | None = None) -> Any:
    """Of the bolt, the tower, the board and the pad."""
    pad = s["worn"](WARRANTY, *s["wear"], s.margin)
    bolt = s["real_bolt"] if bolt is None else bolt
    return np.array([bolt, s["tower"][1], s["boards"][int(burnt_in)], pad])


def turbine(q: Any) -> Any:
    return np.array([q[-1], 1 - np.prod(1 - q)])


TURBINE = Number(
    "turbine",
    N_("The risk of a claim"),
    lambda s: turbine(risks(s)),
    names=("q_pad", "q_claim"),
    probability=True,
    hint=N_("There is no claim only if all four parts survive."),
    formula=N_("q_claim = 1 − (1 − q_bolt)(1 − q_tower)(1 − q_board)(1 − q_pad)"),
    steps=lambda s: dict(zip(("q_bolt", "q_tower", "q_board", "q_pad"), risks(s), strict=True)),
    mistakes=[
        Mistake(
            N_("A sum counts twice the turbines in which two parts fail. Work with survival."),
            lambda s: np.array([risks(s)[-1], risks(s).sum()]),
        ),
        Mistake(
            N_("This is the probability that all four fail. One failure is enough for a claim."),
            lambda s: np.array([risks(s)[-1], risks(s).prod()]),
        ),
        Mistake(N_("You used the board without burn-in."), lambda s: turbine(risks(s, False))),
        Mistake(
            N_("You used the bolt of known strength."),
            lambda s: turbine(risks(s, bolt=s["cycles"][0])),
        ),
    ],
)

LAB = LabSpec(
    folder=Path(__file__).parent,
    number=10,
    edition=2,
    title=N_("Why things fail: load, strength and wear"),
    given=given,
    assignment=assignment,
    tasks=[
        *sudden.TASKS,
        *gradual.TASKS,
        TURBINE,
        *QUESTIONS,
        Review(),
        *sudden.FURTHER,
        *gradual.FURTHER,
    ],
    marks={
        **dict.fromkeys(["tower", "burn_in", "wear"], 1),
        **dict.fromkeys(["overload", "factor", "real_bolt", "mean_cycles", "batch_hazard"], 2),
        **dict.fromkeys(["boards", "worn", "dm", "turbine"], 2),
        "cycles": 3,
    },
    views=views.VIEWS,
    problems=defence.PROBLEMS,
    open_questions=defence.QUESTIONS,
)
