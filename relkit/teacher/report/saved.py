"""What a saved notebook holds for a report, and which of it is the student's own."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from html import escape, unescape
from pathlib import Path
from typing import Any

from relkit import course
from relkit.errors import InputError
from relkit.i18n import _, current_language
from relkit.teacher import lesson, notebooks
from relkit.teacher.grade.intake import notebook_bytes
from relkit.teacher.grade.notebook import MAX_CELLS, cells_of, identity_of, parse_cells
from relkit.workbook import LabSpec
from relkit.workbook.verdict import SIGNS, STATUS_NAMES, Verdict

# A line that asks for a hint, a practice problem, the table of progress or the buttons.
_ASIDE = re.compile(
    r"^(?:\w+ *= *|print\(|display\()?"
    r"(?:lab\.(?:hint|practice|progress|hand_in)\(|problem\.check\(|problem *$).*\n?",
    re.MULTILINE,
)
_CHECK = re.compile(r"""lab\.check\(\s*["'](\w+)""")
_FEWEST_WORDS = 12  # a shorter likeness may be chance


@dataclass(frozen=True)
class Cell:
    kind: str  # code, markdown or raw
    source: str
    outputs: Sequence[Mapping[str, Any]]
    attachments: Mapping[str, Any]
    name: str  # the cell's id
    task: str  # whose answer it is, if that is known
    own: str = ""  # the part of the source that the lesson did not have


def read(path: Path) -> tuple[notebooks.Identity, list[Cell]]:
    raw_cells = parse_cells(notebook_bytes(path))
    if len(raw_cells) > MAX_CELLS:
        raise InputError(_("The notebook has more than {cells} cells.").format(cells=MAX_CELLS))
    cells, as_graded = [], cells_of(raw_cells)
    for raw, graded in zip(raw_cells, as_graded, strict=True):
        source, lines = graded.source, raw.get("source")
        if not graded.is_code and isinstance(lines, str | list):  # the grader cuts long text
            source = "".join(map(str, lines)).replace("\r\n", "\n")
        saved = raw.get("outputs") or [], raw.get("attachments") or {}
        cells.append(
            Cell(str(raw.get("cell_type")), source, *saved, str(raw.get("id")), graded.task)
        )
    return identity_of(as_graded), cells


def verdict_of(output: Mapping[str, Any], source: str) -> Verdict | None:
    """The verdict that an output shows, with all its text as the message."""
    text = "".join(output.get("data", {}).get("text/plain", ""))
    mark = output.get("metadata", {}).get("relkit", {})
    # Some editors drop an output's metadata; its text and its cell tell the same.
    task = mark.get("task") or "".join(_CHECK.findall(source)[-1:])
    html = "".join(output.get("data", {}).get("text/html", ""))
    shown = re.search(re.escape(escape(_("Your answer:"))) + r" <code>(.*?)</code>", html)
    value = mark.get("value", unescape(shown[1]) if shown else "")
    for status in STATUS_NAMES:
        if task and text.startswith(f"{SIGNS[status]} "):
            return Verdict(str(task), status, text, value=str(value))
    return None


def verdicts(cells: Sequence[Cell]) -> dict[str, Verdict]:
    """Each task's last saved verdict."""
    found = (verdict_of(output, cell.source) for cell in cells for output in cell.outputs)
    return {verdict.task: verdict for verdict in found if verdict}


def work(cells: Sequence[Cell], spec: LabSpec) -> Iterator[Cell]:
    """The cells without hints, practice and buttons, each with what the student wrote in it.

    The student's is what the lesson lacks. An earlier edition's lesson is gone, so there its
    cells are known by their ids.
    """
    made = lesson.render(course.load(spec.name), lang=current_language()).cells
    known = {part for cell in made if cell.cell_type == "markdown" for part in parts(cell.source)}
    paragraphs = [part.split() for part in known]
    known |= {cell.source for cell in made if cell.cell_type == "code"}
    is_instruction = instructions(spec).fullmatch
    by_id = not lesson.is_latest(spec) and any(cell.task for cell in cells)
    for cell in cells:
        if cell.kind == "code" and _ASIDE.search(cell.source):
            source = _ASIDE.sub("", cell.source).strip()
            if not re.sub(r"#.*", "", source).strip():
                continue
            outputs = [o for o in cell.outputs if not _is_aside(o, cell.source)]
            cell = replace(cell, source=source, outputs=outputs)
        written = parts(cell.source) if cell.kind == "markdown" else [cell.source.strip()]
        new = (part for part in written if not (part in known or is_instruction(part)))
        own = "\n\n".join(part for part in new if not _is_reworded(part, paragraphs))
        is_old = by_id and re.fullmatch(rf"{re.escape(spec.name)}-\d+", cell.name)
        yield replace(cell, own="" if is_old and not cell.task else own)


def _is_reworded(text: str, paragraphs: list[list[str]]) -> bool:
    """Whether it is a paragraph of the lesson in another wording, and not one with an addition."""
    words = text.split()
    if "\n" in text or len(words) < _FEWEST_WORDS:
        return False
    nearest = get_close_matches(words, paragraphs, n=1)
    return bool(nearest) and not all(word in text for word in nearest[0])


def _is_aside(output: Mapping[str, Any], source: str) -> bool:
    """Whether it is a practice problem or the buttons. A hint is known by its colour."""
    data = output.get("data", {})
    if "lab.hand_in(" in source and notebooks.WIDGET_VIEW in data:
        return True
    return "lab.practice(" in source and "".join(data.get("text/html", "")).startswith("<p>")


def parts(text: str) -> list[str]:
    return text.strip("\n").split("\n\n")


def instructions(spec: LabSpec) -> re.Pattern[str]:
    """Matches the lesson's paragraphs on how to work the notebook, which no report has."""
    whole = [f"# {spec.heading()}", _("## Your progress"), lesson.setup_text()]
    whole += [*lesson.hand_in_text(), "*" + _("A self-check, with no marks.") + "*"]
    marks = r"[\d.]+".join(map(re.escape, _("Marks: {marks:g}.").split("{marks:g}")))
    tolerances = "|".join(re.escape(task.tolerance_note()) for task in spec.tasks)
    return re.compile("|".join([*map(re.escape, whole), rf"\*(?:{marks})? ?(?:{tolerances}|)\*"]))
