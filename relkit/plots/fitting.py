"""Figures that set a fitted law beside the data."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, NullFormatter, NullLocator
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from relkit.arguments import Floats
from relkit.errors import InputError
from relkit.fitting import Fit, Lives, kaplan_meier
from relkit.fitting.product_limit import turnbull
from relkit.fitting.results import Method
from relkit.fitting.sample import checked_lives
from relkit.i18n import _
from relkit.laws import Law
from relkit.plots import style
from relkit.plots.ticks import RoomyLogLocator

__all__ = ["fitted_curves", "probability_plot"]

_MOST_POINTS = 2000
_FARTHEST = 1e100
_DOTS: dict[str, Any] = {"color": "black", "markersize": 3.5, "fillstyle": "none"}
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
    times: ArrayLike | Lives,
    failed: ArrayLike | None,
    model: Fit | Law,
    ax: Axes | None = None,
    *,
    unit: str | None = None,
    level: float = 0.95,
    method: Method | None = None,
) -> Axes:
    """The failures on the paper that makes the law a straight line, with a fit's bounds.

    The bounds are those of `quantile_bounds`, by the fit's `usual_method` unless one is given.
    Each point is the middle of a step of the Kaplan–Meier curve: (i − ½)/n if all units failed.
    With intervals it is Turnbull's estimate at an inspection.

    If the points bend away from the line, try another law.

    >>> from relkit.fitting import fit
    >>> times, failed = [120, 340, 410, 560, 700, 700], [1, 1, 1, 1, 0, 0]
    >>> ax = probability_plot(times, failed, fit(times, failed).law, unit="h")
    """
    law, lives = _law(model), checked_lives(times, failed)
    paper = _paper(law)
    if lives.since is None:
        curve = kaplan_meier(lives)
        t, working = curve.times, (np.append(1.0, curve.reliability)[:-1] + curve.reliability) / 2
    else:
        t, working = turnbull(lives)
    shares = 1 - working * _watched(law, lives)
    shown = _thinned(t.size)
    shown = shown[((t > 0) | (not paper.log_time))[shown] & (shares[shown] % 1 > 0)]
    if not shown.size:
        raise InputError(_("There are no failures to plot."))
    least, most = shares[shown][[0, -1]]
    span = np.array([least / 2, min((1 + most) / 2, 1.3 * most)])
    t = t[shown]
    _require_drawable(np.append(t, law.quantile(span)), paper.log_time)
    heights, ends = paper.height(shares[shown]), paper.height(span)
    grid = paper.share(np.linspace(ends[0], ends[1], 25))

    ax = style.axes(ax)
    ax.plot(t, heights, "o", label=_("Failures"), **_DOTS)
    ax.plot(law.quantile(grid), paper.height(grid), label=law.title, **style.line(0))
    ax.set_xscale("log" if paper.log_time else "linear")
    ax.set_xlim(ax.get_xlim())  # wide bounds must not squeeze the data
    if isinstance(model, Fit):
        bounds = model.quantile_bounds(grid, level, method=method or model.usual_method)
        room = np.array(ax.get_xlim())
        left, right = bounds.lower.clip(*room), bounds.upper.clip(*room)
        ax.fill_betweenx(paper.height(grid), left, right, **_band(style.COLOURS[0], level))
    _rule(ax, paper, ends)
    ax.set(xlabel=_time_label(unit), ylabel=_("Failed, %"))
    ax.legend(loc="upper left")
    return ax


def fitted_curves(
    times: ArrayLike | Lives,
    failed: ArrayLike | None = None,
    models: Fit | Law | Sequence[Fit | Law] = (),
    ax: Axes | None = None,
    *,
    unit: str | None = None,
    level: float = 0.95,
) -> Axes:
    """The Kaplan–Meier curve with its bounds, or Turnbull's points, and each model's reliability.

    If no unit was watched from new, all are given survival to the earliest entry.

    >>> from relkit.fitting import fit
    >>> times, failed = [120, 340, 410, 560, 700, 700], [1, 1, 1, 1, 0, 0]
    >>> ax = fitted_curves(times, failed, [fit(times, failed, law="lognormal")], unit="h")
    """
    lives = checked_lives(times, failed)
    laws = [_law(each) for each in (models if isinstance(models, list | tuple) else [models])]
    start, end = 0.0 if lives.entry is None else lives.entry.min(), lives.times.max()
    _require_drawable(np.array([end]), log_time=False)

    ax = style.axes(ax)
    if lives.since is None:
        curve = kaplan_meier(lives, level=level)
        steps = np.concatenate([[start], curve.times[_thinned(curve.times.size)], [end]])
        estimate, lower, upper = curve.at(steps)
        ax.step(
            steps, estimate, where="post", color="black", linewidth=1.2, label=_("Kaplan–Meier")
        )
        ax.fill_between(steps, lower, upper, step="post", **_band("grey", level))
    else:
        t, working = turnbull(lives)
        shown = _thinned(t.size)
        ax.plot(t[shown], working[shown], "o", label=_("Turnbull's estimate"), **_DOTS)
    grid = np.linspace(start, end, 300)
    for index, law in enumerate(laws):
        ax.plot(grid, law.sf(grid) / _watched(law, lives), label=law.title, **style.line(index))
    given = _("P(t), given survival to {time}").format(time=f"{start:g}")
    ax.set(xlabel=_time_label(unit), ylabel=given if start else _("Reliability P(t)"))
    ax.legend()
    return ax


def _law(model: object) -> Law:
    law = model.law if isinstance(model, Fit) else model
    if not isinstance(law, Law):
        raise InputError(_("Give a law or the result of a fit, not {value}.").format(value=model))
    return law


def _watched(law: Law, lives: Lives) -> float:
    """The share that lives to the earliest entry, which only the law can tell."""
    return 1.0 if lives.entry is None or not lives.entry.all() else law.sf(lives.entry.min())


def _require_drawable(times: Floats, log_time: bool) -> None:
    """Matplotlib's margins and ticks overflow before the numbers themselves do."""
    if not 1 / _FARTHEST < (times.min() if log_time else times.max()) <= times.max() < _FARTHEST:
        raise InputError(_("These times are too large or too small to plot."))


def _thinned(count: int) -> Any:
    """The steps to draw: all of a small sample; both tails and an even choice of a large one."""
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
        ax.xaxis.set_major_locator(RoomyLogLocator())
        ax.xaxis.set_major_formatter(FuncFormatter(lambda t, position: f"{t:g}"))
        ax.xaxis.set_minor_formatter(NullFormatter())
        if decades < 1:
            ax.xaxis.set_minor_locator(NullLocator())


def _band(colour: str, level: float) -> dict[str, Any]:
    label = _("{percent}% bounds").format(percent=f"{100 * level:g}")
    return {"color": colour, "alpha": 0.18, "linewidth": 0, "label": label}


def _time_label(unit: str | None) -> str:
    if unit is None:
        return _("Time, in the data's unit")
    return _("Time, {unit}").format(unit=unit.replace("$", r"\$"))
