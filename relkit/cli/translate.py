import sys

import click

from relkit.cli._options import course_option, lab_option
from relkit.i18n import LANGUAGES, catalogue_path


@click.command()
@click.option("--check", is_flag=True, help="Write nothing; fail if a translation needs work.")
@click.option(
    "--lang",
    "languages",
    multiple=True,
    type=click.Choice(list(LANGUAGES)[1:]),
    help="Begin to translate your own labs into this language.",
)
@lab_option
@course_option
def command(check: bool, labs: tuple[str, ...], languages: tuple[str, ...]) -> None:
    """Update the catalogues from the English text, and list what is left to translate."""
    from relkit import course
    from relkit.teacher import catalogues

    settings = course.current()
    domains = [catalogues.lab_domain(name) for name in labs or course.names(with_intro=True)]
    if settings.folder:
        domains = [domain for domain in domains if domain.folder in course.own_files()]
    elif not labs:
        domains.append(catalogues.library_domain())
    problems: list[str] = []
    for domain in domains:
        for lang in catalogues.TRANSLATED:
            is_begun = catalogue_path(domain.folder, lang).exists()
            if settings.folder and not is_begun and lang not in languages:
                continue  # one language is enough for a teacher's lab
            if not check:
                catalogues.update(domain, lang)
            problems += catalogues.problems(domain, lang)
    click.echo("\n".join(problems) or "Every translation is current.")
    if problems and check:
        sys.exit(1)
