"""The comment cell of Moodle's worksheet, where the teacher's words and ours meet."""

import json
import re
from dataclasses import dataclass, field
from functools import cache
from html import escape, unescape
from pathlib import Path
from string import Formatter

from relkit import i18n
from relkit.files import write_atomic
from relkit.i18n import N_, _

FILE = ".comments.json"
OTHER_LAB = N_("This notebook is not the assigned lab ({labs}).")
UNKNOWN_LAB = N_("The grader does not have this lab, or this edition of it.")
# Every reason for having no grade that a worksheet may bring back. Keep a reworded one too.
_REASONS = (
    OTHER_LAB,
    UNKNOWN_LAB,
    N_("A text or a link was handed in. Attach the notebook itself."),
    N_("There is no notebook in the archive."),
    N_("The file is not a Jupyter notebook."),
    N_("It is a {kind} file, not a notebook."),
    N_("The file is empty."),
    N_("The file is a PDF, not a notebook."),
    N_("The file is not in UTF-8. Save it from Jupyter, not from a text editor."),
    N_("The file is cut short or damaged: it is not valid JSON."),
    N_("The file is damaged, locked or protected by a password."),
    N_("The notebook has more than {cells} cells or {size} characters of code."),
    N_("The notebook is larger than {size} MB."),
    N_("The archive is larger than {size} MB."),
    N_("The archive unpacks to more than {size} MB."),
    N_("The archive holds more than {limit} files."),
    N_("The archive is damaged, or is not a zip file."),
    N_("The archive has a name that leads out of its folder: {name}."),
    N_("Archives are nested more than {limit} deep."),
    N_("It is not packed by the Deflate method."),
    N_("It is a link, and links are not followed."),
    N_("The folder cannot be read: {why}."),
    N_("No cell opens a lab with `relkit.open_lab`."),
    N_('No cell sets the student code, as in `CODE = "0457"`.'),
    N_("A student code has at most {limit} characters."),
    N_(
        "{code} is not a student code. A code is text with at least one digit, "
        'such as "0457", or the word "example".'
    ),
)


@dataclass
class Comments:
    """Remembers each cell that holds a comment from review.xlsx, and the teacher's part of it."""

    written: dict[str, str] = field(default_factory=dict)

    @classmethod
    def read(cls, out: Path) -> "Comments":
        try:
            return cls(dict(json.loads((out / FILE).read_bytes())))
        except (OSError, ValueError, TypeError):
            return cls()  # then every such cell is kept as the teacher's

    def write(self, out: Path) -> None:
        write_atomic(out / FILE, json.dumps(self.written))

    def renew(self, participant: str, cell: str, comment: str, reason: str) -> str:
        """The cell without what we wrote before. A reason goes in only if nothing else is there."""
        own = self.written.get(f"{participant} {_bare(cell)}", cell)
        if _reasons().fullmatch(_bare(own)):
            own = ""
        if not comment or _bare(comment) in _bare(own):
            return own if own.strip() else _html(reason)
        cell = "<br>".join(filter(str.strip, [own, _html(comment)]))
        self.written[f"{participant} {_bare(cell)}"] = own
        return cell


def _html(text: str) -> str:
    """Moodle reads the cell as HTML, where an entity also keeps a spreadsheet from running it."""
    return re.sub("^[-+=@]", lambda sign: f"&#{ord(sign[0])};", escape(text)).replace("\n", "<br>")


def _bare(html: str) -> str:
    """What survives the way through Moodle's editor and back."""
    return re.sub(r"</?\w[^<>]*>|\s", "", unescape(html))


@cache
def _reasons() -> re.Pattern[str]:
    field = r"(?:[^.]|\.(?![A-ZА-ЯІЇЄҐ]))*"  # anything but the start of another sentence
    patterns = []
    for lang in i18n.LANGUAGES:
        with i18n.language(lang):
            for pieces in (Formatter().parse(_(reason)) for reason in _REASONS):
                parts = (re.escape(_bare(text)) + field * bool(name) for text, name, *_x in pieces)
                patterns.append("".join(parts))
    return re.compile("|".join(patterns))
