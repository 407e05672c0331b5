"""The solvers of lab 2. Each follows the student's own graph, in its own order of states."""

from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import Any

import numpy as np

from relkit.duplex.variants import PROBABILITIES
from relkit.errors import InputError
from relkit.workbook import Curve, Scope

from .graph_task import attempt, varied

WRITTEN = 3  # the equations that the student writes by hand
FIXED = ("lam0", "mu")  # one of them leads in every variant, so the decision is among the rest
FACTORS = np.geomspace(0.1, 10, 9)
TIE = 0.03  # sensitivities this near, relatively, are equally good choices


def derivatives(s: Scope) -> Callable[[Any], Any]:
    matrix = attempt(s).matrix
    return lambda p: matrix @ p


def trial_probabilities(s: Scope) -> list[tuple[Any, ...]]:
    """Unequal shares, then certainty of each state in turn, which shows each coefficient."""
    size = len(s["graph"].states)
    shares = np.arange(size, 0, -1)
    return [(p,) for p in (shares / shares.sum(), *np.eye(size))]


def with_ones(matrix: Any, row: int = -1) -> Any:
    changed = np.array(matrix)
    changed[row] = 1
    return changed


def earlier(s: Scope, task: str) -> Any:
    """An earlier answer, provided that the graph behind it is a real attempt."""
    attempt(s)
    return s[task]


def normalised(s: Scope) -> Any:
    return with_ones(earlier(s, "matrix"))


def right_sides(s: Scope) -> Any:
    return np.eye(len(attempt(s).states))[-1]


def probabilities(s: Scope, matrix: Any) -> Any:
    chain = attempt(s)
    if np.array_equal(matrix, with_ones(chain.matrix)):
        return chain.stationary()
    return np.linalg.solve(matrix, right_sides(s))


def down_shares(s: Scope) -> Any:
    return s["probabilities"][attempt(s).is_down]


def flow(s: Scope, sources: Any, targets: Any) -> float:
    """How often the system jumps from one set of states to another."""
    flows = s["probabilities"][:, None] * attempt(s).rates
    return float(flows[sources][:, targets].sum())


def frequency(s: Scope) -> float:
    down = attempt(s).is_down
    return flow(s, ~down, down)


def crossings(s: Scope) -> Any:
    """The arrows from an up state to a down state, as pairs of numbers."""
    chain = attempt(s)
    return np.argwhere(chain.rates * np.outer(~chain.is_down, chain.is_down))


def textbook_down_time(s: Scope) -> float:
    chain = attempt(s)
    exits = chain.rates.sum(axis=1)[chain.is_down]
    return float((down_shares(s) / exits).sum() / s["unavailability"])


def scaled(s: Scope, name: str, factor: float) -> dict[str, float]:
    """A rate times a factor; of a probability, it is the complement that is multiplied."""
    value = float(getattr(s, name))
    return {name: 1 - factor * (1 - value) if name in PROBABILITIES else factor * value}


def per_cent_changes(s: Scope, changes: Iterable[dict[str, float]]) -> Any:
    """By how many per cent each of these changes to the parameters moves U."""
    before, *after = (chain.unavailability() for chain in varied(s, [{}, *changes]))
    if all(each == before for each in after):
        raise InputError("a graph of bare numbers has no sensitivities to carry")
    return 100 * (np.array(after) / before - 1)


def sensitivities(s: Scope) -> Any:
    return per_cent_changes(s, (scaled(s, name, 1.01) for name in s.names))


def plain_sensitivities(s: Scope) -> Any:
    """To each parameter as it stands, so that a probability near 1 leads by its scale alone."""
    return per_cent_changes(s, ({name: 1.01 * getattr(s, name)} for name in s.names))


def by_name(s: Scope, task: str) -> dict[str, float]:
    return dict(zip(s.names, map(float, earlier(s, task)), strict=True))


def changeable(s: Scope) -> dict[str, float]:
    """The sensitivities to the parameters that the junction can change."""
    return {n: value for n, value in by_name(s, "relative_sensitivities").items() if n not in FIXED}


def leading(values: dict[str, float]) -> list[str]:
    """The parameters whose sensitivity is the largest in size or nearly so, the largest first."""
    ranked = sorted(values, key=lambda name: -abs(values[name]))
    return [name for name in ranked if abs(values[name]) >= (1 - TIE) * abs(values[ranked[0]])]


def first_to_improve(s: Scope) -> tuple[str, float]:
    values = changeable(s)
    best = leading(values)[0]
    return best, values[best]


def large_changes(s: Scope) -> list[Curve]:
    sensitivities(s)  # refuses a graph of bare numbers, whose curves are all flat

    @cache  # the check asks for the same curve many times
    def at(name: str, factors: tuple[float, ...]) -> Any:
        chains = varied(s, [scaled(s, name, factor) for factor in factors])
        return np.array([chain.unavailability() for chain in chains])

    def curve(name: str, factors: Any) -> Any:
        return at(name, tuple(factors))

    drawn = [name for name in s.names if name not in ("beta", "gamma")]
    return [Curve(name, FACTORS, partial(curve, name)) for name in drawn]


def unless_near(value: float, *right: float) -> float | None:
    """A mistake's result, except in the variants where it happens to be right."""
    return None if np.isclose(value, right, rtol=2e-3, atol=0).any() else value
