import itertools

import numpy as np
import pytest

from relkit import InputError
from relkit.network import series_availability

OFFICE = [2e-5] * 2 + [1e-5] * 2 + [1e-6] * 5


def test_the_published_office():
    running = series_availability(OFFICE, 30)
    assert running.failure_rate == pytest.approx(6.5e-5)
    assert running.mean_up_time == pytest.approx(15_400, abs=50)
    assert running.mean_repair_time == pytest.approx(30)
    assert running.availability == pytest.approx(0.9980524, abs=5e-8)
    assert running.hours_down_a_year == pytest.approx(17.06, abs=0.005)
    switched_off = series_availability(OFFICE, 30, switched_off=True)
    assert switched_off.availability == pytest.approx(0.9980538, abs=5e-8)
    assert switched_off.mean_down_time == pytest.approx(30)


def chain_availability(rates, times, crews, shared):
    """From the Markov chain whose state is the queue of failed elements."""
    n = len(rates)
    queues = [q for k in range(n + 1) for q in itertools.permutations(range(n), k)]
    generator = np.zeros((len(queues), len(queues)))
    for row, queue in enumerate(queues):
        for i in set(range(n)) - set(queue):
            generator[row, queues.index((*queue, i))] += rates[i]
        for place, i in enumerate(queue):
            effort = min(1, crews / len(queue)) if shared else place < crews
            generator[row, queues.index(queue[:place] + queue[place + 1 :])] += effort / times[i]
    generator -= np.diag(generator.sum(axis=1))
    generator[:, 0] = 1
    return np.linalg.solve(generator.T, np.eye(len(queues))[0])[0]


@pytest.mark.parametrize("crews", [1, 2, 3, 4, 9])
@pytest.mark.parametrize(("times", "shared"), [([2, 9, 4, 20], True), ([7] * 4, False)])
def test_a_limited_crew_matches_the_markov_chain(crews, times, shared):
    rates = [0.1, 0.02, 0.05, 0.01]
    found = series_availability(rates, times, crews=crews)
    assert found.availability == pytest.approx(
        chain_availability(rates, times, crews, shared), 1e-12
    )
    cycle = found.mean_up_time + found.mean_down_time
    assert found.unavailability == pytest.approx(found.mean_down_time / cycle, rel=1e-12)


@pytest.mark.parametrize("options", [{}, {"switched_off": True}, {"crews": 1}])
def test_extremes(options):
    tiny = series_availability([1e-18, 2e-18], 1, **options)
    assert tiny.unavailability == pytest.approx(3e-18, rel=1e-14, abs=0)
    assert series_availability([1, 2], 0, **options).unavailability == 0
    swamped = series_availability([1e3] * 500 + [0], 1e9, **options)
    assert (swamped.availability, swamped.unavailability) == pytest.approx((0, 1), abs=1e-14)


@pytest.mark.parametrize(
    ("rates", "times", "crews"),
    [
        ([], 1, None),
        ([1, 2], [1, 2, 3], None),
        ([1, -2], 1, None),
        ([1], float("nan"), None),
        ([0, 0], 1, None),
        (["fast"], 1, None),
        ([1, 2], 1, 0),
        ([1, 2], 1, 1.5),
    ],
)
def test_bad_input(rates, times, crews):
    with pytest.raises(InputError):
        series_availability(rates, times, crews=crews)
