"""Minimal paths and minimal cuts between two nodes.

networkx has no list of all minimal cuts, and its search for paths can spend exponential time
in dead ends. Here every branch of the search yields a set, so the limits also bound the time.
"""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from relkit.i18n import _
from relkit.network.graph import Edges, Graph, Terminals, TooLargeError, build_pair, reachable

MAX_LINKS = 200
MAX_SETS = 20_000


def minimal_paths(edges: Edges, terminals: Terminals) -> list[frozenset[Any]]:
    """The sets of links that connect two terminals with none to spare, smallest first.

    A link is given by its name, or by its index in a list.

    The search is depth first and enters no dead end, so each path costs O(links²) at most.

    >>> minimal_paths([("a", "b"), ("b", "c"), ("a", "c")], ["a", "c"])
    [frozenset({2}), frozenset({0, 1})]
    """
    graph = build_pair(edges, terminals, 1)
    return [graph.named(path) for path in all_paths(graph)]


def minimal_cuts(edges: Edges, terminals: Terminals) -> list[frozenset[Any]]:
    """The sets of links whose failure parts two terminals with none to spare, smallest first.

    Terminals that are already apart have one cut, the empty set.

    The search is Provan and Shier's, whose cost is polynomial for each cut that it finds.

    >>> minimal_cuts([("a", "b"), ("b", "c"), ("a", "c")], ["a", "c"])
    [frozenset({0, 2}), frozenset({1, 2})]
    """
    graph = build_pair(edges, terminals, 1)
    return [graph.named(cut) for cut in all_cuts(graph)]


def all_paths(graph: Graph) -> list[list[int]]:
    links_at = graph.links_at()
    source, target = graph.terminals

    def extend(nodes: list[int], links: list[int]) -> Iterator[list[int]]:
        if nodes[-1] == target:
            yield links
            return
        leads_on = reachable(links_at, target, set(nodes))
        for other, link in links_at[nodes[-1]]:
            if other in leads_on:
                yield from extend([*nodes, other], [*links, link])

    return _listed(graph, extend([source], []))


def all_cuts(graph: Graph) -> list[list[int]]:
    """Provan and Shier's search: a cut is minimal when both of its sides are connected."""
    links_at = graph.links_at()
    source, target = graph.terminals
    component = reachable(links_at, source).keys()
    if target not in component:
        return [[]]

    def grow(near: set[int], kept_far: set[int]) -> Iterator[list[int]]:
        far = reachable(links_at, target, near).keys()
        if not kept_far <= far:
            return
        near = component - far
        border = [(b, link) for a in near for b, link in links_at[a] if b in far]
        yield [link for node, link in border]
        for node in sorted({node for node, link in border} - kept_far):
            yield from grow(near | {node}, kept_far)
            kept_far = kept_far | {node}

    return _listed(graph, grow({source}, {target}))


def _listed(graph: Graph, sets: Iterator[list[int]]) -> list[list[int]]:
    check_size(graph, MAX_LINKS)
    found = [sorted(links) for links in islice(sets, MAX_SETS + 1)]
    if len(found) > MAX_SETS:
        message = _("There are more than {limit} minimal paths or cuts: too many to list.")
        raise TooLargeError(message.format(limit=MAX_SETS))
    return sorted(found, key=lambda links: (len(links), links))


def check_size(graph: Graph, limit: int) -> None:
    if len(graph.ends) > limit:
        message = _("This method takes up to {limit} links, and the network has {count}.")
        raise TooLargeError(message.format(limit=limit, count=len(graph.ends)))
