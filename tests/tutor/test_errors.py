import pytest
from session import session

START = """
import math
from scipy.optimize import brentq
rate, p, t, row = 0.001, 0.9, np.array([1.0, 2.0]), [1.0, 2.0]
def survival(t):
    return np.exp(-rate * t)
"""


@pytest.fixture(scope="module")
def notebook():
    with session() as opened:
        opened.open("intro")
        opened.run(START)
        yield opened


@pytest.mark.parametrize(
    ("cell", "said"),
    [
        ("p^2", "`**`, not `^`"),
        ("t^2", "`**`, not `^`"),
        ("x = 0,00065", "decimal mark is a point"),
        ("x = 0,95\n1 - x", "decimal comma"),
        ("x = [\n  (1, 2)\n  (3, 4),\n]", "comma is missing"),
        ("x = [\n  [1, 2]\n  [3, 4],\n]", "comma is missing"),
        ("1 - rat", "Did you mean `rate`"),
        ("g.mean_lif", "Did you mean `mean_life`"),
        ("g.zzz", "`lives`, `mean_life`"),
        ("lab.mean_life", "`given.mean_life`"),
        ("mean_life", "`lab.given.mean_life`"),
        ("exp(1)", "`np.exp`"),
        ("np.ln(2)", "Did you mean `log`"),
        ("pt", "`p * t`"),
        ("never_set + 1", "has not been run"),
        ("quad(survival, 0, 1)", "from scipy.integrate import quad"),
        ("1 - ...", "`...` is still in place"),
        ("1 - survival", "without being called"),
        ("math.exp(t)", "`np.exp`"),
        ("max(t, 1 - t)", "`np.maximum(a, b)`"),
        ("np.max(p, rate)", "`np.max([a, b])`"),
        ("if t > 1: pass", "`(a > 0) & (b > 0)`"),
        ("t[2]", "past the end"),
        ("t[4000]", "not a position"),
        ("t[4 / 2]", "whole number"),
        ("t(0)", "square brackets"),
        ("2(1 - p)", "needs `*`"),
        ("x = 2rate", "needs `*`"),
        ("x = (1 - p)rate", "needs `*`"),
        ("def f():\nreturn 1", "indented by four"),
        ("x = 1\n  y = 2", "does not line up"),
        ("def f()\n    pass", "ends with `:`"),
        ("x = “ok”", "straight quotes"),
        ("x = 1 − p", "minus"),
        ("x = (1 - p", "bracket"),
        ("lambda = 3", "own word"),
        ("1 - р", "`р` in `р` is Cyrillic"),
        ("rаte", "`а` in `rаte` is Cyrillic"),
        ("1 - row", "`np.array(x)`"),
        ("row.sum()", "`np.array(x)`"),
        ("t + np.ones(3)", "differ in size"),
        ("min = 1\ntry: min(t)\nfinally: pass", "hides Python's function"),
        ("survival()", "too few or too many"),
        ("brentq(survival, 0, 10)", "`survival` has the same sign at 0 and at 10"),
        ("def f(x): return t - 3\nbrentq(f, 0, 10)", "never uses its argument `x`"),
        ("def f(x): x - 3\nbrentq(f, 0, 10)", "`f` returns nothing"),
        ("def f(x): return ...\nbrentq(f, 0, 10)", "`...` is still in place"),
        ("brentq(survival(1), 0, 10)", "name alone"),
        ("def f(x): return x^2\nbrentq(f, 0, 10)", "`**`, not `^`"),
    ],
)
@pytest.mark.filterwarnings("ignore::SyntaxWarning")
def test_a_usual_error_is_explained(notebook, cell, said):
    assert said in notebook.run(cell) and notebook.error


def test_a_name_from_a_crashed_cell_is_traced_to_it(notebook):
    notebook.run("first = 1\nsecond = 1 / 0")
    assert "`second` has no value, because the cell" in notebook.run("lab.check('rate', second)")


def test_only_an_explained_error_loses_the_frames_of_libraries(notebook):
    notebook.run("brentq(survival, 0, 10)")
    assert "brentq(survival" in notebook.printed and "_zeros_py" not in notebook.printed
    assert notebook.run("brentq(survival, 0, 10, xtol=-1)") == ""
    assert "_zeros_py" in notebook.printed


@pytest.mark.parametrize(("lang", "said"), [("uk", "за межі"), ("ru", "за границы")])
def test_errors_are_explained_once_in_the_language_of_the_last_lab(lang, said):
    with session() as notebook:
        notebook.open("intro")
        notebook.open("intro", lang=lang)
        assert notebook.run("[1][1]").count(said) == 1
