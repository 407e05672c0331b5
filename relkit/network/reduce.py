"""Exact reductions that shrink a network before the frontier method sweeps it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from relkit.network.graph import ALWAYS, NEVER, Chance, Graph, reachable


@dataclass
class Core:
    """A connected network without loops or parallel links, whose terminals never fail."""

    links: dict[int, dict[int, Chance]]
    failing: dict[int, Chance]
    terminals: set[int]

    def join(self, a: int, b: int, link: Chance) -> None:
        if a != b:
            old = self.links[a].get(b)
            self.links[a][b] = self.links[b][a] = link if old is None else old.parallel(link)

    def remove(self, node: int) -> dict[int, Chance]:
        """Take a node out, and return the links it had."""
        around = self.links.pop(node)
        for other in around:
            del self.links[other][node]
        self.terminals.discard(node)
        return around

    def require(self, node: int) -> Chance:
        """Make a node a terminal. Its own chance becomes a factor of the answer."""
        self.terminals.add(node)
        return self.failing.pop(node, ALWAYS)


def reduce(graph: Graph) -> tuple[Chance, list[Core]]:
    """A factor and independent parts: the network works if all of them do."""
    dead_nodes = {node for node, own in enumerate(graph.node_chances) if own.p == 0}
    dead_links = {link for link, own in enumerate(graph.link_chances) if own.p == 0}
    alive = reachable(graph.links_at(), graph.terminals[0], dead_nodes, dead_links)
    if any(node not in alive or node in dead_nodes for node in graph.terminals):
        return NEVER, []

    failing = {node: graph.node_chances[node] for node in alive if graph.node_chances[node].q}
    core = Core({node: {} for node in alive}, failing, set())
    for (a, b), link in zip(graph.ends, graph.link_chances, strict=True):
        if link.p and a in alive and b in alive:
            core.join(a, b, link)
    factor = ALWAYS
    for node in graph.terminals:
        factor = factor.series(core.require(node))
    _contract_perfect_links(core)

    parts, waiting = [], [core]
    while waiting:
        core = waiting.pop()
        factor = factor.series(_remove_thin_nodes(core))
        if len(core.terminals) < 2:
            continue
        # A small network is swept sooner than networkx is imported.
        blocks = _blocks(core) if len(core.links) > 16 else []
        if len(blocks) < 2:
            parts.append(core)
            continue
        for block_nodes, joints in _needed(blocks, core.terminals):
            for node in joints:
                factor = factor.series(core.require(node))
            waiting.append(_part(core, block_nodes, joints))
    return factor, parts


def _contract_perfect_links(core: Core) -> None:
    for node in list(core.links):
        if node not in core.links or node in core.failing:
            continue
        perfect = [other for other, link in core.links[node].items() if not link.q]
        for other in perfect:
            if other in core.links and other != node and other not in core.failing:
                if other in core.terminals:
                    core.terminals.add(node)
                for third, link in core.remove(other).items():
                    core.join(node, third, link)
                    if not link.q:
                        perfect.append(third)


def _remove_thin_nodes(core: Core) -> Chance:
    """Pendant, series and parallel reductions. Returns the factor that they split off."""
    factor = ALWAYS
    waiting = list(core.links)
    while waiting and len(core.terminals) > 1:
        node = waiting.pop()
        if node not in core.links or len(core.links[node]) > 2:
            continue
        is_terminal = node in core.terminals
        if is_terminal and len(core.links[node]) == 2 and core.links[node].keys() - core.terminals:
            continue
        around = core.remove(node)
        waiting.extend(around)
        if len(around) == 2:
            (a, first), (b, second) = around.items()
            if is_terminal:
                # It needs one of its links, and joins its neighbours when it has both.
                either = first.parallel(second)
                if not either.p:
                    core.terminals.clear()
                    return NEVER
                factor = factor.series(either)
                only_one = first.p * second.q + first.q * second.p
                core.join(a, b, Chance(first.p / either.p * second.p, only_one / either.p))
            else:
                core.join(a, b, first.series(core.failing.pop(node, ALWAYS)).series(second))
        elif is_terminal:
            ((other, link),) = around.items()
            factor = factor.series(link).series(core.require(other))
    return factor


def _blocks(core: Core) -> list[set[int]]:
    import networkx as nx

    return list(nx.biconnected_components(nx.from_dict_of_lists(core.links)))


def _needed(blocks: list[set[int]], terminals: set[int]) -> Iterator[tuple[set[int], set[int]]]:
    """The blocks that lie between terminals, each with the nodes that it must connect."""
    users = Counter(node for block in blocks for node in block)
    users.update(terminals)
    homes: dict[int, list[int]] = {}
    for index, block in enumerate(blocks):
        for node in block:
            homes.setdefault(node, []).append(index)

    def joints(index: int) -> set[int]:
        return {node for node in blocks[index] if users[node] > 1}

    kept = set(range(len(blocks)))
    waiting = sorted(kept)
    while waiting:
        index = waiting.pop()
        if index in kept and len(shared := joints(index)) < 2:
            kept.remove(index)
            for node in shared:
                users[node] -= 1
                if users[node] == 1:
                    waiting.extend(homes[node])
    return ((blocks[index], joints(index)) for index in sorted(kept))


def _part(core: Core, nodes: set[int], terminals: set[int]) -> Core:
    links = {a: {b: core.links[a][b] for b in core.links[a].keys() & nodes} for a in nodes}
    return Core(
        links, {node: core.failing[node] for node in core.failing.keys() & nodes}, terminals
    )
