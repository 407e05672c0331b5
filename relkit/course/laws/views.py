"""The tables and pictures of lab 6."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.ticker import LogLocator

from relkit.errors import InputError
from relkit.i18n import N_, _
from relkit.laws import DN, LAWS, Alpha, Exponential, Gamma, Law, Lognormal, Rayleigh, Weibull
from relkit.plots.laws import AXIS_LABELS, compare
from relkit.plots.style import COLOURS, curves, line, panels
from relkit.workbook import Scope, Select, Slider, View, number
from relkit.workbook.problems import written

from .answers import SUMMER, heights
from .data import RANKS, TESTED

FUNCTIONS = {"survival": "sf", "density": "pdf", "hazard": "hazard"}
EXPLORED_MEAN = 1000
# The Weibull law comes first, as the list's default.
TITLES = {name: law._title for name, law in ({"weibull": Weibull} | LAWS).items()}


def three_panels() -> list[Any]:
    row = panels(3, (9.6, 3.7))  # tall enough for the translated axis labels
    for ax in row:
        ax.locator_params(axis="x", nbins=4)
        ax.ticklabel_format(axis="y", scilimits=(-2, 3), useMathText=True)
    return row


def three_views(s: Scope) -> Any:
    t, row = np.linspace(0, 2 * s.scale, 200), three_panels()
    for ax, (task, function) in zip(row, FUNCTIONS.items(), strict=True):
        values = {task: s[task](t, s.scale, s.shape)}
        curves(t, values, ax, xlabel=_("t, hours"), ylabel=_(AXIS_LABELS[function]))
    return row[0]


def air_filter(s: Scope) -> str:
    c0, c1 = s.filter_hazard
    note = _(
        "Your filter has c₀ = {c0} per hour and c₁ = {c1} per hour². By your function, a new one "
        "lasts a summer of {hours} hours with the probability {p}."
    )
    p = s["from_hazard"](SUMMER, c0, c1)
    return note.format(c0=written(c0), c1=written(c1), hours=SUMMER, p=number(p, 4))


def indicators(s: Scope) -> Any:
    t, mean = np.linspace(0, 2 * s.scale, 200), s["moments"][0]
    p = s["survival"](t, s.scale, s.shape)
    ax = curves(t, {"P(t)": p}, xlabel=_("t, hours"), ylabel=_(AXIS_LABELS["sf"]))
    ax.fill_between(t, p, color=COLOURS[0], alpha=0.12, label=_("area = mean life"))
    ax.axvline(s["gamma_life"](99, s.scale, s.shape), label=_("99% life"), **line(2))
    ax.axvline(mean, label=_("mean life"), **line(1))
    ax.legend()
    worn = 100 * (1 - s["survival"](mean, s.scale, s.shape))
    note = _("By the mean life of {mean} hours, the share of worn-out fans is {percent}%.")
    return [ax, note.format(mean=f"{mean:.0f}", percent=number(worn, 3))]


def left_tail(s: Scope) -> Any:
    mean, cv = s["moments"]
    laws = [family.from_moments(mean, cv) for family in (Weibull, Lognormal, Gamma, DN)]
    left, right = panels(2)
    compare(laws, "pdf", ax=left)
    left.ticklabel_format(axis="y", scilimits=(-2, 3), useMathText=True)
    left.legend().remove()  # the right panel has the same one
    compare(laws, "cdf", np.linspace(0.01, 0.6, 200) * mean, right)
    right.axhline(0.01, color="0.4", linewidth=1)
    right.set(yscale="log", ylim=(1e-5, 0.5))
    table = {_("Law"): [law.title for law in laws]}
    lives = {
        _("{gamma}% life, hours").format(gamma=gamma): [
            round(law.gamma_life(gamma)) for law in laws
        ]
        for gamma in (50, 90, 99.9)  # the 99% life is a task's answer
    }
    return [left, pd.DataFrame(table | lives)]


def bathtub(s: Scope) -> Any:
    first, second = s["periods"]
    t = np.geomspace(first / 20, 4 * second, 400)
    causes = {
        _("defects"): s.defects / np.sqrt(t),
        _("surges"): np.full_like(t, s.surge_rate),
        _("wear"): s["hazard"](t, s.scale, s.shape),
    }
    rows = {_("all causes"): sum(causes.values())} | causes
    ax = curves(t, rows, xscale="log", xlabel=_("t, hours"), ylabel=_(AXIS_LABELS["hazard"]))
    ax.axvspan(first, second, color="0.5", alpha=0.12, label=_("normal service"))
    ax.set_ylim(0, 6 * s.surge_rate)
    ax.ticklabel_format(axis="y", scilimits=(-2, 3), useMathText=True)
    ax.legend(loc="upper center", ncols=2)
    return ax


def laboratory_test(s: Scope) -> Any:
    shape, scale = s["estimate"]
    supplier, own = Weibull(s.scale, s.shape), Weibull(scale, shape)
    t = np.geomspace(min(s.lives[0], supplier.gamma_life(99)), 1.1 * s.lives[-1], 50)
    rows = {_("supplier's law"): supplier, _("your estimate"): own}
    ax = curves(t, {label: np.log(-law.logsf(t)) for label, law in rows.items()})
    y = heights(np.arange(1, TESTED + 1) / (TESTED + 1))
    ax.plot(s.lives, y, ".", color="black", label=_("failures in the test"))
    ax.plot(
        s.lives[RANKS - 1], y[RANKS - 1], "o", color=COLOURS[1], fillstyle="none", markersize=11
    )
    ax.set(xscale="log", xlabel=_("t, hours"), ylabel="y = ln(−ln P)")
    ax.xaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), major_formatter="{x:.0f}")
    ax.minorticks_off()
    ax.legend()
    note = _("The 99% life is {own} hours by your estimate, and {supplier} by the supplier's law.")
    promised = s["gamma_life"](99, s.scale, s.shape)
    return [ax, note.format(own=f"{own.gamma_life(99):.0f}", supplier=f"{promised:.0f}")]


def explored_law(name: str, cv: float) -> tuple[Law, str]:
    """The law of this family that is nearest to the sliders, and a remark on it."""
    if name == "alpha":
        remark = _(
            "This law has no finite mean or variance. Here v is the variation of the speed of wear."
        )
        return Alpha(1 / cv, EXPLORED_MEAN / cv / (1 + cv**2)), remark
    if name in ("exponential", "rayleigh"):
        cv = (Exponential(1) if name == "exponential" else Rayleigh(1)).cv()
        remark = _("This law has one parameter, so v is always {cv}.").format(cv=number(cv, 3))
        return LAWS[name].from_moments(EXPLORED_MEAN, cv), remark
    law = LAWS[name].from_moments(EXPLORED_MEAN, cv)
    if law.cdf(0) > 1e-4:
        remark = _("Not fit for a life: {percent}% of its times are negative.")
        return law, remark.format(percent=number(100 * law.cdf(0), 2))
    return law, _("The 99% life is {life} hours.").format(life=number(law.gamma_life(99), 3))


def explore(s: Scope, name: str, cv: float) -> Any:
    try:
        law, remark = explored_law(name, cv)
    except InputError as error:
        return str(error)
    row = three_panels()
    for ax, function in zip(row, FUNCTIONS.values(), strict=True):
        compare([law], function, np.linspace(10, 4 * EXPLORED_MEAN, 400), ax)
        ax.set_ylim(0, 1.1 * ax.dataLim.y1)
    return [row[0], remark]


VIEWS = {
    "three_views": View(three_views),
    "filter": View(air_filter),
    "indicators": View(indicators),
    "left_tail": View(left_tail, needs=["rivals"]),
    "bathtub": View(bathtub),
    "test": View(laboratory_test),
    "explore": View(
        explore,
        {
            "name": Select(N_("Law with a mean life of 1000 hours"), TITLES),
            "cv": Slider(N_("Coefficient of variation v"), 0.1, 1.5, 0.7, step=0.05),
        },
    ),
}
