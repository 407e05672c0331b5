"""Every law against its textbook definition in mpmath, and at the ends of the floats."""

import math

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from relkit.laws import (
    DM,
    DN,
    LAWS,
    Alpha,
    Exponential,
    Gamma,
    Lognormal,
    Normal,
    Rayleigh,
    TruncatedNormal,
    Uniform,
    Weibull,
)

pytestmark = pytest.mark.filterwarnings("error")

HARD = [
    *(Exponential(rate) for rate in (1e-12, 1e9)),
    *(Weibull(1e3, shape) for shape in (0.1, 0.5, 1, 3.5, 400)),
    Rayleigh(250),
    *(Normal(mu, 10) for mu in (-5, 1000)),
    *(TruncatedNormal(mu, 10) for mu in (-1e7, -400, -29, -3, 0, 1e-3, 12, 500, 1e5)),
    *(Lognormal(7, sigma) for sigma in (0.01, 1, 5)),
    *(Gamma(shape, 10) for shape in (1e-3, 0.4, 1, 3, 99, 150, 2500)),
    Uniform(0, 1e-9),
    Uniform(200, 900),
    *(Alpha(alpha, 3000) for alpha in (0.01, 1, 5, 60)),
    *(family(1000, nu) for family in (DM, DN) for nu in (1e-4, 0.02, 0.7, 5, 300)),
]
SHARES = np.array([1e-250, 1e-40, 1e-12, 1e-5, 0.01, 0.3, 0.5])


def textbook(law, t):
    """F, P and f, straight from the definition."""
    t, (a, b, *_) = mp.mpf(t), [*map(mp.mpf, law.parameters.values()), None]
    cdf, pdf = mp.ncdf, mp.npdf
    match law.name:
        case "exponential" | "rayleigh" | "weibull":
            a, b = {"exponential": (1 / a, 1), "rayleigh": (a * mp.sqrt(2), 2)}.get(
                law.name, (a, b)
            )
            h = (t / a) ** b
            return -mp.expm1(-h), mp.exp(-h), b * h / t * mp.exp(-h)
        case "normal":
            return cdf((t - a) / b), cdf((a - t) / b), pdf(t, a, b)
        case "lognormal":
            z = (mp.log(t) - a) / b
            return cdf(z), cdf(-z), pdf(z) / (b * t)
        case "truncated-normal":
            kept, z = cdf(a / b), (t - a) / b
            failed = cdf(z) - cdf(-a / b) if a > 0 else kept - cdf(-z)
            return failed / kept, cdf(-z) / kept, pdf(t, a, b) / kept
        case "gamma":
            x = t / b
            density = x ** (a - 1) * mp.exp(-x) / mp.gamma(a) / b
            if x < a + 20:
                lower = mp.gammainc(a, 0, x, regularized=True)
                return lower, 1 - lower, density
            upper = mp.gammainc(a, x, regularized=True)
            return 1 - upper, upper, density
        case "uniform":
            return (t - a) / (b - a), (b - t) / (b - a), 1 / (b - a)
        case "alpha":
            z = a - b / t
            return cdf(z) / cdf(a), (cdf(-z) - cdf(-a)) / cdf(a), pdf(z) * b / t**2 / cdf(a)
    z, w = (t - a) / (b * mp.sqrt(a * t)), (t + a) / (b * mp.sqrt(a * t))
    if law.name == "dm":
        return cdf(z), cdf(-z), pdf(z) * w / (2 * t)
    returned = mp.exp(2 / b**2) * cdf(-w)
    return cdf(z) + returned, cdf(-z) - returned, pdf(z) * mp.sqrt(a / t**3) / b


def assert_textbook(law, times):
    times = np.array([t for t in times if law.support[0] < t < law.support[1]])
    assert times.size
    rows = []
    for t in times:
        subtracts = law.name in ("truncated-normal", "alpha", "dn")
        with mp.workdps(70 + subtracts * int(abs(math.log10(abs(t) or 1)))):
            q, p, f = textbook(law, t)
            logs = (mp.log(q), mp.log1p(-q)) if q < p else (mp.log1p(-p), mp.log(p))
            rows.append([float(x) for x in (*logs, mp.log(f), mp.log(f / p))])
    logcdf, logsf, logpdf, loghazard = np.transpose(rows)
    assert_allclose(law.logcdf(times), logcdf, rtol=1e-10, atol=1e-300)
    assert_allclose(law.logsf(times), logsf, rtol=1e-10, atol=1e-300)
    assert_allclose(law.logpdf(times), logpdf, rtol=1e-12, atol=1e-10)
    assert_allclose(law.loghazard(times), loghazard, rtol=1e-12, atol=1e-10)


@pytest.mark.parametrize(
    ("function", "t", "expected"),
    [
        (DN(1000, 0.02).cdf, 980, 0.15860588592531852148),
        (
            DN(1, 1e-4).logsf,
            [2000, 5000, 20000, 50000, 200000],
            [
                -99900025020.837485164,
                -249900010022.21192147,
                -999900002524.29136305,
                -2499900001025.6657992,
                -9999900000277.7452407,
            ],
        ),
        (TruncatedNormal(-400, 10).cdf, 0.2, 0.55098512043761168296),
        (Gamma(3, 10).hazard, 9000, 0.099778024690749714832),
    ],
)
def test_values_that_the_plain_formulas_lose(function, t, expected):
    assert_allclose(function(t), expected, rtol=1e-14)


def test_every_family_has_hard_cases():
    assert {law.name for law in HARD} == set(LAWS)


@pytest.mark.parametrize("law", HARD, ids=repr)
def test_both_tails_match_mpmath(law):
    beyond = law.quantile(0.7) * np.array(
        [1e-9, 1e-3, 0.9, 1.1] + [3, 1e3, 1e9] * (law != Weibull(1e3, 400))
    )
    times = np.concatenate([law.quantile(SHARES), law.gamma_life(100 * SHARES), beyond])
    assert_textbook(law, times)


def decades(low, high):
    return st.floats(low, high).map(lambda x: 10**x)


@pytest.mark.parametrize("name", LAWS)
@settings(max_examples=15)
@given(
    scale=decades(-9, 12),
    form=decades(-1.3, 1.3),
    offset=st.floats(-40, 40),
    share=decades(-30, -0.3),
)
def test_random_laws_match_mpmath(name, scale, form, offset, share):
    parameters = {
        "exponential": (scale,),
        "rayleigh": (scale,),
        "normal": (offset * scale, scale),
        "truncated-normal": (offset * scale, scale),
        "lognormal": (offset, form),
        "gamma": (form, scale),
        "alpha": (form, scale),
        "uniform": (scale, scale * (1 + form)),
    }.get(name, (scale, form))
    law = LAWS[name](*parameters)
    assert_textbook(law, [law.quantile(share), law.quantile(0.6), law.gamma_life(100 * share)])


def test_gamma_with_a_huge_shape_matches_its_summed_series():
    law, t = Gamma(1e7, 1), 1e7 - 6 * math.sqrt(1e7)
    series = 1 + np.cumprod(t / (1e7 + np.arange(1, 40_000))).sum()
    with mp.workdps(40):
        front = mp.exp(1e7 * mp.log(t) - t - mp.loggamma(1e7 + 1))
    assert_allclose(law.cdf(t), float(front) * series, rtol=1e-10)
    assert_allclose(law.quantile(float(front) * series), t, rtol=1e-13)


@pytest.mark.parametrize("law", HARD, ids=repr)
def test_no_time_gives_nan_or_a_falling_distribution(law):
    sizes = np.concatenate([[5e-324], 10.0 ** np.arange(-320, 308.1, 0.25), [1.7e308, np.inf]])
    t = np.unique(np.concatenate([-sizes, [0], sizes, law.support]))
    q, p = law.cdf(t), law.sf(t)
    assert_allclose(q + p, 1, rtol=1e-13)
    assert (q[0], q[-1], p[0], p[-1]) == (0, 1, 1, 0)
    for rising in (law.logcdf(t), -law.logsf(t)):
        assert (rising[1:] >= rising[:-1]).all()
    assert (law.pdf(t) >= 0).all() and (law.hazard(t) >= 0).all()
    assert not law.pdf(t[t < law.support[0]]).any() and not law.hazard(t[t < law.support[0]]).any()
    assert law.pdf(np.inf) == 0


@pytest.mark.parametrize("law", HARD, ids=repr)
def test_quantiles_invert_both_tails(law):
    for t, tail, sign in (
        (law.quantile(SHARES), law.cdf, 1),
        (law.gamma_life(100 * SHARES), law.sf, -1),
    ):
        slack = sign * (1e-12 * np.abs(t) + 1e-300)
        assert (tail(t - slack) <= SHARES * (1 + 1e-12)).all()
        assert (tail(t + slack) >= SHARES * (1 - 1e-12)).all()
    assert tuple(law.quantile([0, 1])) == law.support


HAZARD_LIMITS = [
    (Exponential(2), 2, 2),
    (Weibull(4, 0.5), np.inf, 0),
    (Weibull(4, 1), 0.25, 0.25),
    (Weibull(4, 2), 0, np.inf),
    (Rayleigh(1), 0, np.inf),
    (TruncatedNormal(0, 1), math.sqrt(2 / math.pi), np.inf),
    (Lognormal(0, 1), 0, 0),
    (Gamma(0.5, 4), np.inf, 0.25),
    (Gamma(1, 4), 0.25, 0.25),
    (Gamma(3, 4), 0, 0.25),
    (Uniform(0, 4), 0.25, np.inf),
    (Alpha(3, 10), 0, 0),
    (DM(100, 0.5), 0, 0.02),
    (DN(100, 0.5), 0, 0.02),
]


def test_every_law_of_positive_lives_has_its_limits_listed():
    assert {law.name for law, *_limits in HAZARD_LIMITS} == set(LAWS) - {"normal"}


@pytest.mark.parametrize(("law", "first", "last"), HAZARD_LIMITS, ids=repr)
def test_the_hazard_takes_its_limits(law, first, last):
    assert_allclose([law.hazard(0), law.pdf(0), law.hazard(np.inf)], [first, first, last])
    if last < np.inf:
        assert_allclose(law.hazard(1e300), last, rtol=1e-11, atol=1e-100)


@pytest.mark.parametrize("shape", [0.1, 0.5, 2, 4.99, 5.01, 50, 1e4, 1e9])
def test_weibull_moments_do_not_cancel(shape):
    with mp.workdps(80):
        r1, r2, r3, r4 = (mp.gamma(1 + n / mp.mpf(shape)) for n in (1, 2, 3, 4))
        m2, m3 = r2 - r1**2, r3 - 3 * r1 * r2 + 2 * r1**3
        m4 = r4 - 4 * r1 * r3 + 6 * r1**2 * r2 - 3 * r1**4
        expected = [float(x) for x in (r1, m2, m3 / m2**1.5, m4 / m2**2 - 3)]
    law = Weibull(1, shape)
    assert_allclose(
        [law.mean(), law.variance(), law.skewness(), law.kurtosis()], expected, rtol=1e-10
    )
