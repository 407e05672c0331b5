"""What the grader asks of a worker, and what comes back. All of it is plain data."""

from dataclasses import dataclass, field
from typing import Any

MAX_OUTPUT = 10_000_000  # characters that one cell may print
MAX_FIGURES = 12
MAX_EVENT = 4 * 2**20  # bytes in one line sent back


@dataclass(frozen=True)
class Limits:
    cell_seconds: float = 30
    memory_mb: int = 2048
    processes: int = 32

    @property
    def notebook_seconds(self) -> float:
        """For all the runs of one notebook together."""
        return max(20 * self.cell_seconds, 120)


@dataclass(frozen=True)
class Step:
    """A cell to run, or, if `task` is set, an expression to check as that task's answer."""

    cell: int  # counted from 1, over cells of every type
    source: str
    task: str = ""
    unless_checked_since: int = 0  # skip if this cell or a later one has checked the task
    unless_right: bool = False  # skip if the task has its marks already
    checks: tuple[str, ...] = ()  # the tasks that the cell's own text checks
    own: bool = False  # the student wrote or changed it, so its figures are for review


@dataclass(frozen=True)
class Job:
    lab: str
    code: str
    lang: str
    steps: list[Step]
    figures: bool = True
    edition: int = 1


@dataclass(frozen=True)
class Failure:
    cell: int
    reason: str  # a key of `wording.FAILURES`
    detail: str = ""
    task: str = ""  # set if it was the grader's own check of this task that failed


@dataclass
class Run:
    entries: list[dict[str, Any]] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    figures: list[str] = field(default_factory=list)  # PNG in base64
    calls: list[tuple[int, str]] = field(default_factory=list)  # cell, library function
    steps_begun: int = 0
    finished: bool = False
