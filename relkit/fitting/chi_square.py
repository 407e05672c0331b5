"""Exact confidence bounds on the mean life under the exponential law."""

import math
from typing import Literal

from scipy.special import gammainccinv, gammaincinv

from relkit.arguments import fraction, one_of, positive, whole
from relkit.errors import InputError
from relkit.i18n import _
from relkit.intervals import Bounds


def exponential_mean_bounds(
    total_time: float,
    failures: int,
    level: float = 0.95,
    *,
    terminated: Literal["time", "failure"] = "time",
    one_sided: bool = False,
) -> Bounds:
    """The mean life S/r and its bounds 2S/χ², from the total time on test S and r failures.

    χ² has 2r degrees of freedom, or 2r + 2 for the lower bound of a test `terminated` by time.
    `one_sided` gives a lower bound alone. With no failures only the lower bound is finite.

    >>> round(exponential_mean_bounds(20_000, 0, 0.9, one_sided=True).lower)
    8686
    """
    tail = (1 - fraction("level", level)) / (1 if one_sided else 2)
    total, r = positive("total_time", total_time), whole("failures", failures, 0, 10**12)
    one_of("terminated", terminated, ("time", "failure"))
    if terminated == "failure" and r == 0:
        raise InputError(_("A test that ends at a failure has at least one failure."))
    lower = total / float(gammainccinv(r + (terminated == "time"), tail))
    upper = math.inf if one_sided or r == 0 else total / float(gammaincinv(r, tail))
    return Bounds(total / r if r else math.inf, lower, upper)
