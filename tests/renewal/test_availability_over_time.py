import numpy as np
import pytest
from scipy.integrate import quad

from relkit import renewal
from relkit.errors import InputError
from relkit.laws import Alpha, Exponential, Gamma, Lognormal, Uniform, Weibull
from relkit.markov import Chain

T = np.array([0, 0.5, 10, 60, 400, 1000, 5000])


@pytest.mark.parametrize("repair_time", [10, 20, 30, 40, 50])
def test_closed_form_against_the_chain_and_the_solver(repair_time):
    closed = Exponential(0.001), Exponential(1 / repair_time)
    general = Gamma(1, 1000), Gamma(1, repair_time)
    chain = Chain([("up", "down", 0.001), ("down", "up", 1 / repair_time)], down=["down"])
    np.testing.assert_allclose(renewal.availability(*closed, T), chain.availability(T), rtol=1e-12)
    for function in (renewal.availability, renewal.mean_availability):
        np.testing.assert_allclose(function(*general, T), function(*closed, T), atol=1e-7)
    assert renewal.steady_availability(*closed) == pytest.approx(1000 / (1000 + repair_time))
    expected = chain.availability() * np.exp(-0.001 * T)
    np.testing.assert_allclose(renewal.operational_availability(*closed, T), expected)


@pytest.mark.parametrize("repair_time", [0.01, 20, 3000])
def test_erlang_laws_against_a_chain_of_stages(repair_time):
    rates = [0.003] * 3 + [2 / repair_time] * 2
    chain = Chain([(i, (i + 1) % 5, rate) for i, rate in enumerate(rates)], down=[3, 4])
    laws = Gamma(3, 1000 / 3), Gamma(2, repair_time / 2)
    found = renewal.availability(*laws, T)
    np.testing.assert_allclose(found, chain.availability(T), atol=1e-7, rtol=0)
    mean = quad(chain.availability, 0, 2000)[0] / 2000
    assert renewal.mean_availability(*laws, 2000) == pytest.approx(mean, abs=1e-7)


@pytest.mark.parametrize(
    "laws", [(Weibull(100, 0.5), Lognormal(3, 1)), (Weibull(100, 4), Uniform(20, 30))]
)
def test_any_two_laws_against_simulation(laws):
    t = [300, 5, 100, 130]
    simulated = renewal.simulate_availability(*laws, t, 40_000, np.random.default_rng(5))
    np.testing.assert_allclose(renewal.availability(*laws, t), simulated, atol=0.008)
    steady = renewal.steady_availability(*laws)
    assert renewal.availability(*laws, 50_000) == pytest.approx(steady, abs=1e-6)


def test_operational_availability_against_a_long_history():
    life, repair, random = Weibull(1000, 2), Lognormal(3, 1), np.random.default_rng(6)
    up, down = life.sample(200_000, random), repair.sample(200_000, random)
    share = np.maximum(up - 400, 0).sum() / (up + down).sum()
    assert renewal.operational_availability(life, repair, 400) == pytest.approx(share, abs=0.002)
    assert renewal.operational_availability(Uniform(0, 2), Uniform(0, 2), [0, 1, 3]) == (
        pytest.approx([0.5, 0.125, 0])
    )


def test_impossible_input_is_named():
    with pytest.raises(InputError, match="'repair'.*20"):
        renewal.availability(Exponential(1), 20, 1)
    with pytest.raises(InputError, match="'mission'.*-1"):
        renewal.operational_availability(Exponential(1), Exponential(1), -1)
    with pytest.raises(InputError, match="finite mean"):
        renewal.steady_availability(Alpha(3, 3), Exponential(1))
