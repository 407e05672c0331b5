"""How well a law describes a complete sample: empirical curves, tests, and characteristics."""

from relkit.goodness.characteristics import Characteristics, characteristics
from relkit.goodness.criteria import (
    Bootstrap,
    Outcome,
    Pearson,
    bootstrap,
    kolmogorov,
    omega_squared,
    pearson,
)
from relkit.goodness.empirical import Distribution, Histogram, distribution, histogram

__all__ = [
    "Bootstrap",
    "Characteristics",
    "Distribution",
    "Histogram",
    "Outcome",
    "Pearson",
    "bootstrap",
    "characteristics",
    "distribution",
    "histogram",
    "kolmogorov",
    "omega_squared",
    "pearson",
]
