"""The normal law and its relatives: lognormal, truncated normal and alpha."""

import math
from abc import abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy import special

from relkit.arguments import Floats
from relkit.i18n import N_
from relkit.laws import tails
from relkit.laws.base import Law, log_root
from relkit.laws.weibull import cumulative_hazard_at


class NormalScore(Law):
    """F(t) = Φ(z(t)) for a rising function z."""

    @abstractmethod
    def _score(self, t: Floats) -> Floats: ...

    @abstractmethod
    def _log_slope(self, t: Floats) -> Floats | float:
        """ln z'(t)."""

    def _logcdf(self, t: Floats) -> Floats:
        return special.log_ndtr(self._score(t))

    def _logsf(self, t: Floats) -> Floats:
        return special.log_ndtr(-self._score(t))

    def _logpdf(self, t: Floats) -> Floats:
        return tails.normal_logpdf(self._score(t)) + self._log_slope(t)

    def _loghazard(self, t: Floats) -> Floats:
        return tails.normal_loghazard(self._score(t)) + self._log_slope(t)


@dataclass(frozen=True)
class Normal(NormalScore):
    """F(t) = Φ((t - mu)/sigma). It allows t < 0, so is a life law only for sigma/mu ≤ 0.25.

    >>> print(Normal(mu=1000, sigma=100).reliability(800).round(4))  # two sigmas early
    0.9772
    """

    mu: float
    sigma: float
    name = "normal"
    _title = N_("Normal")
    _signed = ("mu",)

    @classmethod
    def _matching(cls, mean: float, cv: float) -> tuple[float, ...]:
        return mean, mean * cv

    @property
    def support(self) -> tuple[float, float]:
        return -math.inf, math.inf

    def _score(self, t: Floats) -> Floats:
        return (t - self.mu) / self.sigma

    def _log_slope(self, t: Floats) -> float:
        return -math.log(self.sigma)

    def _quantile(self, q: Floats, p: Floats) -> Floats:
        return self.mu + self.sigma * tails.normal_quantile(q, p)

    def _moments(self) -> tuple[float, float, float, float]:
        return self.mu, self.sigma, 0.0, 0.0


@dataclass(frozen=True)
class Lognormal(NormalScore):
    """F(t) = Φ((ln t - mu)/sigma).

    mu and sigma are the mean and deviation of ln T, so the median life is exp(mu).

    >>> round(Lognormal(mu=7, sigma=0.5).quantile(0.5))
    1097
    """

    mu: float
    sigma: float
    name = "lognormal"
    _title = N_("Lognormal")
    _signed = ("mu",)

    @classmethod
    def _matching(cls, mean: float, cv: float) -> tuple[float, ...]:
        log_variance = math.log1p(cv * cv)
        return math.log(mean) - log_variance / 2, math.sqrt(log_variance)

    def _score(self, t: Floats) -> Floats:
        return (np.log(t) - self.mu) / self.sigma

    def _log_slope(self, t: Floats) -> Floats:
        return -np.log(t) - math.log(self.sigma)

    def _quantile(self, q: Floats, p: Floats) -> Floats:
        return np.exp(self.mu + self.sigma * tails.normal_quantile(q, p))

    def _last_hazard(self) -> float:
        return 0.0

    def cv(self) -> float:
        with np.errstate(over="ignore"):
            return float(np.sqrt(np.expm1(np.square(self.sigma))))

    def _moments(self) -> tuple[float, float, float, float]:
        mean, cv = np.exp(self.mu + np.square(self.sigma) / 2), self.cv()
        w = cv * cv
        return mean, mean * cv, cv * (3 + w), w * (16 + w * (15 + w * (6 + w)))


@dataclass(frozen=True)
class TruncatedNormal(Law):
    """The normal law given t ≥ 0. mu and sigma belong to the law before it is cut.

    >>> round(TruncatedNormal(mu=100, sigma=100).mean_life())  # the cut raises the mean
    129
    """

    mu: float
    sigma: float
    name = "truncated-normal"
    _title = N_("Truncated normal")
    _signed = ("mu",)

    @classmethod
    def _matching(cls, mean: float, cv: float) -> tuple[float, ...]:
        if cv >= 1:
            raise ValueError
        # mu/sigma = x - 1/x takes every value as x runs over the positive numbers.
        x = log_root(lambda x: cls(x - 1 / x, 1).cv() / cv - 1, 1e-8, 1e15)
        sigma = mean / cls(x - 1 / x, 1).mean()
        return sigma * (x - 1 / x), sigma

    @property
    def _cut(self) -> Floats:
        """The normal score of t = 0."""
        return np.array([-self.mu / self.sigma])

    def _logsf(self, t: Floats) -> Floats:
        if self.mu <= 0:
            return -tails.normal_cumulative_hazard(self._cut, t / self.sigma)
        result = special.log_ndtr((self.mu - t) / self.sigma) - special.log_ndtr(-self._cut)
        early = t < self.mu
        result[early] = tails.log_complement(self._logcdf_before_mode(t[early]))
        return result

    def _logcdf(self, t: Floats) -> Floats:
        early = t < self.mu
        result = np.empty_like(t)
        result[early] = self._logcdf_before_mode(t[early])
        result[~early] = tails.log_complement(self._logsf(t[~early]))
        # So near 0 the density is constant, and t/sigma may have underflowed.
        start = t / self.sigma < 1e-290
        result[start] = np.log(t[start]) + self._loghazard(t[start])
        return result

    def _logcdf_before_mode(self, t: Floats) -> Floats:
        # By symmetry, the mass between 0 and t is a slice of the right tail.
        z = (self.mu - t) / self.sigma
        log_slice = tails.log_complement(-tails.normal_cumulative_hazard(z, t / self.sigma))
        return special.log_ndtr(-z) + log_slice - special.log_ndtr(-self._cut)

    def _loghazard(self, t: Floats) -> Floats:
        return tails.normal_loghazard((t - self.mu) / self.sigma) - math.log(self.sigma)

    def _logpdf(self, t: Floats) -> Floats:
        if self.mu <= 0:
            width = t / self.sigma
            return self._loghazard(np.zeros(1)) - width * (self._cut + width / 2)
        log_kept = special.log_ndtr(-self._cut)
        return tails.normal_logpdf((t - self.mu) / self.sigma) - math.log(self.sigma) - log_kept

    def _first_hazard(self) -> float:
        return np.exp(self._loghazard(np.zeros(1)))[0]

    def _quantile(self, q: Floats, p: Floats) -> Floats:
        cut, total = self._cut, cumulative_hazard_at(q, p)
        first = np.exp(tails.normal_loghazard(cut))
        width = 2 * total / (first + np.hypot(first, np.sqrt(2 * total)))
        if self.mu > 0:
            kept = special.ndtr(-cut)
            direct = tails.normal_quantile(special.ndtr(cut) + q * kept, p * kept) - cut
            width = np.where(total / first < 1e-6, total / first, direct)
        return self._refine(self.sigma * width, q, p)

    def _moments(self) -> tuple[float, float, float, float]:
        cut = self._cut
        if cut[0] < 3:
            hazard, mean = np.exp(tails.normal_loghazard(cut))[0], tails.normal_excess(cut)[0]
            m2 = 1 - hazard * mean
            m3 = hazard * mean * mean - hazard * m2
            k4 = 2 * hazard * mean * m2 - (mean + hazard) * m3
            return self.sigma * mean, self.sigma * np.sqrt(m2), m3 / m2**1.5, k4 / m2**2
        ratios = np.concatenate([tails.excess_moment_ratio(cut, n) for n in (1, 2, 3, 4)])
        r2, r3, r4 = np.cumprod(ratios[1:] / ratios[0])
        m2, m3, m4 = r2 - 1, r3 - 3 * r2 + 2, r4 - 4 * r3 + 6 * r2 - 3
        mean = self.sigma * ratios[0]
        return mean, mean * np.sqrt(m2), m3 / m2**1.5, m4 / m2**2 - 3


@dataclass(frozen=True)
class Alpha(Law):
    """F(t) = Φ(alpha - beta/t)/Φ(alpha): wear at a constant speed that differs between units.

    A speed near 0 is possible, so the mean and the variance are infinite, and the coefficient
    of variation, skewness and kurtosis are NaN.

    >>> law = Alpha(alpha=5, beta=5000)
    >>> round(law.quantile(0.5)), law.mean_life(), round(law.approximate_mean())
    (1000, inf, 1040)
    """

    alpha: float
    beta: float
    name = "alpha"
    _title = N_("Alpha")

    def approximate_mean(self) -> float:
        """(beta/alpha)(1 + 1/alpha²): for a large alpha, the mean without the slowest units."""
        return self.beta / self.alpha * (1 + 1 / self.alpha / self.alpha)

    @property
    def _speed(self) -> TruncatedNormal:
        """The law of beta/T."""
        return TruncatedNormal(self.alpha, 1.0)

    def _logcdf(self, t: Floats) -> Floats:
        return self._speed.logsf(self.beta / t)

    def _logsf(self, t: Floats) -> Floats:
        speed = self.beta / t
        result = self._speed.logcdf(speed)
        slow = speed < 1e-290
        if slow.any():
            log_start = self._speed._logpdf(speed[slow])
            result[slow] = log_start - tails.log_ratio(t[slow], self.beta)
        return result

    def _logpdf(self, t: Floats) -> Floats:
        return self._speed._logpdf(self.beta / t) + math.log(self.beta) - 2 * np.log(t)

    def _loghazard(self, t: Floats) -> Floats:
        return self._logpdf(t) - self._logsf(t)

    def _last_hazard(self) -> float:
        return 0.0

    def _quantile(self, q: Floats, p: Floats) -> Floats:
        return self.beta / self._speed._quantile(p, q)

    def _moments(self) -> tuple[float, float, float, float]:
        return math.inf, math.inf, math.nan, math.nan
