import sys
from pathlib import Path

import click

from relkit.cli._options import (
    chosen_labs,
    course_option,
    import_nbformat_quickly,
    lab_option,
    try_own_labs,
)
from relkit.i18n import _, current_language


@click.command()
@click.option("--check", is_flag=True, help="Write nothing; fail if anything is stale.")
@click.option(
    "--freeze", is_flag=True, help="Only record each lab's outline, before you begin a new edition."
)
@lab_option
@course_option
def command(check: bool, freeze: bool, labs: tuple[str, ...]) -> None:
    """Regenerate labs/ and solutions/ from the lessons, in the course's folder or this one."""
    import_nbformat_quickly()
    from relkit import course
    from relkit.teacher import build

    root = course.current().folder or Path()
    specs = chosen_labs(labs, with_intro=True)
    if freeze:
        from relkit.teacher.grade import shipped

        for spec in specs:
            click.echo(shipped.freeze(spec))
        return
    try_own_labs(specs, current_language())
    files = build.generate(root, specs, current_language())
    if not check:
        build.write(files)
        click.echo(_("Notebooks written: {count}.").format(count=2 * len(specs)))
        return
    problems = [
        _("{path} is stale: run `relkit build`.").format(path=path) for path in build.stale(files)
    ]
    if not labs:
        problems += [
            _("{path} belongs to no lab.").format(path=path) for path in build.orphans(root, files)
        ]
    if problems:
        click.echo("\n".join(problems), err=True)
        sys.exit(1)
    click.echo(_("All {count} notebooks are current.").format(count=2 * len(specs)))
