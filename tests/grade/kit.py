"""Making submissions and grading them."""

import copy
import csv
import io
import json
import os
import re
import shutil
import zipfile
from functools import cache
from unittest import mock

import nbformat
import pytest
from commands import relkit
from nbformat.v4 import new_code_cell

from relkit import course
from relkit.teacher import lesson
from relkit.teacher.grade import batch
from relkit.teacher.grade.job import Limits
from relkit.teacher.grade.marking import Marking, TaskMark, spec_of
from relkit.teacher.grade.sandbox import Isolation, choose_isolation
from relkit.workbook import Number

LAB = course.load("redundancy")
FULL = LAB.max_score


@cache
def _rendered(spec, code, lang, solved):
    return lesson.render(spec, code, lang, solved)


class Work:
    """A student's notebook. Each edit returns the notebook, so edits chain."""

    def __init__(self, code="0457", name="", lab="redundancy", lang="en", solved=True):
        self.spec = course.load(lab)
        self.notebook = copy.deepcopy(_rendered(self.spec, code, lang, solved))
        self.cells = self.notebook.cells
        parameters = self.cells[self.find("CODE = ")]
        parameters.source = parameters.source.replace('NAME = ""', f"NAME = {name!r}")

    def find(self, start):
        return next(i for i, cell in enumerate(self.cells) if cell.source.startswith(start))

    def check(self, task):
        checks = (f'lab.check("{task}"', f'lab.check(\n    "{task}"')
        return self.find(checks)

    def answer(self, task):
        tagged = [c for c in self.cells if c.metadata.get("relkit", {}).get("task") == task]
        return tagged[-1]

    def write(self, task, source):
        self.answer(task).source = source
        return self

    def add(self, *sources, after="t"):
        """New cells under a task's check, or at the end."""
        place = self.check(after) + 1 if after else len(self.cells)
        self.cells[place:place] = map(new_code_cell, sources)
        return self

    def copy_answer(self, task, source, after):
        cell = copy.deepcopy(self.answer(task))
        cell.source = source
        self.cells.insert(self.check(after) + 1, cell)
        return self

    def to_markdown(self, task):
        self.answer(task).cell_type = "markdown"
        return self

    def without_checks(self, *tasks):
        for task in tasks or self.spec.by_name:
            del self.cells[self.check(task)]
        return self

    def without_metadata(self):
        for part in (self.notebook, *self.cells):
            part.metadata = nbformat.from_dict({})
        return self

    def saved_as(self, task, status):
        mark = {"relkit": {"task": task, "status": status}}
        output = {"output_type": "execute_result", "data": {}, "metadata": mark}
        self.cells[self.check(task)].outputs = [output]
        return self

    def up_to(self, task):
        del self.cells[self.check(task) + 1 :]
        return self

    def with_a_slip(self):
        """The first numeric answer, one of a single variable if there is any, is 7% too small."""
        expressions = lesson.check_expressions(self.spec)
        numeric = [
            task.name
            for task in self.spec.tasks
            if self.spec.points(task.name) and type(task) is Number
        ]
        task = min(numeric, key=lambda name: not expressions[name].isidentifier())
        name = re.findall(r"\w+", expressions[task])[-1]
        self.answer(task).source += f"\n{name} = np.multiply({name}, 0.93)"
        return self

    def __bytes__(self):
        return json.dumps(self.notebook, ensure_ascii=False, indent=1).encode()


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, bytes(data))
    return content.getvalue()


def hand_in(folder, files):
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(bytes(data))
    return folder


def isolation(mode):
    """'bubblewrap', 'fork' (Linux without it) or 'spawn' (as on Windows and macOS)."""
    if mode == "spawn":
        return Isolation(fork=False)
    best = choose_isolation("off" if mode == "fork" else "auto")
    if not best.fork:
        pytest.skip("only Linux forks workers and has bubblewrap")
    if mode == "bubblewrap" and not best.bubblewrap:
        assert "not installed" in best.why_not and not os.environ.get("CI"), best.why_not
        pytest.skip(best.why_not)
    return best


def results(out):
    document = json.loads((out / "results.json").read_text(encoding="utf-8"))
    assert document["format"] == 1
    return {each["file"]: each for each in document["submissions"]}


def grade(folder, files, mode=None, limits=None, **settings):
    """The results by file name. The rest is in `folder / "out"`."""
    chosen = isolation(mode) if mode else choose_isolation()
    options = batch.Settings(chosen, limits or Limits(cell_seconds=120), **settings)
    batch.grade(hand_in(folder / "in", files), folder / "out", options)
    return results(folder / "out")


def statuses(result):
    return {task["task"]: task["status"] for task in result["tasks"]}


def lost(result):
    """The tasks that did not earn their marks."""
    return {t["task"]: t["status"] for t in result["tasks"] if t["points"] < t["max_points"]}


def page(out, result):
    return (out / result["feedback"]).read_text(encoding="utf-8")


_TINY = """
from pathlib import Path
from relkit.workbook import LabSpec, Number, Review

LAB = LabSpec(
    folder=Path(__file__).parent, number={number}, title="Tiny", given=lambda code: {{}},
    assignment=str, edition={edition}, marks={{"x": {marks}}},
    tasks=[Number("x", "X", lambda s: 1), Review(), {more}],
)
"""
TINY_COURSE = {
    "course.toml": "",
    "tiny/lesson.md": "",
    "tiny/tasks.py": _TINY.format(number=1, edition=2, marks=10, more=""),
    "tiny/edition_1.py": _TINY.format(number=1, edition=1, marks=4, more='Review("plot", "Plot")'),
    "small/lesson.md": "",
    "small/tasks.py": _TINY.format(number=2, edition=1, marks=5, more=""),
}


def earning(score, code="0457", name="", text="My words.", lab="tiny", edition=2, lang="en"):
    """A notebook of the tiny course, which `run_unrun` gives this score."""
    edition = edition if lab == "tiny" else 1
    opening = f"lab = relkit.open_lab({lab!r}, CODE, lang={lang!r}, edition={edition})"
    sources = [f"CODE = {code!r}\nNAME = {name!r}", opening, json.dumps([score, text])]
    return json.dumps({"cells": [{"cell_type": "code", "source": s} for s in sources]}).encode()


def mark_as_told(notebook, *_settings):
    score, text = json.loads(notebook.cells[-1].source)
    checked = TaskMark("x", "X", "correct", "", score, spec_of(notebook).max_score, None, "", "")
    return Marking([checked, TaskMark("conclusions", "C", "review", "", 0, 0, None, "", text)])


def run_unrun(folder, files, *options, status=0, toml="", mark=mark_as_told):
    """The command on just these files, none of which is run. It writes to `folder / "out"`."""
    shutil.rmtree(folder / "in", ignore_errors=True)
    texts = TINY_COURSE | {"course.toml": toml}
    own = hand_in(folder / "course", {name: text.encode() for name, text in texts.items()})
    arguments = [hand_in(folder / "in", files), "--out", folder / "out", "--course", own]
    with mock.patch.object(batch, "mark", mark), mock.patch.object(batch, "Launcher"):
        return relkit("grade", *arguments, "--sandbox", "off", *options, status=status)


def read_csv(path, delimiter=","):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=delimiter))
