"""Lab 2's problems, each solved another way."""

import re

import numpy as np
import pytest
from defence.posing import confirm, scope

from relkit.course.markov import defence
from relkit.markov import Chain
from relkit.workbook import Draw


def one_equation(rate, mu, p0, p1, p2):
    one = np.array([[-rate, mu], [rate, -mu]])
    both = np.kron(one, np.eye(2)) + np.kron(np.eye(2), one)  # two independent elements
    return (both @ [p0, p1 / 2, p1 / 2, p2])[1:3].sum()


def inspection(life, repair, limit):
    # In a cycle every arrow carries the same flow.
    flow = (1 - limit) / life
    return flow / (limit - flow * repair)


def time_reserve(stops, mu, ends):
    chain = Chain([(0, 1, 1), (1, 0, mu), (1, 2, ends), (2, 0, mu)], down=[2])
    down = chain.unavailability()
    repairs_an_hour = 1 / (1 + 1 / mu)
    return stops * down / repairs_an_hour


def mean_outage(c, nu, rho):
    chain = Chain([(0, 1, c), (0, 2, 1 - c), (1, 0, nu), (2, 0, rho)], down=[1, 2])
    return 60 * chain.mean_down_time()


def read(story):
    """The rates of a failure, of the spare's failure and of a trip, and the overt share."""
    story = re.sub("·10⁻(.)", lambda m: f"e-{'⁰¹²³⁴⁵⁶⁷⁸⁹'.index(m[1])}", story)
    leads = ("one fails at", "spare fails at", "trips, at", "probability")
    story = story.replace("is overt", "probability 1")
    found = (re.search(lead + r" (\d+(\.\d+)?(e-\d)?)", story) for lead in leads)
    return [float(match[1]) if match else 0 for match in found]


def first_arrows(story, alpha):
    rate, spare, trips, overt = read(story)
    stopped, hidden = (1 - alpha) * rate, (1 - overt) * spare
    return rate + spare + trips - stopped - hidden


def crew_on_site(story, mu, repair):
    rate, spare, trips, _overt = read(story)
    back = mu if "one at a time" in repair else 2 * mu
    arrows = [(0, 1, rate + spare + trips), (1, 0, mu), (1, 2, rate + trips), (2, 1, back)]
    return 8760 * Chain(arrows, down=[2]).unavailability()


@pytest.mark.parametrize("kind", defence.PROBLEMS, ids=lambda kind: kind.make.__name__)
def test_a_problem_has_the_same_answer_another_way(kind):
    confirm("markov", kind, globals()[kind.make.__name__])


@pytest.mark.parametrize("ending", range(100))
def test_the_story_has_the_rates_of_the_students_own_graph(ending):
    story = defence.first_arrows(Draw("any"), scope("markov", ending)).values["story"]
    chain = scope("markov", ending)["graph"]
    leaving = sum(rate for source, _target, rate in chain.arrows if source == chain.states[0])
    assert sum(read(story)[:3]) == pytest.approx(float(leaving))
