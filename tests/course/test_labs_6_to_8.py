"""What labs 6, 7 and 8 share: checks that can fail, full hints, and their old notebooks."""

import numpy as np
import pytest
from solving import ENDINGS

from relkit import course
from relkit.workbook import Number
from relkit.workbook.sheet import Sheet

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
