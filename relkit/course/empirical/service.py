"""The service log of lab 4: how its days become hours, and which of its events are failures."""

from collections.abc import Callable
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np

from relkit.i18n import N_
from relkit.laws import Law
from relkit.workbook import Scope, StudentCode

UNITS = 80
DAYS = {"run_in": 10, "change": 200, "stop": 180, "restart": 220, "trial": 60, "delay": 7}
WORKING = "working"
EVENTS = {
    "board": N_("The controller's board broke down by itself, and the motor stopped."),
    "drift": N_("The board's settings drifted out of tolerance. The motor still ran."),
    "fan": N_("The controller's fan seized, and the motor stopped. The board was unharmed."),
    "surge": N_("A surge in the mains burnt the board, and the motor stopped."),
    "upgrade": N_("The controller was sound, and was exchanged for a newer model."),
    WORKING: N_("The controller was still working at its latest inspection."),
}


class Clock(NamedTuple):
    """`shifts(first, last, removed)` is the number of shifts that a controller has run."""

    story: str
    formula: str
    shifts: Callable[[Any, Any, Any], Any]


class Criterion(NamedTuple):
    story: str
    counted: tuple[str, ...]


def _stood_still(day: Any) -> Any:
    return np.clip(day, DAYS["stop"], DAYS["restart"])


EXAMPLE_CLOCK = Clock(
    N_("Each controller ran one shift a day. Its {run_in} shifts at the factory count too."),
    "last − first + {run_in}",
    lambda first, last, removed: last - first + DAYS["run_in"],
)
CLOCKS = (
    Clock(
        N_("The plant worked one shift a day up to day {change}, and two shifts a day after it."),
        "last − first + max(last − max(first, {change}), 0)",
        lambda first, last, removed: (
            last - first + np.maximum(last - np.maximum(first, DAYS["change"]), 0)
        ),
    ),
    Clock(
        N_("The plant worked one shift a day, but stood still from day {stop} to day {restart}."),
        "last − first − max(min(last, {restart}) − max(first, {stop}), 0)",
        lambda first, last, removed: last - first - _stood_still(last) + _stood_still(first),
    ),
    Clock(
        N_(
            "Each controller ran one shift a day for its own first {trial} days, and two shifts "
            "a day after that."
        ),
        "last − first + max(last − first − {trial}, 0)",
        lambda first, last, removed: last - first + np.maximum(last - first - DAYS["trial"], 0),
    ),
    Clock(
        N_(
            "Controllers installed before day {change} went to the old shop, which always works "
            "one shift a day. Later ones went to the new shop, which works two."
        ),
        "(last − first)·(1 if first < {change} else 2)",
        lambda first, last, removed: (last - first) * np.where(first < DAYS["change"], 1, 2),
    ),
    Clock(
        N_(
            "Each controller ran one shift a day. One that was taken off, for any reason, entered "
            "the log only on reaching the workshop, {delay} days later. Inspections were entered "
            "at once."
        ),
        'last − first − (0 if event == "working" else {delay})',
        lambda first, last, removed: last - first - DAYS["delay"] * removed,
    ),
)

EXAMPLE_CRITERION = Criterion(
    N_("Every fault is a failure, whatever its cause, even if the motor still ran."),
    ("board", "drift", "fan", "surge"),
)
CRITERIA = (
    Criterion(
        N_("The plant's view: a failure is any fault that stopped the motor, whoever is to blame."),
        ("board", "fan", "surge"),
    ),
    Criterion(
        N_(
            "The warranty's view: a failure is any fault of the controller, even if the motor "
            "still ran, but not damage from outside."
        ),
        ("board", "drift", "fan"),
    ),
    Criterion(
        N_(
            "The circuit designer's view: a failure is a fault that arose in the board itself, "
            "whether sudden or gradual."
        ),
        ("board", "drift"),
    ),
    Criterion(
        N_(
            "The contract's view: a failure is a stop of the motor for which the controller "
            "itself, with all its parts, is to blame."
        ),
        ("board", "fan"),
    ),
    Criterion(
        N_(
            "The workshop's view: a failure is anything after which the board must be changed or "
            "adjusted, whatever the cause."
        ),
        ("board", "drift", "surge"),
    ),
)


def rules(code: StudentCode) -> tuple[Clock, Criterion]:
    """Dealt so that variants with the same claim of the designers have different logs."""
    if code.is_example:
        return EXAMPLE_CLOCK, EXAMPLE_CRITERION
    clock, criterion = code.s1 + code.s2 + code.s1 // 5, code.s1 + 2 * code.s2 + code.s2 // 5
    return CLOCKS[clock % len(CLOCKS)], CRITERIA[criterion % len(CRITERIA)]


def given(code: StudentCode, law: Law) -> dict[str, Any]:
    """Nobody is watched much past the median life, so the failures alone mislead plainly."""
    (clock, criterion), shift = rules(code), 7 + code.ending % 5
    start, life, watch, leave = code.uniforms("empirical/log", 4 * UNITS).reshape(4, UNITS)
    first = np.sort(260 * start).astype(int)
    first += (first >= DAYS["stop"]) * (DAYS["restart"] - DAYS["stop"] + 1)
    leaves = leave < 0.3  # taken off early, for a reason that is no failure
    watched = law.quantile(0.2 + 0.45 * watch) * np.where(leaves, 0.4 + 2 * leave, 1)
    lives = law.quantile(0.001 + 0.998 * life)
    ends = zip(first, np.minimum(lives, watched), lives <= watched, leaves, strict=True)

    failures = cycle(criterion.counted)
    others = cycle(event for event in EVENTS if event not in (*criterion.counted, WORKING))
    log = []
    for day, hours, fails, left in ends:
        event = next(failures) if fails else next(others) if left else WORKING
        days = day + np.arange(1, hours / shift + sum(DAYS.values()))
        last = days[np.searchsorted(shift * clock.shifts(day, days, event != WORKING), hours)]
        log.append((int(day), int(last), event))
    return {"shift": shift, "log": log}


def records(s: Scope, counted: tuple[str, ...] = ()) -> Any:
    """The rows `ages` and `failed`."""
    clock, criterion = rules(s.code)
    first, last, events = map(np.array, zip(*s.log, strict=True))
    ages = s.shift * clock.shifts(first, last, events != WORKING)
    return np.array([ages, np.isin(events, counted or criterion.counted)], dtype=float)


def by_age(table: Any) -> Any:
    """The records in order of age. At equal ages the failures come first."""
    return table[:, np.lexsort((-table[1], table[0]))]


def formula(s: Scope) -> str:
    clock, criterion = rules(s.code)
    counted = ", ".join(f'"{event}"' for event in criterion.counted)
    return f"t = shift·({clock.formula.format(**DAYS)}), counted = [{counted}]"
