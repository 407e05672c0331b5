"""Each problem of lab 6, solved from its printed values by the library or by a search."""

import pytest
from defence.posing import confirm
from scipy.optimize import brentq

from relkit import course
from relkit.laws import Exponential, Rayleigh, Weibull


def rising_hazard(c, age, run):
    return 1 - Rayleigh(c**-0.5).conditional_sf(age, age + run)


def mean_needed(gamma, life):
    return life / Exponential(1).gamma_life(gamma)


def shape(few, many, early, late):
    return brentq(lambda b: (1 - few / 100) ** ((late / early) ** b) - (1 - many / 100), 0.1, 9)


def residual_life(low, high, age):
    lives = [life - age for life in range(low + 5, high, 10) if life > age]
    return sum(lives) / len(lives)


def wear_overtakes(a, b, rate, times):
    law = Weibull(a, b)
    return brentq(lambda t: law.hazard(t) - times * rate, 1000, 2 * a, rtol=1e-4)


def used_fan(a, b, age, lost):
    law = Weibull(a, b)
    return law.quantile(1 - law.sf(age) * (1 - lost / 100)) - age


@pytest.mark.parametrize("kind", course.load("laws").problems, ids=lambda kind: kind.make.__name__)
def test_another_way_gives_the_same_answer(kind):
    confirm("laws", kind, globals()[kind.make.__name__])
