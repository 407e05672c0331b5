"""Counts of failures by interval."""

import re
from dataclasses import dataclass
from typing import Unpack

import numpy as np
from numpy.typing import NDArray

from relkit.i18n import _
from relkit.tables.base import PathLike
from relkit.tables.header import END, START, Choice, Layout, plain
from relkit.tables.source import naming
from relkit.tables.table import Options, Table, read_table

_END = r"\d[\d\s.,'’]*?(?:[eE][-+]?\d+)?"
_SPANS = [
    re.compile(
        rf"[(\[]?\s*(?P<left>{_END})\s*(?:[-–—−;…]|\.\.+|to)\s*(?P<right>{_END}|inf|∞)\s*[)\]]?",
        re.I,
    ),
    re.compile(r"[(\[](?P<left>[\d.e+]+),\s*(?P<right>[\d.e+]+|inf)[)\]]", re.I),  # R's cut
    re.compile(rf"(?:>=?|≥)\s*(?P<left>{_END})"),
    re.compile(rf"(?P<left>{_END})\+"),
    re.compile(rf"(?:<=?|≤)\s*(?P<right>{_END})"),
]
INTERVAL_NAME = r"(time )?interval|[іи]нтервал( часу| времени)?"
FAILURE_COUNT = (
    r"(number|no|num|n) ?(of )?fail(ures|ed)?|(δ|d|delta) ?n"
    r"|((кількість|число|количество|кол во) )?(відмов|отказов)"
)
FAILURES = rf"{FAILURE_COUNT}|failures|failed|відмови|відмовило|отказы|отказало"
_TAKEN_OFF = re.compile(r"censor|suspen|removed|withdrawn|цензур|призупин|приостанов|знято|снято")
_LAYOUT = Layout(
    names={
        "start": (START + "|t ?1",),
        "end": (END + "|t ?2", r"times?|t|hours|час|время|напрацювання|наробіток|наработка"),
        "interval": (INTERVAL_NAME,),
        "failures": (FAILURES, r"n|count|кількість|количество"),
    },
    required=(("end", "interval"), ("failures",)),
)


@dataclass(frozen=True, eq=False)
class Counts:
    """`failures[i]`, from row `rows[i]` of the file, fell between `edges[i]` and `edges[i + 1]`.

    >>> from relkit.records import Batch
    >>> counts = Counts(np.array([0, 100, 200]), failures=np.array([10, 30]), rows=np.array([2, 3]))
    >>> Batch(1000, counts.edges, counts.failures).reliability.tolist()
    [1.0, 0.99, 0.96]
    """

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
    """Read `failures` in each interval: `start` and `end`, `end` alone, or `interval` (0-100).

    >>> from relkit.tables import write_csv
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     file = Path(folder, "counts.csv")
    ...     write_csv(file, ["interval", "failures"], [["0-100", 10], ["100-200", 30]])
    ...     counts = read_counts(file)
    >>> counts.edges.tolist(), counts.failures.tolist()
    ([0.0, 100.0, 200.0], [10, 30])
    """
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
        for column, cells in table.spare.items():
            if _TAKEN_OFF.search(plain(table.header.name(column))) and {*cells} != {"0"}:
                raise table.unusable(column, _("units taken off the test"))
        # A first row of '0 hours, 0 failures' only marks the origin.
        origin = (np.arange(len(ends)) == 0) & (ends == 0) & (failures == 0) & (len(ends) > 1)
        table.require(role, (ends > starts) | origin, _("The end must come after the start."))
        table.require(
            "start" if "start" in table.cells else role,
            np.append(True, np.isclose(starts[1:], ends[:-1], rtol=1e-12, atol=0)),
            _("An interval must start where the one before it ends."),
        )
    table.tell(path)
    return Counts(np.append(starts[0], ends[~origin]), failures[~origin], table.rows[~origin])


def _ends(table: Table) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    ends = table.amounts("end")
    return table.amounts("start") if "start" in table.cells else np.append(0, ends[:-1]), ends


def span(cell: str) -> tuple[str, str] | None:
    """The two ends of 0-100, (0,100], 500+, >500 or <100, with '' for one that is missing."""
    for pattern in _SPANS:
        if found := pattern.fullmatch(cell[:100]):
            left, right = (found.groupdict().get(side, "").strip() for side in ("left", "right"))
            return left, right if right[:1].isdigit() else ""
    return None


def _intervals(table: Table) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    found = [span(cell) or ("", "") for cell in table.texts("interval")]
    valid = np.array([all(ends) for ends in found])
    table.require("interval", valid, _("'{text}' is not an interval such as 0-100."))
    starts, ends = ([each[side] for each in found] for side in (0, 1))
    return table.numbers("interval", starts), table.numbers("interval", ends)
