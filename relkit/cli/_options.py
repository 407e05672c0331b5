"""Options that several commands share."""

import sys
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from relkit.errors import InputError
from relkit.i18n import LANGUAGES

if TYPE_CHECKING:
    from relkit.workbook import LabSpec

lab_option = click.option(
    "--lab", "labs", multiple=True, metavar="NAME", help="This lab only; may be repeated."
)
lang_option = click.option("--lang", type=click.Choice(list(LANGUAGES)), help="The language.")
roster_option = click.option(
    "--roster", type=click.Path(path_type=Path), help="A CSV or XLSX of names and codes."
)


def chosen_labs(names: tuple[str, ...], with_intro: bool = False) -> list["LabSpec"]:
    from relkit import course

    return [course.load(name) for name in dict.fromkeys(names)] or course.labs(with_intro)


def chosen_students(
    codes: tuple[str, ...], roster: Path | None, table_options: dict[str, Any]
) -> list[tuple[str, str]]:
    """The (code, name) of each student on the command line and in the roster."""
    from relkit.tables import read_roster
    from relkit.workbook import StudentCode

    students = [(StudentCode.parse(code).text, "") for code in codes]
    rows: dict[int | None, int] = {}
    for student in read_roster(roster, **table_options) if roster else ():
        try:
            code = StudentCode.parse(student.code)
        except InputError as error:
            raise InputError(f"{roster}, row {student.row}: {error}") from None
        if (first := rows.setdefault(code.number, student.row)) != student.row:
            click.echo(f"Note: rows {first} and {student.row} have the same code.", err=True)
        students.append((code.text, student.name))
    if not students:
        raise InputError("Give at least one student code, or --roster FILE.")
    return students


def import_nbformat_quickly() -> None:
    """Its jsonschema spends two seconds on a grammar of web addresses, which no notebook needs."""
    unwanted = "rfc3987_syntax"
    if unwanted not in sys.modules:
        sys.modules[unwanted] = None  # type: ignore[assignment]
        try:
            import_module("nbformat")
        finally:
            del sys.modules[unwanted]
