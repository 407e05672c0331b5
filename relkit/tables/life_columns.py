"""Which columns of life data to read, and which of the others to ask about."""

import re
from itertools import pairwise

from relkit.errors import InputError
from relkit.i18n import _
from relkit.tables.base import Row, option
from relkit.tables.counts import FAILURE_COUNT, FAILURES, INTERVAL_NAME, span
from relkit.tables.header import Guess, Header, Layout, plain
from relkit.tables.status import (
    EITHER_WAY,
    FAILED,
    FAILED_WORDS,
    INTERVAL,
    LEFT,
    SURVIVED_WORDS,
    meaning,
    word,
)
from relkit.tables.table import filled_cells

# No time: as R, pandas, Minitab, JMP and SAS write it.
MISSING = re.compile(r"|n/?a|nan|null|none|[-–—*.?•]|[-+−]?(inf(inity)?|∞)", re.IGNORECASE)

AVERAGE = re.compile(r"mean|average|median|средн(ее|яя)|середн[єя]", re.IGNORECASE)
SUMMARY = re.compile(
    r"(grand |sub)?totals?|sum|итого?|всего|сумма|разом|[ву]сього|сума|підсумок|" + AVERAGE.pattern,
    re.IGNORECASE,
)
_TELLTALE = re.compile(
    rf"\s*(({SUMMARY.pattern}|{SURVIVED_WORDS})\b|({FAILED_WORDS})\s*$)", re.IGNORECASE
)
# A row that starts like a value, even a spoilt one, is never passed over as a title.
LIKE_A_VALUE = re.compile(
    r"([-+−<>~≈=]*|about|approx\S*|близько|около|примерно)\s*[.,]?\d.*|nan|-?inf|n/?a|#\S+[!?a]",
    re.IGNORECASE,
)
_DATE = re.compile(r"\d+([-./])\w+\1\d+.*|\d+:\d\d.*")
CODES = {"-1", "0", "1", "2", "3"}

_UNIT = (
    r"((kilo|mega|k|m) ?|(thousands?|millions?|тис|тыс|млн) (of )?)?"
    r"(hours|hrs?|cycles|days|km|kilomet(er|re)s|miles|rev(olution)?s|minutes|seconds|weeks|months"
    r"|years|operations|годин[и]?|час(ы|ов)|цикл(и|ы|ів|ов)|км|дні|дни|діб|сутки|місяці|месяцы)"
)
_AGE = rf"(times?|t|age|life|{_UNIT}|час|время|вік|возраст|напрацювання|наработка)"
_BOUND = rf"({_AGE} |interval |failure time )?({{}})( (bound|limit|end|endpoint|{_AGE}))?"
_STARTS = r"t? ?start|begin|from|t ?1|time ?1|початок|начало|від|от"
_ENDS = r"t? ?stop|end|to|until|t ?2|time ?2|кінець|конец|до"
_LAST_SEEN = rf"last (inspect(ed|ion)|seen|good)( (working|{_AGE}))?"
# What describes a unit or its test, and says nothing of its life.
_NOTES = re.compile(
    r"(test |subset |serial |part )?(temp\w*|stress|volt\w*|load|humidity|pressure|current|speed"
    r"|force|torque|amplitude|batch|lot|group|id|no|nr|index|row|obs|serial|specimen|sample|unit"
    r"|item|name|machine|site|location|vendor|supplier|manufacturer|operator|model|material|design"
    r"|date|sex|cost|price|температура|напруга|напряжение|навантаження|нагрузка|партія|партия"
    r"|група|группа|номер|зразок|образец|виріб|изделие|модель|дата)( (number|name|level|\w{1,3}))?"
)


def _bare(head: list[Row], chosen: dict[str, int], is_data: bool) -> Guess:
    """Without a known header: one column of times, or times and then yes or no."""
    has_value = [any(LIKE_A_VALUE.fullmatch(c.strip()) for c in cells) for _n, cells in head]
    if not any(has_value):
        return None
    first = 0 if is_data else has_value.index(True)
    header_row, names = head[first - 1] if first else (0, [])
    body = [cells for _n, cells in head[first:]]
    used = sorted({i for cells in body for i, cell in enumerate(cells) if cell.strip()})
    if chosen.keys() & {"time", "right", "interval"}:
        return header_row, {}
    if len(used) == 1:
        return header_row, {"time": used[0]}
    # Under a name that is not known, a 1 may as well mean a survivor.
    if len(used) == 2 and sum(1 for name in names if name.strip()) < 2:
        flag = {} if "censored" in chosen else {"failed": used[1]}
        if all(is_flag("".join(cells[used[1] :])) for cells in body):
            return header_row, {"time": used[0], **flag}
    return None


class _Roles:
    """Settles what names alone leave open, by the first rows and by the other columns."""

    def __init__(self, header: Header, columns: dict[str, int], body: list[list[str]]) -> None:
        self.header, self.columns, self.body = header, dict(columns), body

    def name(self, role: str) -> str:
        return heading(self.header, self.columns[role]) if role in self.columns else ""

    def cells(self, role: str) -> list[str]:
        return list(filled_cells(self.body, self.columns[role]))

    def guessed(self, *roles: str) -> list[str]:
        return [r for r in roles if r in self.columns and not self.header.is_chosen(r)]

    def has(self, *roles: str) -> bool:
        return any(role in self.columns for role in roles)

    def move(self, role: str, new: str) -> None:
        if new not in self.columns and not self.header.refused(new):
            self.columns[new] = self.columns.pop(role)

    def spare(self) -> list[int]:
        taken = {*self.columns.values(), *self.header.ignored}
        columns = range(max(map(len, self.body)))
        return [c for c in columns if c not in taken and any(filled_cells(self.body, c))]

    def drop_namesakes(self) -> None:
        """'Start' may head dates, 'Interval' a period and 'C' a temperature."""
        for role in self.guessed("left", "right", "entry"):
            cells = [cell for cell in self.cells(role) if not MISSING.fullmatch(cell)]
            if cells and all(_DATE.fullmatch(c) or not re.search(r"\d", c) for c in cells):
                del self.columns[role]
        if self.guessed("interval") and not any(map(span, self.cells("interval"))):
            del self.columns["interval"]
        for role in self.guessed("failed", "censored"):
            is_status = all(word(c) in CODES or is_flag(c) for c in self.cells(role))
            if self.name(role) in ("c", "e", "delta") and not is_status:
                del self.columns[role]
        for role, other in (("left", "right"), ("right", "left")):
            has_partner = len(self.name(other)) == 1 or self.header.is_chosen(other)
            if self.guessed(role) and len(self.name(role)) == 1 and not has_partner:
                del self.columns[role]

    def choose_times(self) -> None:
        bounds = [role for role in ("left", "right", "interval") if role in self.columns]
        guessed, is_whole = self.guessed(*bounds), len(bounds) > 1 or bounds == ["interval"]
        if "interval" in bounds and len(bounds) > 1:
            ends = [role for role in bounds if role != "interval"]
            for role in ["interval"] if "interval" in guessed and len(ends) == 2 else ends:
                del self.columns[role]
        if not (bounds and self.has("time")):
            return
        if bounds == ["left"] and re.fullmatch(_LAST_SEEN, self.name("left")):
            return
        if guessed == bounds and not self.guessed("time"):
            for role in bounds:
                self.columns.pop(role, None)
        elif guessed != bounds and is_whole and self.guessed("time"):
            del self.columns["time"]
        elif guessed == bounds or is_whole:
            message = _(
                "Are the lives in column {time}, or bounded by {bounds}? "
                "Name the columns with {one}, or with {left} and {right}."
            )
            titles = [self.header.title(self.columns[r]) for r in bounds if self.has(r)]
            raise InputError(
                message.format(
                    time=self.header.title(self.columns["time"]),
                    bounds=", ".join(titles),
                    one=option("time_column"),
                    left=option("left_column"),
                    right=option("right_column"),
                )
            )
        elif bounds == ["right"]:
            self.move("time", "left")

    def follow_one_another(self) -> bool:
        """Whether each interval starts where the one before it ends."""
        if self.has("left") and self.has("right"):
            ends = [
                ["".join(cells[self.columns[r] :][:1]).strip() for r in ("left", "right")]
                for cells in self.body
            ]
        else:
            role = next((r for r in ("interval", "time") if self.has(r)), None)
            ends = [list(span(cell) or (cell, "?")) for cell in self.cells(role)] if role else []
        return len(ends) > 1 and all(before[1] == after[0] for before, after in pairwise(ends))

    def choose_counts(self) -> None:
        is_grouped = self.follow_one_another()
        if self.guessed("failed") and re.fullmatch(FAILURES, self.name("failed")):
            cells = [word(cell) for cell in self.cells("failed")]
            many = self.name("failed") != "failed" or self.has("right", "interval")
            if all(map(str.isdecimal, cells)) and (is_grouped or (many and {*cells} - {"0", "1"})):
                self.move("failed", "failures")
        if self.has("failures") and self.guessed("censored") and "surviv" in self.name("censored"):
            del self.columns["censored"]  # often those left so far, not those taken off the test
        if not (self.has("count", "failures") or self.header.refused("count")):
            is_surpyval = self.name("censored") == "c" or self.name("left") == "xl"
            for column in self.spare():
                if heading(self.header, column) == "n" and (is_grouped or is_surpyval):
                    self.columns["count"] = column

    def choose_status(self) -> None:
        """A column of words that speak for themselves is read under any name."""
        header = self.header
        if self.has("failed") and self.has("censored") and not self.has("failures"):
            for role in (guessed := self.guessed("failed", "censored"))[: len(guessed) % 2]:
                del self.columns[role]
        if self.has("failures") or header.refused("failed") or header.refused("censored"):
            return
        for column in self.spare():
            cells = {word(cell) for cell in filled_cells(self.body, column)}
            codes = {meaning(cell) for cell in cells}
            speaks = None not in codes and FAILED in codes and not is_note(header, column)
            if self.has("failed") != self.has("censored"):
                if speaks and codes & {LEFT, INTERVAL}:
                    self.columns["censored" if self.has("failed") else "failed"] = column
            elif not self.has("failed") and (speaks or cells & header.words):
                self.columns["failed"] = column

    def settle(self) -> dict[str, int]:
        self.drop_namesakes()
        self.choose_times()
        self.choose_counts()
        self.choose_status()
        has_status = self.has("failed", "censored") and not self.has("failures")
        # R's counting process: each row is watched from `start` to `stop`.
        if has_status and len(self.guessed("left", "right")) == 2 and "stop" in self.name("right"):
            self.move("left", "entry")
        if self.has("right") and not self.has("left", "failures"):
            is_grouped = self.has("count") and not has_status and not self.guessed("right")
            self.move(*(("count", "failures") if is_grouped else ("right", "time")))
        if self.name("time") == "x" and self.guessed("time") and self.spare() and not has_status:
            del self.columns["time"]
        if not self.has("time", "right", "interval"):
            raise self.header.not_found("time", self.header.row, self.header.cells)
        return self.columns


LAYOUT = Layout(
    names={
        "left": (_BOUND.format("left|lower|low|l") + rf"|xl|{_LAST_SEEN}", _BOUND.format(_STARTS)),
        "right": (_BOUND.format("right|upper|high|r|u") + "|xr", _BOUND.format(_ENDS)),
        "entry": (
            rf"({_AGE} ?(at |of |on )?)?(entry|enter(ed)?|(left )?trunc(ation|ated)?)( {_AGE})?|tl"
            r"|(late|delayed) entry|(start(ing)?|initial) age|age at start|(observed|watched) from"
            rf"|({_AGE} )?(вхід|входу|вход|входа)|початковий вік|начальный возраст",
        ),
        "time": (
            rf"times?|час|время|напрацювання|наробіток|наработка|({_AGE} (at )?)?exit( {_AGE})?"
            r"|state end time",
            r"ttf|(failure|survival|operating|running) (times?|hours)|life ?(times?)?|lives"
            rf"|(times?|{_UNIT}|час|время) .*(fail|відмов|отказ).*"
            r"|(напрацювання|наробіток|наработк[аи]) .*",
            rf"t|{_UNIT}|duration|mileage|distance|ресурс|пробіг|пробег|тривалість|длительность"
            r"|(times?|hours|cycles|час|время) .*",
            "age",
            "x",
        ),
        "interval": (INTERVAL_NAME,),
        "failed": (
            r"(is |has )?failed|fail|failure|event( observed)?|відмов(а|ив|ила|ило)|отказ(ал[ао]?)?"
            r"|подія|событие|(ознака|факт) відмови|(признак|факт) отказа",
            r"status|state|outcome|observed|failures|статус|стан|состояние|відмови|отказы"
            r"|(state )?f (or )?s|(event|failure) (indicator|flag|status)",
            r"e|delta|dead|death|died",
        ),
        "censored": (
            r"(is |right )?censored|suspen(ded|sions?)|survived|цензур\w*"
            r"|призупин\w*|приостанов\w*",
            EITHER_WAY,
        ),
        "count": (
            r"counts?|quantity|qty|freq(uency)?|(number|no) (of units|in state)"
            r"|(кількість|количество|кол во|к сть)( (виробів|одиниць|изделий|единиц|шт))?|частота",
        ),
        "failures": (FAILURE_COUNT,),
    },
    required=(("time", "right", "interval"),),
    bare=_bare,
    one_column=True,
    telltale=_TELLTALE,
    notes=_NOTES,
    settle=lambda header, columns, body: _Roles(header, columns, body).settle(),
)


def heading(header: Header, column: int) -> str:
    return plain(re.split(r"[(\[]|,\s", header.name(column))[0])


def is_note(header: Header, column: int) -> bool:
    return bool(_NOTES.fullmatch(heading(header, column)))


def is_flag(cell: str) -> bool:
    return meaning(cell, yes=True) is not None
