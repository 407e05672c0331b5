"""Lab 4's problems, each solved another way."""

import numpy as np
import pytest
from defence.posing import confirm
from scipy.stats import chisquare

from relkit.course.empirical import defence

# Each story's hazard, read from its words, in units of r or w. x is the age over a or b.
HAZARDS = {
    "Weak solder": lambda x: x < 1,
    "A filter": lambda x: x > 1,
    "doubles for good": lambda x: np.where(x < 1, 1, 2),
    "three times as high": lambda x: np.where(x < 1, 3, 1),
    "shaken": lambda x: (x > 1) & (x < 2),
    "Nothing wears": lambda x: np.where(x < 1, 0, x - 1),
    "stops growing": lambda x: np.where(x < 1, x, 1),
    "twice as steep": lambda x: np.where(x < 1, x, 2 * x - 1),
    "worn part": lambda x: np.where(x < 1, x, x - 1),
    "The hazard is w up to": lambda x: np.where(x < 1, 1, x),
}
# The shifts on one day, for a controller installed on day `first` and taken off on day `off`.
SHIFTS = {
    "up to day 200": lambda day, first, off: 1 + (day > 200),
    "stood still": lambda day, first, off: not 180 < day <= 220,
    "first 60 days": lambda day, first, off: 1 + (day > first + 60),
    "old shop": lambda day, first, off: 1 + (first >= 200),
    "7 days later": lambda day, first, off: day <= off - 7,
}


def told(rules, story):
    (rule,) = (rule for words, rule in rules.items() if words in story)
    return rule


def hazard(units, width, counts):
    survival = 1 - np.cumsum(counts) / units
    return (1 - survival[2] / survival[1]) / width


def pearson(observed, expected):
    assert min(expected[:3]) >= 5 > expected[3] and min(observed) >= 0
    return chisquare(*np.add.reduceat([observed, expected], [0, 1, 2], axis=1)).statistic


def freedom(intervals, first, last, law):
    groups = {min(max(j, first), intervals - last + 1) for j in range(1, intervals + 1)}
    return len(groups) - (2 if "exponential" in law else 3)


def kaplan_meier(failed, working, age):
    """Efron's way: each censored unit hands its weight on to those that outlive it."""
    ages = np.array(sorted(failed + working))
    weights = np.full(len(ages), 1 / len(ages))
    for index, each in enumerate(ages[:-1]):
        if each in working:
            weights[index + 1 :] += weights[index] / (len(ages) - index - 1)
    assert age < ages[-1]
    return 1 - weights[np.isin(ages, failed)].sum()


def new_claim(shocks, wear, a, b, r, w, t):
    hours = np.arange(t) + 0.5
    hazards = r * told(HAZARDS, shocks)(hours / a) + w * told(HAZARDS, wear)(hours / b)
    return 1 - np.prod(np.exp(-hazards))


def two_records(story, shift, first, last, second, seen):
    shifts = told(SHIFTS, story)
    one = sum(shifts(day, first, last) for day in range(first + 1, last + 1))
    return shift * (one + sum(shifts(day, second, np.inf) for day in range(second + 1, seen + 1)))


@pytest.mark.parametrize("kind", defence.PROBLEMS, ids=lambda kind: kind.make.__name__)
def test_a_problem_has_the_same_answer_another_way(kind):
    confirm("empirical", kind, globals()[kind.make.__name__])
