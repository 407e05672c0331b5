"""The tasks on the complete test, [NUN]."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.special import gamma

from relkit.i18n import N_
from relkit.workbook import Alternative, Decision, Formula, Mistake, Number, Scope, always, route

from . import answers
from .answers import g

FEW = np.array([90.0, 40.0, 130.0, 65.0, 110.0])
MOMENTS = ("mean", "variance", "deviation", "v")
HOURS = N_("hours")
SWAPPED = N_("a and b are swapped. The scale a is in hours; the shape b is a small number.")
ONE_SIDE = N_("Only one side of each step is compared. F* jumps from (i − 1)/N to i/N: try both.")
NO_G = N_("The mean is not the scale: they differ by the factor g(b).")


class DecisionRule(Formula, Decision):
    """A function that returns a `Decision`, so that a typed one fails on other data."""


class MomentEstimates(Number):
    def near_miss(self, expected: Any, s: Scope) -> Any:
        # A slightly wrong shape may be the table's, which is accepted: miss the scale instead.
        return super().near_miss(expected[::-1], s)[::-1]


def true_mean(s: Scope, mean: float) -> Any:
    return np.array([mean, abs(s["moments"][0] - mean) / mean])


def mean_and_cv(s: Scope) -> Any:
    return s["moments"][[0, 3]]


def from_table(shift: float) -> Alternative:
    return Alternative(
        N_("This is the nearest shape in a table with step 0.05, which is close enough."),
        lambda s: answers.by_table(*(mean_and_cv(s) + np.array([0, shift]))),
    )


def one_side(compared: Callable[[Any, Any], Any]) -> Mistake:
    return Mistake(
        ONE_SIDE, always(lambda t, a, b: compared(*answers.gaps(np.sort(t), a, b)).max())
    )


def kolmogorov_test(s: Scope, rejects: Callable[[float, float], bool] = np.greater) -> Any:
    def test(times: Any, a: float, b: float) -> Any:
        d, limit = s["kolmogorov_d"](times, a, b), answers.limit(n=len(times))
        return np.array([d, limit, rejects(d, limit)])

    return test


TASKS = [
    Number(
        "lifetimes",
        N_("Draw the lifetimes"),
        lambda s: answers.lifetimes(s.uniforms, s.scale, s.shape),
        defines=True,
        hint=N_("Undo F step by step: a logarithm undoes exp, and the power 1/b undoes b."),
        formula=N_("t = a·(−ln(1 − u))^(1/b)"),
        unit=HOURS,
        accept=[
            Alternative(
                N_("You took ln u for ln(1 − u). That sample is valid too, and the lab uses it."),
                lambda s: answers.lifetimes(1 - s.uniforms, s.scale, s.shape),
            )
        ],
        mistakes=[
            Mistake(SWAPPED, lambda s: answers.lifetimes(s.uniforms, s.shape, s.scale)),
            Mistake(
                N_("The power is 1/b, not b: the inverse function undoes the power b."),
                lambda s: answers.lifetimes(s.uniforms, s.scale, 1 / s.shape),
            ),
            Mistake(
                N_("`** 1 / b` raises to the power 1 and then divides. Write `** (1 / b)`."),
                lambda s: answers.lifetimes(s.uniforms, s.scale, 1) / s.shape,
            ),
            Mistake(
                N_("`np.log10` is the logarithm to base 10. ln is `np.log`."),
                lambda s: s.scale * (-np.log10(1 - s.uniforms)) ** (1 / s.shape),
            ),
        ],
    ),
    Number(
        "moments",
        N_("Describe the sample"),
        lambda s: answers.moments(s["lifetimes"]),
        names=MOMENTS,
        hint=N_("In the variance, square first and add afterwards. v is a fraction, not per cent."),
        formula=N_("s² = Σ(tᵢ − t̄)²/(N − 1), v = s/t̄"),
        steps=lambda s: dict(zip(MOMENTS[:3], s["moments"], strict=False)),
        mistakes=[
            Mistake(
                N_(
                    "The variance comes out as with the divisor N. `np.var` and `np.std` give "
                    "that, and so does `/ N - 1` without brackets. Divide by `(N - 1)`."
                ),
                lambda s: answers.moments(s["lifetimes"], ddof=0),
            )
        ],
    ),
    Number(
        "true_mean",
        N_("How far from the truth?"),
        lambda s: true_mean(s, s.scale * g(s.shape)),
        names=("T", "error"),
        hint=N_("The mean is the first moment: k = 1. Keep all the digits of T for the error."),
        formula=N_("T = a·g(b)"),
        steps=lambda s: {"T": s["true_mean"][0]},
        mistakes=[
            Mistake(NO_G, lambda s: true_mean(s, s.scale)),
            Mistake(
                N_("The error is in per cent. Give it as a fraction."),
                lambda s: true_mean(s, s.scale * g(s.shape)) * [1, 100],
            ),
        ],
    ),
    Formula(
        "variation",
        N_("The spread of a Weibull law"),
        always(answers.variation),
        probes=lambda s: [(s.shape,), (0.8,), (6.0,)],
        hint=N_("Take the moments for k = 1 and k = 2. v is a deviation over a mean: a cancels."),
        formula=N_("v = √(Γ(1 + 2/b)/g(b)² − 1)"),
        steps=lambda s: {"first": g(s.shape), "second": gamma(1 + 2 / s.shape)},
        mistakes=[
            Mistake(
                N_("This is v². Take its square root."),
                always(lambda b: answers.variation(b) ** 2),
            ),
            Mistake(
                N_("This is the deviation for a = 1. Divide it by the mean."),
                always(lambda b: answers.variation(b) * g(b)),
            ),
        ],
    ),
    MomentEstimates(
        "moment_estimates",
        N_("Estimates by moments"),
        lambda s: answers.by_moments(*mean_and_cv(s)),
        names=("a_star", "b_star"),
        hint=N_("b* gives the law your sample's v. Then a* gives it your sample's mean."),
        formula=N_("v(b*) = v, a* = t̄/g(b*)"),
        steps=lambda s: {"v": s["moments"][3], "mean": s["moments"][0]},
        accept=[
            from_table(0),
            from_table(-1e-4),  # in four decimals, two rows may look equally near
            from_table(1e-4),
            route(lambda s: answers.by_moments(s["moments"][0], s["moments"][3], s["variation"])),
        ],
        mistakes=[
            Mistake(SWAPPED, lambda s: answers.by_moments(*mean_and_cv(s))[::-1]),
            Mistake(NO_G, lambda s: [s["moments"][0], answers.by_moments(*mean_and_cv(s))[1]]),
            Mistake(
                N_("These are the true a and b. Estimate them from the sample alone."),
                lambda s: [s.scale, s.shape],
            ),
        ],
    ),
    Formula(
        "kolmogorov_d",
        N_("Kolmogorov's distance"),
        always(answers.distance),
        probes=lambda s: [(s["lifetimes"], s.scale, s.shape), (FEW, 60.0, 2.0), (FEW, 170.0, 1.5)],
        elementwise=False,
        hint=N_("Each sorted time has two gaps: at the top of its step and at the bottom."),
        formula=N_(
            "D = max(i/n − Fᵢ, Fᵢ − (i − 1)/n) over all i; Fᵢ is F at the i-th shortest time"
        ),
        steps=lambda s: {"F": -np.expm1(-((np.sort(s["lifetimes"]) / s.scale) ** s.shape))},
        mistakes=[
            one_side(lambda top, bottom: abs(top)),
            one_side(lambda top, bottom: abs(bottom)),
            one_side(lambda top, bottom: top),
            one_side(lambda top, bottom: -bottom),
            Mistake(
                N_("The times are not sorted. Step i belongs to the i-th shortest time."),
                always(lambda t, a, b: abs(answers.gaps(t, a, b)).max()),
            ),
        ],
    ),
    DecisionRule(
        "kolmogorov_test",
        N_("The decision"),
        kolmogorov_test,
        # The last two laws are rejected and not rejected, each by a narrow margin.
        probes=lambda s: [
            (s["lifetimes"], s.scale, s.shape),
            (FEW, 150.0, 5.0),
            (FEW, 160.0, 3.0),
        ],
        elementwise=False,
        names=("D", "limit", "rejected"),
        hint=N_("A large D speaks against the law. The limit depends on the size of the sample."),
        formula=N_("D > 1.36/√n"),
        steps=lambda s: {"D": answers.own_distance(s), "limit": answers.limit()},
        mistakes=[
            Mistake(
                N_("Your function rejects no law, even a distant one. Compare `D` with `limit`."),
                lambda s: kolmogorov_test(s, lambda d, limit: False),
            ),
            Mistake(
                N_("The decision is reversed. A law is rejected when it is far from the sample."),
                lambda s: kolmogorov_test(s, np.less),
            ),
        ],
    ),
]
