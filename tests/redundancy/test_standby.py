import math

import mpmath as mp
import numpy as np
import pytest
from scipy.integrate import quad
from scipy.linalg import expm

from relkit.errors import InputError
from relkit.redundancy import Standby

KINDS = [("hot", None), ("warm", 0.3), ("warm", 1e-9), ("cold", None)]


def printed_reliability(kind, m, alpha, spare_rate, t):
    """The course's formulas for λ = 1, in high precision."""
    alpha, t, n = mp.mpf(alpha), mp.mpf(t), m + 1
    p = mp.exp(-t)
    if kind == "cold":
        return p * sum((alpha * t) ** k / mp.factorial(k) for k in range(n))
    if kind == "hot":
        stuck = sum((1 - alpha) * alpha ** (k - 1) * (1 - p) ** k for k in range(1, n))
        return 1 - stuck - alpha ** (n - 1) * (1 - p) ** n
    slow = mp.mpf(spare_rate)
    aged = alpha * (1 - mp.exp(-slow * t))
    return p * sum(mp.rf(1 / slow, i) / mp.factorial(i) * aged**i for i in range(n))


@pytest.mark.parametrize(("kind", "spare_rate"), KINDS)
@pytest.mark.parametrize("alpha", [1.0, 1 - 1e-9, 0.95, 0.0])
@pytest.mark.parametrize("m", [0, 1, 2, 6])
def test_both_tails_keep_their_relative_accuracy(kind, spare_rate, alpha, m):
    times = [1e-12, 1e-9, 1e-5, 0.01, 0.7, 3, 40, 200]
    system = Standby(1.0, m, kind, alpha, spare_rate)
    with mp.workdps(200):
        exact = [printed_reliability(kind, m, alpha, spare_rate, t) for t in times]
        p, q = [float(x) for x in exact], [float(1 - x) for x in exact]
    np.testing.assert_allclose(system.reliability(times), p, rtol=2e-13)
    np.testing.assert_allclose(system.unreliability(times), q, rtol=2e-13)


@pytest.mark.parametrize(
    ("t", "p", "w"),
    [
        (10, [0.9999, 0.99995, 0.9994, 0.9995], [100.50, 200.33, 16.82, 18.27]),
        (100, [0.9909, 0.99532, 0.9866, 0.9908], [10.51, 20.34, 7.12, 10.34]),
        (1000, [0.6004, 0.73576, 0.5888, 0.7174], [1.58, 2.39, 1.54, 2.24]),
        (10**3.6, [0.037, 0.09297, 0.0361, 0.0893], [1.02, 1.08, 1.02, 1.08]),
    ],
)
def test_published_table(t, p, w):
    systems = [Standby(0.001, 1, kind, alpha) for alpha in (1, 0.95) for kind in ("hot", "cold")]
    assert [s.reliability(t) for s in systems] == pytest.approx(p, abs=5e-5)
    assert [s.gain(t) for s in systems] == pytest.approx(w, abs=5e-3)
    assert [s.mean_life() for s in systems] == pytest.approx([1500, 2000, 1475, 1950])


@pytest.mark.parametrize(("kind", "spare_rate"), KINDS)
@pytest.mark.parametrize("working", [1, 4])
def test_against_the_death_chain_and_the_area_under_p(kind, spare_rate, working):
    ageing = 1.0 if kind == "hot" else spare_rate or 0.0
    exits = working + ageing * np.arange(3, -1, -1)
    generator = np.diag(-exits) + np.diag(exits[:-1], 1)
    system = Standby(1.0, 3, kind, spare_rate=spare_rate, working=working)
    assert system.reliability(0.8) == pytest.approx(expm(0.8 * generator)[0].sum(), rel=1e-7)
    assert system.mean_life() == pytest.approx(quad(system.reliability, 0, 80)[0], rel=1e-9)


@pytest.mark.parametrize(("kind", "ageing"), [("hot", 1.0), ("warm", 0.4), ("cold", 1e-30)])
def test_a_simulated_switch_that_steps_through_the_spares(kind, ageing):
    random, runs = np.random.default_rng(1), 200_000
    life, switched = random.exponential(size=runs), np.ones(runs, bool)
    for _ in range(3):
        switched &= random.random(runs) < 0.8
        sound = random.exponential(1 / ageing, runs) > life
        life += switched * sound * random.exponential(size=runs)
    system = Standby(1.0, 3, kind, 0.8, ageing if kind == "warm" else None)
    assert system.reliability(1.5) == pytest.approx(np.mean(life > 1.5), abs=0.004)
    assert system.mean_life() == pytest.approx(life.mean(), rel=0.006)


def test_longest_mission():
    assert Standby(0.001).longest_mission(3) == pytest.approx(1000 * math.log(1.5), rel=1e-12)
    assert Standby(1e-9).longest_mission(1e12) == pytest.approx(1e-3, rel=1e-9)
    warm = Standby(0.002, 3, "warm", 0.9, 0.0005, working=5)
    assert warm.gain(warm.longest_mission(4)) == pytest.approx(4, rel=1e-12)
    assert warm.gain(0) == pytest.approx(10)
    assert warm.longest_mission(11) == 0
    assert warm.longest_mission(1) == math.inf
    assert Standby(1, spares=0).longest_mission(2) == 0


def test_shapes_and_ends():
    system = Standby(1.0, 1000, "cold")
    assert system.reliability(np.zeros((2, 3))).tolist() == [[1, 1, 1]] * 2
    assert isinstance(system.reliability(1), float)
    assert system.reliability(1000) == pytest.approx(0.5084093671685, rel=1e-10)
    assert system.unreliability(1e300) == 1


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ({"rate": -1}, "'rate'.*-1"),
        ({"rate": math.nan}, "'rate'.*nan"),
        ({"rate": "fast"}, "'rate'.*fast"),
        ({"rate": [1, 2]}, "'rate'.*single"),
        ({"spares": 1.5}, "'spares'.*1.5"),
        ({"spares": 10**9}, "'spares'.*1000"),
        ({"working": 0}, "'working'"),
        ({"switch": 95}, "'switch'.*95"),
        ({"kind": "tepid"}, "tepid"),
        ({"kind": "warm"}, "spare_rate"),
        ({"spare_rate": 0.5}, "spare_rate"),
        ({"kind": "warm", "spare_rate": 2}, "above"),
    ],
)
def test_impossible_input_is_named(arguments, named):
    with pytest.raises(InputError, match=named):
        Standby(**{"rate": 1, **arguments})


def test_negative_time_is_named():
    with pytest.raises(InputError, match="'t'.*-5"):
        Standby(1).reliability([1, -5])
