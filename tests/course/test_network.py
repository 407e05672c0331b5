import networkx as nx
import numpy as np
import pytest
from solving import ENDINGS

from relkit import course, network
from relkit.course.network import office, views
from relkit.workbook.sheet import Sheet


def sheet(code):
    return Sheet(course.load("network"), code)


def test_the_published_example():
    s = sheet("example").reference
    assert s["flow"] == pytest.approx([6.5e-5, 15_384.6, 30], rel=1e-5)
    assert s["availability"] == pytest.approx([0.9980524, 0.9980538], abs=5e-8)
    assert s["worst"] == "server"


def test_one_codes_data_is_pinned():
    given = sheet("0457").given
    assert [given[name].tolist() for name in ("counts", "rates", "repair_times", "weights")] == [
        [4, 4, 9],
        [3.9e-05, 2.2e-05, 3e-06],
        [20.0, 31.0, 80.0],
        [10, 6, 5, 4],
    ]
    assert [given[name] for name in ("links", "p", "required", "pairs", "candidates")] == [
        {
            1: ("A", "B"),
            2: ("A", "E"),
            3: ("B", "D"),
            4: ("C", "D"),
            5: ("D", "E"),
            6: ("D", "F"),
            7: ("D", "G"),
            8: ("E", "G"),
            9: ("F", "G"),
        },
        {1: 0.97, 2: 0.942, 3: 0.968, 4: 0.937, 5: 0.94, 6: 0.917, 7: 0.953, 8: 0.95, 9: 0.938},
        0.9968,
        [("A", "G"), ("A", "C"), ("B", "F"), ("E", "G")],
        [("A", "C"), ("B", "C"), ("B", "F"), ("C", "G")],
    ]


def is_series_parallel(links, terminals):
    graph = nx.Graph(list(links))
    while thin := [n for n in graph if n not in terminals and graph.degree(n) <= 2]:
        nx.add_path(graph, list(graph[thin[0]]))
        graph.remove_node(thin[0])
    return len(graph) == 2


def test_every_ending_sets_a_fair_problem():
    worst, verdicts = set(), set()
    for code in ENDINGS:
        s = sheet(code).reference
        assert 6 <= len(s.nodes) <= 8 and len(s["paths"]) <= 6 and len(s["cuts"]) <= 9
        assert not is_series_parallel(s.links.values(), s.terminals)
        assert is_series_parallel((s.links[k] for k in s.links if k != s.middle), s.terminals)
        chosen = dict(zip(("paths", "cuts"), s["choice"], strict=True))
        assert s["bounds"] == pytest.approx(network.bounds(office.edges(s), s.terminals, **chosen))
        assert s["bounds"][0] < s["exact"][2] < s["bounds"][1]
        assert s["availability"][0] > office.CORE_PASS_MARK
        # The two repair assumptions can be told apart, and the verdict is no close call.
        down = 1 - s["availability"]
        assert down[0] / down[1] > 1 + 1e-4
        used = (1 - s["exact"][2]) / (1 - s.required)
        assert min(abs(used - 1), abs(used - 0.5)) > 0.08
        # The lesson's claims: the shortest cuts have two links and hold the most important one,
        # and a shared duct, which makes the two fail together, lowers H.
        shortest = [cut for cut in s["cuts"] if len(cut) == 2]
        assert len(s["cuts"][0]) == 2
        assert any(np.argmax(s["importance"]) + 1 in cut for cut in shortest)
        for a, b in shortest:
            both, only_a, only_b = (
                office.availability(s, {a: x, b: y}) for x, y in ((1, 1), (1, 0), (0, 1))
            )
            assert both < only_a + only_b
        worst.add(s["worst"])
        verdicts.add(s["verdict"])
    assert (worst, verdicts) == (set(office.KINDS), {"short", "meets", "overbuilt"})


def test_a_wrong_rho_costs_once():
    own = sheet("0457")
    counts = own.given["counts"]
    rho = counts * own.reference["rho"]
    assert "just one" in own.check("rho", rho).message
    both = [np.prod((1 + rho) ** -counts), 1 / (1 + counts @ rho)]
    assert own.check("availability", both).status == "carried"


def test_the_pair_matches_its_markov_chain():
    s = sheet("0457").reference
    kind = list(office.KINDS).index(s["worst"])
    fail, mend = s.rates[kind], 1 / s.repair_times[kind]
    for crews, found in enumerate(s["pair"], 1):
        balance = [[1, 1, 1], [2 * fail, -mend, 0], [0, fail, -crews * mend]]
        assert found == pytest.approx(np.linalg.solve(balance, [1, 0, 0])[2], rel=1e-9, abs=0)


# The example's network: AB, AD, AE, BD, CD, DE, DG, EF, FG, from A to G.
PATHS = [[2, 7], [1, 4, 7], [3, 6, 7], [3, 8, 9], [2, 6, 8, 9], [1, 4, 6, 8, 9]]


@pytest.mark.parametrize(
    ("task", "answer", "status", "message"),
    [
        ("paths", [set(path) for path in PATHS[::-1]], "correct", ""),
        ("paths", ["7-2", "1, 4, 7", np.array([7.0, 6, 3]), *PATHS[3:]], "correct", ""),
        ("paths", PATHS[1:], "wrong", "missing: 1"),
        ("paths", [*PATHS, [7, 2]], "wrong", "listed twice"),
        ("paths", [[2, 8]], "wrong", "`[2, 8]` is not a path"),
        ("paths", [[2, 5, 7]], "wrong", "not minimal"),
        ("paths", [[0, 7]], "wrong", "does not have"),
        ("paths", [["A", "D", "G"]], "wrong", "link numbers"),
        ("paths", [2, 7], "wrong", "list of lists"),
        ("cuts", [[7, 8, 9]], "wrong", "`[7, 8, 9]` is not minimal"),
        ("cuts", [[2, 3]], "wrong", "is not a cut"),
        ("choice", [[[1, 4, 7], [3, 8, 9]], [[2, 3, 4], [7, 9]]], "correct", ""),
        ("choice", [[[3, 6, 7]], [[7, 8]]], "correct", ""),
        ("choice", [[[2, 7], [3, 6, 7]], [[7, 8]]], "wrong", "share a link"),
        ("choice", [[[2, 7]], [[7, 8], [7, 9]]], "wrong", "share a link"),
        ("choice", [[[7, 8]], [[2, 7]]], "wrong", "is not a path"),
        ("new_link", "ge", "correct", ""),
        ("new_link", ("E", "G"), "correct", ""),
        ("new_link", "\N{CYRILLIC CAPITAL LETTER IE}-G", "correct", ""),
        ("new_link", ("A", "G"), "wrong", "Choose one of"),
    ],
)
def test_answers_as_students_give_them(task, answer, status, message):
    verdict = sheet("example").check(task, answer)
    assert verdict.status == status and message in verdict.message


def test_bounds_follow_the_students_own_choice():
    own = sheet("example")
    p = own.given["p"]
    own.check("choice", [[[3, 6, 7]], [[7, 9]]])
    upper = 1 - (1 - p[7]) * (1 - p[9])
    assert own.check("bounds", [p[3] * p[6] * p[7], upper]).status == "correct"
    assert own.check("bounds", own.reference["bounds"]).status == "wrong"

    own.check("paths", [[3, 7]])
    assert own.check("choice", [[[3, 7]], [[7, 9]]]).status == "carried"
    assert own.check("bounds", [p[3] * p[7], upper]).status == "carried"


@pytest.mark.parametrize(("failed", "title"), [({7, 8}, "cut apart"), ({2, 3, 8}, "connected")])
def test_failing_links_by_hand(failed, title):
    ax = views.fail_links(
        sheet("example").reference, **{f"link{k}": k in failed for k in range(10)}
    )
    assert title in ax.get_title()
    assert {int(line.get_gid()) for line in ax.lines if line.is_dashed()} == failed
