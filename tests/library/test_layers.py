"""Imports point one way: cli → teacher → course → workbook → plots → mathematics."""

import ast
import subprocess
import sys

import pytest
import surface

LAYERS = ["plots", "workbook", "course", "teacher", "cli"]  # above the mathematics, lowest first
NOTEBOOK_TOOLS = {"IPython", "ipykernel", "ipywidgets", "jupytext", "matplotlib", "nbclient"}
NOTEBOOK_TOOLS |= {"nbformat", "jupyterlab", "jupyter_client", "jupyter_core"}
MODULES = dict(surface.modules())


def package(module):
    return (module.split(".") + [""])[1]


def layer(module):
    return LAYERS.index(package(module)) + 1 if package(module) in LAYERS else 0


def imports(module):
    """The full name of everything that a module imports, within functions too."""
    path = MODULES[module]
    here = module.split(".") + ["__init__"] * (path.stem == "__init__")
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            parts = here[: -node.level] if node.level else []
            source = ".".join([*parts, *filter(None, [node.module])])
            for alias in node.names:
                name = f"{source}.{alias.name}"
                yield "relkit.course" if name == "relkit.open_lab" else name


@pytest.fixture(scope="module")
def pairs():
    return [(module, name) for module in MODULES for name in imports(module)]


def test_no_layer_imports_a_higher_one(pairs):
    ours = [(module, name) for module, name in pairs if name.startswith("relkit.")]
    assert {layer(module) for module, name in ours if layer(name) < layer(module)} == {*range(1, 6)}
    assert [(module, name) for module, name in ours if layer(name) > layer(module)] == []


def test_the_mathematics_imports_nothing_of_jupyter_or_matplotlib(pairs):
    users = {module for module, name in pairs if name.split(".")[0] in NOTEBOOK_TOOLS}
    assert users and [module for module in users if not layer(module)] == []


def test_nor_does_it_load_them_through_another_library():
    names = ", ".join(module for module in MODULES if not layer(module))
    script = f"import sys, {names}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "scipy" in loaded and not NOTEBOOK_TOOLS & set(loaded)


def test_no_package_imports_what_is_private_to_another(pairs):
    private = [
        (module, name)
        for module, name in pairs
        if name.startswith("relkit.") and "._" in name and name != "relkit.i18n._"
    ]
    assert [(module, name) for module, name in private if package(module) != package(name)] == []
