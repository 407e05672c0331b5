"""Kaplan and Meier's estimate of reliability, which assumes no law."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relkit.arguments import Floats, non_negative
from relkit.errors import InputError
from relkit.fitting.results import normal_factor
from relkit.fitting.sample import Lives, checked_lives
from relkit.i18n import _
from relkit.intervals import Bounds


@dataclass(frozen=True, eq=False)
class KaplanMeier:
    """A step curve. Each array has one entry for each distinct failure time in `times`.

    `reliability` holds from that time on. `end` is the longest time that any unit was watched.

    >>> curve = kaplan_meier([10, 20, 30, 40], failed=[1, 0, 1, 0])
    >>> curve.times.tolist(), curve.at_risk.tolist(), curve.reliability.tolist()
    ([10.0, 30.0], [4, 2], [0.75, 0.375])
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
        """The estimate and its bounds at `t`; NaN past `end` if units were still working then.

        >>> kaplan_meier([10, 20, 30, 40], failed=[1, 0, 1, 0]).at([15, 50]).estimate.tolist()
        [0.75, nan]
        """
        moments = non_negative("t", t)
        steps = np.searchsorted(self.times, moments, side="right")
        unknown = (moments > self.end) & bool(self.reliability.all())
        curves = (self.reliability, self.lower, self.upper)
        parts = (np.where(unknown, np.nan, np.append(1.0, curve)[steps]) for curve in curves)
        return Bounds(*(part if part.ndim else float(part) for part in parts))


def kaplan_meier(
    times: ArrayLike | Lives,
    failed: ArrayLike | None = None,
    level: float = 0.95,
    *,
    entry: ArrayLike | None = None,
) -> KaplanMeier:
    """The product of 1 − d/n over failure times, where d of the n units at risk failed.

    A unit suspended at a failure's time is still at risk. Standard errors are Greenwood's, and
    bounds are on ln(−ln P). Where the curve reaches 0, the previous upper bound stays.
    With `entry`, a unit is at risk after that age, and P is given survival to the earliest entry.

    It assumes no law, so it shows what the data themselves say. The cost is that of a sort.

    >>> kaplan_meier([10, 20, 30, 40], failed=[1, 0, 1, 0]).at(35).estimate  # 3/4 · 1/2
    0.375
    """
    factor, lives = normal_factor(level), checked_lives(times, failed, None, entry)
    if lives.since is not None:
        raise InputError(_("This method needs every unit's exact time of failure."))
    steps, failures = np.unique(lives.times[lives.failed], return_counts=True)
    at_risk = lives.times.size - np.searchsorted(np.sort(lives.times), steps)
    if lives.entry is not None:
        waiting = np.sort(lives.entry[lives.entry > 0])
        at_risk = np.maximum(at_risk - waiting.size + np.searchsorted(waiting, steps), failures)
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


def turnbull(lives: Lives) -> tuple[Floats, Floats]:
    """Inspection times, and Turnbull's estimate of reliability at each, to a plot's accuracy.

    Each failure is shared among the times within its interval, in proportion to the estimate.
    The product-limit formula then gives the next estimate, until it stops changing.
    """
    assert lives.since is not None
    right = lives.times[lives.failed]
    left = np.minimum(lives.since[lives.failed], np.nextafter(right, -np.inf))
    survivors, times = np.sort(lives.times[~lives.failed]), np.unique(right)
    # The curve falls only in the innermost intervals: at a right end that follows a left one.
    times = times[np.diff(np.sort(np.append(left, survivors)).searchsorted(times), prepend=0) > 0]
    size = times.size + 1
    pairs = times.searchsorted(left, "right") * size + times.searchsorted(right, "right")
    pairs, counts = np.unique(pairs, return_counts=True)
    first, last = np.divmod(pairs, size)
    others = survivors.size - survivors.searchsorted(times)
    if lives.entry is not None:
        others -= lives.entry.size - np.sort(lives.entry).searchsorted(np.maximum(times, 5e-324))
    curve = np.linspace(1, 0.5, size)
    for _round in range(2000):
        claims = counts / np.maximum(curve[first] - curve[last], 1e-300)
        claims = np.cumsum(np.bincount(first, claims, size) - np.bincount(last, claims, size))
        failures = np.maximum(-np.diff(curve) * claims[:-1], 0)
        at_risk = np.maximum(failures[::-1].cumsum()[::-1] + others, failures + 1e-9)
        before, curve = curve, np.append(1.0, np.cumprod(1 - failures / at_risk))
        if np.abs(curve - before).max() < 1e-6 * (1 - curve[-1]):
            break
    return times, curve[1:].round(8)
