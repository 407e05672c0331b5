"""Lifetime laws behind one interface, accurate far into both tails."""

from relkit.laws.base import Law
from relkit.laws.diffusion import DM, DN
from relkit.laws.gamma import Gamma
from relkit.laws.normal import Alpha, Lognormal, Normal, TruncatedNormal
from relkit.laws.uniform import Uniform
from relkit.laws.weibull import Exponential, Rayleigh, Weibull

__all__ = [
    "DM",
    "DN",
    "LAWS",
    "Alpha",
    "Exponential",
    "Gamma",
    "Law",
    "Lognormal",
    "Normal",
    "Rayleigh",
    "TruncatedNormal",
    "Uniform",
    "Weibull",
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
