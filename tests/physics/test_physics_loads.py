"""Load, strength and burn-in: each formula against simulation, quadrature or exact arithmetic."""

import math
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

from relkit import InputError
from relkit.laws import (
    CompetingCauses,
    Exponential,
    Gamma,
    Lognormal,
    Mixture,
    Normal,
    Uniform,
    Weibull,
)
from relkit.physics import (
    Gumbel,
    burn_in_time,
    crossing_rate,
    cycle_reliability,
    largest_load,
    miner_damage,
    overload_probability,
    required_safety_factor,
    shrinking_reliability,
    weakening_reliability,
)

pytestmark = pytest.mark.filterwarnings("error")

LOAD, STRENGTH = Normal(100, 30), Normal(200, 40)
BATCH = Mixture([Exponential(1e-3), Exponential(1e-6)], [0.1, 0.9])


@pytest.fixture
def rng():
    return np.random.default_rng(10)


def assert_share(probability, events):
    """Within four standard errors of the simulated share."""
    error = math.sqrt(probability * (1 - probability) / len(events))
    assert abs(np.mean(events) - probability) < 4 * error


@pytest.mark.parametrize("rho", [-1, -0.6, 0, 0.5])
def test_normal_overload_matches_simulation(rho, rng):
    first, second = rng.standard_normal((2, 400_000))
    strengths = 200 + 40 * (rho * first + math.sqrt(1 - rho**2) * second)
    assert_share(overload_probability(LOAD, STRENGTH, rho), 100 + 30 * first > strengths)


def test_a_strength_that_follows_the_load_exactly_never_fails():
    assert overload_probability(LOAD, Normal(101, 30), 1) == 0


@pytest.mark.parametrize(
    ("load", "strength", "exact"),
    [
        (Exponential(1), Exponential(1e-12), 1 / (1 + 1e12)),
        (Weibull(1e9, 0.4), Weibull(5e9, 0.4), 1 / (1 + 5**0.4)),
        (Lognormal(0, 0.3), Lognormal(10, 0.4), special.ndtr(-20)),
        (Lognormal(0, 2), Lognormal(1, 1e-4), special.ndtr(-1 / math.hypot(2, 1e-4))),
        (Gamma(0.5, 1), Gamma(7, 1), special.betainc(7, 0.5, 0.5)),
        (Uniform(0, 3), Uniform(2, 7), 1 / 30),
        (Uniform(0, 1), Uniform(2, 7), 0),
        (LOAD, Mixture([STRENGTH], [1]), special.ndtr(-2)),
        (Mixture([Uniform(0, 1), Uniform(4, 5)], [0.7, 0.3]), Uniform(2, 7), 0.15),
    ],
)
def test_the_overload_integral_matches_closed_forms(load, strength, exact):
    assert_allclose(overload_probability(load, strength), exact, rtol=1e-9)


@pytest.mark.parametrize("rho", [-0.5, 0, 0.8])
@pytest.mark.parametrize(
    ("q", "load_cv", "strength_cv"), [(1e-3, 0.2, 0.1), (1e-9, 0.5, 0.15), (0.4, 0.1, 2)]
)
def test_the_safety_factor_just_meets_its_target(q, load_cv, strength_cv, rho):
    factor = required_safety_factor(q, load_cv, strength_cv, rho)
    reached = overload_probability(Normal(1, load_cv), Normal(factor, factor * strength_cv), rho)
    assert_allclose(reached, q, rtol=1e-10)


def test_no_scatter_or_no_demand_needs_no_margin():
    assert required_safety_factor(1e-6, 0, 0) == required_safety_factor(0.7, 0.2, 0.1) == 1


def test_cycles_match_simulation(rng):
    loads = rng.normal(100, 30, (50_000, 20))
    assert_share(cycle_reliability(LOAD, 170, 20), loads.max(axis=1) < 170)
    assert_share(
        cycle_reliability(LOAD, STRENGTH, 20), loads.max(axis=1) < rng.normal(200, 40, 50_000)
    )
    weakened = 200 * 0.98 ** np.arange(20)
    assert_share(weakening_reliability(LOAD, 200, 0.98, 20), (loads < weakened).all(axis=1))


def test_a_strength_with_the_loads_own_law_is_the_largest_once_in_k_plus_one():
    cycles = np.array([0, 1, 10, 10**4, 10**9])
    assert_allclose(cycle_reliability(LOAD, LOAD, cycles), 1 / (cycles + 1), rtol=1e-10)


def test_shrinking_and_weakening_are_products_over_the_cycles():
    p, alpha = Fraction(99, 100), Fraction(999, 1000)
    exact = [float(math.prod(p * alpha**k for k in range(count))) for count in (0, 1, 2, 30)]
    assert_allclose(shrinking_reliability(0.99, 0.999, [0, 1, 2, 30]), exact, rtol=1e-13)
    # Under a uniform load, p is in proportion to the strength.
    assert_allclose(
        weakening_reliability(Uniform(0, 100), 99, 0.999, [0, 1, 2, 30]), exact, rtol=1e-13
    )
    assert shrinking_reliability(1, 0, [0, 1, 2]).tolist() == [1, 1, 0]
    assert cycle_reliability(Uniform(5, 6), 1, [0, 1]).tolist() == [1, 0]


def test_miners_sum_skips_levels_under_the_fatigue_limit():
    assert_allclose(miner_damage([1e3, 5e4, 1e9], [1e4, 2e5, np.inf]), 0.35)


def test_rices_rate_matches_the_crossings_of_a_simulated_load(rng):
    size, step = 2**20, 0.05
    frequencies = 2 * np.pi * np.fft.rfftfreq(size, step)
    spectrum = np.fft.rfft(rng.standard_normal(size)) * np.exp(-(frequencies**2) / 8)
    load = 50 + 30 * np.fft.irfft(spectrum)
    levels = 50 + load.std() * np.array([0, 1, 2])
    counted = [((load[:-1] < a) & (load[1:] >= a)).sum() / (size * step) for a in levels]
    assert_allclose(
        crossing_rate(levels, 50, load.std(), np.diff(load).std() / step), counted, rtol=0.06
    )


@pytest.mark.parametrize("load", [LOAD, Exponential(0.1), Weibull(10, 2), Lognormal(1, 0.3)])
def test_the_largest_load_tends_to_gumbels_law(load):
    shares, errors = np.linspace(0.01, 0.99, 50), []
    for cycles in (10, 10**3, 10**9):
        levels = largest_load(load, cycles).quantile(shares)
        errors.append(np.abs(np.exp(cycles * load.logcdf(levels)) - shares).max())
    assert errors[0] > errors[2] < 0.012 and errors[1] < 0.04


def test_gumbels_law_matches_a_sample(rng):
    law, sample = Gumbel(10, 2), rng.gumbel(10, 2, 100_000)
    assert_share(law.cdf(12), sample < 12)
    assert_allclose(law.mean(), sample.mean(), atol=0.03)
    assert_allclose(law.sf([-1e9, 110]), [1, math.exp(-50)])


def test_burn_in_matches_the_closed_form():
    assert_allclose(BATCH.hazard(0), 1.009e-4)
    for target in (1e-4, 2e-6, 1.0001e-6):
        exact = math.log((1e-3 - target) / (target - 1e-6) / 9) / 0.999e-3
        assert_allclose(burn_in_time(BATCH, target), exact, rtol=1e-10)
    assert burn_in_time(BATCH, 2e-4) == 0


def test_burn_in_stops_on_the_falling_side_of_a_bathtub():
    bathtub = CompetingCauses([Weibull(1, 0.5), Weibull(4, 2)])  # 1/(2√t) + t/8
    assert_allclose(burn_in_time(bathtub, 0.625), 1)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: overload_probability(100, STRENGTH), "'load' must be a law"),
        (lambda: overload_probability(LOAD, STRENGTH, 1.2), "correlation"),
        (lambda: overload_probability(LOAD, Weibull(200, 5), 0.5), "normal strength"),
        (lambda: required_safety_factor(1e-6, 0.1, 0.25), "varies too much"),
        (lambda: required_safety_factor(0, 0.1, 0.1), "'q'"),
        (lambda: required_safety_factor(0.01, -0.1, 0.1), "load_cv"),
        (lambda: cycle_reliability(LOAD, math.nan, 5), "strength"),
        (lambda: cycle_reliability(LOAD, 150, -1), "cycles"),
        (lambda: shrinking_reliability(0.9, 1.1, 3), "alpha"),
        (lambda: weakening_reliability(LOAD, 150, 0.9, 10**12), "cycles"),
        (lambda: miner_damage([1, 2], [5, 0]), "above zero"),
        (lambda: miner_damage([1, 2], [5, 6, 7]), "same length"),
        (lambda: miner_damage([1, 2], [5]), "same length"),
        (lambda: crossing_rate(3, 0, 0, 1), "std"),
        (lambda: largest_load(LOAD, 1), "cycles"),
        (lambda: burn_in_time(BATCH, 5e-7), "least value is 1e-06"),
    ],
)
def test_impossible_input_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
