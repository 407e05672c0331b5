import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import gammainc

from relkit.errors import InputError
from relkit.laws import Exponential, Gamma, Lognormal, Weibull
from relkit.redundancy import LawStandby, Standby, share_target, spares_needed

T = np.array([0, 1e-6, 0.1, 1, 4, 30])


@pytest.mark.parametrize("kind", ["hot", "cold"])
@pytest.mark.parametrize(("spares", "switch"), [(0, 0.9), (1, 1.0), (4, 0.9), (2, 0.0)])
def test_an_exponential_law_gives_the_closed_forms(kind, spares, switch):
    general = LawStandby(Exponential(0.7), spares, kind, switch)
    closed = Standby(0.7, spares, kind, switch)
    np.testing.assert_allclose(general.reliability(T), closed.reliability(T), atol=1e-7, rtol=0)
    np.testing.assert_allclose(general.unreliability(T), closed.unreliability(T), atol=1e-7, rtol=0)
    assert general.mean_life() == pytest.approx(closed.mean_life(), rel=1e-8)


@pytest.mark.parametrize("shape", [0.5, 3])
def test_cold_gamma_lives_add_their_shapes(shape):
    system = LawStandby(Gamma(shape, 2), 2, "cold", 0.9)
    exact = sum(w * gammainc(k * shape, T / 2) for k, w in [(1, 0.1), (2, 0.09), (3, 0.81)])
    np.testing.assert_allclose(system.unreliability(T), exact, atol=1e-7, rtol=0)
    assert system.mean_life() == pytest.approx(2 * shape * (1 - 0.9**3) / 0.1)


@pytest.mark.parametrize("kind", ["hot", "cold"])
@pytest.mark.parametrize("law", [Weibull(1, 2), Lognormal(0, 0.4)])
def test_mean_life_is_the_area_under_p(kind, law):
    system = LawStandby(law, 2, kind, 0.8)
    t = np.linspace(0, 20, 2001)
    assert system.mean_life() == pytest.approx(np.trapezoid(system.reliability(t), t), rel=1e-6)


def test_hot_mean_life_with_a_long_tail():
    system = LawStandby(Weibull(1, 0.5), 1)
    assert system.mean_life() == pytest.approx(2 * 2 - 2 / 4)
    assert system.mean_life() == pytest.approx(quad(system.reliability, 0, np.inf)[0], rel=1e-6)


def test_spares_needed():
    # Poisson(1) has F(3) = 0.981 and F(4) = 0.996; ln 0.01/ln(1 − 1/e) is 10.04 elements.
    assert spares_needed(Standby(0.001, kind="cold"), 1000, 0.99) == 4
    assert spares_needed(Standby(0.001), 1000, 0.99) == 10
    assert spares_needed(Standby(0.001), 1, 0.99) == 0
    assert spares_needed(Standby(1), -np.log(0.9), 0.999) == 2
    assert spares_needed(LawStandby(Gamma(1, 1000), kind="cold"), 1000, 0.99) == 4
    with pytest.raises(InputError, match="out of reach.*0.904837"):
        spares_needed(Standby(0.001, kind="cold", switch=0.9), 1000, 0.99)


def test_share_target():
    np.testing.assert_allclose(share_target(0.81, [1, 1]), [0.9, 0.9])
    rates = np.array([1 / 10_000, 1 / 5000, 1 / 2000])
    lives = -1 / np.log(share_target(np.exp(-1 / 43_800), rates))
    np.testing.assert_allclose(lives, [350_400, 175_200, 70_080], rtol=1e-9)


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: LawStandby(0.001), "'law'"),
        (lambda: LawStandby(Exponential(1), kind="warm"), "warm"),
        (lambda: LawStandby(Exponential(1)).reliability(-1), "'t'"),
        (lambda: spares_needed(Standby(1), 1, 1), "'target'"),
        (lambda: share_target(0.9, [0, 0]), "'weights'"),
        (lambda: share_target(0.9, [1, -2]), "'weights'.*-2"),
    ],
)
def test_impossible_input_is_named(call, named):
    with pytest.raises(InputError, match=named):
        call()
