"""Spares for elements with a constant failure rate."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relkit.arguments import (
    Floats,
    amount,
    non_negative,
    one_of,
    positive,
    probability,
    whole,
)
from relkit.errors import InputError
from relkit.i18n import _

MAX_ELEMENTS = 1000
# A spare that ages this much more slowly than the working elements is cold to the last digit.
_AS_COLD = 1e-20


@dataclass(frozen=True)
class Standby:
    """`working` elements, all needed, that fail at `rate` and share `spares` spares.

    A waiting spare fails at `rate` ("hot"), at `spare_rate` ("warm") or never ("cold"). The switch
    steps through the spares in order, and each step succeeds with probability `switch`.
    With `working` above 1 the spares are sliding: each can stand in for any element.

    P and Q are each a sum of positive terms, so both keep their relative accuracy when tiny.

    >>> round(float(Standby(rate=0.001, kind="cold", switch=0.95).reliability(1000)), 4)
    0.7174
    """

    rate: float
    spares: int = 1
    kind: str = "hot"
    switch: float = 1.0
    spare_rate: float | None = None
    working: int = 1

    def __post_init__(self) -> None:
        clean: dict[str, Any] = {
            "rate": positive("rate", self.rate),
            "spares": whole("spares", self.spares, 0, MAX_ELEMENTS),
            "switch": probability("switch", self.switch),
            "working": whole("working", self.working, 1, MAX_ELEMENTS),
        }
        one_of("kind", self.kind, ("hot", "warm", "cold"))
        if (self.kind == "warm") != (self.spare_rate is not None):
            raise InputError(_("Give 'spare_rate' for warm spares, and for no other kind."))
        if self.spare_rate is not None:
            clean["spare_rate"] = amount("spare_rate", self.spare_rate)
            if clean["spare_rate"] > clean["rate"]:
                raise InputError(_("'spare_rate' cannot be above the working element's 'rate'."))
        for name, value in clean.items():
            object.__setattr__(self, name, value)

    def reliability(self, t: ArrayLike) -> Any:
        """P(t), the probability of working throughout (0, t).

        For n working elements at the rate λ, spares that age at λs, and a switch α, it is
        e^(−nλt)·Σ (aᵢ/i!)·αⁱ(1 − e^(−λs·t))ⁱ over i = 0…spares, with aᵢ = Π (j + nλ/λs) over j < i.
        The switch steps through failed spares too.

        >>> print(Standby(rate=0.001, kind="hot").reliability(1000).round(4))  # 1 − (1 − 1/e)²
        0.6004
        """
        return self._survive_and_fail(t)[0][()]

    def unreliability(self, t: ArrayLike) -> Any:
        """Q(t) = 1 − P(t)."""
        return self._survive_and_fail(t)[1][()]

    def gain(self, t: ArrayLike) -> Any:
        """W(t), the unreliability without spares over that with them; its limit at t = 0.

        It never exceeds 1/(1 − `switch`): a poor switch wastes the spares.

        >>> Standby(rate=0.001, switch=0.95).gain([0, 100]).round(1).tolist()
        [20.0, 7.1]
        """
        bare = -np.expm1(-self._load * non_negative("t", t))
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            return np.where(bare > 0, bare / self.unreliability(t), self._first_gain)[()]

    def mean_life(self) -> float:
        """The mean time to failure, Σ αⁱ/(nλ + i·λs) over i = 0…spares.

        >>> round(Standby(rate=0.001, kind="cold", switch=0.95).mean_life())
        1950
        """
        steps = np.arange(self.spares + 1)
        return float(np.sum(self.switch**steps / (self._load + steps * self._ageing)))

    def longest_mission(self, gain: float) -> float:
        """The time at which W(t) falls to `gain`: 0 if never above it, inf if always.

        >>> round(Standby(rate=0.001, kind="hot").longest_mission(gain=10))  # until Q of one is 0.1
        105
        """
        from scipy.optimize import brentq

        gain = positive("gain", gain)
        if gain <= 1:
            return math.inf
        if gain >= self._first_gain:
            return 0.0
        # In units of the mean life without spares, one bracket suits every rate.
        unit = replace(
            self,
            rate=1 / self.working,
            spare_rate=None if self.spare_rate is None else self.spare_rate / self._load,
        )

        def excess(log_time: float) -> float:
            return 1 / unit.gain(math.exp(log_time)) - 1 / gain

        if excess(-700.0) >= 0:
            return 0.0
        return math.exp(brentq(excess, -700.0, 10.0, xtol=1e-14, maxiter=500)) / self._load

    @property
    def _load(self) -> float:
        return self.working * self.rate

    @property
    def _ageing(self) -> float:
        rate = self.rate if self.kind == "hot" else self.spare_rate or 0.0
        return rate if rate > _AS_COLD * self._load else 0.0

    @property
    def _first_gain(self) -> float:
        if self.spares == 0:
            return 1.0
        return math.inf if self.switch == 1 else 1 / (1 - self.switch)

    def _survive_and_fail(self, t: ArrayLike) -> tuple[Floats, Floats]:
        """P and Q from the law of the number of steps that the switch must have made by t.

        That number is Poisson for cold spares, and negative binomial for the others.
        """
        time = non_negative("t", t)
        load, ageing, steps = self._load, self._ageing, np.arange(self.spares + 1)
        aged = -np.expm1(-ageing * time)
        exposure = aged / ageing if ageing else time
        factors = (load + steps[:-1] * ageing) / load / steps[1:]
        log_weights = np.concatenate([[0.0], np.cumsum(np.log(factors))])
        log_powers = special.xlogy(steps, load * exposure[..., None])
        exactly = np.exp(log_weights + log_powers - load * time[..., None])
        if ageing:
            too_many = special.betainc(self.spares + 1, load / ageing, aged)
        else:
            too_many = special.gammainc(self.spares + 1, load * time)
        log_switched = special.xlogy(steps, self.switch)
        survive = exactly @ np.exp(log_switched)
        fail = too_many - exactly @ np.expm1(log_switched)
        return np.where(fail < 0.5, 1 - fail, survive), np.where(fail < 0.5, fail, 1 - survive)
