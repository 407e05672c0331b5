"""What a student reads after a wrong answer."""

import json
from pathlib import Path

import pytest
from session import session

import relkit
from relkit import course
from relkit.teacher import lesson
from relkit.workbook import Number

CASES = json.loads((Path(__file__).parents[1] / "fixtures" / "slips.json").read_bytes())
# For each case, words of the first reply, or of a hint where no edit of the code can tell the slip.
SAID = {
    "bracket misplaced: np.exp(-rate)*t": "Line 2: look at the brackets",
    "q*2 for q**2": "Line 3: look at the operator `*`",
    "missing brackets: 1+rate*t*exp": "Line 2: look at the brackets",
    "copied Q4 pattern: alpha*P3**2+(1-alpha)*P3": "hint: gives `0.97294`",
    "T4=alpha*T2, T5=alpha*T3": "Line 4",
    "1 in first place of b": "Line 1: something is the wrong way round",
    "one crossing arrow missed": "Line 1: a term is missing",
    "1/f (includes down time)": "includes the outage itself",
    "right: 'g.alpha'": "Correct. Your answer: alpha",
    "right: 'α'": "Correct. Your answer: alpha",
    "counts equipment stops, not outages": "0.00019706 is too large",
    "/N-1 without brackets": "Line 2: look at the brackets",
    "g(b) with true b inside mismatch": "Line 2: is `b` the value",
    "only one side": "hint: → 0.4946`, and your function gives `0.0091459`",
    "max on arrays": "`np.maximum(a, b)`",
    "forgot /sqrt(N)": "Correct. Your answer: False",
    "limit is r itself": "Line 3: do you need the position `r`",
    "two mistakes: /N and **1/shape": "The first wrong value is `r = 150`",
    "right: uses the notebook's N in a loop": "Correct.",
    "uses arrays q1/q2 inside excess2": "never uses its argument `x`",
    "decimal comma in the formula": "A decimal mark is a point",
    "T2 = 1/(2 rate)": "Line 2",
    "abs forgotten": "Line 4: look at the sign",
    "hidden state counted as down": "Line 1: something is extra",
    "missing comma between arrows": "A comma is missing",
    "switch state merged with both-failed, repaired to ok": "rule",
    "right matrix of a wrong 3-state graph": "Task 2. Your state graph. Mend",
    "right sum of the blue states of a wrong 3-state graph": "Task 2. Your state graph. Mend",
    "ordered[1] taken as the first time (1-based)": "the range `ordered[1]`",
    "divides by n, and k = m - 1 (two mistakes)": "Line 3: is `n` the value",
    "(i - 1/N) missing brackets in D": "Correct. Your answer: D = 0.099869",
    "t10 off by one and kurtosis without -3 (two mistakes)": "Line 5: a term is missing",
    "(1-failed)/at_risk misplaced bracket": "Line 3: look at the brackets",
    "typed rates by hand as 15*10e-6 (10x too large)": "exactly 10 times too large.\nLine 1",
    "(2 rho)^2 for 2 rho^2": "Line 2: look at the brackets",
    "arm C-F: links 5,6,8 all in series": "The first wrong value is `if_works`",
    "guesses BE": "Reminder:",
    "RIGHT FORM: Ukrainian word": '`"switch"`',
    "RIGHT FORM: dictionary by link number": "Correct.",
    "total overwritten and range(k,n) (two mistakes)": "Two small changes",
    "(-t/a)**b: minus inside the power": "Line 2: look at the brackets",
    "s without the root and mu with plus (two mistakes)": "Line 1: a root is missing",
    "'Repair' capitalised: selects nothing": "Line 2: look at the text `'Repair'`",
    "one-sided D only": "Correct. Your answer: D = 0.099869",
    "arbitrary running = 5": "`running = 5`",
    "five of six paths": "hint: [1, 3, 4, 5, 8]",
    "has three bridge cuts, misses two": "hint: [1, 4, 6, 8]",
}


@pytest.fixture
def notebook():
    with session() as opened:
        opened.open("intro", "40")  # the mean life is 1200 hours
        opened.run("T = g.mean_life\nlives = g.lives\nt = np.array([100, 500, 1000, 2000])")
        yield opened


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["task"])
def test_a_slip_from_a_first_edition_notebook_gets_its_reply(case):
    with session() as notebook:
        notebook.open(case["lab"], case["code"])
        notebook.run(case["before"])
        assert not notebook.error
        said = notebook.run(case["cell"]) + repr(notebook.check(case["task"]))
        if (wanted := SAID[case["mistake"]]).startswith("hint: "):
            said, wanted = " ".join(notebook.hints(case["task"])), wanted.removeprefix("hint: ")
        assert wanted in said


@pytest.mark.parametrize(
    ("task", "cell", "said"),
    [
        ("rate", "\n\nanswer = T / 1", "Line 3: something is the wrong way round"),
        ("rate", "answer = 1 / 2100", "Line 1: look at the number `2100`"),
        ("rate", "answer = 24 / T", "exactly 24 times too large"),
        ("working", "назва = 'é'; answer = np.exp(-t / T * 2 + 0)", "Line 1"),
        ("working", "answer = np.exp(-lives[:4] / T)", "Line 1"),
        ("all_work", "def answer(p, n):\n    return n**p", "Line 2: something is the wrong way"),
        ("all_work", "def answer(p, n):\n    return p ^ n", "Line 2: look at the operator `^`"),
        ("all_work", "def answer(p, n):\n    return np.sin(p) / 7", "never uses its argument `n`"),
        (
            "all_work",
            "def answer(p, n):\n    return p ** (n + np.sin(p - 0.9) * lives[0])",
            "right for your own data",
        ),
        ("working", "answer = {1: 2}", "`list(d.values())`"),
        ("survivors", "answer = np.sum(lives > 50)", "Line 1: `answer = np.sum(lives > 50)`"),
        (
            "last_lamp",
            "for k in range(1, 6):\n    answer = 0\n    answer += T / k * 1.0\nanswer += 0",
            "Only the last term",
        ),
        (
            "last_lamp",
            "answer = 0\nfor k in range(1, 6):\n    term = T / k\n    answer -= term",
            "Line 4",
        ),
        (
            "last_lamp",
            "answer = 0\nfor k in range(1, 5):\n    answer = T / k",
            "Two small changes",
        ),
    ],
)
def test_a_slip_is_named_with_its_line(notebook, task, cell, said):
    notebook.run(cell)
    verdict = notebook.check(task)
    assert verdict.status == "wrong"
    assert said in verdict.message


def test_a_slip_in_an_earlier_cell_is_found_there(notebook):
    notebook.run("x = 3\nminutes = T * 60")
    notebook.run("answer = np.exp(-np.array([6000, 30000, 60000, 120000]) / minutes)")
    assert notebook.check("working").status == "correct"
    notebook.run("x = 3\nminutes = T + 60")
    notebook.run("answer = np.exp(-np.array([6000, 30000, 60000, 120000]) / minutes)")
    assert "An earlier cell, line 2: look at the operator `+`" in notebook.check("working").message


def test_a_checked_variable_that_was_overwritten_is_noticed(notebook):
    notebook.run("rate = 1 / T")
    notebook.check("rate", "rate")
    notebook.run("rate = 0.37123")
    notebook.run("answer = np.exp(-rate * t)")
    assert "`rate = 0.37123`" in notebook.check("working").message


def test_a_carried_mistake_is_not_blamed_again(notebook):
    notebook.run("rate = 2 / T")
    notebook.check("rate", "rate")
    notebook.run("answer = np.exp(-rate) * t")
    message = notebook.check("working").message
    assert "brackets" in message and "2 / T" not in message
    assert "not right yet: Task 1" in notebook.hints("working")[1]


def test_an_edit_that_only_lands_inside_the_tolerance_is_no_find(notebook):
    notebook.run("answer = 1 / float('1200.37') + 1")
    message = notebook.check("rate").message
    assert "extra" not in message and "Reminder: Divide" in message


def test_a_repeated_wrong_answer_mentions_the_hints(notebook):
    offers = ['lab.hint("rate")' in notebook.check("rate", x).message for x in (5, 5, "1 / T", 5)]
    assert offers == [False, True, False, False]


def test_a_check_after_a_crashed_cell_says_that_its_value_is_old(notebook):
    notebook.run("answer = ...")
    for crash in ("answer = 1 / TT", "answer = (1 / T"):
        notebook.run(crash)
        verdict = notebook.check("rate")
        assert (
            verdict.status == "unanswered" and "`answer` stopped with an error" in verdict.message
        )
    notebook.run("answer = 1 / T\nprint(TT)")
    assert "error" not in notebook.check("rate").message


def test_the_verdict_shows_the_students_value_and_then_the_formula(notebook):
    wrong, right = notebook.check("rate", "0.5"), notebook.check("rate", "1 / T")
    shown, metadata = right._repr_mimebundle_()
    assert metadata["relkit"] == {
        "task": "rate",
        "status": "correct",
        "value": "0.00083333 per hour",
    }
    assert all("0.00083333 per hour" in text and "λ = 1 / T" in text for text in shown.values())
    assert wrong.value == "0.5 per hour" and "λ" not in wrong.message
    assert notebook.check("all_work", "pow").value == "pow(0.9, 3) → 0.729"
    assert notebook.check("survivors", "lives").value == "[620, 150, 1710, …]"


def test_a_plain_script_is_checked_without_its_source():
    verdict = relkit.open_lab("intro", "40").check("rate", 1200)
    assert verdict.status == "wrong" and "reciprocal" in verdict.message
    assert "Line" not in verdict.message


def solved_up_to(notebook, lab, task):
    """Run a solved lab as far as a task; give that task's right cell and its check's answer."""
    spec = course.load(lab)
    for cell in lesson.render(spec, "5723", solved=True).cells:
        if cell.metadata.get("relkit", {}).get("task") == task:
            return cell.source, lesson.check_expressions(spec)[task]
        if cell.cell_type == "code" and not cell.source.startswith("lab.show"):
            notebook.run(cell.source)


@pytest.mark.parametrize(
    ("lab", "task", "right", "slip", "said", "unsaid"),
    [
        ("markov", "probabilities", "[0] * (n - 1) + [1]", "[1, 0, 0, 0, 0]", "`b`", "B[-1]"),
        (
            "markov",
            "relative_sensitivities",
            "/ changed_U(name, 1) - 1)",
            "- changed_U(name, 1))",
            "Line 2",
            "earlier cell",
        ),
        ("life-test", "moments", "((t - mean) ** 2)", "(t - mean) ** 2", "brackets", "Two small"),
        (
            "records",
            "in_time",
            "(repairs <= allowed)",
            "repairs[repairs <= allowed]",
            "Line 4",
            "Line 3",
        ),
        (
            "records",
            "operational",
            "T / (T + Tr) * np.exp(-z / T)",
            "np.exp(-z / Tr)",
            "→ [1, ",
            "Line",
        ),
        (
            "renewal",
            "bounds",
            "/ (1 - lower)",
            "+ lower**2 + lower**3",
            "a term is missing",
            "Line 1",
        ),
        ("renewal", "availability_plot", "1 / repair", "repair", "how you compute y", "swapped"),
        ("physics", "cycles", "1 - (1 - q_storm) ** 100", "100 * q_storm", "Line 3", "Line 1"),
        ("physics", "real_bolt", "1 - np.trap", "np.trap", "Line 3", "Line 2"),
    ],
)
def test_a_right_line_is_not_blamed_for_a_slip_in_another(lab, task, right, slip, said, unsaid):
    with session() as notebook:
        cell, answer = solved_up_to(notebook, lab, task)
        notebook.run(cell.replace(right, slip))
        message = notebook.check(task, answer).message
    assert said in message and unsaid not in message


def test_a_lost_term_is_not_laid_on_a_right_one():
    with session() as notebook:
        solved_up_to(notebook, "markov", "frequency")
        notebook.run("f = p[0] * (1 - g.alpha) * g.lam0 + p[1] * g.lam0")
        assert "a term is missing or extra in `f = " in notebook.check("frequency", "f").message


def test_a_part_with_several_values_is_named():
    task = Number("both", "Both", lambda s: [1, 2], names=("D", "rating"))
    with pytest.raises(relkit.InputError, match="`D` holds several"):
        task.read([(0.1, 0.2), 2])


@pytest.mark.parametrize(
    ("x", "right", "said"),
    [
        (2, "2 * x", "something is missing at `x`"),
        (0.5, "x / 2", "something is missing at `x`"),
        (4, "x / 2", "something is missing at `x`"),
        (3, "2 * x", "`x` is off by a factor"),
        (3, "x**2", "look at the power of `x`"),
    ],
)
def test_a_slip_is_named_only_if_no_other_kind_fits_the_numbers(notebook, x, right, said):
    notebook.run(f"x = float({x})\nrest = 1 / T / np.sin({right})")
    notebook.run("answer = np.sin(x) * rest")
    assert said in notebook.check("rate").message
