import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy.stats import poisson
from solving import ENDINGS

from relkit import course
from relkit.course.records.data import pump_log
from relkit.plots.records import log_table, rate_steps, repair_times, timeline
from relkit.records import Batch, Log
from relkit.tables import write_csv
from relkit.teacher import lesson, notebooks
from relkit.workbook.sheet import Sheet

LAB = course.load("records")


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def test_the_example_has_the_published_values():
    p, q, left, at_risk, rate = Sheet(LAB, "example").reference["experiments"]
    assert (p.round(4).tolist(), q.round(4).tolist()) == (
        [0.99, 0.7993, 0.9444],
        [0.01, 0.2007, 0.0556],
    )
    assert (left.tolist(), at_risk.tolist()) == ([990, 239, 187], [995, 269, 192.5])
    assert rate[1:] == pytest.approx([7.435e-4, 5.714e-5], rel=1e-4)


def test_each_pumps_row_is_that_of_a_log_of_its_own():
    s = Sheet(LAB, "27").reference
    for name, row in zip("ABCD", s["each_pump"], strict=True):
        log = Log(period for period in pump_log(s).periods if period.machine == name)
        means = [log.mean_time_between_failures, log.mean_repair_time, log.repair_rate]
        assert row == pytest.approx([*means, log.availability, log.operational_availability(s.run)])


def test_a_pump_that_never_failed_has_no_row():
    s = next(s for n in range(9999) if len((s := Sheet(LAB, n).reference).failed_pumps) < 4)
    assert s["each_pump"].shape == (3, 5) and np.isfinite(s["each_pump"]).all()


def test_the_decision_earns_nothing_without_its_number():
    sheet = Sheet(LAB, "27")
    confidence, proved = sheet.reference["evidence"]
    assert sheet.check("evidence", [confidence, bool(proved)]).status == "correct"
    assert "does not follow" in sheet.check("evidence", [confidence, not proved]).message
    for decision in (True, False):
        assert "`confidence`" in sheet.check("evidence", [0.5, decision]).message


def test_one_codes_data_is_pinned():
    s = Sheet(LAB, "0457").reference
    assert s.failed.tolist() == [143, 64, 25, 26, 19, 18, 23, 52, 90, 185]
    assert s["totals"] == pytest.approx([16000, 423.1, 430.7, 18], abs=1e-9)
    assert s.pump_failures.tolist() == [4, 4, 6, 4]


def test_every_ending_tells_the_lessons_story_and_agrees_with_the_library():
    proved = []
    for code in ENDINGS:
        s = Sheet(LAB, code).reference
        log, hazard = pump_log(s), s["hazard"]
        assert min(hazard[0], hazard[-1]) > 2 * hazard[2:7].max()
        assert log.failures == s.pump_failures.sum() >= 15
        assert 0 < s["in_time"][1] < 1
        assert hazard == pytest.approx(Batch(s.units, s.edges, s.failed).hazard)
        assert s["shares"] == pytest.approx([log.availability, log.technical_utilisation])
        assert s["bounds"] == pytest.approx(log.mean_time_bounds(0.9)[1:])
        confidence, is_proved = s["evidence"]
        assert confidence == pytest.approx(poisson.sf(log.failures, log.working_time / 400))
        assert is_proved == (s["bounds"][0] >= 400)
        proved.append(is_proved)
    assert 30 < sum(proved) < 70


def test_a_miscounted_log_costs_one_mark():
    sheet = Sheet(LAB, "27")
    work, repair, maintenance, r = sheet.reference["totals"]
    assert "not a failure" in sheet.check("totals", [work, repair, maintenance, r + 12]).message
    means = [work / (r + 12), repair / (r + 12), (r + 12) / repair]
    assert sheet.check("means", means).status == "carried"


def test_the_last_cells_read_the_students_own_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    periods = [["$x^$", "work", 0, 95], ["$x^$", "repair", 95, 100]]
    write_csv("my_log.csv", ["machine", "state", "start", "end"], periods)
    write_csv("my_counts.csv", ["start", "end", "failures"], [[0, 10, 20]])
    sources = notebooks.code_sources(lesson.render(LAB))
    log_cell, counts_cell = (source for source in sources if "_file = " in source)
    names = {}
    exec(log_cell, names)
    plt.gcf().canvas.draw()  # a machine's name is no formula
    assert dict(names["result"].to_numpy())["Availability"] == 0.95
    exec(counts_cell, names)
    assert names["result"].iloc[0].tolist() == pytest.approx([0, 10, 80, 0.8, 0.2, 1 / 45])


def test_the_figures_show_their_data():
    log = Log([("A", "repair", 0, 2), ("A", "work", 2, 10), ("A", "repair", 10, 16)])
    repairs = next(c for c in timeline(log).collections if c.get_label() == "repair")
    assert [tuple(p.get_extents().intervalx) for p in repairs.get_paths()] == [(0, 2), (10, 16)]
    steps, law = repair_times(log).lines
    assert steps.get_xydata()[:3].tolist() == [[0, 0], [2, 0.5], [6, 1]]
    assert law.get_ydata() == pytest.approx(1 - np.exp(-law.get_xdata() / 4))
    values, edges, _baseline = rate_steps([0, 1, 3], [5, 7], "ω").patches[0].get_data()
    assert (values.tolist(), edges.tolist()) == ([5, 7], [0, 1, 3])


def test_a_log_without_failures_has_a_summary():
    values = dict(log_table(Log([("A", "work", 0, 100)])).to_numpy())
    assert values["Lower bound on T, hours"] == pytest.approx(100 / np.log(20))
