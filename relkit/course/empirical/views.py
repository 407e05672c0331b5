"""The tables and pictures of lab 4."""

from dataclasses import replace
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator

from relkit import goodness
from relkit.fitting import fit
from relkit.i18n import N_, _
from relkit.plots import goodness as plots
from relkit.plots.fitting import fitted_curves, probability_plot
from relkit.plots.style import axes, line, panels
from relkit.workbook import Scope, Slider, View, markdown_table, number

from . import answers, data, design, service

_SHOWN_RECORDS = slice(None, None, 10)


def by_interval(s: Scope, columns: dict[str, Any]) -> pd.DataFrame:
    edges = answers.edges(s)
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
        ax.xaxis.set_major_locator(MaxNLocator(4))
    return sides[0]


def papers(s: Scope) -> Any:
    figure, grid = plt.subplots(2, 3, figsize=(10.5, 6.2), layout="constrained")
    laws = answers.fitted_laws(s.times)
    for ax, law in zip(grid.flat, laws.values(), strict=False):
        probability_plot(s.times, None, law, ax, unit=_("h"))
        ax.get_legend().remove()
        ax.set_title(law.title)
        ax.grid(alpha=0.3)
        if ax.get_xscale() == "linear":
            ax.xaxis.set_major_locator(MaxNLocator(4))
    table = goodness.histogram(s.times)
    ax = plots.histogram(table, "density", list(laws.values()), grid.flat[-1])
    ax.set_ylim(0, 1.7 * table.density.max())
    ax.legend(fontsize="x-small", loc="upper right")
    return figure


def claim(s: Scope) -> Any:
    shocks, wear = design.causes(s.code)
    units = {"r": _("per hour"), "a": _("hours"), "w": _("per hour"), "b": _("hours")}
    rows = [
        [f"${x}$", f"`g.{x}`", f"{np.format_float_positional(getattr(s, x), trim='-')} {unit}"]
        for x, unit in units.items()
    ]
    return [
        _("**Sudden failures.** {story}").format(story=_(shocks.story)),
        _("**Wear.** {story}").format(story=_(wear.story)),
        markdown_table([_("Quantity"), _("In Python"), _("Value")], rows),
    ]


def band(s: Scope) -> Any:
    ax = plots.distribution(goodness.distribution(s.times))
    t = np.linspace(0, s.times.max(), 200)
    ax.plot(t, s["design_law"](t), label=_("The designers' law"), **line(1))
    ax.legend(loc="lower right")
    return ax


def bootstrap(
    s: Scope, law: str, statistics: Any, limits: Any = (None, None), repeats: int = 999
) -> Any:
    """The simulated statistics. Without `limits`, they set the limits themselves."""
    tabled = answers.TABLED_D / np.sqrt(len(s.times)), answers.TABLED_OMEGA
    tests = {"D": "kolmogorov", "Nω²": "omega-squared"}
    sides, rows = panels(2), []
    for i, (name, test) in enumerate(tests.items()):
        result = goodness.bootstrap(s.times, law, test=test, repeats=repeats, rng=int(s.times[0]))
        result = replace(result, statistic=statistics[i], critical=limits[i] or result.critical)
        plots.bootstrap(result, tabled[i], sides[i]).set_xlabel(name)
        limit = limits[i] or float(number(result.critical, 2))
        rows.append([name, result.statistic, tabled[i], limit])
    header = [_("Test statistic"), _("Sample"), _("Tabled limit"), _("Bootstrap limit")]
    return [sides[0], pd.DataFrame(rows, columns=header).round(5)]


def candidate_bootstrap(s: Scope) -> Any:
    law = answers.candidate_law(s)
    statistics = s["gaps"](law.cdf(np.sort(s.times)))
    limits = answers.fitted_limits(law, len(s.times)).round(5)
    return bootstrap(s, law.name, statistics, limits, repeats=299)


def characteristics_table(s: Scope) -> pd.DataFrame:
    rows = [[_("Sample"), *s["characteristics"]]]
    rows += [[x.title, *answers.characteristics(x)] for x in answers.fitted_laws(s.times).values()]
    header = [_("Law"), _("Mean, hours"), "v", "A", "E", _("t₁₀, hours")]
    digits = dict(zip(header[1:], (0, 3, 2, 2, 0), strict=True))
    return pd.DataFrame(rows, columns=header).round(digits)


def comparison(s: Scope) -> Any:
    tests, untested = answers.own_tests(s), np.full((3, 2), np.nan)
    rows = [
        [law.title, f'"{name}"', *(float(f"{x:.4g}") for x in tests.get(name, untested).flat)]
        for name, law in answers.fitted_laws(s.times).items()
    ]
    header = [_("Law"), _("In Python")]
    for statistic in ("χ²", "D", "Nω²"):
        header += [statistic, _("Limit of {statistic}").format(statistic=statistic)]
    return [pd.DataFrame(rows, columns=header), characteristics_table(s)]


def truth(s: Scope, name: str) -> Any:
    laws = {
        _("Your choice"): fit(s.times, law=name).law,
        _("Hidden law"): data.hidden_law(s.code),
    }
    rows = [[role, x.title, *x.quantile([0.5, 0.1, 0.001]).round(1)] for role, x in laws.items()]
    times = [_("{percent}% failed by, hours").format(percent=p) for p in (50, 10, 0.1)]
    table = pd.DataFrame(rows, columns=["", _("Law"), *times])
    if table[times[-1]].min() >= 0:
        return table
    note = _("A negative time is a warning: the normal law cannot describe the earliest failures.")
    return [table, note]


def service_rules(s: Scope) -> Any:
    clock, criterion = service.rules(s.code)
    events = [[f'`"{name}"`', _(meaning)] for name, meaning in service.EVENTS.items()]
    hours = _("**Hours.** A shift lasts {shift} hours, `g.shift`. {story}")
    return [
        markdown_table(["`event`", _("What happened")], events),
        hours.format(shift=s.shift, story=_(clock.story).format(**service.DAYS)),
        _("**The failure criterion.** {story}").format(story=_(criterion.story)),
        _("Some of the {count} records:").format(count=len(s.log)),
        pd.DataFrame(s.log[_SHOWN_RECORDS], columns=["first", "last", "event"]),
    ]


def survival(s: Scope, ages: Any, failed: Any, estimate: Any) -> Any:
    t = np.append(0, ages)
    steps = {
        _("Kaplan–Meier"): estimate,
        _("Failures alone"): 1 - np.cumsum(failed) / failed.sum(),
    }
    ax = axes()
    for index, (label, curve) in enumerate(steps.items()):
        ax.step(t, np.append(1, curve), where="post", label=label, **line(index))
    complete = 1 - goodness.distribution(s.times)(grid := np.linspace(0, t[-1], 400))
    ax.plot(grid, complete, label=_("Complete test"), **line(2))
    ax.plot(ages[failed == 0], estimate[failed == 0], "k|", label=_("Had not failed"))
    ax.set(xlabel=_("t, hours"), ylabel=_("Probability of survival P"))
    ax.legend()
    return ax


def service_survival(s: Scope) -> Any:
    ages, failed = service.by_age(s["service_log"])
    return survival(s, ages, failed, s["survival_curve"](failed.astype(int)))


def bearings(s: Scope) -> Any:
    laws = answers.bearing_laws()
    return fitted_curves(data.bearing_lives(), None, laws, unit=_("millions of revolutions"))


VIEWS = {
    "histogram_table": View(histogram_table),
    "histograms": View(
        histograms,
        lambda s: {
            "intervals": Slider(N_("Intervals L"), 3, 40, data.interval_count(len(s.times)), 1)
        },
        needs=["density", "hazard", "bars_figure"],
    ),
    "claim": View(claim),
    "band": View(band, needs=["steps_figure"]),
    "papers": View(papers, needs=["density", "bars_figure"]),
    "expected": View(lambda s: by_interval(s, {_("Expected"): s["expected_counts"]})),
    "bootstrap": View(candidate_bootstrap),
    "comparison": View(comparison),
    "truth": View(lambda s: truth(s, s["final_choice"][0]), needs=["final_choice"]),
    "service_rules": View(service_rules),
    "survival": View(service_survival),
    "bearings": View(bearings, needs=["bearing_rating"]),
}
