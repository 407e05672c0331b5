"""The defence of lab 5."""

from relkit import network
from relkit.blocks import Block
from relkit.i18n import N_, _
from relkit.network.availability import HOURS_A_YEAR
from relkit.workbook import Draw, OpenQuestion, Problem, ProblemKind, Scope
from relkit.workbook.problems import written

from .plans import PLANS


def mean_repair(draw: Draw, s: Scope) -> Problem:
    servers, cables = draw.whole(2, 4), draw.whole(5, 12)
    often, seldom = draw.number(2e-5, 6e-5, 1), draw.number(1e-6, 5e-6, 1)
    quick, slow = draw.whole(4, 12), draw.whole(40, 90, 5)
    first, second = servers * often, cables * seldom
    return Problem(
        _(
            "A core needs all its servers and cables. Servers: {servers}, each failing at {often} "
            "per hour and repaired in {quick} h. Cables: {cables}, each failing at {seldom} per "
            "hour and repaired in {slow} h. Find the core's mean repair time, in hours."
        ),
        "({first}·{quick} + {second}·{slow})/({first} + {second}) = {answer}",
        (first * quick + second * slow) / (first + second),
        {
            "servers": servers,
            "often": often,
            "quick": quick,
            "cables": cables,
            "seldom": seldom,
            "slow": slow,
            "first": first,
            "second": second,
        },
        unit=_("hours"),
        wrong=(servers * quick + cables * slow) / (servers + cables),
        reveals=_("The times are weighed by the elements, not by how often each repair happens."),
    )


def contract(draw: Draw, s: Scope) -> Problem:
    count, rate, allowed = draw.whole(3, 9), draw.number(1e-5, 6e-5), draw.whole(5, 40)
    rho = allowed / (HOURS_A_YEAR - allowed)
    return Problem(
        _(
            "Switches stand in series, n = {count}, and each fails at {rate} per hour. During a "
            "repair the rest are switched off. Of a year's 8760 hours, the system may be down for "
            "{allowed} h. What is the longest mean repair time that allows this, in hours?"
        ),
        "Σρ = {allowed}/(8760 − {allowed}) = {rho}; {rho}/({count}·{rate}) = {answer}",
        rho / (count * rate),
        {"count": count, "rate": rate, "allowed": allowed, "rho": rho},
        unit=_("hours"),
        wrong=rho / rate,
        reveals=_("One element is taken for the whole system. In series the rates add."),
    )


def bound(draw: Draw, s: Scope) -> Problem:
    p = [draw.whole(80, 97) / 100 for _link in range(5)]
    short, long = p[0] * p[1], p[2] * p[3] * p[4]
    return Problem(
        _(
            "Links 1 to 5 of a larger network have the availabilities {p}. Two of its minimal "
            "paths are (1, 2) and (3, 4, 5); two of its minimal cuts are (1, 3) and (2, 5). Use "
            "the right pair of sets to find an upper bound on the unavailability, 1 − H."
        ),
        _("Other paths could only help: 1 − H ≤ (1 − {short})·(1 − {long}) = {answer}."),
        (1 - short) * (1 - long),
        {"p": p, "short": short, "long": long},
        wrong=1 - (1 - (1 - p[0]) * (1 - p[2])) * (1 - (1 - p[1]) * (1 - p[4])),
        reveals=_("Cuts bound H from above, and so the unavailability from below."),
        probability=True,
    )


def importance(draw: Draw, s: Scope) -> Problem:
    p = [draw.whole(70, 95) / 100 for _link in range(4)]
    return Problem(
        _(
            "All the minimal paths of a network are (1, 2), (1, 3) and (4). Links 1 to 4 have the "
            "availabilities {p}. Find the importance of link 2: the probability that it alone "
            "decides whether the network works."
        ),
        _("Link 1 must be up, and links 3 and 4 down: {p1}·{q3}·{q4} = {answer}."),
        p[0] * (1 - p[2]) * (1 - p[3]),
        {"p": p, "p1": p[0], "q3": 1 - p[2], "q4": 1 - p[3]},
        wrong=p[0],
        reveals=_("The other paths are forgotten. While one works, link 2 decides nothing."),
        probability=True,
    )


def _groups(block: Block, up: dict[str, float]) -> dict[str, float]:
    """Each group's availability, from the inside out. The whole diagram comes last."""
    found: dict[str, float] = {}
    for part in block.parts:
        found |= _groups(part, up) if isinstance(part, Block) else {}
    return found | {" ".join(block.elements): float(block.reliability(up))}


def during_repair(draw: Draw, s: Scope) -> Problem:
    plan = PLANS[s.plan]
    kinds = {"S": draw.whole(80, 95) / 100, "W": draw.whole(85, 98) / 100, "C": 1.0}
    usual = {name: kinds[name[0]] for name in plan.diagram.elements}
    out = draw.choice([name for name in usual if name[0] != "C"])
    groups = _groups(plan.diagram, usual | {out: 0.0})
    return Problem(
        _(
            "{story} Today {out} is away for repair. Every other server has the availability "
            "{server}, every other switch {switch}, and cables never fail. Find the probability "
            "that the office is not served."
        ),
        _("The groups' availabilities, from the inside out: {steps}. The complement is {answer}."),
        float(plan.diagram.unreliability(usual | {out: 0.0})),
        {"story": _(plan.story), "out": out, "server": kinds["S"], "switch": kinds["W"]}
        | {"steps": [f"[{names}] {written(value)}" for names, value in groups.items()]},
        wrong=float(plan.diagram.unreliability(usual)),
        reveals=_("The absent element is still counted. Its availability is now 0."),
        probability=True,
    )


def no_middle_link(draw: Draw, s: Scope) -> Problem:
    p, ends = draw.whole(700, 950, 5) / 1000, s.links[s.middle]
    top, bottom = (
        network.reliability([e for e in s.links.values() if other not in e], s.terminals, p=p)
        for other in reversed(ends)
    )
    return Problem(
        _(
            "A network has the links {links}. Link {middle} is now cut for good, and each of the "
            "others has the availability {p}. Nodes never fail. Find the probability that nodes "
            "{source} and {target} are not connected."
        ),
        _("Through {a}: {top}; through {b}: {bottom}. (1 − {top})·(1 − {bottom}) = {answer}."),
        (1 - top) * (1 - bottom),
        {"links": ["".join(link) for link in s.links.values()], "middle": "".join(ends), "p": p}
        | dict(zip(("source", "target", "a", "b"), (*s.terminals, *ends), strict=True))
        | {"top": top, "bottom": bottom},
        wrong=1 - top * bottom,
        reveals=_("The two routes are put in series, though one is enough."),
        probability=True,
    )


PROBLEMS = [
    ProblemKind(N_("A mix of repairs"), mean_repair),
    ProblemKind(N_("The repair time for a contract"), contract),
    ProblemKind(N_("Which bound"), bound),
    ProblemKind(N_("A link's importance"), importance),
    ProblemKind(N_("The new core during a repair"), during_repair, own=True),
    ProblemKind(N_("The network without its middle link"), no_middle_link, own=True),
]

QUESTIONS = [
    OpenQuestion(
        N_("Why do the failure rates of elements in series add? What does that assume?"),
        N_(
            "Every failure of an element is a failure of the whole, so their numbers per hour "
            "add. The elements must fail independently, and all must be needed."
        ),
    ),
    OpenQuestion(
        N_("Why is the core's mean repair time not the plain average over its elements?"),
        N_(
            "It is an average over repairs. An element that fails more often brings more of them, "
            "so each time is weighed by its failure rate."
        ),
    ),
    OpenQuestion(
        N_("What are a minimal path and a minimal cut? Show one of each in your network."),
        N_(
            "A path's links join the two nodes, and the failure of a cut's links parts them. "
            "Either is minimal if no link can be left out."
        ),
    ),
    OpenQuestion(
        N_("Which sets give a lower bound on H, and which an upper? Why must they share no link?"),
        N_(
            "Paths give the lower, since other paths could only help; cuts give the upper, since "
            "other cuts could only harm. Sets with no common link are independent."
        ),
    ),
    OpenQuestion(
        N_("Why do the series and parallel rules not solve a bridge, and what does?"),
        N_(
            "Its middle link is neither in series nor in parallel with the rest. Solve it with "
            "that link up and with it down, and weigh the two cases by their probabilities."
        ),
    ),
    OpenQuestion(
        N_("How do readiness, integrity and fault tolerance differ? Name a means to each."),
        N_(
            "Readiness is being available when needed: quick repair. Integrity is data that is "
            "not lost or changed: checksums and backups. Fault tolerance is working on after a "
            "failure: spares, so that no cut has one element."
        ),
    ),
    OpenQuestion(
        N_("What is a security policy, and how do identification, labels and access control help?"),
        N_(
            "It is the rules on who may do what with which data. Identification says who asks, "
            "labels say how sensitive the object is, and access control allows or refuses."
        ),
    ),
    OpenQuestion(
        N_("What do audit and assurance add to access control?"),
        N_(
            "An audit trail records who did what and when, so misuse of a right can be traced. "
            "Assurance is the evidence, from design and testing, that the protection works."
        ),
    ),
    OpenQuestion(
        N_("Why may the least available link not be the one to improve first?"),
        N_(
            "What counts is its importance, the chance that it alone decides. That depends on its "
            "place: it is high in a short cut, and zero on no path."
        ),
    ),
]
