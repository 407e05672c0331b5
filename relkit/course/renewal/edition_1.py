"""The first edition of lab 9, for the notebooks that were made from it."""

from dataclasses import replace
from functools import partial
from typing import Any

from relkit.workbook import Scope, Task, View

from . import tasks, views


def part(name: str, of: str, index: Any, **changes: Any) -> Task:
    """A task that asks for only some values of a current one, with the mistakes that they show."""

    def cut(compute: Any, s: Scope) -> Any:
        return compute(s)[index]

    whole = tasks.LAB.task(of)
    mistakes = changes.pop("mistakes", whole.mistakes)
    return replace(
        whole,
        name=name,
        solve=partial(cut, whole.solve),
        accept=[replace(each, compute=partial(cut, each.compute)) for each in whole.accept],
        mistakes=[replace(each, compute=partial(cut, each.compute)) for each in mistakes],
        **changes,
    )


FORMER = {
    "flow": part("flow", "flow", slice(None), tolerance=0.01),
    "spares": part(
        "stock",
        "spares",
        slice(2, None),
        names=("stock1", "stock2"),
        tolerance=0,
        steps=lambda s: {},
    ),
    "steady_both": part(
        "steady",
        "steady_both",
        0,
        names=(),
        tolerance=1e-3,
        mistakes=tasks.LAB.task("steady_both").mistakes[:1],
    ),
}

LAB = replace(
    tasks.LAB,
    edition=1,
    marks=None,
    tasks=[FORMER.get(t.name, t) for t in tasks.LAB.tasks if t.name != "availability_plot"],
    views={
        **views.VIEWS,
        "stock": View(lambda s: views.stock(s, s["stock"])),
        "availability": View(views.availability, needs=("steady",)),
        "explore": replace(views.VIEWS["explore"], needs=("bounds", "steady")),
    },
)
