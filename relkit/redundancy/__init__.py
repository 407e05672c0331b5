"""Kinds of redundancy without repair: hot, warm, cold and sliding spares."""

from relkit.redundancy.standby import Standby

__all__ = ["Standby"]
