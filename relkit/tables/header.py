"""Finding the header row, and which column is which."""

import re
import unicodedata
from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from relkit.errors import InputError, suggestion
from relkit.i18n import _
from relkit.tables.base import Row, at_row, option, shown

Choice = str | int | None
Guess = tuple[int, dict[str, int]] | None
# Columns that no reader needs, but whose names show that a row is a header.
_LABELS = re.compile(r"id|no|nr|index|unit|item|serial|specimen|номер|no [зп] п")
START = r"(start|begin)( (time|date))?|from|початок|начало|від|з|от|с"
END = r"(end|finish|stop)( (time|date))?|to|until|кінець|закінчення|конец|окончание|до|по"
_NUMBER = re.compile(r"[-+]?\d[\d\s.,]*")


@dataclass(frozen=True)
class Layout:
    """What a kind of table holds.

    `names` gives each role the patterns of its header, the surest first. A header row must
    have a role from each group in `required`. `bare` is called when no row does, with the first
    filled rows, the columns found so far, and whether the first row is known to be data. It
    returns the header's row number (0 for none) and the columns, or None if it cannot tell.
    `settle` then gets the header, the columns and the first rows of data, and may change the roles.
    """

    names: Mapping[str, tuple[str, ...]]
    required: tuple[tuple[str, ...], ...]
    bare: Callable[[list[Row], dict[str, int], bool], Guess] | None = None
    one_column: bool = False  # a single column can be the whole table
    values_recur: bool = False  # as nodes do, which tells a row of data from a title
    telltale: re.Pattern[str] | None = None  # what must not go unseen in a column without a role
    notes: re.Pattern[str] = _LABELS  # the names of columns that hold nothing for this reader
    settle: Callable[["Header", dict[str, int], list[list[str]]], dict[str, int]] | None = None


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """A name or a word without its case and punctuation: 'Ім’я_Студента' is 'імя студента'."""
    text = unicodedata.normalize("NFKC", text[:200])
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold().replace("ё", "е")
    return " ".join(re.findall(r"[^\W_]+", re.sub("['’ʼ`\u200b\ufeff]", "", text)))


@dataclass
class Header:
    """Matches a layout, and the user's own choice of columns, against a file's rows."""

    layout: Layout
    choices: Mapping[str, Choice]
    unwanted: Iterable[str | int] = ()  # the columns that the user said to ignore
    words: frozenset[str] = frozenset()  # the words that the user explained
    ignored: set[int] = field(default_factory=set)
    row: int = 0
    cells: list[str] = field(default_factory=list)

    def known(self, cells: list[str]) -> int:
        """How many different column names are recognised in a row."""
        patterns = _LABELS, self.layout.notes
        labels = any(p.fullmatch(plain(c)) and not self._role(c) for c in cells for p in patterns)
        roles = len(self._matches(cells))
        return roles + (labels and roles > 0)

    def locate(self, head: list[Row], header_row: int | None) -> tuple[int, dict[str, int]]:
        """The header's row number, 0 if there is none, and each role's column."""
        number = self._find(head) if header_row is None else header_row
        self.row, self.cells = number, dict(head).get(number, [])
        if header_row and not self.cells:
            raise at_row(header_row, _("There is no header here."))
        chosen = self._chosen(max(len(cells) for _n, cells in head))
        columns = self._recognised(chosen) | chosen
        is_settled = bool(self.cells) or header_row == 0
        below = [row for row in head if row[0] > number]
        bare = self.layout.bare if below else None
        if bare and (self._missing(columns) or not self.cells):
            if guess := bare(below, columns, is_settled):
                self.row, is_settled = guess[0] or number, True
                self.cells = dict(head).get(self.row, [])
                taken = columns.values()
                columns |= {
                    role: column
                    for role, column in guess[1].items()
                    if not (
                        role in columns or column in {*taken, *self.ignored} or self.refused(role)
                    )
                }
            elif not self._matches(head[0][1]) and bare(below, columns, True):
                raise _header_or_data(head[0][0])
        if self._missing(columns):
            row, cells = max(head, key=lambda row: (row[0] == number, _filled(row[1])))
            role = self._missing({**self._matches(cells), **columns}) or self._missing(columns)
            raise self.not_found(str(role), row, cells)
        if not is_settled:
            raise _header_or_data(head[0][0])
        return self.row, columns

    def refused(self, role: str) -> bool:
        return str(self.choices.get(role) or "").casefold() == "none"

    def is_chosen(self, role: str) -> bool:
        return self.choices.get(role) is not None

    def name(self, column: int) -> str:
        return self.cells[column].strip() if 0 <= column < len(self.cells) else ""

    def title(self, column: int) -> str:
        """A column's name for a message, or its number."""
        name = self.name(column)
        return f"'{shown(name)}'" if name else str(column + 1)

    def _role(self, cell: str) -> tuple[int, str] | None:
        name = plain(cell)
        if not name:
            return None
        for role, choice in self.choices.items():
            if isinstance(choice, str) and not choice.isdecimal() and plain(choice) == name:
                return -1, role
        # A unit or a legend may follow: 'Failed (1 = yes)', 'Час, год'.
        forms = {name, plain(re.split(r"[(\[]|,\s", cell)[0])}
        found = [
            (rank, role)
            for role, patterns in self.layout.names.items()
            for rank, pattern in enumerate(patterns)
            if any(re.fullmatch(pattern, form) for form in forms)
        ]
        return min(found, key=lambda match: match[0], default=None)

    def _matches(self, cells: list[str]) -> dict[str, list[tuple[int, int]]]:
        matches: dict[str, list[tuple[int, int]]] = {}
        for column, cell in enumerate(cells):
            if found := self._role(cell):
                matches.setdefault(found[1], []).append((found[0], column))
        return matches

    def _missing(self, roles: Mapping[str, object]) -> str | None:
        return next((g[0] for g in self.layout.required if not any(r in roles for r in g)), None)

    def _find(self, head: list[Row]) -> int:
        numbered = {role: 0 for role, choice in self.choices.items() if str(choice).isdecimal()}
        best, best_score = 0, 0
        for index, (number, cells) in enumerate(head):
            matches = self._matches(cells)
            if not matches or self._missing({**numbered, **matches}):
                continue
            # A word such as 'Failed' or 'Right' is a name in one row and a value in the others.
            named = min(column for found in matches.values() for _rank, column in found)
            if any(_NUMBER.fullmatch(cell.strip()) for cell in (cells if best else cells[:named])):
                continue
            recurring = {c.strip() for _n, later in head[index:] for c in later}
            above = [
                n
                for n, earlier in head[:index]
                if _is_data(earlier, len(matches), recurring if self.layout.values_recur else ())
            ]
            if above and not best:
                raise _header_or_data(above[0])
            # A title such as 'Time to failure' gives way to the header below it.
            if not above and (len(matches) > best_score or best_score == 1):
                best, best_score = number, len(matches)
        # A title that reads like a name may stand above a wider header that is not recognised.
        below = [cells for number, cells in head if number > best]
        if best_score == 1 and below and _filled(dict(head)[best]) == 1 < _filled(below[0]):
            return 0 if not any(map(_NUMBER.fullmatch, below[0])) else best
        return best

    def _chosen(self, width: int) -> dict[str, int]:
        chosen = {}
        for role, choice in self.choices.items():
            if choice is not None and not self.refused(role):
                chosen[role], *others = self._called(choice, width)
                if others:
                    raise self.rivals(role, [chosen[role], *others])
        self.ignored = {column for each in self.unwanted for column in self._called(each, width)}
        if len(set(chosen.values()) - self.ignored) < len(chosen):
            raise InputError(_("One column is chosen for two purposes."))
        return chosen

    def _called(self, choice: str | int, width: int) -> list[int]:
        text = str(choice).strip()
        if text.isdecimal() and 1 <= int(text) <= width:
            return [int(text) - 1]
        named = [i for i, cell in enumerate(self.cells) if cell.strip() == text] or [
            i for i, cell in enumerate(self.cells) if plain(cell) == plain(text) != ""
        ]
        if not named:
            message = _("There is no column '{name}'.").format(name=shown(text))
            raise InputError(message + suggestion(text, self.cells))
        return named

    def _recognised(self, chosen: dict[str, int]) -> dict[str, int]:
        columns, taken = {}, {*chosen.values(), *self.ignored}
        for role, found in self._matches(self.cells).items():
            free = [(rank, column) for rank, column in found if column not in taken]
            if role in chosen or self.refused(role) or not free:
                continue
            surest = [column for rank, column in free if rank == min(free)[0]]
            if len(surest) > 1:
                raise self.rivals(role, surest)
            columns[role] = surest[0]
        return columns

    def rivals(self, role: str, columns: list[int]) -> InputError:
        message = _("Several columns may be '{role}': {known}. Choose one with {option}.")
        known = ", ".join(f"{column + 1} ({self.title(column)})" for column in columns)
        return InputError(message.format(role=role, known=known, option=option(f"{role}_column")))

    def not_found(self, role: str, number: int, cells: list[str]) -> InputError:
        message = _(
            "No column '{role}' was found among: {known}. Rename the column, "
            "or give its name or number with {option}."
        )
        known = ", ".join(f"'{shown(cell)}'" for cell in cells[:12] if cell.strip())
        return at_row(
            number, message.format(role=role, known=known, option=option(f"{role}_column"))
        )


def _filled(cells: list[str]) -> int:
    return sum(1 for cell in cells if cell.strip())


def _is_data(cells: list[str], width: int, values: Container[str]) -> bool:
    filled = [cell.strip() for cell in cells if cell.strip()]
    return len(filled) >= width and (bool(_NUMBER.fullmatch(filled[0])) or filled[0] in values)


def _header_or_data(row: int) -> InputError:
    message = _("Is this row data? Give {option}: the row of column names, or 0 if there is none.")
    return at_row(row, message.format(option=option("header_row")))
