"""A notebook without a kernel: real IPython, in this process."""

import contextlib
import sys

from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from traitlets.config import Config


class Session:
    def __init__(self, shell):
        self.shell, self.variables = shell, shell.user_ns

    def run(self, cell):
        """Run a cell, and keep its error and whatever it showed."""
        with capture_output() as shown:
            result = self.shell.run_cell(cell)
        self.error = result.error_before_exec or result.error_in_exec
        self.printed = shown.stdout + shown.stderr
        self.said = "\n".join(output.data["text/plain"] for output in shown.outputs)
        return self.said

    def open(self, lab, code="27", lang="en", edition=1):
        self.run(
            "import numpy as np\nimport relkit\n"
            f"lab = relkit.open_lab({lab!r}, {code!r}, {lang!r}, {edition})\ng = lab.given"
        )
        assert not self.error

    def check(self, task, answer="answer"):
        """The verdict, or None if the check itself stopped with an error."""
        self.variables.pop("_verdict", None)
        self.run(f"_verdict = lab.check({task!r}, {answer})")
        return self.variables.get("_verdict")

    def hints(self, task):
        self.run(f"_hints = [lab.hint({task!r}).message for step in range(3)]")
        assert not self.error, self.printed
        return self.variables["_hints"]


@contextlib.contextmanager
def session():
    main, hook = sys.modules["__main__"], sys.excepthook
    config = Config(
        {"HistoryManager": {"enabled": False}, "InteractiveShell": {"colors": "nocolor"}}
    )
    before = InteractiveShell._instance
    InteractiveShell.clear_instance()
    try:
        yield Session(InteractiveShell.instance(config=config))
    finally:
        InteractiveShell.clear_instance()
        InteractiveShell._instance = before
        sys.modules["__main__"], sys.excepthook = main, hook
