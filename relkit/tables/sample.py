"""Life data: for each unit, when it failed or was last seen working."""

import re
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
from numpy.typing import NDArray

from relkit.arguments import Floats, whole
from relkit.errors import InputError
from relkit.i18n import _
from relkit.tables import base, life_questions
from relkit.tables.base import NumberCell, PathLike, at_row, option, too_large
from relkit.tables.counts import span
from relkit.tables.header import Choice, plain
from relkit.tables.life_columns import LAYOUT, MISSING
from relkit.tables.source import naming
from relkit.tables.status import (
    FAILED,
    INTERVAL,
    LEFT,
    WORKING,
    Status,
    given_meanings,
    meaning,
    statuses,
)
from relkit.tables.table import Options, Table, read_table

if TYPE_CHECKING:
    from relkit.fitting import Lives

_MAY_HOLD_SPANS = re.compile(r"[<>≤≥…;–—]|\.\.|[\d\s][-+−]|[)\]]")


@dataclass(frozen=True, eq=False)
class Sample:
    """One entry a unit. `rows` are the rows of the file, as a spreadsheet numbers them.

    >>> from relkit import data_path
    >>> sample = read_sample(data_path("ball_bearings.csv"))
    >>> print(sample.times[0], sample.failed[0], sample.rows[0])
    17.88 True 2
    """

    times: NDArray[np.float64]
    failed: NDArray[np.bool_]
    rows: NDArray[np.int64]


def read_sample(path: PathLike, **options: Any) -> Sample:
    """Read `time` and, if they are there, `failed` or `censored`, and `count`.

    The options are those of `read_lives`. A file with intervals or late entry is refused,
    since times alone would misstate it.

    >>> from relkit import data_path, fitting
    >>> sample = read_sample(data_path("ball_bearings.csv"))
    >>> round(fitting.fit(sample.times, sample.failed).parameters["shape"], 1)
    2.1
    """
    lives = read_lives(path, **options)
    if not lives.is_plain:
        with naming(path):
            message = _(
                "The table has intervals or late entry, which times alone cannot hold. "
                "Read it with read_lives, and give the result to fit or rank_laws."
            )
            raise InputError(message)
    return Sample(lives.times, lives.failed, np.asarray(lives.rows))


def read_lives(
    path: PathLike,
    *,
    time_column: Choice = None,
    failed_column: Choice = None,
    censored_column: Choice = None,
    count_column: Choice = None,
    left_column: Choice = None,
    right_column: Choice = None,
    failures_column: Choice = None,
    entry_column: Choice = None,
    status: Status = None,
    units: int | None = None,
    quiet: bool = False,
    **options: Unpack[Options],
) -> "Lives":
    """Read any life data, to give to `fit`: times, intervals or counts, with or without `entry`.

    A column is chosen by its name or by its number from 1; 'none' says that there is no such
    column. `status` explains the file's own words, as {"Scrapped": "failed", "Sold": "working"}.
    `units` is the number on test: those that the file leaves out worked until its last time.
    The result's `columns` tells which were used and ignored, and so does a note unless `quiet`.

    >>> from relkit import data_path
    >>> read_lives(data_path("ball_bearings.csv")).columns
    {'used': ['time', 'failed'], 'ignored': []}
    """
    from relkit.fitting import intervals

    choices = {
        "time": time_column,
        "failed": failed_column,
        "censored": censored_column,
        "count": count_column,
        "left": left_column,
        "right": right_column,
        "failures": failures_column,
        "entry": entry_column,
    }
    given = given_meanings(status)
    with naming(path):
        table = read_table(path, LAYOUT, choices, options, frozenset(given))
        life_questions.refuse_summaries(table)
        left, right, counts, index = _units(table, given, units is not None)
        life_questions.ask_about_rows(table)
        life_questions.ask_about_ages(table, np.where(left > 0, left, right))
        entry = np.nan_to_num(_optional(table, "entry"))[index] if "entry" in table.cells else None
        rest = 0 if units is None else _rest(units, int(counts.sum()))
        if counts.sum() + rest > base.MAX_ROWS:
            raise too_large()
        if rest:
            last = np.nanmax(np.append(left, right))
            left, right = np.append(left, last), np.append(right, np.nan)
            counts, index = np.append(counts, rest), np.append(index, index[-1])
            entry = None if entry is None else np.append(entry, 0)
        lives = intervals(left, right, counts, entry=entry, rows=table.rows[index])
    if not quiet:
        table.tell(path)
    return replace(lives, columns=table.report())


def _rest(units: int, listed: int) -> int:
    if whole("units", units, 1, base.MAX_ROWS) < listed:
        message = _("The table has {n} units, more than {option} allows.")
        raise InputError(message.format(n=listed, option=option("units")))
    return int(units) - listed


def _units(
    table: Table, given: dict[str, int], has_total: bool
) -> tuple[Floats, Floats, NDArray[np.int64], NDArray[np.int64]]:
    """Groups of like units: their two ends, their sizes and their places among the rows."""
    left, right = _ends(table)
    index = np.arange(left.size)
    is_grouped = left.size > 1 and bool(((left[1:] == right[:-1]) & ~(left >= right)[1:]).all())
    has_status = "failed" in table.cells or "censored" in table.cells
    if "failures" in table.cells:
        if table.cells.keys() & {"count", "failed"}:
            rival = table.columns["count" if "count" in table.cells else "failed"]
            raise table.unusable(rival, _("units beside those that failed"))
        if (
            "time" in table.cells
            and (left == right).all()
            and not table.header.is_chosen("failures")
        ):
            message = _(
                "Column {column} counts failures. If they came at these very times, name it with "
                "{failures}. If they came since the row before, name the times with {right}."
            )
            options = {role: option(f"{role}_column") for role in ("failures", "right")}
            title = table.header.title(table.columns["failures"])
            raise InputError(message.format(column=title, **options))
        life_questions.ask_about_counts(table, True, has_total)
        counts = table.counts("failures")
        if "censored" not in table.cells:
            return left, right, counts, index
        # Units taken off the test are last seen at the inspection that ends their interval.
        return (
            np.append(left, np.fmax(left, right)),
            np.append(right, np.full(left.size, np.nan)),
            np.append(counts, table.counts("censored")),
            np.tile(index, 2),
        )
    life_questions.ask_about_counts(table, is_grouped and not has_status, has_total)
    if (codes := statuses(table, given)) is not None:
        left, right = _by_status(table, left, right, codes, bool(given))
    elif not np.isnan(right).any():
        life_questions.ask_about_status(table)
    return left, right, table.counts("count") if "count" in table.cells else index * 0 + 1, index


def _ends(table: Table) -> tuple[Floats, Floats]:
    """The two ends of each row, NaN where it has none. They are equal for a single time."""
    role = next(role for role in ("time", "right", "interval") if role in table.cells)
    if role == "right" and "left" not in table.cells:
        right = table.amounts(role)
        left = np.append(0, right[:-1])
    elif "left" in table.cells:
        left = _optional(table, "left")
        right = _optional(table, role) if role == "right" else table.amounts(role)
        left = np.where(np.isnan(left), right, left) if role == "time" else left
    elif _MAY_HOLD_SPANS.search("\0".join(table.cells[role])):
        pairs = [span(cell) or (cell, cell) for cell in table.texts(role)]
        both = _optional(table, role, [pair[side] for side in (0, 1) for pair in pairs])
        left, right = both.reshape(2, -1)
    else:
        left = right = table.amounts(role)
    table.require(role, ~(np.isnan(left) & np.isnan(right)), _("The row has no time."))
    if "left" in table.cells and (np.isnan(left).any() or np.isnan(right).any()):
        _require_cells_in_place(table)
    return left, right


def _optional(table: Table, role: str, cells: list[str] | None = None) -> Floats:
    """Times, with NaN for those that are missing. `cells` may hold several for each row."""
    cells = table.cells[role] if cells is None else cells
    gaps = {cell for cell in set(cells) if MISSING.fullmatch(cell)}
    # An infinity on the wrong side is no gap, and is refused as no number.
    wrong = {"right": r"[-−].+", "time": ".+", "interval": ".+"}.get(role, r"\+?(inf.*|∞)")
    gaps = {cell for cell in gaps if not re.fullmatch(wrong, cell, re.IGNORECASE)}
    zero = "0" if table.delimiter is not None else NumberCell("0")
    values = table.numbers(role, [zero if cell in gaps else cell for cell in cells])
    valid = (values >= 0).reshape(-1, table.rows.size).all(axis=0)
    table.require(role, np.asarray(valid), _("'{text}' is negative."))
    return np.where([cell in gaps for cell in cells], np.nan, values)


def _require_cells_in_place(table: Table) -> None:
    """Between spaces or runs of tabs an empty cell leaves no trace, and its neighbour moves up."""
    strays = [c for c in table.spare if c > table.columns["left"] and not table.header.name(c)]
    if table.short_row or (strays and table.header.cells and table.delimiter == "\t"):
        message = _("The cells do not line up with the headings. Write NA where a time is missing.")
        raise at_row(table.short_row or table.header.row, message)


def _by_status(
    table: Table, left: Floats, right: Floats, codes: NDArray[np.int8], is_explained: bool
) -> tuple[Floats, Floats]:
    role = "failed" if "failed" in table.cells else "censored"
    is_open, is_wide = np.isnan(right), ~np.isnan(right) & ~(left >= right)
    ends_at_time = "time" in table.cells and "left" in table.cells
    # lifelines marks the exact times with 1, and every kind of censoring with 0.
    is_lifelines = re.match(
        r"left|low|x?l$", plain(table.header.name(table.columns.get("left", -1)))
    )
    are_flags = all(meaning(cell) is None for cell in set(table.cells[role])) and not is_explained
    if (
        is_lifelines
        and are_flags
        and not ends_at_time
        and ((codes == FAILED) == (left == right)).all()
    ):
        return left, right
    if not ends_at_time:
        message = _(
            "A unit that did not fail has two times. If the first is its age at entry, give "
            "{entry}. If the second is when it was last seen, give {time} and {left}. "
            "If the two ends tell everything, give {ignore}."
        )
        options = {each: option(f"{each}_column") for each in ("entry", "time", "left")}
        message = message.format(**options, ignore=option("ignore_column"))
        table.require(role, ~((codes == WORKING) & is_wide), message)
    contradicts = (
        ((codes == FAILED) & is_open & (not is_explained))
        | ((codes == LEFT) & is_wide & (left > 0))
        | ((codes == INTERVAL) & ~is_wide)
    )
    table.require(role, ~contradicts, _("'{text}' does not agree with the times in this row."))
    table.require(role, ~(left > right), _("The end comes before the start."))
    time = np.where(is_open, left, right)
    left = np.select([codes == WORKING, codes == LEFT], [time, np.nan], left)
    return left, np.where(codes == WORKING, np.nan, time)
