"""What run.py installs, where, and what it says when it cannot."""

import importlib.util
import subprocess
import sys
import tomllib
from pathlib import Path, PureWindowsPath

import pytest
from commands import ROOT
from installing import call

from relkit import extras, i18n
from relkit.errors import InputError

RETRY = "WARNING: Retrying after connection broken by 'NewConnectionError('Errno 11001')'\n"
NOT_FOUND = "ERROR: No matching distribution found for typst>=0.13\n"
UNPACKING = RETRY + "Installing collected packages: numpy\nERROR: Could not install: "


@pytest.fixture
def run(tmp_path, monkeypatch):
    specification = importlib.util.spec_from_file_location("run", ROOT / "run.py")
    specification.loader.exec_module(module := importlib.util.module_from_spec(specification))
    monkeypatch.setattr(module, "VENV", tmp_path)
    monkeypatch.setattr(module, "STAMP", tmp_path / module.STAMP_NAME)
    return module


@pytest.mark.parametrize(
    ("output", "cause"),
    [
        (RETRY + NOT_FOUND, "internet connection"),
        (NOT_FOUND, "no ready-made typst"),
        ("SSLCertVerificationError(1, '[SSL: CERTIFICATE_VERIFY_FAILED]')" + RETRY, "certificate"),
        ("broken by 'ProxyError('Cannot connect', NewConnectionError())'" + NOT_FOUND, "proxy"),
        (UNPACKING + "[Errno 28] No space left on device", "disk is full"),
        (UNPACKING + "[Errno 2]\nHINT: does not have Windows Long Path support", "too long"),
        (UNPACKING + "[WinError 32] Файл зайнятий", "in use"),
        (UNPACKING + "[WinError 5] Відмовлено в доступі", "not allowed"),
        ("Error: [Errno 13] Permission denied: '.venv'", "not allowed"),
        ("not created successfully because ensurepip is not\navailable.", "python3-venv"),
        ("  KeyError: 'x'\nerror: metadata-generation-failed\nhint: See above", "KeyError: 'x'"),
        (UNPACKING + "something new\n[notice] and more", "failed: ERROR: Could not install: some"),
    ],
)
def test_a_failure_gets_its_own_cause(run, output, cause):
    assert cause in run.cause(output)


def test_progress_shows_while_a_step_runs_and_its_last_words_when_it_fails(run, capsys):
    step = "print('Collecting numpy>=2'); import time; time.sleep(1); exit('Errno 28')"
    with pytest.raises(SystemExit, match=r"Errno 28\n\nThe disk is full"):
        run.attempt([sys.executable, "-c", step])
    assert "Collecting numpy>=2" in capsys.readouterr().err


def test_large_tools_are_installed_by_the_first_command_that_needs_them(run, monkeypatch):
    installs = []
    monkeypatch.setattr(run, "PYTHON", Path(sys.executable))
    monkeypatch.setattr(run, "succeeds", lambda args: True)
    monkeypatch.setattr(run, "run", lambda args, folder: 0)
    monkeypatch.setattr(run, "attempt", lambda command: installs.append(" ".join(command)))
    monkeypatch.setattr(run.os, "environ", {})

    def installed_by(*args):
        installs.clear()
        run.main(list(args))
        return "".join(installs)

    assert installed_by("0457").endswith("--editable .")
    assert "--only-binary=:all:" in installs[0]
    assert not installed_by("report", "--help") + installed_by("defence", "--out", "bank.xml")
    assert "typst" in installed_by("defence", "--out=Sheets.PDF") and "--edit" not in installs[0]
    assert "jupyterlite" in installed_by("site") and "typst" not in installs[0]
    assert not installed_by("report", "a.ipynb") + installed_by("site") + installed_by()


def test_a_button_installs_the_report_tools_only_into_our_environment(tmp_path, monkeypatch):
    monkeypatch.setattr(extras, "find_spec", lambda name: None)
    monkeypatch.setattr(extras, "PROJECT", tmp_path)
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    (tmp_path / "run.py").write_bytes((ROOT / "run.py").read_bytes())
    project = '[project.optional-dependencies]\nreport = ["absent-tool"]'
    (tmp_path / "pyproject.toml").write_text(project, encoding="utf-8")
    extras.install_report_tools()
    (tmp_path / "relkit-installed.txt").touch()
    with pytest.raises(InputError, match="not be installed. pip found no ready-made absent-tool"):
        extras.install_report_tools()


def test_a_deep_folder_on_windows_gets_its_environment_elsewhere(run, tmp_path, monkeypatch):
    deep = tmp_path / "OneDrive - Національний університет" / ("Робочий стіл" * 3)
    assert run.environment(Path("relkit"), is_windows=True) == Path("relkit", ".venv")
    assert run.environment(deep, is_windows=False) == deep / ".venv"
    chosen = run.environment(deep, is_windows=True)
    assert chosen != run.environment(deep / "other", is_windows=True)
    home = PureWindowsPath("C:/Users/Олександра Коваленко")
    assert len(str(home / chosen.relative_to(Path.home()))) < run.LONGEST_ROOT

    (site := tmp_path / "Lib" / "site-packages").mkdir(parents=True)
    (site / "_relkit_workbook.pth").touch()
    deep.mkdir(parents=True)
    (deep / "found_there.py").touch()
    monkeypatch.setattr(run, "ROOT", deep)
    run.make_link_relative()
    assert (site / "_relkit_workbook.pth").read_bytes().isascii()
    call(sys.executable, "-c", f"import site; site.addsitedir({str(site)!a}); import found_there")


def test_a_plain_install_keeps_jupyterlab_and_takes_no_large_tool():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    plain = " ".join(project["dependencies"])
    assert "jupyterlab>" in plain and not any(n in plain for n in ("pandoc", "typst", "lite"))


def test_the_workflows_fit_githubs_schema():
    workflows = sorted(ROOT.glob(".github/workflows/*.yml"))
    assert [path.stem for path in workflows] == ["pages", "tests"]
    check = ("-m", "check_jsonschema", "--builtin-schema", "vendor.github-workflows")
    call(sys.executable, *check, *workflows)


def test_catalogues_are_read_as_babel_reads_them_and_without_it(tmp_path):
    (tmp_path / "locale").mkdir()
    edited = (
        '#, python-format, fuzzy\n#| msgid "old"\nmsgid "unsure"\nmsgstr "ні"\n\n'
        '#: fuzzy.py\nmsgid ""\n"a \\"b\\"\\n"\n"\\\\nu\\t"\nmsgstr "а" \n  "\\\\\\\\б"\n'
        'msgid "empty"\nmsgstr ""\n\n#~ msgid "gone"\n#~ msgstr "нема"\n\nmsgid "z"\nmsgstr "я"'
    )
    (tmp_path / "locale/uk.po").write_text(edited, encoding="utf-8-sig", newline="\r\n")
    assert len(i18n._catalogue(tmp_path, "uk")) == 2
    for path in [tmp_path / "locale/uk.po", *i18n.PACKAGE.glob("**/locale/uk.po")]:
        entries = (e for e in i18n.read_catalogue(path) if e.id and e.string and not e.fuzzy)
        assert i18n._catalogue(path.parent.parent, "uk") == {e.id: e.string for e in entries}
    opening = "import relkit, sys; relkit.open_lab('intro', 7, 'uk').check('rate', 1)"
    subprocess.run([sys.executable, "-c", f"{opening}; exit('babel' in sys.modules)"], check=True)
