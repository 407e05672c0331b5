"""Each problem of lab 10's defence, solved another way from what its paper prints."""

import numpy as np
import pytest
from defence.posing import confirm
from scipy import special
from scipy.optimize import brentq

from relkit import physics
from relkit.course.physics.defence import PROBLEMS
from relkit.laws import Normal


def safety_factor(load, load_sd, strength_sd, q, z):
    assert special.ndtr(-z) == pytest.approx(q, rel=1e-3)
    law = Normal(load, load_sd)
    return brentq(
        lambda n: physics.overload_probability(law, Normal(n * load, strength_sd)) - q,
        1,
        5,
        rtol=1e-4,
    )


def geometric(lifts, broken):
    q = brentq(lambda q: 100 * (q * (1 - q) ** np.arange(lifts)).sum() - broken, 0, 0.5)
    return np.exp(np.arange(20_000) * np.log1p(-q)).sum()


def two_grades(share, weak, strong):
    """The mean as the sum of the probabilities of survival."""
    survival = np.exp(np.outer(np.log1p([-weak, -strong]), np.arange(10_000)))
    return np.average(survival.sum(axis=1), weights=[share, 100 - share])


def margin_needed(k, b, t, q, z):
    wear = physics.RisingWear(k, b)
    return brentq(lambda margin: wear.law(margin).cdf(t) - q, k * t, 12, rtol=1e-4)


def straight_paths(k, v, margin, q, z):
    return physics.StraightWear(k, v).law(margin).quantile(q)


def clean_batch(w, weak, good, left):
    def share(t):
        alive = np.array([w, 1 - w]) * np.exp(-np.array([weak, good]) * t)
        return 100 * alive[0] / alive.sum()

    return brentq(lambda t: share(t) - left, 0, 20_000)


def stronger_tower(a, m, sd, more):
    return physics.crossing_rate(a, m, sd, 1) / physics.crossing_rate(a + more, m, sd, 1)


@pytest.mark.parametrize("kind", PROBLEMS, ids=lambda kind: kind.make.__name__)
def test_another_way_gives_the_same_answer(kind):
    confirm("physics", kind, globals()[kind.make.__name__])
