"""The uniform law."""

import math
from dataclasses import dataclass

import numpy as np

from relkit.arguments import Floats, check_order
from relkit.i18n import N_
from relkit.laws.base import Law
from relkit.laws.tails import log_ratio


@dataclass(frozen=True)
class Uniform(Law):
    """Every life from low to high, both included, is equally likely.

    >>> print(Uniform(low=100, high=300).reliability(150).round(2))
    0.75
    """

    low: float
    high: float
    name = "uniform"
    _title = N_("Uniform")
    _signed = ("low", "high")

    @classmethod
    def _matching(cls, mean: float, cv: float) -> tuple[float, ...]:
        return mean * (1 - math.sqrt(3) * cv), mean * (1 + math.sqrt(3) * cv)

    def __post_init__(self) -> None:
        super().__post_init__()
        check_order(self.low, self.high, self.low < self.high)

    @property
    def support(self) -> tuple[float, float]:
        return self.low, self.high

    @property
    def _width(self) -> float:
        return self.high - self.low

    def _log_share(self, part: Floats, rest: Floats) -> Floats:
        return np.where(part < rest, log_ratio(part, self._width), np.log1p(-rest / self._width))

    def _logcdf(self, t: Floats) -> Floats:
        return self._log_share(t - self.low, self.high - t)

    def _logsf(self, t: Floats) -> Floats:
        return self._log_share(self.high - t, t - self.low)

    def _logpdf(self, t: Floats) -> Floats:
        return np.full_like(t, -math.log(self._width))

    def _loghazard(self, t: Floats) -> Floats:
        return -np.log(self.high - t)

    def _first_hazard(self) -> float:
        return 1 / self._width

    def _last_density(self) -> float:
        return 1 / self._width

    def _quantile(self, q: Floats, p: Floats) -> Floats:
        return np.where(q < p, self.low + q * self._width, self.high - p * self._width)

    def _moments(self) -> tuple[float, float, float, float]:
        return self.low + self._width / 2, self._width / math.sqrt(12), 0.0, -1.2
