"""Where the states of a graph go: a local search over the cells of a grid.

Spring layouts know nothing of crossings or of arrows that run through a state, and these
are what make a small graph hard to read.
"""

import random
from functools import cache, lru_cache
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

__all__: list[str] = []

Link = tuple[int, int]
Integers = NDArray[np.int64]

_ROW = 0.36  # a half-row's height, in column widths
_RESTARTS = 30


class _Costs(NamedTuple):
    """Costs by cell. They are whole numbers, so that every platform breaks ties alike."""

    cells: Integers  # (column, half-row)
    link: Integers  # [a, b]: length
    crowding: Integers  # [a, b]: two states too close
    grazing: Integers  # [a, b, c]: a-b runs through c
    wedge: Integers  # [a, b, c]: a-b and a-c leave in nearly the same direction
    crossing: NDArray[np.bool_]  # [a, b, c, d]: a-b crosses c-d


@lru_cache(maxsize=128)
def place(links: tuple[Link, ...], down: tuple[bool, ...]) -> tuple[tuple[int, int], ...]:
    """Each state's (column, half-row): state 0 on the left, down states towards the right."""
    size = len(down)
    costs = _costs(4 if size <= 11 else 5)
    score = _Scorer(costs, links, down)
    count = len(costs.cells)
    uniform = random.Random(0).random
    states, cells = np.divmod(np.arange(size * count), count)

    def descend(spots: Integers) -> tuple[int, Integers]:
        lowest = int(score(spots[None])[0])
        while True:
            # Every move of one state to any cell, swapping with the state that is there.
            moves = np.where(spots == cells[:, None], spots[states, None], spots)
            moves[np.arange(len(moves)), states] = cells
            scores = score(moves)
            if scores.min() >= lowest:
                return lowest, spots
            lowest, spots = int(scores.min()), moves[scores.argmin()]

    restarts = max(2, min(_RESTARTS, 4 * size, 8000 // max(len(links), 1) ** 2))
    starts = (np.argsort([uniform() for __ in range(count)])[:size] for __ in range(restarts))
    best = costs.cells[min(map(descend, starts), key=lambda result: result[0])[1]]
    return tuple((int(column), int(row)) for column, row in best - best.min(axis=0))


class _Scorer:
    """The cost of many placements of one graph at once."""

    def __init__(self, costs: _Costs, links: tuple[Link, ...], down: tuple[bool, ...]) -> None:
        states = range(len(down))
        both_ways = {*links, *((b, a) for a, b in links)}
        grazes = [(*link, c) for link in links for c in states if c not in link]
        wedges = [
            (a, b, c)
            for a, b, c in permutations(states, 3)
            if b < c and {(a, b), (a, c)} <= both_ways
        ]
        crossings = [(*p, *q) for p, q in combinations(links, 2) if not {*p} & {*q}]
        self._costs = costs
        self._down = np.array(down)
        self._terms = [
            (table, np.array(members).T, weight)
            for table, members, weight in [
                (costs.link, links, 1),
                (costs.crowding, list(combinations(states, 2)), 1),
                (costs.grazing, grazes, 1),
                (costs.wedge, wedges, 1),
                (costs.crossing, crossings, 450),
            ]
            if members
        ]

    def __call__(self, spots: Integers) -> Integers:
        columns, rows = self._costs.cells[spots].T
        total = 170 * columns[0] + 22 * np.ptp(rows, axis=0) + 2 * abs(2 * rows[0] - rows.max(0))
        total -= 25 * columns[self._down].sum(axis=0)
        by_state = np.ascontiguousarray(spots.T)
        for table, members, weight in self._terms:
            flat = by_state[members[0]]
            for member in members[1:]:
                flat = flat * len(table) + by_state[member]
            total += weight * table.take(flat).sum(axis=0)
        return total


@cache
def _costs(columns: int) -> _Costs:
    cells = np.array([(x, y) for x in range(columns) for y in range(2 * columns - 1)])
    steps = cells[None] - cells[:, None]
    points = cells[:, 0] + 1j * _ROW * cells[:, 1]
    spans = points[None] - points[:, None]
    length = abs(spans)
    slanted = (steps != 0).all(axis=-1)
    link = 100 * np.maximum(length, 1) ** 2 + 8 * slanted + 15 * (steps[..., 0] == 0)
    crowding = 100_000 * ((steps[..., 0] == 0) & (abs(steps[..., 1]) < 2))

    # Where c is, seen along a-b: 0 at a and 1 at b.
    seen = spans[:, None, :] / np.where(length, spans, 1)[:, :, None]
    clearance = abs(seen - seen.real.clip(0, 1)) * length[:, :, None]
    grazing = 2500 * np.maximum(1 - clearance / 0.45, 0)
    wedge = 500 * np.maximum(1 - abs(np.angle(seen)) / 0.65, 0)

    turn = steps[:, :, None, 0] * steps[:, None, :, 1] - steps[:, :, None, 1] * steps[:, None, :, 0]
    side = np.sign(turn).astype(np.int8)
    separates = side[:, :, :, None] * side[:, :, None, :] < 0
    whole = (np.rint(table + 1e-6).astype(np.int64) for table in (link, crowding, grazing, wedge))
    return _Costs(cells, *whole, separates & separates.transpose(2, 3, 0, 1))  # type: ignore[call-arg]
