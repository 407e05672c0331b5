"""Bounds on the reliability between two nodes, from paths and cuts."""

from collections.abc import Iterable, Iterator
from functools import reduce
from math import log, prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relkit.errors import InputError
from relkit.i18n import _
from relkit.intervals import Interval
from relkit.network.graph import (
    ALWAYS,
    NEVER,
    Chance,
    Edges,
    Graph,
    Terminals,
    build_pair,
    reachable,
)
from relkit.network.sets import all_cuts, all_paths, check_size

MAX_TIGHTENED_LINKS = 20

LinkSets = Iterable[Iterable[Any]] | None


def bounds(
    edges: Edges,
    terminals: Terminals,
    *,
    p: float | None = None,
    paths: LinkSets = None,
    cuts: LinkSets = None,
) -> Interval:
    """(lower, upper): 1 - Π(1 - Πp) over paths, and Π(1 - Πq) over cuts, that share no link.

    By default the paths are the most reliable ones, taken in turn, and the cuts lie at each
    distance from a terminal. Neither needs the full lists, so any size of network will do.

    >>> bounds([("a", "b"), ("b", "c"), ("a", "c")], ["a", "c"], p=0.5)
    Interval(lower=0.625, upper=0.75)
    """
    graph = build_pair(edges, terminals, p)

    def lower(sets: Iterable[Iterable[int]]) -> float:
        each = (reduce(Chance.series, _chances(graph, path), ALWAYS) for path in sets)
        return min(reduce(Chance.parallel, each, NEVER).p, 1.0)

    def upper(sets: Iterable[Iterable[int]]) -> float:
        return min(prod(reduce(Chance.parallel, _chances(graph, c), NEVER).p for c in sets), 1.0)

    source, target = graph.terminals
    low = lower(_best_paths(graph) if paths is None else _checked(graph, paths, are_paths=True))
    if cuts is not None:
        return Interval(low, upper(_checked(graph, cuts, are_paths=False)))
    high = min(upper(_layers(graph, source, target)), upper(_layers(graph, target, source)))
    return Interval(low, high)


def tightening_bounds(edges: Edges, terminals: Terminals, *, p: float | None = None) -> Interval:
    """(lower, upper): bounds from the likeliest 1, 2, 3... minimal paths and minimal cuts.

    lower[k] is the probability that one of the first k + 1 paths works, and upper[k] that none
    of the first k + 1 cuts fails. Shared links are allowed for, so both end at the exact value.
    Up to 20 links.

    It sums over all 2^links states of the network, which is the reason for the limit.

    >>> triangle = [("a", "b", 0.9), ("b", "c", 0.9), ("a", "c", 0.5)]
    >>> lower, upper = tightening_bounds(triangle, ["a", "c"])
    >>> lower.round(3).tolist(), upper.round(3).tolist()
    ([0.81, 0.905], [0.95, 0.905])
    """
    graph = build_pair(edges, terminals, p)
    check_size(graph, MAX_TIGHTENED_LINKS)
    works = [link.p for link in graph.link_chances]
    fails = [link.q for link in graph.link_chances]
    lower = _unions(all_paths(graph), works, fails)
    upper = 1 - _unions(all_cuts(graph), fails, works)
    return Interval(lower if len(lower) else np.zeros(1), upper)


def _unions(sets: list[list[int]], yes: list[float], no: list[float]) -> NDArray[np.float64]:
    """The probability that all the links of a set say yes, for one of the first 1, 2... sets."""
    outcomes = reduce(np.multiply.outer, np.column_stack([no, yes]), np.ones(()))
    gains = []
    for links in sorted(sets, key=lambda links: -prod(yes[link] for link in links)):
        covered = tuple(1 if link in links else slice(None) for link in range(len(yes)))
        gains.append(outcomes[covered].sum())
        outcomes[covered] = 0
    return np.minimum(np.cumsum(gains), 1.0)


def _chances(graph: Graph, links: Iterable[int]) -> list[Chance]:
    return [graph.link_chances[link] for link in links]


def _best_paths(graph: Graph) -> Iterator[list[int]]:
    import networkx as nx

    left = nx.MultiGraph()
    left.add_nodes_from(graph.terminals)
    for index, (ends, link) in enumerate(zip(graph.ends, graph.link_chances, strict=True)):
        if link.p:
            left.add_edge(*ends, key=index, weight=max(-log(link.p), 0))
    while nx.has_path(left, *graph.terminals):
        path = []
        for a, b in nx.utils.pairwise(nx.dijkstra_path(left, *graph.terminals)):
            path.append(max(left[a][b], key=graph.link_chances.__getitem__))
            left.remove_edge(a, b, path[-1])
        yield path


def _layers(graph: Graph, source: int, target: int) -> list[list[int]]:
    """For each distance from the source, the links that lead on towards the target."""
    links_at = graph.links_at()
    distance = reachable(links_at, source)
    if target not in distance:
        return [[]]
    at_distance: dict[int, list[int]] = {}
    for node, steps in distance.items():
        at_distance.setdefault(steps, []).append(node)
    # The target's side grows as the cut moves back towards the source.
    far: set[int] = set()
    new, layers = [target], []
    for depth in range(distance[target], 0, -1):
        far.update(new)
        for node in new:
            beyond = {b for b, link in links_at[node] if distance[b] >= depth and b not in far}
            far |= beyond
            new += beyond
        border = [(a, link) for a in at_distance[depth - 1] for b, link in links_at[a] if b in far]
        layers.append([link for node, link in border])
        new = list({node for node, link in border})
    return layers


def _checked(graph: Graph, sets: Iterable[Iterable[Any]], are_paths: bool) -> list[set[int]]:
    numbers = {name: link for link, name in enumerate(graph.link_names)}
    links_at, (source, target) = graph.links_at(), graph.terminals
    checked: list[set[int]] = []
    for names in sets:
        try:
            links = {numbers[name] for name in names}
        except (KeyError, TypeError):
            message = _("{links} is not a set of this network's links.")
            raise InputError(message.format(links=names)) from None
        down = set(numbers.values()) - links if are_paths else links
        if (target in reachable(links_at, source, without_links=down)) != are_paths:
            message = _("{links} is not a path.") if are_paths else _("{links} is not a cut.")
            raise InputError(message.format(links=names))
        if any(links & earlier for earlier in checked):
            message = _("{links} shares a link with an earlier set, so they are not independent.")
            raise InputError(message.format(links=names))
        checked.append(links)
    return checked
