"""The system that a student code stands for, and its given values."""

from dataclasses import asdict
from typing import Any

from relkit import duplex
from relkit.workbook import StudentCode


def system_of(code: StudentCode) -> duplex.System:
    return duplex.example() if code.is_example else duplex.system(code.s1, code.s2)


def given(code: StudentCode) -> dict[str, Any]:
    system = system_of(code)
    names = system.variant.parameter_names()
    features = asdict(system.variant)
    if system.variant.standby == "cold":
        features["spare_failure_found"] = "none"
    values = {name: getattr(system.parameters, name) for name in names}
    return {"variant": system.number, "features": features, "names": names, **values}
