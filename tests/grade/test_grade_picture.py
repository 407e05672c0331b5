import base64
import io

import matplotlib.pyplot as plt
import numpy as np
import pytest

from relkit.teacher.grade.picture import png

DRAWINGS = {
    "decades": lambda ax: ax.loglog([10, 4000], [300, 1.2]),
    "labelled minor ticks": lambda ax: ax.loglog([2, 7], [30, 90]),
    "a grid": lambda ax: (ax.semilogx([1, 500], [0, 1]), ax.grid(which="both")),
    "ticks at the ends": lambda ax: ax.set(xscale="log", xlim=(0.3, 700)),
    "reversed": lambda ax: ax.set(yscale="log", ylim=(500, 2)),
    "equal": lambda ax: (ax.loglog([1, 1000], [1, 5]), ax.set_aspect("equal", "datalim")),
    "both sides": lambda ax: (ax.loglog([1, 900]), ax.tick_params("both", which="both", right=1)),
    "inward": lambda ax: (ax.semilogy([1, 900]), ax.tick_params(which="minor", direction="in")),
    "a layout": lambda ax: (ax.loglog([1, 900], [3, 5000]), ax.figure.set_layout_engine("tight")),
    "a legend": lambda ax: (ax.loglog([1, 900], [3, 5000], label="a"), ax.legend()),
    "no axes": lambda ax: (ax.loglog([1, 900], [3, 5000]), ax.set_axis_off()),
    "moved": lambda ax: (ax.semilogy([1, 900]), ax.spines.left.set_position(("outward", 9))),
    "twins": lambda ax: (ax.semilogx([1, 500], [0, 1]), ax.twinx().loglog([2, 90], [3, 70])),
}


@pytest.mark.parametrize("name", DRAWINGS)
def test_the_teacher_sees_the_pixels_that_matplotlib_draws(name):
    ours, plain = (plt.subplots()[1] for _each in range(2))
    for ax in (ours, plain):
        DRAWINGS[name](ax)
    locator, lines = ours.xaxis.get_minor_locator(), list(ours.lines)
    plain.figure.savefig(expected := io.BytesIO(), format="png", dpi=80)
    expected.seek(0)
    got = io.BytesIO(base64.b64decode(png(ours.figure)))
    assert np.array_equal(plt.imread(got), plt.imread(expected))
    assert ours.xaxis.get_minor_locator() is locator and list(ours.lines) == lines
