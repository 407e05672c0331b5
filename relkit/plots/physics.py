"""Figures of load against strength, and of wear."""

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from relkit.i18n import _
from relkit.laws import Law
from relkit.plots.style import COLOURS, axes, curves

__all__ = ["load_and_strength", "wear_paths"]


def load_and_strength(load: Law, strength: Law, cycles: int = 1, ax: Axes | None = None) -> Axes:
    """The densities of a load and a strength in kN, and of the largest of `cycles` loads.

    >>> from relkit.laws import Normal
    >>> ax = load_and_strength(Normal(mu=100, sigma=30), Normal(mu=200, sigma=40), cycles=100)
    """
    ends = [law.quantile([1e-4, 1 - 1e-4 / cycles]) for law in (load, strength)]
    x = np.linspace(np.min(ends), np.max(ends), 400)
    rows = {_("one load"): load.pdf(x), _("strength"): strength.pdf(x)}
    if cycles > 1:
        label = _("largest load, K = {cycles}").format(cycles=cycles)
        rows[label] = cycles * load.cdf(x) ** (cycles - 1) * load.pdf(x)
    return curves(x, rows, ax, xlabel=_("Force, kN"), ylabel=_("Density, per kN"))


def wear_paths(times: ArrayLike, paths: ArrayLike, margin: float, ax: Axes | None = None) -> Axes:
    """Wear in mm against time, one row of `paths` a unit, under the margin.

    >>> ax = wear_paths([0, 1000, 2000], [[0, 0.4, 1.1], [0, 0.3, 0.7]], margin=1)
    """
    ax = axes(ax)
    ax.plot(times, np.transpose(paths), color=COLOURS[0], linewidth=0.8, alpha=0.6)
    ax.axhline(margin, color=COLOURS[1], linestyle="--", label=_("margin D"))
    ax.set(xlabel=_("t, hours"), ylabel=_("Wear, mm"))
    ax.set_ylim(min(ax.dataLim.y0, 0) - 0.03 * margin, 1.3 * margin)
    ax.legend(loc="upper left")
    return ax
