"""The stated tolerances, pinned by numbers typed here and not by the engine's own margins."""

import matplotlib.pyplot as plt
import numpy as np
import pytest

from relkit.workbook import Curve, Formula, Number, Plot


@pytest.mark.parametrize(
    ("settings", "right", "margin", "note"),
    [
        ({}, 200, 0.2, "Checked to 0.1%."),
        ({"tolerance": 1e-4}, -50, 0.005, "Checked to 0.01%."),
        ({"tolerance": 0.05}, 2e-9, 1e-10, "Checked to 5%."),
        ({"absolute": 0.005}, 1, 0.005, "Checked to ±0.005."),
        ({"probability": True}, 0.2, 0.0002, "Checked to 0.1% of the probability"),
        ({"probability": True}, 0.9999, 1e-7, "Checked to 0.1% of the probability"),
    ],
)
@pytest.mark.parametrize("side", [1, -1])
def test_a_number_is_accepted_up_to_the_stated_margin(settings, right, margin, note, side):
    number = Number("x", "X", lambda s: right, **settings)
    formula = Formula("f", "F", lambda s: None, probes=lambda s: [()], **settings)
    assert number.tolerance_note().startswith(note)
    for share, is_right in ((0.99, True), (1.01, False)):
        answer = right + side * share * margin
        assert number.matches(answer, right, None) == is_right
        assert formula.matches(lambda a=answer: a, lambda: right, None) == is_right


@pytest.mark.parametrize(("error", "is_right"), [(0.0099, True), (0.0101, False)])
def test_a_curve_is_accepted_within_one_per_cent(error, is_right):
    x = np.arange(1.0, 7.0)
    task, (figure, ax) = Plot("p", "P", lambda s: None), plt.subplots()
    ax.plot(x, x * (1 + error))
    ax.set(xlabel="t, h", ylabel="y")
    assert task.matches(task.read(figure), [Curve("y", x, x)], None) == is_right
