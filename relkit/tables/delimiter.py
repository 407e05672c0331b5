"""Splitting text into cells, and telling what separates them.

`csv.Sniffer` is of no use here: it takes a decimal comma for the delimiter.
"""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from relkit.errors import InputError
from relkit.i18n import _
from relkit.tables.base import is_serial, option

ONE_COLUMN = ""
_ALIGNED = "  "
BLANKS = (" ", _ALIGNED)  # between these an empty cell cannot be seen
_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";", "none": ""}
_STARTS_AS_NUMBER = re.compile(r"[-+]?[.,]?\d")
_ONE_NUMBER = re.compile(r"[-+]?(\d{1,3}([\s,.']\d{3})+|\d*)([.,]\d+)?([eE][-+]?\d+)?")
_UNIT = re.compile(r"h|hrs?|hours|days|cycles|km|min|s|ч|час\w*|год\w*|км|цикл\w*|сут\w*|діб")


def named_delimiter(name: str) -> str:
    delimiter = _NAMES.get(name.lower(), name)
    if len(delimiter) > 1 or delimiter in ('"', "\r", "\n"):
        raise InputError(_("The delimiter is one character, or tab, space or none."))
    return delimiter


def split(lines: Iterable[str], delimiter: str, strict: bool = True) -> Iterator[list[str]]:
    if delimiter == _ALIGNED:
        return (re.split(r"(?: {2}| ?\t)[ \t]*", line.strip()) for line in lines)
    if delimiter == " ":
        lines = (line.strip().replace("\t", " ") for line in lines)
    elif strict:
        # The strict reader objects to a space after a closing quote.
        padding = re.compile(f'(?<=[^"{re.escape(delimiter)}]") +(?=[{re.escape(delimiter)}\r\n])')
        lines = (padding.sub("", line) if '" ' in line else line for line in lines)
    return csv.reader(lines, delimiter=delimiter or "\0", skipinitialspace=True, strict=strict)


def find_delimiter(lines: list[str], known: Callable[[list[str]], int], one_column: bool) -> str:
    """The delimiter of a file's first filled lines.

    `known` counts the column names that it recognises in a row. `one_column` says whether a
    single column can be a whole table, which is what makes '17,88' hard to read.
    """
    tables = {
        mark: list(split(lines, mark, strict=False))
        for mark in ("\t", ";", "|", ",", _ALIGNED, " ")
    }
    names = {mark: max(map(known, rows), default=0) for mark, rows in tables.items()}
    for mark in (_ALIGNED, " ")[: 1 + one_column]:
        if names[mark] >= max(names.values()) and _is_lined_up(tables["\t"], tables[mark], known):
            return mark
    # Spaces come last: a header such as 'Failure time' would split into two known names.
    best = max("\t;|,", key=lambda mark: (names[mark], _share_split(tables[mark])))
    if names[best] > 1:
        return best
    for mark, rows in tables.items():
        if mark == "," and one_column and _is_column_of_numbers(lines, known):
            return ONE_COLUMN
        if mark == _ALIGNED and (names[" "], _evenness(tables[" "])) > (
            names[mark],
            _evenness(rows),
        ):
            continue
        if _share_split(rows) > 0.5:
            return mark
    return ONE_COLUMN


def with_units_attached(names: list[str]) -> list[str]:
    """Spaces cut the headings 'Time (h)' and 'Час, год' in two."""
    joined: list[str] = []
    for name in names:
        if joined and (name.startswith(("(", "[")) or joined[-1].endswith(",")):
            joined[-1] += f" {name}"
        else:
            joined.append(name)
    return joined


def heading_over_row_names(
    lines: list[str], delimiter: str, known: Callable[[list[str]], int]
) -> list[str] | None:
    """The first row, if it has no heading for the rows' names, as R and pandas print a table."""
    try:
        first, *rows = list(split(lines, delimiter, strict=False)) or [[]]
    except csv.Error:
        return None
    if not (rows and all(len(row) == len(first) + 1 for row in rows) and known(first)):
        return None
    names = [row[0] for row in rows]
    quoted = all(line.startswith('"') for line in lines) and len(set(names)) == len(names)
    numbered = delimiter.isspace() and len(rows) > 1 and is_serial(names)
    return first if (quoted or numbered) and all(row[-1].strip() for row in rows) else None


def _is_lined_up(
    by_tabs: list[list[str]], by_runs: list[list[str]], known: Callable[[list[str]], int]
) -> bool:
    """Whether tabs only pad the cells: every row has as many, but behind different tabs."""
    top = max(
        range(len(by_runs)), key=lambda i: (known(by_runs[i]), len(by_runs[i]) > 1), default=0
    )
    places = {tuple(i for i, cell in enumerate(row) if cell.strip()) for row in by_tabs[top:]}
    widths = {len(row) for row in by_runs[top:]}
    margins = {each[:1] for each in places}
    return len(places) > 1 and len(margins) == 1 and len(widths) == 1 and widths != {1}


def _share_split(rows: list[list[str]]) -> float:
    """The share of rows with several cells, from the first such row on, and of the last three."""
    several = [len(row) > 1 for row in rows]
    if not any(several[-3:]):
        return 0.0
    several = several[several.index(True) :]
    return sum(several) / len(several) if len(several) > 1 or len(rows) < 3 else 0.0


def _evenness(rows: list[list[str]]) -> int:
    """How many rows have the commonest number of cells."""
    return max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0)


def _is_column_of_numbers(lines: list[str], known: Callable[[list[str]], int]) -> bool:
    lines = [line.strip() for line in lines]
    first = next((i for i, line in enumerate(lines) if _STARTS_AS_NUMBER.match(line)), len(lines))
    body = lines[first:]
    numbers = [line for line in body if _ONE_NUMBER.fullmatch(line)]
    if 2 * len(numbers) <= len(body):
        return False
    header = lines[first - 1].casefold() if first else ""
    words = re.sub(r"\(.*?\)|\[.*?\]|,\s*\S+", " ", header).split()
    widths = {len(re.split(" +", line)) for line in body}
    # '606 150' is two cells under two headings, and 606150 under one, which may have a unit.
    several_words = len(words) > 1
    two_headings = (
        several_words and known(words) > 1 and not (known([" ".join(words)]) and known(words[-1:]))
    )
    if widths == {len(words)} and (two_headings or (several_words and len(numbers) < len(body))):
        return False
    spaced = (min(widths) > 1 and (several_words or not header)) or (
        max(widths) > 1 and two_headings
    )
    after_comma = header.partition(",")[2]
    two_names = after_comma[:1].strip() and not _UNIT.fullmatch(after_comma) and header[0] != '"'
    pairs = all("," in line for line in numbers)
    flags = all(line.endswith((",0", ",1")) for line in numbers)
    several = all(re.fullmatch(r"\d+([ ,]\d{3}){2,}", line) for line in numbers)
    one_name = known([header]) and (not after_comma or _UNIT.fullmatch(after_comma.strip(' "')))
    if (pairs and two_names) or (flags and not one_name) or several or spaced:
        message = _("'{text}' may be one number or several. Give {option}: comma, space or none.")
        raise InputError(message.format(text=numbers[0][:40], option=option("delimiter")))
    return True
