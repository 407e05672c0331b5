"""Lab 10's tasks on the number of storms that a bolt lasts."""

from relkit import physics
from relkit.i18n import N_
from relkit.workbook import Alternative, Mistake, Number, route

from .answers import TARGET, cycles, cycles_but, lives, lot, one_storm, weak_strength
from .data import load_law

CYCLES = Number(
    "cycles",
    N_("A bolt of known strength"),
    lambda s: cycles(one_storm(s)),
    names=("q_known", "mean_storms", "allowed"),
    probability=True,
    hint=N_(
        "Only the load is random here. Probabilities of surviving independent storms multiply."
    ),
    formula=N_("q_known = 1 − (1 − q)¹⁰⁰; mean_storms = 1/q; allowed = ln 0.9/ln(1 − q)"),
    steps=lambda s: {"q_storm": one_storm(s)},
    accept=[
        Alternative(
            N_("You rounded the storms down, as a rule for service would."),
            lambda s: cycles_but(
                s, 2, physics.allowed_cycles(load_law(s), weak_strength(s), TARGET)
            ),
        )
    ],
    mistakes=[
        Mistake(
            N_("`q_known` is for one storm. The bolt must survive all 100."),
            lambda s: cycles_but(s, 0, one_storm(s)),
        ),
        Mistake(
            N_("0.1/q adds up the storms' risks, which only approximates the probability."),
            lambda s: cycles_but(s, 2, (1 - TARGET) / one_storm(s)),
        ),
        Mistake(
            N_("These are for a bolt of the mean strength. Ours is `weak_bolt`."),
            lambda s: cycles(load_law(s).sf(s.strength)),
        ),
    ],
)

MEAN_CYCLES = Number(
    "mean_cycles",
    N_("The mean life of a mixed lot"),
    lambda s: physics.mean_cycles(load_law(s), lot(s)),
    hint=N_(
        "Find the mean life for each strength first, and only then average over the strengths."
    ),
    formula=N_("∫f_S(x)/(1 − F_L(x)) dx; f_S = 1/(2σS)"),
    steps=lambda s: {"lives": lives(s)},
    unit=N_("storms"),
    accept=[route(lambda s: lives(s).mean())],
    mistakes=[
        Mistake(
            N_("1 over the mean q would need a new bolt for every storm. Average 1/q itself."),
            lambda s: 1 / physics.overload_probability(load_law(s), lot(s)),
        ),
        Mistake(
            N_("This is the life at the lot's mean strength, not the mean of its lives."),
            lambda s: 1 / one_storm(s),
        ),
        Mistake(
            N_("The density is left out: an even one is 1 over the width of the range."),
            lambda s: physics.mean_cycles(load_law(s), lot(s)) * 2 * s.strength_sd,
        ),
    ],
)
