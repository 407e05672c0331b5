"""A notebook's cells and outputs as pieces of Markdown."""

import base64
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from html.parser import HTMLParser
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from relkit.i18n import _
from relkit.teacher import lesson, notebooks
from relkit.workbook.content import bundles
from relkit.workbook.sheet import Sheet

MAX_COLUMNS = 7  # more do not fit across a page
MAX_OUTPUT_LINES = 60
_CHORE = re.compile(r"\s*lab\.(check|show|progress|assignment)\(.*\)\s*")
_BARE_ENVIRONMENT = re.compile(
    r"(?<!\$)(?<!\$\n)\\begin\{(align|equation|gather)\*?\}(.*?)\\end\{\1\*?\}", re.DOTALL
)
_ANSI = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")


class Pieces:
    def __init__(self, sheet: Sheet, folder: Path, notebook_folder: Path) -> None:
        self._sheet = sheet
        self._folder = folder
        self._notebook_folder = notebook_folder.resolve()
        self._pictures: set[str] = set()

    def of(self, notebook: Mapping[str, Any], name: str, group: str) -> list[str]:
        heading = f"# {self._sheet.spec.heading()}"
        details = [
            (_("Student"), name or "_" * 30),
            (_("Group"), group or "_" * 30),
            (_("Student code"), self._sheet.code.text),
            (_("Variant"), self._variant()),
        ]
        pieces = [
            heading,
            "\\\n".join(f"**{key}:** {escape(value)}" for key, value in details),
            "---",
        ]
        instructions = {"", heading, lesson.setup_text(), *lesson.hand_in_text()}
        instructions |= {f"*{task.tolerance_note()}*" for task in self._sheet.spec.tasks}
        for cell in notebook["cells"]:
            source = "".join(cell["source"])
            if cell["cell_type"] == "markdown":
                kept = [part for part in source.split("\n\n") if part not in instructions]
                pieces.append(self._markdown("\n\n".join(kept), cell.get("attachments") or {}))
            elif cell["cell_type"] == "code" and "lab.hand_in()" not in source:
                pieces += self._code(source, cell.get("outputs") or [])
        return pieces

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
                dpi = max(125, image.width / 6.6)  # no wider than the page
                image.convert("RGBA").save(self._folder / name, dpi=(dpi, dpi), compress_level=3)
        except (OSError, Image.DecompressionBombError):
            return None
        self._pictures.add(name)
        return name

    def _markdown(self, text: str, attachments: Mapping[str, Any]) -> str:
        for name, data in attachments.items():
            encoded = "".join(next(iter(data.values()), "")).replace("\n", "")
            text = text.replace(f"(attachment:{name})", f"(data:,{encoded})")
        text = _BARE_ENVIRONMENT.sub(r"$$\\begin{aligned}\2\\end{aligned}$$", text)
        return text.replace("✏️ ", "")

    def _code(self, source: str, outputs: Sequence[Any]) -> Iterator[str]:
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
        elif formatted := data.get("text/markdown") or data.get("text/latex"):
            yield self._markdown(formatted, {})
        elif rows := _Table(data.get("text/html", "")).rows:
            yield from _tables(rows)
        elif "text/html" in data:
            if text != _("Student code: {code}").format(code=self._sheet.code.text):
                yield escape(text)
        elif text.strip():
            lines = _ANSI.sub("", text).splitlines()
            cut = ["…"] if len(lines) > MAX_OUTPUT_LINES else []
            yield _fenced("\n".join(line[:500] for line in lines[:MAX_OUTPUT_LINES] + cut))


def escape(text: str) -> str:
    """Plain text on one line, with nothing that Markdown would act on."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(text.split()))


def _written_text(source: str) -> str | None:
    """The text of a cell that only assigns a triple-quoted string, as the conclusions do."""
    match = re.fullmatch(r'\s*\w+\s*=\s*r?"""((?:(?!""").)*)"""\s*', source, re.DOTALL)
    return match[1].strip() if match else None


def _fenced(text: str, language: str = "") -> str:
    fence = "`" * (3 + max(map(len, re.findall(r"`+", text)), default=0))
    return f"{fence}{language}\n{text.rstrip()}\n{fence}"


def _tables(rows: list[list[str]]) -> Iterator[str]:
    """Pipe tables; a wide one is split, and its first column repeated."""
    width = max(map(len, rows))
    header, *body = (row + [""] * (width - len(row)) for row in rows)
    if body and not any(body[0][1:]) and not header[0]:  # pandas gives the index's name a row
        header[0] = body.pop(0)[0]
    parts = max(1, -(-(width - 1) // (MAX_COLUMNS - 1)))
    step = max(1, -(-(width - 1) // parts))
    for start in range(1, max(width, 2), step):
        lines = [[escape(c) for c in (r[0], *r[start : start + step])] for r in (header, *body)]
        lines.insert(1, [":--"] * len(lines[0]))
        yield "\n".join("| " + " | ".join(line) + " |" for line in lines)


class _Table(HTMLParser):
    """The text of the cells of an HTML table."""

    def __init__(self, html: str) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self._span = 0  # of the open cell
        self.feed(html)
        self.rows = [row for row in self.rows if row]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self.rows.append([])
        elif tag in ("td", "th") and self.rows:
            span = dict(attrs).get("colspan") or ""
            self._span = min(int(span), 50) if span.isdecimal() else 1
            self.rows[-1].append("")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th") and self._span:
            self.rows[-1] += [""] * (self._span - 1)
            self._span = 0

    def handle_data(self, data: str) -> None:
        if self._span and self.rows[-1]:
            self.rows[-1][-1] += data
