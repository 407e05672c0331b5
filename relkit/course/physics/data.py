"""The numbers of lab 10."""

from typing import Any

import numpy as np

from relkit.i18n import _
from relkit.laws import Gamma, Normal
from relkit.workbook import Scope, StudentCode, markdown_table

WARRANTY = 43_800
STORMS = 100
STRENGTH_CV = 0.12
PADS, INTERVALS, INTERVAL = 10, 8, 2000
READING_TIMES = INTERVAL * np.arange(INTERVALS + 1)


def rising_steps(speed: float, diffusion: float, interval: float, shares: Any) -> Any:
    """Gamma steps of wear from the code's own random numbers, which never change."""
    return Gamma(interval * (speed / diffusion) ** 2, diffusion**2 / speed).quantile(shares)


def readings(code: StudentCode, speed: float) -> Any:
    # One share from each of 80 equal slices, in random order: no student's rig is a freak.
    count = PADS * INTERVALS
    order, within = code.uniforms("physics/readings", 2 * count).reshape(2, count)
    shares = (np.argsort(order, kind="stable") + within) / count
    steps = rising_steps(speed, 0.0036, INTERVAL, shares.reshape(PADS, INTERVALS))
    return np.pad(steps.cumsum(axis=1), ((0, 0), (1, 0))).round(2)


def given(code: StudentCode) -> dict[str, Any]:
    load = 200 + 10 * code.s1
    strength = round(load * (1.8 + 0.02 * code.s2))
    return {
        "load": load,
        "load_sd": round((0.14 + 0.002 * code.s1) * load, 1),
        "strength": strength,
        "strength_sd": round(STRENGTH_CV * strength, 2),
        "target": round(1e-5 * (1 + code.s2), 5),
        "sway_mean": 200,
        "sway_sd": 100,
        "speed_sd": 250,
        "level": 845 + 4 * code.s1,
        "weak_share": round(0.03 + 0.01 * code.s1, 2),
        "weak_rate": round(8e-4 + 1e-4 * code.s2, 4),
        "good_rate": 1e-6,
        "margin": 6,
        "readings": readings(code, 9.6e-5 + 1.5e-6 * code.s2),
        "yearly_cycles": np.array([2_000_000, 50_000 + 5000 * code.s1, 500 + 100 * code.s2]),
        "endured_cycles": np.array([100_000_000, 4_000_000, 100_000]),
    }


def load_law(s: Scope) -> Normal:
    return Normal(s.load, s.load_sd)


def strength_law(s: Scope) -> Normal:
    return Normal(s.strength, s.strength_sd)


def assignment(s: Scope) -> str:
    rows = [
        (_("Mean peak load in a storm, kN"), r"\bar L", "load"),
        (_("Its standard deviation, kN"), r"\sigma_L", "load_sd"),
        (_("Mean strength of a bolt, kN"), r"\bar S", "strength"),
        (_("Its standard deviation, kN"), r"\sigma_S", "strength_sd"),
        (_("Target for breaking in one storm"), "q_0", "target"),
        (_("Mean deflection of the tower, mm"), "m", "sway_mean"),
        (_("Its standard deviation, mm"), r"\sigma_x", "sway_sd"),
        (_("Standard deviation of its speed, mm per second"), r"\sigma_v", "speed_sd"),
        (_("Deflection that does damage, mm"), "a", "level"),
        (_("Share of weak boards"), "w", "weak_share"),
        (_("Failure rate of a weak board, per hour"), r"\lambda_1", "weak_rate"),
        (_("Failure rate of a good board, per hour"), r"\lambda_2", "good_rate"),
        (_("Wear margin of a pad, mm"), "D", "margin"),
    ]
    return markdown_table(
        [_("Quantity"), _("Value"), _("In Python")],
        [
            [
                text,
                f"${symbol} = {np.format_float_positional(getattr(s, name), trim='-')}$",
                f"`g.{name}`",
            ]
            for text, symbol, name in rows
        ],
    )
