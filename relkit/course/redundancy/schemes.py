"""The schemes of system 6. The first is the example's, and no student's."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from relkit.i18n import N_

WEAK = 2  # a weak element fails this many times as often


@dataclass(frozen=True)
class Element:
    """An element can be reached only if all its `switches` work."""

    name: str
    switches: frozenset[int]


@dataclass(frozen=True)
class Chain:
    """The first element runs from the start; each next one is cold until its turn comes."""

    elements: tuple[Element, ...]
    weak: bool = False

    @property
    def factor(self) -> int:
        return WEAK if self.weak else 1

    def reached(self, working: frozenset[int]) -> list[str]:
        return [each.name for each in self.elements if each.switches <= working]


@dataclass(frozen=True)
class Scheme:
    """Chains that run side by side, the words that tell of them, and the system's P."""

    chains: tuple[Chain, ...]
    words: str
    formula: str

    @property
    def elements(self) -> list[Element]:
        return [each for chain in self.chains for each in chain.elements]

    @property
    def switches(self) -> list[int]:
        return sorted({number for each in self.elements for number in each.switches})

    @property
    def weak_count(self) -> int:
        return sum(len(chain.elements) for chain in self.chains if chain.weak)

    def cases(self) -> Iterator[frozenset[int]]:
        """Each set of switches that may be the working ones, the whole set first."""
        for flags in itertools.product((True, False), repeat=len(self.switches)):
            yield frozenset(itertools.compress(self.switches, flags))

    def chance(self, working: frozenset[int], alpha: float) -> float:
        return math.prod(alpha if number in working else 1 - alpha for number in self.switches)

    def all_hot(self) -> "Scheme":
        alone = (Chain((each,), chain.weak) for chain in self.chains for each in chain.elements)
        return replace(self, chains=tuple(alone))

    def all_cold(self) -> "Scheme":
        return replace(self, chains=(Chain(tuple(self.elements)),))

    def none_weak(self) -> "Scheme":
        return replace(self, chains=tuple(Chain(chain.elements) for chain in self.chains))

    def one_switch(self) -> "Scheme":
        def merged(chain: Chain) -> Chain:
            elements = (Element(e.name, e.switches and frozenset({1})) for e in chain.elements)
            return Chain(tuple(elements), chain.weak)

        return replace(self, chains=tuple(map(merged, self.chains)))


def _scheme(layout: str, formula: str, words: str) -> Scheme:
    """In `layout`, | parts the chains, and C12 is element C behind switches 1 and 2."""
    chains = []
    for part in layout.split("|"):
        names = part.replace("weak", "").split()
        elements = (Element(name[0], frozenset(map(int, name[1:]))) for name in names)
        chains.append(Chain(tuple(elements), weak="weak" in part))
    return Scheme(tuple(chains), words, f"P₆ = {formula}")


SCHEMES = (
    _scheme(
        "A B1 C1",
        "α·(P₃ + (λt)²/2·p) + (1 − α)·p",
        N_(
            "A has two cold spares, B and C, which take over in that order. Both are behind one "
            "switch: if it is faulty, neither is reached."
        ),
    ),
    _scheme(
        "A B1 C2",
        "α²·(P₃ + (λt)²/2·p) + 2·α·(1 − α)·P₃ + (1 − α)²·p",
        N_(
            "A has two cold spares, B and C, which take over in that order. Each has a switch of "
            "its own: switch 1 for B, switch 2 for C. If B cannot be reached, C may still take "
            "over straight from A."
        ),
    ),
    _scheme(
        "A B1 C12",
        "α²·(P₃ + (λt)²/2·p) + α·(1 − α)·P₃ + (1 − α)·p",
        N_(
            "A has a cold spare, B, behind switch 1. B has a cold spare of its own, C, behind "
            "switch 2. The way to C leads through both switches."
        ),
    ),
    _scheme(
        "A | B1 | weak C2",
        "1 − q·(1 − α·p)·(1 − α·P₁(2λ))",
        N_(
            "A has two hot spares, B and C, and C is weak. Each has a switch of its own: "
            "switch 1 for B, switch 2 for C."
        ),
    ),
    _scheme(
        "A | weak B1 | C12",
        "1 − q·(α·Q₁(2λ)·(1 − α·p) + 1 − α)",
        N_(
            "A has two hot spares, B and C, and B is weak. B is behind switch 1. The way to C "
            "leads through switch 1 and then through switch 2."
        ),
    ),
    _scheme(
        "A B1 | weak C2",
        "1 − Q₅·(1 − α·P₁(2λ))",
        N_(
            "A has a cold spare, B, behind switch 1; it is started when A fails. There is also a "
            "weak hot spare, C, behind switch 2."
        ),
    ),
    _scheme(
        "A | weak B1 C12",
        "1 − q·(1 − α·P₅(2λ))",
        N_(
            "A has a weak hot spare, B, behind switch 1. B has a weak cold spare of its own, C, "
            "which is started when B fails, even if A still works. The way to C leads through "
            "switch 1 and then through switch 2."
        ),
    ),
    _scheme(
        "A | weak B1 | C1 D1",
        "1 − q·(α·Q₁(2λ)·Q₃ + 1 − α)",
        N_(
            "A has two hot spares, B and C, and B is weak. C has a cold spare of its own, D, "
            "which is started when C fails, even if others still work. All three spares are "
            "behind one switch."
        ),
    ),
    _scheme(
        "A | B1 C1 D1",
        "1 − q·(1 − α·(P₃ + (λt)²/2·p))",
        N_(
            "A has a hot spare, B. B has two cold spares of its own: C is started when B fails, "
            "and D when C fails, even if A still works. All three spares are behind one switch."
        ),
    ),
    _scheme(
        "A B1 C1 | weak D",
        "1 − Q₁(2λ)·(1 − α·(P₃ + (λt)²/2·p) − (1 − α)·p)",
        N_(
            "A has two cold spares behind one switch: B is started when A fails, and C when B "
            "fails. There is also a weak hot spare, D, which is always connected and needs no "
            "switch."
        ),
    ),
    _scheme(
        "A B1 | C D1",
        "1 − α·Q₃² − (1 − α)·q²",
        N_(
            "A has a hot spare, C, which is always connected and needs no switch. Each of the "
            "two has a cold spare of its own: B is started when A fails, and D when C fails. One "
            "switch serves both B and D: if it is faulty, neither is reached."
        ),
    ),
    _scheme(
        "A B1 | weak C1 | weak D1",
        "1 − α·Q₃·Q₁(2λ)² − (1 − α)·q",
        N_(
            "A has a cold spare, B, which is started when A fails. There are also two weak hot "
            "spares, C and D. All three spares are behind one switch."
        ),
    ),
    _scheme(
        "A B1 | weak C D2",
        "1 − Q₅·Q₅(2λ)",
        N_(
            "A has a weak hot spare, C, which is always connected and needs no switch. Each of "
            "the two has a cold spare of its own. B, behind switch 1, is started when A fails. "
            "D is weak, is behind switch 2, and is started when C fails."
        ),
    ),
)
