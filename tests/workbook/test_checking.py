import json
import math
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from relkit import InputError
from relkit.workbook import (
    Alternative,
    Choice,
    Formula,
    Lab,
    LabSpec,
    Mistake,
    Number,
    Option,
    Question,
    Review,
    View,
    YesNo,
    number,
)
from relkit.workbook.sheet import Sheet

ROW = [0.25, 0.5, 0.125]
SPEC = LabSpec(
    folder=Path("toy"),
    number=1,
    title="Toy",
    given=lambda code: {"x": 0.95, "row": np.array(ROW)},
    assignment=lambda s: "data",
    tasks=[
        Number("x", "X", lambda s: s.x, accept=[Alternative("From a table.", lambda s: 0.9)]),
        Number(
            "square",
            "Square",
            lambda s: s["x"] ** 2,
            mistakes=[Mistake("Doubled.", lambda s: 2 * s["x"])],
        ),
        Number("more", "More", lambda s: s["square"] + 3, further=True),
        Number("near_one", "Near one", lambda s: 0.9999749, probability=True),
        Number("tiny", "Tiny", lambda s: 1e-18, probability=True),
        Number("row", "Row", lambda s: s.row, names=("a", "b", "c")),
        Number("matrix", "Matrix", lambda s: np.array([[1.0, 0.0], [3.0, 4.0]])),
        Number("count", "Count", lambda s: 1000, tolerance=0),
        Formula(
            "f",
            "F",
            lambda s: lambda t, k: np.exp(-k * t),
            probes=lambda s: [(s.row, 1.0), (np.array([1.0, 2.0]), 3.0)],
        ),
        Number("f_at_7", "F at 7", lambda s: s["f"](7.0, 0.1)),
        Choice(
            "law", "Law", lambda s: "dn", options=("dn", "dm", "gamma"), also_right=lambda s: ["dm"]
        ),
        YesNo("keep", "Keep", lambda s: False),
        Question("why", "Why?", [Option("A", "Not A."), Option("B", "So B.", right=True)]),
        Review(),
    ],
    views={
        "spoiler": View(lambda s: "it is 1000", needs=["count"]),
        "root": View(lambda s: f"root {math.sqrt(s['x']):.2f}"),
    },
)


@pytest.fixture
def sheet():
    return Sheet(SPEC, "1")


@pytest.mark.parametrize(
    ("task", "answer"),
    [
        *[("x", x) for x in ("0,95", " 0.95 ", Fraction(19, 20), Decimal("0.95"), [0.95], 0.9504)],
        *[
            ("row", row)
            for row in (
                ROW,
                tuple(ROW),
                pd.Series(ROW, index=[5, 6, 7]),
                pd.DataFrame({"a": ROW}),
                ["0,25", "0,5", 0.125],
                iter(ROW),
                {"c": 0.125, "a": 0.25, "b": 0.5},
            )
        ],
        ("matrix", [[1, 1e-17], [3, 4]]),
        ("count", "1 000"),
        ("near_one", 1 - 2.511e-5),
        ("f", lambda t, k: math.exp(-k * t)),
        ("f", lambda t, k: np.exp(-k * t) if t > 0 else 1),
        ("f", lambda t, k: [math.exp(-k * each) for each in t]),
        ("law", " DM "),
        ("keep", "Ні"),
        ("keep", np.False_),
        ("why", "2"),
    ],
)
def test_what_a_beginner_passes_is_understood(sheet, task, answer):
    assert sheet.check(task, answer).status == "correct"


@pytest.mark.parametrize(
    ("task", "answer", "hint"),
    [
        ("x", 0.05, "complement"),
        ("x", 1 / 0.95, "reciprocal"),
        ("x", 95, "per cent"),
        ("x", -0.95, "sign"),
        ("x", 0.9551, "close"),
        ("x", (0, 95), "decimal mark"),
        ("x", ROW, "One number"),
        ("x", "many", "'many'"),
        ("x", None, "NoneType"),
        ("x", math.sqrt, "Call it"),
        ("x", math.nan, "nan"),
        ("x", math.inf, "inf"),
        ("x", 1j, "complex"),
        ("x", range(10**12), "at most"),
        ("square", 1.9, "Doubled."),
        ("square", 0.9, "rounded"),
        ("near_one", 0.99997, "near 1"),
        ("near_one", 1, "near 1"),
        ("near_one", 0.99999, "Compare"),
        ("near_one", 1.5, "between 0 and 1"),
        ("tiny", 0, "Compare"),
        ("row", ROW[:2], "expected: 3. Values given: 2"),
        ("row", ROW[::-1], "reverse"),
        ("row", sorted(ROW), "order"),
        ("row", [0.25, 0.7, 0.9], "`b`"),
        ("row", [0.25, (0, 5), 0.125], "decimal mark"),
        ("matrix", [[1, 3], [0, 4]], "rows and the columns"),
        ("matrix", [[1, 0], [5, 4]], "row 2, column 1"),
        ("matrix", [[1, 0], [3]], "different lengths"),
        ("row", [0.25, np.array(ROW), 0.125], "mixes single numbers with arrays"),
        ("f", lambda t, rate: np.array(ROW)(0), "square brackets"),
        ("f", lambda t, k: np.array(ROW)[k / 2], "whole number"),
        ("f", lambda t, k: np.array(ROW)[t], "whole number"),
        ("count", 1001, "Compare"),
        ("f", 0.5, "function is expected"),
        ("f", lambda t: t, "Arguments expected: 2"),
        ("f", lambda t, k: None, "return"),
        ("f", lambda t, k: 1 / 0, "ZeroDivisionError"),
        ("f", lambda t, k: t ^ 2, "`**`"),
        ("f", lambda t, k: k(t), "needs `*`"),
        ("f", lambda t, k: exit(), "SystemExit"),
        ("f", lambda t, k: np.exp(-t), "right for your own data"),
        ("f", lambda t, k: 1 - np.exp(-k * t), "complement"),
        ("law", "gama", "Did you mean 'gamma'"),
        ("keep", "perhaps", "`True` or `False`"),
        ("why", 1, "Not A."),
        ("why", 3, "from 1 to 2"),
        ("conclusions", 5, "Text"),
    ],
)
def test_a_wrong_answer_gets_its_diagnosis(sheet, task, answer, hint):
    verdict = sheet.check(task, answer)
    assert verdict.status == "wrong" and hint in verdict.message


@pytest.mark.parametrize(
    ("task", "answer"),
    [
        ("x", ...),
        ("row", [0.25, ..., 0.125]),
        ("matrix", np.array([[1, ...], [3, 4]])),
        ("f", lambda t, k: ...),
        ("f", lambda t, k: 1 - ...),
        ("conclusions", "\n...\n"),
    ],
)
def test_a_placeholder_is_unanswered(sheet, task, answer):
    assert sheet.check(task, answer).status == "unanswered"


def test_a_wrong_row_is_called_by_its_name():
    task = Number("rows", "Rows", lambda s: np.eye(2), names=("P", "Q"))
    assert "`Q`" in task.diagnose([[1, 0], [7, 1]], np.eye(2), None)


def test_a_mistake_costs_once(sheet):
    assert sheet.check("x", 0.5).status == "wrong"
    assert sheet.check("square", 1.0).message == "Doubled."
    carried = sheet.check("square", 0.25)
    assert carried.status == "carried" and "Task 1" in carried.message
    twice = sheet.check("more", 3.25)
    assert twice.status == "carried" and "(Task 1)" in twice.message
    assert sheet.score == 1
    assert sheet.check("square", 0.95**2).status == "correct"


@pytest.mark.parametrize(("earlier", "later"), [(0, 0), (math.inf, math.inf), ([1, 2], [1, 4])])
def test_nothing_follows_from_what_is_no_attempt(sheet, earlier, later):
    sheet.check("x", earlier)
    assert sheet.check("square", later).status == "wrong"


def test_later_tasks_follow_an_accepted_alternative(sheet):
    assert sheet.check("x", 0.9).message == "From a table."
    assert sheet.check("square", 0.81).status == "correct"


def test_a_wrong_function_is_carried_and_replays_without_its_code(sheet):
    sheet.check("f", lambda t, k: math.exp(-2 * k * t))
    assert sheet.check("f_at_7", math.exp(-1.4)).status == "carried"
    replayed = Sheet(SPEC, "1")
    assert [replayed.replay(e).status for e in json.loads(json.dumps(sheet.log))] == [
        "wrong",
        "carried",
    ]


@pytest.mark.parametrize(
    "damage",
    [{"answer": {"a": 1}}, {"calls": 5}, {"calls": {"k": 1}}, {"status": "correct", "answer": 2}],
)
def test_a_damaged_log_entry_earns_nothing(sheet, damage):
    for task in ("x", "f"):
        assert sheet.replay({"task": task, "answer": 7, "calls": {}} | damage).status == "wrong"


def test_a_verdict_holds_the_value_at_the_time_of_the_call(sheet):
    row = np.array(ROW)
    sheet.check("row", row)
    row[:] = 0
    assert sheet.answers["row"].tolist() == ROW


def test_a_student_cannot_change_the_given_data():
    lab = Lab(SPEC, "1")
    lab.given.row.sort()
    lab.check("f", lambda t, k: t.fill(0))
    assert lab.check("row", ROW).status == "correct"


def test_text_and_figures_are_left_to_the_teacher(sheet):
    for answer in ("Because.", plt.figure()):
        assert sheet.check("conclusions", answer).status == "review"
    assert sheet.score == 0


def test_a_students_text_stays_text(sheet):
    shown, _ = sheet.check("x", "<script>")._repr_mimebundle_()
    assert "&lt;script&gt;" in shown["text/html"] and "<script>" not in shown["text/html"]


def test_an_unknown_task_or_view_is_named():
    with pytest.raises(InputError, match="Did you mean 'square'"):
        Lab(SPEC, "1").check("sqare", 1)
    with pytest.raises(InputError, match="Did you mean 'root'"):
        Lab(SPEC, "1").show("rot")


@pytest.mark.parametrize(
    ("answer", "said", "drawn"),
    [
        (..., "First answer", None),
        (0.95, "root", "root 0.97"),
        (0.25, "not right yet: Task 1", "root 0.50"),
        (-1, "until you mend: Task 1", None),
    ],
)
def test_a_view_uses_the_students_own_answers(capsys, answer, said, drawn):
    lab = Lab(SPEC, "1")
    lab.check("x", answer)
    lab.show("root")
    shown = capsys.readouterr().out
    assert said in shown and (drawn in shown if drawn else "root" not in shown)


def test_a_view_that_gives_an_answer_away_waits_for_a_right_one(capsys):
    lab = Lab(SPEC, "1")
    for answer, shown in ((..., False), (5, False), (1000, True)):
        lab.check("count", answer)
        lab.show("spoiler")
        assert ("it is 1000" in capsys.readouterr().out) == shown


def test_progress_counts_the_marked_tasks(capsys):
    lab = Lab(SPEC, "1")
    lab.check("x", 0.95)
    lab.check("more", 3.9025)
    lab.progress()
    assert "Marks so far: 1 of 12." in capsys.readouterr().out


@pytest.mark.parametrize(
    ("value", "shown"),
    [(0.99999931, "0.99999931"), (0.123456, "0.12346"), (216599.32, "216599"), (-0.0, "0")],
)
def test_numbers_are_shown_with_the_digits_that_matter(value, shown):
    assert number(value) == shown


def test_a_time_beside_probabilities_may_exceed_one():
    task = Number("pair", "Pair", lambda s: None, probability=True)
    assert "between 0 and 1" not in task.diagnose([1250, 0.3], [1250, 0.6], None)
    assert "between 0 and 1" in task.diagnose([1250, 3.0], [1250, 0.6], None)


def test_an_answer_that_cannot_follow_an_earlier_one_is_sent_back_to_it():
    root = Number("root", "Root", lambda s: math.sqrt(s["x"]))
    sheet = Sheet(replace(SPEC, tasks=[SPEC.tasks[0], root], views={}), "1")
    sheet.check("x", -4)
    message = sheet.check("root", 2).message
    assert "Task 1. X. Mend" in message and "too large" not in message
