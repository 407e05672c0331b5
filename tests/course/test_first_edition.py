"""Notebooks saved before the second edition run whole, pictures included."""

import json
from pathlib import Path

import pytest
from solving import run_cells, statuses

from relkit import course
from relkit.teacher import notebooks

FIXTURES = Path(__file__).parent.parent / "fixtures" / "submissions"
EXPECTED = json.loads((FIXTURES / "expected.json").read_bytes())


@pytest.mark.parametrize("kind", ["solved", "slip"])
@pytest.mark.parametrize("lab", course.names())
def test_it_runs_with_its_views_and_keeps_its_marks(lab, kind):
    name = f"{lab}-{kind}.ipynb"
    sources = list(notebooks.code_sources(json.loads((FIXTURES / name).read_bytes())))
    sheet, printed = run_cells(sources, views=True)
    expected = EXPECTED[name]
    assert list(statuses(sheet).items()) == list(expected["statuses"].items())
    assert (sheet.score, sheet.spec.max_score) == (expected["score"], expected["max_score"])
    assert sheet.spec.edition == 1 and "<Figure>" in printed
    assert kind == "slip" or not any(wait in printed for wait in ("First answer", "until you mend"))
