"""Linear algebra on a matrix of rates, `rates[i, j]` from i to j, with a zero diagonal.

Nothing here subtracts, so a probability of 1e-30 is as accurate as one of 0.5. General
solvers and `scipy.linalg.expm` are accurate only relative to the largest entry.
"""

import math

import numpy as np
from numpy.typing import NDArray

from relkit.arguments import Floats

Indices = NDArray[np.intp]


def reachable(rates: Floats, start: int) -> list[int]:
    """The states that can be reached from `start`, nearest first.

    On a lab's small chains this is ten times quicker than a call to `scipy.sparse.csgraph`.
    """
    found, unseen = [start], rates > 0
    unseen[:, start] = False
    for state in found:
        new = unseen[state].nonzero()[0]
        unseen[:, new] = False
        found += new.tolist()
    return found


def closed_classes(rates: Floats) -> list[Indices]:
    """The groups of states that reach each other and nothing else."""
    if len(reachable(rates, 0)) == len(reachable(rates.T, 0)) == len(rates):
        return [np.arange(len(rates))]
    from scipy.sparse.csgraph import connected_components

    labels = connected_components(rates > 0, connection="strong")[1]
    leaks = ((rates > 0) & (labels[:, None] != labels)).any(axis=1)
    closed = dict.fromkeys(labels[~np.isin(labels, labels[leaks])])
    return [np.flatnonzero(labels == label) for label in closed]


def stationary(rates: Floats) -> Floats:
    """State reduction (Grassmann, Taksar and Heyman) of an irreducible chain. O(n³)."""
    rates = rates.copy()
    size = len(rates)
    exits = np.ones(size)
    for last in range(size - 1, 0, -1):
        exits[last] = rates[last, :last].sum()
        if exits[last]:  # zero only by underflow
            rates[:last, :last] += np.outer(rates[:last, last], rates[last, :last] / exits[last])
    shares = np.zeros(size)
    shares[0] = 1
    for state in range(1, size):
        # Normalised at every step, since the ratios may span more than a float can hold.
        inflow = shares[:state] @ rates[:state, state]
        total = inflow + exits[state]
        if total:
            shares[:state] *= exits[state] / total
            shares[state] = inflow / total
    return shares / shares.sum()


def mean_time_to_reach(rates: Floats, start: int, goal: NDArray[np.bool_]) -> float:
    """Mean time from `start` to any goal state: the cycle of a chain that restarts there."""
    if goal[start]:
        return 0.0
    on_the_way = np.array(reachable(rates * ~goal[:, None] * ~goal, start))
    size = len(on_the_way)
    cycle = np.zeros((size + 1, size + 1))
    cycle[:size, :size] = rates[np.ix_(on_the_way, on_the_way)]
    cycle[:size, size] = rates[np.ix_(on_the_way, np.flatnonzero(goal))].sum(axis=1)
    cycle[size, 0] = 1
    if len(closed_classes(cycle)[0]) <= size:
        return math.inf
    shares = stationary(cycle)
    return float(shares[:size].sum()) / float(shares[size]) if shares[size] else math.inf


def transient(rates: Floats, start: int, times: Floats) -> Floats:
    """State probabilities, a row for each time, by uniformisation and repeated squaring.

    Each time is written in binary, so that all of them share one sequence of squarings.
    """
    size = len(rates)
    rows = np.zeros((len(times), size))
    rows[:, start] = 1
    exits = rates.sum(axis=1)
    if not exits.any():
        return rows
    step = math.ldexp(1, min(-math.frexp(exits.max())[1] - 1, 1000))
    jumps = rates * step + np.diag(1 - exits * step)
    rest = np.fmod(times, step)
    rows = _poisson_mixture(rows, jumps, rest / step)
    times = times - rest
    matrix = _poisson_mixture(np.eye(size), jumps, np.ones(size))
    while times.any():
        rest = np.fmod(times, 2 * step)
        rows[rest > 0] = rows[rest > 0] @ matrix
        times, step = times - rest, 2 * step
        matrix = _normalised(matrix @ matrix)
    return _normalised(rows)


def _poisson_mixture(rows: Floats, jumps: Floats, means: Floats) -> Floats:
    """Where each row is after a Poisson number of jumps."""
    total, term, count = rows.copy(), rows, 0
    while (term > 1e-18 * total).any():
        count += 1
        term = term @ jumps * (means[:, None] / count)
        total += term
    return _normalised(total)


def _normalised(rows: Floats) -> Floats:
    return rows / rows.sum(axis=1, keepdims=True)


def lump(rates: Floats, kinds: NDArray[np.bool_], tolerance: float) -> Indices:
    """Each state's block in the coarsest lumping that keeps the two kinds apart.

    States share a block if their total rates into every other block agree. Blocks are numbered
    in the order of their first states.
    """
    size = len(rates)
    blocks = (kinds != kinds[0]).astype(np.intp)
    while True:
        members = blocks[:, None] == np.arange(blocks.max() + 1)
        flows = np.where(members, 0, rates @ members)
        refined = np.full(size, -1, dtype=np.intp)
        for state in range(size):
            if refined[state] < 0:
                peers = np.flatnonzero((refined < 0) & (blocks == blocks[state]))
                alike = (abs(flows[peers] - flows[state]) <= tolerance * flows[state]).all(axis=1)
                refined[peers[alike]] = refined.max() + 1
        if refined.max() == blocks.max():
            return refined
        blocks = refined
