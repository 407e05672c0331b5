"""Indicators from counts of failures by interval."""

import numpy as np
from numpy.typing import ArrayLike

from relkit.arguments import Floats, amount, non_negative, whole
from relkit.errors import InputError
from relkit.i18n import _

_MAX_UNITS = 10**12


class Batch:
    """`units` that start together at `edges[0]` and are neither repaired nor replaced.

    `failures[i]` of them fail between `edges[i]` and `edges[i + 1]`.

    If units leave the test before they fail, use `relkit.fitting.kaplan_meier` on their times.

    >>> batch = Batch(1000, edges=[0, 100, 200], failures=[10, 30])
    >>> batch.reliability.tolist(), batch.density.tolist()
    ([1.0, 0.99, 0.96], [0.0001, 0.0003])
    """

    def __init__(self, units: int, edges: ArrayLike, failures: ArrayLike) -> None:
        self.units = whole("units", units, 1, _MAX_UNITS)
        self.edges, self.failures = _checked_counts(edges, failures)
        total = np.cumsum(self.failures)
        if total[-1] > self.units:
            first = np.argmax(total > self.units)
            message = _("There are more failures than units: {n:.0f} of {units} by the time {t:g}.")
            raise InputError(
                message.format(n=total[first], units=self.units, t=self.edges[first + 1])
            )

    def __repr__(self) -> str:
        return f"Batch({self.units}, {self.edges.tolist()}, {self.failures.astype(int).tolist()})"

    @property
    def survivors(self) -> Floats:
        """N(t) at every edge."""
        return self.units - self._failed

    @property
    def reliability(self) -> Floats:
        """P(t) = N(t)/N₀ at every edge."""
        return self.survivors / self.units

    @property
    def unreliability(self) -> Floats:
        """Q(t) = n(t)/N₀ at every edge."""
        return self._failed / self.units

    @property
    def density(self) -> Floats:
        """f = Δn/(N₀Δt) in every interval."""
        return self.failures / (self.units * np.diff(self.edges))

    @property
    def hazard(self) -> Floats:
        """λ = Δn/(N̄Δt), N̄ being the mean of N at an interval's ends; NaN once no unit is left."""
        at_risk = (self.survivors[:-1] + self.survivors[1:]) / 2
        return rates(self.failures, at_risk * np.diff(self.edges))

    def conditional_reliability(self, t1: float, t2: float) -> float:
        """P(t₁, t₂) = N(t₂)/N(t₁): of the units that reach the edge t₁, the share that reach t₂.

        >>> batch = Batch(1000, edges=[0, 100, 200], failures=[10, 30])
        >>> round(batch.conditional_reliability(100, 200), 4)  # 960/990
        0.9697
        """
        first, last = self._edge("t1", t1), self._edge("t2", t2)
        if last < first:
            raise InputError(_("The end comes before the start."))
        if not self.survivors[first]:
            raise InputError(_("No unit is left at the time {t:g}.").format(t=self.edges[first]))
        return float(self.survivors[last] / self.survivors[first])

    @property
    def _failed(self) -> Floats:
        return np.concatenate([[0], np.cumsum(self.failures)])

    def _edge(self, name: str, t: float) -> int:
        t = amount(name, t)
        index = int(np.argmin(abs(self.edges - t)))
        if not np.isclose(self.edges[index], t, rtol=1e-9, atol=0):
            message = _("The units were not counted at {t:g}. The nearest count is at {nearest:g}.")
            raise InputError(message.format(t=t, nearest=self.edges[index]))
        return index


def failure_flow(units: int, edges: ArrayLike, failures: ArrayLike) -> Floats:
    """ω = Δn/(N₀Δt) for units that are repaired or replaced, so may fail more than once.

    >>> failure_flow(10, edges=[0, 100, 300], failures=[5, 24]).tolist()
    [0.005, 0.012]
    """
    times, counts = _checked_counts(edges, failures)
    return counts / (whole("units", units, 1, _MAX_UNITS) * np.diff(times))


def checked_edges(edges: ArrayLike) -> Floats:
    times = non_negative("edges", edges).copy()
    if times.ndim != 1 or times.size < 2 or (np.diff(times) <= 0).any():
        raise InputError(_("'edges' must be a list of two or more rising times."))
    return times


def _checked_counts(edges: ArrayLike, failures: ArrayLike) -> tuple[Floats, Floats]:
    times, counts = checked_edges(edges), non_negative("failures", failures).copy()
    if counts.shape != (times.size - 1,):
        message = _("Give one count for each interval. Intervals: {intervals}. Counts: {counts}.")
        raise InputError(message.format(intervals=times.size - 1, counts=counts.size))
    for count in counts[counts != counts.round()][:1]:
        raise InputError(_("'{text}' is not a count.").format(text=f"{count:.12g}"))
    times.flags.writeable = counts.flags.writeable = False
    return times, counts


def rates(counts: Floats, exposure: Floats) -> Floats:
    return np.divide(counts, exposure, out=np.full(len(counts), np.nan), where=exposure > 0)
