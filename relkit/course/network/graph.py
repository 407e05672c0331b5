"""Part B of lab 5: the network as a graph."""

import re
from math import prod
from typing import Any

import numpy as np

from relkit import network
from relkit.course.network import office
from relkit.course.network.link_sets import (
    SHARED,
    MinimalSets,
    SeparateSets,
    Sets,
    minimal_sets,
    separate,
)
from relkit.i18n import N_
from relkit.workbook import Choice, Mistake, Number, Scope


def any_path_works(s: Scope, paths: Sets) -> float:
    """As if the paths were independent. Unlike `network.bounds`, it follows a wrong choice."""
    return 1 - prod(1 - prod(s.p[k] for k in path) for path in paths)


def no_cut_fails(s: Scope, cuts: Sets) -> float:
    return prod(1 - prod(1 - s.p[k] for k in cut) for cut in cuts)


def bounds(s: Scope) -> Any:
    paths, cuts = s["choice"]
    return np.array([any_path_works(s, paths), no_cut_fails(s, cuts)])


def conditioned(s: Scope, weight: float) -> Any:
    works, fails = (office.availability(s, {s.middle: end}) for end in (1, 0))
    return np.array([works, fails, weight * works + (1 - weight) * fails])


def deciding_step(s: Scope) -> int:
    rows = enumerate(office.tightening(s), 1)
    return next(k for k, (low, high) in rows if office.zone(s, low) == office.zone(s, high))


def pair_availabilities(s: Scope, node_p: float) -> Any:
    nodes = dict.fromkeys(s.nodes, node_p)
    return np.array([network.reliability(office.edges(s), pair, nodes=nodes) for pair in s.pairs])


def index(s: Scope, node_p: float) -> float:
    return float(np.average(pair_availabilities(s, node_p), weights=s.weights))


def importances(s: Scope) -> Any:
    values = np.array(list(network.importance(office.edges(s), s.terminals).values()))
    return values.round(14)  # A spur's importance is exactly 0.


def link_availabilities(s: Scope) -> Any:
    return np.array(list(s.p.values()))


def best_links(s: Scope) -> list[str]:
    results = office.with_candidates(s)
    best = [name for name, value in results.items() if value > max(results.values()) - 1e-12]
    return best + [name[::-1] for name in best]


def all_nodes(s: Scope, failing_nodes: int) -> Any:
    by_links = network.reliability(office.edges(s))
    return np.array([by_links, by_links * s.node_p**failing_nodes])


def backbone(s: Scope) -> Any:
    links, importance, pair, best = office.backbone(s.backbone, s.backbone_p)
    return np.array([max(importance.values()), best])


class LinkChoice(Choice):
    """A link by its ends, as "AC", "A-C" or ("A", "C"), also in Cyrillic letters that look so."""

    LOOKALIKES = str.maketrans("авсен", "abceh")

    def read(self, value: Any) -> Any:
        if isinstance(value, tuple | list) and len(value) == 2:
            value = f"{value[0]}{value[1]}"
        return re.sub(r"[\s,–-]", "", super().read(value)).translate(self.LOOKALIKES)


NOT_INDEPENDENT = N_("Sets that share a link are not independent, so their terms do not multiply.")

GRAPH_TASKS = [
    MinimalSets(
        "paths",
        N_("Minimal paths"),
        lambda s: minimal_sets(s, cuts=False),
        cuts=False,
        hint=N_("Follow every branch at every node."),
        mistakes=[
            Mistake(
                N_("The paths through the middle link are missing. It can be crossed either way."),
                lambda s: [path for path in s["paths"] if s.middle not in path],
            )
        ],
    ),
    MinimalSets(
        "cuts",
        N_("Minimal cuts"),
        lambda s: minimal_sets(s, cuts=True),
        cuts=True,
        hint=N_("Grow the group of nodes on A's side one node at a time, in every possible way."),
        mistakes=[
            Mistake(
                N_("The cuts through the middle link are missing. A cut may run diagonally."),
                lambda s: [cut for cut in s["cuts"] if s.middle not in cut],
            ),
            Mistake(
                N_("These are paths. A cut is links whose failure leaves no path."),
                lambda s: s["paths"],
            ),
        ],
    ),
    SeparateSets(
        "choice",
        N_("Sets that share no link"),
        lambda s: [separate(s["paths"]), separate(s["cuts"])],
        defines=True,
        mistakes=[Mistake(SHARED, lambda s: [s["paths"], s["cuts"]])],
    ),
    Number(
        "bounds",
        N_("Two bounds"),
        bounds,
        names=("lower", "upper"),
        probability=True,
        hint=N_("Use the sets that you chose: p of the links for paths, and q = 1 − p for cuts."),
        mistakes=[
            Mistake(
                N_("The bounds are swapped. Leaving paths out can only make a network look worse."),
                lambda s: bounds(s)[::-1],
            ),
            Mistake(
                NOT_INDEPENDENT,
                lambda s: [any_path_works(s, s["paths"]), no_cut_fails(s, s["cuts"])],
            ),
            Mistake(NOT_INDEPENDENT, lambda s: [any_path_works(s, s["paths"]), bounds(s)[1]]),
            Mistake(
                N_("A cut fails when all its links are down, so multiply their q, not their p."),
                lambda s: [bounds(s)[0], 1 - any_path_works(s, s["choice"][1])],
            ),
            Mistake(
                N_("You added the paths' availabilities. Multiply their chances of failure."),
                lambda s: [sum(any_path_works(s, [p]) for p in s["choice"][0]), bounds(s)[1]],
            ),
        ],
    ),
    Number(
        "exact",
        N_("The exact value"),
        lambda s: conditioned(s, s.p[s.middle]),
        names=("if_works", "if_fails", "exact"),
        probability=True,
        hint=N_(
            "Reduce each of the four arms to one number first. With the middle link up, the arms "
            "on each side of it are in parallel. With it down, each upper or lower pair of arms "
            "is in series."
        ),
        mistakes=[
            Mistake(
                N_("The weights are swapped: p goes with the case in which the link works."),
                lambda s: conditioned(s, 1 - s.p[s.middle]),
            ),
            Mistake(
                N_("The two cases are not equally likely. Weigh them by the link's p and q."),
                lambda s: conditioned(s, 0.5),
            ),
            Mistake(
                N_("`m` is the link's number. Its availability is `p[m]`."),
                lambda s: conditioned(s, s.middle),
            ),
            Mistake(NOT_INDEPENDENT, lambda s: [*s["exact"][:2], any_path_works(s, s["paths"])]),
        ],
    ),
    Choice(
        "verdict",
        N_("Is it good enough?"),
        lambda s: office.zone(s, s["exact"][2]),
        options=("short", "meets", "overbuilt"),
        hint=N_("Compare 1 − H with the allowed share of downtime, and with half of that share."),
    ),
    Number(
        "steps",
        N_("How soon the bounds decide"),
        deciding_step,
        tolerance=0,
        further=True,
        hint=N_("Find the first row in which both bounds would get the same verdict."),
    ),
    Number(
        "index",
        N_("One index for the network"),
        lambda s: index(s, s.node_p),
        probability=True,
        further=True,
        hint=N_("Multiply each pair's H by its weight, add them, and divide by the total weight."),
        mistakes=[
            Mistake(
                N_("This is a plain average. A pair with more traffic must count for more."),
                lambda s: pair_availabilities(s, s.node_p).mean(),
            ),
            Mistake(
                N_("Divide by the sum of the weights, not by the number of pairs."),
                lambda s: (s.weights * pair_availabilities(s, s.node_p)).mean(),
            ),
            Mistake(N_("The nodes fail too: pass `nodes=nodes`."), lambda s: index(s, 1)),
        ],
    ),
    Number(
        "all_nodes",
        N_("Every node connected"),
        lambda s: all_nodes(s, len(s.nodes)),
        names=("links_only", "with_nodes"),
        probability=True,
        further=True,
        hint=N_("A state's probability has a factor for every link: p if it is up, and q if not."),
        mistakes=[Mistake(N_("Every node must work, not just one."), lambda s: all_nodes(s, 1))],
    ),
    Number(
        "importance",
        N_("Which link matters most"),
        importances,
        hint=N_("Change one link at a time, and keep the others at their own p."),
        mistakes=[
            Mistake(
                N_("The list is shifted by one place. The links are numbered from 1, not from 0."),
                lambda s: [0, *importances(s)[:-1]],
            ),
            Mistake(
                N_("You compared with the network as it is. Set the link to 1, and then to 0."),
                lambda s: importances(s) * link_availabilities(s),
            ),
            Mistake(
                N_("You compared with the network as it is. Set the link to 1, and then to 0."),
                lambda s: importances(s) * (1 - link_availabilities(s)),
            ),
        ],
    ),
    LinkChoice(
        "new_link",
        N_("The best link to add"),
        lambda s: best_links(s)[0],
        options=lambda s: [a + b for a, b in s.candidates],
        also_right=best_links,
        hint=N_("Add each candidate alone to the original network, and compare the results."),
    ),
    Number(
        "backbone",
        N_("A real backbone"),
        backbone,
        names=("largest_importance", "best_availability"),
        probability=True,
        further=True,
        hint=N_("All the cities must be connected, so give no terminals. Try every unlinked pair."),
    ),
]
