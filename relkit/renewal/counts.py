"""N(t), the number of failures when each failed unit is at once replaced by a new one."""

import math
from bisect import bisect_left
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relkit.arguments import fraction, non_negative, single, whole
from relkit.errors import InputError
from relkit.i18n import _
from relkit.laws import Exponential, Law
from relkit.laws.base import checked_law
from relkit.renewal.convolution import DENSITY, convolve

MAX_SPARES = 1_000_000


def function(law: Law, t: ArrayLike) -> Any:
    """The renewal function H(t), the mean of N(t): the solution of H = F + H∗F, to 1e-6.

    >>> from relkit.laws import Weibull
    >>> round(float(function(Weibull(7.85e-7**-0.5, 2), 1000)), 6)
    0.623817
    """
    time = non_negative("t", t)
    if isinstance(law, Exponential):
        return law.rate * time
    lower, upper = bounds(law, time)
    # The bounds close in as F², which gives a tiny H its relative accuracy.
    return np.clip(lower + convolve([law], _later_failures, time), lower, upper)


def flow(law: Law, t: ArrayLike) -> Any:
    """The failure flow h(t) = H′(t), which tends to 1/T."""
    time = non_negative("t", t)
    if isinstance(checked_law("law", law), Exponential):
        return law.hazard(time)
    return law.pdf(time) + np.maximum(convolve([law], _later_failures, time, DENSITY), 0)


def bounds(law: Law, t: ArrayLike) -> tuple[Any, Any]:
    """F and F/(1 − F), between which H lies for every law."""
    time = non_negative("t", t)
    failed = checked_law("law", law).cdf(time)
    with np.errstate(divide="ignore", over="ignore"):
        return failed, failed / law.sf(time)


def asymptote(law: Law, t: ArrayLike) -> Any:
    """The line t/T + σ²/(2T²) − ½ that H approaches."""
    mean, cv = _mean_and_cv(law)
    return non_negative("t", t) / mean + (cv**2 - 1) / 2


def enough_spares(law: Law, t: ArrayLike, spares: int) -> Any:
    """The probability that `spares` spares last until t, which is that of N(t) ≤ spares."""
    time, units = non_negative("t", t), whole("spares", spares, 0, MAX_SPARES) + 1
    if isinstance(law, Exponential):
        return special.gammaincc(units, law.rate * time)
    if units == 1:
        return checked_law("law", law).sf(time)
    short = convolve([checked_law("law", law)], lambda f: f**units, time)
    return 1 - np.clip(short, 0, law.cdf(time) ** units)


def spares_for_period(law: Law, t: float, confidence: float, exact: bool = False) -> int:
    """The least stock that lasts until t with the given probability.

    By default N(t) is taken as normal with mean t/T and variance σ²t/T³, and its quantile is
    rounded up. That suits t ≫ T. With `exact`, the law of N(t) itself is used.
    """
    period, level = single("t", non_negative("t", t)), fraction("confidence", confidence)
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
