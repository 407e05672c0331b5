import tempfile
from pathlib import Path
from typing import Any

import click

from relkit.cli._options import (
    chosen_labs,
    chosen_students,
    course_option,
    lab_option,
    roster_option,
)
from relkit.cli._table_options import roster_options
from relkit.errors import InputError
from relkit.files import write_atomic
from relkit.i18n import LANGUAGES, _, current_language, set_language

FORMATS = ("table", "json", "csv", "xlsx")


@click.command()
@click.argument("codes", nargs=-1, metavar="[CODE]...")
@roster_option
@lab_option
@click.option(
    "--format", "form", type=click.Choice(FORMATS), help="Default: by --out's ending, or table."
)
@click.option("--out", type=click.Path(dir_okay=False, path_type=Path), help="Write to this file.")
@click.option(
    "--lang",
    type=click.Choice(list(LANGUAGES)),
    help="The language of the tasks' names in a table or XLSX.",
)
@roster_options
@course_option
def command(
    codes: tuple[str, ...],
    roster: Path | None,
    labs: tuple[str, ...],
    form: str | None,
    out: Path | None,
    lang: str | None,
    table_options: dict[str, Any],
) -> None:
    """Print each student's given data and answers."""
    from relkit.tables import write_csv, write_xlsx
    from relkit.teacher import key

    set_language(lang := lang or current_language())
    ending = out.suffix.lower().lstrip(".") if out else ""
    form = form or (ending if ending in FORMATS else "table")
    if form == "xlsx" and not out:
        raise InputError(_("--format xlsx needs --out FILE."))
    if out and roster and out.resolve() == roster.resolve():
        message = _("--out would replace the roster {file}. Choose another file.")
        raise InputError(message.format(file=roster))
    specs = chosen_labs(labs)
    students = chosen_students(codes, roster, table_options)
    entries = [key.entry(spec, code, name) for code, name in students for spec in specs]

    if form in ("table", "json"):
        text = key.as_table(entries, lang) if form == "table" else key.as_json(entries)
        if out:
            write_atomic(out, text + "\n")
        else:
            click.echo(text)
    elif form == "xlsx" and out:
        by_lab = {spec: [e for e in entries if e["lab"] == spec.name] for spec in specs}
        write_xlsx(out, {spec.name: key.as_sheet(spec, own, lang) for spec, own in by_lab.items()})
    elif out:
        write_csv(out, key.HEADER, key.as_rows(entries))
    else:
        with tempfile.TemporaryDirectory() as scratch:
            write_csv(path := Path(scratch, "key.csv"), key.HEADER, key.as_rows(entries))
            click.echo(path.read_bytes().removeprefix(b"\xef\xbb\xbf"), nl=False)
    if out:
        message = _("Key written to {file}. Students: {count}.")
        click.echo(message.format(file=out, count=len(students)), err=True)
