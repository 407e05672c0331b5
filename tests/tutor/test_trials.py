"""The finder leaves the student's world as it was, whatever their cell does."""

import random
import time

import matplotlib.pyplot as plt
import numpy as np
import pytest
from session import session

from relkit.teacher.grade.shell import CELL_FILE
from relkit.workbook.tutor import hints, tutor


@pytest.fixture
def notebook(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with session() as opened:
        opened.open("intro", "40")
        opened.run("T = g.mean_life")
        yield opened


def test_variables_are_left_alone(notebook):
    notebook.run("terms, seen, box = [], {'n': 0}, np.zeros(5)")
    notebook.run(
        "for k in range(1, 6):\n    terms.append(T * k)\n    seen['n'] += 1\n    box[k - 1] += k\n"
        "    g.lives[k] -= 1\nanswer = sum(terms) + 0 * (seen['n'] + box[0] + g.lives[1])"
    )
    names = ("terms", "seen", "box", "k", "answer", "g")
    before, known = repr([notebook.variables[n] for n in names]), set(notebook.variables)
    assert "Line 2: look at the operator `*`" in notebook.check("last_lamp").message
    assert repr([notebook.variables[n] for n in names]) == before
    assert {name for name in set(notebook.variables) - known if name[0] != "_"} == set()


def test_an_array_that_a_call_changes_in_place_is_left_alone(notebook):
    notebook.run("answer = np.add(g.lives, 1, out=g.lives)[0]")
    before = notebook.variables["g"].lives.tolist()
    notebook.check("rate")
    assert notebook.variables["g"].lives.tolist() == before


@pytest.mark.parametrize(
    "effect",
    [
        "open('log.txt', 'a').write('x')",
        "np.savetxt(f'{len(os.listdir())}.txt', [1])",
        "np.save('a', [1])",
        "np.ones(1).tofile('b')",
        "Path('log.txt').write_text('x')",
        "os.mkdir('made')",
        "plt.figure()",
        "np.random.rand()",
        "np.random.seed(5)",
        "random.random()",
        "rng.random()",
        "norm.rvs()",
        "print('noise')",
        "np.seterr(all='raise')",
    ],
)
def test_files_figures_random_numbers_and_output_are_left_alone(notebook, tmp_path, effect):
    notebook.run(
        "import os, random\nfrom pathlib import Path\nimport matplotlib.pyplot as plt\n"
        "from scipy.stats import norm\nrng = np.random.default_rng(1)"
    )
    settings = np.geterr()
    notebook.run(f"def rate():\n    {effect}\n    return 1 * T\nanswer = rate() * 1")
    assert not notebook.error
    np.seterr(**settings)
    np.random.seed(7)
    for path in tmp_path.iterdir():
        path.rmdir() if path.is_dir() else path.unlink()

    def world():
        states = (
            random.getstate(),
            np.random.get_state(),
            notebook.variables["rng"].bit_generator.state,
        )
        return repr(states), plt.get_fignums(), list(tmp_path.iterdir()), np.geterr()

    before = world()
    assert notebook.check("rate").status == "wrong"
    assert world() == before and notebook.printed == ""


@pytest.mark.parametrize(
    "cell",
    [
        "n = 0\nwhile n < 5:\n    n += 1\nanswer = n / 7",
        "n = 0\nwhile n != 5:\n    try:\n        n += 1\n    except:\n        pass\nanswer = n / 7",
        "n = 0\nwhile n < 5:\n    print('x' * 100)\n    n += 1\nanswer = n / 7",
        "import time\nn = 0\nwhile n < 1:\n    time.sleep(0.3)\n    n += 1\nanswer = n / 7",
        "def f(n):\n    return 1 if n < 2 else f(n - 1) + f(n - 2)\nanswer = f(9) / 7",
        "answer = len([0] * (9 * 9)) + 99 * 99 ** 9 % 7 + np.arange(0, 50 * 50, 0.1).size / 7",
        "answer = sum(1 for k in range(3_000_000)) / 7",
        "answer = float(input()) * T",
        "few, dense = [(0, 1)], [(a, b) for a in range(13) for b in range(a)]\n"
        "answer = relkit.network.reliability(few, p=0.9) + 0 * len(dense)",
    ],
)
def test_a_trial_that_would_never_end_is_stopped(notebook, monkeypatch, cell):
    asked, slept = [], []
    monkeypatch.setattr("builtins.input", lambda: asked.append(1) or "3")
    monkeypatch.setattr("time.sleep", slept.append)
    notebook.run(cell)
    assert not notebook.error
    began = time.process_time()
    assert notebook.check("rate").status == "wrong"
    assert time.process_time() - began < 10  # a guard against a hang; the benchmark has the target
    assert len(asked) <= 1 and len(slept) <= 1 and notebook.printed == ""


def test_a_value_that_cannot_be_made_again_is_taken_as_it_was(notebook):
    notebook.run("noise = np.random.rand(3)\nanswer = T * 1 + 0 * noise[0]")
    assert "Line 2" in notebook.check("rate").message


def test_code_run_as_the_grader_runs_it_starts_no_search_and_makes_no_hint(notebook, monkeypatch):
    calls = []
    monkeypatch.setattr(tutor, "find_slip", lambda *args: calls.append("finder"))
    monkeypatch.setattr(hints.Hints, "idea", lambda self: calls.append("hint") or "")
    with session() as grader:
        cell = "import relkit\nlab = relkit.open_lab('intro', 40)\nx = 5\nlab.check('rate', x)"
        exec(compile(cell + "\nlab.hint('rate')", f"{CELL_FILE}1>", "exec"), grader.variables)
    assert calls == []
    with session() as student:
        student.run(cell + "\nlab.hint('rate').message")
    assert calls == ["finder", "hint"]
