"""The solvers of lab 5."""

import csv
from collections.abc import Callable
from functools import cache
from itertools import combinations
from math import prod
from typing import Any

import numpy as np

from relkit import network
from relkit.datasets import data_path
from relkit.network.availability import HOURS_A_YEAR
from relkit.workbook import Scope

from .data import KINDS
from .link_sets import Sets

CONTRACT_TIMES = np.geomspace(1, 1000, 25)


def loads(s: Scope) -> Any:
    """ρ of one element of each kind."""
    return s.rates * s.repair_times


def elements(rho: Any) -> Any:
    return np.array([1 / (1 + rho), rho])


def flow(s: Scope, counts: Any) -> Any:
    core = network.series_availability(
        np.repeat(s.rates, counts), np.repeat(s.repair_times, counts)
    )
    return np.array([core.failure_rate, core.mean_up_time, core.mean_repair_time])


def pair(rho: float, at_risk: int = 2) -> Any:
    """The unavailability of the duplicated element, with one crew and with two."""
    one_down = at_risk * rho
    both_down = one_down * rho / np.array([1, 2])
    return both_down / (1 + one_down + both_down)


class Core:
    """What follows from the student's own elements. The first three methods read those answers."""

    def up(self, s: Scope) -> Any:
        return s["elements"][0]

    def rho(self, s: Scope) -> Any:
        return s["elements"][1]

    def worst(self, s: Scope) -> int:
        return list(KINDS).index(s["costliest"][0])

    def availabilities(self, s: Scope, counts: Any) -> Any:
        """With the rest running, and switched off. Unlike the library, it follows any wrong ρ."""
        return np.array([np.prod(self.up(s) ** counts), 1 / (1 + np.sum(counts * self.rho(s)))])

    def by_flow(self, s: Scope) -> Any:
        """The same, with the second from the core's mean times up and down."""
        rate, up, down = s["flow"]
        return np.array([self.availabilities(s, s.counts)[0], up / (up + down)])

    def worst_load(self, s: Scope) -> float:
        return float(self.rho(s)[self.worst(s)])

    def worst_count(self, s: Scope) -> int:
        return int(s.counts[self.worst(s)])

    def rest(self, s: Scope, removed: int = 1) -> float:
        """The availability of the core without the element that gets a twin."""
        return float(s["availability"][0] / self.up(s)[self.worst(s)] ** removed)

    def hours(self, s: Scope, removed: int = 1, pairs: int = 1) -> Any:
        after = self.rest(s, removed) * (1 - s["pair"][0]) ** pairs
        return HOURS_A_YEAR * (1 - np.array([s["availability"][0], after]))


class CoreByRho(Core):
    """The same for a student who goes on from ρ alone."""

    def up(self, s: Scope) -> Any:
        return 1 / (1 + self.rho(s))


def element_hours(up: Any) -> Any:
    return HOURS_A_YEAR * (1 - up)


def largest_kinds(values: Any) -> list[str]:
    largest = np.isclose(values, values.max(), rtol=1e-9, atol=0)
    return [kind for kind, is_largest in zip(KINDS, largest, strict=True) if is_largest]


def hours_by_contract(s: Scope, core: Callable[..., Any]) -> Callable[[Any], Any]:
    """Hours down a year against one repair time for all; `core` takes three availabilities."""
    return lambda times: HOURS_A_YEAR * (1 - core(*(1 / (1 + rate * times) for rate in s.rates)))


def in_series(s: Scope) -> Callable[..., Any]:
    return lambda *kinds: prod(up**count for up, count in zip(kinds, s.counts, strict=True))


def edges(s: Scope) -> dict[int, tuple[str, str, float]]:
    return {k: (*ends, s.p[k]) for k, ends in s.links.items()}


def availability(s: Scope, changed: dict[int, float]) -> float:
    """Between the terminals, with some links' availabilities changed."""
    p = s.p | changed
    return network.reliability([(*s.links[k], p[k]) for k in p], s.terminals)


def with_candidates(s: Scope) -> dict[str, float]:
    """The terminals' availability with each candidate link added, by its name."""
    old = list(edges(s).values())
    return {
        a + b: network.reliability([*old, (a, b, s.new_p)], s.terminals) for a, b in s.candidates
    }


def zone(s: Scope, value: float) -> str:
    if value < s.required:
        return "short"
    return "overbuilt" if value > overbuilt_above(s) else "meets"


def overbuilt_above(s: Scope) -> float:
    return float(1 - (1 - s.required) / 2)


def tightening(s: Scope) -> np.ndarray:
    """Rows of (lower, upper). A list of sets that runs out has reached the exact value."""
    both = network.tightening_bounds(edges(s), s.terminals)
    rows = max(map(len, both))
    return np.column_stack([np.pad(each, (0, rows - len(each)), mode="edge") for each in both])


def any_path_works(s: Scope, paths: Sets) -> float:
    """As if the paths were independent. Unlike `network.bounds`, it follows a wrong choice."""
    return 1 - prod(1 - prod(s.p[k] for k in path) for path in paths)


def no_cut_fails(s: Scope, cuts: Sets) -> float:
    return prod(1 - prod(1 - s.p[k] for k in cut) for cut in cuts)


def bounds(s: Scope) -> Any:
    paths, cuts = s["choice"]
    return np.array([any_path_works(s, paths), no_cut_fails(s, cuts)])


def conditioned(s: Scope, weight: float) -> Any:
    works, fails = (availability(s, {s.middle: end}) for end in (1, 0))
    return np.array([works, fails, weight * works + (1 - weight) * fails])


def deciding_step(s: Scope) -> int:
    rows = enumerate(tightening(s), 1)
    return next(k for k, (low, high) in rows if zone(s, low) == zone(s, high))


def pair_availabilities(s: Scope, node_p: float) -> Any:
    nodes = dict.fromkeys(s.nodes, node_p)
    return np.array([network.reliability(edges(s), pair, nodes=nodes) for pair in s.pairs])


def index(s: Scope, node_p: float) -> float:
    return float(np.average(pair_availabilities(s, node_p), weights=s.weights))


def importances(s: Scope) -> Any:
    values = np.array(list(network.importance(edges(s), s.terminals).values()))
    return values.round(14)  # A spur's importance is exactly 0.


def link_availabilities(s: Scope) -> Any:
    return np.array(list(s.p.values()))


def best_links(s: Scope) -> list[str]:
    results = with_candidates(s)
    best = [name for name, value in results.items() if value > max(results.values()) - 1e-12]
    return best + [name[::-1] for name in best]


def all_nodes(s: Scope, failing_nodes: int) -> Any:
    by_links = network.reliability(edges(s))
    return np.array([by_links, by_links * s.node_p**failing_nodes])


def allowance_used(s: Scope) -> float:
    return float((1 - s["exact"][2]) / (1 - s.required))


@cache
def studied_backbone(
    name: str, p: float
) -> tuple[list[Any], dict[int, float], tuple[str, str], float]:
    """Its links, their importance for all nodes, the best link to add, and the result."""
    links = list(csv.reader(data_path(name).read_text("utf-8").splitlines()))[1:]
    cities = sorted({city for link in links for city in link})
    linked = set(map(frozenset, links))
    options = [pair for pair in combinations(cities, 2) if frozenset(pair) not in linked]
    results = {pair: network.reliability([*links, pair], p=p) for pair in options}
    best = max(options, key=lambda pair: round(results[pair], 12))
    return links, network.importance(links, p=p), best, results[best]


def backbone(s: Scope) -> Any:
    links, importance, pair, best = studied_backbone(s.backbone, s.backbone_p)
    return np.array([max(importance.values()), best])
