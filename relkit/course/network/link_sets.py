"""Tasks whose answer is sets of links, in any order."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import combinations, islice
from typing import Any

from relkit import network
from relkit.errors import InputError
from relkit.i18n import N_, _
from relkit.workbook import Scope, Task
from relkit.workbook.content import brief

MAX_ITEMS = 40
Sets = list[list[int]]


def in_order(sets: Iterable[Iterable[int]]) -> Sets:
    return sorted((sorted(set(links)) for links in sets), key=lambda links: (len(links), links))


def minimal_sets(s: Scope, cuts: bool) -> Sets:
    return in_order((network.minimal_cuts if cuts else network.minimal_paths)(s.links, s.terminals))


def read_sets(value: Any) -> Sets:
    """A list of lists, tuples or sets of link numbers; a set may also be text, as "1, 4"."""
    sets = []
    for links in _items(value):
        words = re.findall(r"[^\s,;-]+", links) if isinstance(links, str) else _items(links)
        numbers = [str(word).removesuffix(".0") for word in words]
        if not numbers or not all(re.fullmatch(r"[0-9]{1,4}", word) for word in numbers):
            raise _not_sets()
        sets.append(map(int, numbers))
    return in_order(sets)


def _items(value: Any) -> list[Any]:
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        raise _not_sets()
    items = list(islice(value, MAX_ITEMS + 1))
    if not 0 < len(items) <= MAX_ITEMS:
        raise _not_sets()
    return items


def _not_sets() -> InputError:
    return InputError(_("A list of lists of link numbers is expected, such as `[[1, 2], [3, 4]]`."))


def _known(sets: Sets, s: Scope) -> bool:
    return all(link in s.links for links in sets for link in links)


def _reached(links: Iterable[int], s: Scope) -> list[str]:
    """The nodes that these links join to the first dark node, the nearest first."""
    pairs = [s.links[k] for k in links]
    nodes = [s.terminals[0]]
    for node in nodes:
        nodes += [end for pair in pairs if node in pair for end in pair if end not in nodes]
    return nodes


def _fault(links: list[int], right: Sets, cuts: bool, s: Scope) -> str:
    """Why the links are not a path, or not a cut; '' if they are one."""
    if not _known([links], s):
        return _("`{links}` names a link that your network does not have.").format(links=links)
    if any(set(each) <= set(links) for each in right):
        return ""
    if cuts:
        message = _("`{links}` is not a cut: with these links down, a route is still left.")
    else:
        message = _("`{links}` is not a path: these links alone do not join the two dark nodes.")
    return message.format(links=links)


@dataclass(frozen=True, eq=False, kw_only=True)
class LinkSets(Task):
    """Wrong sets are carried if `least_right` of them are right: another network's are not."""

    least_right: float = 0.5

    def _is_attempt(self, listed: list[tuple[list[int], bool]], s: Scope) -> bool:
        """`listed` has each set, and whether it is meant as a cut."""
        right = {cuts: minimal_sets(s, cuts) for cuts in (False, True)}
        real = sum(not _fault(links, right[cuts], cuts, s) for links, cuts in listed)
        is_known = _known([links for links, cuts in listed], s)
        return is_known and real >= self.least_right * len(listed)


@dataclass(frozen=True, eq=False, kw_only=True)
class MinimalSets(LinkSets):
    """All the minimal paths, or all the minimal cuts."""

    cuts: bool

    def read(self, value: Any) -> Any:
        return read_sets(value)

    def matches(self, answer: Any, expected: Any, s: Scope) -> bool:
        return bool(answer == in_order(expected))

    def carries(self, answer: Any, expected: Any, s: Scope) -> bool:
        return self._is_attempt([(links, self.cuts) for links in answer], s)

    def near_miss(self, expected: Any, s: Scope) -> Any:
        return expected[:-1]

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        for links in answer:
            if fault := _fault(links, expected, self.cuts, s):
                return fault
            if links not in expected:
                message = _("`{links}` is not minimal: it still does its job without some link.")
                return message.format(links=links)
            if answer.count(links) > 1:
                return _("`{links}` is listed twice.").format(links=links)
        message = _("All that you list are right. The number of sets still missing is {count}.")
        return f"{message.format(count=len(expected) - len(answer))} {self.advice()}"

    def shown(self, answer: Any, s: Scope) -> str:
        return brief(answer, most=10)

    def locate(self, answer: Any, expected: Any, s: Scope) -> str:
        for links in answer or []:
            if links not in expected and _known([links], s):
                return self._mending(links, expected, s)
        if not (missing := _missing(answer, expected)):
            return self.diagnose(answer, expected, s)
        message = _("A missing set has link {link} in it. Its number of links is {count}.")
        rarest = min(missing[0], key=lambda k: sum(k in links for links in expected))
        return message.format(link=rarest, count=len(missing[0]))

    def demonstrate(self, answer: Any, expected: Any, s: Scope, other: Scope) -> str:
        if not (missing := _missing(answer, expected)):
            extra = list(answer)
            for links in expected:
                extra.remove(links)
            return _("Nothing is missing. Leave out `{links}`.").format(links=str(extra)[1:-1])
        links = missing[0]
        if self.cuts:
            message = _("The cut `{links}` is missing. It parts {nodes} from the other nodes.")
            near = sorted(_reached(set(s.links) - set(links), s))
            return message.format(links=links, nodes=", ".join(near))
        message = _("The path `{links}` is missing. It runs {nodes}.")
        return message.format(links=links, nodes=" – ".join(_reached(links, s)))

    def _mending(self, links: list[int], expected: Sets, s: Scope) -> str:
        """Where a set that is not one of the minimal ones goes wrong."""
        if inside := [each for each in expected if set(each) < set(links)]:
            message = _("`{links}` does its job without link {link}.")
            return message.format(links=links, link=min(set(links) - set(inside[0])))
        if self.cuts:
            left = next(path for path in minimal_sets(s, False) if set(path).isdisjoint(links))
            message = _("With `{links}` down, the route {nodes} is still left.")
            return message.format(links=links, nodes=" – ".join(_reached(left, s)))
        message = _("From {start}, the links `{links}` reach only these nodes: {nodes}.")
        return message.format(
            start=s.terminals[0], links=links, nodes=", ".join(_reached(links, s))
        )


def _missing(answer: Sets | None, expected: Sets) -> Sets:
    return [links for links in expected if links not in (answer or [])]


SHARED = N_("Two of your sets share a link, so they are not independent. Leave one of them out.")


def separate(sets: Sets) -> Sets:
    """Sets that share no link, the shortest first."""
    chosen: Sets = []
    for links in sets:
        if all(set(links).isdisjoint(other) for other in chosen):
            chosen.append(links)
    return chosen


class SeparateSets(LinkSets):
    """[paths that share no link, cuts that share none]. Any valid choice is right."""

    def read(self, value: Any) -> Any:
        both = _items(value)
        if len(both) != 2:
            raise InputError(_("Give two lists: first the paths, then the cuts."))
        return [read_sets(sets) for sets in both]

    def matches(self, answer: Any, expected: Any, s: Scope) -> bool:
        if expected is s[self.name]:
            return not self.diagnose(answer, expected, s)
        return bool(answer == self.read(expected))  # one of the listed mistakes

    def carries(self, answer: Any, expected: Any, s: Scope) -> bool:
        paths, cuts = answer
        return self._is_attempt([(each, False) for each in paths] + [(c, True) for c in cuts], s)

    def near_miss(self, expected: Any, s: Scope) -> Any:
        return [expected[0], [expected[1][0][1:]]]

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        for sets, listed, cuts in zip(answer, ("paths", "cuts"), (False, True), strict=True):
            right = minimal_sets(s, cuts)
            for links in sets:
                # A set taken from the student's own wrong list is a carried mistake.
                if (fault := _fault(links, right, cuts, s)) and links not in s[listed]:
                    return fault
            for first, second in combinations(sets, 2):
                if set(first) & set(second):
                    return f"`{first}`, `{second}`. {_(SHARED)}"
        return ""
