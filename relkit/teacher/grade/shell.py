"""Running a notebook's cells as Jupyter would, with no kernel and nobody watching."""

import ast
import asyncio
import builtins
import getpass
import inspect
import io
import linecache
import math
import re
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib.machinery import ModuleSpec, PathFinder
from time import monotonic, sleep
from types import CodeType, ModuleType
from typing import Any, NoReturn

import matplotlib
import matplotlib.pyplot as plt
from IPython.core.interactiveshell import InteractiveShell
from matplotlib.figure import Figure
from traitlets.config import Config

from relkit.teacher.grade.job import MAX_OUTPUT

CELL_FILE = "<cell "
_TICK_SECONDS = 0.1
_INSTALLS = re.compile(r"\b(pip3?|conda|mamba|uv|apt(-get)?)\b.*\b(install|add)\b")
_IDLE_MAGICS = (
    *("pip", "conda", "mamba", "micromamba", "uv"),
    *("matplotlib", "config", "autosave", "load_ext", "autoreload"),
)


class Stopped(BaseException):
    """Ends a cell. It is no Exception, so that `except Exception` lets it pass."""


class _Sink(io.TextIOBase):
    encoding = "utf-8"
    written = 0

    def write(self, text: str) -> int:
        self.count(len(text) + 10)  # a flood of short lines is a flood too
        return len(text)

    def count(self, size: int) -> None:
        self.written += size
        if self.written > MAX_OUTPUT:
            raise Stopped("output")

    def reconfigure(self, **settings: Any) -> None:
        pass


class _Idle(ModuleType):
    """Stands for any part of Colab: each name in it is another, and a call does nothing."""

    def __getattr__(self, name: str) -> "_Idle":
        if name.startswith("__"):
            raise AttributeError(name)
        return _Idle(name)

    def __call__(self, *arguments: Any, **settings: Any) -> dict[str, bytes]:
        return {}  # as from an upload of no files


class _NoColab:
    """A set-up cell must not fail, for it often opens the lab too."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        is_colab = f"{name}.".startswith("google.colab.")
        is_parent = name == "google" and not PathFinder.find_spec(name)
        return ModuleSpec(name, self, is_package=True) if is_colab or is_parent else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> ModuleType | None:
        return None if spec.name == "google" else _Idle(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        pass


class Shell:
    """IPython's syntax and magics. It takes over the process's output, input and pyplot."""

    def __init__(self, on_figure: Callable[[Figure], None]) -> None:
        self._on_figure = on_figure
        self._sink = _Sink()
        self._clock: threading.Thread | None = None
        config = Config({"HistoryManager": {"enabled": False}})
        shell: Any = InteractiveShell.instance(config=config)
        self._ipython = shell
        self.variables: dict[str, Any] = shell.user_ns
        shell.magics_manager.magics["line"].update(dict.fromkeys(_IDLE_MAGICS, _nothing))
        system = shell.system
        shell.system = lambda line: None if _INSTALLS.search(line) else system(line)
        shell.display_formatter.format = self._display
        shell.builtin_trap.activate()
        sys.meta_path.insert(0, _NoColab())
        self.variables.update(exit=sys.exit, quit=sys.exit)
        vars(builtins).update(input=_refuse_input, breakpoint=_refuse_input)
        vars(getpass).update(getpass=_refuse_input)
        vars(matplotlib).update(use=_nothing)
        plt.switch_backend("agg")
        vars(plt).update(show=self.show_figures, pause=self.show_figures, switch_backend=_nothing)

    def compile(self, source: str, cell: int) -> CodeType:
        name = f"{CELL_FILE}{cell}>"
        # IPython reads slowly, and changes valid Python only in a lone line or after its prompt.
        if "\n" in source.strip() and "In [" not in source:
            with suppress(SyntaxError):
                return _compiled(source, name)
        return _compiled(self._ipython.transform_cell(source), name)

    def run(self, code: CodeType) -> None:
        outcome = eval(code, self.variables)
        if code.co_flags & inspect.CO_COROUTINE:
            asyncio.run(outcome)

    def show_figures(self, *arguments: Any, **settings: Any) -> None:
        for number in plt.get_fignums():
            self._on_figure(plt.figure(number))
        plt.close("all")

    @contextmanager
    def limited(self, seconds: float) -> Iterator[None]:
        """Raise Stopped in the block when its time is up or it has printed too much."""
        sys.stdout = sys.stderr = self._sink = _Sink()
        signal.signal(signal.SIGINT, _out_of_time)
        self._deadline = monotonic() + seconds
        if not self._clock:  # only now, since a thread does not survive a fork
            self._clock = threading.Thread(target=self._keep_time, daemon=True)
            self._clock.start()
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, _nothing)
            self._deadline = math.inf

    def _keep_time(self) -> NoReturn:
        while True:
            sleep(_TICK_SECONDS)
            if monotonic() > self._deadline:
                self._deadline = math.inf
                _interrupt()

    def _display(self, shown: object, **settings: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """Nobody reads the outputs, so only figures are looked at."""
        self._sink.count(200)
        if isinstance(shown, Figure):
            self._on_figure(shown)
        return {}, {}


def _compiled(python: str, name: str) -> CodeType:
    linecache.cache[name] = (len(python), None, python.splitlines(keepends=True), name)
    code: CodeType = compile(python, name, "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)
    return code


def _nothing(*arguments: Any, **settings: Any) -> None:
    pass


def _refuse_input(*arguments: Any, **settings: Any) -> NoReturn:
    raise Stopped("input")


def _out_of_time(*arguments: Any) -> NoReturn:
    raise Stopped("time")


def _interrupt() -> None:
    if hasattr(signal, "pthread_kill"):  # this wakes a cell that is asleep, too
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
    else:
        signal.raise_signal(signal.SIGINT)
