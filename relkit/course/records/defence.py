"""The defence of lab 7."""

from math import log

from relkit.i18n import N_, _
from relkit.workbook import Draw, OpenQuestion, Problem, ProblemKind, Scope

CHI_SQUARE = {2: 5.991, 4: 9.488, 6: 12.59, 8: 15.51, 10: 18.31}  # at 0.95, by degrees of freedom


def late_hazard(draw: Draw, s: Scope) -> Problem:
    units, hours = draw.whole(300, 600, 20), draw.whole(200, 800, 100)
    before, within = draw.whole(80, 160, 5), draw.whole(20, 60, 2)
    mean = units - before - within / 2
    return Problem(
        _(
            "A test starts with {units} relays. By some time {before} have failed, and in the "
            "next {hours} h another {within} fail. Estimate the hazard in that interval, per "
            "hour, from the mean number of survivors."
        ),
        "({start} + {end})/2 = {mean}; λ = {within}/({mean}·{hours}) = {answer}",
        within / (mean * hours),
        {"units": units, "before": before, "within": within, "hours": hours, "mean": mean}
        | {"start": units - before, "end": units - before - within},
        unit=_("per hour"),
        wrong=within / (units * hours),
        reveals=_("Divides by N₀, though the units that have failed are no longer at risk."),
    )


def slower_repair(draw: Draw, s: Scope) -> Problem:
    available, times = draw.whole(850, 950, 2) / 1000, draw.whole(3, 9)
    ratio = times * (1 - available) / available
    return Problem(
        _(
            "A machine's availability is {available}. Its crew moves away, and the mean repair "
            "time is multiplied by {times}. The mean time between failures stays the same. Find "
            "the new unavailability."
        ),
        _("Tr/T = {times}·(1 − {available})/{available} = {ratio}; U = {ratio}/{whole} = {answer}"),
        ratio / (1 + ratio),
        {"available": available, "times": times, "ratio": ratio, "whole": 1 + ratio},
        wrong=times * (1 - available),
        reveals=_("Scales the down time but not the whole cycle, which grows too."),
        probability=True,
    )


def planned_stops(draw: Draw, s: Scope) -> Problem:
    hours, planned = draw.whole(2000, 5000, 500), draw.whole(300, 700, 50)
    up, down = draw.whole(150, 400, 10), draw.whole(10, 40, 2)
    return Problem(
        _(
            "A compressor has a mean time between failures of {up} h and a mean repair time of "
            "{down} h. Of every {hours} h on the clock, it stands {planned} h for planned "
            "maintenance. Find the mean number of repairs in that whole period."
        ),
        "({hours} − {planned})/({up} + {down}) = {answer}",
        (hours - planned) / (up + down),
        {"hours": hours, "planned": planned, "up": up, "down": down},
        wrong=hours / up,
        reveals=_("Takes hours on the clock for working hours."),
    )


def length_of_trial(draw: Draw, s: Scope) -> Problem:
    promise, machines, r = draw.whole(300, 1500, 50), draw.whole(3, 12), draw.whole(1, 4)
    few, more = CHI_SQUARE[2 * r], CHI_SQUARE[2 * r + 2]
    return Problem(
        _(
            "A trial of {machines} like machines will end at a set working time. It must show "
            "with 95% confidence that the mean time between failures is at least {promise} h, "
            "even if the number of failures in all is {r}. How many hours must each machine work? "
            "The flow is a Poisson one. χ²(0.95; {k}) = {few}; χ²(0.95; {next}) = {more}."
        ),
        "S = {promise}·{more}/2 = {total}; S/{machines} = {answer}",
        promise * more / 2 / machines,
        {"promise": promise, "machines": machines, "r": r, "total": promise * more / 2}
        | {"k": 2 * r, "next": 2 * r + 2, "few": few, "more": more},
        unit=_("hours"),
        wrong=promise * few / 2 / machines,
        reveals=_("Takes 2r degrees of freedom: a trial that ends at a set time needs 2r + 2."),
    )


def longest_run(draw: Draw, s: Scope) -> Problem:
    up, down = round(s["means"][0]), round(s["means"][1])
    target, available = draw.whole(60, 85) / 100, up / (up + down)
    return Problem(
        _(
            "The pumps have a Poisson flow of failures, with a mean time between failures of "
            "{up} h and a mean repair time of {down} h. A pump must be up when called and then "
            "finish its run, with the probability {target}. Find the longest such run, in hours."
        ),
        _("A = {available}; A·e^(−z/{up}) = {target}; z = {up}·ln(A/{target}) = {answer}"),
        up * log(available / target),
        {"up": up, "down": down, "target": target, "available": available},
        unit=_("hours"),
        wrong=-up * log(target),
        reveals=_("Forgets that the pump may be under repair when the call comes."),
    )


def used_sensors(draw: Draw, s: Scope) -> Problem:
    first, last, bought = draw.whole(2, 6), draw.whole(8, 10), draw.whole(100, 400, 20)
    early, late = (s.units - int(s.failed[:index].sum()) for index in (first, last))
    return Problem(
        _(
            "Of a batch of {units} sensors, {early} still worked at {t1} h and {late} at {t2} h. "
            "Another town has {bought} working sensors of this kind, all aged {t1} h. Find the "
            "mean number of them that will fail before the age of {t2} h."
        ),
        "{bought}·(1 − {late}/{early}) = {answer}",
        bought * (1 - late / early),
        {"units": s.units, "early": early, "late": late, "bought": bought}
        | {"t1": int(s.edges[first]), "t2": int(s.edges[last])},
        wrong=bought * (early - late) / s.units,
        reveals=_("Divides by N₀, though the units that have failed are no longer at risk."),
    )


PROBLEMS = [
    ProblemKind(N_("The hazard late in a test"), late_hazard),
    ProblemKind(N_("Slower repairs"), slower_repair),
    ProblemKind(N_("Working hours and the clock"), planned_stops),
    ProblemKind(N_("The length of a trial"), length_of_trial),
    ProblemKind(N_("The longest run"), longest_run, own=True),
    ProblemKind(N_("Used sensors"), used_sensors, own=True),
]

OPEN_QUESTIONS = [
    OpenQuestion(
        N_("Name the four parts of dependability, and an indicator of each."),
        N_(
            "Freedom from failure: P(t) or T. Durability: the useful or service life. "
            "Maintainability: the mean repair time. Storability: the storage life."
        ),
    ),
    OpenQuestion(
        N_("Can a pump be faulty and yet up? How does damage differ from a failure?"),
        N_(
            "Yes: it misses some requirement, say its paint has peeled, but does its job. Damage "
            "makes it faulty and leaves it up; a failure takes it down."
        ),
    ),
    OpenQuestion(
        N_("What is the limiting state, and how does it differ from being down?"),
        N_(
            "Further use or repair is unsafe, impossible or not worth its cost, so the useful "
            "life ends. An item that is merely down can be repaired and go on."
        ),
    ),
    OpenQuestion(
        N_("Give examples of sudden, gradual, hidden and dependent failures at a waterworks."),
        N_(
            "Any that fit: a shaft snaps; a sensor drifts out of tolerance; a standby pump is "
            "found dead at a test; a seized bearing burns out the motor."
        ),
    ),
    OpenQuestion(
        N_("How does maintenance differ from repair, and which indicators does each enter?"),
        N_(
            "Maintenance is planned and keeps an item up; repair brings it back after a fault. "
            "Repair lowers both availability and technical utilisation; maintenance time enters "
            "only the second."
        ),
    ),
    OpenQuestion(
        N_(
            "What do availability, operational availability, technical utilisation and "
            "efficiency retention each tell you?"
        ),
        N_(
            "The chance of being up outside planned stops; that of also finishing a run; the "
            "share of up time with planned stops counted; the share of the full output delivered."
        ),
    ),
    OpenQuestion(
        N_("Why do the sensors get a hazard, and the pumps a failure flow?"),
        N_(
            "A failed sensor leaves the batch, so the hazard divides by the survivors. A repaired "
            "pump returns and can fail again, so the flow divides by all the machines."
        ),
    ),
    OpenQuestion(
        N_("A log gives a T above the promised value. Why may the promise still be unproved?"),
        N_(
            "T from a few failures scatters widely. The lower confidence bound must reach the "
            "promise; if it does not, the question is open and needs more working time."
        ),
    ),
]
