"""The examples in the library's manual and docstrings run."""

import doctest
import re
import shlex
import shutil
from importlib import import_module
from pathlib import Path

import matplotlib.pyplot as plt
import pytest
from click.testing import CliRunner

from relkit.cli import cli
from relkit.tables import write_xlsx

ROOT = Path(__file__).parents[2]
PAGES = [*sorted(ROOT.glob("docs/library/*.md")), ROOT / "docs/files.md"]
MODULES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted(ROOT.glob("relkit/**/*.py"))
    if re.search(r"^ *>>> ", path.read_text(encoding="utf-8"), re.MULTILINE)
]


@pytest.mark.parametrize("name", MODULES)
def test_docstring_examples(name):
    failed, attempted = doctest.testmod(import_module(name))
    assert attempted and not failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_manual_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "data", "data")
    write_xlsx(Path("pumps.xlsx"), {"2024": (["Hours run"], [[120], [340]])})
    text, names = page.read_text(encoding="utf-8"), {}
    examples = re.findall(r"^```python\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    assert examples
    try:
        for example in examples:
            exec(compile(example, page.name, "exec"), names)
    finally:
        plt.close("all")
    for line in re.findall(r"^relkit (.*)", text, re.MULTILINE):
        result = CliRunner().invoke(cli, shlex.split(line), catch_exceptions=False)
        assert result.exit_code == 0, result.output
