"""Finding each task's answer cells, and adding the checks that a notebook lacks."""

from dataclasses import dataclass, field
from difflib import SequenceMatcher

from relkit.teacher.grade.job import Step
from relkit.teacher.grade.notebook import Cell
from relkit.teacher.grade.shipped import Shipped
from relkit.teacher.grade.source import Reading, names_in, read_source

_COPY_LIKENESS = 0.7
_USES_ANSWERS = {"ready", "show", "progress"}


@dataclass
class Plan:
    steps: list[Step] = field(default_factory=list)
    answers: dict[str, Cell] = field(default_factory=dict)  # each task's last answer cell
    owners: dict[int, str] = field(default_factory=dict)  # each answer cell's task
    checks: dict[str, Cell] = field(default_factory=dict)  # each task's last check cell


def make_plan(cells: list[Cell], lab: Shipped) -> Plan:
    """Every code cell in order, with a check after each answer that the notebook does not check.

    An added check waits for the next task, since the student may go on in another cell.
    """
    code = [(cell, read_source(cell.source)) for cell in cells if cell.is_code]
    finder = _Finder(lab, code)
    plan = finder.plan
    expressions = dict(lab.expressions)
    waiting: dict[str, Step] = {}
    for index, (cell, reading) in enumerate(code):
        answered, perhaps = finder.tasks_answered(index)
        checked = tuple(task for task in reading.checks if task in lab.expressions)
        if answered or checked or reading.mentioned & _USES_ANSWERS:
            due = [task for task in waiting if task not in (*answered, *checked)]
            plan.steps += [waiting.pop(task) for task in due]
        own = reading.fingerprint not in lab.given and reading.fingerprint not in lab.blank
        plan.steps.append(Step(cell.number, cell.source, checks=checked, own=own))
        for task in checked:
            plan.checks[task] = cell
        for task in answered:
            plan.answers[task] = cell
            plan.owners[cell.number] = task
        for task in (*answered, *(task for task in perhaps if task not in waiting)):
            expression = finder.renamed(task, reading) or expressions[task]
            waiting[task] = Step(cell.number, expression, task, cell.number, task in perhaps)
    plan.steps += waiting.values()
    last = cells[-1].number
    plan.steps += [Step(last, expressions[t], t) for t in expressions if t not in plan.answers]
    return plan


class _Finder:
    def __init__(self, lab: Shipped, code: list[tuple[Cell, Reading]]) -> None:
        self.plan = Plan()
        self._lab = lab
        self._code = code
        self._tagged = {cell.task for cell, _reading in code} & set(lab.expressions)
        self._own_checks = {t: e for _cell, r in code for t, e in r.checks.items() if e}
        self._current = ""  # the task that was answered last

    def tasks_answered(self, index: int) -> tuple[list[str], list[str]]:
        """The tasks that a cell answers, and those whose variables it may merely reuse."""
        cell, reading = self._code[index]
        if reading.fingerprint in self._lab.given and not cell.task:
            return [], []
        touched = [t for t, names in self._lab.variables.items() if names & reading.assigned]
        whole = [t for t in touched if self._lab.variables[t] <= reading.assigned]
        answered = self._by_metadata(cell, reading, touched) or self._first_answers(index, touched)
        answered = answered or [task for task in touched if self._is_copy(cell, task)][-1:]
        if answered:
            self._current = answered[-1]
            return answered, []
        return [], [task for task in whole if task in self.plan.answers]

    def renamed(self, task: str, reading: Reading) -> str:
        """The student's own check expression, if the cell sets its variables and not ours."""
        own = self._own_checks.get(task, "")
        differs = own and not self._lab.variables[task] & reading.assigned
        return own if differs and names_in(own) & reading.assigned else ""

    def _by_metadata(self, cell: Cell, reading: Reading, touched: list[str]) -> list[str]:
        # A copy keeps its metadata even when it is then put to another use.
        task = cell.task
        if task not in self._tagged:
            return []
        is_answer = task not in self.plan.answers or task in touched or self.renamed(task, reading)
        return [task] if is_answer else []

    def _first_answers(self, index: int, touched: list[str]) -> list[str]:
        upcoming = next((r.checks for _cell, r in self._code[index:] if r.checks), {})
        if checked_next := [task for task in touched if task in upcoming]:
            return checked_next
        taken: set[str] = set()
        found = []
        for task in touched:
            is_open = task not in self.plan.answers and task not in self._tagged
            if is_open and not taken & self._lab.variables[task]:
                taken |= self._lab.variables[task]
                found.append(task)
        return found

    def _is_copy(self, cell: Cell, task: str) -> bool:
        earlier = self.plan.answers.get(task)
        # Where metadata survived, a copied cell has it; pasted text is believed only nearby.
        if earlier is None or (self._tagged and task != self._current):
            return False
        likeness = SequenceMatcher(None, earlier.source[:1000], cell.source[:1000], autojunk=False)
        return likeness.quick_ratio() >= _COPY_LIKENESS and likeness.ratio() >= _COPY_LIKENESS
