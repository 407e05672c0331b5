"""The geometry of a state graph, in points, with x + iy for a position or a size.

Each arrow in turn takes the bend and the label position that least disturb the others. If
something is still hidden after that, the states move apart and the search starts again.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from relkit.plots.markov_grid import Link, place

__all__: list[str] = []

Points = NDArray[np.complex128]

_BENDS = (0, 0.06, -0.06, 0.12, -0.12, 0.2, -0.2, 0.3, -0.3, 0.42, -0.42, 0.56, -0.56)
_SAMPLES = 60
_LABEL_SAMPLES = np.array([30, 25, 35, 20, 40, 15, 45, 10])
_HEAD = 11  # an arrowhead's length, with room to spare
_HIDDEN = 1000  # the cost of hiding something; anything merely ugly costs much less
_SPREADS = (1, 1.12, 1.25, 1.45, 1.7, 2.1)


@dataclass(frozen=True)
class Layout:
    states: Points
    curves: list[Points]
    labels: Points


def lay_out(
    arrows: Sequence[Link], down: Sequence[bool], state_sizes: Points, label_sizes: Points
) -> Layout:
    links = sorted({(min(arrow), max(arrow)) for arrow in arrows if arrow[0] != arrow[1]})
    columns, rows = np.array(place(tuple(links), tuple(down))).T
    width = state_sizes.real.max() + np.clip(label_sizes.real.max() + 20, 70, 105)
    height = (state_sizes.imag.max() + 62) / 2
    attempts = []
    for spread in _SPREADS if len(arrows) <= 30 else _SPREADS[3::2]:  # crowded ones need the room
        states = spread * (columns * width - 1j * rows * height)
        options = [
            _Options(arrow, size, states, state_sizes, arrow[::-1] in arrows)
            for arrow, size in zip(arrows, label_sizes, strict=True)
        ]
        hidden, curves, labels = _settle(options, label_sizes)
        attempts.append((hidden, Layout(states, list(curves), labels)))
        if not hidden:
            break
    return min(attempts, key=lambda attempt: attempt[0])[1]


def _settle(options: list["_Options"], sizes: Points) -> tuple[int, Points, Points]:
    """How many arrows still hide something, then the curves and the labels' centres."""
    chosen = [np.unravel_index(each.own_cost.argmin(), each.own_cost.shape) for each in options]
    curves = np.array([each.curves[at[0]] for each, at in zip(options, chosen, strict=True)])
    labels = np.array([each.labels[at] for each, at in zip(options, chosen, strict=True)])
    for __ in range(5):
        before, hidden = list(chosen), 0
        for i, each in enumerate(options):
            others = np.arange(len(options)) != i
            cost = each.cost(curves[others], labels[others], sizes[others])
            chosen[i] = np.unravel_index(cost.argmin(), cost.shape)
            curves[i], labels[i] = each.curves[chosen[i][0]], each.labels[chosen[i]]
            hidden += cost.min() >= _HIDDEN
        if chosen == before:
            break
    return hidden, curves, labels


class _Options:
    """The ways to draw one arrow: `curves[c]` with its label at `labels[c, k]`."""

    def __init__(
        self, arrow: Link, size: complex, states: Points, sizes: Points, two_way: bool
    ) -> None:
        source, target = arrow
        if source == target:
            curves, shape_cost = _loops(states[source], sizes[source])
        else:
            curves, shape_cost = _arcs(states[source], states[target], two_way)
        ends = list(arrow)
        self.curves = np.array([_trim(curve, states[ends], sizes[ends]) for curve in curves])
        self.size = size
        self.step = abs(np.diff(self.curves)).mean(axis=1)

        # A label sits in a gap of its own arrow, or just clear of it on either side.
        anchors = self.curves[:, _LABEL_SAMPLES]
        along = self.curves[:, _LABEL_SAMPLES + 1] - self.curves[:, _LABEL_SAMPLES - 1]
        normal = 1j * along / abs(along)
        reach = (abs(normal.real) * size.real + abs(normal.imag) * size.imag) / 2 + 2
        self.labels = np.hstack([anchors, anchors + reach * normal, anchors - reach * normal])

        labels = self.labels[..., None]
        to_own = _gap(labels, size, self.curves[:, None])
        to_ends = np.minimum(to_own[..., 0], to_own[..., -1])
        to_states = _gap(labels, size + sizes, states).min(axis=-1)
        foreign = np.delete(np.arange(len(states)), ends)
        passing = _gap(self.curves[..., None], sizes[foreign], states[foreign])
        shape_cost = shape_cost + _penalty(passing.min(axis=(1, 2), initial=np.inf), 6, 16)
        self.own_cost = (
            shape_cost[:, None]
            + 0.25 * (to_own < 0).sum(axis=-1) * self.step[:, None]
            + 0.45 * np.hstack([0 * reach, reach, reach])
            + 0.3 * np.tile(abs(_LABEL_SAMPLES - _SAMPLES / 2), 3)
            + _penalty(to_ends, _HEAD, _HEAD + 5)
            + _penalty(to_states, 3, 9)
        )

    def cost(self, curves: Points, labels: Points, sizes: Points) -> NDArray[np.float64]:
        """Each option's cost among the other arrows and labels."""
        if not len(curves):
            return self.own_cost
        points = curves.ravel()
        apart = KDTree(_pairs(points)).query(_pairs(self.curves), distance_upper_bound=12)[0]
        side_by_side = (apart < 4) * self.step[:, None]
        curve_cost = (
            # A crossing is a short run, and one arrow on top of another a long one.
            _HIDDEN * (_longest_run(apart < 4) * self.step > 24)
            + 1.5 * side_by_side.sum(axis=1)
            + 0.3 * (apart < 9).sum(axis=1) * self.step
            + _penalty(_nearest(_heads(self.curves), points), 5, 10)
            + _penalty(_nearest(self.curves, _heads(curves).ravel()), 5, 10)
            + _penalty(_gap(self.curves[..., None], sizes, labels).min(axis=(1, 2)), 4, 10)
        )
        mine = self.labels[..., None]
        nearby = points[_gap(points, _extent(self.labels) + self.size, _middle(self.labels)) < 10]
        cost = (
            self.own_cost
            + curve_cost[:, None]
            + _penalty(_gap(mine, self.size, nearby).min(axis=-1, initial=np.inf), 4, 10)
            + _penalty(_gap(mine, self.size + sizes, labels).min(axis=-1), 3, 10)
        )
        return cost.round(3)


def _arcs(source: complex, target: complex, two_way: bool) -> tuple[Points, NDArray[np.float64]]:
    bends = np.array(_BENDS)
    span = target - source
    left = 1j * span / abs(span)
    # The ends slide sideways too, or two arrows between the same states would meet there.
    shift = (8 * np.sign(bends) * left)[:, None]
    bulge = (np.sign(bends) * (abs(bends) - 0.06) * abs(span) * left)[:, None]
    t = np.linspace(0, 1, 300)
    curves = source + shift + t * span + 2 * t * (1 - t) * bulge
    # Traffic keeps to the left, so that the two of a pair do not wait for each other to move.
    return curves, 45 * abs(bends) + (25 * (bends <= 0) if two_way else 0)


def _loops(centre: complex, size: complex) -> tuple[Points, NDArray[np.float64]]:
    directions = 1j * np.exp(2j * np.pi * np.arange(8) / 8)
    to_edge = 0.5 / np.maximum(abs(directions.real) / size.real, abs(directions.imag) / size.imag)
    circle = -17 * np.exp(-2j * np.pi * np.linspace(0, 1, 300))
    curves = centre + directions[:, None] * (to_edge[:, None] + 12 + circle)
    return curves, np.array([0.0, 30, 5, 30, 2, 30, 5, 30])


def _trim(curve: Points, ends: Points, sizes: Points) -> Points:
    """The part of a curve between its two states, at evenly spaced points."""
    outside = curve[(_gap(curve[:, None], sizes, ends) > 1.5).all(axis=1)]
    distance = np.concatenate([[0], abs(np.diff(outside)).cumsum()])
    return np.interp(np.linspace(0, distance[-1], _SAMPLES), distance, outside)


def _heads(curves: Points) -> Points:
    back = curves[:, -2] - curves[:, -1]
    return curves[:, -1:] + (back / abs(back))[:, None] * np.array([0, 4, 8])


def _gap(centre: Any, size: Any, point: Any) -> NDArray[np.float64]:
    """How far a point is outside a box; negative inside it."""
    across = abs(centre.real - point.real) - size.real / 2
    return np.maximum(across, abs(centre.imag - point.imag) - size.imag / 2)


def _penalty(gap: NDArray[np.float64], least: float, roomy: float) -> NDArray[np.float64]:
    return _HIDDEN * (gap < least) + 3 * np.maximum(roomy - gap, 0)


def _nearest(rows: Points, points: Points) -> NDArray[np.float64]:
    return abs(rows[..., None] - points).min(axis=(1, 2))


def _longest_run(flags: NDArray[np.bool_]) -> NDArray[np.intp]:
    count = flags.cumsum(axis=1)
    return (count - np.maximum.accumulate(count * ~flags, axis=1)).max(axis=1)


def _pairs(points: Points) -> NDArray[np.float64]:
    return np.stack([points.real, points.imag], axis=-1)


def _extent(points: Points) -> complex:
    return complex(np.ptp(points.real), np.ptp(points.imag))


def _middle(points: Points) -> complex:
    return complex(points.real.min(), points.imag.min()) + _extent(points) / 2
