import sys
from contextlib import nullcontext
from pathlib import Path

import click

from relkit import i18n
from relkit.cli._options import course_option, import_nbformat_quickly, lang_option
from relkit.errors import InputError
from relkit.i18n import _


@click.command()
@click.argument("code", required=False)
@click.option(
    "--dir",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    default="workbook",
    show_default=True,
    help="The student's folder.",
)
@lang_option
@click.option("--no-launch", is_flag=True, help="Do not open JupyterLab.")
@course_option
def command(code: str | None, folder: Path, lang: str | None, no_launch: bool) -> None:
    """Write the blank labs, never over a file that is there, and open JupyterLab."""
    import_nbformat_quickly()
    from relkit import course
    from relkit.teacher import start

    before = start.remembered(folder)
    is_remembered = "course" in before and not course.current().folder
    with course.using(folder / before["course"]) if is_remembered else nullcontext():
        _start(code, folder, lang, no_launch, before)


def _start(
    code: str | None, folder: Path, lang: str | None, no_launch: bool, before: dict[str, str]
) -> None:
    from relkit import course
    from relkit.teacher import start
    from relkit.workbook import StudentCode

    can_ask = sys.stdin is not None and sys.stdin.isatty()
    lang = lang or before.get("lang") or course.current().lang
    lang = lang or (_ask_language() if can_ask else None)
    i18n.set_language(lang or "en")
    if code is None:
        code = before.get("code") or (_ask_code() if can_ask else None)
    if code is not None:
        code = StudentCode.parse(code).text

    chosen = {"code": code, "lang": lang, "course": start.way_to_course(folder)}
    settings = {key: value for key, value in chosen.items() if value}
    new, kept = start.write_workbook(folder, code or "example", lang or "en")
    start.remember(folder, settings)
    summary = _("Your workbook is in {folder}. New notebooks: {new}. Left as they were: {kept}.")
    click.echo(summary.format(folder=folder.resolve(), new=len(new), kept=len(kept)))
    if kept and settings != before:
        click.echo(
            _(
                "The notebooks that were there keep their code and language. Change `CODE` "
                "inside them, or get a fresh set in another folder with `--dir`."
            )
        )
    if not no_launch:
        click.echo(_("Opening JupyterLab. Keep this window open; press Ctrl+C twice to stop."))
        sys.exit(start.launch(folder, first_time=not kept))


def _ask_language() -> str:
    click.echo(", ".join(f"{lang} = {name}" for lang, name in i18n.LANGUAGES.items()))
    choice = click.Choice(list(i18n.LANGUAGES), case_sensitive=False)
    return str(click.prompt("Language / Мова / Язык", type=choice, default="en"))


def _ask_code() -> str:
    from relkit.workbook import StudentCode

    while True:
        try:
            return StudentCode.parse(click.prompt(_("Your student code"), default="example")).text
        except InputError as error:
            click.echo(str(error))
