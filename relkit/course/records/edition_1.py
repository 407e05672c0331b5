"""The first edition of lab 7, for the notebooks that were made from it."""

from dataclasses import replace

from relkit.i18n import N_
from relkit.workbook import Mistake, Number, YesNo

from . import tasks, views

REPORTS = Number(
    "reports",
    N_("Three short reports"),
    lambda s: 1 - s.report_failed / s.report_units,
    probability=True,
    formula=N_("P = 1 − n/N₀"),
    hint=N_("Divide each batch's survivors by that batch's own size. Mind the brackets."),
    mistakes=[
        Mistake(
            N_("You divided by the survivors. N₀ counts all the units that started."),
            lambda s: 1 - s.report_failed / (s.report_units - s.report_failed),
        )
    ],
)
PROVED = YesNo(
    "proved",
    N_("The maker's promise"),
    lambda s: bool(s["bounds"][0] >= s.promise),
    hint=N_("A promise is proved only if every value between the bounds keeps it."),
)
REPLACED = {"experiments": REPORTS, "evidence": PROVED}

LAB = replace(
    tasks.LAB,
    edition=1,
    marks=None,
    assignment=views.tables,
    tasks=[REPLACED.get(t.name, t) for t in tasks.LAB.tasks if t.name != "each_pump"],
    views={
        name: view for name, view in views.VIEWS.items() if name not in ("experiments", "each_pump")
    },
)
