import numpy as np
import pytest
from fitting.fitting_reference import TRUE

from relkit import InputError
from relkit.fitting import by_moments, by_quantiles
from relkit.laws import LAWS


def test_published_weibull_moment_estimates():
    law = by_moments(1810.23 + 576.05 * np.array([-1, 0, 1]))
    assert (round(law.shape, 3), round(law.scale)) == (3.478, 2013)


@pytest.mark.parametrize("name", [name for name in TRUE if name != "alpha"])
@pytest.mark.parametrize("unit", [1e-200, 1, 1e200])
def test_the_law_has_the_samples_moments(name, unit):
    times = np.array([3, 5, 6, 9, 14])
    law = by_moments(times * unit, name)
    assert law.mean() / unit == pytest.approx(7.4)
    assert len(TRUE[name]) == 1 or law.std() / unit == pytest.approx(times.std(ddof=1))


@pytest.mark.parametrize("name", LAWS)
def test_quantiles_give_back_the_law(name):
    law = LAWS[name](*TRUE[name])
    times = law.quantile(np.arange(1, 20) / 20)
    assert by_quantiles(times, name).parameters == pytest.approx(law.parameters)
    for unit in (1e-200, 1e200):
        other = by_quantiles(times * unit, name, [0.9, 0.1][: len(TRUE[name])])
        assert other.cdf(times * unit) == pytest.approx(law.cdf(times))


@pytest.mark.parametrize("estimate", [by_moments, by_quantiles])
@pytest.mark.parametrize(
    ("times", "name"),
    [
        ([5], "weibull"),
        ([5, 5, 5], "normal"),
        ([0, 0], "exponential"),
        ([1, 1, 50, 900], "truncated-normal"),
        ([1, 1, 50, 900], "alpha"),
    ],
)
def test_a_sample_that_no_such_law_matches_is_refused(estimate, times, name):
    with pytest.raises(InputError, match="spread|moments|variation"):
        estimate(times, name)


@pytest.mark.parametrize("shares", [[0.5], [0.5, 0.5], [0, 0.5], [25, 75], [0.1, 0.5, 0.9]])
def test_bad_shares_are_refused(shares):
    with pytest.raises(InputError, match="shares"):
        by_quantiles([1, 2, 3, 4], "weibull", shares)
