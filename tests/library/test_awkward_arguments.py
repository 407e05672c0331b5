import networkx as nx
import numpy as np
import pandas as pd
import pytest

from relkit import InputError, blocks, fitting, goodness, network, physics, plans, renewal
from relkit.laws import Weibull
from relkit.markov import Chain

LAW = Weibull(100, 2)
ARROWS = [(0, 1, 1), (1, 0, 3)]
TAKE_TIMES = [
    LAW.sf,
    Chain(ARROWS, [1]).availability,
    lambda t: fitting.fit(t).loglik,
    lambda t: goodness.kolmogorov(t, LAW).statistic,
    lambda t: renewal.function(LAW, t),
]


@pytest.mark.parametrize("function", TAKE_TIMES)
def test_times_are_taken_as_meant_or_refused(function):
    times = [30, 12, 56]
    assert function(pd.Series(times, [2, 0, 1], "Int64")) == pytest.approx(function(times))
    for wrong, message in [
        (pd.Series(pd.to_timedelta(times, unit="h")), "durations"),
        (np.array(times, "datetime64[D]"), "dates"),
        (np.ma.masked_greater(times, 50), "number"),
        (iter(times), r"list\(\)"),
    ]:
        with pytest.raises(InputError, match=message):
            function(wrong)


@pytest.mark.parametrize(
    "draw",
    [
        lambda rng: LAW.sample(3, rng),
        lambda rng: renewal.simulate_failures(LAW, 1000, 9, rng),
        lambda rng: physics.RisingWear(1, 1).paths([1, 2], 2, rng),
        lambda rng: plans.simulate("NUN", LAW, 5, rng=rng).failure_times,
    ],
)
def test_a_seed_stands_for_its_generator(draw):
    assert np.array_equal(draw(5), draw(np.random.default_rng(5)))
    with pytest.raises(InputError, match="seed"):
        draw("five")


def test_a_graphs_nodes_do_not_pass_for_links():
    square = nx.grid_2d_graph(2, 2)
    assert network.reliability(square.edges, p=0.9) == pytest.approx(0.9**4 + 4 * 0.9**3 * 0.1)
    with pytest.raises(InputError, match=r"graph\.edges"):
        network.reliability(square, p=0.9)
    with pytest.raises(InputError, match="both ways"):
        network.reliability(square.to_directed().edges, p=0.9)


def test_a_mask_does_not_pass_for_numbered_states():
    with pytest.raises(InputError, match="False"):
        Chain(ARROWS, down=[False, True])
    assert Chain([(True, False, 1), (False, True, 3)], down=[False]).unavailability() == 0.25


@pytest.mark.parametrize("kind", [dict, pd.Series])
def test_the_structure_function_reads_a_mappings_values(kind):
    pair = blocks.parallel("a", "b")
    assert not pair.works(kind({"a": False, "b": False}))
    assert pair.works(kind({"a": False, "b": True}))
