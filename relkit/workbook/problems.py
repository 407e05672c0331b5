"""Short problems with fresh numbers and open questions: what a lab's defence is made of."""

import html
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from numbers import Integral, Real
from typing import Any, TypeVar

from relkit.errors import InputError
from relkit.i18n import _
from relkit.workbook.code import seeded
from relkit.workbook.content import number
from relkit.workbook.numeric import Number
from relkit.workbook.scope import Scope
from relkit.workbook.task import always

Item = TypeVar("Item")
TOLERANCE = 0.02  # room for a calculator's rounded steps
_TRIES = 100
_POWER = re.compile(r"\^\(((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\)")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Draw:
    """Round numbers for a problem. The same seed gives the same ones on every platform.

    >>> draw = Draw("a seed")
    >>> 1e-4 <= draw.number(1e-4, 9e-4) <= 9e-4, draw.whole(3, 3), draw.choice(["hot"])
    (True, 3, 'hot')
    """

    def __init__(self, seed: str) -> None:
        self._source = seeded(seed)

    def number(self, low: float, high: float, digits: int = 2) -> float:
        """A number between the two, with this many significant digits."""
        return float(f"{low + (high - low) * self._source.random():.{digits}g}")

    def whole(self, low: int, high: int, step: int = 1) -> int:
        """A whole number from `low` to `high`, both included."""
        return self.choice(range(low, high + 1, step))

    def choice(self, items: Sequence[Item]) -> Item:
        return items[int(self._source.random() * len(items))]

    def sample(self, items: Sequence[Item], count: int) -> list[Item]:
        """Up to `count` different items, in a random order."""
        return sorted(items, key=lambda item: self._source.random())[:count]


@dataclass(frozen=True)
class Problem:
    """A problem with one number for its answer, which is exact if it is an `int`.

    `text`, `working` and `reveals` are plain text with `{name}` for each of `values`, and for
    `{answer}`; `e^(−x)` is a power. `wrong` is the usual wrong answer, and `reveals` says what
    the student who gives it has missed.

    >>> Problem("λ = {rate} per hour. Find T.", "T = 1/λ = {answer}", 4e4, {"rate": 2.5e-5}).says()
    'λ = 2.5·10⁻⁵ per hour. Find T.'
    """

    text: str
    working: str
    answer: float
    values: Mapping[str, Any]
    _kw_only: KW_ONLY
    unit: str = ""
    wrong: float | None = None
    reveals: str = ""
    probability: bool = False  # near 1, judge by the complement

    @property
    def margin(self) -> float:
        return self.margin_of(self.answer)

    def margin_of(self, value: float) -> float:
        """How far off a number may be to count as this one: the answer, or the usual wrong one."""
        if isinstance(self.answer, Integral):
            return 0.0
        size = abs(value)
        return TOLERANCE * (min(size, abs(1 - size)) if self.probability else size)

    def tolerance_note(self) -> str:
        """The sentence that tells the student how closely the answer is checked."""
        if not self.margin:
            return _("The answer must be exact.")
        alike = Number("", "", always(None), tolerance=TOLERANCE, probability=self.probability)
        return alike.tolerance_note()

    def says(self, template: str | None = None) -> str:
        """The text, or another of the templates, with the numbers in it."""
        values = {"answer": self.answer, **self.values}
        template = self.text if template is None else template
        return template.format(**{name: written(value) for name, value in values.items()})


@dataclass(frozen=True)
class ProblemKind:
    """`make(draw, s)` gives a `Problem`. It is `own` if it is about the student's own variant.

    >>> def mean_life(draw, s):
    ...     rate = draw.number(1e-4, 9e-4)
    ...     return Problem("λ = {rate}. Find T.", "T = 1/λ", 1 / rate, {"rate": rate})
    >>> 1000 < ProblemKind("The mean life", mean_life).pose(Draw("a seed"), None).answer <= 10_000
    True
    """

    title: str
    make: Callable[[Draw, Scope], Problem]
    own: bool = False

    def pose(self, draw: Draw, s: Scope) -> Problem:
        """Numbers for which the usual wrong answer would pass for right are drawn again."""
        for _try in range(_TRIES):
            problem = self.make(draw, s)
            if problem.wrong is None or abs(problem.wrong - problem.answer) > 3 * problem.margin:
                return problem
        message = _("In the problem '{title}' the usual wrong answer equals the right one.")
        raise InputError(message.format(title=_(self.title)))


@dataclass(frozen=True)
class OpenQuestion:
    """A question to answer in words, and what a good answer must mention.

    >>> OpenQuestion("Why does a cold spare last longer?", "It does not age while it waits.").text
    'Why does a cold spare last longer?'
    """

    text: str
    answer: str


def written(value: Any) -> str:
    """A value as on paper: five digits, a power of ten where it is small, `;` in a list."""
    if isinstance(value, str):
        return value
    if not isinstance(value, Real):
        return "; ".join(map(written, value))
    digits, _e, exponent = number(float(value)).partition("e")
    if exponent:
        digits += "·10" + str(int(exponent)).translate(_RAISED)
    return digits.replace("-", "−")


def runs(text: str) -> list[Any]:
    """The text cut at each `^(...)`. A power is a list of runs of its own."""
    return [runs(run) if index % 2 else run for index, run in enumerate(_POWER.split(text))]


def as_html(text: str) -> str:
    def joined(parts: list[Any]) -> str:
        return "".join(
            html.escape(run, quote=False) if isinstance(run, str) else f"<sup>{joined(run)}</sup>"
            for run in parts
        )

    return joined(runs(text))
