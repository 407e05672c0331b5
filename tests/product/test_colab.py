"""Colab, as far as a stand-in for `google.colab` can show it."""

import os
import sys

import pytest
from colab_stand_in import set_up_cell, stand_in
from commands import relkit
from grade.kit import FULL, Work, grade
from installing import call, environment_with_our_dependencies
from nbformat.v4 import new_code_cell

from relkit import colab, course
from relkit.workbook import handin
from relkit.workbook.sheet import Sheet

HOME_MADE = """\
import google.colab
from google.colab import drive, output
from google.colab.files import upload
%pip install -q --no-deps workbook.zip
drive.mount("/content/drive", force_remount=True)
google.colab.output.enable_custom_widget_manager()
uploaded = upload()
"""


def test_the_guides_cell_opens_a_teachers_course_with_no_install(tmp_path):
    assert set_up_cell() == set_up_cell("students.uk.md") == set_up_cell("students.ru.md")
    relkit("init", tmp_path / "course")
    relkit("new-lab", "pumps", "--course", tmp_path / "course")
    (tmp_path / "course/course.toml").write_text('labs = ["pumps"]', encoding="utf-8")
    relkit("handout", "--out", tmp_path / "class.zip", "--course", tmp_path / "course")
    python = environment_with_our_dependencies(tmp_path / "env")[0]
    settings = {"PYTHONPATH": stand_in(tmp_path / "colab"), "UPLOADED": tmp_path / "class.zip"}
    (content := tmp_path / "content").mkdir()
    cells = (
        f"import google.colab\n{set_up_cell()}import relkit; print(relkit.open_lab('pumps', 27))"
    )
    env = os.environ | {name: str(path) for name, path in settings.items()}
    assert "<Lab pumps for 27>" in call(python, "-c", cells, cwd=content, env=env)


def test_a_set_up_cell_costs_no_marks_even_if_it_opens_the_lab(tmp_path):
    work = Work()
    work.cells.insert(0, new_code_cell(set_up_cell()))
    opening = next(cell for cell in work.cells if "open_lab(" in cell.source)
    opening.source = HOME_MADE + opening.source
    work.add(set_up_cell())
    (result,) = grade(tmp_path, {"colab.ipynb": work}).values()
    assert (result["score"], result["failed_cells"]) == (FULL, [])


@pytest.mark.parametrize("answers", [True, False])
def test_the_buttons_get_the_open_notebook(tmp_path, monkeypatch, answers):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(stand_in(tmp_path / "colab"))
    monkeypatch.setenv("OPEN_NOTEBOOK", str(tmp_path / "open.json"))
    if answers:
        (tmp_path / "open.json").write_bytes(bytes(Work(code="КН-21/047")))
    assert not colab.is_here()
    try:
        __import__("google.colab")
        note, buttons = handin.panel(Sheet(course.load("redundancy"), 47), print)
    finally:
        for name in [name for name in sys.modules if name.split(".")[0] == "google"]:
            del sys.modules[name]
    assert buttons["application/vnd.jupyter.widget-view+json"]["model_id"]
    assert ("did not give" in note["text/plain"]) != answers
    if answers:
        assert handin.saved_notebook("redundancy").name == "copy-of-01-redundancy.ipynb"
