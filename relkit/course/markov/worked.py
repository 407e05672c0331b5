"""The parts of lab 2's solution that depend on the variant."""

import json
import textwrap

from relkit.course.markov.rules import rules, system_of
from relkit.duplex.model import Event, State, all_events
from relkit.duplex.variants import SYMBOLS, Variant
from relkit.i18n import N_, _
from relkit.markov import Rate
from relkit.workbook import Scope, number

# For each cause of an event: the rule behind it, and the reason in words.
CAUSES = {
    "takeover": ("switch", N_("The working element fails, and the spare takes over.")),
    "switch_fails": ("switch", N_("The working element fails, and so does the switch.")),
    "no_spare": ("no_spare", N_("The working element fails, and there is no sound spare.")),
    "false_trip": ("false_trips", N_("The switch drops the working element by mistake.")),
    "spare_overt": ("standby", N_("The spare fails, and that is known at once.")),
    "spare_inspection": (
        "spare_failure_found",
        N_("The spare fails unseen, in a way that an inspection can find."),
    ),
    "spare_demand": (
        "spare_failure_found",
        N_("The spare fails unseen, in a way that shows only when it is needed."),
    ),
    "inspected": ("spare_failure_found", N_("An inspection finds the failed spare.")),
    "repaired": ("repair", N_("The failed element is repaired and becomes the spare.")),
    "switch_repaired": ("switch", N_("One job restores both the element and the switch.")),
    "first_repaired": ("repair", N_("The one job in progress ends; that element goes to work.")),
    "either_repaired": ("repair", N_("Either of two jobs ends; that element goes to work.")),
    "crew_arrives": ("crew", N_("The crew arrives.")),
    "reserve_ends": ("time_reserve", N_("The time in hand runs out.")),
}
_CONDITIONS = {
    "sound": N_("One element works, and the spare is ready."),
    "inspection": N_("One element works. The spare has failed, and awaits an inspection."),
    "demand": N_(
        "One element works. The spare has failed, and no one will know until it is needed."
    ),
    "one": N_("One element works, and the other is known to have failed."),
    "both": N_("The equipment is stopped, with both elements failed."),
    "switch": N_("The equipment is stopped: the spare is sound but was not switched in."),
}
_VARIABLES = {name: f"g.{field}" for field, name in SYMBOLS.items()}


def graph(s: Scope) -> str:
    """The function that builds the chain, with every state and arrow explained."""
    system = system_of(s.code)
    events = all_events(system)
    numbers = {name: rule.number for name, rule in rules(system.variant).items()}
    states = list(dict.fromkeys(event.source for event in events))
    note = _("The elements are identical, so it does not matter which of them has failed.")
    lines = ["def build(g):", *_comment(note, 4), "    arrows = []"]
    for state in states:
        lines += ["", *_comment(_describe(state), 4), "    arrows += ["]
        for event in (each for each in events if each.source == state):
            assert isinstance(event.rate, Rate)
            ends = f"{_quoted(event.source)}, {_quoted(event.target)}"
            lines += _comment(_reason(event, system.variant, numbers), 8)
            lines.append(f"        ({ends}, {event.rate.source(_VARIABLES)}),")
        lines.append("    ]")
    down = ", ".join(_quoted(state) for state in states if state.down)
    return "\n".join([*lines, "", f"    return Chain(arrows, down=[{down}])"])


def conclusions(s: Scope) -> str:
    chain, shares = s["graph"], s["probabilities"]
    worst = max(chain.down, key=lambda state: shares[chain.index(state)])
    figures = _(
        "The system is down for about {minutes} minutes a year (U = {unavailability}). An outage "
        "lasts {down_time} hours on average, and the mean up time is {up_time} hours. The state "
        "'{state}' accounts for {share}% of the down time."
    ).format(
        minutes=number(s["unavailability"] * 8760 * 60, 3),
        unavailability=number(s["unavailability"], 3),
        down_time=number(s["mean_down_time"], 3),
        up_time=number(s["mean_up_time"], 3),
        state=worst,
        share=round(100 * shares[chain.index(worst)] / s["unavailability"]),
    )
    if s["gain"] >= 3:
        verdict = _("The gain is {gain}, so the spare is well worth having.")
    elif s["gain"] >= 1:
        verdict = _("The gain is only {gain}: maintained like this, the spare helps little.")
    else:
        verdict = _("The gain is {gain}: one element with a crew at hand would be down less.")
    advice = _(
        "U is most sensitive to {name}: a rise of 1% changes it by {change}%. I would work on "
        "that first. The simulation is a check of the algebra only, since it uses the same graph."
    ).format(
        name=s["key_parameter"],
        change=format(s["sensitivities"][s.names.index(s["key_parameter"])], ".2f"),
    )
    paragraphs = figures, verdict.format(gain=number(s["gain"], 3)), advice
    return 'conclusions = """\n' + "\n\n".join(textwrap.fill(p, 90) for p in paragraphs) + '\n"""'


def _describe(state: State) -> str:
    sentences = [f"{_quoted(state)}:", _(_CONDITIONS[state.condition])]
    if state.crew_away:
        sentences.append(_("Repair waits for the crew."))
    return " ".join(
        [*sentences, _("The system is down.") if state.down else _("The system is up.")]
    )


def _reason(event: Event, variant: Variant, numbers: dict[str, int]) -> str:
    sentences = [_(CAUSES[event.cause][1])]
    if calls_crew(event, variant):
        sentences.append(
            _("The crew is away.") if event.target.crew_away else _("The crew is there.")
        )
    cited = ", ".join(map(str, sorted(numbers[name] for name in rules_behind(event, variant))))
    return " ".join([*sentences, _("(Rules: {numbers})").format(numbers=cited)])


def calls_crew(event: Event, variant: Variant) -> bool:
    is_news = event.target.known_failure and not event.source.known_failure
    return is_news and variant.crew != "on_site"


def rules_behind(event: Event, variant: Variant) -> set[str]:
    """The rules that settle an event's rate and where it leads."""
    names = {CAUSES[event.cause][0]}
    if event.cause.startswith("spare_"):
        names |= {"standby", "spare_failure_found"}
    if calls_crew(event, variant):
        names.add("crew")
    if event.target.on_reserve and not event.source.on_reserve:
        names.add("time_reserve")
    return names


def _quoted(state: State) -> str:
    return json.dumps(state.name, ensure_ascii=False)


def _comment(text: str, indent: int) -> list[str]:
    margin = " " * indent + "# "
    return textwrap.wrap(text, 96, initial_indent=margin, subsequent_indent=margin)
