"""Lab 10's tasks on gradual failures: wear and fatigue."""

import numpy as np
from scipy.special import ndtr

from relkit import physics
from relkit.i18n import N_
from relkit.workbook import Formula, Mistake, Number, always

from .answers import dm, straight, wear, worn
from .data import INTERVAL, READING_TIMES, WARRANTY

ROOT_OF_TIME = N_("The scatter of wear grows as the square root of time, not as time.")
DDOF = N_("Give `std` the argument `ddof=1`: a sample's variance is divided by n − 1.")

TASKS = [
    Number(
        "wear",
        N_("Speed and diffusion"),
        wear,
        names=("k", "b"),
        hint=N_("Set the mean and the deviation of the steps equal to the two formulas."),
        formula=N_("k = steps.mean()/Δt; b = steps.std(ddof=1)/√Δt"),
        steps=lambda s: dict(zip(("k", "b"), s["wear"], strict=True)),
        mistakes=[
            Mistake(
                N_("These are per step of 2000 hours. Bring them to one hour."),
                lambda s: wear(s) * [INTERVAL, INTERVAL**0.5],
            ),
            Mistake(ROOT_OF_TIME, lambda s: wear(s) / [1, INTERVAL**0.5]),
            Mistake(
                DDOF, lambda s: np.array([wear(s)[0], np.diff(s.readings).std() / INTERVAL**0.5])
            ),
        ],
    ),
    Formula(
        "worn",
        N_("The law of a pad's life"),
        always(worn),
        probes=lambda s: [
            (np.array([4e4, 5e4, 7e4]), *wear(s), s.margin),
            (np.array([60.0, 130.0]), 0.1, 0.4, 10.0),
        ],
        probability=True,
        hint=N_("Find the probability that a normal wear is above the margin, not below it."),
        formula=N_("F(t) = Φ((kt − D)/(b√t))"),
        used_at=lambda s: (float(WARRANTY), *s["wear"], s.margin),
        mistakes=[
            Mistake(ROOT_OF_TIME, always(lambda t, k, b, margin: ndtr((k * t - margin) / (b * t)))),
        ],
    ),
    Number(
        "dm",
        N_("The parameters of the DM law"),
        dm,
        names=("mu", "nu"),
        hint=N_("The tops of the two fractions give μ. Then make the bottoms equal."),
        formula=N_("μ = D/k; ν = b/√(kD)"),
        steps=lambda s: dict(zip(("mu", "nu"), s["dm"], strict=True)),
        mistakes=[
            Mistake(N_("b/k equals ν√μ, not ν itself."), lambda s: dm(s) * [1, np.sqrt(dm(s)[0])]),
        ],
    ),
]

FURTHER = [
    Formula(
        "worn_share",
        N_("A check by simulation"),
        always(lambda steps, margin: (np.cumsum(steps, axis=1) >= margin).mean(axis=0)),
        probes=lambda s: [
            (np.diff(s.readings), 0.755),
            (np.array([[1.0, 3, 1], [5, 1, 1], [1, 1, 1], [2, 1, 4]]), 3.5),
        ],
        elementwise=False,
        hint=N_("Add up each pad's steps, compare with the margin, and average over the pads."),
        formula=N_("reached = (Σ steps ≥ margin)"),
        further=True,
        mistakes=[
            Mistake(
                N_("You compared single steps with the margin. Wear is their running total."),
                always(lambda steps, margin: (steps >= margin).mean(axis=0)),
            ),
            Mistake(
                N_("These are numbers of pads. The task asks for shares."),
                always(lambda steps, margin: (np.cumsum(steps, axis=1) >= margin).sum(axis=0)),
            ),
        ],
    ),
    Number(
        "fatigue",
        N_("Miner's rule"),
        lambda s: 1 / physics.miner_damage(s.yearly_cycles, s.endured_cycles),
        further=True,
        hint=N_("Find the share of the life that one year uses up."),
        formula=N_("1/Σ(nᵢ/Nᵢ)"),
        unit=N_("years"),
        mistakes=[
            Mistake(
                N_("Divide level by level, and add afterwards: a heavy cycle does more harm."),
                lambda s: s.endured_cycles.sum() / s.yearly_cycles.sum(),
            ),
        ],
    ),
    Number(
        "straight",
        N_("Straight paths"),
        straight,
        names=("alpha", "beta", "q_straight"),
        further=True,
        hint=N_("V comes from the ten pads' speeds, not from the 80 steps."),
        formula=N_("α = 1/V; β = D/(kV); F = Φ(α − β/t)/Φ(α)"),
        steps=lambda s: {"speeds": s.readings[:, -1] / READING_TIMES[-1]},
        mistakes=[Mistake(DDOF, lambda s: straight(s, ddof=0))],
    ),
]
