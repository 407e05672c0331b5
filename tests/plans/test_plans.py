import numpy as np
import pytest
from scipy import stats

from relkit import InputError, plans
from relkit.fitting import fit
from relkit.laws import Exponential, Normal, Uniform, Weibull
from relkit.plots.plans import timeline

WEAR = Weibull(100, 2)


def limits(plan, r=6, time=70.0):
    return {"r": r if "r" in plan else None, "time": time if "T" in plan else None}


@pytest.mark.parametrize("plan", plans.PLANS)
def test_every_plan_stops_by_its_rule(plan):
    endings = set()
    for seed in range(30):
        test = plans.simulate(plan, WEAR, 12, rng=seed, **limits(plan))
        assert np.all(np.diff(test.failure_times) >= 0)
        if test.duration == 70:
            endings.add("T")
            assert np.all(test.failure_times <= 70)
            assert "r" not in plan or test.failures < 6
        else:
            endings.add("N" if plan == "NUN" else "r")
            assert test.failures == (12 if plan == "NUN" else 6)
            assert test.duration == test.failure_times[-1]
            assert "T" not in plan or test.duration < 70
        if plan[1] == "U":
            assert len(set(test.failure_units)) == test.failures
        if plan[1] != "M":
            times, failed = test.sample()
            assert times.sum() == pytest.approx(test.total_time)
            assert failed.sum() == test.failures
    assert endings == set(plan[2:]) - set("(,)")


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("[NБN]", "NUN"),
        ("[N, Б, r]", "NUr"),
        ("NВТ", "NRT"),
        ("NBr", "NRr"),
        ("[NМ(r, Т)]", "NM(r,T)"),
        ("nu(t,r)", "NU(r,T)"),
    ],
)
def test_names_as_books_write_them(text, name):
    assert plans.simulate(text, WEAR, 12, rng=0, **limits(name)).plan == name


@pytest.mark.parametrize("plan", ["NUr", "NRr", "NMr"])
def test_exponential_total_time_is_gamma_distributed(plan):
    rng = np.random.default_rng(1)
    totals = [
        plans.simulate(plan, Exponential(0.5), 7, r=5, rng=rng).total_time for _ in range(150)
    ]
    assert stats.kstest(totals, stats.gamma(5, scale=2).cdf).pvalue > 0.01


def test_replacement_follows_the_renewal_function():
    # For lives uniform on (0, 1), the mean number of renewals by t ≤ 1 is e^t − 1.
    test = plans.simulate("NRT", Uniform(0, 1), 40_000, time=1, rng=2)
    assert test.failures / test.n == pytest.approx(np.e - 1, abs=0.015)


def test_replacement_sample_recovers_the_law():
    test = plans.simulate("NRr", WEAR, 2000, r=6000, rng=3)
    assert fit(*test.sample(), law="weibull").parameters == pytest.approx(WEAR.parameters, rel=0.03)


def test_minimal_repair_follows_the_cumulative_hazard_far_into_the_tail():
    test = plans.simulate("NMT", WEAR, 3, time=4000, rng=4)  # H = 1600, so P underflows
    assert test.failures == pytest.approx(3 * 1600, abs=3 * np.sqrt(4800))
    assert stats.kstest((test.failure_times / 4000) ** 2, "uniform").pvalue > 0.01
    assert stats.chisquare(np.bincount(test.failure_units)).pvalue > 0.01


@pytest.mark.parametrize("plan", ["NUr", "NRr", "NMr"])
def test_a_law_with_negative_times_is_cut_at_zero(plan):
    assert plans.simulate(plan, Normal(1, 1), 100, r=50, rng=5).failure_times.min() > 0


def test_observed_record_and_ties():
    test = plans.observe("NUT", [30, 10, 40, 20], time=30)
    assert (test.failure_units.tolist(), test.total_time) == ([1, 3, 0], 90)
    tied = plans.observe("NUr", [5, 5, 5], r=2)
    times, failed = plans.censor([5, 5, 5], 2)
    assert tied.sample()[1].tolist() == failed.tolist() == [True, True, False]
    assert tied.sample()[0].tolist() == times.tolist() == [5, 5, 5]


def test_a_test_may_see_no_failure():
    for plan in ("NUT", "NRT", "NMT"):
        test = plans.simulate(plan, WEAR, 4, time=0.001, rng=0)
        assert (test.failures, test.total_time) == (0, 0.004)


def test_published_rate_under_replacement():
    assert 5 / plans.total_time("[NRT]", 100, [20, 70, 90, 150, 190], 200) == 2.5e-4


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: plans.simulate("NRN", WEAR, 5), "no test plan"),
        (lambda: plans.simulate("NUr", WEAR, 5), "needs 'r'"),
        (lambda: plans.simulate("NUr", WEAR, 5, r=2, time=1), "does not use 'time'"),
        (lambda: plans.simulate("NUr", WEAR, 5, r=6), r"\br\b"),
        (lambda: plans.simulate("NUT", WEAR, 5, time=np.nan), "time"),
        (lambda: plans.simulate("NUN", WEAR, 10**9), r"\bn\b"),
        (lambda: plans.simulate("NUN", WEAR, 2.5), r"\bn\b"),
        (lambda: plans.simulate("NUN", "weibull", 5), "law"),
        (lambda: plans.simulate("NRT", WEAR, 5, time=1e12), "too many"),
        (lambda: plans.simulate("NMT", Uniform(0, 1), 5, time=2), "too many"),
        (lambda: plans.simulate("NMr", WEAR, 5, r=2).sample(), "repairs"),
        (lambda: plans.observe("NRT", [1, 2], time=1), "more than one"),
        (lambda: plans.censor([1, -2], 1), "-2"),
        (lambda: plans.total_time("NUT", 5, [3], 2), "later"),
        (lambda: plans.total_time("NUN", 5, [1, 2], 2), "number of failures"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_timeline_has_a_line_a_unit():
    ax = timeline(plans.observe("NUr", [30, 10, 40, 20], r=2))
    assert [line[1, 0] for line in ax.collections[0].get_segments()] == [20, 10, 20, 20]
    failures, survivors = ax.lines[:2]
    assert failures.get_xydata().tolist() == [[10, 2], [20, 4]]
    assert survivors.get_xydata().tolist() == [[20, 1], [20, 3]]
