"""Lifetime laws behind one interface, accurate far into both tails.

`Law` lists the methods that all of them have, and `LAWS` maps each family's name to its class.
F is the probability of failure by t, P = 1 - F, and Φ is the standard normal F.
Name the parameters in a call, since books disagree on their order.
"""

from relkit.laws.base import Law
from relkit.laws.composite import CompetingCauses, Mixture
from relkit.laws.counts import poisson_count
from relkit.laws.diffusion import DM, DN
from relkit.laws.gamma import Gamma
from relkit.laws.hazard import HazardLaw
from relkit.laws.normal import Alpha, Lognormal, Normal, TruncatedNormal
from relkit.laws.uniform import Uniform
from relkit.laws.weibull import Exponential, Rayleigh, Weibull

__all__ = [
    "DM",
    "DN",
    "LAWS",
    "Alpha",
    "CompetingCauses",
    "Exponential",
    "Gamma",
    "HazardLaw",
    "Law",
    "Lognormal",
    "Mixture",
    "Normal",
    "Rayleigh",
    "TruncatedNormal",
    "Uniform",
    "Weibull",
    "poisson_count",
]

LAWS: dict[str, type[Law]] = {
    law.name: law
    for law in (
        Exponential,
        Weibull,
        Rayleigh,
        Normal,
        TruncatedNormal,
        Lognormal,
        Gamma,
        Uniform,
        Alpha,
        DM,
        DN,
    )
}
