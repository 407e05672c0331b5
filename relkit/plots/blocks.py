"""Reliability block diagrams, drawn."""

from collections import Counter
from collections.abc import Mapping

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from relkit.blocks import Block
from relkit.errors import InputError
from relkit.i18n import _
from relkit.plots.style import COLOURS, axes

__all__ = ["diagram"]

MAX_BOXES = 200
_LEAD = 0.25  # the wire on each side of a box or a fork; a row is 1 high
_VOTER = 0.9
_INCHES = 0.62


def diagram(
    block: Block,
    values: Mapping[str, float] | None = None,
    ax: Axes | None = None,
    title: str = "",
) -> Axes:
    """Draw a block, with each element's value under its name. Repeated elements are marked.

    >>> from relkit.blocks import parallel, series
    >>> ax = diagram(series("pump", parallel("A", "B")), {"pump": 0.99, "A": 0.9, "B": 0.9})
    """
    if block.boxes > MAX_BOXES:
        raise InputError(_("A drawing is limited to {n} boxes.").format(n=MAX_BOXES))
    drawing = _Drawing(block, values or {})
    width, height = drawing.size(block)
    scale = min(_INCHES, 14 / width, 14 / height)
    ax = axes(ax, (max(scale * width + 0.4, 4.0), scale * height + (0.6 if title else 0.3)))
    drawing.font = 10 * scale / _INCHES
    drawing.place(ax, block, 0, 0, width)
    ax.plot([0, width], [0, 0], "o", color="black", markerfacecolor="white", gid="terminals")
    ax.set(xlim=(-0.15, width + 0.15), ylim=(-height / 2, height / 2), aspect="equal")
    ax.set_title(title, parse_math=False, fontsize=11)
    ax.set_axis_off()
    return ax


class _Drawing:
    def __init__(self, block: Block, values: Mapping[str, float]) -> None:
        self.font = 10.0
        self.labels = {
            name: f"{name}\n{values[name]:.6g}" if name in values else name
            for name in block.elements
        }
        self.counts = Counter(_names(block))

    def size(self, part: Block | str) -> tuple[float, float]:
        if isinstance(part, str):
            longest = max(map(len, self.labels[part].split("\n")))
            return max(0.9, 0.16 * longest + 0.25) + 2 * _LEAD, 1.0
        widths, heights = zip(*map(self.size, part.parts), strict=True)
        if part.kind == "series":
            return sum(widths), max(heights)
        if part.kind == "bridge":
            return 2 * max(widths[:4]) + widths[4] + 4 * _LEAD, 2 * max(heights[:4]) + heights[4]
        return max(widths) + 2 * _LEAD + _VOTER * (part.kind == "k_out_of_n"), sum(heights)

    def place(self, ax: Axes, part: Block | str, x: float, y: float, room: float) -> None:
        """Draw a part in the middle of the wire from (x, y) to (x + room, y)."""
        width, height = self.size(part)
        left, right = x + (room - width) / 2, x + (room + width) / 2
        lead = 0 if isinstance(part, Block) and part.kind == "series" else _LEAD
        left, right = left + lead, right - lead
        _wire(ax, (x, y), (left, y))
        _wire(ax, (right, y), (x + room, y))
        if isinstance(part, str):
            self._box(ax, part, left, right, y)
        elif part.kind == "series":
            for each in part.parts:
                self.place(ax, each, left, y, self.size(each)[0])
                left += self.size(each)[0]
        elif part.kind == "bridge":
            self._bridge(ax, part, left, right, y)
        else:
            if part.kind == "k_out_of_n":
                _wire(ax, (right - _VOTER, y), (right, y))
                circle = {"boxstyle": "circle", "facecolor": "white"}
                self._text(ax, right - 0.4, y, f"{part.k}/{len(part.parts)}", bbox=circle)
                right -= _VOTER
            top, rows = y + height / 2, []
            for each in part.parts:
                rows.append(top - self.size(each)[1] / 2)
                top -= self.size(each)[1]
                self.place(ax, each, left, rows[-1], right - left)
            for side in (left, right):
                _wire(ax, (side, rows[0]), (side, rows[-1]))

    def _bridge(self, ax: Axes, part: Block, left: float, right: float, y: float) -> None:
        *arms, link = part.parts
        link_width, link_height = self.size(link)
        rise = (self.size(part)[1] + link_height) / 4
        arm = (right - left - link_width) / 2
        for index, each in enumerate(arms):
            row = y - rise if index % 2 else y + rise
            self.place(ax, each, left if index < 2 else right - arm, row, arm)
        for row in (y - rise, y + rise):
            _wire(ax, (left + arm, row), (right - arm, row))
        for side in (left, right):
            _wire(ax, (side, y - rise), (side, y + rise))
        # The link lies level, so that a block of any shape can stand in its place.
        self.place(ax, link, left + arm, y, link_width)
        _wire(ax, (left + arm, y + rise), (left + arm, y))
        _wire(ax, (right - arm, y), (right - arm, y - rise))
        ax.plot([left + arm, right - arm], [y + rise, y - rise], ".", color="black", gid="joints")

    def _box(self, ax: Axes, name: str, left: float, right: float, y: float) -> None:
        repeated = self.counts[name] > 1
        colour = COLOURS[1 if repeated else 0]
        box = Rectangle((left, y - 0.35), right - left, 0.7, facecolor=(colour, 0.15), zorder=3)
        box.set(edgecolor=colour, linewidth=1.6, linestyle="--" if repeated else "-", label=name)
        ax.add_patch(box)
        self._text(ax, (left + right) / 2, y, self.labels[name])

    def _text(self, ax: Axes, x: float, y: float, text: str, bbox: dict | None = None) -> None:
        ax.text(x, y, text, ha="center", va="center", size=self.font, parse_math=False, bbox=bbox)


def _wire(ax: Axes, start: tuple[float, float], end: tuple[float, float]) -> None:
    if start != end:
        ax.plot(*zip(start, end, strict=True), color="black", linewidth=1.1, gid="wire")


def _names(part: Block | str) -> list[str]:
    return [part] if isinstance(part, str) else [n for each in part.parts for n in _names(each)]
