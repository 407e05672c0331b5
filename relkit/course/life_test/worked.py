"""The solutions that differ with the variant, as a good student would write them."""

from collections import Counter

from relkit.workbook import Scope

from .supplier import Fan, Plan, log_of, plan_of


def chosen_stop(s: Scope) -> str:
    r, risk = s["chosen_stop"][:2]
    return f"r_chosen = {r:.0f}\nrisk = {risk:g}"


def plan_name(s: Scope) -> str:
    return f'plan = "[{plan_of(s.code).name}]"'


def total_time(s: Scope) -> str:
    plan = plan_of(s.code)
    is_left = plan.after_failure == "U"
    end = {
        "T": f"{plan.limit}",
        "r": "log[-1]",
        "(r,T)": f"log[-1] if len(log) == {plan.r} else {plan.limit}",
    }
    running = f"({plan.places} - np.sum(log < {plan.hour}))" if is_left else plan.places
    lost = {
        "late": f"{plan.affected} * {plan.hour}",
        "removed": f"{plan.affected} * (end - {plan.hour})",
        "pause": f"{running} * {plan.pause}",
        "": "0",
    }
    whole = f"np.sum(log) + ({plan.places} - len(log)) * end" if is_left else f"{plan.places} * end"
    return (
        "def total_time(log):\n"
        f"    end = {end[plan.ending]}\n"
        f"    lost = {lost[plan.incident]}\n"
        f"    return {whole} - lost"
    )


def sample(s: Scope) -> str:
    plan = plan_of(s.code)
    fans = plan.fans(log_of(s.code))
    failed = [_hours(plan, fan) for fan in sorted(fans, key=lambda fan: fan.stop) if fan.failed]
    alike = Counter(_hours(plan, fan) for fan in fans if not fan.failed)
    lines = [
        _listed("failed = ", failed),
        _listed("unfailed = ", [h for h in alike if alike[h] == 1]),
    ]
    lines += [f"unfailed += [{hours}] * {count}" for hours, count in alike.items() if count > 1]
    return "\n".join(lines).replace("unfailed = []\nunfailed +=", "unfailed =")


def _listed(start: str, terms: list[str]) -> str:
    rows = (", ".join(terms[first : first + 4]) for first in range(0, len(terms), 4))
    return start + "[" + f",\n {' ' * len(start)}".join(rows) + "]"


def _hours(plan: Plan, fan: Fan) -> str:
    """A fan's working hours as a difference of the report's numbers."""
    idle = fan.stop - fan.start - fan.worked
    if idle and plan.incident == "removed":
        return str(plan.hour)
    return " - ".join(str(term) for term in (fan.stop, fan.start, idle) if term)


WORKED = {
    "chosen_stop": chosen_stop,
    "supplier_plan": plan_name,
    "supplier_total": total_time,
    "supplier_sample": sample,
}
