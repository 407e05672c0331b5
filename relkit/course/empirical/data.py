"""The data of lab 4."""

import math
from functools import cache
from typing import Any

import numpy as np

from relkit.datasets import data_path
from relkit.laws import DN, Exponential, Law, Lognormal, Normal, Weibull
from relkit.workbook import StudentCode

from . import design, service

CANDIDATES = ("exponential", "normal", "weibull", "lognormal", "dn")
FIELD_UNITS = 60


def hidden_law(code: StudentCode) -> Law:
    if code.is_example:
        return Lognormal(7.4, 0.5)
    pick, size, spread = code.uniforms("empirical/law", 3)
    life = 1000 + 2000 * size
    laws = (
        Exponential(1 / life),
        Normal(life, life * (0.15 + 0.1 * spread)),
        Weibull(life, 1.4 + 1.4 * spread),
        Lognormal(math.log(life), 0.35 + 0.2 * spread),
        DN(life, 0.4 + 0.2 * spread),
    )
    return laws[int(pick * len(laws))]


def interval_count(n: int) -> int:
    return round(5 * math.log10(n))


def samples(code: StudentCode) -> dict[str, Any]:
    """The complete test, and the censored records that the first edition uses."""
    law, n = hidden_law(code), 100 + code.ending

    def tenths(stream: str, count: int) -> Any:
        # One freak time would squeeze the rest into too few intervals for Pearson's test.
        return np.round(10 * law.quantile(0.001 + 0.998 * code.uniforms(stream, count)))

    times = tenths("empirical/times", n)
    # Then no inner edge falls on a tenth of an hour, and no count depends on rounding.
    while math.gcd(int(np.ptp(times)), interval_count(n)) > 1:
        times[times.argmax()] += 1
    lives = tenths("empirical/field", FIELD_UNITS)
    watched = np.ceil(22 * law.mean() * code.uniforms("empirical/watched", FIELD_UNITS))
    order = np.lexsort((lives > watched, np.minimum(lives, watched)))
    return {
        "times": times / 10,
        "field_times": np.minimum(lives, watched)[order] / 10,
        "field_failed": (lives <= watched)[order].astype(int),
    }


def given(code: StudentCode) -> dict[str, Any]:
    law = hidden_law(code)
    rating = {"bearing_share": (20 + code.ending) / 1000}
    return samples(code) | design.given(code, law) | service.given(code, law) | rating


@cache
def bearing_lives() -> Any:
    from relkit.tables import read_sample

    return read_sample(data_path("ball_bearings.csv")).times
