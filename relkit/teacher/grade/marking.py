"""From a notebook to its marks. Answers are judged here, outside the process that made them."""

import re
import threading
import time
from dataclasses import dataclass, field
from typing import Any

from relkit import course, i18n
from relkit.errors import InputError
from relkit.i18n import _
from relkit.teacher import lesson
from relkit.teacher.grade import wording
from relkit.teacher.grade.job import Job, Limits, Run
from relkit.teacher.grade.notebook import Notebook
from relkit.teacher.grade.plan import Plan, make_plan
from relkit.teacher.grade.processes import Launcher
from relkit.teacher.grade.runner import run_job
from relkit.teacher.grade.shipped import Shipped, shipped, solution
from relkit.teacher.grade.source import first_line, read_source
from relkit.workbook import LabSpec, StudentCode
from relkit.workbook.sheet import Sheet
from relkit.workbook.spec import total
from relkit.workbook.verdict import FULL_MARKS

FORMAT = 1
_CHORES = re.compile(r"relkit\.(plots|tables|datasets|i18n|errors|course|teacher|workbook)\.")
_INTERNALS = re.compile(
    r"relkit\.(?:course|teacher|workbook)\b|relkit import [\w, ]*\b(?:course|teacher|workbook)\b"
    r"|\._(?:sheet|spec)\b|relkit (?:key|solve)\b"
)
_SAME_AS = {
    "reliability": ["sf"],
    "unreliability": ["cdf"],
    "mean_life": ["mean", "mean_time_to_failure"],
}
_FEWEST_TO_COMPARE = 3
_NEAR_COPY = 0.8  # the share of the answer cells that are the solution's
_REPLAY_SECONDS = 10  # of processor time; one check of the largest answer takes about one
# Parsing and judging change the process's warning filters, so one thread does them at a time.
_ONE_AT_A_TIME = threading.Lock()


@dataclass
class TaskMark:
    task: str
    label: str
    status: str
    message: str
    points: float
    max_points: float
    saved: str | None  # the status in the notebook's saved output
    english: str  # the message in the teacher's language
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
    """All that follows from a notebook's content alone. Flags are in the teacher's language."""

    tasks: list[TaskMark] = field(default_factory=list)
    failed_cells: list[FailedCell] = field(default_factory=list)
    flags: dict[str, str] = field(default_factory=dict)
    answers: str = ""  # a fingerprint of the answer cells, if enough are filled in to compare
    figures: list[str] = field(default_factory=list)

    @property
    def score(self) -> float:
        return total(task.points for task in self.tasks)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Marking":
        tasks = [TaskMark(**task) for task in data["tasks"]]
        failed_cells = [FailedCell(**cell) for cell in data["failed_cells"]]
        return cls(tasks, failed_cells, data["flags"], data["answers"], data["figures"])


class UnknownLab(InputError):
    """The notebook opens a lab, or an edition of one, that the grader lacks."""


def spec_of(notebook: Notebook) -> LabSpec:
    """The lab in the notebook's edition, with the teacher's marks and year."""
    name, edition = lab_of(notebook), notebook.identity.edition
    if name not in course.folders(course.current()):
        message = _(
            "The notebook opens the lab '{name}', which is not here. "
            "If it is a teacher's own, name the folder of its course with --course."
        )
        raise UnknownLab(message.format(name=wording.one_line(name, 60)))
    if edition is not None and not 1 <= edition <= (latest := course.load(name).edition):
        message = _("The notebook is of edition {edition}, and the latest here is {latest}.")
        raise UnknownLab(message.format(edition=edition, latest=latest))
    return course.load(name, edition)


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
    teachers = i18n.current_language()
    with _ONE_AT_A_TIME:
        lab = shipped(spec_of(notebook), lang)
        plan = make_plan(notebook.cells, lab)
    job = Job(lab.spec.name, code, lang, plan.steps, figures, lab.spec.edition)
    run = run_job(job, launcher, limits, cancel)
    with _ONE_AT_A_TIME:
        sheets = {each: _replayed(lab.spec, code, each, run) for each in {lang, teachers}}
        marking = Marking(answers=_fingerprint(plan, lab), figures=run.figures)
        with i18n.language(lang, lab.spec.folder):
            marking.failed_cells = _failed_cells(notebook, run)
            for task in lab.spec.by_name:
                pair = sheets[lang], sheets[teachers]
                marking.tasks.append(_task_mark(task, *pair, notebook, plan, marking))
        marking.flags = _flags(notebook, lab, plan, run, marking)
        marking.flags |= _other_course(notebook, sheets[lang])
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
        points=sheet.spec.points(name) if status in FULL_MARKS else 0,
        max_points=sheet.spec.points(name),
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
    expression = shipped(spec_of(notebook), notebook.identity.lang).expressions[task]
    return _("A fresh run gave no value for `{variable}`.").format(variable=expression)


def _fingerprint(plan: Plan, lab: Shipped) -> str:
    """Of the code that earns marks. Comments, layout and printing make no difference."""
    cells = [plan.answers[task] for task in lab.compared if task in plan.answers]
    filled = [work for cell in cells if (work := read_source(cell.source).work) not in lab.blank]
    return " ".join(filled) if len(filled) >= _FEWEST_TO_COMPARE else ""


def _flags(
    notebook: Notebook, lab: Shipped, plan: Plan, run: Run, marking: Marking
) -> dict[str, str]:
    readings = [(cell, read_source(cell.source)) for cell in notebook.cells if cell.is_code]
    lost = [t.task for t in marking.tasks if t.status == "missing"]
    found = {
        "cell-stopped": [
            f"{_cell(each.cell)} ({each.reason})"
            for each in marking.failed_cells
            if each.reason != "error"
        ],
        "missing-module": [f.detail for f in run.failures if f.detail.startswith("ModuleNotFound")],
        "unfinished": [] if run.finished else [_("the time ran out before the last cell")],
        "answer-not-found": [task for task in lost if not _culprit(task, plan, marking)],
        "saved-differs": [
            t.task for t in marking.tasks if t.saved in FULL_MARKS and t.status not in FULL_MARKS
        ],
        "check-replaced": [_cell(c.number) for c, reading in readings if reading.replaces_check],
        "solver-called": [
            *(
                _in_cell(use[0], cell.number)
                for cell, reading in readings
                if (use := _INTERNALS.search(reading.code))
            ),
            *(
                _in_cell(name, cell)
                for cell, name in run.calls
                if _is_untaught(name, lab.taught[plan.owners.get(cell, "")])
            ),
        ],
        "same-as-solution": _as_solution(notebook, lab, marking),
    }
    return {flag: wording.one_line(", ".join(items), 500) for flag, items in found.items() if items}


def _is_untaught(function: str, taught: frozenset[str]) -> bool:
    name = function.rpartition(".")[2]
    is_plumbing = name.startswith("__") or "<" in function or _CHORES.match(function)
    return not is_plumbing and not {name, *_SAME_AS.get(name, ())} & taught


def _cell(number: int) -> str:
    return _("cell {number}").format(number=number)


def _in_cell(name: str, number: int) -> str:
    return _("{name} in cell {number}").format(name=name, number=number)


def _as_solution(notebook: Notebook, lab: Shipped, marking: Marking) -> list[str]:
    """Honest answers to the first, short tasks are alike, so a copy must reach further."""
    spec, filled, solved = lab.spec, marking.answers.split(), lab.solved
    if lesson.is_latest(spec) and lesson.worked(spec):
        solved = solved | solution(spec, code_of(notebook).text, notebook.identity.lang)
    same = sum(work in solved for work in filled)
    if same < max(_NEAR_COPY * len(filled), 0.6 * len(lab.compared), _FEWEST_TO_COMPARE):
        return []
    return [_("{same} of {count} answer cells").format(same=same, count=len(filled))]


def _other_course(notebook: Notebook, sheet: Sheet) -> dict[str, str]:
    """How the notebook differs from what the teacher set."""
    spec, year, found = sheet.spec, notebook.identity.year, {}
    if spec.name not in course.names(with_intro=True):
        found["other-lab"] = _("the course does not list {lab}").format(lab=spec.name)
    if not lesson.is_latest(spec):
        message = _("edition {edition}; the course has edition {latest}")
        latest = course.load(spec.name).edition
        found["other-edition"] = message.format(edition=spec.edition, latest=latest)
    digests = sheet.data_digests()
    if year != spec.year:
        message = _("the notebook's year: {year}; graded with the course's: {teachers}")
        years = (wording.one_line(each, 40) or _("none") for each in (year, spec.year))
        found["other-year"] = message.format(year=next(years), teachers=next(years))
    elif changed := [n for n in digests if notebook.given.get(n, digests[n]) != digests[n]]:
        message = _("it was last run with another code or version of the lab, and other {names}")
        found["other-data"] = message.format(names=", ".join(changed))
    return found
