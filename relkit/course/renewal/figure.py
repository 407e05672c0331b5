"""A figure of probabilities near 1."""

from dataclasses import replace
from functools import partial
from typing import Any

from relkit.workbook import Curve, Plot, Scope


class PlotNearOne(Plot):
    """Judged by the distance from 1 too: a per cent of the value would hide a whole curve."""

    def matches(self, answer: Any, expected: Any, s: Scope) -> bool:
        return not self.diagnose(answer, expected, s)

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        if plain_faults := super().diagnose(answer, expected, s):
            return plain_faults
        panels = [replace(p, lines=[xy * [1, -1] + [0, 1] for xy in p.lines]) for p in answer]
        curves = [replace(curve, y=partial(_complement, curve)) for curve in expected]
        return super().diagnose(panels, curves, s)


def _complement(curve: Curve, x: Any) -> Any:
    return 1 - (curve.y(x) if callable(curve.y) else curve.y)
