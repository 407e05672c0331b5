"""Counts of failures by interval."""

import re
from dataclasses import dataclass
from typing import Unpack

import numpy as np
from numpy.typing import NDArray

from relkit.i18n import _
from relkit.tables._base import PathLike
from relkit.tables._header import END, START, Choice, Layout
from relkit.tables._source import naming
from relkit.tables._table import Options, Table, read_table

_INTERVAL = re.compile(r"[(\[]?\s*(\d.*?)\s*(?:[-–—−;…]|\.\.+)\s*(\d.*?)\s*[)\]]?")
_LAYOUT = Layout(
    names={
        "start": (START + "|t ?1",),
        "end": (END + "|t ?2", r"times?|t|hours|час|время|напрацювання|наробіток|наработка"),
        "interval": (r"(time )?interval|[іи]нтервал( часу| времени)?",),
        "failures": (
            r"((number|no) of )?failures|failed|відмови|відмовило|отказы|отказало"
            r"|((кількість|число|количество|кол во) )?(відмов|отказов)|(δ|d|delta) ?n",
            r"n|count|кількість|количество",
        ),
    },
    required=(("end", "interval"), ("failures",)),
)


@dataclass(frozen=True, eq=False)
class Counts:
    """`failures[i]`, from row `rows[i]` of the file, fell between `edges[i]` and `edges[i + 1]`."""

    edges: NDArray[np.float64]
    failures: NDArray[np.int64]
    rows: NDArray[np.int64]


def read_counts(
    path: PathLike,
    *,
    start_column: Choice = None,
    end_column: Choice = None,
    interval_column: Choice = None,
    failures_column: Choice = None,
    **options: Unpack[Options],
) -> Counts:
    """Read `failures` in each interval: `start` and `end`, `end` alone, or `interval` (0-100)."""
    choices = {
        "start": start_column,
        "end": end_column,
        "interval": interval_column,
        "failures": failures_column,
    }
    with naming(path):
        table = read_table(path, _LAYOUT, choices, options)
        role = "end" if "end" in table.cells else "interval"
        starts, ends = _ends(table) if role == "end" else _intervals(table)
        failures = table.counts("failures")
        # A first row of '0 hours, 0 failures' only marks the origin.
        origin = (np.arange(len(ends)) == 0) & (ends == 0) & (failures == 0) & (len(ends) > 1)
        table.require(role, (ends > starts) | origin, _("The end must come after the start."))
        table.require(
            "start" if "start" in table.cells else role,
            np.append(True, np.isclose(starts[1:], ends[:-1], rtol=1e-12, atol=0)),
            _("An interval must start where the one before it ends."),
        )
    return Counts(np.append(starts[0], ends[~origin]), failures[~origin], table.rows[~origin])


def _ends(table: Table) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    ends = table.amounts("end")
    return table.amounts("start") if "start" in table.cells else np.append(0, ends[:-1]), ends


def _intervals(table: Table) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    found = [_INTERVAL.fullmatch(cell[:100]) for cell in table.texts("interval")]
    valid = np.array([each is not None for each in found])
    table.require("interval", valid, _("'{text}' is not an interval such as 0-100."))
    starts, ends = ([each[side] for each in found if each] for side in (1, 2))
    return table.numbers("interval", starts), table.numbers("interval", ends)
