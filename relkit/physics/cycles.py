"""A load that comes again and again, independently each time."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relkit.arguments import (
    Floats,
    counts,
    finite,
    fraction,
    non_negative,
    numbers,
    positive,
    probability,
    same_shape,
    whole,
)
from relkit.errors import InputError
from relkit.i18n import _
from relkit.laws import Law, Normal
from relkit.laws.base import checked_law, log_root, quadrature

MAX_WEAKENING_CYCLES = 5_000_000
_ENDLESS = 1e300  # cycles


def cycle_reliability(load: Law, strength: Law | float, cycles: ArrayLike) -> Any:
    """The probability of surviving K = `cycles` loads with a strength that does not change.

    A known strength S gives F_L(S)^K. An unknown one, given as a law, gives ∫F_L^K dF_S.

    F_L and F_S are the distribution functions of the load and the strength.

    >>> cycle_reliability(Normal(mu=100, sigma=30), 200, [1, 1000]).round(4).tolist()
    [0.9996, 0.6511]
    """
    load, count = checked_law("load", load), counts("cycles", cycles)
    strengths, weights = _strengths(load, strength)
    log_p = load.logcdf(strengths)
    with np.errstate(over="ignore"):
        survived = [min(weights @ np.exp(k * log_p), 1.0) if k else 1.0 for k in count.flat]
    return np.reshape(survived, count.shape)[()]


def mean_cycles(load: Law, strength: Law | float) -> float:
    """The mean number of loads up to and including the one that breaks the part.

    A known strength breaks with the same q each time, which gives 1/q. An unknown one gives
    ∫dF_S/(1 - F_L). The strongest parts rule that mean, so it is often infinite.

    >>> from relkit.laws import Uniform
    >>> round(mean_cycles(Uniform(low=0, high=100), 99))
    100
    >>> mean_cycles(Normal(mu=100, sigma=30), Normal(mu=200, sigma=40))
    inf
    """
    strengths, weights = _strengths(checked_law("load", load), strength)
    if isinstance(load, Normal) and isinstance(strength, Normal) and strength.sigma > load.sigma:
        return math.inf
    with np.errstate(over="ignore"):
        terms = np.exp(np.log(weights) - load.logsf(strengths))
        total = float(terms.sum())
    if isinstance(strength, Law) and terms[-1] > 1e-10 * total:
        message = _(
            "The mean number of cycles is infinite, or rests on strengths too rare to count. "
            "Use `allowed_cycles` instead."
        )
        raise InputError(message)
    return total


def allowed_cycles(load: Law, strength: Law | float, reliability: float) -> float:
    """The most loads that are survived with at least this probability: a whole number or inf.

    >>> allowed_cycles(Normal(mu=100, sigma=30), 200, 0.99)
    23
    """
    strengths, weights = _strengths(checked_law("load", load), strength)
    log_p, allowed = load.logcdf(strengths), 1 - fraction("reliability", reliability)

    def excess(cycles: float) -> float:
        with np.errstate(over="ignore"):
            return float(weights @ -np.expm1(cycles * log_p)) - allowed

    if excess(0.5) > 0:
        return 0
    if excess(_ENDLESS) <= 0:
        return math.inf
    # Rounding must not lose a cycle that meets the target exactly.
    return math.floor(log_root(excess, 0.5, _ENDLESS) * (1 + 1e-12))


def shrinking_reliability(p: float, alpha: float, cycles: ArrayLike) -> Any:
    """p^K·alpha^(K(K - 1)/2): the first cycle is survived with p, the next with p·alpha...

    >>> print(shrinking_reliability(p=0.9, alpha=0.5, cycles=2).round(3))  # 0.9 · 0.45
    0.405
    """
    p, alpha = probability("p", p), probability("alpha", alpha)
    count = counts("cycles", cycles)
    return np.exp(special.xlogy(count, p) + special.xlogy(count * (count - 1) / 2, alpha))


def weakening_reliability(load: Law, strength: float, alpha: float, cycles: ArrayLike) -> Any:
    """Π F_L(strength·alpha^k) over k = 0...K - 1: each cycle multiplies the strength by alpha.

    K = `cycles` may be up to 5 million.

    >>> from relkit.laws import Uniform
    >>> print(weakening_reliability(Uniform(low=0, high=100), 90, alpha=0.5, cycles=2).round(3))
    0.405
    """
    load, count = checked_law("load", load), counts("cycles", cycles)
    steps = np.arange(whole("cycles", count.max(initial=0), 0, MAX_WEAKENING_CYCLES))
    shares = probability("alpha", alpha) ** steps
    totals = np.append(0.0, np.cumsum(load.logcdf(positive("strength", strength) * shares)))
    return np.exp(totals[count.astype(int)])


def miner_damage(cycles: ArrayLike, cycles_to_failure: ArrayLike) -> float:
    """Miner's sum Σ nᵢ/Nᵢ over the load levels; failure is expected when it reaches 1.

    A level under the fatigue limit has an infinite Nᵢ.

    >>> miner_damage(cycles=[1000, 50_000], cycles_to_failure=[4000, 100_000])
    0.75
    """
    applied, endured = same_shape(
        cycles=non_negative("cycles", cycles),
        cycles_to_failure=numbers("cycles_to_failure", cycles_to_failure),
    )
    if (endured <= 0).any():
        raise InputError(_("The number of cycles to failure must be above zero."))
    return float((applied / endured).sum())


def _strengths(load: Law, strength: Law | float) -> tuple[Floats, Floats]:
    """Strengths in rising order, and their weights."""
    if not isinstance(strength, Law):
        return np.array([finite("strength", strength)]), np.ones(1)
    strengths, weights = quadrature(strength, load)
    return strengths[weights > 0], weights[weights > 0]
