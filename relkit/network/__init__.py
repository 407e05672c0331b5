"""Reliability of networks whose links and nodes fail independently.

A network is given by its `edges`: a list of `(from, to, p)`, or a dict of them by link name.
Links work both ways, and `p` is the probability that one works.
"""

from relkit.network._availability import Availability, series_availability
from relkit.network._bounds import bounds, tightening_bounds
from relkit.network._exact import Connectivity, connectivity, importance, reliability, unreliability
from relkit.network._graph import TooLargeError
from relkit.network._graphml import read_graphml
from relkit.network._monte_carlo import Estimate, monte_carlo
from relkit.network._sets import minimal_cuts, minimal_paths

__all__ = [
    "Availability",
    "Connectivity",
    "Estimate",
    "TooLargeError",
    "bounds",
    "connectivity",
    "importance",
    "minimal_cuts",
    "minimal_paths",
    "monte_carlo",
    "read_graphml",
    "reliability",
    "series_availability",
    "tightening_bounds",
    "unreliability",
]
