"""The defence of lab 2."""

from relkit.i18n import N_, _
from relkit.workbook import Draw, OpenQuestion, Problem, ProblemKind, Scope
from relkit.workbook.problems import written

HOURS_A_YEAR = 8760


def one_equation(draw: Draw, s: Scope) -> Problem:
    rate, mu, p1 = draw.number(0.01, 0.04), draw.number(0.5, 0.9), draw.number(0.2, 0.4)
    p2 = draw.number(0.01, 0.03)
    p0 = round(1 - p1 - p2, 3)
    return Problem(
        _(
            "In a hot pair each element fails at {rate} per hour. Each has its own crew, which "
            "repairs it at {mu} per hour. At some moment 0, 1 and 2 elements are down with the "
            "probabilities {p0}, {p1} and {p2}. Find dp₁/dt at that moment, per hour."
        ),
        "dp₁/dt = 2·{rate}·{p0} + 2·{mu}·{p2} − ({rate} + {mu})·{p1} = {answer}",
        2 * rate * p0 + 2 * mu * p2 - (rate + mu) * p1,
        {"rate": rate, "mu": mu, "p0": p0, "p1": p1, "p2": p2},
        unit=_("per hour"),
        wrong=rate * p0 + mu * p2 - (rate + mu) * p1,
        reveals=_("Rates add: either of two elements can fail, and either repair can end."),
    )


def inspection(draw: Draw, s: Scope) -> Problem:
    life, repair = draw.whole(1000, 3000, 100), draw.whole(4, 9)
    limit = draw.number(0.015, 0.03)
    down = life * limit / (1 - limit)
    return Problem(
        _(
            "A fire alarm works for {life} h on average. Its failure stays hidden until an "
            "inspection, and the repair then takes {repair} h on average. It may be down for the "
            "share {limit} of all time. Inspections come at random, at a constant rate. What is "
            "the least such rate, per hour?"
        ),
        "{life}·{limit}/(1 − {limit}) = {down}; 1/({down} − {repair}) = {answer}",
        1 / (down - repair),
        {"life": life, "repair": repair, "limit": limit, "down": down},
        unit=_("per hour"),
        wrong=1 / down,
        reveals=_("An outage has two states, the wait and the repair. One is left out."),
    )


def time_reserve(draw: Draw, s: Scope) -> Problem:
    stops, mu, ends = draw.whole(6, 30), draw.number(0.5, 2), draw.number(0.2, 0.9, 1)
    return Problem(
        _(
            "A pump's mean number of stops a year is {stops}. During a repair a tank supplies the "
            "user, and it is full again by the next stop. The repair time and the time that the "
            "tank lasts are exponential, with the rates {mu} and {ends} per hour. How many hours "
            "a year is the user without water, on average?"
        ),
        "{stops}·{ends}/({ends} + {mu}) = {outages}; {outages}/{mu} = {answer}",
        stops * ends / (ends + mu) / mu,
        {"stops": stops, "mu": mu, "ends": ends, "outages": stops * ends / (ends + mu)},
        unit=_("hours"),
        wrong=stops / mu,
        reveals=_("Every stop is counted, though a repair often ends before the time reserve."),
    )


def mean_outage(draw: Draw, s: Scope) -> Problem:
    c, nu, rho = draw.number(0.7, 0.95), draw.whole(4, 12), draw.number(0.2, 0.9, 1)
    return Problem(
        _(
            "When a server crashes, a watchdog notices with probability {c}, and restarts it at "
            "the rate {nu} per hour. Otherwise an operator brings it back, at {rho} per hour. Find "
            "the mean length of an outage, in minutes."
        ),
        "60·({c}/{nu} + (1 − {c})/{rho}) = {answer}",
        60 * (c / nu + (1 - c) / rho),
        {"c": c, "nu": nu, "rho": rho},
        unit=_("minutes"),
        wrong=60 / (c * nu + (1 - c) * rho),
        reveals=_("The rates are averaged, as if the two down states were one."),
    )


def _elements(s: Scope) -> tuple[str, float, float]:
    """The variant's elements in words, with the rates of the spare's failure and of a trip."""
    names = {"hot": "lam0", "warm": "lam_s"}
    spare = float(getattr(s, names[kind])) if (kind := s.features["standby"]) in names else 0.0
    trips = float(s.lam_t) if s.features["false_trips"] else 0.0
    words = [
        _("Of two like elements, the working one fails at {rate} per hour."),
        _("The waiting spare fails at {spare}.") if spare else _("The spare is cold."),
        _(
            "False trips, at {trips}, send the working element to repair; a sound spare then takes "
            "over for certain."
        )
        if trips
        else "",
    ]
    rates = {"rate": written(float(s.lam0)), "spare": written(spare), "trips": written(trips)}
    return " ".join(words).strip().format(**rates), spare, trips


def first_arrows(draw: Draw, s: Scope) -> Problem:
    (story, spare, trips), alpha = _elements(s), draw.number(0.5, 0.8)
    found, rate = s.features["spare_failure_found"], float(s.lam0)
    overt = float(s.beta) if found.startswith("overt_or") else float(found == "overt")
    if spare:
        certain = {0.0: _("A spare's failure is hidden."), 1.0: _("A spare's failure is overt.")}
        words = _("A spare's failure is known at once with probability {overt}.")
        story += " " + certain.get(overt, words.format(overt=written(overt)))
    return Problem(
        _(
            "{story} When the working element fails, that is known at once, and a new switch "
            "brings in the spare with probability {alpha}; otherwise the equipment stops. All is "
            "sound now. At what total rate, per hour, does the system pass to working with one "
            "known failure?"
        ),
        "{alpha}·{rate}"
        + (" + {overt}·{spare}" if overt * spare else "")
        + (" + {trips}" if trips else "")
        + " = {answer}",
        alpha * rate + overt * spare + trips,
        {
            "story": story,
            "alpha": alpha,
            "rate": rate,
            "overt": overt,
            "spare": spare,
            "trips": trips,
        },
        unit=_("per hour"),
        wrong=rate + spare + trips,
        reveals=_("These are all the arrows out. An event with two outcomes makes two arrows."),
    )


def crew_on_site(draw: Draw, s: Scope) -> Problem:
    (story, spare, trips), mu = _elements(s), draw.number(0.02, 0.09)
    crews = 1 if s.features["repair"] == "limited" else 2
    stops = float(s.lam0) + trips
    one = (stops + spare) / mu
    both, mistaken = (one * stops / (n * mu) for n in (crews, 3 - crews))
    return Problem(
        _(
            "{story} Now the switch never sticks, every failure is known at once, the crew is "
            "always there, and there is no time reserve. A repair job ends at {mu} per hour. "
            "{repair} For how many of a year's 8760 hours are both elements out of work?"
        ),
        _(
            "Three states remain. p₁/p₀ = {first}/{mu} = {one}; p₂/p₀ = {one}·{stops}/({crews}·"
            "{mu}) = {both}; 8760·{both}/(1 + {one} + {both}) = {answer}."
        ),
        HOURS_A_YEAR * both / (1 + one + both),
        {
            "story": story,
            "mu": mu,
            "first": stops + spare,
            "one": one,
            "stops": stops,
            "crews": crews,
            "both": both,
        }
        | {"repair": _("Jobs are done one at a time.") if crews == 1 else _("Jobs run together.")},
        unit=_("hours"),
        wrong=HOURS_A_YEAR * mistaken / (1 + one + mistaken),
        reveals=_("Limited and unlimited repair are confused: the last state is left at μ or 2μ."),
    )


PROBLEMS = [
    ProblemKind(N_("One of Kolmogorov's equations"), one_equation),
    ProblemKind(N_("How often to inspect"), inspection),
    ProblemKind(N_("A time reserve"), time_reserve),
    ProblemKind(N_("Two ways back up"), mean_outage),
    ProblemKind(N_("The first arrows"), first_arrows, own=True),
    ProblemKind(N_("The crew is always there"), crew_on_site, own=True),
]

QUESTIONS = [
    OpenQuestion(
        N_("What is the Markov property, and which law of the waiting times gives it?"),
        N_(
            "The future depends on the present state alone, not on the way there or the time "
            "spent in it. That takes constant rates: the exponential law, which has no memory."
        ),
    ),
    OpenQuestion(
        N_("Why is one balance equation replaced by the normalisation? Does it matter which?"),
        N_(
            "The equations add up to 0 = 0, so any one follows from the rest, and they fix only "
            "the ratios of the probabilities. Any one may give way to Σp = 1."
        ),
    ),
    OpenQuestion(
        N_("How do limited and unlimited repair differ in the graph, and in the downtime?"),
        N_(
            "Two failed elements are repaired one at a time, at μ, or together, at 2μ. That about "
            "halves the time with both down, but does little for a stop due to the switch."
        ),
    ),
    OpenQuestion(
        N_("Why does a hidden failure of the spare need its own state, and why is it so harmful?"),
        N_(
            "No repair begins, so its future differs from that of a known failure. The system "
            "runs without a spare until an inspection or the next failure."
        ),
    ),
    OpenQuestion(
        N_("What does a time reserve add to the graph, and when does it help most?"),
        N_(
            "A stop becomes two states: still up, and down. It helps most when repair is quick "
            "beside the reserve, so that most stops end before the user is harmed."
        ),
    ),
    OpenQuestion(
        N_("How is a state's Kolmogorov equation read from the graph? Show it on your state 0."),
        N_(
            "Each arrow carries its rate times the probability of the state that it leaves. The "
            "derivative is the flows in, less the flows out; in the long run it is zero."
        ),
    ),
    OpenQuestion(
        N_("Two systems have the same availability. How can they still differ for the user?"),
        N_(
            "The share of time down is the frequency of outages times their mean length. One may "
            "have many short outages, and the other a few long ones."
        ),
    ),
    OpenQuestion(
        N_("What does a sensitivity of −2 mean, and what does it not tell the manager?"),
        N_(
            "Raising the parameter by 1% lowers the unavailability by about 2%. It says nothing "
            "of the cost, or of large changes, after which another cause may take over."
        ),
    ),
]
