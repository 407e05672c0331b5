"""From a target to a design."""

from bisect import bisect_left
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from relkit.arguments import Floats, amount, fraction, non_negative
from relkit.errors import InputError
from relkit.i18n import _
from relkit.redundancy.any_law import LawStandby
from relkit.redundancy.standby import MAX_ELEMENTS, Standby


def spares_needed(system: Standby | LawStandby, t: float, target: float) -> int:
    """The fewest spares with which a system like this one has P(t) ≥ target.

    >>> spares_needed(Standby(rate=0.001, kind="cold"), t=1000, target=0.99)
    4
    """
    time, level = amount("t", t), fraction("target", target)

    def reached(spares: int) -> float:
        return replace(system, spares=spares).reliability(time)

    best = reached(MAX_ELEMENTS)
    if best < level:
        message = _("The target {target} is out of reach: even {n} spares give only {best}.")
        raise InputError(message.format(target=level, n=MAX_ELEMENTS, best=f"{best:.8g}"))
    # A target that is met exactly must not be missed by rounding.
    return bisect_left(range(MAX_ELEMENTS), level * (1 - 4e-16), key=reached)


def share_target(target: float, weights: ArrayLike) -> Floats:
    """Targets for elements in series, target^(wᵢ/Σw), whose product is the system's target.

    A weight is the element's share of the failures allowed, such as its present failure rate.

    >>> share_target(0.9, weights=[1, 3]).round(3).tolist()
    [0.974, 0.924]
    """
    shares = non_negative("weights", weights)
    if shares.ndim != 1 or not shares.any():
        raise InputError(_("'weights' must be a list with at least one number above zero."))
    return np.power(fraction("target", target), shares / shares.sum())
