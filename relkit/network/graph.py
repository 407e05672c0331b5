"""A user's network, checked and with its nodes numbered."""

import sys
from collections.abc import Container, Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Real
from typing import Any, NamedTuple

from relkit.errors import InputError, suggestion
from relkit.i18n import _
from relkit.network.spelling import twins
from relkit.notes import note

Edges = Iterable[Sequence[Any]] | Mapping[Any, Sequence[Any]]
Terminals = Iterable[Any] | None
Nodes = Mapping[Any, float] | None

_NOT_LINKS = (str, bytes, set, frozenset, dict)  # They unpack, but not as (from, to, p).


class TooLargeError(InputError):
    """The network is past the size that an exact method can solve.

    >>> from relkit import network
    >>> try:
    ...     network.tightening_bounds([("a", "b")] * 21, ["a", "b"], p=0.9)
    ... except TooLargeError as error:
    ...     print(error)
    This method takes up to 20 links, and the network has 21.
    """


class Chance(NamedTuple):
    """The probabilities of working and of failing. Neither is ever found by subtraction."""

    p: float
    q: float

    def series(self, other: "Chance") -> "Chance":
        return Chance(self.p * other.p, self.q + self.p * other.q)

    def parallel(self, other: "Chance") -> "Chance":
        return Chance(self.p + self.q * other.p, self.q * other.q)


ALWAYS = Chance(1.0, 0.0)
NEVER = Chance(0.0, 1.0)


@dataclass(frozen=True)
class Graph:
    """Nodes and links are numbered by their places in these lists."""

    node_names: list[Hashable]
    node_chances: list[Chance]
    link_names: list[Hashable]
    link_chances: list[Chance]
    ends: list[tuple[int, int]]
    terminals: list[int]

    def links_at(self) -> list[list[tuple[int, int]]]:
        """For each node, its (neighbour, link) pairs. Loops are left out."""
        around: list[list[tuple[int, int]]] = [[] for node in self.node_names]
        for link, (a, b) in enumerate(self.ends):
            if a != b:
                around[a].append((b, link))
                around[b].append((a, link))
        return around

    def named(self, links: Iterable[int]) -> frozenset[Any]:
        return frozenset(self.link_names[link] for link in links)


def chance(value: Any, what: object) -> Chance:
    """A checked probability with its complement; `what` names its owner in the message."""
    if type(value) in (float, int) and 0 <= value <= 1:
        return _as_typed(abs(float(value)))
    if not isinstance(value, Real | Decimal) or value != value or not 0 <= value <= 1:  # type: ignore[operator]
        message = _("'{name}' must be a probability from 0 to 1, not {value}.")
        shown = repr(value) if isinstance(value, str) else value
        raise InputError(message.format(name=what, value=shown))
    if isinstance(value, Fraction | Decimal):
        return Chance(float(value), float(1 - Fraction(value)))
    return _as_typed(abs(float(value)))


@lru_cache(maxsize=1024)
def _as_typed(p: float) -> Chance:
    typed = f"{p:.{sys.float_info.dig}g}"
    # A short decimal means what was typed: 0.999999999 leaves 1e-9, not 9.99999972e-10.
    return Chance(p, float(1 - Fraction(typed)) if p > 0.5 and float(typed) == p else 1 - p)


def named_edges(edges: Edges) -> dict[Any, tuple[Any, Any, Any]]:
    """(from, to, p or None) by link name; a list's links are named by their indices."""
    if not isinstance(edges, Iterable):
        raise _not_a_link(edges)
    # Iterating these gives nodes or column names, which may happen to look like links.
    if hasattr(edges, "adj") or hasattr(edges, "columns"):
        message = _("Give the links themselves: graph.edges, or table.itertuples(index=False).")
        raise InputError(message)
    kind = type(edges)
    if kind.__module__.startswith("networkx") and kind.__name__.startswith(("In", "Out")):
        raise InputError(_("Links work both ways. Use graph.to_undirected() if that is meant."))
    if isinstance(edges, Mapping) and isinstance(edges, Set):
        # networkx's `graph.edges`. A multigraph's keys must not pass for probabilities.
        view: Any = edges
        edges = {key: (key[0], key[1], data.get("p")) for key, data in view.items()}
    named = {}
    for name, edge in edges.items() if isinstance(edges, Mapping) else enumerate(edges):
        if isinstance(edge, _NOT_LINKS):
            raise _not_a_link(edge)
        try:
            a, b, p = edge if len(edge) != 2 else (*edge, None)
            hash((a, b))
        except (TypeError, ValueError):
            raise _not_a_link(edge) from None
        if a is None or b is None or a != a or b != b:
            raise _not_a_link(edge)
        named[name] = (a, b, p)
    refuse_matrix(list(named.values()))
    return named


def refuse_matrix(rows: Sequence[Sequence[Any]]) -> None:
    """The matrix of three nodes would pass for three links."""
    if [len(row) for row in rows] == [3, 3, 3]:
        (a, b, c), (d, e, f), (g, h, i) = ([str(cell) for cell in row] for row in rows)
        if (b, c, f) == (d, g, h) and a == e == i:
            raise InputError(_("This looks like a matrix. Give a row for each link: from, to, p."))


@lru_cache(maxsize=64)  # so that a loop over one network is told once
def _note_twins(names: tuple[Hashable, ...]) -> None:
    # Letters such as a and A are often meant to differ.
    for later, earlier in twins(n for n in names if isinstance(n, str) and len(n) > 1).items():
        note(_("'{a}' and '{b}' are taken as different nodes.").format(a=earlier, b=later))
        break


def _not_a_link(edge: object) -> InputError:
    return InputError(_("A link must be (from, to, p), not {value}.").format(value=repr(edge)))


def build(edges: Edges, terminals: Terminals, p: float | None = None, nodes: Nodes = None) -> Graph:
    """Check the arguments that the public functions share."""
    default = None if p is None else chance(p, "p")
    numbers: dict[Hashable, int] = {}
    ends, link_chances = [], []
    named = named_edges(edges)
    for a, b, own in named.values():
        ends.append((numbers.setdefault(a, len(numbers)), numbers.setdefault(b, len(numbers))))
        if own is not None:
            link_chances.append(chance(own, f"p({a}, {b})"))
        elif default is not None:
            link_chances.append(default)
        else:
            message = _("The link '{a}' - '{b}' has no probability. Give it one, or set p (--p).")
            raise InputError(message.format(a=a, b=b))

    if nodes is not None and not isinstance(nodes, Mapping):
        raise InputError(_("The nodes must be a dict of probabilities by node name."))
    node_chances = [ALWAYS] * len(numbers)
    # Only a full list may add nodes without links. In a partial one they are mistyped names.
    lists_every_node = numbers.keys() <= (nodes or {}).keys()
    for name, value in (nodes or {}).items():
        own_chance = chance(value, f"p({name})")
        if name not in numbers and lists_every_node:
            numbers[name] = len(numbers)
            node_chances.append(ALWAYS)
        node_chances[_number_of(name, numbers)] = own_chance
    if not numbers:
        raise InputError(_("The network has no links."))
    _note_twins(tuple(numbers))

    if terminals is None:
        terminals = numbers
    listed = isinstance(terminals, Iterable) and not isinstance(terminals, str)
    chosen = [_number_of(name, numbers) for name in terminals] if listed else []
    if not chosen:
        raise InputError(_("The terminals must be a list of one or more nodes."))
    unique = list(dict.fromkeys(chosen))
    return Graph(list(numbers), node_chances, list(named), link_chances, ends, unique)


def build_pair(edges: Edges, terminals: Terminals, p: float | None) -> Graph:
    """`build`, for the methods that work between two nodes."""
    graph = build(edges, terminals, p)
    if len(graph.terminals) != 2:
        raise InputError(_("Paths, cuts and bounds need two different terminals."))
    return graph


def _number_of(name: Any, numbers: Mapping[Hashable, int]) -> int:
    try:
        return numbers[name]
    except (KeyError, TypeError):
        alike = [known for known in numbers if str(known) == str(name)]
    if alike:
        # 1 and '1' look the same in print, so show what tells them apart.
        message = _("The network has the node {known}, but not {name}.")
        raise InputError(message.format(known=repr(alike[0]), name=repr(name)))
    message = _("The network has no node '{name}'.").format(name=name)
    raise InputError(message + suggestion(name, numbers))


def reachable(
    links_at: list[list[tuple[int, int]]],
    start: int,
    without_nodes: Container[int] = (),
    without_links: Container[int] = (),
) -> dict[int, int]:
    """The nodes that can be reached from `start`, each with its distance in links."""
    distance = {start: 0}
    queue = [start]
    for node in queue:
        for other, link in links_at[node]:
            if other not in distance and other not in without_nodes and link not in without_links:
                distance[other] = distance[node] + 1
                queue.append(other)
    return distance
