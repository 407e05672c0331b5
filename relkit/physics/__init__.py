"""Why things fail: load against strength, repeated loads, burn-in and wear."""

from relkit.physics.burn_in import burn_in_time
from relkit.physics.cycles import (
    allowed_cycles,
    cycle_reliability,
    mean_cycles,
    miner_damage,
    shrinking_reliability,
    weakening_reliability,
)
from relkit.physics.extremes import Gumbel, crossing_rate, largest_load
from relkit.physics.strength import overload_probability, required_safety_factor
from relkit.physics.wear import DiffusionWear, RisingWear, StraightWear, crossing_times

__all__ = [
    "DiffusionWear",
    "Gumbel",
    "RisingWear",
    "StraightWear",
    "allowed_cycles",
    "burn_in_time",
    "crossing_rate",
    "crossing_times",
    "cycle_reliability",
    "largest_load",
    "mean_cycles",
    "miner_damage",
    "overload_probability",
    "required_safety_factor",
    "shrinking_reliability",
    "weakening_reliability",
]
