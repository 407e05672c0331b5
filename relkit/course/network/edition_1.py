"""Lab 5 as first-edition notebooks know it."""

from dataclasses import replace
from typing import Any

from relkit.i18n import N_
from relkit.workbook import Mistake, Number, Scope, Task, View

from . import answers, core, data, graph, tasks, views
from .link_sets import LinkSets


class Core(answers.CoreByRho):
    def rho(self, s: Scope) -> Any:
        return s["rho"]

    def worst(self, s: Scope) -> int:
        return list(data.KINDS).index(s["worst"])


def kept(names: str) -> list[Task]:
    """Current tasks. Any sets of the network's own links are carried here."""
    found = map(tasks.LAB.task, names.split())
    return [replace(t, least_right=0) if isinstance(t, LinkSets) else t for t in found]


LAB = replace(
    tasks.LAB,
    edition=1,
    marks=None,
    given=data.office,
    tasks=[
        core.FLOW,
        Number(
            "rho",
            N_("Repair against work"),
            answers.loads,
            hint=N_("Each kind has its own failure rate and repair time, in the table's order."),
            formula=N_("ρ = λ·Tr"),
            mistakes=[Mistake(core.ONE_ELEMENT, lambda s: s.counts * answers.loads(s))],
        ),
        core.availability_task(Core()),
        replace(
            core.WORST,
            solve=lambda s: answers.largest_kinds(s["rho"])[0],
            also_right=lambda s: answers.largest_kinds(s["rho"]),
        ),
        core.pair_task(Core()),
        core.hours_task(Core()),
        *kept("paths cuts choice bounds exact"),
        graph.VERDICT,
        *kept("steps index all_nodes importance"),
        graph.NEW_LINK,
        *kept("backbone shared_duct fault_tolerance integrity access_and_audit conclusions"),
    ],
    views={
        **{name: view for name, view in views.VIEWS.items() if name not in ("plan", "diagram")},
        "downtime": View(views.downtime),
        "tightening": View(views.tightening, needs=["exact", "verdict"]),
        "new_link": View(views.new_link, needs=["new_link"]),
    },
)
