"""A teacher's `course.toml`."""

import json
import math
import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import partial
from pathlib import Path
from typing import Any

from relkit.errors import InputError, suggestion
from relkit.i18n import LANGUAGES, _

FILE = "course.toml"
MAX_SIZE = 100_000
MAX_MARKS = 1000


@dataclass(frozen=True, eq=False)
class Course:
    """What a course file says. With no `folder` it is the course that comes with relkit."""

    folder: Path | None = None
    title: str = ""
    institution: str = ""
    teacher: str = ""
    lang: str = ""
    year: str = ""
    labs: Sequence[str] = ()
    marks: Mapping[str, Mapping[str, float]] = field(default_factory=dict)

    def as_toml(self, **changes: Any) -> str:
        values = {key: value for key in _KEYS if (value := changes.get(key, getattr(self, key)))}
        marks = values.pop("marks", {})
        quoted = partial(json.dumps, ensure_ascii=False)
        lines = [f"{key} = {quoted(value)}" for key, value in values.items()]
        for lab, tasks in marks.items():
            lines += ["", f"[marks.{quoted(lab)}]", *(f"{quoted(t)} = {tasks[t]}" for t in tasks)]
        return "\n".join(lines) + "\n"

    def refusal(self, problem: str, *keys: str) -> InputError:
        """An error at the line where the last of these keys stands, each after the one before."""
        assert self.folder
        text, end = _text(self.folder / FILE), 0
        for key in keys:
            pattern = re.compile(rf"^[^#\n]*?(?<![\w-]){re.escape(key)}(?![\w-])", re.MULTILINE)
            found = pattern.search(text, text.rfind("\n", 0, end) + 1)
            end = found.end() if found else end
        return at_line(self.folder / FILE, text.count("\n", 0, end) + 1, problem)


def at_line(path: Path, line: int, problem: str) -> InputError:
    message = _("{file}, line {line}: {problem}")
    return InputError(message.format(file=path, line=line, problem=problem))


def read_course(folder: Path) -> Course:
    """The settings, checked as far as they can be without the labs."""
    path = folder / FILE
    if not path.is_file():
        message = _("There is no {file}. `relkit init` makes a course folder.")
        raise InputError(message.format(file=path))
    try:
        settings = tomllib.loads(_text(path))
    except tomllib.TOMLDecodeError as error:
        cause, line = re.split(r" \(at (?:line (\d+))?", str(error))[:2]
        problem = _('This is not valid TOML ({cause}). Text goes in straight quotes, "like this".')
        last = _text(path).rstrip().count("\n") + 1
        raise at_line(path, int(line or last), problem.format(cause=cause)) from None
    if type(settings.get("year")) is int:
        settings["year"] = str(settings["year"])
    for key, value in settings.items():
        if problem := _problem(key, value):
            raise Course(folder).refusal(problem, key)
    course = Course(folder, **settings)
    for lab, marks in course.marks.items():
        for task, mark in marks.items():
            if type(mark) not in (int, float) or math.isnan(mark) or not 0 <= mark <= MAX_MARKS:
                problem = _("The marks for '{task}' must be a number from 0 to {limit}.")
                problem = problem.format(task=task, limit=MAX_MARKS)
                if task in _KEYS:
                    problem = _("'{key}' must stand above the first [marks] line.").format(key=task)
                raise course.refusal(problem, "marks", lab, task)
    return course


_KEYS = [each.name for each in fields(Course)[1:]]


def _problem(key: str, value: Any) -> str:
    if key not in _KEYS:
        message = _("There is no setting '{key}'. The settings are: {known}.")
        return message.format(key=key, known=", ".join(_KEYS)) + suggestion(key, _KEYS)
    if key == "labs":
        are_names = isinstance(value, list) and all(isinstance(name, str) for name in value)
        if not (are_names and value and len(set(value)) == len(value)):
            return _('List each lab once, as in labs = ["redundancy", "markov"].')
    elif key == "marks":
        if not (isinstance(value, dict) and all(isinstance(m, dict) for m in value.values())):
            return _("Give marks under the name of their lab: [marks.markov], then graph = 8.")
    elif not isinstance(value, str):
        return _("'{key}' must be text in quotes.").format(key=key)
    elif key == "lang" and value not in LANGUAGES:
        message = _("There is no language '{name}'. The languages are: {known}.")
        return message.format(name=value, known=", ".join(LANGUAGES))
    elif key == "year" and not re.fullmatch(r"[\w ./–-]{0,40}", value):
        return _('A year is up to 40 letters, digits and dashes, such as "2027-spring".')
    return ""


def _text(path: Path) -> str:
    if path.stat().st_size > MAX_SIZE:
        message = _("{file} is larger than {size} kB.")
        raise InputError(message.format(file=path, size=MAX_SIZE // 1000))
    return read_typed(path)


def read_typed(path: Path) -> str:
    """A file that a teacher edits, as Notepad may have saved it."""
    content = path.read_bytes()
    is_utf16 = content.startswith((b"\xff\xfe", b"\xfe\xff"))
    try:
        text = content.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        problem = _("The file is not in UTF-8. Save it again, and choose the encoding UTF-8.")
        raise at_line(path, content.count(b"\n", 0, error.start) + 1, problem) from None
    return re.sub(r"\r\n?", "\n", text)
