"""The order in which the frontier method takes the links.

The frontier is the nodes that have links both behind and ahead. Each one more multiplies the
work by about four, so the order decides what can be solved at all.
"""

from collections.abc import Iterator
from heapq import nsmallest
from math import inf
from typing import NamedTuple

from relkit.network.reduce import Core

MAX_WIDTH = 14  # A state is one 64-bit integer: see frontier.py.
_BEAMS = (4, 32, 256)
_MAX_SEARCH = 40_000  # Nodes times beam: a second or two.


class Step(NamedTuple):
    """One link, the nodes that join the frontier before it, and those that leave after it."""

    a: int
    b: int
    entering: list[int]
    leaving: list[int]
    width: int


def plan(core: Core) -> list[Step] | None:
    """The cheapest order found, or None if every one is wider than MAX_WIDTH."""
    size = len(core.links)
    from_terminal = _breadth_first(core, min(core.terminals))
    if size <= 8:
        return _steps(core, from_terminal)
    across = _breadth_first(core, from_terminal[-1])
    plans = [_steps(core, order) for order in (from_terminal, across)]
    plans.append(_steps(core, _breadth_first(core, across[-1])))
    cost = min(_cost(core, steps) for steps in plans)
    for beam in _BEAMS:
        if beam * size > min(_MAX_SEARCH, cost / 20_000):
            break  # Searching on would take longer than it can save.
        order = _beam_search(core, across, beam)
        plans += [_steps(core, order), _steps(core, order[::-1])]
        cost = min(_cost(core, steps) for steps in plans)
    return min(plans, key=lambda steps: _cost(core, steps))


def _breadth_first(core: Core, start: int) -> list[int]:
    """Cuthill and McKee's order: layer by layer, nodes with few links first."""
    order, seen = [start], {start}
    for node in order:
        new = sorted(core.links[node].keys() - seen, key=lambda n: (len(core.links[n]), n))
        order += new
        seen.update(new)
    return order


def _beam_search(core: Core, nodes: list[int], beam: int) -> list[int]:
    """Grow the `beam` best orders a node at a time; [] if all get too wide. Sets are bit masks."""
    place = {node: index for index, node in enumerate(nodes)}
    around = [sum(1 << place[other] for other in core.links[node]) for node in nodes]
    # (frontier's size, nodes next to it, cost so far, nodes taken, frontier, order)
    starts = [(1, near.bit_count(), 0, 1 << i, 1 << i, (i,)) for i, near in enumerate(around)]
    orders: list[tuple[int, int, int, int, int, tuple[int, ...]]] = nsmallest(beam, starts)
    for __ in nodes[1:]:
        grown: dict[int, tuple[int, int, int, int, int, tuple[int, ...], int]] = {}
        for width, __, cost, taken, frontier, order in orders:
            ahead = 0
            closes: dict[int, int] = {}
            for node in _members(frontier):
                rest = around[node] & ~taken
                ahead |= rest
                if rest.bit_count() == 1:
                    closes[rest] = closes.get(rest, 0) | 1 << node
            cost += 4**width
            for node in _members(ahead):
                bit = 1 << node
                now = taken | bit
                if now in grown and grown[now][2] <= cost:
                    continue
                new = frontier & ~closes.get(bit, 0) | (bit if around[node] & ~now else 0)
                if new.bit_count() < MAX_WIDTH:
                    outside = ((ahead | around[node]) & ~now).bit_count()
                    grown[now] = (new.bit_count(), outside, cost, now, new, order, node)
        best = nsmallest(beam, grown.values(), key=lambda o: (2 * o[0] + o[1], o[2], o[3]))
        orders = [(*each[:5], (*each[5], each[6])) for each in best]
        if not orders:
            return []
    return [nodes[index] for index in orders[0][5]]


def _members(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def _steps(core: Core, order: list[int]) -> list[Step] | None:
    """Each node's links to earlier nodes, first those that let a node leave the frontier."""
    ahead = {node: len(core.links[node]) for node in order}
    frontier: set[int] = set()
    taken: set[int] = set()
    steps = []
    for b in order:
        for a in sorted(core.links[b].keys() & taken, key=lambda n: (ahead[n], n)):
            entering = [node for node in (a, b) if node not in frontier]
            frontier.update(entering)
            if len(frontier) > MAX_WIDTH:
                return None
            ahead[a] -= 1
            ahead[b] -= 1
            leaving = [node for node in (a, b) if not ahead[node]]
            steps.append(Step(a, b, entering, leaving, len(frontier)))
            frontier.difference_update(leaving)
        taken.add(b)
    return steps or None


def _cost(core: Core, steps: list[Step] | None) -> float:
    """A rough count of the states that the sweep will meet."""
    if steps is None:
        return inf
    cost, terminals_met = 0.0, 0
    some_are_plain = len(core.terminals) < len(core.links)
    for step in steps:
        terminals_met += sum(node in core.terminals for node in step.entering)
        width = step.width - len(step.leaving)
        # A state also says which groups hold terminals, unless all of them do.
        markings = min((1 + width / 2) ** min(terminals_met, 3), 2 ** (width / 2 + 1))
        cost += 4.0**width * (markings if some_are_plain else 1)
    return cost
