"""The defence of lab 6."""

from math import exp, log

from relkit.i18n import N_, _
from relkit.workbook import Draw, OpenQuestion, Problem, ProblemKind, Scope


def rising_hazard(draw: Draw, s: Scope) -> Problem:
    c, age, run = draw.number(1e-8, 6e-8), draw.whole(2000, 6000, 500), draw.whole(500, 2000, 100)
    integral = c * ((age + run) ** 2 - age**2) / 2
    return Problem(
        _(
            "A filter's hazard is λ(t) = {c}·t per hour, with t in hours. It still works at the "
            "age of {age} h. Find the probability that it fails within the next {run} h."
        ),
        "∫λ dt = {c}·({end}² − {age}²)/2 = {integral}; Q = 1 − e^(−{integral}) = {answer}",
        1 - exp(-integral),
        {"c": c, "age": age, "run": run, "end": age + run, "integral": integral},
        wrong=1 - exp(-c * run**2 / 2),
        reveals=_("Takes a used unit for a new one, which only a constant hazard allows."),
        probability=True,
    )


def mean_needed(draw: Draw, s: Scope) -> Problem:
    gamma, life = draw.whole(80, 98), draw.whole(1000, 9000, 250)
    return Problem(
        _(
            "A power supply has a constant hazard. Its {gamma}-per-cent life must be {life} h. "
            "What mean life does that take, in hours?"
        ),
        "e^(−{life}/T) = {p}; T = −{life}/ln {p} = {answer}",
        -life / log(gamma / 100),
        {"gamma": gamma, "life": life, "p": gamma / 100},
        unit=_("hours"),
        wrong=-life / log(1 - gamma / 100),
        reveals=_("Reads γ as the share that has failed, not the share that survives."),
    )


def shape(draw: Draw, s: Scope) -> Problem:
    early, times = draw.whole(1000, 5000, 500), draw.whole(2, 5)
    few, many = draw.whole(4, 15), draw.whole(45, 80, 5)
    first, second = -log(1 - few / 100), -log(1 - many / 100)
    return Problem(
        _(
            "Bearings follow the Weibull law P = e^(−(t/a)^(b)). Of a large batch, {few}% have "
            "failed by {early} h, and {many}% by {late} h. Find the shape b."
        ),
        "−ln P₁ = {first}; −ln P₂ = {second}; b = ln({second}/{first})/ln {times} = {answer}",
        log(second / first) / log(times),
        {"few": few, "many": many, "early": early, "late": early * times}
        | {"first": first, "second": second, "times": times},
        wrong=log(many / few) / log(times),
        reveals=_("Takes Q for −ln P, which holds only while Q is small."),
    )


def residual_life(draw: Draw, s: Scope) -> Problem:
    low, high = draw.whole(1000, 3000, 200), draw.whole(8000, 12_000, 500)
    age = low + draw.whole(1000, 3000, 100)
    return Problem(
        _(
            "A belt's life is spread uniformly between {low} and {high} h. One belt still works "
            "at the age of {age} h. Find its mean residual life, in hours."
        ),
        _("The survivors' lives are uniform from {age} on: ({high} − {age})/2 = {answer}"),
        (high - age) / 2,
        {"low": low, "high": high, "age": age},
        unit=_("hours"),
        wrong=(low + high) / 2 - age,
        reveals=_("Takes the age from the mean life, and so still counts the units that failed."),
    )


def wear_overtakes(draw: Draw, s: Scope) -> Problem:
    a, b, times = s.scale, s.shape, draw.number(1.2, 3.5)
    ratio = times * s.surge_rate * a / b
    return Problem(
        _(
            "A fan wears out by the law P = e^(−(t/a)^(b)), with a = {a} h and b = {b}. Surges "
            "add a constant hazard of {rate} per hour. At what age, in hours, is the hazard of "
            "wear {times} times that of surges?"
        ),
        "(b/a)·(t/a)^(b − 1) = {times}·{rate}; t = {a}·{ratio}^(1/{power}) = {answer}",
        a * ratio ** (1 / (b - 1)),
        {"a": a, "b": b, "rate": s.surge_rate, "times": times, "ratio": ratio, "power": b - 1},
        unit=_("hours"),
        wrong=a * (times * s.surge_rate * a) ** (1 / (b - 1)),
        reveals=_("Loses the factor b of the hazard, which comes from differentiating the power."),
    )


def used_fan(draw: Draw, s: Scope) -> Problem:
    a, b, age, lost = s.scale, s.shape, draw.whole(10_000, 20_000, 1000), draw.whole(8, 20)
    added = -log(1 - lost / 100)
    total = (age / a) ** b + added
    return Problem(
        _(
            "Fans wear out by the law P = e^(−(t/a)^(b)), with a = {a} h and b = {b}. Take those "
            "that still work at the age of {age} h. In how many more hours will {lost}% of them "
            "have worn out?"
        ),
        "(t/a)^(b) = ({age}/a)^(b) − ln {p} = {total}; t = {end}; t − {age} = {answer}",
        a * total ** (1 / b) - age,
        {"a": a, "b": b, "age": age, "lost": lost}
        | {"p": 1 - lost / 100, "total": total, "end": a * total ** (1 / b)},
        unit=_("hours"),
        wrong=a * added ** (1 / b),
        reveals=_("Takes a used unit for a new one, which only a constant hazard allows."),
    )


PROBLEMS = [
    ProblemKind(N_("A rising hazard"), rising_hazard),
    ProblemKind(N_("The mean life that a guarantee takes"), mean_needed),
    ProblemKind(N_("The shape from two counts"), shape),
    ProblemKind(N_("What is left of a life"), residual_life),
    ProblemKind(N_("Wear against surges"), wear_overtakes, own=True),
    ProblemKind(N_("When to replace used fans"), used_fan, own=True),
]

OPEN_QUESTIONS = [
    OpenQuestion(
        N_("You know only the hazard λ(t). How do you get P(t), f(t) and the mean life?"),
        N_(
            "P is the exponential of minus the integral of λ. Then f = λP, and T is the area "
            "under P."
        ),
    ),
    OpenQuestion(
        N_("At a great age the density falls while the hazard rises. How can both be true?"),
        N_(
            "The density counts failures among all the units that started, and the hazard among "
            "the survivors. Few are left, though each is more likely to fail."
        ),
    ),
    OpenQuestion(
        N_("What is the γ-per-cent life, and why plan replacements by it and not by the mean?"),
        N_(
            "It is the age that γ per cent of units outlive, so it fixes the risk. By the mean "
            "life about half have failed, and 63% under the exponential law."
        ),
    ),
    OpenQuestion(
        N_("Why is the mean residual life not the mean life less the age? When is it constant?"),
        N_(
            "It counts only the survivors, so early failures no longer pull it down. Under the "
            "exponential law it equals the mean life at every age."
        ),
    ),
    OpenQuestion(
        N_("Name the three periods of the bathtub curve, and a cause and a remedy for each."),
        N_(
            "Running-in: defects, met by a test before service. Normal service: chance shocks, "
            "met by protection. Wear-out: ageing, met by planned replacement."
        ),
    ),
    OpenQuestion(
        N_("When may you use the exponential law, and what goes wrong if the part wears?"),
        N_(
            "When the hazard is constant: sudden failures in normal service. For a wearing part "
            "with the same mean it predicts far too many early failures, and no gain from "
            "replacement."
        ),
    ),
    OpenQuestion(
        N_("When is the normal law unfit for a life, and what would you take in its place?"),
        N_(
            "When v is above about 0.25, it gives a noticeable share of negative lives. Truncate "
            "it at zero, or take a law of positive times, such as Weibull's or the lognormal."
        ),
    ),
    OpenQuestion(
        N_("What does the Weibull shape b tell you? Can one Weibull law give a whole bathtub?"),
        N_(
            "The hazard falls for b < 1, is constant for b = 1 and rises for b > 1. It never "
            "turns, so a bathtub takes several competing causes, whose hazards add."
        ),
    ),
    OpenQuestion(
        N_("Two laws have the same mean and scatter. Why may their 99% lives differ widely?"),
        N_(
            "Two moments fix the middle of a law, not its early tail. A small test has no data "
            "there either, so the physics of the failure must guide the choice."
        ),
    ),
]
