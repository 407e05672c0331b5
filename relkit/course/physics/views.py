"""The tables and pictures of lab 10."""

from typing import Any

import numpy as np

from relkit import physics
from relkit.i18n import N_, _
from relkit.plots.physics import load_and_strength, wear_paths
from relkit.plots.style import COLOURS, axes, curves, line, panels
from relkit.workbook import Scope, Select, Slider, View, number

from .answers import own_batch
from .data import READING_TIMES, STORMS, WARRANTY, load_law, rising_steps, strength_law

SIMULATED, SHOWN, SIMULATED_STEPS = 1000, 25, 30
EXPLORED_LIFE = 50_000


def one_storm(s: Scope) -> Any:
    q = s["overload"](s.load, s.load_sd, s.strength, s.strength_sd, 0)
    note = _("The probability that a bolt breaks in one storm is {q}.").format(q=number(q, 3))
    return [load_and_strength(load_law(s), strength_law(s)), note]


def many_storms(s: Scope) -> Any:
    note = _(
        "Probability of breaking under warranty: {known} for the "
        "weak bolt, {real} for one taken at random."
    )
    return [
        load_and_strength(load_law(s), strength_law(s), STORMS),
        note.format(known=number(s["cycles"][0], 3), real=number(s["real_bolt"], 3)),
    ]


def burn_in(s: Scope) -> Any:
    t = np.linspace(0, 10_000, 200)
    hazard = s["batch_hazard"](t, *own_batch(s))
    ax = curves(
        t,
        {_("the batch"): hazard},
        yscale="log",
        xlabel=_("t, hours"),
        ylabel=_("Hazard λ, per hour"),
    )
    ax.axhline(2 * s.good_rate, label=_("target"), **line(1))
    ax.axvline(s["burn_in"], label=_("end of burn-in"), **line(2))
    ax.legend()
    return ax


def readings(s: Scope) -> Any:
    ax = wear_paths(READING_TIMES, s.readings, s.margin)
    ax.axvline(WARRANTY, label=_("end of warranty"), **line(2))
    ax.legend(loc="upper left")
    return ax


def paths_and_law(t: Any, paths: Any, margin: float, label: str, law: Any, share: Any) -> Any:
    """A few paths, and beside them the law against the simulated share of failures."""
    left, right = panels(2)
    wear_paths(np.append(0, t), np.pad(paths[:SHOWN], ((0, 0), (1, 0))), margin, left)
    curves(t, {label: law}, right, xlabel=_("t, hours"), ylabel=_("Probability of failure Q"))
    every = len(t) // SIMULATED_STEPS
    right.plot(
        t[::every], share[::every], "o", color=COLOURS[1], markersize=4, label=_("simulation")
    )
    right.legend()
    for ax in (left, right):
        ax.locator_params(axis="x", nbins=5)
    return left


def simulation(s: Scope) -> Any:
    k, b = s["wear"]
    t = np.linspace(0, 1.6 * s.margin / k, SIMULATED_STEPS + 1)[1:]
    shares = s.code.uniforms("physics/simulation", SIMULATED * t.size).reshape(SIMULATED, -1)
    steps = rising_steps(k, b, t[0], shares)
    law, share = s["worn"](t, k, b, s.margin), s["worn_share"](steps, s.margin)
    return paths_and_law(t, steps.cumsum(axis=1), s.margin, _("your formula"), law, share)


def causes(s: Scope) -> Any:
    pad, claim = s["turbine"]
    risks = {
        _("bolt"): s["real_bolt"],
        _("tower"): s["tower"][1],
        _("board"): s["boards"][1],
        _("pad"): pad,
        _("any of the four"): claim,
    }
    ax = axes(size=(6.8, 2.9))
    bars = ax.barh(
        list(risks), 100 * np.array(list(risks.values())), color=[COLOURS[0]] * 4 + [COLOURS[1]]
    )
    ax.bar_label(bars, fmt="%.2f", padding=3)
    ax.invert_yaxis()
    ax.margins(x=0.1)
    ax.set_xlabel(_("Probability of failure under warranty, %"))
    shares = ", ".join(f"{name} {100 * risk:.2f}%" for name, risk in risks.items())
    return [ax, _("Risks under warranty: {shares}.").format(shares=shares)]


def explore(s: Scope, kind: str, scatter: float) -> Any:
    speed = s.margin / EXPLORED_LIFE
    diffusion = scatter * np.sqrt(speed * s.margin)
    wear: Any = {
        "rising": physics.RisingWear(speed, diffusion),
        "diffusion": physics.DiffusionWear(speed, diffusion),
        "straight": physics.StraightWear(speed, scatter),
    }[kind]
    # A path that falls back needs fine steps, or its brief crossings are missed.
    t = np.linspace(0, 3 * EXPLORED_LIFE, (900 if kind == "diffusion" else 60) + 1)[1:]
    paths = wear.paths(t, SIMULATED, np.random.default_rng(1))
    share = (physics.crossing_times(t, paths, s.margin)[:, None] <= t).mean(axis=0)
    law = wear.law(s.margin)
    return paths_and_law(t, paths, s.margin, law.title, law.cdf(t), share)


VIEWS = {
    "one_storm": View(one_storm),
    "many_storms": View(many_storms),
    "burn_in": View(burn_in),
    "readings": View(readings),
    "simulation": View(simulation),
    "causes": View(causes),
    "explore": View(
        explore,
        {
            "kind": Select(
                N_("Paths"),
                {
                    "diffusion": N_("up and down"),
                    "rising": N_("only rising"),
                    "straight": N_("straight"),
                },
            ),
            "scatter": Slider(N_("Scatter, ν or V"), 0.05, 1.0, 0.3, step=0.05),
        },
    ),
}
