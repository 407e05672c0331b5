"""Likelihood-ratio bounds: the extremes of a quantity over all laws that fit nearly as well.

Those laws fill a region that is long and curved when failures are few. It is walked in a
profile's coordinates, where each `outer` cuts it in one interval of `inner`.
"""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import ndtri, stdtrit

from relkit.arguments import Floats
from relkit.errors import InputError
from relkit.fitting.inexact import profile_of
from relkit.fitting.likelihood import Likelihood
from relkit.fitting.search import falling_root
from relkit.laws import LAWS, Law

Quantity = Callable[[Law], float]

_ANGLES = np.linspace(0, math.pi, 9).tolist()
_FAR_OUTSIDE = 1e3  # stands for the signed root of the deviance where a law cannot be computed
_OVERFLOWING = 1e290


def two_parameter_limit(failures: int, level: float) -> float:
    """The largest deviance allowed, r·ln(1 + t²/(r − 1)) with Student's t.

    It tends to the usual χ² limit, which is too small for few failures. For the mean of a
    complete normal sample it gives Student's exact interval.
    """
    r = max(failures, 2)
    return r * math.log1p(float(stdtrit(r - 1, (1 - level) / 2)) ** 2 / (r - 1))


class Segment:
    """The region of a law with one parameter, which multiplies its cumulative hazard."""

    def __init__(self, law: Law, likelihood: Likelihood, level: float) -> None:
        limit = float(ndtri((1 - level) / 2)) ** 2
        (value,) = law.parameters.values()
        power, best = 1 if law.name == "exponential" else -0.5, likelihood(law)

        def times(log_factor: float) -> Law:
            return type(law)(*[value * math.exp(power * log_factor)])

        def room(log_factor: float) -> float:
            if likelihood.counts.size:
                return limit - 2 * (best - likelihood(times(log_factor)))
            return limit - 2 * likelihood.r * (math.expm1(log_factor) - log_factor)

        up = falling_root(room, 0.0, (0, 700))
        down = falling_root(lambda x: room(-x), 0.0, (0, 700))
        self._ends = [times(up), times(-down)]

    def extremes(self, of: Quantity) -> Floats:
        return np.sort([of(law) for law in self._ends])


class Region:
    """The region of a law with two parameters."""

    def __init__(self, name: str, likelihood: Likelihood, level: float) -> None:
        self._family, self._profile = LAWS[name], profile_of(name, likelihood)
        self._likelihood = likelihood
        self._reach = math.sqrt(two_parameter_limit(likelihood.r, level))
        self._stride = self._reach / math.sqrt(likelihood.r)
        self._border: dict[tuple[float, int], Law] = {}
        top = self._profile.summit()
        self._peak = self._law(top, self._profile.ridge(top))
        self._best = likelihood(self._peak)
        depth = top - self._profile.lowest
        down = self._crossing(lambda x: self._room(top - x), self._stride, depth)
        # The data may not rule out the law's limit, such as the exponential for truncated normal.
        self._open = math.isinf(down)
        self._low = top - min(down, depth)
        self._high = top + min(self._crossing(lambda x: self._room(top + x), self._stride, 40), 40)

    def extremes(self, of: Quantity) -> Floats:
        ends = np.array([0.0 - self._greatest(lambda law: -of(law)), self._greatest(of)])
        if not self._likelihood.is_plain and (size := abs(of(self._peak))):
            # With late entry the region can be open along `inner`, and end only at an overflow.
            ends[np.abs(ends) / size < 1e-100] = 0
            ends[np.abs(ends) / size > 1e100] *= np.inf
        return ends

    def _greatest(self, of: Quantity) -> float:
        grids = {side: [of(self._at(angle, side)) for angle in _ANGLES] for side in (-1, 1)}
        best = coarse = max(map(max, grids.values()))
        for side, grid in grids.items():
            if max(grid) < coarse or not math.isfinite(coarse):
                continue
            if self._open and grid[0] == coarse:
                # A quantity that still changes fast at the open end has no limit but 0 or ∞.
                before = of(self._on_border(self._low + min(1, self._high - self._low), side))
                if coarse - before > 0.2 * abs(coarse):
                    return math.inf if coarse > 0 else 0.0
            peak = grid.index(coarse)
            found = minimize_scalar(
                lambda angle, side=side: -of(self._at(angle, side)),
                bounds=(_ANGLES[max(peak - 1, 0)], _ANGLES[min(peak + 1, len(grid) - 1)]),
                method="bounded",
                options={"xatol": 2e-4},
            )
            best = max(best, -float(found.fun))
        return math.inf if best > _OVERFLOWING else best

    def _at(self, angle: float, side: int) -> Law:
        """A law on the border, which is smooth in the angle even where the two sides meet."""
        share = math.sin(angle / 2) ** 2
        meet = share == 1 or (share == 0 and not self._open)
        return self._on_border(self._low + share * (self._high - self._low), 0 if meet else side)

    def _on_border(self, outer: float, side: int) -> Law:
        if (outer, side) not in self._border:
            inner = self._profile.ridge(outer)
            if side:
                stride = self._stride * self._profile.inner_width(outer)
                away = self._crossing(lambda x: self._room(outer, inner + side * x), stride, 1500)
                inner += side * min(away, 1500)
            self._border[outer, side] = self._law(outer, inner)
        return self._border[outer, side]

    @staticmethod
    def _crossing(room: Callable[[float], float], stride: float, farthest: float) -> float:
        """How far the region reaches, stopping just inside it."""
        tolerance = 1e-9 * stride
        distance = falling_root(room, 0.0, (0, farthest), stride, tolerance)
        return max(distance - 2 * tolerance, 0.0)

    def _room(self, outer: float, inner: float | None = None) -> float:
        """Positive inside the region. Without `inner`, on the ridge."""
        with suppress(ArithmeticError, InputError):
            loglik = self._loglik(outer, self._profile.ridge(outer) if inner is None else inner)
            if math.isfinite(loglik):
                return self._reach - min(math.sqrt(2 * max(self._best - loglik, 0)), _FAR_OUTSIDE)
        return -_FAR_OUTSIDE

    def _law(self, outer: float, inner: float) -> Law:
        return self._family(*self._profile.values(outer, inner))

    def _loglik(self, outer: float, inner: float) -> float:
        return self._likelihood(self._law(outer, inner))
