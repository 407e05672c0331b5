"""Changes to pandoc's document tree."""

import re
from collections.abc import Callable, Iterator
from typing import Any

from relkit.i18n import current_language

Node = dict[str, Any]
_FITS_ON_A_LINE = 92  # characters
_PADDING = 3
_UNSEEN = re.compile(r"[{}_^]")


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
    for node in nodes(document, "RawInline"):
        node.update(t="Str", c=node["c"][1])
    for node in nodes(document, "RawBlock"):
        node.update(t="Para", c=[{"t": "Str", "c": " ".join(node["c"][1].split())}])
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


def _fit_columns(table: Node) -> None:
    """Give each column the width of its text; if the page is too narrow, long cells wrap."""
    _attributes, _caption, columns, head, bodies, _foot = table["c"]
    rows = [row[1] for row in head[1] + [row for body in bodies for row in body[3]]]
    cells = [[row[i] for row in rows] for i in range(len(columns))]
    full = [_PADDING + max(map(_length, column)) for column in cells]
    least = [min(f, _PADDING + _longest_word(c)) for f, c in zip(full, cells, strict=True)]
    wanted, spare = sum(full) - sum(least), _FITS_ON_A_LINE - sum(least)
    share = min(1, max(0, spare) / wanted) if wanted else 0
    widths = [low + share * (high - low) for low, high in zip(least, full, strict=True)]
    for column, width in zip(columns, widths, strict=True):
        column[1] = {"t": "ColWidth", "c": width / max(sum(widths), _FITS_ON_A_LINE)}


def _longest_word(cells: Any) -> int:
    words = [len(node["c"]) + 1 for node in nodes(cells, "Str")]
    whole = [_length(node) for kind in ("Code", "Math") for node in nodes(cells, kind)]
    return min(max(words + whole, default=1), 30)


def _length(cell: Any) -> int:
    words = sum(len(node["c"]) + 1 for node in nodes(cell, "Str"))
    coded = sum(len(node["c"][1]) * 5 // 4 for node in nodes(cell, "Code"))
    formulas = (re.sub(r"\\[a-zA-Z]+", "x", node["c"][1]) for node in nodes(cell, "Math"))
    return words + coded + sum(2 + len(_UNSEEN.sub("", f)) for f in formulas)
