import click

from relkit.cli._options import course_option
from relkit.errors import InputError
from relkit.i18n import _


@click.command()
@click.argument("name")
@click.option("--from", "original", metavar="LAB", help="Copy this lab, with its translations.")
@course_option
def command(name: str, original: str | None) -> None:
    """Add a lab to your course: a small one that works, or a copy to edit."""
    from relkit import course
    from relkit.teacher import scaffold

    if not course.current().folder:
        raise InputError("A new lab needs --course DIR. `relkit init DIR` makes that folder.")
    message = _("The lab is in {folder}. Edit it, then try it with `relkit build`.")
    click.echo(message.format(folder=scaffold.new_lab(name, original)))
    if name not in course.names(with_intro=True):
        click.echo(_('To set it, add "{name}" to `labs` in course.toml.').format(name=name))
