"""The task whose answer is a state graph, and what later tasks take from it."""

from typing import Any

from relkit.duplex import System
from relkit.duplex.model import all_events
from relkit.duplex.variants import SYMBOLS
from relkit.errors import InputError
from relkit.i18n import _
from relkit.markov import Chain
from relkit.markov.formulas import evaluated, from_json, to_json
from relkit.workbook import Scope, Task

from . import diagnosis
from .data import system_of
from .events import happening, rate_source, situation

MAX_STATES = 64
MIN_STATES = 3  # with fewer there is no spare, so the graph is no attempt at any variant


class Graph(Task):
    """Right if it lumps to the variant's chain. Any chain is kept, so that it can be drawn."""

    def read(self, value: Any) -> Any:
        if value is None:
            raise InputError(_("`build` gave nothing back. Put `return` before your `Chain`."))
        if not isinstance(value, Chain):
            raise InputError(_("Expected a chain: Chain([(from, to, rate), ...], down=[...])."))
        if len(value.states) > MAX_STATES:
            raise InputError(_("A chain has at most {limit} states.").format(limit=MAX_STATES))
        return value

    def store(self, answer: Any) -> Any:
        names = {state: str(state)[:80] for state in answer.states}
        if len(set(names.values())) < len(names):
            names = {state: f"{name} ({i})" for i, (state, name) in enumerate(names.items())}
        return {
            "arrows": [[names[a], names[b], to_json(rate)] for a, b, rate in answer.arrows],
            "down": [names[state] for state in answer.down],
        }

    def restore(self, stored: Any) -> Any:
        arrows = [(a, b, from_json(rate)) for a, b, rate in stored["arrows"]]
        return self.read(Chain(arrows, stored["down"]))

    def matches(self, answer: Any, expected: Any, s: Scope) -> bool:
        return answer.equivalent(expected, diagnosis.TOLERANCE) and not diagnosis.flaw(answer)

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        return diagnosis.diagnose(answer, system_of(s.code))

    def praise(self, answer: Any, s: Scope) -> str:
        notes = []
        if not _in_symbols(answer, system_of(s.code)):
            notes.append(
                _(
                    "But some rates are not written with their own symbols from `g`. Rewrite "
                    "them now, or your sensitivities will come out wrong later."
                )
            )
        if (fewest := len(answer.lumped(diagnosis.TOLERANCE).states)) < len(answer.states):
            note = _("Some states behave alike. You could merge them, which would leave {count}.")
            notes.append(note.format(count=fewest))
        return " ".join(notes)

    def shown(self, answer: Any, s: Scope) -> str:
        counts = {"states": len(answer.states), "arrows": len(answer.arrows)}
        return _("states: {states}, arrows: {arrows}").format(**counts)

    def locate(self, answer: Any, expected: Any, s: Scope) -> str:
        system = system_of(s.code)
        if answer is None:
            first = all_events(system)[0]
            message = _("Begin with this state: {situation} One event that ends it: {event}")
            told = happening(first, system.variant)
            return message.format(situation=situation(first.source), event=told)
        fault = diagnosis.first_fault(answer, system)
        return diagnosis.state_and_event(fault, system) if fault else diagnosis.flaw(answer)

    def demonstrate(self, answer: Any, expected: Any, s: Scope, other: Scope) -> str:
        system = system_of(s.code)
        if answer is None:
            first = all_events(system)[0]
            arrow = f'("{first.source.name}", "{first.target.name}", {rate_source(first)})'
            return _("Your first arrow can be `{arrow}`.").format(arrow=arrow)
        if fault := diagnosis.first_fault(answer, system):
            return diagnosis.mended_arrow(fault)
        flaw = diagnosis.flaw(answer)
        return flaw and flaw + " " + _(
            "All that the system needs is there: remove what is left over."
        )

    def near_miss(self, expected: Any, s: Scope) -> Any:
        *others, (source, target, rate) = expected.arrows
        return Chain([*others, (source, target, 1.001 * rate)], expected.down)

    def key(self, expected: Any, s: Scope) -> Any:
        arrows = [f"{a} → {b}: {rate.formula}" for a, b, rate in expected.arrows]
        return {"states": list(expected.states), "down": list(expected.down), "arrows": arrows}


def attempt(s: Scope, fewest: int = MIN_STATES) -> Chain:
    """The graph that later tasks follow. Nothing is carried from one that is no real attempt."""
    chain: Chain = s["graph"]
    if len(chain.states) < fewest or diagnosis.flaw(chain):
        raise InputError(_("Mend your state graph first."))
    return chain


def varied(s: Scope, changes: list[dict[str, float]]) -> list[Chain]:
    """The student's graph with each of these changes to the parameters."""
    chain, system = attempt(s), system_of(s.code)
    systems = [system.with_parameters(**change) for change in changes]
    if chain.equivalent(system.chain(), diagnosis.TOLERANCE) and not _in_symbols(chain, system):
        return [each.chain() for each in systems]
    return [_with_rates_of(each, chain) for each in systems]


def symbols_note(s: Scope) -> str:
    """Why a graph that is right at the given values goes wrong when they change; or ''."""
    chain, system = s["graph"], system_of(s.code)
    if _in_symbols(chain, system) or not chain.equivalent(system.chain(), diagnosis.TOLERANCE):
        return ""
    return _(
        "Mend `build` first: some rates are not written with their own symbols from `g`, so they "
        "do not change when those do."
    )


def _with_rates_of(system: System, chain: Chain) -> Chain:
    values = {SYMBOLS[name]: value for name, value in vars(system.parameters).items()}
    return Chain([(a, b, evaluated(rate, values)) for a, b, rate in chain.arrows], chain.down)


def _in_symbols(chain: Chain, system: System) -> bool:
    """Whether a right graph stays right when every parameter moves by a factor of its own."""
    values = vars(system.parameters).items()
    moved = system.with_parameters(**{n: v * 0.97**i for i, (n, v) in enumerate(values, 1)})
    try:
        return _with_rates_of(moved, chain).equivalent(moved.chain(), diagnosis.TOLERANCE)
    except (KeyError, InputError):  # a symbol of the student's own, or a rate now negative
        return False
