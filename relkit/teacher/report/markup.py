"""Markdown and HTML as Jupyter shows them, in HTML that pandoc can read safely.

The steps are Jupyter's own: set the formulas aside, turn Markdown into HTML, keep the harmless
tags, and put the formulas back.
"""

import re
from collections.abc import Mapping
from html import escape, unescape
from html.parser import HTMLParser
from typing import Any

from markdown_it import MarkdownIt

from relkit.i18n import _
from relkit.teacher.report.omissions import Omissions, shortened
from relkit.teacher.report.pictures import Pictures
from relkit.teacher.report.tex import DISPLAYED, Tex

_IN_PARAGRAPH = r"(?:[^\n]|\n(?![ \t]*\n))"
_FORMULA = re.compile(
    r"^[ \t>]*(?P<fence>`{3,}+(?![^\n]*`)|~{3,}+).*?(?:^[ \t>]*(?P=fence)|\Z)"
    rf"|(?P<ticks>`++){_IN_PARAGRAPH}{{1,5000}}?(?<!`)(?P=ticks)(?!`)"
    r"|<(?P<tag>code|pre)\b.{0,5000}?</(?P=tag)>|<!--.{0,5000}?-->"
    r"|\\\$|\$\d[^$\\^_=\n]*[ –-]\$(?=\d)"  # so far, what stays as it is: code and prices
    r"|\$\$(?P<display>.{1,9000}?)(?<!\\)\$\$"
    rf"|\$(?P<inline>(?:\\(?:text|mbox)\{{[^{{}}]*\}}|\\.|(?!\$){_IN_PARAGRAPH})++)\$"
    rf"|(?P<slash>\\\\?)(?:\((?P<round>{_IN_PARAGRAPH}{{1,5000}}?)(?P=slash)\)"
    rf"|\[(?P<square>{_IN_PARAGRAPH}{{1,5000}}?)(?P=slash)\])"
    r"|(?P<bare>\\begin\{(?P<name>[a-zA-Z]+\*?)\}.{0,9000}?\\end\{(?P=name)\})",
    re.DOTALL | re.MULTILINE,
)
_IS_DISPLAYED = re.compile(rf"\\begin\{{(?:{'|'.join(DISPLAYED)})\*?\}}")
_LOOKS_LIKE_TEX = re.compile(r"[\\^_=+<>/]|^\s*[^\W\d](?:\(.*\))?\s*$")  # and \[1\] does not
_PLACE = re.compile("\ue000(\\d+)\ue001")

_KEPT = "a b blockquote caption code dd del div dl dt em h1 h2 h3 h4 h5 h6 i li ol p pre q s"
_KEPT += " strong sub sup table tbody td tfoot th thead tr u ul"
_BLOCKS = (
    "address article aside center details figcaption figure footer header main section summary"
)
_TAGS = {tag: tag for tag in _KEPT.split()} | dict.fromkeys(_BLOCKS.split(), "div")
_TAGS |= {"ins": "u", "mark": "u", "strike": "s", "cite": "i", "var": "i", "dfn": "i"}
_TAGS |= dict.fromkeys(("kbd", "samp", "tt"), "code")
_UNSEEN = ("script", "style", "title", "template")
_NOT_ON_PAPER = ("audio", "canvas", "iframe", "math", "object", "select", "svg", "video")
_EMPTY = ("embed", "input")
_ATTRIBUTES = {
    "href": r"(?:https?://|mailto:).*",
    "data-across": r"[1-9]\d?",
    "data-down": r"[1-9]\d{0,2}",
    "start": r"\d{1,6}",
    "type": r"[1aAiI]",
    "align": r"left|right|center",
    "class": r"language-\w+",
}
# A start tag ends these open ones, unless one of the second kind is nearer.
_ENDS: dict[str, tuple[tuple[str, ...], tuple[str, ...]]]
_ENDS = dict.fromkeys(("td", "th"), (("td", "th"), ("table",)))
_ENDS |= dict.fromkeys(("thead", "tbody", "tfoot"), (("thead", "tbody", "tfoot", "tr"), ("table",)))
_ENDS |= dict.fromkeys(("dd", "dt"), (("dd", "dt"), ("dl",)))
_ENDS |= {"tr": (("tr",), ("table",)), "li": (("li",), ("ol", "ul")), "p": (("p",), ("table",))}
_TABLE_FRAME = ("table", "thead", "tbody", "tfoot", "tr")
_MAX_DEPTH = 30


class Markup:
    def __init__(self, pictures: Pictures, omissions: Omissions) -> None:
        self.pictures, self.omissions = pictures, omissions
        self._tex = Tex()
        self._formulas: list[tuple[str, str]] = []  # as typed, and as HTML
        self._markdown = MarkdownIt("commonmark").enable(["table", "strikethrough"])
        self._markdown.validateLink = lambda url: True  # type: ignore[method-assign]

    def markdown(self, text: str, attachments: Mapping[str, Any] | None = None) -> str:
        html = self._markdown.render(self.set_aside(text))
        html = re.sub(r"(<li>\s*(?:<p>)?)\[([ xX])\] ", lambda m: m[1] + _tick(m[2] != " "), html)
        return _Page(self, attachments or {}).of(html)

    def html(self, text: str) -> str:
        def between_tags(match: re.Match[str]) -> str:
            return escape(self.set_aside(unescape(match[0])), quote=False)

        return _Page(self, {}).of(re.sub(r"(?:^|(?<=>))[^<>]+", between_tags, text))

    def set_aside(self, text: str) -> str:
        """The text with a number in place of each formula. Definitions in them take effect."""
        return _FORMULA.sub(self._place, _PLACE.sub("", text))

    def put_back(self, text: str, as_typed: bool) -> str:
        """HTML of plain text with the numbers of formulas in it."""
        return _PLACE.sub(lambda m: self._formula(int(m[1]), as_typed), escape(text))

    def _formula(self, number: int, as_typed: bool) -> str:
        typed, html = self._formulas[number] if number < len(self._formulas) else ("", "")
        return escape(typed) if as_typed else html

    def _place(self, match: re.Match[str]) -> str:
        kinds = ("display", "inline", "round", "square", "bare")
        if not (kind := next(filter(match.group, kinds), None)):
            return match[0]
        source = match[kind]
        if match["slash"] == "\\" and not _LOOKS_LIKE_TEX.search(source):
            return match[0]
        if match.string.startswith(">", match.string.rfind("\n", 0, match.start()) + 1):
            source = re.sub(r"\n[ >]+", "\n", source)  # a quotation's marks
        is_inline = kind in ("inline", "round") and not _IS_DISPLAYED.search(source)
        latex = self._tex.rewritten(source)
        style = "Broken" if latex is None else "InlineMath" if is_inline else "DisplayMath"
        html = f'<code class="{style}" title="{escape(source)}">{escape(latex or "?")}</code>'
        self._formulas.append((match[0], "" if latex == "" else html))
        return f"\ue000{len(self._formulas) - 1}\ue001"


class _Page(HTMLParser):
    """Writes the tags that it knows, each closed as a browser would close it."""

    def __init__(self, markup: Markup, attachments: Mapping[str, Any]) -> None:
        super().__init__()
        self._markup, self._attachments = markup, attachments
        self._parts = [""]
        self._open: list[str] = []
        self._skipped = ""  # the tag whose content is not shown
        self._table_starts: list[int] = []

    def of(self, html: str) -> str:
        self.feed(html)
        self.close()
        self._close_from(0)
        return "".join(self._parts)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if self._skipped:
            return
        given = {key: value or "" for key, value in attrs}
        given |= re.findall(
            r"(?:^|;)\s*(?:text-)?(align|width)\s*:\s*([^;]*)", given.get("style", "")
        )
        omitted = self._markup.omissions.html
        if tag == "img":
            target, width = given.get("src", "").strip(), given.get("width", "")
            self._add(self._markup.pictures.linked(target, self._attachments, width))
        elif tag in ("br", "hr"):
            self._add(f"<{tag}>")
        elif tag == "input" and given.get("type") == "checkbox":
            self._add(_tick("checked" in given))
        elif tag in (*_NOT_ON_PAPER, *_EMPTY):
            name = shortened(f"<{tag}> {given.get('src', '')}".strip())
            self._add(omitted(_("the HTML element {name}").format(name=name)))
        elif given.get("class") == "language-mermaid":
            mark = omitted(_("the drawing of a Mermaid diagram"))
            self._parts.insert(-1, f"<p>{mark}</p>")
        if tag in (*_UNSEEN, *_NOT_ON_PAPER):
            self._skipped = tag
        elif tag in _TAGS and len(self._open) < _MAX_DEPTH:
            self._start(tag, given)

    def handle_endtag(self, tag: str) -> None:
        if self._skipped:
            self._skipped = "" if tag == self._skipped else self._skipped
        else:
            self._close((tag,), () if tag == "table" else ("table",))

    def handle_data(self, data: str) -> None:
        if not self._skipped:
            is_code = any(_TAGS[tag] in ("code", "pre") for tag in self._open)
            self._add(self._markup.put_back(data, as_typed=is_code))

    def _start(self, tag: str, given: Mapping[str, str]) -> None:
        if tag in _ENDS:
            self._close(*_ENDS[tag])
        if tag in ("td", "th") and self._inside(_TABLE_FRAME[:-1]):
            self._start("tr", {})
        if self._inside(_TABLE_FRAME) and tag not in (*_TABLE_FRAME[1:], "td", "th", "caption"):
            return
        if tag in ("td", "th"):  # given the spans, pandoc drops what sticks out of the first row
            spans = given.get("colspan", "1"), given.get("rowspan", "1")
            given = {**given, "data-across": spans[0], "data-down": spans[1]}
        elif tag == "table":
            self._close(*_ENDS["p"])
            self._table_starts.append(len(self._parts))
        kept = (key for key, form in _ATTRIBUTES.items() if re.fullmatch(form, given.get(key, "")))
        written = "".join(f' {key}="{escape(given[key])}"' for key in kept)
        self._parts.append(f"<{_TAGS[tag]}{written}>")
        self._open.append(tag)

    def _add(self, html: str) -> None:
        if self._inside(_TABLE_FRAME) and html.strip():  # in no cell: a browser puts it above
            self._parts[self._table_starts[-1] - 1] += html
        else:
            self._parts.append(html)

    def _inside(self, tags: tuple[str, ...]) -> bool:
        return "table" in self._open and self._open[-1] in tags

    def _close(self, tags: tuple[str, ...], within: tuple[str, ...]) -> None:
        for depth, tag in reversed(list(enumerate(self._open))):
            if tag in within:
                return
            if tag in tags:
                return self._close_from(depth)

    def _close_from(self, depth: int) -> None:
        while len(self._open) > depth:
            self._parts.append(f"</{_TAGS[tag := self._open.pop()]}>")
            if tag == "table":
                self._table_starts.pop()


def _tick(is_ticked: bool) -> str:
    return "☑ " if is_ticked else "☐ "
