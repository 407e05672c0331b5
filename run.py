"""Set up relkit in .venv, then open the workbook, run the tests or run a command.

python run.py                    open the workbook
python run.py 0457 --lang uk     the same, with the options of `relkit start`
python run.py test               run every test
python run.py key 0457           any other `relkit` command
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "relkit-installed.txt"
TESTS = ["tests", "labs", "solutions", "--nbval", "--nbval-current-env"]
IN_PARALLEL = ["-n", "auto", "--maxprocesses", "8", "--dist", "loadscope"]


def main(args: list) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("relkit needs Python 3.11 or later: https://www.python.org/downloads/")
    first = args[0] if args else ""
    if first == "test":
        set_up({"report", "test", "lint"})
        return run(["-m", "pytest", *TESTS, *IN_PARALLEL, *args[1:]], ROOT)
    set_up({"report"})
    if (ROOT / "course.toml").exists():  # as in a teacher's handout
        os.environ["RELKIT_COURSE"] = str(ROOT)
    commands = {path.stem.replace("_", "-") for path in ROOT.glob("relkit/cli/[a-z]*.py")}
    if first not in commands | {"-h", "--help", "--version"}:
        args = ["start", *args]
    if args[0] == "start":  # a later --dir overrides this one
        args = ["start", "--dir", str(ROOT / "workbook"), *args[1:]]
    return run(["-m", "relkit", *args], ROOT if first == "build" else Path.cwd())


def set_up(extras: set) -> None:
    """Install once. Later starts only compare the stamp, so they need no network."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    works = PYTHON.exists() and succeeds(["-c", "pass"])
    stamp = STAMP.read_text(encoding="ascii").split() if works and STAMP.exists() else []
    if {wanted, *extras} <= set(stamp):
        return
    print("Setting up. This needs the internet, and takes a few minutes once.", file=sys.stderr)
    has_pip = works and succeeds(["-m", "pip", "--version"])
    if not has_pip and subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]):
        sys.exit("Could not make .venv. On Debian or Ubuntu, install python3-venv first.")
    extras = extras | set(stamp[1:])
    install = ["-m", "pip", "install", "--quiet", "--editable", f".[{','.join(sorted(extras))}]"]
    failed = subprocess.call([str(PYTHON), *install], cwd=ROOT, stdout=sys.stderr)
    make_link_relative()
    if failed:
        sys.exit("The installation failed. Check the internet connection, and run this again.")
    STAMP.write_text(" ".join([wanted, *sorted(extras)]), encoding="ascii")


def make_link_relative() -> None:
    """Python reads .pth files in the system's code page, which garbles a Cyrillic path."""
    for link in VENV.glob("**/site-packages/*relkit_workbook*.pth"):
        link.write_text(os.path.relpath(ROOT, link.parent) + "\n", encoding="ascii")


def succeeds(args: list) -> bool:
    try:
        return subprocess.run([str(PYTHON), *args], capture_output=True).returncode == 0
    except OSError:
        return False


def run(args: list, folder: Path) -> int:
    child = subprocess.Popen([str(PYTHON), *args], cwd=folder)
    while True:
        try:
            return child.wait()
        except KeyboardInterrupt:
            continue  # the child gets Ctrl+C too, and decides when to stop


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
