"""The last step of a lab: checking the saved file, and exporting a report.

Both run the `relkit` command in a fresh process, so they see only what was saved. A browser has
no processes, so there the site's own scripts do the work.
"""

import html
import json
import os
import subprocess
import sys
from collections.abc import Callable, Mapping
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

from relkit import colab, extras
from relkit.errors import InputError
from relkit.i18n import _
from relkit.workbook.content import Bundle, html_table
from relkit.workbook.sheet import Sheet
from relkit.workbook.verdict import FULL_MARKS, message_html
from relkit.workbook.views import widget_bundle

Step = Callable[..., list[Bundle]]


def panel(sheet: Sheet, take: Step) -> list[Bundle]:
    """What `lab.hand_in()` shows. A button calls `take(step, *arguments)`."""
    if sys.platform == "emscripten":
        return _for_browser(sheet)
    actions = {
        _("Check the saved file"): partial(take, check_saved),
        _("Report as PDF"): partial(take, _install_and_report, "pdf"),
        _("Report for Word"): partial(take, _install_and_report, "docx"),
    }
    notes = [colab.copy_notebook(sheet.spec.notebook)] if colab.is_here() else []
    return [*map(_paragraph, notes), buttons(actions)]


def _install_and_report(sheet: Sheet, kind: str) -> list[Bundle]:
    extras.install_report_tools()
    return report(sheet, kind)


def _for_browser(sheet: Sheet) -> list[Bundle]:
    marks = _("Marks so far: {score} of {max_score}.")
    lines = [marks.format(score=sheet.score, max_score=sheet.spec.max_score)]
    if sheet.code.is_example:
        lines.append(_("This is the worked example. Put your own code into `CODE` above."))
    lines.append(_("Your work is kept only in this browser."))
    labels = {
        "check": _("Check the saved file"),
        "download": _("Download"),
        "print": _("Print the report"),
    }
    row = (f'<button class="relkit-{k}">{html.escape(v)}</button>' for k, v in labels.items())
    shown = {"text/html": " ".join(row), "text/plain": _("Run this cell to get the buttons.")}
    return [_paragraph(" ".join(lines)), shown]


def saved_notebook(lab: str) -> Path:
    """The file that this kernel belongs to; failing that, the lab's latest file in this folder."""
    from IPython.core.getipython import get_ipython

    session = getattr(get_ipython(), "user_ns", {}).get("__session__")
    named = Path(session or os.environ.get("JPY_SESSION_NAME", ""))
    if named.suffix == ".ipynb" and named.is_file():
        return named
    opening = f'open_lab(\\"{lab}\\"'.encode()
    found = [path for path in Path().glob("*.ipynb") if opening in path.read_bytes()]
    if not found:
        raise InputError(_("The notebook's file was not found. Save it, and try again."))
    return max(found, key=lambda path: path.stat().st_mtime)


def check_saved(sheet: Sheet) -> list[Bundle]:
    """The saved file's marks, and whatever differs from the checks in this notebook."""
    path = saved_notebook(sheet.spec.name)
    result = json.loads(_relkit("verify", "--format", "json", "--", path).stdout)
    message = _("Marks in the saved file {file}, for code {code}: {score} of {max_score}.")
    lines = [message.format(**result)]
    if result["code"] == "example":
        lines.append(_("This is the worked example. Put your own code into `CODE` above."))
    done = (*FULL_MARKS, "review")
    earned_here = {name for name, verdict in sheet.verdicts.items() if verdict.status in done}
    unfinished = [task for task in result["tasks"] if task["status"] not in done]
    if lost := [task["task"] for task in unfinished if task["task"] in earned_here]:
        message = _(
            "These pass here but not in the saved file: {tasks}. Save with Ctrl+S and check "
            "again. If that does not help, restart the kernel and run all the cells."
        )
        lines.append(message.format(tasks=", ".join(map(sheet.spec.short_label, lost))))
    rows = [(task["label"], task["message"].replace("`", "")) for task in unfinished]
    rows += [(cell["line"], cell["message"].replace("`", "")) for cell in result["failed_cells"]]
    table = [html_table((_("Task"), _("Result")), rows)] if rows else []
    return [*map(_paragraph, lines), *table]


def report(sheet: Sheet, kind: str) -> list[Bundle]:
    """Export the saved file's short report beside it, under a name that no file has yet."""
    source = saved_notebook(sheet.spec.name)
    names = (f"{source.stem}{f' ({n})' if n > 1 else ''}.{kind}" for n in count(1))
    out = next(path for path in map(source.with_name, names) if not path.exists())
    warnings = _relkit("report", "--short", f"--out={out}", "--", source).stderr.splitlines()
    message = _("The report on the saved notebook is in `{file}`, beside the notebook.")
    return [*map(_paragraph, [message.format(file=out.name), *warnings])]


def buttons(actions: Mapping[str, Callable[[], list[Bundle]]]) -> Bundle:
    import ipywidgets

    said = ipywidgets.HTML()
    row = [ipywidgets.Button(description=label, layout={"width": "auto"}) for label in actions]
    waiting = html.escape(_("Working. This takes up to a minute."))

    def press(button: Any) -> None:
        said.value = waiting
        try:
            parts = actions[button.description]()
        except (InputError, OSError) as error:
            parts = [_paragraph(str(error))]
        body = "".join(part["text/html"] for part in parts)
        said.value = f'<div class="jp-RenderedHTMLCommon">{body}</div>'

    for button in row:
        button.on_click(press)
    row[0].button_style = "primary"
    box = ipywidgets.VBox([ipywidgets.Box(row, layout={"flex_flow": "row wrap"}), said])
    return widget_bundle(box) | {"text/plain": _("Run this cell to get the buttons.")}


def _paragraph(text: str) -> Bundle:
    return {"text/html": f"<p>{message_html(text)}</p>", "text/plain": text}


def _relkit(*args: object) -> subprocess.CompletedProcess[str]:
    done = subprocess.run(
        [sys.executable, "-m", "relkit", *map(str, args)],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        env=os.environ | {"PYTHONIOENCODING": "utf-8"},
    )
    if done.returncode:
        raise InputError(done.stderr.strip().rpartition("\n")[2].removeprefix("relkit: "))
    return done
