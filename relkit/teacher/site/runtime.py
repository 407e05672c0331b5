"""What the labs need of Pyodide."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from relkit.errors import InputError
from relkit.i18n import _

AT_START = ["micropip", "ipython", "jedi", "numpy"]  # Pyodide fetches these while it starts
_LATER = ["scipy", "matplotlib", "pandas", "networkx"]  # and `relkit.browser` these
_LOCK = "pyodide-lock.json"
_CORE = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip", _LOCK)


def files(folder: Path) -> list[Path]:
    """The runtime and the packages of an unpacked Pyodide release, if it can run the labs."""
    from jupyterlite_pyodide_kernel.constants import PYODIDE_VERSION

    if (folder / "pyodide" / _LOCK).is_file():  # as its archive unpacks
        folder /= "pyodide"
    try:
        packages = json.loads((folder / _LOCK).read_bytes())["packages"]
        needed = [*_CORE, *_wheels(packages, [*AT_START, *_LATER])]
        others = [package["file_name"] for package in packages.values()]
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        needed, others = [], []
    present = {path.name: path for path in folder.glob("*") if path.is_file()}
    if missing := [name for name in needed if name not in present] if needed else [_LOCK]:
        message = _("{folder} has no usable {file}. Unpack Pyodide's full release {version} there.")
        raise InputError(message.format(folder=folder, file=missing[0], version=PYODIDE_VERSION))
    return [present[name] for name in sorted({*needed, *others} & set(present))]


def _wheels(packages: dict[str, Any], names: Iterable[str]) -> Iterator[str]:
    for name in names:
        package = packages.get(name.lower().replace("_", "-"), {"file_name": name, "depends": []})
        yield package["file_name"]
        yield from _wheels(packages, package["depends"])
