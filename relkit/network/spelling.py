"""Lists of links that may not mean what they say: a node spelt twice, or a link given twice."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import Literal

from relkit.arguments import one_of
from relkit.errors import InputError
from relkit.i18n import _
from relkit.notes import note

Link = tuple[str, str, float | None]
SimilarNames = Literal["same", "different"] | None
BothWays = Literal["one", "two"] | None

# Cyrillic letters that look like Latin ones in either case.
_LOOKALIKES = str.maketrans("авекмнорстухі", "abekmhopctyxi")
_SEPARATORS = re.compile(r"(?<=[^\W\d_])[-_.\s]+(?=\w)|(?<=\d)[-_.\s]+(?=[^\W\d])")


def twins(names: Iterable[str]) -> dict[str, str]:
    """The first spelling of each name that repeats one in another case, spacing or alphabet."""
    first: dict[str, str] = {}
    spelt = {name: first.setdefault(_folded(name), name) for name in dict.fromkeys(names)}
    return {name: earlier for name, earlier in spelt.items() if earlier != name}


def _folded(name: str) -> str:
    return _SEPARATORS.sub("", name.casefold().translate(_LOOKALIKES))


def with_one_spelling(links: list[Link], similar_names: SimilarNames) -> list[Link]:
    if similar_names is not None:
        one_of("similar_names", similar_names, ("same", "different"))
    if similar_names == "different":
        return links
    first = twins(name for link in links for name in link[:2])
    for later, earlier in first.items() if similar_names is None else ():
        message = _(
            "Are '{a}' and '{b}' one node? Spell them alike, "
            "or give --similar-names (in Python, similar_names=): same or different."
        )
        raise InputError(message.format(a=earlier, b=later))
    return [(first.get(a, a), first.get(b, b), p) for a, b, p in links]


def with_each_link_once(links: list[Link], both_ways: BothWays) -> list[Link]:
    """A link works both ways, so `a,b` with `b,a` is either one link or two in parallel."""
    if both_ways is not None:
        one_of("both_ways", both_ways, ("one", "two"))
    if both_ways == "two":
        return links
    kept: list[Link] = []
    unmatched: dict[tuple[str, str], list[int]] = defaultdict(list)
    # Two nodes alone are listed to study parallel links.
    is_pair = both_ways is None and len({name for link in links for name in link[:2]}) == 2
    for a, b, p in links:
        if a == b or is_pair or not unmatched[b, a]:
            unmatched[a, b].append(len(kept))
            kept.append((a, b, p))
            continue
        if both_ways is None:
            message = _(
                "The link '{a}' - '{b}' is given both ways. Is it one link, or two in parallel? "
                "Give --both-ways (in Python, both_ways=): one or two."
            )
            raise InputError(message.format(a=b, b=a))
        waiting = unmatched[b, a]
        index = next((i for i in waiting if p is None or kept[i][2] in (p, None)), None)
        if index is None:
            message = _("The link '{a}' - '{b}' has a different probability each way.")
            raise InputError(message.format(a=b, b=a))
        waiting.remove(index)
        kept[index] = (b, a, kept[index][2] if p is None else p)
    _note_parallel(kept)
    return kept


def _note_parallel(links: list[Link]) -> None:
    seen = set()
    for a, b, _p in links:
        if a != b and frozenset((a, b)) in seen:
            message = _("Repeated links, such as '{a}' - '{b}', count as separate and parallel.")
            note(message.format(a=a, b=b))
            return
        seen.add(frozenset((a, b)))
