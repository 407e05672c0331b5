"""Kaplan and Meier's estimate of reliability, which assumes no law."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relkit.arguments import Floats, non_negative
from relkit.fitting.results import Bounds, normal_factor
from relkit.fitting.sample import checked_lives

__all__ = ["KaplanMeier", "kaplan_meier"]


@dataclass(frozen=True, eq=False)
class KaplanMeier:
    """A step curve. Each array has one entry for each distinct failure time in `times`.

    `reliability` holds from that time on. `end` is the longest time that any unit was watched.
    """

    times: Floats
    at_risk: NDArray[np.int64]
    failures: NDArray[np.int64]
    reliability: Floats
    standard_errors: Floats
    lower: Floats
    upper: Floats
    end: float

    def at(self, t: ArrayLike) -> Bounds:
        """The estimate and its bounds at `t`; NaN past `end` if units were still working then."""
        moments = non_negative("t", t)
        steps = np.searchsorted(self.times, moments, side="right")
        unknown = (moments > self.end) & bool(self.reliability.all())
        curves = (self.reliability, self.lower, self.upper)
        parts = (np.where(unknown, np.nan, np.append(1.0, curve)[steps]) for curve in curves)
        return Bounds(*(part if part.ndim else float(part) for part in parts))


def kaplan_meier(
    times: ArrayLike, failed: ArrayLike | None = None, level: float = 0.95
) -> KaplanMeier:
    """The product of 1 − d/n over failure times, where d of the n units at risk failed.

    A unit suspended at a failure's time is still at risk. Standard errors are Greenwood's, and
    bounds are on ln(−ln P). Where the curve reaches 0, the previous upper bound stays.
    """
    factor, lives = normal_factor(level), checked_lives(times, failed)
    steps, failures = np.unique(lives.times[lives.failed], return_counts=True)
    at_risk = lives.times.size - np.searchsorted(np.sort(lives.times), steps)
    reliability: Floats = np.cumprod((at_risk - failures) / at_risk, dtype=float)
    alive = reliability > 0
    with np.errstate(all="ignore"):
        relative = np.sqrt(np.cumsum(failures / at_risk / (at_risk - failures)))
        power = np.exp(-factor * relative / np.log(reliability))
        errors = np.where(alive, reliability * relative, 0.0)
        lower = np.where(alive, reliability**power, 0.0)
        upper = reliability ** (1 / power)
    upper = np.where(alive, upper, np.append(1.0, upper)[:-1])
    end = float(lives.times.max())
    return KaplanMeier(steps, at_risk, failures, reliability, errors, lower, upper, end)
