import numpy as np
import pytest

from relkit.laws import Alpha, Exponential, Gamma
from relkit.plots import renewal as plots


def test_function_and_flow_of_an_erlang_law():
    (t, count), (_, asymptote), (_, plain) = (
        line.get_data() for line in plots.function(Gamma(2, 1), 8).lines
    )
    np.testing.assert_allclose(count, t / 2 - (1 - np.exp(-2 * t)) / 4, atol=1e-7)
    np.testing.assert_allclose([asymptote, plain], [t / 2 - 0.25, t / 2], atol=1e-12)
    (t, flow), (_, hazard), _ = (line.get_data() for line in plots.flow(Gamma(2, 1), 8).lines)
    np.testing.assert_allclose([flow, hazard], [(1 - np.exp(-2 * t)) / 2, t / (1 + t)], atol=1e-6)


def test_a_law_with_no_mean_has_no_asymptote():
    assert len(plots.function(Alpha(3, 3), 4).lines) == 1


def test_availability():
    ax = plots.availability({r"$\pump$": (Exponential(1), Exponential(3))}, 2)
    ax.figure.canvas.draw()
    t, drawn = ax.lines[0].get_data()
    np.testing.assert_allclose(drawn, 0.75 + 0.25 * np.exp(-4 * t))
    assert ax.collections[0].get_segments()[0][0, 1] == pytest.approx(0.75)


def test_histories():
    ax = plots.histories([0, 1, 2], [[0, 1, 1], [0, 0, 3], [0, 2, 2]], shown=2)
    assert [list(line.get_ydata()) for line in ax.lines] == [[0, 1, 1], [0, 0, 3], [0, 1, 2]]
