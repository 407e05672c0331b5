import sys
from pathlib import Path

import click

from relkit.cli._options import chosen_labs, import_nbformat_quickly, lab_option


@click.command()
@click.option("--check", is_flag=True, help="Write nothing; fail if anything is stale.")
@click.option(
    "--freeze", is_flag=True, help="Only record each lab's outline, before you begin a new edition."
)
@lab_option
def command(check: bool, freeze: bool, labs: tuple[str, ...]) -> None:
    """Regenerate labs/ and solutions/ in this folder from the lessons."""
    import_nbformat_quickly()
    from relkit.teacher import build

    root = Path()
    specs = chosen_labs(labs, with_intro=True)
    if freeze:
        from relkit.teacher.grade import shipped

        for spec in specs:
            click.echo(shipped.freeze(spec))
        return
    files = build.generate(root, specs)
    if not check:
        build.write(files)
        click.echo(f"Wrote {len(files)} notebooks.")
        return
    problems = [f"{path} is stale: run `relkit build`." for path in build.stale(files)]
    if not labs:
        problems += [f"{path} belongs to no lab." for path in build.orphans(root, files)]
    if problems:
        click.echo("\n".join(problems), err=True)
        sys.exit(1)
    click.echo(f"All {len(files)} notebooks are current.")
