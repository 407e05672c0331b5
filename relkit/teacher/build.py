"""Generating labs/ and solutions/ from the lessons."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import nbformat

from relkit import course
from relkit.files import write_atomic
from relkit.teacher import lesson, notebooks
from relkit.teacher.parallel import run_all
from relkit.workbook import LabSpec


def generate(root: Path, specs: Sequence[LabSpec], lang: str = "en") -> dict[Path, str]:
    """The text that each file under `root` should have."""
    solutions = run_all(solution, [(spec.name, "example", lang) for spec in specs])
    files = {root / folder / lesson.TERMS: lesson.terms(lang) for folder in ("labs", "solutions")}
    for spec, text in zip(specs, solutions, strict=True):
        files[root / "labs" / spec.notebook] = notebooks.dumps(lesson.render(spec, lang=lang))
        files[root / "solutions" / spec.notebook] = text
    return files


def solution(lab: str, code: str, lang: str) -> str:
    """The executed solution's file text."""
    solved = lesson.render(course.load(lab), code, lang, solved=True)
    solved.metadata.relkit.solution = True
    return notebooks.dumps(notebooks.execute(solved))


def write(files: dict[Path, str]) -> None:
    for path, text in files.items():
        write_atomic(path, text)


def stale(files: dict[Path, str]) -> list[Path]:
    """Files that are missing or differ. Pictures are left out: their bytes vary with the fonts."""
    return [
        path
        for path, text in files.items()
        if not path.exists() or _comparable(path.read_text(encoding="utf-8")) != _comparable(text)
    ]


def orphans(root: Path, files: dict[Path, str]) -> list[Path]:
    """Notebooks in the generated folders that no lab makes."""
    present = [*root.glob("labs/*.ipynb"), *root.glob("solutions/*.ipynb")]
    return sorted(path for path in present if path not in files)


def _comparable(text: str) -> Any:
    try:
        notebook = nbformat.reads(text, as_version=4)
    except ValueError:
        return text
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}):
                output.data["image/png"] = ""
    return notebook
