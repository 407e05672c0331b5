"""The records that a student code gives: counts of failed sensors, and a log of pumps."""

import math
from functools import lru_cache
from itertools import count
from statistics import NormalDist
from typing import Any

import numpy as np

from relkit.records import Log
from relkit.workbook import Scope, StudentCode

PUMPS = ("A", "B", "C", "D")
WORKING_HOURS = 4000
SERVICE_EVERY = 1000
PROMISE = 400
LEVEL = 0.9
FLOW_EDGES = np.arange(0, WORKING_HOURS + 1, 1000)
# A sensor's chance to fail in each interval if it has reached it: the bathtub curve.
_RISKS = np.array([0.13, 0.06, 0.03, 0.028, 0.028, 0.028, 0.034, 0.07, 0.14, 0.26])
_OUTPUT = (1.0, 0.8, 0.55, 0.3, 0.0)  # with 0 to 4 pumps stopped
_DRAWS = 60  # far more failures than a pump can have


def given(code: StudentCode) -> dict[str, Any]:
    units = 800 + 50 * code.s1 + 5 * code.s2
    log = _log(code)
    pump, state, start, end = map(np.array, zip(*(p[:4] for p in log.periods), strict=True))
    return {
        **_reports(code),
        "units": units,
        "edges": 1000 * np.arange(len(_RISKS) + 1),
        "failed": _sensor_failures(code, units),
        "t1": 1000 * (2 + code.s1 % 3),
        "t2": 1000 * (6 + code.s2 % 3),
        "pump": pump,
        "state": state,
        "start": start,
        "end": end,
        "pump_failures": log.failure_counts(FLOW_EDGES).astype(int),
        "allowed": 10 + 3 * code.s2 // 2,
        "promise": PROMISE,
        "hours_stopped": _hours_stopped(log),
        "output": np.array(_OUTPUT),
        "run": 48 + 12 * code.s1,
        # A pump that never failed has no mean times of its own.
        "failed_pumps": [name for name in PUMPS if name in pump[state == "repair"]],
    }


def pump_log(s: Scope) -> Log:
    return _log(s.code)


@lru_cache(maxsize=4)
def _log(code: StudentCode) -> Log:
    return Log(period for pump in PUMPS for period in _periods(code, pump))


def _reports(code: StudentCode) -> dict[str, Any]:
    sizes, failed = np.array([1000, 299, 198]), np.array([10, 60, 11])
    if not code.is_example:
        sizes += [10 * code.s1 + 10, 7 * code.s2 + 1, 3 * code.s1 + 2]
        failed += [code.s2 + 1, code.s1 - 5, code.s2]
    return {
        "report_units": sizes,
        "report_failed": failed,
        "report_hours": np.array([100, 300, 1000]),
    }


def _sensor_failures(code: StudentCode, units: int) -> Any:
    failed_by = np.round(1 - np.cumprod(1 - _RISKS), 8)
    intervals = np.searchsorted(failed_by, code.uniforms("records/sensors", units))
    return np.bincount(intervals, minlength=len(_RISKS) + 1)[:-1]


def _periods(code: StudentCode, pump: str) -> list[tuple[str, str, float, float]]:
    """A steady flow of failures and lognormal repairs. The clock counts tenths of an hour."""
    gaps, repairs, services = code.uniforms(f"records/pump {pump}", 3 * _DRAWS).reshape(3, -1)
    mean_gap, median_repair = 450 + 20 * code.s1, 12 + 1.5 * code.s2
    ages = np.cumsum([math.ceil(-mean_gap * math.log(u)) for u in gaps])
    stops = [
        (int(age), "repair", median_repair * math.exp(0.55 * NormalDist().inv_cdf(u)))
        for age, u in zip(ages, repairs, strict=True)
        if age < WORKING_HOURS
    ]
    stops += [
        (age, "maintenance", 24 + 24 * float(u))
        for age, u in zip(count(SERVICE_EVERY, SERVICE_EVERY), services, strict=False)
        if age < WORKING_HOURS
    ]
    periods, clock, worked = [], 0, 0
    for age, stop, hours in [*sorted(stops), (WORKING_HOURS, "", 0)]:
        for state, tenths in (("work", 10 * (age - worked)), (stop, round(10 * hours))):
            if tenths:
                periods.append((pump, state, clock / 10, (clock + tenths) / 10))
                clock += tenths
        worked = age
    return periods


def _hours_stopped(log: Log) -> Any:
    """Hours with 0 to 4 pumps under repair, while all four were being logged."""
    stopped = np.zeros(10 * WORKING_HOURS, dtype=int)
    for _pump, state, start, end, _row in log.periods:
        if state == "repair":
            stopped[round(10 * start) : round(10 * end)] += 1
    return np.bincount(stopped, minlength=len(PUMPS) + 1) / 10
