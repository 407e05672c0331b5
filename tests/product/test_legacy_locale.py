"""The main path as on a Cyrillic Windows: cp1251 by default, and UTF-8 mode off."""

import csv
import json
import os
import shutil
import subprocess
import sys

import pytest


@pytest.fixture
def in_cp1251(tmp_path):
    if not shutil.which("localedef") and not os.environ.get("CI"):
        pytest.skip("localedef is not installed")
    if b"\x98" in os.fsencode(sys.prefix):  # as in a UTF-8 "И"; cp1251 has no such character
        pytest.skip("under cp1251, Python could not name its own folder")
    subprocess.run(
        ["localedef", "-i", "uk_UA", "-f", "CP1251", tmp_path / "uk_UA.CP1251"], check=True
    )
    env = {k: v for k, v in os.environ.items() if k != "PYTHONIOENCODING"}
    env |= {"LOCPATH": str(tmp_path), "LC_ALL": "uk_UA.CP1251", "PYTHONUTF8": "0"}
    home = tmp_path / native("Олена Ї")
    home.mkdir()

    def python(*args):
        done = subprocess.run(
            [sys.executable, *map(native, args)], cwd=home, env=env, capture_output=True
        )
        assert done.returncode == 0, done.stderr.decode("cp1251")[-2000:]
        return done.stdout.decode("cp1251")

    assert python("-c", "import locale; print(locale.getpreferredencoding())").strip() == "CP1251"
    return home, python


def native(text):
    return os.fsdecode(text.encode("cp1251"))


def test_a_mixed_class_from_roster_to_report(in_cp1251):
    home, python = in_cp1251

    def relkit(*args):
        return python("-m", "relkit", *args)

    assert "Олена Ї" in relkit("start", "КН-21/047", "--lang", "uk", "--no-launch")
    (home / "roster.csv").write_bytes("ПІБ;Шифр\nОлена Їжак;КН-21/047\n".encode("cp1251"))
    assert "Олена Їжак" in relkit("key", "--roster", "roster.csv")
    key = json.loads(relkit("key", "--roster", "roster.csv", "--format", "json"))
    assert key[0]["student"] == "Олена Їжак"

    relkit("solve", "--roster", "roster.csv", "--lab", "markov", "--lang", "uk", "--out", "Здано")
    relkit("solve", "27", "--lab", "markov", "--lang", "ru", "--out", "Здано")
    shutil.copy(home / "workbook" / "01-redundancy.ipynb", home / native("Здано"))
    relkit("grade", "Здано", "--roster", "roster.csv", "--out", "Оцінки")
    text = (home / native("Оцінки") / "grades.csv").read_text(encoding="utf-8-sig")
    rows = list(csv.DictReader(text.splitlines()))
    assert {(r["code"], r["lab"], int(r["score"]) / int(r["max_score"])) for r in rows} == {
        ("КН-21/047", "markov", 1),
        ("27", "markov", 1),
        ("КН-21/047", "redundancy", 0),
    }

    for report in ("Звіт.pdf", "Звіт.docx"):
        relkit("report", "Здано/КН-21_047/02-markov.ipynb", "--out", report)
        assert (home / native(report)).stat().st_size > 50_000
    assert "81.87" in relkit(
        "fit", "workbook/data/ball_bearings.csv", "--law", "weibull", "--lang", "uk"
    )
    assert "0.88899" in relkit("network", "workbook/data/abilene.csv", "--p", "0.9")
