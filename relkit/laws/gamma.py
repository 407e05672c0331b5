"""The gamma law."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from relkit.arguments import Floats
from relkit.i18n import N_
from relkit.laws import tails
from relkit.laws.base import Law
from relkit.laws.weibull import power_limit

# Above this shape scipy's incomplete gamma function loses digits in the near left tail too.
_LARGE_SHAPE = 1000


@dataclass(frozen=True)
class Gamma(Law):
    """For a whole shape, the sum of that many exponential lives, each with mean `scale`.

    The density is proportional to t^(shape - 1)·exp(-t/scale).

    >>> Gamma(shape=3, scale=500).mean_life()  # an element and two cold spares
    1500.0
    """

    shape: float
    scale: float
    name = "gamma"
    _title = N_("Gamma")

    @classmethod
    def _matching(cls, mean: float, cv: float) -> tuple[float, ...]:
        return 1 / cv**2, mean * cv**2

    def _logkernel(self, t: Floats) -> Floats:
        return tails.gamma_logkernel(self.shape, t / self.scale, tails.log_ratio(t, self.scale))

    def _far_right(self, t: Floats) -> np.ndarray:
        return t / self.scale > self.shape + 4 * math.sqrt(self.shape) + 100

    def _log_tails(self, t: Floats) -> tuple[Floats, Floats]:
        """ln F and ln P, both from the smaller of F and P."""
        k, x = self.shape, t / self.scale
        smaller = special.gammainc(k, x)
        left = smaller < 0.5
        smaller[~left] = special.gammaincc(k, x[~left])
        logs = np.log(smaller)
        early = (smaller < (1e-5 if k > _LARGE_SHAPE else 1e-100)) & left | (x < 1e-290)
        if early.any():
            fraction = tails.gamma_lower_fraction(k, x[early])
            logs[early], left[early] = self._logkernel(t[early]) - np.log(fraction), True
        late = self._far_right(t) & (x < np.inf)
        if late.any():
            logs[late] = self._logkernel(t[late]) - np.log(tails.gamma_upper_fraction(k, x[late]))
        other = tails.log_complement(logs)
        return np.where(left, logs, other), np.where(left, other, logs)

    def _logcdf(self, t: Floats) -> Floats:
        return self._log_tails(t)[0]

    def _logsf(self, t: Floats) -> Floats:
        return self._log_tails(t)[1]

    def _logpdf(self, t: Floats) -> Floats:
        return self._logkernel(t) - np.log(t)

    def _loghazard(self, t: Floats) -> Floats:
        late = self._far_right(t)
        result = np.empty_like(t)
        result[~late] = self._logpdf(t[~late]) - self._logsf(t[~late])
        if late.any():
            x = np.minimum(t[late] / self.scale, 1e300)
            fraction = tails.gamma_upper_fraction(self.shape, x)
            result[late] = np.log(fraction / x) - math.log(self.scale)
        return result

    def _first_hazard(self) -> float:
        return power_limit(self.shape - 1, 1 / self.scale)

    def _last_hazard(self) -> float:
        return 1 / self.scale

    def _quantile(self, q: Floats, p: Floats) -> Floats:
        left = q < p
        x = np.empty_like(q)
        x[left] = special.gammaincinv(self.shape, q[left])
        x[~left] = special.gammainccinv(self.shape, p[~left])
        t = self.scale * x
        return self._refine(t, q, p) if self.shape > _LARGE_SHAPE else t

    def _moments(self) -> tuple[float, float, float, float]:
        root = math.sqrt(self.shape)
        return self.shape * self.scale, root * self.scale, 2 / root, 6 / self.shape
