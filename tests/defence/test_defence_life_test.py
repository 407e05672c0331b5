"""Lab 3's problems, each solved another way."""

import math
import re

import numpy as np
import pytest
from defence.posing import confirm
from scipy.optimize import brentq, minimize_scalar

from relkit import plans
from relkit.course.life_test import defence
from relkit.laws import Weibull


def stop_hour(a, b, units, r):
    return brentq(lambda t: units * (1 - math.exp(-((t / a) ** b))) - r, 0, 10 * a)


def by_moments(mean, deviation, shapes, v, g):
    def variation(b):
        return math.sqrt(math.gamma(1 + 2 / b) / math.gamma(1 + 1 / b) ** 2 - 1)

    law = Weibull(1, brentq(lambda b: variation(b) - deviation / mean, 1, 5))
    return law.quantile(0.5) * mean / law.mean()


def distance(values):
    grid = np.concatenate([np.array(values) - 1e-12, values])
    return np.abs(np.searchsorted(values, grid, side="right") / 5 - grid).max()


def replacement(places, hours, failures, wanted, limit):
    rate = failures / plans.total_time("NRT", places, np.linspace(1, hours - 1, failures), hours)
    return brentq(lambda n: n * limit * rate - wanted, 0, 1e6)


def replay(story, hours, places):
    """Run the stand by its story, 100 hours at a time: the ages of failed fans, and of the rest."""

    def numbers(pattern):
        found = re.search(pattern.replace("#", r"(\d+)"), story)
        return [int(each) for each in found.groups()] if found else []

    (count,), r = numbers("has # places"), numbers("failure number #")
    end = hours[-1] if r == [len(hours)] else numbers("(?:end at|later than) hour #")[0]
    late, off = numbers("places # to # came late.* hour #"), numbers("from hour # to hour #")
    gone = numbers("At hour # the fans in places #")
    ages, failed = dict.fromkeys(range(1, count + 1), 0), []
    for now in range(100, end + 1, 100):
        for place in list(ages):
            waits = late and place >= late[0] and now <= late[2]
            left = gone and place >= gone[1] and now > gone[0]
            if not (waits or left or (off and off[0] < now <= off[1])):
                ages[place] += 100
            if (now, place) in zip(hours, places, strict=True):
                failed.append(ages.pop(place))
                if "at once replaced" in story:
                    ages[place] = 0
    assert len(failed) == len(hours)
    return np.array(failed), np.array(list(ages.values()))


def total_time(**log):
    return sum(part.sum() for part in replay(**log))


def scale_from_log(**log):
    failed, rest = replay(**log)
    squares = failed @ failed + rest @ rest

    def minus_log_likelihood(a):
        return squares / a**2 + 2 * len(failed) * math.log(a)

    return minimize_scalar(minus_log_likelihood, bounds=(100, 1e4)).x


@pytest.mark.parametrize("kind", defence.PROBLEMS, ids=lambda kind: kind.make.__name__)
def test_a_problem_has_the_same_answer_another_way(kind):
    confirm("life-test", kind, globals()[kind.make.__name__])
