"""A notebook's cells and outputs as pieces of Markdown."""

import base64
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from html import unescape
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from relkit.i18n import _
from relkit.teacher import lesson, notebooks
from relkit.teacher.report import tables
from relkit.teacher.report.tables import escape
from relkit.workbook.content import bundles
from relkit.workbook.sheet import Sheet

MAX_OUTPUT_LINES = 60
_CHORE = re.compile(r"\s*lab\.(check|show|progress|assignment)\(.*\)\s*")
_ENVIRONMENT = re.compile(r"\\(begin|end)\{(?:align|equation|gather)\*?\}")
_JUPYTER_MARKUP = re.compile(
    r"(?P<ticks>`+).*?(?P=ticks)|\\\$"  # code and a plain dollar stay as they are
    r"|\$\$(?P<display>[^$]+)\$\$|\$(?P<inline>[^$\n]+)\$(?P<price>\d)?"
    r"|(?P<bare>\\begin\{(?P<kind>align|equation|gather)\*?\}.*?\\end\{(?P=kind)\*?\})"
    r"""|(?P<table><table\b.*?</table>)|<img\b[^>]*?src=["'](?P<source>[^"'<>]+)[^>]*>""",
    re.DOTALL,
)
# What a plotting call on a cell's last line prints.
_PLOT_OBJECT = re.compile(r"\[?<(?:matplotlib\.|Axes|Figure|BarContainer).*>\]?|Text\(.*\)")
_HTML_MARKUP = re.compile(r"<(script|style)\b.*?</\1>|<[^>]*>", re.DOTALL)
_ANSI = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")


class Pieces:
    def __init__(self, sheet: Sheet, folder: Path, notebook_folder: Path) -> None:
        self._sheet = sheet
        self._folder = folder
        self._notebook_folder = notebook_folder.resolve()
        self._pictures: set[str] = set()
        self._marks: list[str] = []

    def of(self, notebook: Mapping[str, Any], name: str, group: str) -> list[str]:
        heading = f"# {self._sheet.spec.heading()}"
        details = [
            (_("Student"), name or "_" * 30),
            (_("Group"), group or "_" * 30),
            (_("Student code"), self._sheet.code.text),
            (_("Variant"), self._variant()),
        ]
        title = "\\\n".join(f"**{key}:** {escape(value)}" for key, value in details)
        pieces = []
        instructions = {
            "",
            heading,
            _("## Your progress"),
            lesson.setup_text(),
            *lesson.hand_in_text(),
        }
        instructions |= {f"*{task.tolerance_note()}*" for task in self._sheet.spec.tasks}
        for cell in notebook["cells"]:
            source = "".join(cell["source"])
            if cell["cell_type"] == "markdown":
                kept = [part for part in source.split("\n\n") if part not in instructions]
                pieces.append(self._markdown("\n\n".join(kept), cell.get("attachments") or {}))
            elif cell["cell_type"] == "code" and "lab.hand_in()" not in source:
                pieces += self._code(source, cell.get("outputs") or [])
        return [heading, title, *self._marks, "---", *pieces]

    def picture(self, target: str) -> str | None:
        """The scratch file for a picture in the text; only those beside the notebook are read."""
        if target in self._pictures:
            return target
        try:
            if target.startswith("data:"):
                return self._save(base64.b64decode(target.partition(",")[2]))
            if re.match(r"[/\\]|\w+:", target):
                return None
            path = (self._notebook_folder / unquote(target)).resolve()
            return self._save(path.read_bytes()) if self._notebook_folder in path.parents else None
        except (OSError, ValueError):
            return None

    def _variant(self) -> str:
        code = self._sheet.code
        if code.is_example:
            return code.text
        return str(self._sheet.given.get("variant", f"{code.ending:02}"))

    def _save(self, data: bytes) -> str | None:
        from PIL import Image

        name = f"picture{len(self._pictures)}.png"
        try:
            with Image.open(io.BytesIO(data), formats=["PNG", "JPEG", "GIF"]) as image:
                dpi = max(125, image.width / 6.6, image.height / 8)  # inches that fit on a page
                image.convert("RGBA").save(self._folder / name, dpi=(dpi, dpi), compress_level=3)
        except (OSError, Image.DecompressionBombError):
            return None
        self._pictures.add(name)
        return name

    def _markdown(self, text: str, attachments: Mapping[str, Any]) -> str:
        for name, data in attachments.items():
            encoded = "".join(next(iter(data.values()), "")).replace("\n", "")
            text = text.replace(f"(attachment:{name})", f"(data:,{encoded})")
        return _JUPYTER_MARKUP.sub(_tidy, text).replace("✏️ ", "")

    def _code(self, source: str, outputs: Sequence[Any]) -> Iterator[str]:
        if source.strip() == "lab.progress()":  # its table only repeats the verdicts
            texts = (output.get("data", {}).get("text/markdown") for output in outputs)
            self._marks = ["".join(text) for text in texts if text]
            return
        is_setup = "open_lab(" in source or notebooks.holds_only_parameters(source)
        if (written := _written_text(source)) is not None:
            yield "\n>\n".join(f"> {escape(part)}" for part in re.split(r"\n\s*\n", written))
        elif source.strip() and not (is_setup or _CHORE.fullmatch(source)):
            yield _fenced(source, "python")
        if "lab.assignment()" in source and not outputs:
            assignment = self._sheet.spec.assignment(self._sheet.reference)
            outputs = [{"data": bundle} for bundle in bundles(assignment)]
        for output in outputs:
            yield from self._output(output)

    def _output(self, output: Mapping[str, Any]) -> Iterator[str]:
        data = {k: "".join(v) for k, v in output.get("data", {}).items() if "json" not in k}
        text = data.get("text/plain", "") or "".join(output.get("text", ""))
        mark = output.get("metadata", {}).get("relkit")
        if "ename" in output:
            yield _fenced(f"{output['ename']}: {output.get('evalue', '')}")
        elif mark:
            if mark.get("status") != "review":
                yield "> " + escape(text.replace("`", ""))
        elif encoded := data.get("image/png") or data.get("image/jpeg"):
            yield f"![](data:,{''.join(encoded.split())})"
            yield escape(text.partition("<Figure>\n")[2])  # the sentence under a slider's picture
        elif formatted := data.get("text/markdown") or data.get("text/latex"):
            example = _("This is the worked example. Put your own code into `CODE` above.")
            if formatted != f"**{example}**":
                yield self._markdown(formatted, {})
        elif found := list(tables.from_html(data.get("text/html", ""))):
            yield from found
        elif "text/html" in data:
            if text.startswith("<IPython."):
                text = unescape(_HTML_MARKUP.sub(" ", data["text/html"]))
            if text != _("Student code: {code}").format(code=self._sheet.code.text):
                yield escape(text)
        elif notebooks.WIDGET_VIEW in output.get("data", {}) and re.match(r"\w+\(\w+=", text):
            return  # a widget with no still picture has only its repr
        elif text.strip() and not _PLOT_OBJECT.fullmatch(text):
            lines = _ANSI.sub("", text).splitlines()
            cut = ["…"] if len(lines) > MAX_OUTPUT_LINES else []
            yield _fenced("\n".join(line[:500] for line in lines[:MAX_OUTPUT_LINES] + cut))


def _tidy(match: re.Match[str]) -> str:
    """What Jupyter draws but CommonMark does not know, as CommonMark."""
    if match["display"]:
        formula = " ".join(match["display"].split())
        formula = _ENVIRONMENT.sub(r"\\\1{aligned}", formula)
        if "\\\\" in formula and "\\begin" not in formula:
            formula = rf"\begin{{aligned}}{formula}\end{{aligned}}"
        return f"$${formula}$$"
    if match["bare"]:
        return "$$" + _ENVIRONMENT.sub(r"\\\1{aligned}", " ".join(match["bare"].split())) + "$$"
    if match["inline"] and not match["price"]:
        return f"${match['inline'].strip()}$"
    if match["table"]:
        return "\n\n".join(["", *tables.from_html(match["table"]), ""])
    return f"![](<{match['source']}>)" if match["source"] else match[0]


def _written_text(source: str) -> str | None:
    """The text of a cell that only assigns a triple-quoted string, as the conclusions do."""
    match = re.fullmatch(r'\s*\w+\s*=\s*r?"""((?:(?!""").)*)"""\s*', source, re.DOTALL)
    return match[1].strip() if match else None


def _fenced(text: str, language: str = "") -> str:
    text = re.sub(r"\S{100}(?=\S)", "\\g<0>\n", text)  # a longer word would run off the page
    fence = "`" * (3 + max(map(len, re.findall(r"`+", text)), default=0))
    return f"{fence}{language}\n{text.rstrip()}\n{fence}"
