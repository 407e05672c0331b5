import csv
import json
import shutil

import nbformat
import openpyxl
import pytest
from click.testing import _NamedTextIOWrapper
from commands import ROOT, refusal, relkit

from relkit import course
from relkit.teacher import notebooks

LAB = "01-redundancy.ipynb"


def identity(path):
    return notebooks.identify(nbformat.read(path, as_version=4))


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def roster(tmp_path):
    path = tmp_path / "група.csv"
    path.write_bytes("ПІБ;Шифр\nОлена Їжак;КН-21/047\n=SUM(A1);0457\n".encode("cp1251"))
    return path


def test_start_writes_every_lab_and_the_data(tmp_path):
    relkit("start", 'КН-21/"047', "--dir", tmp_path, "--no-launch")
    assert {p.name for p in tmp_path.glob("*.ipynb")} == {s.notebook for s in course.labs(True)}
    assert identity(tmp_path / LAB).code == 'КН-21/"047'
    assert (tmp_path / "data" / "ball_bearings.csv").is_file()


def test_start_again_never_touches_a_students_work(tmp_path):
    relkit("start", "0457", "--dir", tmp_path, "--no-launch")
    (tmp_path / LAB).write_text("my work", encoding="utf-8")
    (tmp_path / "data" / "abilene.csv").write_text("my data", encoding="utf-8")
    before = contents(tmp_path)
    said = relkit("start", "99", "--lang", "en", "--dir", tmp_path, "--no-launch").output
    after = contents(tmp_path)
    assert [path.name for path in after if after[path] != before[path]] == [".relkit.json"]
    assert "keep their code and language" in said


def test_the_first_start_asks_and_later_ones_remember(tmp_path, monkeypatch):
    monkeypatch.setattr(_NamedTextIOWrapper, "isatty", lambda self: True, raising=False)
    relkit("start", "--dir", tmp_path, "--no-launch", input="uk\nбез цифр\n0457\n")
    (tmp_path / LAB).unlink()
    relkit("start", "--dir", tmp_path, "--no-launch")
    whose = identity(tmp_path / LAB)
    assert (whose.code, whose.lang) == ("0457", "uk")


def test_bad_input_gets_one_message_and_writes_nothing(tmp_path):
    out = tmp_path / "out"
    bad = tmp_path / "bad.csv"
    bad.write_text("name,code\nAnn,12\nBob,none\n", encoding="utf-8")
    assert "not a student code" in refusal("start", "abc", "--dir", out, "--no-launch")
    assert "not a student code" in refusal("solve", "12", "abc", "--out", out)
    assert "Did you mean 'redundancy'" in refusal("key", "1", "--lab", "redundansy")
    assert "ow 3" in refusal("solve", "--roster", bad, "--out", out)
    assert "gone.csv" in refusal("key", "--roster", tmp_path / "gone.csv")
    assert "at least one" in refusal("key")
    assert "--out" in refusal("key", "1", "--format", "xlsx")
    assert "replace the roster" in refusal("key", "--roster", bad, "--out", bad)
    assert "bad.csv" in refusal("key", "1", "--lab", "redundancy", "--out", bad / "key.json")
    assert not out.exists()


def test_the_key_has_the_stable_names():
    entries = {e["lab"]: e for e in json.loads(relkit("key", "0457", "--format", "json").stdout)}
    assert list(entries) == [
        *("redundancy", "markov", "life-test", "empirical", "network"),
        *("laws", "records", "structures", "renewal", "physics"),
    ]
    for lab, given, answers in (
        ("redundancy", "failure_rate alpha", "t p1 p2 p3 p4 p5 w2 w3 w4 w5"),
        ("markov", "variant", "unavailability mean_down_time mean_up_time gain textbook_down_time"),
        (
            "life-test",
            "scale shape uniforms",
            "mean variance moment_scale moment_shape kolmogorov_d mle_scale mle_shape "
            "exponential_mean",
        ),
    ):
        assert entries[lab]["code"] == "0457"
        assert set(given.split()) <= set(entries[lab]["given"])
        assert set(answers.split()) <= set(entries[lab]["answers"])


def test_the_key_is_the_same_in_every_format(tmp_path, roster):
    common = ("key", "--roster", roster, "--lab", "redundancy")
    for name in ("key.json", "key.csv", "key.xlsx"):
        relkit(*common, "--lang", "uk", "--out", tmp_path / name)
    ceiling = json.loads((tmp_path / "key.json").read_bytes())[0]["answers"]["ceiling"]
    assert ceiling == pytest.approx(40)

    text = (tmp_path / "key.csv").read_text(encoding="utf-8-sig")
    row = next(r for r in csv.DictReader(text.splitlines()) if r["name"] == "ceiling")
    assert (row["student"], float(row["value"])) == ("Олена Їжак", ceiling)
    assert relkit(*common, "--format", "csv").stdout.splitlines() == text.splitlines()

    rows = list(openpyxl.load_workbook(tmp_path / "key.xlsx")["redundancy"].rows)
    assert [(c.value, c.data_type) for c in rows[-1][:2]] == [("=SUM(A1)", "s"), ("0457", "s")]
    by_name = {r[3].value: [c.value for c in r[2:] if c.value is not None] for r in reversed(rows)}
    assert by_name["ceiling"][2:] == pytest.approx([ceiling])
    assert by_name["t"][0].startswith("Завдання 2. ")
    assert by_name["t"][2:] == pytest.approx([10 * 10 ** (i / 5) for i in range(14)])
    assert "Question 1: why_cold_wins" in relkit(*common).stdout
    assert "Олена Їжак" in relkit(*common).stdout


def test_solve_runs_each_students_solution(tmp_path, roster):
    out = tmp_path / "out"
    result = relkit("solve", "--roster", roster, "--lab", "intro", "--out", out, "--workers", 2)
    assert "2/2" in result.stderr
    for folder, hours in (("КН-21_047", 1270), ("0457", 1370)):
        text = (out / folder / "00-intro.ipynb").read_text(encoding="utf-8")
        assert f"last {hours} hours" in text and "Marks so far: 6 of 6" in text


def test_a_users_own_backend_costs_no_figure(monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    cell = nbformat.v4.new_code_cell("import matplotlib.pyplot as plt\nplt.plot([1])\nplt.show()")
    (shown,) = notebooks.execute(nbformat.v4.new_notebook(cells=[cell])).cells[0].outputs
    assert "image/png" in shown.data


def test_solve_never_replaces_a_students_notebook(tmp_path):
    relkit("start", "0457", "--dir", tmp_path / "0457", "--no-launch")
    before = contents(tmp_path)
    assert "not a generated solution" in refusal("solve", "0457", "--out", tmp_path)
    assert contents(tmp_path) == before


def test_build_check_notices_a_stale_output_and_a_missing_lab(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "solutions").mkdir()
    solution = shutil.copy(ROOT / "solutions" / "00-intro.ipynb", tmp_path / "solutions")
    text = (tmp_path / solution).read_text(encoding="utf-8")
    (tmp_path / solution).write_text(text.replace("8760", "8761"), encoding="utf-8")
    said = relkit("build", "--check", "--lab", "intro", status=1).stderr
    assert said.count(".ipynb is stale") == said.count("terms.md is stale") == 2
    assert not (tmp_path / "labs").exists()
