"""Estimating a lifetime law, or the reliability itself, from times to failure.

>>> result = fit([120, 340, 410, 560, 700, 700], failed=[1, 1, 1, 1, 0, 0], law="weibull")
>>> round(result.parameters["shape"], 2)
1.64
"""

from relkit.fitting.chi_square import exponential_mean_bounds
from relkit.fitting.matching import by_moments, by_quantiles
from relkit.fitting.maximum import Ranking, fit, rank_laws
from relkit.fitting.product_limit import KaplanMeier, kaplan_meier
from relkit.fitting.results import Fit
from relkit.fitting.sample import Lives, intervals
from relkit.intervals import Bounds

__all__ = [
    "Bounds",
    "Fit",
    "KaplanMeier",
    "Lives",
    "Ranking",
    "by_moments",
    "by_quantiles",
    "exponential_mean_bounds",
    "fit",
    "intervals",
    "kaplan_meier",
    "rank_laws",
]
