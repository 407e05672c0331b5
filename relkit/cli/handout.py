from pathlib import Path

import click

from relkit.cli._options import course_option, import_nbformat_quickly, lang_option, try_own_labs
from relkit.errors import InputError
from relkit.i18n import _, current_language


@click.command()
@click.option(
    "--out", required=True, type=click.Path(dir_okay=False, path_type=Path), help="A .zip file."
)
@lang_option
@course_option
def command(out: Path, lang: str | None) -> None:
    """Pack what students get: the labs and what runs them, with no solutions."""
    import_nbformat_quickly()
    from relkit import course
    from relkit.teacher import handout

    if out.suffix.lower() != ".zip":
        raise InputError(_("The name of a handout must end in .zip."))
    lang = lang or current_language()
    try_own_labs(course.labs(with_intro=True), lang)
    handout.write(out, lang)
    message = _("The handout is in {file}. Its labs: {labs}.")
    click.echo(message.format(file=out, labs=", ".join(spec.name for spec in course.labs())))
