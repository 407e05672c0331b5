import math
from fractions import Fraction

import numpy as np
import pytest

from relkit.errors import InputError
from relkit.records import Batch, Log, efficiency_retention, failure_flow

SMALL = [
    ("A", "work", 0, 100),
    ("A", "repair", 100, 103),
    ("A", "repair", 103, 104),  # the next shift goes on with the same repair
    ("A", "work", 104, 304),
    ("A", "maintenance", 304, 314),
    ("A", "idle", 314, 400),
    ("B", "repair", 350, 352),
    ("B", "work", 200, 350),
]


@pytest.mark.parametrize(
    ("units", "t", "failed", "p"),
    [(1000, 1, 10, 0.99), (299, 300, 60, 0.7993), (198, 1000, 11, 0.9444)],
)
def test_published_values(units, t, failed, p):
    batch = Batch(units, [0, t], [failed])
    assert round(batch.reliability[-1], 4) == p
    assert batch.unreliability[-1] == float(Fraction(failed, units))
    assert batch.survivors.tolist() == [units, units - failed]


def test_a_batch_by_hand():
    batch = Batch(100, [0, 10, 30, 40, 50], [20, 40, 40, 0])
    assert batch.density == pytest.approx([0.02, 0.02, 0.04, 0])
    assert batch.hazard == pytest.approx([1 / 45, 1 / 30, 1 / 5, math.nan], nan_ok=True)
    assert batch.conditional_reliability(10, 30) == 0.5
    assert failure_flow(2, [0, 10, 30], [5, 4]).tolist() == [0.25, 0.1]


def test_a_simulated_batch_shows_its_law():
    lives = 1000 * np.random.default_rng(1).weibull(2, 1_000_000)
    edges = np.arange(200, 1600, 100)
    edges[0] = 0
    batch = Batch(lives.size, edges, np.histogram(lives, edges)[0])
    middles = (edges[1:] + edges[:-1]) / 2
    assert batch.reliability == pytest.approx(np.exp(-((edges / 1000) ** 2)), abs=0.002)
    assert batch.hazard == pytest.approx(2 * middles / 1000**2, rel=0.025)
    assert batch.conditional_reliability(500, 1000) == pytest.approx(math.exp(-0.75), abs=0.002)


def test_a_log_by_hand():
    log = Log(SMALL)
    assert (log.working_time, log.repair_time, log.maintenance_time) == (450, 6, 10)
    assert (log.machines, log.failures, log.repairs.tolist()) == (("A", "B"), 2, [4, 2])
    assert (log.mean_time_between_failures, log.mean_repair_time) == (225, 3)
    assert log.repair_rate == 1 / 3
    assert (log.availability, log.unavailability) == (225 / 228, 3 / 228)
    assert log.technical_utilisation == 450 / 466
    assert log.share_repaired([1, 2, 4]).tolist() == [0, 0.5, 1]
    flow = log.failure_flow([0, 100, 200, 300, 400])
    assert flow == pytest.approx([1 / 200, 1 / 150, 0, math.nan], nan_ok=True)
    # Printed χ² tables: 12.592 at 95% with 6 degrees of freedom, 0.7107 at 5% with 4.
    assert log.mean_time_bounds(0.9) == pytest.approx((225, 900 / 12.592, 900 / 0.7107), rel=1e-4)


def test_rounding_is_no_overlap():
    log = Log([("A", "work", 0, 0.1 + 0.2), ("A", "repair", 0.3, 0.4)])
    assert log.share_repaired(0.1) == 1
    assert log.failure_counts([0, 0.3, 1]).tolist() == [1, 0]


def test_a_log_without_failures():
    log = Log([("A", "work", 0, 1000)])
    assert log.mean_time_between_failures == math.inf
    assert log.operational_availability(10) == 1
    assert log.mean_time_bounds(0.9, one_sided=True).lower == pytest.approx(1000 / math.log(10))
    with pytest.raises(InputError, match="no repairs"):
        log.repair_probability(1)


def simulated(rng, working_time, mean_up=100, mean_repair=20):
    ages = np.sort(rng.uniform(0, working_time, rng.poisson(working_time / mean_up)))
    lengths = np.empty(2 * len(ages) + 1)
    lengths[::2] = np.diff([0, *ages, working_time])
    lengths[1::2] = rng.exponential(mean_repair, len(ages))
    clock = np.append(0, np.cumsum(lengths))
    states = ("work", "repair")
    return Log(("A", states[i % 2], *clock[i : i + 2]) for i in range(len(lengths))), clock


def test_formulas_agree_with_visits_at_random_moments():
    rng = np.random.default_rng(2)
    log, clock = simulated(rng, 2_000_000)
    visits = rng.uniform(0, clock[-1], 200_000)
    period = np.searchsorted(clock, visits) - 1
    is_up = period % 2 == 0
    lasts = is_up & (clock[period + 1] - visits >= 50)
    assert log.availability == pytest.approx(is_up.mean(), abs=0.003)
    assert log.operational_availability(50) == pytest.approx(lasts.mean(), abs=0.007)
    assert log.repair_probability([10, 40]) == pytest.approx(log.share_repaired([10, 40]), abs=0.01)
    assert log.failure_flow([0, 1e6, 2e6]) == pytest.approx([0.01, 0.01], rel=0.03)
    assert log.mean_repair_time == pytest.approx(20, rel=0.03)


def test_the_bounds_cover_as_often_as_they_claim():
    rng = np.random.default_rng(3)
    bounds = [simulated(rng, 1500)[0].mean_time_bounds(0.9) for _ in range(1000)]
    # Failures are whole numbers, so bounds for a set time cover a little more than 90%.
    assert 0.9 <= np.mean([b.lower <= 100 <= b.upper for b in bounds]) <= 0.96


def test_efficiency_retention_is_output_over_full_output():
    up = np.random.default_rng(4).random((200_000, 2)) < 0.9
    delivered = np.minimum(0.6 * up.sum(axis=1), 1).mean()
    assert efficiency_retention([81, 18, 1], [1, 0.6, 0]) == pytest.approx(delivered, abs=0.002)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Batch(10, [0, 1, 2, 3], [6, 5, 1]), "more failures than units: 11 of 10 by.* 2"),
        (lambda: Batch(0, [0, 1], [0]), "units"),
        (lambda: Batch(9, [0, 1], [-1]), "failures"),
        (lambda: Batch(9, [0, 1], [0.5]), "not a count"),
        (lambda: Batch(9, [0, 1], [1, 1]), "one count for each"),
        (lambda: Batch(9, [0, 2, 1], [1, 1]), "rising"),
        (lambda: Batch(9, [0, math.nan], [1]), "edges"),
        (lambda: Batch(9, [0, 5], [1]).conditional_reliability(0, 4), "nearest count is at 5"),
        (lambda: Batch(9, [0, 5], [1]).conditional_reliability(5, 0), "before the start"),
        (lambda: Batch(1, [0, 5], [1]).conditional_reliability(5, 5), "No unit"),
        (lambda: Log([*SMALL, ("B", "work", 210, 220)]), "'B' has overlapping.* 8 and 9"),
        (lambda: Log([*SMALL, SMALL[0]]), "overlapping.* 1 and 9"),
        (lambda: Log([("A", "work", 5, 4)]), "Row 1: The end"),
        (lambda: Log([("A", "work", 0, math.nan)]), "finite"),
        (lambda: Log([("A", "work", "0", "4")]), "finite"),
        (lambda: Log([("A", "sleep", 0, 4)]), "not a state"),
        (lambda: Log([("A", "work", 4)]), "A period is"),
        (lambda: Log([]), "no working time"),
        (lambda: Log(SMALL).operational_availability(-1), "'z'"),
        (lambda: efficiency_retention([1, 2], [1, 60]), "efficiencies"),
        (lambda: efficiency_retention([0, 0], [1, 0]), "times zero"),
    ],
)
def test_impossible_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
