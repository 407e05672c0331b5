"""The tables and pictures of lab 7."""

from typing import Any

import numpy as np
import pandas as pd

from relkit.i18n import N_, _
from relkit.plots.records import rate_steps, repair_times, timeline
from relkit.plots.style import axes, curves, line
from relkit.workbook import Scope, Slider, View, markdown_table

from .data import FLOW_EDGES, pump_log

TRUE_MEAN = 500
IMAGINED_LOGS = 50


def assignment(s: Scope) -> list[str]:
    return tables(s, [_("Length of a pump's run in a fire, hours"), f"$z = {s.run}$"])


def tables(s: Scope, *more: list[Any]) -> list[str]:
    values = [
        [_("Sensors in the batch"), f"$N_0 = {s.units}$"],
        [_("Age of the used sensor, hours"), f"$t_1 = {s.t1}$"],
        [_("Age that it must reach, hours"), f"$t_2 = {s.t2}$"],
        [_("Time allowed for a pump's repair, hours"), _("$t_a$") + f" $= {s.allowed}$"],
        [_("Promised mean time between a pump's failures, hours"), s.promise],
        *more,
    ]
    counts = [[_("Sensors that failed in it"), *s.failed]]
    return [
        markdown_table([_("Quantity"), _("Value")], values),
        markdown_table([_("End of the interval, hours"), *map(str, s.edges[1:])], counts),
    ]


def reports(s: Scope) -> str:
    rows = zip((1, 2, 3), s.report_hours, s.report_units, s.report_failed, strict=True)
    return markdown_table([_("Batch"), _("t, hours"), "$N_0$", "$n(t)$"], rows)


def experiments(s: Scope) -> Any:
    labels = "P", "Q", "N", "N̄", _("Hazard λ, per hour")
    given = {_("Batch"): (1, 2, 3), _("t, hours"): s.report_hours}
    return pd.DataFrame(given | dict(zip(labels, s["experiments"], strict=True)))


def survival(s: Scope) -> Any:
    labels = _("Probability of survival P"), _("Probability of failure Q")
    rows = dict(zip(labels, s["p_and_q"], strict=True))
    ax = curves(s.edges, rows, xlabel=_("Working time, hours"), ylabel=_("Share of the batch"))
    for curve in ax.lines:
        curve.set_marker("o")
    return ax


def hazard(s: Scope) -> Any:
    return rate_steps(s.edges, s["hazard"], _("Hazard λ, per hour"))


def log(s: Scope) -> Any:
    states = {"work": _("work"), "repair": _("repair"), "maintenance": _("maintenance")}
    first_rows = {
        _("Pump"): s.pump[:6],
        _("State"): [states[state] for state in s.state[:6]],
        _("Start, hours"): s.start[:6],
        _("End, hours"): s.end[:6],
    }
    return [pd.DataFrame(first_rows), timeline(pump_log(s))]


def flow(s: Scope) -> Any:
    ax = rate_steps(FLOW_EDGES, s["flow"], _("Failure flow ω, per hour"))
    ax.axhline(1 / s["means"][0], label=_("1/T"), **line(1))
    ax.set_xticks(FLOW_EDGES)
    ax.margins(y=0.2)
    ax.legend(loc="upper right")
    return ax


def repairs(s: Scope) -> Any:
    ax = repair_times(pump_log(s))
    ax.plot([s.allowed] * 2, s["in_time"], "ko", label=_("your answers"))
    ax.legend(loc="lower right")
    return ax


def operational(s: Scope) -> Any:
    z = np.linspace(0, 336, 57)
    up, down = map(float, s["means"][:2])
    designs = {
        _("the pumps as they are"): (up, down),
        _("repairs twice as fast"): (up, down / 2),
        _("failures half as often"): (2 * up, down),
    }
    rows = {label: s["operational"](z, *means) for label, means in designs.items()}
    return curves(
        z, rows, xlabel=_("Length of the run z, hours"), ylabel=_("Operational availability")
    )


def each_pump(s: Scope) -> Any:
    up, down, rate = s["means"]
    pooled = [up, down, rate, s["shares"][0], s["operational"](s.run, up, down)]
    labels = _("T, hours"), _("Tr, hours"), _("μ, per hour"), _("A"), _("Az")
    columns = zip(labels, np.vstack([s["each_pump"], pooled]).T, strict=True)
    return pd.DataFrame({_("Pump"): [*s.failed_pumps, _("all together")], **dict(columns)})


def explore(s: Scope, hours: int, level: float) -> Any:
    from scipy.special import pdtr

    from relkit.fitting import exponential_mean_bounds

    # Poisson counts, by the inverse of their distribution function.
    chances = pdtr(np.arange(1000), hours / TRUE_MEAN)
    counts = np.searchsorted(chances, s.code.uniforms("records/explore", IMAGINED_LOGS))
    mean, lower, upper = np.transpose([exponential_mean_bounds(hours, r, level) for r in counts])
    covers, x, top = (lower <= TRUE_MEAN) & (upper >= TRUE_MEAN), np.arange(IMAGINED_LOGS) + 1, 1500
    ax = axes(size=(8.4, 3.9))
    for chosen, style in ((covers, "o"), (~covers, "X")):
        colour = line(style == "X")["color"]
        ax.vlines(x[chosen], lower[chosen], np.minimum(upper[chosen], top), color=colour)
        ax.plot(x[chosen], mean[chosen], style, color=colour, markersize=4 if style == "o" else 8)
    ax.axhline(TRUE_MEAN, color="black", linewidth=1, label=_("the true T"))
    ax.axhline(s.promise, color="black", linestyle="--", linewidth=1, label=_("the promise"))
    ax.set(ylim=(0, top), xlabel=_("Simulated log"), ylabel=_("T and its bounds, hours"))
    ax.legend(ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1), frameon=False)
    note = _(
        "Logs: {n}. Bounds that miss the true T: {missed}. Logs that prove the promise: {proved}."
    )
    proved = np.sum(lower >= s.promise)
    return [ax, note.format(n=IMAGINED_LOGS, missed=np.sum(~covers), proved=proved)]


def station(s: Scope) -> str:
    return markdown_table(
        [_("Pumps under repair"), *map(str, range(len(s.output)))],
        [[_("Hours"), *s.hours_stopped], [_("Share of full output"), *s.output]],
    )


VIEWS = {
    "reports": View(reports),
    "experiments": View(experiments),
    "survival": View(survival),
    "hazard": View(hazard),
    "log": View(log),
    "flow": View(flow),
    "repairs": View(repairs),
    "operational": View(operational),
    "each_pump": View(each_pump),
    "explore": View(
        explore,
        {
            "hours": Slider(N_("Working time, hours"), 2000, 150_000, 16_000, step=2000),
            "level": Slider(N_("Confidence level"), 0.5, 0.99, 0.9, step=0.01),
        },
    ),
    "station": View(station),
}
