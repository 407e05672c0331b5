"""Executed solutions for students' codes."""

import json
from collections.abc import Sequence
from pathlib import Path

from relkit.errors import InputError
from relkit.files import safe_name, write_atomic
from relkit.i18n import _
from relkit.teacher import lesson
from relkit.teacher.build import solution
from relkit.teacher.parallel import run_all
from relkit.workbook import LabSpec


def solve(
    codes: Sequence[str], specs: Sequence[LabSpec], lang: str, out: Path, workers: int | None = None
) -> list[Path]:
    """Write `out/<code>/<notebook>` for each code and lab."""
    # Codes that share a folder name share their digits too, and so their solution.
    by_folder = {safe_name(code).casefold(): code for code in codes}
    jobs = [
        (out / safe_name(code) / spec.notebook, spec.name, code, lang)
        for code in by_folder.values()
        for spec in specs
    ]
    for path, *_rest in jobs:
        if path.exists() and not _is_solution(path):
            message = _("{path} is not a generated solution, so it stays. Use another --out.")
            raise InputError(message.format(path=path))
    for folder in {path.parent for path, *_rest in jobs}:
        lesson.place_terms(folder, lang)
    return run_all(_write_solution, jobs, workers)


def _write_solution(path: Path, lab: str, code: str, lang: str) -> Path:
    write_atomic(path, solution(lab, code, lang))
    return path


def _is_solution(path: Path) -> bool:
    try:
        return bool(json.loads(path.read_bytes())["metadata"]["relkit"]["solution"])
    except (ValueError, LookupError, TypeError):
        return False
