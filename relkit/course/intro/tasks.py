"""The opening notebook: the Python that the labs need."""

from pathlib import Path
from typing import Any

import numpy as np

from relkit.i18n import N_, _
from relkit.plots.style import curves
from relkit.workbook import (
    Formula,
    LabSpec,
    Mistake,
    Number,
    Option,
    Question,
    Scope,
    Slider,
    View,
    always,
)

TIMES = np.array([100.0, 500.0, 1000.0, 2000.0])
LIVES = (620.0, 150.0, 1710.0, 940.0, 2300.0, 480.0, 1260.0, 75.0)


def assignment(s: Scope) -> str:
    message = _("Your lamps last {hours} hours on average. This number is `lab.given.mean_life`.")
    return message.format(hours=s.mean_life)


def survival(s: Scope, mean_life: float) -> Any:
    t = np.linspace(0, 4000, 100)
    xlabel, ylabel = _("t, hours"), _("Share of lamps that still work")
    return curves(t, {"": np.exp(-t / mean_life)}, ylim=(0, 1.02), xlabel=xlabel, ylabel=ylabel)


LAB = LabSpec(
    folder=Path(__file__).parent,
    number=0,
    title=N_("Start here: Python for the labs"),
    given=lambda code: {"mean_life": 800 + 10 * code.ending, "lives": np.array(LIVES)},
    assignment=assignment,
    tasks=[
        Number(
            "rate",
            N_("A number"),
            lambda s: 1 / s.mean_life,
            hint=N_("Divide 1 by `lab.given.mean_life`."),
            formula=N_("λ = 1 / T"),
            unit=N_("per hour"),
        ),
        Number(
            "working",
            N_("An array"),
            lambda s: np.exp(-s["rate"] * TIMES),
            probability=True,
            hint=N_("Put the whole exponent inside the brackets of `np.exp`."),
            formula=N_("P = exp(−λt)"),
            mistakes=[
                Mistake(
                    N_("The minus sign in the exponent is missing."),
                    lambda s: np.exp(s["rate"] * TIMES),
                )
            ],
        ),
        Number(
            "survivors",
            N_("Counting"),
            lambda s: int(np.sum(s.lives > 500)),
            tolerance=0,
            hint=N_("Compare the array with 500, and add up the result with `np.sum`."),
            mistakes=[
                Mistake(
                    N_("This many lamps failed sooner. Look at the direction of the comparison."),
                    lambda s: int(np.sum(s.lives <= 500)),
                ),
                Mistake(
                    N_("You added up the lives. Add up the comparison itself, to count them."),
                    lambda s: np.sum(s.lives[s.lives > 500]),
                ),
            ],
        ),
        Formula(
            "all_work",
            N_("A function"),
            always(lambda p, n: p**n),
            probes=lambda s: [(0.9, 3), (0.5, 4)],
            probability=True,
            hint=N_("Raise `p` to the power `n` with `**`."),
            mistakes=[
                Mistake(
                    N_("This is a product. A power is written with two stars: `**`."),
                    always(lambda p, n: p * n),
                )
            ],
        ),
        Number(
            "last_lamp",
            N_("A loop"),
            lambda s: np.sum(s.mean_life / np.arange(1, 6)),
            hint=N_("Start from 0 before the loop, and add one term on each pass."),
            unit=N_("hours"),
            mistakes=[
                Mistake(
                    N_("The last term is missing: `range` stops just before its end."),
                    lambda s: np.sum(s.mean_life / np.arange(1, 5)),
                ),
                Mistake(
                    N_("Only the last term is left: `=` replaces a value, and `+=` adds to it."),
                    lambda s: s.mean_life / 5,
                ),
            ],
        ),
        Question(
            "reopening",
            N_("You reopen a lab the next day, and a check says `NameError`. What do you do?"),
            [
                Option(
                    N_("Type all the answers again."),
                    N_("The text of your cells is saved. Only the variables are gone."),
                ),
                Option(
                    N_("Run the cells above it again."),
                    N_("Python forgets its variables when it stops. The cells restore them."),
                    right=True,
                ),
            ],
        ),
    ],
    views={
        "survival": View(
            survival, {"mean_life": Slider(N_("Mean life, hours"), 200, 4000, 1000, step=100)}
        )
    },
)
