"""The numbers of lab 6."""

from typing import Any

import numpy as np

from relkit.i18n import _
from relkit.laws import Weibull
from relkit.workbook import Scope, StudentCode, markdown_table

TESTED = 20
RANKS = np.array([5, 16])


def given(code: StudentCode) -> dict[str, Any]:
    scale, shape = 30_000 + 2000 * code.s1, round(2.2 + 0.1 * code.s2, 1)
    lives = Weibull(scale, shape).quantile(np.sort(code.uniforms("laws/lives", TESTED)))
    return {
        "scale": scale,
        "shape": shape,
        "defects": round(1.5e-4 + 1e-5 * code.s2, 6),
        "surge_rate": round(6e-6 + 5e-7 * code.s1, 8),
        "repair_time": 3 + 0.5 * code.s2,
        "lives": lives.round(-1),
        "filter_hazard": np.array([(30 + 3 * code.s1) / 1e6, (16 + 2 * code.s2) / 1e9]),
    }


def assignment(s: Scope) -> list[str]:
    table = markdown_table(
        [_("Quantity"), _("Value")],
        [
            [_("Scale of the wear law, hours"), f"$a = {s.scale}$"],
            [_("Shape of the wear law"), f"$b = {s.shape}$"],
            [_("Coefficient of defects, per √hour"), f"$k = {s.defects:.5f}$"],
            [
                _("Hazard of power surges, per hour"),
                rf"$\lambda_0 = {s.surge_rate * 1e6:g} \cdot 10^{{-6}}$",
            ],
            [_("Mean repair time, hours"), f"${s.repair_time:g}$"],
        ],
    )
    lives = ", ".join(f"{life:.0f}" for life in s.lives)
    return [table, _("Lives in the laboratory test, hours: {lives}.").format(lives=lives)]
