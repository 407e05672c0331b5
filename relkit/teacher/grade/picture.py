"""A student's figure as a small picture for the teacher."""

import base64
import io
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import Locator, LogLocator

_PIXELS = 640


class _InView(Locator):
    """On logarithmic axes, matplotlib spends a fifth of its time on ticks that are out of view."""

    def __init__(self, whole: Any) -> None:
        self._whole = whole

    def __call__(self) -> list[float]:
        low, high = sorted(self._whole.axis.get_view_interval())
        return [tick for tick in self._whole() if 0.999 * low <= tick <= 1.001 * high]


def png(figure: Figure) -> str:
    """In base64."""
    axes = (axis for ax in figure.axes for axis in (ax.xaxis, ax.yaxis))
    locators = {a: a.get_minor_locator() for a in axes if type(a.get_minor_locator()) is LogLocator}
    picture = io.BytesIO()
    dpi = min(80, _PIXELS / max(figure.get_size_inches()))
    try:
        for axis, locator in locators.items():
            axis.set_minor_locator(_InView(locator))
        figure.savefig(picture, format="png", dpi=dpi, pil_kwargs={"compress_level": 3})
    finally:
        for axis, locator in locators.items():
            axis.set_minor_locator(locator)
    return base64.b64encode(picture.getvalue()).decode("ascii")
