"""The tables and pictures of lab 3."""

from typing import Any

import numpy as np
import pandas as pd

from relkit import goodness, plans
from relkit.course.life_test import estimates
from relkit.course.life_test.estimates import STOPS, UNITS
from relkit.fitting import fit
from relkit.i18n import N_, _
from relkit.laws import Weibull
from relkit.plots.goodness import distribution
from relkit.plots.plans import timeline
from relkit.plots.style import curves, line, panels
from relkit.workbook import Scope, Select, Slider, View, number

REPEATS = 1000
SHOWN_UNITS = 12


def plan_timeline(s: Scope, plan: str) -> Any:
    r, time = 6 if "r" in plan else None, s.scale if "T" in plan else None
    seed = int(s.uniforms[0] * 1e6)
    law = Weibull(s.scale, s.shape)
    return timeline(plans.simulate(plan, law, SHOWN_UNITS, r=r, time=time, rng=seed))


def empirical(s: Scope) -> Any:
    laws = {
        _("True law"): Weibull(s.scale, s.shape),
        _("Estimated by moments"): Weibull(*s["moment_estimates"]),
    }
    return distribution(goodness.distribution(s["lifetimes"]), laws, band=False)


def decisions(s: Scope) -> Any:
    d, levels = estimates.own_distance(s), list(estimates.KOLMOGOROV_FACTORS)
    limits = [estimates.limit(level) for level in levels]
    verdicts = [_("rejected") if d > limit else _("not rejected") for limit in limits]
    return pd.DataFrame({_("Level"): levels, "D": d, _("Limit"): limits, _("The law is"): verdicts})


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


def repeated_errors(s: Scope) -> Any:
    """δ of many tests, by repeat, by law (exponential, Weibull) and by r."""
    u = s.code.uniforms("life-test/repeats", REPEATS * UNITS).reshape(REPEATS, UNITS)
    tests = estimates.lifetimes(u, s.scale, s.shape)
    means = np.empty((REPEATS, 2, len(STOPS)))
    for row, lives in zip(means, tests, strict=True):
        for column, r in enumerate(STOPS):
            times, failed = plans.censor(lives, r)
            row[:, column] = times.sum() / r, fit(times, failed).law.mean()
    return np.abs(means / tests.mean(axis=1)[:, None, None] - 1)


def spread(s: Scope) -> Any:
    errors = 100 * repeated_errors(s)
    sides, places = panels(2), range(len(STOPS))
    for index, name in enumerate((_("Exponential"), _("Weibull"))):
        ax = sides[index]
        low, median, high = np.percentile(errors[:, index], [5, 50, 95], axis=0)
        label = _("Median, and 90% of tests")
        ax.errorbar(places, median, [median - low, high - median], fmt="s", capsize=5, label=label)
        own = 100 * s["trade_off"][index + 1]
        ax.plot(places, own, "x", color=line(1)["color"], ms=9, mew=2, label=_("Your test"))
        ax.set_xticks(places, map(str, STOPS))
        ax.set(xlabel=_("Failures r"), ylabel=_("Added error δ, %"), title=name, ylim=(0, None))
    sides[0].legend(loc="upper left")
    table = {
        "r": STOPS,
        _("Weibull δ, %: median"): median.round(1),
        _("Weibull δ, %: 95% of tests are below"): high.round(1),
    }
    return [sides[0], pd.DataFrame(table)]


def bounds(s: Scope) -> Any:
    rows = []
    for r in (UNITS, *STOPS):
        found = fit(*plans.censor(s["lifetimes"], r)).parameter_bounds()
        rows.append([r, *(f"{number(b.lower, 4)} … {number(b.upper, 4)}" for b in found.values())])
    return pd.DataFrame(rows, columns=["r", _("95% bounds on a, hours"), _("95% bounds on b")])


def explore(s: Scope, r: int, shape: float) -> Any:
    times, failed = plans.censor(estimates.lifetimes(s.uniforms, s.scale, shape), r)
    laws = {
        _("True law"): Weibull(s.scale, shape),
        _("Weibull"): fit(times, failed).law,
        _("Exponential"): fit(times, failed, law="exponential").law,
    }
    t = np.linspace(0, 2.5 * s.scale, 200)
    label = _("{law}: mean {mean} h")
    rows = {label.format(law=n, mean=f"{x.mean():.0f}"): x.sf(t) for n, x in laws.items()}
    ax = curves(t, rows, xlabel=_("t, hours"), ylabel=_("Probability of survival P"))
    ax.axvspan(0, times[-1], color="0.9", zorder=0, label=_("Seen by the test"))
    ax.set(xlim=(0, t[-1]), ylim=(0, 1.02))
    ax.legend()
    return ax


def stand(s: Scope) -> Any:
    rows = [
        [_("Places on the stand"), 100],
        [_("Duration T, hours"), s.stand_hours],
        [_("Failures r"), s.stand_failures],
    ]
    return pd.DataFrame(rows, columns=[_("Quantity"), _("Value")])


_PLANS = {name: f"[{name}]" for name in sorted(plans.PLANS, key=lambda name: name != "NUr")}

VIEWS = {
    "plans": View(plan_timeline, {"plan": Select(N_("Plan"), _PLANS)}),
    "empirical": View(empirical),
    "decisions": View(decisions, needs=["rejected"]),
    "trade_off": View(trade_off),
    "spread": View(spread, needs=["trade_off"]),
    "bounds": View(bounds, needs=["mle"]),
    "explore": View(
        explore,
        {
            "r": Slider(N_("Stop at failure r"), 5, UNITS, 50, step=5),
            # Far from every given shape, so that the first picture shows no answer.
            "shape": Slider(N_("True shape b"), 0.7, 5.0, 1.5, step=0.05),
        },
        needs=["true_mean", "exponential_mean", "weibull_mean"],
    ),
    "stand": View(stand),
}
