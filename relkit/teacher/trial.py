"""Running a lab's notebook in this process, which is quick enough for every variant."""

import contextlib
import io
import traceback
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from relkit import i18n
from relkit.i18n import _
from relkit.teacher import lesson, markup, notebooks
from relkit.workbook import LabSpec
from relkit.workbook.sheet import Sheet

ENDINGS = [f"{ending:02}" for ending in range(100)]
_CELL = "<cell>"
_PICTURES = ("lab.show(", "lab.hand_in(")


def run_cells(sources: Iterable[str], views: bool = False) -> tuple[Sheet, str]:
    """The sheet of the lab that a lesson's own cells open, and what they printed."""
    import matplotlib.pyplot as plt

    plt.switch_backend("agg")
    names: dict[str, Any] = {"__name__": "__main__"}
    with contextlib.redirect_stdout(io.StringIO()) as printed, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "FigureCanvasAgg is non-interactive")
        for source in sources:
            if views or not source.startswith(_PICTURES):
                try:
                    exec(compile(source, _CELL, "exec"), names)
                finally:
                    plt.close("all")
    return names["lab"]._sheet, printed.getvalue()


def require_sound(spec: LabSpec) -> None:
    """The blank lab must run, and the solution must earn full marks for all 100 endings."""
    _try(spec, "example", solved=False)
    for code in ["example", *ENDINGS]:
        sheet = _try(spec, code, solved=True)
        for name in spec.by_name:
            if (verdict := sheet.verdict(name)).status not in ("correct", "review"):
                problem = _("For code {code}, the solution of '{task}' fails its check: {verdict}")
                problem = problem.format(code=code, task=name, verdict=verdict)
                raise markup.refusal(spec, problem, f"@task {name}")


def _try(spec: LabSpec, code: str, solved: bool) -> Sheet:
    sources = list(notebooks.code_sources(lesson.render(spec, code, solved=solved)))
    waiting = iter(sources)
    lang = i18n.current_language()
    try:
        try:
            return run_cells(waiting, views=code == "example")[0]
        finally:
            i18n.set_language(lang)  # opening the lab has changed it
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        if any(Path(frame.filename).is_relative_to(spec.folder) for frame in frames):
            raise  # the fault is in the lab's Python, and the course names that line
        lines = sources[-1 - len(list(waiting))].split("\n")
        number = next((frame.lineno for frame in frames if frame.filename == _CELL), None) or 1
        problem = (
            _("For code {code}, the solution stops here: {error}")
            if solved
            else _("The blank lab stops here, where an answer is still `...`: {error}")
        )
        problem = problem.format(code=code, error=f"{type(error).__name__}: {error}")
        raise markup.refusal(spec, problem, lines[0], lines[number - 1]) from None
