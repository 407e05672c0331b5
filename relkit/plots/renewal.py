"""Failure counts and availability against time."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from relkit import renewal
from relkit.arguments import positive
from relkit.i18n import _
from relkit.laws import Law
from relkit.plots.style import COLOURS, axes, curves, line

__all__ = ["availability", "flow", "function", "histories"]

_POINTS = 241


def histories(t: ArrayLike, counts: ArrayLike, shown: int = 5, ax: Axes | None = None) -> Axes:
    """A few rows of `renewal.simulate_failures` as staircases, and the mean and scatter of all.

    >>> from relkit.laws import Weibull
    >>> law = Weibull(scale=1000, shape=2)
    >>> t = np.linspace(0, 5000, 101)
    >>> ax = histories(t, renewal.simulate_failures(law, t, 100, rng=1))
    """
    ax, rows = axes(ax), np.asarray(counts)
    low, high = np.quantile(rows, [0.05, 0.95], axis=0, method="inverted_cdf")
    ax.fill_between(t, low, high, step="post", color="0.88", label=_("Nine histories in ten"))
    for index, row in enumerate(rows[:shown]):
        label = None if index else _("Single histories")
        ax.step(t, row, where="post", color=COLOURS[0], alpha=0.7, linewidth=1, label=label)
    ax.plot(t, rows.mean(axis=0), label=_("Mean of {n} histories").format(n=len(rows)), **line(1))
    ax.set(xlabel=_("Time, h"), ylabel=_("Failures so far"))
    ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    ax.legend(loc="upper left")
    return ax


def function(law: Law, horizon: float, ax: Axes | None = None) -> Axes:
    """H(t) between its bounds, with its asymptote and the line t/T.

    >>> from relkit.laws import Weibull
    >>> law = Weibull(scale=1000, shape=2)
    >>> ax = function(law, horizon=3000)
    """
    t = _times(horizon)
    count = renewal.function(law, t)
    lines = {"H(t)": count}
    if np.isfinite(law.variance()):
        lines |= {_("Asymptote"): renewal.asymptote(law, t), "t/T": t / law.mean()}
    top = 1.1 * max(count[-1], 1e-300)
    ax = curves(t, lines, ax, xlabel=_("Time, h"), ylabel=_("Mean number of failures"))
    lower, upper = renewal.bounds(law, t)
    ax.fill_between(t, lower, np.minimum(upper, top), label="F ≤ H ≤ F/(1 − F)", color="0.92")
    ax.set_ylim(0, top)
    ax.legend(loc="upper left")
    return ax


def flow(law: Law, horizon: float, ax: Axes | None = None) -> Axes:
    """The failure flow, its limit 1/T, and the hazard of one unit that is never replaced.

    >>> from relkit.laws import Weibull
    >>> law = Weibull(scale=1000, shape=2)
    >>> ax = flow(law, horizon=3000)
    """
    t = _times(horizon)[1:]
    rate = renewal.flow(law, t)
    lines = {
        _("Flow h(t)"): rate,
        _("Hazard of one unit"): law.hazard(t),
        "1/T": np.full_like(t, 1 / law.mean()),
    }
    top = 1.7 * max(rate[len(t) // 20 :].max(), 1 / law.mean(), 1e-300)
    return curves(t, lines, ax, xlabel=_("Time, h"), ylabel=_("Failures per hour"), ylim=(0, top))


def availability(
    units: Mapping[str, tuple[Law, Law]], horizon: float, ax: Axes | None = None
) -> Axes:
    """A(t) of each named pair (law of life, law of repair), and the levels that they tend to.

    >>> from relkit.laws import Exponential
    >>> life, repair = Exponential(rate=0.01), Exponential(rate=0.09)
    >>> ax = availability({"pump": (life, repair)}, horizon=100)
    """
    t = _times(horizon)
    lines = {name: renewal.availability(*laws, t) for name, laws in units.items()}
    ax = curves(t, lines, ax, xlabel=_("Time, h"), ylabel=_("Availability"))
    levels = sorted({round(renewal.steady_availability(*laws), 12) for laws in units.values()})
    ax.hlines(levels, 0, horizon, color="grey", linewidth=1, linestyle=":", label=_("T/(T + Tr)"))
    for text in ax.legend().get_texts():
        text.set_parse_math(False)
    ax.ticklabel_format(axis="y", useOffset=False)
    return ax


def _times(horizon: float) -> np.ndarray:
    # Closer together near zero, where the curves move fastest.
    return positive("horizon", horizon) * np.linspace(0, 1, _POINTS) ** 1.5
