"""What each student of lab 3 is given."""

from typing import Any

from relkit.i18n import _
from relkit.workbook import Scope, StudentCode, markdown_table

from . import supplier

UNITS = 200
STOPS = (150, 100, 50, 20)
STAND_PLACES = 100


def fans(code: StudentCode) -> dict[str, Any]:
    """The factory's own fans, and their controllers."""
    scale, shape = 2000 - 100 * code.s2, round(2.25 + 0.05 * (code.s1 + code.s2), 2)
    hours, failures = 200 + 20 * code.s2, 3 + code.s1
    if code.is_example:
        scale, shape, hours, failures = 2000, 3.2, 200, 5
    return {
        "scale": scale,
        "shape": shape,
        "uniforms": code.uniforms("life-test/uniforms", UNITS),
        "stand_hours": hours,
        "stand_failures": failures,
    }


def given(code: StudentCode) -> dict[str, Any]:
    """The supplier's plan is left out: the student reads it from its description."""
    log = supplier.log_of(code)
    return fans(code) | {
        "accepted_risk": (0.02, 0.05, 0.1, 0.15)[code.s1 % 4],
        "log_hours": log.hours.copy(),
        "log_places": log.places.copy(),
        "required_mean": supplier.required_mean(code),
    }


def assignment(s: Scope) -> str:
    first = ", ".join(f"{u:.6f}" for u in s.uniforms[:3])
    return markdown_table(
        [_("Quantity"), _("Value")],
        [
            [_("Units on test"), f"$N = {UNITS}$"],
            [_("True scale, hours"), f"$a = {s.scale}$"],
            [_("True shape"), f"$b = {s.shape}$"],
            [_("Your random numbers, one a unit"), f"{first}, …"],
        ],
    )
