from collections import Counter

import numpy as np
import pytest
from scipy import stats
from solving import ENDINGS

from relkit import course, goodness
from relkit.course.empirical import data, views
from relkit.fitting import fit, kaplan_meier
from relkit.workbook.sheet import Sheet

LAB = course.load("empirical")


def test_data_are_pinned():
    given = Sheet(LAB, "0457").given
    assert len(given["times"]) == 157
    pin = [
        given["times"][0],
        given["times"].max(),
        given["field_times"][-1],
        given["field_failed"].sum(),
    ]
    assert pin == [1893.7, 3321.9, 2161.8, 31]


def test_every_ending_has_sensible_data_and_most_support_the_hidden_law():
    hidden, found, several = Counter(), 0, 0
    for code in ENDINGS:
        s = Sheet(LAB, code).reference
        assert 100 <= len(s.times) <= 200 and s.times.min() > 0
        assert np.abs(s.times[:, None] - data.edges(s)[1:-1]).min() > 0.009
        assert s["pearson"][1] >= 1
        assert 15 <= s.field_failed.sum() <= 50
        name, supported = data.hidden_law(s.code).name, data.supported(s.times)
        hidden[name] += 1
        found += name in supported
        several += len(supported) > 1
    assert min(hidden[name] for name in data.CANDIDATES) >= 10
    assert found >= 88 and several >= 50


@pytest.mark.parametrize("code", ["example", "00", "99"])
def test_answers_agree_with_scipy_and_the_library(code):
    s = Sheet(LAB, code).reference
    law, table = fit(s.times).law, goodness.histogram(s.times)
    test = goodness.pearson(s.times, law, fitted=2)
    assert s["hazard"] == pytest.approx(np.array([table.reliability, table.hazard]))
    assert (*s["pearson"], s["rejected"]) == pytest.approx(
        (test.statistic, test.freedom, test.rejected)
    )
    peers = [peer(s.times, law.cdf).statistic for peer in (stats.kstest, stats.cramervonmises)]
    assert s["distances"] == pytest.approx(peers)
    curve = kaplan_meier(s.field_times, s.field_failed).at(s.field_times).estimate
    assert s["kaplan_meier"](s.field_failed) == pytest.approx(curve)


def test_any_supported_law_is_accepted_and_only_then_is_the_truth_shown():
    sheet = Sheet(LAB, "example")
    supported = data.supported(sheet.reference.times)
    assert len(supported) > 1 and "exponential" not in supported
    for name in data.CANDIDATES:
        assert (sheet.check("law", name).status == "correct") == (name in supported)
        assert isinstance(views.truth(sheet.own_scope()), str) == (name not in supported)


def test_another_grouping_costs_once():
    sheet = Sheet(LAB, "example")
    s = sheet.reference
    assert sheet.check("groups", list(range(11))).status == "wrong"
    unmerged = stats.chisquare(s["counts"], s["expected"]).statistic
    assert sheet.check("pearson", [unmerged, 8]).status == "carried"


def test_views_show_a_wrong_statistic_and_not_the_right_one():
    sheet = Sheet(LAB, "example")
    sheet.check("distances", [0.2, 0.3])
    sheet.check("pearson", [1.0, 4])
    own = sheet.own_scope()
    assert views.bootstrap(own)[1]["Sample"].tolist() == [0.2, 0.3]
    table = views.comparison(own).set_index("law")
    assert table.loc['"weibull"', ["χ²", "Limit"]].tolist() == [1.0, 9.49]


def test_a_law_chosen_by_a_wrong_chi_square_costs_once():
    sheet = Sheet(LAB, "ІС-31/115")  # the Weibull law is just rejected
    assert sheet.check("law", "weibull").status == "wrong"
    statistic, freedom = sheet.reference["pearson"]
    assert sheet.check("pearson", [statistic, freedom + 2]).status == "wrong"
    assert sheet.check("law", "weibull").status == "carried"


def test_bearings_rating_life():
    # From the published fit, a = 81.87 and b = 2.102, and the mean 72.22.
    expected = [81.87 * 0.10536 ** (1 / 2.102), 72.22 * 0.10536]
    assert Sheet(LAB, "example").reference["bearings"] == pytest.approx(expected, rel=1e-3)


def test_a_law_that_passes_pearson_with_a_far_off_spread_is_refused():
    sheet = Sheet(LAB, "01")  # exponential data
    times = sheet.reference.times
    lognormal = fit(times, law="lognormal").law
    assert not data.pearson(times, lognormal).rejected and lognormal.cv() > 1.7
    assert sheet.check("law", "lognormal").status == "wrong"
    assert sheet.check("law", "exponential").status == "correct"
