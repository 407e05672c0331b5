"""Lab 3: life tests under plans [NUN] and [NUr]."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from scipy.special import gamma

from relkit.course.life_test import estimates, views
from relkit.course.life_test.estimates import STOPS, UNITS, censored, equation, g, samples
from relkit.course.life_test.questions import QUESTIONS
from relkit.i18n import N_, _
from relkit.workbook import (
    Alternative,
    Formula,
    LabSpec,
    Mistake,
    Number,
    Review,
    Scope,
    StudentCode,
    YesNo,
    markdown_table,
)

BY_STOP = tuple(f"r = {r}" for r in STOPS)
FEW = np.array([90.0, 40.0, 130.0, 65.0, 110.0])


def given(code: StudentCode) -> dict[str, Any]:
    scale, shape = 2000 - 100 * code.s2, round(2.25 + 0.05 * (code.s1 + code.s2), 2)
    hours, failures = 200 + 20 * code.s2, 3 + code.s1
    if code.is_example:
        scale, shape, hours, failures = 2000, 3.2, 200, 5
    return {
        "scale": scale,
        "shape": shape,
        "uniforms": code.uniforms("life-test/uniforms", UNITS),
        "stand_hours": hours,
        "stand_failures": failures,
    }


def assignment(s: Scope) -> str:
    first = ", ".join(f"{u:.6f}" for u in s.uniforms[:3])
    return markdown_table(
        [_("Quantity"), _("Value")],
        [
            [_("Units on test"), f"$N = {UNITS}$"],
            [_("True scale, hours"), f"$a = {s.scale}$"],
            [_("True shape"), f"$b = {s.shape}$"],
            [_("Your random numbers, one a unit"), f"{first}, …"],
        ],
    )


class Censoring(Formula):
    """A sample that has lost its survivors is shorter, but it is carried all the same."""

    def carries(self, answer: Any, expected: Any, s: Scope) -> bool:
        times, r = self.probes(s)[0]
        x = answer(times, r)
        return np.shape(x) in ((r,), (UNITS,)) and bool(np.all((x > 0) & np.isfinite(x)))


class MomentEstimates(Number):
    def near_miss(self, expected: Any, s: Scope) -> Any:
        # A slightly wrong shape may be the table's, which is accepted: miss the scale instead.
        return super().near_miss(expected[::-1], s)[::-1]


def true_mean(s: Scope, mean: float) -> Any:
    return np.array([mean, abs(s["moments"][0] - mean) / mean])


def mean_and_cv(s: Scope) -> Any:
    return s["moments"][[0, 3]]


def each_stop(estimate: Callable[[Any, int], Any]) -> Callable[[Scope], Any]:
    return lambda s: np.array([estimate(x, r) for x, r in samples(s)])


def mle(s: Scope) -> Any:
    return np.array([estimates.likeliest(x, r, s["equation"]) for x, r in samples(s)])


def with_scale(scale: Callable[[Any, int, float], float]) -> Callable[[Scope], Any]:
    """The right shapes with scales found another way."""
    return lambda s: np.array(
        [(scale(x, r, b), b) for (x, r), b in zip(samples(s), mle(s)[:, 1], strict=True)]
    )


def trade_off(s: Scope, reference: float | None = None, size: Any = np.abs, late: int = 0) -> Any:
    ordered, mean = np.sort(s["lifetimes"]), reference or s["moments"][0]
    errors = size(mean - np.array([s["exponential_mean"], s["weibull_mean"]])) / mean
    return np.array([ordered[np.array(STOPS) - 1 + late] / ordered[-1], *errors])


SWAPPED = N_("a and b are swapped. The scale a is in hours; the shape b is a small number.")
DROPPED = N_("The survivors are left out. Each of them has worked until the test stopped.")
BY_N = N_("You divided by N, which counts the survivors as failures. Only r units have failed.")
ONE_SIDE = N_("Only one side of each step is compared. F* jumps from (i − 1)/N to i/N: try both.")
LATE = N_("The test stops one failure late. Python counts from 0.")
NO_G = N_("The mean is not the scale: they differ by the factor g(b).")

TASKS = [
    Number(
        "lifetimes",
        N_("Draw the lifetimes"),
        lambda s: estimates.lifetimes(s.uniforms, s.scale, s.shape),
        defines=True,
        hint=N_("Keep the formula's brackets: around −ln(1 − u), and around the power 1/b."),
        accept=[
            Alternative(
                N_("You took ln u for ln(1 − u). That sample is valid too, and the lab uses it."),
                lambda s: estimates.lifetimes(1 - s.uniforms, s.scale, s.shape),
            )
        ],
        mistakes=[
            Mistake(SWAPPED, lambda s: estimates.lifetimes(s.uniforms, s.shape, s.scale)),
            Mistake(
                N_("The power is 1/b, not b: the inverse function undoes the power b."),
                lambda s: estimates.lifetimes(s.uniforms, s.scale, 1 / s.shape),
            ),
            Mistake(
                N_("`** 1 / b` raises to the power 1 and then divides. Write `** (1 / b)`."),
                lambda s: estimates.lifetimes(s.uniforms, s.scale, 1) / s.shape,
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
        lambda s: estimates.moments(s["lifetimes"]),
        names=("mean", "variance", "deviation", "v"),
        hint=N_("In the variance, square first and add afterwards. v is a fraction, not per cent."),
        mistakes=[
            Mistake(
                N_("The variance is divided by N, as `np.var` and `np.std` do. Divide by N − 1."),
                lambda s: estimates.moments(s["lifetimes"], ddof=0),
            )
        ],
    ),
    Number(
        "true_mean",
        N_("How far from the truth?"),
        lambda s: true_mean(s, s.scale * g(s.shape)),
        names=("T", "error"),
        hint=N_("T needs g(b), not Γ(b). The error is |`mean` − T| divided by T. Do not round T."),
        mistakes=[
            Mistake(NO_G, lambda s: true_mean(s, s.scale)),
            Mistake(
                N_("The error is in per cent. Give it as a fraction."),
                lambda s: true_mean(s, s.scale * g(s.shape)) * [1, 100],
            ),
        ],
    ),
    MomentEstimates(
        "moment_estimates",
        N_("Estimates by moments"),
        lambda s: estimates.by_moments(*mean_and_cv(s)),
        names=("a_star", "b_star"),
        hint=N_("The equation holds v², not v. For a*, divide the sample's mean by g(b*)."),
        accept=[
            Alternative(
                N_("This is the nearest shape in a table with step 0.05, which is close enough."),
                lambda s: estimates.by_table(*mean_and_cv(s)),
            )
        ],
        mistakes=[
            Mistake(SWAPPED, lambda s: estimates.by_moments(*mean_and_cv(s))[::-1]),
            Mistake(NO_G, lambda s: [s["moments"][0], estimates.by_moments(*mean_and_cv(s))[1]]),
            Mistake(
                N_("These are the true a and b. Estimate them from the sample alone."),
                lambda s: [s.scale, s.shape],
            ),
        ],
    ),
    Formula(
        "kolmogorov_d",
        N_("Kolmogorov's distance"),
        lambda s: estimates.distance,
        probes=lambda s: [(s["lifetimes"], s.scale, s.shape), (FEW, 60.0, 2.0), (FEW, 170.0, 1.5)],
        elementwise=False,
        hint=N_("Sort the times, find F at each, and take the largest gap of either sign."),
        mistakes=[
            Mistake(
                ONE_SIDE, lambda s: lambda t, a, b: abs(estimates.gaps(np.sort(t), a, b)[0]).max()
            ),
            Mistake(
                ONE_SIDE, lambda s: lambda t, a, b: abs(estimates.gaps(np.sort(t), a, b)[1]).max()
            ),
            Mistake(
                N_("The times are not sorted. Step i belongs to the i-th shortest time."),
                lambda s: lambda t, a, b: abs(estimates.gaps(t, a, b)).max(),
            ),
        ],
    ),
    YesNo(
        "rejected",
        N_("The decision"),
        lambda s: estimates.own_distance(s) > estimates.limit(),
        hint=N_("A large D speaks against the law. Compare D with 1.36/√N, not with 1.36."),
    ),
    Censoring(
        "censored",
        N_("Stop the test"),
        lambda s: censored,
        probes=lambda s: [(s["lifetimes"], STOPS[0]), (FEW, 2)],
        elementwise=False,
        hint=N_("Sort first. No time can be longer than the time of the r-th failure."),
        mistakes=[
            Mistake(DROPPED, lambda s: lambda t, r: np.sort(t)[:r]),
            Mistake(LATE, lambda s: lambda t, r: censored(t, r + 1)),
            Mistake(
                N_("The survivors keep their full lives, which a stopped test cannot know."),
                lambda s: lambda t, r: np.sort(t),
            ),
        ],
    ),
    Number(
        "exponential_mean",
        N_("The mean life, if nothing wears"),
        each_stop(lambda x, r: x.sum() / r),
        names=BY_STOP,
        hint=N_("Add the working hours of all N units, and divide by the number of failures."),
        mistakes=[
            Mistake(DROPPED, each_stop(lambda x, r: x[:r].mean())),
            Mistake(BY_N, each_stop(lambda x, r: x.mean())),
        ],
    ),
    Formula(
        "equation",
        N_("The likelihood equation"),
        lambda s: equation,
        probes=lambda s: [
            (1.0, censored(s["lifetimes"], STOPS[0]), STOPS[0]),
            (2.5, censored(FEW, 3), 3),
        ],
        elementwise=False,
        hint=N_("The second term takes the r failures, and the third all N times. ln is `np.log`."),
        mistakes=[
            Mistake(DROPPED, lambda s: lambda b, x, r: equation(b, x[:r], r)),
            Mistake(
                N_("The survivors are counted as failures. The second term takes only `x[:r]`."),
                lambda s: lambda b, x, r: equation(b, x, len(x)),
            ),
            Mistake(
                BY_N,
                lambda s: (
                    lambda b, x, r: equation(b, x, r) - np.log(x[:r]).sum() * (1 / r - 1 / len(x))
                ),
            ),
        ],
    ),
    Number(
        "mle",
        N_("Estimates by maximum likelihood"),
        mle,
        names=BY_STOP,
        hint=N_("For a*, raise each time to the power `shape`, not the true `b`, and then add."),
        mistakes=[
            Mistake(SWAPPED, lambda s: mle(s)[:, ::-1]),
            Mistake(BY_N, with_scale(lambda x, r, b: np.mean(x**b) ** (1 / b))),
            Mistake(DROPPED, with_scale(lambda x, r, b: np.mean(x[:r] ** b) ** (1 / b))),
            Mistake(DROPPED, each_stop(lambda x, r: estimates.likeliest(x[:r], r))),
        ],
    ),
    Number(
        "weibull_mean",
        N_("The mean life, with wear"),
        lambda s: s["mle"][:, 0] * g(s["mle"][:, 1]),
        names=BY_STOP,
        hint=N_(
            "A mean life is the scale times g of the shape. Use the estimates, not `a` and `b`."
        ),
        mistakes=[
            Mistake(NO_G, lambda s: s["mle"][:, 0]),
            Mistake(
                N_("g(b) is Γ(1 + 1/b), not Γ(1/b)."),
                lambda s: s["mle"][:, 0] * gamma(1 / s["mle"][:, 1]),
            ),
        ],
    ),
    Number(
        "trade_off",
        N_("Time saved, accuracy lost"),
        trade_off,
        names=("tau", "delta_exponential", "delta_weibull"),
        hint=N_("τ needs the sorted times. Each δ is a fraction of the complete test's mean."),
        mistakes=[
            Mistake(LATE, lambda s: trade_off(s, late=1)),
            Mistake(
                N_("δ compares with the full sample's mean. A real test never knows the true T."),
                lambda s: trade_off(s, reference=s["true_mean"][0]),
            ),
            Mistake(
                N_("δ is the size of the error. Take the absolute value."),
                lambda s: trade_off(s, size=np.positive),
            ),
            Mistake(
                N_("τ is a share of the time, not of the units: it is not r/N."),
                lambda s: np.array([np.array(STOPS) / UNITS, *trade_off(s)[1:]]),
            ),
        ],
    ),
]

REPLACEMENT = Number(
    "replacement_rate",
    N_("A test with replacement"),
    lambda s: s.stand_failures / (100 * s.stand_hours),
    further=True,
    hint=N_("All 100 places are busy from the start of the test to its end."),
    mistakes=[
        Mistake(
            N_("This is the rate of the whole stand. One unit's rate is asked."),
            lambda s: s.stand_failures / s.stand_hours,
        ),
        Mistake(
            N_("A failed unit is replaced at once, so its place goes on working."),
            lambda s: s.stand_failures / ((100 - s.stand_failures) * s.stand_hours),
        ),
    ],
)


def key_extras(s: Scope) -> dict[str, Any]:
    return {
        "mean": s["moments"][0],
        "variance": s["moments"][1],
        "moment_scale": s["moment_estimates"][0],
        "moment_shape": s["moment_estimates"][1],
        "critical_d": estimates.limit(),
        "mle_scale": s["mle"][:, 0],
        "mle_shape": s["mle"][:, 1],
    }


LAB = LabSpec(
    folder=Path(__file__).parent,
    number=3,
    title=N_("Life tests, complete and stopped early"),
    given=given,
    assignment=assignment,
    tasks=[*TASKS, *QUESTIONS, Review(), REPLACEMENT],
    views=views.VIEWS,
    key_extras=key_extras,
)
