"""The product as users get it: installed, or set up by run.py."""

import hashlib
import importlib.util
import os
import shutil
import sys

import pytest
from commands import ROOT
from installing import OFFLINE, call, copy_sources, environment_with_our_dependencies


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_start_and_solve_work_once_installed(tmp_path, way):
    source = copy_sources(tmp_path / "source")
    home = tmp_path / "Олена Ї"
    python, site = environment_with_our_dependencies(home / "env")
    if way == "wheel":
        call(python, "-m", "pip", "wheel", *OFFLINE, "-w", tmp_path, source)
        (package,) = tmp_path.glob("relkit_workbook-*.whl")
    else:
        if not shutil.which("git"):
            pytest.skip("git is not installed")
        author = ("-c", "user.name=test", "-c", "user.email=test@example.org")
        for command in (["init"], ["add", "."], [*author, "commit", "--no-gpg-sign", "-m", "Test"]):
            call("git", *command, cwd=source)
        package = "git+" + source.as_uri()
    call(python, "-m", "pip", "install", *OFFLINE, "--ignore-installed", "--no-compile", package)
    assert (site / "relkit" / "data" / "abilene.csv").is_file()

    call(python.with_name("relkit"), "start", "0457", "--lang", "uk", "--no-launch", cwd=home)
    assert "Задание" not in (blank := (home / "workbook/02-markov.ipynb").read_text("utf-8"))
    assert "Завдання" in blank and (home / "workbook/data/nsfnet.csv").is_file()
    call(python, "-m", "relkit", "solve", "0457", "--lab", "redundancy", "--out", "Ї", cwd=home)
    assert "Marks so far: 30 of 30" in (home / "Ї/0457/01-redundancy.ipynb").read_text("utf-8")


def test_a_second_start_installs_nothing(tmp_path):
    clone = copy_sources(tmp_path / "Ирина Ї" / "relkit")
    _, site = environment_with_our_dependencies(clone / ".venv")
    (site / "_relkit_workbook.pth").write_text(str(clone), encoding="utf-8")
    specification = importlib.util.spec_from_file_location("run", clone / "run.py")
    run = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(run)
    run.make_link_relative()
    assert (site / "_relkit_workbook.pth").read_bytes().isascii()
    installed = hashlib.sha256((clone / "pyproject.toml").read_bytes()).hexdigest()
    run.STAMP.write_text(f"{installed} report", encoding="ascii")

    offline = os.environ | {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": ""}
    start = (sys.executable, clone / "run.py", "0457", "--no-launch")
    assert "Setting up" not in call(*start, cwd=tmp_path, env=offline)
    assert (clone / "workbook" / "01-redundancy.ipynb").is_file()

    run.STAMP.write_text("an-older-version report", encoding="ascii")
    said = call(*start, status=1, cwd=tmp_path, env=offline)
    assert "Preparing" in said and "pip found no ready-made hatchling for Python 3." in said


def test_a_changed_formula_in_the_library_fails_nbval(tmp_path):
    copy = copy_sources(tmp_path / "copy")
    (module,) = (p for p in copy.glob("relkit/**/*.py") if "class Standby" in p.read_text("utf-8"))
    formula = "return self.working * self.rate"
    assert formula in (text := module.read_text("utf-8"))
    module.write_text(text.replace(formula, f"{formula} * 1.01"), "utf-8")
    shutil.copy(ROOT / "solutions" / "01-redundancy.ipynb", copy)
    nbval = ("-m", "pytest", "--nbval", "--nbval-current-env", "-x", "01-redundancy.ipynb")
    output = call(sys.executable, *nbval, status=1, cwd=copy)
    assert "Cell outputs differ" in output and 'lab.check("p1", p1)' in output
