"""The number of failures in a period when they come at a constant rate."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relkit.arguments import counts, non_negative, same_shape


def poisson_count(k: ArrayLike, expected: ArrayLike, *, at_most: bool = False) -> Any:
    """The probability of exactly (or at most) k failures, where `expected` is rate·time.

    >>> round(float(poisson_count(0, 1.0)), 3)
    0.368
    """
    count, mean = same_shape(k=counts("k", k), expected=non_negative("expected", expected))
    if at_most:
        return special.pdtr(count, mean)
    return np.exp(special.xlogy(count, mean) - mean - special.gammaln(count + 1))
