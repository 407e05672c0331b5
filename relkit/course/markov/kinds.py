"""The tasks that read results off the solved chain, and say more than the usual kinds."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Any

import numpy as np

from relkit.duplex.variants import SYMBOLS
from relkit.errors import InputError, suggestion
from relkit.i18n import _
from relkit.markov import Rate
from relkit.workbook import Mistake, Number, Plot, Scope, Task, number
from relkit.workbook.numbers import read_numbers
from relkit.workbook.task import Compute

from . import answers
from .graph_task import symbols_note

_MARGIN = 0.002


@dataclass(frozen=True, eq=False, kw_only=True)
class FromGraph(Number):
    """Another variant's numbers mean little without its graph, so the hints are the lab's own."""

    place: Compute  # the second hint
    example: str  # the third

    def locate(self, answer: Any, expected: Any, s: Scope) -> str:
        return str(self.place(s))

    def demonstrate(self, answer: Any, expected: Any, s: Scope, other: Scope) -> str:
        return _(self.example)


@dataclass(frozen=True, eq=False, kw_only=True)
class MeanTime(Number):
    """A time for which the textbook's figure, often a near one, is accepted too."""

    # Too small a graph gives this time too, and a listed mistake would hide the advice to mend it.
    one_element: Mistake

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        if self._agree(answer, self.one_element.compute(s)):
            return _(self.one_element.hint)
        return super().diagnose(answer, expected, s)

    def near_miss(self, expected: Any, s: Scope) -> Any:
        away = -1 if self.accept[0].compute(s) > expected else 1
        return expected * (1 + 3 * away * self.tolerance)


class MeanUpTime(MeanTime):
    """U is below the tolerance, so 1/f is told from the right answer by its last digits."""

    def matches(self, answer: Any, expected: Any, s: Scope) -> bool:
        return super().matches(answer, expected, s) and not self._is_cycle(answer, s)

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        if self._is_cycle(answer, s):
            return _(
                "This is 1/f, which includes the outage itself. Count only the hours spent up."
            )
        return super().diagnose(answer, expected, s)

    def _is_cycle(self, answer: Any, s: Scope) -> bool:
        margin = min(1e-9, abs(s["unavailability"]) / 10)
        return np.ndim(answer) == 0 and bool(abs(answer * s["frequency"] - 1) < margin)


class Sensitivities(Number):
    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        return symbols_note(s) or super().diagnose(answer, expected, s)

    def locate(self, answer: Any, expected: Any, s: Scope) -> str:
        fits = np.shape(answer) == expected.shape
        index = int(np.argmin(self._agreeing(answer, expected))) if fits else 0
        before = s["graph"].unavailability()
        return _(
            'Take `"{name}"`. `changed_U` should give {before} for the factor 1, and {after} for '
            "1.01. By how many per cent has U changed?"
        ).format(
            name=s.names[index],
            before=number(before, 7),
            after=number(before * (1 + expected[index] / 100), 7),
        )

    def demonstrate(self, answer: Any, expected: Any, s: Scope, other: Scope) -> str:
        return _(
            "Say that U goes from 0.002 to 0.00197. That is a change of −0.00003/0.002 = −0.015, "
            "or −1.5%, for 1% in the parameter. So S = −1.5."
        )


class Figure(Plot):
    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        return f"{super().diagnose(answer, expected, s)} {symbols_note(s)}".strip()

    def demonstrate(self, answer: Any, expected: Any, s: Scope, other: Scope) -> str:
        return _(
            'One curve is `values = [changed_U("mu", factor) for factor in factors]`, and then '
            '`ax.plot(factors, values, label="mu")`. Do that for each of `names`.'
        )


class ParameterToImprove(Task):
    """A parameter, and the sensitivity that makes it the one to improve."""

    def read(self, value: Any) -> Any:
        if isinstance(value, list | tuple) and len(value) == 2:
            name, size = parameter_name(value[0]), read_numbers(value[1])
            if size.ndim == 0:
                return name, float(size)
        raise InputError(_('Give a name and one number, as in `["mu", -1.234]`.'))

    def matches(self, answer: Any, expected: Any, s: Scope) -> bool:
        values = answers.changeable(s)
        return answer[0] in answers.leading(values) and self._is_its_own(answer, values)

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        values = answers.changeable(s)
        if answer[0] not in values:
            listed = ", ".join(f'`"{name}"`' for name in values)
            message = _("The parameters that can be changed are: {names}.").format(names=listed)
            return message + suggestion(answer[0], values)
        if not self._is_its_own(answer, values):
            message = _("This number is not your sensitivity to `{name}`, with its sign.")
            return message.format(name=answer[0])
        return _("Another parameter moves U more.") + " " + self.advice()

    def locate(self, answer: Any, expected: Any, s: Scope) -> str:
        places = ", ".join(f"`S[{s.names.index(n)}]` ({n})" for n in answers.changeable(s))
        return _("Choose among these: {places}.").format(places=places)

    def demonstrate(self, answer: Any, expected: Any, s: Scope, other: Scope) -> str:
        return _(
            "Say that `lam_s` has 0.312 and `mu_a` has −0.587. The second is larger in size, so "
            'the answer is `"mu_a"` with `-0.587`.'
        )

    def near_miss(self, expected: Any, s: Scope) -> Any:
        return expected[0], expected[1] + 3 * _MARGIN

    def tolerance_note(self) -> str:
        return _("Checked to ±{margin:g}.").format(margin=_MARGIN)

    def _is_its_own(self, answer: Any, values: dict[str, float]) -> bool:
        return bool(abs(answer[1] - values[answer[0]]) <= _MARGIN)


def parameter_name(value: Any) -> str:
    """The name in `g` for any of "alpha", "g.alpha", "α", "1 - α" and `g.alpha` itself."""
    if not isinstance(value, str | Rate):
        raise InputError(_("One name in quotes is expected."))
    typed = (value.formula if isinstance(value, Rate) else value).strip().casefold()[:100]
    for name, letter in SYMBOLS.items():
        if _bare(typed) in map(_bare, (name, letter, _(letter))):
            return name
    return typed


def _bare(name: str) -> str:
    return re.sub(r"^(1[-−])?(g\.)?", "", re.sub(r"[\s_]", "", unicodedata.normalize("NFKC", name)))
