"""What happened to a unit, from the word or the code in its row."""

import re
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from relkit.errors import InputError
from relkit.i18n import _
from relkit.tables.base import option, shown
from relkit.tables.header import plain
from relkit.tables.table import Table

# Still working; failed at its time; found failed at its time; failed between two times.
WORKING, FAILED, LEFT, INTERVAL = range(4)
Status = Mapping[str, str] | Mapping[int, str] | None

_YES = re.compile(r"1|yes|y|true|t|так|да|істина|истина|\+|✓|✔")
_NO = re.compile(r"0|no|n|false|ні|нет|хибність|хиба|ложь|[-−–—]")
FAILED_WORDS = r"fail(ed|ure)?|broken|dead|відмов(а|ив|ила|ило)|отказ(ал[ао]?)?"
SURVIVED_WORDS = (
    r"(right.?)?censored|suspen(ded|sion)|survived|(still )?(running|working)|alive|not failed"
    r"|no failure|unfailed|run.?out|in service|цензур\w*|призупин\w*|приостанов\w*|працює|работает"
    r"|справний|исправен|не (відмови|отказа)\w+|без (відмов|отказ)\w*"
)
# These say what happened, whichever way the column's name asks.
_WORDS = {
    LEFT: re.compile(r"left(.?censored)?|found failed|(цензур\w* )?(зліва|слева)"),
    INTERVAL: re.compile(r"interval(.?censored)?|[іи]нтервал\w*"),
    FAILED: re.compile(rf"f|{FAILED_WORDS}|fractured?|died|death|event|exact|(un|not )censored"),
    WORKING: re.compile(rf"[sc]|right|intact|survivor|справа|{SURVIVED_WORDS}"),
}
# Files with these headings use 1 for a failure about as often as for a survivor.
EITHER_WAY = r"c|cens(or(ing)?)?( (code|indicator|flag|status|type|value|id))?"
_UNCLEAR = re.compile(
    rf"{EITHER_WAY}|цензур(а|ування|ирование)|state|стан|состояние|outcome|result"
)
# A legend in a column's name: '1 = censored', or 'censored = 1'.
_LEGENDS = (
    re.compile(r"\b(?P<digit>[01])\s*[-=:–—]\s*(?P<word>[^\W\d][^\d,;/()\[\]]*)"),
    re.compile(r"(?P<word>[^\W\d][^\d,;/()\[\]=:]*)[-=:–—]\s*(?P<digit>[01])\b"),
)
_CODE = re.compile(r"-?\d+")


def word(cell: object) -> str:
    """A status as it is compared: 'Run  Out.' is 'run out', and '1.0' is '1'."""
    text = " ".join(str(cell).casefold().replace("−", "-").split()).rstrip(".")
    return re.sub(r"^(-?\d+)[.,]0+$", r"\1", text)


def meaning(cell: str, yes: bool | None = None) -> int | None:
    """What a word says by itself. `yes` is whether a yes, if there is one, means a failure."""
    text = word(cell)
    if yes is not None and (_YES.fullmatch(text) or _NO.fullmatch(text)):
        return FAILED if bool(_YES.fullmatch(text)) == yes else WORKING
    return next((code for code, words in _WORDS.items() if words.fullmatch(text)), None)


def given_meanings(status: Status) -> dict[str, int]:
    """The user's own words, checked."""
    if not isinstance(status or {}, Mapping):
        raise InputError(_("Give 'status' as a dict of meanings by word."))
    given = {}
    for key, value in (status or {}).items():
        if (code := meaning(str(value))) is None:
            message = _("A status means failed, working, left or interval, not '{text}'.")
            raise InputError(message.format(text=shown(str(value))))
        given[word(key)] = code
    return given


def statuses(table: Table, given: dict[str, int]) -> NDArray[np.int8] | None:
    """Each row's code, or None if the table has no such column."""
    codes = [_codes(table, role, given) for role in ("failed", "censored") if role in table.cells]
    if len(codes) == 2:
        agree = (codes[0] == WORKING) == (codes[1] == WORKING)
        table.require("censored", agree, _("A unit either failed or is censored."))
    return np.max(codes, axis=0) if codes else None


def _codes(table: Table, role: str, given: dict[str, int]) -> NDArray[np.int8]:
    cells = table.cells[role]
    words = {cell: word(cell) for cell in dict.fromkeys(cells)}
    known = {each: meaning(each, role == "failed") for each in words.values()}
    if "t" in known and "f" in known:  # F is 'failed' beside S or C, and 'false' beside T
        known["f"] = meaning("no", role == "failed")
    numbers = {each for each in known if _CODE.fullmatch(each)}
    if numbers - {"0", "1"}:  # among other codes, as R's 1 and 2, these two mean nothing sure
        known |= dict.fromkeys(numbers)
    elif numbers - given.keys():
        one_failed = _one_means_failure(table, role, given)
        known |= {each: meaning(each, one_failed) for each in numbers}
    known |= given
    unknown = [cell for cell, each in words.items() if known[each] is None]
    for cell in sorted(unknown, key=lambda cell: words[cell] in ("0", "1"))[:1]:
        problem = _("'{text}' is neither yes (1) nor no (0).") if cell else _("The cell is empty.")
        if words[cell] in ("0", "1"):
            problem = _("Among other codes, '{text}' may mean anything.")
        advice = _('Say what it means with {option}: "{text}=failed" or "{text}=working".')
        message = f"{problem} {advice}".format(text=shown(cell), option=option("status"))
        raise table.error(role, cells.index(cell), message)
    by_cell = {cell: known[each] for cell, each in words.items()}
    return np.fromiter(map(by_cell.__getitem__, cells), np.int8, len(cells))


def _one_means_failure(table: Table, role: str, given: dict[str, int]) -> bool:
    """The user's word comes first, then a legend such as 'Status (1 = censored)', then the name."""
    for digit in given.keys() & {"0", "1"}:
        return (given[digit] != WORKING) == (digit == "1")
    column, yes = table.columns[role], role == "failed"
    name = table.header.name(column)[:200]
    entries = [*_LEGENDS[0].finditer(name)] or [*_LEGENDS[1].finditer(name)]
    readings = {
        (code == FAILED) == (entry["digit"] == "1")
        for entry in entries
        if (code := meaning(entry["word"], yes)) in (FAILED, WORKING)
    }
    if len(readings) == 1:
        return readings.pop()
    is_unclear = entries or _UNCLEAR.fullmatch(plain(re.split(r"[(\[]|,\s", name)[0]))
    if is_unclear and not table.header.is_chosen(role):
        message = _(
            "What does 1 mean in column {column}? Name the column with {failed} for a failure, "
            "or with {censored} for a survivor."
        )
        options = {each: option(f"{each}_column") for each in ("failed", "censored")}
        raise InputError(message.format(column=table.header.title(column), **options))
    return yes
