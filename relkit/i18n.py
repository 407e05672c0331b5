"""The current language, and translation through gettext catalogues.

The library's catalogues are `locale/<lang>.po`. Each lab has its own in a `locale` folder
beside its lesson. They are read as they are, so there is no compile step.
"""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from babel.messages.catalog import Catalog

__all__: list[str] = []

LANGUAGES = {"en": "English", "uk": "Українська", "ru": "Русский"}
PACKAGE = Path(__file__).parent

_STRINGS = r'((?:[ \t]*".*"[ \t]*\n+)+)'
_ENTRY = re.compile(rf"^((?:#.*\n)*)msgid{_STRINGS}msgstr{_STRINGS}", re.MULTILINE)
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t"}
_FUZZY = re.compile(r"^#,.*\bfuzzy\b", re.MULTILINE)

_Choice = tuple[str, Path | None]
_default: _Choice = ("en", None)
_override: ContextVar[_Choice | None] = ContextVar("language", default=None)


def _(message: str) -> str:
    """The message in the current language."""
    lang, lab_folder = _override.get() or _default
    if lang == "en":
        return message
    in_lab = _catalogue(lab_folder, lang).get(message) if lab_folder else None
    return in_lab or _catalogue(PACKAGE, lang).get(message, message)


def N_(message: str) -> str:
    """Mark a message for the catalogues; `_` translates it later, when it is shown."""
    return message


def current_language() -> str:
    return (_override.get() or _default)[0]


def set_language(lang: str, lab_folder: Path | None = None) -> None:
    """Choose the language of the whole process, as opening a lab in a notebook does."""
    global _default
    _default = (lang, lab_folder)


@contextmanager
def language(lang: str, lab_folder: Path | None = None) -> Iterator[None]:
    """Use a language, and a lab's catalogue, inside a `with` block."""
    token = _override.set((lang, lab_folder))
    try:
        yield
    finally:
        _override.reset(token)


def catalogue_path(folder: Path, lang: str) -> Path:
    return folder / "locale" / f"{lang}.po"


def read_catalogue(path: Path) -> "Catalog":
    from babel.messages.pofile import read_po

    return read_po(io.StringIO(path.read_text(encoding="utf-8-sig")))


@cache
def _catalogue(folder: Path, lang: str) -> dict[str, str]:
    """Read without Babel, which would cost each student in a browser 10 MB."""
    path = catalogue_path(folder, lang)
    text = path.read_text(encoding="utf-8-sig") + "\n" if path.exists() else ""
    entries = (entry[1:] for entry in _ENTRY.findall(text) if not _FUZZY.search(entry[0]))
    pairs = (map(_unquoted, entry) for entry in entries)
    return {message: translation for message, translation in pairs if message and translation}


def _unquoted(strings: str) -> str:
    joined = "".join(line.strip()[1:-1] for line in strings.split("\n"))
    return re.sub(r'\\([\\"nrt])', lambda match: _ESCAPES.get(match[1], match[1]), joined)
