"""Part B of lab 5: the network as a graph."""

from collections.abc import Mapping
from typing import Any

from relkit.errors import InputError
from relkit.i18n import N_, _
from relkit.workbook import Mistake, Number

from . import answers
from .bridge import Bridge, arms
from .choices import LinkChoice, WordChoice, choice_with_number
from .link_sets import SHARED, MinimalSets, SeparateSets, minimal_sets, separate


class ByLink(Number):
    """A number for each link: a list in their order, or a dictionary by their numbers."""

    def read(self, value: Any) -> Any:
        if isinstance(value, Mapping):
            by_text = {str(link): item for link, item in value.items()}
            numbers = [str(link) for link in range(1, len(value) + 1)]
            if set(by_text) != set(numbers):
                raise InputError(_("The dictionary needs every link's number as a key: 1, 2, 3, …"))
            value = [by_text[link] for link in numbers]
        return super().read(value)


AS_IT_IS = N_("You compared with the network as it is. Set the link to 1, and then to 0.")
NOT_INDEPENDENT = N_("Sets that share a link are not independent, so their terms do not multiply.")

VERDICT = WordChoice(
    "verdict",
    N_("Is it good enough?"),
    lambda s: answers.zone(s, s["exact"][2]),
    options=(N_("short"), N_("meets"), N_("overbuilt")),
    hint=N_("Compare 1 − H with the allowed share of downtime, and with half of that share."),
)
NEW_LINK = LinkChoice(
    "new_link",
    N_("The best link to add"),
    lambda s: answers.best_links(s)[0],
    options=lambda s: [a + b for a, b in s.candidates],
    also_right=answers.best_links,
    hint=N_("Each candidate is tried alone, added to the original network."),
)

GRAPH_TASKS = [
    MinimalSets(
        "paths",
        N_("Minimal paths"),
        lambda s: minimal_sets(s, cuts=False),
        cuts=False,
        hint=N_("A minimal path visits no node twice. Every branch at every node may lead to one."),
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
        hint=N_(
            "Each minimal cut surrounds a connected group of nodes on A's side. Such groups grow "
            "from A one node at a time."
        ),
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
        hint=N_(
            "A set rules out every other that has one of its links. The shortest sets rule out "
            "the fewest."
        ),
        mistakes=[Mistake(SHARED, lambda s: [s["paths"], s["cuts"]])],
    ),
    Number(
        "bounds",
        N_("Two bounds"),
        answers.bounds,
        names=("lower", "upper"),
        probability=True,
        hint=N_(
            "A path works when all its links are up, and a cut fails when all its links are down. "
            "Only the sets that you chose count."
        ),
        formula=N_("lower = 1 − Π(1 − Πp) over the paths; upper = Π(1 − Πq) over the cuts"),
        steps=lambda s: {
            "path_works": [answers.any_path_works(s, [path]) for path in s["choice"][0]],
            "cut_fails": [1 - answers.no_cut_fails(s, [cut]) for cut in s["choice"][1]],
        },
        mistakes=[
            Mistake(
                N_("The bounds are swapped. Leaving paths out can only make a network look worse."),
                lambda s: answers.bounds(s)[::-1],
            ),
            Mistake(
                NOT_INDEPENDENT,
                lambda s: [
                    answers.any_path_works(s, s["paths"]),
                    answers.no_cut_fails(s, s["cuts"]),
                ],
            ),
            Mistake(
                NOT_INDEPENDENT,
                lambda s: [answers.any_path_works(s, s["paths"]), answers.bounds(s)[1]],
            ),
            Mistake(
                N_("A cut fails when all its links are down, so multiply their q, not their p."),
                lambda s: [answers.bounds(s)[0], 1 - answers.any_path_works(s, s["choice"][1])],
            ),
            Mistake(
                N_("You added the paths' availabilities. Multiply their chances of failure."),
                lambda s: [
                    sum(answers.any_path_works(s, [p]) for p in s["choice"][0]),
                    answers.bounds(s)[1],
                ],
            ),
        ],
    ),
    Bridge(
        "exact",
        N_("The exact value"),
        lambda s: answers.conditioned(s, s.p[s.middle]),
        names=("if_works", "if_fails", "exact"),
        probability=True,
        hint=N_(
            "An arm can itself be series-parallel. With the middle link up, the arms on each side "
            "of it are in parallel. With it down, each upper or lower pair of arms is in series."
        ),
        formula=N_("H = p[m]·if_works + q[m]·if_fails"),
        steps=arms,
        mistakes=[
            Mistake(
                N_("The weights are swapped: p goes with the case in which the link works."),
                lambda s: answers.conditioned(s, 1 - s.p[s.middle]),
            ),
            Mistake(
                N_("The two cases are not equally likely. Weigh them by the link's p and q."),
                lambda s: answers.conditioned(s, 0.5),
            ),
            Mistake(
                N_("`m` is the link's number. Its availability is `p[m]`."),
                lambda s: answers.conditioned(s, s.middle),
            ),
            Mistake(
                NOT_INDEPENDENT, lambda s: [*s["exact"][:2], answers.any_path_works(s, s["paths"])]
            ),
        ],
    ),
    choice_with_number(
        "requirement",
        N_("Is it good enough?"),
        VERDICT,
        Number("used", "", answers.allowance_used, hint=VERDICT.hint),
        formula=N_("used = (1 − H) / (1 − required)"),
        steps=lambda s: {"down": 1 - s["exact"][2], "allowed": 1 - s.required},
        mistakes=[
            Mistake(
                N_("This is a ratio of availabilities. Compare the shares of time down."),
                lambda s: [s["requirement"][0], s["exact"][2] / s.required],
            )
        ],
    ),
    ByLink(
        "importance",
        N_("Which link matters most"),
        answers.importances,
        hint=N_("One link changes at a time, and the others keep their own p."),
        formula=N_("I = H(the link works) − H(the link fails)"),
        mistakes=[
            Mistake(
                N_("The list is shifted by one place. The links are numbered from 1, not from 0."),
                lambda s: [0, *answers.importances(s)[:-1]],
            ),
            Mistake(AS_IT_IS, lambda s: answers.importances(s) * answers.link_availabilities(s)),
            Mistake(
                AS_IT_IS, lambda s: answers.importances(s) * (1 - answers.link_availabilities(s))
            ),
        ],
    ),
    choice_with_number(
        "best_link",
        N_("The best link to add"),
        NEW_LINK,
        Number(
            "best_h",
            "",
            lambda s: max(answers.with_candidates(s).values()),
            probability=True,
            hint=NEW_LINK.hint,
        ),
        steps=lambda s: {"results": list(answers.with_candidates(s).values())},
    ),
]

FURTHER_TASKS = [
    Number(
        "steps",
        N_("How soon the bounds decide"),
        answers.deciding_step,
        tolerance=0,
        further=True,
        hint=N_("Find the first row in which both bounds would get the same verdict."),
    ),
    Number(
        "index",
        N_("One index for the network"),
        lambda s: answers.index(s, s.node_p),
        probability=True,
        further=True,
        hint=N_("The index is an average of the pairs' H, in which each counts by its traffic."),
        formula=N_("index = Σ w·H / Σ w"),
        steps=lambda s: {"h": answers.pair_availabilities(s, s.node_p)},
        mistakes=[
            Mistake(
                N_("This is a plain average. A pair with more traffic must count for more."),
                lambda s: answers.pair_availabilities(s, s.node_p).mean(),
            ),
            Mistake(
                N_("Divide by the sum of the weights, not by the number of pairs."),
                lambda s: (s.weights * answers.pair_availabilities(s, s.node_p)).mean(),
            ),
            Mistake(N_("The nodes fail too: pass `nodes=nodes`."), lambda s: answers.index(s, 1)),
        ],
    ),
    Number(
        "all_nodes",
        N_("Every node connected"),
        lambda s: answers.all_nodes(s, len(s.nodes)),
        names=("links_only", "with_nodes"),
        probability=True,
        further=True,
        hint=N_("A state's probability has a factor for every link: p if it is up, and q if not."),
        formula=N_("links_only = Σ Πp·Πq over the good states; with_nodes = links_only·node_pⁿ"),
        steps=lambda s: {"links_only": s["all_nodes"][0]},
        mistakes=[
            Mistake(N_("Every node must work, not just one."), lambda s: answers.all_nodes(s, 1))
        ],
    ),
    Number(
        "backbone",
        N_("A real backbone"),
        answers.backbone,
        names=("largest_importance", "best_availability"),
        probability=True,
        further=True,
        hint=N_(
            "With no terminals, all the cities must be connected. Any unlinked pair may be best."
        ),
    ),
]
