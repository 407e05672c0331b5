"""Setting up a student's folder, and opening it in JupyterLab."""

import json
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from relkit import course, datasets
from relkit.errors import InputError
from relkit.files import write_atomic
from relkit.i18n import _
from relkit.teacher import lesson, notebooks

SETTINGS = course.WORKBOOK_SETTINGS
SETTINGS_FORMAT = 1
_STAY_OFFLINE = (
    f"--LabApp.app_settings_dir={Path(__file__).parent / 'jupyterlab'}",
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
)


def remembered(folder: Path) -> dict[str, str]:
    """The code, the language and the course that this folder was last started with."""
    path = folder / SETTINGS
    if not path.is_file():
        return {}
    try:
        stored = json.loads(path.read_bytes())
        settings = {key: str(stored[key]) for key in ("code", "lang", "course") if key in stored}
        course.require_language(settings.get("lang", "en"))
    except (ValueError, TypeError):
        message = _("The settings in {path} are damaged. Delete that file and start again.")
        raise InputError(message.format(path=path)) from None
    return settings


def way_to_course(folder: Path) -> str:
    """Relative where it can be, so that the two folders can be moved together."""
    if not (home := course.current().folder):
        return ""
    try:
        return Path(os.path.relpath(home, folder.resolve())).as_posix()
    except ValueError:  # another drive
        return str(home)


def remember(folder: Path, settings: dict[str, str]) -> None:
    if settings != remembered(folder):
        write_atomic(folder / SETTINGS, json.dumps({"format": SETTINGS_FORMAT, **settings}) + "\n")


def write_workbook(folder: Path, code: str, lang: str) -> tuple[list[Path], list[Path]]:
    """Write the blank labs and the data that are missing. Returns the new labs and the kept."""
    new: list[Path] = []
    kept: list[Path] = []
    for spec in course.labs(with_intro=True):
        path = folder / spec.notebook
        if os.path.lexists(path):
            kept.append(path)
        else:
            write_atomic(path, notebooks.dumps(lesson.render(spec, code, lang)))
            new.append(path)
    lesson.place_terms(folder, lang)
    for source in datasets.FOLDER.iterdir():
        if source.is_file() and not os.path.lexists(folder / "data" / source.name):
            write_atomic(folder / "data" / source.name, source.read_bytes())
    return new, kept


def launch(folder: Path, first_time: bool) -> int:
    """Run JupyterLab until it is closed. Later starts reopen whatever was open before."""
    command = [sys.executable, "-m", "jupyterlab", *_STAY_OFFLINE]
    command.append("--ServerApp.log_level=WARN")  # its address is still shown
    if first_time:
        opening = course.labs(with_intro=True)[0].notebook
        command.append(f"--LabApp.default_url=/lab/tree/{opening}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--allow-root")  # as in a container
    server = subprocess.Popen(command, cwd=folder)
    while server.returncode is None:
        with suppress(KeyboardInterrupt):  # JupyterLab gets Ctrl+C too, and asks to confirm
            server.wait()
    return server.returncode
