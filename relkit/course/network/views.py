"""The tables and pictures of lab 5."""

from functools import partial
from typing import Any

import numpy as np

from relkit import blocks, network
from relkit.i18n import N_, _
from relkit.network.availability import HOURS_A_YEAR
from relkit.workbook import Scope, Slider, Toggle, View, markdown_table, number

from . import answers, data
from .answers import loads
from .bridge import arm_ends
from .plans import PLANS

# The assignment is a table, so pandas and matplotlib are imported only by the first picture.

# A sketch map, stretched so that no labels meet.
_MAP = {
    "Ann Arbor": (7.3, 5.2),
    "Atlanta": (8.0, 1.0),
    "Boulder": (3.4, 2.9),
    "Champaign": (6.3, 2.6),
    "Chicago": (6.8, 5.2),
    "Denver": (3.0, 3.6),
    "Houston": (5.0, 0.0),
    "Indianapolis": (7.4, 3.2),
    "Ithaca": (9.4, 5.6),
    "Kansas City": (5.1, 3.0),
    "Lincoln": (4.9, 3.8),
    "Los Angeles": (1.3, 1.0),
    "New York": (10.0, 4.8),
    "Palo Alto": (0.0, 3.4),
    "Pittsburgh": (8.2, 3.4),
    "Princeton": (10.0, 3.6),
    "Salt Lake City": (1.9, 1.8),
    "San Diego": (1.2, 0.6),
    "Seattle": (0.5, 6.0),
    "Sunnyvale": (0.0, 3.0),
    "Washington DC": (9.6, 2.9),
}


def assignment(s: Scope) -> str:
    header = [_("Element"), _("Count"), _("Failure rate λ, per hour"), _("Repair time, hours")]
    kinds = [_(label) for label in data.KINDS.values()]
    rates = [f"${rate * 1e6:.0f} \\cdot 10^{{-6}}$" for rate in s.rates]
    return markdown_table(header, zip(kinds, s.counts, rates, s.repair_times, strict=True))


def core(s: Scope) -> Any:
    from relkit.plots.blocks import diagram

    servers, switches, cables = s.counts
    names = [f"S{n + 1}" for n in range(servers)] + [f"W{n + 1}" for n in range(switches)]
    note = _(
        "S is a server, W a switch and C a cable run. The last box is all the cables in series."
    )
    return [diagram(blocks.series(*names, f"C1 … C{cables}")), note]


def plan(s: Scope) -> str:
    heading = _("Your plan, number {number}.").format(number=s.plan)
    return f"> **{heading}** {_(PLANS[s.plan].story)}"


def diagram(s: Scope) -> Any:
    from relkit.plots.blocks import diagram

    return diagram(s["diagram"])


def drawing(s: Scope, links: Any = None, **options: Any) -> Any:
    from relkit.plots.network import draw

    return draw(links or s.links, s.terminals, positions=s.positions, **options)


def downtime(s: Scope) -> Any:
    from relkit.plots.style import COLOURS, axes

    before, after = s["hours"]
    each = HOURS_A_YEAR * loads(s) / (1 + loads(s))
    ax = axes(size=(6.8, 2.6))
    names = [f"{_(label)} × {n}" for label, n in zip(data.KINDS.values(), s.counts, strict=True)]
    for row, (hours, count) in enumerate(zip(each, s.counts, strict=True)):
        ax.barh(row, hours, left=hours * np.arange(count), color=COLOURS[0], edgecolor="white")
    ax.set_yticks(range(len(names)), names)
    ax.invert_yaxis()
    ax.set_xlabel(_("Hours down a year; each block is one element"))
    note = _(
        "The core is down {before} hours a year, or {after} with the duplicate. "
        "The usual pass mark, an availability of {mark}, allows {allowed} hours."
    ).format(
        before=number(before, 3),
        after=number(after, 3),
        mark=data.CORE_PASS_MARK,
        allowed=number(HOURS_A_YEAR * (1 - data.CORE_PASS_MARK), 3),
    )
    return [ax, note]


def graph(s: Scope) -> Any:
    table = markdown_table(
        [_("Link"), *map(str, s.links)],
        [[_("Nodes"), *map("".join, s.links.values())], ["$p$", *s.p.values()]],
    )
    note = _("The middle link is number {middle}. The required availability is {required}.")
    return [drawing(s), table, note.format(middle=s.middle, required=s.required)]


def fail_links(s: Scope, **ticked: bool) -> Any:
    failed = [k for k in s.links if ticked[f"link{k}"]]
    states = {k: float(k not in failed) for k in s.links}
    ax = drawing(s, failed=failed)
    is_joined = answers.availability(s, states)
    title = _("{a} and {b} are connected") if is_joined else _("{a} and {b} are cut apart")
    ax.set_title(title.format(a=s.terminals[0], b=s.terminals[1]))
    return ax


def link_sets(task: str, s: Scope) -> Any:
    from relkit.plots.network import link_sets

    return link_sets(s.links, s[task], s.terminals, positions=s.positions, cuts=task == "cuts")


def two_cases(s: Scope) -> Any:
    from relkit.plots.style import panels

    left, right = panels(2, (9.6, 3.2))
    drawing(s, bold=[s.middle], ax=left)
    left.set_title(_("The middle link works: its ends are one node"))
    drawing(s, {k: ends for k, ends in s.links.items() if k != s.middle}, ax=right)
    right.set_title(_("The middle link has failed"))
    return left


def arms(s: Scope) -> str:
    ends = arm_ends(s)
    row = [_("Nodes"), *map(" – ".join, ends.values())]
    return markdown_table([_("Arm"), *(f"`{name}`" for name in ends)], [row])


def tightening(s: Scope) -> Any:
    import pandas as pd

    from relkit.plots.style import axes, line

    rows = answers.tightening(s)
    n = np.arange(1, len(rows) + 1)
    names = [_("lower bound"), _("upper bound")]
    ax = axes()
    for index, marker in enumerate("^v"):
        ax.plot(n, rows[:, index], marker=marker, label=names[index], **line(index))
    ax.axhline(s.required, label=_("required"), **line(2))
    ax.axhline(answers.overbuilt_above(s), label=_("overbuilt above this"), **line(3))
    # On a plain scale the first lower bound would squeeze all the rest together.
    ax.set_yscale("logit")
    low, high = ax.get_ylim()
    ticks = [1 - step / 10**power for power in range(1, 6) for step in (5, 2, 1)]
    ticks = [tick for tick in ticks if low < tick < high]
    ax.set_yticks(ticks, [number(tick) for tick in ticks])
    ax.minorticks_off()
    ax.set(xticks=n, xlabel=_("Paths and cuts used, n"), ylabel=_("Availability H"))
    ax.legend(loc="lower right")
    return [pd.DataFrame({"n": n, names[0]: rows[:, 0], names[1]: rows[:, 1]}), ax]


def traffic(s: Scope) -> Any:
    rows = [[_("Weight w"), *s.weights]]
    table = markdown_table([_("Nodes"), *map("".join, s.pairs)], rows)
    return [table, _("The availability of each node is {value}.").format(value=s.node_p)]


def importance(s: Scope) -> Any:
    from relkit.plots.network import importance

    values = dict(zip(s.links, s["importance"].round(12) + 0, strict=True))
    return importance(s.links, values, s.terminals, positions=s.positions)


def new_link(s: Scope) -> Any:
    results = {_("none"): answers.availability(s, {}), **answers.with_candidates(s)}
    rows = [[name, h, number(HOURS_A_YEAR * (1 - h), 3)] for name, h in results.items()]
    return markdown_table([_("New link"), _("Availability H"), _("Hours down a year")], rows)


def backbone(s: Scope) -> Any:
    from relkit.plots.network import importance

    links, values, (a, b), best = answers.studied_backbone(s.backbone, s.backbone_p)
    note = _("A best link to add is {a} – {b}. It raises the availability from {old} to {new}.")
    old = network.reliability(links, p=s.backbone_p)
    return [
        importance(links, values, positions=_MAP),
        note.format(a=a, b=b, old=number(old), new=number(best)),
    ]


def explore(s: Scope, node_q: float) -> Any:
    from relkit.plots.style import curves

    q = np.geomspace(1e-4, 0.3, 25)
    cases = {
        _("the dark nodes; nodes never fail"): (s.terminals, 1),
        _("the dark nodes; nodes can fail"): (s.terminals, 1 - node_q),
        _("all nodes; nodes can fail"): (None, 1 - node_q),
    }
    lines = {
        label: [
            network.unreliability(s.links, ends, p=1 - each, nodes=dict.fromkeys(s.nodes, node_p))
            for each in q
        ]
        for label, (ends, node_p) in cases.items()
    }
    ax = curves(q, lines, xscale="log", yscale="log", ylim=(1e-8, 1))
    ax.set(xlabel=_("Unavailability q of every link"), ylabel=_("Unavailability 1 − H"))
    return ax


VIEWS = {
    "core": View(core),
    "downtime": View(downtime, needs=["costliest"]),
    "plan": View(plan),
    "diagram": View(diagram),
    "graph": View(graph),
    "fail_links": View(
        fail_links, lambda s: {f"link{k}": Toggle(f"{k} ({a}{b})") for k, (a, b) in s.links.items()}
    ),
    "paths": View(partial(link_sets, "paths")),
    "cuts": View(partial(link_sets, "cuts")),
    "two_cases": View(two_cases),
    "arms": View(arms),
    "tightening": View(tightening, needs=["exact", "requirement"]),
    "traffic": View(traffic),
    "importance": View(importance),
    "new_link": View(new_link, needs=["best_link"]),
    "backbone": View(backbone, needs=["backbone"]),
    "explore": View(
        explore, {"node_q": Slider(N_("Unavailability of a node"), 1e-7, 1e-1, 1e-4, log=True)}
    ),
}
