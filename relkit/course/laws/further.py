"""The further work of lab 6."""

from typing import Any

import numpy as np

from relkit.i18n import N_
from relkit.laws import Exponential, poisson_count
from relkit.workbook import Mistake, Number, Scope

from .answers import SUMMER

FANS, SPARES = 100, 3
POOR_SHARE, POOR_SCALE, MIXTURE_AGE = 0.2, 0.25, 10_000


def expected_surges(s: Scope) -> float:
    return FANS * s.surge_rate * SUMMER


def batches(s: Scope) -> Any:
    """The survival of a poor fan and of a good one."""
    return np.array([s["survival"](MIXTURE_AGE, k * s.scale, s.shape) for k in (POOR_SCALE, 1)])


FURTHER = [
    Number(
        "repair",
        N_("A promised repair time"),
        lambda s: Exponential(1 / s.repair_time).quantile(0.95),
        further=True,
        formula=N_("t = −Tr·ln(1 − 0.95)"),
        unit=N_("hours"),
        hint=N_("Here P(t) is the share of repairs that are still unfinished at t."),
        mistakes=[
            Mistake(
                N_("By this time only 5% of repairs are finished."),
                lambda s: Exponential(1 / s.repair_time).quantile(0.05),
            ),
        ],
    ),
    Number(
        "stock",
        N_("Are three spares enough?"),
        lambda s: poisson_count(SPARES, expected_surges(s), at_most=True),
        probability=True,
        further=True,
        formula=N_("(1 + m + m²/2 + m³/6)·exp(−m); m = nλ₀t"),
        steps=lambda s: {"m": expected_surges(s)},
        hint=N_(
            "Find m for all the fans together. Which numbers of failures does the stock cover?"
        ),
        mistakes=[
            Mistake(
                N_("The stock is also enough when no fan fails at all."),
                lambda s: (
                    poisson_count(SPARES, expected_surges(s), at_most=True)
                    - poisson_count(0, expected_surges(s))
                ),
            ),
            Mistake(
                N_("This is exactly three failures. Fewer are covered too."),
                lambda s: poisson_count(SPARES, expected_surges(s)),
            ),
            Mistake(
                N_("Three spares also cover exactly three failures."),
                lambda s: poisson_count(SPARES - 1, expected_surges(s), at_most=True),
            ),
        ],
    ),
    Number(
        "other_forms",
        N_("The Weibull law in other books"),
        lambda s: s.scale ** (s.shape * np.array([-1, 1])),
        names=("c1", "c2"),
        further=True,
        formula=N_("c₁ = 1/a^b; c₂ = a^b"),
        hint=N_("The three exponents must be equal at every t."),
        mistakes=[
            Mistake(
                N_("The power b belongs to the whole ratio t/a: check the brackets."),
                lambda s: np.array([1 / s.scale, s.scale]),
            ),
        ],
    ),
    Number(
        "mixture",
        N_("A poor batch"),
        lambda s: batches(s) @ [POOR_SHARE, 1 - POOR_SHARE],
        probability=True,
        further=True,
        formula=N_("P = 0.2·P₁ + 0.8·P₂"),
        steps=lambda s: {"p_poor": batches(s)[0], "p_good": batches(s)[1]},
        hint=N_("Find the survival of each batch, and weigh it by that batch's share."),
        mistakes=[
            Mistake(
                N_("A product is for competing causes. Each fan belongs to one batch only."),
                lambda s: batches(s).prod(),
            ),
        ],
    ),
]
