"""Wear that starts at 0 and ends a unit's life when it has used up a margin.

Each model simulates paths, is estimated from readings, and gives the law of the life.
Paths and readings have one row a unit and one column a time.
"""

import math
from dataclasses import asdict, dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relkit.arguments import (
    Floats,
    Random,
    finite_numbers,
    generator,
    non_negative,
    positive,
    whole,
)
from relkit.errors import InputError
from relkit.i18n import _
from relkit.laws import DM, DN, Alpha, Normal, TruncatedNormal

MAX_READINGS = 20_000_000


@dataclass(frozen=True)
class _Wear:
    speed: float

    def __post_init__(self) -> None:
        for name, value in asdict(self).items():
            object.__setattr__(self, name, positive(name, value))


@dataclass(frozen=True)
class StraightWear(_Wear):
    """Each unit keeps its own speed, which is normal (cut at 0) with this mean and variation.

    >>> wear = StraightWear(speed=0.001, variation=0.2)  # mm an hour
    >>> round(wear.law(margin=2).quantile(0.5))
    2000
    """

    variation: float

    @classmethod
    def estimate(cls, times: ArrayLike, readings: ArrayLike) -> Self:
        """From each unit's least-squares slope through the origin. Needs two units or more."""
        t, wear = _table(times, readings)
        speeds = wear @ (t / t[-1]) / (t @ (t / t[-1]))
        speed = _growing(speeds.mean())
        return cls(speed, _scattered(speeds.std(ddof=1) / speed if len(speeds) > 1 else 0))

    def law(self, margin: float) -> Alpha:
        """The law of the life: alpha = 1/variation and beta = margin/(speed·variation)."""
        return Alpha(1 / self.variation, positive("margin", margin) / self.speed / self.variation)

    def paths(self, times: ArrayLike, units: int, rng: Random = None) -> Floats:
        """Simulated wear, a row a unit and a column a time. `rng` is a generator or a seed."""
        t = _times(times)
        speeds = TruncatedNormal(self.speed, self.speed * self.variation)
        return np.outer(speeds.sample(_units(units, t), rng), t)


@dataclass(frozen=True)
class _RandomSteps(_Wear):
    """Over a time Δt wear grows by an independent step: mean speed·Δt, variance diffusion²·Δt."""

    diffusion: float

    @classmethod
    def estimate(cls, times: ArrayLike, readings: ArrayLike) -> Self:
        """From the steps between readings; speed and diffusion² are unbiased. Needs two steps.

        `readings` has a row a unit. All units share the `times`, which may be uneven.

        >>> wear = RisingWear.estimate([1000, 2000], [[0.11, 0.19], [0.08, 0.21]])
        >>> round(wear.speed, 6)
        0.0001
        """
        t, wear = _table(times, readings)
        speed = _growing(wear[:, -1].mean() / t[-1])
        gaps, steps = np.diff(t, prepend=0), np.diff(wear, prepend=0)
        residuals = (steps - speed * gaps)[:, gaps > 0] / np.sqrt(gaps[gaps > 0])
        diffusion = math.sqrt((residuals**2).sum() / max(residuals.size - 1, 1))
        _scattered(diffusion / speed / math.sqrt(t[-1]))
        return cls(speed, diffusion)

    def _mu_and_nu(self, margin: float) -> tuple[float, float]:
        margin = positive("margin", margin)
        return margin / self.speed, self.diffusion / math.sqrt(self.speed * margin)


@dataclass(frozen=True)
class DiffusionWear(_RandomSteps):
    """Normal steps with mean speed·Δt and variance diffusion²·Δt: a path may fall back.

    >>> DiffusionWear(speed=0.25, diffusion=0.5).law(margin=100)
    DN(mu=400.0, nu=0.1)
    """

    def law(self, margin: float) -> DN:
        """The law of the life: mu = margin/speed and nu = diffusion/√(speed·margin)."""
        return DN(*self._mu_and_nu(margin))

    def paths(self, times: ArrayLike, units: int, rng: Random = None) -> Floats:
        """Simulated wear, a row a unit and a column a time. `rng` is a generator or a seed."""
        gaps = np.diff(_times(times), prepend=0)
        noise = Normal(0, 1).sample(_units(units, gaps) * gaps.size, rng).reshape(-1, gaps.size)
        return np.cumsum(self.speed * gaps + self.diffusion * np.sqrt(gaps) * noise, axis=1)


@dataclass(frozen=True)
class RisingWear(_RandomSteps):
    """Gamma steps with mean speed·Δt and variance diffusion²·Δt: a path only rises.

    >>> wear = RisingWear(speed=0.25, diffusion=0.5)
    >>> wear.law(margin=100), wear.paths([100, 200, 300], units=5, rng=1).shape
    (DM(mu=400.0, nu=0.1), (5, 3))
    """

    def law(self, margin: float) -> DM:
        """The life's law, with `DiffusionWear`'s mu and nu. Its F is off by up to about 0.14·nu."""
        return DM(*self._mu_and_nu(margin))

    def paths(self, times: ArrayLike, units: int, rng: Random = None) -> Floats:
        """Simulated wear, a row a unit and a column a time. `rng` is a generator or a seed."""
        gaps = np.diff(_times(times), prepend=0)
        scale = self.diffusion**2 / self.speed
        shares = generator(rng).random((_units(units, gaps), gaps.size))
        steps = np.where(gaps > 0, special.gammaincinv(self.speed * gaps / scale, shares), 0)
        return scale * np.cumsum(steps, axis=1)


def crossing_times(times: ArrayLike, paths: ArrayLike, margin: float) -> Floats:
    """When each path first reaches the margin, or infinity if it never does.

    A path is taken as straight between readings, so a brief crossing between two is missed.

    >>> crossing_times([100, 200], paths=[[1, 3], [0.5, 1]], margin=2).tolist()
    [150.0, inf]
    """
    t, wear = _table(times, paths)
    margin = positive("margin", margin)
    t, wear = np.append(0, t), np.pad(wear, ((0, 0), (1, 0)))
    failed = np.flatnonzero((wear >= margin).any(axis=1))
    after = (wear[failed] >= margin).argmax(axis=1)
    low, high = wear[failed, after - 1], wear[failed, after]
    lives = np.full(len(wear), np.inf)
    lives[failed] = t[after - 1] + (t[after] - t[after - 1]) * (margin - low) / (high - low)
    return lives


def _times(times: ArrayLike) -> Floats:
    t = non_negative("times", times)
    if t.ndim != 1 or not t.any() or (np.diff(t) <= 0).any():
        raise InputError(_("The times of the readings must be a rising list that goes beyond 0."))
    return t


def _units(units: int, times: Floats) -> int:
    return whole("units", units, 1, MAX_READINGS // times.size)


def _table(times: ArrayLike, readings: ArrayLike) -> tuple[Floats, Floats]:
    t, wear = _times(times), np.atleast_2d(finite_numbers("readings", readings))
    if wear.shape[1:] != t.shape or not wear.size:
        message = _("The readings need one row a unit and one column a time. Times: {n}.")
        raise InputError(message.format(n=t.size))
    if t[0] == 0 and wear[:, 0].any():
        raise InputError(_("Wear must be 0 at t = 0: subtract each unit's first reading."))
    return t, wear


def _growing(speed: float) -> float:
    if speed <= 0:
        raise InputError(_("These readings do not grow, so they give no law of wear."))
    return speed


def _scattered(relative_scatter: float) -> float:
    if relative_scatter < 1e-12:
        raise InputError(_("These readings show no scatter, so they give no law of wear."))
    return relative_scatter
