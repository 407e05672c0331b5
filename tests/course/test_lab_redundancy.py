import numpy as np
import pytest
from solving import run_cells, statuses

from relkit import course
from relkit.redundancy import Standby
from relkit.teacher import key, lesson, notebooks
from relkit.workbook.sheet import Sheet

SPEC = course.load("redundancy")
COLUMNS = ("t", "p1", "p2", "p3", "p4", "p5", "w2", "w3", "w4", "w5")
PUBLISHED = {
    1: "10 0.99 0.9999 0.99995 0.9994 0.9995 100.50 200.33 16.82 18.27",
    6: "100 0.9048 0.9909 0.99532 0.9866 0.9908 10.51 20.34 7.12 10.34",
    11: "1000 0.3679 0.6004 0.73576 0.5888 0.7174 1.58 2.39 1.54 2.24",
    14: "3981 0.0187 0.037 0.09297 0.0361 0.0893 1.02 1.08 1.02 1.08",
}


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
    sources = notebooks.code_sources(lesson.render(SPEC, "27", solved=True))
    slip = ("1 - (alpha * q**2 + (1 - alpha) * q)", "1 - q**2")
    sheet, _ = run_cells([source.replace(*slip) for source in sources], views=True)
    assert {n: s for n, s in statuses(sheet).items() if s not in ("correct", "review")} == {
        "p4": "wrong",
        "q": "carried",
        "gains": "carried",
        "missions": "carried",
    }
    assert sheet.score == SPEC.max_score - 1


def test_the_gain_figure_draws_the_gains():
    s = Sheet(SPEC, "example").reference
    _, ax = SPEC.views["gains"].draw(s)
    assert [line.get_ydata()[0] for line in ax.lines[:4]] == pytest.approx(
        [100.50, 200.33, 16.82, 18.27], abs=0.005
    )
