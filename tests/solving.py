"""Running a lab's notebook in this process, which is much quicker than in a kernel."""

from relkit.teacher import lesson, notebooks
from relkit.teacher.trial import ENDINGS, run_cells

__all__ = ["ENDINGS", "run_cells"]

SOME_CODES = ["example", "00", "01", "16", "27", "38", "41", "59", "63", "74", "85", "КН-21/092"]


def run_lab(spec, code, solved=True, lang="en", views=False):
    notebook = lesson.render(spec, code, lang, solved)
    return run_cells(notebooks.code_sources(notebook), views)[0]


def statuses(sheet):
    return {name: verdict.status for name, verdict in sheet.verdicts.items()}


def solved_statuses(spec):
    return {task.name: "review" if task.reviewed else "correct" for task in spec.tasks}
