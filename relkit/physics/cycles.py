"""A load that comes again and again, independently each time."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relkit.arguments import non_negative, positive, probabilities, single, whole
from relkit.errors import InputError
from relkit.i18n import _
from relkit.laws import Law
from relkit.laws.base import checked_law, quadrature
from relkit.laws.inputs import counts, finite, numbers, same_shape

MAX_WEAKENING_CYCLES = 5_000_000


def cycle_reliability(load: Law, strength: Law | float, cycles: ArrayLike) -> Any:
    """The probability of surviving K = `cycles` loads with a strength that does not change.

    A known strength S gives F_L(S)^K. An unknown one, given as a law, gives ∫F_L^K dF_S.
    """
    load, count = checked_law("load", load), counts("cycles", cycles)
    if isinstance(strength, Law):
        strengths, weights = quadrature(strength, load)
    else:
        strengths, weights = np.array([finite("strength", strength)]), np.ones(1)
    log_p = load.logcdf(strengths)
    with np.errstate(over="ignore"):
        survived = [min(weights @ np.exp(k * log_p), 1.0) if k else 1.0 for k in count.flat]
    return np.reshape(survived, count.shape)[()]


def shrinking_reliability(p: float, alpha: float, cycles: ArrayLike) -> Any:
    """p^K·alpha^(K(K - 1)/2): the first cycle is survived with p, the next with p·alpha..."""
    p, alpha = single("p", probabilities("p", p)), single("alpha", probabilities("alpha", alpha))
    count = counts("cycles", cycles)
    return np.exp(special.xlogy(count, p) + special.xlogy(count * (count - 1) / 2, alpha))


def weakening_reliability(load: Law, strength: float, alpha: float, cycles: ArrayLike) -> Any:
    """Π F_L(strength·alpha^k) over k = 0...K - 1: each cycle multiplies the strength by alpha."""
    load, count = checked_law("load", load), counts("cycles", cycles)
    steps = np.arange(whole("cycles", count.max(initial=0), 0, MAX_WEAKENING_CYCLES))
    shares = single("alpha", probabilities("alpha", alpha)) ** steps
    totals = np.append(0.0, np.cumsum(load.logcdf(positive("strength", strength) * shares)))
    return np.exp(totals[count.astype(int)])


def miner_damage(cycles: ArrayLike, cycles_to_failure: ArrayLike) -> float:
    """Miner's sum Σ nᵢ/Nᵢ over the load levels; failure is expected when it reaches 1.

    A level under the fatigue limit has an infinite Nᵢ.
    """
    applied, endured = same_shape(
        cycles=non_negative("cycles", cycles),
        cycles_to_failure=numbers("cycles_to_failure", cycles_to_failure),
    )
    if (endured <= 0).any():
        raise InputError(_("The number of cycles to failure must be above zero."))
    return float((applied / endured).sum())
