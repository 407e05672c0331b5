"""A unit that is new at t = 0, and then works and is repaired by turns."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relkit.arguments import non_negative
from relkit.errors import InputError
from relkit.i18n import _
from relkit.laws import Exponential, Law
from relkit.laws.base import checked_law
from relkit.renewal.convolution import INTEGRAL, convolve


def steady_availability(life: Law, repair: Law) -> float:
    """T/(T + Tr), the share of a long time for which the unit works.

    T is the mean life and Tr the mean repair time. Nothing else about the laws matters.

    >>> round(steady_availability(life=Exponential(rate=0.01), repair=Exponential(rate=0.09)), 3)
    0.9
    """
    up, down = checked_law("life", life).mean(), checked_law("repair", repair).mean()
    if not math.isfinite(up + down):
        raise InputError(_("This needs a law with a finite mean and variance."))
    return up / (up + down)


def availability(life: Law, repair: Law, t: ArrayLike) -> Any:
    """A(t), the probability of working at the moment t, to 1e-6 for any two laws.

    For exponential laws it is μ/(λ + μ) + λ/(λ + μ)·e^(−(λ + μ)t).

    >>> life, repair = Exponential(rate=0.01), Exponential(rate=0.09)
    >>> availability(life, repair, [0, 10, 1000]).round(3).tolist()
    [1.0, 0.937, 0.9]
    """
    time, laws = non_negative("t", t), [checked_law("life", life), checked_law("repair", repair)]
    if isinstance(life, Exponential) and isinstance(repair, Exponential):
        total = life.rate + repair.rate
        return (repair.rate + life.rate * np.exp(-total * time)) / total
    # The first spell of work is added exactly; the lattice gives the later ones.
    first = life.sf(time)
    later = convolve(laws, lambda f, g: f * g * (1 - f) / (1 - f * g), time)
    return np.clip(first + later, first, 1)


def mean_availability(life: Law, repair: Law, t: ArrayLike) -> Any:
    """The mean of A over (0, t): the expected share of that time for which the unit works.

    >>> life, repair = Exponential(rate=0.01), Exponential(rate=0.09)
    >>> print(mean_availability(life, repair, 10).round(3))
    0.963
    """
    time, laws = non_negative("t", t), [checked_law("life", life), checked_law("repair", repair)]
    if isinstance(life, Exponential) and isinstance(repair, Exponential):
        total = life.rate + repair.rate
        return (repair.rate + life.rate * special.exprel(-total * time)) / total
    down_time = convolve(laws, lambda f, g: f * (1 - g) / (1 - f * g), time, INTEGRAL)
    return np.clip(1 - down_time / np.where(time > 0, time, 1), 0, 1)


def operational_availability(life: Law, repair: Law, mission: ArrayLike) -> Any:
    """The long-run probability of working at a random moment and for `mission` more.

    It is ∫P dt/(T + Tr), from `mission` to infinity.

    >>> life, repair = Exponential(rate=0.01), Exponential(rate=0.09)
    >>> print(operational_availability(life, repair, mission=10).round(3))  # 0.9·e^(−0.1)
    0.814
    """
    z = non_negative("mission", mission)
    steady = steady_availability(life, repair)
    survival = np.asarray(life.sf(z))
    area = np.zeros(z.shape)
    area[survival > 0] = survival[survival > 0] * life.mean_residual_life(z[survival > 0])
    return steady * area / life.mean()
