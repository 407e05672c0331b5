"""What a report cannot show. Each thing gets a mark at its place, and a warning."""

from html import escape

from relkit.i18n import _

MAX_WARNINGS = 20


class Omissions:
    def __init__(self) -> None:
        self._noted: dict[str, None] = {}

    def mark(self, what: str) -> str:
        self._noted[" ".join(what.split())] = None
        return _("[Left out: {what}]").format(what=what)

    def html(self, what: str) -> str:
        return f"<b>{escape(self.mark(what))}</b>"

    def warnings(self) -> list[str]:
        noted = [shortened(what, 200) for what in self._noted]
        if len(noted) > MAX_WARNINGS:
            more = _("{count} more, each marked at its place")
            noted[MAX_WARNINGS:] = [more.format(count=len(noted) - MAX_WARNINGS)]
        return [_("Left out of the report: {what}").format(what=what) for what in noted]


def shortened(text: str, most: int = 80) -> str:
    text = "".join(c if c.isprintable() else " " for c in text[: most + 1])
    return text if len(text) <= most else text[: most - 1] + "…"
