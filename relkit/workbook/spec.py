"""The definition of a lab."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from relkit.errors import InputError, suggestion
from relkit.i18n import _
from relkit.workbook.choices import Question
from relkit.workbook.code import StudentCode
from relkit.workbook.scope import Scope
from relkit.workbook.task import Compute, Task
from relkit.workbook.views import View


@dataclass(frozen=True, eq=False, kw_only=True)
class LabSpec:
    """Everything about a lab but its lesson. The lab takes its name from `folder`."""

    folder: Path
    number: int
    title: str
    given: Callable[[StudentCode], dict[str, Any]]
    assignment: Compute
    tasks: Sequence[Task]
    views: Mapping[str, View] = field(default_factory=dict)
    worked: Mapping[str, Callable[[Scope], str]] = field(default_factory=dict)
    key_extras: Callable[[Scope], dict[str, Any]] = lambda s: {}

    @property
    def name(self) -> str:
        return self.folder.name.replace("_", "-")

    @property
    def notebook(self) -> str:
        return f"{self.number:02}-{self.name}.ipynb"

    @property
    def max_score(self) -> int:
        return sum(task.points for task in self.tasks)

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
