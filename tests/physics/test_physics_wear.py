"""The laws of wear against the first crossings of simulated paths."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

from relkit import InputError
from relkit.physics import DiffusionWear, RisingWear, StraightWear, crossing_times

pytestmark = pytest.mark.filterwarnings("error")


def distance(law, lives, end):
    t = np.linspace(0, end, 200)
    return np.abs(law.cdf(t) - (lives[:, None] <= t).mean(axis=0)).max()


def test_straight_paths_give_the_alpha_law():
    wear = StraightWear(0.02, 0.6)
    lives = crossing_times([4000], wear.paths([4000], 20_000, np.random.default_rng(1)), 10)
    assert_allclose([wear.law(10).alpha, wear.law(10).beta], [1 / 0.6, 10 / 0.012])
    assert distance(wear.law(10), lives, 4000) < 0.012


def test_diffusion_gives_dn_and_not_dm():
    wear, step = DiffusionWear(0.02, 0.3), 4
    t = np.arange(0, 1201, step)
    # Siegmund's correction for the crossings that fall between two readings.
    margin = 10 - 0.5826 * 0.3 * math.sqrt(step)
    lives = crossing_times(t, wear.paths(t, 8000, np.random.default_rng(2)), margin)
    assert_allclose([wear.law(10).mu, wear.law(10).nu], [500, 0.3 / math.sqrt(0.2)])
    assert distance(wear.law(10), lives, 1200) < 0.02
    assert distance(RisingWear(0.02, 0.3).law(10), lives, 1200) > 0.1


@pytest.mark.parametrize("nu", [0.05, 0.2, 0.5])
def test_rising_paths_give_about_dm(nu):
    wear, t = RisingWear(1, nu), np.linspace(0, 2.5, 51)
    exact = special.gammaincc(t / nu**2, 1 / nu**2)  # a rising path has crossed if it is above
    paths = wear.paths(t, 2000, np.random.default_rng(3))
    assert (np.diff(paths) >= 0).all()
    assert_allclose((paths >= 1).mean(axis=0), exact, atol=0.04)
    assert np.abs(wear.law(1).cdf(t) - exact).max() < 0.14 * nu


@pytest.mark.parametrize(
    "wear", [StraightWear(0.02, 0.2), DiffusionWear(0.02, 0.1), RisingWear(0.02, 0.1)]
)
def test_estimates_recover_the_model_from_uneven_readings(wear):
    t = [0, 10, 50, 60, 200]
    found = type(wear).estimate(t, wear.paths(t, 10_000, np.random.default_rng(4)))
    assert_allclose(list(vars(found).values()), list(vars(wear).values()), rtol=0.03)


def test_estimates_on_a_table_small_enough_to_do_on_paper():
    found = DiffusionWear.estimate([4, 8], [[1, 4], [2, 4]])  # steps 1, 3, 2, 2
    assert_allclose([found.speed, found.diffusion**2], [0.5, 2 / 3 / 4])
    found = StraightWear.estimate([1, 2], [[1, 2], [3, 6]])
    assert_allclose([found.speed, found.variation], [2, math.sqrt(2) / 2])


def test_a_crossing_is_the_first_one_and_is_interpolated():
    paths = [[1, 3, 1, 5], [4, 4, 4, 4], [0, 1, 1, 1], [0, 0, 0, 2]]
    assert crossing_times([10, 20, 30, 40], paths, 2).tolist() == [15, 5, np.inf, 40]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: DiffusionWear(-1, 1), "speed"),
        (lambda: StraightWear(1, 0), "variation"),
        (lambda: RisingWear(1, 1).law(0), "margin"),
        (lambda: DiffusionWear(1, 1).paths([2, 1], 5, np.random.default_rng(0)), "rising list"),
        (lambda: DiffusionWear(1, 1).paths([], 5, np.random.default_rng(0)), "rising list"),
        (lambda: DiffusionWear(1, 1).paths([1], 10**10, np.random.default_rng(0)), "units"),
        (lambda: DiffusionWear.estimate([1, 2], [[1, 2, 3]]), "one column a time"),
        (lambda: DiffusionWear.estimate([1, 2], [[1, math.nan]]), "readings"),
        (lambda: DiffusionWear.estimate([0, 2], [[1, 2]]), "first reading"),
        (lambda: DiffusionWear.estimate([1, 2], [[-1, -3]]), "do not grow"),
        (lambda: DiffusionWear.estimate([1], [[2]]), "no scatter"),
        (lambda: StraightWear.estimate([1, 2], [[1, 3]]), "no scatter"),
    ],
)
def test_impossible_wear_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
