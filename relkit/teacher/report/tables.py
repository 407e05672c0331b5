"""HTML tables as Markdown ones that fit across a page."""

import re
from collections.abc import Iterator
from html.parser import HTMLParser

from relkit.teacher.report.tree import FITS_ON_A_LINE, PADDING

_MAX_SPAN = 100


def escape(text: str) -> str:
    """Plain text on one line, with nothing that Markdown would act on."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(text.split()))


def from_html(html: str) -> Iterator[str]:
    """Pipe tables; a wide one is split, and its first column repeated."""
    for table in re.findall(r"<table\b.*?</table>", html, re.DOTALL | re.IGNORECASE):
        parsed = _Table(table)
        if not (rows := [row for row in parsed.rows if row]):
            continue
        if parsed.caption.strip():
            yield f"**{escape(parsed.caption)}**"
        width = max(map(len, rows))
        rows = [row + [""] * (width - len(row)) for row in rows]
        depth = max(1, parsed.header_rows)  # pandas gives each level and the index's name a row
        header = [" ".join(column) for column in zip(*rows[:depth], strict=True)]
        rows = [header, *rows[depth:]]
        for columns in _parts(rows):
            lines = [[escape(row[i]) for i in columns] for row in rows]
            lines.insert(1, [":--"] * len(columns))
            yield "\n".join("| " + " | ".join(line) + " |" for line in lines)


def _parts(rows: list[list[str]]) -> list[list[int]]:
    """The columns of the fewest equal parts in which no word or number has to be broken."""
    widths = [
        PADDING + 1 + min(30, max(map(len, " ".join(column).split()), default=0))
        for column in zip(*rows, strict=True)
    ]
    others = list(range(1, len(widths)))
    for count in range(1, len(widths)):
        step = -(-len(others) // count)
        parts = [[0, *others[start : start + step]] for start in range(0, len(others), step)]
        if all(sum(widths[i] for i in part) <= FITS_ON_A_LINE for part in parts):
            return parts
    return [[0]]


class _Table(HTMLParser):
    """The text of the cells of an HTML table."""

    def __init__(self, html: str) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self.header_rows = 0
        self.caption = ""
        self._open = ""
        self._across = 1  # columns of the open cell
        self._covered: set[tuple[int, int]] = set()  # by a cell from a row above
        self.feed(html)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self.rows.append([])
        elif tag == "caption":
            self._open = tag
        elif tag in ("td", "th") and self.rows:
            row = self.rows[-1]
            while (len(self.rows), len(row)) in self._covered:
                row.append("")
            down, self._across = (_span(dict(attrs).get(key)) for key in ("rowspan", "colspan"))
            self._covered |= {(len(self.rows) + below, len(row)) for below in range(1, down)}
            self._open = tag
            row.append("")
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag == "thead":
            self.header_rows = sum(map(bool, self.rows))
        elif tag == self._open:
            if tag != "caption":  # a heading over several columns belongs to each
                self.rows[-1] += self.rows[-1][-1:] * (self._across - 1)
            self._open = ""

    def handle_data(self, data: str) -> None:
        if self._open == "caption":
            self.caption += data
        elif self._open and self.rows[-1]:
            self.rows[-1][-1] += data


def _span(value: str | None) -> int:
    return min(int(value), _MAX_SPAN) if value and value.isdecimal() and len(value) < 9 else 1
