"""Numeric tasks of lab 2 that have more to say than a plain `Number`."""

from typing import Any

import numpy as np

from relkit.i18n import _
from relkit.workbook import Number, Scope


class ByState(Number):
    """An array over the states, which the lesson counts from 0."""

    def _first_difference(self, off: np.ndarray) -> str:
        if off.all():
            return super()._first_difference(off)
        message = _("The first wrong value is at `{index}`, counting from 0.")
        return message.format(index=np.argwhere(off)[0].tolist())


class StateProbabilities(ByState):
    """Rounding to decimal places turns the smallest of them into zeros."""

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        if any(np.array_equal(answer, expected.round(places)) for places in range(2, 12)):
            return _("Do not round: the smallest probabilities are those that matter most here.")
        return super().diagnose(answer, expected, s)


class BalanceMatrix(ByState):
    """A matrix whose columns sum to zero."""

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        if np.shape(answer) == expected.shape:
            unbalanced = abs(answer.sum(axis=0)) > self.tolerance * abs(answer).max(axis=0)
            if unbalanced.any():
                message = _(
                    "The column of state {number} does not sum to zero. Each arrow out of a "
                    "state is added once in its column, and subtracted once on the diagonal."
                )
                return message.format(number=unbalanced.argmax())
        return super().diagnose(answer, expected, s)


class MeanTime(Number):
    """A time for which the textbook's figure, often a near one, is accepted too."""

    def near_miss(self, expected: Any, s: Scope) -> Any:
        away = -1 if self.accept[0].compute(s) > expected else 1
        return expected * (1 + 3 * away * self.tolerance)


class MeanUpTime(MeanTime):
    """U is below the tolerance, so 1/f cannot be refused, only remarked on."""

    def praise(self, answer: Any, s: Scope) -> str:
        if not np.isclose(answer * s["frequency"], 1, rtol=0, atol=s["unavailability"] / 10):
            return ""
        return _("Strictly, 1/f includes the outage itself. It is close only because U is small.")
