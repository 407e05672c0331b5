"""A diagram's structure, and what follows from it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from relkit.arguments import Floats, one_of, positive, probabilities, whole
from relkit.blocks.decisions import FAILED, Decisions
from relkit.errors import InputError, suggestion
from relkit.i18n import _
from relkit.renamed import renamed

if TYPE_CHECKING:
    import pandas as pd

MAX_ELEMENTS = 500
MAX_BOXES = 5000
MAX_DEPTH = 50
MAX_TABLE_ELEMENTS = 16


@dataclass(frozen=True, repr=False)
class Block:
    """A diagram of independent elements; `series`, `parallel`, `k_out_of_n` and `bridge` make one.

    A part is an element's name or another block. Equal names are one element. Methods take one
    value for all the elements or a mapping from name to value, and a value may be an array.

    The method is a binary decision diagram, built once. It counts a repeated element once, where
    the series and parallel formulas count it twice. An answer costs one pass over that diagram,
    which is small unless repeated elements are badly tangled.

    >>> system = parallel(series("A", "B"), series("A", "C"))
    >>> round(float(system.reliability({"A": 0.9, "B": 0.8, "C": 0.7})), 12)
    0.846
    """

    kind: str
    parts: tuple["Block | str", ...]
    k: int = 1
    elements: tuple[str, ...] = field(init=False, compare=False)
    boxes: int = field(init=False, compare=False)
    _depth: int = field(init=False, compare=False)

    def __post_init__(self) -> None:
        if not self.parts:
            raise InputError(_("A block needs at least one part."))
        for part in self.parts:
            if not isinstance(part, Block | str) or part == "":
                message = _("A part must be an element's name in quotes or a block, not {value}.")
                raise InputError(message.format(value=repr(part)[:40]))
        count = len(self.parts)
        needed = {"series": count, "parallel": 1, "k_out_of_n": self.k}
        if self.kind not in needed and (self.kind, count) != ("bridge", 5):
            raise InputError(
                _("A block is a series, a parallel, a k-out-of-n or a bridge of five.")
            )
        inner = [part for part in self.parts if isinstance(part, Block)]
        names = (n for part in self.parts for n in getattr(part, "elements", [part]))
        vars(self).update(
            k=whole("k", needed.get(self.kind, 1), 1, count),
            elements=tuple(dict.fromkeys(names)),
            boxes=count + sum(part.boxes - 1 for part in inner),
            _depth=1 + max((part._depth for part in inner), default=0),
        )
        if len(self.elements) > MAX_ELEMENTS or self.boxes > MAX_BOXES or self._depth > MAX_DEPTH:
            message = _("A diagram is limited to {n} elements, {boxes} boxes and {depth} levels.")
            raise InputError(message.format(n=MAX_ELEMENTS, boxes=MAX_BOXES, depth=MAX_DEPTH))

    def __repr__(self) -> str:
        shown = (self.k, *self.parts) if self.kind == "k_out_of_n" else self.parts
        return f"{self.kind}({', '.join(map(repr, shown))})"

    def works(self, working: Iterable[str]) -> bool:
        """The structure function: does the system work when just these elements do?

        A mapping from name to True or False says the same.

        >>> series("pump", parallel("A", "B")).works(["pump", "B"])
        True
        """
        names: Any = [working] if isinstance(working, str) else working
        states = dict(names) if hasattr(names, "keys") else dict.fromkeys(names, True)
        for name in sorted(states.keys() - set(self.elements), key=str):
            message = _("The diagram has no element '{name}'.").format(name=name)
            raise InputError(message + suggestion(name, self.elements))
        return bool(self.reliability({name: bool(states.get(name)) for name in self.elements}))

    def reliability(self, p: Any = None, *, q: Any = None) -> Any:
        """The probability that the system works, from the elements' `p` or their `q` = 1 − p.

        >>> parallel("A", "B").reliability([0.5, 0.9]).round(2).tolist()
        [0.75, 0.99]
        """
        decisions, root = self._solved
        up, down, shape = self._chances(p, q)
        return decisions.chances([root], up, down).reshape(shape)[()]

    def unreliability(self, p: Any = None, *, q: Any = None) -> Any:
        """The probability that it has failed, to full relative accuracy however small.

        Give `q` when 1 − p would lose digits.

        >>> print(f"{parallel('A', 'B').unreliability(q=1e-9):.3g}")
        1e-18
        """
        decisions, root = self._solved
        up, down, shape = self._chances(p, q)
        return decisions.chances([root], up, down, FAILED).reshape(shape)[()]

    def importance(self, p: Any = None, *, q: Any = None) -> dict[str, Any]:
        """Birnbaum's importance of each element: P(system | it works) − P(system | it failed).

        >>> gains = series("A", "B").importance({"A": 0.5, "B": 0.9})
        >>> print(gains["A"], gains["B"])  # the weaker element matters more
        0.9 0.5
        """
        decisions, root = self._solved
        up, down, shape = self._chances(p, q)
        rows = decisions.criticality(root, up, down)
        return {name: rows[i].reshape(shape)[()] for i, name in enumerate(self.elements)}

    def mean_life(self, rates: Any) -> float:
        """The mean time to failure without repair, for elements with constant failure rates.

        >>> round(parallel("A", "B").mean_life(rates=0.001))  # 1/(2λ) + 1/λ
        1500
        """
        rate = np.array([positive(*item) for item in self._each("rates", rates)])
        # In log time the trapezoid rule converges exponentially; more elements fall more steeply.
        step = 0.25 / np.sqrt(len(rate))
        t = np.exp(np.arange(-40 - np.log(rate.sum()), np.log(50 / rate.min()), step))
        decisions, root = self._solved
        exposure = np.outer(rate, t)
        survival = decisions.chances([root], np.exp(-exposure), -np.expm1(-exposure))[0]
        return float(step * survival @ t)

    def truth_table(self) -> "pd.Series":
        """The structure function, 1 or 0, indexed by the elements' states in binary order.

        >>> parallel("A", "B").truth_table().tolist()
        [0, 1, 1, 1]
        """
        import pandas as pd

        if len(self.elements) > MAX_TABLE_ELEMENTS:
            message = _("A truth table is limited to {n} elements.")
            raise InputError(message.format(n=MAX_TABLE_ELEMENTS))
        states = pd.MultiIndex.from_product([(0, 1)] * len(self.elements), names=self.elements)
        works = self.reliability({name: states.get_level_values(name) for name in self.elements})
        return pd.Series(works.astype(int), index=states, name="φ")

    @cached_property
    def _solved(self) -> tuple[Decisions, int]:
        decisions = Decisions(len(self.elements))
        leaves = {name: decisions.node(i) for i, name in enumerate(self.elements)}

        def build(part: Block | str) -> int:
            if isinstance(part, str):
                return leaves[part]
            inner = [build(each) for each in part.parts]
            if part.kind != "bridge":
                return decisions.at_least(part.k, inner)
            a, b, c, d, e = inner
            paths = [(a, c), (b, d), (a, e, d), (b, e, c)]
            return decisions.at_least(1, [decisions.at_least(len(path), path) for path in paths])

        return decisions, build(self)

    def _each(self, label: str, values: Any) -> list[tuple[str, Any]]:
        """Each element's value, with the name to blame if it is bad."""
        if not hasattr(values, "keys"):
            return [(label, values)] * len(self.elements)
        keys = [name if name in values else name.partition("#")[0] for name in self.elements]
        for name in keys:
            if name not in values:
                message = _("No value is given for element '{name}'.").format(name=name)
                raise InputError(message + suggestion(name, values.keys()))
        return [(f"{label}[{name}]", values[name]) for name in keys]

    def _chances(self, p: Any, q: Any) -> tuple[Floats, Floats, tuple[int, ...]]:
        if (p is None) == (q is None):
            raise InputError(_("Give either 'p' or 'q' for the elements."))
        items = self._each("p", p) if q is None else self._each("q", q)
        arrays = [probabilities(*item) for item in items]
        try:
            given = np.array(np.broadcast_arrays(*arrays))
        except ValueError:
            raise InputError(_("The elements' arrays must have the same length.")) from None
        rows = given.reshape(len(given), -1)
        up, down = (rows, 1 - rows) if q is None else (1 - rows, rows)
        return up, down, given.shape[1:]


def series(*parts: Block | str) -> Block:
    """Works while every part does.

    >>> print(series("pump", "valve").reliability({"pump": 0.9, "valve": 0.8}).round(2))
    0.72
    """
    return Block("series", parts)


def parallel(*parts: Block | str) -> Block:
    """Works while any part does.

    >>> print(parallel("A", "B").reliability(0.9).round(2))  # 1 − 0.1²
    0.99
    """
    return Block("parallel", parts)


def k_out_of_n(k: int, *parts: Block | str) -> Block:
    """Works while at least k of the parts do.

    >>> print(k_out_of_n(2, "A", "B", "C").reliability(0.9).round(3))  # 3p² − 2p³
    0.972
    """
    return Block("k_out_of_n", parts, k)


def bridge(a: Block | str, b: Block | str, c: Block | str, d: Block | str, e: Block | str) -> Block:
    """An upper line a, c and a lower line b, d, with e joining their middles both ways.

    It works while one of the paths a–c, b–d, a–e–d and b–e–c does.

    >>> print(bridge("a", "b", "c", "d", "e").reliability(0.9).round(5))
    0.97848
    """
    return Block("bridge", (a, b, c, d, e))


@renamed(level="per")
def with_spares(block: Block, spares: int = 1, per: str = "system") -> Block:
    """Hot spares `per` whole "system", or `per` "element".

    A's copies are A#1, A#2 and so on. A copy that is given no value of its own takes A's.

    >>> chain = series("A", "B")
    >>> print(with_spares(chain, per="system").reliability(0.9).round(4))
    0.9639
    >>> print(with_spares(chain, per="element").reliability(0.9).round(4))
    0.9801
    """
    copies = range(1, whole("spares", spares, 0, MAX_ELEMENTS // len(block.elements) - 1) + 2)
    one_of("per", per, ("system", "element"))
    if per == "system":
        return parallel(
            *(_replaced(block, {n: f"{n}#{i}" for n in block.elements}) for i in copies)
        )
    return _replaced(block, {n: parallel(*(f"{n}#{i}" for i in copies)) for n in block.elements})


def _replaced(block: Block, new: Mapping[str, Block | str]) -> Block:
    parts = (new[part] if isinstance(part, str) else _replaced(part, new) for part in block.parts)
    return Block(block.kind, tuple(parts), block.k)
