"""Running a lab's notebook in this process, which is much quicker than in a kernel."""

import contextlib
import io

import matplotlib.pyplot as plt

from relkit.teacher import lesson, notebooks

ENDINGS = [f"{ending:02}" for ending in range(100)]
SOME_CODES = ["example", "00", "01", "16", "27", "38", "41", "59", "63", "74", "85", "КН-21/092"]


def run_cells(sources, views=False):
    """The sheet of the lab that the cells open, and what they printed."""
    namespace = {"__name__": "__main__"}
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed):
        for source in sources:
            if views or not source.startswith(("lab.show(", "lab.hand_in(")):
                exec(compile(source, "<cell>", "exec"), namespace)
    plt.close("all")
    return namespace["lab"]._sheet, printed.getvalue()


def run_lab(spec, code, solved=True, lang="en", views=False):
    notebook = lesson.render(spec, code, lang, solved)
    return run_cells(notebooks.code_sources(notebook), views)[0]


def statuses(sheet):
    return {name: verdict.status for name, verdict in sheet.verdicts.items()}


def solved_statuses(spec):
    return {task.name: "review" if task.reviewed else "correct" for task in spec.tasks}
