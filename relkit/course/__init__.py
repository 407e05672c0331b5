"""A course is a folder, and each folder in it with a `lesson.md` and a `tasks.py` is a lab.

This package is the default course. A teacher's folder adds labs to it, replaces them, chooses
among them and weighs their tasks.
"""

import json
import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cache
from importlib import import_module, invalidate_caches
from pathlib import Path
from types import ModuleType

from relkit import i18n
from relkit.course.settings import FILE, Course, at_line, read_course
from relkit.errors import InputError, suggestion
from relkit.i18n import _
from relkit.workbook import Lab, LabSpec
from relkit.workbook.spec import DEFENCE

__all__ = ["open_lab"]

INTRO = "intro"  # the opening notebook: built like a lab, but no part of the marked course
VARIABLE = "RELKIT_COURSE"  # hands the course on to kernels, workers and buttons
WORKBOOK_SETTINGS = ".relkit.json"

_DEFAULT = Course()
_opened: dict[str, Course] = {}


def open_lab(name: str, code: str | int, lang: str = "en", edition: int = 1, year: str = "") -> Lab:
    """Open a lab for a student code. From then on the library speaks `lang`.

    A notebook's own text names its `edition` and the teacher's `year`, so it keeps its tasks
    and its data wherever it is run.

    >>> open_lab("redundancy", "0457").given.failure_rate
    0.0009
    """
    require_language(lang)
    i18n.set_language(lang)
    if VARIABLE not in os.environ and (folder := _course_around(Path.cwd())):
        os.environ[VARIABLE] = str(folder)
    spec = load(name, edition)
    i18n.set_language(lang, spec.folder)
    return Lab(replace(spec, year=str(year)), code, lang)


def require_language(lang: str) -> None:
    if lang not in i18n.LANGUAGES:
        known = ", ".join(i18n.LANGUAGES)
        raise InputError(f"There is no language {lang!r}. The languages are: {known}.")


def current() -> Course:
    if not (folder := os.environ.get(VARIABLE)):
        return _DEFAULT
    if folder not in _opened:
        course = read_course(Path(folder))
        for key in ("labs", "marks"):
            for name in getattr(course, key):
                if name not in folders(course):
                    raise course.refusal(_no_lab(name, course), key, name)
        _opened[folder] = course
    return _opened[folder]


@contextmanager
def using(folder: Path) -> Iterator[Course]:
    """Work on a teacher's course, read afresh. A fault in one of its files gets its line."""
    before = os.environ.get(VARIABLE)
    os.environ[VARIABLE] = str(folder.resolve())
    _opened.pop(os.environ[VARIABLE], None)
    try:
        course = current()
        with _located():
            yield course
    finally:
        del os.environ[VARIABLE]
        if before is not None:
            os.environ[VARIABLE] = before


def folders(course: Course) -> dict[str, Path]:
    """Every lab that a course can open, chosen or not."""
    homes = filter(None, [Path(__file__).parent, course.folder])
    found = (lesson.parent for home in homes for lesson in home.glob("*/lesson.md"))
    return {folder.name.replace("_", "-"): folder for folder in found}


def own_files() -> list[Path]:
    """The course file and the folders of the teacher's own labs: never a roster beside them."""
    home = current().folder
    own = sorted(folder for folder in folders(current()).values() if folder.parent == home)
    return [home / FILE, *own] if home else []


def names(with_intro: bool = False) -> list[str]:
    """The labs that the course sets."""
    chosen = current().labs or sorted(folders(current()))
    return [INTRO] * with_intro + [name for name in chosen if name != INTRO]


def editions(name: str) -> list[LabSpec]:
    """The editions in a lab's own folder, the latest first."""
    latest = load(name)
    numbers = range(latest.edition - 1, 0, -1)
    return [
        latest,
        *(load(name, n) for n in numbers if (latest.folder / f"edition_{n}.py").exists()),
    ]


def labs(with_intro: bool = False) -> list[LabSpec]:
    """The labs that the course sets, in the order of their numbers."""
    return sorted(map(load, names(with_intro)), key=lambda spec: spec.number)


def load(name: str, edition: int | None = None) -> LabSpec:
    """A lab with the course's marks and year; in its latest edition unless another is named."""
    if not isinstance(name, str) or name not in folders(current()):
        raise InputError(_no_lab(name, current()))
    latest = _load(current(), name, None)
    return latest if edition in (None, latest.edition) else _load(current(), name, edition)


def module(folder: Path, name: str) -> ModuleType:
    """One of a lab's Python files."""
    package = _package(current()) if folder.parent == current().folder else __name__
    with _located():
        return import_module(f"{package}.{folder.name}.{name}")


@cache
def _load(course: Course, name: str, edition: int | None) -> LabSpec:
    spec = _import(course, name, edition)
    marks = course.marks.get(name, {})
    for task in marks if edition is None else ():
        if task not in (known := [*spec.by_name, DEFENCE]):
            problem = _("The lab '{lab}' has no task '{name}'. Its tasks are: {known}.")
            problem = problem.format(lab=name, name=task, known=", ".join(known))
            raise course.refusal(problem + suggestion(task, known), "marks", name, task)
    marks = {task: mark for task, mark in marks.items() if task in (*spec.by_name, DEFENCE)}
    return replace(spec, year=course.year, marks={**spec.all_marks, **marks})


def _import(course: Course, name: str, edition: int | None) -> LabSpec:
    """`LAB` of tasks.py, or of edition_1.py. A teacher's copy has our earlier editions."""
    stem = "tasks" if edition is None else f"edition_{edition}"
    for owner in (course, _DEFAULT) if edition else (course,):
        folder = folders(owner).get(name)
        if folder and (path := folder / f"{stem}.py").is_file():
            spec = getattr(module(folder, stem), "LAB", None)
            if not isinstance(spec, LabSpec):
                raise InputError(_("{file} must set `LAB = LabSpec(...)`.").format(file=path))
            return spec
    if edition is None:
        raise InputError(_("There is no {file}.").format(file=folders(course)[name] / "tasks.py"))
    message = _("The lab '{lab}' has no edition {edition} here. The latest is {latest}.")
    latest = _load(course, name, None).edition
    raise InputError(message.format(lab=name, edition=edition, latest=latest))


@cache
def _package(course: Course) -> str:
    """The course's folder as a package, so that a lab's files can import one another."""
    invalidate_caches()  # the folder may be new
    package = ModuleType(f"relkit_course_{id(course)}")
    package.__path__ = [str(course.folder)]
    sys.modules[package.__name__] = package
    return package.__name__


@contextmanager
def _located() -> Iterator[None]:
    """Turn an exception in a teacher's own lab into a message with its file and line."""
    # Cached bytecode would miss an edit made within a second of the last run.
    before = sys.dont_write_bytecode
    sys.dont_write_bytecode = before or bool(current().folder)
    try:
        yield
    except Exception as error:
        places = [(f.filename, f.lineno) for f in traceback.extract_tb(error.__traceback__)]
        cause = str(error)
        if isinstance(error, SyntaxError):
            places, cause = [*places, (error.filename or "", error.lineno)], error.msg
        for file, line in reversed(places):
            if any(Path(file).is_relative_to(folder) for folder in own_files()):
                kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
                raise at_line(Path(file), line or 1, kind + cause) from None
        raise
    finally:
        sys.dont_write_bytecode = before


def _course_around(here: Path) -> Path | None:
    """The course of a notebook: the one that `start` noted, or the folder that it lies in."""
    for folder in (here, *here.parents):
        with suppress(OSError, ValueError, LookupError, TypeError):
            folder = folder / json.loads((folder / WORKBOOK_SETTINGS).read_bytes())["course"]
        if os.path.isfile(folder / FILE):  # noqa: PTH113  (Path.is_file raises without access)
            return folder.resolve()
    return None


def _no_lab(name: str, course: Course) -> str:
    known = sorted(set(folders(course)) - {INTRO})
    message = _("There is no lab '{name}'. The labs are: {known}.")
    return message.format(name=name, known=", ".join(known)) + suggestion(name, known)
