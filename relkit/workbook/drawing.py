"""What a matplotlib figure shows, as plain numbers."""

from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from relkit.errors import InputError
from relkit.i18n import _

MAX_POINTS = 50_000

_open: dict[int, Any] = {}  # by pyplot's number, the latest last
_made_after: "WeakKeyDictionary[Any, list[Any]]" = WeakKeyDictionary()


@dataclass(frozen=True)
class Panel:
    """One pair of axes. A series is an array of (x, y) rows; a bar is the middle of its top."""

    lines: list[np.ndarray]
    bars: list[np.ndarray]
    log: tuple[bool, bool]
    labelled: tuple[bool, bool]
    legend: bool


def watch_figures() -> None:
    """Note which figures one cell makes: pandas and `plt.figure` leave the cell's first empty."""
    import matplotlib

    hook = f"{__name__}:_note"
    if hook not in matplotlib.rcParams["figure.hooks"]:
        matplotlib.rcParams["figure.hooks"] = [*matplotlib.rcParams["figure.hooks"], hook]


def _note(figure: Any) -> None:
    import matplotlib.pyplot as plt

    # Jupyter closes every figure at the end of a cell.
    for number, earlier in list(_open.items()):
        if number != figure.canvas.manager.num and plt.fignum_exists(number):
            _made_after.setdefault(earlier, []).append(figure)
        else:
            del _open[number]
    _open[figure.canvas.manager.num] = figure


def read_panels(value: Any) -> list[Panel]:
    """The panels with data, of a figure, its axes, or whatever a plotting call returned."""
    figure = _figure_of(value)
    if figure is None:
        raise InputError(_("A figure is expected: the `fig` of `fig, ax = plt.subplots()`."))
    panels = _panels([figure]) or _panels(_made_after.get(figure, []))
    if sum(len(series) for p in panels for series in (*p.lines, *p.bars)) > MAX_POINTS:
        raise InputError(_("A figure holds at most {limit} points.").format(limit=MAX_POINTS))
    return panels


def _figure_of(value: Any, depth: int = 3) -> Any:
    from matplotlib.artist import Artist

    if isinstance(value, Artist):
        return value.figure and value.figure.figure  # the second step leaves a subfigure
    if getattr(value, "__name__", "") == "matplotlib.pyplot":
        return next(reversed(_open.values()), None)
    if depth and isinstance(value, list | tuple | np.ndarray) and np.iterable(value):
        return next(filter(None, (_figure_of(item, depth - 1) for item in value[:5])), None)
    return None


def _panels(figures: list[Any]) -> list[Panel]:
    panels = (_panel(ax) for figure in figures for ax in figure.axes)
    return [panel for panel in panels if panel.lines or panel.bars]


def _panel(ax: Any) -> Panel:
    from matplotlib.collections import PathCollection
    from matplotlib.container import BarContainer
    from matplotlib.patches import Polygon, StepPatch

    lines = [line.get_xydata() for line in ax.lines if line.get_transform() == ax.transData]
    lines += [dots.get_offsets() for dots in ax.collections if isinstance(dots, PathCollection)]
    outlines = [p.get_path().vertices for p in ax.patches if isinstance(p, Polygon | StepPatch)]
    bars = [
        [(bar.get_center()[0], bar.get_height()) for bar in group]
        for group in ax.containers
        if isinstance(group, BarContainer)
    ]
    figure = ax.figure
    sharing_x = ax.get_shared_x_axes().get_siblings(ax)
    sharing_y = ax.get_shared_y_axes().get_siblings(ax)
    x_label = "".join(each.get_xlabel() for each in sharing_x) + figure.get_supxlabel()
    y_label = "".join(each.get_ylabel() for each in sharing_y) + figure.get_supylabel()
    legends = [*figure.legends, *(each.get_legend() for each in sharing_x)]
    return Panel(
        lines=_finite([*lines, *outlines]),
        bars=_finite([*bars, *map(_tops, outlines)]),
        log=(ax.get_xscale() != "linear", ax.get_yscale() != "linear"),
        labelled=(bool(x_label.strip()), bool(y_label.strip())),
        legend=any(each and each.get_texts() for each in legends) or len(ax.texts) > 1,
    )


def _tops(outline: Any) -> np.ndarray:
    """The bars of a histogram drawn as one outline: the stretches that run to the right."""
    starts, ends = outline[:-1], outline[1:]
    return np.asarray((starts + ends) / 2)[ends[:, 0] > starts[:, 0]]


def _finite(series: list[Any]) -> list[np.ndarray]:
    arrays = (np.array(each, dtype=float).reshape(-1, 2) for each in series)
    return [kept for each in arrays if len(kept := each[np.isfinite(each).all(axis=1)])]
