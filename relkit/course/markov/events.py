"""A variant's states and events in words, for the hints and the worked solution."""

from relkit.duplex.model import Event, State
from relkit.duplex.variants import SYMBOLS, Variant
from relkit.i18n import N_, _
from relkit.markov import Rate

# For each cause of an event: the rule behind it, and the reason in words.
_CAUSES = {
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


def situation(state: State) -> str:
    sentences = [_(_CONDITIONS[state.condition])]
    if state.crew_away:
        sentences.append(_("Repair waits for the crew."))
    sentences.append(_("The system is down.") if state.down else _("The system is up."))
    return " ".join(sentences)


def happening(event: Event, variant: Variant) -> str:
    sentences = [_(_CAUSES[event.cause][1])]
    if _calls_crew(event, variant):
        sentences.append(
            _("The crew is away.") if event.target.crew_away else _("The crew is there.")
        )
    return " ".join(sentences)


def rate_source(event: Event) -> str:
    """The event's rate as a student types it."""
    assert isinstance(event.rate, Rate)
    return event.rate.source(_VARIABLES)


def _calls_crew(event: Event, variant: Variant) -> bool:
    is_news = event.target.known_failure and not event.source.known_failure
    return is_news and variant.crew != "on_site"


def rules_behind(event: Event, variant: Variant) -> set[str]:
    """The rules that settle an event's rate and where it leads."""
    names = {_CAUSES[event.cause][0]}
    if event.cause.startswith("spare_"):
        names |= {"standby", "spare_failure_found"}
    if _calls_crew(event, variant):
        names.add("crew")
    if event.target.on_reserve and not event.source.on_reserve:
        names.add("time_reserve")
    return names
