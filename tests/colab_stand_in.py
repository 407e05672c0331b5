"""The two parts of `google.colab` that the workbook meets, and the guide's set-up cell."""

import re

from commands import ROOT

_FILES = {
    "__init__.py": "",
    "files.py": """
import os, shutil
def upload():
    return {os.path.basename(shutil.copy(os.environ["UPLOADED"], ".")): b""}
""",
    "_message.py": """
import json, os
def blocking_request(request_type, request="", timeout_sec=5):
    assert request_type == "get_ipynb"
    with open(os.environ["OPEN_NOTEBOOK"], encoding="utf-8") as file:
        return {"ipynb": json.load(file)}
""",
}


def stand_in(folder):
    """Put it on PYTHONPATH. The variables UPLOADED and OPEN_NOTEBOOK name its files."""
    (package := folder / "google" / "colab").mkdir(parents=True)
    for name, text in _FILES.items():
        (package / name).write_text(text, encoding="utf-8")
    return folder


def set_up_cell(guide="students.md"):
    text = (ROOT / "docs" / guide).read_text(encoding="utf-8")
    return re.search(r"Google Colab.*?```python\n(.*?)```", text, re.DOTALL)[1]
