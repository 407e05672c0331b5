"""The tasks on the test that stops at the r-th failure, [NUr]."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from relkit.i18n import N_, _
from relkit.workbook import Curve, Formula, Mistake, Number, Plot, Scope, always, route

from . import answers
from .answers import censored, equation, log_likelihood, samples
from .complete_tasks import FEW, HOURS, NO_G, SWAPPED
from .data import STOPS, UNITS

BY_STOP = tuple(f"r = {r}" for r in STOPS)
TRADE_OFF = ("tau", "delta_exponential", "delta_weibull")
LAWS = (N_("Exponential"), N_("Weibull"))
OTHER = np.linspace(400, 40, UNITS)  # as long as the student's sample, so that `N` may be used
DROPPED = N_("The survivors are left out. Each of them has worked until the test stopped.")
BY_N = N_("You divided by N, which counts the survivors as failures. Only r units have failed.")
LATE = N_("The test stops one failure late. Python counts from 0.")


class Censoring(Formula):
    """A sample that has lost its survivors is shorter, but it is carried all the same."""

    def carries(self, answer: Any, expected: Any, s: Scope) -> bool:
        times, r = self.probes(s)[0]
        x = answer(times, r)
        return np.shape(x) in ((r,), (UNITS,)) and bool(np.all((x > 0) & np.isfinite(x)))


def each_stop(estimate: Callable[[Any, int], Any]) -> Callable[[Scope], Any]:
    return lambda s: np.array([estimate(x, r) for x, r in samples(s)])


def longest(s: Scope) -> Any:
    """The times of the longest of the stopped tests, on which functions are tried first."""
    return censored(s["lifetimes"], STOPS[0])


def likelihood_steps(s: Scope) -> dict[str, Any]:
    x = longest(s)
    survival = np.exp(-((x / s.scale) ** s.shape))
    return {"P": survival, "f": s.shape / s.scale * (x / s.scale) ** (s.shape - 1) * survival}


def estimator(s: Scope, scale: Callable[[Any, int, float], float] | None = None) -> Any:
    """The right estimates, or those with a `scale` that is found another way."""

    def estimate(x: Any, r: int) -> Any:
        a, b = answers.likeliest(x, r, s["equation"])
        return answers.with_mean(scale(x, r, b) if scale else a, b)

    return estimate


def trade_off(s: Scope, reference: float | None = None, size: Any = np.abs, late: int = 0) -> Any:
    ordered, mean = np.sort(s["lifetimes"]), reference or s["moments"][0]
    errors = size(mean - np.array([s["exponential_mean"], s["weibull_mean"]])) / mean
    return np.array([ordered[np.array(STOPS) - 1 + late] / ordered[-1], *errors])


def trade_off_by_censoring(s: Scope) -> Any:
    tau = [x.max() / s["lifetimes"].max() for x, _r in samples(s)]
    return np.array([tau, *trade_off(s)[1:]])


def error_curves(s: Scope, x_unit: float = 1, y_unit: float = 1) -> list[Curve]:
    tau, *errors = s["trade_off"]
    return [
        Curve(law, x_unit * tau, y_unit * delta) for law, delta in zip(LAWS, errors, strict=True)
    ]


def stopped_at(s: Scope, r: int, hours: float | None = None) -> Any:
    x = s["censored"](s["lifetimes"], r)
    return np.array([r, answers.risk(s.shape, r), hours or x.max(), s["estimate"](x, r)[2]])


def choice_by_sorting(s: Scope) -> Any:
    r = answers.earliest_stop(s)
    return stopped_at(s, r, np.sort(s["lifetimes"])[r - 1])


class Stop(Number):
    """The student's r is judged first, since the other three values rest on it."""

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        if np.shape(answer) != np.shape(expected) or answer[0] == expected[0]:
            return super().diagnose(answer, expected, s)
        if answer[0] not in answers.CHOICES:
            return _("Take `r_chosen` from the table.")
        if answer[0] < expected[0]:
            return _("At this r the risk is higher than your customer accepts.")
        return _("This r is safe, but a shorter test is safe too.")


CENSORING = [
    Censoring(
        "censored",
        N_("Stop the test"),
        always(censored),
        probes=lambda s: [(s["lifetimes"], STOPS[0]), (OTHER, 2)],
        elementwise=False,
        hint=N_("Sort first. No time can be longer than the time of the r-th failure."),
        formula=N_("xᵢ = min(t(i), t(r))"),
        steps=lambda s: {"ordered": np.sort(s["lifetimes"])},
        unit=HOURS,
        mistakes=[
            Mistake(DROPPED, always(lambda t, r: np.sort(t)[:r])),
            Mistake(LATE, always(lambda t, r: censored(t, r + 1))),
            Mistake(
                N_("The survivors keep their full lives, which a stopped test cannot know."),
                always(lambda t, r: np.sort(t)),
            ),
        ],
    ),
    Number(
        "exponential_mean",
        N_("The mean life, if nothing wears"),
        each_stop(lambda x, r: x.sum() / r),
        names=BY_STOP,
        hint=N_("Add the working hours of all N units, and divide by the number of failures."),
        formula=N_("T* = Σxᵢ/r"),
        unit=HOURS,
        mistakes=[
            Mistake(DROPPED, each_stop(lambda x, r: x[:r].mean())),
            Mistake(BY_N, each_stop(lambda x, r: x.mean())),
        ],
    ),
]

LIKELIHOOD = [
    Formula(
        "log_likelihood",
        N_("How likely is the record?"),
        always(log_likelihood),
        probes=lambda s: [
            (s.scale, s.shape, longest(s), STOPS[0]),
            (150.0, 1.5, censored(OTHER, 3), 3),
        ],
        used_at=lambda s: (*answers.fits(s)[0, :2], longest(s), STOPS[0]),
        elementwise=False,
        hint=N_("A failure brings ln f, and a survivor ln P. Each unit is counted once."),
        formula=N_("ln L = ln f(x₁) + … + ln f(xᵣ) + (N − r)·ln P(t(r))"),
        steps=likelihood_steps,
        mistakes=[
            Mistake(DROPPED, always(lambda a, b, x, r: log_likelihood(a, b, x[:r], r))),
            Mistake(
                N_("The survivors are counted as failures. Only `x[:r]` have failed."),
                always(lambda a, b, x, r: log_likelihood(a, b, x, len(x))),
            ),
            Mistake(
                N_("Only one survivor is counted. There are N − r of them."),
                always(lambda a, b, x, r: log_likelihood(a, b, x[: r + 1], r)),
            ),
        ],
    ),
    Formula(
        "equation",
        N_("The likelihood equation"),
        always(equation),
        probes=lambda s: [(1.0, longest(s), STOPS[0]), (2.5, FEW, 3)],
        elementwise=False,
        hint=N_("The second term takes the r failures, and the third all N times. ln is `np.log`."),
        formula=N_("1/b + (ln x₁ + … + ln xᵣ)/r − Σ(xᵢ^b·ln xᵢ)/Σxᵢ^b"),
        steps=lambda s: {"weighted": np.average(np.log(longest(s)), weights=longest(s))},
        mistakes=[
            Mistake(DROPPED, always(lambda b, x, r: equation(b, x[:r], r))),
            Mistake(
                N_("The survivors are counted as failures. The second term takes only `x[:r]`."),
                always(lambda b, x, r: equation(b, x, len(x))),
            ),
            Mistake(
                BY_N,
                always(
                    lambda b, x, r: equation(b, x, r) - np.log(x[:r]).sum() * (1 / r - 1 / len(x))
                ),
            ),
        ],
    ),
    Formula(
        "estimate",
        N_("Estimates by maximum likelihood"),
        estimator,
        probes=lambda s: [(longest(s), STOPS[0]), (FEW, 3)],
        elementwise=False,
        names=("scale", "shape", "mean_life"),
        hint=N_("Find the shape first. The scale and the mean life are built on that estimate."),
        formula=N_("a* = (Σxᵢ^b*/r)^(1/b*), T* = a*·g(b*)"),
        steps=lambda s: dict(
            zip(("shape", "scale"), answers.likeliest(longest(s), STOPS[0])[::-1], strict=True)
        ),
        mistakes=[
            Mistake(SWAPPED, lambda s: lambda x, r: estimator(s)(x, r)[[1, 0, 2]]),
            Mistake(NO_G, lambda s: lambda x, r: estimator(s)(x, r)[[0, 1, 0]]),
            Mistake(BY_N, lambda s: estimator(s, lambda x, r, b: np.mean(x**b) ** (1 / b))),
            Mistake(
                DROPPED, lambda s: estimator(s, lambda x, r, b: np.mean(x[:r] ** b) ** (1 / b))
            ),
        ],
    ),
    Number(
        "weibull_mean",
        N_("The mean life, with wear"),
        lambda s: answers.fits(s)[:, 2],
        names=BY_STOP,
        hint=N_("Censor the sample, estimate its law, and keep the mean life alone."),
        formula=N_("T* = a*·g(b*)"),
        unit=HOURS,
        mistakes=[Mistake(NO_G, lambda s: answers.fits(s)[:, 0])],
    ),
    Number(
        "trade_off",
        N_("Time saved, accuracy lost"),
        trade_off,
        names=TRADE_OFF,
        hint=N_("τ compares two of the sorted times. Each δ is a positive fraction of `mean`."),
        formula=N_("τ = t(r)/t(N), δ = |t̄ − T*|/t̄"),
        steps=lambda s: dict(zip(TRADE_OFF[:2], s["trade_off"], strict=False)),
        accept=[route(trade_off_by_censoring)],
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
    Plot(
        "error_figure",
        N_("Draw the price of haste"),
        error_curves,
        log_y=True,
        hint=N_("Call `ax.plot` once for each law, with τ first and that law's δ second."),
        accept=[  # either axis may be in per cent
            route(partial(error_curves, x_unit=x, y_unit=y))
            for x, y in [(1, 100), (100, 1), (100, 100)]
        ],
    ),
    Stop(
        "chosen_stop",
        N_("Choose where to stop"),
        lambda s: stopped_at(s, answers.earliest_stop(s)),
        names=("r_chosen", "risk", "duration", "mean_chosen"),
        hint=N_(
            "Take the least r whose risk your customer accepts. Your own test, stopped there, "
            "ends at its r-th failure."
        ),
        steps=lambda s: dict(zip(("r_chosen", "risk", "duration"), s["chosen_stop"], strict=False)),
        accept=[route(choice_by_sorting)],
    ),
]
