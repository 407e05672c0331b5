"""What a student is told about a run, and making a stranger's text fit to show."""

import re

from relkit import i18n
from relkit.i18n import N_, _
from relkit.workbook import verdict

Translations = dict[str, str]  # one message, by language

FAILURES = {
    "error": N_("It stopped with `{error}`."),
    "time": N_("It ran too long and was stopped. Look for a loop that never ends."),
    "input": N_("It waits for typed input, and nobody types while a notebook is graded."),
    "exit": N_("It tries to end Python. Remove `exit()`."),
    "output": N_("It gave too much output and was stopped."),
    "memory": N_("It took too much memory and was left out."),
    "processes": N_("It started too many processes and was left out."),
    "crash": N_("It made Python crash and was left out."),
}

# The grader has one status more than a notebook: there was no answer to judge.
STATUS_NAMES: dict[str, str] = {**verdict.STATUS_NAMES, "missing": N_("No answer found")}  # type: ignore[dict-item]
SIGNS = {**verdict.SIGNS, "missing": "!"}
COLOURS = {**verdict.COLOURS, "missing": "#c98a00"}

# Control codes, which would steer a terminal; direction overrides; and halves of surrogate pairs.
_UNSAFE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def plain_text(text: str, limit: int) -> str:
    return _UNSAFE.sub("\ufffd", text[:limit]) + ("…" if len(text) > limit else "")


def one_line(text: str, limit: int = 200) -> str:
    return plain_text(" ".join(text.split()), limit)


def in_each_language(message: str, **fields: object) -> Translations:
    """For a file whose language is not known, or not yet."""
    texts = {}
    for lang in i18n.LANGUAGES:
        with i18n.language(lang):
            texts[lang] = _(message).format(**fields)
    return texts


def failure_message(reason: str, detail: str) -> str:
    return _(FAILURES[reason]).format(error=detail.replace("`", "'"))


def cell_name(number: int, first_line: str) -> str:
    """Jupyter does not show a cell's place, so its first line goes with it."""
    return _("Cell {number}, `{line}`").format(number=number, line=first_line.replace("`", "'"))


def difference_message(saved: str, fresh: str) -> str:
    message = _(
        "The saved output says “{saved}”, but a fresh run gives “{fresh}”. Only the fresh run "
        "counts. A cell was changed, deleted or run out of order after this check: restart the "
        "kernel, run all cells and save."
    )
    return message.format(saved=_(STATUS_NAMES[saved]), fresh=_(STATUS_NAMES[fresh]))
