"""The tables and pictures of lab 1."""

from typing import Any

import numpy as np
import pandas as pd

from relkit.course.redundancy.systems import labels, reliabilities
from relkit.i18n import N_, _
from relkit.plots.style import axes, curves, line, panels
from relkit.redundancy import Standby
from relkit.workbook import Scope, Slider, View, number

SIMULATED = 5000


def table(s: Scope, letter: str, rows: Any, first: int = 1) -> pd.DataFrame:
    columns = {f"{letter}{k}": row for k, row in enumerate(rows, first)}
    return pd.DataFrame({_("t, hours"): s["t"], **columns})


def ideal_spares(s: Scope) -> Any:
    t = np.linspace(0, 4000, 200)
    rows = dict(zip(labels(), reliabilities(s, t, (1, 2, 3)), strict=False))
    return curves(t, rows, xlabel=_("t, hours"), ylabel=_("Probability of survival P"))


def five_systems(s: Scope) -> Any:
    left, right = panels(2)
    for ax, rows, ylabel in (
        (left, 1 - s["q"], _("Probability of survival P")),
        (right, s["q"], _("Probability of failure Q")),
    ):
        by_label = dict(zip(labels(), rows, strict=True))
        curves(s["t"], by_label, ax, xscale="log", xlabel=_("t, hours"), ylabel=ylabel)
    right.set_yscale("log")
    right.get_legend().remove()  # type: ignore[union-attr]
    return [table(s, "P", 1 - s["q"]), table(s, "Q", s["q"]), left]


def gain_curves(t: Any, gains: Any) -> Any:
    ax = axes()
    for k, row in enumerate(gains, 1):
        ax.plot(t, row, label=labels()[k], **line(k))
    ax.axhline(3, color="0.4", linewidth=1, label=_("W = 3: the spare's cost"))
    ax.set(xscale="log", yscale="log", xlabel=_("t, hours"), ylabel=_("Gain W"))
    ax.yaxis.set_major_formatter("{x:g}")
    ax.legend(loc="upper right")
    return ax


def gains(s: Scope) -> Any:
    return [table(s, "W", s["gains"], first=2), gain_curves(s["t"], s["gains"])]


def summary(s: Scope) -> Any:
    return pd.DataFrame(
        {
            _("System"): labels(),
            _("Mean life, hours"): s["mean_lives"],
            _("Longest mission with W ≥ 3, hours"): [np.nan, *s["missions"]],
        }
    )


def simulation(s: Scope) -> Any:
    rate, alpha = s["inputs"]
    u = s.code.uniforms("redundancy/simulation", 3 * SIMULATED).reshape(3, -1)
    lives = s["system_life"](-np.log(u[0]) / rate, -np.log(u[1]) / rate, u[2] < alpha)
    t, marks = np.linspace(0, 6000, 200), np.linspace(0, 6000, 21)
    ax = curves(t, {_("your formula for system 5"): reliabilities(s, t, (5,))[0]})
    alive = (lives > marks[:, None]).mean(axis=1)
    ax.plot(marks, alive, "o", color=line(1)["color"], label=_("simulated share still working"))
    ax.set(xlabel=_("t, hours"), ylabel=_("Probability of survival P"))
    ax.legend()
    note = _("Mean life of the simulated systems: {mean} ± {margin} hours (95% interval).")
    margin = 1.96 * lives.std(ddof=1) / np.sqrt(SIMULATED)
    return [ax, note.format(mean=number(lives.mean(), 4), margin=number(margin, 2))]


def explore(s: Scope, rate: float, alpha: float) -> Any:
    t = np.geomspace(10, 4000, 80)
    systems = [Standby(rate, kind=kind, switch=a) for a in (1, alpha) for kind in ("hot", "cold")]
    rows = [system.gain(t) for system in systems]
    ax = gain_curves(t, rows)
    ax.set_ylim(0.9, 3000)
    note = _("On a 10-hour mission W₄ = {hot} and W₅ = {cold}.")
    return [ax, note.format(hot=number(rows[2][0], 3), cold=number(rows[3][0], 3))]


VIEWS = {
    "ideal_spares": View(ideal_spares),
    "five_systems": View(five_systems),
    "gains": View(gains),
    "summary": View(summary),
    "simulation": View(simulation),
    "explore": View(
        explore,
        lambda s: {
            "rate": Slider(N_("Failure rate λ, per hour"), 1e-4, 1e-2, s.failure_rate, log=True),
            "alpha": Slider(N_("The switch works, α"), 0.5, 1.0, s.alpha, step=0.005),
        },
    ),
}
