"""Changes to pandoc's document tree."""

from collections.abc import Callable, Iterator
from typing import Any

from relkit.i18n import current_language

Node = dict[str, Any]
_FITS_ON_A_LINE = 85  # characters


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
    """Share the page among the columns of a table that has to wrap."""
    _attributes, _caption, columns, head, bodies, _foot = table["c"]
    rows = [row[1] for row in head[1] + [row for body in bodies for row in body[3]]]
    widths = [max(_length(row[i]) for row in rows) for i in range(len(columns))]
    if sum(widths) + 3 * len(widths) > _FITS_ON_A_LINE:
        shares = [max(width, 8) ** 0.7 for width in widths]
        for column, share in zip(columns, shares, strict=True):
            column[1] = {"t": "ColWidth", "c": share / sum(shares)}


def _length(cell: Any) -> int:
    words = sum(len(node["c"]) + 1 for node in nodes(cell, "Str"))
    coded = sum(len(node["c"][1]) for node in nodes(cell, "Code"))
    return words + coded + sum(len(node["c"][1]) // 2 for node in nodes(cell, "Math"))
