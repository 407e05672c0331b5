"""Changes to pandoc's document tree."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from relkit.i18n import _, current_language
from relkit.teacher.report.omissions import Omissions

Node = dict[str, Any]
_UNSEEN = re.compile(r"[{}_^]")
_MAX_KEPT = 800  # characters of a block that moves to the next page whole
_LAST_BLOCKS = 4
_TOGETHER = {("Para", "BlockQuote"), ("CodeBlock", "BlockQuote"), ("OrderedList", "CodeBlock")}
_TOGETHER |= {("Para", "OrderedList")}


def nodes(value: Any, kind: str) -> Iterator[Node]:
    """Every node of one kind, inner ones first."""
    if isinstance(value, dict):
        yield from nodes(value.get("c", value.get("blocks")), kind)
        if value.get("t") == kind:
            yield value
    elif isinstance(value, list):
        for item in value:
            yield from nodes(item, kind)


def clean(document: Node, omissions: Omissions) -> None:
    """Set the language, and make formulas of the code that `Markup` wrote for them."""
    document["meta"] = {"lang": {"t": "MetaString", "c": current_language()}}
    for node in nodes(document, "Code"):
        (_name, classes, attributes), latex = node["c"]
        if (source := dict(attributes).get("title")) is not None:
            node.update(t="Math", c=[{"t": classes[0]}, latex], source=source)
            if classes == ["Broken"]:
                show_source(node, omissions)
    for node in nodes(document, "Link"):
        if not node["c"][2][0]:
            node.update(t="Emph", c=node["c"][1])


def unwrapped(blocks: list[Node]) -> Iterator[Node]:
    """The blocks without the nameless boxes that HTML puts them in."""
    for block in blocks:
        if block["t"] == "Div" and not block["c"][0][0]:
            yield from unwrapped(block["c"][1])
        else:
            yield block | {"t": "Para"} if block["t"] == "Plain" else block


def show_source(formula: Node, omissions: Omissions) -> None:
    """A formula that cannot be drawn must not cost the report or the others."""
    source = " ".join(formula["source"].split())
    mark = omissions.mark(_("the typeset form of the formula {source}").format(source=source))
    formula.update(t="Strong", c=[{"t": "Str", "c": mark}])


def mark_kept(document: Node, format_name: str, opening: str, closing: str) -> None:
    """Put raw markup around each block that must stay on the page of the next one.

    Those are a caption, a lead-in to a formula or to the conclusions, options before their answer,
    code before its verdict, and the last blocks, which could be left on a page of their own.
    """
    blocks = document["blocks"]
    before, after = ({"t": "RawBlock", "c": [format_name, raw]} for raw in (opening, closing))
    marked = []
    for index, (block, following) in enumerate(pairwise(blocks)):
        kept = (
            (block["t"], following["t"]) in _TOGETHER
            or (block["t"] == "Para" and _is_only(following, "Math"))
            or _is_only(block, "Strong", "Emph")
            or (block["t"] in ("Para", "CodeBlock") and index >= len(blocks) - _LAST_BLOCKS)
        )
        marked += [before, block, after] if kept and _is_short(block) else [block]
    document["blocks"] = marked + blocks[-1:]


def _is_short(block: Node) -> bool:
    if block["t"] == "CodeBlock":
        return bool(block["c"][1].count("\n") < 15 and len(block["c"][1]) < _MAX_KEPT)
    return length(block) < _MAX_KEPT and not any(nodes(block, "Image"))


def _is_only(block: Node, *kinds: str) -> bool:
    return block["t"] == "Para" and len(block["c"]) == 1 and block["c"][0]["t"] in kinds


def length(cell: Any) -> int:
    """About how many characters wide it is."""
    words = sum(len(node["c"]) + 1 for node in nodes(cell, "Str"))
    coded = sum(len(node["c"][1]) * 5 // 4 for node in nodes(cell, "Code"))
    formulas = (re.sub(r"\\[a-zA-Z]+", "x", node["c"][1]) for node in nodes(cell, "Math"))
    pictures = 30 * len(list(nodes(cell, "Image")))
    return words + coded + pictures + sum(2 + len(_UNSEEN.sub("", f)) for f in formulas)
