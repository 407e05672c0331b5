"""The uniform law."""

import math
from dataclasses import dataclass

import numpy as np

from relkit.errors import InputError
from relkit.i18n import N_, _
from relkit.laws.base import Law
from relkit.laws.inputs import Array
from relkit.laws.tails import log_ratio


@dataclass(frozen=True)
class Uniform(Law):
    """Every life from low to high, both included, is equally likely."""

    low: float
    high: float
    name = "uniform"
    _title = N_("Uniform")
    _signed = ("low", "high")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.low >= self.high:
            message = _("The interval from {start} to {end} must end after it starts.")
            raise InputError(message.format(start=self.low, end=self.high))

    @property
    def support(self) -> tuple[float, float]:
        return self.low, self.high

    @property
    def _width(self) -> float:
        return self.high - self.low

    def _log_share(self, part: Array, rest: Array) -> Array:
        return np.where(part < rest, log_ratio(part, self._width), np.log1p(-rest / self._width))

    def _logcdf(self, t: Array) -> Array:
        return self._log_share(t - self.low, self.high - t)

    def _logsf(self, t: Array) -> Array:
        return self._log_share(self.high - t, t - self.low)

    def _logpdf(self, t: Array) -> Array:
        return np.full_like(t, -math.log(self._width))

    def _loghazard(self, t: Array) -> Array:
        return -np.log(self.high - t)

    def _first_hazard(self) -> float:
        return 1 / self._width

    def _last_density(self) -> float:
        return 1 / self._width

    def _quantile(self, q: Array, p: Array) -> Array:
        return np.where(q < p, self.low + q * self._width, self.high - p * self._width)

    def _moments(self) -> tuple[float, float, float, float]:
        return self.low + self._width / 2, self._width / math.sqrt(12), 0.0, -1.2
