import json
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import click

from relkit import i18n
from relkit.cli._options import (
    chosen_labs,
    chosen_students,
    course_option,
    lab_option,
    lang_option,
    roster_option,
)
from relkit.cli._table_options import roster_options
from relkit.errors import InputError
from relkit.files import atomic_path, write_atomic
from relkit.i18n import _


@click.command()
@click.argument("codes", nargs=-1, metavar="[CODE]...")
@roster_option
@lab_option
@click.option(
    "--secret",
    envvar="RELKIT_SECRET",
    default="",
    metavar="TEXT",
    help="A phrase that only you know. Default: the variable RELKIT_SECRET.",
)
@lang_option
@click.option(
    "--out",
    required=True,
    type=click.Path(dir_okay=False, path_type=Path),
    help="A .pdf of sheets, with the key beside it; a .xml for Moodle; or a .json.",
)
@click.option(
    "--variants",
    type=click.IntRange(1, 1000),
    default=50,
    show_default=True,
    help="Questions of each kind in Moodle's XML.",
)
@roster_options
@course_option
def command(
    codes: tuple[str, ...],
    roster: Path | None,
    labs: tuple[str, ...],
    secret: str,
    lang: str | None,
    out: Path,
    variants: int,
    table_options: dict[str, Any],
) -> None:
    """Make each student's sheet for the defence of a lab, and your key."""
    from relkit.teacher import defence

    i18n.set_language(lang := lang or i18n.current_language())
    if not secret.strip():
        raise InputError(
            _(
                "Give --secret with a phrase that only you know. Students have this program too: "
                "without a secret they could make their own sheets, and the key, in advance."
            )
        )
    if (ending := out.suffix.lower()) not in (".pdf", ".xml", ".json"):
        raise InputError(_("The name after --out must end in .pdf, .xml or .json."))
    chosen = chosen_labs(labs)
    specs = [s for s in chosen if s.problems or (s.open_questions and ending != ".xml")]
    if lacking := [spec.name for spec in chosen if spec not in specs and (labs or not specs)]:
        message = _("The lab '{name}' has no problems or questions for this kind of file.")
        raise InputError(message.format(name=lacking[0]))
    if ending == ".xml":
        from relkit.teacher.defence.moodle import quiz

        write_atomic(out, quiz(specs, secret, variants))
        click.echo(_("The questions for Moodle are in {file}.").format(file=out))
        return

    students = chosen_students(codes, roster, table_options)
    papers, headings = [], {}
    for spec in specs:
        with i18n.language(lang, spec.folder):
            headings[spec.name] = spec.heading()
            papers += [defence.paper(spec, code, name, secret) for code, name in students]
    if ending == ".json":
        write_atomic(out, json.dumps(papers, ensure_ascii=False, allow_nan=False, indent=1) + "\n")
        click.echo(_("The sheets with their answers are in {file}.").format(file=out))
        return

    from relkit.teacher.defence.pdf import typeset

    key = out.with_stem(f"{out.stem}-key")
    with ExitStack() as both:  # neither file changes unless both could be made
        for path in (out, key):
            both.enter_context(atomic_path(path)).write_bytes(
                typeset(papers, headings, path == key)
            )
    message = _("Sheets: {count}, in {file}. Your key is in {key}.")
    click.echo(message.format(count=len(papers), file=out, key=key))
