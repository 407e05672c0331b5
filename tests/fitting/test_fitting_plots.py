import numpy as np
import pytest
from fitting.fitting_reference import TRUE

from relkit import InputError
from relkit.fitting import fit, intervals
from relkit.laws import LAWS, Weibull
from relkit.plots.fitting import fitted_curves, probability_plot


@pytest.mark.parametrize("name", TRUE)
def test_an_ideal_sample_lies_on_the_laws_straight_line(name):
    law = LAWS[name](*TRUE[name])
    ax = probability_plot(law.quantile((np.arange(30) + 0.5) / 30), None, law)
    x, y = np.concatenate([line.get_xydata() for line in ax.lines]).T
    x = np.log(x) if ax.get_xscale() == "log" else x
    assert np.polyval(np.polyfit(x, y, 1), x) == pytest.approx(y, abs=1e-8)


@pytest.mark.parametrize("options", [{}, {"method": "wald", "level": 0.8}])
def test_weibull_paper_allows_for_suspensions_and_is_ruled_in_per_cent(options):
    times, failed = [1, 2, 3, 4], [1, 0, 1, 0]
    result = fit(times, failed)
    ax = probability_plot(times, failed, result, unit="h", **options)
    t, heights = ax.lines[0].get_data()
    assert (t.tolist(), ax.get_xlabel()) == ([1, 3], "Time, h")
    assert np.exp(-np.exp(heights)) == pytest.approx([7 / 8, 9 / 16])
    labels = [float(label.get_text()) for label in ax.get_yticklabels()]
    assert len(labels) > 2
    assert -100 * np.expm1(-np.exp(ax.get_yticks())) == pytest.approx(labels)
    x, y = ax.collections[0].get_paths()[0].vertices.T
    bounds = result.quantile_bounds(-np.expm1(-np.exp(y)), **({"method": "likelihood"} | options))
    sides = np.clip([bounds.lower, bounds.upper], *ax.get_xlim())
    assert np.isclose(x, sides).any(axis=0).all()


def test_a_large_sample_is_thinned_but_keeps_its_ends():
    t = probability_plot(np.arange(1, 100_001), None, Weibull(5e4, 2)).lines[0].get_xdata()
    assert t.size <= 2000
    assert (t[:3].tolist(), t[-1]) == ([1, 2, 3], 100_000)


def test_fitted_curves_show_the_steps_and_each_law():
    ax = fitted_curves([1, 2, 3, 4], [1, 0, 1, 0], [Weibull(3, 2), fit([2], law="exponential")])
    steps, weibull, exponential = (line.get_xydata().T for line in ax.lines)
    assert steps.tolist() == [[0, 1, 3, 4], [1, 0.75, 0.375, 0.375]]
    assert weibull[1] == pytest.approx(np.exp(-((weibull[0] / 3) ** 2)))
    assert exponential[1] == pytest.approx(np.exp(-exponential[0] / 2))


def test_counts_by_interval_are_plotted_at_the_inspections():
    lives = intervals([0, 1, 2, 3], [1, 2, 3, None], [1, 3, 4, 2])
    t, heights = probability_plot(lives, None, Weibull(2, 2)).lines[0].get_data()
    assert t.tolist() == [1, 2, 3]
    assert np.exp(-np.exp(heights)) == pytest.approx([0.9, 0.6, 0.2])
    assert fitted_curves(lives).lines[0].get_ydata() == pytest.approx([0.9, 0.6, 0.2])


def test_late_entry_is_plotted_given_survival_to_it():
    lives, law = intervals([3, 4], [3, None], entry=[2, 2]), Weibull(2, 1)
    heights = probability_plot(lives, None, law).lines[0].get_ydata()
    assert np.exp(-np.exp(heights)) == pytest.approx([0.75 / np.e])
    t, working = fitted_curves(lives, None, law).lines[1].get_data()
    assert working == pytest.approx(np.exp(-(t - 2) / 2))


def test_a_unit_stays_text():
    ax = fitted_curves([1, 2], unit=r"$\nonsense$")
    ax.figure.canvas.draw()
    assert ax.get_xlabel() == r"Time, \$\nonsense\$"


def test_nothing_to_plot_is_refused():
    with pytest.raises(InputError, match="no failures"):
        probability_plot([1, 2], [0, 0], Weibull(1, 1))
    for plot in (probability_plot, fitted_curves):
        with pytest.raises(InputError, match="too large"):
            plot([1e308, 1.5e308], None, Weibull(1e308, 3))
    with pytest.raises(InputError, match="Give a law"):
        probability_plot([1, 2], None, "weibull")
