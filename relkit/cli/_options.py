"""Options that several commands share."""

import os
import sys
from collections.abc import Callable
from functools import wraps
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from relkit.errors import InputError
from relkit.i18n import LANGUAGES, _, set_language

if TYPE_CHECKING:
    from relkit.workbook import LabSpec

lab_option = click.option(
    "--lab", "labs", multiple=True, metavar="NAME", help="This lab only; may be repeated."
)
lang_option = click.option("--lang", type=click.Choice(list(LANGUAGES)), help="The language.")
roster_option = click.option(
    "--roster", type=click.Path(path_type=Path), help="A CSV or XLSX of names and codes."
)


def course_option(command: Callable[..., Any]) -> Callable[..., Any]:
    """Run a command on a teacher's course, and in its language."""

    @click.option(
        "--course", "course_folder", type=Path, metavar="DIR", help="A teacher's course folder."
    )
    @wraps(command)
    def on_course(course_folder: Path | None, **arguments: Any) -> Any:
        from relkit import course

        # Never found by looking around: the current folder may hold students' files.
        if not (folder := course_folder or os.environ.get(course.VARIABLE)):
            set_language("en")
            return command(**arguments)
        folder = Path(folder)
        with course.using(folder.parent if folder.name == course.FILE else folder) as chosen:
            set_language(chosen.lang or "en")
            for name in chosen.marks:
                course.load(name)  # a misspelt task is refused before any work is done
            return command(**arguments)

    return on_course


def chosen_labs(names: tuple[str, ...], with_intro: bool = False) -> list["LabSpec"]:
    from relkit import course

    specs = [course.load(name) for name in dict.fromkeys(names)]
    for name in set(names) - set(course.names(with_intro=True)):
        message = _("The course does not list the lab '{name}'. Add it to `labs` in course.toml.")
        raise InputError(message.format(name=name))
    return specs or course.labs(with_intro)


def try_own_labs(specs: list["LabSpec"], lang: str) -> None:
    """Refuse a teacher's lab whose solution fails, and tell of text that lost its translation."""
    from relkit import course
    from relkit.teacher import catalogues, trial

    for spec in specs:
        if spec.folder in course.own_files():
            trial.require_sound(spec)
            for text in catalogues.untranslated(catalogues.lab_domain(spec.name), lang):
                message = _("{lab}: this has no translation; see `relkit translate`: {text}")
                click.echo(message.format(lab=spec.name, text=repr(text[:70])), err=True)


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
            message = _("Note: rows {first} and {second} have the same code.")
            click.echo(message.format(first=first, second=student.row), err=True)
        students.append((code.text, student.name))
    if not students:
        raise InputError(_("Give at least one student code, or --roster FILE."))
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
