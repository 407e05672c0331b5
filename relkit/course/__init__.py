"""The labs. Each folder here with a `lesson.md` and a `tasks.py` is one."""

from importlib import import_module
from pathlib import Path

from relkit import i18n
from relkit.errors import InputError, suggestion
from relkit.i18n import _
from relkit.workbook import Lab, LabSpec

__all__ = ["open_lab"]

INTRO = "intro"  # the opening notebook: built like a lab, but no part of the marked course


def open_lab(name: str, code: str | int, lang: str = "en") -> Lab:
    """Open a lab for a student code. From then on the library speaks `lang`."""
    require_language(lang)
    i18n.set_language(lang)
    spec = load(name)
    i18n.set_language(lang, spec.folder)
    return Lab(spec, code, lang)


def require_language(lang: str) -> None:
    if lang not in i18n.LANGUAGES:
        known = ", ".join(i18n.LANGUAGES)
        raise InputError(f"There is no language {lang!r}. The languages are: {known}.")


def names(with_intro: bool = False) -> list[str]:
    lessons = Path(__file__).parent.glob("*/lesson.md")
    found = sorted(lesson.parent.name.replace("_", "-") for lesson in lessons)
    return [name for name in found if with_intro or name != INTRO]


def load(name: str) -> LabSpec:
    if name not in names(with_intro=True):
        message = _("There is no lab '{name}'. The labs are: {known}.")
        known = ", ".join(names())
        raise InputError(message.format(name=name, known=known) + suggestion(name, names()))
    spec: LabSpec = import_module(f"{__name__}.{name.replace('-', '_')}.tasks").LAB
    return spec


def labs(with_intro: bool = False) -> list[LabSpec]:
    """Every lab, in the order of their numbers."""
    return sorted(map(load, names(with_intro)), key=lambda spec: spec.number)
