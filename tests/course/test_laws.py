"""Lab 6: its data, its answers against the library, and the claims of its text."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from solving import ENDINGS

from relkit import InputError, course
from relkit.course.laws import views
from relkit.laws import LAWS, Exponential, Lognormal, Weibull
from relkit.plots.laws import compare
from relkit.workbook.sheet import Sheet

LAB = course.load("laws")


def test_one_codes_data_never_change():
    given = dict(Sheet(LAB, "0457").given)
    assert given.pop("lives")[[0, 4, 15, 19]].tolist() == [19290, 28560, 42830, 65980]
    assert given.pop("filter_hazard").tolist() == [4.5e-5, 3e-8]
    assert given == {
        "scale": 40_000,
        "shape": 2.9,
        "defects": 2.2e-4,
        "surge_rate": 8.5e-6,
        "repair_time": 6.5,
    }


def test_the_answers_agree_with_the_library_and_the_text_for_every_ending():
    for code in ENDINGS:
        s = Sheet(LAB, code).reference
        law = Weibull(s.scale, s.shape)
        assert_allclose(s["moments"], [law.mean(), law.cv()], rtol=1e-4)
        assert_allclose(s["residual"], law.mean_residual_life(25_000), rtol=1e-4)
        rivals = [law, Lognormal.from_moments(law.mean(), law.cv()), Exponential(1 / law.mean())]
        assert_allclose(s["rivals"], [each.gamma_life(99) for each in rivals], rtol=1e-4)
        first, second = s["periods"]
        assert_allclose([s.defects / np.sqrt(first), law.hazard(second)], s.surge_rate)
        shape, scale = s["estimate"]
        assert_allclose(Weibull(scale, shape).cdf(s.lives[[4, 15]]), [5 / 21, 16 / 21])
        assert 200 < first < second and law.cdf(law.mean()) > 0.5
        assert 1.5 < s["rivals"][1] / s["rivals"][0] < 2.5


def test_a_wrong_scatter_costs_one_mark():
    sheet = Sheet(LAB, "27")
    mean, cv = sheet.reference["moments"] * [1, 1.2]
    law = Lognormal.from_moments(mean, cv)
    assert sheet.check("moments", [mean, cv]).status == "wrong"
    assert sheet.check("lognormal", [law.sigma, law.mu]).status == "carried"


def test_a_wrong_survival_costs_one_mark():
    sheet = Sheet(LAB, "27")

    def survival(t, a, b):
        return np.exp(-t / a) ** b

    def density(t, a, b):
        return b * t ** (b - 1) / a**b * survival(t, a, b)

    def all_causes(t, k, rate, a, b):
        return np.exp(-2 * k * t**0.5 - rate * t) * survival(t, a, b)

    assert sheet.check("survival", survival).status == "wrong"
    assert sheet.check("density", density).status == "carried"
    assert sheet.check("all_causes", all_causes).status == "carried"


def test_a_wrong_hazard_costs_one_mark():
    sheet = Sheet(LAB, "27")
    s = sheet.reference
    assert sheet.check("hazard", lambda t, a, b: b * (t / a) ** (b - 1)).status == "wrong"
    wear_out = s.scale * (s.surge_rate / s.shape) ** (1 / (s.shape - 1))
    assert sheet.check("periods", [s["periods"][0], wear_out]).status == "carried"


def test_the_table_of_rival_laws_holds_no_answer():
    s = Sheet(LAB, "27").reference
    lives = views.left_tail(s)[1].select_dtypes("number").to_numpy()
    assert not np.isclose(lives.reshape(-1, 1), s["rivals"], rtol=0.01).any()


def test_the_bathtub_is_the_sum_of_its_causes_and_has_two_walls():
    total, *causes = (line.get_ydata() for line in views.bathtub(Sheet(LAB, "27").reference).lines)
    assert_allclose(total, np.sum(causes, axis=0))
    assert min(total[0], total[-1]) > 2 * total.min()


@pytest.mark.parametrize("name", LAWS)
def test_every_law_can_be_explored(name):
    for cv in (0.1, 0.95):
        law, remark = views.explored_law(name, cv)
        assert law.name == name and remark
        assert_allclose(law.approximate_mean() if name == "alpha" else law.mean(), 1000)


def test_a_law_out_of_the_sliders_reach_is_explained():
    assert "No law" in views.explore(None, "truncated-normal", 1.5)


def test_compared_laws_of_one_family_keep_their_own_curves():
    ax = compare([Exponential(1), Exponential(2)], "hazard")
    assert [line.get_label() for line in ax.lines] == ["1. Exponential", "2. Exponential"]
    assert_allclose([line.get_ydata().mean() for line in ax.lines], [1, 2])
    with pytest.raises(InputError, match="hazard"):
        compare([Exponential(1)], "rate")
