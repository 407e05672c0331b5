"""The data of lab 4, and the laws that compete to describe them."""

import math
from dataclasses import astuple
from functools import cache
from typing import Any

import numpy as np
from scipy.special import chdtri

from relkit import goodness
from relkit.datasets import data_path
from relkit.errors import InputError
from relkit.fitting import fit
from relkit.laws import DN, Exponential, Law, Lognormal, Normal, Weibull
from relkit.workbook import Scope, StudentCode

CANDIDATES = ("exponential", "normal", "weibull", "lognormal", "dn")
FIELD_UNITS = 60
CV_MARGIN = 0.3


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


def given(code: StudentCode) -> dict[str, Any]:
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


@cache
def bearing_lives() -> Any:
    from relkit.tables import read_sample

    return read_sample(data_path("ball_bearings.csv")).times


def edges(s: Scope) -> Any:
    return goodness.histogram(s.times, s["intervals"][0]).edges


def fitted_laws(times: Any) -> dict[str, Law]:
    return {name: fit(times, law=name).law for name in CANDIDATES}


def pearson(times: Any, law: Law) -> goodness.Pearson | None:
    """None for a law so far off that it leaves too few groups to test."""
    try:
        return goodness.pearson(times, law, fitted=len(law.parameters))
    except InputError:
        return None


def pearson_tests(times: Any, weibull: Any = None) -> dict[str, tuple[float, float]]:
    """χ² and its limit for each law that can be tested. `weibull` is a student's own χ² and k."""
    tests = {
        name: (test.statistic, test.critical)
        for name, law in fitted_laws(times).items()
        if (test := pearson(times, law))
    }
    if weibull is not None:
        tests["weibull"] = (weibull[0], chdtri(weibull[1], 0.05))
    return tests


def supported(times: Any, weibull: Any = None) -> list[str]:
    """The laws that the data support, closest first; if all are rejected, the least bad one."""
    laws, tests = fitted_laws(times), pearson_tests(times, weibull)
    kept = [name for name, (statistic, limit) in tests.items() if statistic <= limit]
    sample = np.array(astuple(goodness.characteristics(times)))
    # Pearson's coarse intervals can pass a law whose tail, and so its v, is far off.
    kept = [name for name in kept if abs(laws[name].cv() / sample[1] - 1) <= CV_MARGIN] or kept
    # Skewness and kurtosis may be near 0, and are noisy: they get fixed, wide yardsticks.
    yardsticks = [sample[0], sample[1], 5, 25, sample[4]]

    def gap(name: str) -> float:
        return np.sum(abs(astuple(goodness.characteristics(laws[name])) - sample) / yardsticks)

    return sorted(kept, key=gap) or [min(tests, key=lambda name: tests[name][0] / tests[name][1])]
