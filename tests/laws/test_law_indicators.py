"""Moments, life indicators and the interface that all laws share."""

import dataclasses
import math
import pickle
import subprocess
import sys

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.integrate import quad

from relkit import InputError
from relkit.laws import (
    DM,
    DN,
    LAWS,
    Alpha,
    CompetingCauses,
    Exponential,
    Gamma,
    HazardLaw,
    Lognormal,
    Mixture,
    Normal,
    Rayleigh,
    TruncatedNormal,
    Uniform,
    Weibull,
    poisson_count,
)

pytestmark = pytest.mark.filterwarnings("error")

PLAIN = [
    Exponential(0.002),
    Weibull(900, 1.7),
    Rayleigh(400),
    Normal(1000, 200),
    *(TruncatedNormal(mu, 300) for mu in (-12000, -901, -899, 0, 500)),
    Lognormal(6, 0.4),
    Gamma(2.5, 300),
    Uniform(100, 700),
    DM(800, 0.6),
    DN(800, 0.6),
]
COMPOSITE = [
    Mixture([Exponential(0.01), Weibull(900, 3), Normal(500, 50)], [0.2, 0.5, 0.3]),
    CompetingCauses([Exponential(0.001), Weibull(900, 4)]),
    HazardLaw(lambda t: 0.001 + 2e-6 * t),
]
every_law = pytest.mark.parametrize(
    "law", [*PLAIN, Alpha(4, 3000), *COMPOSITE], ids=lambda law: law.name
)
finite_laws = pytest.mark.parametrize("law", PLAIN + COMPOSITE, ids=lambda law: law.name)


@finite_laws
def test_moments_are_integrals_of_the_density(law):
    edges = np.linspace(law.quantile(1e-20), law.gamma_life(1e-25), 400)
    edges = np.union1d(edges, law.quantile(0.5 ** np.arange(1, 60)))
    if law.support[0] < 0:
        edges = np.union1d(edges, 0)
    nodes, weights = np.polynomial.legendre.leggauss(12)
    half = np.diff(edges)[:, None] / 2
    t = edges[:-1, None] + half * (1 + nodes)
    mass = half * weights * law.pdf(t)
    mean = (mass * t).sum()
    m2, m3, m4 = ((mass * (t - mean) ** n).sum() for n in (2, 3, 4))
    assert_allclose(
        [mass.sum(), law.mean(), law.variance(), law.cv()],
        [1, mean, m2, m2**0.5 / mean],
        rtol=1e-10,
    )
    assert_allclose([law.skewness(), law.kurtosis()], [m3 / m2**1.5, m4 / m2**2 - 3], atol=1e-9)


@finite_laws
def test_mean_residual_life_is_the_area_under_the_rest_of_the_curve(law):
    ages = law.quantile([0.1, 0.999])
    areas = [quad(law.sf, age, law.gamma_life(1e-20), epsabs=0, epsrel=1e-11)[0] for age in ages]
    assert_allclose(law.mean_residual_life(ages), areas / law.sf(ages), rtol=1e-9)
    assert_allclose(law.mean_residual_life(-5000), law.mean() + 5000)


@pytest.mark.parametrize("unit", [1e-9, 1, 1e12])
def test_mean_residual_life_far_into_the_tail_in_any_unit(unit):
    x = np.array([0, 1e-6, 1, 900, 1e5, 1e7, 1e20])
    assert_allclose(Exponential(1 / unit).mean_residual_life(x * unit), unit, rtol=1e-9)
    assert_allclose(
        Gamma(2, unit).mean_residual_life(x * unit), unit * (2 + x) / (1 + x), rtol=1e-9
    )
    heavy = Weibull(unit, 0.5).mean_residual_life(x * unit)
    assert_allclose(heavy, 2 * unit * (1 + np.sqrt(x)), rtol=1e-9)


def test_published_values():
    assert round(Exponential(0.004).sf(250), 3) == 0.368
    assert (round(Rayleigh(1).mean(), 3), round(Rayleigh(1).std(), 3)) == (1.253, 0.655)
    assert Gamma(16, 3).cv() == 0.25
    assert_allclose([DM(100, 2).mean(), DM(100, 2).variance()], [300, 240_000])
    assert_allclose(Rayleigh(10).hazard([1, 2, 3]), [0.01, 0.02, 0.03])


def test_the_alpha_law_has_only_an_approximate_mean():
    law = Alpha(12, 6000)
    assert law.mean() == law.variance() == law.mean_residual_life(500) == math.inf
    assert math.isnan(law.cv())
    trimmed = quad(lambda t: t * law.pdf(t), 200, law.gamma_life(1e-10))[0]
    assert_allclose(law.approximate_mean(), trimmed, rtol=4 / 12**4)


def test_only_the_exponential_law_forgets_its_age():
    ages = np.array([0, 100, 1e7])
    assert_allclose(Exponential(0.001).conditional_sf(ages, ages + 50), math.exp(-0.05))
    assert_allclose(Weibull(1, 2).conditional_sf(100, 100.01), math.exp(-2.0001))
    assert Weibull(1, 2).conditional_sf(3, [3, np.inf]).tolist() == [1, 0]


@pytest.mark.parametrize(
    "name", ["weibull", "normal", "truncated-normal", "lognormal", "gamma", "uniform", "dm", "dn"]
)
@settings(max_examples=20)
@given(log_mean=st.floats(-9, 12), log_cv=st.floats(-5, 0.34))
def test_from_moments_returns_the_moments(name, log_mean, log_cv):
    mean, cv = 10**log_mean, min(10**log_cv, 0.9999 if name == "truncated-normal" else 9)
    law = LAWS[name].from_moments(mean, cv)
    assert_allclose([law.mean(), law.cv()], [mean, cv], rtol=1e-9)


def test_one_parameter_families_have_one_variation():
    assert Exponential.from_moments(500, 1) == Exponential(0.002)
    assert_allclose(Rayleigh.from_moments(500, math.sqrt(4 / math.pi - 1)).mean(), 500)


@pytest.mark.parametrize(
    ("family", "cv"),
    [
        (Exponential, 0.5),
        (Rayleigh, 1),
        (TruncatedNormal, 1),
        (DM, 2.3),
        (Alpha, 0.2),
        (Weibull, 1e200),
    ],
)
def test_moments_out_of_a_familys_reach_are_refused(family, cv):
    with pytest.raises(InputError, match=family.name):
        family.from_moments(100, cv)


def test_the_other_ways_to_write_a_weibull_law():
    law = Weibull.from_coefficient(7.85e-7, 2)
    assert round(law.mean(), 2) == 1000.25
    assert_allclose([law.sf(500), law.coefficient], [math.exp(-7.85e-7 * 500**2), 7.85e-7])
    law = Weibull.from_divisor(4000, 1.5)
    assert_allclose([law.sf(100), law.divisor], [math.exp(-0.25), 4000])


@every_law
def test_shapes_are_kept_and_samples_are_quantiles(law):
    for name in (
        "cdf",
        "sf",
        "pdf",
        "hazard",
        "logcdf",
        "logsf",
        "logpdf",
        "loghazard",
        "quantile",
    ):
        function = getattr(law, name)
        assert isinstance(function(1), float) and isinstance(function(0), float)
        assert function([]).shape == (0,)
        assert_allclose(
            function([[0, 0.5], [1, 0.2]]),
            [[function(0), function(0.5)], [function(1), function(0.2)]],
        )
    lives = law.sample(50, np.random.default_rng(1))
    assert_allclose(law.cdf(lives), np.random.default_rng(1).random(50), rtol=1e-11)
    assert_allclose(law.sf(law.gamma_life(90)), 0.9)


@pytest.mark.parametrize("law", [*PLAIN, Alpha(4, 3000)], ids=lambda law: law.name)
def test_a_law_is_a_frozen_value_with_checked_parameters(law):
    assert LAWS[law.name](**law.parameters) == law == pickle.loads(pickle.dumps(law))
    assert law.title
    for name in law.parameters:
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(law, name, 1)
        signed = name in ("low", "high") or (name == "mu" and "normal" in law.name)
        for bad in [math.nan, math.inf, "many", None, [1, 2], 1j] + [0, -1] * (not signed):
            with pytest.raises(InputError, match=name):
                dataclasses.replace(law, **{name: bad})


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Uniform(5, 5), "must end after"),
        (lambda: Weibull(1, 2).sf([1, math.nan]), "'t'"),
        (lambda: Weibull(1, 2).hazard("soon"), "'t'"),
        (lambda: Weibull(1, 2).quantile(90), "probability"),
        (lambda: Weibull(1, 2).gamma_life(101), "gamma"),
        (lambda: Weibull(1, 2).sample(10**12, np.random.default_rng(0)), "'n'"),
        (lambda: Weibull(1, 2).conditional_sf([1, 3], [2, 2]), "from 3.0 to 2.0"),
        (lambda: Weibull(1, 2).conditional_sf([1, 3], [4, 5, 6]), "same length"),
        (lambda: Uniform(0, 1).conditional_sf(1, 2), "No unit survives"),
        (lambda: Uniform(0, 1).mean_residual_life(2), "No unit survives"),
        (lambda: poisson_count(1.5, 2), "whole"),
        (lambda: poisson_count(1, -2), "expected"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_poisson_counts_match_exact_terms_and_simulated_renewals():
    exact = [float(mp.exp(-900) * mp.mpf(900) ** k / mp.factorial(k)) for k in (400, 900, 1500)]
    assert_allclose(poisson_count([400, 900, 1500], 900), exact, rtol=1e-11)
    assert_array_equal(poisson_count([0, 1], 0), [1, 0])
    lives = Exponential(0.01).sample(400_000, np.random.default_rng(2)).reshape(-1, 20)
    failures = (lives.cumsum(axis=1) <= 250).sum(axis=1)
    simulated = [(failures <= k).mean() for k in range(6)]
    assert_allclose(poisson_count(range(6), 2.5, at_most=True), simulated, atol=0.012)


def test_the_laws_load_without_the_slow_modules():
    script = "import sys, relkit.laws, relkit.physics; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], encoding="utf-8").split()
    assert "relkit.laws" in loaded and not {"scipy.stats", "matplotlib"} & set(loaded)
