"""Drawings are measured as matplotlib lays them out, not by the layout's own estimates."""

import random
from itertools import combinations, permutations

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch
from matplotlib.path import Path
from scipy.spatial import KDTree

from relkit import InputError, duplex, i18n
from relkit.markov import Chain, DiscreteChain, birth_death, symbol
from relkit.plots import markov


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def faults(ax, chain):
    """Everything in a drawing that hides something, is cut off or joins the wrong states."""
    ax.apply_aspect()
    point = ax.transData.transform((1, 0))[0] - ax.transData.transform((0, 0))[0]
    states = [p.get_window_extent() for p in ax.patches if isinstance(p, FancyBboxPatch)]
    heads = [p.get_window_extent() for p in ax.patches if isinstance(p, FancyArrowPatch)]
    texts = [text.get_window_extent() for text in ax.texts]
    names, labels = texts[: len(states)], [box.padded(2 * point) for box in texts[len(states) :]]
    paths = [Path(ax.transData.transform(line.get_xydata())).interpolated(4) for line in ax.lines]
    assert len(states) == len(chain.states)
    assert len(paths) == len(labels) == len(heads) == len(chain.arrows)

    found = []
    legend = [ax.get_legend().get_window_extent()] if chain.down else []
    boxes = states + labels + legend
    found += ["boxes overlap" for a, b in combinations(boxes, 2) if a.overlaps(b)]
    for inner, outer in [*zip(names, states, strict=True), *((box, ax.bbox) for box in boxes)]:
        if outer.padded(0.5).count_contains(inner.corners()) < 4:
            found.append("cut off")
    for i, (source, target, __) in enumerate(chain.arrows):
        line = paths[i].vertices
        crossed = states + labels[:i] + labels[i + 1 :] + legend
        found += ["arrow through a box" for box in crossed if box.count_contains(line)]
        found += ["label on a head" for box in labels if box.overlaps(heads[i].padded(-point))]
        for state, end in (source, line[0]), (target, line[-1]):
            if not states[chain.index(state)].padded(14 * point).contains(*end):
                found.append("wrong end")
        if not labels[i].padded(6 * point).count_contains(line):
            found.append("label adrift")
    for a, b in permutations(range(len(paths)), 2):
        if paths[a].get_extents().padded(3 * point).overlaps(paths[b].get_extents()):
            apart = KDTree(paths[b].vertices).query(paths[a].vertices)[0] / point
            steps = np.hypot(*np.diff(paths[a].vertices, axis=0).T) / point
            if steps[apart[1:] < 2].sum() > 25 or apart[-1] < 3:
                found.append("arrow on an arrow")
    return found


@pytest.mark.parametrize("number", range(51))
def test_nothing_is_hidden_in_a_variant(number):
    chain = (duplex.system(*divmod(number, 10)) if number else duplex.example()).chain()
    assert faults(markov.graph(chain), chain) == []


@pytest.mark.parametrize("lang", ["uk", "ru"])
@pytest.mark.parametrize("number", [7, 27, 41, 50])
def test_nothing_is_hidden_in_the_largest_variants_in_translation(number, lang):
    system = duplex.system(*divmod(number, 10))
    with i18n.language(lang):
        chain = system.chain()
        ax = markov.graph(chain)
    assert faults(ax, chain) == []
    assert not any(state.isascii() for state in chain.states)
    texts = [text.get_text() for text in ax.texts]
    assert r"$\mu_{\mathrm{в}}$" in texts and "…" not in "".join(texts)


@pytest.mark.parametrize("lang", ["uk", "ru"])
def test_translated_names_stay_distinct(lang):
    for number in range(1, 51):
        system = duplex.system(*divmod(number, 10))
        with i18n.language(lang):
            translated = system.chain()
            symbols = " ".join(rate.formula for rate in vars(system.parameters).values())
        assert np.array_equal(translated.rates, system.chain().rates)
        assert symbols == "λ0 λр λл λф μв μк μпб α β γ"


@pytest.mark.parametrize("seed", range(6))
def test_nothing_is_hidden_in_a_students_own_graph(seed):
    rng, size = random.Random(seed), 3 + 2 * seed
    names = [
        rng.choice(["", "обидва відмовили, бригада в дорозі ", "S"]) + str(i) for i in range(size)
    ]
    rates = [0.00012345, 1.5e-7, 2, (1 - symbol("α", 0.9)) * symbol("λ_р", 0.1)]
    pairs = [(names[i - 1], names[i]) for i in range(size)]
    pairs += [rng.sample(names, 2) for __ in range(size * 2 // 3)]
    chain = Chain([(a, b, rng.choice(rates)) for a, b in pairs], down=names[-2:])
    assert faults(markov.graph(chain), chain) == []


def test_loops_rows_and_given_axes():
    loops = DiscreteChain([(0, 0, 0.9), (0, 1, 0.1), (1, 1, 0.5), (1, 2, 0.5), (2, 0, 1)], [2])
    for chain in loops, birth_death([1] * 6, [2] * 6), DiscreteChain([(0, 0, 1)]):
        assert faults(markov.graph(chain), chain) == []
    chain, ax = duplex.system(2, 7).chain(), plt.subplots(figsize=(7, 5))[1]
    assert markov.graph(chain, ax) is ax
    assert faults(ax, chain) == []


def test_the_measure_sees_a_moved_label():
    chain = duplex.example().chain()
    ax = markov.graph(chain)
    ax.texts[-1].set_position(ax.texts[4].get_position())
    assert {"boxes overlap", "label adrift"} <= set(faults(ax, chain))


def test_formulas_are_typeset_and_names_stay_text():
    chain = Chain([(r"$\oops$", "b", symbol("α", 0.9) * symbol("λ_0", 1)), ("b", r"$\oops$", 2e-5)])
    ax = markov.graph(chain)
    assert [text.get_text() for text in ax.texts] == [
        "p₀\n$\\oops$",
        "p₁\nb",
        r"$\alpha \lambda_{\mathrm{0}}$",
        r"$2 \cdot 10^{-5}$",
    ]
    ax.figure.canvas.draw()
    markov.probabilities(chain).figure.canvas.draw()
    markov.sensitivities({r"$\oops$": 1.0}).figure.canvas.draw()


def test_charts_show_their_data():
    chain = birth_death([1, 1], [2, 2])
    widths = [bar.get_width() for bar in markov.probabilities(chain).patches]
    assert widths == pytest.approx([4 / 7, 2 / 7, 1 / 7])
    assert [bar.get_width() for bar in markov.sensitivities({"a": -2, "b": 1}).patches] == [1, -2]
    history = chain.simulate(100)
    simulated, exact = markov.simulation(history, 1 / 7).lines
    assert simulated.get_ydata()[-1] == pytest.approx(history.unavailability)
    assert set(exact.get_ydata()) == {1 / 7}


def test_refusals():
    with pytest.raises(InputError, match="20 states"):
        markov.graph(birth_death([1] * 20, [1] * 20))
    with pytest.raises(InputError, match="Expected a chain"):
        markov.graph([("a", "b", 1)])
