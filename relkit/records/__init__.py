"""Reliability indicators straight from operating records, with no law fitted.

>>> float(Batch(1000, edges=[0, 100], failures=[10]).reliability[-1])
0.99
>>> log = Log([("A", "work", 0, 95), ("A", "repair", 95, 100), ("A", "work", 100, 200)])
>>> log.mean_time_between_failures, log.availability
(195.0, 0.975)
"""

from relkit.records.batch import Batch, failure_flow
from relkit.records.log import Log, Period, efficiency_retention

__all__ = ["Batch", "Log", "Period", "efficiency_retention", "failure_flow"]
