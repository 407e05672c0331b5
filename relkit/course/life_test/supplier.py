"""The student's own second test: its plan, its log, and what follows from them.

A variant is one of six plans with one of three incidents. The example has no incident.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import count, product
from typing import Any, NamedTuple

import numpy as np

from relkit import plans
from relkit.i18n import N_, _
from relkit.workbook import StudentCode

SHAPE = 2.5
FAILURES = (6, 7, 8)  # enough to fit a law, and few enough to follow by hand

AFTER_FAILURE = {
    "U": N_("A fan that failed was not replaced, and its place stayed empty."),
    "R": N_("A fan that failed was at once replaced by a new one."),
}
ENDINGS = {
    "T": N_("The test was to end at hour {limit}, however many fans had failed."),
    "r": N_("The test was to end at failure number {r}, however long that took."),
    "(r,T)": N_("The test was to end at failure number {r}, but no later than hour {limit}."),
}
INCIDENTS = {
    "late": N_(
        "The fans for places {first} to {places} came late. They were switched on at hour {hour}."
    ),
    "removed": N_(
        "At hour {hour} the fans in places {first} to {places}, all in working order, were taken "
        "away for an exhibition. Those places stayed empty to the end."
    ),
    "pause": N_(
        "The power was off from hour {hour} to hour {resumed}. The clock ran on, but the fans "
        "stood still and did not wear."
    ),
}
VARIANTS = list(product(INCIDENTS, ENDINGS, AFTER_FAILURE))


class Log(NamedTuple):
    """The clock hour of each failure, in order, and its place, counted from 1."""

    hours: Any
    places: Any


class Fan(NamedTuple):
    """One fan's stay on the stand, by the clock, and the hours that it worked."""

    place: int
    start: int
    stop: int
    worked: int
    failed: bool


@dataclass(frozen=True)
class Plan:
    """How the supplier tested. `limit` and `r` count only if `ending` names them."""

    after_failure: str
    ending: str
    incident: str
    places: int
    limit: int
    r: int
    hour: int  # of the incident
    pause: int  # how long the power was off
    affected: int  # how many of the last places came late or were emptied

    @property
    def name(self) -> str:
        return f"N{self.after_failure}{self.ending}"

    def story(self) -> str:
        sentences = [
            _("The stand has {places} places, each for one new fan. Its clock started at hour 0."),
            _(AFTER_FAILURE[self.after_failure]),
            _(ENDINGS[self.ending]),
            _(INCIDENTS[self.incident]) if self.incident else "",
        ]
        first, resumed = self.places - self.affected + 1, self.hour + self.pause
        return " ".join(sentences).strip().format(**vars(self), first=first, resumed=resumed)

    def end(self, hours: Any) -> int:
        by_clock = self.ending == "T" or (self.ending != "r" and len(hours) < self.r)
        return self.limit if by_clock else int(hours[-1])

    def idle(self, place: int) -> tuple[float, float]:
        """From when to when the incident kept a place from working."""
        if self.incident == "pause":
            return self.hour, self.hour + self.pause
        if self.incident and place > self.places - self.affected:
            return (0, self.hour) if self.incident == "late" else (self.hour, np.inf)
        return 0, 0

    def clock(self, place: int, worked: float) -> float:
        """The hour by which a place has worked so long."""
        off, on = self.idle(place)
        return worked if worked <= off else worked + on - off

    def lost(self, hours: Any) -> int:
        """The working hours that the incident took from the stand."""
        if self.incident == "pause":
            empty = int(np.sum(hours <= self.hour)) if self.after_failure == "U" else 0
            return (self.places - empty) * self.pause
        each = {"late": self.hour, "removed": self.end(hours) - self.hour, "": 0}
        return self.affected * each[self.incident]

    def total_time(self, hours: Any) -> float:
        return plans.total_time(self.name, self.places, hours, self.end(hours)) - self.lost(hours)

    def fans(self, log: Log) -> list[Fan]:
        """Every fan that worked at all, place by place."""
        found = []
        for place in range(1, self.places + 1):
            failures = log.hours[log.places == place].tolist()
            last = [] if failures and self.after_failure == "U" else [self.end(log.hours)]
            off, on = self.idle(place)
            for start, stop in zip([0, *failures], [*failures, *last], strict=False):
                worked = stop - start - max(0, min(stop, on) - max(start, off))
                if worked > 0:
                    found.append(Fan(place, start, stop, int(worked), stop in failures))
        return found

    def sample(self, log: Log) -> tuple[Any, Any]:
        """The hours worked by the fans that failed, and by the others, each in rising order."""
        fans = self.fans(log)
        failed, unfailed = ([f.worked for f in fans if f.failed == kind] for kind in (True, False))
        return np.sort(failed), np.sort(unfailed)

    def other_logs(self) -> list[Any]:
        """Failure hours of two more tests, which between them end in every way that they can."""
        logs = []
        for first, number in ((0.1, self.r), (0.7, self.r if self.ending == "r" else 3)):
            worked = np.linspace(first * self.hour, self.limit - self.pause - 10 * number, number)
            logs.append(np.array([self.clock(1, round(w * (1 - first / 10))) for w in worked]))
        return logs


def true_scale(code: StudentCode) -> int:
    return 1400 + 100 * code.s1


def required_mean(code: StudentCode) -> int:
    """Near the true mean, so that about half of the logs reach it."""
    return int(round(0.85 * true_scale(code), -1))


def plan_of(code: StudentCode) -> Plan:
    incident, ending, after_failure = VARIANTS[code.ending % len(VARIANTS)]
    if code.is_example:
        incident, ending, after_failure = "", "r", "R"
    scale = true_scale(code)
    return Plan(
        after_failure,
        ending,
        incident,
        places=12 + code.s2 % 3,
        limit=scale,
        r=FAILURES[code.s1 % len(FAILURES)],
        hour=scale // 2 - 10 * code.s2,
        pause=100 + 10 * code.s2,
        affected=3 + code.s1 % 2,
    )


@lru_cache(maxsize=512)
def log_of(code: StudentCode) -> Log:
    """The first random test in which every sentence of the plan matters."""
    plan = plan_of(code)
    return next(log for log in _random_logs(plan, code) if _is_instructive(plan, log))


def _random_logs(plan: Plan, code: StudentCode) -> Iterator[Log]:
    in_turn = 4 if plan.after_failure == "R" else 1  # fans for each place
    for attempt in count():
        u = code.uniforms(f"life-test/supplier/{attempt}", plan.places * in_turn)
        lives = np.ceil(true_scale(code) * (-np.log(1 - u)) ** (1 / SHAPE))
        by_place = enumerate(lives.reshape(plan.places, in_turn).cumsum(axis=1).tolist(), 1)
        failures = sorted((plan.clock(place, w), place) for place, row in by_place for w in row)
        limit = plan.limit if "T" in plan.ending else 10 * plan.limit
        seen = [each for each in failures if each[0] < limit]
        seen = seen[: plan.r] if "r" in plan.ending else seen
        if len(seen) in FAILURES and (plan.ending != "r" or len(seen) == plan.r):
            yield Log(*np.array(seen, dtype=int).T)


def _is_instructive(plan: Plan, log: Log) -> bool:
    hours, places = log
    affected = places > plan.places - plan.affected
    incident_shows = {
        "late": affected.any(),
        "removed": not affected.any(),
        "pause": hours[0] < plan.hour < hours[-2] and plan.hour not in hours,
        "": True,
    }
    if not (incident_shows[plan.incident] and plan.end(hours) > plan.hour + plan.pause):
        return False
    a_new_fan_fails = len(set(places)) < len(places)
    if len(set(hours)) < len(hours) or a_new_fan_fails != (plan.after_failure == "R"):
        return False
    failed = plan.sample(log)[0]
    return bool(failed[0] < 0.5 * failed[-1])  # or the fitted shape might be past 30
