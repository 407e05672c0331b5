import math
from fractions import Fraction
from itertools import product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom

from relkit.blocks import Block, bridge, decisions, k_out_of_n, parallel, series, with_spares
from relkit.errors import InputError
from relkit.plots.blocks import diagram
from relkit.redundancy import Standby

NAMES = "ABCDEF"


def joined(parts):
    some = st.lists(parts, min_size=1, max_size=4)
    return st.one_of(
        some.map(lambda x: series(*x)),
        some.map(lambda x: parallel(*x)),
        some.flatmap(lambda x: st.integers(1, len(x)).map(lambda k: k_out_of_n(k, *x))),
        st.tuples(*[parts] * 5).map(lambda x: bridge(*x)),
    )


BLOCKS = joined(st.recursive(st.sampled_from(NAMES), joined, max_leaves=6))
SMALL = st.lists(st.sampled_from([0, 1e-15, 1e-9, 0.01, 0.3, 0.9, 1]), min_size=6, max_size=6)


def conducts(part, up):
    if isinstance(part, str):
        return part in up
    inner = [conducts(each, up) for each in part.parts]
    if part.kind == "bridge":
        a, b, c, d, e = inner
        return (a or b) and (c or d) if e else (a and c) or (b and d)
    return sum(inner) >= {"series": len(inner), "parallel": 1}.get(part.kind, part.k)


def enumerated(block, q):
    total = Fraction(0)
    for states in product((0, 1), repeat=len(block.elements)):
        up = {name for name, state in zip(block.elements, states, strict=True) if state}
        if not conducts(block, up):
            total += math.prod(
                1 - Fraction(q[name]) if name in up else Fraction(q[name])
                for name in block.elements
            )
    return total


@given(BLOCKS, SMALL)
def test_any_diagram_against_exact_enumeration(block, small):
    q = dict(zip(NAMES, small, strict=True))
    exact = enumerated(block, q)
    assert block.unreliability(q=q) == pytest.approx(float(exact), rel=1e-13, abs=0)
    assert block.reliability(q=q) == pytest.approx(float(1 - exact), rel=1e-13, abs=0)
    for name, value in block.importance(q=q).items():
        change = enumerated(block, {**q, name: 1}) - enumerated(block, {**q, name: 0})
        assert value == pytest.approx(float(change), rel=1e-13, abs=0)


@given(BLOCKS)
def test_truth_table(block):
    table = block.truth_table()
    assert len(table) == 2 ** len(block.elements)
    for states, works in table.items():
        up = {name for name, state in zip(table.index.names, states, strict=True) if state}
        assert works == conducts(block, up)
    assert block.works(block.elements)
    assert not block.works([])


def test_a_repeated_element_is_one_element():
    block = parallel(series("A", "B"), series("A", "C"))
    assert block.reliability({"A": 0.9, "B": 0.8, "C": 0.7}) == pytest.approx(0.846, rel=1e-14)
    assert repr(k_out_of_n(1, block)) == (
        "k_out_of_n(1, parallel(series('A', 'B'), series('A', 'C')))"
    )


def test_published_series_of_three():
    rates = {"A": 1 / 10_000, "B": 1 / 5000, "C": 1 / 2000}
    assert series(*rates).mean_life(rates) == pytest.approx(1250, rel=1e-12)
    # Each spare adds less than the last, so hot spares never come near the five-year target.
    assert with_spares(series(*rates), 10, "element").mean_life(rates) < 43_800 / 5


def test_duplication_against_voting():
    p = np.arange(3, 10) / 10
    voting = k_out_of_n(2, *"ABC").reliability(p)
    np.testing.assert_allclose(parallel(*"AB").reliability(p), p * (2 - p))
    np.testing.assert_allclose(voting, p**2 * (3 - 2 * p))
    assert np.sign((voting - p).round(12)).tolist() == [-1, -1, 0, 1, 1, 1, 1]


def test_mean_lives():
    assert bridge(*"ABCDE").mean_life(1) == pytest.approx(49 / 60, rel=1e-12)
    stiff = parallel("A", "B").mean_life({"A": 1e-9, "B": 1e3})
    assert stiff == pytest.approx(1e9, rel=1e-12)
    sliding = Standby(0.01, spares=20, working=30).mean_life()
    assert k_out_of_n(30, *map(str, range(50))).mean_life(0.01) == pytest.approx(sliding, rel=1e-10)


def test_system_level_and_element_level_spares():
    line = series(*"ABC")
    assert with_spares(line, 2).reliability(0.8) == pytest.approx(1 - (1 - 0.8**3) ** 3)
    assert with_spares(line, 2, "element").reliability(0.8) == pytest.approx((1 - 0.2**3) ** 3)
    shared = with_spares(parallel(series("A", "B"), series("A", "C")), 1, "element")
    assert shared.reliability(0.5) == pytest.approx(0.75 * (1 - 0.25**2))


def test_the_largest_diagrams():
    names = [f"e{i}" for i in range(500)]
    assert series(series(*names[:499]), names[499]).reliability(0.999) == pytest.approx(0.999**500)
    voted = k_out_of_n(480, *names).unreliability(q=1e-4)
    assert voted == pytest.approx(binom.sf(20, 500, 1e-4), rel=1e-10, abs=0)


def test_a_tangle_is_refused(monkeypatch):
    monkeypatch.setattr(decisions, "MAX_STEPS", 2000)
    left, right = [f"a{i}" for i in range(14)], [f"b{i}" for i in range(14)]
    with pytest.raises(InputError, match="tangled"):
        series(parallel(*left), *map(parallel, left, right)).reliability(0.9)


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: k_out_of_n(4, *"ABC"), "'k'.*1 to 3, not 4"),
        (lambda: k_out_of_n(0, *"ABC"), "'k'.*not 0"),
        (series, "at least one"),
        (lambda: series(0.9, 0.8), "0.9"),
        (lambda: series(["A", "B"]), "name"),
        (lambda: Block("bridge", ("A",)), "five"),
        (lambda: series(*map(str, range(501))), "500 elements"),
        (lambda: series(*map(str, range(17))).truth_table(), "16"),
        (lambda: series("pump").reliability({"pumb": 0.9}), "'pump'.*pumb"),
        (lambda: series("pump").works(["pumb"]), "'pumb'.*pump"),
        (lambda: series("A").reliability({"A": 90}), r"p\[A\].*90"),
        (lambda: series("A").reliability(q=math.nan), "'q'.*nan"),
        (lambda: series("A").reliability(0.9, q=0.1), "either"),
        (lambda: series(*"AB").reliability({"A": [1, 1], "B": [1, 1, 1]}), "length"),
        (lambda: series("A").mean_life({"A": -1}), r"rates\[A\].*-1"),
        (lambda: with_spares(series("A"), level="unit"), "unit"),
        (lambda: diagram(series(*"A" * 201)), "200"),
    ],
)
def test_impossible_input_is_named(call, named):
    with pytest.raises(InputError, match=named):
        call()


def drawn_circuit(ax):
    """The wires of a drawing as a graph, and each box as (name, left end, right end)."""

    def point(x, y):
        return round(x, 6), round(y, 6)

    wires = [[point(*xy) for xy in w.get_xydata()] for w in ax.lines if w.get_gid() == "wire"]
    ends = {end for wire in wires for end in wire}
    graph = nx.Graph()
    for (x0, y0), (x1, y1) in map(sorted, wires):
        graph.add_edges_from(((x0, y0), (x, y)) for x, y in ends if x0 <= x <= x1 and y0 <= y <= y1)
    boxes = []
    for box in ax.patches:
        y = box.get_center()[1]
        ends = point(box.get_x(), y), point(box.get_x() + box.get_width(), y)
        boxes.append((box.get_label(), *ends))
    return graph, boxes


@pytest.mark.parametrize(
    "block",
    [
        bridge(*"ABCDE"),
        series("A", parallel(series("B", "C"), "D", parallel("A", "E")), "F"),
        bridge(parallel("A", "B"), "C", series("D", "A"), "E", parallel("F", series("B", "C"))),
    ],
)
def test_the_drawn_wires_conduct_as_the_truth_table_says(block):
    ax = diagram(block)
    wires, boxes = drawn_circuit(ax)
    start, end = (tuple(xy.round(6)) for xy in ax.lines[-1].get_xydata())
    for states, works in block.truth_table().items():
        up = dict(zip(block.elements, states, strict=True))
        circuit = wires.copy()
        circuit.add_edges_from((left, right) for name, left, right in boxes if up[name])
        assert nx.has_path(circuit, start, end) == works


def test_labels_stay_text_and_repeats_are_marked():
    ax = diagram(k_out_of_n(2, r"$\oops$", "B", series("B", "C")), {"C": 0.95}, title=r"$\bad$")
    ax.figure.canvas.draw()
    assert [text.get_text() for text in ax.texts] == ["2/3", r"$\oops$", "B", "B", "C\n0.95"]
    assert [box.get_linestyle() for box in ax.patches] == ["-", "--", "--", "-"]
