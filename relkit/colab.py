"""Google Colab, where the notebook is no file on the kernel's disk."""

import json
import sys
from importlib import import_module
from pathlib import Path

from relkit.files import write_atomic
from relkit.i18n import _

__all__: list[str] = []

_PATIENCE = 30  # seconds


def is_here() -> bool:
    return "google.colab" in sys.modules


def copy_notebook(name: str) -> str:
    """Put a copy of the open notebook where the hand-in buttons look, and say what was done."""
    copy = Path(f"copy-of-{name}")
    try:
        ask = import_module("google.colab._message").blocking_request
        write_atomic(copy, json.dumps(ask("get_ipynb", timeout_sec=_PATIENCE)["ipynb"]))
    except Exception:  # Colab does not document this request, and may change it
        return _(
            "Colab did not give this notebook to the buttons. Choose File → Download → .ipynb, "
            "and upload that file to the Files pane on the left."
        )
    return _(
        "The buttons use the notebook as it is now, so run this cell again after a change. "
        "Reports appear in the Files pane on the left. To hand in, choose File → Download → .ipynb."
    )
