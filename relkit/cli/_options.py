"""Options that several commands share."""

from typing import TYPE_CHECKING

import click

from relkit.i18n import LANGUAGES

if TYPE_CHECKING:
    from relkit.workbook import LabSpec

lab_option = click.option(
    "--lab", "labs", multiple=True, metavar="NAME", help="This lab only; may be repeated."
)
lang_option = click.option("--lang", type=click.Choice(list(LANGUAGES)), help="The language.")


def chosen_labs(names: tuple[str, ...], with_intro: bool = False) -> list["LabSpec"]:
    from relkit import course

    return [course.load(name) for name in dict.fromkeys(names)] or course.labs(with_intro)
