"""Figures of a sample beside the laws that may describe it."""

from collections.abc import Iterable, Mapping

import numpy as np
from matplotlib.axes import Axes

from relkit.arguments import one_of
from relkit.goodness import Bootstrap, Distribution, Histogram
from relkit.i18n import N_, _
from relkit.laws import Law
from relkit.plots.style import COLOURS, axes, line

__all__ = ["bootstrap", "distribution", "histogram"]

Laws = Mapping[str, Law] | Iterable[Law]

# What a histogram can show: the law's matching function, and the axis label.
_KINDS = {
    "density": ("pdf", N_("Density f, 1/{unit}")),
    "reliability": ("sf", N_("Reliability P")),
    "hazard": ("hazard", N_("Hazard λ, 1/{unit}")),
}


def distribution(
    empirical: Distribution,
    laws: Laws = (),
    ax: Axes | None = None,
    *,
    band: bool = True,
    unit: str | None = None,
) -> Axes:
    """The steps of F* in their confidence band. `laws` is a list, or a dict by label.

    >>> from relkit import goodness
    >>> from relkit.laws import Weibull
    >>> law = Weibull(scale=1000, shape=2)
    >>> ax = distribution(goodness.distribution(law.sample(50, rng=1)), [law])
    """
    ax = axes(ax)
    end = empirical.times[-1] * 1.05
    t = np.concatenate([[0], empirical.times, [end]])
    steps = np.concatenate([[0], empirical.cdf, [1]])
    ax.step(t, steps, where="post", label=_("Sample"), **line(0))
    if band:
        lower, upper = np.clip([steps - empirical.half_width, steps + empirical.half_width], 0, 1)
        label = _("Confidence band")
        ax.fill_between(t, lower, upper, step="post", color=COLOURS[0], alpha=0.15, label=label)
    _draw_laws(ax, laws, "cdf", np.linspace(0, end, 300))
    ax.set(xlabel=_("Time, {unit}").format(unit=_unit(unit)), ylabel=_("Share failed F"))
    ax.legend(loc="lower right")
    return ax


def histogram(
    table: Histogram,
    kind: str = "density",
    laws: Laws = (),
    ax: Axes | None = None,
    *,
    unit: str | None = None,
) -> Axes:
    """Bars of the "density", "reliability" or "hazard". The last hazard bar is hatched.

    >>> from relkit import goodness
    >>> from relkit.laws import Weibull
    >>> law = Weibull(scale=1000, shape=2)
    >>> ax = histogram(goodness.histogram(law.sample(150, rng=1)), "hazard", [law])
    """
    one_of("kind", kind, _KINDS)
    ax = axes(ax)
    function, label = _KINDS[kind]
    bars = ax.bar(
        table.edges[:-1],
        getattr(table, kind),
        table.width,
        align="edge",
        color=(COLOURS[0], 0.3),
        edgecolor=COLOURS[0],
    )
    if kind == "hazard":  # it is 1/Δ whatever the law
        bars[-1].set(facecolor="none", hatch="//", alpha=0.4)
    top = 1.3 * getattr(table, kind).max()
    if _draw_laws(ax, laws, function, np.linspace(table.edges[0], table.edges[-1], 300)):
        ax.legend()
        ax.set_ylim(0, min(top, ax.get_ylim()[1]))
    ax.set_xlabel(_("Time, {unit}").format(unit=_unit(unit)))
    ax.set_ylabel(_(label).format(unit=_unit(unit)))
    return ax


def bootstrap(result: Bootstrap, tabled: float | None = None, ax: Axes | None = None) -> Axes:
    """The simulated statistics, with the sample's own, the bootstrap limit and a `tabled` one.

    >>> from relkit import goodness
    >>> ax = bootstrap(goodness.bootstrap([100, 200, 300, 400, 1000], trials=99, rng=1))
    """
    ax = axes(ax)
    ax.hist(result.simulated, bins=25, color=(COLOURS[0], 0.3), edgecolor=COLOURS[0])
    ax.axvline(result.statistic, label=_("Sample"), color="black", linewidth=1.8)
    ax.axvline(result.critical, label=_("Bootstrap limit"), **line(1))
    if tabled is not None:
        ax.axvline(tabled, label=_("Tabled limit"), **line(2))
    ax.set(xlabel=_("Test statistic"), ylabel=_("Simulated samples"))
    ax.legend(framealpha=1)
    return ax


def _unit(unit: str | None) -> str:
    return _("h") if unit is None else _plain(unit)


def _plain(text: str) -> str:
    return text.replace("$", r"\$")


def _draw_laws(ax: Axes, laws: Laws, function: str, t: np.ndarray) -> bool:
    named = list(laws.items()) if isinstance(laws, Mapping) else [(x.title, x) for x in laws]
    for index, (label, law) in enumerate(named, start=1):
        ax.plot(t, getattr(law, function)(t), label=_plain(label), **line(index))
    return bool(named)
