"""The look that every figure shares."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["curves"]

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_DASHES = ("-", "--", "-.", ":", (0, (6, 1.5, 1, 1.5, 1, 1.5)), (0, (9, 3)), (0, (2, 3)))


def line(index: int) -> dict[str, Any]:
    """Colour and dashes of a figure's index-th curve, so that curves differ in print too."""
    index %= len(COLOURS)
    return {"color": COLOURS[index], "linestyle": _DASHES[index], "linewidth": 1.8}


def panels(count: int, size: tuple[float, float] | None = None) -> list[Axes]:
    """The axes of a new figure with `count` panels side by side."""
    import matplotlib.pyplot as plt  # seconds in a browser, so it waits for the first picture

    size = size or ((6.8, 3.9) if count == 1 else (9.6, 3.7))
    grid = plt.subplots(1, count, figsize=size, layout="constrained", squeeze=False)[1]
    for ax in grid[0]:
        ax.grid(alpha=0.3)
        ax.set_axisbelow(True)
        ax.spines[["top", "right"]].set_visible(False)
        if count == 2:
            ax.locator_params(axis="x", nbins=6)  # six-digit hours would run together
    return list(grid[0])


def axes(ax: Axes | None = None, size: tuple[float, float] | None = None) -> Axes:
    """`ax`, or the axes of a new figure."""
    return panels(1, size)[0] if ax is None else ax


def curves(
    x: ArrayLike, ys: Mapping[str, ArrayLike], ax: Axes | None = None, **settings: Any
) -> Axes:
    """Labelled curves over one x. `settings` go to `Axes.set`: xlabel, ylabel, yscale...

    >>> curves([0, 100], {"one": [1, 0.9], "a pair": [1, 0.99]}, xlabel="t, hours").get_xlabel()
    't, hours'
    """
    ax = axes(ax)
    for index, (label, y) in enumerate(ys.items()):
        ax.plot(x, y, label=label, **line(index))
    ax.set(**settings)
    if len(ys) > 1:
        ax.legend()
    return ax
