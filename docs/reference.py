"""MkDocs hooks: the README as the home page, and a page of docstrings for each module."""

import re
from pathlib import Path
from typing import Any

from markdown import Extension
from markdown.extensions.toc import slugify_unicode
from markdown.preprocessors import Preprocessor
from mkdocs.plugins import event_priority
from mkdocs.structure.files import File

import relkit

ROOT = Path(__file__).parent.parent
MODULES = [name for name in relkit.__all__ if name.islower() and "_" not in name]
PAGES = {
    "notebook": ["course.open_lab", "workbook.Lab", "workbook.Verdict", "datasets.data_path"],
    **{name: [name] for name in [*MODULES, "workbook", "errors"]},
    "plots": [
        f"plots.{path.stem}"
        for path in sorted(ROOT.glob("relkit/plots/*.py"))
        if "__all__ = [" in path.read_text(encoding="utf-8")
    ],
}


class Doctests(Extension, Preprocessor):
    """Markdown would take an example's `>>>` for a quotation."""

    def extendMarkdown(self, md: Any) -> None:
        md.preprocessors.register(self, "doctests", 100)

    def run(self, lines: list[str]) -> list[str]:
        example = re.compile(r"^>>> .*(?:\n.+)*", re.MULTILINE)
        return example.sub("```pycon\n\\g<0>\n```", "\n".join(lines)).split("\n")


@event_priority(100)  # before mkdocstrings copies the list of extensions
def on_config(config: Any) -> None:
    config.mdx_configs["toc"]["slugify"] = slugify_unicode  # Cyrillic anchors, as on GitHub
    config.markdown_extensions.append(Doctests())
    config.nav.append({"Reference": [f"reference/{name}.md" for name in PAGES]})


def on_files(files: Any, config: Any) -> None:
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    home = re.sub(r"\]\((?!https:|#)", "](../", readme).replace("](../docs/", "](")
    files.append(File.generated(config, "index.md", content=home))
    for name, objects in PAGES.items():
        is_module = objects == [name]
        # The laws and the tasks would each repeat the methods of their common base.
        inherit = name not in ("laws", "workbook")
        options = {"show_root_heading": not is_module, "inherited_members": inherit}
        blocks = [f"::: relkit.{each}\n    options: {options}" for each in objects]
        title = "In a notebook" if name == "notebook" else f"relkit.{name}"
        text = "\n\n".join([f"# {title}", *blocks])
        files.append(File.generated(config, f"reference/{name}.md", content=text))


def on_page_markdown(markdown: str, page: Any, **others: Any) -> str:
    """The site holds the docs alone, so a link to another file of the project becomes text."""
    outside = re.escape("../" * (1 + page.file.src_uri.count("/")))
    return re.sub(rf"\[([^\]]*)\]\({outside}[^)]*\)", r"\1", markdown)
