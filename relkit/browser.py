"""Python in a browser: the site's loader calls `start` before the first cell."""

import hashlib
import io
import json
import os
import sys
import sysconfig
import zipfile
from contextlib import suppress
from importlib import invalidate_caches
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from typing import Any

from relkit.errors import InputError
from relkit.i18n import _

__all__: list[str] = []

_HOME = Path(__file__).parent.parent


def start(packages: str, address: str) -> None:
    """`packages` is that part of Pyodide's lock file, and `address` is where their wheels are."""
    os.environ["RELKIT_COURSE"] = str(_HOME)
    sys.meta_path.append(fetcher := _Fetcher(json.loads(packages), address))
    # Every lab needs these. Pyodide would link all their libraries now, which takes seconds.
    for name in ("scipy", "matplotlib"):
        fetcher.install(name)
    if not Path("data").exists():  # for a browser that gives Python none of the student's files
        Path("data").symlink_to(_HOME / "data")


class _Fetcher:
    """Fetches a package when the course first imports it; the kernel does so only for a cell."""

    def __init__(self, packages: dict[str, Any], address: str) -> None:
        self._packages, self._address = packages, address

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        frame = sys._getframe(1)
        while frame.f_back and frame.f_globals.get("__name__", "").startswith("importlib"):
            frame = frame.f_back
        importer = frame.f_globals.get("__name__", "")
        # Other libraries try optional imports, which must not start a download.
        if path is None and importer.startswith(("relkit.", "relkit_course_")):
            for key, package in self._packages.items():
                if name in package["imports"]:
                    self.install(key)
                    invalidate_caches()
                    return PathFinder.find_spec(name)
        return None

    def install(self, key: str) -> None:
        from pyodide_js import loadedPackages

        package = self._packages[key.lower().replace("_", "-")]
        if not hasattr(loadedPackages, package["name"]):
            for each in package["depends"]:
                self.install(each)
            with zipfile.ZipFile(io.BytesIO(self._fetch(package))) as wheel:
                wheel.extractall(sysconfig.get_path("purelib"))
            setattr(loadedPackages, package["name"], "default channel")

    def _fetch(self, package: dict[str, Any]) -> bytes:
        """An import cannot await, so the request blocks, as a worker's may."""
        from js import URL, XMLHttpRequest
        from pyodide.ffi import JsException

        file, request = package["file_name"], XMLHttpRequest.new()
        request.open("GET", URL.new(file, self._address).href, False)
        request.responseType = "arraybuffer"
        with suppress(JsException):
            request.send()
            wheel: bytes = request.response.to_bytes()
            if hashlib.sha256(wheel).hexdigest() == package["sha256"]:
                return wheel
        message = _("{file} could not be loaded. Check the connection, and run the cell again.")
        raise InputError(message.format(file=file))
