"""The submission's side of a run: take the steps, and send back each answer as plain data.

Nothing here is trusted. A submission can rewrite all of it, and gains only the chance to send
answers of its choice, which it has anyway.
"""

import gc
import json
import os
import random
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from importlib import import_module
from types import FrameType
from typing import IO, Any

import matplotlib.pyplot as plt
import numpy as np
import psutil
from matplotlib.figure import Figure

from relkit import course, i18n
from relkit.teacher.grade.job import MAX_EVENT, MAX_FIGURES, Job, Limits, Step
from relkit.teacher.grade.picture import png
from relkit.teacher.grade.shell import CELL_FILE, Shell, Stopped
from relkit.workbook import Lab, LabSpec, StudentCode
from relkit.workbook.sheet import Sheet
from relkit.workbook.verdict import FULL_MARKS, Verdict

_MAX_FILE = 100 * 2**20


def warm_up(libraries: Iterable[str], labs: Iterable[str]) -> None:
    """Do once what every submission would otherwise do for itself."""
    for name in libraries:
        import_module(name)
    for name in labs:
        for lang in i18n.LANGUAGES:
            lab = course.open_lab(name, "example", lang, course.load(name).edition)
            i18n._("Correct")  # reads the catalogues
        lab._sheet.rehearse()
    i18n.set_language("en")
    figure, ax = plt.subplots()
    ax.semilogy([1, 10], label="$x$")
    ax.legend()
    png(figure)
    plt.close(figure)


class Executor:
    """Runs one job in this process, which is of no use afterwards."""

    def __init__(self) -> None:
        self._shell = Shell(self._send_figure)
        self._sheet: Sheet | None = None
        self._checked_in: dict[str, int] = {}  # the last cell that checked each task
        self._calls: set[tuple[str, str]] = set()
        self._figures: list[Figure] = []
        self._judge, self._open = Sheet.check, Lab.__init__
        # Pictures and tables carry no marks, and are most of a notebook's running time.
        for name in ("assignment", "show", "progress", "hand_in"):
            setattr(Lab, name, lambda *arguments, **settings: None)
        Sheet.check = lambda sheet, name, value: self._check(sheet, name, value)  # type: ignore[assignment, method-assign]

    def run(self, reader: IO[bytes], writer: IO[bytes]) -> None:
        request = json.loads(reader.readline())
        steps = [Step(**step) for step in request["job"].pop("steps")]
        self._job = Job(steps=steps, **request["job"])
        self._spec = course.load(self._job.lab, self._job.edition)
        Lab.__init__ = lambda *arguments: self._open_lab(*arguments)  # type: ignore[method-assign]
        self._writer, self._pid = writer, os.getpid()
        limits = Limits(**request["limits"])
        watcher = threading.Thread(target=_end_with, args=(reader,), daemon=True)
        watcher.start()
        _limit_resources(limits)
        gc.set_threshold(50_000)
        gc.enable()
        random.seed(0)  # an unseeded simulation must get the same marks every time
        np.random.seed(0)
        for index, self._step in enumerate(steps):
            if index in request["skip"]:
                self._checked_in |= dict.fromkeys(self._step.checks, self._step.cell)
            elif self._is_needed(self._step):
                self._send({"step": index})
                self._attempt(self._step, limits)
        self._send({"finished": True})
        watcher.join()  # alive, so that the grader can still find the processes it started

    def _is_needed(self, step: Step) -> bool:
        if not step.task:
            return True
        if self._checked_in.get(step.task, -1) >= step.unless_checked_since:
            return False
        is_right = self._sheet and self._sheet.verdict(step.task).status in FULL_MARKS
        return not (step.unless_right and is_right)

    def _attempt(self, step: Step, limits: Limits) -> None:
        try:
            with self._shell.limited(limits.cell_seconds):
                try:
                    self._take(step)
                except Exception:
                    self._shell.show_figures()
                    raise
                self._shell.show_figures()
        except BaseException as error:
            self._send(_failure(error))
        sys.settrace(None)
        with suppress(Exception):
            plt.close("all")

    def _take(self, step: Step) -> None:
        if not step.task:
            code = self._shell.compile(step.source, step.cell)
            sys.settrace(self._note_call)
            self._shell.run(code)
            return
        sys.settrace(self._note_call)
        answer = eval(compile(step.source, f"{CELL_FILE}0>", "eval"), self._shell.variables)
        with i18n.language(self._job.lang, self._spec.folder):
            self._check(self._sheet or Sheet(self._spec, self._job.code), step.task, answer)

    def _open_lab(self, lab: Lab, spec: LabSpec, *arguments: Any) -> None:
        """The teacher's year decides the data, whatever the notebook names."""
        self._open(lab, course.load(spec.name, spec.edition), *arguments)
        if self._is_graded(lab._sheet):
            self._sheet = lab._sheet  # the checks that the grader adds must reach `lab.ready`

    def _is_graded(self, sheet: Sheet) -> bool:
        code = StudentCode.parse(self._job.code)
        return sheet.spec is self._spec and sheet.code.number == code.number

    def _check(self, sheet: Sheet, name: str, value: Any) -> Verdict:
        if not self._is_graded(sheet):
            return self._judge(sheet, name, value)  # a look at another variant
        self._sheet = sheet
        self._checked_in[sheet.spec.task(name).name] = self._step.cell
        # A student's function shows what it calls when it is itself checked.
        with nullcontext() if callable(value) else _untraced():
            verdict = self._judge(sheet, name, value)
        self._send({"entry": sheet.log[-1]})
        return verdict

    def _note_call(self, frame: FrameType, event: str, argument: Any) -> None:
        """Report each of the library's functions that a cell's own code calls."""
        caller = frame.f_back
        if caller and (file := caller.f_code.co_filename).startswith(CELL_FILE):
            module = frame.f_globals.get("__name__")
            if isinstance(module, str) and module.startswith(("relkit.", "relkit_course_")):
                name = f"{module}.{frame.f_code.co_qualname}"
                if (file, name) not in self._calls:
                    self._calls.add((file, name))
                    self._send({"call": name, "cell": int(file[len(CELL_FILE) : -1])})

    def _send_figure(self, figure: Figure) -> None:
        is_wanted = self._job.figures and self._step.own and len(self._figures) < MAX_FIGURES
        if is_wanted and figure.axes and figure not in self._figures:
            self._figures.append(figure)
            # In Jupyter too, a figure that fails stops no cell.
            with _untraced(), suppress(Exception):
                if len(picture := png(figure)) < MAX_EVENT // 2:
                    self._send({"figure": picture})

    def _send(self, event: dict[str, Any]) -> None:
        if os.getpid() != self._pid:  # a cell has forked, and its copy has come this far
            os._exit(0)
        self._writer.write(json.dumps(event).encode() + b"\n")
        self._writer.flush()


@contextmanager
def _untraced() -> Iterator[None]:
    """Tracing slows Python by a third."""
    tracer = sys.gettrace()
    sys.settrace(None)
    try:
        yield
    finally:
        sys.settrace(tracer)


def _failure(error: BaseException) -> dict[str, str]:
    if isinstance(error, Stopped):
        return {"failed": str(error), "detail": ""}
    if isinstance(error, MemoryError | SystemExit):
        return {"failed": "memory" if isinstance(error, MemoryError) else "exit", "detail": ""}
    detail = type(error).__name__
    with suppress(Exception):
        text = error.msg if isinstance(error, SyntaxError) else str(error)
        detail += f": {text[:1000]}" if text else ""
    return {"failed": "error", "detail": detail}


def _end_with(reader: IO[bytes]) -> None:
    """The grader closes the pipe when it is done, and so does its death."""
    with suppress(OSError):
        os.read(reader.fileno(), 1)
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            process.kill()
    os._exit(0)


def _limit_resources(limits: Limits) -> None:
    """The grader watches memory on every system; these act at once where the system has them."""
    if sys.platform == "win32":
        return
    import resource

    wanted = {resource.RLIMIT_CORE: 0, resource.RLIMIT_FSIZE: _MAX_FILE}
    if sys.platform == "linux":
        # Libraries and threads reserve far more addresses than they use.
        reserved = psutil.Process().memory_info().vms + 512 * 2**20
        wanted[resource.RLIMIT_AS] = reserved + limits.memory_mb * 2**20
    for kind, limit in wanted.items():
        with suppress(ValueError, OSError):  # it is lower already
            resource.setrlimit(kind, (limit, limit))
