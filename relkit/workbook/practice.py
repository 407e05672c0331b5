"""A problem to try before the defence."""

from dataclasses import replace
from typing import Any

from relkit import i18n
from relkit.errors import InputError
from relkit.i18n import _
from relkit.workbook.numeric import Number
from relkit.workbook.problems import Draw, as_html, written
from relkit.workbook.sheet import Sheet
from relkit.workbook.task import always, has_placeholder
from relkit.workbook.verdict import Status, Verdict, headed


class Practice:
    """It shows its text, which is `text`; `check` judges an answer. It earns no marks."""

    def __init__(self, sheet: Sheet, count: int) -> None:
        if not (kinds := sheet.spec.problems):
            raise InputError(_("This lab has no practice problems."))
        self._scope = sheet.reference
        self._language = i18n.current_language(), sheet.spec.folder
        draw = Draw(f"practice/{sheet.spec.name}/{sheet.code.number}/{count}")
        self._problem = kinds[count % len(kinds)].pose(draw, self._scope)
        self._misses = 0
        self.text = f"{self._problem.says()} {self._problem.tolerance_note()}"

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return f"<p>{as_html(self.text)}</p>"

    def check(self, answer: Any) -> Verdict:
        """Judge a number. The second wrong one gets the working."""
        with i18n.language(*self._language):
            return headed("practice", *self._judge(answer))

    def _judge(self, answer: Any) -> tuple[Status, str]:
        problem, s = self._problem, self._scope
        if has_placeholder(answer):
            return "unanswered", _("Put your number in place of `...`.")
        margin, reminder = problem.margin, _("Try once more, and you will see the working.")
        task = Number("", "", always(None), tolerance=0, absolute=margin, hint=reminder)
        try:
            answer = task.read(answer)
        except InputError as error:
            return "wrong", str(error)
        working = problem.says(problem.working)
        if task.matches(answer, problem.answer, s):
            return "correct", working
        self._misses += 1
        if self._misses > 1:
            right = f"{written(problem.answer)} {problem.unit}".strip()
            return "wrong", _("The answer is {answer}.").format(answer=right) + " " + working
        if problem.wrong is not None:
            usual = replace(task, absolute=problem.margin_of(problem.wrong))
            if usual.matches(answer, problem.wrong, s):
                return "wrong", problem.says(problem.reveals)
        return "wrong", task.diagnose(answer, problem.answer, s)
