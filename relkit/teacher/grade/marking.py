"""From a notebook to its marks. Answers are judged here, outside the process that made them."""

import re
import threading
import time
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from relkit import i18n
from relkit.errors import InputError
from relkit.i18n import _
from relkit.teacher.grade import wording
from relkit.teacher.grade.job import Job, Limits, Run
from relkit.teacher.grade.notebook import Cell, Notebook
from relkit.teacher.grade.plan import Plan, make_plan
from relkit.teacher.grade.processes import Launcher
from relkit.teacher.grade.runner import run_job
from relkit.teacher.grade.shipped import Shipped, shipped, solution
from relkit.teacher.grade.source import first_line, read_source
from relkit.workbook import LabSpec, StudentCode
from relkit.workbook.sheet import Sheet
from relkit.workbook.verdict import FULL_MARKS

FORMAT = 1
_CHORES = re.compile(r"relkit\.(plots|tables|datasets|i18n|errors|course|teacher|workbook)\.")
_INTERNALS = re.compile(
    r"relkit\.(?:course|teacher|workbook)\b|relkit import [\w, ]*\b(?:course|teacher|workbook)\b"
    r"|\._(?:sheet|spec)\b|relkit (?:key|solve)\b"
)
_FEWEST_TO_COMPARE = 3
_REPLAY_SECONDS = 10  # of processor time; one check of the largest answer takes about one
# Parsing and judging change the process's warning filters, so one thread does them at a time.
_ONE_AT_A_TIME = threading.Lock()


@dataclass
class TaskMark:
    task: str
    label: str
    status: str
    message: str
    points: int
    max_points: int
    saved: str | None  # the status in the notebook's saved output
    english: str  # the message, for the teacher's page
    text: str  # what the student wrote, in a task for review

    @property
    def differs(self) -> bool:
        return self.saved is not None and self.saved != self.status


@dataclass
class FailedCell:
    cell: int
    line: str
    reason: str
    message: str


@dataclass
class Marking:
    """All that follows from a notebook's content alone. Text is in its language, flags English."""

    tasks: list[TaskMark] = field(default_factory=list)
    failed_cells: list[FailedCell] = field(default_factory=list)
    flags: dict[str, str] = field(default_factory=dict)
    answers: str = ""  # a fingerprint of the answer cells, if enough are filled in to compare
    figures: list[str] = field(default_factory=list)

    @property
    def score(self) -> int:
        return sum(task.points for task in self.tasks)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Marking":
        tasks = [TaskMark(**task) for task in data["tasks"]]
        failed_cells = [FailedCell(**cell) for cell in data["failed_cells"]]
        return cls(tasks, failed_cells, data["flags"], data["answers"], data["figures"])


def lab_of(notebook: Notebook) -> str:
    if notebook.identity.lab is None:
        raise InputError(_("No cell opens a lab with `relkit.open_lab`."))
    return notebook.identity.lab


def code_of(notebook: Notebook) -> StudentCode:
    if notebook.identity.code is None:
        raise InputError(_('No cell sets the student code, as in `CODE = "0457"`.'))
    return StudentCode.parse(notebook.identity.code)


def mark(
    notebook: Notebook,
    launcher: Launcher,
    limits: Limits,
    cancel: threading.Event,
    figures: bool = True,
) -> Marking:
    code, lang = code_of(notebook).text, notebook.identity.lang
    with _ONE_AT_A_TIME:
        lab = shipped(lab_of(notebook), lang)
        plan = make_plan(notebook.cells, lab)
    run = run_job(Job(lab.spec.name, code, lang, plan.steps, figures), launcher, limits, cancel)
    with _ONE_AT_A_TIME:
        sheets = {each: _replayed(lab.spec, code, each, run) for each in {lang, "en"}}
        marking = Marking(answers=_fingerprint(plan.answers.items(), lab), figures=run.figures)
        with i18n.language(lang, lab.spec.folder):
            marking.failed_cells = _failed_cells(notebook, run)
            for task in lab.spec.by_name:
                pair = sheets[lang], sheets["en"]
                marking.tasks.append(_task_mark(task, *pair, notebook, plan, marking))
        marking.flags = _flags(notebook, lab, plan, run, marking)
    return marking


def _replayed(spec: LabSpec, code: str, lang: str, run: Run) -> Sheet:
    with i18n.language(lang, spec.folder):
        sheet = Sheet(spec, code)
        last = {entry["task"]: entry for entry in run.entries}
        deadline = time.thread_time() + _REPLAY_SECONDS
        for entry in run.entries:
            if time.thread_time() > deadline and entry is not last[entry["task"]]:
                continue  # a slow check in a loop must not hold up the class
            try:
                sheet.replay(entry)
            except Exception:  # the entry is forged, or beyond what its task foresaw
                if entry["task"] in spec.by_name:
                    problem = _("The answer could not be read.")
                    sheet.replay({"task": entry["task"], "problem": problem})
    return sheet


def _failed_cells(notebook: Notebook, run: Run) -> list[FailedCell]:
    failed = {}
    for failure in run.failures:
        if not failure.task or failure.reason != "error":  # else the task's message tells of it
            line = wording.one_line(first_line(notebook.cells[failure.cell - 1].source), 60)
            message = wording.failure_message(failure.reason, wording.one_line(failure.detail, 300))
            failed[failure.cell] = FailedCell(failure.cell, line, failure.reason, message)
    return list(failed.values())


def _task_mark(
    name: str, sheet: Sheet, english: Sheet, notebook: Notebook, plan: Plan, marking: Marking
) -> TaskMark:
    task = sheet.spec.task(name)
    status: str = "missing"
    if name in sheet.verdicts:
        status, message = sheet.verdict(name).status, sheet.verdict(name).message
    else:
        message = _why_missing(name, notebook, plan, marking)
    return TaskMark(
        task=name,
        label=sheet.spec.label(name),
        status=status,
        message=wording.plain_text(message, 2000),
        points=task.points if status in FULL_MARKS else 0,
        max_points=task.points,
        saved=notebook.saved.get(name),
        english=wording.plain_text(english.verdict(name).message, 2000),
        text=wording.plain_text(str(sheet.answers.get(name, "")), 20_000) if task.reviewed else "",
    )


def _culprit(task: str, plan: Plan, marking: Marking) -> FailedCell | None:
    """The failed cell that kept a task's answer from its check."""
    failed = {each.cell: each for each in marking.failed_cells}
    answer, check = plan.answers.get(task), plan.checks.get(task)
    if answer and answer.number in failed:
        return failed[answer.number]
    return failed.get(check.number) if answer and check else None


def _why_missing(task: str, notebook: Notebook, plan: Plan, marking: Marking) -> str:
    if culprit := _culprit(task, plan, marking):
        return f"{wording.cell_name(culprit.cell, culprit.line)}. {culprit.message}"
    if any(cell.task == task and not cell.is_code for cell in notebook.cells):
        return _("The answer cell has become a text cell. Change its type back to Code.")
    expression = shipped(lab_of(notebook), notebook.identity.lang).expressions[task]
    return _("A fresh run gave no value for `{variable}`.").format(variable=expression)


def _fingerprint(answers: Iterable[tuple[str, Cell]], lab: Shipped) -> str:
    """Of the answer cells that carry marks. Comments and layout make no difference."""
    last = dict(answers)
    cells = [last[task.name] for task in lab.spec.tasks if task.points and task.name in last]
    filled = [
        fingerprint
        for cell in cells
        if (fingerprint := read_source(cell.source).fingerprint) not in lab.blank
    ]
    return " ".join(filled) if len(filled) >= _FEWEST_TO_COMPARE else ""


def _flags(
    notebook: Notebook, lab: Shipped, plan: Plan, run: Run, marking: Marking
) -> dict[str, str]:
    readings = [(cell, read_source(cell.source)) for cell in notebook.cells if cell.is_code]
    lost = [t.task for t in marking.tasks if t.status == "missing"]
    found = {
        "cell-stopped": [
            f"cell {each.cell} ({each.reason})"
            for each in marking.failed_cells
            if each.reason != "error"
        ],
        "missing-module": [f.detail for f in run.failures if f.detail.startswith("ModuleNotFound")],
        "unfinished": [] if run.finished else ["the notebook's time ran out before its last cell"],
        "answer-not-found": [task for task in lost if not _culprit(task, plan, marking)],
        "saved-differs": [
            t.task for t in marking.tasks if t.saved in FULL_MARKS and t.status not in FULL_MARKS
        ],
        "check-replaced": [f"cell {c.number}" for c, reading in readings if reading.replaces_check],
        "solver-called": [
            *(
                f"{use[0]} in cell {cell.number}"
                for cell, reading in readings
                if (use := _INTERNALS.search(reading.code))
            ),
            *(
                f"{name} in cell {cell}"
                for cell, name in run.calls
                if _is_untaught(name, lab.taught[plan.owners.get(cell, "")])
            ),
        ],
        "same-as-solution": ["every answer cell"] * _is_solution(notebook, lab, marking),
    }
    return {flag: wording.one_line(", ".join(items), 500) for flag, items in found.items() if items}


def _is_untaught(function: str, taught: frozenset[str]) -> bool:
    name = function.rpartition(".")[2]
    is_plumbing = name.startswith("__") or "<" in function or _CHORES.match(function)
    return not is_plumbing and name not in taught


def _is_solution(notebook: Notebook, lab: Shipped, marking: Marking) -> bool:
    codes = ["example", code_of(notebook).text] if lab.spec.worked else ["example"]
    solutions = (solution(lab.spec.name, code, notebook.identity.lang) for code in codes)
    return bool(marking.answers) and any(
        marking.answers == _fingerprint(((cell.task, cell) for cell in cells), lab)
        for cells in solutions
    )
