"""Text, tables and figures as notebook output."""

import base64
import html
import io
import math
import textwrap
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

Bundle = dict[str, Any]


def number(value: float, digits: int = 5) -> str:
    """A number to show. Near 1 it gets more digits, so that 0.9999993 does not read as 1.

    >>> number(1234.5678), number(0.99999937)
    ('1234.6', '0.99999937')
    """
    if 0.99 < value < 1:
        digits = min(max(digits, 2 - math.floor(math.log10(1 - value))), 12)
    if 10**digits <= abs(value) < 1e9:
        return f"{value:.0f}"
    return f"{value + 0:.{digits}g}"


def brief(value: Any, most: int = 5) -> str:
    """A value on one line: rounded numbers, and only the start of a long list.

    >>> brief([1 / 3, 2, 3, 4, 5, 6])
    '[0.33333, 2, 3, …]'
    """
    if hasattr(value, "to_numpy"):
        value = value.to_numpy()
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, float):
        return number(value)
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    if not isinstance(value, Mapping | list | tuple | range):
        is_plain = isinstance(value, str | int | None)
        return str(value)[:60].replace("`", "'") if is_plain else type(value).__name__
    items = list(value)[: len(value) if len(value) <= most else max(3, most - 2)]
    rest = ", …" * (len(items) < len(value))
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{brief(k)}: {brief(value[k])}" for k in items) + rest + "}"
    return "[" + ", ".join(brief(item, most) for item in items) + rest + "]"


def spelt(name: str) -> str:
    """A name with its Greek letters spelt out.

    >>> spelt("α1")
    'alpha1'
    """
    words = [unicodedata.name(letter, "").lower().split() or [""] for letter in name]
    return "".join(w[-1] if w[0] == "greek" else c for w, c in zip(words, name, strict=True))


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    """A small table of the lab's own text, whose cells may hold formulas.

    >>> print(markdown_table(["Quantity", "Value"], [["λ", 0.001]]))
    | Quantity | Value |
    | :-- | :-- |
    | λ | 0.001 |
    """
    lines = [header, [":--"] * len(header), *rows]
    cells = ([number(c) if isinstance(c, float) else str(c) for c in line] for line in lines)
    return "\n".join("| " + " | ".join(line) + " |" for line in cells)


def conclusions_code(*paragraphs: str) -> str:
    """The cell of a worked solution that sets `conclusions`.

    >>> conclusions_code("Buy it.").splitlines()[1]
    'Buy it.'
    """
    return 'conclusions = """\n' + "\n\n".join(textwrap.fill(p, 90) for p in paragraphs) + '\n"""'


def bundles(content: Any) -> list[Bundle]:
    """MIME bundles for Markdown text, a DataFrame, a figure or its axes, or a list of them."""
    items = content if isinstance(content, list | tuple) else [content]
    shown = []
    figures: list[Any] = []
    for item in items:
        if isinstance(item, str):
            shown.append({"text/markdown": item, "text/plain": item})
        elif hasattr(item, "to_html"):
            shown.append(_table(item))
        elif (figure := item if hasattr(item, "savefig") else item.figure) not in figures:
            figures.append(figure)
            shown.append(_picture(figure))
    return shown


def html_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> Bundle:
    """A table of plain text, aligned left."""
    lines = [header, *rows]

    def row(tag: str, cells: Sequence[str]) -> str:
        opening = f'<{tag} style="text-align:left">'
        return "<tr>" + "".join(f"{opening}{html.escape(c)}</{tag}>" for c in cells) + "</tr>"

    body = "".join(row("td", line) for line in lines[1:])
    return {
        "text/html": f"<table><thead>{row('th', header)}</thead><tbody>{body}</tbody></table>",
        "text/plain": "\n".join(" | ".join(line) for line in lines),
    }


def _table(frame: Any) -> Bundle:
    has_row_names = type(frame.index).__name__ != "RangeIndex" or frame.index.name is not None
    options = {"float_format": number, "index": has_row_names, "na_rep": "—"}
    return {
        "text/html": frame.to_html(border=0, **options),
        "text/plain": frame.to_string(**options),
    }


def _picture(figure: Any) -> Bundle:
    import matplotlib.pyplot as plt

    png = io.BytesIO()
    try:
        figure.savefig(png, format="png", dpi=100, facecolor="white", metadata={"Software": None})
    finally:
        plt.close(figure)
    return {"image/png": base64.b64encode(png.getvalue()).decode("ascii"), "text/plain": "<Figure>"}
