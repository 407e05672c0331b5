"""The tasks in which the student writes and solves Kolmogorov's equations."""

from typing import Any

import numpy as np

from relkit.errors import InputError
from relkit.i18n import _
from relkit.markov import Chain
from relkit.workbook import Formula, Number, Scope
from relkit.workbook.task import Unanswered

from . import answers


class Equations(Formula):
    """Kolmogorov's equations of the first states; of as many more as the student likes."""

    def matches(self, answer: Any, expected: Any, s: Scope) -> bool:
        try:
            return super().matches(answer, expected, s)
        except InputError:  # they may be right for the student's own graph, which has more states
            return False

    def carries(self, answer: Any, expected: Any, s: Scope) -> bool:
        return False

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        got, wanted = self._coefficients(answer, s), self._coefficients(expected, s)
        if got.ndim != 2 or not answers.WRITTEN <= len(got) <= len(wanted):
            return _("Return a list of the derivatives: `[dp0, dp1, dp2]`.")
        if not (place := self._first_wrong_term(answer, expected, s)):
            return _("Each term is a rate times one probability, and there are no other terms.")
        if np.ptp(got[place[0]]) == 0:
            message = _("`dp{row}` does not depend on `p`. A flow is a rate times a probability.")
        elif not got[place]:
            message = _("`dp{row}` has no term with `p[{column}]`, but it needs one.")
        elif not wanted[place]:
            message = _(
                "`dp{row}` depends on `p[{column}]`, but no arrow leads from {column} to {row}."
            )
        elif self._agree(-got[place], wanted[place]):
            message = _("In `dp{row}`, the term with `p[{column}]` has the wrong sign.")
        else:
            message = _("In `dp{row}`, check the coefficient of `p[{column}]`.")
        return f"{message.format(row=place[0], column=place[1])} {self.advice()}"

    def locate(self, answer: Any, expected: Any, s: Scope) -> str:
        state, rates = (self._first_wrong_term(answer, expected, s) or (0,))[0], s["graph"].rates
        return _(
            "Look at state {state}. Arrows come in from: {sources}. Arrows go out to: {targets}. "
            "Each of them gives `dp{state}` a term."
        ).format(state=state, sources=numbered(rates[:, state]), targets=numbered(rates[state]))

    def demonstrate(self, answer: Any, expected: Any, s: Scope, other: Scope) -> str:
        row, column = self._first_wrong_term(answer, expected, s) or (0, 0)
        return _coefficient(s["graph"], row, column)

    def _coefficients(self, function: Any, s: Scope) -> np.ndarray:
        return np.array([function(*certain) for certain in self.probes(s)[1:]]).T

    def _first_wrong_term(self, answer: Any, expected: Any, s: Scope) -> tuple[int, ...]:
        try:
            got, wanted = self._coefficients(answer, s), self._coefficients(expected, s)
        except (TypeError, InputError, Unanswered):  # a hint may come before any function works
            return ()
        if got.ndim != 2 or len(got) > len(wanted):
            return ()
        off = np.argwhere(~self._agreeing(got, wanted[: len(got)]))
        return tuple(off[0].tolist()) if len(off) else ()

    def _agree(self, answer: Any, expected: Any) -> bool:
        if np.ndim(answer) == 1 and len(answer) >= answers.WRITTEN:
            expected = expected[: len(answer)]
        return super()._agree(answer, expected)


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

    def locate(self, answer: Any, expected: Any, s: Scope) -> str:
        return _(
            "`B` differs from `A` only in row {last}, the normalisation. `b` needs one number "
            "for each of the rows 0 to {last}."
        ).format(last=len(expected) - 1)

    def demonstrate(self, answer: Any, expected: Any, s: Scope, other: Scope) -> str:
        return _(
            "For the server's three states, `B[-1] = [1, 1, 1]` and `b = [0, 0, 1]`. The 1 in `b` "
            "stands in the row of the normalisation."
        )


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

    def locate(self, answer: Any, expected: Any, s: Scope) -> str:
        row, column = self._first_wrong_entry(answer, expected)
        return _(
            "`A` has {size} rows and {size} columns. Look at `A[{row}, {column}]`: it is the "
            "coefficient of `p[{column}]` in the equation of state {row}."
        ).format(size=len(expected), row=row, column=column)

    def demonstrate(self, answer: Any, expected: Any, s: Scope, other: Scope) -> str:
        return _coefficient(s["graph"], *self._first_wrong_entry(answer, expected))

    def _first_wrong_entry(self, answer: Any, expected: Any) -> tuple[int, int]:
        fits = np.shape(answer) == expected.shape
        first = int(np.argmin(self._agreeing(answer, expected))) if fits else 0
        return divmod(first, len(expected))


def numbered(chosen: Any) -> str:
    """The numbers of the states whose entries are not zero."""
    return ", ".join(map(str, np.flatnonzero(chosen)))


def _coefficient(chain: Chain, row: int, column: int) -> str:
    out = {chain.index(b): rate for a, b, rate in chain.arrows if chain.index(a) == column}
    if row == column:
        message = _(
            "All the arrows out of state {row} drain it, so in its own equation `p[{column}]` has "
            "the coefficient −({rate})."
        )
    elif row in out:
        message = _(
            "The arrow from {column} to {row} fills state {row}, so in that state's equation "
            "`p[{column}]` has the coefficient {rate}."
        )
    else:
        message = _(
            "No arrow leads from {column} to {row}, so in the equation of state {row} "
            "`p[{column}]` has the coefficient 0."
        )
    rates = [rate for target, rate in out.items() if row in (target, column)]
    return message.format(row=row, column=column, rate=" + ".join(rate.formula for rate in rates))
