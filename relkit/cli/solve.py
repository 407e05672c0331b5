from pathlib import Path
from typing import Any

import click

from relkit.cli._options import (
    chosen_labs,
    chosen_students,
    course_option,
    import_nbformat_quickly,
    lab_option,
    lang_option,
    roster_option,
)
from relkit.cli._table_options import roster_options
from relkit.i18n import _, current_language


@click.command()
@click.argument("codes", nargs=-1, metavar="[CODE]...")
@roster_option
@lab_option
@lang_option
@click.option(
    "--out", required=True, type=click.Path(file_okay=False, path_type=Path), help="The folder."
)
@click.option("--workers", type=click.IntRange(min=1), help="How many notebooks run at once.")
@roster_options
@course_option
def command(
    codes: tuple[str, ...],
    roster: Path | None,
    labs: tuple[str, ...],
    lang: str | None,
    out: Path,
    workers: int | None,
    table_options: dict[str, Any],
) -> None:
    """Write executed solutions to OUT/<code>/<notebook>."""
    import_nbformat_quickly()
    from relkit.teacher.solve import solve

    students = chosen_students(codes, roster, table_options)
    written = solve(
        [code for code, name in students],
        chosen_labs(labs),
        lang or current_language(),
        out,
        workers,
    )
    click.echo(_("Solutions written to {out}: {count}.").format(out=out, count=len(written)))
