"""The numbers and models of lab 9."""

from typing import Any

import numpy as np

from relkit import duplex
from relkit.i18n import _
from relkit.laws import Exponential, Law, Weibull
from relkit.markov import Chain, birth_death, symbol
from relkit.workbook import Scope, StudentCode, markdown_table, number

STEP = 10.0  # of the grid on which the student solves the renewal equation, hours
CONFIDENCE = 0.95


def controller(code: StudentCode) -> Chain:
    """The student's chain of lab 2."""
    return (duplex.example() if code.is_example else duplex.system(code.s1, code.s2)).chain()


def given(code: StudentCode) -> dict[str, Any]:
    rate = round(0.00065 + 0.00005 * code.s1, 8)
    chain = controller(code)
    wears, breaks = 8 + code.s1, 28 + code.s2
    return {
        "failure_rate": rate,
        "c": float(f"{0.785 * rate**2:.3g}"),
        "period": 8760.0,
        "repair_times": (8.0 + code.s2) * np.arange(1, 6),
        "mission": 260.0 + 20 * code.s2,
        "rates": chain.rates,
        "up": np.flatnonzero(~chain.is_down),
        "step": np.array([[98 - wears, wears, 2], [0, 100 - breaks, breaks], [90, 0, 10]]) / 100,
    }


def assignment(s: Scope) -> str:
    return markdown_table(
        [_("Quantity"), _("Value")],
        [
            [_("Device 1: failure rate λ, per hour"), s.failure_rate],
            [_("Device 2: wear constant c, per hour squared"), s.c],
            [_("A year, hours"), s.period],
            [_("Mean repair times, hours"), "; ".join(map(number, s.repair_times))],
            [_("Length of a flood z, hours"), s.mission],
        ],
    )


def devices(s: Scope) -> tuple[Law, Law]:
    return Exponential(s.failure_rate), Weibull(s.c**-0.5, 2)


def repair(s: Scope) -> Exponential:
    """The middle contract."""
    return Exponential(1 / s.repair_times[2])


def wear_on_grid(s: Scope, horizon: float) -> Any:
    """F of device 2 at every step up to the horizon."""
    return devices(s)[1].cdf(np.arange(0, horizon + 1, STEP))


def workshop(s: Scope, working: Any = (3, 2, 1), crews: Any = (1, 1, 1)) -> Chain:
    rate, mu = symbol("λ", s.failure_rate), symbol("μ", repair(s).rate)
    return birth_death([n * rate for n in working], [n * mu for n in crews])
