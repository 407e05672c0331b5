import math

import mpmath as mp
import numpy as np
import pytest
from scipy import special, stats

from relkit import renewal
from relkit.errors import InputError
from relkit.laws import DN, Alpha, Exponential, Gamma, Lognormal, Normal, Uniform, Weibull

DEVICE_2 = Weibull(7.85e-7**-0.5, 2)


def test_published_values():
    assert renewal.function(Exponential(0.001), 1000) == pytest.approx(1)
    assert renewal.flow(Exponential(0.001), [0, 1000]) == pytest.approx([0.001, 0.001])
    assert DEVICE_2.mean() == pytest.approx(1000.25, abs=0.005)
    assert renewal.function(DEVICE_2, 1000) == pytest.approx(0.623817, abs=5e-7)
    assert renewal.flow(DEVICE_2, 1000) == pytest.approx(9.9752e-4, abs=5e-9)


@pytest.mark.parametrize("shape", [0.2, 0.5, 1, 2, 7.3, 400])
def test_gamma_closed_form(shape):
    x = shape * np.r_[1e-9, 1e-3, np.linspace(0.05, 4, 80), 20, 100]
    shapes = shape * np.arange(1, 1000)[:, None]
    law = Gamma(shape, 250)
    exact = special.gammainc(shapes, x).sum(axis=0)
    np.testing.assert_allclose(renewal.function(law, 250 * x), exact, atol=1e-7, rtol=0)
    slope = stats.gamma.pdf(x, shapes).sum(axis=0)
    np.testing.assert_allclose(250 * renewal.flow(law, 250 * x), slope, 1e-6, 1e-7 / shape)


def weibull_series(shape, t, terms=120):
    """H and h for scale 1, by the power series of Smith and Leadbetter."""
    with mp.workdps(60):
        b, t = mp.mpf(shape), mp.mpf(t)
        moments = [mp.gamma(k * b + 1) / mp.factorial(k) for k in range(terms)]
        a = [0]
        for k in range(1, terms):
            a.append(moments[k] - mp.fdot(moments[1:k], a[:0:-1]))
        parts = [-((-(t**b)) ** k) * a[k] / mp.gamma(k * b + 1) for k in range(terms)]
        return float(sum(parts)), float(sum(k * b * x / t for k, x in enumerate(parts)))


@pytest.mark.parametrize(("shape", "last"), [(0.3, 100), (0.5, 60), (2, 4)])
def test_weibull_against_its_power_series(shape, last):
    t = [1e-8, 0.01, 0.5, 2, last]
    count, slope = zip(*(weibull_series(shape, each) for each in t), strict=True)
    np.testing.assert_allclose(renewal.function(Weibull(1, shape), t), count, atol=1e-7, rtol=0)
    np.testing.assert_allclose(renewal.flow(Weibull(1, shape), t), slope, rtol=1e-6)


def test_a_density_with_jumps():
    t = np.linspace(0, 2, 21)
    exact = np.exp(t) - 1 - np.maximum(t - 1, 0) * np.exp(t - 1)
    np.testing.assert_allclose(renewal.function(Uniform(0, 1), t), exact, atol=1e-7, rtol=0)


def test_a_narrow_law_keeps_its_staircase():
    t, n = np.array([40.0, 40.01, 40.5]), np.arange(1, 50)[:, None]
    exact = special.ndtr((t - n) / (0.002 * np.sqrt(n))).sum(axis=0)
    np.testing.assert_allclose(renewal.function(Normal(1, 0.002), t), exact, atol=1e-6, rtol=0)


@pytest.mark.parametrize("law", [Weibull(1, 0.5), Weibull(1, 3), DN(1, 0.7), Lognormal(0, 0.5)])
def test_asymptote_bounds_and_limit_of_the_flow(law):
    far = 400 * law.mean()
    assert renewal.function(law, far) == pytest.approx(renewal.asymptote(law, far), abs=1e-6)
    assert renewal.flow(law, far) == pytest.approx(1 / law.mean(), rel=1e-6)
    t = np.array([0.6, 1, 1.5])
    counted = renewal.simulate_failures(law, t, 20_000, np.random.default_rng(3))
    error = 4 * counted.std(axis=0) / math.sqrt(20_000)
    lower, upper = renewal.bounds(law, t)
    assert np.all(abs(counted.mean(axis=0) - renewal.function(law, t)) < error)
    assert np.all((lower - error < counted.mean(axis=0)) & (counted.mean(axis=0) < upper + error))


def test_t_over_the_mean_is_an_upper_bound_for_an_ageing_element():
    t = np.linspace(10, 5000, 50)
    assert np.all(renewal.function(DEVICE_2, t) < t / DEVICE_2.mean())


def test_shapes_and_tiny_times():
    assert renewal.function(DEVICE_2, np.zeros((2, 1))).tolist() == [[0], [0]]
    assert renewal.function(DEVICE_2, []).shape == (0,)
    assert renewal.function(DEVICE_2, 1e-3) == pytest.approx(7.85e-13, rel=1e-10, abs=0)
    assert isinstance(renewal.function(DEVICE_2, 1), float)
    assert renewal.flow(Weibull(1, 0.5), 0) == math.inf


def test_the_law_of_the_count():
    for spares in (0, 3, 12):
        exact = special.gammaincc(2.5 * (spares + 1), [5, 30])
        assert renewal.enough_spares(Gamma(2.5, 1), [5, 30], spares) == pytest.approx(
            exact, abs=1e-7
        )
    assert renewal.spares_for_period(Exponential(1), 10, 0.95, exact=True) == 15
    assert renewal.spares_for_period(Exponential(1), 10, 0.95) == 16  # 10 + 1.645·√10 = 15.2
    assert renewal.spares_for_period(DEVICE_2, 0, 0.95, exact=True) == 0


def test_stock_against_simulation():
    counts = renewal.simulate_failures(DEVICE_2, 43_800, 5000, np.random.default_rng(4))
    assert counts.var() == pytest.approx(DEVICE_2.variance() * 43_800 / 1000.25**3, rel=0.07)
    needed = np.quantile(counts, 0.95, method="inverted_cdf")
    assert renewal.spares_for_period(DEVICE_2, 43_800, 0.95, exact=True) == needed
    assert renewal.spares_for_period(DEVICE_2, 43_800, 0.95) - needed in (0, 1)


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: renewal.function(DEVICE_2, [1, -2]), "'t'.*-2"),
        (lambda: renewal.function(DEVICE_2, math.nan), "'t'.*nan"),
        (lambda: renewal.function(DEVICE_2, 1e12), "too long"),
        (lambda: renewal.flow(0.001, 1), "'law'.*0.001"),
        (lambda: renewal.asymptote(Alpha(3, 3), 1), "finite mean"),
        (lambda: renewal.enough_spares(DEVICE_2, 1, -1), "'spares'"),
        (lambda: renewal.spares_for_period(DEVICE_2, 1, 95), "'level'.*95"),
        (lambda: renewal.spares_for_period(DEVICE_2, 1, 1 - 1e-9, exact=True), "0.99999"),
        (lambda: renewal.simulate_failures(DEVICE_2, 1e12, 10, np.random.default_rng()), "limited"),
    ],
)
def test_impossible_input_is_named(call, named):
    with pytest.raises(InputError, match=named):
        call()
