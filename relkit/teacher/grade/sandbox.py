"""How a worker is started: its environment, and what bubblewrap lets it see."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from relkit import course
from relkit.datasets import FOLDER as DATA
from relkit.errors import InputError
from relkit.i18n import PACKAGE, _

SCRATCH = "/scratch"
SCRATCH_SIZE = 256 * 2**20

_SOFTWARE = ("bin", "sbin", "lib", "lib32", "lib64", "libexec", "share", "pyvenv.cfg")
_SYSTEM_FILES = ("/etc/ld.so.cache", "/etc/alternatives", "/etc/fonts", "/etc/localtime")


@dataclass(frozen=True)
class Isolation:
    bubblewrap: str | None = None  # the program, if it is to be used
    why_not: str = ""
    # macOS's own libraries are not safe to use after a fork, and Windows has none.
    fork: bool = sys.platform == "linux"
    private: tuple[Path, ...] = ()  # hidden even if they lie among the installed software

    def describe(self) -> str:
        if self.bubblewrap:
            return _("Submissions run in bubblewrap, with no network and none of your files.")
        return _(
            "Submissions run WITHOUT a sandbox ({reason}): "
            "their code can reach the network and read or change your files."
        ).format(reason=self.why_not)


def choose_isolation(sandbox: str = "auto", private: Iterable[Path] = ()) -> Isolation:
    """Bubblewrap if it works here. `sandbox` is "auto", "require" or "off"."""
    program = shutil.which("bwrap") if sys.platform == "linux" else None
    if sandbox == "off":
        why_not = _("bubblewrap is turned off")
    elif sys.platform != "linux":
        why_not = _("bubblewrap exists only on Linux")
    elif not program:
        why_not = _("bubblewrap is not installed")
    else:
        isolation = Isolation(program, private=tuple(path.resolve() for path in private))
        trial = subprocess.run(
            [*bubblewrap_command(isolation), sys.executable, "-S", "-c", "pass"],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            env=environment(SCRATCH),
        )
        if trial.returncode == 0:
            return isolation
        complaint = " ".join(trial.stderr.decode("utf-8", "replace").split())[:200]
        why_not = _("bubblewrap does not work here: {reason}").format(reason=complaint)
    if sandbox == "require":
        raise InputError(_("A sandbox is required, but {reason}.").format(reason=why_not))
    return Isolation(why_not=why_not)


def environment(scratch: str) -> dict[str, str]:
    """All the variables that a submission sees."""
    # `python -m` puts the teacher's current folder on the path; it matters only if we are in it.
    here, home = Path.cwd(), str(PACKAGE.parent)
    folders = [Path(entry).absolute() for entry in sys.path]
    modules = [str(each) for each in folders if each != here or each == PACKAGE.parent] + [home]
    homes = ("HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP", "MPLCONFIGDIR", "IPYTHONDIR")
    threads = ("OMP", "OPENBLAS", "MKL")
    variables = {
        **dict.fromkeys(homes, scratch),
        **{f"{library}_NUM_THREADS": "1" for library in threads},
        "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.defpath]),
        "PYTHONPATH": os.pathsep.join(modules),
        "PYTHONHASHSEED": "0",
        "PYTHONUTF8": "1",
        "MPLBACKEND": "agg",
        course.VARIABLE: str(course.current().folder or ""),
    }
    # Python itself may not start without these.
    for name in ("SYSTEMROOT", "COMSPEC", "LD_LIBRARY_PATH"):
        if name in os.environ:
            variables[name] = os.environ[name]
    return variables


def bubblewrap_command(isolation: Isolation, files: Iterable[Path] = ()) -> list[str]:
    """The start of a command that sees only installed software, `files` and a scratch folder."""
    shown = [path for path in [*_software(), *course.own_files(), *files] if path.exists()]
    command = [str(isolation.bubblewrap), "--unshare-all", "--cap-drop", "ALL", "--new-session"]
    # As process 1 the worker inherits every orphan, and no submission can signal it.
    command += ["--die-with-parent", "--as-pid-1", "--proc", "/proc", "--dev", "/dev"]
    for folder in (SCRATCH, "/dev/shm"):
        command += [*_size_option(command[0]), "--tmpfs", folder]
    for path in shown:
        command += ["--ro-bind", str(path), str(path)]
    for secret in isolation.private:
        for path in shown:
            if secret.exists() and secret != path and secret.is_relative_to(path.resolve()):
                seen_as = str(path / secret.relative_to(path.resolve()))
                if secret.is_dir():
                    command += ["--tmpfs", seen_as, "--remount-ro", seen_as]
                else:
                    command += ["--ro-bind", os.devnull, seen_as]
    if not any(path.is_relative_to("/tmp") for path in shown):
        command += ["--symlink", SCRATCH, "/tmp"]
    return [*command, "--remount-ro", "/dev", "--remount-ro", "/", "--chdir", SCRATCH, "--"]


@cache
def _size_option(program: str) -> list[str]:
    """An old bubblewrap lacks it, and is still far better than none."""
    usage = subprocess.run([program, "--help"], capture_output=True).stdout
    return ["--size", str(SCRATCH_SIZE)] if b"--size" in usage else []


def _software() -> list[Path]:
    # Never a whole prefix or checkout: teachers keep their own files beside those.
    prefixes = ["/", "/usr", "/usr/local", sys.base_prefix, sys.prefix]
    link = Path(sys.executable)
    while link.is_symlink():
        link = link.parent / link.readlink()
        prefixes.append(os.path.normpath(link.parent.parent))
    paths = [Path(prefix, name) for prefix in prefixes for name in _SOFTWARE]
    paths += [*map(Path, _SYSTEM_FILES), Path("/nix/store"), PACKAGE, DATA]
    paths += [Path(e) for e in sys.path if Path(e).name in ("site-packages", "dist-packages")]
    unique = sorted(set(paths))
    return [path for path in unique if not any(other in path.parents for other in unique)]
