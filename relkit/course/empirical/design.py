"""The designers' claim in lab 4: two causes of failure, each with a hazard told in words."""

import math
from collections.abc import Callable
from itertools import product, starmap
from typing import Any, NamedTuple

import numpy as np

from relkit.i18n import N_
from relkit.laws import Law
from relkit.workbook import Scope, StudentCode


class Cause(NamedTuple):
    """`area(t, age)` is the area under the hazard up to t, for a rate of 1."""

    story: str
    formula: str
    area: Callable[[Any, float], Any]


def _after(t: Any, age: float) -> Any:
    return np.maximum(t - age, 0)


def _until(t: Any, age: float) -> Any:
    return np.minimum(t, age)


EXAMPLE_SHOCKS = Cause(
    N_(
        "The hazard of a new controller is $r$. It falls along a straight line to zero at the age "
        "$a$, and stays there."
    ),
    "r·(min(t, a) − min(t, a)²/(2a))",
    lambda t, a: _until(t, a) - _until(t, a) ** 2 / (2 * a),
)
SHOCKS = (
    Cause(
        N_(
            "Weak solder joints give the hazard $r$ up to the age $a$. By then they have all shown "
            "themselves, and this cause is gone."
        ),
        "r·min(t, a)",
        _until,
    ),
    Cause(
        N_(
            "A filter stops all interference up to the age $a$. From then on, interference gives "
            "the hazard $r$."
        ),
        "r·max(t − a, 0)",
        _after,
    ),
    Cause(
        N_(
            "Overloads give the hazard $r$ up to the age $a$. Then the motor gets a heavier load, "
            "and this hazard doubles for good."
        ),
        "r·(t + max(t − a, 0))",
        lambda t, a: t + _after(t, a),
    ),
    Cause(
        N_(
            "Overloads give the hazard $r$ after the age $a$. Before that the drive is being "
            "tuned, and this hazard is three times as high."
        ),
        "r·(t + 2·min(t, a))",
        lambda t, a: t + 2 * _until(t, a),
    ),
    Cause(
        N_(
            "The controller is shaken only between the ages $a$ and $2a$. Vibration gives the "
            "hazard $r$ while it lasts, and leaves no trace."
        ),
        "r·min(max(t − a, 0), a)",
        lambda t, a: _until(_after(t, a), a),
    ),
)

EXAMPLE_WEAR = Cause(
    N_("The hazard grows in proportion to age, and passes $w$ at the age $b$."),
    "w·t²/(2b)",
    lambda t, b: t**2 / (2 * b),
)
WEAR = (
    Cause(
        N_(
            "Nothing wears up to the age $b$. Then the hazard grows from zero along a straight "
            "line, passes $w$ at the age $2b$, and goes on growing."
        ),
        "w·max(t − b, 0)²/(2b)",
        lambda t, b: _after(t, b) ** 2 / (2 * b),
    ),
    Cause(
        N_(
            "The hazard grows in proportion to age, and reaches $w$ at the age $b$. There it "
            "stops growing, and stays at $w$."
        ),
        "w·(min(t, b)²/(2b) + max(t − b, 0))",
        lambda t, b: _until(t, b) ** 2 / (2 * b) + _after(t, b),
    ),
    Cause(
        N_(
            "The hazard grows in proportion to age, and reaches $w$ at the age $b$. From there it "
            "goes on along a straight line that is twice as steep."
        ),
        "w·(t² + max(t − b, 0)²)/(2b)",
        lambda t, b: (t**2 + _after(t, b) ** 2) / (2 * b),
    ),
    Cause(
        N_(
            "The hazard grows in proportion to the worn part's age, and reaches $w$ at the age "
            "$b$. Then that part is changed for a new one of the same kind, which is never changed."
        ),
        "w·(min(t, b)² + max(t − b, 0)²)/(2b)",
        lambda t, b: (_until(t, b) ** 2 + _after(t, b) ** 2) / (2 * b),
    ),
    Cause(
        N_(
            "The hazard is $w$ up to the age $b$. From there it grows along a straight line, "
            "passes $2w$ at the age $2b$, and goes on growing."
        ),
        "w·(t + max(t − b, 0)²/(2b))",
        lambda t, b: t + _after(t, b) ** 2 / (2 * b),
    ),
)


def causes(code: StudentCode) -> tuple[Cause, Cause]:
    if code.is_example:
        return EXAMPLE_SHOCKS, EXAMPLE_WEAR
    return SHOCKS[code.s1 % len(SHOCKS)], WEAR[code.s2 % len(WEAR)]


def given(code: StudentCode, law: Law) -> dict[str, float]:
    """Of a few claims with the true median, the closest to the truth: it is sometimes right."""
    (shocks, wear), median = causes(code), float(law.quantile(0.5))
    shares = np.array([0.1, 0.25, 0.75, 0.9])
    t = law.quantile(shares)

    def rounded(value: float) -> float:
        return float(f"{value:.2g}")

    def claim(bend: float, sudden: float) -> tuple[float, ...]:
        a, b = rounded(0.4 * bend * median), rounded(bend * median)
        r = sudden * math.log(2) / shocks.area(median, a)
        w = (1 - sudden) * math.log(2) / wear.area(median, b)
        return rounded(r), a, rounded(w), b

    def gap(r: float, a: float, w: float, b: float) -> float:
        return np.sum((1 - np.exp(-r * shocks.area(t, a) - w * wear.area(t, b)) - shares) ** 2)

    claims = starmap(claim, product((0.3, 0.5, 0.7), (0.05, 0.2, 0.4, 0.6, 0.8)))
    return dict(zip("rawb", min(claims, key=lambda each: gap(*each)), strict=True))


def areas(s: Scope, t: Any) -> Any:
    shocks, wear = causes(s.code)
    return np.array([s.r * shocks.area(t, s.a), s.w * wear.area(t, s.b)])


def cdf(s: Scope, t: Any) -> Any:
    return -np.expm1(-areas(s, t).sum(axis=0))


def formula(s: Scope) -> str:
    shocks, wear = causes(s.code)
    return f"F = 1 − exp(−H₁ − H₂), H₁ = {shocks.formula}, H₂ = {wear.formula}"
