"""What every kind of task has in common."""

import dataclasses
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from relkit.i18n import _
from relkit.workbook.content import brief

if TYPE_CHECKING:
    from relkit.workbook.scope import Scope

Compute = Callable[["Scope"], Any]
_PLAIN = (str, int, float, list, tuple, set, frozenset, Mapping, np.ndarray, np.generic)


class Unanswered(Exception):
    """The placeholder `...` is still in the answer."""


@dataclass(frozen=True)
class Mistake:
    """A usual wrong computation and its hint. `compute` gives None where it does not apply.

    >>> from types import SimpleNamespace
    >>> upside_down = Mistake("This is the rate, not the mean life.", lambda s: s.rate)
    >>> upside_down.compute(SimpleNamespace(rate=0.002))
    0.002
    """

    hint: str
    compute: Compute


@dataclass(frozen=True)
class Alternative:
    """Another answer that earns full marks, and the note that goes with it.

    >>> Alternative("A year of 360 days is close enough.", always(24 * 360)).compute(None)
    8640
    """

    note: str
    compute: Compute


def route(compute: Compute) -> Alternative:
    """Another way to the same answer from earlier ones, so that a mistake in them is carried.

    >>> route(lambda s: 1 - s["availability"]).compute({"availability": 0.75})
    0.25
    """
    return Alternative("", compute)


@dataclass(frozen=True, eq=False)
class Task:
    """One checked answer. A new kind of task overrides `read`, `matches` and `near_miss`.

    It may also override `shown`, `locate` and `demonstrate`, to tell the student more.

    >>> class Parts(Task):
    ...     "A set of names, in any order."
    ...
    ...     def read(self, value):
    ...         return sorted(str(name).casefold() for name in value)
    ...
    ...     def near_miss(self, expected, s):
    ...         return expected[1:]
    >>> task = Parts("cut", "A minimal cut", always(["pump", "valve"]))
    >>> task.matches(task.read({"Valve", "pump"}), task.solve(None), None)
    True
    """

    name: str
    title: str
    solve: Compute
    _kw_only: KW_ONLY
    mistakes: Sequence[Mistake] = ()
    accept: Sequence[Alternative] = ()
    hint: str = ""  # a reminder of the idea, true whatever the student did
    formula: str | Callable[["Scope"], str] = ""  # a hint; shown once the answer is right
    steps: Callable[["Scope"], Mapping[str, Any]] = lambda s: {}  # intermediate values, by variable
    unit: str = ""  # shown after the student's value
    further: bool = False  # further work: checked, but worth no marks
    defines: bool = False  # right answers differ, and later tasks follow the student's

    reviewed: ClassVar[bool] = False

    @property
    def points(self) -> int:
        return 0 if self.further or self.reviewed else 1

    def read(self, value: Any) -> Any:
        """The student's value in the form that `solve` gives; an InputError says why not."""
        raise NotImplementedError

    def store(self, answer: Any) -> Any:
        """A read answer as JSON data. It is all that leaves a submission's process."""
        return plain(answer)

    def restore(self, stored: Any) -> Any:
        """The answer back from `store`. The data may be forged, so read it like any other."""
        return self.read(stored)

    def matches(self, answer: Any, expected: Any, s: "Scope") -> bool:
        return bool(answer == expected)

    def diagnose(self, answer: Any, expected: Any, s: "Scope") -> str:
        """Why a wrong answer that is none of the listed mistakes is wrong."""
        return self.advice()

    def advice(self) -> str:
        """What to say where nothing was detected: it must not read as a diagnosis."""
        if not self.hint:
            return _("Compare your work with the text above.")
        return _("Reminder: {hint}").format(hint=_(self.hint))

    def idea(self, s: "Scope") -> str:
        """Hint 1, before the formula."""
        return _(self.hint) if self.hint else ""

    def praise(self, answer: Any, s: "Scope") -> str:
        """What to add to a correct verdict."""
        return ""

    def shown(self, answer: Any, s: "Scope") -> str:
        """The student's own value for the verdict: short, rounded, without the unit; or ''.

        Hints show this task's right answers in the same way.
        """
        return brief(answer) if isinstance(answer, _PLAIN) else ""

    def locate(self, answer: Any, expected: Any, s: "Scope") -> str:
        """Hint 2: the place where a wrong `answer` is off, such as a row, a state or a link.

        It follows what the tutor finds in `steps`. `answer` is None until one could be read.
        With '', the tutor lists what the answer is built from.
        """
        return ""

    def demonstrate(self, answer: Any, expected: Any, s: "Scope", other: "Scope") -> str:
        """Hint 3: one missing piece, such as an arrow or a cut, or a worked example.

        `other` is another variant, whose answer differs from `expected` if any does. `answer`
        is None until one could be read. With '', the tutor works through `other`: its inputs,
        its `steps` and its answer.
        """
        return ""

    @property
    def is_personal(self) -> bool:
        """Whether its formula differs from student to student, and so is the answer itself."""
        return callable(self.formula)

    def stated_formula(self, s: "Scope") -> str:
        return self.formula(s) if callable(self.formula) else self.formula and _(self.formula)

    def carries(self, answer: Any, expected: Any, s: "Scope") -> bool:
        """Whether a wrong answer is a real attempt, from which later tasks can follow."""
        return True

    def near_miss(self, expected: Any, s: "Scope") -> Any:
        """A slightly wrong answer, which the tests expect to be refused."""
        raise NotImplementedError

    def key(self, expected: Any, s: "Scope") -> Any:
        """The answer as JSON data for the teacher's key."""
        return self.store(expected)

    def tolerance_note(self) -> str:
        """The sentence under the task that says how closely it is checked."""
        return ""


def always(answer: Any) -> Compute:
    """A solver or mistake that is the same for every student, such as a formula.

    >>> always(math.exp)("any scope")(0)
    1.0
    """
    return lambda s: answer


def plain(value: Any) -> Any:
    """Arrays, sets, dataclasses and the like as lists, dicts, text and numbers."""
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else str(float(value))
    if isinstance(value, int):
        return int(value)
    if isinstance(value, np.ndarray | np.generic):
        is_json = value.dtype.kind in "fiub" and np.isfinite(value).all()
        return value.tolist() if is_json else plain(value.tolist())
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, set | frozenset):
        return sorted((plain(item) for item in value), key=str)
    if isinstance(value, list | tuple | range):
        return [plain(item) for item in value]
    if dataclasses.is_dataclass(value):
        return {f.name: plain(getattr(value, f.name)) for f in dataclasses.fields(value)}
    if hasattr(value, "to_dict"):
        return plain(value.to_dict("list") if value.ndim == 2 else value.to_dict())
    return str(value)


def has_placeholder(value: Any, depth: int = 4) -> bool:
    if value is Ellipsis or (isinstance(value, str) and value.strip() in ("", "...", "…")):
        return True
    if isinstance(value, dict):
        value = list(value.values())
    elif isinstance(value, np.ndarray) and value.dtype == object:
        value = value.ravel().tolist()
    if depth and isinstance(value, list | tuple | set | frozenset):
        return any(has_placeholder(item, depth - 1) for item in value if not isinstance(item, str))
    return False
