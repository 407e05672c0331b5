"""Reading a file that may be a notebook, saved by any editor, into the little that is graded."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from relkit.errors import InputError
from relkit.i18n import _
from relkit.teacher.grade.source import read_source
from relkit.teacher.grade.wording import STATUS_NAMES, plain_text
from relkit.teacher.notebooks import Identity, identify

MAX_CELLS = 2000
MAX_SOURCE = 2_000_000  # characters of code in all the cells together
_MAX_PROSE = 20_000  # in one cell; beyond it there are only pasted pictures


@dataclass(frozen=True)
class Cell:
    number: int  # counted from 1, over cells of every type
    is_code: bool
    source: str
    task: str = ""  # whose answer cell it is, if its metadata survived


@dataclass(frozen=True)
class Notebook:
    identity: Identity
    cells: list[Cell]
    saved: dict[str, str]  # each task's status in the saved outputs
    given: dict[str, Any]  # digests of the data that they were made from


def read_notebook(content: bytes) -> Notebook:
    raw_cells = parse_cells(content)[: MAX_CELLS + 1]
    cells = cells_of(raw_cells)
    if len(cells) > MAX_CELLS or sum(len(c.source) for c in cells if c.is_code) > MAX_SOURCE:
        message = _("The notebook has more than {cells} cells or {size} characters of code.")
        raise InputError(message.format(cells=MAX_CELLS, size=MAX_SOURCE))
    saved = {}
    given: dict[str, Any] = {}
    for cell in raw_cells:
        outputs = cell.get("outputs")
        for output in outputs if isinstance(outputs, list) else []:
            match output:
                case {"metadata": {"relkit": {"task": str(task), "status": str(status)}}}:
                    if status in STATUS_NAMES:
                        saved[task] = status
                case {"metadata": {"relkit": {"given": dict(digests)}}}:
                    given = given or digests
    return Notebook(identity_of(cells), cells, saved, given)


def identity_of(cells: Iterable[Cell]) -> Identity:
    # Tidied first, since Jupyter also runs an indented cell and `CODE = "1"; NAME = "A"`.
    tidied = (read_source(cell.source).code for cell in cells if cell.is_code)
    return identify({"cells": [{"cell_type": "code", "source": source} for source in tidied]})


def cells_of(raw_cells: Iterable[dict[str, Any]]) -> list[Cell]:
    return [_cell(number, cell) for number, cell in enumerate(raw_cells, 1)]


def parse_cells(content: bytes) -> list[dict[str, Any]]:
    """Unlike nbformat, this forgives whatever does not touch the cells' text."""
    match _document(content):
        case {"cells": list(cells)}:
            return [cell for cell in cells if isinstance(cell, dict)]
    raise InputError(_("The file is not a Jupyter notebook."))


def _document(content: bytes) -> Any:
    """The file's JSON, or None if it is plainly something else."""
    if not content.strip():
        raise InputError(_("The file is empty."))
    if content.startswith(b"%PDF"):
        raise InputError(_("The file is a PDF, not a notebook."))
    try:
        text = content.decode(json.detect_encoding(content))
    except UnicodeDecodeError as error:
        if not content.lstrip().startswith(b"{"):
            return None
        if error.end < len(content):
            message = _("The file is not in UTF-8. Save it from Jupyter, not from a text editor.")
            raise InputError(message) from None
        text = "{"  # cut in the middle of a letter
    if not text.lstrip().startswith("{"):
        return None
    try:
        return json.loads(text.rstrip("\0\x1a \r\n"), strict=False)
    except (ValueError, RecursionError):
        raise InputError(_("The file is cut short or damaged: it is not valid JSON.")) from None


def _cell(number: int, raw: dict[str, Any]) -> Cell:
    source = raw.get("source")
    lines = source if isinstance(source, list) else [source]
    text = "".join(line for line in lines if isinstance(line, str)).replace("\r\n", "\n")
    is_code = raw.get("cell_type") == "code"
    text = text.encode("utf-8", "replace").decode() if is_code else plain_text(text, _MAX_PROSE)
    match raw:
        case {"metadata": {"relkit": {"task": str(task)}}}:
            return Cell(number, is_code, text, task)
    return Cell(number, is_code, text)
