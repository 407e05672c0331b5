import copy
import math
import pickle
import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose

from relkit import InputError, i18n
from relkit.markov import Chain, DiscreteChain, birth_death, symbol

ELEMENT = Chain([("ok", "failed", 0.001), ("failed", "ok", 2.0)], down=["failed"])


def stiff_chain(seed, size=6):
    """A ring with chords, whose rates span twelve decades."""
    rng = random.Random(seed)
    pairs = [(i, (i + 1) % size) for i in range(size)]
    pairs += [rng.sample(range(size), 2) for __ in range(size)]
    return Chain([(a, b, 10 ** rng.uniform(-10, 2)) for a, b in pairs], down=[size - 2, size - 1])


def exact_generator(chain):
    rates = mpmath.matrix(chain.rates.tolist())
    return rates - mpmath.diag([sum(rates[i, :]) for i in range(rates.rows)])


def test_stiff_birth_and_death_keeps_every_digit():
    expected = [0.999999, 9.99999e-7, 9.99999e-13, 9.99999e-19, 9.99999e-25, 9.99999e-31]
    assert_allclose(birth_death([1e-6] * 5, [1] * 5).stationary(), expected, rtol=1e-14)


def test_ratios_beyond_the_range_of_a_float():
    shares = birth_death([1] * 100, [1e-6] * 100).stationary()
    assert_allclose(shares[-3:], [9.99999e-13, 9.99999e-7, 0.999999], rtol=1e-13)


@pytest.mark.parametrize("seed", range(6))
def test_stiff_chains_against_high_precision(seed):
    chain = stiff_chain(seed)
    with mpmath.workdps(120):
        generator = exact_generator(chain)
        system = generator.T
        system[5, :] = mpmath.ones(1, 6)
        stationary = mpmath.lu_solve(system, [0, 0, 0, 0, 0, 1])
        to_failure = mpmath.lu_solve(-generator[:4, :4], [1] * 4)
        times = [1e-4, 0.7, 3e4, 1e11]
        transient = [list(mpmath.expm(generator * t)[0, :]) for t in times]
        survival = sum(mpmath.expm(generator[:4, :4] * to_failure[0] * 3)[0, :])
    assert_allclose(chain.stationary(), np.array(list(stationary), float), rtol=1e-13)
    assert_allclose(chain.transient(times), np.array(transient, float), rtol=1e-11)
    assert_allclose(chain.reliability(3 * float(to_failure[0])), float(survival), rtol=1e-11)
    for start in range(4):
        assert_allclose(chain.mean_time_to_failure(start), float(to_failure[start]), rtol=1e-13)


def test_one_element_by_its_closed_forms():
    t = np.array([[0, 1e-9], [0.3, 1e300]])
    down = -0.001 / 2.001 * np.expm1(-2.001 * t)
    assert_allclose(ELEMENT.unavailability(t), down, rtol=1e-13)
    assert_allclose(ELEMENT.availability(t), 1 - down, rtol=1e-13)
    assert ELEMENT.availability(0, start="failed") == 0
    assert ELEMENT.availability() == pytest.approx(2 / 2.001, rel=1e-14)
    assert ELEMENT.reliability(500) == pytest.approx(math.exp(-0.5), rel=1e-13)
    assert ELEMENT.mean_up_time() == pytest.approx(1000, rel=1e-14)
    assert ELEMENT.mean_down_time() == pytest.approx(0.5, rel=1e-14)
    assert ELEMENT.matrix.tolist() == [[-0.001, 2], [0.001, -2]]


def test_first_failure_comes_later_than_the_next():
    pair = birth_death([0.02, 0.01], [1, 1])
    assert pair.mean_time_to_failure() == pytest.approx((3 * 0.01 + 1) / (2 * 0.01**2))
    assert pair.mean_up_time() == pytest.approx(pair.mean_time_to_failure() - 1 / 0.02)


def test_chains_that_do_not_return():
    wears_out = Chain([("new", "worn", 2), ("worn", "dead", 4)], down="dead")
    assert wears_out.stationary().tolist() == [0, 0, 1]
    assert wears_out.mean_time_to_failure() == pytest.approx(0.75)
    assert wears_out.mean_time_to_failure("dead") == 0
    forks = Chain([("new", "safe", 1), ("new", "dead", 1)], down=["dead"])
    assert forks.mean_time_to_failure() == math.inf
    assert forks.reliability(1e6) == pytest.approx(0.5)
    with pytest.raises(InputError, match="'safe' and 'dead'"):
        forks.stationary()
    with pytest.raises(InputError, match="never changes"):
        wears_out.mean_down_time()


def test_lumping_three_like_elements_counts_the_failed():
    lam = symbol("λ", 0.1)
    arrows = [
        (state, state ^ bit, 2.0 if state & bit else lam) for state in range(8) for bit in (1, 2, 4)
    ]
    cube = Chain(arrows, down=[7])
    assert cube.lumped().states == (0, 1, 3, 7)
    assert [rate.formula for *__, rate in cube.lumped().arrows] == ["3λ", "2", "2λ", "4", "λ", "6"]
    assert cube.equivalent(birth_death([0.3, 0.2, 0.1], [2, 4, 6]))
    assert not cube.equivalent(birth_death([0.3, 0.2, 0.1], [2, 4, 6], down=[2, 3]))
    assert not cube.equivalent(birth_death([0.3, 0.2, 0.10001], [2, 4, 6]))
    assert len(Chain([*arrows, (1, 0, 0.5), (2, 0, 0.25)], down=[7]).lumped().states) == 8


def test_equal_unavailability_is_not_equivalence():
    faster = Chain([("ok", "failed", 0.002), ("failed", "ok", 4.0)], down=["failed"])
    assert faster.unavailability() == ELEMENT.unavailability()
    assert not faster.equivalent(ELEMENT)


def test_simulation_agrees_and_knows_its_error():
    chain = birth_death([0.4, 0.2], [1, 1])
    runs = [chain.simulate(3000, seed) for seed in range(60)]
    shares = np.array([run.unavailability for run in runs])
    spread = shares.std(ddof=1)
    assert abs(shares.mean() - chain.unavailability()) < 4 * spread / math.sqrt(60)
    assert np.mean([run.standard_error for run in runs]) == pytest.approx(spread, rel=0.3)
    outages = np.mean([run.outages for run in runs])
    assert outages == pytest.approx(3000 * chain.failure_frequency(), rel=0.04)
    assert chain.simulate(3000, 5).unavailability == shares[5]
    assert Chain([("a", "b", 1)], down=["b"]).simulate(1e9).states.tolist() == [0, 1]


def test_equations():
    lam, mu = symbol("λ", 1), symbol("μ", 2)
    chain = birth_death([2 * lam, lam], [mu, mu])
    assert chain.equations().splitlines()[2] == (
        r"\frac{dp_{1}}{dt} &= 2 \lambda\,p_{0} + \mu\,p_{2} - (\mu + \lambda)\,p_{1} \\"
    )
    assert chain.equations(stationary=True).splitlines()[-3:-1] == [
        r"0 &= \lambda\,p_{1} - \mu\,p_{2} \\",
        "1 &= p_{0} + p_{1} + p_{2}",
    ]


def test_discrete_chain_against_fractions():
    tenths = np.array([[7, 2, 1], [0, 6, 4], [10, 0, 0]]) * Fraction(1, 10)
    chain = DiscreteChain([(0, 1, 0.2), (0, 2, 0.1), (1, 1, 0.6), (1, 2, 0.4), (2, 0, 1)], [2])
    steps = [0, 1, 6, 13]
    exact = [np.linalg.matrix_power(tenths, k)[0] for k in steps]
    assert_allclose(chain.transient(steps), np.array(exact, float), rtol=1e-13)
    assert_allclose(chain.stationary(), np.array([10, 5, 3]) / 18, rtol=1e-14)
    assert_allclose(chain.transient(1e18), chain.stationary(), rtol=1e-13)
    assert chain.mean_time_to_failure() == pytest.approx((1 + 0.2 / 0.4) / 0.3)


@pytest.mark.parametrize(
    "formula, text",
    [
        ("a * l", "αλ0"),
        ("(1 - a) * l", "(1 - α)λ0"),
        ("l + l", "2λ0"),
        ("l * 2 - a * l", "2λ0 - αλ0"),
        ("a * (l + m)", "α(λ0 + μ)"),
        ("l - (m - a)", "λ0 - μ + α"),
        ("1 / m * l", "λ0/μ"),
        ("l / (m * a)", "λ0/(μα)"),
        ("l / (m + l) / 4", "0.25λ0/(μ + λ0)"),
        ("l / (1 / m)", "λ0/(1/μ)"),
        ("-l + 0.5", "-λ0 + 0.5"),
        ("sum([l, m])", "λ0 + μ"),
        ("l - l", "0"),
    ],
)
def test_a_rate_keeps_its_value_and_its_formula(formula, text):
    plain = {"a": 0.95, "l": 0.001, "m": 2.0}
    names = {"α": "a", "λ_0": "l", "μ": "m"}
    rate = eval(formula, {short: symbol(name, plain[short]) for name, short in names.items()})
    assert rate == eval(formula, dict(plain))
    assert eval(rate.source(names), dict(plain)) == pytest.approx(rate)
    for each in rate, copy.deepcopy(rate), pickle.loads(pickle.dumps(rate)):
        assert each.formula == text


def test_a_rate_is_still_a_float():
    rate = symbol("x", 0.25)
    assert (rate * np.array([1, 2])).tolist() == [0.25, 0.5]
    for __ in range(200):
        rate = 2 * rate * (1 - rate)
    assert rate == pytest.approx(0.5)
    assert len(rate.formula) < 200


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda: Chain([]), "list of"),
        (lambda: Chain(...), "list of"),
        (lambda: Chain({("a", "b"): 1}), "list of"),
        (lambda: Chain([("a", "b")]), "An arrow is"),
        (lambda: Chain([(["a"], "b", 1)]), "An arrow is"),
        (lambda: Chain([("a", "b", -1)]), "from 'a' to 'b'"),
        (lambda: Chain([("a", "b", math.nan)]), "not nan"),
        (lambda: Chain([("a", "b", math.inf)]), "not inf"),
        (lambda: Chain([("a", "b", "fast")]), "'fast'"),
        (lambda: Chain([("a", "b", 1e308), ("a", "c", 1e308)]), "too large"),
        (lambda: Chain([("a", "a", 1)]), "itself"),
        (lambda: Chain([("ok", "failed", 1)], down=["faild"]), "Did you mean 'failed'"),
        (lambda: Chain((i, i + 1, 1) for i in range(10**9)), "at most 500"),
        (lambda: ELEMENT.transient([1, -1]), "'t' must be a finite number"),
        (lambda: ELEMENT.availability("soon"), "'t' must be a finite number"),
        (lambda: ELEMENT.simulate(0), "duration"),
        (lambda: ELEMENT.simulate(1, seed=0.5), "seed"),
        (lambda: ELEMENT.simulate(1e15), "jumps"),
        (lambda: ELEMENT.lumped(-1), "tolerance"),
        (lambda: birth_death([1, 2], [1]), "same length"),
        (lambda: DiscreteChain([(0, 1, 0.7), (0, 2, 0.7)]), "1.4"),
        (lambda: DiscreteChain([(0, 0, 0.2), (0, 1, 0.7)]), "0.9"),
        (lambda: DiscreteChain([(0, 1, 0.7)]).transient(1.5), "whole"),
        (lambda: symbol("$x$", 1), "name"),
        (lambda: symbol("x", "1"), "number"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_symbols_are_translated_when_they_are_shown(monkeypatch):
    rate = symbol("λ_s", 1) + symbol("μ", 2)
    monkeypatch.setattr(i18n, "_catalogue", lambda folder, lang: {"λ_s": "λ_р", "μ": "μ_в"})
    with i18n.language("uk"):
        assert rate.latex == r"\lambda_{\mathrm{р}} + \mu_{\mathrm{в}}"
    assert rate.formula == "λs + μ"
