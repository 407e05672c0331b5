"""Figures that set a fitted law beside the data."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter, NullLocator
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from relkit.arguments import Floats
from relkit.errors import InputError
from relkit.fitting import Fit, KaplanMeier, kaplan_meier
from relkit.i18n import _
from relkit.laws import Law
from relkit.plots import style

__all__ = ["fitted_curves", "probability_plot"]

_MOST_POINTS = 2000
_FARTHEST = 1e100
_SHARES = (0.5, 0.1, 0.9, 0.99, 0.01, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 0.999, 0.9999, 0.3, 0.7, 0.03)
_SHARES_BETWEEN = (0.2, 0.05, 0.95, 0.02, 5e-3, 2e-3, 5e-4, 2e-4, 5e-5, 2e-5, 0.4, 0.6, 0.8)


class _Paper(NamedTuple):
    """Axes on which a law's distribution function is a straight line."""

    height: Callable[[Any], Any]
    share: Callable[[Any], Any]
    log_time: bool


def _paper(law: Law) -> _Paper:
    if law.name in ("weibull", "rayleigh"):
        return _Paper(lambda q: np.log(-np.log1p(-q)), lambda y: -np.expm1(-np.exp(y)), True)
    if law.name in ("normal", "lognormal"):
        return _Paper(ndtri, ndtr, law.name == "lognormal")
    # The other laws have no common paper, so each gets one ruled by its own quantiles.
    if law.name in ("exponential", "uniform", "truncated-normal"):
        return _Paper(law.quantile, law.cdf, False)
    return _Paper(lambda q: np.log(law.quantile(q)), lambda y: law.cdf(np.exp(y)), True)


def probability_plot(
    times: ArrayLike,
    failed: ArrayLike | None,
    model: Fit | Law,
    ax: Axes | None = None,
    *,
    unit: str | None = None,
) -> Axes:
    """The failures on the paper that makes the law a straight line, with a fit's 95% bounds.

    Each point is the middle of a step of the Kaplan–Meier curve: (i − ½)/n if all units failed.
    """
    law, curve = _law(model), kaplan_meier(times, failed)
    paper = _paper(law)
    shares = 1 - (np.append(1.0, curve.reliability)[:-1] + curve.reliability) / 2
    shown = _thinned(curve)
    shown = shown[curve.times[shown] > 0] if paper.log_time else shown
    if not shown.size:
        raise InputError(_("There are no failures to plot."))
    least, most = shares[shown][[0, -1]]
    span = np.array([least / 2, min((1 + most) / 2, 1.3 * most)])
    t = curve.times[shown]
    _require_drawable(np.append(t, law.quantile(span)), paper.log_time)
    heights, ends = paper.height(shares[shown]), paper.height(span)
    grid = paper.share(np.linspace(ends[0], ends[1], 60))

    ax = style.axes(ax)
    dots: dict[str, Any] = {"color": "black", "markersize": 3.5, "fillstyle": "none"}
    ax.plot(t, heights, "o", label=_("Failures"), **dots)
    ax.plot(law.quantile(grid), paper.height(grid), label=law.title, **style.line(0))
    ax.set_xscale("log" if paper.log_time else "linear")
    ax.set_xlim(ax.get_xlim())  # wide bounds must not squeeze the data
    if isinstance(model, Fit):
        bounds = model.quantile_bounds(grid)
        room = np.array(ax.get_xlim())
        left, right = bounds.lower.clip(*room), bounds.upper.clip(*room)
        ax.fill_betweenx(paper.height(grid), left, right, **_band(style.COLOURS[0]))
    _rule(ax, paper, ends)
    ax.set(xlabel=_time_label(unit), ylabel=_("Failed, %"))
    ax.legend(loc="upper left")
    return ax


def fitted_curves(
    times: ArrayLike,
    failed: ArrayLike | None = None,
    models: Fit | Law | Sequence[Fit | Law] = (),
    ax: Axes | None = None,
    *,
    unit: str | None = None,
) -> Axes:
    """The Kaplan–Meier curve with its 95% bounds, and each model's reliability."""
    curve = kaplan_meier(times, failed)
    laws = [_law(each) for each in (models if isinstance(models, list | tuple) else [models])]
    steps = np.concatenate([[0], curve.times[_thinned(curve)], [curve.end]])
    _require_drawable(steps, log_time=False)
    estimate, lower, upper = curve.at(steps)

    ax = style.axes(ax)
    ax.step(steps, estimate, where="post", color="black", linewidth=1.2, label=_("Kaplan–Meier"))
    ax.fill_between(steps, lower, upper, step="post", **_band("grey"))
    grid = np.linspace(0, curve.end, 300)
    for index, law in enumerate(laws):
        ax.plot(grid, law.sf(grid), label=law.title, **style.line(index))
    ax.set(xlabel=_time_label(unit), ylabel=_("Reliability P(t)"))
    ax.legend()
    return ax


def _law(model: object) -> Law:
    law = model.law if isinstance(model, Fit) else model
    if not isinstance(law, Law):
        raise InputError(_("Give a law or the result of a fit, not {value}.").format(value=model))
    return law


def _require_drawable(times: Floats, log_time: bool) -> None:
    """Matplotlib's margins and ticks overflow before the numbers themselves do."""
    if not 1 / _FARTHEST < (times.min() if log_time else times.max()) <= times.max() < _FARTHEST:
        raise InputError(_("These times are too large or too small to plot."))


def _thinned(curve: KaplanMeier) -> Any:
    """The steps to draw: all of a small sample; both tails and an even choice of a large one."""
    count = curve.times.size
    if count <= _MOST_POINTS:
        return np.arange(count)
    tail = np.geomspace(1, count, _MOST_POINTS // 4).astype(int) - 1
    even = np.linspace(0, count - 1, _MOST_POINTS // 2).astype(int)
    return np.unique(np.concatenate([tail, even, count - 1 - tail]))


def _rule(ax: Axes, paper: _Paper, ends: Floats) -> None:
    """Mark round per cents, as many as have room, and plain numbers on a logarithmic time axis."""
    ticks: dict[float, str] = {}
    for share in (*_SHARES, *_SHARES_BETWEEN):
        with np.errstate(divide="ignore"):
            height = float(paper.height(share))
        room = all(abs(height - other) > np.ptp(ends) / 14 for other in ticks)
        if room and ends[0] <= height <= ends[1]:
            ticks[height] = f"{100 * share:g}"
    ax.set_yticks(list(ticks), list(ticks.values()))
    ax.set_ylim(ends + np.array([-0.02, 0.02]) * np.ptp(ends))
    if paper.log_time:
        decades = np.ptp(np.log10(ax.get_xlim()))
        ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if decades < 2.5 else (1,)))
        ax.xaxis.set_major_formatter(FuncFormatter(lambda t, position: f"{t:g}"))
        ax.xaxis.set_minor_formatter(NullFormatter())
        if decades < 1:
            ax.xaxis.set_major_locator(MaxNLocator(5))
            ax.xaxis.set_minor_locator(NullLocator())


def _band(colour: str) -> dict[str, Any]:
    return {"color": colour, "alpha": 0.18, "linewidth": 0, "label": _("95% bounds")}


def _time_label(unit: str | None) -> str:
    if unit is None:
        return _("Time, in the data's unit")
    return _("Time, {unit}").format(unit=unit.replace("$", r"\$"))
