"""Reliability of networks whose links and nodes fail independently.

A network is given by its `edges`: a list of `(from, to, p)`, or a dict of them by link name.
Links work both ways, and `p` is the probability that one works.

| Argument | Meaning |
|---|---|
| `edges` | Also networkx's `graph.edges`. Parallel links and loops are allowed |
| `terminals` | The nodes to connect; by default, all |
| `p` | The probability of the links that have none of their own |
| `nodes` | Probabilities of nodes by name; the others never fail |

Results name a list's links by their indices. If `nodes` lists every linked node, it may also add
nodes without links.
"""

from relkit.intervals import Interval
from relkit.network.availability import Availability, series_availability
from relkit.network.exact import Connectivity, connectivity, importance, reliability, unreliability
from relkit.network.graph import TooLargeError
from relkit.network.graphml import read_graphml
from relkit.network.path_bounds import bounds, tightening_bounds
from relkit.network.sets import minimal_cuts, minimal_paths
from relkit.network.simulation import Estimate, monte_carlo

__all__ = [
    "Availability",
    "Connectivity",
    "Estimate",
    "Interval",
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
