"""Grading a whole class."""

import queue
import sys
import threading
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextlib import closing, suppress
from dataclasses import dataclass, field
from pathlib import Path

from tqdm import tqdm

from relkit import i18n
from relkit.errors import InputError
from relkit.i18n import _
from relkit.tables import Student
from relkit.teacher.grade import filling, flags, outputs, review, review_file
from relkit.teacher.grade.intake import uploads
from relkit.teacher.grade.job import Limits
from relkit.teacher.grade.marking import lab_of, mark
from relkit.teacher.grade.notebook import Notebook
from relkit.teacher.grade.processes import Launcher
from relkit.teacher.grade.progress import Progress
from relkit.teacher.grade.rows import Row, read_rows
from relkit.teacher.grade.sandbox import Isolation
from relkit.teacher.grade.worksheet import Worksheet

_SLOW_TO_IMPORT = ("scipy.stats", "scipy.optimize", "scipy.integrate", "pandas", "networkx")


@dataclass(frozen=True)
class Settings:
    isolation: Isolation
    limits: Limits = field(default_factory=Limits)
    workers: int = 1
    roster: Sequence[Student] = ()
    worksheet: Worksheet | None = None
    worksheet_labs: Sequence[str] = ()


@dataclass(frozen=True)
class Outcome:
    rows: list[Row]
    reused: int  # notebooks that an earlier run had finished
    warnings: list[str]


def grade(path: Path, out: Path, settings: Settings) -> Outcome:
    outputs.require_closed(out)
    site = settings.worksheet.system if settings.worksheet else ""
    rows, passed_over = read_rows(uploads(path, skip=outputs.own_paths(out)), site)
    if not rows:
        raise InputError(_("There are no notebooks in {path}.").format(path=path))
    review.read_review(out / review_file.FILE, rows)  # a bad cell is refused before the long work
    progress = Progress(out, settings.limits, bool(settings.isolation.bubblewrap))
    progress.folder.mkdir(parents=True, exist_ok=True)
    notebooks = {row.digest: row.notebook for row in rows if row.notebook}
    to_do = {digest: each for digest, each in notebooks.items() if not progress.load(digest)}
    reused = len(notebooks) - len(to_do)
    print(settings.isolation.describe(), file=sys.stderr)
    if to_do:
        bar = tqdm(total=len(notebooks), initial=reused, unit=_("notebook"), file=sys.stderr)
        with bar:
            _mark_all(to_do, settings, progress, bar.update)
    for row in rows:
        if row.notebook and (marking := progress.load(row.digest)):
            row.marking, row.figures, marking.figures = marking, len(marking.figures), []
        elif row.notebook:
            message = _("{file} was changed during the run. Run the command again.")
            raise InputError(message.format(file=progress.folder))
    if settings.worksheet:
        filling.place(rows, settings.worksheet)
    absent = flags.compare(rows, settings.roster)
    notes = outputs.Notes(settings.isolation.describe(), absent, passed_over)
    worksheet = settings.worksheet, settings.worksheet_labs
    return Outcome(rows, reused, outputs.write_all(out, rows, progress, notes, *worksheet))


def _libraries_named(notebooks: Iterable[Notebook]) -> list[str]:
    """Those worth importing once for the whole class."""
    code = "\n".join({cell.source for each in notebooks for cell in each.cells if cell.is_code})
    return [name for name in _SLOW_TO_IMPORT if name.rpartition(".")[2] in code]


def _mark_all(
    notebooks: dict[str, Notebook],
    settings: Settings,
    progress: Progress,
    tick: Callable[[], object],
) -> None:
    waiting: queue.SimpleQueue[str] = queue.SimpleQueue()
    for digest in notebooks:
        waiting.put(digest)
    labs = sorted(set(map(lab_of, notebooks.values())))
    libraries = _libraries_named(notebooks.values())
    cancel, lang = threading.Event(), i18n.current_language()

    def work() -> None:
        launcher = Launcher(settings.isolation, labs, libraries)
        # A new thread does not inherit the language.
        with i18n.language(lang), closing(launcher), suppress(queue.Empty):
            launcher.prepare()
            while not cancel.is_set():
                digest = waiting.get_nowait()
                progress.save(digest, mark(notebooks[digest], launcher, settings.limits, cancel))
                tick()

    workers = min(settings.workers, len(notebooks))
    with ThreadPoolExecutor(workers) as pool:
        try:
            running = {pool.submit(work) for _worker in range(workers)}
            while running:  # in short waits, or Windows would not notice Ctrl+C
                done, running = wait(running, 0.5, FIRST_EXCEPTION)
                for future in done:
                    future.result()
        finally:
            cancel.set()
