"""The tables and pictures of lab 2."""

from typing import Any

from relkit.duplex.variants import PROBABILITIES
from relkit.errors import InputError
from relkit.i18n import _
from relkit.plots import markov as plots
from relkit.workbook import Scope, Slider, View, markdown_table, number

from .graph_task import attempt, varied
from .rules import event, label

OUTAGES, MOST_JUMPS = 400, 600_000


def graph(s: Scope) -> Any:
    try:
        return plots.graph(s["graph"])
    except InputError as error:  # a right graph may be split into more states than fit
        return str(error)


def tables(s: Scope) -> Any:
    import pandas as pd

    chain = s["graph"]
    states = [
        (i, state, _("System down") if state in chain.down else _("System up"))
        for i, state in enumerate(chain.states)
    ]
    arrows = [(chain.index(a), chain.index(b), r.formula, float(r)) for a, b, r in chain.arrows]
    return [
        "**" + _("States") + "**",
        pd.DataFrame(states, columns=[_("Number"), _("State"), _("Up or down")]),
        "**" + _("Transitions") + "**",
        pd.DataFrame(sorted(arrows), columns=[_("From"), _("To"), _("Rate"), _("Per hour")]),
    ]


def equations(s: Scope) -> str:
    return f"$${s['graph'].equations(stationary=True)}$$"


def probabilities(s: Scope) -> Any:
    return plots.probabilities(s["graph"], s["probabilities"])


def summary(s: Scope) -> str:
    rows = [
        [_("Unavailability U"), s["single"], s["unavailability"]],
        [_("Minutes down a year"), *(525_600 * s[name] for name in ("single", "unavailability"))],
        [_("Mean up time, hours"), 1 / s.lam0, s["mean_up_time"]],
        [_("Mean down time, hours"), 1 / s.mu, s["mean_down_time"]],
    ]
    return markdown_table([_("Quantity"), _("One element"), _("Your system")], rows)


def sensitivities(s: Scope) -> Any:
    labels = [f"{label(s, name)} ({name})" for name in s.names]
    return plots.sensitivities(dict(zip(labels, s["relative_sensitivities"], strict=True)))


def simulation(s: Scope) -> Any:
    chain = attempt(s)
    jump_rate = chain.stationary() @ chain.rates.sum(axis=1)
    hours = float(f"{min(OUTAGES / chain.failure_frequency(), MOST_JUMPS / jump_rate):.1e}")
    history = chain.simulate(hours, seed=s.code.number or 0)
    note = _(
        "Years simulated: {years}. Outages: {outages}. Share of time spent down: {share} ± "
        "{margin} (95% interval). Your U is {exact}."
    ).format(
        years=round(hours / 8760),
        outages=history.outages,
        share=number(history.unavailability, 3),
        margin=number(2 * history.standard_error, 2),
        exact=number(s["unavailability"], 3),
    )
    return [plots.simulation(history, s["unavailability"]), note]


def sliders(s: Scope) -> dict[str, Slider]:
    return {name: _slider(s, name) for name in s.names}


def _slider(s: Scope, name: str) -> Slider:
    title, value = f"{event(s, name)}, {getattr(s, name).formula}", float(getattr(s, name))
    if name in PROBABILITIES:
        return Slider(title, 0.05, 0.995, value, step=0.005)
    return Slider(title, value / 10, value * 10, value, log=True)


def explore(s: Scope, **values: float) -> Any:
    (chain,) = varied(s, [values])
    ax = plots.probabilities(chain)
    ax.set_xlim(min(1e-9, ax.get_xlim()[0]), 8)  # a steady axis, so that the bars are seen to move
    unavailability = chain.unavailability()
    note = _("U = {unavailability}, W = {gain}. Mean down time, hours: {down_time}.").format(
        unavailability=number(unavailability, 3),
        gain=number(values["lam0"] / (values["mu"] * unavailability), 3),
        down_time=number(chain.mean_down_time(), 3),
    )
    return [ax, note]


VIEWS = {
    "graph": View(graph),
    "tables": View(tables),
    "equations": View(equations, needs=["equations", "matrix"]),
    "probabilities": View(probabilities),
    "summary": View(summary),
    "sensitivities": View(sensitivities, needs=["first_to_improve"]),
    "simulation": View(simulation),
    "explore": View(explore, sliders, needs=["unavailability", "mean_down_time", "gain"]),
}
