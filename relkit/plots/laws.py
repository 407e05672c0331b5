"""Figures of lifetime laws."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from relkit.arguments import one_of
from relkit.errors import InputError
from relkit.i18n import N_, _
from relkit.laws import Law
from relkit.plots.style import curves

__all__ = ["compare"]

AXIS_LABELS = {
    "sf": N_("Probability of survival P"),
    "cdf": N_("Probability of failure Q"),
    "pdf": N_("Density f, per hour"),
    "hazard": N_("Hazard λ, per hour"),
}


def compare(
    laws: Sequence[Law], function: str = "sf", t: ArrayLike | None = None, ax: Axes | None = None
) -> Axes:
    """The "sf", "cdf", "pdf" or "hazard" of each law, by default until 99% of units have failed.

    >>> from relkit.laws import Exponential, Weibull
    >>> ax = compare([Exponential(rate=0.001), Weibull(scale=1000, shape=2)], "hazard")
    """
    one_of("function", function, AXIS_LABELS)
    if not laws:
        raise InputError(_("'{name}' must be a list of one or more laws.").format(name="laws"))
    if t is None:
        t = np.linspace(0, max(law.quantile(0.99) for law in laws), 401)[1:]
    titles = [law.title for law in laws]
    if len(set(titles)) < len(titles):
        titles = [f"{number}. {title}" for number, title in enumerate(titles, 1)]
    rows = {title: getattr(law, function)(t) for title, law in zip(titles, laws, strict=True)}
    return curves(t, rows, ax, xlabel=_("t, hours"), ylabel=_(AXIS_LABELS[function]))
