"""The first files of a teacher's course, and of a lab in it."""

import json
import os
import re
import textwrap
from pathlib import Path

from relkit import course
from relkit.errors import InputError
from relkit.files import atomic_path, safe_name, write_atomic
from relkit.i18n import _

_TEMPLATE = Path(__file__).parent / "new_lab"
# A handout and `build` put folders of these names beside the labs.
_RESERVED = ("data", "docs", "labs", "relkit", "solutions", "workbook")


def init(folder: Path, lang: str | None) -> Path:
    """Write a course file in which everything is left at its default."""
    _require_free(path := folder / course.FILE)
    names = [spec.name for spec in course.labs()]
    title = _("Reliability of information systems")
    sections = {
        _("Every setting is optional. To use one, remove the # in front of it."): [],
        _("These go on a report's title page."): [
            f'title = "{title}"',
            'institution = ""',
            'teacher = ""',
        ],
        _("The students' default language, and that of your own pages: en, uk or ru."): [
            f'lang = "{lang or "en"}"'
        ],
        _("The labs that you set. By default: all of ours, and each lab in this folder."): [
            f"labs = {json.dumps(names)}"
        ],
        _("Another year gives the same codes other numbers. Set it before you hand labs out."): [
            'year = "2027"'
        ],
        _(
            "Marks for a lab's tasks, by the names that `relkit key` shows. Those for "
            "`conclusions` and `defence` are the most that you give by hand. Keep this part last."
        ): ["[marks.markov]", "graph = 8", "conclusions = 3", "defence = 5"],
    }
    text = "\n".join(
        "".join(f"# {line}\n" for line in [*textwrap.wrap(comment, 96), *settings])
        for comment, settings in sections.items()
    )
    write_atomic(path, text.replace("# lang = ", "lang = ") if lang else text)
    return path


def new_lab(name: str, original: str | None) -> Path:
    """Write a small lab that works, or a copy of `original` to edit."""
    home, present = course.current().folder, course.folders(course.current())
    assert home
    if not re.fullmatch(r"[a-z][a-z0-9-]{0,39}", name) or safe_name(name) != name:
        raise InputError(_("Name a lab with small Latin letters, digits and `-`, such as `pumps`."))
    folder = home / name
    _require_free(present[name] if name in present and present[name].parent == home else folder)
    if name in _RESERVED or (name in present and name != original):
        message = _("The name '{name}' is taken. To edit one of our labs, add `--from {name}`.")
        if name in _RESERVED:
            message = _("The name '{name}' is kept for another folder. Choose another.")
        raise InputError(message.format(name=name))
    files = _copied(original, name) if original else _fresh(name)
    with atomic_path(folder) as scratch:
        for path, content in files.items():
            write_atomic(scratch / path, content)
    return folder


def lab_files(folder: Path) -> list[Path]:
    """A lab's own files, relative to its folder."""
    paths = sorted(path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return [p for p in paths if not any(part.startswith((".", "__pycache__")) for part in p.parts)]


def _require_free(path: Path) -> None:
    if os.path.lexists(path):
        raise InputError(_("{path} is there already, and stays as it is.").format(path=path))


def _fresh(name: str) -> dict[Path, bytes]:
    number = 1 + max(course.load(each).number for each in course.folders(course.current()))
    return {
        Path(path.name.removesuffix(".txt")): path.read_bytes()
        .replace(b"LAB_NAME", name.encode())
        .replace(b"LAB_NUMBER", str(number).encode())
        for path in _TEMPLATE.iterdir()
    }


def _copied(original: str, name: str) -> dict[Path, bytes]:
    """Earlier editions stay behind: their notebooks were made from the original."""
    source = course.load(original).folder
    own_package = re.compile(rf"from relkit\.course\.{source.name}\b\.?".encode())
    return {
        path: own_package.sub(b"from .", (source / path).read_bytes()).replace(
            f'open_lab("{original}"'.encode(), f'open_lab("{name}"'.encode()
        )
        for path in lab_files(source)
        if not path.name.startswith("edition_")
    }
