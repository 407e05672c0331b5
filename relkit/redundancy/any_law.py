"""Spares for elements with any lifetime law."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike

from relkit.arguments import (
    Floats,
    non_negative,
    one_of,
    probability,
    whole,
)
from relkit.laws import Law
from relkit.laws.base import checked_law
from relkit.redundancy.standby import MAX_ELEMENTS
from relkit.renewal.convolution import convolve


@dataclass(frozen=True)
class LawStandby:
    """One working element and `spares` "hot" or "cold" spares, all with the same `law`.

    The switch is that of `Standby`. Cold spares need a convolution, which is good to 1e-6.

    >>> from relkit.laws import Uniform
    >>> pair = LawStandby(Uniform(low=0, high=1000), spares=1, kind="cold")
    >>> print(pair.reliability(1000).round(3), pair.mean_life())
    0.5 1000.0
    """

    law: Law
    spares: int = 1
    kind: str = "hot"
    switch: float = 1.0

    def __post_init__(self) -> None:
        checked_law("law", self.law)
        vars(self).update(
            spares=whole("spares", self.spares, 0, MAX_ELEMENTS),
            switch=probability("switch", self.switch),
        )
        one_of("kind", self.kind, ("hot", "cold"))

    def reliability(self, t: ArrayLike) -> Any:
        """P(t), the probability of working throughout (0, t)."""
        if self.kind == "hot":
            q = self.law.cdf(non_negative("t", t))
            return self.law.sf(t) * polyval(self.switch * q, np.ones(self.spares + 1))
        return np.maximum(1 - self.unreliability(t), self.law.sf(t))

    def unreliability(self, t: ArrayLike) -> Any:
        """Q(t) = 1 − P(t)."""
        time, shares = non_negative("t", t), self._shares
        q = self.law.cdf(time)
        hot = q * polyval(q, shares)
        if self.kind == "hot" or self.spares == 0:
            return hot
        later = convolve([self.law], lambda f: f * f * polyval(f, shares[1:]), time)
        return np.clip(shares[0] * q + later, shares[0] * q, hot)

    def mean_life(self) -> float:
        """The mean time to failure; for n cold elements it is T(1 − αⁿ)/(1 − α)."""
        from scipy.integrate import quad

        mean = self.law.mean()
        if self.kind == "cold" or math.isinf(mean):
            return mean * float(polyval(self.switch, np.ones(self.spares + 1)))
        # The longest of k lives has the density k·u^(k−1) in u = F(t); here u = 1 − e^(−x).
        density = self._shares * np.arange(1, self.spares + 2)

        def integrand(x: float) -> float:
            life = self.law.gamma_life(100 * math.exp(-x))
            return life / mean * polyval(-math.expm1(-x), density) * math.exp(-x)

        return mean * quad(integrand, 0, 600, points=[1, 3, 10, 30, 100], limit=200)[0]

    @property
    def _shares(self) -> Floats:
        """The probabilities that the switch can reach just 1, 2, … of the elements."""
        shares = self.switch ** np.arange(self.spares + 1, dtype=np.float64)
        shares[:-1] *= 1 - self.switch
        return shares
