"""The defence of lab 9."""

from math import exp, factorial, pi, sqrt

from relkit.i18n import N_, _
from relkit.workbook import Draw, OpenQuestion, Problem, ProblemKind, Scope


def time_for_count(draw: Draw, s: Scope) -> Problem:
    life, count = draw.whole(800, 3000, 100), draw.whole(3, 5)
    sd = draw.number(0.36 * life, 0.55 * life)
    return Problem(
        _(
            "A seal wears out, and is replaced at once. Its life has the mean {life} h and the "
            "standard deviation {sd} h. The first seal is new. After how many hours does the mean "
            "number of failures reach {count}? Use the straight line that H(t) approaches."
        ),
        "t/T + σ²/(2T²) − 1/2 = {count}; t = {life}·({count} + 0.5 − {term}) = {answer}",
        life * (count + 0.5 - (sd / life) ** 2 / 2),
        {"life": life, "sd": sd, "count": count, "term": (sd / life) ** 2 / 2},
        unit=_("hours"),
        wrong=count * life,
        reveals=_("Takes H = t/T, which leaves out the quiet youth of a part that wears out."),
    )


def shortage(draw: Draw, s: Scope) -> Problem:
    units, rate, wait = draw.whole(4, 12), draw.number(1e-4, 4e-4), draw.whole(200, 600, 50)
    spares, mean = draw.whole(1, 2), units * rate * wait
    terms = [mean**n / factorial(n) for n in range(spares + 1)]
    return Problem(
        _(
            "A plant runs {units} sensors, each with a constant failure rate of {rate} per hour. "
            "A failed one is replaced at once. Spares in stock: {spares}. The next delivery is in "
            "{wait} h. Find the probability that a failure finds the stock empty before then."
        ),
        "H = {units}·{rate}·{wait} = {mean}; Q = 1 − e^(−H)·({terms}) = {answer}",
        1 - exp(-mean) * sum(terms),
        {"units": units, "rate": rate, "wait": wait, "spares": spares, "mean": mean}
        | {"terms": " + ".join(["1", "H", "H²/2"][: spares + 1])},
        wrong=1 - exp(-mean) * sum(terms[:-1]),
        reveals=_("Counts the failure that takes the last spare as a shortage."),
        probability=True,
    )


def quicker_repair(draw: Draw, s: Scope) -> Problem:
    down, times = draw.number(0.12, 0.35), draw.number(2, 6)
    return Problem(
        _(
            "An old press is under repair for the share {down} of a long time. A new contract "
            "divides its mean repair time by {times}; its mean life stays the same. Find its new "
            "long-run unavailability."
        ),
        _("Tr/T was {down}/(1 − {down}), and is now {ratio}; U = {ratio}/(1 + {ratio}) = {answer}"),
        down / (down + times * (1 - down)),
        {"down": down, "times": times, "ratio": down / (1 - down) / times},
        wrong=down / times,
        reveals=_("Forgets that a shorter repair also shortens the cycle."),
        probability=True,
    )


def starts_down(draw: Draw, s: Scope) -> Problem:
    life, repair = draw.whole(100, 300, 10), draw.whole(20, 50, 5)
    t = draw.whole(repair, 3 * repair, 5)
    limit, decay = repair / (life + repair), exp(-(1 / life + 1 / repair) * t)
    return Problem(
        _(
            "A pump has constant failure and repair rates, with the mean life {life} h and the "
            "mean repair time {repair} h. Right now it is under repair. Find the probability "
            "that it is down {t} h from now."
        ),
        "λ/(λ + μ) = {limit}; e^(−(λ + μ)t) = {decay}; {limit} + (1 − {limit})·{decay} = {answer}",
        limit + (1 - limit) * decay,
        {"life": life, "repair": repair, "t": t, "limit": limit, "decay": decay},
        wrong=limit * (1 - decay),
        reveals=_("Recalls the formula for a working start, and does not find C from this one."),
        probability=True,
    )


def first_failure(draw: Draw, s: Scope) -> Problem:
    life, repair = draw.whole(400, 2000, 50), draw.whole(10, 60, 2)
    return Problem(
        _(
            "Two pumps run together, and one is enough. Each has the mean life {life} h. A failed "
            "one is repaired in {repair} h on average. All rates are constant, and both work now. "
            "Find the mean time until both are down for the first time, in hours."
        ),
        "2λ·m₀ − 2λ·m₁ = 1; (λ + μ)·m₁ − μ·m₀ = 1; m₀ = (3λ + μ)/(2λ²) = {answer}",
        life * (3 + life / repair) / 2,
        {"life": life, "repair": repair},
        unit=_("hours"),
        wrong=life * (2 + life / repair),
        reveals=_("Leaves state 0 at the rate λ, though either of two pumps can fail."),
    )


def settled_flow(draw: Draw, s: Scope) -> Problem:
    units, hours, life = draw.whole(12, 60), draw.whole(200, 900, 50), sqrt(pi / (4 * s.c))
    return Problem(
        _(
            "Device 2 has P(t) = e^(−ct²), with c = {c} per hour squared, so its hazard is 2ct and "
            "its mean life is √(π/(4c)). A city has run such pumps at {units} places for many "
            "years, replacing each at once. Find the mean number of failures in the next {hours} h."
        ),
        "T = {life}; h = 1/T; {units}·{hours}/{life} = {answer}",
        units * hours / life,
        {"c": s.c, "units": units, "hours": hours, "life": life},
        wrong=units * hours * 2 * s.c * life,
        reveals=_("Takes the hazard at the age T for the failure flow."),
    )


def shared_stock(draw: Draw, s: Scope) -> Problem:
    life, sd = (round(each) for each in s["moments"][2:])
    units, hours = draw.whole(3, 12), draw.whole(8000, 18_000, 500)
    variance = sd**2 * hours / life**3
    return Problem(
        _(
            "Device 2 is a pump with the mean life T = {life} h and σ = {sd} h; over a long time t "
            "its count of failures has the variance σ²t/T³. Now one stock of spares serves {units} "
            "such pumps, all independent, for {hours} h. How many spares above the mean count make "
            "it last with the probability 0.95? Φ(1.645) = 0.95. Do not round."
        ),
        "σ²t/T³ = {variance}; 1.645·√({units}·{variance}) = {answer}",
        1.645 * sqrt(units * variance),
        {"life": life, "sd": sd, "units": units, "hours": hours, "variance": variance},
        wrong=1.645 * units * sqrt(variance),
        reveals=_("Adds the pumps' margins. It is the variances that add."),
    )


PROBLEMS = [
    ProblemKind(N_("The renewal function turned round"), time_for_count),
    ProblemKind(N_("A shortage of spares"), shortage),
    ProblemKind(N_("A quicker repair"), quicker_repair),
    ProblemKind(N_("A start under repair"), starts_down),
    ProblemKind(N_("The first failure of a pair"), first_failure),
    ProblemKind(N_("The flow after many years"), settled_flow, own=True),
    ProblemKind(N_("One stock for several pumps"), shared_stock, own=True),
]

QUESTIONS = [
    OpenQuestion(
        N_("What is the renewal function, and why can it exceed 1 when F cannot?"),
        N_(
            "It is the mean number of failures by time t when each failed unit is replaced. "
            "F is a probability, and counts only the first failure."
        ),
    ),
    OpenQuestion(
        N_("Explain both terms of the renewal equation in words."),
        N_(
            "F(t) counts the first failure. After a first failure at x a new unit starts, and "
            "adds H(t − x) more; the integral averages that over x."
        ),
    ),
    OpenQuestion(
        N_("Give the two meanings of the failure flow. How does it differ from the hazard?"),
        N_(
            "The mean number of failures per hour, and the probability of a failure in a short "
            "time divided by its length; they agree if failures come one at a time. The hazard "
            "is about one unit that has survived to its age."
        ),
    ),
    OpenQuestion(
        N_(
            "What makes a flow stationary, ordinary and without after-effect? Which of these "
            "does the flow of device 2 lack?"
        ),
        N_(
            "The count's law depends only on the interval's length; failures come one at a time; "
            "counts in separate intervals are independent. Device 2 is not stationary at first, "
            "and always has after-effect: just after a replacement a failure is unlikely."
        ),
    ),
    OpenQuestion(
        N_("Where does Poisson's law come from, and when does it suit parts that wear out?"),
        N_(
            "It is the limit of the binomial law for many short intervals with small independent "
            "chances of a failure. The sum of many rare independent flows is close to a Poisson "
            "flow, whatever their own laws."
        ),
    ),
    OpenQuestion(
        N_("Why is the mean number of failures too small a stock, and what sets the margin?"),
        N_(
            "The count exceeds its mean nearly half the time. The margin grows with the "
            "confidence, the scatter of the lives and the square root of the period."
        ),
    ),
    OpenQuestion(
        N_("In your figure of A(t), what sets each curve's level, and how soon it settles?"),
        N_(
            "The level is T/(T + Tr), whatever the laws. The curve settles as e^(−(λ + μ)t), so "
            "within a few repair times, since μ is far above λ."
        ),
    ),
    OpenQuestion(
        N_("How do availability, mean availability and operational availability differ?"),
        N_(
            "The chance of working at one moment; the expected working share of a period; the "
            "chance of working at a random moment and then for z hours without a stop."
        ),
    ),
    OpenQuestion(
        N_("Why does the mean time to first failure not depend on repairs from the down states?"),
        N_(
            "The clock stops when the system first goes down, so only the up states have "
            "equations. Repairs between up states do matter: they restore the spare in time."
        ),
    ),
]
