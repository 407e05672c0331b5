import numpy as np
import pytest
from fitting.fitting_reference import REGULAR, censored, density_and_survival, loglik
from scipy import optimize, stats

from relkit import InputError
from relkit.fitting import fit

TIMES = np.array([1.3, 1.5, 1.6, 1.6, 1.9, 2.1, 2.2, 2.2])
FAILED = np.arange(8) < 6
RATIO = {"method": "likelihood"}


def limit(r, level):
    return r * np.log(1 + stats.f.ppf(level, 1, r - 1) / (r - 1))


def test_the_normal_mean_gets_students_interval():
    bounds = fit(TIMES, law="normal").parameter_bounds(0.99, **RATIO)["mu"]
    assert bounds[1:] == pytest.approx(stats.t.interval(0.99, 7, TIMES.mean(), stats.sem(TIMES)))


@pytest.mark.parametrize("name", REGULAR)
def test_bounds_are_the_extremes_that_a_constrained_optimiser_finds(name):
    result = fit(TIMES, FAILED, name)
    start = np.array(list(result.parameters.values()))
    allowed = limit(6, 0.8) if start.size == 2 else stats.chi2.ppf(0.8, 1)

    def room(x):
        return allowed - 2 * (result.loglik - loglik(name, TIMES, FAILED, start * np.exp(x)))

    def extreme(of, sign):
        found = optimize.minimize(
            lambda x: sign * of(start * np.exp(x)),
            np.full(start.size, 0.01),
            method="SLSQP",
            bounds=[(-1.5, 1.5)] * start.size,
            constraints={"type": "ineq", "fun": room},
            tol=1e-11,
        )
        return sign * found.fun

    def survival(values):
        return density_and_survival(name, 1.4, *values)[1]

    expected = [extreme(survival, 1), extreme(survival, -1)]
    assert result.reliability_bounds(1.4, 0.8, **RATIO)[1:] == pytest.approx(expected, rel=1e-5)
    # A bound on reliability, read the other way, is a bound on a quantile.
    assert result.quantile_bounds(1 - expected[0], 0.8, **RATIO).lower == pytest.approx(1.4, 1e-5)
    for index, bounds in enumerate(result.parameter_bounds(0.8, **RATIO).values()):
        ends = [np.exp(extreme(lambda v, i=index: np.log(v[i]), sign)) for sign in (1, -1)]
        assert bounds[1:] == pytest.approx(ends, rel=1e-5)


def test_bounds_cover_with_five_failures_where_walds_do_not():
    # Bounds cover a value just when the best law with that value is within the limit.
    rng, wald, ratio = np.random.default_rng(7), [], []
    for trial in range(800):
        times, failed = censored(rng.exponential(1, 20), 2, rng)
        result, logs = fit(times, failed), np.log(times)
        unit_scale = optimize.minimize_scalar(
            lambda b, x=logs, f=failed: np.exp(b * x).sum() - (np.log(b) + (b - 1) * x[f]).sum(),
            bounds=(0.01, 20),
        )
        ratio.append(2 * (result.loglik + unit_scale.fun) <= limit(failed.sum(), 0.95))
        bounds = result.parameter_bounds()["scale"]
        wald.append(bounds.lower <= 1 <= bounds.upper)
        if trial < 4 or (not ratio[-1] and trial < 100):
            bounds = result.parameter_bounds(**RATIO)["scale"]
            assert (bounds.lower <= 1 <= bounds.upper) == ratio[-1]
    assert np.mean(ratio) == pytest.approx(0.95, abs=0.025)
    assert np.mean(wald) < 0.85


def test_a_bound_that_the_data_do_not_set_is_infinite():
    result = fit([25, 48, 71] + [80] * 300, [1] * 3 + [0] * 300, "truncated-normal")
    bounds = result.parameter_bounds(**RATIO)
    assert (bounds["mu"].lower, bounds["sigma"].upper) == (-np.inf, np.inf)
    assert np.isfinite(result.quantile_bounds(0.5, **RATIO)).all()


@pytest.mark.parametrize("unit", [1e-12, 1e12])
def test_bounds_do_not_depend_on_the_unit_and_reach_the_ends(unit):
    plain, scaled = fit(TIMES, FAILED), fit(TIMES * unit, FAILED)
    expected = np.array(plain.quantile_bounds([0, 0.1, 1], **RATIO))
    assert np.array(scaled.quantile_bounds([0, 0.1, 1], **RATIO)) / unit == pytest.approx(expected)
    assert scaled.reliability_bounds(0, **RATIO) == (1, 1, 1)


def test_an_unknown_method_is_refused():
    with pytest.raises(InputError, match="one of wald, likelihood"):
        fit(TIMES).parameter_bounds(method="profile")
