"""The tutor of one open lab."""

from collections import Counter
from dataclasses import replace
from typing import Any

from relkit.i18n import _
from relkit.workbook.sheet import Sheet
from relkit.workbook.tutor.hints import Hints, attempt, with_unit
from relkit.workbook.verdict import Hint, Verdict


class Tutor:
    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._asked: Counter[str] = Counter()

    def review(self, verdict: Verdict) -> Verdict:
        """The verdict with the student's own value, and the formula once it is earned."""
        task, s = self._sheet.spec.task(verdict.task), self._sheet.reference
        value, message = "", verdict.message
        if task.name in self._sheet.attempts:
            value = attempt(with_unit, task, self._sheet.attempts[task.name], s)
        if verdict.status == "correct" and (formula := attempt(task.stated_formula, s)):
            message = f"{message} {_('Formula: {formula}').format(formula=formula)}".strip()
        return replace(verdict, value=value, message=message)

    def hint(self, name: str, variables: dict[str, Any]) -> Hint:
        hints = Hints(self._sheet, self._sheet.spec.task(name), variables)
        step = self._asked[name] % 3 + 1
        self._asked[name] += 1
        message = (hints.idea, hints.place, hints.example)[step - 1]()
        return Hint(name, step, message, _("Hint {step} of 3.").format(step=step))
