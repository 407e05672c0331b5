"""Each problem of lab 8, solved from its printed values by trying every state of the elements."""

from itertools import product
from math import prod

import pytest
from defence.posing import confirm
from scipy.optimize import brentq

from relkit import course


def failure(works, chances):
    return sum(
        prod(p if up else 1 - p for up, p in zip(states, chances, strict=True))
        for states in product((0, 1), repeat=len(chances))
        if not works(*states)
    )


def third_element(first, second, target):
    def excess(third):
        return first * second * third - target * (first * second + (first + second) * third)

    return brentq(excess, 1, 1e6)


def voter(q, v):
    return failure(lambda a, b, c, voter: voter and a + b + c >= 2, [1 - q] * 3 + [1 - v])


def sliding_spare(n, p):
    return failure(lambda *pumps: sum(pumps) >= n, [p] * (n + 1))


def two_levels(first, second):
    def life(works):
        return next(
            t for t in sorted(first + second) if not works(*(x > t for x in first + second))
        )

    pairs = life(lambda a, b, c, x, y, z: (a or x) and (b or y) and (c or z))
    return pairs - life(lambda a, b, c, x, y, z: (a and b and c) or (x and y and z))


def second_supply(d, e, f, spare):
    return failure(lambda d, x, e, f: (d or x) and (e or f), [d, spare, e, f])


def closed_pipe(pipes, cross, closed):
    chances = [0 if number == closed else p for number, p in enumerate([*pipes, cross], 1)]
    return failure(lambda a, b, c, d, e: a * c + b * d + a * e * d + b * e * c, chances)


@pytest.mark.parametrize("kind", course.load("structures").problems, ids=lambda k: k.make.__name__)
def test_another_way_gives_the_same_answer(kind):
    confirm("structures", kind, globals()[kind.make.__name__])
