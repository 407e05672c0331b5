"""What the grader knows of a lab as it was handed out."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

from relkit import course
from relkit.teacher import lesson
from relkit.teacher.grade.notebook import Cell, cells_of
from relkit.teacher.grade.source import names_in, read_source
from relkit.workbook import LabSpec


@dataclass(frozen=True)
class Shipped:
    spec: LabSpec
    expressions: dict[str, str]  # what each task's check is given
    variables: dict[str, frozenset[str]]  # those of its names that the answer cell sets
    given: set[str]  # fingerprints of the cells that are no answers
    blank: set[str]  # and of the answer cells before they are filled in
    taught: dict[str, frozenset[str]]  # the names that the lesson has shown by each task; '' is all


@cache
def shipped(lab: str, lang: str) -> Shipped:
    spec = course.load(lab)
    expressions = lesson.check_expressions(spec)
    solved = _cells(lab, "example", lang, solved=True)
    blank = [cell for cell in _cells(lab, "example", lang, solved=False) if cell.is_code]
    variables = {}
    for task, expression in expressions.items():
        assigned = [read_source(cell.source).assigned for cell in solved if cell.task == task]
        variables[task] = frozenset(names_in(expression)) & frozenset().union(*assigned)
    names: set[str] = set()
    taught = {}
    for cell in solved:
        if cell.is_code:
            names |= read_source(cell.source).mentioned
        else:
            names.update(re.findall(r"\w+", " ".join(re.findall(r"`([^`]+)`", cell.source))))
        taught[cell.task] = frozenset(names)
    return Shipped(
        spec,
        expressions,
        variables,
        given={read_source(cell.source).fingerprint for cell in blank if not cell.task},
        blank={read_source(cell.source).fingerprint for cell in blank if cell.task},
        taught=taught | {"": frozenset(names)},
    )


@lru_cache(maxsize=64)
def solution(lab: str, code: str, lang: str) -> list[Cell]:
    """The answer cells of the shipped solution."""
    return [cell for cell in _cells(lab, code, lang, solved=True) if cell.task]


def _cells(lab: str, code: str, lang: str, solved: bool) -> list[Cell]:
    return cells_of(lesson.render(course.load(lab), code, lang, solved))
