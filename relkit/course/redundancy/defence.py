"""The defence of lab 1."""

from math import exp, log, prod, sqrt

from relkit.i18n import N_, _
from relkit.redundancy import Standby
from relkit.workbook import Draw, OpenQuestion, Problem, ProblemKind, Scope
from relkit.workbook.problems import written

from .schemes import SCHEMES, Scheme


def longest_mission(draw: Draw, s: Scope) -> Problem:
    rate, limit = draw.number(1e-4, 9e-4), draw.number(0.002, 0.05)
    return Problem(
        _(
            "An element with the failure rate {rate} per hour has one hot spare and a perfect "
            "switch. The system may fail with probability {limit} at most. How long can its "
            "mission be, in hours?"
        ),
        "q = √{limit} = {q}; t = −ln(1 − q)/({rate}) = {answer}",
        -log(1 - sqrt(limit)) / rate,
        {"rate": rate, "limit": limit, "q": sqrt(limit)},
        unit=_("hours"),
        wrong=-log(1 - limit) / rate,
        reveals=_("The limit is put on one element, not on the pair."),
    )


def switch_needed(draw: Draw, s: Scope) -> Problem:
    q, gain = draw.number(0.02, 0.06), draw.whole(3, 12)
    return Problem(
        _(
            "An element fails on a mission with probability {q}. A hot spare behind a switch must "
            "make failure less likely by a factor of {gain}. What is the largest probability of "
            "a faulty switch, 1 − α, that allows this?"
        ),
        "Q/q = α·q + (1 − α) = 1/{gain}; 1 − α = (1/{gain} − {q})/(1 − {q}) = {answer}",
        (1 / gain - q) / (1 - q),
        {"q": q, "gain": gain},
        wrong=1 / gain,
        reveals=_("This is the ceiling for a very short mission. The spare can fail too."),
        probability=True,
    )


def warm_spare(draw: Draw, s: Scope) -> Problem:
    rate, waiting = draw.number(5e-4, 9e-4), draw.number(1e-4, 4e-4)
    return Problem(
        _(
            "An element fails at the rate {rate} per hour. Its warm spare fails at {waiting} per "
            "hour while it waits, and like the element once it works. The switch is perfect. Find "
            "the system's mean life, in hours."
        ),
        "T = 1/({rate} + {waiting}) + 1/({rate}) = {answer}",
        1 / (rate + waiting) + 1 / rate,
        {"rate": rate, "waiting": waiting},
        unit=_("hours"),
        wrong=2 / rate,
        reveals=_("The spare is taken for a cold one, though it can fail while it waits."),
    )


def pair_hazard(draw: Draw, s: Scope) -> Problem:
    rate, hours = draw.number(4e-4, 9e-4), draw.whole(600, 2000, 100)
    q = 1 - exp(-rate * hours)
    return Problem(
        _(
            "Two elements, each with the failure rate {rate} per hour, form a hot pair with a "
            "perfect switch. Find the pair's failure rate, λ(t) = Q′(t)/P(t), per hour, at the "
            "age of {hours} h."
        ),
        "q = 1 − e^(−{rate}·{hours}) = {q}; λ(t) = 2λ·p·q/(1 − q²) = 2λ·q/(1 + q) = {answer}",
        2 * rate * q / (1 + q),
        {"rate": rate, "hours": hours, "q": q},
        unit=_("per hour"),
        wrong=rate / 1.5,
        reveals=_("This is 1/T, which is the failure rate only if that rate is constant."),
    )


def break_even(draw: Draw, s: Scope) -> Problem:
    x, alpha, price = draw.number(0.3, 0.9), draw.number(0.8, 0.95), draw.whole(200, 900, 50)
    saved = alpha * x * exp(-x)
    return Problem(
        _(
            "A mission has λt = {x}. A cold spare and its switch cost {price} together, and the "
            "switch works with probability {alpha}. Above what loss from a failed mission does "
            "the spare pay for itself?"
        ),
        "Q₁ − Q₅ = {alpha}·{x}·e^(−{x}) = {saved}; {price}/{saved} = {answer}",
        price / saved,
        {"x": x, "alpha": alpha, "price": price, "saved": saved},
        wrong=price / (1 - exp(-x)),
        reveals=_("The spare is credited with the whole risk, but it removes only a part."),
    )


def _chains_fail(scheme: Scheme, x: float) -> list[float]:
    """Each chain's Q for λt = x, when every switch works."""
    chains = (Standby(chain.factor, len(chain.elements) - 1, "cold") for chain in scheme.chains)
    return [float(chain.unreliability(x)) for chain in chains]


def perfect_switches(draw: Draw, s: Scope) -> Problem:
    scheme, x = SCHEMES[s.scheme], draw.number(0.4, 0.99)
    chains = _chains_fail(scheme, x)
    if any(len(chain.elements) > 1 for chain in scheme.chains):
        mistaken, reveals = scheme.all_hot(), _("Cold spares are taken for hot ones.")
    else:
        mistaken, reveals = scheme.none_weak(), _("The weak element is taken for a normal one.")
    if scheme.weak_count:
        text = _(
            "{story} Now every switch is perfect. A normal element has λt = {x} on the mission, "
            "and a weak one twice that. Find the probability that the system fails."
        )
    else:
        text = _(
            "{story} Now every switch is perfect. Each element has λt = {x} on the mission. Find "
            "the probability that the system fails."
        )
    return Problem(
        text,
        _(
            "A chain's Q is 1 − e^(−λt)·(1 + λt + (λt)²/2 + …), with one term for each of its "
            "elements: {chains}. All chains must fail, so Q = {answer}."
        ),
        prod(chains),
        {"story": _(scheme.words), "x": x, "chains": chains},
        wrong=prod(_chains_fail(mistaken, x)),
        reveals=reveals,
        probability=True,
    )


def one_copy(draw: Draw, s: Scope) -> Problem:
    scheme = SCHEMES[s.scheme]
    lives = {name: draw.whole(100, 900, 10) for name in sorted(e.name for e in scheme.elements)}
    working = frozenset({1} if 2 in scheme.switches else {1, 2})
    chains = [[lives[name] for name in chain.reached(working)] for chain in scheme.chains]
    reached = [life for chain in chains for life in chain]
    answer = max(map(sum, chains))
    return Problem(
        _(
            "{story} In one copy of the system, the elements would work for these hours once "
            "started: {lives}. {switches} How many hours does this copy last?"
        ),
        _("Lives add along a chain, and the longest chain decides: max({sums}) = {answer}."),
        answer,
        {
            "story": _(scheme.words),
            "lives": [f"{name} = {life}" for name, life in lives.items()],
            "switches": _("The switch works.") if 2 in working else _("Only switch 1 works."),
            "sums": [" + ".join(map(written, chain)) for chain in chains if chain],
        },
        unit=_("hours"),
        wrong=max(reached) if answer == sum(reached) else sum(reached),
        reveals=_("Hot and cold spares are confused: only a cold one waits with its life unspent."),
    )


PROBLEMS = [
    ProblemKind(N_("The longest mission"), longest_mission),
    ProblemKind(N_("How good a switch"), switch_needed),
    ProblemKind(N_("A warm spare"), warm_spare),
    ProblemKind(N_("A hot pair's failure rate"), pair_hazard),
    ProblemKind(N_("When a spare pays"), break_even),
    ProblemKind(N_("System 6 with perfect switches"), perfect_switches, own=True),
    ProblemKind(N_("One copy of system 6"), one_copy, own=True),
]

QUESTIONS = [
    OpenQuestion(
        N_("How do hot, warm and cold spares differ? Rank them by the system's mean life."),
        N_(
            "While waiting, a hot spare fails like the working element, a warm one less often, a "
            "cold one never. With a perfect switch: 1.5/λ for hot, 2/λ for cold, warm in between."
        ),
    ),
    OpenQuestion(
        N_("Each element of a hot pair has a constant failure rate. Why does the pair not?"),
        N_(
            "A new pair needs two failures, so its rate starts at zero. An old pair that still "
            "works has most likely lost one element, so its rate rises towards λ."
        ),
    ),
    OpenQuestion(
        N_("What bounds the gain on a very short mission? Would a better element help?"),
        N_(
            "The switch: nearly every system failure is one failed element with a faulty switch, "
            "so the gain stays below 1/(1 − α). This ceiling does not depend on λ."
        ),
    ),
    OpenQuestion(
        N_("How can a spare cut Q a hundredfold, and yet at best double the mean life?"),
        N_(
            "Q falls that much only on a short mission, where two failures are very rare. The mean "
            "life is the area under all of P(t), and two elements have only two lives to spend."
        ),
    ),
    OpenQuestion(
        N_("Why does Poisson's law describe a cold spare, but not a hot one?"),
        N_(
            "With a cold spare one element is at risk at a time, so failures come at the constant "
            "rate λ. In a hot pair the rate falls from 2λ to λ after the first failure."
        ),
    ),
    OpenQuestion(
        N_("What does Q = q² assume? Give a case in which it is too hopeful."),
        N_(
            "Independent failures and a perfect switch. A common cause, such as lightning or a "
            "shared power supply, takes both elements at once."
        ),
    ),
    OpenQuestion(
        N_("Why can a spare be a waste of money on both very short and very long missions?"),
        N_(
            "It saves the loss times the fall in Q, which must exceed its price. On a short "
            "mission both Qs are near 0, and on a long one both are near 1."
        ),
    ),
    OpenQuestion(
        N_("How did the simulation test your formula, and why was it repeated with poor switches?"),
        N_(
            "Random lives and switches go through the rule for one copy, and the share still "
            "working is compared with P(t). Good switches are faulty too seldom to show a slip."
        ),
    ),
]
