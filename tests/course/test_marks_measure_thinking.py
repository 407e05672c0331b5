"""What a student earns without thinking: by a copy of the example, or by trying options."""

import contextlib
import io
import statistics
from numbers import Real

import matplotlib.pyplot as plt
import numpy as np
import pytest
from solving import ENDINGS, SOME_CODES

from relkit import course
from relkit.teacher import lesson, notebooks
from relkit.workbook import Choice, Plot
from relkit.workbook.sheet import Sheet

MANUALS_LABS = [spec for spec in course.labs() if spec.number <= 5]
GUESSES = [True, False, *range(11)]


def share_earned(sources, code):
    """As in the grader, a cell that fails does not stop the later ones."""
    names = {}
    for source in sources:
        with contextlib.suppress(Exception), contextlib.redirect_stdout(io.StringIO()):
            exec(source.replace('CODE = "example"', f'CODE = "{code}"'), names)
        plt.close("all")
    sheet = names["lab"]._sheet
    assert sheet.code.text == code
    return sheet.score / sheet.spec.max_score


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("spec", MANUALS_LABS, ids=lambda spec: spec.folder.name)
def test_the_example_with_only_the_code_changed_earns_at_most_70_per_cent(spec):
    cells = notebooks.code_sources(lesson.render(spec, solved=True))
    sources = [cell for cell in cells if not cell.startswith(("lab.show(", "lab.hand_in("))]
    assert share_earned(sources, "example") == 1
    shares = [share_earned(sources, code) for code in ENDINGS]
    print(f"{spec.name}: median {statistics.median(shares):.0%}, most {max(shares):.0%}")
    assert sum(share <= 0.7 for share in shares) >= 97


@pytest.mark.parametrize("spec", course.labs(), ids=lambda spec: spec.folder.name)
def test_trying_options_in_turn_earns_at_most_10_per_cent(spec):
    for code in SOME_CODES:
        sheet = Sheet(spec, code)
        won = {
            task.name: spec.points(task.name)
            for task in spec.tasks
            if spec.points(task.name)
            if isinstance(task, Choice)
            or (
                isinstance(sheet.reference[task.name], Real | np.bool_ | str)
                and any(sheet.check(task.name, each).status == "correct" for each in GUESSES)
            )
        }
        assert sum(won.values()) <= 0.1 * spec.max_score, (code, won)


@pytest.mark.parametrize("spec", MANUALS_LABS, ids=lambda spec: spec.folder.name)
def test_the_student_draws_a_figure_for_marks(spec):
    assert any(isinstance(task, Plot) and spec.points(task.name) for task in spec.tasks)
