"""Quadrature between knots that follow a law, so that no time scale or narrow peak is missed.

scipy's `quad` on (0, ∞) returns 0 without warning for a law whose mass is far from t = 1.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from relkit.arguments import Floats

NODES, WEIGHTS = np.polynomial.legendre.leggauss(16)
# Normal scores out to where a tail's probability underflows.
SCORES = np.arange(-74, 75) / 2
_OCTAVES = 2.0 ** np.arange(-1000, 1021)


def nodes_between(left: Floats, right: Floats) -> tuple[Floats, Floats]:
    """Gauss's points and weights, one row a piece."""
    half = (right - left)[:, None] / 2
    return left[:, None] + half * (1 + NODES), half * WEIGHTS


def log_area(
    log_height: Callable[[Floats], Floats], knots: Floats, order: int, limit: float = math.inf
) -> float:
    """ln ∫ order·s^(order - 1)·g(s) ds over s > 0, for a falling g given by its logarithm.

    g is not asked for beyond `limit`, where it must have underflowed.
    """
    end = min(limit, _OCTAVES[-1])
    far = log_height(np.array([end / 2, end]))
    if far[1] > -np.inf and far[1] - far[0] > -order * math.log(2) - 1e-6:
        return math.inf  # each octave adds as much as the one before
    edges = np.union1d(_OCTAVES, knots[knots > 0]).astype(float)
    edges = np.append(edges[edges < end], end)
    bounds = log_height(edges[:-1]) + order * np.log(edges[1:])
    kept = np.flatnonzero(bounds > bounds.max() - 45)
    if not kept.size:
        return -math.inf
    s, weights = nodes_between(edges[kept], edges[kept + 1])
    terms = log_height(s) + (order - 1) * np.log(s) + np.log(order * weights)
    return float(special.logsumexp(terms))


def first_time(reached: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """The least float in each (low, high] at which `reached` holds, by bisection of its bits."""

    def flip(bits: np.ndarray) -> np.ndarray:
        # Makes the order of the integers the order of the floats, and is its own inverse.
        return bits ^ ((bits >> 63) & np.iinfo(np.int64).max)

    below, above = flip(low.view(np.int64)), flip(high.view(np.int64))
    while (below + 1 < above).any():
        middle = (below >> 1) + (above >> 1) + (below & above & 1)
        done = reached(flip(middle).view(np.float64))
        below, above = np.where(done, below, middle), np.where(done, middle, above)
    return flip(above).view(np.float64)
