import webbrowser
from contextlib import suppress
from pathlib import Path

import click

from relkit.cli._options import course_option, import_nbformat_quickly, lang_option, try_own_labs
from relkit.i18n import _, current_language

_FOLDER = click.Path(file_okay=False, path_type=Path)


@click.command()
@click.option("--out", required=True, type=_FOLDER, help="A new folder, or an earlier site.")
@click.option("--pyodide", type=_FOLDER, help="An unpacked Pyodide, for a self-contained site.")
@click.option("--preview", is_flag=True, help="Then serve it to this computer, and open it.")
@lang_option
@course_option
def command(out: Path, pyodide: Path | None, preview: bool, lang: str | None) -> None:
    """Build a static site that runs the labs in a browser, with no solutions."""
    import_nbformat_quickly()
    from relkit import course
    from relkit.teacher import site
    from relkit.teacher.site.preview import server

    lang = lang or current_language()
    try_own_labs(course.labs(with_intro=True), lang)
    site.build(out, lang, pyodide)
    click.echo(_("The site is in {folder}. Copy that folder to any web host.").format(folder=out))
    if preview:
        with server(out) as serving, suppress(KeyboardInterrupt):
            address = f"http://127.0.0.1:{serving.server_port}/"
            click.echo(_("It is open at {address}. Press Ctrl+C to stop.").format(address=address))
            webbrowser.open(address)
            serving.serve_forever()
