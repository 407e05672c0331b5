import sys

import click

from relkit.cli._options import lab_option


@click.command()
@click.option("--check", is_flag=True, help="Write nothing; fail if a translation needs work.")
@lab_option
def command(check: bool, labs: tuple[str, ...]) -> None:
    """Update the catalogues from the English text, and list what is left to translate."""
    from relkit import course
    from relkit.teacher import catalogues

    domains = [catalogues.lab_domain(name) for name in labs or course.names(with_intro=True)]
    if not labs:
        domains.append(catalogues.library_domain())
    problems: list[str] = []
    for domain in domains:
        for lang in catalogues.TRANSLATED:
            if not check:
                catalogues.update(domain, lang)
            problems += catalogues.problems(domain, lang)
    click.echo("\n".join(problems) or "Every translation is current.")
    if problems and check:
        sys.exit(1)
