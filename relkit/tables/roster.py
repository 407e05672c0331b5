"""A class list: names, student codes and groups."""

import re
from dataclasses import dataclass
from typing import Unpack

from relkit.i18n import _
from relkit.tables.base import DateCell, PathLike, Row, is_serial, shown
from relkit.tables.header import Choice, Guess, Layout, plain
from relkit.tables.source import naming
from relkit.tables.table import Options, Table, read_table, tidy

_MONTH = (
    "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|янв|фев|мар|апр|май|июн|июл|авг|сен|окт|ноя"
    "|дек|січ|лют|бер|кві|тра|чер|лип|сер|вер|жов|лис|гру)"
)
# What Excel leaves of a code such as 21-04, or of a long one, in a CSV file.
_SPOILT = re.compile(
    r"\d\d?([./])\d\d?\1(19|20)\d\d( [\d:]+)?|(19|20)\d\d-[01]\d-[0-3]\d([ T][\d:]+)?"
    rf"|\d\d?[-.]{_MONTH}([-.]\d\d)?|{_MONTH}[-.]\d\d|\d([.,]\d+)?e\+\d+",
    re.IGNORECASE,
)
_NAME_PARTS = ("name", "surname", "first_name", "middle_name")


@dataclass(frozen=True)
class Student:
    """`name` and `group` are '' where the file has none. `row` is the row of the file.

    >>> Student(name="Olena Koval", code="0457", group="", row=2).code  # text, so the 0 stays
    '0457'
    """

    name: str
    code: str
    group: str
    row: int


def _is_code(text: str) -> bool:
    word = text.strip().casefold()
    return word == "example" or (any(map(str.isdecimal, word)) and not word.startswith("#div/0"))


def _bare(head: list[Row], chosen: dict[str, int], is_data: bool) -> Guess:
    """Without a header: the code is in the only column with digits, the name in the others."""
    first = head[0][1]
    codes = [i for i, cell in enumerate(first) if _is_code(cell)]
    codes = [i for i in codes if i == chosen.get("code", i)]
    words = [i for i, cell in enumerate(first) if cell.strip() and not _is_code(cell)]
    # 'Group 21' over a list is a title, not a code.
    if len(codes) != 1 or (not is_data and re.search(r"[^\W\d]{4}.*\s", first[codes[0]].strip())):
        return None
    names = {} if "name" in chosen else dict(zip(_NAME_PARTS, words, strict=False))
    return 0, {"code": codes[0], **names}


_VARIANT = r"variant|варіант|вариант|(номер|no) (варіант[ау]|варианта)"
_OWN_CODE = r"(student )?codes?|(код|шифр)( студента)?"
_BOOK = r"(заліков\w+|зачетн?\w+|студентськ\w+|студенческ\w+)( (книжк|квит|билет)\w*)?"
_LAYOUT = Layout(
    names={
        "code": (
            _OWN_CODE,
            rf"student ?(id|number|no)|id ?number|sis user id|record book( number| no)?"
            rf"|((номер|no) )?{_BOOK}|(індивідуальний|индивидуальный|ідентифікаційний) номер",
            f"id|{_VARIANT}",
        ),
        "name": (
            r"(full|student|students) ?name|п ?і ?[бп]( студента)?|ф ?и ?о( студента)?|повне імя"
            r"|полное имя|(прізвище|фамилия) (та |і |и )?(імя|имя|ініціали|инициалы|[иі] [обп]).*",
            r"name|students?|студент(ка|и|ы)?|здобувач( освіти)?",
        ),
        "surname": (r"surname|(last|family) ?name|прізвище|фамилия",),
        "first_name": (r"(first|given) ?name|forename|імя|имя",),
        "middle_name": (r"middle ?name|patronymic|по батькові|отчество",),
        "group": (r"groups?|груп(а|и|па|пы)", r"class|section|(шифр|код|номер) груп(и|пы)"),
    },
    required=(("code",),),
    bare=_bare,
)


def read_roster(
    path: PathLike,
    *,
    code_column: Choice = None,
    name_column: Choice = None,
    group_column: Choice = None,
    **options: Unpack[Options],
) -> list[Student]:
    """Read `code` and, if they are there, `name` (whole or in parts) and `group`.

    Codes stay text, with their leading zeros. A repeated code is kept.

    >>> from relkit.tables import write_csv
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     file = Path(folder, "class.csv")
    ...     write_csv(file, ["name", "code"], [["Olena Koval", "0457"]])
    ...     read_roster(file)
    [Student(name='Olena Koval', code='0457', group='', row=2)]
    """
    choices = {"code": code_column, "name": name_column, "group": group_column}
    with naming(path):
        table = read_table(path, _LAYOUT, choices, options)
        _ask_about_codes(table)
        codes = [_code(table, index, cell) for index, cell in enumerate(table.texts("code"))]
    table.tell(path)
    groups = map(tidy, table.cells.get("group", [""] * len(codes)))
    return list(map(Student, _names(table), codes, groups, table.rows.tolist()))


def _ask_about_codes(table: Table) -> None:
    """Another column of codes would give every student other numbers."""
    used = plain(table.header.name(table.columns["code"]))
    if table.header.is_chosen("code") or re.fullmatch(_OWN_CODE, used):
        return
    for column, cells in table.spare.items():
        name = plain(table.header.name(column))
        is_named = re.search(rf"\b({_VARIANT}|code|код|шифр)\b", name) and len({*cells}) > 1
        # A bare 'ID' that counts 1, 2, 3 numbers the rows, if another column has longer numbers.
        is_better = (
            used == "id"
            and is_serial(table.cells["code"])
            and len({*cells}) == len(cells)
            and all(re.fullmatch(r"[\w/-]*\d{3}[\w/-]*", cell) for cell in cells)
        )
        if (is_named or is_better) and all(map(_is_code, cells)):
            raise table.header.rivals("code", [table.columns["code"], column])


def _code(table: Table, index: int, cell: str) -> str:
    if isinstance(cell, DateCell) or _SPOILT.fullmatch(cell):
        message = _(
            "'{text}' is a date or a rounded number, not a student code. "
            "Format the column as text and type the code again."
        )
    elif not _is_code(cell):
        message = _("'{text}' is not a student code. A code has a digit in it.")
    elif cell.casefold() == "example":
        return "example"
    else:
        # The extra 0 of 457.0 would select another variant.
        return tidy(re.sub(r"^(\d+)[.,]00?$", r"\1", cell))
    raise table.error("code", index, message.format(text=shown(cell)))


def _names(table: Table) -> list[str]:
    roles = sorted((r for r in _NAME_PARTS if r in table.cells), key=table.columns.__getitem__)
    whole = {"name", "surname", "first_name"} <= set(roles) and table.header.cells
    if "name" in roles and (whole or table.header.choices["name"] is not None):
        roles = ["name"]
    if not roles:
        return [""] * len(table.rows)
    return [tidy(" ".join(parts)) for parts in zip(*(table.cells[r] for r in roles), strict=True)]
