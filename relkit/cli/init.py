from pathlib import Path

import click

from relkit import i18n
from relkit.cli._options import lang_option
from relkit.i18n import _


@click.command()
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path), metavar="DIR")
@lang_option
def command(folder: Path, lang: str | None) -> None:
    """Make a folder for your own course, with a commented course.toml."""
    from relkit.teacher import scaffold

    i18n.set_language(lang or "en")
    message = _("Edit {file}, then give the other commands `--course {folder}`.")
    click.echo(message.format(file=scaffold.init(folder, lang), folder=folder))
