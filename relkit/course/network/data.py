"""The office network that a student code sets."""

from collections.abc import Sequence
from itertools import combinations
from string import ascii_uppercase
from typing import Any

import numpy as np

from relkit import network
from relkit.i18n import N_
from relkit.workbook import StudentCode

KINDS = {N_("server"): N_("Server"), N_("switch"): N_("Switch"), N_("cable"): N_("Cable run")}
CORE_PASS_MARK = 0.97

Point = tuple[float, float]
_SOURCE, _TOP, _BOTTOM, _TARGET = (0.0, 0.0), (2.0, 1.0), (2.0, -1.0), (4.0, 0.0)
# The arms of a bridge, each with the place of a node that may lie on it.
_ARMS = (
    (_SOURCE, _TOP, (0.5, 1.2)),
    (_SOURCE, _BOTTOM, (0.5, -1.2)),
    (_TOP, _TARGET, (3.5, 1.2)),
    (_BOTTOM, _TARGET, (3.5, -1.2)),
)
_SPURS = ((_TOP, (2.0, 2.2)), (_BOTTOM, (2.0, -2.2)))
# A letter an arm: d is direct, r goes round by a node, b has both. Then the number of spurs.
# Each has at most 6 paths and 9 cuts, and is series-parallel once the middle link is decided.
_LAYOUTS = "rddb0 bdrd0 drbd0 brdd0 ddrb0 rdbd1 dbdr1 bddr1 rddr2 drdb1".split()  # noqa: SIM905


def topology(layout: str) -> tuple[dict[str, Point], dict[int, tuple[str, str]], int]:
    """The nodes' places, the links by number, and the number of the middle link."""
    ends = [(_TOP, _BOTTOM), *_SPURS[: int(layout[-1])]]
    for letter, (a, b, via) in zip(layout, _ARMS, strict=False):
        ends += [(a, b)] if letter in "db" else []
        ends += [(a, via), (via, b)] if letter in "rb" else []
    places = sorted({place for pair in ends for place in pair}, key=lambda xy: (xy[0], -xy[1]))
    names = dict(zip(places, ascii_uppercase, strict=False))
    pairs = sorted((min(names[a], names[b]), max(names[a], names[b])) for a, b in ends)
    middle = pairs.index((names[_TOP], names[_BOTTOM])) + 1
    return {name: place for place, name in names.items()}, dict(enumerate(pairs, 1)), middle


def _pick(options: Sequence[Any], u: float) -> Any:
    return options[int(u * len(options))]


def _shuffled(items: Sequence[Any], code: StudentCode, stream: str) -> list[Any]:
    order = np.argsort(code.uniforms(f"network/{stream}", len(items)), kind="stable")
    return [items[index] for index in order]


def _core(code: StudentCode) -> dict[str, Any]:
    counts, rates, times = [2, 2, 5], [20, 10, 1], [30, 30, 30]
    if not code.is_example:
        u = code.uniforms("network/core", 9)
        counts = list(map(_pick, (range(2, 5), range(2, 6), range(5, 13)), u[:3]))
        rates = list(map(_pick, (range(15, 41), range(8, 26), range(1, 9)), u[3:6]))
        times = list(map(_pick, (range(6, 21), range(22, 37), range(48, 97, 4)), u[6:]))
    return {
        "counts": np.array(counts),
        "rates": np.array(rates) / 1e6,
        "repair_times": np.array(times, float),
    }


def office(code: StudentCode) -> dict[str, Any]:
    positions, links, middle = topology(_LAYOUTS[code.s1])
    nodes = list(positions)
    terminals = (nodes[0], nodes[-1])
    draws = code.uniforms("network/links", len(links))
    p = {k: _pick(range(900, 981), u) / 1000 for k, u in zip(links, draws, strict=True)}
    u = code.uniforms("network/design", 4)
    # The allowed downtime is a clear margin away from the real one, on either side.
    down = network.unreliability([(*links[k], p[k]) for k in links], terminals)
    allowed = float(f"{down * _pick((0.7, 0.8, 1.3, 1.6, 2.6), u[0]):.2g}")
    others = [pair for pair in combinations(nodes, 2) if pair != terminals]
    unlinked = [pair for pair in others if pair not in links.values()]
    return {
        **_core(code),
        "nodes": nodes,
        "positions": positions,
        "links": links,
        "p": p,
        "q": {k: round(1 - p[k], 3) for k in p},
        "terminals": terminals,
        "middle": middle,
        "required": round(1 - allowed, 6),
        "node_p": (990 + code.s2) / 1000,
        "pairs": [terminals, *sorted(_shuffled(others, code, "pairs")[:3])],
        "weights": np.array([10, *(_pick(range(1, 7), each) for each in u[1:])]),
        "candidates": sorted(_shuffled(unlinked, code, "candidates")[:4]),
        "new_p": 0.95,
        "backbone": "nsfnet.csv" if code.s2 % 2 else "abilene.csv",
        "backbone_p": (980 + code.s1) / 1000,
    }


def given(code: StudentCode) -> dict[str, Any]:
    # s1 sets the graph, so no two endings share both their graph and their plan.
    return office(code) | {"plan": 0 if code.is_example else code.s2 + 1}
