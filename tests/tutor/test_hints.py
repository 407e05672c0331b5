from pathlib import Path

import numpy as np
import pytest
from session import session

from relkit import InputError, course, open_lab
from relkit.workbook import Curve, Formula, Lab, LabSpec, Number, Plot, Task
from relkit.workbook.tutor.hints import Hints

EDITIONS = [each for name in course.names(with_intro=True) for each in course.editions(name)]


class Letters(Task):
    """A teacher's own kind, which overrides nothing of the tutor's."""

    def read(self, value):
        return sorted(value)


def spread(x):
    centre = np.mean(x)
    return np.mean(abs(x - centre))


SPEC = LabSpec(
    folder=Path("toy"),
    number=1,
    title="Toy",
    given=lambda code: {"x": np.array([1.0, 2.0, 4.0]) + code.ending},
    assignment=lambda s: "",
    tasks=[
        Number(
            "size",
            "Size",
            lambda s: np.sqrt(np.sum(s.x**2)),
            hint="Think of Pythagoras.",
            formula="√Σx²",
            steps=lambda s: {"squares": s.x**2, "total": np.sum(s.x**2)},
            unit="m",
        ),
        Formula(
            "spread",
            "Spread",
            lambda s: spread,
            probes=lambda s: [(s.x,), (np.array([1.0, 7.0]),)],
            elementwise=False,
            steps=lambda s: {"centre": s.x.mean()},
        ),
        Letters("letters", "Letters", lambda s: ["a", "b", "c"]),
    ],
)


@pytest.fixture
def notebook():
    with session() as opened:
        opened.variables.update(lab=Lab(SPEC, "00"), np=np)
        opened.run("x = lab.given.x")
        yield opened


def test_the_hints_give_the_idea_the_place_and_other_numbers(notebook):
    notebook.run("squares = x**2\ntotal = np.tan(squares[0])\nanswer = np.sqrt(total)")
    notebook.check("size")
    idea, place, example = notebook.hints("size")
    assert idea == "Think of Pythagoras.\nFormula: √Σx²"
    assert "`total`: 1.5574" in place and "squares" not in place
    assert "`squares = [144, 169, 225]`\n`total = 538`\nThe result is `23.195 m`" in example


def test_a_variable_that_the_answer_did_not_come_from_is_not_blamed(notebook):
    notebook.run("total = 5")
    notebook.run("squares = x**2\nanswer = np.tan(squares[0])")
    notebook.check("size")
    assert "These are right: `squares`." in notebook.hints("size")[1]


def test_a_functions_place_is_its_own_variable_and_a_small_input(notebook):
    notebook.run("def answer(x):\n    centre = np.tan(x[0])\n    return np.mean(abs(x - centre))")
    notebook.check("spread")
    place, example = notebook.hints("spread")[1:]
    assert "`centre`: 1.5574" in place and "`answer([1, 2, 4]) → 1.1111`" in place
    assert "`f([1, 7]) → 3`" in example


def test_a_functions_place_is_its_smallest_probe():
    task = Formula(
        "sum",
        "Sum",
        lambda s: np.sum,
        probes=lambda s: [(np.eye(4),), (np.eye(2),)],
        elementwise=False,
    )
    assert "`f([[1, 0], [0, 1]]) → 2`" in task.locate(None, np.sum, None)


@pytest.mark.parametrize(("kind", "call"), [("line", "plot"), ("steps", "step"), ("bars", "bar")])
def test_a_figures_first_hint_names_the_call_that_draws_it(kind, call):
    curves = [Curve("Q", [1, 2], [3, 4], kind)]
    idea = Plot("figure", "Figure", lambda s: curves).idea({"figure": curves})
    assert idea.count("(x, y") == 1 and f"`ax.{call}(x, y" in idea


def test_a_collection_is_told_one_missing_item():
    lab = Lab(SPEC, "00")
    assert lab.check("letters", "ca").value == "[a, c]"
    assert [lab.hint("letters") for _ in range(3)][-1].message == "One that is missing: `b`."


def test_hints_stop_at_the_third_keep_the_others_in_view_and_cost_nothing():
    lab = Lab(SPEC, "00")
    given = [lab.hint("size") for _ in range(4)]
    assert [hint.step for hint in given] == [1, 2, 3, 3] and "Pythagoras" in repr(given[-1])
    assert lab.hint("spread").step == 1
    assert lab.check("size", 21**0.5).status == "correct" and lab._sheet.score == 1
    with pytest.raises(InputError, match="Did you mean 'size'"):
        lab.hint("sise")


@pytest.mark.parametrize("spec", EDITIONS, ids=lambda spec: f"{spec.name}-{spec.edition}")
@pytest.mark.parametrize("code", ["example", "27"])
def test_every_task_has_three_hints_and_the_last_is_not_the_answer(spec, code):
    lab = Lab(spec, code)
    s = lab._sheet.reference
    for task in spec.tasks:
        right = s[task.name]
        if code != "example" and not task.reviewed:
            lab.check(task.name, task.near_miss(right, s))
        said = [lab.hint(task.name).message for _ in range(3)]
        assert len(set(said)) == 3 and all(len(text) > 15 for text in said), (task.name, said)
        assert not any("object at 0x" in text or "``" in text for text in said), (task.name, said)
        assert not (task.defines and "every variant" in said[2]), task.name
        if isinstance(task, Number) and not isinstance(task, Formula):
            is_common = Hints(lab._sheet, task, {})._other().code == s.code
            assert is_common or f"is `{task.shown(task.read(right), s)}" not in said[2], task.name
        if not task.reviewed:
            lab.check(task.name, right)


@pytest.mark.parametrize("name", ["redundancy", "life-test", "empirical", "network"])
def test_a_personal_formula_waits_for_the_last_hint(name):
    lab = open_lab(name, "27", edition=2)
    personal = [task for task in course.load(name).tasks if task.is_personal]
    assert personal
    for task in personal:
        formula = task.stated_formula(lab._sheet.reference)
        assert [formula in lab.hint(task.name).message for _step in range(3)] == [
            False,
            False,
            True,
        ]
