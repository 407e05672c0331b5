"""The definition of a lab."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from relkit.errors import InputError, suggestion
from relkit.i18n import _
from relkit.workbook.choices import Question
from relkit.workbook.code import StudentCode
from relkit.workbook.problems import OpenQuestion, ProblemKind
from relkit.workbook.scope import Scope
from relkit.workbook.task import Compute, Task
from relkit.workbook.views import View

DEFENCE = "defence"  # has marks by hand, like a task for review, but no cell


def total(marks: Iterable[float]) -> float:
    """A sum of marks that prints well: 0.3 for 0.1 + 0.2, and 1 for two halves."""
    value = round(sum(marks), 6)
    return int(value) if value == int(value) else value


@dataclass(frozen=True, eq=False, kw_only=True)
class LabSpec:
    """Everything about a lab but its lesson. The lab takes its name from `folder`.

    `marks` names every task that earns any; without it each checked task earns one.

    >>> from relkit.workbook import Lab, Number
    >>> spec = LabSpec(
    ...     folder=Path("pumps"),
    ...     number=11,
    ...     title="Pumps",
    ...     given=lambda code: {"rate": 0.001 * (1 + code.s1)},
    ...     assignment=lambda s: f"λ = {s.rate}",
    ...     tasks=[Number("life", "The mean life", lambda s: 1 / s.rate)],
    ...     marks={"life": 3},
    ... )
    >>> spec.max_score, Lab(spec, "15").check("life", 500).status
    (3, 'correct')
    """

    folder: Path
    number: int
    title: str
    given: Callable[[StudentCode], dict[str, Any]]
    assignment: Compute
    tasks: Sequence[Task]
    views: Mapping[str, View] = field(default_factory=dict)
    worked: Mapping[str, Callable[[Scope], str]] = field(default_factory=dict)
    key_extras: Callable[[Scope], dict[str, Any]] = lambda s: {}
    problems: Sequence[ProblemKind] = ()  # for the defence, and for practice
    open_questions: Sequence[OpenQuestion] = ()
    marks: Mapping[str, float] | None = None
    edition: int = 1
    year: str = ""  # set by the course: other data for the same codes

    def __post_init__(self) -> None:
        names = [task.name for task in self.tasks]
        if twice := [name for name in names if names.count(name) > 1]:
            raise InputError(_("Two tasks are called '{name}'.").format(name=twice[0]))
        for name in set(self.marks or ()) - {DEFENCE}:
            self.task(name)

    @property
    def name(self) -> str:
        return self.folder.name.replace("_", "-")

    @property
    def notebook(self) -> str:
        return f"{self.number:02}-{self.name}.ipynb"

    @property
    def all_marks(self) -> Mapping[str, float]:
        return {task.name: task.points for task in self.tasks} if self.marks is None else self.marks

    def points(self, name: str) -> float:
        """The marks that a task's check can give."""
        return 0 if self.task(name).reviewed else self.all_marks.get(name, 0)

    @property
    def hand_marks(self) -> dict[str, float]:
        """The most that the teacher gives for each task for review, and for the defence."""
        names = [*(task.name for task in self.tasks if task.reviewed), DEFENCE]
        return {name: self.all_marks.get(name, 0) for name in names}

    @property
    def max_score(self) -> float:
        return total(map(self.points, self.by_name))

    @cached_property
    def by_name(self) -> dict[str, Task]:
        return {task.name: task for task in self.tasks}

    def task(self, name: str) -> Task:
        if not isinstance(name, str) or name not in self.by_name:
            message = _("This lab has no task '{name}'.").format(name=name)
            raise InputError(message + suggestion(name, self.by_name))
        return self.by_name[name]

    def heading(self) -> str:
        if self.number == 0:
            return _(self.title)
        return _("Lab {number}. {title}").format(number=self.number, title=_(self.title))

    def short_label(self, name: str) -> str:
        """'Task 3' or 'Question 1'."""
        task = self.task(name)
        is_question = isinstance(task, Question)
        alike = [each for each in self.tasks if isinstance(each, Question) == is_question]
        label = _("Question {number}") if is_question else _("Task {number}")
        return label.format(number=alike.index(task) + 1)

    def label(self, name: str) -> str:
        """'Task 3. The time grid' or 'Question 1'."""
        task = self.task(name)
        label = self.short_label(name) + (f". {_(task.title)}" if task.title else "")
        return _("{task} (further work)").format(task=label) if task.further else label
