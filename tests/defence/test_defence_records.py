"""Each problem of lab 7, solved from its printed values by the library or by a search."""

import pytest
from defence.posing import confirm
from scipy.optimize import brentq
from scipy.special import pdtr

from relkit import course
from relkit.records import Batch, Log


def cycle(up, down):
    return Log([("A", "work", 0, up), ("A", "repair", up, up + down)])


def late_hazard(units, before, hours, within):
    return Batch(units, [0, 1000, 1000 + hours], [before, within]).hazard[1]


def slower_repair(available, times):
    return cycle(available, times * (1 - available)).unavailability


def planned_stops(up, down, planned, hours):
    return brentq(lambda repairs: repairs * up + repairs * down + planned - hours, 0, hours)


def length_of_trial(machines, promise, r, **quantiles):
    """Machines that only just keep the promise would fail so seldom in 5% of trials."""
    return brentq(lambda hours: pdtr(r, machines * hours / promise) - 0.05, 1, 1e5)


def longest_run(up, down, target):
    log = cycle(up, down)
    return brentq(lambda z: log.operational_availability(z) - target, 0, up, rtol=1e-5)


def used_sensors(units, early, late, t1, t2, bought):
    batch = Batch(units, [0, t1, t2], [units - early, early - late])
    return bought * (1 - batch.conditional_reliability(t1, t2))


@pytest.mark.parametrize("kind", course.load("records").problems, ids=lambda k: k.make.__name__)
def test_another_way_gives_the_same_answer(kind):
    confirm("records", kind, globals()[kind.make.__name__])
