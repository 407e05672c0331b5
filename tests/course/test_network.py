import re

import networkx as nx
import numpy as np
import pytest
from solving import ENDINGS, run_cells

from relkit import course, i18n, network
from relkit.blocks import k_out_of_n, parallel, series
from relkit.course.network import answers, data, views
from relkit.course.network.bridge import arm_ends, arms
from relkit.course.network.plans import PLANS
from relkit.teacher import lesson, notebooks
from relkit.workbook.sheet import Sheet

pytestmark = pytest.mark.filterwarnings("ignore:FigureCanvasAgg is non-interactive")

PLAN_CODES = ["example", *ENDINGS[:10]]


def sheet(code, edition=2):
    return Sheet(course.load("network", edition), code)


def hints(code, name, answer):
    """The second and the third hint after a wrong answer."""
    own = sheet(code)
    assert own.check(name, answer).status == "wrong"
    task, known = own.spec.task(name), (own.attempts[name], own.reference[name], own.reference)
    return task.locate(*known), task.demonstrate(*known, sheet("11").reference)


def test_the_published_example():
    s = sheet("example").reference
    assert s["flow"] == pytest.approx([6.5e-5, 15_384.6, 30], rel=1e-5)
    assert s["availability"] == pytest.approx([0.9980524, 0.9980538], abs=5e-8)
    assert s["costliest"] == ["server", pytest.approx(8760 * 30 / 50_030)]
    assert s["elements"][0] == pytest.approx([50_000 / 50_030, 1e5 / 100_030, 1e6 / 1_000_030])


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
        assert s["bounds"] == pytest.approx(network.bounds(answers.edges(s), s.terminals, **chosen))
        assert s["bounds"][0] < s["exact"][2] < s["bounds"][1]
        assert s["availability"][0] > data.CORE_PASS_MARK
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
                answers.availability(s, {a: x, b: y}) for x, y in ((1, 1), (1, 0), (0, 1))
            )
            assert both < only_a + only_b
        worst.add(s["costliest"][0])
        verdicts.add(s["requirement"][0])
    assert (worst, verdicts) == (set(data.KINDS), {"short", "meets", "overbuilt"})


def test_a_wrong_rho_costs_once():
    own = sheet("0457")
    counts, (up, rho) = own.given["counts"], own.reference["elements"]
    rho = counts * rho
    assert "just one" in own.check("elements", [1 / (1 + rho), rho]).message
    own.check("elements", [up, rho])
    both = [np.prod((1 + rho) ** -counts), 1 / (1 + counts @ rho)]
    assert own.check("availability", both).status == "carried"


def test_a_wrong_repair_time_costs_once():
    own = sheet("0457")
    rate, up, down = own.reference["flow"]
    own.check("flow", [rate, up, 2 * down])
    both = [own.reference["availability"][0], up / (up + 2 * down)]
    assert own.check("availability", both).status == "carried"


def test_the_pair_matches_its_markov_chain():
    s = sheet("0457").reference
    kind = list(data.KINDS).index(s["costliest"][0])
    fail, mend = s.rates[kind], 1 / s.repair_times[kind]
    for crews, found in enumerate(s["pair"], 1):
        balance = [[1, 1, 1], [2 * fail, -mend, 0], [0, fail, -crews * mend]]
        assert found == pytest.approx(np.linalg.solve(balance, [1, 0, 0])[2], rel=1e-9, abs=0)


# The example's network: AB, AD, AE, BD, CD, DE, DG, EF, FG, from A to G.
PATHS = [[2, 7], [1, 4, 7], [3, 6, 7], [3, 8, 9], [2, 6, 8, 9], [1, 4, 6, 8, 9]]
EXAMPLE = sheet("example").reference
BEST_H = EXAMPLE["best_link"][1]
IMPORTANCE = dict(enumerate(EXAMPLE["importance"], 1))
RACKS = parallel(series("S1", "W1"), series("S2", "W2"))
CABLES = k_out_of_n(2, "C1", "C2", "\N{CYRILLIC CAPITAL LETTER ES}3")
TWO_CABLES = [("C1", "C2"), ("C1", "C3"), ("C2", "C3")]


@pytest.mark.parametrize(
    ("task", "answer", "status", "message"),
    [
        ("paths", [set(path) for path in PATHS[::-1]], "correct", ""),
        ("paths", ["7-2", "1, 4, 7", np.array([7.0, 6, 3]), *PATHS[3:]], "correct", ""),
        ("paths", PATHS[1:], "wrong", "still missing is 1"),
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
        ("best_link", ["EG", 0.99], "wrong", "Begin with `best_h`"),
        ("best_link", "EG", "wrong", "one number in `best_h`"),
        ("costliest", ["cable run", 8760 * 30 / 50_030], "wrong", "does not agree"),
        ("costliest", ["server", 8760 * 30 / 50_000], "wrong", "Begin with `worst_hours`"),
        ("importance", dict(reversed(IMPORTANCE.items())), "correct", ""),
        ("importance", {str(k): value for k, value in IMPORTANCE.items()}, "correct", ""),
        ("importance", dict(enumerate(IMPORTANCE.values())), "wrong", "as a key"),
        (
            "diagram",
            series(CABLES, parallel(series("w2", "s2"), series("S1", "W1"))),
            "correct",
            "",
        ),
        ("diagram", series(RACKS, parallel(*(series(*two) for two in TWO_CABLES))), "correct", ""),
        ("diagram", series(RACKS, parallel("C1", "C2", "C3")), "wrong", "survives some"),
        ("diagram", series(RACKS, "C1", "C2", "C3"), "wrong", "is stopped by"),
        ("diagram", series(RACKS, parallel("C1", "C2")), "wrong", "leaves out C3"),
        ("diagram", series(RACKS, CABLES, "X"), "wrong", "no element `X`"),
        ("diagram", PLANS[3].diagram, "wrong", "another plan"),
        ("diagram", ["S1", "W1"], "wrong", "is expected"),
        ("best_link", ["ge", BEST_H], "correct", ""),
        ("best_link", [("E", "G"), BEST_H], "correct", ""),
        ("best_link", ["\N{CYRILLIC CAPITAL LETTER IE}-G", BEST_H], "correct", ""),
        ("best_link", [("A", "G"), BEST_H], "wrong", "Choose one of"),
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

    own.check("paths", [[3, 7], *PATHS[1:]])
    assert own.check("choice", [[[3, 7]], [[7, 9]]]).status == "carried"
    assert own.check("bounds", [p[3] * p[7], upper]).status == "carried"


@pytest.mark.parametrize(("failed", "title"), [({7, 8}, "cut apart"), ({2, 3, 8}, "connected")])
def test_failing_links_by_hand(failed, title):
    ax = views.fail_links(
        sheet("example").reference, **{f"link{k}": k in failed for k in range(10)}
    )
    assert title in ax.get_title()
    assert {int(line.get_gid()) for line in ax.lines if line.is_dashed()} == failed


def test_another_networks_paths_are_carried_in_the_first_edition_only():
    for edition, status in ((1, "carried"), (2, "wrong")):
        own = sheet("example", edition)
        own.check("paths", [[3, 7]])
        assert own.check("choice", [[[3, 7]], [[7, 9]]]).status == status


# Each plan's words as a rule on the elements that are up, written apart from its diagram.
RULES = [
    lambda S, W, C: (S[1] & W[1] | S[2] & W[2]) & (C[1] + C[2] + C[3] >= 2),
    lambda S, W, C: (3 - S[1] - S[2] - S[3] < 2) & (W[1] & C[1] | W[2] & C[2]),
    lambda S, W, C: (sum(S[n] & C[n] for n in (1, 2, 3)) >= 2) & (W[1] | W[2]),
    lambda S, W, C: (S[1] | S[2]) & W[1] & C[1] | S[3] & W[2] & C[2],
    lambda S, W, C: (S[1] | S[2]) & (sum(W[n] & C[n] for n in (1, 2, 3)) > 1),
    lambda S, W, C: S[1] & W[1] & (C[1] | C[2]) | S[2] & S[3] & W[2] & C[3],
    lambda S, W, C: (S[1] | S[2] & S[3]) & (W[1] & C[1] | C[2] & W[2] & C[3]),
    lambda S, W, C: (S[1] + S[2] + (S[3] & W[3] & C[1]) >= 2) & (W[1] | W[2]),
    lambda S, W, C: (S[1] + S[2] + S[3] >= 2) & W[1] & C[1] | S[4] & W[2] & C[2],
    lambda S, W, C: (W[1] | W[2]) & (S[1] | S[2]) & (S[3] & C[1] | S[4] & C[2]),
    lambda S, W, C: (S[1] | S[2]) & (W[1] & (3 - C[1] - C[2] - C[3] < 2) | W[2] & C[4]),
]


def simulated_element(rng, repair_time, moments):
    """1 at the moments when it is up. It works for 1 hour on average, and repairs are uniform."""
    spells = np.column_stack([rng.exponential(1, 50_000), rng.uniform(0, 2 * repair_time, 50_000)])
    return 1 - np.searchsorted(spells.cumsum(), moments) % 2


@pytest.mark.parametrize("code", PLAN_CODES)
def test_each_plan_agrees_with_a_simulation_of_its_words(code):
    s, rng = sheet(code).reference, np.random.default_rng(5)
    moments, repairs = np.arange(10, 48_000), {"S": 0.2, "W": 0.35, "C": 0.5}
    up = {
        k: {n: simulated_element(rng, t, moments) for n in range(1, 5)} for k, t in repairs.items()
    }
    works = RULES[s.plan](**up)
    states = {name: up[name[0]][int(name[1])] for name in s["diagram"].elements}
    assert np.array_equal(s["diagram"].reliability(states), works)

    kinds = [1 / (1 + time) for time in repairs.values()]
    assert s["new_core"](*kinds) == pytest.approx(works.mean(), abs=0.008)
    python = PLANS[s.plan].formula.translate({0x2212: "-", 0xB7: "*", 0xB2: "**2", 0xB3: "**3"})
    stated = eval(python, dict(zip("swc", kinds, strict=True)))
    assert stated == pytest.approx(s["new_core"](*kinds), rel=1e-12)


def test_the_plans_differ_and_are_alike_in_size():
    values = set()
    for code in PLAN_CODES:
        s = sheet(code).reference
        names = set(s["diagram"].elements)
        assert len(names) in (7, 8)
        assert all(s["diagram"].works(names - {name}) for name in names)
        for lang in i18n.LANGUAGES:
            with i18n.language(lang, course.load("network").folder):
                assert set(re.findall(r"[SWC]\d", views.plan(s))) == names
        values.add(round(s["new_core"](0.9, 0.8, 0.7), 3))
        # The conclusions' claim about the two slopes.
        today, new = (curve.y(10.0) / curve.y(1.0) for curve in s["contract"])
        assert (today, new) == pytest.approx((10, 100), rel=0.01)
    assert len(values) == len(PLANS)


def test_a_wrong_diagram_costs_once_unless_it_is_trivial():
    own = sheet("example")
    own.check("diagram", series(RACKS, parallel("C1", "C2", "C3")))
    follows = own.check("new_core", lambda s, w, c: (1 - (1 - s * w) ** 2) * (1 - (1 - c) ** 3))
    assert follows.status == "carried"
    assert "mend it first" in own.check("diagram", series(*PLANS[0].diagram.elements)).message
    assert own.check("new_core", lambda s, w, c: s**2 * w**2 * c**3).status == "wrong"


def test_a_small_lost_term_is_noticed():
    rough = lambda s, w, c: (1 - (1 - s * w) ** 2) * (1 - 3 * (1 - c) ** 2)  # noqa: E731
    assert "small terms" in sheet("example").check("new_core", rough).message


@pytest.mark.parametrize(("source", "code"), [("example", "72"), ("31", "38"), ("31", "51")])
def test_a_copy_with_the_same_graph_or_plan_earns_at_most_70_per_cent(source, code):
    spec = course.load("network")
    cells = notebooks.code_sources(lesson.render(spec, source, solved=True))
    copied = run_cells([cell.replace(f'CODE = "{source}"', f'CODE = "{code}"') for cell in cells])[
        0
    ]
    assert copied.code.text == code and copied.score <= 0.7 * spec.max_score


@pytest.mark.parametrize("code", ENDINGS[::10])
def test_the_second_hint_names_the_arm_that_is_off(code):
    s = sheet(code).reference
    for name, (start, end) in arm_ends(s).items():
        a, b, c, d = (arms(s) | {name: 0.8}).values()
        works, fails = (a + b - a * b) * (c + d - c * d), a * c + b * d - a * b * c * d
        answer = [works, fails, s.p[s.middle] * works + s.q[s.middle] * fails]
        assert f"arm from {start} to {end} is off" in hints(code, "exact", answer)[0]


H1, H0, H = EXAMPLE["exact"]


@pytest.mark.parametrize(
    ("task", "answer", "second", "third"),
    [
        ("paths", PATHS[:-1], "number of links is 5", "A – B – D – E – F – G"),
        ("paths", [[2, 8], *PATHS[1:]], "only these nodes: A, D.", "`[2, 7]` is missing"),
        ("paths", [[2, 5, 7], *PATHS], "without link 5", "Leave out `[2, 5, 7]`"),
        ("paths", [[2, 7], *PATHS], "listed twice", "Leave out `[2, 7]`"),
        ("cuts", [[2, 3]], "A – B – D – G is still left", "`[7, 8]` is missing"),
        ("cuts", EXAMPLE["cuts"][1:], "number of links is 2", "parts A, B, C, D, E from"),
        ("exact", [H1, H0, 0.5], "how you weigh", "if_fails = either("),
        ("exact", [H1, 0.5, H], "how `if_fails` joins", "top_left = "),
        ("exact", [0.3, 0.5, H], "`top_left`: [1, 2, 4]", "exact = "),
        (
            "diagram",
            series(RACKS, parallel("C1", "C2", "C3")),
            "C1, C2 down, the office stops",
            "S3",
        ),
        ("diagram", series(RACKS, "C1", "C2", "C3"), "C1 down, the office works", "S3"),
    ],
)
def test_hints_find_the_place_and_give_the_piece(task, answer, second, third):
    place, piece = hints("example", task, answer)
    assert second in place and third in piece


@pytest.mark.parametrize(
    ("lang", "word", "verdict"),
    [("uk", "Комутатор", "достатня"), ("ru", "коммутатор", "достаточная")],
)
def test_decisions_are_taken_in_the_lessons_language(lang, word, verdict):
    new, old = sheet("6429"), sheet("6429", edition=1)
    with i18n.language(lang, new.spec.folder):
        assert old.check("worst", word).status == "correct"
        assert word.lower() in old.check("worst", "router").message
        assert new.check("costliest", [word, new.reference["costliest"][1]]).status == "correct"
        new.check("requirement", [verdict, 0.7])
    assert [entry["answer"][0] for entry in new.log] == ["switch", "meets"]
