"""A saved notebook as a PDF or Word report. The notebook is read, never run."""

import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from relkit import course, i18n
from relkit.errors import InputError
from relkit.files import write_atomic
from relkit.i18n import _
from relkit.teacher import notebooks
from relkit.teacher.grade.intake import MAX_NOTEBOOK, MB
from relkit.teacher.grade.notebook import parse_document, read_notebook
from relkit.teacher.report import docx, pdf, tree
from relkit.teacher.report.pieces import Pieces
from relkit.workbook.sheet import Sheet

__all__: list[str] = []

_MARKDOWN = "commonmark+pipe_tables+tex_math_dollars+strikeout"


def export(source: Path, out: Path, name: str = "", group: str = "") -> list[str]:
    """Write the report, and return any warnings."""
    notebook = _read(source)
    whose = notebooks.identify(notebook)
    if whose.lab is None or whose.code is None:
        message = _("{path} is not a lab of this workbook, or its `CODE` cell is gone.")
        raise InputError(message.format(path=source))
    spec = course.load(whose.lab)
    with i18n.language(whose.lang, spec.folder), tempfile.TemporaryDirectory() as scratch:
        if out.suffix.lower() not in (".pdf", ".docx"):
            raise InputError(_("The name of a report must end in .pdf or .docx."))
        pdf.require_tools()
        folder = Path(scratch)
        pieces = Pieces(Sheet(spec, whose.code), folder, source.parent)
        try:
            texts = pieces.of(notebook, name or whose.name, group or whose.group)
        except (TypeError, AttributeError, KeyError):  # cells or outputs of the wrong shape
            raise InputError(_("The file is not a Jupyter notebook.")) from None
        document = _parse(texts, folder)
        tree.clean(document, pieces.picture)
        writer = pdf if out.suffix.lower() == ".pdf" else docx
        write_atomic(out, writer.write(document, lambda *args: _pandoc(folder, *args), folder))
        if any(cell.get("outputs") for cell in notebook["cells"]):
            return []
        return [_("The notebook has no saved results. Run its cells, save it and export again.")]


def _read(source: Path) -> Any:
    if source.stat().st_size > MAX_NOTEBOOK:
        raise InputError(_("The file is larger than {limit} MB.").format(limit=MAX_NOTEBOOK // MB))
    content = source.read_bytes()
    cells = read_notebook(content).cells
    notebook = parse_document(content)
    notebook["cells"] = [cell for cell in notebook["cells"] if isinstance(cell, dict)]
    for raw, cell in zip(notebook["cells"], cells, strict=True):
        if cell.is_code or not isinstance(raw.get("source"), str | list):
            raw["source"] = cell.source
    return notebook


def _parse(texts: list[str], folder: Path) -> Any:
    # One file a piece: an unclosed code fence in one cell then cannot swallow the rest.
    names = [f"{index}.md" for index in range(len(texts))]
    for name, text in zip(names, texts, strict=True):
        (folder / name).write_text(text, encoding="utf-8", errors="replace")
    return json.loads(_pandoc(folder, None, "--file-scope", "-f", _MARKDOWN, "-t", "json", *names))


def _pandoc(folder: Path, document: Any, *args: str) -> bytes:
    import pypandoc

    done = subprocess.run(
        [pypandoc.get_pandoc_path(), *args],
        input=json.dumps(document).encode("ascii") if document else b"",
        cwd=folder,
        capture_output=True,
    )
    if done.returncode:
        reason = done.stderr.decode("utf-8", "replace").strip()[:300]
        raise InputError(_("The report could not be made: {reason}").format(reason=reason))
    return done.stdout
