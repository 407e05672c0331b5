"""The examples in the library's manual and docstrings run."""

import doctest
import inspect
import re
import shlex
import shutil
from importlib import import_module
from pathlib import Path

import matplotlib.pyplot as plt
import pytest
import surface
from click.testing import CliRunner

from relkit.cli import cli
from relkit.tables import write_xlsx

ROOT = Path(__file__).parents[2]
PAGES = [*sorted(ROOT.glob("docs/library/*.md")), ROOT / "docs/files.md"]
MODULES = [name for name, path in surface.modules() if ">>> " in path.read_text(encoding="utf-8")]


@pytest.mark.parametrize("name", MODULES)
def test_docstring_examples(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testmod(import_module(name))
    assert attempted and not failed


def has_example(thing):
    """Whether its own docstring has an example that `test_docstring_examples` runs."""
    examples = doctest.DocTestParser().get_examples(thing.__doc__ or "")
    return thing.__module__ in MODULES and any(not e.options.get(doctest.SKIP) for e in examples)


def test_nine_in_ten_public_functions_and_classes_have_an_example(capsys):
    public = {
        thing
        for module, _name, thing in surface.exported()
        if not module.startswith(("relkit.cli", "relkit.teacher", "relkit.course"))
        and (inspect.isfunction(thing) or inspect.isclass(thing))
    }
    lacking = sorted(f"{t.__module__}.{t.__name__}" for t in public if not has_example(t))
    shown, total = len(public) - len(lacking), len(public)
    with capsys.disabled():
        print(f"\nWith an example: {shown} of {total} public names, {shown / total:.0%}")
    assert shown >= 0.9 * total, lacking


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
