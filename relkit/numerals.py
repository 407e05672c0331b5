"""Numbers as people write them: 1234.5, 1 234,5, 1,234.5, 1,2E+03."""

import re

__all__: list[str] = []

_MARKS = ((".", ","), (",", "."))  # a decimal mark, and the other one, which may part thousands
_NUMBER = {
    mark: re.compile(
        rf"""
        [-+]? (?=\{mark}?[0-9])                         # a sign; some digit must follow
        (?: [1-9][0-9]{{0,2}} (?:[\s'’{other}][0-9]{{3}})+  # 1 234 567: all groups of three
          | [0-9]* )                                    # or no groups; empty in .5
        (?: \{mark}[0-9]* )?
        (?: [eEеЕ][-+]?[0-9]+ )?                        # the E may be Cyrillic
        """,
        re.VERBOSE,
    )
    for mark, other in _MARKS
}
_SPACES = "'’ \xa0\u202f\u2009\u2007"
_TO_PYTHON = {mark: str.maketrans(mark + "еЕ", ".ee", _SPACES + other) for mark, other in _MARKS}
_WHITESPACE = re.compile(r"\s")


def numeral(text: str, mark: str | None = None) -> str | None:
    """A number respelt for `float` or `Decimal`, or None if the text is not one.

    `mark` is the decimal mark. Without it, the text may have one point or one comma, which is
    taken as decimal: whoever must tell 1,234 from 1234 tries both marks.

    >>> numeral("1 234,5"), numeral("1,234.5", "."), numeral("1,234.5"), numeral("12,34", ".")
    ('1234.5', '1234.5', None, None)
    """
    if mark is None:
        text, mark = text.strip().replace(",", "."), "."
    text = text.replace("−", "-")
    if not _NUMBER[mark].fullmatch(text):
        return None
    text = text.translate(_TO_PYTHON[mark])
    return None if _WHITESPACE.search(text) else text  # a tab or a line break parts two numbers
