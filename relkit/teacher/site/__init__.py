"""The handout as a static site, on which JupyterLite runs the labs in the student's browser.

`page/` holds what the site adds to JupyterLite: the first page, the bar above a notebook, the
printed report, and the loader that puts the course into Python.
"""

import io
import json
import os
import subprocess
import sys
import tempfile
import zipfile
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from relkit import i18n
from relkit.errors import InputError
from relkit.files import write_atomic
from relkit.i18n import _
from relkit.teacher import handout
from relkit.teacher.site import pages, runtime

__all__: list[str] = []

OURS = "relkit"  # the site's folder for what we add
_APPS = ("notebooks", "edit", "tree")
_EXTENSIONS = ("jupyterlite-pyodide-kernel", "jupyterlab_widgets")
# Pure Python that Pyodide lacks. The teacher's own copy of ipywidgets matches the extension.
_BORROWED = ("comm", "ipywidgets", "openpyxl", "et_xmlfile")


def build(out: Path, lang: str, pyodide: Path | None = None) -> None:
    """Write the site. Of an earlier one, it replaces only what it writes itself."""
    if not (find_spec("jupyterlite_core") and find_spec("jupyterlite_pyodide_kernel")):
        message = _(
            'A site needs JupyterLite. Use `python run.py site`, or `pip install ".[site]"`.'
        )
        raise InputError(message)
    is_site = (out / OURS / "course.zip").is_file()
    if not is_site and any(not path.name.startswith(".") for path in out.glob("*")):
        raise InputError(_("{path} holds other files. Name a new folder.").format(path=out))
    own_runtime = runtime.files(pyodide) if pyodide else []
    files = handout.files(lang)
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".", dir=out) as folder:
        scratch = Path(folder).resolve()
        for name, content in files.items():
            if name.startswith(("labs/", "data/")):
                write_atomic(scratch / "files" / name.removeprefix("labs/"), content)
        made = jupyterlite(scratch, _settings(bool(pyodide)))
        write_atomic(made / OURS / "course.zip", _archive(files))
        with i18n.language(lang):
            pages.write(made, OURS, _APPS)
        for path in own_runtime:
            write_atomic(made / "pyodide" / path.name, path.read_bytes())
        (made / ".nojekyll").touch()  # or GitHub Pages drops the names that begin with _
        for path in list(made.iterdir()):
            if os.path.lexists(out / path.name):
                (out / path.name).rename(scratch / f"old-{path.name}")
            path.rename(out / path.name)


def jupyterlite(scratch: Path, settings: dict[str, Any]) -> Path:
    """A plain JupyterLite site of `scratch/files`, with widgets and no other extension."""
    options = {
        "apps": _APPS,
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        "ignore_sys_prefix": True,
        "federated_extensions": [str(_extension(name)) for name in _EXTENSIONS],
        "output_dir": "site",
    }
    config = {"LiteBuildConfig": options, "ContentsManager": {"allow_hidden": True}}
    write_atomic(scratch / "jupyter_lite_config.json", json.dumps(config))
    lite = {"jupyter-lite-schema-version": 0, "jupyter-config-data": settings}
    write_atomic(scratch / "jupyter-lite.json", json.dumps(lite))
    command = [sys.executable, "-X", "utf8", "-m", "jupyterlite_core", "build"]
    done = subprocess.run(
        command, cwd=scratch, capture_output=True, encoding="utf-8", errors="replace"
    )
    if done.returncode:
        reason = (done.stdout + done.stderr).strip().rpartition("\n")[2]
        raise InputError(_("JupyterLite could not build the site: {reason}").format(reason=reason))
    return scratch / "site"


def _settings(self_contained: bool) -> dict[str, Any]:
    from jupyterlite_pyodide_kernel.constants import PYODIDE_CDN_URL, PYODIDE_KERNEL_PLUGIN_ID

    kernel = {
        "pyodideUrl": f"./{OURS}/loader.js",
        "disablePyPIFallback": self_contained,
        "loadPyodideOptions": {
            "indexURL": "./pyodide/" if self_contained else f"{PYODIDE_CDN_URL}/",
            "packages": runtime.AT_START,
        },
    }
    return {
        "appUrl": "./tree",
        "faviconUrl": "./tree/favicon.ico",
        "exposeAppInBrowser": True,
        "settingsOverrides": {
            "@jupyterlab/docmanager-extension:plugin": {
                "defaultViewers": {"markdown": "Markdown Preview"}
            },
            "@jupyter-notebook/application-extension:shell": {
                "layout": {"Markdown Preview": {"area": "main"}}  # or it opens in a closed panel
            },
            # Only the cells in view are drawn, so a lab opens sooner.
            "@jupyterlab/notebook-extension:tracker": {"windowingMode": "full"},
            "@jupyter-notebook/application-extension:top": {"visible": "no"},  # our bar is there
        },
        "disabledExtensions": ["@jupyter-notebook/notebook-extension:trusted"],
        "litePluginSettings": {PYODIDE_KERNEL_PLUGIN_ID: kernel},
    }


def _extension(distribution: str) -> Path:
    files = metadata.files(distribution) or []
    found = (f for f in files if f.name == "package.json" and "labextensions" in f.parts)
    return Path(min(found, key=lambda file: len(file.parts)).locate()).resolve().parent


def _archive(files: dict[str, bytes | str]) -> bytes:
    """What the browser's Python gets on its path."""
    unused = ("labs/", "docs/", "relkit/teacher/", "relkit/cli/")
    files = {name: content for name, content in files.items() if not name.startswith(unused)}
    for distribution in _BORROWED:
        for file in metadata.files(distribution) or []:
            if file.suffix != ".pyc" and not {"..", "tests"} & set(file.parts):
                files[file.as_posix()] = file.read_binary()
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()
