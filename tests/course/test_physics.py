"""Lab 10: its data, its answers against the library, and its pictures."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from solving import ENDINGS

from relkit import course, physics
from relkit.course.physics import answers, views
from relkit.teacher import key
from relkit.workbook.sheet import Sheet

LAB = course.load("physics")


def test_the_example_has_the_published_batch():
    s = Sheet(LAB, "example").reference
    assert (s.weak_share, s.weak_rate, s.good_rate) == (0.1, 1e-3, 1e-6)
    assert_allclose(s["batch_hazard"](0, 0.1, 1e-3, 1e-6), 1.009e-4)
    assert round(s["burn_in"]) == 4713


def test_one_codes_data_never_change():
    s = Sheet(LAB, "0457").reference
    assert (s.load, s.load_sd, s.strength, s.strength_sd, s.target) == (250, 37.5, 485, 58.2, 8e-5)
    assert (s.level, s.weak_share, s.weak_rate) == (865, 0.08, 0.0015)
    assert s.readings[:, -1].tolist() == [1.86, 1.67, 1.45, 1.58, 1.58, 2.07, 1.12, 2.5, 2.04, 1.13]


def test_every_ending_gives_a_sensible_turbine():
    for code in ENDINGS:
        s = Sheet(LAB, code).reference
        assert_allclose(
            s["factor"],
            physics.required_safety_factor(s.target, s.load_sd / s.load, 0.12),
            rtol=1e-6,
        )
        batch = answers.batch(*answers.own_batch(s))
        assert_allclose(s["burn_in"], physics.burn_in_time(batch, 2e-6), rtol=1e-6)
        assert_allclose(
            s["shrinking"], 1 - np.prod((1 - s.target) * 0.999999 ** np.arange(100)), rtol=1e-8
        )
        assert s["skewed_load"] > answers.breaks(s, answers.strength_law(s), 1)
        assert s["factor"] > s.strength / s.load
        assert answers.breaks(s, s.strength) < s["real_bolt"] / 100
        load, weak = answers.load_law(s), answers.weak_strength(s)
        assert_allclose(s["cycles"][:2], [answers.breaks(s, weak), physics.mean_cycles(load, weak)])
        assert 5 <= int(s["cycles"][2]) == physics.allowed_cycles(load, weak, 0.9)
        assert s["mean_cycles"] > 3 * s["cycles"][1] and s.strength_sd > s.load_sd
        assert 0.04 < s["boards"][1] < 0.045 < s["boards"][0]
        assert (np.diff(s.readings) >= 0).all() and s.readings.max() < 0.7 * s.margin
        assert 0.001 < s["turbine"][0] < s["turbine"][1] < 0.3


def test_the_density_of_the_largest_load_gives_the_risk_of_a_real_bolt():
    s = Sheet(LAB, "27").reference
    x, largest = views.many_storms(s)[0].lines[2].get_data()
    assert_allclose(
        np.trapezoid(largest * answers.strength_law(s).cdf(x), x), s["real_bolt"], rtol=1e-3
    )


@pytest.mark.parametrize("kind", [None, "rising", "diffusion", "straight"])
def test_the_simulated_dots_lie_on_the_law(kind):
    s = Sheet(LAB, "27").reference
    ax = views.explore(s, kind, 0.2) if kind else views.simulation(s)
    law, dots = ax.figure.axes[1].lines
    assert_allclose(dots.get_ydata(), np.interp(dots.get_xdata(), *law.get_data()), atol=0.06)


def test_the_key_uses_the_students_own_arguments():
    entry = key.entry(LAB, "27")
    answers, at = entry["answers"], entry["arguments"]
    assert answers["overload"] == pytest.approx(2.96e-4, abs=5e-7)
    assert at["overload"] == {
        "load": 220,
        "load_sd": 31.7,
        "strength": 427,
        "strength_sd": 51.24,
        "rho": 0,
    }
    assert list(at["worn"].values()) == [43_800, *answers["wear"], 6]
    assert answers["worn"] == pytest.approx(answers["turbine"][0])
