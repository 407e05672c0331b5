"""The tables and pictures of lab 3."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

from relkit import goodness, plans
from relkit.fitting import fit
from relkit.i18n import N_, _
from relkit.laws import Weibull
from relkit.plots.goodness import distribution
from relkit.plots.plans import timeline
from relkit.plots.style import curves, line, panels
from relkit.workbook import Scope, Select, Slider, View, markdown_table, number

from . import answers, supplier
from .answers import g, variation
from .data import STAND_PLACES, STOPS, UNITS
from .stopped_tasks import LAWS

EXPLORED_SCALE = 5000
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
    d, levels = answers.own_distance(s), list(answers.KOLMOGOROV_FACTORS)
    limits = [answers.limit(level) for level in levels]
    verdicts = [_("rejected") if d > limit else _("not rejected") for limit in limits]
    return pd.DataFrame({_("Level"): levels, "D": d, _("Limit"): limits, _("The law is"): verdicts})


def shapes(s: Scope) -> Any:
    """The printed table of b, g(b) and v, in three blocks side by side."""
    blocks = (np.arange(30, 90) * answers.TABLE_STEP).reshape(3, -1)
    rows = [
        [text for b in row for text in (f"**{b:.2f}**", f"{g(b):.4f}", f"{variation(b):.4f}")]
        for row in blocks.T
    ]
    return markdown_table(["b", "g(b)", "v"] * len(blocks), rows)


def sample_table(s: Scope) -> Any:
    t = s["lifetimes"]
    ordered, steps = np.sort(t), np.arange(1, UNITS + 1) / UNITS
    true = Weibull(s.scale, s.shape).cdf(ordered)
    columns = {
        "i": np.arange(1, UNITS + 1),
        "u": [f"{u:.6f}" for u in s.uniforms],
        "t": t,
        "t(i)": ordered,
        "F*": steps,
        "F": np.round(true, 4),
        "|F* − F|": abs(steps - true).round(4),
        "(t − t̄)²": ((t - s["moments"][0]) ** 2).round(),
    }
    return pd.DataFrame(columns)


def fitted(s: Scope) -> Any:
    """For each r, the steps that the test saw against its fitted law, and ln L of three laws."""
    grid = plt.subplots(2, 2, figsize=(9.6, 6.4), layout="constrained")[1]
    rows = []
    for ax, (x, r), (a, b, _mean) in zip(
        grid.flat, answers.samples(s), answers.fits(s), strict=True
    ):
        seen, t = np.append(0, x[:r]), np.linspace(0, x[r - 1], 200)
        ax.step(seen, np.arange(r + 1) / UNITS, where="post", label=_("Your test"), **line(0))
        ax.plot(t, Weibull(a, b).cdf(t), label=_("Fitted Weibull law"), **line(1))
        ax.set(xlabel=_("t, hours"), ylabel=_("Share failed F"), title=f"r = {r}")
        ax.spines[["top", "right"]].set_visible(False)
        ax.grid(alpha=0.3)
        laws = (a, b), (s.scale, s.shape), (x.sum() / r, 1.0)
        rows.append([r, a, b, *(f"{s['log_likelihood'](*law, x, r):.2f}" for law in laws)])
    grid[0, 0].legend(loc="upper left")
    names = _("Fitted Weibull law"), _("True law"), _("Fitted exponential law")
    return [
        grid[0, 0],
        pd.DataFrame(rows, columns=["r", "a*", "b*", *(f"ln L: {n}" for n in names)]),
    ]


def summary(s: Scope) -> Any:
    """The row of the complete test holds the estimates by moments."""
    stops, mean = np.array([UNITS, *STOPS]), s["moments"][0]
    tau, *errors = s["trade_off"]
    laws = np.vstack([s["moment_estimates"], answers.fits(s)[:, :2]])
    table = {
        "r": stops,
        _("t(r), hours"): np.sort(s["lifetimes"])[stops - 1],
        "τ": np.append(1, tau).round(3),
        "a": s.scale,
        "a*": laws[:, 0],
        "b": s.shape,
        "b*": laws[:, 1].round(3),
    }
    for law, task, delta in zip(LAWS, ("exponential_mean", "weibull_mean"), errors, strict=True):
        table[f"T*, {_(law)}"] = np.append(mean, s[task])
        table[f"δ, {_(law)}"] = np.append(0, delta).round(4)
    return pd.DataFrame(table)


def risks(s: Scope) -> Any:
    row = [_("Risk"), *(f"{answers.risk(s.shape, r):.3f}" for r in answers.CHOICES)]
    accepted = _("Your customer accepts a risk of at most **{risk}**.")
    return [
        markdown_table(["r", *map(str, answers.CHOICES)], [row]),
        accepted.format(risk=s.accepted_risk),
    ]


def spread(s: Scope) -> Any:
    errors = 100 * np.array([answers.repeated_errors(s.shape, r) for r in STOPS]).T
    sides, places = panels(2), range(len(STOPS))
    for index, name in enumerate(map(_, LAWS)):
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
    """A sample and a scale that are no student's, so that no position shows an answer."""
    u = s.code.uniforms("life-test/explore", UNITS)
    times, failed = plans.censor(answers.lifetimes(u, EXPLORED_SCALE, shape), r)
    laws = {
        _("True law"): Weibull(EXPLORED_SCALE, shape),
        _("Weibull"): fit(times, failed).law,
        _("Exponential"): fit(times, failed, law="exponential").law,
    }
    t = np.linspace(0, 2.5 * EXPLORED_SCALE, 200)
    label = _("{law}: mean {mean} h")
    rows = {label.format(law=n, mean=f"{x.mean():.0f}"): x.sf(t) for n, x in laws.items()}
    ax = curves(t, rows, xlabel=_("t, hours"), ylabel=_("Probability of survival P"))
    ax.axvspan(0, times[-1], color="0.9", zorder=0, label=_("Seen by the test"))
    ax.set(xlim=(0, t[-1]), ylim=(0, 1.02))
    ax.legend()
    return ax


def supplier_report(s: Scope) -> Any:
    numbers = [_("Failure number"), *map(str, range(1, len(s.log_hours) + 1))]
    log = markdown_table(numbers, [[_("Hour"), *s.log_hours], [_("Place"), *s.log_places]])
    required = _("Your customer needs a mean life of at least **{hours}** hours.")
    return [f"> {supplier.plan_of(s.code).story()}", log, required.format(hours=s.required_mean)]


def supplier_timeline(s: Scope) -> Any:
    """One line a place, with the hours that each fan worked."""
    plan, ax = supplier.plan_of(s.code), panels(1, (8.6, 4.8))[0]
    fans = plan.fans(supplier.log_of(s.code))
    marks: dict[bool, list[tuple[float, int]]] = {True: [], False: []}
    for fan in fans:
        off, on = plan.idle(fan.place)
        spells = [(fan.start, min(fan.stop, off)), (max(fan.start, on), fan.stop)]
        spells = [(start, stop) for start, stop in spells if start < stop]
        ax.hlines([fan.place] * len(spells), *np.transpose(spells), color=line(0)["color"])
        marks[fan.failed].append(last := (spells[-1][1], fan.place))
        side: dict[str, Any] = (
            {"xytext": (-5, 3), "ha": "right"} if fan.failed else {"xytext": (7, -3)}
        )
        ax.annotate(str(fan.worked), last, textcoords="offset points", fontsize=9, **side)
    ax.plot(*np.transpose(marks[True]), "x", color=line(1)["color"], mew=2, label=_("Failure"))
    ax.plot(*np.transpose(marks[False]), ">", color=line(0)["color"], label=_("Still working"))
    ax.set(xlabel=_("The stand's clock, hours"), ylabel=_("Place"))
    ax.set(xlim=(0, 1.08 * plan.end(s.log_hours)), yticks=range(1, plan.places + 1))
    ax.grid(visible=False)
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.14), ncols=2, frameon=False)
    return ax


def stand(s: Scope) -> Any:
    rows = [
        [_("Places on the stand"), STAND_PLACES],
        [_("Duration T, hours"), s.stand_hours],
        [_("Failures r"), s.stand_failures],
    ]
    return pd.DataFrame(rows, columns=[_("Quantity"), _("Value")])


_PLANS = {name: f"[{name}]" for name in sorted(plans.PLANS, key=lambda name: name != "NUr")}

VIEWS = {
    "plans": View(plan_timeline, {"plan": Select(N_("Plan"), _PLANS)}),
    "shapes": View(shapes),
    "empirical": View(empirical),
    "decisions": View(decisions, needs=["kolmogorov_test"]),
    "sample": View(sample_table, needs=["kolmogorov_d"]),
    "fitted": View(fitted),
    "summary": View(summary),
    "spread": View(spread, needs=["trade_off"]),
    "risks": View(risks),
    "bounds": View(bounds, needs=["estimate"]),
    "supplier": View(supplier_report),
    "supplier_timeline": View(supplier_timeline, needs=["supplier_total", "supplier_sample"]),
    "explore": View(
        explore,
        {
            "r": Slider(N_("Stop at failure r"), 5, UNITS, 50, step=5),
            "shape": Slider(N_("True shape b"), 0.7, 5.0, 1.5, step=0.05),
        },
    ),
    "stand": View(stand),
}
