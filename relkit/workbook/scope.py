"""What a task's solver or a view can see: the given data and earlier answers."""

from collections.abc import Mapping
from typing import Any

from relkit.workbook.code import StudentCode
from relkit.workbook.task import Task


class Scope:
    """`s.rate` is a given value, `s["grid"]` the answer to a task, and `s.code` the code.

    An answer is the student's where `answers` has it, and otherwise is solved in this scope.
    One solver therefore gives both the right answer and the one that follows from a mistake.

    >>> from relkit.workbook import Number
    >>> life = Number("life", "The mean life", lambda s: 1 / s.rate)
    >>> Scope(StudentCode.parse(27), {"rate": 0.002}, {"life": life}, {})["life"]
    500.0
    """

    def __init__(
        self,
        code: StudentCode,
        given: Mapping[str, Any],
        tasks: Mapping[str, Task],
        answers: Mapping[str, Any],
    ) -> None:
        self.code = code
        self._given = given
        self._tasks = tasks
        self._answers = dict(answers)
        self._used: set[str] = set()
        self._read: set[str] = set()

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._given:
            raise AttributeError(f"nothing called {name!r} is given")
        self._read.add(name)
        return self._given[name]

    def __getitem__(self, task: str) -> Any:
        self._used.add(task)
        if task not in self._answers:
            self._answers[task] = self._tasks[task].solve(self)
        return self._answers[task]

    def tasks_used(self) -> set[str]:
        return set(self._used)

    def inputs(self, task: str) -> tuple[dict[str, Any], dict[str, Any]]:
        """The given values and the earlier answers that a task's own solver reads."""
        self._tasks[task].solve(self)
        fresh = Scope(self.code, self._given, self._tasks, self._answers)
        self._tasks[task].solve(fresh)
        given = {name: value for name, value in self._given.items() if name in fresh._read}
        return given, {name: self[name] for name in self._tasks if name in fresh._used}
