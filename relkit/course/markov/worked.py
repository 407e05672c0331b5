"""The parts of lab 2's solution that depend on the variant."""

import json
import textwrap

from relkit.duplex.model import State, all_events
from relkit.i18n import _
from relkit.workbook import Scope, number
from relkit.workbook.content import conclusions_code

from .answers import WRITTEN, scaled
from .data import system_of
from .events import happening, rate_source, rules_behind, situation
from .graph_task import varied
from .rules import label, rules


def graph(s: Scope) -> str:
    """The function that builds the chain, with every state and arrow explained."""
    system = system_of(s.code)
    events = all_events(system)
    numbers = {name: rule.number for name, rule in rules(system.variant).items()}
    states = list(dict.fromkeys(event.source for event in events))
    note = _("The elements are identical, so it does not matter which of them has failed.")
    lines = ["def build(g):", *_comment(note, 4), "    arrows = []"]
    for state in states:
        lines += ["", *_comment(f"{_quoted(state)}: {situation(state)}", 4), "    arrows += ["]
        for event in (each for each in events if each.source == state):
            cited = sorted(numbers[name] for name in rules_behind(event, system.variant))
            citation = _("(Rules: {numbers})").format(numbers=", ".join(map(str, cited)))
            ends = f"{_quoted(event.source)}, {_quoted(event.target)}"
            lines += _comment(f"{happening(event, system.variant)} {citation}", 8)
            lines.append(f"        ({ends}, {rate_source(event)}),")
        lines.append("    ]")
    down = ", ".join(_quoted(state) for state in states if state.down)
    return "\n".join([*lines, "", f"    return Chain(arrows, down=[{down}])"])


def equations(s: Scope) -> str:
    """The first of Kolmogorov's equations, with one line for each flow."""
    chain, events = s["graph"], all_events(system_of(s.code))
    lines = ["def derivatives(p):"]
    for i, name in enumerate(chain.states[:WRITTEN]):
        terms = [
            f"+ {rate_source(event)} * p[{chain.index(event.source.name)}]  # "
            + _("in from {state}").format(state=_quoted(event.source))
            for event in events
            if event.target.name == name
        ] + [
            f"- {rate_source(event)} * p[{i}]  # "
            + _("out to {state}").format(state=_quoted(event.target))
            for event in events
            if event.source.name == name
        ]
        terms[0] = terms[0].removeprefix("+ ")
        lines += [f'    # "{name}"', f"    dp{i} = (", *(8 * " " + term for term in terms), "    )"]
    return "\n".join([*lines, f"    return [{', '.join(f'dp{i}' for i in range(WRITTEN))}]"])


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
    sensitivities = dict(zip(s.names, s["relative_sensitivities"], strict=True))
    leader = max(s.names, key=lambda name: abs(sensitivities[name]))
    best, change = s["first_to_improve"]
    advice = _(
        "U is most sensitive to {leader} (S = {most}). Of what can be changed this year, I would "
        "work on {name} first (S = {change}). The simulation is a check of the algebra only, "
        "since it uses the same graph."
    ).format(
        leader=label(s, leader),
        most=f"{sensitivities[leader]:.2f}",
        name=label(s, best),
        change=f"{change:.2f}",
    )
    (improved,) = varied(s, [scaled(s, best, 0.1 if change > 0 else 10)])
    limit = _("A tenfold improvement in {name} would divide U by {times}.").format(
        name=label(s, best), times=number(s["unavailability"] / improved.unavailability(), 3)
    )
    return conclusions_code(figures, verdict.format(gain=number(s["gain"], 3)), advice, limit)


def _quoted(state: State) -> str:
    return json.dumps(state.name, ensure_ascii=False)


def _comment(text: str, indent: int) -> list[str]:
    margin = " " * indent + "# "
    return textwrap.wrap(text, 96, initial_indent=margin, subsequent_indent=margin)


WORKED = {"graph": graph, "equations": equations, "conclusions": conclusions}
