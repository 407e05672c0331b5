"""N(t), the number of failures when each failed unit is at once replaced by a new one."""

import math
from bisect import bisect_left
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relkit.arguments import amount, fraction, non_negative, whole
from relkit.errors import InputError
from relkit.i18n import _
from relkit.intervals import Interval
from relkit.laws import Exponential, Law
from relkit.laws.base import checked_law
from relkit.renamed import renamed
from relkit.renewal.convolution import DENSITY, convolve

MAX_SPARES = 1_000_000


def function(law: Law, t: ArrayLike) -> Any:
    """The renewal function H(t), the mean of N(t): the solution of H = F + H∗F, to 1e-6.

    The method is convolution by FFT on a lattice, which takes any law, also one whose density is
    infinite at 0. It costs O(m·log m) for m cells, and m grows until the answer settles.

    >>> from relkit.laws import Weibull
    >>> round(float(function(Weibull.from_coefficient(7.85e-7, shape=2), 1000)), 6)
    0.623817
    """
    time = non_negative("t", t)
    if isinstance(law, Exponential):
        return law.rate * time
    lower, upper = bounds(law, time)
    # The bounds close in as F², which gives a tiny H its relative accuracy.
    return np.clip(lower + convolve([law], _later_failures, time), lower, upper)


def flow(law: Law, t: ArrayLike) -> Any:
    """The failure flow h(t) = H′(t), which tends to 1/T, where T is the mean life.

    >>> from relkit.laws import Weibull
    >>> law = Weibull(scale=1000, shape=2)
    >>> print(flow(law, 5000).round(6), round(1 / law.mean_life(), 6))
    0.001128 0.001128
    """
    time = non_negative("t", t)
    if isinstance(checked_law("law", law), Exponential):
        return law.hazard(time)
    return law.pdf(time) + np.maximum(convolve([law], _later_failures, time, DENSITY), 0)


def bounds(law: Law, t: ArrayLike) -> Interval:
    """F and F/(1 − F), between which H lies for every law.

    For a unit that ages, t/T is another upper bound.

    >>> from relkit.laws import Weibull
    >>> law = Weibull(scale=1000, shape=2)
    >>> lower, upper = bounds(law, 300)
    >>> print(lower.round(3), upper.round(3))
    0.086 0.094
    """
    time = non_negative("t", t)
    failed = checked_law("law", law).cdf(time)
    with np.errstate(divide="ignore", over="ignore"):
        return Interval(failed, failed / law.sf(time))


def asymptote(law: Law, t: ArrayLike) -> Any:
    """The line t/T + σ²/(2T²) − ½ that H approaches; T and σ are the life's mean and deviation.

    >>> from relkit.laws import Weibull
    >>> law = Weibull(scale=1000, shape=2)
    >>> print(asymptote(law, 5000).round(3), function(law, 5000).round(3))
    5.279 5.279
    """
    mean, cv = _mean_and_cv(law)
    return non_negative("t", t) / mean + (cv**2 - 1) / 2


def enough_spares(law: Law, t: ArrayLike, spares: int) -> Any:
    """The probability that `spares` spares last until t, which is that of N(t) ≤ spares.

    >>> print(enough_spares(Exponential(rate=0.001), 1000, spares=1).round(3))  # 2/e
    0.736
    """
    time, units = non_negative("t", t), whole("spares", spares, 0, MAX_SPARES) + 1
    if isinstance(law, Exponential):
        return special.gammaincc(units, law.rate * time)
    if units == 1:
        return checked_law("law", law).sf(time)
    short = convolve([checked_law("law", law)], lambda f: f**units, time)
    return 1 - np.clip(short, 0, law.cdf(time) ** units)


@renamed(confidence="level")
def spares_for_period(law: Law, t: float, level: float, exact: bool = False) -> int:
    """The least stock that lasts until t with the probability `level`.

    By default N(t) is taken as normal with mean t/T and variance σ²t/T³, and its quantile is
    rounded up. That suits t ≫ T. With `exact`, the law of N(t) itself is used.

    >>> from relkit.laws import Weibull
    >>> law = Weibull(scale=1000, shape=2)
    >>> spares_for_period(law, 8760, level=0.95)  # for a year, with 9.5 failures on average
    13
    """
    period, level = amount("t", t), fraction("level", level)
    if not exact:
        mean, cv = _mean_and_cv(law)
        count = period / mean
        return max(0, math.ceil(count + special.ndtri(level) * cv * math.sqrt(count)))
    if not 1e-5 <= level <= 1 - 1e-5:
        raise InputError(_("An exact stock needs a confidence from 0.00001 to 0.99999."))

    def suffices(spares: int) -> bool:
        return bool(enough_spares(law, period, spares) >= level)

    high = 1
    while not suffices(high):
        high *= 2
    return bisect_left(range(high), True, lo=high // 2, key=suffices)


def _later_failures(f: np.ndarray) -> np.ndarray:
    """The transform of F∗F + F∗F∗F + …; the first failure's F is added exactly."""
    return f * f / (1 - f)


def _mean_and_cv(law: Law) -> tuple[float, float]:
    if not math.isfinite(checked_law("law", law).variance()):
        raise InputError(_("This needs a law with a finite mean and variance."))
    return law.mean(), law.cv()
