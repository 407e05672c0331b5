"""What labs 6, 7 and 8 share: checks that can fail, full hints, and their old notebooks."""

import json
from pathlib import Path

import numpy as np
import pytest
from solving import ENDINGS, run_cells, statuses

from relkit import course
from relkit.workbook import Number
from relkit.workbook.sheet import Sheet

FIXTURES = Path(__file__).parent.parent / "fixtures" / "submissions"

pytestmark = [
    pytest.mark.parametrize("name", ["laws", "records", "structures"]),
    pytest.mark.filterwarnings("ignore:FigureCanvasAgg is non-interactive"),
]


def test_no_usual_mistake_earns_marks_by_luck(name):
    spec = course.load(name)
    lucky = []
    for code in ENDINGS:
        s = Sheet(spec, code).reference
        for task in map(spec.task, filter(spec.points, spec.by_name)):
            with np.errstate(all="ignore"):
                values = [mistake.compute(s) for mistake in task.mistakes]
                lucky += [
                    (code, task.name, index)
                    for index, value in enumerate(values)
                    if value is not None and task.matches(value, s[task.name], s)
                ]
    assert lucky == []


def test_every_task_has_a_hint_a_formula_and_steps_that_can_be_computed(name):
    spec = course.load(name)
    s = Sheet(spec, "27").reference
    for task in (task for task in spec.tasks if isinstance(task, Number)):
        assert task.hint and task.stated_formula(s), task.name
        assert all(np.isfinite(value).all() for value in task.steps(s).values()), task.name


@pytest.mark.parametrize("kind", ["solved", "slip"])
def test_a_first_edition_notebook_runs_with_its_views_and_keeps_its_marks(name, kind):
    file = f"{name}-{kind}.ipynb"
    expected = json.loads((FIXTURES / "expected.json").read_bytes())[file]
    cells = json.loads((FIXTURES / file).read_bytes())["cells"]
    sources = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    sheet, _ = run_cells(sources, views=kind == "solved")
    assert (statuses(sheet), sheet.score) == (expected["statuses"], expected["score"])
