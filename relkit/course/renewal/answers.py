"""The solvers of lab 9, and the intermediate values that its hints compare."""

from functools import partial
from typing import Any

import numpy as np
from scipy.special import ndtri

from relkit import renewal
from relkit.i18n import _
from relkit.laws import Exponential
from relkit.workbook import Curve, Scope, number

from . import data

MOMENT = 1000.0  # at which the bounds and the flow are asked, hours
FIRST_HOURS = 100.0
FIGURE_TIMES = np.linspace(0, 400, 81)


def moments(s: Scope) -> Any:
    return np.ravel([(law.mean(), law.std()) for law in data.devices(s)])


def bounds(s: Scope, device: int = 1) -> Any:
    return np.array(renewal.bounds(data.devices(s)[device], MOMENT))


def on_grid(failed: Any, weights: Any = None) -> Any:
    """H = F + H∗weights, by the lesson's rule."""
    weights = np.diff(failed) if weights is None else weights
    count = np.zeros(len(failed))
    for i in range(1, len(failed)):
        count[i] = failed[i] + count[:i][::-1] @ weights[:i]
    return count


def flow(s: Scope) -> Any:
    count = s["equation"](data.wear_on_grid(s, MOMENT + data.STEP))
    return np.array([(count[-1] - count[-3]) / (2 * data.STEP), 2 * s.c * MOMENT])


def flow_steps(s: Scope) -> dict[str, Any]:
    count = s["equation"](data.wear_on_grid(s, MOMENT + data.STEP))
    return {"H": count, "flow": flow(s)[0], "hazard": flow(s)[1]}


def mean_counts(s: Scope) -> Any:
    return s.period / s["moments"][::2]


def variations(s: Scope) -> Any:
    return s["moments"][1::2] / s["moments"][::2]


def asymptote(s: Scope) -> Any:
    return mean_counts(s) + (variations(s) ** 2 - 1) / 2


def margins(s: Scope) -> Any:
    return ndtri(data.CONFIDENCE) * variations(s) * np.sqrt(mean_counts(s))


def with_stock(needed: Any, rounded: Any = np.ceil) -> Any:
    return np.append(needed, rounded(needed))


def steady(s: Scope) -> Any:
    """One row a device, and one column a contract."""
    lives = s["moments"][::2, None]
    return lives / (lives + s.repair_times)


def availability(t: Any, rate: float, mu: float) -> Any:
    return renewal.availability(Exponential(rate), Exponential(mu), t)


def own_availability(s: Scope, t: Any) -> Any:
    return s["availability"](t, s.failure_rate, data.repair(s).rate)


def availability_curves(s: Scope) -> list[Curve]:
    def under(repair_time: float, t: Any) -> Any:
        return s["availability"](t, s.failure_rate, 1 / repair_time)

    label = _("Tr = {hours} h")
    return [
        Curve(label.format(hours=number(each)), FIGURE_TIMES, partial(under, each))
        for each in s.repair_times
    ]


def mean_availability(s: Scope) -> float:
    nodes, weights = np.polynomial.legendre.leggauss(12)
    return float(own_availability(s, FIRST_HOURS * (nodes + 1) / 2) @ weights / 2)


def areas(s: Scope) -> Any:
    """Under each device's P, beyond the length of a flood."""
    z = s.mission
    return np.array([law.sf(z) * law.mean_residual_life(z) for law in data.devices(s)])


def operational(s: Scope, repair_time: float | None = None) -> Any:
    repair_time = s.repair_times[2] if repair_time is None else repair_time
    return areas(s) / (s["moments"][::2] + repair_time)


def as_if_new(s: Scope) -> Any:
    laws, repair = data.devices(s), data.repair(s)
    return np.array([renewal.steady_availability(law, repair) * law.sf(s.mission) for law in laws])


def derivatives(p: Any, rates: Any) -> Any:
    return p @ rates - p * rates.sum(axis=1)


def kolmogorov_probes(s: Scope) -> list[tuple[Any, ...]]:
    weights = np.sqrt(np.arange(len(s.rates), 0, -1))
    other = np.array([[0, 0.3, 0.1], [2.0, 0, 0.7], [0, 5.0, 0]])
    return [(weights / weights.sum(), s.rates), (np.array([0.6, 0.3, 0.1]), other)]


def at_start(s: Scope) -> tuple[Any, Any]:
    return np.eye(len(s.rates))[0], s.rates


def up_matrix(s: Scope) -> Any:
    return np.diag(s.rates[s.up].sum(axis=1)) - s.rates[np.ix_(s.up, s.up)]


def times_to_failure(s: Scope, transposed: bool = False) -> Any:
    matrix = up_matrix(s)
    return np.linalg.solve(matrix.T if transposed else matrix, np.ones(len(s.up)))
