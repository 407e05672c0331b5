"""Figures of Markov chains."""

import math
import textwrap
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch, Patch
from matplotlib.textpath import text_to_path
from numpy.typing import ArrayLike

from relkit.errors import InputError
from relkit.i18n import _
from relkit.markov import Chain, DiscreteChain, History
from relkit.plots import style
from relkit.plots.markov_layout import Layout, Points, lay_out

__all__ = ["graph", "probabilities", "sensitivities", "simulation"]

MAX_STATES, MAX_ARROWS = 20, 60
_NAME_POINTS, _RATE_POINTS = 9.5, 11.5
_FONT = "DejaVu Sans"  # comes with matplotlib, so sizes are the same everywhere
_NAME_WIDTH = 18
_MARGIN, _LEGEND_HEIGHT, _LEGEND_WIDTH = 10, 26, 320
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_UP: dict[str, Any] = {"facecolor": "#E3F1FA", "edgecolor": style.COLOURS[0], "linewidth": 1.0}
_DOWN: dict[str, Any] = {"facecolor": "#FBDCC4", "edgecolor": style.COLOURS[1], "linewidth": 2.6}


def graph(chain: Chain | DiscreteChain, ax: Axes | None = None) -> Axes:
    """The state graph, with a formula on each arrow. Up to 20 states and 60 arrows.

    It searches for a layout in which no label or arrow hides another. Arrows may cross, and a
    very dense graph gets the best layout found.

    >>> unit = Chain([("ok", "failed", 0.01), ("failed", "ok", 0.09)], down=["failed"])
    >>> ax = graph(unit)
    """
    if not isinstance(chain, Chain | DiscreteChain):
        raise InputError(_("Expected a chain: Chain([(from, to, rate), ...], down=[...])."))
    if len(chain.states) > MAX_STATES or len(chain.arrows) > MAX_ARROWS:
        message = _("A drawing has room for {states} states and {arrows} arrows.")
        raise InputError(message.format(states=MAX_STATES, arrows=MAX_ARROWS))
    names = [f"{_symbol(i)}\n{_wrapped(state)}" for i, state in enumerate(chain.states)]
    rates = [f"${rate.latex}$" for __, __, rate in chain.arrows]
    boxes = np.array([_name_size(name) for name in names])
    labels = np.array([_text_size(rate, _RATE_POINTS, True) + 4 + 4j for rate in rates])
    arrows = [(chain.index(source), chain.index(target)) for source, target, __ in chain.arrows]
    layout = lay_out(arrows, chain.is_down.tolist(), boxes, labels)
    ax, scale = _canvas(layout, boxes, labels, ax)

    centred: dict[str, Any] = {"ha": "center", "va": "center", "color": "k", "family": _FONT}
    for name, at, size, down in zip(names, layout.states, boxes, chain.is_down, strict=True):
        corner = at - size / 2
        box = (corner.real, corner.imag), size.real, size.imag, "round,pad=0,rounding_size=7"
        ax.add_patch(FancyBboxPatch(*box, **(_DOWN if down else _UP)))
        ax.text(at.real, at.imag, name, size=_NAME_POINTS * scale, parse_math=False, **centred)
    for rate, curve, at in zip(rates, layout.curves, layout.labels, strict=True):
        ax.plot(curve.real[:-1], curve.imag[:-1], color="0.25", linewidth=1.1 * scale, zorder=1)
        neck = curve[-1] + 8 * (curve[-3] - curve[-1]) / abs(curve[-3] - curve[-1])
        ax.add_patch(
            FancyArrowPatch(
                (neck.real, neck.imag),
                (curve[-1].real, curve[-1].imag),
                arrowstyle="-|>,head_length=7,head_width=2.8",
                mutation_scale=scale,
                shrinkA=0,
                shrinkB=0,
                color="0.25",
            )
        )
        backing = {"facecolor": "white", "edgecolor": "none", "pad": 2 * scale}
        ax.text(at.real, at.imag, rate, size=_RATE_POINTS * scale, bbox=backing, **centred)
    if chain.down:
        _legend(ax, loc="lower center", ncols=2, frameon=False, fontsize=9 * scale, borderpad=0)
    return ax


def probabilities(chain: Chain, values: ArrayLike | None = None, ax: Axes | None = None) -> Axes:
    """A bar for each state's probability, on a log scale. The default is the stationary ones.

    >>> unit = Chain([("ok", "failed", 0.01), ("failed", "ok", 0.09)], down=["failed"])
    >>> ax = probabilities(unit, unit.transient(10))
    """
    shares = chain.stationary() if values is None else np.asarray(values, dtype=float)
    if shares.shape != (len(chain.states),):
        raise InputError(_("Give one probability for each state."))
    ax = style.axes(ax, (6.8, 1.6 + 0.34 * len(shares)))
    bars = ax.barh(range(len(shares)), shares, log=True, height=0.65)
    for bar, down in zip(bars, chain.is_down, strict=True):
        bar.set(**(_DOWN if down else _UP))
    names = [f"{str(state)[:45]}  {_symbol(i)}" for i, state in enumerate(chain.states)]
    ax.set_yticks(range(len(names)), names, parse_math=False)
    ax.bar_label(bars, fmt="%.3g", padding=4, fontsize=9)
    ax.set(xlabel=_("Probability"), xlim=(None, 8), ylim=(len(names) - 0.4, -0.6))
    # Long names leave the axes narrower than the legend, so it has to grow to the left.
    _legend(ax, loc="lower right", bbox_to_anchor=(1, 1), ncols=2, frameon=False)
    return ax


def sensitivities(changes: Mapping[str, float], ax: Axes | None = None) -> Axes:
    """Bars of the per cent change in unavailability when each parameter grows by 1%.

    >>> ax = sensitivities({"failure rate": 0.9, "repair rate": -0.9})
    """
    ranked = sorted(changes, key=lambda name: abs(changes[name]))
    ax = style.axes(ax, (6.8, 1.3 + 0.34 * len(ranked)))
    rows = range(len(ranked))
    bars = ax.barh(rows, [changes[name] for name in ranked], color=style.COLOURS[0], height=0.65)
    ax.set_yticks(rows, ranked, parse_math=False)
    ax.bar_label(bars, fmt="%+.2f", padding=4, fontsize=9)
    ax.axvline(0, color="black", linewidth=0.8)
    ax.use_sticky_edges = False
    ax.margins(x=0.15)
    ax.set_xlabel(_("Change in U when the parameter grows by 1%, %"))
    return ax


def simulation(history: History, exact: float, ax: Axes | None = None) -> Axes:
    """The share of time spent down so far, as it settles on the exact unavailability.

    >>> unit = Chain([("ok", "failed", 0.01), ("failed", "ok", 0.09)], down=["failed"])
    >>> ax = simulation(unit.simulate(10_000, rng=1), exact=unit.unavailability())
    """
    t = np.linspace(0, history.times[-1], 501)[1:]
    shares = {_("Simulated"): history.down_time(t) / t, _("Exact"): np.full(len(t), exact)}
    ax = style.curves(t, shares, ax, xlabel=_("t, hours"), ylabel=_("Share of time spent down"))
    ax.set_ylim(0, 2 * max(exact, history.unavailability) or None)
    ax.ticklabel_format(scilimits=(-2, 4), useMathText=True)
    return ax


def _canvas(layout: Layout, boxes: Points, labels: Points, ax: Axes | None) -> tuple[Axes, float]:
    """Axes whose data are in points, and the factor by which the drawing is shrunk to fit them."""
    centres = np.concatenate([layout.states, layout.labels])
    halves = np.concatenate([boxes, labels]) / 2
    points = np.concatenate([centres - halves, centres + halves, *layout.curves])
    width = max(np.ptp(points.real) + 2 * _MARGIN, _LEGEND_WIDTH)
    height = np.ptp(points.imag) + 2 * _MARGIN + _LEGEND_HEIGHT
    if ax is None:
        # Whole half inches, so that a font's version does not change the figure's size.
        inches = math.ceil(width / 36) / 2, math.ceil(height / 36) / 2
        ax = plt.figure(figsize=inches, facecolor="white").add_axes((0, 0, 1, 1))
    room = np.array(ax.get_window_extent().size) * 72 / ax.figure.dpi
    scale = min(1, room[0] / width, room[1] / height)
    left = (points.real.min() + points.real.max() - room[0] / scale) / 2
    top = points.imag.max() + _MARGIN + (room[1] / scale - height) / 2
    ax.set(xlim=(left, left + room[0] / scale), ylim=(top - room[1] / scale, top), aspect="equal")
    ax.set_axis_off()
    return ax, scale


def _legend(ax: Axes, **settings: Any) -> None:
    kinds = [Patch(label=_("System up"), **_UP), Patch(label=_("System down"), **_DOWN)]
    ax.legend(handles=kinds, **settings)


def _symbol(number: int) -> str:
    return "p" + str(number).translate(_SUBSCRIPTS)


def _wrapped(state: object) -> str:
    """A name on up to four short lines, broken at its commas first."""
    text = str(state)
    clauses = text.replace(", ", ",\n").splitlines() if len(text) > _NAME_WIDTH else [text]
    lines = [line for clause in clauses for line in textwrap.wrap(clause, _NAME_WIDTH)]
    return "\n".join(lines if len(lines) <= 4 else [*lines[:3], lines[3] + "…"])


def _name_size(name: str) -> complex:
    lines = name.split("\n")
    width = max(_text_size(line or " ", _NAME_POINTS, False).real for line in lines)
    return complex(max(1.04 * width + 14, 44), 1.25 * _NAME_POINTS * len(lines) + 11)


@lru_cache(maxsize=1024)
def _text_size(text: str, points: float, is_math: bool) -> complex:
    font = FontProperties(family=_FONT, size=points)
    width, height, __ = text_to_path.get_text_width_height_descent(text, font, is_math)
    return complex(width, max(height, points))
