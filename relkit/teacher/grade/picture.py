"""A student's figure as a small picture for the teacher."""

import base64
import copy
import io
from contextlib import ExitStack
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator

_PIXELS = 640


def png(figure: Figure) -> str:
    """In base64."""
    picture = io.BytesIO()
    dpi = min(80, _PIXELS / max(figure.get_size_inches()))
    with ExitStack() as undo:
        for ax in figure.axes:
            if ax.name == "rectilinear" and ax.axison and ax.get_aspect() == "auto":
                _join_minor_ticks(ax.xaxis, ax.get_shared_x_axes(), undo)
                _join_minor_ticks(ax.yaxis, ax.get_shared_y_axes(), undo)
        figure.savefig(picture, format="png", dpi=dpi, pil_kwargs={"compress_level": 3})
    return base64.b64encode(picture.getvalue()).decode("ascii")


def _join_minor_ticks(axis: Any, sharing: Any, undo: ExitStack) -> None:
    """Draw a logarithmic axis's bare ticks as one line's markers: it halves a figure's time."""
    locator, tick = axis.get_minor_locator(), axis.get_minor_ticks(1)[0]
    is_shared = len(sharing.get_siblings(axis.axes)) > 1
    if type(locator) is not LogLocator or is_shared or tick.gridline.get_visible():
        return
    low, high = sorted(axis.get_view_interval())
    places = [x for x in axis.get_minorticklocs() if low * (1 - 1e-9) <= x <= high * (1 + 1e-9)]
    if not axis.get_visible() or any(axis.get_minor_formatter().format_ticks(places)):
        return
    axis.set_minor_locator(NullLocator())
    undo.callback(axis.set_minor_locator, locator)
    for side, line in enumerate(map(copy.copy, (tick.tick1line, tick.tick2line))):
        data = places, np.full(len(places), side)
        line.set_data(data if axis.axis_name == "x" else data[::-1])
        line.set(zorder=axis.zorder, in_layout=False, clip_on=False)
        undo.callback(axis.axes.add_artist(line).remove)
