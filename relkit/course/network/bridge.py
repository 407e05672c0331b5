"""The four arms of the student's bridge, and the task that finds which of them is off."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from relkit.i18n import _
from relkit.workbook import Number, Scope, number

from .answers import any_path_works
from .link_sets import Sets

_NOISE = 1e-10


def arm_ends(s: Scope) -> dict[str, tuple[str, str]]:
    (source, target), (top, bottom) = s.terminals, s.links[s.middle]
    return {
        "top_left": (source, top),
        "bottom_left": (source, bottom),
        "top_right": (top, target),
        "bottom_right": (bottom, target),
    }


def arm_routes(s: Scope) -> dict[str, Sets]:
    """Each arm's routes, as links in series: the direct one, one by way of a node, or both."""
    numbers = {frozenset(ends): k for k, ends in s.links.items()}
    vias = [node for node in s.nodes if node not in s.links[s.middle]]

    def routes(a: str, b: str) -> Sets:
        walks = [[a, b], *([a, via, b] for via in vias)]
        found = ([numbers.get(frozenset(hop), 0) for hop in pairwise(walk)] for walk in walks)
        return [links for links in found if all(links)]

    return {name: routes(*ends) for name, ends in arm_ends(s).items()}


def arms(s: Scope) -> dict[str, float]:
    return {name: any_path_works(s, routes) for name, routes in arm_routes(s).items()}


def arm_lines(s: Scope, links: Mapping[int, Any]) -> list[str]:
    """A line of Python for each arm, with `links` standing for the links' availabilities."""
    lines = []
    for name, routes in arm_routes(s).items():
        terms = ", ".join(" * ".join(str(links[k]) for k in route) for route in routes)
        lines.append(f"{name} = {terms}" if len(routes) == 1 else f"{name} = either({terms})")
    return lines


def _cases(top_left: float, bottom_left: float, top_right: float, bottom_right: float) -> Any:
    left, right = 1 - (1 - top_left) * (1 - bottom_left), 1 - (1 - top_right) * (1 - bottom_right)
    top, bottom = top_left * top_right, bottom_left * bottom_right
    return np.array([left * right, 1 - (1 - top) * (1 - bottom)])


def _wrong_arm(cases: Any, s: Scope) -> str:
    """The one arm whose change gives both cases, whatever the student called it; or ''.

    Both are linear in an arm, so one case gives its value and the other confirms it.
    """
    right = arms(s)
    for name in right:
        down, up = (_cases(**right | {name: end}) for end in (0, 1))
        value = (cases[1] - down[1]) / (up[1] - down[1])
        if abs(value - right[name]) > _NOISE > abs(down[0] + value * (up[0] - down[0]) - cases[0]):
            return name
    return ""


class Bridge(Number):
    """[H if the middle link works, H if it fails, H]."""

    def locate(self, answer: Any, expected: Any, s: Scope) -> str:
        links = {name: sorted(k for route in r for k in route) for name, r in arm_routes(s).items()}
        if np.shape(answer) == np.shape(expected):
            if name := _wrong_arm(answer[:2], s):
                message = _(
                    "The arm from {0} to {1} is off, and the other three are right. Its links: "
                    "`{links}`."
                )
                return message.format(*arm_ends(s)[name], links=links[name])
            is_right = [self.matches(answer[n], expected[n], s) for n in (0, 1)]
            if all(is_right):
                return _("Both cases are right. Look at how you weigh them.")
            if any(is_right):
                right, wrong = self.names[:2] if is_right[0] else self.names[1::-1]
                message = _("`{right}` is right. Look at how `{wrong}` joins the same four arms.")
                return message.format(right=right, wrong=wrong)
        listed = "; ".join(f"`{name}`: {each}" for name, each in links.items())
        return _("The arms are made of these links. {arms}.").format(arms=listed)

    def demonstrate(self, answer: Any, expected: Any, s: Scope, other: Scope) -> str:
        works, fails, exact = other["exact"]
        a, b, c, d = (number(value) for value in arms(other).values())
        p, q = other.p[other.middle], other.q[other.middle]
        lines = [
            *zip(arm_lines(other, other.p), arms(other).values(), strict=True),
            (f"if_works = either({a}, {b}) * either({c}, {d})", works),
            (f"if_fails = either({a} * {c}, {b} * {d})", fails),
            (f"exact = {p} * if_works + {q} * if_fails", exact),
        ]
        steps = (f"`{line}` → {number(value)}" for line, value in lines)
        either = _("Another network, with `either(a, b)` for two parts in parallel:")
        return "\n".join([either, *steps])
