"""Questions about the columns of life data that were not read, and could change the result."""

import re
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from relkit.errors import InputError
from relkit.i18n import _
from relkit.numerals import numeral
from relkit.tables.base import at_row, is_serial, option
from relkit.tables.life_columns import (
    AVERAGE,
    CODES,
    LIKE_A_VALUE,
    SUMMARY,
    heading,
    is_flag,
    is_note,
)
from relkit.tables.status import EITHER_WAY, word
from relkit.tables.table import Table

_LIKE_A_COUNT = re.compile(
    r"^(n|nobs|w|wt|num(ber)?|число|кількість|количество)\b|\b(no|number) of\b|\bat risk|\bfails"
    r"|\b(weights?|units|cases|devices|items|pieces|pcs|inspected|tested|survivors|шт)\b"
)
_LIKE_A_FILTER = re.compile(r"censor|trunc|interval|exclu|inclu|omit|valid|outlier|виключ|исключ")
_TIME_UNIT = re.compile(
    r"s|sec(ond)?s?|min(ute)?s?|h|hrs?|hours?|d|days?|weeks?|months?|years?|km|mi"
)
_LIKE_AN_ENTRY = re.compile(r"start|begin|initial|install|entr|enter|trunc|since|\bage|почат|начал")


def refuse_summaries(table: Table) -> None:
    """A label before the times names its row. One after them heads a note on the side."""
    times = max(table.columns.get(role, 0) for role in ("time", "right", "interval"))
    for (column, text), rows in table.remarks.items():
        if len(rows) > 1 and AVERAGE.fullmatch(text):
            continue  # a grade, such as an average load
        if column < times and SUMMARY.fullmatch(text):
            message = _("'{text}' looks like a summary, not a unit. Delete or rename this row.")
            raise at_row(rows[0], message.format(text=text))


def ask_about_counts(table: Table, is_grouped: bool, has_total: bool) -> None:
    """'n' or 'Number' heads a count in one file and the rows' own numbers in another."""
    for column, cells in table.spare.items():
        if not all(map(str.isdecimal, cells)) or is_serial(cells):
            continue
        name = heading(table.header, column)
        harmless = is_note(table.header, column) or _LIKE_AN_ENTRY.search(name)
        may_count = _LIKE_A_COUNT.search(name) or (
            not harmless and (is_grouped or ({"0", "1"} & {*cells} and not {*cells} <= CODES))
        )
        if table.cells.keys() & {"count", "failures"}:
            if is_grouped and not has_total and not harmless:
                message = _(
                    "Column {column} may count units that did not fail. "
                    "Give the number of all units on test with {option}."
                )
                title = table.header.title(column)
                raise InputError(message.format(column=title, option=option("units")))
        elif may_count and not table.header.refused("count"):
            raise table.unexplained(column, "count")


def ask_about_status(table: Table) -> None:
    """With no column of statuses every unit fails, so any column of a few words is in doubt."""
    if table.header.refused("failed") or table.header.refused("censored"):
        return
    rows = len(table.rows)
    for column, kinds in table.kinds.items():
        words = {word(cell) for cell in kinds}
        filled = words - {""}
        if not filled or rows < 2 or is_note(table.header, column):
            continue
        are_codes = filled <= CODES and len(filled) > 1 and not is_serial(table.spare.get(column))
        are_words = (
            len(words) > 1
            and (len(words) < rows or all(re.fullmatch(r"\D{2,}", each) for each in filled))
            and not all(LIKE_A_VALUE.fullmatch(each) or SUMMARY.match(each) for each in filled)
        )
        if all(map(is_flag, filled)) or are_codes or are_words:
            raise table.unexplained(column, "failed")
    for column, text in table.remarks:
        if not SUMMARY.fullmatch(text):
            raise table.unexplained(column, "failed")


def ask_about_rows(table: Table) -> None:
    """A column may say that some rows are not to be read like the others."""
    for column, kinds in table.kinds.items():
        words, name = {word(cell) for cell in kinds}, heading(table.header, column)
        # A second column of statuses is left out when the user names the first.
        is_rival = re.fullmatch(f"censored|{EITHER_WAY}", name)
        if len(words) > 1 and all(map(_TIME_UNIT.fullmatch, words)):
            raise table.unusable(column, _("the unit of time"))
        are_flags = len(words) > 1 and all(map(is_flag, words - {""}))
        if are_flags and _LIKE_A_FILTER.search(name) and not is_rival:
            raise table.unusable(column, _("rows to be read in another way"))


def ask_about_ages(table: Table, times: NDArray[np.float64]) -> None:
    """Ages that never pass the rows' own `times` may be those at which the watch began."""
    header = table.header
    names = {heading(header, column) for column in range(len(header.cells))}
    if is_serial(table.cells.get("entry")) and not header.is_chosen("entry"):
        raise table.unexplained(table.columns["entry"], "entry")
    is_settled = "entry" in table.cells or header.refused("entry")
    for column, cells in table.spare.items():
        ages, name = _numbers(row[column:] for row in table.body), heading(header, column)
        is_surpyval = name == "tr" and {"c", "tl"} & names
        if (is_surpyval or name.startswith("right trunc")) and np.isfinite(ages).any():
            raise table.unusable(column, _("right truncation"))
        may_end = "time" in table.cells and not header.refused("right") and np.isfinite(ages).any()
        if may_end and re.search("next|found", name) and not (ages < times[: ages.size]).any():
            raise table.unexplained(column, "right")
        if is_settled or is_serial(cells) or (ages > times[: ages.size]).any():
            continue
        is_like_ages = (
            len({*ages[ages > 3]}) > 1
            and np.nanmax(ages) > np.median(times) / 10
            and not (
                is_note(header, column) or header.is_chosen("time") or "time" not in table.cells
            )
        )
        if is_like_ages or ((ages > 0).any() and _LIKE_AN_ENTRY.search(name)):
            raise table.unexplained(column, "entry")


def _numbers(tails: Iterable[list[str]]) -> NDArray[np.float64]:
    """The first cell of each, roughly read, or NaN if it can be no age."""
    values = np.array([float(numeral("".join(tail[:1])) or "nan") for tail in tails])
    return np.where(values < 0, np.nan, values)
