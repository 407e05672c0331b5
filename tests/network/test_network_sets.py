import itertools
import random

import networkx as nx
import pytest

from relkit import InputError, network

BRIDGE = dict(enumerate([("s", "a"), ("s", "b"), ("a", "b"), ("a", "t"), ("b", "t")], start=1))
ENDS = ["s", "t"]


def random_edges(seed):
    rng = random.Random(seed)
    pairs = [(0, rng.randrange(6)), (5, rng.randrange(6))]
    pairs += [(rng.randrange(6), rng.randrange(6)) for _ in range(7)]
    return [(a, b, rng.choice([0, 1, *(rng.random() for _ in range(8))])) for a, b in pairs]


def joined(edges, links):
    groups = nx.utils.UnionFind()
    for link in links:
        groups.union(*edges[link][:2])
    return groups[0] == groups[5]


def minimal(sets):
    return {each for each in sets if not any(each - {link} in sets for link in each)}


def test_paths_and_cuts_agree_with_brute_force():
    every = frozenset(range(9))
    subsets = {frozenset(c) for k in range(10) for c in itertools.combinations(every, k)}
    for seed in range(40):
        edges = random_edges(seed)
        working = {links for links in subsets if joined(edges, links)}
        parting = {every - links for links in subsets - working}
        for method, sets in (network.minimal_paths, working), (network.minimal_cuts, parting):
            found = method(edges, [0, 5])
            assert set(found) == minimal(sets), seed
            assert len(found) == len(set(found))


def test_published_counts():
    assert network.minimal_paths(BRIDGE, ENDS) == [{1, 4}, {2, 5}, {1, 3, 5}, {2, 3, 4}]
    assert network.minimal_cuts(BRIDGE, ENDS) == [{1, 2}, {4, 5}, {1, 3, 5}, {2, 3, 4}]
    # Self-avoiding rook paths, OEIS A007764.
    assert len(network.minimal_paths(nx.grid_2d_graph(4, 4).edges, [(0, 0), (3, 3)])) == 184


def test_a_dense_dead_end_costs_nothing():
    edges = [("s", 0), (0, "t"), *nx.complete_graph(19).edges]
    assert network.minimal_paths(edges, ENDS) == [{0, 1}]
    assert network.minimal_cuts(edges, ENDS) == [{0}, {1}]


def test_bounds_of_the_bridge():
    expected = pytest.approx((1 - 0.19**2, 0.99**2), rel=1e-14)
    assert network.bounds(BRIDGE, ENDS, p=0.9) == expected
    chosen = network.bounds(BRIDGE, ENDS, p=0.9, paths=[[1, 3, 5]], cuts=[[2, 3, 4]])
    assert chosen == pytest.approx((0.729, 0.999), rel=1e-14)
    lower, upper = network.tightening_bounds(BRIDGE, ENDS, p=0.9)
    assert lower == pytest.approx([0.81, 0.9639, 0.97119, 0.97848], rel=1e-14)
    assert upper == pytest.approx([0.99, 0.9801, 0.97929, 0.97848], rel=1e-14)


def test_bounds_hold_and_close_on_the_exact_value():
    for seed in range(200):
        edges = random_edges(seed)
        exact = network.reliability(edges, [0, 5])
        low, high = network.bounds(edges, [0, 5])
        assert low - 1e-15 <= exact <= high + 1e-15, seed
        lower, upper = network.tightening_bounds(edges, [0, 5])
        assert list(lower) == sorted(lower) and list(upper) == sorted(upper, reverse=True)
        assert (lower[-1], upper[-1]) == pytest.approx((exact, exact), abs=1e-14)


def test_bounds_serve_a_network_that_is_too_wide_to_solve():
    low, high = network.bounds(nx.complete_graph(40).edges, [0, 1], p=0.1)
    assert (low, high) == pytest.approx((1 - 0.9 * 0.99**38, 1 - 0.9**39))


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ({"paths": [[1, 4], [1, 3, 5]]}, "shares a link"),
        ({"cuts": [[1, 2], [2, 3, 4]]}, "shares a link"),
        ({"paths": [[1, 5]]}, "not a path"),
        ({"cuts": [[1, 5]]}, "not a cut"),
        ({"cuts": [[9]]}, "not a set of this network's links"),
        ({"paths": [1, 4]}, "not a set of this network's links"),
        ({"terminals": ["s", "s"]}, "two different terminals"),
    ],
)
def test_bounds_refuse_a_wrong_choice(choice, message):
    with pytest.raises(InputError, match=message):
        network.bounds(BRIDGE, **{"terminals": ENDS, "p": 0.9, **choice})


def test_size_limits():
    with pytest.raises(network.TooLargeError, match="too many to list"):
        network.minimal_paths(nx.complete_graph(12).edges, [0, 1])
    with pytest.raises(network.TooLargeError, match="up to 200 links"):
        network.minimal_cuts(nx.complete_graph(40).edges, [0, 1])
    with pytest.raises(network.TooLargeError, match="up to 20 links"):
        network.tightening_bounds(nx.complete_graph(7).edges, [0, 1], p=0.9)
