"""The first edition of lab 8, for the notebooks that were made from it."""

from dataclasses import replace
from typing import cast

import numpy as np

from relkit.i18n import N_
from relkit.redundancy import share_target
from relkit.workbook import Mistake, Number, View

from . import tasks, views
from .answers import cold_spares, hot_spares, rates, survival, weights
from .tasks import ALL_HOT, ROUND_UP, WHOLE_TARGET, WITH_WORKING

GROUPS = ("A", "B", "C")

SHARES = Number(
    "shares",
    N_("Sharing the target"),
    lambda s: share_target(s["chain"][2], rates(s)),
    probability=True,
    names=GROUPS,
    formula=N_("Pᵢ = (P*)^wᵢ; wᵢ = λᵢ/Σλ"),
    hint=N_("The weights add up to 1. Each is the power to which the target is raised."),
    mistakes=[
        Mistake(
            N_("These shares are equal. Weigh them by the failure rates."),
            lambda s: share_target(s["chain"][2], [1, 1, 1]),
        ),
        Mistake(
            N_("You weighed by the mean lives. Weigh by the failure rates."),
            lambda s: share_target(s["chain"][2], s.lives),
        ),
        Mistake(
            N_("The weight is an exponent, not a factor."),
            lambda s: s["chain"][2] * weights(s),
        ),
        Mistake(N_("These are the weights. Raise the target to these powers."), weights),
    ],
)
HOT_SPARES = Number(
    "hot_spares",
    N_("How many hot spares"),
    lambda s: hot_spares(s, s["shares"]),
    tolerance=0,
    names=GROUPS,
    formula=N_("1 − (1 − p)^(m + 1) ≥ Pᵢ"),
    hint=ALL_HOT,
    mistakes=[
        Mistake(WITH_WORKING, lambda s: s["hot_spares"] + 1),
        Mistake(ROUND_UP, lambda s: s["hot_spares"] - 1),
        Mistake(
            N_("Spares come in whole numbers. Round up."),
            lambda s: np.log1p(-s["shares"]) / np.log1p(-survival(s)) - 1,
        ),
        Mistake(WHOLE_TARGET, lambda s: hot_spares(s, [s["chain"][2]] * 3)),
    ],
)
COLD_SPARES = Number(
    "cold_spares",
    N_("How many cold spares"),
    lambda s: cold_spares(s, s["shares"]),
    tolerance=0,
    names=GROUPS,
    formula=N_("P(m) ≥ Pᵢ"),
    hint=N_("For each group, find the first m at which `cold` reaches that group's share."),
    mistakes=[
        Mistake(WITH_WORKING, lambda s: s["cold_spares"] + 1),
        Mistake(WHOLE_TARGET, lambda s: cold_spares(s, [s["chain"][2]] * 3)),
    ],
)
REPLACED = {
    "allocation": SHARES,
    "hot_design": HOT_SPARES,
    "cold_design": COLD_SPARES,
    "repeated": replace(cast(Number, tasks.LAB.task("repeated")), tolerance=1e-3),
}

LAB = replace(
    tasks.LAB,
    edition=1,
    marks=None,
    tasks=[REPLACED.get(task.name, task) for task in tasks.LAB.tasks],
    views={
        **views.VIEWS,
        "designs": View(lambda s: views.compared(s, s["hot_spares"], s["cold_spares"])),
        "explore": View(
            lambda s, **controls: views.explore(s, s["shares"][2], **controls),
            views.VIEWS["explore"].controls,
            needs=("hot_spares", "cold_spares"),
        ),
    },
)
