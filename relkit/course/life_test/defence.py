"""The defence of lab 3."""

from collections import Counter
from dataclasses import replace
from math import log, sqrt

import numpy as np

from relkit.i18n import N_, _
from relkit.workbook import Draw, OpenQuestion, Problem, ProblemKind, Scope

from . import answers
from .supplier import Log, Plan, plan_of


def stop_hour(draw: Draw, s: Scope) -> Problem:
    a, b = draw.whole(1000, 5000, 100), draw.number(1.5, 3.5)
    units, r = draw.whole(100, 200, 20), draw.whole(10, 40, 5)
    return Problem(
        _(
            "Lives follow the law F = 1 − e^(−(t/a)^(b)), with a = {a} h and b = {b}. A test has "
            "the plan [NUr], with N = {units} and r = {r}. Estimate its length in hours, as the "
            "time by which the law expects r failures."
        ),
        "F = {r}/{units}; t = {a}·(−ln(1 − {r}/{units}))^(1/{b}) = {answer}",
        a * (-log(1 - r / units)) ** (1 / b),
        {"a": a, "b": b, "units": units, "r": r},
        unit=_("hours"),
        wrong=a * (-log(r / units)) ** (1 / b),
        reveals=_("The share r/N is taken for the survivors."),
    )


def by_moments(draw: Draw, s: Scope) -> Problem:
    shapes, row, mean = [1.5, 2, 3], draw.whole(0, 2), draw.whole(500, 4000, 10)
    g = [round(answers.g(b), 3) for b in shapes]
    v = [round(answers.variation(b), 3) for b in shapes]
    deviation = round(v[row] * mean)
    return Problem(
        _(
            "A complete test gives the mean {mean} h and the standard deviation {deviation} h. "
            "For the Weibull shapes b = {shapes}, a handbook gives v = {v} and Γ(1 + 1/b) = {g}. "
            "By the method of moments, at what hour have half of the units failed?"
        ),
        "v = {deviation}/{mean} → b = {b}; a = {mean}/{gb} = {a}; t = a·(ln 2)^(1/{b}) = {answer}",
        mean / g[row] * log(2) ** (1 / shapes[row]),
        {"mean": mean, "deviation": deviation, "shapes": shapes, "v": v, "g": g}
        | {"b": shapes[row], "gb": g[row], "a": mean / g[row]},
        unit=_("hours"),
        wrong=mean * log(2) ** (1 / shapes[row]),
        reveals=_("The sample's mean is taken for the scale a."),
    )


def distance(draw: Draw, s: Scope) -> Problem:
    values = [each / 100 for each in sorted(draw.sample(range(5, 99), 5))]
    above = max(i / 5 - value for i, value in enumerate(values, 1))
    below = max(value - i / 5 for i, value in enumerate(values))
    return Problem(
        _(
            "Five units were tested until all had failed. At their failure times a law has "
            "F = {values}. Find Kolmogorov's distance D between the sample and this law."
        ),
        "max(i/5 − F) = {above}; max(F − (i − 1)/5) = {below}; D = {answer}",
        max(above, below),
        {"values": values, "above": round(above, 2), "below": round(below, 2)},
        wrong=max(abs(i / 5 - value) for i, value in enumerate(values, 1)),
        reveals=_("Only the tops of the steps are compared with the law."),
    )


def replacement(draw: Draw, s: Scope) -> Problem:
    places, hours, failures = draw.whole(10, 25), draw.whole(400, 900, 50), draw.whole(4, 9)
    wanted, days = draw.whole(12, 30), draw.whole(10, 20)
    mean = places * hours / failures
    return Problem(
        _(
            "Controllers do not wear. A test under [NRT], with N = {places} and T = {hours} h, "
            "ended with the failure count {failures}. The next one, under the same plan, may last "
            "{limit} h, and its expected count must be {wanted}. Estimate the N that it "
            "needs, without rounding."
        ),
        "T* = {places}·{hours}/{failures} = {mean}; N = {wanted}·T*/{limit} = {answer}",
        wanted * mean / (24 * days),
        {"places": places, "hours": hours, "failures": failures, "wanted": wanted}
        | {"limit": 24 * days, "mean": mean},
        wrong=wanted * mean * (places - failures) / places / (24 * days),
        reveals=_("Places with a failure are left out, though under R they work to the end."),
    )


def _new_test(draw: Draw, s: Scope, failures: int) -> tuple[Plan, Log, dict[str, object]]:
    """The student's plan with round numbers, and a short log that straddles its incident."""
    own = plan_of(s.code)
    plan = replace(
        own,
        incident=own.incident or "pause",
        places=draw.whole(6, 10),
        limit=draw.whole(1200, 1500, 100),
        r=failures + draw.whole(0, 1) * (own.ending == "(r,T)"),
        hour=draw.whole(400, 500, 100),
        pause=draw.whole(100, 200, 100),
        affected=draw.whole(2, 3),
    )
    later = sorted(draw.sample(range(800, 1200, 100), failures - 1))
    hours, places = [draw.whole(100, 300, 100), *later], list(range(1, failures + 1))
    values: dict[str, object] = {"story": plan.story(), "hours": hours, "places": places}
    return plan, Log(np.array(hours), np.array(places)), values


def total_time(draw: Draw, s: Scope) -> Problem:
    plan, record, values = _new_test(draw, s, 3)
    total, lost = int(plan.total_time(record.hours)), plan.lost(record.hours)
    return Problem(
        _(
            "{story} The only failures came at hours {hours}, in places {places}. Find the total "
            "time on test, in hours."
        ),
        _("The test ends at hour {end}. Less the lost hours: {planned} − {lost} = {answer}."),
        total,
        values | {"end": plan.end(record.hours), "planned": total + lost, "lost": lost},
        unit=_("hours"),
        wrong=total + lost,
        reveals=_("Hours in which fans stood idle or were absent are counted as work."),
    )


def scale_from_log(draw: Draw, s: Scope) -> Problem:
    plan, record, values = _new_test(draw, s, 2)
    failed, unfailed = (part.tolist() for part in plan.sample(record))
    ages = Counter(failed + unfailed)
    terms = " + ".join(f"{n}·{age}²" if n > 1 else f"{age}²" for age, n in ages.items())
    return Problem(
        _(
            "{story} The only failures came at hours {hours}, in places {places}. The Weibull "
            "shape is 2. Estimate the scale a in hours, from the likelihood equation Σ(x/a)² = r."
        ),
        _("Each x is one fan's own working hours: a = √(({terms})/2) = {answer}."),
        sqrt(sum(age**2 for age in failed + unfailed) / 2),
        values | {"terms": terms},
        unit=_("hours"),
        wrong=sqrt(sum(age**2 for age in failed) / 2),
        reveals=_("The fans that did not fail are left out."),
    )


PROBLEMS = [
    ProblemKind(N_("The length of a stopped test"), stop_hour),
    ProblemKind(N_("The median by moments"), by_moments),
    ProblemKind(N_("The largest gap"), distance),
    ProblemKind(N_("The size of the next test"), replacement),
    ProblemKind(N_("The supplier's new log"), total_time, own=True),
    ProblemKind(N_("The scale from the supplier's log"), scale_from_log, own=True),
]

QUESTIONS = [
    OpenQuestion(
        N_("What do the plans [NUr] and [NRT] mean? What is left to chance in each?"),
        N_(
            "[NUr]: N units, none replaced, until the r-th failure; the length is random. [NRT]: "
            "failed units are replaced, until the time T; the number of failures is random."
        ),
    ),
    OpenQuestion(
        N_("What is a censored sample? What happens if the survivors are dropped?"),
        N_(
            "Of some units we know only that they outlived a certain time. Without them only the "
            "shortest lives remain, so the mean life comes out too low."
        ),
    ),
    OpenQuestion(
        N_("How does the method of moments differ from maximum likelihood? When does it fail?"),
        N_(
            "One matches the sample's mean and spread; the other makes the record most probable. "
            "A censored sample has no mean or variance to match, but it has a likelihood."
        ),
    ),
    OpenQuestion(
        N_("What does a failed unit bring to the likelihood, and what does a survivor? Why?"),
        N_(
            "A failure brings the density f at its time, since its life is known. A survivor "
            "brings P at its time, since its life is only known to be longer."
        ),
    ),
    OpenQuestion(
        N_("When is an estimate unbiased, when consistent, and when efficient?"),
        N_(
            "Unbiased: right on average. Consistent: it closes in on the true value as the sample "
            "grows. Efficient: no other unbiased estimate scatters less."
        ),
    ),
    OpenQuestion(
        N_("Which two errors can Kolmogorov's test make? What does a lower level do to them?"),
        N_(
            "It can reject a true law (the first kind, whose chance is the level) or keep a false "
            "one (the second). A lower level makes the first rarer and the second more common."
        ),
    ),
    OpenQuestion(
        N_("Why does the exponential law overrate the fans' mean life after a short test?"),
        N_(
            "Fans wear, so young ones seldom fail. The law takes this early, low failure rate to "
            "hold at every age."
        ),
    ),
    OpenQuestion(
        N_("Why is the total time on test enough for the exponential law, but not for Weibull's?"),
        N_(
            "Without wear every hour of work is equally risky, so only the sum counts. With wear "
            "the risk depends on age, so each unit's own hours are needed."
        ),
    ),
]
