"""The first edition of lab 10, for the notebooks that were made from it."""

from dataclasses import replace
from typing import Any

from relkit.i18n import N_, _
from relkit.plots.physics import load_and_strength
from relkit.workbook import Mistake, Number, Scope, Task, View, number

from . import tasks, views
from .answers import breaks
from .data import STORMS, load_law, strength_law
from .sudden import ONE_STORM


def many_storms(s: Scope) -> Any:
    note = _(
        "Probability of breaking under warranty: {known} for the "
        "average bolt, {real} for a real one."
    )
    return [
        load_and_strength(load_law(s), strength_law(s), STORMS),
        note.format(known=number(s["known_bolt"], 3), real=number(s["real_bolt"], 3)),
    ]


KNOWN_BOLT = Number(
    "known_bolt",
    N_("A bolt of known strength"),
    lambda s: breaks(s, s.strength),
    probability=True,
    hint=N_(
        "Only the load is random here. Probabilities of surviving independent storms multiply."
    ),
    formula=N_("Q = 1 − F_L(S̄)¹⁰⁰"),
    mistakes=[
        Mistake(ONE_STORM, lambda s: breaks(s, s.strength, 1)),
        Mistake(
            N_("Your q includes the scatter of strength, but this bolt's strength is known."),
            lambda s: 1 - (1 - breaks(s, strength_law(s), 1)) ** STORMS,
        ),
    ],
)
*_MISTAKES, _WRONG_BOLT = tasks.TURBINE.mistakes
FORMER: dict[str, list[Task]] = {
    "cycles": [KNOWN_BOLT],
    "mean_cycles": [],
    "worn_share": [],
    "turbine": [
        replace(tasks.LAB.task("worn_share"), further=False),
        replace(
            tasks.TURBINE,
            mistakes=[
                *_MISTAKES,
                replace(
                    _WRONG_BOLT,
                    compute=lambda s: tasks.turbine(tasks.risks(s, bolt=s["known_bolt"])),
                ),
            ],
        ),
    ],
}

LAB = replace(
    tasks.LAB,
    edition=1,
    marks=None,
    tasks=[old for task in tasks.LAB.tasks for old in FORMER.get(task.name, [task])],
    views={**views.VIEWS, "many_storms": View(many_storms)},
)
