"""The student code, and the random numbers that it fixes."""

import hashlib
import random
import re
from dataclasses import dataclass
from functools import cache
from numbers import Integral
from typing import TYPE_CHECKING

import numpy as np

from relkit.errors import InputError
from relkit.i18n import _

if TYPE_CHECKING:
    from numpy.typing import NDArray

EXAMPLE = "example"
MAX_LENGTH = 60
_EXAMPLE_ENDING = 72  # the digits that give the worked examples' rates


@dataclass(frozen=True)
class StudentCode:
    """A code as it was typed, and its digits as one integer (None for `example`).

    A course's `year` deals the 100 endings anew and reseeds the samples, except the example's.

    >>> code = StudentCode.parse("КН-21/047")
    >>> code.number, code.s1, code.s2
    (21047, 4, 7)
    """

    text: str
    number: int | None
    year: str = ""

    @classmethod
    def parse(cls, code: object) -> "StudentCode":
        if isinstance(code, StudentCode):
            return code
        if isinstance(code, float) and code.is_integer():
            code = int(code)  # as a spreadsheet hands it over
        is_text = isinstance(code, str | Integral) and not isinstance(code, bool)
        text = " ".join(str(code).split())
        if len(text) > MAX_LENGTH:
            message = _("A student code has at most {limit} characters.")
            raise InputError(message.format(limit=MAX_LENGTH))
        if text.casefold() == EXAMPLE:
            return cls(EXAMPLE, None)
        digits = "".join(re.findall(r"\d", text))
        if not (is_text and digits and text.isprintable()):
            message = _(
                "{code} is not a student code. A code is text with at least one digit, "
                'such as "0457", or the word "example".'
            )
            raise InputError(message.format(code=repr(text)))
        return cls(text, int(digits))

    @property
    def is_example(self) -> bool:
        return self.number is None

    @property
    def ending(self) -> int:
        """The variant, from 0 to 99: the last two digits, unless there is a year."""
        if self.number is None:
            return _EXAMPLE_ENDING
        return _deal(self.year)[self.number % 100] if self.year else self.number % 100

    @property
    def s1(self) -> int:
        return self.ending // 10

    @property
    def s2(self) -> int:
        return self.ending % 10

    def uniforms(self, stream: str, count: int) -> "NDArray[np.float64]":
        """`count` numbers in (0, 1) with six decimals; each named stream is independent.

        Python promises that `Random.random` never changes for an integer seed. numpy makes no
        such promise for its generators, so a student's data must not come from them.
        """
        name = f"{stream}/{EXAMPLE if self.number is None else self.number}"
        source = seeded(f"{name}/{self.year}" if self.year and not self.is_example else name)
        return np.array([1 + int(source.random() * 999_999) for _i in range(count)]) / 1e6


def seeded(name: str) -> random.Random:
    return random.Random(int.from_bytes(hashlib.sha256(name.encode("utf-8")).digest()))


@cache
def _deal(year: str) -> dict[int, int]:
    """Each ending takes the next one's variant in a shuffled ring, so none keeps its own."""
    source = seeded(f"year/{year}")
    ring = sorted(range(100), key=lambda ending: source.random())
    return dict(zip(ring, ring[1:] + ring[:1], strict=True))
