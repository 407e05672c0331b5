"""Tasks whose answer is a word or a link, alone or with the number that settles it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from relkit.errors import InputError
from relkit.i18n import _
from relkit.workbook import Choice, Number, Scope, Task


@dataclass(frozen=True, eq=False, kw_only=True)
class WordChoice(Choice):
    """One of several words, in English or in the lesson's language. It is stored in English."""

    options: Sequence[str]
    synonyms: Mapping[str, str] = field(default_factory=dict)

    def read(self, value: Any) -> Any:
        word = super().read(value)
        english = {_(option).casefold(): option for option in self.options}
        return {**self.synonyms, **english}.get(word, word)

    def shown(self, answer: Any, s: Scope) -> str:
        return super().shown(_(answer) if answer in self.options else answer, s)

    def _options(self, s: Scope) -> Sequence[str]:
        return [_(option) for option in self.options]


class LinkChoice(Choice):
    """A link by its ends, as "AC", "A-C" or ("A", "C"), also in Cyrillic letters that look so."""

    LOOKALIKES = str.maketrans("авсен", "abceh")

    def read(self, value: Any) -> Any:
        if isinstance(value, tuple | list) and len(value) == 2:
            value = f"{value[0]}{value[1]}"
        return re.sub(r"[\s,–-]", "", super().read(value)).translate(self.LOOKALIKES)

    def shown(self, answer: Any, s: Scope) -> str:
        return super().shown(answer.upper(), s)


@dataclass(frozen=True, eq=False, kw_only=True)
class ChoiceWithNumber(Task):
    """[a name, a number]. The two parts are named as the lesson's variables are."""

    choice: Choice
    number: Number

    def read(self, value: Any) -> Any:
        if isinstance(value, list | tuple) and len(value) == 2:
            name, number = self.choice.read(value[0]), self.number.read(value[1])
            if isinstance(number, float):
                return [name, number]
        message = _("Give one name in `{choice}`, and one number in `{number}`.")
        raise InputError(message.format(choice=self.choice.name, number=self.number.name))

    def matches(self, answer: Any, expected: Any, s: Scope) -> bool:
        names = [expected[0], *self.choice.also_right(s)]
        is_chosen = answer[0] in map(self.choice.read, names)
        return is_chosen and self.number.matches(answer[1], expected[1], s)

    def carries(self, answer: Any, expected: Any, s: Scope) -> bool:
        return self.choice.carries(answer[0], expected[0], s)

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        if not self.carries(answer, expected, s):
            return self.choice.diagnose(answer[0], expected[0], s)
        # Until the number is right, nothing is said of the name: it could be found by trying.
        if not self.number.matches(answer[1], expected[1], s):
            first = _("Begin with `{number}`: it is not right.").format(number=self.number.name)
            return f"{first} {self.number.diagnose(answer[1], expected[1], s)}"
        message = _("`{number}` is right, but `{choice}` does not agree with it.")
        return message.format(choice=self.choice.name, number=self.number.name)

    def near_miss(self, expected: Any, s: Scope) -> Any:
        return [expected[0], self.number.near_miss(expected[1], s)]

    def shown(self, answer: Any, s: Scope) -> str:
        name, number = self.choice.shown(answer[0], s), self.number.shown(answer[1], s)
        return f"{self.choice.name} = {name}, {self.number.name} = {number}"

    def tolerance_note(self) -> str:
        return self.number.tolerance_note()


def choice_with_number(
    name: str, title: str, choice: Choice, number: Number, **options: Any
) -> ChoiceWithNumber:
    def solve(s: Scope) -> list[Any]:
        return [choice.solve(s), number.solve(s)]

    return ChoiceWithNumber(
        name, title, solve, choice=choice, number=number, hint=choice.hint, **options
    )
