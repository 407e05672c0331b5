"""The mean and the allowed number of load cycles, against exact values and simulation."""

import math

import numpy as np
import pytest
from scipy import special
from scipy.integrate import quad

from relkit import InputError
from relkit.laws import Exponential, Normal, Uniform, Weibull
from relkit.physics import allowed_cycles, cycle_reliability, mean_cycles

LOAD = Normal(100, 30)


@pytest.mark.parametrize(
    ("load", "strength", "mean"),
    [
        (LOAD, 100, 2),
        (LOAD, 400, 1 / special.ndtr(-10)),
        (Uniform(10, 20), 5, 1),
        (Uniform(0, 1), Uniform(0, 0.9), math.log(10) / 0.9),
        (Exponential(1), Exponential(3), 1.5),
        (Exponential(0.9), Exponential(1), 10),
        (Weibull(2, 3), Weibull(1, 3), 8 / 7),
        (Uniform(0, 1), 2, math.inf),
        (Uniform(0, 1), Uniform(0.5, 1.01), math.inf),
        (LOAD, Normal(200, 31), math.inf),
    ],
)
def test_exact_means(load, strength, mean):
    assert mean_cycles(load, strength) == pytest.approx(mean, rel=1e-7)


def test_normal_laws_against_quadrature():
    def term(z):
        return math.exp(-z * z / 2 - special.log_ndtr(-(100 + 20 * z) / 30))

    expected = quad(term, -20, 30, points=[4])[0] / math.sqrt(2 * math.pi)
    assert mean_cycles(LOAD, Normal(200, 20)) == pytest.approx(expected, rel=1e-7)


def test_against_simulated_parts():
    rng = np.random.default_rng(1)
    broken = rng.normal(100, 30, (10_000, 400)) > rng.uniform(110, 150, (10_000, 1))
    lives = broken.argmax(axis=1) + 1
    assert broken.any(axis=1).all()
    assert mean_cycles(LOAD, Uniform(110, 150)) == pytest.approx(lives.mean(), rel=0.04)
    allowed = allowed_cycles(LOAD, Uniform(110, 150), 0.4)
    assert (lives > allowed).mean() >= 0.4 > (lives > allowed + 1).mean()


@pytest.mark.parametrize(
    ("load", "strength"), [(Exponential(1), Exponential(1)), (LOAD, Normal(200, 30))]
)
def test_a_diverging_mean_is_never_given_as_a_number(load, strength):
    with pytest.raises(InputError, match="infinite"):
        mean_cycles(load, strength)


@pytest.mark.parametrize("strength", [150, 250, Normal(200, 40), Normal(300, 10), Weibull(250, 8)])
@pytest.mark.parametrize("target", [0.3, 0.9, 0.999])
def test_one_more_cycle_than_allowed_misses_the_target(strength, target):
    allowed = allowed_cycles(LOAD, strength, target)
    met, missed = cycle_reliability(LOAD, strength, [allowed, allowed + 1])
    assert met >= target > missed


def test_the_ends_of_the_allowed_cycles():
    load = Uniform(0, 10)
    assert [allowed_cycles(load, 9, p) for p in (0.91, 0.9, 0.81, 0.729)] == [0, 1, 2, 3]
    assert allowed_cycles(load, -1, 0.5) == 0
    assert allowed_cycles(load, 11, 0.5) == allowed_cycles(load, Uniform(9, 19), 0.8) == math.inf
    for target in (0, 1, 95, math.nan, "high"):
        with pytest.raises(InputError, match="reliability"):
            allowed_cycles(load, 9, target)
