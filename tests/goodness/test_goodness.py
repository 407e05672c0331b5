import numpy as np
import pytest
from scipy import stats

from relkit import InputError, goodness
from relkit.fitting import fit
from relkit.laws import LAWS, Exponential, Gamma, Uniform, Weibull
from relkit.plots import goodness as plots

LAW, PEER = Weibull(100, 2), stats.weibull_min(2, scale=100)


def draw(n, seed=0):
    return 100 * np.random.default_rng(seed).weibull(2, n)


def assert_rate(events, rate):
    assert stats.binomtest(int(np.sum(events)), len(events), rate).pvalue > 0.01


def test_distribution_matches_scipy_with_ties():
    times, at = draw(60).round(-1), np.arange(-5.0, 300, 5)
    assert goodness.distribution(times)(at) == pytest.approx(stats.ecdf(times).cdf.evaluate(at))


def test_band_misses_the_true_law_one_time_in_twenty():
    def missed(seed):
        band = goodness.distribution(draw(200, seed))
        true = PEER.cdf(band.times)
        return np.any(true < band.lower) or np.any(true[1:] > band.upper[:-1])

    assert_rate([missed(seed) for seed in range(1000)], 0.05)
    assert goodness.distribution(draw(200)).half_width == pytest.approx(1.358 / 200**0.5, rel=1e-3)


def test_histogram_by_hand():
    table = goodness.histogram([10, 12, 20, 21, 29, 30, 35, 40], 3)
    assert table.counts.tolist() == [2, 3, 3]
    assert table.density == pytest.approx([2 / 80, 3 / 80, 3 / 80])
    assert table.reliability == pytest.approx([1, 6 / 8, 3 / 8])
    assert table.hazard == pytest.approx([2 / 80, 3 / 60, 3 / 30])
    assert [len(goodness.histogram(draw(n)).counts) for n in (100, 150, 200)] == [10, 11, 12]


def test_pearson_merges_from_the_left_and_the_remainder_joins_the_last_group():
    times = np.concatenate([[0, 70], np.linspace(1, 48, 19)])  # seven intervals expect 3 each
    result = goodness.pearson(times, Uniform(0, 70), fitted=0, intervals=7)
    assert result.edges.tolist() == [0, 20, 40, 70]
    assert result.expected == pytest.approx([6, 6, 9])
    assert (result.observed.tolist(), result.freedom) == ([9, 7, 5], 2)
    assert result.statistic == pytest.approx(9 / 6 + 1 / 6 + 16 / 9)


def test_pearson_matches_scipy():
    times = draw(150)
    result = goodness.pearson(times, LAW, fitted=2)
    observed = np.histogram(times, result.edges)[0]
    peer = stats.chisquare(observed, 150 * np.diff(PEER.cdf(result.edges)), ddof=2)
    assert (result.statistic, result.p_value) == pytest.approx(tuple(peer))
    assert result.critical == pytest.approx(stats.chi2.ppf(0.95, len(observed) - 3))


@pytest.mark.parametrize("n", [2, 9, 150])
def test_distances_match_scipy(n):
    times = draw(n, n).round()
    for ours, peer in [
        (goodness.kolmogorov(times, LAW), stats.kstest(times, PEER.cdf)),
        (goodness.omega_squared(times, LAW), stats.cramervonmises(times, PEER.cdf)),
    ]:
        assert (ours.statistic, ours.p_value) == pytest.approx((peer.statistic, peer.pvalue))


def test_tabled_limits():
    assert goodness.kolmogorov(draw(10), LAW).critical == pytest.approx(0.409, abs=5e-4)
    for alpha, limit in [(0.1, 0.347), (0.05, 0.461), (0.01, 0.743)]:
        result = goodness.omega_squared(draw(5000), LAW, alpha=alpha)
        assert result.critical == pytest.approx(limit, abs=5e-4)


def test_omega_squared_p_value_keeps_falling_in_the_tail():
    times = draw(20_000)
    p = [goodness.omega_squared(times * k, LAW).p_value for k in (1.02, 1.03, 1.05, 1.2, 9)]
    assert p == sorted(p, reverse=True)
    assert p[-1] == 0


def test_true_law_is_rejected_as_often_as_claimed():
    samples = [draw(120, seed) for seed in range(300)]
    assert_rate([goodness.kolmogorov(x, LAW, alpha=0.2).rejected for x in samples[:150]], 0.2)
    assert_rate([goodness.omega_squared(x, LAW, alpha=0.2).rejected for x in samples[:100]], 0.2)
    assert_rate([goodness.pearson(x, LAW, fitted=0).rejected for x in samples], 0.05)
    assert_rate([goodness.pearson(x, fit(x).law, fitted=2).rejected for x in samples], 0.05)


def test_bootstrap_restores_the_level_that_fitting_takes_from_the_table():
    samples = [draw(30, seed) for seed in range(200)]
    results = [
        goodness.bootstrap(x, repeats=9, alpha=0.2, rng=1000 + i) for i, x in enumerate(samples)
    ]
    assert_rate([result.rejected for result in results], 0.2)
    assert all(result.rejected == (result.p_value <= 0.2) for result in results)
    assert np.mean([result.statistic > stats.kstwo.isf(0.2, 30) for result in results]) < 0.03


@pytest.mark.parametrize(
    ("law", "test", "limit"),  # Stephens's 5% points for fitted parameters
    [
        ("exponential", "kolmogorov", 1.094 / 10.31 + 0.002),
        ("weibull", "omega-squared", 0.124 / 1.02),
    ],
)
def test_bootstrap_finds_published_limits(law, test, limit):
    result = goodness.bootstrap(draw(100), law, test=test, repeats=1999, rng=0)
    assert result.critical == pytest.approx(limit, rel=0.06)
    assert result.rejected == (law == "exponential")


def test_bootstrap_of_a_normal_law_that_reaches_below_zero():
    result = goodness.bootstrap(np.random.default_rng(0).exponential(1, 100), "normal", rng=0)
    assert result.rejected
    assert result.critical == pytest.approx(0.895 / 10.075, rel=0.06)  # Lilliefors's test


@pytest.mark.parametrize("unit", [1e-150, 1, 1e150])
def test_characteristics_of_a_sample(unit):
    x = draw(70)
    found = goodness.characteristics(x * unit)
    assert (found.mean / unit, found.quantile / unit) == pytest.approx((x.mean(), np.sort(x)[6]))
    assert (found.cv, found.skewness, found.kurtosis) == pytest.approx(
        (stats.variation(x, ddof=1), stats.skew(x), stats.kurtosis(x))
    )


def test_characteristics_of_a_law():
    found = goodness.characteristics(Gamma(4, 10))
    assert list(vars(found).values()) == pytest.approx(
        [40, 0.5, 1, 1.5, stats.gamma.ppf(0.1, 4) * 10]
    )


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: goodness.distribution([]), "times"),
        (lambda: goodness.distribution([1, np.nan]), "nan"),
        (lambda: goodness.distribution([1, 2], level=95), "level"),
        (lambda: goodness.histogram([3, 3, 3]), "all equal"),
        (lambda: goodness.histogram([1, 2], 0), "intervals"),
        (lambda: goodness.characteristics([3, 3]), "all equal"),
        (lambda: goodness.pearson(draw(12), LAW, fitted=2), "groups"),
        (lambda: goodness.pearson(draw(99), Exponential(1), fitted=2), "fitted"),
        (lambda: goodness.kolmogorov([1, 2], LAW, alpha=0), "alpha"),
        (lambda: goodness.kolmogorov([1, 2], "weibull"), "law"),
        (lambda: goodness.bootstrap(draw(9), repeats=10), "repeats"),
        (lambda: goodness.bootstrap(draw(9), repeats=10**9), "repeats"),
        (lambda: goodness.bootstrap(draw(9), test="pearson"), "must be one of kolmogorov"),
        (lambda: plots.histogram(goodness.histogram([1, 2]), "counts"), "must be one of density"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_figures_hold_their_data():
    ax = plots.distribution(goodness.distribution([10, 20]), {"$x^$": LAW}, unit="$^$")
    ax.figure.canvas.draw()
    assert ax.lines[0].get_xydata().tolist() == [[0, 0], [10, 0.5], [20, 1], [21, 1]]
    assert ax.lines[1].get_ydata() == pytest.approx(PEER.cdf(ax.lines[1].get_xdata()))
    ax = plots.histogram(goodness.histogram([10, 12, 25, 30], 2), "hazard", [LAW])
    assert [bar.get_height() for bar in ax.patches] == pytest.approx([0.05, 0.1])
    assert ax.lines[0].get_ydata() == pytest.approx(ax.lines[0].get_xdata() / 5000)
    result = goodness.bootstrap(draw(20), repeats=19, rng=0)
    marks = [line.get_xdata()[0] for line in plots.bootstrap(result, 0.3).lines]
    assert marks == [result.statistic, result.critical, 0.3]


@pytest.mark.parametrize("law", LAWS)
def test_bootstrap_of_every_law_is_free_of_the_unit_of_time(law):
    times = 40 + draw(12)
    hours, seconds = (goodness.bootstrap(times * k, law, repeats=19, rng=0) for k in (1, 3600))
    assert seconds.simulated == pytest.approx(hours.simulated, rel=1e-5)


@pytest.mark.parametrize(
    ("alpha", "factor"), [(0.2, 1.07), (0.1, 1.22), (0.05, 1.36), (0.02, 1.52)]
)
def test_kolmogorovs_limit_tends_to_the_tabled_one(alpha, factor):
    # Books often print the last as 1.51; it is 1.517.
    outcome = goodness.kolmogorov(np.arange(40_000), Weibull(1, 1), alpha=alpha)
    assert outcome.critical * 200 == pytest.approx(factor, abs=0.005)
