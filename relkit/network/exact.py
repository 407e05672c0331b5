"""Exact reliability of a network, and the importance of its links."""

from dataclasses import dataclass, replace
from typing import Any

from relkit.network.frontier import sweep
from relkit.network.graph import ALWAYS, NEVER, Chance, Edges, Graph, Nodes, Terminals, build
from relkit.network.reduce import reduce


@dataclass(frozen=True)
class Connectivity:
    """The probabilities that the terminals are connected, and that they are not.

    >>> result = connectivity([("a", "b", 0.75)], nodes={"a": 0.5})
    >>> result.reliability, result.unreliability
    (0.375, 0.625)
    """

    reliability: float
    unreliability: float


def connectivity(
    edges: Edges, terminals: Terminals = None, *, p: float | None = None, nodes: Nodes = None
) -> Connectivity:
    """Whether all the terminals (by default, all nodes) work and can reach each other.

    `p` serves the links that have no probability of their own. `nodes` gives the probabilities
    of the nodes that can fail. Both results keep their relative accuracy however small.

    The cost is linear in the links and exponential in the network's width. One that is wider
    than about a 12 by 12 grid raises `TooLargeError`.

    Series, parallel and pendant links are reduced, and the rest is swept by the frontier method.
    Factoring, or a sum over paths, would be exponential in the links themselves.

    >>> connectivity([("a", "b"), ("a", "b")], p=0.5)
    Connectivity(reliability=0.75, unreliability=0.25)
    """
    return Connectivity(*_solve(build(edges, terminals, p, nodes)))


def reliability(
    edges: Edges, terminals: Terminals = None, *, p: float | None = None, nodes: Nodes = None
) -> float:
    """The probability that the terminals are connected; see `connectivity`.

    >>> reliability([("a", "b", 0.9), ("b", "c", 0.9)], terminals=["a", "c"])
    0.81
    """
    return connectivity(edges, terminals, p=p, nodes=nodes).reliability


def unreliability(
    edges: Edges, terminals: Terminals = None, *, p: float | None = None, nodes: Nodes = None
) -> float:
    """1 - reliability, with all its digits even when it is 1e-18; see `connectivity`.

    >>> print(f"{unreliability([('a', 'b'), ('a', 'b')], p=0.999999999):.3g}")
    1e-18
    """
    return connectivity(edges, terminals, p=p, nodes=nodes).unreliability


def importance(
    edges: Edges, terminals: Terminals = None, *, p: float | None = None, nodes: Nodes = None
) -> dict[Any, float]:
    """Birnbaum's importance of each link: the reliability if it works, less that if it fails.

    The keys are the links' names, or their indices in a list. It costs one solution a link.

    >>> importance([("a", "b", 0.5), ("b", "c", 0.75)])
    {0: 0.75, 1: 0.5}
    """
    graph = build(edges, terminals, p, nodes)
    whole = _solve(graph)
    result = {}
    for index, (name, link) in enumerate(zip(graph.link_names, graph.link_chances, strict=True)):
        # Reliability is linear in a link's probability, so the farther end gives the slope.
        end, distance = (NEVER, link.p) if link.p > 0.5 else (ALWAYS, link.q)
        chances = [*graph.link_chances[:index], end, *graph.link_chances[index + 1 :]]
        changed = _solve(replace(graph, link_chances=chances))
        change = changed.q - whole.q if whole.q < whole.p else changed.p - whole.p
        result[name] = min(abs(change) / distance, 1.0)
    return result


def _solve(graph: Graph) -> Chance:
    total, parts = reduce(graph)
    for part in parts:
        total = total.series(sweep(part))
    # The smaller of the two is the more accurate, and rounding must not take the other past 1.
    return Chance(1 - total.q, total.q) if total.q < total.p else Chance(total.p, 1 - total.p)
