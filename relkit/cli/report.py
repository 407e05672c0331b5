from pathlib import Path

import click

from relkit.cli._options import course_option, import_nbformat_quickly


@click.command()
@click.argument("notebook", type=click.Path(path_type=Path))
@click.option(
    "--out", required=True, type=click.Path(dir_okay=False, path_type=Path), help="A .pdf or .docx."
)
@click.option("--name", default="", help="The student's name. Default: the notebook's NAME.")
@click.option("--group", default="", help="The group. Default: the notebook's GROUP.")
@click.option("--short", is_flag=True, help="The student's results, without the lesson and code.")
@course_option
def command(notebook: Path, out: Path, name: str, group: str, short: bool) -> None:
    """Export a saved notebook as a PDF or Word report."""
    import_nbformat_quickly()
    from relkit.teacher.report import export

    for warning in export(notebook, out, name, group, short):
        click.echo(warning, err=True)
    click.echo(out)
