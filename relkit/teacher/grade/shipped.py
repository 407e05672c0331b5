"""What the grader knows of a lab as it was handed out.

A lab has one lesson, that of its latest edition. Of an earlier one, `edition_1.json` keeps this
outline, with digests in place of the cells.
"""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from relkit import i18n
from relkit.errors import InputError
from relkit.files import write_atomic
from relkit.i18n import _
from relkit.teacher import lesson
from relkit.teacher.grade.notebook import Cell, cells_of
from relkit.teacher.grade.source import names_in, read_source
from relkit.workbook import LabSpec, Question
from relkit.workbook.sheet import Sheet


@dataclass(frozen=True)
class Shipped:
    spec: LabSpec
    expressions: dict[str, str]  # what each task's check is given
    variables: dict[str, frozenset[str]]  # those of its names that the answer cell sets
    given: set[str]  # digests of the cells that are no answers
    blank: set[str]  # of the answer cells before they are filled in
    solved: set[str]  # and of those of the worked example
    taught: dict[str, frozenset[str]]  # the names that the lesson has shown by each task; '' is all

    @property
    def compared(self) -> list[str]:
        """The tasks in which a copy is looked for: those whose code earns marks."""
        tasks = (task.name for task in self.spec.tasks if not isinstance(task, Question))
        return [task for task in tasks if self.spec.points(task)]


@cache
def shipped(spec: LabSpec, lang: str) -> Shipped:
    Sheet(spec, "example").rehearse()  # while the workers are still starting
    if lesson.is_latest(spec):
        outline = _outline(spec, [lang])
    elif _frozen(spec).is_file():
        outline = json.loads(_frozen(spec).read_bytes())
    else:
        message = _("There is no {file}. `relkit build --freeze` writes it from that edition.")
        raise InputError(message.format(file=_frozen(spec)))
    words = {task: text.split() for task, text in outline["introduced"].items()}
    names: frozenset[str] = frozenset()
    taught = {task: (names := names.union(new)) for task, new in words.items()}
    return Shipped(
        spec,
        outline["expressions"],
        {task: frozenset(text.split()) for task, text in outline["variables"].items()},
        given=set(outline["given"].split()),
        blank=set(outline["blank"].split()),
        solved=set(outline["solved"].split()),
        taught=taught,
    )


def freeze(spec: LabSpec) -> Path:
    """Keep the outline of this edition, so that its notebooks are graded after the next."""
    write_atomic(_frozen(spec), json.dumps(_outline(spec, i18n.LANGUAGES), indent=1) + "\n")
    return _frozen(spec)


@lru_cache(maxsize=64)
def solution(spec: LabSpec, code: str, lang: str) -> set[str]:
    """Digests of the shipped solution's cells that depend on the variant."""
    with i18n.language(lang, spec.folder):
        return {read_source(source).work for source in lesson.worked_cells(spec, code)}


def _frozen(spec: LabSpec) -> Path:
    return spec.folder / f"edition_{spec.edition}.json"


def _outline(spec: LabSpec, languages: Iterable[str]) -> dict[str, Any]:
    expressions = lesson.check_expressions(spec)
    assigned: dict[str, set[str]] = {task: set() for task in expressions}
    introduced: dict[str, set[str]] = {task: set() for task in (*expressions, "")}
    given, blank, solved = set(), set(), set()
    for lang in languages:
        for cell in _cells(spec, "example", lang, solved=False):
            if cell.task:
                reading = read_source(cell.source)
                blank |= {reading.fingerprint, reading.work}
                assigned[cell.task] |= reading.assigned
            elif cell.is_code:
                given.add(read_source(cell.source).fingerprint)
        names: set[str] = set()
        for cell in _cells(spec, "example", lang, solved=True):
            if cell.is_code:
                names |= read_source(cell.source).mentioned
            else:
                names.update(re.findall(r"\w+", " ".join(re.findall(r"`([^`]+)`", cell.source))))
            if cell.task:
                solved.add(read_source(cell.source).work)
                assigned[cell.task] |= read_source(cell.source).assigned
                introduced[cell.task] |= names
                names = set()
        introduced[""] |= names
    return {
        "expressions": expressions,
        "variables": {t: _words(names_in(e) & assigned[t]) for t, e in expressions.items()},
        "given": _words(given),
        "blank": _words(blank),
        "solved": _words(solved),
        "introduced": {task: _words(new) for task, new in introduced.items()},
    }


def _words(items: set[str]) -> str:
    return " ".join(sorted(items))


def _cells(spec: LabSpec, code: str, lang: str, solved: bool) -> list[Cell]:
    return cells_of(lesson.render(spec, code, lang, solved).cells)
