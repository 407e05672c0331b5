"""The result of a check, and how it looks in a notebook."""

import html
import re
from dataclasses import dataclass
from typing import Any, Literal

from relkit.i18n import N_, _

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
HELP_COLOUR = "#d99a1e"


@dataclass(frozen=True)
class Verdict:
    """`status` is correct, carried, wrong, unanswered or review; `message` explains it.

    `value` is the student's own answer in short, with its unit.

    >>> from relkit import open_lab
    >>> verdict = open_lab("redundancy", "0457", edition=2).check("ceiling", 40)
    >>> verdict.status, verdict.value
    ('correct', '40')
    """

    task: str
    status: Status
    message: str
    heading: str = ""
    value: str = ""
    value_label: str = ""

    def __repr__(self) -> str:
        return " ".join(filter(None, [SIGNS[self.status], self.heading, *self._lines("")]))

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict[str, str], dict[str, Any]]:
        heading = f"{SIGNS[self.status]} {self.heading}"
        shown = box(COLOURS[self.status], heading, "\n".join(self._lines("`")))
        mark = {"relkit": {"task": self.task, "status": self.status, "value": self.value}}
        return {"text/plain": repr(self), "text/html": shown}, mark

    def _lines(self, quote: str) -> list[str]:
        value = self.value and f"{self.value_label} {quote}{self.value}{quote}."
        return list(filter(None, [value, self.message]))


def headed(task: str, status: Status, message: str) -> Verdict:
    """A verdict under its status's name, in the current language."""
    return Verdict(task, status, message, _(STATUS_NAMES[status]) + ".")


def box(colour: str, heading: str, message: str) -> str:
    # The text keeps the theme's colour over a faint tint, so it reads in dark themes too.
    return (
        f'<div style="border-left:5px solid {colour};background:{colour}22;'
        'padding:8px 12px;border-radius:3px;line-height:1.5">'
        f"<b>{html.escape(heading)}</b> {message_html(message)}</div>"
    )


def message_html(message: str) -> str:
    """A message as HTML: all of it stays text, and `backticks` mark code."""
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", html.escape(message)).replace("\n", "<br>")
