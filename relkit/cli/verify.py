"""`relkit verify`."""

import json
from pathlib import Path

import click

from relkit.cli._options import course_option, import_nbformat_quickly
from relkit.cli._run_options import run_options


@click.command()
@click.argument("notebook", type=click.Path(path_type=Path))
@click.option("--format", "style", type=click.Choice(["table", "json"]), default="table")
@run_options
@course_option
def command(notebook: Path, style: str, cell_timeout: float, memory: int, sandbox: str) -> None:
    """Check a saved notebook in a fresh process, as the grader will."""
    import_nbformat_quickly()
    from relkit.teacher.grade.job import Limits
    from relkit.teacher.grade.sandbox import choose_isolation
    from relkit.teacher.grade.verify import as_table, verify

    result = verify(notebook, choose_isolation(sandbox), Limits(cell_timeout, memory))
    click.echo(json.dumps(result, indent=1) if style == "json" else as_table(result))
