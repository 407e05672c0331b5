"""A log of working, repair and maintenance periods."""

import re
from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta
from typing import Unpack

import numpy as np
from numpy.typing import NDArray

from relkit.arguments import one_of
from relkit.errors import InputError
from relkit.i18n import _
from relkit.network.spelling import twins
from relkit.records.log import Log, Period, unknown_state
from relkit.tables.base import PathLike, option, shown
from relkit.tables.header import END, START, Choice, Header, Layout, plain
from relkit.tables.source import naming
from relkit.tables.table import Options, Table, read_table, tidy

Hours = NDArray[np.float64]

_LAYOUT = Layout(
    names={
        "machine": (
            r"machine( (id|name|no))?|машина|верстат|станок",
            r"unit|device|equipment|asset|server|pump|обєкт|объект|пристрій|устройство|виріб"
            r"|изделие|обладнання|оборудование|агрегат|сервер|насос",
            r"id|name|назва|название",
        ),
        "state": (r"state|стан|состояние", r"status|activity|type|kind|mode|статус|вид|тип|режим"),
        "start": (START,),
        "end": (END,),
        "duration": (
            r"duration|тривалість|длительность|продолжительность",
            r"hours|length|години|годин|часы|часов",
        ),
    },
    required=(("state",), ("end", "duration")),
    settle=lambda header, columns, body: _settle(header, columns, body),
)
_PLANNED = re.compile(r"(un|non )?(planned|scheduled)|preventive|(поза|вне|не)?планов")
_REMARKS = re.compile(
    r"notes?|comments?|remarks?|reason|cause|description|operator|shift|cost|date|duration|hours|end"
    r"|примітка|примечание|коментар|комментарий|причина|оператор|зміна|смена|дата"
)
# 'Down' and 'простій' are left out: they do not say whether the machine had failed.
_STATES = {
    "work": r"work(ing)?|up|run(ning)?|operati(ng|on)|р[оа]бота|працює|работает",
    "repair": r"repairs?|fail(ed|ure)|ремонт|відновлення|восстановление|відмова|отказ",
    "maintenance": r"((planned|scheduled|preventive) )?maintenance|service|pm|то|проф[іи]лактика"
    r"|(тех(нічне |ническое )?)?(обслуговування|обслуживание)|планов(ий|ый) ремонт",
    "idle": r"idle|off|standby|очікування|ожидание|вимкнено|выключен|резерв",
}
_DATE = re.compile(
    r"(\d{4}|\d\d?)([-./])(\d\d?)\2(\d{4}|\d\d?)"
    r"(?:[ T,]+(\d\d?):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?\s*([AP]M)?)?",
    re.IGNORECASE,
)
_UNITS = {
    "days": (24, r"days?|дні|днів|діб|доба|дни|дней|сут(ки|ок)?"),
    "minutes": (1 / 60, r"min(utes)?|хв(илин\w*)?|мин(ут\w*)?"),
    "hours": (1, r"h|hrs?|hours|год(ин\w*)?|ч|час(ы|ов)"),
}
_SERIAL_DATES = (32874, 73051)  # Excel's numbers for the years 1990 to 2099
_HOURS_MINUTES = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d))?")


def read_log(
    path: PathLike,
    *,
    machine_column: Choice = None,
    state_column: Choice = None,
    start_column: Choice = None,
    end_column: Choice = None,
    duration_column: Choice = None,
    unit: str | None = None,
    status: Mapping[str, str] | None = None,
    **options: Unpack[Options],
) -> Log:
    """Read `machine` (optional), `state`, and `start` with `end` or `duration`.

    With `duration` alone a machine's periods follow one another. Dates become hours since the
    earliest of them. Plain numbers are in the `unit` that is given (hours, days or minutes), or
    that their column's name mentions, or else in hours; the log is always in hours.
    `status` explains the file's own words for states, as {"down": "repair"}.

    >>> from relkit.tables import write_csv
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     file = Path(folder, "log.csv")
    ...     write_csv(file, ["state", "duration"], [["work", 95], ["repair", 5]])
    ...     read_log(file).availability
    0.95
    """
    if unit is not None:
        one_of("unit", unit, _UNITS)
    choices = {
        "machine": machine_column,
        "state": state_column,
        "start": start_column,
        "end": end_column,
        "duration": duration_column,
    }
    with naming(path):
        table = read_table(path, _LAYOUT, choices, options)
        _ask_about_other_columns(table)
        named = "machine" in table.cells
        machines = list(map(tidy, table.texts("machine"))) if named else ["1"] * len(table.rows)
        starts, ends = _times(table, machines, unit)
        states = _states(table, status or {})
        log = Log(
            map(Period, machines, states, starts.tolist(), ends.tolist(), table.rows.tolist())
        )
    table.tell(path)
    return log


def _settle(header: Header, columns: dict[str, int], body: list[list[str]]) -> dict[str, int]:
    """Two of the start, the end and the duration are enough."""
    if {"start", "end", "duration"} <= columns.keys():
        unused = (
            "end" if header.is_chosen("duration") and not header.is_chosen("end") else "duration"
        )
    else:
        unused = "end" if "duration" in columns else ""
    return {role: column for role, column in columns.items() if role != unused}


def _ask_about_other_columns(table: Table) -> None:
    def are_units(cells: Iterable[str]) -> bool:
        return all(any(re.fullmatch(u, plain(c)) for _size, u in _UNITS.values()) for c in cells)

    header = table.header
    if "machine" in table.cells and not header.is_chosen("machine"):
        if are_units({*table.cells["machine"]}):
            raise table.unusable(table.columns["machine"], _("the unit of time"))
        if twin := twins(map(tidy, table.cells["machine"])):
            message = _(
                "Are '{a}' and '{b}' one machine? Spell them alike, "
                "or name the column with {option} if not."
            )
            later, earlier = twin.popitem()
            raise InputError(message.format(a=earlier, b=later, option=option("machine_column")))
    for column, cells in table.spare.items():
        name, kinds = plain(header.name(column)), table.kinds.get(column, {*cells})
        if are_units(cells):
            raise table.unusable(column, _("the unit of time"))
        if _PLANNED.search(name) or any(_PLANNED.match(plain(cell)) for cell in kinds):
            raise table.unusable(column, _("which stops were planned"))
        if re.fullmatch(r"counts?|qty|quantity|кількість|количество", name) and kinds != {"1"}:
            raise table.unusable(column, _("the number of like periods"))
        # Labels that fill a column and recur may name machines, whose clocks would run apart.
        are_labels = (
            "" not in kinds and 1 < len(kinds) < len(cells) and not _REMARKS.fullmatch(name)
        )
        if are_labels and "machine" not in table.cells and not header.refused("machine"):
            raise table.unexplained(column, "machine")


def _states(table: Table, status: Mapping[str, str]) -> list[str]:
    cells, given = table.texts("state"), {plain(str(k)): str(v) for k, v in status.items()}
    states = {}
    for cell in dict.fromkeys(cells):
        text = given.get(plain(cell), cell)
        found = [state for state, words in _STATES.items() if re.fullmatch(words, plain(text))]
        if not found:
            advice = _("Say what it means with status=, as {example}.")
            advice = advice.format(example={shown(cell): "repair"})
            raise table.error("state", cells.index(cell), f"{unknown_state(shown(text))} {advice}")
        states[cell] = found[0]
    return [states[cell] for cell in cells]


def _times(table: Table, machines: list[str], unit: str | None) -> tuple[Hours, Hours]:
    if "start" in table.cells and "end" in table.cells:
        starts, ends = _moments(table, ["start", "end"], unit)
        return starts, ends
    if "duration" not in table.cells:
        raise table.header.not_found("start", table.header.row, table.header.cells)
    lengths = _hours(table, "duration", unit)
    if "start" in table.cells:
        (starts,) = _moments(table, ["start"], unit)
    else:
        starts, clocks = np.empty(len(lengths)), dict.fromkeys(machines, 0.0)
        for index, machine in enumerate(machines):
            starts[index] = clocks[machine]
            clocks[machine] += lengths[index]
    return starts, starts + lengths


def _hours(table: Table, role: str, unit: str | None) -> Hours:
    """Numbers, or hours and minutes such as 2:30."""
    cells = table.cells[role]
    clocks = {i: m for i, cell in enumerate(cells) if (m := _HOURS_MINUTES.fullmatch(cell))}
    hours = table.amounts(role, ["0" if i in clocks else cell for i, cell in enumerate(cells)])
    words = plain(table.header.name(table.columns[role])).split()
    named = (
        u for u, (_size, pattern) in _UNITS.items() if any(re.fullmatch(pattern, w) for w in words)
    )
    unit = unit or next(named, None)
    if unit is None and role == "start":
        is_serial = (hours >= _SERIAL_DATES[0]) & (hours < _SERIAL_DATES[1])
        message = _(
            "'{text}' may be hours, or a date that lost its format. Give unit=: hours or days."
        )
        table.require(role, ~is_serial | ~is_serial.all(), message)
    hours *= _UNITS[unit or "hours"][0]
    for index, clock in clocks.items():
        hours[index] = int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600
    return hours


def _moments(table: Table, roles: list[str], unit: str | None) -> list[Hours]:
    if not _DATE.fullmatch(table.cells[roles[0]][0]):
        return [_hours(table, role, unit) for role in roles]
    found = {role: [_DATE.fullmatch(cell) for cell in table.texts(role)] for role in roles}
    slashed = [m for each in found.values() for m in each if m and _has_no_fixed_order(m)]
    month_first = any(int(m[3]) > 12 for m in slashed)
    if slashed and not month_first and not any(int(m[1]) > 12 for m in slashed):
        message = _("'{text}' may be day/month or month/day. Write dates as 2024-01-31.")
        for role in roles:
            unclear = np.array([bool(m and _has_no_fixed_order(m)) for m in found[role]])
            table.require(role, ~unclear, message)
    hours = [np.array([_since_2000(m, month_first) for m in found[role]]) for role in roles]
    for role, column in zip(roles, hours, strict=True):
        table.require(role, np.isfinite(column), _("'{text}' is not a date."))
    origin = min(column.min() for column in hours)
    return [(column - origin) / 3600 for column in hours]


def _has_no_fixed_order(date: re.Match[str]) -> bool:
    return date[2] != "." and len(date[1]) < 4


def _since_2000(date: re.Match[str] | None, month_first: bool) -> float:
    """Seconds, or NaN for what is no date."""
    if date is None:
        return np.nan
    day, month, year = int(date[1]), int(date[3]), int(date[4])
    if len(date[1]) == 4:
        day, year = year, day
    elif month_first and date[2] != ".":
        day, month = month, day
    hour = int(date[5] or 0)
    if date[8]:
        hour = hour % 12 + 12 * (date[8].upper() == "PM")
    try:
        midnight = datetime(year + 2000 * (year < 100), month, day) - datetime(2000, 1, 1)
    except ValueError:
        return np.nan
    time = timedelta(hours=hour, minutes=int(date[6] or 0), seconds=round(float(date[7] or 0)))
    return (midnight + time).total_seconds() if time <= timedelta(days=1) else np.nan
