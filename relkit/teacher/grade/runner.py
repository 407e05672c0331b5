"""Running one notebook under limits, and reading what it sends back with no trust in it."""

import base64
import json
import math
import queue
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict
from typing import IO, Any

from relkit.teacher.grade.job import MAX_EVENT, MAX_FIGURES, Failure, Job, Limits, Run
from relkit.teacher.grade.processes import START_SECONDS, Launcher
from relkit.teacher.grade.wording import FAILURES, plain_text

_GRACE_SECONDS = 2  # for a cell to obey its interruption
_POLL_SECONDS = 0.2
_MAX_SENT = 64 * 2**20
_MAX_ENTRIES = 200


class Cancelled(Exception):
    pass


class _Fatal(Exception):
    """The current step has cost the process its life; the argument says how."""


def run_job(job: Job, launcher: Launcher, limits: Limits, cancel: threading.Event) -> Run:
    """Run every step. One that the process does not survive is left out of a new run."""
    deadline = math.inf
    fatal: dict[int, Failure] = {}
    furthest = Run()
    while True:
        run = Run()
        request = {"job": asdict(job), "limits": asdict(limits), "skip": list(fatal)}
        with launcher.channel() as (reader, writer):
            try:
                for event in _events(reader, writer, request, run, launcher, limits, cancel):
                    _record(event, run, job)
                    if run.steps_begun:  # a slow start is not the notebook's fault
                        deadline = min(deadline, time.monotonic() + limits.notebook_seconds)
                    if run.finished or time.monotonic() > deadline:
                        break
            except _Fatal as how:
                if not run.steps_begun:
                    raise launcher.failure_to_start() from None
                step = job.steps[run.steps_begun - 1]
                fatal[run.steps_begun - 1] = Failure(step.cell, str(how), task=step.task)
        if run.finished or run.steps_begun >= furthest.steps_begun:
            furthest = run
        if run.finished or time.monotonic() > deadline:
            failures = {(each.cell, each.task): each for each in furthest.failures}
            failures |= {(each.cell, each.task): each for each in fatal.values()}
            furthest.failures = [failures[key] for key in sorted(failures)]
            return furthest


def _events(
    reader: IO[bytes],
    writer: IO[bytes],
    request: dict[str, Any],
    run: Run,
    launcher: Launcher,
    limits: Limits,
    cancel: threading.Event,
) -> Iterator[Any]:
    """Events as they come, and an empty one now and then, until a limit is passed."""
    lines: queue.SimpleQueue[bytes | _Fatal] = queue.SimpleQueue()
    # A thread, since Windows cannot wait on a pipe with a time limit.
    threading.Thread(target=_converse, args=(reader, writer, request, lines), daemon=True).start()
    step, next_poll = 0, time.monotonic() + _POLL_SECONDS
    deadline = time.monotonic() + START_SECONDS
    while not cancel.is_set():
        now = time.monotonic()
        if run.steps_begun > step:
            step, deadline = run.steps_begun, now + limits.cell_seconds + _GRACE_SECONDS
        if now > deadline:
            raise _Fatal("time")
        if now >= next_poll and step:
            memory, processes = launcher.usage()
            if processes > limits.processes:
                raise _Fatal("processes")
            if memory > limits.memory_mb * 2**20:
                raise _Fatal("memory")
            next_poll = now + _POLL_SECONDS
        try:
            line = lines.get(timeout=_POLL_SECONDS)
        except queue.Empty:
            line = b"{}"
        if isinstance(line, _Fatal):
            raise line
        try:
            yield json.loads(line)
        except (ValueError, RecursionError):
            raise _Fatal("crash") from None
    raise Cancelled


def _converse(
    reader: IO[bytes],
    writer: IO[bytes],
    request: dict[str, Any],
    lines: "queue.SimpleQueue[bytes | _Fatal]",
) -> None:
    ending, received = "crash", 0
    with suppress(OSError, ValueError):
        unsent = memoryview(json.dumps(request).encode() + b"\n")
        while unsent:
            unsent = unsent[writer.write(unsent) :]
        writer.flush()
        while line := reader.readline(MAX_EVENT):
            received += max(len(line), 200)
            if received > _MAX_SENT or len(line) == MAX_EVENT:
                ending = "output"
                break
            lines.put(line)
    lines.put(_Fatal(ending))


def _record(event: Any, run: Run, job: Job) -> None:
    step = job.steps[max(run.steps_begun - 1, 0)]
    match event:
        case {"step": int(index)} if run.steps_begun <= index < len(job.steps):
            run.steps_begun = index + 1
        case {"entry": {"task": str()} as entry}:
            run.entries.append(entry)
            if len(run.entries) > _MAX_ENTRIES:
                _drop_a_superseded(run.entries)
        case {"failed": "memory"}:
            # The cell's variables still hold the memory, so the next cells need a new process.
            raise _Fatal("memory")
        case {"failed": str(reason), "detail": str(detail)} if reason in FAILURES:
            run.failures.append(Failure(step.cell, reason, plain_text(detail, 300), step.task))
        case {"figure": str(picture)} if len(run.figures) < MAX_FIGURES:
            with suppress(ValueError):
                if base64.b64decode(picture, validate=True).startswith(b"\x89PNG\r\n\x1a\n"):
                    run.figures.append(picture)
        case {"call": str(name), "cell": int(cell)} if len(run.calls) < 1000:
            run.calls.append((cell, plain_text(name, 100)))
        case {"finished": True}:
            run.finished = True


def _drop_a_superseded(entries: list[dict[str, Any]]) -> None:
    """A check in a loop must not crowd out the checks of other tasks."""
    last = {entry["task"]: index for index, entry in enumerate(entries)}
    superseded = (index for index, entry in enumerate(entries) if last[entry["task"]] != index)
    del entries[next(superseded, -1)]
