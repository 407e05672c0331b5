"""Spoil one answer of the worked solution, and let the rest of the solution build on it."""

import ast
import contextlib
import io

import numpy as np
import pytest

from relkit import course
from relkit.teacher import lesson, notebooks
from relkit.workbook import Number


def spoiled(value):
    """About 3% off, and still a probability if it was one."""
    if callable(value):
        return lambda *args: spoiled(value(*args))
    if isinstance(value, dict):
        return {key: spoiled(item) for key, item in value.items()}
    numbers = np.asarray(value)
    if numbers.dtype.kind in "iu":
        return (numbers + 1)[()]
    is_near_one = (numbers > 0.5) & (numbers <= 1)
    return np.where(is_near_one, 1 - 1.03 * (1 - numbers), 0.97 * numbers)[()]


def statuses_after_spoiling(sources, task, variable):
    names = {}
    for source in sources:
        if source.startswith(f'lab.check("{task}"'):
            names[variable] = spoiled(names[variable])
        with contextlib.redirect_stdout(io.StringIO()):
            exec(source, names)
    return {name: verdict.status for name, verdict in names["lab"]._sheet.verdicts.items()}


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("name", course.names(), ids=lambda name: name.replace("-", "_"))
def test_no_later_task_is_wrong(name):
    spec = course.load(name)
    cells = notebooks.code_sources(lesson.render(spec, "0457", solved=True))
    sources = [cell for cell in cells if not cell.startswith(("lab.show(", "lab.hand_in("))]
    charged_twice, tried = {}, 0
    for task, expression in lesson.check_expressions(spec).items():
        if not isinstance(spec.task(task), Number):
            continue
        for node in ast.walk(ast.parse(expression)):
            if isinstance(node, ast.Name):
                statuses = statuses_after_spoiling(sources, task, node.id)
                tried += statuses.pop(task) == "wrong"
                if later := [other for other, status in statuses.items() if status == "wrong"]:
                    charged_twice[task, node.id] = later
    assert tried >= sum(isinstance(task, Number) for task in spec.tasks) * 3 // 4
    assert charged_twice == {}
