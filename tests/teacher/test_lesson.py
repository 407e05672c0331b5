import pytest

from relkit.teacher import cells, notebooks

CELL = """\
# the rate
a, b = f(
    1,
)  # SOLUTION
def g(x):
    # BEGIN SOLUTION
    y = 2 * x
    # END SOLUTION
    # PROMPT: y = ...
    return y  # SOLUTION
print(_("Mean (hours):"), "# not a comment")
# WORKED SOLUTION: graph"""


def test_a_blank_cell_holds_no_solution():
    assert cells.blank(CELL, str.upper) == (
        "# THE RATE\na, b = ..., ...\ndef g(x):\n    y = ...\n    return ...\n"
        'print("MEAN (HOURS):", "# not a comment")'
    )


def test_a_solved_cell_holds_no_marks():
    assert cells.solved(CELL, str.upper, lambda name: f"{name} = 1") == (
        "# THE RATE\na, b = f(\n    1,\n)\ndef g(x):\n    y = 2 * x\n    return y\n"
        'print("MEAN (HOURS):", "# not a comment")\ngraph = 1'
    )


@pytest.mark.parametrize(
    "line",
    [
        "total += 1  # SOLUTION",
        "total = 1  # solution",
        "total = 1  #SOLUTION",
        "total = 1  # SOLUTION of task 2",
        "# BEGIN SOLUTION",
        "# END SOLUTION",
    ],
)
def test_a_misplaced_mark_cannot_leak_a_solution(line):
    with pytest.raises(SyntaxError, match="Mark a solution") as caught:
        cells.require_valid(f"first = 0\n{line}\nlast = 2")
    assert caught.value.lineno == 2


def test_a_cell_without_its_solution_gives_the_same_blank():
    stripped = cells.without_solution(CELL)
    assert "2 * x" not in stripped and cells.is_answer(stripped)
    assert cells.blank(stripped, str.upper) == cells.blank(CELL, str.upper)


@pytest.mark.parametrize(
    ("sources", "code", "lang"),
    [
        (['CODE = "0457"  # mine', 'lab = relkit.open_lab("redundancy", CODE)'], "0457", "en"),
        (["CODE=457", "open_lab('redundancy', CODE, lang='uk')", "CODE = 9"], "457", "uk"),
        (['lab = relkit.open_lab("redundancy", "12", "ru")'], "12", "ru"),
        (["CODE = input()", 'relkit.open_lab("redundancy", CODE)'], None, "en"),
    ],
)
def test_a_notebook_is_known_by_its_text(sources, code, lang):
    whose = notebooks.identify({"cells": [{"cell_type": "code", "source": s} for s in sources]})
    assert (whose.lab, whose.code, whose.lang) == ("redundancy", code, lang)
