"""Ticks for a logarithmic axis whose labels are plain numbers."""

from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.font_manager import FontProperties
from matplotlib.ticker import Locator, LogLocator, MaxNLocator

__all__: list[str] = []

_DIGIT_WIDTH = 0.65  # of the font's size


class RoomyLogLocator(Locator):
    """Round times along x, as many as have room for their labels at the panel's drawn width."""

    def __call__(self) -> Any:
        axis: Any = self.axis
        low, high = sorted(axis.get_view_interval())
        decades = np.log10(high) - np.log10(low)
        if decades < 1:
            locators: list[Any] = [MaxNLocator(n, steps=[1, 2, 5, 10]) for n in (7, 5)]
        else:
            subs = [(1, 2, 5), (1, 3), (1,)] if decades < 2.5 else [(1,)]
            locators = [LogLocator(subs=each, numticks=12) for each in subs]
        digit = _DIGIT_WIDTH * FontProperties(size=rcParams["xtick.labelsize"]).get_size_in_points()
        digits_a_decade = axis.axes.bbox.width * 72 / axis.figure.dpi / digit / decades

        def has_room(left: float, right: float) -> bool:
            return np.log10(right / left) * digits_a_decade >= len(f"{left:g}{right:g}") / 2 + 1

        for locator in locators:
            ticks = [t for t in locator.tick_values(low, high) if low <= t <= high]
            kept = ticks[:1]
            for t in ticks[1:]:
                if has_room(kept[-1], t):
                    kept.append(t)
            if kept == ticks:
                break
        return kept
