"""The result of a check, and how it looks in a notebook."""

import html
import re
from dataclasses import dataclass
from typing import Any, Literal

from relkit.i18n import N_

Status = Literal["correct", "carried", "wrong", "unanswered", "review"]
FULL_MARKS = ("correct", "carried")

STATUS_NAMES: dict[Status, str] = {
    "correct": N_("Correct"),
    "carried": N_("Right method"),
    "wrong": N_("Not right yet"),
    "unanswered": N_("Not answered"),
    "review": N_("For your teacher"),
}
SIGNS = {"correct": "✓", "carried": "↪", "wrong": "✗", "unanswered": "○", "review": "✎"}
COLOURS = {
    "correct": "#2e9e5b",
    "carried": "#1f9bb3",
    "wrong": "#e0533d",
    "unanswered": "#8a8a8a",
    "review": "#9470d8",
}


@dataclass(frozen=True)
class Verdict:
    """`status` is correct, carried, wrong, unanswered or review; `message` explains it."""

    task: str
    status: Status
    message: str
    heading: str = ""

    def __repr__(self) -> str:
        return f"{SIGNS[self.status]} {self.heading} {self.message}".strip()

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict[str, str], dict[str, Any]]:
        colour = COLOURS[self.status]
        # The text keeps the theme's colour over a faint tint, so it reads in dark themes too.
        box = (
            f'<div style="border-left:5px solid {colour};background:{colour}22;'
            'padding:8px 12px;border-radius:3px;line-height:1.5">'
            f"<b>{SIGNS[self.status]} {html.escape(self.heading)}</b> "
            f"{message_html(self.message)}</div>"
        )
        mark = {"relkit": {"task": self.task, "status": self.status}}
        return {"text/plain": repr(self), "text/html": box}, mark


def message_html(message: str) -> str:
    """A message as HTML: all of it stays text, and `backticks` mark code."""
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", html.escape(message))
