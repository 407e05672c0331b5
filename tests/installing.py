"""Installing the project as users do, with no network."""

import os
import shutil
import subprocess
import sysconfig
import venv

from commands import ROOT

OFFLINE = ("--no-deps", "--no-build-isolation", "--no-index")
SOURCES = ("relkit", "data", "docs", "pyproject.toml", "README.md", "LICENSE", "run.py")


def call(*command, status=0, **options):
    done = subprocess.run([str(part) for part in command], capture_output=True, **options)
    output = (done.stdout + done.stderr).decode("utf-8", "replace")
    assert done.returncode == status, output[-3000:]
    return output


def copy_sources(target):
    target.mkdir(parents=True)
    for name in SOURCES:
        if (ROOT / name).is_dir():
            shutil.copytree(
                ROOT / name, target / name, ignore=shutil.ignore_patterns("__pycache__")
            )
        else:
            shutil.copy(ROOT / name, target)
    return target


def environment_with_our_dependencies(folder):
    """A new environment that borrows this one's packages, but not its relkit."""
    venv.create(folder)
    site = next(folder.glob("**/site-packages"))
    borrowed = sysconfig.get_path("purelib")
    (site / "borrowed.pth").write_text(f"import sys; sys.path.append({borrowed!a})\n", "ascii")
    return folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python"), site
