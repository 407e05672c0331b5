"""The given data of lab 1. Each range is typed here alone; the assignment and solution follow."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from relkit.i18n import _
from relkit.workbook import Scope, StudentCode, markdown_table

from .schemes import SCHEMES


@dataclass(frozen=True)
class Range:
    """Ten values, one for each digit: `first`, then up by `step`."""

    first: float
    step: float

    def at(self, digit: int) -> float:
        return round(self.first + self.step * digit, 12)

    def written(self, times_digit: str) -> str:
        first, step = (np.format_float_positional(x, trim="-") for x in (self.first, self.step))
        return f"{first} + {step}{times_digit}"


RATE = Range(0.00065, 0.00005)  # per hour, by s1
ALPHA = Range(0.94, 0.005)  # by s2; keep it from 0.7 to below 1, or no gain of 3 or no ceiling
HOURS = Range(300, 50)  # the station's mission, by s2
LOSS = Range(1000, 2000)  # by s1
PRICES = {"element_price": 300, "weak_price": 120, "switch_price": 100}

TIMES = 10 * 10 ** (np.arange(14) / 5)


def inputs(s1: int, s2: int) -> tuple[float, float]:
    return RATE.at(s1), ALPHA.at(s2)


def elements(code: StudentCode) -> dict[str, Any]:
    rate, alpha = inputs(code.s1, code.s2)
    return {"s1": code.s1, "s2": code.s2, "failure_rate": rate, "alpha": alpha}


def given(code: StudentCode) -> dict[str, Any]:
    scheme = 0 if code.is_example else 1 + code.ending % (len(SCHEMES) - 1)
    station = {"scheme": scheme, "hours": HOURS.at(code.s2), "loss": LOSS.at(code.s1)}
    return elements(code) | station | PRICES


def probes(s: Scope) -> list[tuple[Any, ...]]:
    """Arguments to try a P on. Past 15 mean lives, 1 − Q would be lost in rounding."""
    return [
        (TIMES[TIMES * s.failure_rate < 15], s.failure_rate, s.alpha),
        (np.array([5.0, 50.0, 200.0]), 0.004, 0.8),
    ]


def assignment(s: Scope) -> str:
    rate, alpha = RATE.written(r"\,s_1"), ALPHA.written(r"\,s_2")
    return markdown_table(
        [_("Quantity"), _("Value")],
        [
            [_("The first digit of your variant"), f"$s_1 = {s.s1}$"],
            [_("The second digit of your variant"), f"$s_2 = {s.s2}$"],
            [_("Failure rate of one element, per hour"), rf"$\lambda = {rate}$"],
            [_("Probability that the switch works"), rf"$\alpha = {alpha}$"],
        ],
    )


def prices(s: Scope) -> str:
    """The rest of the assignment, shown where the lesson comes to money."""
    names = {
        "hours": _("The mission, hours"),
        "loss": _("The loss if the system fails on the mission"),
        "element_price": _("The price of an element"),
        "weak_price": _("The price of a weak element"),
        "switch_price": _("The price of a switch"),
    }
    rows = [[text, getattr(s, name), f"`lab.given.{name}`"] for name, text in names.items()]
    return markdown_table([_("Quantity"), _("Value"), _("In Python")], rows)
