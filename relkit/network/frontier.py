"""The frontier method: take the links one at a time, and keep the probability of each way in
which the nodes on the frontier can be grouped by the links already taken.

A state is one 64-bit integer with four bits for each slot of the frontier, so that numpy
updates every state at once. A group's head is its node that stays on the frontier longest.
The other nodes hold the head's slot number. The head holds its own, or MARKED if the group has
reached a terminal. That makes the code of a grouping unique, and a group ends just when its
head leaves, with nothing to renumber.
"""

from math import fsum

import numpy as np
from numpy.typing import NDArray

from relkit.i18n import _
from relkit.network.graph import Chance, TooLargeError
from relkit.network.order import MAX_WIDTH, Step, plan
from relkit.network.reduce import Core

MAX_STATES = 4_000_000  # At once: under 600 MB with the working copies.
MAX_WORK = 500_000_000  # States summed over the links: about a minute.

_FAILED, _MARKED = 14, 15
_ONES = sum(1 << 4 * slot for slot in range(MAX_WIDTH))
_ALL_APART = sum(slot << 4 * slot for slot in range(MAX_WIDTH))
_CHUNK = 1 << 14  # States whose temporary arrays fit the processor's cache.

Codes = NDArray[np.int64]
Masses = NDArray[np.float64]


def sweep(core: Core) -> Chance:
    """The chance that the terminals are connected. Only sums and products: nothing cancels."""
    steps = plan(core)
    if steps is None:
        raise _too_wide()
    last_step = {node: index for index, step in enumerate(steps) for node in step.leaving}
    steps_as_wide = np.bincount([step.width for step in steps], minlength=MAX_WIDTH + 1)
    states = _States()
    slots: dict[int, int] = {}
    free = list(range(MAX_WIDTH))
    stays = np.zeros(16, np.int64)
    terminals_ahead = len(core.terminals)
    work = 0

    for step in steps:
        count = len(states.codes) * 2 ** sum(node in core.failing for node in step.entering)
        # Judging by the steps still to come refuses a long, wide network now, not in a minute.
        if count > MAX_STATES or work + count * int(steps_as_wide[step.width :].sum()) > MAX_WORK:
            raise _too_wide()
        work += count
        steps_as_wide[step.width] -= 1

        for node in step.entering:
            slot = slots[node] = free.pop()
            stays[slot] = last_step[node] * 16 + slot
            if node in core.terminals:
                states.mark(slot)
                terminals_ahead -= 1
            elif node in core.failing:
                states.may_fail(slot, core.failing[node])
        states.take(step, slots, stays, core, terminals_ahead == 0)
        free += [slots.pop(node) for node in step.leaving]
    return Chance(fsum(states.connected), fsum(states.cut_off))


def _too_wide() -> TooLargeError:
    return TooLargeError(
        _(
            "The network is too wide to solve exactly. Estimate it by Monte Carlo: "
            "relkit.network.monte_carlo, or the option --monte-carlo."
        )
    )


class _States:
    """The undecided states with their probabilities, and the probability already decided."""

    def __init__(self) -> None:
        self.codes: Codes = np.array([_ALL_APART], np.int64)
        self.masses: Masses = np.ones(1)
        self.connected: list[float] = []
        self.cut_off: list[float] = []

    def mark(self, slot: int) -> None:
        self.codes |= _MARKED << 4 * slot

    def may_fail(self, slot: int, node: Chance) -> None:
        self.codes = np.concatenate([self.codes, self.codes ^ (slot ^ _FAILED) << 4 * slot])
        self.masses = np.concatenate([self.masses * node.p, self.masses * node.q])

    def take(
        self, step: Step, slots: dict[int, int], stays: Codes, core: Core, all_met: bool
    ) -> None:
        """Branch on one link, let its finished ends leave, and merge equal states."""
        link = core.links[step.a][step.b]
        leaving = sorted((slots[node] for node in step.leaving), key=stays.__getitem__)
        down: list[tuple[Codes, Masses]] = []
        up: list[tuple[Codes, Masses]] = []
        for start in range(0, len(self.codes), _CHUNK):
            codes = self.codes[start : start + _CHUNK]
            masses = self.masses[start : start + _CHUNK]
            matters, joined = _join(codes, slots[step.a], slots[step.b], stays)
            joined_masses = masses[matters] * link.p
            if all_met:
                done = np.bitwise_count(_slots_holding(joined, _MARKED)) == 1
                self.connected.append(joined_masses[done].sum())
                joined, joined_masses = joined[~done], joined_masses[~done]
            masses[matters] *= link.q
            down.append(self._leave(codes, masses, leaving))
            up.append(self._leave(joined, joined_masses, leaving))
        if down:
            self.codes, self.masses = map(np.concatenate, zip(*down, *up, strict=True))
            del down, up, codes, masses
            self._merge_equal()

    def _leave(self, codes: Codes, masses: Masses, slots: list[int]) -> tuple[Codes, Masses]:
        for slot in slots:
            bits = 15 << 4 * slot
            # A marked group that ends has missed a terminal, or it would have been counted.
            going_on = codes & bits != bits
            self.cut_off.append(masses[~going_on].sum())
            codes, masses = codes[going_on] & ~bits | slot << 4 * slot, masses[going_on]
        return codes, masses

    def _merge_equal(self) -> None:
        # The codes come in long sorted runs, which the stable sort only has to merge.
        order = self.codes.argsort(kind="stable")
        codes = self.codes[order]
        self.masses = self.masses[order]
        del order
        is_first = np.ones(len(codes), bool)
        np.not_equal(codes[1:], codes[:-1], out=is_first[1:])
        firsts = is_first.nonzero()[0]
        self.codes = codes[firsts]
        self.masses = np.add.reduceat(self.masses, firsts)


def _join(codes: Codes, a: int, b: int, stays: Codes) -> tuple[NDArray[np.intp], Codes]:
    """Which states a working link between two slots changes, and what they become."""
    head_a, head_b = _heads(codes, a), _heads(codes, b)
    matters = ((head_a != head_b) & (head_a != _FAILED) & (head_b != _FAILED)).nonzero()[0]
    codes, head_a, head_b = codes[matters], head_a[matters], head_b[matters]
    head = np.where(stays[head_a] > stays[head_b], head_a, head_b)
    former = head_a ^ head_b ^ head
    was_marked = (codes >> 4 * former) & 15 == _MARKED
    codes ^= was_marked * (former ^ _MARKED) << 4 * former
    codes ^= _slots_holding(codes, former) * (former ^ head)
    codes |= was_marked * _MARKED << 4 * head
    return matters, codes


def _heads(codes: Codes, slot: int) -> Codes:
    held = (codes >> 4 * slot) & 15
    return np.where(held == _MARKED, slot, held)


def _slots_holding(codes: Codes, value: Codes | int) -> Codes:
    """A 1 in each slot that holds the value, and 0 in the others."""
    differs = codes ^ value * _ONES
    differs |= differs >> 2
    differs |= differs >> 1
    return ~differs & _ONES
