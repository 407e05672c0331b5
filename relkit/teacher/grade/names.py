"""Telling whether two spellings are one person's name."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import SequenceMatcher
from itertools import permutations

from relkit.i18n import _

_NAMED_AT_MOST = 5
_MAX_WORDS = 5  # their orders are tried one by one
_ALIKE, _NEARLY_EQUAL = 0.7, 0.8  # every word must be the first, and one of them the second
# Ukrainian and Russian spell one name with different letters: Іванов, Иванов.
_ONE_ALPHABET = str.maketrans("іыєэґ", "ииеег", "ьъ'’ʼ`")
_IN_ORDER = str.maketrans({"ґ": "гѐ", "ё": "е", "є": "еѐ", "і": "иѐ", "ї": "иё"})
_LATIN = str.maketrans(
    dict(zip("абвгдезиклмнопрстуфyjgw", "abvhdeziklmnoprstufiihv", strict=True))
    | {"ж": "zh", "х": "kh", "ц": "ts", "ч": "ch", "ш": "sh", "щ": "shch", "ю": "iu", "я": "ia"}
)


def words(name: str) -> list[str]:
    """Without case, accents and apostrophes."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    bare = "".join(c for c in letters if not unicodedata.combining(c)).translate(_ONE_ALPHABET)
    # A Russian keyboard has no і, so the Latin letter stands in for it.
    return [
        word.replace("i", "и") if re.search("[а-я]", word) else word
        for word in re.findall(r"[^\W_]+", bare)
    ]


def alphabetical(name: str) -> str:
    """A key for sorting. Unicode has є, і, ї, ґ and ё after the rest of the alphabet."""
    return name.casefold().translate(_IN_ORDER)


def spellings(name: str) -> set[str]:
    """Any two or more of the words, run together in any order: a patronymic is often left out."""
    some = words(name)[:_MAX_WORDS]
    counts = range(min(2, len(some)), len(some) + 1) if some else []
    return {"".join(chosen) for count in counts for chosen in permutations(some, count)}


def same_name(one: str, other: str) -> bool:
    short, long = sorted((words(one), words(other)), key=len)
    if short and (short == long or (len(set(short)) > 1 and set(short) <= set(long))):
        return True
    return "".join(words(one)) in spellings(other) or "".join(words(other)) in spellings(one)


def akin(one: str, other: str) -> bool:
    """Looser than `same_name`: initials, a surname alone, a translation or Latin letters."""
    short, long = sorted(([w.translate(_LATIN) for w in words(n)] for n in (one, other)), key=len)
    for chosen in permutations(long[:_MAX_WORDS], len(short)):
        likeness = list(map(_likeness, short, chosen))
        if likeness and min(likeness) >= _ALIKE and max(likeness) >= _NEARLY_EQUAL:
            return True
    return False


def _likeness(one: str, other: str) -> float:
    if min(len(one), len(other)) == 1:  # an initial
        return _ALIKE if one[0] == other[0] else 0
    return SequenceMatcher(None, one, other).ratio()


def listed(names: Iterable[str]) -> str:
    every = list(names)
    first, rest = ", ".join(every[:_NAMED_AT_MOST]), len(every) - _NAMED_AT_MOST
    return _("{names} and {count} more").format(names=first, count=rest) if rest > 0 else first
