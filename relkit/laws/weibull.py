"""The laws whose hazard is a power of time: Weibull, exponential and Rayleigh."""

import math
from abc import abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy import special

from relkit.arguments import Floats, positive
from relkit.i18n import N_
from relkit.laws.base import Law, log_root
from relkit.laws.tails import log_failure, log_ratio


def cumulative_hazard_at(q: Floats, p: Floats) -> Floats:
    """-ln p, where q = 1 - p."""
    return np.where(q < p, -np.log1p(-q), -np.log(p))


def power_limit(exponent: float, at_zero_exponent: float) -> float:
    """The limit of c·t^exponent as t falls to 0."""
    return at_zero_exponent if exponent == 0 else 0.0 if exponent > 0 else math.inf


class _PowerHazard(Law):
    @abstractmethod
    def _scale_and_shape(self) -> tuple[float, float]: ...

    def _logsf(self, t: Floats) -> Floats:
        scale, shape = self._scale_and_shape()
        return -np.exp(shape * log_ratio(t, scale))

    def _logcdf(self, t: Floats) -> Floats:
        scale, shape = self._scale_and_shape()
        return log_failure(shape * log_ratio(t, scale))

    def _loghazard(self, t: Floats) -> Floats:
        scale, shape = self._scale_and_shape()
        return math.log(shape) - math.log(scale) + (shape - 1) * log_ratio(t, scale)

    def _quantile(self, q: Floats, p: Floats) -> Floats:
        scale, shape = self._scale_and_shape()
        return scale * cumulative_hazard_at(q, p) ** (1 / shape)

    def _first_hazard(self) -> float:
        scale, shape = self._scale_and_shape()
        return power_limit(shape - 1, 1 / scale)

    def _last_hazard(self) -> float:
        scale, shape = self._scale_and_shape()
        return power_limit(1 - shape, 1 / scale)

    def _moments(self) -> tuple[float, float, float, float]:
        scale, shape = self._scale_and_shape()
        mean = scale * special.gamma(1 + 1 / shape)
        cv, skewness, kurtosis = _weibull_form(shape)
        return mean, mean * cv, skewness, kurtosis

    def cv(self) -> float:
        with np.errstate(all="ignore"):
            return float(_weibull_form(self._scale_and_shape()[1])[0])


def _weibull_form(shape: float) -> tuple[float, float, float]:
    """The coefficient of variation, skewness and excess kurtosis."""
    if shape > 5:
        # Gamma functions cancel here. Sum over x = shape·ln(T/scale), which is Gumbel.
        x = np.arange(-400, 41) / 8
        weights = np.exp(x - np.exp(x)) / 8
        offset = shape * np.expm1(x / shape)
        centre = weights @ offset
        m2, m3, m4 = (weights @ (offset - centre) ** n for n in (2, 3, 4))
        return float(math.sqrt(m2) / (shape + centre)), float(m3 / m2**1.5), float(m4 / m2**2 - 3)
    # Raw moments in units of the root mean square, which keeps them from overflowing.
    orders = np.array([1, 3, 4])
    logs = special.gammaln(1 + orders / shape) - orders / 2 * special.gammaln(1 + 2 / shape)
    r1, r3, r4 = np.exp(logs)
    m2 = 1 - r1**2
    m3 = r3 - 3 * r1 + 2 * r1**3
    m4 = r4 - 4 * np.exp(logs[0] + logs[1]) + 6 * r1**2 - 3 * r1**4 if r4 < np.inf else r4
    return np.sqrt(m2) / r1, m3 / m2**1.5, m4 / m2**2 - 3


@dataclass(frozen=True)
class Weibull(_PowerHazard):
    """P(t) = exp(-(t/scale)^shape). The hazard falls for shape < 1 and rises for shape > 1.

    63% of units have failed by t = scale, whatever the shape.

    >>> bearing = Weibull(scale=44_000, shape=2.4)
    >>> round(bearing.gamma_life(99))
    6472
    """

    scale: float
    shape: float
    name = "weibull"
    _title = N_("Weibull")

    @classmethod
    def _matching(cls, mean: float, cv: float) -> tuple[float, ...]:
        shape = log_root(lambda b: math.log(_weibull_form(b)[0] / cv), 0.02, 1e15)
        return mean / math.gamma(1 + 1 / shape), shape

    @classmethod
    def from_coefficient(cls, coefficient: float, shape: float) -> "Weibull":
        """The law written P(t) = exp(-coefficient·t^shape).

        >>> round(Weibull.from_coefficient(1e-6, shape=2).scale)
        1000
        """
        exponent = -1 / positive("shape", shape)
        return cls(_power(positive("coefficient", coefficient), exponent), shape)

    @classmethod
    def from_divisor(cls, divisor: float, shape: float) -> "Weibull":
        """The law written P(t) = exp(-t^shape/divisor).

        >>> round(Weibull.from_divisor(1e6, shape=2).scale)
        1000
        """
        return cls(_power(positive("divisor", divisor), 1 / positive("shape", shape)), shape)

    @property
    def coefficient(self) -> float:
        """c in P(t) = exp(-c·t^shape)."""
        return _power(self.scale, -self.shape)

    @property
    def divisor(self) -> float:
        """c in P(t) = exp(-t^shape/c)."""
        return _power(self.scale, self.shape)

    def _scale_and_shape(self) -> tuple[float, float]:
        return self.scale, self.shape


def _power(base: float, exponent: float) -> float:
    with np.errstate(over="ignore"):
        return float(np.power(base, exponent))


@dataclass(frozen=True)
class Exponential(_PowerHazard):
    """P(t) = exp(-rate·t): a constant hazard, and no memory of age.

    >>> law = Exponential(rate=0.001)
    >>> print(law.reliability(100).round(4), law.conditional_sf(5000, 5100).round(4))
    0.9048 0.9048
    """

    rate: float
    name = "exponential"
    _title = N_("Exponential")

    @classmethod
    def _matching(cls, mean: float, cv: float) -> tuple[float, ...]:
        return (1 / mean,)

    def _scale_and_shape(self) -> tuple[float, float]:
        return 1 / self.rate, 1.0

    def _logsf(self, t: Floats) -> Floats:
        return -self.rate * t

    def _moments(self) -> tuple[float, float, float, float]:
        return 1 / self.rate, 1 / self.rate, 2.0, 6.0

    def cv(self) -> float:
        return 1.0


@dataclass(frozen=True)
class Rayleigh(_PowerHazard):
    """P(t) = exp(-t²/(2·sigma²)): the hazard grows in proportion to age.

    >>> Rayleigh(sigma=1000).hazard([1000, 2000]).round(6).tolist()  # t/sigma²
    [0.001, 0.002]
    """

    sigma: float
    name = "rayleigh"
    _title = N_("Rayleigh")

    @classmethod
    def _matching(cls, mean: float, cv: float) -> tuple[float, ...]:
        return (mean / math.sqrt(math.pi / 2),)

    def _scale_and_shape(self) -> tuple[float, float]:
        return self.sigma * math.sqrt(2), 2.0
