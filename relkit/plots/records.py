"""Pictures and summaries of operating records."""

import math
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from relkit.i18n import N_, _
from relkit.plots.style import COLOURS, axes, line
from relkit.records import Batch, Log

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["batch_table", "log_table", "rate_steps", "repair_times", "timeline"]

MAX_MACHINES = 30
# Label, colour, and the bar's foot and height: states differ by place as well as by colour.
_BARS = {
    "work": (N_("work"), COLOURS[5], -0.07, 0.14),
    "repair": (N_("repair"), COLOURS[1], -0.36, 0.43),
    "maintenance": (N_("maintenance"), COLOURS[6], -0.07, 0.43),
}


def rate_steps(edges: ArrayLike, rates: ArrayLike, ylabel: str, ax: Axes | None = None) -> Axes:
    """A hazard or a failure flow, level within each interval.

    >>> batch = Batch(1000, edges=[0, 100, 200], failures=[10, 30])
    >>> ax = rate_steps(batch.edges, batch.hazard, "Hazard, per hour")
    """
    ax = axes(ax)
    ax.stairs(rates, edges, facecolor=COLOURS[0] + "30", edgecolor=COLOURS[0], fill=True, lw=1.8)
    ax.set(xlabel=_("Working time, hours"), ylabel=ylabel)
    return ax


def timeline(log: Log, ax: Axes | None = None) -> Axes:
    """The periods of the first 30 machines: repairs stand above the line, maintenance below.

    >>> log = Log([("A", "work", 0, 95), ("A", "repair", 95, 100), ("A", "work", 100, 200)])
    >>> ax = timeline(log)
    """
    machines = log.machines[:MAX_MACHINES]
    ax = axes(ax, (9.6, 1.3 + 0.5 * len(machines)))
    for state, (label, colour, foot, height) in _BARS.items():
        for place, machine in enumerate(machines):
            spans = [(p.start, p.end - p.start) for p in log.periods if p[:2] == (machine, state)]
            bars = ax.broken_barh(spans, (place + foot, height), color=colour, linewidth=0.6)
            bars.set_label("" if place else _(label))
    ax.set_yticks(range(len(machines)), [name[:30] for name in machines], parse_math=False)
    ax.set(xlabel=_("Time on the clock, hours"), ylim=(len(machines) - 0.5, -0.5))
    ax.legend(ncols=3, loc="lower center", bbox_to_anchor=(0.5, 1), frameon=False)
    return ax


def repair_times(log: Log, ax: Axes | None = None) -> Axes:
    """The share of repairs finished by each time, beside the exponential law of the same mean.

    >>> log = Log([("A", "work", 0, 95), ("A", "repair", 95, 100), ("A", "work", 100, 200)])
    >>> ax = repair_times(log)
    """
    t = np.linspace(0, 1.1 * log.repairs.max(initial=0) or 1, 200)
    law = log.repair_probability(t)
    steps = np.concatenate([t[:1], np.sort(log.repairs), t[-1:]])
    ax = axes(ax)
    ax.step(steps, log.share_repaired(steps), where="post", label=_("the log"), **line(0))
    ax.plot(t, law, label=_("exponential law"), **line(1))
    ax.set(xlabel=_("Time allowed, hours"), ylabel=_("Probability of repair in time"))
    ax.legend(loc="lower right")
    return ax


def batch_table(batch: Batch) -> "pd.DataFrame":
    """A row for each interval: N, P and Q at its end, and its hazard.

    >>> batch_table(Batch(1000, edges=[0, 100, 200], failures=[10, 30]))["N"].tolist()
    [990, 960]
    """
    import pandas as pd

    return pd.DataFrame(
        {
            _("From, hours"): batch.edges[:-1],
            _("To, hours"): batch.edges[1:],
            "N": batch.survivors[1:].astype(int),
            "P": batch.reliability[1:],
            "Q": batch.unreliability[1:],
            _("Hazard λ, per hour"): batch.hazard,
        }
    )


def log_table(log: Log, level: float = 0.9) -> "pd.DataFrame":
    """A log's indicators, with two-sided bounds on T.

    >>> log = Log([("A", "work", 0, 95), ("A", "repair", 95, 100), ("A", "work", 100, 200)])
    >>> log_table(log).iloc[1].tolist()
    ['Failures', 1]
    """
    import pandas as pd

    mean, lower, upper = log.mean_time_bounds(level)
    values = {
        _("Working time, hours"): log.working_time,
        _("Failures"): log.failures,
        _("Mean time between failures T, hours"): mean,
        _("Confidence level"): level,
        _("Lower bound on T, hours"): lower,
        _("Upper bound on T, hours"): upper,
        _("Mean repair time, hours"): log.mean_repair_time if log.failures else math.nan,
        _("Availability"): log.availability,
        _("Technical utilisation"): log.technical_utilisation,
    }
    # As objects, so that a count does not show as 31.000000.
    return pd.DataFrame(list(values.items()), columns=[_("Quantity"), _("Value")], dtype=object)
