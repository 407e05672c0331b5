"""review.xlsx as a workbook that the teacher and the grader both write in.

It is edited in place, so the teacher's own rows, columns, sheets and colours stay. A row is known
by its key and a column by its heading. A hidden sheet remembers what each of them stands for.
"""

import io
import json
import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from openpyxl import Workbook, load_workbook
from openpyxl.cell.cell import MergedCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from relkit.errors import InputError
from relkit.i18n import _
from relkit.teacher.grade.intake import MB

FILE = "review.xlsx"
MARK, TEXT = "mark ", "text "  # how the columns of a task begin

_MEMORY = "relkit-memory"
_MAX_SIZE, _MAX_ROWS, _MAX_COLUMNS = 20 * MB, 10_000, 200
_WIDTHS = {"key": 9, "student": 26, "comment": 36, "again": 16, "file": 40, "text": 85, "mark": 13}
_LINE, _MAX_LINES = 15, 27  # points; Excel allows a row no more
_TO_FILL = PatternFill("solid", fgColor="FFF9DB")
_RULE = Side(style="thin", color="CCCCCC")


@dataclass(eq=False)
class Entry:
    """A student's row for one lab. `memory` is saved with the file."""

    page: "Page"
    number: int
    memory: dict[str, Any]

    def cell(self, column: str) -> Any:
        return self.page.sheet.cell(self.number, self.page.columns[column])

    def value(self, column: str) -> Any:
        """What a cell shows, or None. Saving drops a formula's result, so that is remembered."""
        cell = self.cell(column)
        value = cell.value
        if cell.data_type == "f":
            formula = getattr(value, "text", value)
            shown = self.page.book.calculated[self.page.sheet.title][cell.coordinate]
            before, value = self.memory.get(f"={column}", (None, None))
            if shown.value is not None or shown.data_type != "n":
                value = shown.value
            elif before != formula:
                problem = _("The formula has no value yet. Open the file in Excel and save it.")
                raise self.page.error(cell, problem)
            is_plain = isinstance(value, int | float | None)
            self.memory[f"={column}"] = formula, value if is_plain else str(value)
        return None if value is None or not str(value).strip() else value

    def write(self, column: str, value: object, link: str = "") -> None:
        if column in self.page.columns:  # the teacher may delete a column that only informs
            self.page.write(self.cell(column), value, link)
        if column.startswith(TEXT):  # a height that was once saved no longer fits itself
            lines = sum(len(line) // _WIDTHS["text"] + 1 for line in str(value).split("\n"))
            row = self.page.sheet.row_dimensions[self.number]
            row.height = max(row.height or 0, _LINE * min(max(lines, 3), _MAX_LINES))


@dataclass(eq=False)
class Page:
    """The sheet of one lab."""

    book: "Book"
    sheet: Any
    headings: dict[str, str] = field(default_factory=dict)  # as they were last written
    top: int = 1
    columns: dict[str, int] = field(default_factory=dict)
    entries: list[Entry] = field(default_factory=list)
    strays: list[Any] = field(default_factory=list)  # marks in rows that have no key

    def place(self, cell: Any) -> str:
        return f"{self.sheet.title}!{cell.coordinate}"

    def error(self, cell: Any, problem: str) -> InputError:
        return InputError(f"{self.book.path}, {self.place(cell)}: {problem}")

    def write(self, cell: Any, value: object, link: str = "") -> None:
        self.book.is_changed = True
        if isinstance(cell, MergedCell):
            return
        cell.hyperlink = link or None
        if isinstance(value, str):
            cell.value = re.sub("[\x00-\x08\x0b-\x1f\ufffe\uffff]", "\ufffd", value) or None
            cell.data_type = "s"  # never a formula
        else:
            cell.value = value
        if link:
            cell.font = Font("Calibri", 11, color="0563C1", underline="single")

    def set_headings(self, headings: Mapping[str, str]) -> None:
        is_new = not self.headings
        for column, heading in headings.items():
            if column not in self.headings:
                self.columns[column] = self.sheet.max_column + 1 if self.headings else 1
                cell = self.sheet.cell(self.top, self.columns[column])
                cell.font, cell.alignment = (
                    Font("Calibri", 11, bold=True),
                    Alignment(wrap_text=True),
                )
                if is_new:  # later it might overlap a range of columns that Excel has saved
                    width = _WIDTHS.get(column.split()[0], 14)
                    self.sheet.column_dimensions[cell.column_letter].width = width
            elif column not in self.columns or self.sheet.tables:
                continue  # an Excel table would be spoilt by another heading
            if self.headings.get(column) != heading:
                self.headings[column] = heading
                self.write(self.sheet.cell(self.top, self.columns[column]), heading)

    def add(self, key: str) -> Entry:
        """A row under all the others, since formulas would not follow rows that were moved."""
        self._last_row += 1
        entry = Entry(self, self._last_row, {"key": key})
        self.entries.append(entry)
        for column in self.columns:
            cell = entry.cell(column)
            cell.alignment = Alignment(wrap_text=column != "file", vertical="top")
            cell.border = Border(left=_RULE, right=_RULE, top=_RULE, bottom=_RULE)
            if column.startswith(MARK) or column == "comment":
                cell.fill = _TO_FILL
            if column in ("code", "comment"):
                cell.number_format = "@"
        entry.write("key", key)
        entry.cell("key").font = Font("Calibri", 9, color="888888")
        return entry

    @cached_property
    def _last_row(self) -> int:
        filled = (row[0].row for row in self.sheet.rows if any(c.value is not None for c in row))
        return int(max(filled, default=self.top))

    def read(self, memories: Mapping[str, dict[str, Any]]) -> None:
        if self.sheet.max_row > _MAX_ROWS or self.sheet.max_column > _MAX_COLUMNS:
            raise _too_large(self.book.path)
        self._find_columns()
        seen: dict[str, Any] = {}
        students = {memory["student"] for memory in memories.values()}
        for number in range(self.top + 1, self.sheet.max_row + 1):
            cell = self.sheet.cell(number, self.columns["key"])
            key = _folded(cell.value)
            if key not in memories:
                marks = (i for column, i in self.columns.items() if column.startswith(MARK))
                cells = (self.sheet.cell(number, index) for index in marks)
                self.strays += [c for c in cells if c.value is not None and c.data_type != "f"]
                continue
            if seen.setdefault(key, cell) is not cell:
                problem = _("The same key is in {cell}. Keep one of the two rows.")
                raise self.error(cell, problem.format(cell=seen[key].coordinate))
            entry = Entry(self, number, memories[key])
            name, owner = str(entry.cell("student").value), entry.memory["student"]
            if name != owner and name in students:
                problem = _(
                    "This is the key of {owner}, but the row is that of {name}. "
                    "Put the keys back beside their students, and sort whole rows only."
                )
                raise self.error(cell, problem.format(owner=owner, name=name))
            self.entries.append(entry)

    def _find_columns(self) -> None:
        names = {_folded(heading): column for column, heading in self.headings.items()}
        top = max(
            self.sheet.iter_rows(max_row=20),  # a title may have been put above
            key=lambda row: sum(_folded(cell.value) in names for cell in row),
        )
        self.top = top[0].row
        for cell in top:
            column = names.get(_folded(cell.value))
            is_second = column and self.columns.setdefault(column, cell.column) != cell.column
            if is_second and _is_needed(str(column)):
                problem = _("Two columns are headed '{heading}'. Rename the one that you added.")
                raise self.error(cell, problem.format(heading=cell.value))
        for column, heading in self.headings.items():
            if column not in self.columns and _is_needed(column):
                problem = _("This row has lost the heading '{heading}'. Put it back.")
                raise self.error(top[0], problem.format(heading=heading))


class Book:
    def __init__(self, path: Path) -> None:
        self.path, self.is_changed = path, False
        self.pages: dict[str, Page] = {}
        if path.exists() and path.stat().st_size > _MAX_SIZE:
            raise _too_large(path)
        self.content = path.read_bytes() if path.exists() else None
        if self.content is None:
            self._book = Workbook()
            self._book.active.title = _MEMORY
            return
        self._book = self._load(values=False)
        try:
            labs = [json.loads(str(row[0])) for row in self._book[_MEMORY].values if row[0]]
            memories = {(each["lab"], each["key"]): each for each in labs if "key" in each}
            labs = [(x["lab"], x["title"], x["headings"]) for x in labs if "key" not in x]
        except (KeyError, ValueError, TypeError):
            message = _(
                "{file}: the hidden sheet '{sheet}' is missing or was changed, so its rows cannot "
                "be matched. Rename the file, grade again and copy your marks into the new one."
            )
            raise InputError(message.format(file=path, sheet=_MEMORY)) from None
        for lab, title, headings in labs:
            own = {key: memory for (name, key), memory in memories.items() if name == lab}
            if sheet := self._sheet_of(title, own):
                self.pages[lab] = Page(self, sheet, headings)
                self.pages[lab].read(own)

    @cached_property
    def calculated(self) -> Any:
        return self._load(values=True)

    def page(self, lab: str) -> Page:
        if lab not in self.pages:
            sheet = self._book.create_sheet(lab[:28], len(self.pages))
            sheet.freeze_panes, sheet.auto_filter.ref = "C2", "A1"
            sheet.row_dimensions[1].height = 3 * _LINE
            self.pages[lab] = Page(self, sheet)
        return self.pages[lab]

    def save(self, path: Path) -> None:
        active = self._book.active
        del self._book[_MEMORY]
        memory = self._book.create_sheet(_MEMORY)
        memory.sheet_state = "veryHidden"
        self._book.active = active if active in self._book.worksheets else 0
        for lab, page in self.pages.items():
            records = [{"title": page.sheet.title, "headings": page.headings}]
            for record in records + [entry.memory for entry in page.entries]:
                memory.append([json.dumps(record | {"lab": lab})])
            if page.sheet.auto_filter.ref:
                corner = f"{get_column_letter(page.sheet.max_column)}{page.sheet.max_row}"
                page.sheet.auto_filter.ref = f"A{page.top}:{corner}"
        self._book.save(path)

    def _sheet_of(self, title: str, keys: Mapping[str, object]) -> Any:
        """By its title, or by its keys if it was renamed."""
        for sheet in sorted(self._book.worksheets, key=lambda sheet: sheet.title != title):
            size = min(sheet.max_row, _MAX_ROWS), min(sheet.max_column, _MAX_COLUMNS)
            rows = sheet.iter_rows(max_row=size[0], max_col=size[1], values_only=True)
            if sheet.title == title or any(_folded(each) in keys for row in rows for each in row):
                return sheet
        return None

    def _load(self, values: bool) -> Any:
        try:
            with warnings.catch_warnings(action="ignore"):  # about styles and extensions
                return load_workbook(io.BytesIO(self.content or b""), data_only=values)
        except Exception:  # a damaged workbook raises a dozen unrelated kinds
            message = _(
                "{file} cannot be read. Save it from Excel as a workbook (.xlsx) "
                "with no password, or rename it to start a new one."
            )
            raise InputError(message.format(file=self.path)) from None


def _is_needed(column: str) -> bool:
    return column in ("key", "student", "comment", "again") or column.startswith(MARK)


def _folded(value: object) -> str:
    return " ".join(str(value).casefold().split())


def _too_large(path: Path) -> InputError:
    message = _("{file} is too large. The limits are {rows} rows, {columns} columns, {mb} MB.")
    limits = {"rows": _MAX_ROWS, "columns": _MAX_COLUMNS, "mb": _MAX_SIZE // MB}
    return InputError(message.format(file=path, **limits))
