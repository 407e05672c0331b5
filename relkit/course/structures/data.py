"""The numbers and diagrams of lab 8."""

from itertools import product
from typing import Any

import numpy as np

from relkit.blocks import Block, bridge, parallel, series
from relkit.i18n import _
from relkit.workbook import Scope, StudentCode, markdown_table, number

CHAIN = series("A", "B", "C")
LINKS = parallel(series("D", "E"), series("D", "F"))
LINK_STATES = np.array(list(product((0, 1), repeat=3)))
PIPES = bridge("1", "2", "3", "4", "5")
VOTER_RELIABILITIES = np.arange(3, 10) / 10


def given(code: StudentCode) -> dict[str, Any]:
    s1, s2 = code.s1, code.s2
    return {
        "lives": np.array([6500.0 + 500 * s1, 4600 + 200 * s2, 1550 + 50 * s1 + 50 * s2]),
        "interval": 720.0,
        "target_life": 43_800.0,
        "links": np.array([83 + s1, 78 + s2, 70]) / 100,
        "pipes": np.array([88 + s1, 74 + s2, 70 + s1, 86 + s2, 60]) / 100,
    }


def assignment(s: Scope) -> str:
    def listed(values: Any) -> str:
        return "; ".join(map(number, values))

    return markdown_table(
        [_("Quantity"), _("Value")],
        [
            [_("Mean lives of A, B and C, hours"), listed(s.lives)],
            [_("Time between visits, hours"), s.interval],
            [_("Target mean life of the chain, hours"), s.target_life],
            [_("Probabilities that D, E and F work"), listed(s.links)],
            [_("Probabilities that pipes 1 to 5 work"), listed(s.pipes)],
        ],
    )


def named(block: Block, values: Any) -> dict[str, Any]:
    return dict(zip(block.elements, values, strict=True))
