"""Listening to IPython: each cell that is run, and each error.

A plain script and the grader run no cell through IPython, so nothing is heard there.
"""

import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from types import TracebackType
from typing import Any

from relkit.workbook.tutor.cells import History
from relkit.workbook.tutor.errors import explain, is_students

_USUAL = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError)

Explainer = Callable[[BaseException, int], dict[str, str] | None]


class Watch:
    """One for a shell, whatever the number of labs. The lab opened last explains its errors."""

    def __init__(self, shell: Any) -> None:
        self.history = History(shell.user_ns)
        self.explainer: Explainer = lambda error, line: None
        self.blank_lines = 0  # at the top of the running cell
        self._shell = shell
        shell.events.register("pre_run_cell", self._begin)
        shell.events.register("post_run_cell", self._end)
        if not shell.custom_exceptions:
            shell.set_custom_exc(_USUAL, _show_short_traceback)
        if opening := getattr(shell.displayhook, "exec_result", None):
            self._begin(opening.info)

    @classmethod
    def of_this_shell(cls) -> "Watch | None":
        if "IPython" not in sys.modules or not (shell := sys.modules["IPython"].get_ipython()):
            return None
        if not hasattr(shell, "relkit_watch"):
            shell.relkit_watch = cls(shell)
        watch: Watch = shell.relkit_watch
        return watch

    def _begin(self, info: Any) -> None:
        source = info.raw_cell or ""
        self.blank_lines = source[: len(source) - len(source.lstrip())].count("\n")
        with suppress(Exception):
            # IPython drops the blank lines at the top, but the student sees them.
            source = "\n" * self.blank_lines + self._shell.transform_cell(source)
        self.history.begin(source)

    def _end(self, result: Any) -> None:
        from IPython.display import display

        error = result and (result.error_before_exec or result.error_in_exec)
        line = None
        if error is not None:
            frames = traceback.walk_tb(error.__traceback__)
            line = next((n + self.blank_lines for frame, n in frames if is_students(frame)), 0)
            with suppress(Exception):  # our error would hide the student's
                if said := self.explainer(error, line):
                    display(said, raw=True)
        self.history.end(line)


def _show_short_traceback(
    shell: Any, kind: type, error: Exception, trace: TracebackType, tb_offset: int | None = None
) -> None:
    """An error that will be explained is shown without the frames of libraries."""
    short = None
    with suppress(Exception):
        for frame, line in reversed(list(traceback.walk_tb(trace)) if explain(error) else []):
            if is_students(frame):
                short = TracebackType(short, frame, frame.f_lasti, line)
    if short is None:
        shell.showtraceback((kind, error, trace), tb_offset=tb_offset)
    else:
        shell.showtraceback((kind, error, short), tb_offset=0)
