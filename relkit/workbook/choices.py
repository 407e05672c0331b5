"""Tasks answered by a choice or in words."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from relkit.errors import InputError, suggestion
from relkit.i18n import N_, _
from relkit.workbook.content import brief, spelt
from relkit.workbook.scope import Scope
from relkit.workbook.task import Mistake, Task, always

MAX_TEXT = 20_000
_YES = {"true", "1", "yes", "так", "да"}
_NO = {"false", "0", "no", "ні", "нет"}


@dataclass(frozen=True, eq=False, kw_only=True)
class Choice(Task):
    """One of several names. `also_right` lists others that count as much as the solved one.

    >>> Choice("spare", "The better spare", always("cold"), options=["hot", "cold"]).read(" Cold")
    'cold'
    """

    options: Sequence[str] | Callable[[Scope], Sequence[str]]
    also_right: Callable[[Scope], Iterable[str]] = lambda s: ()

    def read(self, value: Any) -> Any:
        if not isinstance(value, str | int | np.integer):
            raise InputError(_("One name in quotes is expected."))
        return str(value).strip().casefold()[:100]

    def matches(self, answer: Any, expected: Any, s: Scope) -> bool:
        right = [expected, *self.also_right(s)] if expected == s[self.name] else [expected]
        return answer in map(self.read, right)

    def carries(self, answer: Any, expected: Any, s: Scope) -> bool:
        return answer in map(self.read, self._options(s))

    def shown(self, answer: Any, s: Scope) -> str:
        return brief(next((o for o in self._options(s) if self.read(o) == answer), answer))

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        if self.carries(answer, expected, s):
            return self.advice()
        listed = ", ".join(f'`"{option}"`' for option in self._options(s))
        message = _("Choose one of: {options}. Type it just as it is written here.")
        return message.format(options=listed) + suggestion(spelt(answer), self._options(s))

    def near_miss(self, expected: Any, s: Scope) -> Any:
        wrong = (o for o in self._options(s) if not self.matches(self.read(o), expected, s))
        return next(wrong, "none of these")

    def _options(self, s: Scope) -> Sequence[str]:
        return self.options(s) if callable(self.options) else self.options


class YesNo(Task):
    """A decision: True or False, or yes or no in any of the workbook's languages.

    >>> YesNo("pays", "Does the spare pay?", always(True)).read("так")
    True
    """

    def read(self, value: Any) -> Any:
        word = str(value).strip().casefold()
        if word not in _YES | _NO:
            raise InputError(_("Answer `True` or `False`."))
        return word in _YES

    def near_miss(self, expected: Any, s: Scope) -> Any:
        return not expected


@dataclass(frozen=True)
class Option:
    """An answer to a concept question, and why it is right or wrong.

    >>> Option("A cold spare", "It cannot fail while it waits.", right=True).right
    True
    """

    text: str
    why: str
    right: bool = False


class Question(Task):
    """A concept question. The student answers with an option's number.

    >>> options = [Option("Hot", "It ages."), Option("Cold", "It does not age.", right=True)]
    >>> Question("longer", "Which spare lasts longer?", options).solve(None)
    2
    """

    def __init__(
        self, name: str, text: str, options: Sequence[Option], *, further: bool = False
    ) -> None:
        (right,) = (n for n, option in enumerate(options, 1) if option.right)
        mistakes = [
            Mistake(option.why, always(n)) for n, option in enumerate(options, 1) if n != right
        ]
        super().__init__(name, "", always(right), mistakes=mistakes, further=further)
        self.text = text
        self.options = tuple(options)

    def read(self, value: Any) -> Any:
        numbers = {str(n): n for n in range(1, len(self.options) + 1)}
        typed = str(value).strip().removesuffix(".0").rstrip(".)")
        if typed not in numbers:
            message = _("Answer with the number of one option, from 1 to {count}.")
            raise InputError(message.format(count=len(self.options)))
        return numbers[typed]

    def praise(self, answer: Any, s: Scope) -> str:
        return _(self.options[answer - 1].why)

    def idea(self, s: Scope) -> str:
        return _("Take the options in turn, and look in the lab's text for a reason against each.")

    def locate(self, answer: Any, expected: Any, s: Scope) -> str:
        wrong = [n for n in range(1, len(self.options) + 1) if n != expected]
        number = next((n for n in wrong if n != answer), wrong[0])
        message = _("It is not option {number}.").format(number=number)
        return f"{message} {_(self.options[number - 1].why)}"

    def demonstrate(self, answer: Any, expected: Any, s: Scope, other: Scope) -> str:
        return _("Which option does this support? {why}").format(why=self.praise(expected, s))

    def near_miss(self, expected: Any, s: Scope) -> Any:
        return expected % len(self.options) + 1


class Review(Task):
    """Written conclusions or a figure, which the teacher reads.

    >>> Review().name, Review().read(" The cold spare wins. ")
    ('conclusions', 'The cold spare wins.')
    """

    reviewed = True

    def __init__(self, name: str = "conclusions", title: str = N_("Your conclusions")) -> None:
        super().__init__(name, title, always(None))

    def shown(self, answer: Any, s: Scope) -> str:
        return ""

    def idea(self, s: Scope) -> str:
        return _("Go back to the question at the top of the lab, and answer it in one sentence.")

    def locate(self, answer: Any, expected: Any, s: Scope) -> str:
        return _("Back each claim with a number or a picture of your own from the tasks above.")

    def demonstrate(self, answer: Any, expected: Any, s: Scope, other: Scope) -> str:
        return _(
            "A pattern to follow: “I would choose …, because it gives … against … for the "
            "other choice. This holds as long as …”"
        )

    def read(self, value: Any) -> Any:
        if type(value).__module__.startswith("matplotlib."):
            return _("See the figure.")
        if not isinstance(value, str):
            raise InputError(_("Text in quotes, or a figure, is expected."))
        if len(value) > MAX_TEXT:
            raise InputError(_("Write at most {limit} characters.").format(limit=MAX_TEXT))
        return value.strip()
