import itertools
import re
import shutil

import numpy as np
import pytest
from solving import ENDINGS, run_cells, run_lab, solved_statuses, statuses

from relkit import course
from relkit.course.redundancy.schemes import SCHEMES
from relkit.redundancy import Standby
from relkit.teacher import key, lesson, notebooks
from relkit.workbook.sheet import Sheet

pytestmark = pytest.mark.filterwarnings("ignore:FigureCanvasAgg is non-interactive")

SPEC = course.load("redundancy")
COLUMNS = ("t", "p1", "p2", "p3", "p4", "p5", "w2", "w3", "w4", "w5")
PUBLISHED = {
    1: "10 0.99 0.9999 0.99995 0.9994 0.9995 100.50 200.33 16.82 18.27",
    6: "100 0.9048 0.9909 0.99532 0.9866 0.9908 10.51 20.34 7.12 10.34",
    11: "1000 0.3679 0.6004 0.73576 0.5888 0.7174 1.58 2.39 1.54 2.24",
    14: "3981 0.0187 0.037 0.09297 0.0361 0.0893 1.02 1.08 1.02 1.08",
}
CODES = ["example", *ENDINGS[:12]]  # one for each scheme, in order
# Written from each scheme's words: its weak elements, its price, and its life.
BY_HAND = [
    ("", 1000, lambda a, b, c, d, one, two: a + b + c if one else a),
    ("", 1100, lambda a, b, c, d, one, two: a + (b if one else 0) + (c if two else 0)),
    ("", 1100, lambda a, b, c, d, one, two: (a + b + c if two else a + b) if one else a),
    ("c", 920, lambda a, b, c, d, one, two: max(a, b if one else 0, c if two else 0)),
    ("b", 920, lambda a, b, c, d, one, two: (max(a, b, c) if two else max(a, b)) if one else a),
    ("c", 920, lambda a, b, c, d, one, two: max(a + b if one else a, c if two else 0)),
    ("bc", 740, lambda a, b, c, d, one, two: max(a, b + c if two else b) if one else a),
    ("b", 1120, lambda a, b, c, d, one, two: max(a, b, c + d) if one else a),
    ("", 1300, lambda a, b, c, d, one, two: max(a, b + c + d) if one else a),
    ("d", 1120, lambda a, b, c, d, one, two: max(a + b + c if one else a, d)),
    ("", 1300, lambda a, b, c, d, one, two: max(a + b, c + d) if one else max(a, c)),
    ("cd", 940, lambda a, b, c, d, one, two: max(a + b, c, d) if one else a),
    ("cd", 1040, lambda a, b, c, d, one, two: max(a + b if one else a, c + d if two else c)),
]
each_scheme = pytest.mark.parametrize("scheme", range(len(SCHEMES)))


def solution(code):
    return notebooks.code_sources(lesson.render(SPEC, code, solved=True))


def not_correct(sheet):
    return {n: s for n, s in statuses(sheet).items() if s not in ("correct", "review")}


@pytest.mark.parametrize("row", PUBLISHED)
def test_the_published_table_is_reproduced_to_its_last_digit(row):
    answers = key.entry(SPEC, "example")["answers"]
    for column, printed in zip(COLUMNS, PUBLISHED[row].split(), strict=True):
        assert len(answers[column]) == 14
        assert f"{answers[column][row - 1]:.{len(printed.partition('.')[2])}f}" == printed


def test_the_code_sets_the_data():
    given = key.entry(SPEC, "КН-21/047")["given"]
    assert (given["failure_rate"], given["alpha"]) == (0.00085, 0.975)


def test_mean_lives_and_missions_agree_with_closed_forms():
    s = Sheet(SPEC, "example").reference
    assert s["mean_lives"] == pytest.approx([1000, 1500, 2000, 1475, 1950], rel=1e-10)
    assert s["missions"][0] == pytest.approx(1000 * np.log(1.5), rel=1e-10)
    cold = Standby(0.001, kind="cold", switch=0.95)
    assert s["missions"][3] == pytest.approx(cold.longest_mission(3), rel=1e-10)


def test_one_wrong_formula_costs_one_mark():
    slip = ("1 - (alpha * q**2 + (1 - alpha) * q)", "1 - q**2")
    sheet, _ = run_cells([source.replace(*slip) for source in solution("27")], views=True)
    carried = dict.fromkeys(["q", "gains", "gain_plot", "missions"], "carried")
    assert not_correct(sheet) == {"p4": "wrong", **carried}
    assert sheet.score == SPEC.max_score - 1


@each_scheme
def test_a_simulation_confirms_the_formula_the_rule_and_the_price(scheme):
    sheet = Sheet(SPEC, CODES[scheme])
    s, (weak, price, rule) = sheet.reference, BY_HAND[scheme]
    assert sheet.check("life6", rule).status == "correct"
    assert SPEC.task("costs").steps(s)["price6"] == price

    count, rate, alpha, rng = 40_000, 0.002, 0.7, np.random.default_rng(scheme)
    drawn = [rng.exponential(1 / (2 * rate if n in weak else rate), count) for n in "abcd"]
    columns = [each.tolist() for each in (*drawn, *(rng.random((2, count)) < alpha))]
    lives = np.array(list(map(rule, *columns)))
    t = np.array([100.0, 300, 600, 1200, 2400])
    p = s["p6"](t, rate, alpha)
    assert np.all(abs((lives > t[:, None]).mean(axis=1) - p) < 4 * np.sqrt(p * (1 - p) / count))


@each_scheme
def test_the_formula_in_the_hint_is_right(scheme):
    s = Sheet(SPEC, CODES[scheme]).reference
    t, rate, alpha = 700.0, 0.001, 0.8

    def value(match):
        args = (t, rate * (2 if match[3] else 1), alpha)[: 3 if match[2] == "₅" else 2]
        p = s[f"p{'₁₂₃₄₅'.index(match[2]) + 1}"](*args)
        return str(p if match[1] == "P" else 1 - p)

    text = re.sub(r"([PQ])(.)(\(2λ\))?", value, SCHEMES[scheme].formula.removeprefix("P₆ = "))
    text = text.translate({ord("·"): "*", ord("−"): "-", ord("²"): "**2"})
    p = np.exp(-rate * t)
    stated = eval(text, {"α": alpha, "λt": rate * t, "p": p, "q": 1 - p})
    assert stated == pytest.approx(s["p6"](t, rate, alpha), rel=1e-12)


def test_no_scheme_passes_for_another_and_the_example_is_no_students():
    assert {Sheet(SPEC, code).given["scheme"] for code in ENDINGS} == set(range(1, len(SCHEMES)))
    for mine, other in itertools.permutations([Sheet(SPEC, code).reference for code in CODES], 2):
        for name in ("life6", "p6"):
            assert not SPEC.task(name).matches(other[name], mine[name], mine)


@each_scheme
@pytest.mark.parametrize(
    "task, slip",
    [
        ("p1", ("return np.exp(-rate * t)", "return np.exp(-1.1 * rate * t)")),
        ("p3", ("(1 + rate * t) * np.exp", "(1 + rate * t / 2) * np.exp")),
        ("p5", ("(1 - alpha) * p1(t, rate)", "(1 - alpha) * p1(t, rate) ** 2")),
    ],
)
def test_a_wrong_function_that_system_6_reuses_costs_once(scheme, task, slip):
    sources = [c.replace(*slip) if f"def {task}(" in c else c for c in solution(CODES[scheme])]
    chosen = ("CODE", "open_lab", "rate = ", '"inputs"', "def p", 'check("p')
    sheet, _ = run_cells([c for c in sources if any(part in c for part in chosen)])
    assert [name for name, status in statuses(sheet).items() if status == "wrong"] == [task]
    assert "p6" in sheet.verdicts


def test_a_constant_does_not_carry_into_system_6():
    sheet = Sheet(SPEC, "27")
    sheet.check("p1", lambda t, rate: 1.0)
    assert sheet.check("p6", lambda t, rate, alpha: 1.0).status == "wrong"


def test_a_wrong_rule_is_shown_a_copy_that_it_gets_wrong():
    verdict = Sheet(SPEC, "00").check("life6", lambda a, b, c, d, one, two: a + b * one + d * two)
    assert "d=1530.0, switch1=True, switch2=True` your rule gives 2360 hours" in verdict.message


def test_the_simulation_tells_whether_the_formula_and_the_rule_agree():
    for code in ("00", "06", "11"):
        sheet = Sheet(SPEC, code)
        assert "the two agree" in SPEC.views["simulation"].draw(sheet.reference)[1]
    right = sheet.reference["p6"]
    sheet.check("p6", lambda t, rate, alpha: right(t, rate, 1))
    assert "not describe the same system" in SPEC.views["simulation"].draw(sheet.own_scope())[1]


def test_the_costs_by_hand_and_each_system_is_best_for_some():
    s = Sheet(SPEC, "example").reference  # λt = 0.4, and the loss is 15 000
    q = 1 - np.exp(-0.4) * np.array([1, 1 + 0.95 * 0.4, 1 + 0.95 * (0.4 + 0.08)])
    costs = np.array([300, 700, 1000]) + 15_000 * q
    assert s["costs"] == pytest.approx(costs)
    assert s["decision"] == pytest.approx([6, costs[1] - costs[2]])
    assert {Sheet(SPEC, code).reference["decision"][0] for code in ENDINGS} == {1, 5, 6}


@pytest.mark.parametrize(
    "line, shown, solved",
    [
        ("RATE = Range(0.00002, 0.000003)", r"0.00002 + 0.000003\,s_1", [0.000026, 0.975]),
        ("RATE = Range(0.01, 0.002)", r"0.01 + 0.002\,s_1", [0.014, 0.975]),
        ("ALPHA = Range(0.7, 0.03)", r"0.7 + 0.03\,s_2", [0.00075, 0.91]),
    ],
)
def test_a_teacher_edits_one_line_of_a_copy(tmp_path, line, shown, solved):
    copy = shutil.copytree(SPEC.folder, tmp_path / "redundancy")
    (tmp_path / "course.toml").write_bytes(b"")
    text = (copy / "data.py").read_text(encoding="utf-8")
    (copy / "data.py").write_text(re.sub(rf"(?m)^{line.split()[0]} = .*", line, text), "utf-8")
    with course.using(tmp_path):
        spec = course.load("redundancy")
        sheet = run_lab(spec, "27")
        assert list(sheet.answers["inputs"]) == pytest.approx(solved)
        assert shown in spec.assignment(sheet.reference)
        assert statuses(sheet) == solved_statuses(spec)


def test_the_first_editions_gain_figure_draws_the_gains():
    first = course.load("redundancy", 1)
    _, ax = first.views["gains"].draw(Sheet(first, "example").reference)
    assert [line.get_ydata()[0] for line in ax.lines[:4]] == pytest.approx(
        [100.50, 200.33, 16.82, 18.27], abs=0.005
    )
