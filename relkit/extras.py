"""Installing the report tools when a button first needs them: they are a quarter of the whole."""

import subprocess
import sys
from importlib import invalidate_caches
from importlib.util import find_spec
from pathlib import Path

from relkit import colab
from relkit.errors import InputError
from relkit.i18n import PACKAGE, _

__all__: list[str] = []

# A wheel holds run.py inside the package; a checkout and a handout hold it beside the package.
PROJECT = PACKAGE / "project" if (PACKAGE / "project").is_dir() else PACKAGE.parent


def install_report_tools() -> None:
    """Only into run.py's environment or Colab's: any other is its owner's to change."""
    invalidate_caches()
    is_ours = Path(sys.prefix, "relkit-installed.txt").exists() or colab.is_here()
    if not is_ours or (find_spec("pypandoc") and find_spec("typst")):
        return
    done = subprocess.run(
        [sys.executable, "-X", "utf8", PROJECT / "run.py", "--add", "report"],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if done.returncode:
        message = _("The report tools could not be installed. {reason}")
        raise InputError(message.format(reason=done.stderr.strip().rpartition("\n")[2]))
