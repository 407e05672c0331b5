"""Lab 8: published values, and what its lesson says of every variant."""

import numpy as np
import pytest
from solving import ENDINGS

from relkit import course
from relkit.blocks import k_out_of_n, with_spares
from relkit.course.structures import answers, data, views
from relkit.redundancy import Standby, share_target, spares_needed
from relkit.workbook.sheet import Sheet
from relkit.workbook.task import plain

SPEC = course.load("structures")


def test_published_values():
    s = Sheet(SPEC, "example").reference
    assert (s.lives.tolist(), s.target_life) == ([10_000, 5000, 2000], 43_800)
    assert s["chain"][0] == pytest.approx(1250)
    assert s["allocation"][0] == pytest.approx([350_400, 175_200, 70_080])
    assert s["repeated"] == pytest.approx(0.846)
    p, duplicated, voted = views.voting(s)[0].to_numpy().T
    np.testing.assert_allclose(p, [0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9])
    np.testing.assert_allclose([duplicated, voted], [p * (2 - p), p**2 * (3 - 2 * p)])


def test_one_students_data_is_pinned():
    assert plain(Sheet(SPEC, "0457").given) == {
        "lives": [9000, 6000, 2150],
        "interval": 720,
        "target_life": 43_800,
        "links": [0.88, 0.85, 0.7],
        "pipes": [0.93, 0.81, 0.75, 0.93, 0.6],
    }


def test_the_lessons_claims_hold_for_every_ending():
    for code in ENDINGS:
        s = Sheet(SPEC, code).reference
        _, bare, target = s["chain"]
        hot, cold = s["hot_design"][0], answers.cold_spares(s, s["allocation"][1])
        assert 20 < s.target_life / s["chain"][0] < 50, code
        assert 20 < (1 - bare) / (1 - target) < 50, code
        assert bare < s["levels"][0] < s["levels"][1] < target, code
        assert s["sliding"][0] < s["sliding"][1], code
        assert s["importance"].argmax() != s.pipes.argmin(), code
        assert hot.min() >= 2 and hot[2] > hot[:2].max(), code
        assert (cold <= hot).all() and cold.sum() < hot.sum(), code
        assert np.prod(1 - (1 - s["elements"][1]) ** (hot + 1)) > target, code


def test_the_lessons_formulas_agree_with_the_block_solver():
    s = Sheet(SPEC, "27").reference
    p = s["elements"][1]
    paired = with_spares(data.CHAIN, level="element").reliability(data.named(data.CHAIN, p))
    assert s["levels"][1] == pytest.approx(paired)
    assert s["sliding"][1] == pytest.approx(k_out_of_n(3, *"abcdef").reliability(p[2]))


def test_wrong_rates_cost_once():
    sheet = Sheet(SPEC, "27")
    rates = 1 / sheet.given["lives"] * [2, 1, 1]
    p, target = np.exp(-720 * rates), np.exp(-720 / 43_800)
    assert sheet.check("elements", [rates, p]).status == "wrong"
    assert sheet.check("chain", [1 / rates.sum(), p.prod(), target]).status == "carried"
    weights = rates / rates.sum()
    assert sheet.check("allocation", [43_800 / weights, target**weights]).status == "carried"


def test_the_designs_agree_with_the_library():
    for code in ENDINGS[::7]:
        s = Sheet(SPEC, code).reference
        needed, shares = s["allocation"]
        assert data.CHAIN.mean_life(data.named(data.CHAIN, 1 / needed)) == pytest.approx(43_800)
        assert shares == pytest.approx(share_target(s["chain"][2], 1 / s.lives))
        found = [*s["hot_design"].T, s["cold_design"]]
        for design, i, kind in zip(found, (0, 1, 2, 2), ["hot"] * 3 + ["cold"], strict=True):
            m = spares_needed(Standby(1 / s.lives[i], kind=kind), 720, shares[i])
            failure = Standby(1 / s.lives[i], m, kind).unreliability(720)
            assert design == pytest.approx([m, failure / (1 - shares[i])])


def test_the_mean_life_behind_a_real_switch_is_a_geometric_sum():
    def closed_form(life, n, alpha):
        return life * (1 - alpha**n) / (1 - alpha)

    assert Sheet(SPEC, "27").check("cold_life", closed_form).status == "correct"


def test_a_wrong_bridge_costs_once():
    def without_link(p1, p2, p3, p4, p5):
        return 1 - (1 - p1 * p3) * (1 - p2 * p4)

    sheet = Sheet(SPEC, "27")
    p1, p2, p3, p4, _ = sheet.given["pipes"]
    upper, lower = 1 - p2 * p4, 1 - p1 * p3
    assert sheet.check("bridge", without_link).status == "wrong"
    importances = [p3 * upper, p4 * lower, p1 * upper, p2 * lower, 0]
    assert sheet.check("importance", importances).status == "carried"


@pytest.mark.parametrize(
    "phi",
    [
        lambda d, e, f: d == 1 and (e == 1 or f == 1),
        lambda d, e, f: min(d, max(e, f)),
        lambda d, e, f: 1 - (1 - d * e) * (1 - d * f),
    ],
)
def test_other_ways_to_write_the_structure_function(phi):
    assert Sheet(SPEC, "27").check("structure", phi).status == "correct"
