import pickle

import mpmath
import numpy as np
import pytest
from fitting.fitting_reference import REGULAR, TRUE, censored, exact_loglik, loglik, optimised

from relkit import InputError, data_path
from relkit.fitting import fit, rank_laws
from relkit.laws import LAWS

TIMES = np.array([1.3, 2.1, 2.9, 3.4, 4.6, 5.8, 6.0, 6.0])
FAILED = np.array([1, 1, 1, 1, 1, 1, 0, 0])
CLOSE = np.array([1.3, 1.5, 1.6, 1.6, 1.9, 2.1, 2.2, 2.2])
TWO_PARAMETERS = [name for name in TRUE if len(TRUE[name]) == 2]
ZERO_ALLOWED = ["exponential", "normal", "truncated-normal", "uniform"]
HARD = {
    "one failure": ([6100, 8300, 9400, 11800, 12500], [0, 0, 0, 1, 0]),
    "heavy censoring": ([97, 98, 99, 99.5] + [100] * 400, [1] * 4 + [0] * 400),
    "tied failures": ([50, 50, 50, 51, 51], [1, 1, 1, 0, 0]),
    "two units": ([5, 6], [1, 1]),
    "narrow": (1 + 1e-2 * TIMES, FAILED),
    "ordinary": (CLOSE, FAILED),
}


@pytest.mark.parametrize(
    ("times", "failed", "scale", "shape", "height"),
    [
        (*HARD["one failure"], 12637.933075581038976, 22.339035834197901317, -8.802051230990103634),
        (
            [3, 8, 14, 21] + [30] * 400,
            [1] * 4 + [0] * 400,
            *(6979.582335315124961, 0.84584933608207845664, -35.981267753886317412),
        ),
        (TIMES * 1e12, FAILED, 5048289825289.1137291, 1.9393102370288129893, -180.4736050642725808),
    ],
    ids=["one failure", "heavy censoring", "huge scale"],
)
def test_weibull_matches_high_precision_values(times, failed, scale, shape, height):
    result = fit(times, failed, law="weibull")
    assert result.parameters == pytest.approx({"scale": scale, "shape": shape}, rel=1e-12)
    assert result.loglik == pytest.approx(height, rel=1e-12)
    assert result.aic == pytest.approx(4 - 2 * height)
    assert (result.n, result.failures) == (len(times), sum(failed))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("weibull", [81.87455872410813, 2.101846863764878, -113.69195908769008]),
        ("lognormal", [4.150382688326942, 0.5216865113017404, -113.12855433022015]),
    ],
)
def test_ball_bearings(name, expected):
    times = np.loadtxt(data_path("ball_bearings.csv"), delimiter=",", skiprows=1)[:, 0]
    result = fit(times, law=name)
    assert [*result.parameters.values(), result.loglik] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("name", TRUE)
def test_a_general_optimiser_finds_the_same_maximum(name):
    rng, agreed = np.random.default_rng(1), 0
    for trial in range(16):
        lives = LAWS[name](*TRUE[name]).sample(rng.choice([10, 30, 150]), rng)
        times, failed = censored(lives, trial, rng)
        height, values = optimised(name, times, failed)
        try:
            result = fit(times, failed, name)
        except InputError:
            assert at_the_edge(name, values)
            continue
        own = list(result.parameters.values())
        assert result.loglik == pytest.approx(loglik(name, times, failed, own), abs=1e-9)
        assert result.loglik >= height - 1e-9
        agreed += own == pytest.approx(values, rel=1e-4)
    assert agreed >= (8 if name == "uniform" else 14)  # the simplex can stall in a corner


def at_the_edge(name, values):
    a, b = values
    return {"truncated-normal": a < -10 * b, "alpha": a < 1e-4, "dm": b > 100, "dn": b > 100}[name]


@pytest.mark.parametrize("name", REGULAR)
@pytest.mark.parametrize("case", HARD)
def test_score_is_zero_and_covariance_inverts_the_information(name, case):
    times, failed = HARD[case]
    result = fit(times, failed, name)
    values, errors = list(result.parameters.values()), list(result.standard_errors.values())
    units, counts = np.unique(np.column_stack([times, failed]), axis=0, return_counts=True)

    def height(*point):
        return sum(
            int(count) * exact_loglik(name, [t], [f], point)
            for (t, f), count in zip(units.tolist(), counts, strict=True)
        )

    orders = np.eye(len(values), dtype=int)
    with mpmath.workdps(50):
        point = [mpmath.mpf(value) for value in values]

        def derivative(order):
            return mpmath.diff(height, point, order.tolist(), h=mpmath.mpf("1e-18"), addprec=0)

        score = mpmath.matrix([derivative(row) for row in orders])
        covariance = mpmath.matrix([[-derivative(a + b) for a in orders] for b in orders]) ** -1
        miss = float((score.T * covariance * score)[0])
        assert result.loglik == pytest.approx(float(height(*point)), abs=1e-8)
    assert 0 <= miss < 1e-14  # the squared distance to the maximum, in standard errors
    difference = result.covariance - np.array(covariance.tolist(), dtype=float)
    assert np.abs(difference / np.outer(errors, errors)).max() < 1e-5


@pytest.mark.parametrize("name", TRUE)
@pytest.mark.parametrize("failed", [FAILED, None], ids=["censored", "complete"])
def test_the_unit_of_time_changes_nothing(name, failed):
    plain = fit(CLOSE, failed, name)
    reliability, quantile = plain.reliability_bounds(1.55), plain.quantile_bounds(0.1)
    for unit in (1e-250, 1e-12, 3600, 1e12, 1e250):
        result = fit(CLOSE * unit, failed, name)
        assert result.loglik + result.failures * np.log(unit) == pytest.approx(plain.loglik)
        assert result.reliability_bounds(1.55 * unit) == pytest.approx(reliability)
        assert np.divide(result.quantile_bounds(0.1), unit) == pytest.approx(quantile)
        assert all(0 < error < np.inf for error in result.standard_errors.values())


@pytest.mark.parametrize("name", ["truncated-normal", "lognormal", "gamma", "alpha", "dm", "dn"])
@pytest.mark.parametrize("failed", [FAILED, None], ids=["censored", "complete"])
def test_a_very_narrow_sample_fits_as_under_the_normal_law(name, failed):
    times = 1 + 1e-7 * TIMES
    result, normal = fit(times, failed, name), fit(times, failed, "normal")
    assert result.loglik == pytest.approx(normal.loglik, abs=1e-5)
    expected = normal.reliability_bounds(times[2])
    assert result.reliability_bounds(times[2]) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("name", TWO_PARAMETERS)
@pytest.mark.parametrize(
    ("times", "failed"),
    [
        ([4200, 5100, 7300, 8800], [0, 0, 0, 1]),
        ([7], [1]),
        ([7, 7, 7], [1, 1, 1]),
        ([3, 7, 7, 7], [0, 1, 1, 0]),
        ([0.3, 0.1 + 0.2], [1, 1]),
    ],
)
def test_refuses_when_no_unit_outlives_the_first_failure(name, times, failed):
    with pytest.raises(InputError, match="no maximum: no unit outlived"):
        fit(times, failed, name)


def test_one_parameter_needs_only_one_failure():
    ranking = rank_laws([3, 4], [0, 1])
    assert {each.law.name: each.parameters for each in ranking.fits} == {
        "exponential": {"rate": pytest.approx(1 / 7)},
        "rayleigh": {"sigma": pytest.approx(12.5**0.5)},
    }
    assert list(ranking.refused) == TWO_PARAMETERS


@pytest.mark.parametrize("name", [name for name in TRUE if name not in ZERO_ALLOWED])
def test_a_failure_at_zero_is_refused_by_its_row(name):
    with pytest.raises(InputError, match="Row 1: a failure at time 0"):
        fit([0, 4, 9, 15, 22, 30], [1, 1, 1, 1, 1, 0], name)
    with pytest.raises(InputError, match="Row 17: "):
        fit([0, 4, 0, 9], [0, 1, 1, 1], name, rows=[12, 13, 17, 18])


@pytest.mark.parametrize("name", ZERO_ALLOWED)
def test_a_failure_at_zero_is_fitted_where_the_density_is_finite(name):
    times, failed = np.array([0, 0.4, 0.9, 1.5, 2.2, 2.3]), np.array([1, 1, 1, 1, 1, 0])
    result = fit(times, failed, name)
    assert result.loglik == pytest.approx(optimised(name, times, failed)[0], abs=1e-6)


@pytest.mark.parametrize("name", [name for name in TRUE if name != "normal"])
def test_a_unit_suspended_at_zero_tells_nothing(name):
    result = fit([0, *CLOSE], [0, *FAILED], name)
    assert (result.law, result.n) == (fit(CLOSE, FAILED, name).law, 9)


@pytest.mark.parametrize("name", TRUE)
def test_no_failures_and_no_time_are_refused(name):
    with pytest.raises(InputError, match="No unit failed"):
        fit([5, 6, 7], [0, 0, 0], name)
    with pytest.raises(InputError, match="time 0"):
        fit([0, 0], [1, 1], name)


@pytest.mark.parametrize(
    ("name", "edge"),
    [
        ("truncated-normal", "tends to the exponential law"),
        ("alpha", "alpha tends to 0"),
        ("dm", "spread grows"),
        ("dn", "spread grows"),
    ],
)
def test_a_supremum_at_the_edge_gives_no_number(name, edge):
    times, failed = np.array([0.1, 0.8, 1.4, 2.1] + [6] * 40), np.arange(44) < 4
    assert at_the_edge(name, optimised(name, times, failed)[1])
    for unit in (1e-12, 1, 1e12):
        with pytest.raises(InputError, match=f"no maximum.*{edge}"):
            fit(times * unit, failed, name)


def test_truncated_normal_has_a_maximum_just_when_the_variation_is_below_one():
    def with_variation(cv):
        x = np.array([0, 0, 0, 1])
        return x + x.std() / cv - x.mean()

    assert fit(with_variation(0.999), law="truncated-normal").law.cv() == pytest.approx(0.999)
    with pytest.raises(InputError, match="exponential"):
        fit(with_variation(1.0001), law="truncated-normal")


@pytest.mark.parametrize("name", ["weibull", "lognormal", "gamma", "normal"])
@pytest.mark.parametrize("first", [1e-9, 1e-40])
def test_one_very_early_failure_is_fitted(name, first):
    times, failed = np.array([first, 1, 1]), np.array([True, False, False])
    assert fit(times, failed, name).loglik == pytest.approx(optimised(name, times, failed)[0])


@pytest.mark.parametrize("name", ["weibull", "gamma"])
def test_estimates_beyond_floating_point_are_refused(name):
    with pytest.raises(InputError, match="too large or too small"):
        fit([1e220] + [1e300] * 1000, [1] + [0] * 1000, name)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([],), "one or more numbers"),
        ((5,), "one or more numbers"),
        ((["a", "b"],), "one or more numbers"),
        (([[1, 2], [3, 4]],), "one or more numbers"),
        (([1j, 2],), "one or more numbers"),
        ((np.ma.array([1, 2, 3], mask=[0, 1, 0]),), "one or more numbers"),
        (([1, np.nan],), "Row 2: .* not nan"),
        (([1, 2, -3],), "Row 3: .* not -3"),
        (([np.inf, 2],), "Row 1: .* not inf"),
        (([1, 2], [1]), "one value for each time"),
        (([1, 2], [1, 2]), "Row 2: 'failed' must be 1 or 0"),
        (([1, 2], None, "weibul"), "Did you mean 'weibull'"),
        (([1, 1e-120],), "Row 2: .* shorter"),
        ((np.broadcast_to(1.0, 10_000_001),), "at most"),
    ],
)
def test_bad_input_names_its_cause(arguments, message):
    with pytest.raises(InputError, match=message):
        fit(*arguments)


@pytest.mark.parametrize("name", ["weibull", "lognormal", "uniform", "alpha", "exponential"])
def test_the_true_law_ranks_at_the_top(name):
    ranking = rank_laws(LAWS[name](*TRUE[name]).sample(5000, np.random.default_rng(2)))
    scores = {each.law.name: each.aic for each in ranking.fits}
    assert scores[name] < ranking.fits[0].aic + 2
    assert list(scores.values()) == sorted(scores.values())
    assert sorted([*scores, *ranking.refused]) == sorted(LAWS)


def test_a_fit_survives_pickling_and_changes_to_its_input():
    times = CLOSE.copy()
    fits = rank_laws(times, FAILED).fits
    times[:] = 1
    for copy in pickle.loads(pickle.dumps(fits)):
        assert copy.standard_errors == fit(CLOSE, FAILED, copy.law.name).standard_errors
