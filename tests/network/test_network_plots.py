import io

import matplotlib.pyplot as plt
import numpy as np
import pytest

from relkit import InputError
from relkit.plots import network as plots

LINKS = {1: ("s", "a"), 2: ("a", "t"), 3: ("t", "a"), 4: ("a", "a")}
PLACES = {"s": (0, 0), "a": (1, 1), "t": (2, 0)}


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def lines(ax):
    return {int(line.get_gid()): line for line in ax.lines}


def test_links_run_between_their_nodes_and_parallel_ones_stay_apart():
    drawn = lines(plots.draw(LINKS, positions=PLACES, bold=[1], failed=[2]))
    for link, ends in LINKS.items():
        points = drawn[link].get_xydata()[[0, -1]].round(9)
        assert set(map(tuple, points)) == {PLACES[node] for node in ends}
    assert np.linalg.norm(drawn[2].get_xydata()[10] - drawn[3].get_xydata()[10]) > 0.2
    assert drawn[1].get_linewidth() > 2 * drawn[3].get_linewidth()
    assert [line.is_dashed() for line in drawn.values()] == [False, True, False, False]


def test_each_cut_gets_a_panel():
    panels = plots.link_sets(LINKS, [[1], [2, 3]], ["s", "t"], cuts=True)
    dotted = [[k for k, line in lines(ax).items() if line.is_dashed()] for ax in panels]
    assert dotted == [[1], [2, 3]]


def test_width_follows_importance():
    ax = plots.importance(LINKS, {1: 0.8, 2: 0.4, 3: 0.2, 4: 0.0})
    widths = np.array([line.get_linewidth() for line in ax.lines])
    assert (widths - widths[-1]) / (widths[0] - widths[-1]) == pytest.approx([1, 0.5, 0.25, 0])


@pytest.mark.filterwarnings("error")
def test_names_stay_text_and_the_layout_holds():
    ax = plots.draw([(r"$\bad$", "b"), ("c", "d")])
    ax.figure.savefig(io.BytesIO())
    assert r"$\bad$" in [text.get_text() for text in ax.texts]
    plots.draw(LINKS, positions={"s": (0, 0), "a": (40, 9), "t": (80, 0)}).figure.savefig(
        io.BytesIO()
    )


@pytest.mark.parametrize(
    "options", [{"bold": [9]}, {"terminals": ["x"]}, {"positions": {"s": (0, 0)}}]
)
def test_bad_input(options):
    with pytest.raises(InputError):
        plots.draw(LINKS, **options)
