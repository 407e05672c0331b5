"""The object that a notebook talks to."""

import copy
import html
import sys
import warnings
from collections.abc import Callable
from itertools import count
from types import SimpleNamespace
from typing import Any

from relkit import i18n
from relkit.errors import InputError, suggestion
from relkit.i18n import _
from relkit.workbook import handin
from relkit.workbook.content import Bundle, bundles, html_table
from relkit.workbook.drawing import watch_figures
from relkit.workbook.plot import Plot
from relkit.workbook.practice import Practice
from relkit.workbook.scope import Scope
from relkit.workbook.sheet import Sheet
from relkit.workbook.spec import LabSpec
from relkit.workbook.tutor.hints import Hint
from relkit.workbook.tutor.tutor import Tutor
from relkit.workbook.verdict import SIGNS, STATUS_NAMES, Verdict
from relkit.workbook.views import View, explorer


class Lab:
    """One lab, opened for one student code. `given` holds the student's data by name.

    >>> from relkit import open_lab
    >>> lab = open_lab("redundancy", "0457", edition=2)
    >>> lab.given.s1, lab.given.s2
    (5, 7)
    >>> lab.check("inputs", [0.0009, 0.975]).status
    'correct'
    """

    def __init__(self, spec: LabSpec, code: object, lang: str = "en") -> None:
        self._spec = spec
        self._lang = lang
        with self._language():
            self._sheet = Sheet(spec, code)
        self._tutor = Tutor(self._sheet, self._language)
        if any(isinstance(task, Plot) for task in spec.tasks):
            watch_figures()
        self._practised = count()
        # A copy: sorting it in place must not change what the checks expect.
        self.given = SimpleNamespace(**copy.deepcopy(self._sheet.given))

    def __repr__(self) -> str:
        return f"<Lab {self._spec.name} for {self._sheet.code.text}>"

    def assignment(self) -> None:
        """Show the student's data."""
        with self._language():
            code = self._sheet.code
            if code.is_example:
                note = _("This is the worked example. Put your own code into `CODE` above.")
                _display(bundles(f"**{note}**"))
            else:
                line = _("Student code: {code}")
                marked = html.escape(line).format(code=f"<code>{html.escape(code.text)}</code>")
                shown = {"text/html": marked, "text/plain": line.format(code=code.text)}
                _display([shown], {"relkit": {"given": self._sheet.data_digests()}})
            _display(bundles(self._spec.assignment(self._sheet.reference)))

    def check(self, task: str, answer: Any) -> Verdict:
        """Judge an answer as it is now. The verdict shows when this is a cell's last line.

        >>> from relkit import open_lab
        >>> lab = open_lab("redundancy", "0457", edition=2)
        >>> lab.check("ceiling", 0.025).message
        'This is the reciprocal of what is asked: the ratio is upside down.'
        """
        with self._language():
            return self._tutor.review(self._sheet.check(task, answer), answer, sys._getframe(1))

    def hint(self, task: str) -> Hint:
        """Help with a task: the idea, then the place, then a worked example. It costs no marks.

        >>> import relkit
        >>> relkit.open_lab("intro", "0457").hint("rate").step
        1
        """
        with self._language():
            return self._tutor.hint(task, sys._getframe(1).f_globals)

    def ready(self, *tasks: str) -> bool:
        """Whether these tasks have answers to build on. If not, say which are missing."""
        with self._language():
            note = self._waiting_for({self._spec.task(name).name for name in tasks})
            _display(note)
            return not note

    def show(self, view: str) -> None:
        """Show one of the lab's pictures, tables or sliders, drawn from the student's answers."""
        with self._language():
            if view not in self._spec.views:
                message = _("This lab has no picture '{name}'.").format(name=view)
                raise InputError(message + suggestion(view, self._spec.views))
            _display(self._view(self._spec.views[view]))

    def progress(self) -> None:
        """Show each task's last verdict and the marks so far."""
        with self._language():
            statuses = {name: self._sheet.verdict(name).status for name in self._spec.by_name}
            rows = [
                (self._spec.label(name), f"{SIGNS[status]} {_(STATUS_NAMES[status])}")
                for name, status in statuses.items()
            ]
            total = _("Marks so far: {score} of {max_score}.").format(
                score=self._sheet.score, max_score=self._spec.max_score
            )
            _display([html_table((_("Task"), _("Result")), rows), *bundles(f"**{total}**")])

    def practice(self) -> Practice:
        """A problem like those at the defence, for no marks. Each call gives the next kind.

        >>> import relkit
        >>> problem = relkit.open_lab("redundancy", "0457", edition=2).practice()
        >>> problem.check(-1).status
        'wrong'
        """
        with self._language():
            return Practice(self._sheet, next(self._practised))

    def hand_in(self) -> None:
        """Show buttons that check the saved notebook and export a report."""
        if not has_kernel():
            return
        with self._language():
            _display(handin.panel(self._sheet, self._step))

    def _step(self, step: Callable[..., list[Bundle]], *args: str) -> list[Bundle]:
        with self._language():
            return step(self._sheet, *args)

    def _language(self) -> Any:
        return i18n.language(self._lang, self._spec.folder)

    def _waiting_for(self, tasks: set[str]) -> list[Bundle]:
        missing = [n for n in self._spec.by_name if n in tasks and n not in self._sheet.answers]
        return self._note(_("First answer and check: {tasks}. Then run this cell again."), missing)

    def _blocked_by(self, tasks: list[str]) -> list[Bundle]:
        return self._note(_("This cannot be drawn until you mend: {tasks}."), tasks)

    def _note(self, message: str, tasks: list[str]) -> list[Bundle]:
        labels = ", ".join(map(self._spec.short_label, tasks))
        return bundles(f"*{message.format(tasks=labels)}*") if tasks else []

    def _view(self, view: View) -> list[Bundle]:
        import matplotlib.pyplot as plt

        if note := self._waiting_for(set(view.needs)):
            return note
        if wrong := [name for name in view.needs if self._sheet.verdict(name).status == "wrong"]:
            return self._blocked_by(wrong)
        s = self._sheet.own_scope()
        figures_before = set(plt.get_fignums())
        try:
            controls = view.controls(s) if callable(view.controls) else view.controls
            content = self._draw(view, s, {name: c.value for name, c in controls.items()})
            if note := self._waiting_for(s.tasks_used()):
                return note
            first = bundles(content)
        except Exception:
            if not (faulty := self._sheet.faulty(s.tasks_used())):
                raise
            return self._blocked_by(faulty)
        finally:
            for leftover in set(plt.get_fignums()) - figures_before:
                plt.close(leftover)

        def redraw(values: dict[str, Any]) -> list[Bundle]:
            with self._language():
                return bundles(self._draw(view, self._sheet.own_scope(), values))

        faulty = self._sheet.faulty(s.tasks_used())
        note = self._note(_("This uses your answers that are not right yet: {tasks}."), faulty)
        return note + ([explorer(controls, redraw, first)] if controls and has_kernel() else first)

    def _draw(self, view: View, s: Scope, values: dict[str, Any]) -> Any:
        with warnings.catch_warnings():
            if self._sheet.faulty(self._spec.by_name):
                warnings.simplefilter("ignore")  # wrong answers divide by zero and the like
            return view.draw(s, **values)


def has_kernel() -> bool:
    from IPython.core.getipython import get_ipython

    return hasattr(get_ipython(), "kernel")


def _display(parts: list[Bundle], metadata: dict[str, Any] | None = None) -> None:
    from IPython.display import display

    for part in parts:
        display(part, raw=True, metadata=metadata)
