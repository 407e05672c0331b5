"""The further work of lab 8."""

from typing import Any

import numpy as np

from relkit.i18n import N_
from relkit.laws import Exponential
from relkit.redundancy import LawStandby, Standby
from relkit.workbook import Formula, Mistake, always

ONE_SHORT = N_("One term is missing. `range(a, b)` stops before `b`.")


def warm_life(rate: float, spare_rate: float, m: int) -> float:
    return Standby(rate, m, "warm", spare_rate=spare_rate).mean_life()


def switched(q: float, n: int, alpha: float) -> Any:
    return LawStandby(Exponential(1), n - 1, "hot", alpha).unreliability(-np.log1p(-q))


def cold_life(life: float, n: int, alpha: float) -> float:
    return Standby(1 / life, n - 1, "cold", alpha).mean_life()


FURTHER = [
    Formula(
        "warm_life",
        N_("The mean life with warm spares"),
        always(warm_life),
        probes=lambda s: [(1 / s.lives[2], 0.25 / s.lives[2], 3), (0.01, 0.01, 5), (0.02, 0.0, 1)],
        further=True,
        formula=N_("T = Σ 1/(λ + i·λs), i = 0, …, m"),
        unit=N_("hours"),
        hint=N_("Add the mean times of all the stages, the last one with no spare left."),
        mistakes=[
            Mistake(
                ONE_SHORT, always(lambda rate, spare_rate, m: warm_life(rate, spare_rate, m - 1))
            ),
            Mistake(
                N_("The last stage is missing: with no spare left, one element still works."),
                always(lambda rate, spare_rate, m: warm_life(rate, spare_rate, m) - 1 / rate),
            ),
        ],
    ),
    Formula(
        "switched",
        N_("A switch that may stick"),
        always(switched),
        probes=lambda s: [(-np.expm1(-s.interval / s.lives[2]), 4, 0.95), (0.1, 2, 0.8)],
        probability=True,
        further=True,
        formula=N_("Q = Σ (1 − α)·α^(k − 1)·q^k + α^(n − 1)·q^n, k = 1, …, n − 1"),
        hint=N_("Multiply the probability of each case by that of its k elements all failing."),
        mistakes=[
            Mistake(
                N_("This is only the case in which the switch never sticks. Add the others."),
                always(lambda q, n, alpha: alpha ** (n - 1) * q**n),
            ),
            Mistake(
                N_("The case in which the switch reaches the last element is missing."),
                always(lambda q, n, alpha: switched(q, n, alpha) - alpha ** (n - 1) * q**n),
            ),
            Mistake(
                N_("The switch cannot stick at the last element: it has no step left to make."),
                always(
                    lambda q, n, alpha: (
                        switched(q, n, alpha) + (1 - alpha) * alpha ** (n - 1) * q**n
                    )
                ),
            ),
        ],
    ),
    Formula(
        "cold_life",
        N_("Cold spares behind a real switch"),
        always(cold_life),
        probes=lambda s: [(s.lives[2], 4, 0.9), (100.0, 1, 0.5), (300.0, 7, 0.8)],
        further=True,
        formula=N_("T·(1 + α + … + α^(n − 1)) = T·(1 − α^n)/(1 − α)"),
        unit=N_("hours"),
        hint=N_("Each element adds its mean life times the probability that it gets its turn."),
        mistakes=[
            Mistake(
                N_("The first element needs no switching: it always gets its turn."),
                always(lambda life, n, alpha: alpha * cold_life(life, n, alpha)),
            ),
            Mistake(
                ONE_SHORT,
                always(lambda life, n, alpha: cold_life(life, n, alpha) - alpha ** (n - 1) * life),
            ),
        ],
    ),
]
