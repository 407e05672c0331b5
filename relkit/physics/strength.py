"""One load against one strength."""

import math

from scipy import special

from relkit.arguments import amount, between, fraction, single
from relkit.errors import InputError
from relkit.i18n import _
from relkit.laws import Law, Normal
from relkit.laws.base import checked_law, quadrature


def overload_probability(load: Law, strength: Law, correlation: float = 0.0) -> float:
    """The probability that the load exceeds the strength, q = ∫F_S·f_L.

    Two normal laws have a closed form, and only they may be correlated.

    That form is Φ(−(S̄ − L̄)/√(σS² + σL² − 2ρ·σS·σL)), for the strength S and the load L.

    >>> round(overload_probability(Normal(mu=100, sigma=30), Normal(mu=200, sigma=40)), 5)
    0.02275
    """
    load, strength = checked_law("load", load), checked_law("strength", strength)
    rho = _correlation(correlation)
    if isinstance(load, Normal) and isinstance(strength, Normal):
        spread = _spread_of_difference(load.sigma, strength.sigma, rho)
        if spread == 0:
            return float(load.mu > strength.mu)
        return float(special.ndtr((load.mu - strength.mu) / spread))
    if rho:
        raise InputError(_("A correlation needs a normal load and a normal strength."))
    loads, weights = quadrature(load, strength)
    return min(float(weights @ strength.cdf(loads)), 1.0)


def required_safety_factor(
    q: float, load_cv: float, strength_cv: float, correlation: float = 0.0
) -> float:
    """The least ratio of mean strength to mean load whose overload probability is at most q.

    Both are normal, with the given coefficients of variation. The factor is at least 1.

    If the strength scatters too much, no factor is enough, and the call is refused.

    >>> round(required_safety_factor(q=0.02275, load_cv=0.3, strength_cv=0.2), 2)
    2.0
    """
    score = max(-float(special.ndtri(fraction("q", q))), 0.0)
    load = score * amount("load_cv", load_cv)
    strength = score * amount("strength_cv", strength_cv)
    rho = _correlation(correlation)
    # The factor is 1 + x, where (1 - strength²)·x² - 2·tilt·x - spread² = 0.
    spread = _spread_of_difference(load, strength, rho)
    if spread == 0 and strength < 1:
        return 1.0
    tilt = strength * (strength - rho * load)
    discriminant = tilt * tilt + (1 - strength * strength) * spread * spread
    if not (discriminant >= 0 and math.sqrt(discriminant) > tilt):
        message = _("No safety factor reaches q = {q}: the strength itself varies too much.")
        raise InputError(message.format(q=q))
    return 1 + spread * spread / (math.sqrt(discriminant) - tilt)


def _correlation(value: float) -> float:
    return single("correlation", between("correlation", value, -1, 1))


def _spread_of_difference(first: float, second: float, rho: float) -> float:
    """√(first² + second² - 2·rho·first·second), without cancellation near rho = 1."""
    return math.hypot(first - rho * second, second * math.sqrt((1 - rho) * (1 + rho)))
