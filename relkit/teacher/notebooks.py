"""Notebook files: whose they are, running them, and writing them."""

import ast
import os
import re
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import nbformat
from nbformat import NotebookNode

from relkit import course, i18n

CELL_TIMEOUT = 300
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
_OPEN_LAB = re.compile(r"^[^#\n]*open_lab\(((?:[^()]|\([^()]*\))*)", re.M)
_ARGUMENTS = ("name", "code", "lang", "edition", "year")
_PARAMETER = re.compile(r"^(CODE|NAME|GROUP)\s*=(.+)$", re.M)


@dataclass(frozen=True)
class Identity:
    """What a notebook's text says of itself. `lab` and `code` are None if it does not say."""

    lab: str | None
    code: str | None
    lang: str
    name: str
    group: str
    edition: int | None = 1  # None if it is not written as a number: then the latest
    year: str = ""


def identify(notebook: Mapping[str, Any]) -> Identity:
    """Read the lab and its parameters from the cells, since other editors drop metadata."""
    known = course.folders(course.current())
    parameters: dict[str, str] = {}
    opened: dict[str, str | None] = {}
    for source in code_sources(notebook):
        is_open = opened.get("name") in known
        for key, expression in _PARAMETER.findall(source):
            # The code that counts is the one in force when the lab opens.
            if (value := _literal(expression)) is not None and not (key == "CODE" and is_open):
                parameters[key] = value
        if not is_open and (call := _open_arguments(source)).get("name"):
            opened = call
    lang, edition = opened.get("lang") or "en", opened.get("edition", "1") or ""
    return Identity(
        lab=opened.get("name"),
        code=opened.get("code") or parameters.get("CODE"),
        lang=lang if lang in i18n.LANGUAGES else "en",
        name=parameters.get("NAME", ""),
        group=parameters.get("GROUP", ""),
        edition=int(edition) if edition.isdecimal() else None,
        year=opened.get("year") or "",
    )


def _open_arguments(source: str) -> dict[str, str | None]:
    """The arguments of a cell's `open_lab`; None for those that are not written out."""
    call = _OPEN_LAB.search(source)
    arguments = {}
    for place, text in zip(_ARGUMENTS, call[1].split(",") if call else (), strict=False):
        keyword, _equals, expression = text.rpartition("=")
        if expression.strip():
            arguments[keyword.strip() or place] = _literal(expression)
    return arguments


def holds_only_parameters(source: str) -> bool:
    return not _PARAMETER.sub("", source).strip()


def code_sources(notebook: Mapping[str, Any]) -> Iterator[str]:
    for cell in notebook["cells"]:
        if cell.get("cell_type") == "code":
            yield "".join(cell.get("source", ""))


def execute(notebook: NotebookNode) -> NotebookNode:
    """Run a notebook of our own with this Python, and keep only output that repeats."""
    from jupyter_client.kernelspec import KernelSpecManager
    from jupyter_client.manager import AsyncKernelManager
    from nbclient import NotebookClient

    # With no folders to search, a user's own "python3" kernel cannot take this one's place.
    manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(
        notebook,
        km=manager,
        timeout=CELL_TIMEOUT,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        extra_arguments=["--IPKernelApp.log_level=ERROR"],
    )
    warnings.filterwarnings("ignore", "Proactor event loop")  # zmq works round it on Windows
    # Under a user's own backend the notebook would get none of the figures that its cells show.
    environment = {name: value for name, value in os.environ.items() if name != "MPLBACKEND"}
    client.execute(cleanup_kc=True, env=environment)
    notebook.metadata["language_info"] = {"name": "python"}
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(WIDGET_VIEW, None)  # leaves the still picture
    return notebook


def dumps(notebook: NotebookNode) -> str:
    return str(nbformat.writes(notebook)) + "\n"


def _literal(expression: str) -> str | None:
    try:
        value = ast.literal_eval(expression.strip()[:1000])
    except (ValueError, SyntaxError, TypeError, RecursionError):
        return None
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return str(value).strip() if isinstance(value, str | int) else None
