"""The site's first page, and what its scripts know of the course, in the current language."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import jinja2

from relkit import course, i18n
from relkit.files import write_atomic
from relkit.i18n import _
from relkit.workbook import LabSpec
from relkit.workbook.verdict import FULL_MARKS, SIGNS, STATUS_NAMES

_PAGE = Path(__file__).parent / "page"


def write(site: Path, ours: str, apps: Iterable[str]) -> None:
    words, specs = _words(), course.labs(with_intro=True)
    for path in [*_PAGE.glob("*.js"), *_PAGE.glob("*.css")]:
        write_atomic(site / ours / path.name, path.read_bytes())
    facts = {
        "words": words,
        "results": {status: f"{SIGNS[status]} {_(name)}" for status, name in STATUS_NAMES.items()},
        "fullMarks": FULL_MARKS,
        "course": {key: getattr(course.current(), key) for key in ("institution", "teacher")},
        "labs": {
            spec.name: {each.edition: _outline(each) for each in course.editions(spec.name)}
            for spec in specs
        },
    }
    write_atomic(site / ours / "course.js", f"export default {json.dumps(facts)};\n")

    template = jinja2.Template((_PAGE / "index.html").read_text(encoding="utf-8"), autoescape=True)
    notebooks = [(spec.notebook, _outline(spec)["heading"]) for spec in specs]
    lang = i18n.current_language()
    page = template.render(words, lang=lang, ours=ours, notebooks=notebooks, course=facts["course"])
    write_atomic(site / "index.html", page)

    added = (
        f'<link rel="stylesheet" href="../{ours}/bar.css">'
        f'<script type="module" src="../{ours}/bar.js"></script></head>'
    )
    for path in (site / app / "index.html" for app in apps):
        write_atomic(path, path.read_text(encoding="utf-8").replace("</head>", added))


def _outline(spec: LabSpec) -> dict[str, Any]:
    with i18n.language(i18n.current_language(), spec.folder):
        tasks = [(t.name, spec.label(t.name), spec.points(t.name), t.reviewed) for t in spec.tasks]
        return {"heading": spec.heading(), "tasks": tasks, "maxScore": spec.max_score}


def _words() -> dict[str, str]:
    return {
        "title": course.current().title or _("Reliability theory"),
        "invitation": _(
            "The labs run in this browser, with nothing to install. The first one that you open "
            "loads about 45 MB. New to Python? Begin with the first link."
        ),
        "allLabs": _("All labs"),
        "yourWork": _("Your work"),
        "kept": _("Your work is kept only in this browser."),
        "storage": _(
            "It is saved as you type. It is lost if the browser's data are cleared or a private "
            "window is closed, so download your notebook at the end of each sitting."
        ),
        "nothing": _("Nothing is saved here yet."),
        "download": _("Download"),
        "bring": _("Open a downloaded notebook"),
        "files": _("All files"),
        "shared": _("On a shared computer, download your notebooks and then clear your work."),
        "clear": _("Clear my work"),
        "confirm": _("Delete all the work that this browser keeps? This cannot be undone."),
        "notNotebook": _("The file is not a Jupyter notebook."),
        "unsaved": _("This browser could not save your work. Download it now."),
        "starting": _("Python is starting. The first time, this can take a few minutes."),
        "failed": _("Python could not start. Check the connection, and reload the page."),
        "working": _("Working. This takes up to a minute."),
        "print": _("Print the report"),
        "report": _("Report"),
        "student": _("Student"),
        "group": _("Group"),
        "code": _("Student code"),
        "year": _("Year"),
        "teacher": _("Teacher"),
        "given": _("## Given data"),
        "outcome": _("## Results"),
        "task": _("Task"),
        "value": _("Value"),
        "result": _("Result"),
        "marks": _("Marks"),
        "score": _("Marks so far: {score} of {max_score}."),
    }
