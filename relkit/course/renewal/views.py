"""The tables and pictures of lab 9."""

import math
from typing import Any

import numpy as np
import pandas as pd
from scipy.linalg import expm

from relkit import renewal
from relkit.i18n import N_, _
from relkit.laws import Exponential, Weibull
from relkit.plots import markov as chain_plots
from relkit.plots import renewal as plots
from relkit.plots.style import curves, panels
from relkit.workbook import Scope, Slider, View, number

from . import data

HORIZON = 3000.0
SIMULATED = 500
LIVES_DRAWN = 26  # far more than fail within the picture


def device(n: int) -> str:
    return _("Device {number}").format(number=n)


def histories(s: Scope) -> Any:
    t, pair = np.linspace(0, 6000, 401), panels(2)
    for n, (ax, law) in enumerate(zip(pair, data.devices(s), strict=True), 1):
        draws = s.code.uniforms(f"renewal/histories/{n}", LIVES_DRAWN * SIMULATED)
        failures = law.quantile(draws.reshape(SIMULATED, -1)).cumsum(axis=1)
        plots.histories(t, [np.searchsorted(row, t) for row in failures], 3, ax)
        ax.set_title(device(n))
    for ax in pair:
        ax.set_ylim(0, max(each.get_ylim()[1] for each in pair))
    return pair[0]


def function(s: Scope) -> Any:
    law = data.devices(s)[1]
    own = s["equation"](data.wear_on_grid(s, HORIZON))
    ax = plots.function(law, HORIZON)
    t = data.STEP * np.arange(len(own))
    ax.plot(t[::20], own[::20], "o", color="black", markersize=4, label=_("Your solution"))
    ax.legend(loc="upper left")
    note = _("H(1000) is {own} on your grid, and {exact} by the precise solver.")
    return [ax, note.format(own=number(own[100], 4), exact=number(renewal.function(law, 1000), 6))]


def flow(s: Scope) -> Any:
    ax = plots.flow(data.devices(s)[1], HORIZON)
    ax.plot([1000, 1000], s["flow"], "o", color="black", label=_("Your solution"))
    ax.set_ylim(0, 3 * s.failure_rate)
    ax.legend(loc="upper left")
    return ax


def stock(s: Scope, stocks: Any) -> Any:
    rows = []
    for n, (law, spares) in enumerate(zip(data.devices(s), stocks, strict=True), 1):
        chances = [renewal.enough_spares(law, s.period, spares - fewer) for fewer in range(3)]
        rows.append([device(n), int(spares), *np.round(chances, 3)])
    header = [_("Pump"), _("Your stock"), _("It lasts a year"), _("One fewer"), _("Two fewer")]
    return pd.DataFrame(rows, columns=header)


def availability(s: Scope) -> Any:
    t, repair = HORIZON * np.linspace(0, 1, 201) ** 2, data.repair(s)
    lines = {
        device(1): s["availability"](t, s.failure_rate, repair.rate),
        device(2): renewal.availability(data.devices(s)[1], repair, t),
    }
    return curves(t, lines, xlabel=_("Time, h"), ylabel=_("Availability"))


def matrix_table(matrix: Any) -> pd.DataFrame:
    return pd.DataFrame(matrix).rename(index="i = {}".format, columns="j = {}".format)


def duplex(s: Scope) -> Any:
    # No graph here, and no value under the transient: they are the answers of lab 2.
    up = _("The up states are {states}. In the others the system is down.")
    return [matrix_table(s.rates), up.format(states=", ".join(map(str, s.up)))]


def transient(s: Scope) -> Any:
    chain = data.controller(s.code)
    # The equations are linear, so their matrix is what they make of each unit vector.
    matrix = np.transpose([s["kolmogorov"](p, s.rates) for p in np.eye(len(s.rates))])
    settling = 1 / np.sort(-np.linalg.eigvals(chain.matrix).real)[1]
    t = 7 * settling * np.linspace(0, 1, 101) ** 2
    down = expm(t[:, None, None] * matrix)[:, chain.is_down, 0].sum(axis=1)
    steady = chain.unavailability()
    lines = {_("Your solution"): down, _("In the long run"): np.full_like(t, steady)}
    ax = curves(t, lines, xlabel=_("Time, h"), ylabel=_("Unavailability"))
    ax.ticklabel_format(axis="y", scilimits=(-2, 4), useMathText=True)
    return ax


def explore(s: Scope, shape: float, repair_time: float) -> Any:
    law = Weibull(1 / s.failure_rate / math.gamma(1 + 1 / shape), shape)
    left, right = panels(2)
    plots.function(law, 4000, left)
    plots.availability({_("A(t)"): (law, Exponential(1 / repair_time))}, 4000, right)
    return left


VIEWS = {
    "histories": View(histories),
    "function": View(function, needs=("bounds",)),
    "flow": View(flow),
    "stock": View(lambda s: stock(s, s["spares"][2:])),
    "availability": View(availability, needs=("steady_both",)),
    "duplex": View(duplex),
    "transient": View(transient),
    "explore": View(
        explore,
        lambda s: {
            "shape": Slider(N_("Shape of the life law"), 0.5, 8.0, 4.0, step=0.1),
            "repair_time": Slider(
                N_("Mean repair time, hours"), 5.0, 200.0, s.repair_times[2], 1.0
            ),
        },
        needs=("bounds", "steady_both"),
    ),
    "workshop": View(lambda s: chain_plots.graph(data.workshop(s))),
    "weekly": View(lambda s: matrix_table(s.step)),
}
