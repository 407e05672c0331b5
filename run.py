"""Set up relkit in .venv, then open the workbook, run the tests or run a command.

python run.py                    open the workbook
python run.py 0457 --lang uk     the same, with the options of `relkit start`
python run.py test               run every test
python run.py key 0457           any other `relkit` command
"""

import hashlib
import os
import platform
import re
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent
STAMP_NAME = "relkit-installed.txt"
LONGEST_ROOT = 80  # Windows allows 260 characters, and JupyterLab's deepest file takes 163 of them
TESTS = ["tests", "labs", "solutions", "--nbval", "--nbval-current-env"]
IN_PARALLEL = ["-n", "auto", "--maxprocesses", "8", "--dist", "loadscope"]
# Where a package's newest version has no wheel, pip then takes an older one, and never compiles.
PIP = ["-m", "pip", "install", "--only-binary=:all:", "--disable-pip-version-check", "--no-input"]
STEP = re.compile(r"^(?:Collecting|Downloading|Installing collected packages)\b[^:\n]*", re.M)
# The first pattern found in the output names the cause.
CAUSES = {
    r"No space left|Errno 28|WinError 112": "The disk is full. Free about 1 GB.",
    r"Long Path|WinError 206|name too long": "A path is too long. Move this folder higher up.",
    r"WinError 32\b": "A file is in use. Close JupyterLab and other Python programs.",
    r"Permission denied|Errno (13|30)\b|WinError 5\b": (
        "Writing is not allowed there. Move this folder to one of your own."
    ),
    r"ensurepip is not|No module named '?(venv|ensurepip)": (
        "This Python lacks its venv module. On Debian or Ubuntu, install python3-venv."
    ),
    r"CERTIFICATE_VERIFY_FAILED": (
        "A certificate was refused. Check the computer's date, or try another network."
    ),
    r"ProxyError": "The proxy server did not let pip through. Try another network.",
    r"Connect\w*Error|Connection(Reset| broken)|timed out|IncompleteRead": (
        "The packages could not be fetched. Check the internet connection."
    ),
    r"No matching distribution found for ([\w.-]+)": (
        "pip found no ready-made {0} for Python {python} on {system}. Try another version of "
        "Python; on Windows for ARM, the x64 one."
    ),
    r"ResolutionImpossible": "No set of ready-made packages fits Python {python} on {system}.",
}


def environment(root: Path, is_windows: bool) -> Path:
    """`.venv`, unless its files would then lie too deep for Windows."""
    if not is_windows or len(str(root)) <= LONGEST_ROOT or (root / ".venv" / STAMP_NAME).exists():
        return root / ".venv"
    return Path.home() / ".relkit" / hashlib.sha256(os.fsencode(root)).hexdigest()[:8]


VENV = environment(ROOT, os.name == "nt")
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / STAMP_NAME


def main(args: list) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("relkit needs Python 3.11 or later: https://www.python.org/downloads/")
    first = args[0] if args else ""
    if first == "--add":  # a notebook's button asks for an extra, in the notebook's own Python
        attempt([sys.executable, *PIP, *requirements(set(args[1:]))])
        return 0
    if first == "test":
        set_up({"report", "site", "test", "lint", "docs"})
        return run(["-m", "pytest", *TESTS, *IN_PARALLEL, *args[1:]], ROOT)
    commands = {path.stem.replace("_", "-") for path in ROOT.glob("relkit/cli/[a-z]*.py")}
    if first not in commands | {"-h", "--help", "--version"}:
        args = ["start", *args]
    set_up(extras_for(args))
    if (ROOT / "course.toml").exists():  # as in a teacher's handout
        os.environ["RELKIT_COURSE"] = str(ROOT)
    if args[0] == "start":  # a later --dir overrides this one
        args = ["start", "--dir", str(ROOT / "workbook"), *args[1:]]
    return run(["-m", "relkit", *args], ROOT if first == "build" else Path.cwd())


def extras_for(args: list) -> set:
    """The large tools wait for the first command that uses them."""
    if {"-h", "--help"} & set(args):
        return set()
    if args[0] == "defence" and any(arg.lower().endswith(".pdf") for arg in args):
        return {"report"}
    return {args[0]} & {"report", "site"}


def set_up(extras: set) -> None:
    """Install once. Later starts only compare the stamp, so they need no network."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    works = PYTHON.exists() and succeeds(["-c", "pass"])
    stamp = STAMP.read_text(encoding="ascii").split() if works and STAMP.exists() else []
    if {wanted, *extras} <= set(stamp):
        return
    print("Setting up. This needs the internet, and takes a few minutes once.", file=sys.stderr)
    if not (works and succeeds(["-m", "pip", "--version"])):
        attempt([sys.executable, "-m", "venv", "--clear", str(VENV)])
        stamp = []
    done = set(stamp[1:]) if wanted in stamp else set()
    project = [] if wanted in stamp else ["--editable", "."]
    try:
        attempt([str(PYTHON), *PIP, *project, *requirements(extras - done)])
    finally:
        make_link_relative()
    STAMP.write_text(" ".join([wanted, *sorted(extras | done)]), encoding="ascii")


def requirements(extras: set) -> list:
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return [each for extra in sorted(extras) for each in project["optional-dependencies"][extra]]


def attempt(command: list) -> None:
    """Run a step of the set-up and show its progress. If it fails, stop and say why."""
    import tempfile

    settings = os.environ | {"PYTHONIOENCODING": "utf-8", "PYTHONUNBUFFERED": "1"}
    started, shown = time.monotonic(), ""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        log = Path(folder, "log.txt")
        with log.open("wb") as file:
            child = subprocess.Popen(command, cwd=ROOT, env=settings, stdout=file, stderr=file)
        while True:
            is_over = child.poll() is not None
            output = log.read_text(encoding="utf-8", errors="replace")
            step = ["Preparing", *STEP.findall(output.replace("\n  ", "\n"))][-1][:60]
            minutes, seconds = divmod(int(time.monotonic() - started), 60)
            if sys.stderr.isatty():
                ending = "\n" if is_over else ""
                print(f"\r  {minutes}:{seconds:02}  {step:60}", end=ending, file=sys.stderr)
            elif step != shown:
                print(f"  {minutes}:{seconds:02}  {step}", file=sys.stderr)
            shown = step
            if is_over:
                break
            time.sleep(0.25)
    if child.returncode:
        sys.exit("\n".join([*output.strip().splitlines()[-20:], "", cause(output)]))


def cause(output: str) -> str:
    system = f"{platform.system()} {platform.machine()}"
    # A retry that then succeeded is not why a later step failed.
    output = output.rpartition("Installing collected packages")[2]
    for pattern, advice in CAUSES.items():
        if found := re.search(pattern, output):
            return advice.format(*found.groups(), python=platform.python_version(), system=system)
    lines = output.strip().splitlines() or ["it gave no reason"]
    errors = re.findall(r"^ *(\w*(?:Error|ERROR): .*)", output, re.M)
    return f"The set-up failed: {(errors or lines)[-1].strip()}"


def make_link_relative() -> None:
    """Python reads .pth files in the system's code page, which garbles a Cyrillic path."""
    for link in VENV.glob("**/site-packages/*relkit_workbook*.pth"):
        if VENV.parent == ROOT:
            line = os.path.relpath(ROOT, link.parent)
        else:
            line = f"import sys; sys.path.append({str(ROOT)!a})"
        link.write_text(line + "\n", encoding="ascii")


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
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("\nStopped. Run this again to go on.")
