"""Renewal counts and availability over time, for any laws of life and repair."""

from relkit.renewal.counts import (
    asymptote,
    bounds,
    enough_spares,
    flow,
    function,
    spares_for_period,
)
from relkit.renewal.repair import (
    availability,
    mean_availability,
    operational_availability,
    steady_availability,
)
from relkit.renewal.simulation import simulate_availability, simulate_failures

__all__ = [
    "asymptote",
    "availability",
    "bounds",
    "enough_spares",
    "flow",
    "function",
    "mean_availability",
    "operational_availability",
    "simulate_availability",
    "simulate_failures",
    "spares_for_period",
    "steady_availability",
]
