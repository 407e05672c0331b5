"""The computations of lab 8. Their optional arguments produce the usual mistakes."""

from collections.abc import Callable
from math import comb
from typing import Any

import numpy as np

from relkit.redundancy import Standby
from relkit.workbook import Scope

from . import data
from .data import PIPES, named

MOST_SPARES = 30


def elements(s: Scope, p: Any) -> Any:
    return np.array([1 / s.lives, p])


def rates(s: Scope) -> Any:
    return s["elements"][0]


def survival(s: Scope) -> Any:
    return s["elements"][1]


def weights(s: Scope) -> Any:
    return rates(s) / rates(s).sum()


def chain(s: Scope, life: float | None = None) -> Any:
    mean = life or 1 / rates(s).sum()
    return np.array([mean, np.prod(survival(s)), np.exp(-s.interval / s.target_life)])


def pairs(s: Scope) -> Any:
    # A plain formula, because the library would refuse to carry a student's p above 1.
    return 1 - (1 - survival(s)) ** 2


def levels(s: Scope) -> Any:
    return np.array([1 - (1 - s["chain"][1]) ** 2, np.prod(pairs(s))])


def at_least(k: int, n: int, p: Any) -> Any:
    return binomial_sum(range(k, n + 1), n, p)


def binomial_sum(counts: Any, n: int, p: Any) -> Any:
    return sum(comb(n, j) * p**j * (1 - p) ** (n - j) for j in counts)


def sliding(s: Scope, needed: int = 3, total: int = 6, groups: int = 3) -> Any:
    p = survival(s)[2]
    return np.array([at_least(1, 2, p) ** groups, s["voting"](needed, total, p)])


def repeated(s: Scope) -> float:
    rows = np.where(data.LINK_STATES, s.links, 1 - s.links).prod(axis=1)
    return float(s["structure"](*data.LINK_STATES.T) @ rows)


def bridge(*p: Any) -> Any:
    return PIPES.reliability(named(PIPES, p))


def with_each_pipe_at(s: Scope, value: float) -> Any:
    return np.array([s["bridge"](*np.where(np.arange(5) == i, value, s.pipes)) for i in range(5)])


def allocation(s: Scope, lives: Any = None) -> Any:
    """The mean lives that the elements need, and the survival that those would give."""
    needed = s.lives * s.target_life / s["chain"][0] if lives is None else lives
    return np.array([needed, np.exp(-s.interval / needed)])


def targets(s: Scope) -> Any:
    return s["allocation"][1]


def fewest(reliability: Callable[[int, int], float], shares: Any) -> Any:
    """For each group, the fewest spares m with reliability(group, m) at its share."""
    return np.array(
        [
            next(m for m in range(MOST_SPARES) if reliability(group, m) >= share)
            for group, share in enumerate(shares)
        ]
    )


def hot_spares(s: Scope, shares: Any) -> Any:
    return fewest(lambda group, m: 1 - (1 - survival(s)[group]) ** (m + 1), shares)


def cold_spares(s: Scope, shares: Any) -> Any:
    return fewest(lambda group, m: s["cold"](s.interval, rates(s)[group], m), shares)


def hot_design(s: Scope, shares: Any = None, extra: int = 0) -> Any:
    """The spares of each group, and the part of its allowed Q that the group then uses."""
    shares = targets(s) if shares is None else shares
    spares = hot_spares(s, shares) + extra
    return np.array([spares, (1 - survival(s)) ** (spares + 1) / (1 - shares)])


def cold_design(s: Scope, shares: Any = None) -> Any:
    """The same for the valve drive alone."""
    shares = targets(s) if shares is None else shares
    spares = int(cold_spares(s, shares)[2])
    return np.array([spares, (1 - s["cold"](s.interval, rates(s)[2], spares)) / (1 - shares[2])])


def cold(t: Any, rate: float, m: int) -> Any:
    return Standby(rate, m, "cold").reliability(t)
