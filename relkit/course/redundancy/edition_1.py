"""The first edition of lab 1, for the notebooks that were made from it."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from relkit.i18n import N_, _
from relkit.plots.style import axes
from relkit.workbook import Formula, Mistake, Review, Scope, View, always, number

from . import data, tasks, views
from .answers import missions, reliabilities
from .questions import QUESTIONS


def cold_life(first: Any, second: Any, switch_works: Any) -> Any:
    return np.where(switch_works, first + second, first)


def gains(s: Scope) -> Any:
    return [views.gain_table(s), views.gain_curves(s["t"], s["gains"])]


def simulation(s: Scope) -> Any:
    rate, alpha = s["inputs"]
    u = s.code.uniforms("redundancy/simulation", 3 * views.SIMULATED).reshape(3, -1)
    lives = s["system_life"](-np.log(u[0]) / rate, -np.log(u[1]) / rate, u[2] < alpha)
    ax = axes()
    views.compare(ax, lambda t: reliabilities(s, t, (5,))[0], lives, 6000)
    note = _("Mean life of the simulated systems: {mean} ± {margin} hours (95% interval).")
    margin = 1.96 * lives.std(ddof=1) / np.sqrt(views.SIMULATED)
    return [ax, note.format(mean=number(lives.mean(), 4), margin=number(margin, 2))]


KEPT = ("inputs", "t", "p1", "p2", "p3", "p4", "p5", "q", "gains", "ceiling")
MISSIONS = replace(
    tasks.LAB.task("missions"),
    title=N_("The longest mission that pays"),
    solve=partial(missions, between=(10, 10_000)),
)
SYSTEM_LIFE = Formula(
    "system_life",
    N_("The life of one system"),
    always(cold_life),
    probes=lambda s: [
        (
            np.array([700.0, 150.0, 420.0, 90.0]),
            np.array([300.0, 980.0, 610.0, 20.0]),
            np.array([True, True, False, False]),
        )
    ],
    hint=N_("Ask when the spare's life begins, and what happens if it is never switched in."),
    formula=N_("first + second if the switch works, and first if not"),
    unit=N_("hours"),
    mistakes=[
        Mistake(
            N_("The longer of the two lives is right for a hot spare. This one is cold."),
            always(lambda a, b, works: np.where(works, np.maximum(a, b), a)),
        ),
        Mistake(
            N_("The switch is left out: your result does not depend on `switch_works`."),
            always(lambda a, b, works: a + b),
        ),
        Mistake(
            N_("With a faulty switch the system still runs until its first element fails."),
            always(lambda a, b, works: np.where(works, a + b, 0)),
        ),
    ],
)

LAB = replace(
    tasks.LAB,
    edition=1,
    marks=None,
    given=data.elements,
    tasks=[
        *map(tasks.LAB.task, KEPT),
        MISSIONS,
        tasks.LAB.task("mean_lives"),
        SYSTEM_LIFE,
        *QUESTIONS,
        Review(),
    ],
    views={
        **{name: views.VIEWS[name] for name in ("ideal_spares", "five_systems", "summary")},
        "gains": View(gains),
        "simulation": View(simulation),
        "explore": replace(views.VIEWS["explore"], needs=()),
    },
)
