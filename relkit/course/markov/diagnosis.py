"""What is wrong with a student's state graph."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from relkit.duplex import System
from relkit.duplex.model import Event, State, all_events
from relkit.i18n import N_, _
from relkit.markov import Chain
from relkit.markov.solvers import closed_classes, reachable

from .events import happening, rate_source, rules_behind, situation
from .rules import rules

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


@dataclass(frozen=True)
class Fault:
    """What is wrong at one of the student's states. With no arrow named, it is `down`."""

    state: Hashable
    meant: State  # the right state that it is taken for
    lacking: tuple[Event, ...] = ()  # the events of an arrow that is missing or has a wrong rate
    drawn: tuple[Hashable, ...] = ()  # where the student's arrows for those events lead
    target: Hashable | None = None  # where they should lead, if the student has such a state
    extra: Hashable | None = None  # the end of an arrow that should not be there
    rival: Hashable | None = None  # if `extra` does the work of two states, who rightly leads to it
    suspects: tuple[Event, ...] = ()  # all the events that may have been misread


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


def first_fault(chain: Chain, system: System) -> Fault | None:
    """The fault nearest to the start, among the states that can be reached."""
    right, events = system.chain(), all_events(system)
    roles = _roles(chain, right)
    flows = chain.rates @ (roles[:, None] == np.arange(len(right.states)))

    def named(chosen: NDArray[np.bool_]) -> tuple[Hashable, ...]:
        return tuple(chain.states[i] for i in np.flatnonzero(chosen))

    for state in reachable(chain.rates, int(np.argmax(roles == 0))):
        role = roles[state]
        own = [event for event in events if event.source.name == right.states[role]]
        fault = Fault(chain.states[state], own[0].source)
        if chain.is_down[state] != right.is_down[role]:
            return fault
        wanted, ends = right.rates[role], chain.rates[state] > 0
        off = abs(flows[state] - wanted) > TOLERANCE * wanted
        off[role] = False
        if not off.any():
            continue
        extra = named(ends & (off & (wanted == 0))[roles])
        shortfall = dict(zip(right.states, (wanted - flows[state]) * off, strict=True))
        forgotten = [e for e in own if abs(shortfall[e.target.name] - e.rate) <= TOLERANCE * e.rate]
        suspects = forgotten or [event for event in own if shortfall[event.target.name]]
        fault = replace(fault, extra=extra[0] if extra else None, suspects=tuple(suspects))
        if not suspects:
            return fault
        goal = right.index(suspects[0].target.name)
        drawn = named((roles == goal) & ends)
        alike = tuple(chain.states[i] for i in _nearest_first(chain) if roles[i] == goal)
        if extra and not alike:
            end = chain.index(extra[0])
            rivals = named((chain.rates[:, end] > 0) & (right.rates[roles, roles[end]] > 0))
            if rivals and abs(chain.rates[state, end] - wanted[goal]) <= TOLERANCE * wanted[goal]:
                fault = replace(fault, rival=rivals[0])
        lacking = tuple(event for event in own if event.target == suspects[0].target)
        return replace(fault, lacking=lacking, drawn=drawn, target=next(iter(drawn or alike), None))
    return None


def _first_wrong_state(chain: Chain, system: System) -> str:
    if not (fault := first_fault(chain, system)):
        return _(
            "Some rates are slightly off. Write them with the symbols, not as rounded numbers."
        )
    if not fault.lacking and fault.extra is None:
        message = _("Is the system up or down in the state '{state}'? Check `down`.")
        return message.format(state=fault.state) + _reread(system, ["time_reserve"])
    if fault.rival is not None:
        message = _(
            "The arrows from '{other}' and from '{state}' both lead to '{target}', but they "
            "should lead to different states: what can happen next is not the same."
        ).format(other=fault.rival, state=fault.state, target=fault.extra)
        return message + _reread(system, _rules_at_issue(fault, system))
    message = _("Counting from the start, the first state with wrong arrows is '{state}'.")
    if fault.extra is not None:
        remark = _("The arrow to '{target}' should lead elsewhere, or not be there at all.")
    elif not fault.drawn:
        remark = _("An arrow out of it is missing, perhaps to a state that you do not have yet.")
    else:
        remark = _("Check the rate of the arrow to '{target}'.")
    remark = remark.format(target=fault.target if fault.extra is None else fault.extra)
    reread = _reread(system, _rules_at_issue(fault, system))
    return f"{message.format(state=fault.state)} {remark}{reread}"


def _rules_at_issue(fault: Fault, system: System) -> set[str]:
    if fault.suspects:
        return set().union(*(rules_behind(event, system.variant) for event in fault.suspects))
    # Every right arrow is there, so the student has added one that some rule forbids.
    state = fault.meant
    if state.crew_away:
        return {"crew"}
    if state.stopped:
        return {"repair", "stops"}
    if state.condition in ("inspection", "demand"):
        return {"spare_failure_found"}
    return {"no_spare", "repair"} if state.known_failure else {"standby", "switch"}


def state_and_event(fault: Fault, system: System) -> str:
    """The second hint: where to look, but not the rate or the target."""
    opening = _("Your state '{state}' seems to stand for this: {situation}")
    opening = opening.format(state=fault.state, situation=situation(fault.meant))
    if fault.lacking:
        events = [event for event in fault.lacking if event in fault.suspects]
        question = _("Think about this event there: {events} At what rate, and where does it lead?")
    elif fault.extra is not None:
        events = [event for event in all_events(system) if event.source == fault.meant]
        question = _("Only these events can end it: {events} Which is your arrow to '{target}'?")
    else:
        return opening + "\n" + _("Compare that with your `down`.")
    told = " ".join(happening(event, system.variant) for event in events)
    return opening + "\n" + question.format(events=told, target=fault.extra)


def mended_arrow(fault: Fault) -> str:
    """The third hint: the arrow as it should be."""
    sentences = []
    if fault.extra is not None:
        sentences.append(_("Remove the arrow from '{state}' to '{extra}'."))
    if len(fault.drawn) > 1:
        sentences.append(_("The rates from '{state}' to {drawn} should add up to `{rate}`."))
    elif fault.drawn:
        sentences.append(_("The whole rate from '{state}' to '{target}' should be `{rate}`."))
    elif fault.target is not None:
        sentences.append(_("Add an arrow from '{state}' to '{target}' with the rate `{rate}`."))
    elif fault.lacking:
        sentences.append(
            _("Add an arrow with the rate `{rate}` from '{state}' to a new state: {situation}")
        )
    if not sentences and fault.meant.down:
        sentences.append(_("Add '{state}' to `down`."))
    return " ".join(sentences or [_("Take '{state}' out of `down`.")]).format(
        state=fault.state,
        extra=fault.extra,
        target=fault.target,
        drawn=", ".join(f"'{name}'" for name in fault.drawn),
        rate=" + ".join(map(rate_source, fault.lacking)),
        situation=situation(fault.lacking[0].target) if fault.lacking else "",
    )


def _reread(system: System, names: Iterable[str]) -> str:
    cited = [rule for name, rule in rules(system.variant).items() if name in names]
    listed = ", ".join(f"{rule.number} ({rule.title})" for rule in cited)
    message = _("Reread rule {rule}.") if len(cited) == 1 else _("Reread rules {rule}.")
    return " " + message.format(rule=listed) if cited else ""


def _roles(chain: Chain, right: Chain) -> NDArray[np.intp]:
    """For each of the student's states, the right state that it most likely stands for.

    Names tell nothing, so this is a beam search for the reading with the fewest wrong arrows.
    """
    # A reading costs about as much as the slips that it supposes; only the weights' order matters.
    #   2  an arrow with a wrong rate, the commonest slip; or a wrong total rate out of a state,
    #      which shows a slip early, while the arrows' targets have no roles yet
    #   3  an arrow missing or not wanted, or a state on the wrong side of `down`: rarer slips, so
    #      of two readings with one slip each, the wrong rate wins
    #   2  each right state that is left with no student's state for it
    #   8  a first state that looks all-sound but is read as another, which outweighs a few slips
    #      in its many arrows; 2 if it has a repair, since the arrows may come in any order
    # The beam narrows as the graph grows, so that a check of 64 states stays quick.
    order = _nearest_first(chain)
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


def _nearest_first(chain: Chain) -> list[int]:
    """All the states, ending with those that cannot be reached."""
    return list(dict.fromkeys([*reachable(chain.rates, 0), *range(len(chain.states))]))
