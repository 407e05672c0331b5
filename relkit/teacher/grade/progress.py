"""Finished markings on disk, so that an interrupted run goes on where it stopped."""

import hashlib
import json
from dataclasses import asdict
from pathlib import Path

from relkit import course, datasets, i18n
from relkit.files import write_atomic
from relkit.i18n import PACKAGE
from relkit.teacher.grade.job import Limits
from relkit.teacher.grade.marking import Marking


class Progress:
    """A marking is reused for the same bytes, under the same limits, sandbox and workbook."""

    def __init__(self, out: Path, limits: Limits, sandboxed: bool) -> None:
        self.folder = out / ".progress"
        self._conditions = f"{_workbook_digest()} {limits} {sandboxed} {i18n.current_language()}"

    def save(self, digest: str, marking: Marking) -> None:
        write_atomic(self._path(digest), json.dumps(asdict(marking)))

    def load(self, digest: str) -> Marking | None:
        try:
            return Marking.from_json(json.loads(self._path(digest).read_bytes()))
        except (OSError, ValueError, KeyError, TypeError):
            return None

    def _path(self, digest: str) -> Path:
        key = hashlib.sha256(f"{self._conditions} {digest}".encode()).hexdigest()[:32]
        return self.folder / f"{key}.json"


def _workbook_digest() -> str:
    """Changes when a teacher mends a task, though the version number does not."""
    roots = [PACKAGE, *course.own_files()]
    found = (path for root in roots for path in (root, *root.rglob("*")))
    files = [path for path in found if path.is_file() and path.suffix != ".pyc"]
    digest = hashlib.sha256()
    for path in sorted({*files, *datasets.FOLDER.glob("*.csv")}):
        digest.update(path.read_bytes())
    return digest.hexdigest()
