"""Lab 1's problems, each solved another way."""

import math

import pytest
from defence.posing import confirm
from scipy.optimize import brentq
from scipy.special import gammainc

from relkit.course.redundancy import defence
from relkit.course.redundancy.schemes import SCHEMES
from relkit.markov import Chain

# Read from each scheme's words: its chains, with a weak element in lower case,
# and what is left of them when only switch 1 works.
READ = ["ABC ABC", "ABC AB", "ABC AB", "A,B,c A,B", "A,b,C A,b", "AB,c AB", "A,bc A,b"]
READ += ["A,b,CD A,b,CD", "A,BCD A,BCD", "ABC,d ABC,d", "AB,CD AB,CD", "AB,c,d AB,c,d"]
READ += ["AB,cd AB,c"]
CHAINS = {
    scheme.words: [case.split(",") for case in text.split()]
    for scheme, text in zip(SCHEMES, READ, strict=True)
}


def longest_mission(rate, limit):
    return brentq(lambda t: math.expm1(-rate * t) ** 2 - limit, 0, 1e6)


def switch_needed(q, gain):
    return brentq(lambda faulty: q / (faulty * q + (1 - faulty) * q * q) - gain, 0, 1)


def warm_spare(rate, waiting):
    arrows = [(2, 1, rate), (2, "no spare", waiting), (1, 0, rate), ("no spare", 0, rate)]
    return Chain([*arrows, (0, 2, 1)], down=[0]).mean_up_time()


def pair_hazard(rate, hours):
    before, after = (math.log(1 - math.expm1(-rate * (hours + h)) ** 2) for h in (-0.5, 0.5))
    return before - after


def break_even(x, alpha, price):
    one, two = gammainc([1, 2], x)
    return brentq(
        lambda loss: price + loss * (alpha * two + (1 - alpha) * one) - loss * one, 0, 1e6
    )


def perfect_switches(story, x):
    return math.prod(gammainc(len(c), x * (1 + c.islower())) for c in CHAINS[story][0])


def one_copy(story, lives, switches):
    assert ("switch 2" in story) == ("Only" in switches)
    hours = dict(life.split(" = ") for life in lives)
    return max(sum(int(hours[name]) for name in chain.upper()) for chain in CHAINS[story][1])


@pytest.mark.parametrize("kind", defence.PROBLEMS, ids=lambda kind: kind.make.__name__)
def test_a_problem_has_the_same_answer_another_way(kind):
    confirm("redundancy", kind, globals()[kind.make.__name__])
