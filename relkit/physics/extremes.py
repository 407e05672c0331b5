"""Rare peaks of a load."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relkit.arguments import finite, numbers, positive, probabilities, whole
from relkit.laws import Law
from relkit.laws.base import checked_law
from relkit.renamed import renamed


@renamed(level="threshold")
def crossing_rate(threshold: ArrayLike, mean: float, std: float, speed_std: float) -> Any:
    """Rice's rate at which a stationary Gaussian load rises through `threshold`.

    `std` is the load's standard deviation and `speed_std` that of its time derivative.
    Crossings of a high level are nearly a Poisson flow, so the first has an exponential law.

    It is speed_std/(2π·std)·exp(−(threshold − mean)²/(2·std²)), in the speed's unit of time.

    >>> print(crossing_rate(threshold=160, mean=100, std=20, speed_std=40).round(5))
    0.00354
    """
    std = positive("std", std)
    frequency = positive("speed_std", speed_std) / (2 * math.pi * std)
    with np.errstate(over="ignore"):
        return frequency * np.exp(
            -(((numbers("threshold", threshold) - finite("mean", mean)) / std) ** 2) / 2
        )


@dataclass(frozen=True)
class Gumbel:
    """The law of a largest value: F(x) = exp(-exp(-(x - location)/scale)).

    It has `cdf`, `sf`, `quantile` and `mean`, as a lifetime law does.

    >>> round(Gumbel(location=200, scale=10).quantile(0.99))
    246
    """

    location: float
    scale: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "location", finite("location", self.location))
        object.__setattr__(self, "scale", positive("scale", self.scale))

    def cdf(self, x: ArrayLike) -> Any:
        return np.exp(-self._expected_above(x))

    def sf(self, x: ArrayLike) -> Any:
        return -np.expm1(-self._expected_above(x))

    def quantile(self, q: ArrayLike) -> Any:
        with np.errstate(divide="ignore"):
            return self.location - self.scale * np.log(-np.log(probabilities("q", q)))

    def mean(self) -> float:
        return self.location + np.euler_gamma * self.scale

    def _expected_above(self, x: ArrayLike) -> Any:
        with np.errstate(over="ignore"):
            return np.exp((self.location - numbers("x", x)) / self.scale)


def largest_load(load: Law, cycles: int) -> Gumbel:
    """Gumbel's approximation to the law of the largest of `cycles` independent loads.

    The location is the level that one load in `cycles` exceeds, and the scale is one over the
    hazard there. It is the limit for every law here but the uniform and the alpha law.

    >>> from relkit.laws import Exponential
    >>> peak = largest_load(Exponential(rate=0.1), cycles=1000)
    >>> round(peak.location), round(peak.scale)  # 10·ln 1000
    (69, 10)
    """
    location = checked_law("load", load).gamma_life(100 / whole("cycles", cycles, 2, 10**15))
    return Gumbel(location, 1 / load.hazard(location))
