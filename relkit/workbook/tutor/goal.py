"""What an edited program must give to count as mended."""

from collections.abc import Mapping
from contextlib import suppress
from enum import IntEnum
from typing import Any

import numpy as np

from relkit.workbook.formula import Formula, RecordedFunction
from relkit.workbook.numeric import Number
from relkit.workbook.plot import Plot
from relkit.workbook.scope import Scope
from relkit.workbook.task import Task
from relkit.workbook.tutor.cells import ANSWER
from relkit.workbook.tutor.sandbox import copied

# In tolerances. Among thousands of edits some land inside the tolerance by chance.
EXACT = 1e-5
_NEAR = 0.05  # for a rounded constant or a numerical integral, with a usual edit only
_MOST_ROWS = 12


class Mend(IntEnum):
    WHOLE = 0
    NEARLY = 1  # the whole answer, but not to the last digit
    FIRST = 2  # the first wrong value, while others are still off
    STEP = 3  # an intermediate value


class Goal:
    """A right answer to a task. `attempt` is the student's, or None if it could not be read."""

    row: int | None = None  # the first wrong entry of a short list
    right_rows: tuple[int, ...] = ()
    is_partial = False  # whether mending the first wrong row alone is evidence
    sound: set[str] = set()  # variables that are known to be right
    is_weak = False  # a small whole number, which many edits hit by chance

    def __init__(self, task: Task, attempt: Any, scopes: list[Scope]) -> None:
        self.task, self.attempt, self.s = task, attempt, scopes[0]
        self.step: tuple[str, Any] | None = None
        self.targets = []
        for s in scopes:
            for compute in (lambda s: s[task.name], *(each.compute for each in task.accept)):
                with suppress(Exception):
                    self.targets.append((compute(s), s))

    def is_students(self, value: Any) -> bool:
        """Whether the program as it stands gives what was checked."""
        return bool(self.task.store(self.task.read(value)) == self.task.store(self.attempt))

    def mend(self, variables: Mapping[str, Any]) -> Mend | None:
        return Mend.NEARLY if self._is_accepted(self.task.read(variables[ANSWER])) else None

    def residual(self, variables: Mapping[str, Any]) -> float:
        """The error of the first wrong number."""
        raise ValueError

    def _is_accepted(self, answer: Any) -> bool:
        return any(t is not None and self.task.matches(answer, t, s) for t, s in self.targets)


class NumberGoal(Goal):
    task: Number

    def __init__(self, task: Number, attempt: Any, scopes: list[Scope]) -> None:
        super().__init__(task, attempt, scopes)
        self.wanted: list[np.ndarray] = []
        for target, _s in self.targets:
            with suppress(Exception):
                if not any(np.array_equal(self._numbers(target), old) for old in self.wanted):
                    self.wanted.append(self._numbers(target))
        wanted = self.wanted[0]
        self.got = np.array([]) if attempt is None else self._numbers(attempt)
        self.before = task.misses(self.got, wanted)
        if wanted.ndim and 1 < len(wanted) <= _MOST_ROWS and self.got.shape == wanted.shape:
            is_right = (self.before <= 1).reshape(len(wanted), -1).all(axis=1)
            self.row = int(is_right.argmin())
            self.right_rows = tuple(
                k for k in np.flatnonzero(is_right).tolist() if not _is_small(wanted[k])
            )
            self.is_partial = not _is_small(wanted[self.row])
        self.is_weak = wanted.size <= _MOST_ROWS and _is_small(wanted[self.before > 1])
        self._first = int(np.argmax(self.before > 1))
        self._sought = [
            each.flat[self._first] for each in self.wanted if each.shape == wanted.shape
        ]

    def is_students(self, value: Any) -> bool:
        got = self._numbers(self._read(value))
        return got.shape == self.got.shape and np.allclose(got, self.got, 1e-12, 0, equal_nan=True)

    def mend(self, variables: Mapping[str, Any]) -> Mend | None:
        answer = self._read(variables[ANSWER])
        got = self._numbers(answer)
        if got.shape == self.got.shape != self.wanted[0].shape:  # a kind that takes other sizes too
            return Mend.NEARLY if self._is_accepted(answer) else None
        first = got.flat[self._first] if got.size > self._first else np.nan
        is_close = any(abs(first - x) <= 1e-3 * abs(x) + 1e-9 for x in self._sought)  # a sieve
        if is_close and (mend := self._mend_of_answer(answer, got)) is not None:
            return mend
        if self.step and self.task.misses(variables[self.step[0]], self.step[1]).max() <= EXACT:
            return None if _is_small(self.step[1]) else Mend.STEP
        return None

    def _mend_of_answer(self, answer: Any, got: np.ndarray) -> Mend | None:
        misses = [self.task.misses(got, wanted) for wanted in self.wanted]
        was_off = self.before > 1
        for each in misses:
            if each.shape == was_off.shape and each.max() <= 1 and self._is_accepted(answer):
                if (worst := max(each[was_off].max(), self._elsewhere(answer))) <= EXACT:
                    return Mend.WHOLE
                if worst <= min(_NEAR, self.before.max() / 1000):
                    return Mend.NEARLY
        if self.is_partial:
            is_kept = (misses[0][~was_off] <= 1).all()
            if is_kept and misses[0][self.row].max() <= EXACT and misses[0].max() > 1:
                return Mend.FIRST
        return None

    def residual(self, variables: Mapping[str, Any]) -> float:
        errors = self._numbers(self._read(variables[ANSWER])) - self.wanted[0]
        return float(errors[self.before > 1][0])

    def _read(self, value: Any) -> Any:
        return self.task.read(value)

    def _numbers(self, answer: Any) -> np.ndarray:
        return np.squeeze(np.asarray(answer, dtype=float))

    def _elsewhere(self, answer: Any) -> float:
        return 0.0


class FormulaGoal(NumberGoal):
    """Edits are sifted on one probe where the function is wrong, and confirmed on all."""

    task: Formula

    def __init__(self, task: Formula, attempt: Any, scopes: list[Scope]) -> None:
        self.probes = task.probes(s := scopes[0])
        self.probe, self.is_direct = self.probes[0], False
        try:
            self.probe = self.probes[task.first_failed_probe(attempt, s[task.name], s) or 0]
            attempt(*self.probe)
        except Exception:
            attempt = None
        super().__init__(task, attempt, scopes)
        self.is_weak = False

    def is_students(self, value: Any) -> bool:
        """A function that takes whole arrays is called directly from here on, which is quicker."""
        for self.is_direct in (True, False):
            with suppress(Exception):
                if super().is_students(value):
                    return True
        self._numbers(self._read(value))
        return False

    def _read(self, value: Any) -> Any:
        if not self.is_direct:
            return RecordedFunction(self.task, self.task.read(value), {})
        return lambda *args: Number.read(self.task, value(*copied(list(args), {})))

    def _numbers(self, answer: Any) -> np.ndarray:
        return super()._numbers(answer(*self.probe))

    def _elsewhere(self, answer: Any) -> float:
        least = np.inf
        for right, _s in self.targets:
            with suppress(Exception):  # an accepted route need not apply
                misses = (self.task.misses(answer(*a), right(*a)).max() for a in self.probes)
                least = min(least, max(misses))
        return least


class RootGoal(Goal):
    """For a root search that crashed before any check: one of the numbers still to be found."""

    def __init__(self, numbers: np.ndarray, count: int) -> None:
        self.count = count
        self.attempt, self.numbers = None, numbers[numbers != numbers.round(3)]

    def mend(self, variables: Mapping[str, Any]) -> Mend | None:
        got = np.asarray(variables[ANSWER], dtype=float).reshape(-1, 1)
        is_hit = np.isclose(got, self.numbers, rtol=1e-8, atol=0).any(axis=1)
        return Mend.WHOLE if got.size >= self.count and is_hit.all() else None


def goal_for(task: Task, attempt: Any, scopes: list[Scope]) -> Goal | None:
    """None for a figure, and for a decision or a name, which almost any edit would turn."""
    if isinstance(task, Formula):
        return FormulaGoal(task, attempt, scopes)
    if isinstance(task, Number):
        with suppress(IndexError, TypeError, ValueError):  # its answer may be more than numbers
            return NumberGoal(task, attempt, scopes)
    is_guess = attempt is None or isinstance(attempt, str | bool | int)
    return None if is_guess or isinstance(task, Plot) else Goal(task, attempt, scopes)


def _is_small(values: Any) -> bool:
    values = np.unique(values)
    return len(values) <= 2 and bool(np.all((values == values.round()) & (abs(values) < 100)))
