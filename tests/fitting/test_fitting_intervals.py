"""Failures found at inspections, and units that entered late."""

import pickle

import mpmath
import numpy as np
import pytest
from fitting.fitting_reference import EXACT, REGULAR, TRUE, inspected, inspected_loglik
from scipy import optimize, stats

from relkit import InputError
from relkit.fitting import by_moments, fit, intervals, kaplan_meier, rank_laws
from relkit.fitting.product_limit import turnbull
from relkit.fitting.ratio import two_parameter_limit
from relkit.laws import LAWS, Weibull

INF = np.inf
# Rows of (left, right, entry).
SAMPLES = {
    "intervals": [(0, 1.2, 0), (1, 1.5, 0), (1.5, 2, 0), (1.4, 2.2, 0), (2, 3, 0), (2.4, INF, 0)],
    "late": [(1.3, 1.3, 0), (1.6, 1.6, 1), (1.9, 1.9, 0.5), (2.1, 2.1, 1.7), (2.4, INF, 1.2)],
    "both": [(0, 1.2, 0), (1.6, 1.6, 0), (1.5, 2, 1.5), (2, 2.6, 0.8), (2.4, INF, 1.2)],
}


def lives_of(rows, unit=1):
    left, right, entry = np.array(rows).T * unit
    return intervals(left, right, entry=entry)


@pytest.mark.parametrize("name", REGULAR)
@pytest.mark.parametrize("case", SAMPLES)
def test_estimates_and_standard_errors_are_those_of_exact_arithmetic(name, case):
    result = fit(lives_of(SAMPLES[case]), law=name)
    values = list(result.parameters.values())
    orders = np.eye(len(values), dtype=int)
    with mpmath.workdps(50):
        rows = [[mpmath.mpf(t) for t in row] for row in SAMPLES[case]]
        point = [mpmath.mpf(value) for value in values]

        def height(*point):
            return inspected_loglik(name, rows, point, EXACT)

        def derivative(order):
            return mpmath.diff(height, point, order.tolist(), h=mpmath.mpf("1e-18"), addprec=0)

        covariance = mpmath.matrix([[-derivative(a + b) for a in orders] for b in orders]) ** -1
        step = covariance * mpmath.matrix([derivative(row) for row in orders])
        assert result.loglik == pytest.approx(float(height(*point)), abs=1e-10)
    assert np.abs(np.array(step, dtype=float) / values).max() < 1e-7
    errors = list(result.standard_errors.values())
    difference = result.covariance - np.array(covariance.tolist(), dtype=float)
    assert np.abs(difference / np.outer(errors, errors)).max() < 1e-6


@pytest.mark.parametrize("name", TRUE)
def test_a_general_optimiser_finds_nothing_higher(name):
    rng = np.random.default_rng(3)
    for kind in range(4):
        rows = np.transpose(inspected(LAWS[name](*TRUE[name]).sample(24, rng), kind, rng))
        result = fit(lives_of(rows), law=name)

        def cost(values, rows=rows):
            with np.errstate(all="ignore"):
                height = inspected_loglik(name, rows, values)
            return -height if np.isfinite(height) and min(values) >= 0 else 1e300

        assert (
            result.loglik >= -optimize.minimize(cost, TRUE[name], method="Nelder-Mead").fun - 1e-9
        )
        own = np.array(list(result.parameters.values()))
        assert result.loglik == pytest.approx(inspected_loglik(name, rows, own), abs=1e-9)


@pytest.mark.parametrize("name", TRUE)
def test_the_unit_of_time_changes_nothing(name):
    plain = fit(lives_of(SAMPLES["both"]), law=name)
    for unit in (1e-100, 3600, 1e100):
        result = fit(lives_of(SAMPLES["both"], unit), law=name)
        assert result.loglik + np.log(unit) == pytest.approx(plain.loglik)
        assert result.reliability_bounds(1.5 * unit) == pytest.approx(plain.reliability_bounds(1.5))
        quantiles = np.divide(result.quantile_bounds(0.3), unit)
        assert quantiles == pytest.approx(plain.quantile_bounds(0.3))


@pytest.mark.parametrize("name", TRUE)
@pytest.mark.parametrize("width", [0, 1e-12, 1e-7, 1e-4])
def test_narrow_intervals_give_the_fit_of_exact_times(name, width):
    times = np.array([1.3, 1.5, 1.6, 1.9, 2.1, 2.2])
    exact, result = fit(times, law=name), fit(intervals(times - width, times + width), law=name)
    tolerance = 1e-6 + 3 * width * (name == "uniform")
    assert result.parameters == pytest.approx(exact.parameters, rel=tolerance)
    if name != "uniform":
        assert result.standard_errors == pytest.approx(exact.standard_errors, rel=1e-4)
    if width > 1e-9:
        assert result.loglik - 6 * np.log(2 * width) == pytest.approx(exact.loglik, abs=0.01)


def test_uniform_bounds_on_narrow_intervals_are_those_on_exact_times():
    times = np.linspace(100, 110, 12)
    exact, result = (fit(x, law="uniform") for x in (times, intervals(times, times + 1e-6)))
    assert result.standard_errors == pytest.approx(exact.standard_errors, rel=0.03)
    assert result.quantile_bounds(0.1) == pytest.approx(exact.quantile_bounds(0.1), abs=0.05)


@pytest.mark.parametrize("second", [(0, 5), (2, 4)], ids=["two schedules", "one"])
def test_counts_repeat_rows_in_any_order(second):
    rows = [(0, 2, 70), (*second, 40), (4, 5, 10), (5, 9, 110), (9, INF, 30)]
    left, right, counts = np.transpose(rows)
    units = np.random.default_rng(0).permutation(np.arange(5).repeat(counts.astype(int)))
    result = fit(intervals(left, right, counts))
    assert (result.n, result.failures) == (260, 230)
    rows = [(left[i], right[i], 0) for i in units]
    assert result.parameters == pytest.approx(fit(lives_of(rows)).parameters)
    height = inspected_loglik("weibull", rows, list(result.parameters.values()))
    assert result.loglik == pytest.approx(height)


def test_only_the_normal_law_tells_no_left_end_from_zero():
    right = [1, 2, 3, INF]
    zero, none = intervals([0, 1, 2, 3], right), intervals([None, 1, 2, 3], right)
    assert fit(zero).law == fit(none).law
    data = stats.CensoredData(left=[1], interval=[[1, 2], [2, 3]], right=[3])
    values = list(fit(none, law="normal").parameters.values())
    assert values == pytest.approx(stats.norm.fit(data), abs=1e-3)
    assert fit(zero, law="normal").law.sigma < values[1] - 0.1


def test_the_exponential_rate_is_failures_over_the_time_watched():
    result = fit([5, 9, 12], [1, 0, 1], "exponential", entry=[1, 0, 10])
    assert result.parameters["rate"] == pytest.approx(2 / 15, rel=1e-12)
    assert fit([5, 9, 12], entry=[0, 0, 0], law="normal").law == fit([5, 9, 12], law="normal").law


@pytest.mark.parametrize("name", ["weibull", "lognormal", "gamma", "dn", "exponential", "rayleigh"])
def test_at_a_likelihood_ratio_bound_the_deviance_is_at_its_limit(name):
    rows = SAMPLES["both"] * 3
    result = pickle.loads(pickle.dumps(fit(lives_of(rows), law=name)))
    first, *others = result.parameter_bounds(0.9, method="likelihood").values()
    limit = two_parameter_limit(12, 0.9) if others else stats.chi2.ppf(0.9, 1)
    for end in first[1:]:
        if others:
            best = -optimize.minimize_scalar(
                lambda b, end=end: -inspected_loglik(name, np.array(rows), [end, b]),
                bounds=others[0][1:],
            ).fun
        else:
            best = inspected_loglik(name, rows, [end])
        assert 2 * (result.loglik - best) == pytest.approx(limit, rel=1e-4)


@pytest.mark.parametrize("name", ["weibull", "dm"])
def test_units_that_all_entered_old_set_no_lower_bound(name):
    result = fit([34, 41, 45, 52, 58, 66], [1, 1, 0, 1, 1, 1], name, entry=[30, 35, 20, 41, 50, 55])
    assert result.quantile_bounds(0.1, method="likelihood").lower == 0


@pytest.mark.parametrize(
    ("left", "right", "message"),
    [
        ([0, 100], [100, 200], "no unit outlived"),
        ([1, 2, 3], [7, 8, INF], "no unit outlived"),
        ([0, 0], [5, 9], "No unit was seen working"),
        ([0, 0, 2, 9, 9], [1, 8, INF, INF, INF], "no maximum.*spread grows"),
        ([1, 2], [INF, None], "No unit failed"),
        ([1, 5], [2, 4], "Row 2: the interval ends at 4"),
        ([1, -5], [2, 4], "Row 2: .* not -5"),
        ([1, None], [2, None], "Row 2"),
        ([1, 2], [2], "one value for each"),
    ],
)
def test_refusals(left, right, message):
    with pytest.raises(InputError, match=message):
        fit(intervals(left, right))


def test_other_bad_arguments():
    lives = intervals([0, 2, 5], [1, 4, 6])
    for call, message in [
        (lambda: fit([5, 9], entry=[1, 10]), "Row 2: the entry at 10"),
        (lambda: intervals([2], [9], entry=[3]), "Row 1: the entry at 3"),
        (lambda: fit([5, 9], entry=[1, -1]), "Row 2"),
        # The third unit was never seen working while it was watched.
        (lambda: fit(intervals([1, 2, 10], [3, 4, 12], entry=[0, 0, 10])), "no unit outlived"),
        (lambda: intervals([1], [2], [1.5]), "whole number"),
        (lambda: intervals([1], [2], [1e12]), "at most"),
        (lambda: fit(lives, "weibull"), "law="),
        (lambda: kaplan_meier(lives), "exact time"),
        (lambda: by_moments(lives), "exact time"),
    ]:
        with pytest.raises(InputError, match=message):
            call()


def test_a_late_unit_is_at_risk_only_after_it_enters():
    curve = kaplan_meier([2, 4, 5, 6, 7], [1, 1, 0, 1, 0], entry=[0, 0, 0, 2, 5])
    assert curve.at_risk.tolist() == [3, 3, 2]
    assert curve.reliability == pytest.approx([2 / 3, 4 / 9, 2 / 9])


def test_turnbulls_estimate():
    rows = [(0, 2), (0, 1), (1, 3), (2, 4), (2, 2), (3, INF), (2.5, INF), (1, 2), (4, 5), (5, INF)]
    left, right = np.transpose(rows)
    times, curve = turnbull(intervals(left, right))
    cells = np.append(times, 99)
    within = ((cells > left[:, None]) | (cells == right[:, None])) & (cells <= right[:, None])
    best = optimize.minimize(
        lambda x: -np.log(within @ (x * x / (x @ x))).sum(), np.ones(cells.size)
    ).x
    assert curve == pytest.approx(1 - np.cumsum(best**2 / (best @ best))[:-1], abs=1e-3)
    late = intervals([1.9, 4, 5, 6, 7], [2, 4, INF, 6, INF], entry=[0, 0, 0, 2, 5])
    assert turnbull(late)[1] == pytest.approx([2 / 3, 4 / 9, 2 / 9])


def test_a_censored_weibull_sample_is_not_called_uniform():
    rng, names = np.random.default_rng(5), []
    for _trial in range(20):
        lives = Weibull(1000, 3).sample(300, rng)
        ranking = rank_laws(np.minimum(lives, 300), lives < 300)
        assert ranking.fits[0].law.name != "uniform"
        assert "uniform" not in [each.law.name for each in ranking.plausible]
        names.append(ranking.recommended.law.name)
    assert names.count("weibull") >= 17


@pytest.mark.parametrize("name", ["lognormal", "uniform", "alpha", "weibull"])
def test_a_law_that_the_data_clearly_prefer_is_recommended(name):
    lives = LAWS[name](*TRUE[name]).sample(1000, np.random.default_rng(2))
    assert rank_laws(lives).recommended.law.name == name


@pytest.mark.parametrize(("n", "gap", "name"), [(20, (2, 4), "weibull"), (30, (4, 6), "lognormal")])
def test_weibulls_law_gives_way_at_four_in_aic(n, gap, name):
    ranking = rank_laws(stats.lognorm(0.6).ppf((np.arange(n) + 0.5) / n))
    weibull = next(each for each in ranking.fits if each.law.name == "weibull")
    assert gap[0] < weibull.aic - ranking.fits[0].aic < gap[1]
    assert ranking.recommended.law.name == name


def test_the_uniform_law_is_not_recommended_past_the_end_of_a_test():
    lives = np.linspace(1, 3, 1000)
    ranking = rank_laws(np.minimum(lives, 2.9), lives < 2.9)
    assert ranking.fits[-1].aic < ranking.fits[0].aic - 10
    assert ranking.recommended.law.name != "uniform"


def test_a_normal_law_with_failures_before_time_zero_is_not_plausible():
    ranking = rank_laws(stats.norm(10, 4).ppf((np.arange(40) + 0.5) / 40))
    assert ranking.fits[0].aic + 4 > next(f.aic for f in ranking.fits if f.law.name == "normal")
    assert "normal" not in [each.law.name for each in ranking.plausible]


@pytest.mark.parametrize(("shape", "width"), [(0.4, 0.3), (6, 1.0), (6, 1e-3), (18, 2.0)])
def test_a_gamma_fit_to_crowded_times_is_at_the_peak_of_scipys_likelihood(shape, width):
    rng = np.random.default_rng(0)
    lives = rng.gamma(shape, size=8000)
    left = np.maximum(lives - width * rng.random(lives.size), 0)
    right = left + width
    result = fit(intervals(left, right), law="gamma")

    def loglik(logs):
        law = stats.gamma(np.exp(logs[0]), scale=np.exp(logs[1]))
        return np.log(law.sf(left) - law.sf(right)).sum()

    values = np.array(list(result.parameters.values()))
    peak, steps = np.log(values), 1e-5 * np.eye(2)
    slope = np.array([loglik(peak + step) - loglik(peak - step) for step in steps]) / 2e-5
    newton_step = result.covariance / np.outer(values, values) @ slope
    assert np.abs(newton_step).max() < 1e-6
