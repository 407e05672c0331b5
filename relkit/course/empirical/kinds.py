"""The kinds of task that only lab 4 has."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from relkit import goodness
from relkit.errors import InputError, suggestion
from relkit.fitting import fit
from relkit.i18n import _
from relkit.workbook import Choice, Formula, Number, Scope, Task, number
from relkit.workbook.numbers import read_numbers

from . import answers, data, design

RATIO_TOLERANCE = 0.01


class DesignLaw(Formula):
    """A distribution function, whose faults are told by the age at which they begin."""

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        age = self._first_wrong_age(answer, s)
        where = _("Of the ages tried, the first with a wrong F is {t:g} hours.").format(t=age)
        return f"{where} {super().diagnose(answer, expected, s)}"

    def demonstrate(self, answer: Any, expected: Any, s: Scope, other: Scope) -> str:
        age = self._first_wrong_age(answer, s)
        sudden, wear = map(number, design.areas(s, age))
        message = _(
            "Up to {t:g} hours the area is {sudden} for sudden failures and {wear} for wear. "
            "Together they give F = {share}."
        )
        return message.format(t=age, sudden=sudden, wear=wear, share=number(design.cdf(s, age)))

    def _first_wrong_age(self, answer: Any, s: Scope) -> float:
        ages = answers.design_ages(s)
        if answer is None or np.shape(shares := answer(ages)) != ages.shape:
            return ages[-3]
        return ages[np.argmin(self._agreeing(shares, design.cdf(s, ages)))]


class Candidate(Choice):
    """Later tasks follow any law that leaves Pearson's test enough groups."""

    def carries(self, answer: Any, expected: Any, s: Scope) -> bool:
        return answer in answers.pearson_tests(s.times)

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        if answer in data.CANDIDATES:
            return _("This law is far from your sample.") + " " + self.advice()
        return super().diagnose(answer, expected, s)

    def locate(self, answer: Any, expected: Any, s: Scope) -> str:
        return _("Measured against the first, your hazard bars begin {bars}.").format(bars=_bars(s))

    def demonstrate(self, answer: Any, expected: Any, s: Scope, other: Scope) -> str:
        message = _("Hazard bars that begin {bars} suit the law `{law}`.")
        return message.format(bars=_bars(other), law=other[self.name])


def _bars(s: Scope) -> str:
    hazard = goodness.histogram(s.times).hazard
    return ", ".join(f"{bar:.1f}" for bar in hazard[:6] / hazard[0])


@dataclass(frozen=True, eq=False, kw_only=True)
class Grouping(Number):
    """Any rising list of interval numbers is a grouping, and is carried whatever its length."""

    expected: str  # the task with the expected counts

    def carries(self, answer: Any, expected: Any, s: Scope) -> bool:
        return np.size(answer) > 1 and np.array_equal(
            answer, np.intersect1d(answer, np.arange(len(s[self.expected])))
        )

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        return self.advice()  # the usual diagnosis would tell the number of groups


def caveat(name: str, s: Scope) -> str:
    """What is amiss with a law that is rightly chosen, for want of a better one; or ''."""
    if answers.choices(s)[1][name] > 1:
        return _(
            "No law passes all three tests. This one is only the least bad, so its forecasts are "
            "rough."
        )
    if not answers.has_like_spread(fit(s.times, law=name).law, s["characteristics"]):
        return _("This law passes, but its v is far from the sample's, so do not trust its tails.")
    return ""


class FinalChoice(Task):
    """A law's name, with the largest ratio of its statistics to their limits."""

    def read(self, value: Any) -> Any:
        is_pair = isinstance(value, list | tuple) and len(value) == 2
        if not (is_pair and isinstance(value[0], str)) or read_numbers(value[1]).ndim:
            raise InputError(_("A law's name in quotes and one number are expected."))
        name = value[0].strip().casefold()[:100]
        if name not in data.CANDIDATES:
            listed = ", ".join(f'`"{option}"`' for option in data.CANDIDATES)
            message = _("Choose one of: {options}.").format(options=listed)
            raise InputError(message + suggestion(name, data.CANDIDATES))
        return name, float(read_numbers(value[1]))

    def matches(self, answer: Any, expected: Any, s: Scope) -> bool:
        return not self._fault(answer, s)

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        return self._fault(answer, s)

    def praise(self, answer: Any, s: Scope) -> str:
        return caveat(answer[0], s)

    def locate(self, answer: Any, expected: Any, s: Scope) -> str:
        return self._fault(answer, s) if answer else ""

    def demonstrate(self, answer: Any, expected: Any, s: Scope, other: Scope) -> str:
        name, ratio = other[self.name]
        rows = answers.own_tests(other)[name]
        ratios = ", ".join(f"{found:.4g} / {limit:.4g}" for found, limit in rows)
        message = _("For another sample and the law `{law}`: `max({ratios})` is {ratio:.3f}.")
        return message.format(law=name, ratios=ratios, ratio=ratio)

    def near_miss(self, expected: Any, s: Scope) -> Any:
        return expected[0], expected[1] * (1 + 3 * RATIO_TOLERANCE)

    def tolerance_note(self) -> str:
        return _("Checked to {percent:g}%.").format(percent=100 * RATIO_TOLERANCE)

    def _fault(self, answer: Any, s: Scope) -> str:
        (name, ratio), (laws, ratios) = answer, answers.choices(s)
        if name not in ratios:
            return _("This law leaves too few groups to be tested.")
        # The number first: without it, the verdicts must not tell the laws apart.
        if not abs(ratio / ratios[name] - 1) <= RATIO_TOLERANCE:
            return _("`ratio` is not this law's largest ratio of a statistic to its limit.")
        if name in laws:
            return ""
        if ratios[name] > 1:
            return _("The ratio is right, and it rejects this law. Another law has a smaller one.")
        return _("This law passes the tests, but its v is far from your sample's.")


class ServiceLog(Number):
    """The rows `ages` and `failed`, whose faults are told by the record."""

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        if not (place := self.locate(answer, expected, s)):
            return super().diagnose(answer, expected, s)
        return f"{place} {self.advice()}"

    def locate(self, answer: Any, expected: Any, s: Scope) -> str:
        if np.shape(answer) != expected.shape:
            return ""
        row, record = self._first_wrong(answer, expected)
        message = _("The first wrong value in `{name}` is that of the record `{record}`.")
        return message.format(name=self.names[row], record=s.log[record])

    def demonstrate(self, answer: Any, expected: Any, s: Scope, other: Scope) -> str:
        is_read = np.shape(answer) == expected.shape
        record = self._first_wrong(answer, expected)[1] if is_read else 0
        age, failed = expected[:, record]
        message = _("The record `{record}` gives {age:g} hours and d = {failed:g}.")
        return message.format(record=s.log[record], age=age, failed=failed)

    def _first_wrong(self, answer: Any, expected: Any) -> Any:
        return np.unravel_index(np.argmin(self._agreeing(answer, expected)), expected.shape)
