"""Lab 5's problems, each solved another way."""

from functools import cache
from itertools import product

import numpy as np
import pytest
from defence.posing import confirm
from scipy.optimize import brentq

from relkit import network
from relkit.course.network import defence
from relkit.course.network.plans import PLANS
from relkit.markov import Chain


@cache
def states(count):
    return np.array(list(product((False, True), repeat=count)))


def chance(p, event):
    """The probability of an event, over all states of the elements."""
    up = states(len(p))
    return np.where(up, p, 1 - np.array(p)).prod(axis=1) @ event(*up.T)


def mean_repair(servers, often, quick, cables, seldom, slow):
    arrows = [(0, 1, servers * often), (1, 0, 1 / quick), (0, 2, cables * seldom), (2, 0, 1 / slow)]
    return Chain(arrows, down=[1, 2]).mean_down_time()


def contract(count, rate, allowed):
    return brentq(lambda repair: 8760 * repair / (repair + 1 / rate / count) - allowed, 0, 1e5)


def bound(p):
    return chance(p, lambda a, b, c, d, e: ~(a & b | c & d & e))


def importance(p):
    return chance(p, lambda a, b, c, d: (a | d) != (a & c | d))


@cache
def stops(story):
    diagram = next(plan.diagram for plan in PLANS if plan.story == story)
    names = np.array(diagram.elements)
    return names, np.array([not diagram.works(names[up].tolist()) for up in states(len(names))])


def during_repair(story, out, server, switch):
    names, down = stops(story)
    p = [0 if name == out else {"S": server, "W": switch, "C": 1}[name[0]] for name in names]
    return chance(p, lambda *up: down)


def no_middle_link(links, middle, p, source, target):
    left = [tuple(link) for link in links if link != middle]
    return network.unreliability(left, (source, target), p=p)


@pytest.mark.parametrize("kind", defence.PROBLEMS, ids=lambda kind: kind.make.__name__)
def test_a_problem_has_the_same_answer_another_way(kind):
    confirm("network", kind, globals()[kind.make.__name__])
