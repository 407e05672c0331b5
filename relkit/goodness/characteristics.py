"""The figures by which a sample is compared with the laws that no test has rejected."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relkit.arguments import checked_times, fraction
from relkit.errors import InputError
from relkit.i18n import _
from relkit.laws import Law


@dataclass(frozen=True)
class Characteristics:
    """`cv` is the deviation over the mean; `kurtosis` is the excess, 0 for the normal law.

    >>> from relkit.laws import Exponential
    >>> figures = characteristics(Exponential(rate=0.001))
    >>> figures.cv, figures.skewness, figures.kurtosis, round(figures.quantile)
    (1.0, 2.0, 6.0, 105)
    """

    mean: float
    cv: float
    skewness: float
    kurtosis: float
    quantile: float


def characteristics(source: ArrayLike | Law, share: float = 0.1) -> Characteristics:
    """The characteristics of a law or of a sample; `quantile` is when `share` have failed.

    A sample's variance has the divisor N − 1. Its skewness m₃/m₂^1.5 and kurtosis m₄/m₂² − 3
    use central moments with the divisor N. Its quantile is the first time with F* ≥ `share`.

    >>> round(characteristics([10, 20, 30]).cv, 6)
    0.5
    """
    share = fraction("share", share)
    if isinstance(source, Law):
        moments = source.mean(), source.cv(), source.skewness(), source.kurtosis()
        return Characteristics(*map(float, (*moments, source.quantile(share))))
    times = np.sort(checked_times(source, least=2))
    if times[0] == times[-1]:
        raise InputError(_("The times are all equal, or too close to tell apart."))
    scaled = times / times[-1]  # fourth powers must not overflow in any unit of time
    m2, m3, m4 = (np.mean((scaled - scaled.mean()) ** power) for power in (2, 3, 4))
    rank = np.searchsorted(np.arange(1, len(times) + 1) / len(times), share)
    return Characteristics(
        mean=float(scaled.mean() * times[-1]),
        cv=float(scaled.std(ddof=1) / scaled.mean()),
        skewness=float(m3 / m2**1.5),
        kurtosis=float(m4 / m2**2 - 3),
        quantile=float(times[rank]),
    )
