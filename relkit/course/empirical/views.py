"""The tables and pictures of lab 4."""

from dataclasses import astuple, replace
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.ticker import LogLocator, MaxNLocator

from relkit import goodness
from relkit.course.empirical import data
from relkit.fitting import fit
from relkit.i18n import N_, _
from relkit.plots import goodness as plots
from relkit.plots.fitting import fitted_curves, probability_plot
from relkit.plots.style import axes, line, panels
from relkit.workbook import Scope, Slider, View, number

# The limits at level 0.05 that books print: of √N·D, and of Nω².
TABLED_D, TABLED_OMEGA = 1.36, 0.461


def distribution(s: Scope) -> Any:
    return plots.distribution(goodness.distribution(s.times))


def by_interval(s: Scope, columns: dict[str, Any]) -> pd.DataFrame:
    edges = data.edges(s)
    ends = {_("From, hours"): edges[:-1], _("To, hours"): edges[1:]}
    return pd.DataFrame(
        {"j": range(len(edges) - 1), **ends, "n": s["counts"].astype(int), **columns}
    )


def histogram_table(s: Scope) -> Any:
    reliability, hazard = s["hazard"]
    columns = {"f": s["density"], "P": reliability, "λ": hazard, "f/P": s["density"] / reliability}
    return by_interval(s, columns)


def histograms(s: Scope, intervals: int) -> Any:
    table, sides = goodness.histogram(s.times, intervals), panels(3, (10.5, 3.7))
    for kind, ax in zip(("density", "reliability", "hazard"), sides, strict=True):
        plots.histogram(table, kind, ax=ax)
    return sides[0]


def papers(s: Scope) -> Any:
    figure, grid = plt.subplots(2, 3, figsize=(10.5, 6.2), layout="constrained")
    laws = data.fitted_laws(s.times)
    for ax, law in zip(grid.flat, laws.values(), strict=False):
        probability_plot(s.times, None, law, ax, unit=_("h"))
        ax.get_legend().remove()
        ax.set_title(law.title)
        ax.grid(alpha=0.3)
        if ax.get_xscale() == "linear":
            ax.xaxis.set_major_locator(MaxNLocator(4))
        elif ax.get_xlim()[1] > 20 * ax.get_xlim()[0]:
            wide = ax.get_xlim()[1] > 300 * ax.get_xlim()[0]  # a small panel holds few labels
            ax.xaxis.set_major_locator(LogLocator(subs=(1,) if wide else (1, 3)))
    table = goodness.histogram(s.times)
    ax = plots.histogram(table, "density", list(laws.values()), grid.flat[-1])
    ax.set_ylim(0, 1.7 * table.density.max())
    ax.legend(fontsize="x-small", loc="upper right")
    return figure


def expected(s: Scope) -> Any:
    return by_interval(s, {_("Expected"): s["expected"]})


def bootstrap(s: Scope) -> Any:
    limits = {"kolmogorov": TABLED_D / np.sqrt(len(s.times)), "omega-squared": TABLED_OMEGA}
    sides, rows = panels(2), []
    own = zip(sides, ("D", "Nω²"), s["distances"], limits.items(), strict=True)
    for ax, name, statistic, (test, tabled) in own:
        result = goodness.bootstrap(s.times, test=test, rng=int(s.times[0]))
        result = replace(result, statistic=statistic)
        plots.bootstrap(result, tabled, ax).set_xlabel(name)
        rows.append([name, result.statistic, tabled, float(number(result.critical, 2))])
    header = [_("Test statistic"), _("Sample"), _("Tabled limit"), _("Bootstrap limit")]
    return [sides[0], pd.DataFrame(rows, columns=header)]


def comparison(s: Scope) -> Any:
    rows = [[_("Sample"), "", np.nan, np.nan, *s["characteristics"]]]
    tests = data.pearson_tests(s.times, s["pearson"])
    for name, law in data.fitted_laws(s.times).items():
        verdict = tests.get(name, (np.nan, np.nan))
        rows.append([law.title, f'"{name}"', *verdict, *astuple(goodness.characteristics(law))])
    header = [_("Law"), "law", "χ²", _("Limit"), _("Mean, hours"), "v", "A", "E"]
    table = pd.DataFrame(rows, columns=[*header, _("t₁₀, hours")])
    return table.round(dict(zip(table.columns[2:], (2, 2, 0, 3, 2, 2, 0), strict=True)))


def truth(s: Scope) -> Any:
    if s["law"] not in data.supported(s.times):
        return _("Choose a law that the data support, and the hidden law will be shown.")
    laws = {
        _("Your choice"): fit(s.times, law=s["law"]).law,
        _("Hidden law"): data.hidden_law(s.code),
    }
    rows = [[role, x.title, *x.quantile([0.5, 0.1, 0.001]).round(1)] for role, x in laws.items()]
    times = [_("{percent}% failed by, hours").format(percent=p) for p in (50, 10, 0.1)]
    table = pd.DataFrame(rows, columns=["", _("Law"), *times])
    if table[times[-1]].min() >= 0:
        return table
    note = _("A negative time is a warning: the normal law cannot describe the earliest failures.")
    return [table, note]


def field(s: Scope) -> Any:
    t, failed = np.append(0, s.field_times), s.field_failed
    estimate = s["kaplan_meier"](failed)
    steps = {
        _("Kaplan–Meier"): estimate,
        _("Failures alone"): 1 - np.cumsum(failed) / failed.sum(),
    }
    ax = axes()
    for index, (label, curve) in enumerate(steps.items()):
        ax.step(t, np.append(1, curve), where="post", label=label, **line(index))
    complete = 1 - goodness.distribution(s.times)(grid := np.linspace(0, t[-1], 400))
    ax.plot(grid, complete, label=_("Complete test"), **line(2))
    ax.plot(t[1:][failed == 0], estimate[failed == 0], "k|", label=_("Still working"))
    ax.set(xlabel=_("t, hours"), ylabel=_("Probability of survival P"))
    ax.legend()
    return ax


def bearings(s: Scope) -> Any:
    times = data.bearing_lives()
    laws = [fit(times, law=law) for law in ("weibull", "exponential")]
    return fitted_curves(times, None, laws, unit=_("millions of revolutions"))


VIEWS = {
    "distribution": View(distribution, needs=["share_failed"]),
    "histogram_table": View(histogram_table),
    "histograms": View(
        histograms,
        lambda s: {
            "intervals": Slider(N_("Intervals L"), 3, 40, data.interval_count(len(s.times)), 1)
        },
        needs=["density", "hazard"],
    ),
    "papers": View(papers, needs=["density"]),
    "expected": View(expected),
    "bootstrap": View(bootstrap, needs=["distances"]),
    "comparison": View(comparison, needs=["pearson", "rejected"]),
    "truth": View(truth),
    "field": View(field),
    "bearings": View(bearings),
}
