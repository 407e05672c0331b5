"""Starting workers and ending them, with everything that a submission started."""

import os
import signal
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO, cast

import psutil

from relkit.errors import InputError
from relkit.i18n import _
from relkit.teacher.grade.sandbox import SCRATCH, Isolation, bubblewrap_command, environment

START_SECONDS = 300
_CLEANUP_SECONDS = 30

Channel = tuple[IO[bytes], IO[bytes]]  # from the submission's process, and to it


class Launcher:
    """Gives each submission a fresh process. Use it from one thread, which bubblewrap watches."""

    def __init__(
        self, isolation: Isolation, labs: Sequence[str], libraries: Sequence[str] = ()
    ) -> None:
        self._isolation = isolation
        self._to_warm = [" ".join(libraries), *labs]
        self._resources = ExitStack()
        self._process: subprocess.Popen[bytes] | None = None
        self._is_new = False  # the worker has not yet said that it is ready
        self._seen: set[psutil.Process] = set()

    def prepare(self) -> None:
        """Start a forking worker, which warms up while the grader does something else."""
        if self._isolation.fork and not self._process:
            self._control, far_end = socket.socketpair()
            self._resources.enter_context(self._control)
            with far_end:
                mode = "serve-sandboxed" if self._isolation.bubblewrap else "serve"
                self._start(mode, far_end.fileno(), subprocess.DEVNULL)
            self._is_new = True

    @contextmanager
    def channel(self) -> Iterator[Channel]:
        """Pipes to a fresh process, which ends with the block."""
        try:
            with self._forked() if self._isolation.fork else self._spawned() as channel:
                yield channel
        except BaseException:
            self.close()
            raise

    def usage(self) -> tuple[int, int]:
        """Bytes of memory and processes that the current submission holds."""
        # A forking worker is not the submission's, nor is bubblewrap's own process.
        above = self._isolation.fork + bool(self._isolation.bubblewrap)
        sizes = []
        for process in self._family()[above:]:
            with suppress(psutil.Error):
                sizes.append(process.memory_info().rss)
        return sum(sizes), len(sizes)

    def failure_to_start(self) -> InputError:
        self._complaints.seek(0)
        lines = self._complaints.read().decode("utf-8", "replace").strip().splitlines()
        message = _("The process that runs notebooks did not start ({cause}).")
        if self._isolation.bubblewrap:
            message += " " + _("To do without bubblewrap, pass --sandbox off.")
        return InputError(message.format(cause=lines[-1] if lines else _("no reason given")))

    def close(self) -> None:
        if self._process:
            self._family()
            if sys.platform != "win32" and self._process.returncode is None:
                with suppress(OSError):
                    os.killpg(self._process.pid, signal.SIGKILL)
            for process in self._seen:
                with suppress(psutil.Error):
                    process.kill()
            self._process.wait()
            self._process = None
            self._seen.clear()
        with suppress(OSError):  # a pipe to a process that has gone
            self._resources.close()

    def _family(self) -> list[psutil.Process]:
        """The worker and its descendants, parents first; remembered in case they are orphaned."""
        assert self._process
        try:
            worker = psutil.Process(self._process.pid)
            family = [worker, *worker.children(recursive=True)]
        except psutil.Error:
            return []
        self._seen.update(family)
        return family

    @contextmanager
    def _spawned(self) -> Iterator[Channel]:
        process = self._start("once", subprocess.PIPE, subprocess.PIPE)
        assert process.stdout and process.stdin
        yield process.stdout, process.stdin
        self.close()

    @contextmanager
    def _forked(self) -> Iterator[Channel]:
        self.prepare()
        if self._is_new and not self._is_ready(START_SECONDS):
            raise self.failure_to_start()
        self._is_new = False
        near_end, far_end = socket.socketpair()
        with far_end:
            socket.send_fds(self._control, [b"F"], [far_end.fileno()])
        with near_end, near_end.makefile("rb") as reader, near_end.makefile("wb", 0) as writer:
            try:
                yield reader, cast(IO[bytes], writer)
            finally:
                with suppress(OSError):
                    self._control.sendall(b"E")  # end it
                with suppress(OSError):
                    near_end.shutdown(socket.SHUT_RDWR)  # frees the thread that is reading
        if self._is_ready(_CLEANUP_SECONDS):
            self._seen.clear()
        else:
            self.close()

    def _is_ready(self, seconds: float) -> bool:
        self._control.settimeout(seconds)
        try:
            return self._control.recv(1) == b"R"
        except OSError:
            return False

    def _start(self, mode: str, stdin: int, stdout: int) -> "subprocess.Popen[bytes]":
        keep = self._resources.enter_context
        fonts = _font_caches()
        command = [sys.executable, "-P", "-m", "relkit.teacher.grade.worker"]
        command += [mode, "\n".join(map(str, fonts)), *self._to_warm]
        if self._isolation.bubblewrap:
            command = bubblewrap_command(self._isolation, fonts) + command
            scratch, folder = SCRATCH, None
        else:
            scratch = folder = keep(
                tempfile.TemporaryDirectory(prefix="relkit-", ignore_cleanup_errors=True)
            )
        self._complaints = keep(tempfile.TemporaryFile())  # noqa: SIM115
        self._process = subprocess.Popen(
            command,
            stdin=stdin,
            stdout=stdout,
            stderr=self._complaints,
            cwd=folder,
            env=environment(scratch),
            # Ctrl+C is for the grader; a submission must not take it for its own failure.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        for pipe in (self._process.stdout, self._process.stdin):
            if pipe:
                keep(pipe)
        return self._process


def _font_caches() -> list[Path]:
    import matplotlib

    return sorted(Path(matplotlib.get_cachedir()).glob("fontlist-v*.json"))
