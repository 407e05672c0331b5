"""Notebook files: whose they are, running them, and writing them."""

import ast
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import nbformat
from nbformat import NotebookNode

from relkit import course, i18n

CELL_TIMEOUT = 300
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
_OPEN_LAB = re.compile(r"""^[^#\n]*open_lab\(\s*(?:name\s*=\s*)?["']([\w-]+)["']([^)]*)""", re.M)
_LANG = re.compile(r"""["']([a-z]{2})["']\s*,?\s*$""")
_PARAMETER = re.compile(r"^(CODE|NAME|GROUP)\s*=(.+)$", re.M)


@dataclass(frozen=True)
class Identity:
    """What a notebook's text says of itself. `lab` and `code` are None if it does not say."""

    lab: str | None
    code: str | None
    lang: str
    name: str
    group: str


def identify(notebook: Mapping[str, Any]) -> Identity:
    """Read the lab and its parameters from the cells, since other editors drop metadata."""
    parameters: dict[str, str] = {}
    lab, lang = None, "en"
    for source in code_sources(notebook):
        for key, expression in _PARAMETER.findall(source):
            # The code that counts is the one in force when the lab opens.
            if (value := _literal(expression)) is not None and not (key == "CODE" and lab):
                parameters[key] = value
        opened = _OPEN_LAB.search(source)
        if opened and not lab and opened[1] in course.names(with_intro=True):
            lab = opened[1]
            if (code := _literal([*opened[2].split(","), ""][1])) is not None:
                parameters["CODE"] = code
            if (chosen := _LANG.search(opened[2])) and chosen[1] in i18n.LANGUAGES:
                lang = chosen[1]
    name, group = parameters.get("NAME", ""), parameters.get("GROUP", "")
    return Identity(lab, parameters.get("CODE"), lang, name, group)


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
    client.execute(cleanup_kc=True)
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
