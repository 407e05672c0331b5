"""The solutions of lab 4 that depend on the variant, as a good student would write them."""

from textwrap import dedent, indent

from relkit.i18n import _
from relkit.workbook import Scope, number
from relkit.workbook.content import conclusions_code

from . import answers, design, kinds, service

# In the order of the causes and clocks, with the example's last.
_SHOCKS = (
    "g.r * min(t, g.a)",
    "g.r * max(t - g.a, 0)",
    "g.r * min(t, g.a) + 2 * g.r * max(t - g.a, 0)",
    "3 * g.r * min(t, g.a) + g.r * max(t - g.a, 0)",
    "g.r * max(min(t, 2 * g.a) - g.a, 0)",
    "g.r * t - g.r / g.a * t**2 / 2 if t < g.a else g.r * g.a / 2",
)
_TRIANGLE = "g.w / g.b * t**2 / 2"
_WEAR = (
    ("0", "g.w / g.b * (t - g.b) ** 2 / 2"),
    (_TRIANGLE, "g.w * g.b / 2 + g.w * (t - g.b)"),
    (_TRIANGLE, "g.w * g.b / 2 + g.w * (t - g.b) + 2 * g.w / g.b * (t - g.b) ** 2 / 2"),
    (_TRIANGLE, "g.w * g.b / 2 + g.w / g.b * (t - g.b) ** 2 / 2"),
    ("g.w * t", "g.w * t + g.w / g.b * (t - g.b) ** 2 / 2"),
    (_TRIANGLE, _TRIANGLE),
)
_CLOCKS = (
    """
    if last <= {change}:
        return g.shift * days
    if first >= {change}:
        return 2 * g.shift * days
    return g.shift * ({change} - first) + 2 * g.shift * (last - {change})
    """,
    """
    if first < {stop} and last > {restart}:
        days = days - ({restart} - {stop})
    return g.shift * days
    """,
    """
    if days <= {trial}:
        return g.shift * days
    return g.shift * {trial} + 2 * g.shift * (days - {trial})
    """,
    """
    if first < {change}:
        return g.shift * days
    return 2 * g.shift * days
    """,
    """
    if event != "working":
        days = days - {delay}
    return g.shift * days
    """,
    "return g.shift * (days + {run_in})",
)


def _function(signature: str, *lines: str) -> str:
    return f"def {signature}:\n" + indent("\n".join(lines), "    ")


def design_law(s: Scope) -> str:
    shocks, wear = design.causes(s.code)
    sudden = _SHOCKS[(*design.SHOCKS, design.EXAMPLE_SHOCKS).index(shocks)]
    before, after = _WEAR[(*design.WEAR, design.EXAMPLE_WEAR).index(wear)]
    branches = f"if t < g.b:\n    wear = {before}\nelse:\n    wear = {after}"
    return _function(
        "design_law(t)",
        f"sudden = {sudden}",
        f"wear = {before}" if before == after else branches,
        "return 1 - np.exp(-(sudden + wear))",
    )


def service_log(s: Scope) -> str:
    clock, criterion = service.rules(s.code)
    body = _CLOCKS[(*service.CLOCKS, service.EXAMPLE_CLOCK).index(clock)].format(**service.DAYS)
    hours = _function("hours_run(first, last, event)", "days = last - first", dedent(body).strip())
    counted = ", ".join(f'"{event}"' for event in criterion.counted)
    return f"{hours}\n\n\ncounted = [{counted}]"


def final_choice(s: Scope) -> str:
    name = s["final_choice"][0]
    ratios = ", ".join(f"{found:.4g} / {limit:.4g}" for found, limit in answers.own_tests(s)[name])
    return f'chosen = "{name}"\nratio = max({ratios})'


def conclusions(s: Scope) -> str:
    distance, rejected = s["design_test"]
    claim = _(
        "The designers named their law beforehand, so I judged it by the tabled limit: D = {d} "
        "against {limit}."
    ).format(d=number(distance, 3), limit=number(answers.TABLED_D / len(s.times) ** 0.5, 3))
    verdict = _("Their claim is rejected.") if rejected else _("Their claim is not rejected.")
    (name, ratio), laws = s["final_choice"], answers.fitted_laws(s.times)
    if passed := answers.passing(answers.choices(s)[1]):
        choice = _(
            "The laws that pass all three tests: {passed}. I chose the closest to the sample by "
            "its characteristics: {law}. This does not prove it."
        )
    else:
        choice = _("I chose the law with the smallest ratio, {ratio}: {law}.")
    titles = "; ".join(laws[each].title for each in passed)
    choice = choice.format(passed=titles, law=laws[name].title, ratio=number(ratio, 3))
    tenth = _(
        "A tenth fails by the age of {law:.0f} hours under this law, and by {sample:.0f} in the "
        "sample. Much rarer failures cannot be predicted from a sample of this size."
    ).format(law=laws[name].quantile(0.1), sample=s["characteristics"][-1])
    replacement = _(
        "Early replacement can pay only where the hazard rises with age. If the exponential law "
        "fits, it gives nothing."
    )
    field = _(
        "Field records must include the working units. The failures alone make the controllers "
        "look worse than they are."
    )
    choice = f"{choice} {kinds.caveat(name, s)}"
    return conclusions_code(f"{claim} {verdict}", choice, tenth, replacement, field)


WORKED = {
    "design_law": design_law,
    "candidate": lambda s: f'candidate = "{s["candidate"]}"',
    "merged_groups": lambda s: f"starts = {s['merged_groups'].tolist()}",
    "final_choice": final_choice,
    "service_log": service_log,
    "conclusions": conclusions,
}
