"""Kinds of redundancy without repair: hot, warm, cold and sliding spares, and their planning."""

from relkit.redundancy.any_law import LawStandby
from relkit.redundancy.planning import share_target, spares_needed
from relkit.redundancy.standby import Standby

__all__ = ["LawStandby", "Standby", "share_target", "spares_needed"]
