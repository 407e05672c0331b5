"""Keeping the gettext catalogues in step with the English text."""

import io
import re
from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract
from babel.messages.pofile import write_po

from relkit import course, i18n
from relkit.files import write_atomic
from relkit.teacher import lesson, markup
from relkit.teacher.mismatch import mismatch

TRANSLATED = [lang for lang in i18n.LANGUAGES if lang != "en"]
_HEADER = "# relkit. The translations are model-made."


@dataclass(frozen=True)
class Domain:
    """A folder with its own catalogues, and its messages with the file that each is in."""

    folder: Path
    messages: Mapping[str, str]


def library_domain() -> Domain:
    in_labs = set(course.folders(course.Course()).values())
    sources = [path for path in i18n.PACKAGE.rglob("*.py") if not in_labs & set(path.parents)]
    return Domain(i18n.PACKAGE, from_python(i18n.PACKAGE, sources))


def lab_domain(name: str) -> Domain:
    spec = course.load(name)
    in_lesson = dict.fromkeys(lesson.messages(markup.blocks(spec)), "lesson.md")
    return Domain(spec.folder, in_lesson | from_python(spec.folder, [*spec.folder.rglob("*.py")]))


def update(domain: Domain, lang: str) -> None:
    """Add new messages and drop unused ones. A changed one keeps its old translation, as fuzzy."""
    template = Catalog()
    for message, source in domain.messages.items():
        template.add(message, locations=[(source, 0)])
    catalogue = _read(domain.folder, lang)
    catalogue.update(template, update_creation_date=False)
    write_atomic(i18n.catalogue_path(domain.folder, lang), _written(catalogue, lang))


def excerpt(folder: Path, lang: str, messages: Container[str]) -> bytes:
    """A folder's catalogue with these messages alone."""
    catalogue = _read(folder, lang)
    for entry in list(catalogue):
        if entry.id not in messages:
            catalogue.delete(entry.id)
    return _written(catalogue, lang)


def _written(catalogue: Catalog, lang: str) -> bytes:
    for entry in catalogue:
        entry.flags &= {"fuzzy"}  # Babel takes "5% of" for a format string
    text = io.BytesIO()
    write_po(text, catalogue, width=0, omit_header=True, ignore_obsolete=True, include_lineno=False)
    header = (
        f'{_HEADER}\nmsgid ""\nmsgstr ""\n"Language: {lang}\\n"\n"MIME-Version: 1.0\\n"\n'
        '"Content-Type: text/plain; charset=UTF-8\\n"\n"Content-Transfer-Encoding: 8bit\\n"\n\n'
    )
    return header.encode() + text.getvalue()


def untranslated(domain: Domain, lang: str) -> list[str]:
    """What a lab that has this language will show in English all the same."""
    if not i18n.catalogue_path(domain.folder, lang).exists():
        return []
    done = {entry.id for entry in _read(domain.folder, lang) if entry.string and not entry.fuzzy}
    return [m for m in domain.messages if m not in done and not re.search("[а-яіїє]", m)]


def problems(domain: Domain, lang: str) -> Iterator[str]:
    """Each translation that is missing, outdated, unused or unlike its English text."""
    where = i18n.catalogue_path(domain.folder, lang)
    for root in filter(None, [i18n.PACKAGE.parent, course.current().folder]):
        where = where.relative_to(root) if where.is_relative_to(root) else where
    entries = {str(entry.id): entry for entry in _read(domain.folder, lang) if entry.id}
    for message in dict.fromkeys([*domain.messages, *entries]):
        entry = entries.get(message)
        if message not in domain.messages:
            problem = "no longer used"
        elif entry is None or not entry.string:
            problem = "not translated"
        elif entry.fuzzy:
            problem = "outdated"
        else:
            problem = mismatch(message, str(entry.string))
        if problem:
            yield f"{where.as_posix()}: {problem}: {message[:70]!r}"


def _read(folder: Path, lang: str) -> Catalog:
    path = i18n.catalogue_path(folder, lang)
    return i18n.read_catalogue(path) if path.exists() else Catalog(locale=lang)


def from_python(folder: Path, sources: list[Path]) -> dict[str, str]:
    found: dict[str, str] = {}
    for path in sorted(sources, key=Path.as_posix):
        with path.open("rb") as file:
            for _line, message, *_rest in extract("python", file, {"_": None, "N_": None}):
                found.setdefault(str(message), path.relative_to(folder).as_posix())
    return found
