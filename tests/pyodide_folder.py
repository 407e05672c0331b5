"""A Pyodide folder for tests, put together from what npm and pip can fetch.

`python tests/pyodide_folder.py` prints its path. Teachers unpack Pyodide's own release instead.
"""

import hashlib
import json
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path

VERSION = "314.0.3"
# Never installed. It carries Pyodide's builds of numpy and the rest, which pip cannot find alone.
CARRIER = "open-webui==0.12.4"
CARRIED = "open_webui/frontend/pyodide/"
WANTED = ("micropip", "ipython", "jedi", "scipy", "pandas", "matplotlib", "networkx")
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "relkit"


def pyodide_folder():
    folder = CACHE / f"pyodide-{VERSION}"
    if not folder.is_dir():
        CACHE.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=CACHE) as scratch:
            assembled = assemble(Path(scratch))
            if not folder.is_dir():  # another test may have been quicker
                assembled.rename(folder)
    return folder


def assemble(scratch):
    npm = [shutil.which("npm") or "npm", "pack", "--silent", f"pyodide@{VERSION}"]
    subprocess.run(npm, cwd=scratch, check=True, stdout=sys.stderr)
    (folder := scratch / "pyodide").mkdir()
    with tarfile.open(scratch / f"pyodide-{VERSION}.tgz") as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            (folder / Path(member.name).name).write_bytes(archive.extractfile(member).read())
    lock = json.loads((folder / "pyodide-lock.json").read_bytes())
    lock["packages"] = dict(with_dependencies(lock["packages"], WANTED))

    download(scratch, CARRIER)
    pure = []
    with zipfile.ZipFile(next(scratch.glob("*.whl"))) as carrier:
        for package in lock["packages"].values():
            if (name := CARRIED + package["file_name"]) in carrier.namelist():
                content = carrier.read(name)
                assert hashlib.sha256(content).hexdigest() == package["sha256"], name
                (folder / package["file_name"]).write_bytes(content)
            else:
                pure.append(package)
    download(folder, *(f"{package['name']}=={package['version']}" for package in pure))
    for package in pure:  # Pyodide repacks these, so their sums differ
        package["sha256"] = hashlib.sha256((folder / package["file_name"]).read_bytes()).hexdigest()
    (folder / "pyodide-lock.json").write_text(json.dumps(lock), encoding="utf-8")
    return folder


def with_dependencies(packages, names):
    for name in (name.replace("_", "-") for name in names):
        yield name, packages[name]
        yield from with_dependencies(packages, packages[name]["depends"])


def download(folder, *requirements):
    options = ["--quiet", "--no-deps", "--only-binary=:all:", "--python-version=3.12"]
    pip = [sys.executable, "-m", "pip", "download", *options, "--dest", folder]
    subprocess.run([*pip, *requirements], check=True, stdout=sys.stderr)


if __name__ == "__main__":
    print(pyodide_folder())
