"""The timeline of a life test."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from relkit.i18n import _
from relkit.plans import LifeTest
from relkit.plots.style import COLOURS, axes

__all__ = ["timeline"]


def timeline(test: LifeTest, ax: Axes | None = None) -> Axes:
    """One line a unit: a cross at each failure, and an arrow where a unit outlasts the test.

    >>> from relkit.plans import observe
    >>> timeline(observe("[NUT]", [30, 10, 40, 20], time=25)).get_title()
    '[NUT]: N = 4, r = 2'
    """
    ax = axes(ax)
    rows = np.arange(1, test.n + 1)
    ends = np.full(test.n, test.duration)
    working = np.ones(test.n, dtype=bool)
    if test.plan[1] == "U":
        ends[test.failure_units] = test.failure_times
        working[test.failure_units] = False
    size = float(np.clip(150 / test.n, 2, 6))
    ax.hlines(rows, 0, ends, color=COLOURS[0], linewidth=size / 4)
    ax.plot(
        test.failure_times,
        test.failure_units + 1,
        "x",
        color=COLOURS[1],
        markersize=size + 1,
        label=_("Failure"),
    )
    ax.plot(ends[working], rows[working], ">", color=COLOURS[0], ms=size, label=_("Still working"))
    ax.axvline(test.duration, color="grey", linestyle=":")
    ax.set(xlabel=_("Time, h"), ylabel=_("Unit"), xlim=(0, test.duration * 1.04))
    ax.set_title(f"[{test.plan}]: N = {test.n}, r = {test.failures}")
    ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    ax.grid(visible=False)
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=2, frameon=False)
    return ax
