"""Drawings of networks: their links, paths, cuts and link importance."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from relkit.errors import InputError
from relkit.i18n import _
from relkit.network.graph import Edges, build, named_edges
from relkit.plots.style import COLOURS, axes

__all__ = ["draw", "importance", "link_sets"]

Positions = Mapping[Any, ArrayLike] | None

MAX_NODES = 500
MAX_PANELS = 40
_PLAIN = {"color": "0.55", "linewidth": 1.6}
_BOLD = {"color": COLOURS[0], "linewidth": 4.0}
_FAILED = {"color": COLOURS[1], "linewidth": 2.2, "linestyle": (0, (1.5, 1.5))}


def draw(
    edges: Edges,
    terminals: Collection[Any] = (),
    *,
    positions: Positions = None,
    labels: Mapping[Any, str] | None = None,
    bold: Collection[Any] = (),
    failed: Collection[Any] = (),
    ax: Axes | None = None,
) -> Axes:
    """The network, with `bold` links thick, `failed` ones dotted, and terminals dark.

    Links are given by name, or by index in a list. `labels` replaces the names shown on them.

    >>> triangle = [("a", "b", 0.9), ("b", "c", 0.9), ("a", "c", 0.5)]
    >>> ax = draw(triangle, ["a", "c"], bold=[0, 1], failed=[2])
    """
    styles = dict.fromkeys(bold, _BOLD) | dict.fromkeys(failed, _FAILED)
    return _draw(edges, terminals, positions, labels, styles, ax, font_size=10)


def importance(
    edges: Edges,
    values: Mapping[Any, float],
    terminals: Collection[Any] = (),
    *,
    positions: Positions = None,
    ax: Axes | None = None,
) -> Axes:
    """The network with each link as thick as it is important.

    >>> from relkit import network
    >>> triangle = [("a", "b", 0.9), ("b", "c", 0.9), ("a", "c", 0.5)]
    >>> ax = importance(triangle, network.importance(triangle, ["a", "c"]), ["a", "c"])
    """
    largest = max(map(abs, values.values()), default=0) or 1
    styles = {k: _BOLD | {"linewidth": 0.8 + 8 * abs(v) / largest} for k, v in values.items()}
    labels = {link: f"{value:.2g}" for link, value in values.items()}
    ax = _draw(edges, terminals, positions, labels, styles, ax, font_size=9)
    ax.set_title(_("Importance of each link"))
    return ax


def link_sets(
    edges: Edges,
    sets: Sequence[Collection[Any]],
    terminals: Collection[Any] = (),
    *,
    positions: Positions = None,
    cuts: bool = False,
) -> list[Axes]:
    """A small drawing for each path, or for each cut, in a new figure.

    >>> from relkit import network
    >>> triangle = [("a", "b", 0.9), ("b", "c", 0.9), ("a", "c", 0.5)]
    >>> len(link_sets(triangle, network.minimal_cuts(triangle, ["a", "c"]), cuts=True))
    2
    """
    if not 0 < len(sets) <= MAX_PANELS:
        raise InputError(_("Give from 1 to {limit} sets of links.").format(limit=MAX_PANELS))
    edges = named_edges(edges)
    columns = 2 if len(sets) in (2, 4) else min(len(sets), 3)
    rows = -(-len(sets) // columns)
    figure = plt.figure(figsize=(3.1 * columns, 2.0 * rows), layout="constrained")
    for place, links in enumerate(sets, 1):
        ax = figure.add_subplot(rows, columns, place)
        styles = dict.fromkeys(links, _FAILED if cuts else _BOLD)
        _draw(edges, terminals, positions, {k: str(k) for k in links}, styles, ax, font_size=10)
    return figure.axes


def _draw(
    edges: Edges,
    terminals: Collection[Any],
    positions: Positions,
    labels: Mapping[Any, str] | None,
    styles: Mapping[Any, Mapping[str, Any]],
    ax: Axes | None,
    font_size: int,
) -> Axes:
    links = {name: edge[:2] for name, edge in named_edges(edges).items()}
    nodes = build(links, list(terminals) or None, p=1).node_names
    if unknown := styles.keys() - links.keys():
        raise InputError(_("{links} is not a set of this network's links.").format(links=unknown))
    places = _places(nodes, list(links.values()), positions)
    labels = {name: str(name) for name in links} if labels is None else labels
    ax = axes(ax, (6.8, 3.6) if len(nodes) < 10 else (9.0, 5.4))
    text: dict[str, Any] = {"ha": "center", "va": "center", "size": font_size, "parse_math": False}

    size = np.ptp(list(places.values()), axis=0).max() or 1
    counts, drawn = Counter(map(frozenset, links.values())), Counter[frozenset[Any]]()
    for name, ends in links.items():
        pair = frozenset(ends)
        a, b = (places[node] for node in sorted(ends, key=nodes.index))
        if len(pair) == 1:
            points = _loop(a, size * 0.05 * (1 + drawn[pair] / 2))
        else:
            points = _arc(a, b, drawn[pair] - (counts[pair] - 1) / 2)
        drawn[pair] += 1
        ax.plot(*points.T, gid=str(name), **styles.get(name, _PLAIN))
        if name in labels:
            box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": "none"}
            x, y = points[len(points) // 2]
            ax.text(x, y, labels[name], bbox=box, **text)
    for node, (x, y) in places.items():
        face, ink = ("0.15", "white") if node in terminals else ("white", "black")
        shape = "circle,pad=0.3" if len(str(node)) <= 2 else "round,pad=0.3"
        box = {"boxstyle": shape, "facecolor": face, "edgecolor": "0.15"}
        ax.text(x, y, str(node), color=ink, bbox=box, zorder=4, **text)
    ax.margins(0.1)
    ax.autoscale_view()  # Or the layout would measure the labels against the old limits.
    ax.set_axis_off()
    return ax


def _places(nodes: list[Any], pairs: list[Any], positions: Positions) -> dict[Any, np.ndarray]:
    if len(nodes) > MAX_NODES:
        raise InputError(_("At most {limit} nodes can be drawn.").format(limit=MAX_NODES))
    if positions is None:
        import networkx as nx

        graph = nx.Graph(pairs)
        layout = nx.kamada_kawai_layout if nx.is_connected(graph) else nx.circular_layout
        positions = layout(graph)
    for node in nodes:
        if node not in positions:
            raise InputError(_("The node '{name}' has no position.").format(name=node))
    return {node: np.asarray(positions[node], float) for node in nodes}


def _arc(a: np.ndarray, b: np.ndarray, bend: float) -> np.ndarray:
    """Points from a to b. Parallel links get different bends."""
    t = np.linspace(0, 1, 21)[:, None]
    sideways = (b - a)[::-1] * [-1, 1]
    return a + t * (b - a) + 0.8 * bend * t * (1 - t) * sideways


def _loop(a: np.ndarray, radius: float) -> np.ndarray:
    angle = np.linspace(0, 2 * np.pi, 31)
    return a + radius * np.column_stack([np.sin(angle), 1 - np.cos(angle)])
