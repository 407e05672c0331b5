"""The tasks on the supplier's test, whose plan is the student's own."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from relkit import plans
from relkit.errors import InputError
from relkit.i18n import N_, _
from relkit.workbook import Choice, Decision, Formula, Mistake, Scope, Task, route
from relkit.workbook.content import brief
from relkit.workbook.numbers import read_numbers

from .complete_tasks import HOURS
from .supplier import Fan, Plan, log_of, plan_of

LISTS = ("failed", "unfailed")
Reading = Callable[[Plan], Plan]

# The parts of the formula for the total time, which is the first hint.
BEFORE_INCIDENT = {"U": "Σtᵢ + ({places} − n)·end", "R": "{places}·end"}
LOST = {"late": "{affected}·{hour}", "removed": "{affected}·(end − {hour})"}
LOST_IN_PAUSE = {"U": "({places} − m)·{pause}", "R": "{places}·{pause}"}
ENDS = {
    "T": N_("`end` is {limit}."),
    "r": N_("`end` is the hour of the last failure."),
    "(r,T)": N_("`end` is the hour of the last failure if there are {r}, and otherwise {limit}."),
}
NO_INCIDENT = N_("This would be right with no mishap. Read the end of the report again.")
LAST_FAILURE = N_(
    "This takes the last failure as the end of the test. Your plan can end otherwise."
)


def no_incident(plan: Plan) -> Plan:
    return replace(plan, incident="")


def to_last_failure(plan: Plan) -> Plan:
    return replace(plan, ending="r")


def other_policy(plan: Plan) -> Plan:
    return replace(plan, after_failure="U" if plan.after_failure == "R" else "R")


def misread_total(reading: Reading) -> Callable[[Scope], Any]:
    def compute(s: Scope) -> Any:
        right, wrong = plan_of(s.code), reading(plan_of(s.code))
        return None if wrong == right else wrong.total_time

    return compute


def pause_for_all(s: Scope) -> Any:
    plan = plan_of(s.code)
    if (plan.incident, plan.after_failure) != ("pause", "U"):
        return None
    return lambda log: no_incident(plan).total_time(log) - plan.places * plan.pause


def misread_sample(reading: Reading) -> Callable[[Scope], Any]:
    def compute(s: Scope) -> Any:
        right, wrong = plan_of(s.code), reading(plan_of(s.code))
        is_same = wrong.total_time(s.log_hours) == right.total_time(s.log_hours)
        return None if is_same else wrong.sample(log_of(s.code))

    return compute


def sample_as_read(s: Scope) -> Any:
    """A misreading that has already cost the total time does not cost the sample too."""
    for reading in (no_incident, to_last_failure):
        plan = reading(plan_of(s.code))
        if np.isclose(s["supplier_total"](s.log_hours), plan.total_time(s.log_hours)):
            return plan.sample(log_of(s.code))
    return None


def by_the_clock(s: Scope) -> Any:
    failed, unfailed = s["supplier_sample"]
    return None if np.array_equal(failed, s.log_hours) else (s.log_hours, unfailed)


def total_formula(s: Scope) -> str:
    plan = plan_of(s.code)
    lost = (LOST | {"pause": LOST_IN_PAUSE[plan.after_failure]}).get(plan.incident)
    formula = " − ".join(filter(None, [BEFORE_INCIDENT[plan.after_failure], lost]))
    notes = [_(ENDS[plan.ending])]
    if plan.after_failure == "U":
        notes.append(_("The log holds n failures, at the hours tᵢ."))
        if plan.incident == "pause":
            notes.append(_("m of them came before hour {hour}."))
    return " ".join([f"S = {formula}.", *notes]).format(**vars(plan))


def total_steps(s: Scope) -> dict[str, Any]:
    plan = plan_of(s.code)
    return {"end": plan.end(s.log_hours), "lost": plan.lost(s.log_hours)}


def decision(s: Scope) -> Any:
    failed, unfailed = s["supplier_sample"]
    claimed = s["supplier_total"](s.log_hours) / len(s.log_hours)
    mean = s["estimate"](np.concatenate([failed, unfailed]), len(failed))[2]
    return np.array([claimed, mean, mean >= s.required_mean])


def decision_by_sample(s: Scope) -> Any:
    failed, unfailed = s["supplier_sample"]
    return np.array([(failed.sum() + unfailed.sum()) / len(failed), *decision(s)[1:]])


def opposite_decision(s: Scope) -> Any:
    claimed, mean, buy = decision(s)
    return [claimed, mean, not buy]


def account(fan: Fan) -> str:
    """How one fan's working hours come about."""
    idle = fan.stop - fan.start - fan.worked
    terms = " − ".join(str(term) for term in (fan.stop, fan.start, idle) if term)
    hours = f"{terms} = {fan.worked}" if fan.worked != fan.stop else terms
    return f"{hours} → `{LISTS[not fan.failed]}`"


def worked_place(s: Scope) -> str:
    """The supplier's story, and the fans of its most eventful place."""
    plan, log = plan_of(s.code), log_of(s.code)
    fans = plan.fans(log)
    place = max(fans, key=lambda fan: (fan.stop != fan.worked, fan.start > 0, fan.failed)).place
    text = _("Another supplier writes: {story} Failures in place {place}: {hours}. Hours worked:")
    hours = ", ".join(map(str, log.hours[log.places == place])) or "—"
    worked = "; ".join(account(fan) for fan in fans if fan.place == place)
    return f"{text.format(story=plan.story(), place=place, hours=hours)} {worked}."


class PlanName(Choice):
    def read(self, value: Any) -> Any:
        return plans.plan_name(super().read(value))

    def shown(self, answer: Any, s: Scope) -> str:
        return f"[{answer}]"

    def locate(self, answer: Any, expected: Any, s: Scope) -> str:
        if answer and answer[1] == plan_of(s.code).after_failure:
            return _("The last part of the name says what was to end the test.")
        return _("The second letter says what was done with a failed fan.")

    def demonstrate(self, answer: Any, expected: Any, s: Scope, other: Scope) -> str:
        plan = plan_of(other.code)
        text = _("Another supplier writes: {story} That is plan [{plan}].")
        return text.format(story=plan.story(), plan=plan.name)


class TotalTime(Formula):
    """The function holds the plan's own numbers, so it is tried on other logs of that plan."""

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        if not self._agree(answer(s.log_hours), expected(s.log_hours)):
            return super().diagnose(answer, expected, s)
        (log,) = self.probes(s)[self.first_failed_probe(answer, expected, s) or 0]
        message = _(
            "Your function is right for your own log, but not for the log {log}, which the same "
            "plan could give. When would that test end, and which places would be working?"
        )
        return message.format(log=log.tolist())

    def demonstrate(self, answer: Any, expected: Any, s: Scope, other: Scope) -> str:
        plan, hours = plan_of(other.code), other.log_hours
        text = _("Another supplier writes: {story} The log is {log}.")
        values = f"`end` = {plan.end(hours)}, S = {plan.total_time(hours):.0f}."
        return (
            f"{text.format(story=plan.story(), log=hours.tolist())} {total_formula(other)} {values}"
        )


class Sample(Task):
    """Two lists of whole hours, each in any order."""

    def read(self, value: Any) -> Any:
        if not isinstance(value, Sequence) or isinstance(value, str) or len(value) != len(LISTS):
            raise InputError(_("Two lists are expected: `failed` and `unfailed`."))
        lists = [np.sort(read_numbers(each).ravel()) for each in value]
        if not all(np.all((each > 0) & np.isfinite(each)) for each in lists):
            raise InputError(_("Each time must be above 0. Leave out a fan that never worked."))
        return lists

    def matches(self, answer: Any, expected: Any, s: Scope) -> bool:
        return all(map(np.array_equal, answer, expected))

    def carries(self, answer: Any, expected: Any, s: Scope) -> bool:
        return len(answer[0]) == len(expected[0])

    def near_miss(self, expected: Any, s: Scope) -> Any:
        return expected[0], expected[1] + 1

    def shown(self, answer: Any, s: Scope) -> str:
        return ", ".join(f"{name} = {brief(x)}" for name, x in zip(LISTS, answer, strict=True))

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        for name, got, wanted in zip(LISTS, answer, expected, strict=True):
            if len(stray := np.setdiff1d(got, wanted)):
                message = _(
                    "`{name}` holds {hours:g}, but no fan of that list worked so many hours."
                )
                return f"{message.format(name=name, hours=stray[0])} {self.advice()}"
            if not np.array_equal(got, wanted):
                message = _("In `{name}` a fan is missing or is counted twice.")
                return f"{message.format(name=name)} {self.advice()}"
        return self.advice()

    def locate(self, answer: Any, expected: Any, s: Scope) -> str:
        left = [each.tolist() for each in answer] if answer else [[], []]
        for fan in plan_of(s.code).fans(log_of(s.code)):
            if fan.worked not in left[not fan.failed]:
                message = _(
                    "Follow place {place} from hour 0 to the end: your lists lack a time from it."
                )
                return message.format(place=fan.place)
            left[not fan.failed].remove(fan.worked)
        extra = [*left[0], *left[1]]
        return _("These values are too many: {hours}.").format(hours=brief(extra)) if extra else ""

    def demonstrate(self, answer: Any, expected: Any, s: Scope, other: Scope) -> str:
        return worked_place(other)


TOTAL_TIME = [
    PlanName(
        "supplier_plan",
        N_("Name the plan"),
        lambda s: plan_of(s.code).name,
        options=plans.PLANS,
        hint=N_("The name says what is done with a failed unit, and what is to end the test."),
    ),
    TotalTime(
        "supplier_total",
        N_("The supplier's total time on test"),
        lambda s: plan_of(s.code).total_time,
        probes=lambda s: [(log,) for log in (s.log_hours, *plan_of(s.code).other_logs())],
        elementwise=False,
        tolerance=0,
        hint=N_("Add up the hours in which each place held a running fan."),
        formula=total_formula,
        steps=total_steps,
        unit=HOURS,
        mistakes=[
            Mistake(NO_INCIDENT, misread_total(no_incident)),
            Mistake(LAST_FAILURE, misread_total(to_last_failure)),
            Mistake(
                N_("This total belongs to another plan. Does a place work on after a failure?"),
                misread_total(other_policy),
            ),
            Mistake(
                N_(
                    "This takes the pause from every place. One that was empty by then lost "
                    "nothing."
                ),
                pause_for_all,
            ),
        ],
    ),
]

AGES = [
    Sample(
        "supplier_sample",
        N_("From the log to a sample"),
        lambda s: plan_of(s.code).sample(log_of(s.code)),
        hint=N_("A fan's time runs only while that fan does. Each fan goes into one list, once."),
        unit=HOURS,
        accept=[route(sample_as_read)],
        mistakes=[
            Mistake(NO_INCIDENT, misread_sample(no_incident)),
            Mistake(LAST_FAILURE, misread_sample(to_last_failure)),
            Mistake(
                N_("`failed` holds the clock's hours. Not every fan ran all the time from hour 0."),
                by_the_clock,
            ),
        ],
    ),
    Decision(
        "supplier_decision",
        N_("Buy or not?"),
        decision,
        names=("claimed", "supplier_mean", "buy"),
        hint=N_("The claim is the total time per failure. For `estimate`, the failures go first."),
        formula=N_("claimed = S/r, supplier_mean = a*·g(b*)"),
        steps=lambda s: dict(zip(("claimed", "supplier_mean"), decision(s), strict=False)),
        accept=[route(decision_by_sample)],
        mistakes=[
            Mistake(
                N_("Both means are right. Decide by the one that allows for wear."),
                opposite_decision,
            )
        ],
    ),
]
