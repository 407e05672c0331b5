"""The defence of lab 8."""

from relkit.i18n import N_, _
from relkit.workbook import Draw, OpenQuestion, Problem, ProblemKind, Scope


def third_element(draw: Draw, s: Scope) -> Problem:
    target = draw.whole(1000, 4000, 100)
    first, second = target * draw.whole(3, 6), target * draw.whole(4, 9)
    rate = 1 / target - 1 / first - 1 / second
    return Problem(
        _(
            "Three elements in series have constant failure rates. Two have mean lives of "
            "{first} and {second} h. What mean life, in hours, must the third have for the "
            "chain's to be {target} h?"
        ),
        "λ = 1/{target} − 1/{first} − 1/{second} = {rate}; T = 1/λ = {answer}",
        1 / rate,
        {"target": target, "first": first, "second": second, "rate": rate},
        unit=_("hours"),
        wrong=target,
        reveals=_("Thinks that a chain's mean life is that of its weakest element."),
    )


def voter(draw: Draw, s: Scope) -> Problem:
    q, v = draw.whole(5, 25) / 100, draw.whole(4, 30) / 1000
    majority = 3 * q**2 * (1 - q) + q**3
    return Problem(
        _(
            "Three sensors vote, 2 out of 3. In a month each fails with the probability {q}, and "
            "the voter that compares them with the probability {v}. All fail independently. "
            "Find the probability that the system fails in a month."
        ),
        "3·{q}²·{p} + {q}³ = {majority}; Q = 1 − (1 − {majority})·(1 − {v}) = {answer}",
        1 - (1 - majority) * (1 - v),
        {"q": q, "v": v, "p": 1 - q, "majority": majority},
        wrong=1 - (1 - q**3) * (1 - v),
        reveals=_("Takes voting for a parallel group: two failed sensors already stop it."),
        probability=True,
    )


def sliding_spare(draw: Draw, s: Scope) -> Problem:
    n, p = draw.whole(3, 8), draw.whole(800, 950, 2) / 1000

    def two_or_more(count: int) -> float:
        return 1 - p**count - count * p ** (count - 1) * (1 - p)

    return Problem(
        _(
            "A station needs {n} like pumps at once, and has one more as a hot sliding spare. "
            "Each survives a month with the probability {p}, independently of the others. Find "
            "the probability that the station fails in a month."
        ),
        "Q = 1 − {p}^({total}) − {total}·{p}^({n})·{q} = {answer}",
        two_or_more(n + 1),
        {"n": n, "p": p, "total": n + 1, "q": 1 - p},
        wrong=two_or_more(n),
        reveals=_("Forgets that a hot spare can fail too."),
        probability=True,
    )


def two_levels(draw: Draw, s: Scope) -> Problem:
    lives = draw.sample(range(300, 4000, 100), 6)
    first, second = lives[:3], lives[3:]
    by_system, by_element = max(min(first), min(second)), min(map(max, first, second))
    return Problem(
        _(
            "A chain needs A, B and C. One set of them would last {first} h, and a second set "
            "{second} h, in that order. All six run from the start. By how many hours do three "
            "pairs in series outlive two whole chains in parallel?"
        ),
        "min({pairs}) − max({chains}) = {answer}",
        by_element - by_system,
        {"first": first, "second": second}
        | {"pairs": list(map(max, first, second)), "chains": [min(first), min(second)]},
        unit=_("hours"),
        wrong=0,
        reveals=_("Thinks that the same six elements last equally long in any arrangement."),
    )


def second_supply(draw: Draw, s: Scope) -> Problem:
    (d, e, f), spare = map(float, s.links), draw.whole(60, 90) / 100
    power, link = 1 - (1 - d) * (1 - spare), 1 - (1 - e) * (1 - f)
    return Problem(
        _(
            "A station reports by radio or by cable, which work with the probabilities {e} and "
            "{f}. Their common power supply works with the probability {d}. A second supply is "
            "added, which works with the probability {spare}; either can feed both. Find the "
            "probability that the station cannot report."
        ),
        "1 − (1 − {d})·(1 − {spare}) = {power}; 1 − (1 − {e})·(1 − {f}) = {link}; "
        "Q = 1 − {power}·{link} = {answer}",
        1 - power * link,
        {"d": d, "e": e, "f": f, "spare": spare, "power": power, "link": link},
        wrong=(1 - power * e) * (1 - power * f),
        reveals=_("Takes two paths that share their supplies for independent ones."),
        probability=True,
    )


def closed_pipe(draw: Draw, s: Scope) -> Problem:
    p = {number: float(value) for number, value in enumerate(s.pipes[:4], 1)}
    cross = draw.whole(60, 95) / 100
    # The closed pipe, the one beside it, and the other half of each of their mains.
    closed, beside, stranded, onward = draw.choice(
        [(1, 2, 3, 4), (2, 1, 4, 3), (3, 4, 1, 2), (4, 3, 2, 1)]
    )
    rest = 1 - (1 - p[onward]) * (1 - cross * p[stranded])
    return Problem(
        _(
            "Water flows through pipes 1 and then 3, or 2 and then 4. Pipe 5 joins the middles of "
            "these two mains and carries water either way. Pipes 1 to 4 work with the "
            "probabilities {pipes}, and pipe 5 with {cross}. Now pipe {closed} is shut. Find the "
            "probability that no water gets through."
        ),
        "1 − (1 − p{onward})·(1 − p5·p{stranded}) = {rest}; Q = 1 − p{beside}·{rest} = {answer}",
        1 - p[beside] * rest,
        {"pipes": list(p.values()), "cross": cross, "closed": closed, "rest": rest}
        | {"beside": beside, "stranded": stranded, "onward": onward},
        wrong=1 - p[beside] * p[onward],
        reveals=_("Drops the whole main, though its other half still serves through pipe 5."),
        probability=True,
    )


PROBLEMS = [
    ProblemKind(N_("The third element"), third_element),
    ProblemKind(N_("Voting with a real voter"), voter),
    ProblemKind(N_("One sliding spare"), sliding_spare),
    ProblemKind(N_("Six lives, two designs"), two_levels),
    ProblemKind(N_("A second power supply"), second_supply, own=True),
    ProblemKind(N_("The bridge with a pipe shut"), closed_pipe, own=True),
]

OPEN_QUESTIONS = [
    OpenQuestion(
        N_("What does a block diagram show and assume? Give a case in which an assumption fails."),
        N_(
            "It shows what the system needs, not its wiring. Each element is up or down, and "
            "they fail independently; a fire or a supply left out of the diagram breaks that."
        ),
    ),
    OpenQuestion(
        N_("How does the life of a series, and of a parallel group, follow from its elements'?"),
        N_(
            "It is the least of the lives in series, and the greatest in parallel. So the P "
            "multiply in series, and the Q in parallel."
        ),
    ),
    OpenQuestion(
        N_("Why does a spare for each element beat a spare chain, and what does it cost?"),
        N_(
            "Pairs fail only when both partners do; two chains fail when each loses any element. "
            "It takes a switch or a junction at every element."
        ),
    ),
    OpenQuestion(
        N_("What does voting give that duplication does not? When is it worse than one element?"),
        N_(
            "It masks a wrong output without knowing which element has failed. Two out of three "
            "is worse than one element when p < 0.5."
        ),
    ),
    OpenQuestion(
        N_("What is a sliding spare, why is it better than a fixed one, and what does it need?"),
        N_(
            "It can replace any working element, so no spare idles while another place needs "
            "one. The elements must be alike, and the switch must reach them all."
        ),
    ),
    OpenQuestion(
        N_("Give an example each of structural, time and information redundancy."),
        N_(
            "Extra elements, such as a second pump; time to repair or retry, such as a reservoir "
            "gives; extra data, such as a checksum or a correcting code."
        ),
    ),
    OpenQuestion(
        N_("How do you compute a diagram that is not series and parallel, or repeats an element?"),
        N_(
            "Split on one element: solve with it working and with it failed, and weigh the two by "
            "its p and q. Or add up the rows of the truth table in which the system works."
        ),
    ),
    OpenQuestion(
        N_("What is an element's importance? Why need the weakest not be the most important?"),
        N_(
            "It is the probability that the system's state hangs on that element. It depends on "
            "the element's place and on the others' p, not on its own."
        ),
    ),
]
