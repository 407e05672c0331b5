"""The computations of lab 7. Their optional arguments produce the usual mistakes."""

from typing import Any

import numpy as np

from relkit.records import failure_flow
from relkit.workbook import Scope

from .data import FLOW_EDGES, LEVEL, PUMPS, pump_log

STATES = ("work", "repair", "maintenance")


def experiments(s: Scope) -> Any:
    """Rows of P, Q, N, N̄ and λ, with a column for each batch."""
    units, failed = s.report_units, s.report_failed
    left, mean = units - failed, units - failed / 2
    return np.array([left / units, failed / units, left, mean, failed / (mean * s.report_hours)])


def with_rate(s: Scope, rate: Any) -> Any:
    return np.vstack([experiments(s)[:-1], rate])


def survivors_at(s: Scope, t: int) -> Any:
    return s["survivors"][s.edges.tolist().index(t)]


def at_risk(s: Scope, start: float = 0.5) -> Any:
    """`start` is the weight of the count at an interval's start; its end has the rest."""
    return start * s["survivors"][:-1] + (1 - start) * s["survivors"][1:]


def hazard(s: Scope, start: float = 0.5) -> Any:
    return s.failed / (at_risk(s, start) * np.diff(s.edges))


def totals(s: Scope) -> Any:
    log = pump_log(s)
    return np.array([log.working_time, log.repair_time, log.maintenance_time, log.failures])


def pump_means(s: Scope) -> tuple[float, float]:
    log = pump_log(s)
    return log.mean_time_between_failures, log.mean_repair_time


def means(work: float, repair: float, failures: float) -> Any:
    return np.array([work / failures, repair / failures, failures / repair])


def flow(s: Scope) -> Any:
    return failure_flow(len(PUMPS), FLOW_EDGES, s.pump_failures)


def in_time(s: Scope) -> Any:
    return np.array([-np.expm1(-s["means"][2] * s.allowed), pump_log(s).share_repaired(s.allowed)])


def shares(s: Scope) -> Any:
    up, down, _rate = s["means"]
    return np.array([up / (up + down), s["totals"][0] / s["totals"][:3].sum()])


def pump_totals(s: Scope) -> Any:
    """Rows of working hours, repair hours and failures, with a column for each pump."""
    own = np.equal.outer(s.failed_pumps, s.pump)
    length, repair = s.end - s.start, s.state == "repair"
    return np.array([length * (s.state == "work"), length * repair, repair]) @ own.T


def indicators(s: Scope, sums: Any) -> Any:
    """A row of T, Tr, μ, A and operational A for each pump, from `pump_totals` or its like."""
    return np.array(
        [
            [up, down, rate, up / (up + down), s["operational"](s.run, up, down)]
            for up, down, rate in means(*sums).T
        ]
    )


def each_pump(s: Scope) -> Any:
    return indicators(s, pump_totals(s))


def quantiles(s: Scope, extra: int = 1, tail: float = (1 - LEVEL) / 2) -> Any:
    from scipy.special import chdtri

    r = s["totals"][3]
    return chdtri([2 * (r + extra), 2 * r], [tail, 1 - tail])


def bounds(s: Scope, extra: int = 1, tail: float = (1 - LEVEL) / 2) -> Any:
    """By the quantiles themselves, so that a wrong total or a wrong rule can be followed."""
    return 2 * s["totals"][0] / quantiles(s, extra, tail)


def evidence(s: Scope, extra: int = 1) -> Any:
    """The level at which the lower bound is the promise, and whether that level is enough."""
    from scipy.special import chdtr

    work, r = s["totals"][[0, 3]]
    confidence = chdtr(2 * (r + extra), 2 * work / s.promise)
    return np.array([confidence, confidence >= (1 + LEVEL) / 2])
