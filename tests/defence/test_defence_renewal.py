"""Each problem of lab 9's defence, solved another way from what its paper prints."""

import numpy as np
import pytest
from defence.posing import confirm
from scipy import special, stats
from scipy.integrate import quad
from scipy.linalg import expm
from scipy.optimize import brentq

from relkit import renewal
from relkit.course.renewal.defence import PROBLEMS
from relkit.laws import Exponential
from relkit.markov import Chain


def time_for_count(life, sd, count):
    """The exact H of gamma lives, whose sums are gamma too."""
    shapes, scale = np.arange(1, 40) * (life / sd) ** 2, sd**2 / life
    return brentq(lambda t: special.gammainc(shapes, t / scale).sum() - count, 1, 10 * life)


def shortage(units, rate, wait, spares):
    return 1 - renewal.enough_spares(Exponential(units * rate), wait, spares)


def quicker_repair(down, times):
    repair_rate = brentq(lambda mu: 1 / (1 + mu) - down, 0, 100)
    return Chain([(0, 1, 1), (1, 0, times * repair_rate)], [1]).unavailability()


def starts_down(life, repair, t):
    return expm(t * np.array([[-1 / life, 1 / life], [1 / repair, -1 / repair]]))[1, 1]


def first_failure(life, repair):
    arrows = [(0, 1, 2 / life), (1, 0, 1 / repair), (1, 2, 1 / life), (2, 1, 1 / repair)]
    return Chain(arrows, [2]).mean_time_to_failure()


def settled_flow(c, units, hours):
    """The hazard, averaged over the ages of the pumps in service, whose density is P/T."""
    area = quad(lambda t: np.exp(-c * t * t), 0, 2e4)[0]
    return units * hours * quad(lambda t: 2 * c * t * np.exp(-c * t * t), 0, 2e4)[0] / area


def shared_stock(life, sd, units, hours):
    """The pumps' counts add up like one pump's over all their hours."""
    count = units * hours / life
    return stats.norm.ppf(0.95, count, sd / life * count**0.5) - count


@pytest.mark.parametrize("kind", PROBLEMS, ids=lambda kind: kind.make.__name__)
def test_another_way_gives_the_same_answer(kind):
    confirm("renewal", kind, globals()[kind.make.__name__])
