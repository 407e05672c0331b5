"""Checking one saved notebook in a fresh process, as the grader will."""

import textwrap
import threading
from contextlib import closing
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from relkit import i18n
from relkit.errors import InputError
from relkit.i18n import _
from relkit.teacher.grade import wording
from relkit.teacher.grade.intake import notebook_bytes
from relkit.teacher.grade.job import Limits
from relkit.teacher.grade.marking import FORMAT, Marking, code_of, mark, spec_of
from relkit.teacher.grade.notebook import read_notebook
from relkit.teacher.grade.processes import Launcher
from relkit.teacher.grade.sandbox import Isolation

_TASK_KEYS = ("task", "label", "status", "message", "points", "max_points", "saved", "text")


def verify(path: Path, isolation: Isolation, limits: Limits) -> dict[str, Any]:
    """The result as JSON data, in the notebook's language."""
    try:
        notebook = read_notebook(notebook_bytes(path))
        lang = notebook.identity.lang
        with i18n.language(lang):
            spec, code = spec_of(notebook), code_of(notebook)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    # A warm worker pays only from the second notebook on.
    with closing(Launcher(replace(isolation, fork=False), [spec.name])) as launcher:
        marking = mark(notebook, launcher, limits, threading.Event(), figures=False)
    return {
        "format": FORMAT,
        "file": wording.one_line(path.name),
        "student": wording.one_line(notebook.identity.name),
        "code": code.text,
        "lab": spec.name,
        "lang": lang,
        "score": marking.score,
        "max_score": spec.max_score,
        **marking_json(marking, lang),
    }


def marking_json(marking: Marking, lang: str) -> dict[str, Any]:
    with i18n.language(lang):
        differences = [
            {
                "task": task.task,
                "label": task.label,
                "saved": task.saved,
                "fresh": task.status,
                "message": wording.difference_message(str(task.saved), task.status),
            }
            for task in marking.tasks
            if task.differs
        ]
    return {
        "tasks": [{key: getattr(task, key) for key in _TASK_KEYS} for task in marking.tasks],
        "failed_cells": [asdict(cell) for cell in marking.failed_cells],
        "differences": differences,
    }


def as_table(result: dict[str, Any]) -> str:
    """The result of `verify` for a person to read."""
    with i18n.language(result["lang"]):
        lines = [_("Student code: {code}").format(code=result["code"])]
        if result["code"] == "example":
            lines.append(_("This is the worked example. Put your own code into `CODE` above."))
        lines.append("")
        width = max(len(task["label"]) for task in result["tasks"])
        for task in result["tasks"]:
            sign, name = wording.SIGNS[task["status"]], _(wording.STATUS_NAMES[task["status"]])
            lines.append(f"{sign} {task['label']:{width}}  {name}")
            if task["status"] in ("wrong", "missing"):
                lines.append(_indented(task["message"]))
        if result["failed_cells"]:
            lines += ["", _("Cells that failed")]
        for cell in result["failed_cells"]:
            name = wording.cell_name(cell["cell"], cell["line"])
            lines += [f"  {name}", _indented(cell["message"])]
        if result["differences"]:
            lines += ["", _("Differences from the saved outputs")]
        for difference in result["differences"]:
            lines += [f"  {difference['label']}", _indented(difference["message"])]
        return "\n".join([*lines, "", _("Marks: {score} of {max_score}.").format(**result)])


def _indented(message: str) -> str:
    return textwrap.indent(textwrap.fill(message, 90), "    ")
