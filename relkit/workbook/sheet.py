"""One student's answers to one lab, and the judging of them."""

import hashlib
import json
import warnings
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from relkit.errors import InputError
from relkit.i18n import _
from relkit.workbook.code import StudentCode
from relkit.workbook.formula import Formula, RecordedFunction
from relkit.workbook.scope import Scope
from relkit.workbook.spec import LabSpec, total
from relkit.workbook.task import Compute, Mistake, Task, Unanswered, has_placeholder, plain
from relkit.workbook.verdict import FULL_MARKS, Status, Verdict, headed

Entry = dict[str, Any]


class Sheet:
    """`check` turns an answer into a plain log entry, and `replay` judges that entry.

    The grader replays a submission's log in its own process, so its verdicts are the notebook's.
    An entry has `task` and one of `answer`, `problem` and `unanswered`; `calls` holds what the
    student's functions returned.
    """

    def __init__(self, spec: LabSpec, code: object) -> None:
        self.spec = spec
        self.code = replace(StudentCode.parse(code), year=spec.year)
        self.given = spec.given(self.code)
        self.reference = self._scope({})
        self.log: list[Entry] = []
        self.verdicts: dict[str, Verdict] = {}
        self.answers: dict[str, Any] = {}  # those that later tasks and views can build on
        self.attempts: dict[str, Any] = {}  # each task's last answer that could be read
        self.mistakes: dict[str, tuple[Mistake, Scope]] = {}  # the listed one that fits, if any
        self.blocked: set[str] = set()  # the tasks that could not follow an earlier answer
        self.compared_with: Scope | None = None  # in which the last answer was found wrong
        self._functions: dict[str, Callable[..., Any]] = {}
        self._carried_from: dict[str, list[str]] = {}

    @property
    def score(self) -> float:
        earned = (name for name, v in self.verdicts.items() if v.status in FULL_MARKS)
        return total(map(self.spec.points, earned))

    def data_digests(self) -> dict[str, str]:
        """A digest of each given value. Saved with the assignment, it shows the grader a change."""
        digests = {}
        for name, value in self.given.items():
            rounded = json.loads(json.dumps(plain(value)), parse_float=lambda x: f"{float(x):.6e}")
            digests[name] = hashlib.sha256(json.dumps(rounded).encode()).hexdigest()[:8]
        return digests

    def rehearse(self) -> None:
        """Solve every task now, so that no later check waits for its solver's imports."""
        for name in self.spec.by_name:
            with suppress(Exception):
                self.reference[name]

    def verdict(self, name: str) -> Verdict:
        """The task's last verdict; `unanswered` if it was never checked."""
        return self.verdicts.get(name) or headed(name, "unanswered", "")

    def check(self, name: str, value: Any) -> Verdict:
        task = self.spec.task(name)
        entry: Entry = {"task": name, "calls": {}}
        try:
            if has_placeholder(value):
                raise Unanswered
            answer = task.read(value)
            entry["answer"] = json.loads(json.dumps(task.store(answer)))
            if isinstance(task, Formula):
                self._functions[name] = answer
        except Unanswered:
            entry["unanswered"] = True
        except InputError as error:
            entry["problem"] = str(error)
        except Exception:  # a student can pass any object at all
            entry["problem"] = _("The answer could not be read.")
        return self.replay(entry)

    def replay(self, entry: Entry) -> Verdict:
        """Judge a log entry. An unknown task raises; an unreadable answer is a wrong one."""
        task = self.spec.task(entry.get("task", ""))
        self.answers.pop(task.name, None)
        self.attempts.pop(task.name, None)
        self.mistakes.pop(task.name, None)
        self.blocked.discard(task.name)
        self.compared_with = None
        self._carried_from.pop(task.name, None)
        status: Status
        try:
            with warnings.catch_warnings(action="ignore"):
                status, message, answer = self._judge(task, entry)
            if answer is not None:
                self.answers[task.name] = answer
        except Unanswered:
            status, message = "unanswered", _("Replace `...` with your answer, and run both cells.")
        except InputError as error:
            status, message = "wrong", str(error)
        self.log.append(entry)
        self.verdicts[task.name] = headed(task.name, status, message)
        return self.verdicts[task.name]

    def own_scope(self, calls: dict[str, Any] | None = None, but: str = "") -> Scope:
        """A scope with the student's own answers, `but` for one task's."""
        calls = {} if calls is None else calls
        answers = {}
        for name, answer in self.answers.items():
            task = self.spec.task(name)
            if name == but:
                continue
            if not isinstance(task, Formula):
                answers[name] = answer
            elif self.verdicts[name].status != "correct" or task.accept:
                answers[name] = RecordedFunction(task, self._functions.get(name), calls)
            else:
                answers[name] = self.reference[name]
        return self._scope(answers)

    def right_scope(self) -> Scope:
        """A scope with right answers, in the student's own form where several are right."""
        defining = {
            name: answer
            for name, answer in self.answers.items()
            if self.spec.task(name).defines and self.verdicts[name].status == "correct"
        }
        return self._scope(defining) if defining else self.reference

    def _scope(self, answers: dict[str, Any]) -> Scope:
        return Scope(self.code, self.given, self.spec.by_name, answers)

    def _restore(self, task: Task, entry: Entry) -> Any:
        if "problem" in entry:
            raise InputError(str(entry["problem"])[:1000])
        if "answer" not in entry:
            raise Unanswered
        try:
            if not all(_is_call(record) for record in entry["calls"].values()):
                raise ValueError
            if isinstance(task, Formula):
                return RecordedFunction(task, self._functions.get(task.name), entry["calls"])
            return task.restore(entry["answer"])
        except InputError:
            raise
        except Exception:
            raise InputError(_("The answer could not be read.")) from None

    def _judge(self, task: Task, entry: Entry) -> tuple[Status, str, Any]:
        """The status, the message, and the answer if later tasks can build on it."""
        answer = self.attempts[task.name] = self._restore(task, entry)
        if task.reviewed:
            return "review", _("Your teacher will read this."), answer

        right = self.right_scope()
        if (note := _accepted(task, answer, right)) is not None:
            return "correct", note, answer

        own = self.own_scope(entry["calls"])
        is_followed = True
        try:
            note = _accepted(task, answer, own)
        except Exception:  # nothing follows from the earlier answers
            is_followed = False
        if note is not None:
            faulty = self.faulty(own.tasks_used())
            if not faulty:
                return "correct", note, answer
            message = _(
                "This follows from your earlier answer, which is not right ({tasks}). "
                "It earns full marks here. After you mend that answer, run these cells again."
            )
            self._carried_from[task.name] = faulty
            tasks = ", ".join(map(self.spec.short_label, faulty))
            return "carried", message.format(tasks=tasks), answer

        blocking = self._blocking(own.tasks_used() - {task.name}, is_followed)
        own = self.compared_with = own if is_followed else right
        fitting = (
            (m, s) for s in (own, right) for m in task.mistakes if _fits(task, answer, m.compute, s)
        )
        if found := next(fitting, None):
            self.mistakes[task.name], message = found, _(found[0].hint)
        elif blocking and not is_followed:
            self.blocked.add(task.name)
            message = blocking  # a comparison with the right answer would mislead
        else:
            message = f"{blocking} {task.diagnose(answer, own[task.name], own)}".strip()
        return "wrong", message, answer if task.carries(answer, own[task.name], own) else None

    def _blocking(self, used: set[str], is_followed: bool) -> str:
        """What to say of the first wrong answer that a task rests on and cannot follow."""
        wrong = [n for n in self.spec.by_name if n in used and self.verdict(n).status == "wrong"]
        if not (lost := [n for n in wrong if not (is_followed and n in self.answers)]):
            return ""
        message = _(
            "This task builds on an answer that is not right yet and cannot be followed: {task}. "
            "Mend and check that one first, and then run these cells again."
        )
        return message.format(task=self.spec.label(lost[0]))

    def faulty(self, names: Iterable[str]) -> list[str]:
        """The tasks to mend first for the named answers to be correct."""
        causes = set()
        for name in set(names) & set(self.answers):
            if self.verdicts[name].status in ("wrong", "carried"):
                earlier = self._carried_from.get(name, [])
                causes.update([n for n in earlier if self.verdicts[n].status == "wrong"] or [name])
        return [name for name in self.spec.by_name if name in causes]


def _accepted(task: Task, answer: Any, s: Scope) -> str | None:
    """What to say of an answer that is right in this scope; None if it is not."""
    if task.matches(answer, s[task.name], s):
        return task.praise(answer, s)
    return next((_(a.note) for a in task.accept if _fits(task, answer, a.compute, s)), None)


def _fits(task: Task, answer: Any, compute: Compute, s: Scope) -> bool:
    try:
        candidate = compute(s)
        return candidate is not None and task.matches(answer, candidate, s)
    except Exception:  # a mistake need not be computable from a student's odd earlier answer
        return False


def _is_call(record: Any) -> bool:
    return isinstance(record, dict) and bool({"result", "problem", "unanswered"} & set(record))
