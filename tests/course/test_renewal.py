"""Lab 9: published values, and what its lesson says of every variant."""

import numpy as np
import pytest
from solving import ENDINGS

from relkit import course, renewal
from relkit.course.renewal import data, views
from relkit.workbook.sheet import Sheet

SPEC = course.load("renewal")


def test_published_values():
    s = Sheet(SPEC, "example").reference
    assert (s.failure_rate, s.c) == (0.001, 7.85e-7)
    assert s.repair_times.tolist() == [10, 20, 30, 40, 50]
    assert s["moments"][[0, 2]] == pytest.approx([1000, 1000.25], abs=0.005)
    assert s["bounds"][0] < 0.623817 < s["bounds"][1]
    assert "0.623817" in views.function(s)[1]
    # The lesson's rule is of the first order: its step of 10 h costs under one per cent.
    assert s["equation"](data.wear_on_grid(s, 1000))[-1] == pytest.approx(0.623817, rel=0.005)
    assert s["flow"][0] == pytest.approx(9.9752e-4, rel=0.01)


def test_one_students_data_is_pinned():
    s = Sheet(SPEC, "0457").reference
    assert (s.failure_rate, s.c, s.period, s.mission) == (0.0009, 6.36e-7, 8760, 400)
    assert s.repair_times.tolist() == [15, 30, 45, 60, 75]
    assert s.step.tolist() == [[0.85, 0.13, 0.02], [0, 0.65, 0.35], [0.9, 0, 0.1]]


def test_the_lessons_claims_hold_for_every_ending():
    for code in ENDINGS:
        s = Sheet(SPEC, code).reference
        assert s["moments"][0] == pytest.approx(s["moments"][2], rel=0.002), code
        assert s["stock"][1] < s["stock"][0], code
        assert s["operational"][1] < s["operational"][0] < 1.2 * s["operational"][1], code
        if s.code.s2 == 0:
            for law, spares in zip(data.devices(s), s["stock"], strict=True):
                assert renewal.enough_spares(law, s.period, spares) > 0.95, code
                assert renewal.spares_for_period(law, s.period, 0.95) == spares, code
            assert s["flow"][0] == pytest.approx(renewal.flow(law, 1000), rel=0.01), code


@pytest.mark.parametrize(("code", "unavailability"), [("01", 1.1083e-5), ("27", 9.3951e-4)])
def test_the_equations_lead_to_the_unavailability_of_lab_2(code, unavailability):
    s = Sheet(SPEC, code).reference
    t, drawn = views.transient(s).lines[0].get_data()
    np.testing.assert_allclose(drawn, data.controller(s.code).unavailability(t), rtol=1e-7)
    assert drawn[-1] == pytest.approx(unavailability, rel=0.005)


def test_a_wrong_scatter_costs_once_when_device_1_is_counted_exactly():
    sheet = Sheet(SPEC, "example")
    assert sheet.check("moments", [1000, 2000, 1200, 600]).status == "wrong"
    assert sheet.check("asymptote", [8.76, 7.3 - 0.375]).status == "carried"


def test_wrong_moments_cost_once():
    sheet = Sheet(SPEC, "example")
    assert sheet.check("moments", [1000, 1000, 1200, 600]).status == "wrong"
    assert sheet.check("asymptote", [8.76, 7.3 - 0.375]).status == "carried"
    assert sheet.check("stock", [14, 10]).status == "carried"
