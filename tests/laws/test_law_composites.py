"""Mixtures, competing causes and laws given by a hazard, against laws that they must equal."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

from relkit import InputError
from relkit.laws import (
    DN,
    Alpha,
    CompetingCauses,
    Exponential,
    HazardLaw,
    Lognormal,
    Mixture,
    Normal,
    Rayleigh,
    Uniform,
    Weibull,
)

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("law", "same"),
    [
        (
            CompetingCauses([Exponential(1e-4), Exponential(2e-4), Exponential(5e-4)]),
            Exponential(1 / 1250),
        ),
        (CompetingCauses([Weibull(1e9, 0.3)] * 2), Weibull(1e9 / 2 ** (1 / 0.3), 0.3)),
        (CompetingCauses([DN(1000, 0.02)]), DN(1000, 0.02)),
        (CompetingCauses([Normal(3, 2)]), Normal(3, 2)),
        (CompetingCauses([Uniform(2, 6), Uniform(7, 8)]), Uniform(2, 6)),
        (Mixture([Uniform(0, 2), Uniform(2, 8)], [0.25, 0.75]), Uniform(0, 8)),
        (Mixture([Lognormal(3, 1), Lognormal(3, 1), Alpha(1, 1)], [0.3, 0.7, 0]), Lognormal(3, 1)),
        (HazardLaw(lambda t: 0.002), Exponential(0.002)),
        (HazardLaw(lambda t: t / 400), Rayleigh(20)),
        (HazardLaw(lambda t: 0.05 / math.sqrt(t)), Weibull(100, 0.5)),
        (
            HazardLaw(lambda t: 1e-3 + 2e-6 * t),
            CompetingCauses([Exponential(1e-3), Weibull(1000, 2)]),
        ),
    ],
    ids=lambda law: law.name,
)
def test_a_composite_equals_its_closed_form(law, same):
    t = np.array([-np.inf, -1, 0, 1e-200, 1e-9, 1, 3, 6, 980, 1e5, 1e12, np.inf])
    for name in ("logcdf", "logsf", "logpdf", "loghazard"):
        assert_allclose(getattr(law, name)(t), getattr(same, name)(t), rtol=1e-11, err_msg=name)
    shares = np.array([0, 1e-30, 1e-6, 0.4, 0.9, 1])
    assert_allclose(law.quantile(shares), same.quantile(shares), rtol=1e-11)
    assert_allclose(law.gamma_life(shares), same.gamma_life(shares), rtol=1e-11)
    for name in ("mean", "std", "skewness", "kurtosis"):
        assert_allclose(getattr(law, name)(), getattr(same, name)(), rtol=1e-9, atol=1e-10)
    age = same.quantile(0.8)
    assert_allclose(law.mean_residual_life(age), same.mean_residual_life(age), rtol=1e-10)


def test_a_mixed_batch_cleans_itself():
    batch = Mixture([Exponential(1e-3), Exponential(1e-6)], [0.1, 0.9])
    assert_allclose(batch.hazard([0, 1e12, 1e308, np.inf]), [1.009e-4, 1e-6, 1e-6, 1e-6])
    weak = 1 / (1 + 9 * math.exp(0.999))
    assert_allclose(batch.surviving_shares([0, 1000]), [[0.1, weak], [0.9, 1 - weak]])
    assert_allclose(batch.mean(), 900_100)


def test_a_mixture_with_a_gap():
    batch = Mixture([Uniform(0, 1), Uniform(3, 4)], [0.5, 0.5])
    assert_allclose(batch.quantile([0.25, 0.75]), [0.5, 3.5])
    assert_allclose(batch.hazard([0.5, 2, 3.5]), [2 / 3, 0, 2])
    assert_allclose(batch.mean_residual_life(2), 1.5)


def test_competing_causes_match_the_simulated_first_failure():
    causes = [Weibull(5e4, 0.4), Exponential(1e-4), Weibull(9000, 5)]
    rng = np.random.default_rng(3)
    lives = np.min([cause.sample(40_000, rng) for cause in causes], axis=0)
    bathtub, t = CompetingCauses(causes), np.array([10, 1000, 5000, 9000])
    assert_allclose(bathtub.cdf(t), (lives[:, None] <= t).mean(axis=0), atol=0.008)
    assert_allclose([bathtub.mean(), bathtub.std()], [lives.mean(), lives.std()], rtol=0.015)


def test_infinite_moments_are_reported_as_infinite():
    slow = Alpha(2, 100)
    assert Mixture([slow, Exponential(1)], [0.01, 0.99]).mean() == math.inf
    pair = CompetingCauses([slow, slow])  # P falls as 1/t²
    assert pair.mean() < math.inf == pair.variance()
    lomax = HazardLaw(lambda t: 1.5 / (1 + t))  # P = (1 + t)^-1.5
    assert_allclose(lomax.mean(), 2)
    assert lomax.variance() == math.inf
    assert HazardLaw(lambda t: 0.5 / (1 + t)).mean() == math.inf


def test_a_hazard_with_jumps_written_for_one_number():
    law = HazardLaw(lambda t: 0.01 if t < 100 else 0 if t < 777.7 else 0.002)
    assert_allclose(-law.logsf([50, 100, 500, 1277.7]), [0.5, 1, 1, 2], rtol=1e-12)
    assert_allclose(law.mean(), 100 * (1 - 1 / math.e) + (677.7 + 500) / math.e, rtol=1e-11)


def test_a_hazard_that_overflows_or_swings():
    for exp in (np.exp, math.exp):
        gompertz = HazardLaw(lambda t, exp=exp: 0.01 * exp(t))
        assert_allclose(
            gompertz.logsf([1, 30, 1e4]), [-0.01 * math.expm1(1), -0.01 * math.expm1(30), -np.inf]
        )
        assert_allclose(gompertz.mean(), math.exp(0.01) * special.exp1(0.01))
    seasonal = HazardLaw(lambda t: 1 + np.sin(t))
    assert_allclose(-seasonal.logsf(500), 501 - math.cos(500), rtol=1e-12)
    t = np.linspace(0, 40, 40_001)
    assert_allclose(seasonal.mean(), np.trapezoid(np.exp(np.cos(t) - 1 - t), t), rtol=1e-6)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Mixture([], []), "one or more"),
        (lambda: Mixture([Exponential(1)], [0.9]), "sum must be 1"),
        (lambda: Mixture([Exponential(1)], [0.5, 0.5]), "one weight for each"),
        (lambda: Mixture([Exponential(1)] * 2, [1.5, -0.5]), "weights"),
        (lambda: CompetingCauses(Exponential(1)), "list"),
        (lambda: CompetingCauses([0.001]), "must be a law"),
        (lambda: HazardLaw(0.001), "function"),
        (lambda: HazardLaw(lambda t: 1 - t), "'hazard' must be from 0"),
        (lambda: HazardLaw(lambda t: math.nan), "numbers only"),
        (lambda: HazardLaw(lambda t: 1 / t), "infinite at t = 0"),
        (lambda: HazardLaw(lambda t: np.exp(-t)), "never fail"),
    ],
)
def test_bad_composites_are_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
