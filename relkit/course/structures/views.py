"""The tables and pictures of lab 8."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator

from relkit.blocks import parallel, series, with_spares
from relkit.i18n import N_, _
from relkit.plots.blocks import diagram
from relkit.plots.style import COLOURS, axes, curves, panels
from relkit.redundancy import Standby
from relkit.workbook import Scope, Slider, View

from .answers import cold_spares, targets
from .data import CHAIN, LINK_STATES, LINKS, PIPES, VOTER_RELIABILITIES, named


def two_levels(s: Scope) -> Any:
    left, right = panels(2, (8.0, 1.9))
    diagram(with_spares(CHAIN), ax=left, title=_("A spare for the system"))
    diagram(with_spares(CHAIN, level="element"), ax=right, title=_("A spare for each element"))
    left.set_xlim(right.get_xlim())  # the same scale for both
    return left


def voting(s: Scope) -> Any:
    def designs(p: Any) -> dict[str, Any]:
        return {
            _("One element"): p,
            _("Duplication, 1 out of 2"): s["voting"](1, 2, p),
            _("Voting, 2 out of 3"): s["voting"](2, 3, p),
        }

    p = np.linspace(0, 1, 51)
    ax = curves(p, designs(p), xlabel=_("An element works, p"), ylabel=_("The system works, P"))
    return [pd.DataFrame(designs(VOTER_RELIABILITIES)), ax]


def truth_table(s: Scope) -> Any:
    table = pd.DataFrame(LINK_STATES, columns=list(LINKS.elements))
    return table.assign(φ=s["structure"](*LINK_STATES.T).astype(int))


def importance(s: Scope) -> Any:
    ax = axes(size=(6.8, 3.0))
    labels = [f"{name}\np = {p:g}" for name, p in named(PIPES, s.pipes).items()]
    ax.bar_label(ax.bar(labels, s["importance"], color=COLOURS[0], width=0.6), fmt="%.3f")
    ax.set(xlabel=_("Pipe"), ylabel=_("Importance"))
    ax.margins(y=0.15)
    return ax


def designs(s: Scope) -> Any:
    cold = [*cold_spares(s, targets(s))[:2], s["cold_design"][0]]
    return compared(s, s["hot_design"][0], cold)


def compared(s: Scope, hot: Any, cold: Any) -> Any:
    def shared(kind: str, counts: Any) -> tuple[int, float]:
        groups = [
            Standby(1 / life, spares, kind) for life, spares in zip(s.lives, counts, strict=True)
        ]
        count = sum(group.spares + 1 for group in groups)
        return count, float(np.prod([group.reliability(s.interval) for group in groups]))

    rows = {
        _("No spares"): (3, s["chain"][1]),
        _("A spare for the system"): (6, s["levels"][0]),
        _("A spare for each element"): (6, s["levels"][1]),
        _("Your hot spares"): shared("hot", hot),
        _("Your cold spares"): shared("cold", cold),
    }
    counts, survival = zip(*rows.values(), strict=True)
    table = pd.DataFrame(
        {
            _("Design"): list(rows),
            _("Elements"): counts,
            "P": survival,
            _("Q over the Q allowed"): np.round((1 - np.array(survival)) / (1 - s["chain"][2]), 2),
        }
    )
    groups = (
        parallel(*(f"{name}#{copy + 1}" for copy in range(int(spares) + 1)))
        for name, spares in named(CHAIN, hot).items()
    )
    return [table, diagram(series(*groups))]


def explore(s: Scope, target: float, ageing: float, alpha: float) -> Any:
    rate, counts = 1 / s.lives[2], range(7)
    kinds = {_("Hot"): 1.0, _("Warm"): ageing, _("Cold"): 0.0}
    failure = {
        label: [Standby(rate, m, "warm", alpha, x * rate).unreliability(s.interval) for m in counts]
        for label, x in kinds.items()
    }
    ax = curves(counts, failure, xlabel=_("Spares"), ylabel=_("Probability of failure Q"))
    for curve, marker in zip(ax.lines, "os^", strict=True):
        curve.set_marker(marker)
    ax.axhline(1 - target, color="0.4", linewidth=1, label=_("The group's target"))
    ax.set(yscale="log", ylim=(1e-5, 1))
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.legend(loc="lower left")
    return ax


VIEWS = {
    "chain": View(lambda s: diagram(CHAIN)),
    "two_levels": View(two_levels),
    "voting": View(voting),
    "links": View(lambda s: diagram(LINKS, named(LINKS, s.links))),
    "truth_table": View(truth_table),
    "bridge": View(lambda s: diagram(PIPES, named(PIPES, s.pipes))),
    "importance": View(importance),
    "designs": View(designs),
    "explore": View(
        lambda s, **controls: explore(s, targets(s)[2], **controls),
        {
            "ageing": Slider(N_("Warm spare's rate over λ"), 0.0, 1.0, 0.3, step=0.05),
            "alpha": Slider(N_("The switch works, α"), 0.9, 1.0, 1.0, step=0.002),
        },
        needs=("hot_design", "cold_design"),
    ),
}
