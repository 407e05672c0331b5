"""Maximum likelihood for every law, and the cases where no maximum exists."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relkit.arguments import Floats
from relkit.errors import InputError
from relkit.fitting import direct, uniform
from relkit.fitting.inexact import profile_of
from relkit.fitting.likelihood import Likelihood
from relkit.fitting.results import Fit
from relkit.fitting.sample import Lives, checked_lives, checked_name
from relkit.fitting.search import AtTheEdge, Peak
from relkit.i18n import _
from relkit.laws import LAWS

_DIRECT: dict[str, Callable[[Floats, Floats], Peak]] = {
    "exponential": direct.exponential,
    "weibull": direct.weibull,
    "rayleigh": direct.rayleigh,
}
_ONE_PARAMETER = ("exponential", "rayleigh")
_CAN_FAIL_AT_ZERO = ("exponential", "normal", "truncated-normal", "uniform")
_TIE = 1e-9  # times closer than this, relatively, differ by rounding alone
_WIDEST = 1e100
_CUSTOMARY = ("weibull", "lognormal")
CLEAR_LEAD = 4  # in AIC; the best of ten laws often leads the true one by 2
_UNIFORM_LEAD = 10


@dataclass(frozen=True)
class Ranking:
    """`fits` from the lowest AIC up, and the reason for each law that was `refused`.

    AIC flatters the uniform law, whose ends cling to the sample's. Unless it leads by 10 and
    every unit failed, a lead puts it last.

    >>> ranking = rank_laws([0, 17, 29, 33, 42, 46, 52, 68, 84, 105, 173])
    >>> "weibull" in ranking.refused  # it has no maximum with a failure at time 0
    True
    """

    fits: tuple[Fit, ...]
    refused: dict[str, str]

    @property
    def plausible(self) -> tuple[Fit, ...]:
        """The life laws within 4 of the lowest AIC: the data do not choose among them."""
        laws = [each for each in self.fits if _is_life_law(each, each is self.fits[0])]
        laws = laws or [self.fits[0]]
        return tuple(each for each in laws if each.aic - laws[0].aic < CLEAR_LEAD)

    @property
    def recommended(self) -> Fit:
        """Weibull's law if it is `plausible`, or else the lognormal, or else the lowest AIC.

        >>> rank_laws([17, 29, 33, 42, 46, 52, 68, 84, 105, 173]).recommended.law.name
        'weibull'
        """
        plausible = {each.law.name: each for each in self.plausible}
        return next((plausible[n] for n in _CUSTOMARY if n in plausible), self.plausible[0])


def fit(
    times: ArrayLike | Lives,
    failed: ArrayLike | None = None,
    law: str = "weibull",
    *,
    entry: ArrayLike | None = None,
    rows: ArrayLike | None = None,
) -> Fit:
    """Fit a law by maximum likelihood.

    `failed` is 1 for a failure and 0 for a unit that still worked at its time; by default all
    failed. `entry` is the age from which each unit was watched, if not from new. For failures
    found at inspections, give `intervals(...)` in place of the times.

    Where the likelihood has no maximum, `InputError` says why. Its message counts rows from 1,
    or takes their numbers from `rows`.

    `law` is a name from `relkit.laws.LAWS`. The estimate comes from a formula or a bracketed root
    of the derivative, which cannot stop early on a flat ridge as a general optimiser can. With
    intervals or late entry Newton's method goes first. The cost is linear in the units.

    Four units failed, and two still worked at 700 hours:

    >>> result = fit([120, 340, 410, 560, 700, 700], failed=[1, 1, 1, 1, 0, 0], law="weibull")
    >>> round(result.parameters["scale"]), round(result.parameters["shape"], 2)
    (642, 1.64)
    """
    name = checked_name(law)
    return _fit(_with_failures(checked_lives(times, failed, rows, entry)), name)


def rank_laws(
    times: ArrayLike | Lives,
    failed: ArrayLike | None = None,
    *,
    entry: ArrayLike | None = None,
    rows: ArrayLike | None = None,
) -> Ranking:
    """Fit every law, as `fit` does, and order them by Akaike's criterion.

    Use the result's `recommended` rather than its first: with a few dozen failures the lowest AIC
    falls to one of several laws by chance.

    >>> ranking = rank_laws([17, 29, 33, 42, 46, 52, 68, 84, 105, 173])
    >>> [each.law.name for each in ranking.fits[:3]], ranking.recommended.law.name
    (['dn', 'dm', 'lognormal'], 'weibull')
    """
    lives = _with_failures(checked_lives(times, failed, rows, entry))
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
    fits.sort(key=lambda each: round(each.aic - best, 6))
    if fits[0].law.name == "uniform" and len(fits) > 1:
        has_earned_it = lives.failed.all() and fits[1].aic - best > _UNIFORM_LEAD
        fits = fits if has_earned_it else [*fits[1:], fits[0]]
    return Ranking(tuple(fits), refused)


def _is_life_law(result: Fit, leads: bool) -> bool:
    if result.law.name == "normal":  # a wide one has units fail before time 0
        return 0 < result.law.cv() <= 0.25
    return leads or result.law.name != "uniform"


def _with_failures(lives: Lives) -> Lives:
    if not lives.failed.any():
        raise InputError(
            _("No unit failed, so no law can be fitted: the data only bound the life from below.")
        )
    return lives


def _fit(lives: Lives, name: str) -> Fit:
    _require_maximum(lives, name)
    spread: Floats | uniform.Conditional
    try:
        with np.errstate(all="ignore"):
            likelihood = Likelihood(lives, name)
            if name == "uniform":
                spread = uniform.fitted(likelihood)
                values: tuple[float, ...] = (spread.low, spread.high)
            else:
                values, spread = _estimate(name, likelihood)
                if not np.isfinite(spread).all():
                    raise FloatingPointError
            law = LAWS[name](*map(float, values))
            loglik = likelihood(law)
            if not math.isfinite(loglik):
                raise FloatingPointError
    except AtTheEdge:
        raise
    except (ArithmeticError, InputError):  # a law refuses a parameter that has overflowed
        message = _("The estimates for these data are too large or too small to compute.")
        raise InputError(message) from None
    return Fit(law, loglik, lives.times.size, likelihood.r, spread, likelihood)


def _estimate(name: str, likelihood: Likelihood) -> Peak:
    if likelihood.is_plain and name in _DIRECT:
        return _DIRECT[name](likelihood.failures, likelihood.suspensions)
    if name == "exponential" and not likelihood.counts.size:
        return direct.exponential_entered(likelihood)
    return profile_of(name, likelihood).maximum()


def _require_maximum(lives: Lives, name: str) -> None:
    first, longest = float(lives.times[lives.failed].min()), float(lives.times.max())
    if first == 0 and (name not in _CAN_FAIL_AT_ZERO or longest == 0):
        message = _(
            "Row {row}: a failure at time 0 leaves this law's likelihood without a maximum. "
            "Give the time more exactly, or count units that never worked separately."
        )
        raise InputError(message.format(row=lives.first_row(lives.failed & (lives.times == 0))))
    seen = lives.times if lives.since is None else lives.since
    # The greatest age to which a unit is known to have worked while it was watched.
    reached = float((seen if lives.entry is None else seen[seen > lives.entry]).max(initial=0))
    if lives.since is not None and (lives.since[lives.times == 0] < 0).any():
        message = _("Row {row}: a unit cannot have failed before time 0.")
        raise InputError(message.format(row=lives.first_row((lives.times == 0) & (seen < 0))))
    if not reached:
        raise InputError(
            _("No unit was seen working, so no law can be fitted: the life has no lower bound.")
        )
    if name not in _ONE_PARAMETER and reached - first <= _TIE * reached:
        raise InputError(
            _(
                "The likelihood has no maximum: no unit outlived the first failure, so the law "
                "fits ever better as it narrows. A law with one parameter can be fitted."
            )
        )
    if (tiny := (lives.times > 0) & (lives.times < longest / _WIDEST)).any():
        message = _("Row {row}: this time is over {ratio} times shorter than the longest one.")
        raise InputError(message.format(row=lives.first_row(tiny), ratio=_WIDEST))
