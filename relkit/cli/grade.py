"""`relkit grade`."""

from pathlib import Path
from typing import Any

import click

from relkit.cli._options import course_option, import_nbformat_quickly
from relkit.cli._run_options import run_options
from relkit.cli._table_options import roster_options
from relkit.errors import InputError
from relkit.i18n import LANGUAGES, _, language


@click.command()
@click.argument("path", type=click.Path(path_type=Path))
@click.option("--out", required=True, type=Path, metavar="DIR", help="The folder for results.")
@click.option("--roster", type=Path, metavar="FILE", help="The class list, to compare codes with.")
@click.option("--worksheet", type=Path, metavar="FILE", help="Moodle's or Canvas's file to fill.")
@click.option("--grade-column", metavar="COLUMN", help="The worksheet's column of grades.")
@click.option("--max-column", metavar="COLUMN", help="The worksheet's column of maximum grades.")
@click.option(
    "--worksheet-lab",
    "labs",
    multiple=True,
    metavar="NAME",
    help="A lab that the worksheet's grade is for; by default, what most of the class sent.",
)
@click.option("--workers", type=click.IntRange(1, 64), metavar="N", help="Notebooks run at once.")
@click.option("--lang", type=click.Choice(list(LANGUAGES)), help="Of your pages and sheets.")
@run_options
@roster_options
@course_option
def command(
    path: Path,
    out: Path,
    roster: Path | None,
    worksheet: Path | None,
    grade_column: str | None,
    max_column: str | None,
    labs: tuple[str, ...],
    workers: int | None,
    lang: str | None,
    cell_timeout: float,
    memory: int,
    sandbox: str,
    table_options: dict[str, Any],
) -> None:
    """Grade a folder of notebooks, or a zip from Moodle, Canvas or Teams.

    If it is interrupted, run it again with the same --out: finished notebooks are kept.
    Run it again, too, after typing your own marks into review.xlsx there.
    """
    import_nbformat_quickly()
    from relkit import course
    from relkit.tables import read_roster
    from relkit.teacher.grade import batch, outputs, pages
    from relkit.teacher.grade.job import Limits
    from relkit.teacher.grade.sandbox import choose_isolation
    from relkit.teacher.grade.worksheet import read_worksheet
    from relkit.teacher.parallel import default_workers

    click.get_current_context().with_resource(language(lang or course.current().lang or "en"))
    given = [each for each in (path, roster, worksheet) if each]
    for each in given:
        if not each.exists():
            raise InputError(_("There is no file or folder {path}.").format(path=each))
        outputs.refuse_to_overwrite(each, out)
    if out.is_file():
        raise InputError(_("--out must be a folder, but {path} is a file.").format(path=out))
    if not worksheet and (grade_column or max_column or labs):
        raise InputError(_("--grade-column, --max-column and --worksheet-lab need --worksheet."))
    columns, encoding = (grade_column, max_column), table_options.get("encoding")
    settings = batch.Settings(
        roster=read_roster(roster, **table_options) if roster else (),
        worksheet=read_worksheet(worksheet, *columns, encoding) if worksheet else None,
        worksheet_labs=[course.load(name).name for name in dict.fromkeys(labs)],
        isolation=choose_isolation(sandbox, [*given, out]),
        limits=Limits(float(cell_timeout), memory),
        workers=workers or default_workers(),
    )
    try:
        outcome = batch.grade(path, out, settings)
    except KeyboardInterrupt:
        click.echo(_("Interrupted. Run the same command again to go on from here."), err=True)
        raise SystemExit(130) from None
    for warning in outcome.warnings:
        click.echo(warning, err=True)
    reused = _("Kept from an earlier run: {count}.").format(count=outcome.reused)
    click.echo(pages.counts(outcome.rows) + (f" {reused}" if outcome.reused else ""))
    click.echo(_("Open {file}").format(file=out / "index.html"))
