"""Tests of the hypothesis that a complete sample came from a law."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from relkit.arguments import Floats, Random, checked_times, fraction, generator, one_of, whole
from relkit.errors import InputError
from relkit.fitting import fit
from relkit.goodness.empirical import histogram
from relkit.i18n import _
from relkit.laws import Law
from relkit.laws.base import checked_law
from relkit.renamed import renamed

LEAST_EXPECTED = 5
MAX_TRIALS = 100_000
MAX_SIMULATED_TIMES = 100_000_000
_MAX_REDRAWS = 50


@dataclass(frozen=True, eq=False)
class Outcome:
    """A test's result. The law is rejected when the statistic is above the critical value.

    A true law is rejected with the probability `alpha`, the test's significance level.

    >>> from relkit.laws import Exponential
    >>> outcome = kolmogorov([900, 950, 1000, 1050, 1100], Exponential(rate=0.001))
    >>> round(outcome.statistic, 3), round(outcome.critical, 3), outcome.rejected
    (0.593, 0.563, True)
    """

    statistic: float
    critical: float
    p_value: float

    @property
    def rejected(self) -> bool:
        return self.statistic > self.critical


@dataclass(frozen=True, eq=False)
class Pearson(Outcome):
    """An `Outcome` with the degrees of freedom, and the merged intervals that χ² is summed over.

    >>> from relkit.laws import Uniform
    >>> test = pearson([0] * 14 + [100] * 6, Uniform(low=0, high=100), fitted=0, intervals=2)
    >>> test.observed.tolist(), test.expected.round().tolist()
    ([14, 6], [10.0, 10.0])
    """

    freedom: int
    edges: Floats
    observed: NDArray[np.intp]
    expected: Floats


@dataclass(frozen=True, eq=False)
class Bootstrap(Outcome):
    """An `Outcome` with the fitted law, and the sorted statistics of the samples drawn from it.

    >>> test = bootstrap([100, 200, 300, 400, 1000], "exponential", trials=19, rng=1)
    >>> round(test.law.mean_life()), len(test.simulated), test.rejected
    (400, 19, False)
    """

    law: Law
    simulated: Floats


def pearson(
    times: ArrayLike,
    law: Law,
    *,
    fitted: int,
    intervals: int | None = None,
    alpha: float = 0.05,
) -> Pearson:
    """Pearson's χ² = Σ(nⱼ − NPⱼ)²/(NPⱼ). `fitted` parameters of the law came from these times.

    The intervals are the histogram's, the outer two stretched to the ends of the law's range.
    From left to right, intervals join a group until it expects at least 5 failures; a remainder
    that expects fewer joins the last group. The degrees of freedom are groups − 1 − `fitted`.

    >>> from relkit.laws import Uniform
    >>> test = pearson([0] * 14 + [100] * 6, Uniform(low=0, high=100), fitted=0, intervals=2)
    >>> round(test.statistic, 6), test.freedom, test.rejected  # (4² + 4²)/10
    (3.2, 1, False)
    """
    table, alpha = histogram(times, intervals), fraction("alpha", alpha)
    fitted = whole("fitted", fitted, 0, len(checked_law("law", law).parameters))
    edges = np.concatenate([[-np.inf], table.edges[1:-1], [np.inf]])
    expected = table.counts.sum() * np.diff(law.cdf(edges[1:-1]), prepend=0, append=1)
    starts = group_starts(expected)
    freedom = len(starts) - 1 - fitted
    if freedom < 1:
        message = _("Pearson's test needs {least} groups that expect 5 failures each; found: {n}.")
        raise InputError(message.format(least=fitted + 2, n=len(starts)))
    observed, expected = np.add.reduceat(table.counts, starts), np.add.reduceat(expected, starts)
    statistic = float(np.sum((observed - expected) ** 2 / expected))
    return Pearson(
        statistic=statistic,
        critical=float(special.chdtri(freedom, alpha)),
        p_value=float(special.chdtrc(freedom, statistic)),
        freedom=freedom,
        edges=np.concatenate([[law.support[0]], edges[starts[1:]], [law.support[1]]]),
        observed=observed,
        expected=expected,
    )


def group_starts(expected: Floats) -> list[int]:
    """The index of the first interval of each group, by the merging rule of `pearson`."""
    starts, total = [0], 0.0
    for index, count in enumerate(expected):
        total += count
        if total >= LEAST_EXPECTED - 1e-9:  # exactly 5 must not depend on rounding
            starts.append(index + 1)
            total = 0.0
    return starts[:-1]


def kolmogorov(times: ArrayLike, law: Law, *, alpha: float = 0.05) -> Outcome:
    """Kolmogorov's D = sup|F* − F|, on both sides of each step, with its exact distribution.

    The law must not have been fitted to these times: for that, use `bootstrap`.

    >>> from relkit.laws import Uniform
    >>> test = kolmogorov([60, 70, 80, 90], Uniform(low=0, high=100))
    >>> round(test.statistic, 6)  # the first step's foot
    0.6
    """
    from scipy.stats import kstwo

    sample, alpha = checked_times(times), fraction("alpha", alpha)
    statistic, n = _largest_gap(checked_law("law", law).cdf(np.sort(sample))), len(sample)
    return Outcome(statistic, float(kstwo.isf(alpha, n)), float(kstwo.sf(statistic, n)))


def omega_squared(times: ArrayLike, law: Law, *, alpha: float = 0.05) -> Outcome:
    """Cramér and von Mises's Nω² = 1/(12N) + Σ(F(tᵢ) − (i − ½)/N)².

    The law must not have been fitted to these times: for that, use `bootstrap`.

    >>> from relkit.laws import Uniform
    >>> test = omega_squared([10, 30, 50, 70, 90], Uniform(low=0, high=100))
    >>> round(test.statistic, 5)  # 1/(12·5)
    0.01667
    """
    from scipy.optimize import brentq

    sample, alpha = checked_times(times, least=2), fraction("alpha", alpha)
    shares = checked_law("law", law).cdf(np.sort(sample))
    # scipy gives no critical value. Shrinking a perfect sample runs through every statistic.
    perfect = _step_middles(len(sample))
    factor = brentq(lambda factor: _omega_p_value(factor * perfect) - alpha, 0, 1)
    return Outcome(_squared_gaps(shares), _squared_gaps(factor * perfect), _omega_p_value(shares))


def _omega_p_value(shares: Floats) -> float:
    from scipy.stats import cramervonmises

    statistic = _squared_gaps(shares)
    if not shares.any():
        return 0.0
    if statistic > 3:  # scipy's series loses its digits here; this is the tail's leading term
        return math.sqrt(2) * float(special.chdtrc(1, math.pi**2 * statistic))
    return min(1.0, float(cramervonmises(shares, lambda share: share).pvalue))


def _step_middles(n: int) -> Floats:
    return (np.arange(n) + 0.5) / n


def _largest_gap(shares: Floats) -> float:
    return float(np.abs(shares - _step_middles(len(shares))).max() + 0.5 / len(shares))


def _squared_gaps(shares: Floats) -> float:
    return float(np.sum((shares - _step_middles(len(shares))) ** 2) + 1 / (12 * len(shares)))


_STATISTICS: dict[str, Callable[[Floats], float]] = {
    "kolmogorov": _largest_gap,
    "omega-squared": _squared_gaps,
}


@renamed(repeats="trials")
def bootstrap(
    times: ArrayLike,
    law: str = "weibull",
    *,
    test: str = "kolmogorov",
    trials: int = 999,
    alpha: float = 0.05,
    rng: Random = None,
) -> Bootstrap:
    """Fit the named law and test it, allowing for the fit. `test` may be "omega-squared".

    A fitted law lies closer to its sample than the true law does, so tabled limits reject too
    seldom. Here `trials` samples are drawn from the fitted law and each is fitted anew. The
    p-value is (1 + simulated statistics at least as large)/(1 + `trials`).

    This is the parametric bootstrap. It suits any law, where tables exist for only a few, and it
    costs one fit a trial. `rng` is a generator or a seed.

    >>> bootstrap(np.arange(100, 130), "exponential", trials=99, rng=1).p_value
    0.01
    """
    sample, alpha = np.sort(checked_times(times, least=3)), fraction("alpha", alpha)
    one_of("test", test, _STATISTICS)
    most = min(MAX_TRIALS, MAX_SIMULATED_TIMES // len(sample))
    trials = whole("trials", trials, math.ceil(1 / alpha - 1e-9) - 1 or 1, most)
    distance, source = _STATISTICS[test], generator(rng)
    fitted = fit(sample, law=law).law

    def refitted_distance() -> float:
        # The user's sample could be fitted, so it is compared with samples that can be too.
        for _attempt in range(_MAX_REDRAWS):
            drawn = np.sort(fitted.sample(len(sample), source))
            drawn -= min(drawn[0], 0)  # only the normal law goes below zero, and a shift suits it
            with suppress(InputError):
                return distance(fit(drawn, law=law).law.cdf(drawn))
        raise InputError(_("Samples drawn from the fitted law cannot be fitted in their turn."))

    statistic = distance(fitted.cdf(sample))
    simulated = np.sort([refitted_distance() for _trial in range(trials)])
    critical = simulated[-math.floor(alpha * (trials + 1) + 1e-9)]
    p_value = (1 + np.sum(simulated >= statistic)) / (1 + trials)
    return Bootstrap(statistic, float(critical), float(p_value), fitted, simulated)
