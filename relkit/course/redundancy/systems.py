"""The five systems of lab 1."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from relkit.i18n import N_, _
from relkit.redundancy import Standby
from relkit.workbook import Scope

TIMES = 10 * 10 ** (np.arange(14) / 5)
_NAMES = (
    N_("one element"),
    N_("hot spare"),
    N_("cold spare"),
    N_("hot, real switch"),
    N_("cold, real switch"),
)


def labels() -> list[str]:
    return [f"{k}: {_(name)}" for k, name in enumerate(_NAMES, 1)]


def reliability(spare: str | None, t: Any, rate: float, alpha: float = 1.0) -> Any:
    """P(t) with a "hot" or "cold" spare, or with none."""
    system = Standby(rate, kind=spare, switch=alpha) if spare else Standby(rate, spares=0)
    return system.reliability(t)


def reliabilities(s: Scope, t: Any, systems: Sequence[int] = (1, 2, 3, 4, 5)) -> Any:
    """P(t) by the scope's own functions and numbers, one row a system."""
    rate, alpha = map(float, s["inputs"])
    return np.array([s[f"p{k}"](*((t, rate, alpha) if k > 3 else (t, rate))) for k in systems])
