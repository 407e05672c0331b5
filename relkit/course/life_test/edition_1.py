"""The first edition of lab 3, for the notebooks that were made with it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import gamma

from relkit.i18n import N_, _
from relkit.plots.style import line, panels
from relkit.workbook import Mistake, Number, Scope, View, YesNo

from . import answers, data, tasks, views
from .answers import censored, g, samples
from .complete_tasks import NO_G, SWAPPED
from .data import STOPS
from .questions import QUESTIONS
from .stopped_tasks import BY_N, BY_STOP, DROPPED, OTHER, each_stop, longest


def mle(s: Scope) -> Any:
    return np.array([answers.likeliest(x, r, s["equation"]) for x, r in samples(s)])


def with_scale(scale: Callable[[Any, int, float], float]) -> Callable[[Scope], Any]:
    """The right shapes with scales found another way."""
    return lambda s: np.array(
        [(scale(x, r, b), b) for (x, r), b in zip(samples(s), mle(s)[:, 1], strict=True)]
    )


def trade_off(s: Scope) -> Any:
    tau, *errors = s["trade_off"]
    names = (_("Exponential"), _("Weibull"))
    table = pd.DataFrame({"r": STOPS, "τ": tau, "a*": s["mle"][:, 0], "b*": s["mle"][:, 1]})
    sides = panels(2)
    for index, task in enumerate(("exponential_mean", "weibull_mean")):
        table[f"T*, {names[index]}"], table[f"δ, {names[index]}"] = s[task], errors[index]
        ax = sides[index]
        ax.plot(tau, 100 * errors[index], marker="o", **line(index))
        for r, x, y in zip(STOPS, tau, 100 * errors[index], strict=True):
            ax.annotate(str(r), (x, y), xytext=(4, 6), textcoords="offset points")
        ax.set(xlim=(0, 1), ylim=(0, 115 * errors[index].max()), title=names[index])
        ax.set(xlabel=_("Relative test time τ"), ylabel=_("Added error δ, %"))
    return [table, sides[0]]


REJECTED = YesNo(
    "rejected",
    N_("The decision"),
    lambda s: answers.own_distance(s) > answers.limit(),
    hint=N_("A large D speaks against the law. Compare D with 1.36/√N, not with 1.36."),
)

MLE = Number(
    "mle",
    N_("Estimates by maximum likelihood"),
    mle,
    names=BY_STOP,
    hint=N_("Find the shape first. The scale is built on that estimate."),
    mistakes=[
        Mistake(SWAPPED, lambda s: mle(s)[:, ::-1]),
        Mistake(BY_N, with_scale(lambda x, r, b: np.mean(x**b) ** (1 / b))),
        Mistake(DROPPED, with_scale(lambda x, r, b: np.mean(x[:r] ** b) ** (1 / b))),
        Mistake(DROPPED, each_stop(lambda x, r: answers.likeliest(x[:r], r))),
    ],
)

WEIBULL_MEAN = Number(
    "weibull_mean",
    N_("The mean life, with wear"),
    lambda s: s["mle"][:, 0] * g(s["mle"][:, 1]),
    names=BY_STOP,
    hint=N_("A mean life is the scale times g of the shape. Use the estimates, not `a` and `b`."),
    mistakes=[
        Mistake(NO_G, lambda s: s["mle"][:, 0]),
        Mistake(
            N_("g(b) is Γ(1 + 1/b), not Γ(1/b)."),
            lambda s: s["mle"][:, 0] * gamma(1 / s["mle"][:, 1]),
        ),
    ],
)

NOW: dict[str, Any] = tasks.LAB.by_name

LAB = replace(
    tasks.LAB,
    edition=1,
    marks=None,
    given=data.fans,
    tasks=[
        NOW["lifetimes"],
        NOW["moments"],
        NOW["true_mean"],
        replace(NOW["moment_estimates"], accept=NOW["moment_estimates"].accept[:1]),
        NOW["kolmogorov_d"],
        REJECTED,
        NOW["censored"],
        NOW["exponential_mean"],
        replace(
            NOW["equation"],
            probes=lambda s: [(1.0, longest(s), STOPS[0]), (2.5, censored(OTHER, 3), 3)],
        ),
        MLE,
        WEIBULL_MEAN,
        replace(NOW["trade_off"], accept=()),
        *QUESTIONS,
        NOW["conclusions"],
        NOW["replacement_rate"],
    ],
    views={
        **{
            name: views.VIEWS[name] for name in ("plans", "empirical", "spread", "explore", "stand")
        },
        "decisions": View(views.decisions, needs=["rejected"]),
        "trade_off": View(trade_off),
        "bounds": View(views.bounds, needs=["mle"]),
    },
    key_extras=lambda s: tasks.estimates(s, s["mle"]),
)
