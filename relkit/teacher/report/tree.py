"""Changes to pandoc's document tree."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

from relkit.i18n import current_language

Node = dict[str, Any]
FITS_ON_A_LINE = 92  # characters
PADDING = 3
_UNSEEN = re.compile(r"[{}_^]")
_MAX_KEPT = 800  # characters of a block that moves to the next page whole
_LAST_BLOCKS = 4
_TOGETHER = {("Para", "BlockQuote"), ("CodeBlock", "BlockQuote"), ("OrderedList", "CodeBlock")}
_TOGETHER |= {("Para", "OrderedList")}
_STYLES = {"b": "Strong", "strong": "Strong", "i": "Emph", "em": "Emph", "u": "Underline"}
_STYLES |= {"sub": "Subscript", "sup": "Superscript"}
_LAYOUT = re.compile(r"<!--.*?-->|</?(?:br|center|div|font|h\d|hr|p|span)\b[^>]*>", re.S | re.I)


def nodes(value: Any, kind: str) -> Iterator[Node]:
    """Every node of one kind, inner ones first."""
    if isinstance(value, dict):
        yield from nodes(value.get("c", value.get("blocks")), kind)
        if value.get("t") == kind:
            yield value
    elif isinstance(value, list):
        for item in value:
            yield from nodes(item, kind)


def clean(document: Node, picture: Callable[[str], str | None]) -> None:
    """Make markup plain text, keep only the pictures that `picture` supplies, and fit tables."""
    document["meta"] = {"lang": {"t": "MetaString", "c": current_language()}}
    for kind in ("Para", "Plain"):
        for node in nodes(document, kind):
            _apply_tags(node["c"])
    for node in nodes(document, "RawInline"):
        if re.match(r"<br\b", node["c"][1]):
            node.update(t="LineBreak", c=[])
        else:
            node.update(t="Str", c=_LAYOUT.sub("", node["c"][1]))
    for node in nodes(document, "RawBlock"):
        words = _LAYOUT.sub(" ", node["c"][1]).split()
        node.update(t="Para", c=[{"t": "Str", "c": " ".join(words)}])
    for node in nodes(document, "Image"):
        attributes, description, (target, _title) = node["c"]
        if (path := picture(target)) is None:
            node.update(t="Emph", c=description or [{"t": "Str", "c": target[:80]}])
        else:
            node["c"] = [attributes, [], [path, ""]]
    for node in nodes(document, "Link"):
        if node["c"][2][0].startswith("#"):  # a report has no anchors to jump to
            node.update(t="Emph", c=node["c"][1])
    for node in nodes(document, "Table"):
        _fit_columns(node)


def mark_kept(document: Node, format_name: str, opening: str, closing: str) -> None:
    """Put raw markup around each block that must stay on the page of the next one.

    Those are a lead-in to a formula or to the conclusions, options before their answer, code
    before its verdict, and the last blocks, which could be left on a page of their own.
    """
    blocks = document["blocks"]
    before, after = ({"t": "RawBlock", "c": [format_name, raw]} for raw in (opening, closing))
    marked = []
    for index, (block, following) in enumerate(pairwise(blocks)):
        kept = (
            (block["t"], following["t"]) in _TOGETHER
            or (block["t"] == "Para" and _is_formula(following))
            or (block["t"] in ("Para", "CodeBlock") and index >= len(blocks) - _LAST_BLOCKS)
        )
        marked += [before, block, after] if kept and _is_short(block) else [block]
    document["blocks"] = marked + blocks[-1:]


def _is_short(block: Node) -> bool:
    if block["t"] == "CodeBlock":
        return bool(block["c"][1].count("\n") < 15 and len(block["c"][1]) < _MAX_KEPT)
    return _length(block) < _MAX_KEPT and not any(nodes(block, "Image"))


def _is_formula(block: Node) -> bool:
    return block["t"] == "Para" and [inline["t"] for inline in block["c"]] == ["Math"]


def _apply_tags(inlines: list[Node]) -> None:
    """`<sub>2</sub>` and the like, as the notebook shows them."""
    opened: dict[str, Node] = {}
    for node in list(inlines):
        tag = re.fullmatch(r"<(/?)(\w+)>", node["c"][1]) if node["t"] == "RawInline" else None
        if not tag or tag[2] not in _STYLES:
            continue
        if not tag[1]:
            opened[tag[2]] = node
            continue
        first = opened.pop(tag[2], None)
        ends = [index for index, item in enumerate(inlines) if item is first or item is node]
        if len(ends) == 2:
            start, end = ends
            inlines[start : end + 1] = [{"t": _STYLES[tag[2]], "c": inlines[start + 1 : end]}]


def _fit_columns(table: Node) -> None:
    """Give each column the width of its text; if the page is too narrow, long cells wrap."""
    _attributes, _caption, columns, head, bodies, _foot = table["c"]
    rows = [row[1] for row in head[1] + [row for body in bodies for row in body[3]]]
    cells = [[row[i] for row in rows] for i in range(len(columns))]
    full = [PADDING + max(map(_length, column)) for column in cells]
    least = [min(f, PADDING + _longest_word(c)) for f, c in zip(full, cells, strict=True)]
    wanted, spare = sum(full) - sum(least), FITS_ON_A_LINE - sum(least)
    share = min(1, max(0, spare) / wanted) if wanted else 0
    widths = [low + share * (high - low) for low, high in zip(least, full, strict=True)]
    for column, width in zip(columns, widths, strict=True):
        column[1] = {"t": "ColWidth", "c": width / max(sum(widths), FITS_ON_A_LINE)}


def _longest_word(cells: Any) -> int:
    words = [len(node["c"]) + 1 for node in nodes(cells, "Str")]
    whole = [_length(node) for kind in ("Code", "Math") for node in nodes(cells, kind)]
    return min(max(words + whole, default=1), 30)


def _length(cell: Any) -> int:
    words = sum(len(node["c"]) + 1 for node in nodes(cell, "Str"))
    coded = sum(len(node["c"][1]) * 5 // 4 for node in nodes(cell, "Code"))
    formulas = (re.sub(r"\\[a-zA-Z]+", "x", node["c"][1]) for node in nodes(cell, "Math"))
    return words + coded + sum(2 + len(_UNSEEN.sub("", f)) for f in formulas)
