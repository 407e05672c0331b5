"""MkDocs hooks: the README as the home page, and a page of docstrings for each module."""

import re
from pathlib import Path
from typing import Any

from mkdocs.structure.files import File

import relkit

ROOT = Path(__file__).parent.parent
MODULES = [name for name in relkit.__all__ if name.islower() and "_" not in name]
PAGES = {
    "notebook": ["course.open_lab", "workbook.Lab", "workbook.Verdict", "datasets.data_path"],
    **{name: [name] for name in [*MODULES, "workbook", "errors"]},
}


def on_config(config: Any) -> None:
    config.nav.append({"Reference": [f"reference/{name}.md" for name in PAGES]})


def on_files(files: Any, config: Any) -> None:
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    # The site holds the docs alone, so a link to another file of the project becomes text.
    home = re.sub(r"\[([^\]]*)\]\((?!docs/|https:|#)[^)]*\)", r"\1", readme).replace("](docs/", "](")
    files.append(File.generated(config, "index.md", content=home))
    for name, objects in PAGES.items():
        is_module = objects == [name]
        options = f"    options: {{show_root_heading: {not is_module}}}"
        title = f"relkit.{name}" if is_module else "In a notebook"
        text = "\n\n".join([f"# {title}", *(f"::: relkit.{each}\n{options}" for each in objects)])
        files.append(File.generated(config, f"reference/{name}.md", content=text))
