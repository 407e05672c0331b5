"""Intervals. Every one in the library has a `lower` and an `upper`, and unpacks in that order."""

from typing import Any, NamedTuple

__all__: list[str] = []


class Bounds(NamedTuple):
    """An estimate and its confidence bounds: numbers, or arrays of one shape.

    >>> from relkit.fitting import exponential_mean_bounds
    >>> estimate, lower, upper = exponential_mean_bounds(total_time=5000, failures=10)
    >>> round(lower), round(estimate), round(upper)
    (272, 500, 1043)
    """

    estimate: Any
    lower: Any
    upper: Any


class Interval(NamedTuple):
    """Two limits that a value is sure to lie between: `Bounds` without an estimate or a level.

    >>> from relkit import network
    >>> network.bounds([("a", "b"), ("b", "c"), ("a", "c")], ["a", "c"], p=0.5).upper
    0.75
    """

    lower: Any
    upper: Any
