"""The process that runs submissions.

With `serve` it imports the libraries once and forks a child for each submission, which saves
the seconds that a kernel spends starting. The grader sends it one end of a new socket for each;
only the child reads that socket, so no submission is ever in the memory that the next inherits.
With `once` it runs a single submission, sent to its standard input, and needs no fork.
"""

import ctypes
import gc
import os
import shutil
import signal
import socket
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

import psutil

_PR_SET_PDEATHSIG, _PR_SET_DUMPABLE, _PR_SET_CHILD_SUBREAPER = 1, 4, 36


def main(mode: str, font_caches: str, libraries: str, *labs: str) -> None:
    channel_in, channel_out = os.dup(0), os.dup(1)
    _silence(0, 1)
    for cache in font_caches.splitlines():
        shutil.copy(cache, Path.cwd())  # or matplotlib spends seconds looking through the fonts
    gc.disable()  # imports leave no garbage, and looking for it takes a tenth of their time
    from relkit.teacher.grade.execute import Executor, warm_up

    executor = Executor()
    if mode == "once":
        _silence(2)
        executor.run(os.fdopen(channel_in, "rb"), os.fdopen(channel_out, "wb"))
        os._exit(0)
    os.close(channel_out)
    control = socket.socket(fileno=channel_in)
    warm_up(libraries.split(), labs)
    gc.freeze()  # collections in a child would otherwise copy every page
    _prctl(_PR_SET_CHILD_SUBREAPER, 1)
    _prctl(_PR_SET_DUMPABLE, 0)  # a child may not read or write this process's memory
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sandboxed = mode == "serve-sandboxed"
    folders = [Path.cwd(), Path("/dev/shm")] if sandboxed else [Path.cwd()]
    pristine = _state(folders, sandboxed)
    try:
        while _wipe(folders) and _state(folders, sandboxed) == pristine:
            control.sendall(b"R")  # ready
            descriptors = socket.recv_fds(control, 1, 1)[1]
            if not descriptors:
                break
            if os.fork() == 0:
                try:
                    control.close()
                    os.setsid()
                    _prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
                    _silence(2)
                    channel = socket.socket(fileno=descriptors[0])
                    channel.set_inheritable(False)
                    executor.run(channel.makefile("rb"), channel.makefile("wb"))
                finally:
                    os._exit(0)
            os.close(descriptors[0])
            control.recv(1)  # the grader has what it wants, or has gone
            if not _end_descendants():
                break
    finally:
        _leave()


def _leave() -> NoReturn:
    _end_descendants()
    os._exit(0)


def _silence(*descriptors: int) -> None:
    nothing = os.open(os.devnull, os.O_RDWR)
    for descriptor in descriptors:
        os.dup2(nothing, descriptor)
    os.close(nothing)


def _prctl(option: int, value: int) -> None:
    ctypes.CDLL(None).prctl(option, ctypes.c_ulong(value), 0, 0, 0)


def _end_descendants() -> bool:
    """Kill all that a submission started. Orphans come to this process, so none is missed."""
    deadline = time.monotonic() + 10
    while time.monotonic() < deadline:
        for process in psutil.Process().children(recursive=True):
            with suppress(psutil.Error):
                process.kill()
        time.sleep(0.005)
        try:
            while os.waitpid(-1, os.WNOHANG)[0]:
                pass
        except ChildProcessError:
            return True
    return False


def _wipe(folders: list[Path]) -> bool:
    try:
        for path in [path for folder in folders for path in folder.iterdir()]:
            if path.is_dir() and not path.is_symlink():
                shutil.rmtree(path)
            else:
                path.unlink()
    except (OSError, RecursionError):
        return False
    return True


def _state(folders: list[Path], sandboxed: bool) -> object:
    """What else a submission could leave for the next. If it changes, the worker retires."""
    files = [Path("/proc/self/limits")]
    if sandboxed:
        files += sorted(Path("/proc/sysvipc").glob("*"))
    attributes: list[str] = []
    with suppress(OSError):
        attributes = [name for folder in folders for name in os.listxattr(folder)]
    return (
        [file.read_bytes() for file in files if file.exists()],
        [folder.stat().st_mode for folder in folders],
        attributes,
        os.getpriority(os.PRIO_PROCESS, 0),
        os.sched_getaffinity(0),
        os.sched_getscheduler(0),
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
