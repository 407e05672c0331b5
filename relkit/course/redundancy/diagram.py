"""The drawing of a scheme: a row for each element, between the input and the output."""

from typing import Any

from relkit.i18n import _
from relkit.plots.style import COLOURS, axes

from .schemes import WEAK, Scheme

_SWITCH_X = {1: 0.8, 2: 2.9}
_GAP, _FORK = 0.55, 1.3  # from a contact's hinge to its far end, and to the fork after it
_BOX_X, _BOX_WIDTH, _BOX_HEIGHT = 4.3, 1.4, 0.52
_OUTPUT_X = 6.2
_WIRE = {"color": "0.15", "linewidth": 1.4}


def draw(scheme: Scheme) -> Any:
    rows = len(scheme.elements)
    ax = axes(size=(8.4, 0.72 * rows + 0.3))
    ax.set(xlim=(-0.5, 11.0), ylim=(rows - 0.5, -0.5))
    ax.set_axis_off()
    _wires(ax, scheme)
    row = 0
    for chain in scheme.chains:
        for place, element in enumerate(chain.elements):
            rate = f"{WEAK}λ" if chain.weak else "λ"
            _box(ax, row, f"{element.name},  {rate}", is_cold=place > 0)
            if place:
                role = _("cold: its turn comes after {name}")
                role = role.format(name=chain.elements[place - 1].name)
            else:
                role = _("hot: runs from the start") if row else _("working element")
            ax.text(_OUTPUT_X + 0.7, row, role, va="center")
            row += 1
    return ax


def _wires(ax: Any, scheme: Scheme) -> None:
    """A row forks off the one above, after the last switch that the two share."""
    ax.plot([-0.5, 0], [0, 0], [_OUTPUT_X, _OUTPUT_X + 0.5], [0, 0], **_WIRE)
    ax.plot([_OUTPUT_X] * 2, [0, len(scheme.elements) - 1], **_WIRE)
    above: frozenset[int] = frozenset()
    contacts: dict[int, int] = {}
    for row, element in enumerate(scheme.elements):
        shared = element.switches & above
        x = _SWITCH_X[max(shared)] + _FORK if shared else 0.0
        ax.plot([x, x], [row - 1 if shared else 0, row], **_WIRE)
        for number in sorted(element.switches - shared):
            hinge = _SWITCH_X[number]
            ax.plot([x, hinge, hinge + _GAP], [row, row, row - 0.24], **_WIRE)
            ax.plot([hinge, hinge + _GAP], [row, row], "o", color=_WIRE["color"], markersize=4)
            middle, name = hinge + _GAP / 2, _("switch {n}").format(n=number)
            if number in contacts:  # two contacts of one switch
                ax.plot([middle] * 2, [contacts[number] + 0.42, row - 0.14], ":", **_WIRE)
            ax.text(middle, row + 0.13, name, ha="center", va="top", fontsize=8.5)
            contacts[number], x = row, hinge + _GAP
        ax.plot([x, _OUTPUT_X], [row, row], **_WIRE)
        above = element.switches


def _box(ax: Any, row: int, text: str, is_cold: bool) -> None:
    from matplotlib.patches import Rectangle

    corner = (_BOX_X, row - _BOX_HEIGHT / 2)
    fill, edge, dashes = ("white", COLOURS[0], "--") if is_cold else ("#FBE3D0", COLOURS[1], "-")
    style: dict[str, Any] = {"facecolor": fill, "edgecolor": edge, "linestyle": dashes}
    ax.add_patch(Rectangle(corner, _BOX_WIDTH, _BOX_HEIGHT, linewidth=1.6, zorder=3, **style))
    middle = _BOX_X + _BOX_WIDTH / 2
    ax.text(middle, row, text, ha="center", va="center", fontsize=11, zorder=4)
    if is_cold:
        tip, tail = (middle, row - _BOX_HEIGHT / 2), (middle, row - 1 + _BOX_HEIGHT / 2)
        ax.annotate("", tip, tail, arrowprops={"arrowstyle": "->", "color": edge})
