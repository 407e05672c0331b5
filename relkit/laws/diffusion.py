"""The diffusion laws: the time that wear takes to cross a margin."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from relkit.arguments import Floats
from relkit.i18n import N_
from relkit.laws import tails
from relkit.laws.base import Law
from relkit.laws.normal import NormalScore


def _score(t: Floats, mu: float, nu: float) -> Floats:
    return (t - mu) / np.sqrt(t) / (nu * math.sqrt(mu))


def _time_of_score(z: Floats, mu: float, nu: float) -> Floats:
    return mu * np.exp(2 * np.arcsinh(nu * z / 2))


@dataclass(frozen=True)
class DM(NormalScore):
    """F(t) = Φ((t - mu)/(nu·√(mu·t))): Birnbaum and Saunders's law of wear that only rises.

    mu is the median life, and nu is close to the coefficient of variation.

    >>> round(DM(mu=1000, nu=0.4).mean_life())  # mu·(1 + nu²/2)
    1080
    """

    mu: float
    nu: float
    name = "dm"
    _title = N_("DM (Birnbaum–Saunders)")

    @classmethod
    def _matching(cls, mean: float, cv: float) -> tuple[float, ...]:
        square = 2 * cv**2 / (1 - cv**2 + math.sqrt(1 + 3 * cv**2))  # negative past cv = √5
        return mean / (1 + square / 2), math.sqrt(square)

    def _score(self, t: Floats) -> Floats:
        return _score(t, self.mu, self.nu)

    def _log_slope(self, t: Floats) -> Floats:
        return np.log(t + self.mu) - 1.5 * np.log(t) - math.log(2 * self.nu * math.sqrt(self.mu))

    def _last_hazard(self) -> float:
        return 0.5 / self.nu / self.nu / self.mu

    def _quantile(self, q: Floats, p: Floats) -> Floats:
        return _time_of_score(tails.normal_quantile(q, p), self.mu, self.nu)

    def _moments(self) -> tuple[float, float, float, float]:
        w = np.square(self.nu)
        return (
            self.mu * (1 + w / 2),
            self.mu * self.nu * np.sqrt(1 + 1.25 * w),
            4 * self.nu * (11 * w + 6) / (5 * w + 4) ** 1.5,
            6 * w * (93 * w + 40) / (5 * w + 4) ** 2,
        )


@dataclass(frozen=True)
class DN(Law):
    """The inverse Gaussian law with mean mu and coefficient of variation nu.

    F(t) = Φ(z) + exp(2/nu²)·Φ(-w), with z = (t - mu)/(nu·√(mu·t)) and w = (t + mu)/(nu·√(mu·t)).
    The exponential overflows for nu < 0.053, so the second term is computed as φ(z)·M(w).

    It is the life of a unit whose wear drifts up to a margin and may fall back on the way.

    >>> law = DN(mu=1000, nu=0.4)
    >>> law.mean_life(), round(law.gamma_life(99))
    (1000.0, 386)
    """

    mu: float
    nu: float
    name = "dn"
    _title = N_("DN (inverse Gaussian)")

    @classmethod
    def _matching(cls, mean: float, cv: float) -> tuple[float, ...]:
        return mean, cv

    def _scores(self, t: Floats) -> tuple[Floats, Floats]:
        """z and w - z."""
        return _score(t, self.mu, self.nu), 2 * math.sqrt(self.mu) / self.nu / np.sqrt(t)

    def _log_factor(self, t: Floats) -> Floats:
        """ln(f(t)/φ(z))."""
        return math.log(math.sqrt(self.mu) / self.nu) - 1.5 * np.log(t)

    def _log_uncrossed(self, t: Floats) -> Floats:
        """ln(P(t)/Φ(-z)): of the paths under the margin at t, the share that never crossed it."""
        result = tails.log_complement(-tails.mills_drop(*self._scores(t)))
        late = self.mu / t < 1e-290
        result[late] = math.log(2 * self.mu) - np.log(t[late])
        return result

    def _logcdf(self, t: Floats) -> Floats:
        z, gap = self._scores(t)
        returned = tails.normal_logpdf(z) - tails.normal_loghazard(z + gap)
        result = np.logaddexp(special.log_ndtr(z), returned)
        late = result > tails.LOG_HALF
        result[late] = tails.log_complement(self._logsf(t[late]))
        return result

    def _logsf(self, t: Floats) -> Floats:
        return special.log_ndtr(-_score(t, self.mu, self.nu)) + self._log_uncrossed(t)

    def _logpdf(self, t: Floats) -> Floats:
        return tails.normal_logpdf(_score(t, self.mu, self.nu)) + self._log_factor(t)

    def _loghazard(self, t: Floats) -> Floats:
        normal = tails.normal_loghazard(_score(t, self.mu, self.nu))
        return normal + self._log_factor(t) - self._log_uncrossed(t)

    def _last_hazard(self) -> float:
        return 0.5 / self.nu / self.nu / self.mu

    def _quantile(self, q: Floats, p: Floats) -> Floats:
        return self._refine(_time_of_score(tails.normal_quantile(q, p), self.mu, self.nu), q, p)

    def _moments(self) -> tuple[float, float, float, float]:
        return self.mu, self.mu * self.nu, 3 * self.nu, 15 * self.nu * self.nu
