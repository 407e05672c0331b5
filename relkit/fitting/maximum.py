"""Right-censored maximum likelihood for every law, and the cases where no maximum exists."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relkit.arguments import Floats
from relkit.errors import InputError
from relkit.fitting import direct, profiles, uniform
from relkit.fitting.results import Fit
from relkit.fitting.sample import Lives, checked_lives, checked_name
from relkit.fitting.search import AtTheEdge, Estimate
from relkit.i18n import _
from relkit.laws import LAWS

__all__ = ["Ranking", "fit", "rank_laws"]

_DIRECT: dict[str, Callable[[Floats, Floats], Estimate]] = {
    "exponential": direct.exponential,
    "weibull": direct.weibull,
    "rayleigh": direct.rayleigh,
}
_ONE_PARAMETER = ("exponential", "rayleigh")
_CAN_FAIL_AT_ZERO = ("exponential", "normal", "truncated-normal", "uniform")
_TIE = 1e-9  # times closer than this, relatively, differ by rounding alone
_WIDEST = 1e100


@dataclass(frozen=True)
class Ranking:
    """`fits` from the lowest AIC up, and the reason for each law that was `refused`."""

    fits: tuple[Fit, ...]
    refused: dict[str, str]


def fit(
    times: ArrayLike,
    failed: ArrayLike | None = None,
    law: str = "weibull",
    *,
    rows: ArrayLike | None = None,
) -> Fit:
    """Fit a law by maximum likelihood.

    `failed` is 1 for a failure and 0 for a unit that still worked at its time; by default all
    failed. Where the likelihood has no maximum, `InputError` says why. Its message counts rows
    from 1, or takes their numbers from `rows`.
    """
    name = checked_name(law)
    return _fit(_with_failures(checked_lives(times, failed, rows)), name)


def rank_laws(
    times: ArrayLike, failed: ArrayLike | None = None, *, rows: ArrayLike | None = None
) -> Ranking:
    """Fit every law, as `fit` does, and order them by Akaike's criterion."""
    lives = _with_failures(checked_lives(times, failed, rows))
    fits, refused = [], {}
    for name in LAWS:
        try:
            fits.append(_fit(lives, name))
        except InputError as error:
            refused[name] = str(error)
    if not fits:
        raise InputError(next(iter(refused.values())))
    # Rounded, so that laws which fit alike keep their order in every unit of time.
    best = min(each.aic for each in fits)
    return Ranking(tuple(sorted(fits, key=lambda each: round(each.aic - best, 6))), refused)


def _with_failures(lives: Lives) -> Lives:
    if not lives.failed.any():
        raise InputError(
            _("No unit failed, so no law can be fitted: the data only bound the life from below.")
        )
    return lives


def _fit(lives: Lives, name: str) -> Fit:
    failures, suspensions = lives.times[lives.failed], lives.times[~lives.failed]
    if name != "normal":  # under every other law, surviving to time 0 is certain
        suspensions = suspensions[suspensions > 0]
    _require_maximum(lives, failures, name)
    spread: Floats | uniform.Conditional
    try:
        with np.errstate(all="ignore"):
            if name == "uniform":
                low, high = uniform.ends(failures, suspensions)
                values: tuple[float, ...] = (low, high)
                spread = uniform.Conditional(failures, suspensions, low, high)
            else:
                values, spread = _estimate(name, failures, suspensions)
                if not np.isfinite(spread).all():
                    raise FloatingPointError
            law = LAWS[name](*map(float, values))
            loglik = float(np.sum(law.logpdf(failures)))
            if suspensions.size:
                loglik += float(np.sum(law.logsf(suspensions)))
            if not math.isfinite(loglik):
                raise FloatingPointError
    except AtTheEdge:
        raise
    except (ArithmeticError, InputError):  # a law refuses a parameter that has overflowed
        message = _("The estimates for these data are too large or too small to compute.")
        raise InputError(message) from None
    return Fit(law, loglik, lives.times.size, failures.size, spread, (failures, suspensions))


def _estimate(name: str, failures: Floats, suspensions: Floats) -> Estimate:
    if name in _DIRECT:
        return _DIRECT[name](failures, suspensions)
    return profiles.PROFILES[name](failures, suspensions).maximum()


def _require_maximum(lives: Lives, failures: Floats, name: str) -> None:
    first, longest = float(failures.min()), float(lives.times.max())
    if first == 0 and (name not in _CAN_FAIL_AT_ZERO or longest == 0):
        message = _(
            "Row {row}: a failure at time 0 leaves this law's likelihood without a maximum. "
            "Give the time more exactly, or count units that never worked separately."
        )
        raise InputError(message.format(row=lives.first_row(lives.failed & (lives.times == 0))))
    if name not in _ONE_PARAMETER and longest - first <= _TIE * longest:
        raise InputError(
            _(
                "The likelihood has no maximum: no unit outlived the first failure, so the law "
                "fits ever better as it narrows. A law with one parameter can be fitted."
            )
        )
    if (tiny := (lives.times > 0) & (lives.times < longest / _WIDEST)).any():
        message = _("Row {row}: this time is over {ratio} times shorter than the longest one.")
        raise InputError(message.format(row=lives.first_row(tiny), ratio=_WIDEST))
