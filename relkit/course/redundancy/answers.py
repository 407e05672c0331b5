"""The solvers of lab 1."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from functools import lru_cache, partial, reduce
from typing import Any

import numpy as np

from relkit.redundancy import Standby
from relkit.workbook import Scope

from .schemes import SCHEMES, Chain, Scheme

LASTING_GAIN = 3
SPARED = (2, 3, 4, 5)
PRICED = (1, 5, 6)

Function = Callable[..., Any]


def reliability(spare: str | None, t: Any, rate: float, alpha: float = 1.0) -> Any:
    """P(t) with a "hot" or "cold" spare, or with none."""
    return _system(spare, float(rate), float(alpha)).reliability(t)


@lru_cache  # a search for a root asks for one system at many times
def _system(spare: str | None, rate: float, alpha: float) -> Standby:
    return Standby(rate, kind=spare, switch=alpha) if spare else Standby(rate, spares=0)


single, hot, cold = (partial(reliability, spare) for spare in (None, "hot", "cold"))


def hot_from(p: Function) -> Function:
    return lambda t, rate: 1 - (1 - p(t, rate)) ** 2


def cold_from(p: Function) -> Function:
    return lambda t, rate: (1 + rate * t) * p(t, rate)


def weighed(spared: Function, bare: Function) -> Function:
    return lambda t, rate, alpha: alpha * spared(t, rate) + (1 - alpha) * bare(t, rate)


def reliabilities(s: Scope, t: Any, systems: Sequence[int] = (1, *SPARED)) -> Any:
    """P(t) by the scope's own functions and numbers, one row a system."""
    rate, alpha = map(float, s["inputs"])
    return np.array([s[f"p{k}"](*((t, rate, alpha) if k > 3 else (t, rate))) for k in systems])


def gains(q: Any) -> Any:
    return q[0] / q[1:]


def gain(s: Scope, system: int, t: Any) -> Any:
    return gains(1 - reliabilities(s, t, (1, system)))[0]


def missions(s: Scope, between: tuple[float, float] = (1, 1_000_000)) -> Any:
    """Where each gain falls to 3."""
    from scipy.optimize import brentq

    def excess(t: float, system: int) -> float:
        return float(gain(s, system, t) - LASTING_GAIN)

    return np.array([brentq(excess, *between, args=(k,)) for k in SPARED])


def mean_lives(s: Scope) -> Any:
    """The areas under the curves, by Gauss-Laguerre quadrature, so a wrong curve is carried."""
    nodes, weights = np.polynomial.laguerre.laggauss(40)
    rate = s["inputs"][0]
    return reliabilities(s, nodes / rate) @ (weights * np.exp(nodes)) / rate


def own_scheme(s: Scope) -> Scheme:
    return SCHEMES[int(s.scheme)]


def life_rule(scheme: Scheme) -> Function:
    """Lives add along a chain, and the system lasts as long as its longest chain."""

    def life(a: Any, b: Any, c: Any, d: Any, *works: Any) -> Any:
        lives = {"A": a, "B": b, "C": c, "D": d}
        usable = {
            each.name: lives[each.name] * math.prod(works[n - 1] for n in each.switches)
            for each in scheme.elements
        }
        sums = (sum(usable[each.name] for each in chain.elements) for chain in scheme.chains)
        return reduce(np.maximum, sums)

    return life


def survival(scheme: Scheme, p1: Function = single, p3: Any = None, p5: Any = None) -> Function:
    """P(t) of a scheme: in each case of the switches, the Q of its chains multiply.

    It is built on whichever of the earlier functions are given, as a student's may be.
    """
    served = Counter(number for each in scheme.elements for number in each.switches)

    def is_system_5(chain: Chain) -> bool:
        first, *spares = chain.elements
        return len(spares) == 1 and [served[n] for n in spares[0].switches - first.switches] == [1]

    def chain_p(chain: Chain, count: int, t: Any, rate: float, alpha: float) -> Any:
        if p5 and count and is_system_5(chain):
            return p5(t, rate, alpha)
        terms = [(rate * t) ** k / math.factorial(k) for k in range(count)]
        if p3 and count > 1:
            return p3(t, rate) + sum(terms[2:]) * p1(t, rate)
        return sum(terms) * p1(t, rate)

    def p(t: Any, rate: float, alpha: float) -> Any:
        return 1 - sum(
            scheme.chance(working, alpha)
            * math.prod(
                1 - chain_p(chain, len(chain.reached(working)), t, chain.factor * rate, alpha)
                for chain in scheme.chains
            )
            for working in scheme.cases()
        )

    return p


def survival_from(names: Collection[str], s: Scope) -> Function | None:
    """System 6 from the scope's own functions. A flat one would make every scheme the same."""
    t = np.array([0.1, 1.0]) / s.failure_rate
    for name in names:
        if np.ptp(s[name](*(t, s.failure_rate, s.alpha)[: 3 if name == "p5" else 2])) < 0.01:
            return None
    return survival(own_scheme(s), **{name: s[name] for name in names})


def prices(s: Scope) -> Any:
    """Of systems 1, 5 and 6."""
    scheme = own_scheme(s)
    own = (
        (len(scheme.elements) - scheme.weak_count) * s.element_price
        + scheme.weak_count * s.weak_price
        + len(scheme.switches) * s.switch_price
    )
    return np.array([s.element_price, 2 * s.element_price + s.switch_price, own], dtype=float)


def risks(s: Scope, hours: Any) -> Any:
    """The mean losses of systems 1, 5 and 6."""
    return s.loss * (1 - reliabilities(s, hours, PRICED))


def decision(costs: Any) -> Any:
    """The cheapest system, and what it saves against the next."""
    best, second = np.argsort(costs)[:2]
    return np.array([PRICED[best], costs[second] - costs[best]])
