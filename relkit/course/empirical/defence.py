"""The defence of lab 4."""

from math import exp, prod

from relkit.i18n import N_, _
from relkit.workbook import Draw, OpenQuestion, Problem, ProblemKind, Scope

from . import design, service


def hazard(draw: Draw, s: Scope) -> Problem:
    units, width = draw.whole(100, 200, 10), draw.whole(100, 500, 50)
    counts = [draw.whole(10, 30) for _interval in range(3)]
    working = units - counts[0] - counts[1]
    return Problem(
        _(
            "A batch of N = {units} is tested. The first three intervals, each {width} h wide, "
            "have the failure counts {counts}. Estimate the hazard in the third, per hour, from "
            "the units that work at its start."
        ),
        "λ = {count}/({working}·{width}) = {answer}",
        counts[2] / (working * width),
        {"units": units, "width": width, "counts": counts, "count": counts[2], "working": working},
        unit=_("per hour"),
        wrong=counts[2] / (units * width),
        reveals=_("This is the density: it divides by the whole batch."),
    )


def _chi_square(observed: list[int], expected: list[int]) -> float:
    return sum((n - e) ** 2 / e for n, e in zip(observed, expected, strict=True))


def pearson(draw: Draw, s: Scope) -> Problem:
    expected = [draw.whole(15, 30), draw.whole(20, 40), draw.whole(7, 12), draw.whole(2, 4)]
    misses = [draw.choice([-6, -5, -4, 4, 5, 6]), draw.whole(-3, 3), draw.whole(-3, 3)]
    misses.insert(2, -misses[0] - misses[1] - misses[2])
    observed = [e + miss for e, miss in zip(expected, misses, strict=True)]
    if min(observed) < 0:
        return pearson(draw, s)
    n, e = ([*counts[:2], sum(counts[2:])] for counts in (observed, expected))
    return Problem(
        _(
            "Four intervals have the failure counts {observed}, where a law expects {expected}. "
            "Group them as Pearson's test requires, and find χ²."
        ),
        _("The last two are merged: n = {n} and e = {e}. Σ(n − e)²/e = {answer}."),
        _chi_square(n, e),
        {"observed": observed, "expected": expected, "n": n, "e": e},
        wrong=_chi_square(observed, expected),
        reveals=_("An interval that expects fewer than 5 failures is left as a group."),
    )


def freedom(draw: Draw, s: Scope) -> Problem:
    intervals, first, last = draw.whole(12, 22), draw.whole(2, 4), draw.whole(2, 5)
    laws = {_("the exponential law"): 1, _("the Weibull law"): 2, _("the normal law"): 2}
    law, groups = draw.choice(list(laws)), intervals - (first - 1) - (last - 1)
    return Problem(
        _(
            "A histogram has {intervals} intervals. For Pearson's test the first {first} are "
            "merged into one group, and the last {last} into another. The hypothesis is {law}, "
            "fitted to this same sample. How many degrees of freedom are there?"
        ),
        _("Groups, less 1, less fitted parameters: {groups} − 1 − {fitted} = {answer}."),
        groups - 1 - laws[law],
        {
            "intervals": intervals,
            "first": first,
            "last": last,
            "law": law,
            "groups": groups,
            "fitted": laws[law],
        },
        wrong=groups - 1,
        reveals=_("Nothing is taken off for the fit, which has already helped the law to agree."),
    )


def kaplan_meier(draw: Draw, s: Scope) -> Problem:
    ages = draw.sample(range(100, 1000, 50), draw.whole(6, 8))
    failed, working, age = sorted(ages[:3]), sorted(ages[3:]), max(ages[:3]) + 20
    at_risk = [sum(each >= failure for each in ages) for failure in failed]
    if at_risk[-1] == 1:  # the estimate would be a bare zero
        return kaplan_meier(draw, s)
    return Problem(
        _(
            "Three units failed at the ages of {failed} h. The others were last seen working at "
            "{working} h. Find the Kaplan–Meier estimate of the probability of surviving {age} h."
        ),
        _("At risk at the failures: R = {at_risk}. P = Π(1 − 1/R) = {answer}."),
        prod(1 - 1 / count for count in at_risk),
        {"failed": failed, "working": working, "age": age, "at_risk": at_risk},
        wrong=len(working) / len(ages),
        reveals=_("Censored units are kept at risk after they were last seen."),
    )


def new_claim(draw: Draw, s: Scope) -> Problem:
    shocks, wear = design.causes(s.code)
    b = draw.whole(500, 1000, 100)
    a, t = draw.whole(200, 400, 100), b + draw.whole(300, 800, 100)
    areas = float(shocks.area(t, a)), float(wear.area(t, b))
    r, w = (draw.number(0.2 / area, 0.5 / area, 1) for area in areas)
    first, second = r * areas[0], w * areas[1]
    stories = (_(cause.story).replace("$", "") for cause in (shocks, wear))
    return Problem(
        _(
            "Cause 1. {shocks} Cause 2. {wear} The causes are independent. Now a = {a} h, "
            "b = {b} h, r = {r} and w = {w} per hour. Find the probability of failure by {t} h."
        ),
        "H₁ = {h1} = {first}; H₂ = {h2} = {second}; F = 1 − e^(−H₁ − H₂) = {answer}",
        1 - exp(-first - second),
        dict(zip(("shocks", "wear"), stories, strict=True))
        | {"a": a, "b": b, "r": r, "w": w, "t": t, "first": first, "second": second}
        | {"h1": shocks.formula, "h2": wear.formula},
        wrong=2 - exp(-first) - exp(-second),
        reveals=_("The causes' probabilities are added. It is their hazards that add."),
        probability=True,
    )


def two_records(draw: Draw, s: Scope) -> Problem:
    clock, shift = service.rules(s.code)[0], draw.whole(6, 12)
    first, last = draw.whole(100, 170, 10), draw.whole(230, 300, 10)
    second, seen = draw.whole(230, 260, 10), draw.whole(300, 400, 10)
    shifts = [int(clock.shifts(first, last, True)), int(clock.shifts(second, seen, False))]
    return Problem(
        _(
            "{story} A shift is now {shift} h. One controller was installed on day {first}, and "
            "logged as failed on day {last}. Another was installed on day {second}, and inspected, "
            "still working, on day {seen}. From day 10 to day 25 is 15 days. How many hours have "
            "the two run in all?"
        ),
        _("Their shifts: {shifts}. The sum times {shift} is {answer}."),
        shift * sum(shifts),
        {"story": _(clock.story).format(**service.DAYS), "shift": shift, "shifts": shifts}
        | {"first": first, "last": last, "second": second, "seen": seen},
        unit=_("hours"),
        wrong=shift * (last - first + seen - second),
        reveals=_("Each day of the calendar is taken for one shift of work."),
    )


PROBLEMS = [
    ProblemKind(N_("The hazard from counts"), hazard),
    ProblemKind(N_("Pearson's sum"), pearson),
    ProblemKind(N_("Degrees of freedom"), freedom),
    ProblemKind(N_("A short censored sample"), kaplan_meier),
    ProblemKind(N_("The designers' new numbers"), new_claim, own=True),
    ProblemKind(N_("Two records of the log"), two_records, own=True),
]

QUESTIONS = [
    OpenQuestion(
        N_("By what steps do you go from a column of failure times to a law?"),
        N_(
            "Draw the distribution, the density and the hazard; name candidates; fit them; test "
            "their agreement. Among those that pass, choose by the sample's characteristics."
        ),
    ),
    OpenQuestion(
        N_("How do the statistical and the physical approach to choosing a law differ?"),
        N_(
            "One judges by the fit to the data, and the other by the process that ends the life. "
            "Only the physical one gives a reason to trust the law beyond the data."
        ),
    ),
    OpenQuestion(
        N_("How are the degrees of freedom of Pearson's test counted, and why so?"),
        N_(
            "One for each group after merging. One is lost because the counts add up to N, and "
            "one for each fitted parameter, which has already helped the law to agree."
        ),
    ),
    OpenQuestion(
        N_("A histogram has two peaks. Why is a law with two peaks a poor model for it?"),
        N_(
            "The peaks are either noise or a mix of batches or causes. Such a law describes no "
            "single process, and fails when the mix changes: separate the groups and fit each."
        ),
    ),
    OpenQuestion(
        N_("How does the hazard differ from the density? Which shows if early replacement helps?"),
        N_(
            "The density divides an interval's failures by the whole batch, and the hazard by the "
            "units still working. Early replacement can help only if the hazard rises with age."
        ),
    ),
    OpenQuestion(
        N_("Why does the limit 1.36/√N suit the designers' law, but not a fitted one?"),
        N_(
            "It is for a law named before the data were seen. A fitted law lies closer to its "
            "sample, so it would be rejected too seldom; a bootstrap gives the right limit."
        ),
    ),
    OpenQuestion(
        N_("Three laws pass every test. What has been proved, and how do you choose?"),
        N_(
            "Only that the data do not contradict them. Compare v and the early failures with the "
            "sample's, and ask which law suits the cause of failure."
        ),
    ),
    OpenQuestion(
        N_("How does the Kaplan–Meier estimate use units that have not failed?"),
        N_(
            "Each stays among those at risk up to its last known age, and then leaves without a "
            "step. Dropping such units makes the reliability look too low."
        ),
    ),
]
