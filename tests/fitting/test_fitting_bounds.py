import numpy as np
import pytest
from fitting.fitting_reference import REGULAR, TRUE, censored, density_and_survival
from scipy import stats

from relkit import InputError
from relkit.fitting import exponential_mean_bounds, fit, kaplan_meier
from relkit.laws import LAWS


def covers(bounds, truth):
    return bounds.lower <= truth <= bounds.upper


def assert_coverage(hits, level):
    """Each column's share of hits is within 3.3 standard errors of the level."""
    room = 3.3 * np.sqrt(level * (1 - level) / len(hits))
    assert np.mean(hits, axis=0) == pytest.approx(level, abs=room)


def test_far_extrapolation_matches_high_precision_bounds():
    result = fit([25, 48, 71] + [80] * 300, [1] * 3 + [0] * 300)
    expected = (0.74657198124383200917, 1.4706157258308890172e-7, 0.99458529793240671436)
    assert result.reliability_bounds(600) == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize("name", TRUE)
def test_bounds_stay_in_range_and_in_order(name):
    result = fit([75, 78, 79] + [80] * 300, [1] * 3 + [0] * 300, name)
    estimate, lower, upper = result.reliability_bounds([[0, 1e-30, 1, 60], [79, 90, 600, 1e30]])
    assert estimate.shape == (2, 4)
    assert ((lower >= 0) & (lower <= estimate) & (estimate <= upper) & (upper <= 1)).all()
    assert lower[1, 0] < estimate[1, 0] < upper[1, 0]
    estimate, lower, upper = result.quantile_bounds([0, 1e-12, 0.5, 1 - 1e-12, 1])
    assert ((lower <= estimate) & (estimate <= upper)).all()
    assert name == "normal" or (lower >= 0).all()
    wide, narrow = result.parameter_bounds(0.99), result.parameter_bounds(0.5)
    for key, value in result.parameters.items():
        assert wide[key].lower <= narrow[key].lower <= value <= narrow[key].upper <= wide[key].upper


@pytest.mark.parametrize("name", REGULAR)
def test_reliability_bounds_follow_the_delta_method(name):
    result = fit([1.3, 1.5, 1.6, 1.6, 1.9, 2.1, 2.2, 2.2], [1] * 6 + [0] * 2, name)
    values = np.array(list(result.parameters.values()))

    def log_log(point):
        return np.log(-np.log(density_and_survival(name, 1.4, *point)[1]))

    slopes = [(log_log(values + h) - log_log(values - h)) / 2e-6 for h in np.eye(values.size) / 1e6]
    reach = stats.norm.ppf(0.95) * np.sqrt(slopes @ result.covariance @ slopes)
    expected = np.exp(-np.exp(log_log(values) + np.array([0, reach, -reach])))
    assert result.reliability_bounds(1.4, 0.9) == pytest.approx(expected)


@pytest.mark.parametrize("name", TRUE)
def test_bounds_cover_as_often_as_they_claim(name):
    law, rng, hits, level = LAWS[name](*TRUE[name]), np.random.default_rng(3), [], 0.8
    t = law.quantile(0.2)
    for _trial in range(120 if name in ("gamma", "alpha", "dn", "uniform") else 250):
        result = fit(*censored(law.sample(120, rng), 3, rng), name)
        bounds = result.parameter_bounds(level)
        hits.append(
            [
                *(covers(bounds[key], value) for key, value in law.parameters.items()),
                covers(result.reliability_bounds(t, level), 0.8),
                covers(result.quantile_bounds(0.2, level), t),
            ]
        )
    assert_coverage(hits, level)


@pytest.mark.parametrize("n", [2, 5, 40, 100_000])
def test_uniform_bounds_match_the_exact_law_of_the_gap(n):
    # The gap past the last of n failures exceeds x ranges with probability (1 + x)^(1 − n).
    bounds = fit(np.linspace(1000, 1001, n), law="uniform").parameter_bounds(0.9)
    gap = 0.1 ** (1 / (1 - n)) - 1
    assert (bounds["low"].upper, bounds["high"].lower) == (1000, 1001)
    assert bounds["high"].upper - 1001 == pytest.approx(gap, rel=0.01)
    assert 1000 - bounds["low"].lower == pytest.approx(gap, rel=0.01)


def test_one_failure_does_not_bound_the_uniform_law():
    result = fit([5, 7, 7], [1, 0, 0], "uniform")
    assert result.parameters == pytest.approx({"low": 5, "high": 11})
    assert result.parameter_bounds()["high"][1:] == (0, np.inf)


@pytest.mark.parametrize("level", [0, 1, 95, np.nan, "high", [0.9, 0.95]])
def test_a_bad_level_is_refused(level):
    with pytest.raises(InputError, match="level"):
        fit([1, 2, 3]).reliability_bounds(1, level)


@pytest.mark.parametrize("r", [1, 5, 300])
def test_chi_square_bounds_solve_the_poisson_equations(r):
    mean, lower, upper = exponential_mean_bounds(20_000, r, 0.9)
    assert mean == 20_000 / r
    assert stats.poisson.cdf(r, 20_000 / lower) == pytest.approx(0.05)
    assert stats.poisson.sf(r - 1, 20_000 / upper) == pytest.approx(0.05)


def test_no_failures_give_a_lower_bound_alone():
    bounds = exponential_mean_bounds(1000, 0, 0.9, one_sided=True)
    assert bounds == pytest.approx((np.inf, 1000 / np.log(10), np.inf))


def test_chi_square_bounds_cover_with_three_failures():
    lives = np.sort(np.random.default_rng(4).exponential(50, (4000, 10)))
    totals = np.minimum(lives, lives[:, 2:3]).sum(axis=1)
    each = (exponential_mean_bounds(total, 3, 0.9, terminated="failure") for total in totals)
    assert_coverage([covers(bounds, 50) for bounds in each], 0.9)


@pytest.mark.parametrize(
    ("total", "r", "terminated"),
    [(0, 1, "time"), (9, -1, "time"), (9, 1.5, "time"), (9, 0, "failure"), (9, 1, "never")],
)
def test_chi_square_bounds_refuse_an_impossible_test(total, r, terminated):
    with pytest.raises(InputError):
        exponential_mean_bounds(total, r, terminated=terminated)


def test_kaplan_meier_by_hand():
    curve = kaplan_meier([3, 1, 2, 2, 2, 5], [1, 0, 1, 1, 0, 0])
    assert (curve.at_risk.tolist(), curve.failures.tolist()) == ([5, 2], [2, 1])
    expected = [1, 1, 0.6, 0.3, 0.3, np.nan]
    assert curve.at([0, 1.9, 2, 3, 5, 6]).estimate == pytest.approx(expected, nan_ok=True)
    assert curve.standard_errors[1] == pytest.approx(0.3 * (2 / 15 + 1 / 2) ** 0.5)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.filterwarnings("ignore:The confidence interval is undefined")
def test_kaplan_meier_agrees_with_scipy(seed):
    rng = np.random.default_rng(seed)
    times, failed = np.append(rng.integers(0, 25, 60), 30), np.append(rng.random(60) < 0.6, False)
    curve = kaplan_meier(times, failed, 0.9)
    peer = stats.ecdf(stats.CensoredData.right_censored(times, ~failed)).sf
    with np.errstate(all="ignore"):
        interval = peer.confidence_interval(0.9, method="log-log")
    for own, other in zip(curve.at(curve.times), (peer, *interval), strict=True):
        assert own == pytest.approx(other.evaluate(curve.times))


def test_kaplan_meier_at_the_ends_of_its_range():
    assert kaplan_meier([4, 5], [0, 0]).at(5).estimate == 1
    assert kaplan_meier([4]).at(9) == (0, 0, 1)
    curve = kaplan_meier([1, 2, 3])
    assert curve.at(9) == (0, 0, curve.at(2).upper)
    # Without suspensions, Greenwood's error is the binomial one.
    large = kaplan_meier(np.arange(200_000))
    assert large.standard_errors[99_999] == pytest.approx(0.5 / 200_000**0.5)


def test_kaplan_meier_bounds_cover():
    rng = np.random.default_rng(5)
    curves = (kaplan_meier(*censored(rng.exponential(1, 100), 3, rng)) for _trial in range(1500))
    assert_coverage([covers(curve.at(0.5), np.exp(-0.5)) for curve in curves], 0.95)
