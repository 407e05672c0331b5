"""A code cell and its saved outputs as pieces of HTML."""

import re
from collections.abc import Iterator, Mapping
from html import escape
from typing import Any

from relkit.i18n import _
from relkit.teacher import notebooks
from relkit.teacher.report.markup import Markup
from relkit.teacher.report.pictures import decoded
from relkit.teacher.report.saved import Cell, verdict_of
from relkit.workbook.verdict import HELP_COLOUR

MAX_OUTPUT_LINES = 60
MAX_LINE = 500
_CHORE = re.compile(r"\s*lab\.(check|show|progress|assignment)\(.*\)\s*")
_PICTURES = ("image/png", "image/jpeg", "image/gif", "image/webp", "image/svg+xml")
# What a plotting call on a cell's last line prints.
_PLOT_OBJECT = re.compile(r"\[?<(?:matplotlib\.|Axes|Figure|BarContainer).*>\]?|Text\(.*\)", re.S)
_ANSI = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")


def code(cell: Cell) -> Iterator[str]:
    """The conclusions as text, and other code as it is. Calls to the workbook are not shown."""
    source = cell.source
    is_setup = "open_lab(" in source or notebooks.holds_only_parameters(source)
    if written := re.fullmatch(r'\s*\w+\s*=\s*r?"""((?:(?!""").)*)"""\s*', source, re.DOTALL):
        parts = (escape(part) for part in re.split(r"\n\s*\n", written[1].strip()))
        lines = (re.sub(r"\n(?=\s*(?:[-*•]|\d+[.)]) )", "<br>", part) for part in parts)
        yield "<blockquote>" + "".join(f"<p>{part}</p>" for part in lines) + "</blockquote>"
    elif not (is_setup or _CHORE.fullmatch(source)):
        yield preformatted(source, "python")


def outputs(cell: Cell, markup: Markup, dpi: float = 125, verdicts: bool = True) -> Iterator[str]:
    for output in cell.outputs:
        if not (verdict := verdict_of(output, cell.source)):
            yield from filter(None, _output(output, markup, dpi))
        elif verdicts and verdict.status != "review" and verdict.task != "practice":
            said = "".join(output["data"].get("text/html", escape(verdict.message)))
            yield f"<blockquote><p>{markup.html(re.sub('</?div[^>]*>', '', said))}</p></blockquote>"


def _output(output: Mapping[str, Any], markup: Markup, dpi: float) -> Iterator[str]:
    kinds = output.get("data", {})
    data = {kind: "".join(value) for kind, value in kinds.items() if "json" not in kind}
    text = data.get("text/plain", "") or "".join(output.get("text", ""))
    html = data.get("text/html", "")
    if "ename" in output:
        yield preformatted(f"{output['ename']}: {output.get('evalue', '')}")
    elif f"solid {HELP_COLOUR}" in html or _is_about_the_code(text):
        return
    elif kind := next(filter(data.get, _PICTURES), None):
        yield f"<p>{markup.pictures.html(decoded(data[kind]), kind, dpi=dpi)}</p>"
        yield paragraph(text.partition("<Figure>\n")[2])  # the sentence under a slider's picture
    elif formatted := data.get("text/markdown") or data.get("text/latex"):
        yield markup.markdown(formatted)
    elif html and "<script" not in html:
        yield markup.html(html)
    elif "<table" in html:  # Colab's tables come with a script
        yield markup.html(re.sub(r"(?s)<button.*?</button>", "", html))
    elif _is_only_live(kinds, text):
        yield markup.omissions.html(_("an interactive output"))
    elif text.strip() and not _PLOT_OBJECT.fullmatch(text):
        lines = [
            line.rpartition("\r")[2] for line in re.split(r"\r?\n", _ANSI.sub("", text).rstrip())
        ]
        shown = [line[:MAX_LINE] for line in lines[:MAX_OUTPUT_LINES]]
        yield preformatted("\n".join(shown))
        if shown != lines:
            yield markup.omissions.html(_("the rest of a long printed output"))


def _is_about_the_code(text: str) -> bool:
    """The assignment's first line, which the report's title repeats."""
    example = _("This is the worked example. Put your own code into `CODE` above.")
    line = re.escape(_("Student code: {code}").format(code="")) + ".*"
    return text == f"**{example}**" or bool(re.fullmatch(line, text))


def _is_only_live(kinds: Mapping[str, Any], text: str) -> bool:
    """Whether an output's plain text is no more than the name of what Jupyter draws."""
    is_name = not text or re.match(r"<.*>$|\w+\((\w+=|\))", text, re.DOTALL)
    return bool(is_name and set(kinds) - {"text/plain"})


def paragraph(text: str) -> str:
    return f"<p>{escape(text)}</p>" if text.strip() else ""


def preformatted(text: str, language: str = "") -> str:
    text = re.sub(r"\S{100}(?=\S)", "\\g<0>\n", text)  # a longer word would run off the page
    return f'<pre><code class="{language}">{escape(text.rstrip())}</code></pre>'
