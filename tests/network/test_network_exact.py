import csv
import itertools
import random
import tracemalloc
from decimal import Decimal
from fractions import Fraction
from math import comb, prod

import networkx as nx
import numpy as np
import pytest

from relkit import InputError, data_path, network
from relkit.network import frontier, order, reduce
from relkit.network.graph import ALWAYS, build

BRIDGE = [("s", "a"), ("s", "b"), ("a", "b"), ("a", "t"), ("b", "t")]


def brute_force(edges, terminals, nodes):
    """(works, fails), summed over every outcome of the links and nodes."""
    chances = [edge[2] for edge in edges] + list(nodes.values())
    up = np.array(list(itertools.product([False, True], repeat=len(chances)))).T
    weights = prod(
        np.where(row, float(p), float(1 - p)) for row, p in zip(up, chances, strict=True)
    )
    node_up = dict(zip(nodes, up[len(edges) :], strict=True))
    reached = {node: np.zeros(len(weights), bool) for edge in edges for node in edge[:2]}
    reached[terminals[0]] |= node_up.get(terminals[0], True)
    for _ in reached:
        for (a, b, _), works in zip(edges, up, strict=False):
            reached[b] |= reached[a] & works & node_up.get(b, True)
            reached[a] |= reached[b] & works & node_up.get(a, True)
    good = np.all([reached[node] for node in terminals], axis=0)
    return weights[good].sum(), weights[~good].sum()


def random_network(seed):
    rng = random.Random(seed)
    tiny = Fraction(1, 10**9)

    def chance():
        plain = Fraction(rng.randint(1, 99), 100)
        return [plain, rng.choice([0, 1, 1, plain, plain]), 1 - tiny * plain, tiny * plain][
            seed % 4
        ]

    size = rng.randint(2, 7)
    pairs = list(itertools.combinations(range(size), 2))
    pairs = rng.sample(pairs, min(len(pairs), rng.randint(5, 10)))
    pairs += [(rng.randrange(size), rng.randrange(size)) for _ in range(rng.randint(0, 1))]
    names = sorted({node for pair in pairs for node in pair})
    terminals = rng.sample(names, rng.choice([2, 2, len(names), rng.randint(1, len(names))]))
    nodes = {node: chance() for node in rng.sample(names, rng.randint(0, 2))}
    return [(a, b, chance()) for a, b in pairs], terminals, nodes


def grid(k, seed=0):
    edges = list(nx.grid_2d_graph(k, k).edges)
    random.Random(seed).shuffle(edges)
    return edges


def close(expected, rel=1e-12):
    return pytest.approx(expected, rel=rel, abs=0)


def test_random_networks_agree_with_brute_force_in_both_tails():
    for seed in range(400):
        edges, terminals, nodes = random_network(seed)
        result = network.connectivity(edges, terminals, nodes=nodes)
        expected = brute_force(edges, terminals, nodes)
        assert (result.reliability, result.unreliability) == close(expected), seed


def unreduced(edges, terminals, nodes, p=None):
    graph = build(edges, terminals, p, nodes)
    failing = dict(enumerate(graph.node_chances))
    core = reduce.Core({node: {} for node in failing}, failing, set())
    for ends, link in zip(graph.ends, graph.link_chances, strict=True):
        core.join(*ends, link)
    total = ALWAYS
    for node in graph.terminals:
        total = total.series(core.require(node))
    return total.series(frontier.sweep(core))


def test_the_sweep_alone_agrees_with_brute_force_in_small_chunks(monkeypatch):
    monkeypatch.setattr(frontier, "_CHUNK", 7)
    for seed in range(400, 520):
        edges, terminals, nodes = random_network(seed)
        if len(terminals) > 1 and nx.is_connected(nx.Graph([edge[:2] for edge in edges])):
            expected = brute_force(edges, terminals, nodes)
            assert unreduced(edges, terminals, nodes) == close(expected), seed


def test_reductions_keep_the_value_of_networks_made_of_many_blocks():
    for seed in range(40):
        rng = random.Random(seed)
        edges, size = [], 1
        for _ in range(9):
            block = [rng.randrange(size), *range(size, size + rng.randint(1, 4))]
            size = block[-1] + 1
            pairs = itertools.combinations(block, 2)
            edges += [(a, b, rng.choice([1, rng.random(), 0.9, 0.8, 0.7])) for a, b in pairs]
        nodes = {node: rng.random() for node in rng.sample(range(size), 5)}
        terminals = rng.sample(range(size), rng.choice([2, 3, 5, size]))
        result = network.connectivity(edges, terminals, nodes=nodes)
        expected = unreduced(edges, terminals, nodes)
        assert (result.reliability, result.unreliability) == close(tuple(expected)), seed


@pytest.mark.parametrize(
    ("k", "corners", "all_nodes"),
    [
        (4, 0.975046349577, 0.944085044436),
        (7, 0.975659121023, 0.930143439324),
        (10, 0.975661623142, 0.914321046795),
    ],
)
def test_grids_match_graphillion(k, corners, all_nodes):
    ends = [(0, 0), (k - 1, k - 1)]
    assert network.reliability(grid(k), ends, p=0.9) == pytest.approx(corners, abs=1e-11)
    assert network.reliability(grid(k), p=0.9) == pytest.approx(all_nodes, abs=1e-11)


def test_a_wide_self_dual_grid_is_crossed_half_the_time():
    # Bond percolation at p = 1/2 crosses an n by n + 1 rectangle with probability just 1/2.
    def side(node):
        return {0: "left", 11: "right"}.get(node[1], node)

    edges = [(side(a), side(b)) for a, b in nx.grid_2d_graph(11, 12).edges]
    assert network.reliability(edges, ["left", "right"], p=0.5) == close(0.5)


@pytest.mark.parametrize(
    ("name", "terminals", "two", "every"),
    [
        ("abilene", ["Seattle", "New York"], 0.91937347453548, 0.8889905508789601),
        ("nsfnet", ["Palo Alto", "Princeton"], 0.953595476217, 0.653541947417034),
    ],
)
def test_backbones(name, terminals, two, every):
    edges = list(csv.reader(data_path(f"{name}.csv").read_text("utf-8").splitlines()))[1:]
    assert network.reliability(edges, terminals, p=0.9) == pytest.approx(two, abs=1e-11)
    assert network.reliability(edges, p=0.9) == pytest.approx(every, abs=1e-11)


def test_complete_graph_matches_gilberts_recursion():
    q, connected = Fraction(1, 100), {}
    for n in range(1, 11):
        apart = (comb(n - 1, k - 1) * connected[k] * q ** (k * (n - k)) for k in range(1, n))
        connected[n] = 1 - sum(apart)
    found = network.unreliability(nx.complete_graph(10).edges, p=0.99)
    assert found == close(float(1 - connected[10]))
    assert found < 1e-16


def test_bridge_and_an_integer_probability():
    assert network.reliability(BRIDGE, ["s", "t"], p=0.9) == close(0.97848)
    edges = [(*ends, p) for ends, p in zip(BRIDGE, [0.8, 0.7, 1, 0.6, 0.9], strict=True)]
    assert network.reliability(edges, ["s", "t"]) == close(0.9024)


@pytest.mark.parametrize("p", [0.999999999, 1 - 1e-9, Decimal("0.999999999")])
def test_a_tiny_unreliability_keeps_its_digits(p):
    assert network.unreliability([("a", "b")] * 2, p=p) == close(1e-18)
    assert network.unreliability(BRIDGE, ["s", "t"], p=p) == close(2e-18 + 2e-27)


def test_a_binary_probability_is_taken_as_it_is():
    assert network.unreliability([("a", "b")] * 2, p=1 - 2**-30) == 2**-60


@pytest.mark.parametrize(
    ("edges", "terminals", "nodes", "expected"),
    [
        ([("a", "b", 0)], None, None, 0),
        ([("a", "b", 1)], None, None, 1),
        ([("a", "a", 0.5)], None, None, 1),
        ([("a", "a", 0.1), ("a", "b", 0.5)], None, None, 0.5),
        ([("a", "b", 0.5), ("c", "d", 0.5)], None, None, 0),
        ([("a", "b", 0.5), ("c", "d", 0.5)], ["a", "b"], None, 0.5),
        ([("a", "b", 0)], ["a"], None, 1),
        ([("a", "b", 0.5)], ["a", "a"], {"a": 0.75}, 0.75),
        ([("a", "b", 1), ("b", "c", 1)], ["a", "c"], {"b": 0}, 0),
        ([("a", "b", 1)], None, {"a": 1, "b": 1, "alone": 1}, 0),
        ([("a", "b", 1e-200), ("b", "c", 1e-200), ("c", "a", 1e-200)], None, None, 0),
        (np.array([[1, 2, 0.5], [2, 3, 0.5]]), [1, 3], None, 0.25),
        (nx.MultiGraph([(1, 2, {"p": 0.5})] * 2).edges, None, None, 0.75),
        ({"x": ("a", "b", np.float32(0.5))}, {"a", "b"}, None, 0.5),
    ],
)
def test_edge_cases(edges, terminals, nodes, expected):
    result = network.connectivity(edges, terminals, nodes=nodes)
    assert (result.reliability, result.unreliability) == (expected, 1 - expected)
    assert type(result.reliability) is type(result.unreliability) is float


def test_wide_parts_that_cannot_matter_are_no_obstacle():
    clique = list(nx.complete_graph(40).edges)
    assert network.reliability(clique, p=1) == 1
    assert network.reliability(clique, p=0) == 0
    assert network.reliability([*clique, (0, "a"), *BRIDGE], ["s", "t"], p=0.9) == close(0.97848)


def test_a_long_ring_and_a_long_ladder():
    n, p = 5000, 0.9999
    ring = network.reliability(nx.cycle_graph(n).edges, p=p)
    assert ring == close(p**n + n * p ** (n - 1) * 1e-4, rel=1e-10)
    # A ladder's ends are parted chiefly by both links of an end or of one of its 499 sections.
    ladder = network.unreliability(nx.ladder_graph(500).edges, [0, 999], p=0.999999999)
    assert ladder == close(501e-18, rel=1e-7)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"terminals": ["Kiyv", "Lviv"]}, "no node 'Kiyv'. Did you mean 'Kyiv'"),
        ({"nodes": {"lviv": 0.9}}, "no node 'lviv'. Did you mean 'Lviv'"),
        ({"edges": [("1", "2", 0.5)], "terminals": [1]}, "has the node '1', but not 1"),
        ({"terminals": []}, "one or more"),
        ({"terminals": "Kyiv"}, "must be a list"),
        ({"edges": []}, "no links"),
        ({"edges": None}, "A link must be"),
        ({"edges": ["ab"]}, "A link must be"),
        ({"edges": [("a",)]}, "A link must be"),
        ({"edges": [("a", float("nan"), 0.5)]}, "A link must be"),
        ({"edges": [("a", "b")]}, "'a' - 'b' has no probability"),
        ({"edges": [("a", "b", 90)]}, r"p\(a, b\).* from 0 to 1, not 90"),
        ({"edges": [("a", "b", -0.1)]}, "from 0 to 1"),
        ({"edges": [("a", "b", "0.9")]}, "not '0.9'"),
        ({"p": float("nan")}, "not nan"),
        ({"nodes": {"Kyiv": 1.5}}, "Kyiv.* from 0 to 1"),
        ({"nodes": ["Kyiv"]}, "must be a dict"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(InputError, match=message):
        network.reliability(**{"edges": [("Kyiv", "Lviv", 0.9)], **arguments})


@pytest.mark.parametrize(
    "graph", [nx.complete_graph(40), nx.grid_2d_graph(30, 30), nx.grid_2d_graph(12, 200)], ids=str
)
def test_a_wide_network_is_refused(graph):
    with pytest.raises(network.TooLargeError, match="Monte Carlo"):
        network.reliability(graph.edges, p=0.9)


def test_memory_is_bounded_by_the_limit_on_states(monkeypatch):
    # At a twentieth of the limit, a twentieth of the promised gigabyte must do.
    monkeypatch.setattr(frontier, "MAX_STATES", frontier.MAX_STATES // 20)
    monkeypatch.setattr(order, "_BEAMS", ())
    tracemalloc.start()
    try:
        with pytest.raises(network.TooLargeError, match="Monte Carlo"):
            network.reliability(nx.complete_graph(14).edges, p=0.9)
        assert tracemalloc.get_traced_memory()[1] < 800e6 / 20
    finally:
        tracemalloc.stop()


def test_importance_is_the_difference_of_two_brute_force_values():
    for seed in [*range(0, 40, 4), *range(1, 40, 4)]:
        edges, terminals, nodes = random_network(seed)
        for index, found in network.importance(edges, terminals, nodes=nodes).items():
            down, up = (
                brute_force(
                    [(*edges[index][:2], p), *edges[:index], *edges[index + 1 :]], terminals, nodes
                )[0]
                for p in (0, 1)
            )
            assert found == pytest.approx(up - down, abs=1e-13)


def test_importance_of_very_reliable_links():
    found = network.importance(dict.fromkeys("xyz", ("a", "b")), p=0.999999999)
    assert found == close(dict.fromkeys("xyz", 1e-18))


def test_monte_carlo_agrees_with_brute_force():
    for seed in range(60):
        edges, terminals, nodes = random_network(seed)
        found = network.monte_carlo(edges, terminals, nodes=nodes, trials=70_001, level=1 - 1e-6)
        assert found.lower <= min(brute_force(edges, terminals, nodes)[0], 1) + 1e-15, seed
        assert found.upper >= brute_force(edges, terminals, nodes)[0] - 1e-12, seed
        assert found.upper - found.lower < 0.02


def test_monte_carlo_interval_is_clopper_and_pearsons():
    from scipy.stats import binomtest

    found = network.monte_carlo(BRIDGE, p=0.8, trials=500, seed=3)
    expected = binomtest(500 - found.failures, 500).proportion_ci()
    assert (found.lower, found.upper) == close(tuple(expected), rel=1e-9)
    assert found == network.monte_carlo(BRIDGE, p=0.8, trials=500, seed=3)
    assert found != network.monte_carlo(BRIDGE, p=0.8, trials=500, seed=4)


def test_monte_carlo_without_failures_does_not_claim_certainty():
    found = network.monte_carlo(nx.complete_graph(40).edges, p=0.9, trials=1e3)
    assert (found.failures, found.upper) == (0, 1)
    assert found.lower == close(0.025 ** (1 / 1000))


@pytest.mark.parametrize(
    "bad", [{"trials": 0}, {"trials": 2.5}, {"trials": 10**12}, {"level": 95}, {"seed": -1}]
)
def test_monte_carlo_refuses(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        network.monte_carlo(BRIDGE, p=0.9, **bad)
