"""Monte Carlo for networks that are too wide to solve exactly."""

from collections import deque
from dataclasses import dataclass
from numbers import Real

import numpy as np

from relkit.arguments import Random, fraction, generator, whole
from relkit.network.graph import Chance, Edges, Graph, Nodes, Terminals, build
from relkit.renamed import renamed

MAX_DRAWS = 10**10  # Trials times links and nodes: about a minute.
_BATCH_BITS = 1 << 28


@dataclass(frozen=True)
class Estimate:
    """An estimate of reliability, with Clopper and Pearson's interval at the given level.

    >>> result = monte_carlo([("a", "b", 1)], trials=1000)
    >>> result.failures, result.estimate, round(result.lower, 4)  # no failure is no proof
    (0, 1.0, 0.9963)
    """

    reliability: float
    unreliability: float
    lower: float
    upper: float
    level: float
    trials: int
    failures: int

    @property
    def estimate(self) -> float:
        """The `reliability`, so that the result reads like any other `Bounds`."""
        return self.reliability


@renamed(seed="rng")
def monte_carlo(
    edges: Edges,
    terminals: Terminals = None,
    *,
    p: float | None = None,
    nodes: Nodes = None,
    trials: int = 100_000,
    level: float = 0.95,
    rng: Random = 0,
) -> Estimate:
    """Estimate `reliability` by failing links and nodes at random: for networks too wide to solve.

    The interval is Clopper and Pearson's, which holds its level even when no trial fails; it then
    says only that the unreliability is below about 4 / trials. The cost is about trials × links.
    `rng` is a generator or a seed, and None gives a new sample each time.

    >>> triangle = [("a", "b", 0.9), ("b", "c", 0.9), ("a", "c", 0.5)]
    >>> result = monte_carlo(triangle, ["a", "c"], trials=10_000, rng=1)
    >>> result.lower < 0.905 < result.upper
    True
    """
    from scipy.special import betaincinv

    graph = build(edges, terminals, p, nodes)
    size = len(graph.ends) + len(graph.node_names)
    trials = whole("trials", trials, 1, MAX_DRAWS // size)
    level = fraction("level", level)
    rng = generator(whole("rng", rng, 0, 2**32) if isinstance(rng, Real) else rng)
    batch = min(max(_BATCH_BITS // size, 64), 1 << 16)
    good = sum(_connected(graph, min(batch, trials - at), rng) for at in range(0, trials, batch))
    bad, tail = trials - good, (1 - level) / 2
    lower = float(betaincinv(good, bad + 1, tail)) if good else 0.0
    upper = float(betaincinv(good + 1, bad, 1 - tail)) if bad else 1.0
    return Estimate(good / trials, bad / trials, lower, upper, level, trials, bad)


def _connected(graph: Graph, trials: int, rng: np.random.Generator) -> int:
    """The count of connected trials. One search serves them all: a trial is a bit of an int."""
    every = (1 << trials) - 1

    def draw(chance: Chance) -> int:
        if not chance.q:
            return every
        return int.from_bytes(
            np.packbits(rng.random(trials) < chance.p, bitorder="little").data, "little"
        )

    node_up = [draw(chance) for chance in graph.node_chances]
    link_up = [
        draw(chance) & node_up[a] & node_up[b]
        for chance, (a, b) in zip(graph.link_chances, graph.ends, strict=True)
    ]
    links_at, start = graph.links_at(), graph.terminals[0]
    reached = [0] * len(node_up)
    reached[start] = node_up[start]
    queue, queued = deque([start]), {start}
    while queue:
        node = queue.popleft()
        queued.remove(node)
        for other, link in links_at[node]:
            now = reached[other] | reached[node] & link_up[link]
            if now != reached[other]:
                reached[other] = now
                if other not in queued:
                    queued.add(other)
                    queue.append(other)
    for node in graph.terminals:
        every &= reached[node]
    return every.bit_count()
