import numpy as np
import pytest
from scipy import stats
from solving import ENDINGS

from relkit import course, plans
from relkit.course.life_test import estimates, views
from relkit.fitting import fit
from relkit.teacher import key
from relkit.workbook.sheet import Sheet

LAB = course.load("life-test")


def test_published_lifetimes_mean_and_limit():
    u = np.array([0.647864, 0.112706, 0.31046])
    assert estimates.lifetimes(u, 2000, 3.2) == pytest.approx(
        [2026.935, 1029.904, 1468.002], abs=2e-3
    )
    example = Sheet(LAB, "example").reference
    assert round(example["true_mean"][0]) == 1791
    assert round(estimates.limit(), 5) == 0.09617
    assert example["replacement_rate"] == 2.5e-4


def test_published_moment_estimates():
    scale, shape = estimates.by_moments(1810.23, 576.05 / 1810.23)
    assert shape == pytest.approx(3.478, abs=5e-4)
    assert scale == pytest.approx(2012, abs=1)
    scale, shape = estimates.by_table(1810.23, 576.05 / 1810.23)
    assert (round(scale), shape) == (2012, 3.5)


@pytest.mark.parametrize(
    ("r", "total", "last", "mean"),
    [
        (150, 234143.9, 2180.503, 2288),
        (100, 134444.32, 1802.8151, 3147),
        (50, 54390.94, 1400.528, 5289),
        (20, 17383.91, 1048.184, 10303),
    ],
)
def test_published_exponential_means(r, total, last, mean):
    failures = [(total - last) / (r - 1)] * (r - 1) + [last]
    assert round(plans.total_time("NUr", 200, failures, last) / r) == mean
    sheet = Sheet(LAB, "example")
    sheet.check("lifetimes", failures + [9999] * (200 - r))
    assert round(sheet.own_scope()["exponential_mean"][estimates.STOPS.index(r)]) == mean


@pytest.mark.parametrize(
    ("b", "g", "v"),
    [(1.35, 0.9170, 0.7487), (2, 0.8862, 0.5227), (3.2, 0.8957, 0.3430), (4.8, 0.9160, 0.2377)],
)
def test_published_table(b, g, v):
    assert (estimates.g(b), estimates.variation(b)) == pytest.approx((g, v), abs=5e-5)


def test_data_are_pinned():
    given = Sheet(LAB, "0457").given
    assert (given["scale"], given["shape"]) == (1300, 2.85)
    assert given["uniforms"][[0, 1, -1]].tolist() == [0.320515, 0.487738, 0.242382]


def test_key_agrees_with_scipy_and_the_library():
    entry = key.entry(LAB, "0457")
    given, answers = entry["given"], entry["answers"]
    law = stats.weibull_min(given["shape"], scale=given["scale"])
    t = law.ppf(given["uniforms"])
    assert (answers["mean"], answers["variance"]) == pytest.approx((t.mean(), stats.tvar(t)))
    matched = stats.weibull_min(answers["moment_shape"], scale=answers["moment_scale"])
    assert matched.stats() == pytest.approx((answers["mean"], answers["variance"]))
    assert answers["kolmogorov_d"] == pytest.approx(stats.kstest(t, law.cdf).statistic)
    for index, r in enumerate((150, 100, 50, 20)):
        sample = plans.censor(t, r)
        found = {"scale": answers["mle_scale"][index], "shape": answers["mle_shape"][index]}
        assert found == pytest.approx(fit(*sample).parameters)
        mean = fit(*sample, law="exponential").law.mean()
        assert answers["exponential_mean"][index] == pytest.approx(mean)


def test_about_one_student_in_twenty_rejects():
    assert 1 <= sum(Sheet(LAB, code).reference["rejected"] for code in ENDINGS) <= 10


def test_the_other_inverse_function_is_correct_to_the_end():
    sheet = Sheet(LAB, "27")
    s = sheet.reference
    t = s.scale * (-np.log(s.uniforms)) ** (1 / s.shape)
    assert sheet.check("lifetimes", t).status == "correct"
    assert sheet.check("moments", estimates.moments(t)).status == "correct"
    fits = [list(fit(*plans.censor(t, r)).parameters.values()) for r in estimates.STOPS]
    assert sheet.check("mle", fits).status == "correct"


def test_a_function_that_stops_on_other_data_is_told_to_use_its_arguments():
    sheet = Sheet(LAB, "27")
    t = np.sort(sheet.reference["lifetimes"])
    verdict = sheet.check("censored", lambda times, r: np.minimum(np.sort(times), t[r - 1] + 0 * t))
    assert verdict.status == "wrong" and "use its arguments" in verdict.message


def test_dropping_the_survivors_costs_once():
    sheet = Sheet(LAB, "27")
    t = np.sort(sheet.reference["lifetimes"])
    assert "survivors" in sheet.check("censored", lambda times, r: sorted(times)[:r]).message
    assert (
        sheet.check("exponential_mean", [t[:r].mean() for r in estimates.STOPS]).status == "carried"
    )
    fits = [list(fit(t[:r]).parameters.values()) for r in estimates.STOPS]
    assert sheet.check("mle", fits).status == "carried"


@pytest.mark.parametrize("code", ["00", "example"])  # the least and the greatest shape
def test_the_model_conclusion_holds(code):
    errors = views.repeated_errors(Sheet(LAB, code).reference)
    at_100, at_20 = (np.mean(errors[:, 1, column] > 0.1) for column in (1, 3))
    assert at_100 < 0.05 and at_20 > 0.2
    assert np.median(errors[:, 0, 3]) > 2
