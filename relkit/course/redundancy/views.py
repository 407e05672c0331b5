"""The tables and pictures of lab 1."""

from typing import Any

import numpy as np

from relkit.i18n import N_, _
from relkit.plots.style import axes, curves, line, panels
from relkit.redundancy import Standby
from relkit.workbook import Scope, Slider, View, number

from . import data
from .answers import LASTING_GAIN, Function, own_scheme, prices, reliabilities, risks
from .diagram import draw

SIMULATED = 5000
POOR_SWITCH = 0.6
# By the Dvoretzky-Kiefer-Wolfowitz bound, chance makes a wider gap once in 10 000 simulations.
CHANCE_GAP = np.sqrt(np.log(2 * 10_000) / (2 * SIMULATED))
_NAMES = (
    N_("one element"),
    N_("hot spare"),
    N_("cold spare"),
    N_("hot, real switch"),
    N_("cold, real switch"),
)


def labels() -> list[str]:
    return [f"{k}: {_(name)}" for k, name in enumerate(_NAMES, 1)]


def table(s: Scope, letter: str, rows: Any, first: int = 1) -> Any:
    import pandas as pd  # not at the top: in a browser it would delay the first verdict

    columns = {f"{letter}{k}": row for k, row in enumerate(rows, first)}
    return pd.DataFrame({_("t, hours"): s["t"], **columns})


def ideal_spares(s: Scope) -> Any:
    t = np.linspace(0, 4 / s.failure_rate, 200)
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
    ax.axhline(LASTING_GAIN, color="0.4", linewidth=1, label=f"W = {LASTING_GAIN}")
    ax.set(xscale="log", yscale="log", xlabel=_("t, hours"), ylabel=_("Gain W"))
    ax.yaxis.set_major_formatter("{x:g}")
    ax.legend(loc="upper right")
    return ax


def gain_table(s: Scope) -> Any:
    return table(s, "W", s["gains"], first=2)


def summary(s: Scope) -> Any:
    import pandas as pd

    return pd.DataFrame(
        {
            _("System"): labels(),
            _("Mean life, hours"): s["mean_lives"],
            _("Longest mission with W ≥ 3, hours"): [np.nan, *s["missions"]],
        }
    )


def scheme(s: Scope) -> Any:
    return [_("**Your system 6.**") + " " + _(own_scheme(s).words), draw(own_scheme(s))]


def compare(ax: Any, p: Function, lives: Any, until: float) -> float:
    """Draw a formula and the share of the simulated lives that last; give their widest gap."""
    t = np.linspace(0, until, 201)
    formula, alive = p(t), (lives > t[::10, None]).mean(axis=1)
    ax.plot(t, formula, label=_("your formula"), **line(0))
    ax.plot(t[::10], alive, "o", color=line(1)["color"], label=_("simulated share still working"))
    ax.set(xlabel=_("t, hours"), ylabel=_("Probability of survival P"))
    ax.legend()
    return float(abs(formula[::10] - alive).max())


def simulation(s: Scope) -> Any:
    rate, alpha = map(float, s["inputs"])
    factors = {e.name: chain.factor for chain in own_scheme(s).chains for e in chain.elements}
    u = s.code.uniforms("redundancy/system 6", 6 * SIMULATED).reshape(6, -1)
    drawn = [-np.log(u[i]) / (rate * factors.get(name, 1)) for i, name in enumerate("ABCD")]
    gaps = []
    for ax, works in zip(panels(2), (alpha, POOR_SWITCH), strict=True):
        lives = s["life6"](*drawn, u[4] < works, u[5] < works)
        gaps.append(compare(ax, lambda t, a=works: s["p6"](t, rate, a), lives, 6 / rate))
        ax.set_title(f"α = {number(works)}")
    if max(gaps) <= CHANCE_GAP:
        note = _("The widest gap is {gap}. Chance can make {limit}, so the two agree.")
    else:
        note = _(
            "The widest gap is {gap}, and chance makes at most {limit}. Your formula and your "
            "rule do not describe the same system."
        )
    return [ax, note.format(gap=number(max(gaps), 2), limit=number(CHANCE_GAP, 2))]


def savings(s: Scope) -> Any:
    t = np.geomspace(0.003, 10, 120) / s.failure_rate
    costs = prices(s)[:, None] + risks(s, t)
    names = labels()[4], "6: " + _("your system")
    rows = dict(zip(names, costs[0] - costs[1:], strict=True))
    ax = curves(t, rows, xscale="log", xlabel=_("The mission, hours"))
    ax.axhline(0, color="0.4", linewidth=1)
    ax.axvline(s.hours, color="0.4", linestyle=":", label=_("your mission"))
    ax.set_ylabel(_("Mean saving against one element"))
    ax.legend()
    return ax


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
    "gain_table": View(gain_table),
    "summary": View(summary),
    "scheme": View(scheme),
    "simulation": View(simulation),
    "prices": View(data.prices),
    "savings": View(savings, needs=["costs"]),
    "explore": View(
        explore,
        lambda s: {
            "rate": Slider(
                N_("Failure rate λ, per hour"),
                min(1e-4, s.failure_rate),
                max(1e-2, s.failure_rate),
                s.failure_rate,
                log=True,
            ),
            "alpha": Slider(N_("The switch works, α"), 0.5, 1.0, s.alpha, step=0.005),
        },
        needs=["gain_plot"],
    ),
}
