"""Finding the maximum of a two-parameter likelihood by two nested searches for a root.

A bracketed root of the derivative is exact to rounding and cannot stop early on a flat ridge,
as a general optimiser does. It also tells when the likelihood keeps rising to the range's edge.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from relkit.arguments import Floats
from relkit.errors import InputError
from relkit.i18n import _

_STEP = 5e-4
_LONGEST_STRIDE = 8.0


class AtTheEdge(InputError):
    """The likelihood keeps rising towards the edge of a law's range."""


class Peak(NamedTuple):
    """Parameters, and a square root R of their covariance R·Rᵀ.

    A positive parameter's row of R is for its logarithm; a location's is for itself.
    """

    values: tuple[float, ...]
    root: Floats


def falling_root(
    slope: Callable[[float], float],
    start: float,
    limits: tuple[float, float] = (-700.0, 700.0),
    stride: float = 0.25,
    tolerance: float = 1e-14,
) -> float:
    """Where `slope` falls through zero; minus or plus infinity if not within the limits."""
    known: dict[float, float] = {}

    def value(x: float) -> float:
        if x not in known:
            known[x] = float(slope(x))
            if math.isnan(known[x]):
                raise FloatingPointError
        return known[x]

    near = min(max(start, limits[0]), limits[1])
    direction = 1 if value(near) > 0 else -1
    while True:
        far = min(max(near + direction * stride, limits[0]), limits[1])
        if far == near:
            return direction * math.inf
        if (value(far) > 0) != (direction > 0):
            return float(brentq(value, near, far, xtol=tolerance, maxiter=500, disp=False))
        near, stride = far, min(3 * stride, _LONGEST_STRIDE)


class Profile(ABC):
    """A log-likelihood in two coordinates, with one peak along each.

    `outer` grows as the law narrows. `inner` places the law, and changes little along the ridge.
    """

    start = (0.0, 0.0)
    lowest = -50.0
    located = False  # the first parameter is a location, and may have either sign

    @abstractmethod
    def scores(self, outer: float, inner: float) -> tuple[float, float]:
        """The derivatives of the log-likelihood by `outer` and by `inner`."""

    @abstractmethod
    def values(self, outer: float, inner: float) -> tuple[float, ...]:
        """The law's parameters."""

    def inner_score(self, outer: float, inner: float) -> float:
        return self.scores(outer, inner)[1]

    def exact_inner(self, outer: float) -> float | None:
        """The best `inner`, where a formula gives it."""
        return None

    def inner_width(self, outer: float) -> float:
        """The change of `inner` that moves the law by about its own width."""
        return math.exp(-max(outer, 0.0))

    def edge(self) -> str:
        """What happens to the law as `outer` falls without limit."""
        return _("its spread grows without limit")

    def no_maximum(self) -> AtTheEdge:
        message = _("The likelihood has no maximum: the law fits ever better as {edge}.")
        return AtTheEdge(message.format(edge=self.edge()))

    @cached_property
    def _ridge(self) -> dict[float, float]:
        return {}

    def ridge(self, outer: float) -> float:
        """The best `inner`."""
        if outer not in self._ridge:
            inner = self.exact_inner(outer)
            self._ridge[outer] = self._search_inner(outer) if inner is None else inner
        return self._ridge[outer]

    def ridge_score(self, outer: float) -> float:
        return self.scores(outer, self.ridge(outer))[0]

    def summit(self) -> float:
        """The best `outer`."""
        outer = falling_root(self.ridge_score, self.start[0], (self.lowest, 40.0), tolerance=1e-12)
        if outer == -math.inf:
            raise self.no_maximum()
        if outer == math.inf:
            raise FloatingPointError
        return outer

    def maximum(self) -> Peak:
        outer = self.summit()
        inner = self.ridge(outer)

        # The observed information, split into a step along the ridge and one across it.
        # Its plain inverse would lose every digit on a narrow ridge.
        before, after = outer - _STEP, outer + _STEP
        along = self._change((before, self.ridge(before)), (after, self.ridge(after)))
        along /= np.sqrt((self.ridge_score(before) - self.ridge_score(after)) / (2 * _STEP))
        step = _STEP * self.inner_width(outer)
        fall = self.inner_score(outer, inner - step) - self.inner_score(outer, inner + step)
        across = self._change((outer, inner - _STEP), (outer, inner + _STEP))
        across /= np.sqrt(fall / (2 * step))
        return Peak(self.values(outer, inner), np.column_stack([along, across]))

    def _search_inner(self, outer: float) -> float:
        start, stride, ridge = self.start[1], 0.25, self._ridge
        if ridge:
            nearest = min(ridge, key=lambda seen: abs(seen - outer))
            start, stride = ridge[nearest], min(max(abs(nearest - outer), 1e-13), stride)
        inner = falling_root(
            lambda inner: self.inner_score(outer, inner), start, stride=stride, tolerance=2e-16
        )
        if math.isinf(inner):
            raise FloatingPointError
        return inner

    def _change(self, start: tuple[float, float], end: tuple[float, float]) -> Floats:
        old, new = np.array(self.values(*start)), np.array(self.values(*end))
        change = np.log(new / old)
        if self.located:
            change[0] = new[0] - old[0]
        return change / (2 * _STEP)
