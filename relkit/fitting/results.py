"""A fitted law, and how far its numbers can be trusted."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from relkit.arguments import Floats, fraction, one_of
from relkit.errors import InputError
from relkit.fitting.likelihood import Likelihood
from relkit.fitting.ratio import Quantity, Region, Segment
from relkit.fitting.uniform import Conditional
from relkit.i18n import _
from relkit.intervals import Bounds
from relkit.laws import Law

Method = Literal["wald", "likelihood"]

_QUICK_UNITS = 10_000  # likelihood-ratio bounds pass over the sample some thousand times


def normal_factor(level: float) -> float:
    """How many standard errors two-sided bounds reach on each side."""
    return -float(ndtri((1 - fraction("level", level)) / 2))


@dataclass(frozen=True, eq=False)
class Fit:
    """A law fitted by maximum likelihood to `n` units, of which `failures` failed.

    Bounds are two-sided. The method "wald" takes them from the observed information, on a scale
    that keeps them in range. "likelihood" gives likelihood-ratio bounds, which are slower and
    keep their level with few failures. The uniform law has conditional bounds under either name.

    Use "likelihood" below about 50 failures. `loglik` is the log-likelihood at its maximum.

    >>> from relkit.fitting import fit
    >>> result = fit([120, 340, 410, 560, 700, 700], failed=[1, 1, 1, 1, 0, 0])
    >>> result.n, result.failures, round(result.law.mean_life())
    (6, 4, 574)
    """

    law: Law
    loglik: float
    n: int
    failures: int
    _spread: Floats | Conditional = field(repr=False)
    _likelihood: Likelihood = field(repr=False)
    _regions: dict[float, Region | Segment] = field(default_factory=dict, init=False, repr=False)

    @property
    def parameters(self) -> dict[str, float]:
        """The estimates by name."""
        return dict(self.law.parameters)

    @property
    def aic(self) -> float:
        """Akaike's criterion, 2·(number of parameters) − 2·loglik. Lower is better."""
        return 2 * len(self.parameters) - 2 * self.loglik

    @property
    def usual_method(self) -> Method:
        """How the command and the plots find bounds: by likelihood ratio up to 10,000 units."""
        return "likelihood" if self.n <= _QUICK_UNITS else "wald"

    @property
    def standard_errors(self) -> dict[str, float]:
        """By name: about how much each estimate would vary between samples like this one."""
        errors = np.hypot.reduce(np.abs(self._root()), axis=1)
        return dict(zip(self.parameters, errors.tolist(), strict=True))

    @property
    def covariance(self) -> Floats:
        """In the order of `parameters`. The uniform law's ends are taken as uncorrelated."""
        root = self._root()
        if isinstance(self._spread, Conditional):
            return np.square(root)
        return root @ root.T

    def parameter_bounds(
        self, level: float = 0.95, *, method: Method = "wald"
    ) -> dict[str, Bounds]:
        """Bounds on each parameter; Wald's are on its logarithm where it must be positive.

        A Weibull shape wholly above 1 shows wear. These four failures do not:

        >>> from relkit.fitting import fit
        >>> result = fit([120, 340, 410, 560, 700, 700], failed=[1, 1, 1, 1, 0, 0])
        >>> shape = result.parameter_bounds(method="likelihood")["shape"]
        >>> round(shape.lower, 1), round(shape.upper, 1)
        (0.4, 4.0)
        """
        factor, bounds = normal_factor(level), {}
        for index, (name, value) in enumerate(self.parameters.items()):
            if self._by_ratio(method):
                lower, upper = self._extremes(partial(_parameter, name), level)
            elif isinstance(self._spread, Conditional):
                lower, upper = self._spread.quantile(index, level)
            else:
                reach = factor * np.hypot.reduce(np.abs(self._spread[index])) * np.array([-1, 1])
                with np.errstate(over="ignore"):
                    lower, upper = value * np.exp(reach) if self._positive[index] else value + reach
            bounds[name] = Bounds(value, float(lower), float(upper))
        return bounds

    def reliability_bounds(
        self, t: ArrayLike, level: float = 0.95, *, method: Method = "wald"
    ) -> Bounds:
        """The probability of surviving to `t`, with bounds; Wald's are on ln(−ln P).

        >>> from relkit.fitting import fit
        >>> result = fit([120, 340, 410, 560, 700, 700], failed=[1, 1, 1, 1, 0, 0])
        >>> [round(p, 2) for p in result.reliability_bounds(300, level=0.9, method="likelihood")]
        [0.75, 0.4, 0.95]
        """
        factor, estimate = normal_factor(level), self.law.sf(t)
        if self._by_ratio(method):

            def interval(at: float, level: float) -> Floats:
                return np.exp(self._extremes(lambda law: law.logsf(at), level))

            return _each(interval, t, level, estimate)
        if isinstance(self._spread, Conditional):
            return _each(self._spread.reliability, t, level, estimate)

        def log_cumulative_hazard(law: Law) -> Floats:
            hazard = -np.asarray(law.logsf(t))
            return np.where(hazard > 1e-20, np.log(hazard), law.logcdf(t))

        with np.errstate(all="ignore"):
            centre, error = self._delta(log_cumulative_hazard)
            lower, upper = (np.exp(-np.exp(centre + side * error)) for side in (factor, -factor))
        return _bounds(estimate, lower, upper)

    def quantile_bounds(
        self, p: ArrayLike, level: float = 0.95, *, method: Method = "wald"
    ) -> Bounds:
        """The time by which the share `p` fails, with bounds; Wald's are on its logarithm.

        The normal law allows negative times, so its bounds are on the time itself.

        For "90% of units outlive this, with 95% confidence", take the lower of the 90% bounds:

        >>> from relkit.fitting import fit
        >>> result = fit([120, 340, 410, 560, 700, 700], failed=[1, 1, 1, 1, 0, 0])
        >>> round(result.quantile_bounds(0.1, level=0.9, method="likelihood").lower)
        11
        """
        factor, estimate = normal_factor(level), self.law.quantile(p)
        if self._by_ratio(method):

            def interval(share: float, level: float) -> Floats:
                return self._extremes(lambda law: law.quantile(share), level)

            return _each(interval, p, level, estimate)
        if isinstance(self._spread, Conditional):
            return _each(self._spread.quantile, p, level, estimate)
        with np.errstate(all="ignore"):
            if self.law.name == "normal":
                reach = factor * self._delta(lambda law: law.quantile(p))[1]
                return _bounds(estimate, estimate - reach, estimate + reach)
            reach = factor * self._delta(lambda law: np.log(law.quantile(p) / estimate))[1]
            return _bounds(estimate, estimate * np.exp(-reach), estimate * np.exp(reach))

    def _by_ratio(self, method: Method) -> bool:
        one_of("method", method, ("wald", "likelihood"))
        return method == "likelihood" and not isinstance(self._spread, Conditional)

    def _extremes(self, of: Quantity, level: float) -> Floats:
        level = float(level)
        try:
            with np.errstate(all="ignore"):
                if level not in self._regions:
                    self._regions[level] = (
                        Segment(self.law, self._likelihood, level)
                        if len(self.parameters) == 1
                        else Region(self.law.name, self._likelihood, level)
                    )
                return self._regions[level].extremes(of)
        except (ArithmeticError, InputError):
            message = _("The estimates for these data are too large or too small to compute.")
            raise InputError(message) from None

    @property
    def _positive(self) -> list[bool]:
        return [name not in self.law._signed for name in self.parameters]

    def _root(self) -> Floats:
        """A square root of the covariance of the parameters themselves."""
        if isinstance(self._spread, Conditional):
            return np.diag(self._spread.standard_errors())
        sizes = np.where(self._positive, list(self.parameters.values()), 1.0)
        return sizes[:, None] * self._spread

    def _delta(self, of: Callable[[Law], Any]) -> tuple[Floats, Floats]:
        """A function of the law, and its standard error by the delta method."""
        assert not isinstance(self._spread, Conditional)
        values, positive = np.array(list(self.parameters.values())), self._positive
        centre = np.asarray(of(self.law))
        error = np.zeros(centre.shape)
        for column in self._spread.T:
            step = 1e-3 / max(1.0, np.abs(column[positive]).max())
            slope = np.zeros(centre.shape)
            for steps, weight in ((-2, 1), (-1, -8), (1, 8), (2, -1)):
                shift = steps * step * column
                near = np.where(positive, values * np.exp(shift), values + shift)
                slope += weight * (of(type(self.law)(*near.tolist())) - centre) / (12 * step)
            error = np.hypot(error, slope)
        # At the ends of the law's range the value is certain, whatever the parameters.
        return centre, np.where(np.isfinite(centre), np.where(np.isnan(error), np.inf, error), 0.0)


def _parameter(name: str, law: Law) -> float:
    return float(law.parameters[name])


def _bounds(estimate: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> Bounds:
    parts = (estimate, np.minimum(lower, estimate), np.maximum(upper, estimate))
    return Bounds(
        *(np.asarray(part) if np.ndim(part) else np.asarray(part).item() for part in parts)
    )


def _each(
    interval: Callable[[float, float], Floats], points: ArrayLike, level: float, estimate: ArrayLike
) -> Bounds:
    pairs = [interval(point, level) for point in np.asarray(points, dtype=float).ravel()]
    both = np.reshape(pairs, (*np.shape(points), 2))
    return _bounds(estimate, both[..., 0], both[..., 1])
