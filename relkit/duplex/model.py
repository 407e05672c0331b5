"""One generator for every variant: from a state, the rules give the events that can end it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from relkit.duplex.variants import SYMBOLS, Parameters, Variant, parameters, variant
from relkit.errors import InputError, suggestion
from relkit.i18n import N_, _
from relkit.markov import Chain

_CONDITIONS = {
    "sound": N_("both sound"),
    "inspection": N_("hidden until inspection"),
    "demand": N_("hidden until demand"),
    "one": N_("one failed"),
    "both": N_("both failed"),
    "switch": N_("switch failed"),
}


class State(NamedTuple):
    """Which element is which does not matter, so mirror states are one."""

    condition: str
    crew_away: bool = False
    on_reserve: bool = False

    @property
    def stopped(self) -> bool:
        return self.condition in ("both", "switch")

    @property
    def known_failure(self) -> bool:
        return self.stopped or self.condition == "one"

    @property
    def down(self) -> bool:
        return self.stopped and not self.on_reserve

    @property
    def name(self) -> str:
        name = _(_CONDITIONS[self.condition])
        if self.crew_away:
            name = _("{state}, crew away").format(state=name)
        return _("{state}, time in hand").format(state=name) if self.on_reserve else name


class Event(NamedTuple):
    source: State
    target: State
    rate: float
    cause: str


@dataclass(frozen=True)
class System:
    """A variant with its rates. `number` is its place among the 50, or 0.

    >>> own = System(Variant(standby="cold", crew="away"), example().parameters)
    >>> own.chain().down
    ('switch failed, crew away', 'both failed, crew away', 'switch failed', 'both failed')
    """

    variant: Variant
    parameters: Parameters
    number: int = 0

    def chain(self) -> Chain:
        """The state graph, with formulas on its arrows. It starts with both elements sound."""
        events = all_events(self)
        return Chain(
            [(event.source.name, event.target.name, event.rate) for event in events],
            down=[event.source.name for event in events if event.source.down],
        )

    def gain(self) -> float:
        """W = λ0/(μ·U): how many times less it is down than one element with a crew at hand."""
        unavailability = self.chain().unavailability()
        return float(self.parameters.lam0 / (self.parameters.mu * unavailability))

    def with_parameters(self, **values: float) -> "System":
        """The same system with some parameters changed, and the others as they were.

        >>> round(example().with_parameters(alpha=0.99).gain())  # 20 with the switch as it was
        96
        """
        for name in values.keys() - SYMBOLS.keys():
            message = _("There is no parameter '{name}'.").format(name=name)
            raise InputError(message + suggestion(name, SYMBOLS))
        return replace(self, parameters=replace(self.parameters, **values))


def all_events(system: System) -> list[Event]:
    """Every event of every state that can be reached, nearest to the start first."""
    states, events = [State("sound")], []
    for state in states:
        for event in _events_from(system, state):
            events.append(event)
            if event.target not in states:
                states.append(event.target)
    return events


def _events_from(system: System, state: State) -> Iterator[Event]:
    given = system.parameters
    for condition, rate, cause in _failures(system, state):
        target = State(condition, state.crew_away)
        target = target._replace(on_reserve=target.stopped and system.variant.time_reserve)
        calls_crew = target.known_failure and not state.known_failure
        if calls_crew and system.variant.crew == "sometimes":
            yield Event(state, target, given.gamma * rate, cause)
            rate = (1 - given.gamma) * rate
        if calls_crew and system.variant.crew != "on_site":
            target = target._replace(crew_away=True)
        yield Event(state, target, rate, cause)
    if state.on_reserve:
        yield Event(state, state._replace(on_reserve=False), given.lam_f, "reserve_ends")
    if state.crew_away:
        yield Event(state, state._replace(crew_away=False), given.mu_a, "crew_arrives")
    elif state.condition == "both" and system.variant.repair == "unlimited":
        yield Event(state, State("one"), 2 * given.mu, "either_repaired")
    elif state.condition == "both":
        yield Event(state, State("one"), given.mu, "first_repaired")
    elif state.known_failure:
        cause = "repaired" if state.condition == "one" else "switch_repaired"
        yield Event(state, State("sound"), given.mu, cause)


def _failures(system: System, state: State) -> Iterator[tuple[str, float, str]]:
    """(new condition, rate, cause) for each failure that can happen or come to light."""
    given, features = system.parameters, system.variant
    if state.stopped:
        return
    if state.condition != "sound":
        yield "both", given.lam0, "no_spare"
        if features.false_trips:
            yield "both", given.lam_t, "false_trip"
        if state.condition == "inspection":
            yield "one", given.mu_i, "inspected"
        return
    if features.switch == "perfect":
        yield "one", given.lam0, "takeover"
    else:
        yield "one", given.alpha * given.lam0, "takeover"
        yield "switch", (1 - given.alpha) * given.lam0, "switch_fails"
    if features.false_trips:
        yield "one", given.lam_t, "false_trip"
    if features.standby != "cold":
        rate = given.lam0 if features.standby == "hot" else given.lam_s
        kinds = features.spare_failure_found.split("_or_")
        shares = [given.beta, 1 - given.beta] if len(kinds) == 2 else [1]
        for kind, share in zip(kinds, shares, strict=True):
            yield "one" if kind == "overt" else kind, share * rate, f"spare_{kind}"


def system(s1: int, s2: int) -> System:
    """The system of a student code that ends in the digits s1 and s2.

    >>> mine = system(2, 7)
    >>> mine.number, round(mine.gain(), 4)
    (27, 0.8677)
    """
    if s1 not in range(10) or s2 not in range(10):
        raise InputError(_("s1 and s2 must be digits, from 0 to 9."))
    number = (10 * int(s1) + int(s2)) % 50 or 50
    return System(variant(number), parameters(s1, s2), number)


def example() -> System:
    """The worked example, which is no student's variant.

    >>> example().chain().states
    ('both sound', 'one failed', 'switch failed', 'both failed')
    """
    return System(Variant(), parameters(7, 2, mu=2.0))


def textbook_down_time(chain: Chain) -> float:
    """Σ(pⱼ / exit rateⱼ)/U over the down states, which Lindenbaum's book takes as the down time.

    It is the mean time until a system found down next changes state, and not the mean length
    of an outage, `chain.mean_down_time()`.

    >>> chain = Chain([(0, "waiting", 1), ("waiting", "repair", 1), ("repair", 0, 1)],
    ...               down=["waiting", "repair"])
    >>> round(textbook_down_time(chain), 6), round(chain.mean_down_time(), 6)
    (1.0, 2.0)
    """
    chain.mean_down_time()  # refuses a chain that has no outages
    shares = chain.stationary()
    down = chain.is_down & (shares > 0)
    return float((shares[down] / chain.rates.sum(axis=1)[down]).sum() / shares[down].sum())
