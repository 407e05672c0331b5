"""What is wrong with a student's state graph."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from relkit.course.markov.rules import rules
from relkit.course.markov.worked import rules_behind
from relkit.duplex import System
from relkit.duplex.model import all_events
from relkit.i18n import N_, _
from relkit.markov import Chain
from relkit.markov.solvers import closed_classes, reachable

TOLERANCE = 1e-4  # on rates; the smallest change of a feature moves one by about 1%

FEATURE_NAMES = {
    "standby": N_("the kind of standby (hot, warm or cold)"),
    "repair": N_("how many repair jobs go on at once"),
    "switch": N_("whether the switch can fail"),
    "false_trips": N_("false trips"),
    "spare_failure_found": N_("how a spare's failure is found"),
    "crew": N_("where the crew is"),
    "time_reserve": N_("the time reserve"),
}


def flaw(chain: Chain) -> str:
    """Why this cannot be the graph of any repairable system; '' if it can."""
    for source, target, rate in chain.arrows:
        if rate <= 0:
            message = _("The rate from '{source}' to '{target}' is zero. It must be positive.")
            return message.format(source=source, target=target)
    rates, states = chain.rates, chain.states
    messages = {
        _("No arrow leaves the state '{state}'. Check its spelling, and what ends it."): (
            np.flatnonzero(rates.any(axis=1)).tolist()
        ),
        _("The state '{state}' cannot be reached from the start. Check its spelling too."): (
            reachable(rates, 0)
        ),
    }
    for message, sound in messages.items():
        if faulty := set(range(len(states))) - set(sound):
            return message.format(state=states[min(faulty)])
    if 0 not in (trap := closed_classes(rates)[0]):
        message = _("From {states} there is no way back to the start. Is a repair missing?")
        return message.format(states=", ".join(f"'{states[i]}'" for i in trap))
    if len(chain.down) in (0, len(states)):
        return _("In `down`, list the states in which the system is down, and only those.")
    return ""


def diagnose(chain: Chain, system: System) -> str:
    return flaw(chain) or _changed_feature(chain, system) or _first_wrong_state(chain, system)


def _changed_feature(chain: Chain, system: System) -> str:
    lumped = chain.lumped(TOLERANCE)
    for feature, variant in system.variant.neighbours():
        other = replace(system, variant=variant).chain()
        if len(lumped.states) <= len(other.states) and lumped.equivalent(other, TOLERANCE):
            message = _("This is the graph of a system that differs from yours in: {feature}.")
            return message.format(feature=_(FEATURE_NAMES[feature])) + _reread(system, [feature])
    return ""


def _first_wrong_state(chain: Chain, system: System) -> str:
    right = system.chain()
    roles = _roles(chain, right)
    flows = chain.rates @ (roles[:, None] == np.arange(len(right.states)))
    for state in reachable(chain.rates, int(np.argmax(roles == 0))):
        role, name = roles[state], chain.states[state]
        if chain.is_down[state] != right.is_down[role]:
            message = _("Is the system up or down in the state '{state}'? Check `down`.")
            return message.format(state=name) + _reread(system, ["time_reserve"])
        got, wanted = flows[state], right.rates[role]
        off = abs(got - wanted) > TOLERANCE * wanted
        off[role] = False
        if off.any():
            message = _("Counting from the start, the first state with wrong arrows is '{state}'.")
            targets = {roles[i]: chain.states[i] for i in np.flatnonzero(chain.rates[state])}
            remark = _remark(np.flatnonzero(off), wanted, targets)
            at_issue = _rules_at_issue(system, right, role, (wanted - got) * off)
            return f"{message.format(state=name)} {remark}{_reread(system, at_issue)}"
    return _("Some rates are slightly off. Write them with the symbols, not as rounded numbers.")


def _remark(off: NDArray[np.intp], wanted: NDArray[np.float64], targets: dict) -> str:
    if extra := [role for role in off if not wanted[role]]:
        message = _("The arrow to '{target}' should lead elsewhere, or not be there at all.")
        return message.format(target=targets[extra[0]])
    if any(role not in targets for role in off):
        return _("An arrow out of it is missing, perhaps to a state that you do not have yet.")
    return _("Check the rate of the arrow to '{target}'.").format(target=targets[off[0]])


def _rules_at_issue(
    system: System, right: Chain, role: int, shortfall: NDArray[np.float64]
) -> set[str]:
    events = [event for event in all_events(system) if event.source.name == right.states[role]]
    state = events[0].source
    lacking = [(event, shortfall[right.index(event.target.name)]) for event in events]
    forgotten = [e for e, lack in lacking if abs(lack - e.rate) <= TOLERANCE * e.rate]
    if suspects := forgotten or [event for event, lack in lacking if lack]:
        return set().union(*(rules_behind(event, system.variant) for event in suspects))
    # Every right arrow is there, so the student has added one that some rule forbids.
    if state.crew_away:
        return {"crew"}
    if state.stopped:
        return {"repair", "stops"}
    if state.condition in ("inspection", "demand"):
        return {"spare_failure_found"}
    return {"no_spare", "repair"} if state.known_failure else {"standby", "switch"}


def _reread(system: System, names: Iterable[str]) -> str:
    cited = [rule for name, rule in rules(system.variant).items() if name in names]
    listed = ", ".join(f"{rule.number} ({rule.title})" for rule in cited)
    message = _("Reread rule {rule}.") if len(cited) == 1 else _("Reread rules {rule}.")
    return " " + message.format(rule=listed) if cited else ""


def _roles(chain: Chain, right: Chain) -> NDArray[np.intp]:
    """For each of the student's states, the right state that it most likely stands for.

    Names tell nothing, so this is a beam search for the reading with the fewest wrong arrows.
    """
    order = reachable(chain.rates, 0)
    rates, is_down = chain.rates[np.ix_(order, order)], chain.is_down[order]
    count, right_rates = len(right.states), right.rates
    width = min(max(30_000 // len(order) ** 2, 8), 200)
    # A first state that only failures can end is very likely meant as the all-sound one.
    other_start = 8 if rates[0].sum() < 5 * right_rates[0].sum() else 2
    readings = np.zeros((1, 0), dtype=np.intp)
    for size in range(1, len(order) + 1):
        choices = np.tile(np.arange(count), len(readings))
        readings = np.column_stack([readings.repeat(count, axis=0), choices])
        got = rates[:size, :size] @ np.eye(count)[readings]
        wanted = right_rates[readings]
        # Arrows to states that have no role yet may still make up a shortfall.
        pending = rates[:size, size:].sum(axis=1)
        excess = got > wanted * (1 + TOLERANCE)
        short = got + pending[:, None] < wanted * (1 - TOLERANCE)
        arrows = ((excess | short) * (2 + ((got == 0) | (wanted == 0)))).sum(axis=2)
        exits = wanted.sum(axis=2)
        exit_off = abs(rates[:size].sum(axis=1) - exits) > TOLERANCE * exits
        marks = 3 * (right.is_down[readings] != is_down[:size])
        cost = (np.maximum(arrows, 2 * exit_off) + marks).sum(axis=1)
        cost += other_start * (readings[:, 0] != 0)
        # Or a state with one misdirected arrow could pass for another state that is right.
        roles_left = count - np.eye(count)[readings].any(axis=1).sum(axis=1)
        cost += 2 * np.maximum(roles_left - (len(order) - size), 0)
        readings = readings[np.argsort(cost, kind="stable")[:width]]
    with_a_start = (readings == 0).any(axis=1)
    return readings[with_a_start.argmax()][np.argsort(order)]
