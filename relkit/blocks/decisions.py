"""Reduced ordered binary decision diagrams.

A path from the root asks about each element once at most, so a repeated element is counted
once, and every probability is a sum of positive terms.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from relkit.arguments import Floats
from relkit.errors import InputError
from relkit.i18n import _

FAILED, WORKS = 0, 1
MAX_STEPS = 500_000
_VALUES_AT_ONCE = 4_000_000


class Decisions:
    """Boolean functions of `count` elements. A function is the number of its node."""

    def __init__(self, count: int) -> None:
        # A node is (element, the node if it works, the node if it has failed).
        self.nodes = [(count, FAILED, FAILED), (count, WORKS, WORKS)]
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._choices: dict[tuple[int, int, int], int] = {}

    def node(self, element: int, up: int = WORKS, down: int = FAILED) -> int:
        if up == down:
            return up
        number = self._numbers.setdefault((element, up, down), len(self.nodes))
        if number == len(self.nodes):
            self.nodes.append((element, up, down))
        return number

    def choose(self, test: int, then: int, otherwise: int) -> int:
        """The function that is `then` where `test` holds and `otherwise` elsewhere."""
        if test == WORKS or then == otherwise:
            return then
        if test == FAILED:
            return otherwise
        if (then, otherwise) == (WORKS, FAILED):
            return test
        key = (test, then, otherwise)
        if key not in self._choices:
            if len(self._choices) > MAX_STEPS:
                raise InputError(_("The diagram is too tangled to solve exactly."))
            nodes = [self.nodes[each] for each in key]
            first = min(nodes)[0]
            up, down = zip(
                *(n[1:] if n[0] == first else (i, i) for i, n in zip(key, nodes, strict=True)),
                strict=True,
            )
            self._choices[key] = self.node(first, self.choose(*up), self.choose(*down))
        return self._choices[key]

    def at_least(self, k: int, parts: Sequence[int]) -> int:
        # enough[j]: at least j of the parts after this one work. Only the j that can occur.
        enough = [WORKS] + [FAILED] * k
        for before in reversed(range(len(parts))):
            for j in range(min(k, len(parts) - before), max(k - before, 1) - 1, -1):
                enough[j] = self.choose(parts[before], enough[j - 1], enough[j])
        return enough[k]

    def below(self, roots: Sequence[int]) -> dict[int, list[int]]:
        """The nodes that the roots lead to, by element, the first element first."""
        levels, seen, waiting = defaultdict(list), {FAILED, WORKS}, list(roots)
        while waiting:
            number = waiting.pop()
            if number not in seen:
                seen.add(number)
                element, *children = self.nodes[number]
                levels[element].append(number)
                waiting += children
        return dict(sorted(levels.items()))

    def chances(self, roots: Sequence[int], p: Floats, q: Floats, end: int = WORKS) -> Floats:
        """The probability of reaching `end` from each root. p and q have a row an element."""
        levels, table = self.below(roots), np.array(self.nodes)
        result = np.empty((len(roots), p.shape[1]))
        width = max(1, _VALUES_AT_ONCE // len(table))
        for start in range(0, p.shape[1], width):
            cases = slice(start, start + width)
            values = np.zeros((len(table), p[:, cases].shape[1]))
            values[end] = 1
            for element, numbers in reversed(levels.items()):
                up, down = values[table[numbers, 1]], values[table[numbers, 2]]
                values[numbers] = p[element, cases] * up + q[element, cases] * down
            result[:, cases] = values[list(roots)]
        return np.minimum(result, 1)

    def criticality(self, root: int, p: Floats, q: Floats) -> Floats:
        """For each element, the probability that a monotone function depends on it."""
        levels = self.below([root])
        numbers = [number for level in levels.values() for number in level]
        # "Works with it and fails without" as a function of its own: no difference to cancel.
        decisive = [self.choose(self.nodes[n][2], FAILED, self.nodes[n][1]) for n in numbers]
        reached: dict[int, Floats] = defaultdict(lambda: np.zeros(p.shape[1]))
        reached[root] += 1
        result = np.zeros_like(p)
        for number, chance in zip(numbers, self.chances(decisive, p, q), strict=True):
            element, up, down = self.nodes[number]
            here = reached.pop(number)
            result[element] += here * chance
            reached[up] += here * p[element]
            reached[down] += here * q[element]
        return result
