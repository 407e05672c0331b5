"""The assignment of lab 2: the rules and the rates that one variant needs."""

from typing import NamedTuple

from relkit import duplex
from relkit.duplex.variants import PROBABILITIES, SYMBOLS
from relkit.i18n import N_, _
from relkit.markov import symbol
from relkit.workbook import Scope, markdown_table

from .data import system_of

# Short enough to label a slider.
_EVENTS = {
    "lam0": N_("The working element fails"),
    "lam_s": N_("The waiting spare fails"),
    "lam_t": N_("The switch trips falsely"),
    "lam_f": N_("The time reserve ends"),
    "mu": N_("One repair job ends"),
    "mu_i": N_("An inspection is made"),
    "mu_a": N_("The crew arrives"),
    "alpha": N_("The switch works"),
    "beta": N_("A spare's failure is overt"),
    "gamma": N_("The crew is there"),
}

_ELEMENTS = N_(
    "Of two identical elements, one works and the other is the spare. The working one fails at "
    "the rate {lam0}, and that is known at once."
)
_STANDBY = {
    "hot": N_("The spare is hot: while it waits, it too fails at the rate {lam0}."),
    "warm": N_("The spare is warm: while it waits, it fails at the rate {lam_s}."),
    "cold": N_("The spare is cold: it never fails while it waits."),
}
_FOUND = {
    "overt": N_("A failure of the spare is known at once."),
    "inspection": N_(
        "A failure of the spare stays hidden until an inspection finds it, at the rate {mu_i}."
    ),
    "demand": N_("A failure of the spare stays hidden until the spare is needed."),
    "overt_or_inspection": N_(
        "With probability {beta} a failure of the spare is known at once. Otherwise it stays "
        "hidden until an inspection finds it, at the rate {mu_i}."
    ),
    "overt_or_demand": N_(
        "With probability {beta} a failure of the spare is known at once. Otherwise it stays "
        "hidden until the spare is needed."
    ),
    "inspection_or_demand": N_(
        "A failure of the spare is hidden. With probability {beta} it is of a kind that an "
        "inspection finds, at the rate {mu_i}. Otherwise no inspection sees it, and it stays "
        "hidden until the spare is needed."
    ),
}
_SWITCH = {
    "perfect": N_("If the working element fails and the spare is sound, the spare takes over."),
    "may_fail": N_(
        "If the working element fails and the spare is sound, the spare takes over with "
        "probability {alpha}. Otherwise the equipment stops, and one repair job restores both "
        "the element and the switch."
    ),
}
_NO_SPARE = N_(
    "If the working element fails while the other one is failed, the equipment stops. The switch "
    "plays no part."
)
_NO_SPARE_HIDDEN = N_(
    "If the working element fails while the other one is failed, whether known or not, the "
    "equipment stops. Both failures are then known, and the switch plays no part."
)
_FALSE_TRIPS = N_(
    "Whenever the equipment works, the switch drops the working element by mistake at the rate "
    "{lam_t}. That element needs one repair job, as if it had failed. A sound spare then takes "
    "over for certain; without one, the next rule applies."
)
_REPAIR = {
    "limited": N_(
        "A known failure takes one repair job, which ends at the rate {mu}. Two failed elements "
        "are repaired one at a time. The first one repaired goes to work without the switch."
    ),
    "unlimited": N_(
        "A known failure takes one repair job, which ends at the rate {mu}. Two failed elements "
        "are repaired side by side, each by its own job. The first one repaired goes to work "
        "without the switch."
    ),
}
_CREW = {
    "on_site": N_("The crew is always there, so repair starts as soon as a failure is known."),
    "away": N_(
        "Repair needs the crew. When a failure becomes known and none was known just before, "
        "the crew is away. It arrives at the rate {mu_a}, and stays until every known failure is "
        "repaired."
    ),
    "sometimes": N_(
        "Repair needs the crew. When a failure becomes known and none was known just before, "
        "the crew is there with probability {gamma}. If not, it arrives at the rate {mu_a}. It "
        "stays until every known failure is repaired."
    ),
}
_STOPS = N_("Nothing fails while the equipment is stopped.")
_DOWN = {
    False: N_("The system is down exactly while the equipment is stopped."),
    True: N_(
        "When the equipment stops, the system is still up at first: it has time in hand. It goes "
        "down at the rate {lam_f}, unless a repair ends the stop sooner. Repair goes on all the "
        "while, and the end of the stop brings the system up again."
    ),
}


class Rule(NamedTuple):
    number: int
    title: str
    text: str


def rules(variant: duplex.Variant) -> dict[str, Rule]:
    """The variant's rules, translated. A rule about a feature has that feature's name."""
    found = "" if variant.standby == "cold" else _FOUND[variant.spare_failure_found]
    can_hide = found not in ("", _FOUND["overt"])
    texts = {
        "elements": (_("Elements"), _ELEMENTS),
        "standby": (_("Standby"), _STANDBY[variant.standby]),
        "spare_failure_found": (_("How a spare's failure is found"), found),
        "switch": (_("Switch"), _SWITCH[variant.switch]),
        "false_trips": (_("False trips"), _FALSE_TRIPS if variant.false_trips else ""),
        "no_spare": (_("No spare left"), _NO_SPARE_HIDDEN if can_hide else _NO_SPARE),
        "repair": (_("Repair"), _REPAIR[variant.repair]),
        "crew": (_("Crew"), _CREW[variant.crew]),
        "stops": (_("Stops"), _STOPS),
        "time_reserve": (
            _("Time reserve") if variant.time_reserve else _("Up or down"),
            _DOWN[variant.time_reserve],
        ),
    }
    symbols = {name: _typeset(name) for name in SYMBOLS}
    needed = [(name, title, text) for name, (title, text) in texts.items() if text]
    return {
        name: Rule(number, title, _(text).format(**symbols))
        for number, (name, title, text) in enumerate(needed, 1)
    }


def assignment(s: Scope) -> str:
    heading = _("Variant {number}").format(number=s.variant) if s.variant else _("The example")
    listed = rules(system_of(s.code).variant).values()
    rows = [[_typeset(n), f"`g.{n}`", event(s, n), _measure(n), getattr(s, n)] for n in s.names]
    header = [_("Symbol"), _("In Python"), _("Event"), _("Quantity"), _("Value")]
    return "\n\n".join(
        [
            f"**{heading}**",
            "\n".join(f"{rule.number}. **{rule.title}.** {rule.text}" for rule in listed),
            markdown_table(header, rows),
        ]
    )


def event(s: Scope, name: str) -> str:
    """What a parameter is the rate or the probability of."""
    if name == "beta" and s.features["spare_failure_found"] == "inspection_or_demand":
        return _("Inspection can see the failure")
    return _(_EVENTS[name])


def label(s: Scope, name: str) -> str:
    """What a sensitivity is taken to: a rate, or the complement of a probability."""
    return ("1−" if name in PROBABILITIES else "") + getattr(s, name).formula


def _measure(name: str) -> str:
    return _("probability") if name in PROBABILITIES else _("rate, per hour")


def _typeset(name: str) -> str:
    return f"${symbol(SYMBOLS[name], 1).latex}$"
