"""Life data: a time for each unit, and whether the unit failed then."""

import re
from dataclasses import dataclass
from typing import Unpack

import numpy as np
from numpy.typing import NDArray

from relkit.errors import InputError
from relkit.i18n import _
from relkit.tables import _base
from relkit.tables._base import PathLike, Row, at_row, option, shown, too_large
from relkit.tables._header import Choice, Guess, Layout, plain
from relkit.tables._source import naming
from relkit.tables._table import Options, Table, no_data, read_table

_YES = re.compile(r"1([.,]0+)?|yes|y|true|t|так|да|істина|истина|\+|✓|✔")
_NO = re.compile(r"0([.,]0+)?|no|n|false|ні|нет|хибність|хиба|ложь|[-−–—]")
# These say what happened, whichever way the column's name asks.
_FAILED = re.compile(r"fail(ed|ure)?|broken|dead|відмов(а|ив|ила|ило)|отказ(ал[ао]?)?")
_SURVIVED_WORDS = (
    r"(right.)?censored|suspen(ded|sion)|survived|(still )?(running|working)|alive|not failed"
    r"|no failure|in service|цензур\w*|призупин\w*|приостанов\w*|працює|работает|справний|исправен"
    r"|не (відмови|отказа)\w+|без (відмов|отказ)\w*"
)
_SURVIVED = re.compile(rf"[sc]|{_SURVIVED_WORDS}")
_AVERAGE = re.compile(r"mean|average|median|средн(ее|яя)|середн[єя]", re.IGNORECASE)
_SUMMARY = re.compile(
    r"(grand |sub)?totals?|sum|итого?|всего|сумма|разом|[ву]сього|сума|підсумок|"
    + _AVERAGE.pattern,
    re.IGNORECASE,
)
_TELLTALE = re.compile(
    rf"\s*(({_SUMMARY.pattern}|{_SURVIVED_WORDS})\b|({_FAILED.pattern})\s*$)", re.IGNORECASE
)
# A legend in a column's name: '1 = censored', or 'censored = 1'.
_LEGENDS = (
    re.compile(r"\b(?P<digit>[01])\s*[-=:–—]\s*(?P<word>[^\W\d][^\d,;/()\[\]]*)"),
    re.compile(r"(?P<word>[^\W\d][^\d,;/()\[\]=:]*)[-=:–—]\s*(?P<digit>[01])\b"),
)
# A row that starts like a value, even a spoilt one, is never passed over as a title.
_LIKE_A_VALUE = re.compile(
    r"([-+−<>~≈=]*|about|approx\S*|близько|около|примерно)\s*[.,]?\d.*|nan|-?inf|n/?a|#\S+[!?a]",
    re.IGNORECASE,
)


@dataclass(frozen=True, eq=False)
class Sample:
    """One entry a unit. `rows` are the rows of the file, as a spreadsheet numbers them."""

    times: NDArray[np.float64]
    failed: NDArray[np.bool_]
    rows: NDArray[np.int64]


def _bare(head: list[Row], chosen: dict[str, int], is_data: bool) -> Guess:
    """Without a known header: one column of times, or times and then yes or no."""
    has_value = [any(_LIKE_A_VALUE.fullmatch(c.strip()) for c in cells) for _n, cells in head]
    if not any(has_value):
        return None
    first = 0 if is_data else has_value.index(True)
    header_row, names = head[first - 1] if first else (0, [])
    body = [cells for _n, cells in head[first:]]
    used = sorted({i for cells in body for i, cell in enumerate(cells) if cell.strip()})
    if "time" in chosen:
        return header_row, {}
    if len(used) == 1:
        return header_row, {"time": used[0]}
    # Under a name that is not known, a 1 may as well mean a survivor.
    if len(used) == 2 and sum(1 for name in names if name.strip()) < 2:
        flag = {} if "censored" in chosen else {"failed": used[1]}
        if all(_is_flag("".join(cells[used[1] :])) for cells in body):
            return header_row, {"time": used[0], **flag}
    return None


_LAYOUT = Layout(
    names={
        "time": (
            r"times?|t|час|время|напрацювання|наробіток|наработка",
            r"ttf|(failure|survival|operating|running) (times?|hours)|life ?(times?)?|lives"
            r"|(times?|hours|cycles|час|время) .*(fail|відмов|отказ).*"
            r"|(напрацювання|наробіток|наработк[аи]) .*",
            r"hours|cycles|age|duration|days|km|miles|mileage|години|часы|цикл[иы]|ресурс"
            r"|пробіг|пробег|тривалість|длительность|(times?|hours|cycles|час|время) .*",
        ),
        "failed": (
            r"(is |has )?failed|fail|failure|event( observed)?|відмов(а|ив|ила|ило)|отказ(ал[ао]?)?"
            r"|подія|событие|(ознака|факт) відмови|(признак|факт) отказа",
            r"status|state|outcome|observed|failures|статус|стан|состояние|відмови|отказы",
        ),
        "censored": (
            r"(is |right )?censor(ed|ing)?|cens|suspen(ded|sion)|survived|цензур\w*"
            r"|призупин\w*|приостанов\w*",
        ),
        "count": (
            r"counts?|quantity|qty|freq(uency)?|(number|no) (of units|in state)"
            r"|(кількість|количество|кол во|к сть)( (виробів|одиниць|изделий|единиц|шт))?|частота",
        ),
    },
    required=(("time",),),
    bare=_bare,
    one_column=True,
    telltale=_TELLTALE,
)


def read_sample(
    path: PathLike,
    *,
    time_column: Choice = None,
    failed_column: Choice = None,
    censored_column: Choice = None,
    count_column: Choice = None,
    **options: Unpack[Options],
) -> Sample:
    """Read `time` and, if they are there, `failed` or `censored`, and `count`.

    A row with a count stands for that many units. A column is chosen by its name or by its
    number from 1; 'none' says that there is no such column.
    """
    choices = {
        "time": time_column,
        "failed": failed_column,
        "censored": censored_column,
        "count": count_column,
    }
    with naming(path):
        table = read_table(path, _LAYOUT, choices, options)
        _refuse_summaries(table)
        times, failed = table.amounts("time"), _failed(table)
        if "count" not in table.cells:
            _refuse_unexplained_counts(table)
            return Sample(times, failed, table.rows)
        counts = table.counts("count")
        if counts.sum() > _base.MAX_ROWS:
            raise too_large()
        if not counts.any():
            raise no_data()
        return Sample(times.repeat(counts), failed.repeat(counts), table.rows.repeat(counts))


def _failed(table: Table) -> NDArray[np.bool_]:
    roles = [role for role in ("failed", "censored") if role in table.cells]
    chosen = [role for role in roles if table.header.choices[role] is not None]
    flags = [_flags(table, role) for role in chosen or roles]
    if len(flags) == 2:
        table.require("censored", flags[0] == flags[1], _("A unit either failed or is censored."))
    if flags:
        return flags[0]
    if not (table.header.refused("failed") or table.header.refused("censored")):
        for column, cells in table.spare.items():
            if all(map(_is_flag, cells)) and len(table.rows) > 1:
                raise table.unexplained(column, "failed")
        for column, text in table.remarks:
            if not _SUMMARY.fullmatch(text):
                raise table.unexplained(column, "failed")
    return np.ones(len(table.rows), dtype=bool)


def _refuse_summaries(table: Table) -> None:
    """A label before the time names its row. One after it heads a note on the side."""
    for (column, text), rows in table.remarks.items():
        if len(rows) > 1 and _AVERAGE.fullmatch(text):
            continue  # a grade, such as an average load
        if column < table.columns["time"] and _SUMMARY.fullmatch(text):
            message = _("'{text}' looks like a summary, not a unit. Delete or rename this row.")
            raise at_row(rows[0], message.format(text=text))


def _refuse_unexplained_counts(table: Table) -> None:
    """'n' or 'Number' heads a count in one file and the rows' own numbers in another."""
    for column, cells in table.spare.items():
        name = plain("".join(table.header.cells[column : column + 1]))
        doubtful = re.match(r"(n|units|number|weight|число|кількість|количество)\b", name)
        if doubtful and all(map(str.isdecimal, cells)) and not table.header.refused("count"):
            serial = cells == [str(i + 1) for i in range(len(cells))]
            if not serial:
                raise table.unexplained(column, "count")


def _flags(table: Table, role: str) -> NDArray[np.bool_]:
    cells = table.texts(role)
    meanings, one_failed = {}, _one_means_failure(table, role)
    for cell in dict.fromkeys(cells):
        yes = one_failed if cell[0].isdigit() else role == "failed"
        meanings[cell] = _means_failure(cell, yes)
        if meanings[cell] is None:
            message = _("'{text}' is neither yes (1) nor no (0).").format(text=shown(cell))
            raise table.error(role, cells.index(cell), message)
    # F is 'failed' beside S or C, and 'false' beside T.
    if any(plain(cell) == "t" for cell in meanings):
        meanings |= {cell: role != "failed" for cell in meanings if plain(cell) == "f"}
    return np.fromiter(map(meanings.__getitem__, cells), bool, len(cells))


def _one_means_failure(table: Table, role: str) -> bool:
    """A legend in the column's name, such as 'Status (1 = censored)', overrules the name."""
    column, yes = table.columns[role], role == "failed"
    name = "".join(table.header.cells[column : column + 1])[:200]
    entries = [*_LEGENDS[0].finditer(name)] or [*_LEGENDS[1].finditer(name)]
    readings = {
        failure == (entry["digit"] == "1")
        for entry in entries
        if (failure := _means_failure(entry["word"], yes)) is not None
    }
    if len(readings) == 1:
        return readings.pop()
    if entries and table.header.choices[role] is None:
        message = _(
            "What does 1 mean in column {column}? Name the column with {failed} for a failure, "
            "or with {censored} for a survivor."
        )
        options = {each: option(f"{each}_column") for each in ("failed", "censored")}
        raise InputError(message.format(column=table.header.title(column), **options))
    return yes


def _means_failure(cell: str, yes: bool) -> bool | None:
    word = " ".join(cell.casefold().split()).rstrip(".")
    if _YES.fullmatch(word) or _NO.fullmatch(word):
        return bool(_YES.fullmatch(word)) == yes
    if word == "f" or _FAILED.fullmatch(word):
        return True
    return False if _SURVIVED.fullmatch(word) else None


def _is_flag(cell: str) -> bool:
    return _means_failure(cell.strip(), yes=True) is not None
