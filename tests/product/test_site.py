"""A teacher's own course as a site, and a student's whole way through it in Chromium."""

import csv
import json
import os
import sys
import threading
import zipfile
from contextlib import closing
from http.client import HTTPConnection

import pytest
from commands import refusal, relkit
from installing import call
from jupyterlab_driver import BROWSER
from playwright.sync_api import expect
from pyodide_folder import pyodide_folder
from site_driver import CLASSROOM, SiteNotebook, browser_page, downloaded, hosted

from relkit import course
from relkit.teacher import lesson
from relkit.teacher.site import preview

CODE = "КН-21/047"
LAB_1 = "01-redundancy.ipynb"
COURSE = """\
title = "Надійність <систем>"
lang = "uk"
labs = ["redundancy", "pumps"]
[marks.redundancy]
t = 7
"""


def make_course(folder):
    relkit("init", folder)
    relkit("new-lab", "pumps", "--course", folder)
    (folder / "course.toml").write_text(COURSE, encoding="utf-8")
    return folder


def solutions():
    cells = lesson.render(course.load("redundancy"), CODE, "uk", solved=True).cells
    return {cell.id: cell.source for cell in cells if "relkit" in cell.metadata}


@pytest.mark.skipif(not BROWSER and not os.environ.get("CI"), reason="Chromium is not on PATH")
def test_a_student_works_on_the_site(tmp_path):
    home, out = make_course(tmp_path / "курс"), tmp_path / "host" / "reliability"
    build = ("site", "--out", out, "--course", home, "--pyodide", pyodide_folder())
    call(sys.executable, "-m", "relkit", *build)
    with hosted(out.parent) as host, browser_page(tmp_path / "profile") as page:
        address = f"http://{CLASSROOM}:{host.server_port}/reliability/"
        page.goto(address)
        expect(page.locator("h1")).to_have_text("Надійність <систем>")
        expect(page.locator(".note")).to_contain_text("лише в цьому браузері")
        expect(page.locator("a[href*='.ipynb']")).to_have_count(3)
        page.locator(f"a[href*='{LAB_1}']").click()
        lab = SiteNotebook(page)
        lab.run("CODE =", f'CODE = "{CODE}"\nNAME = "Олена <Ї>"')
        expect(lab.run("open_lab")).to_contain_text(f"Шифр: {CODE}")
        lab.run("rate =", "rate = 0.001\nalpha = 0.96")
        expect(lab.run('check("inputs"')).to_contain_text("Переплутано s₁ і s₂")
        assert 20 < host.megabytes() <= 45
        expect(lab.run_new('lab.hint("inputs")')).to_contain_text("Підказка 1 з 3")
        lab.run("rate =", "rate = 0.00085\nalpha = 0.975")
        expect(lab.run('check("inputs"')).to_contain_text("✓ Правильно")

        times = "i = np.arange(1, 15)\nt = 10 * 10 "
        expect(lab.run("i = np.arange", times + "^ ((i - 1) / 5)")).to_contain_text("як **, а не ^")
        lab.run("i = np.arange", times + "** (i - 1) / 5")
        expect(lab.run('check("t"')).to_contain_text("Рядок 2: перевірте дужки")
        own = lab.run_new('relkit.open_lab("pumps", CODE, "ru").check("pump", ...)')
        expect(own).to_contain_text("Нет ответа")

        # The rest is typed in unrun, so only the button's fresh run can earn the marks.
        lab.fill(solutions())
        lab.run("ceiling =", "ceiling = no_such_name")
        lab.run("hand_in").locator(".relkit-check").click()
        lab.wait_for_check()
        spec = course.load("redundancy")
        most = spec.max_score - spec.points("t") + 7
        marks = f"Набрано балів: {most - spec.points('ceiling')} з {most}."
        expect(lab.cell("hand_in")).to_contain_text(marks)

        explorer = lab.cell('show("explore")')
        picture = explorer.locator("img.widget-image")
        expect(picture).not_to_have_js_property("naturalWidth", 0)
        before, source = picture.screenshot(), picture.get_attribute("src")
        explorer.locator(".noUi-base").last.click(position={"x": 20, "y": 1})
        expect(picture).not_to_have_attribute("src", source)
        expect(picture).not_to_have_js_property("naturalWidth", 0)
        assert picture.screenshot() != before

        report = lab.print_report()
        for text in ("Олена <Ї>", "7 / 7", marks):
            expect(report).to_contain_text(text)
        assert report.locator("img").count() >= 3 and report.locator("mjx-container").count()
        assert "Підказка" not in report.inner_text()

        lab.wait_until_saved()
        (out / "CNAME").write_text("the teacher's own", encoding="utf-8")
        call(sys.executable, "-m", "relkit", *build)
        assert (out / "CNAME").exists()
        page.reload()
        expect(SiteNotebook(page, wait=False).cell("hand_in")).to_contain_text(marks)
        file = downloaded(page.locator("#relkit-bar .relkit-download"), tmp_path / "sent")

        page.goto(f"{address}edit/index.html?path=terms.md")
        expect(page.locator(".jp-RenderedMarkdown table").first).to_contain_text("відмов")

        page.goto(address)
        expect(page.locator("#saved")).to_contain_text(LAB_1)
        taken = downloaded(page.locator("#saved button"), tmp_path / "taken")
        assert sources(taken) == sources(file)
        page.once("dialog", lambda dialog: dialog.accept())
        page.locator("#clear").click()
        expect(page.locator("#saved li")).to_have_count(0)

        # Another address has its own storage, as another computer has.
        elsewhere = address.replace(CLASSROOM, "127.0.0.1")
        page.goto(elsewhere)
        page.locator("#file").set_input_files(home / "course.toml")
        expect(page.locator("#problem")).to_contain_text("course.toml")
        for name in (LAB_1, "01-redundancy (2).ipynb"):
            page.goto(elsewhere)
            page.locator("#file").set_input_files(file)
            expect(SiteNotebook(page, wait=False).cell("hand_in")).to_contain_text(marks)
            assert page.evaluate(f"{SiteNotebook.PANEL}.context.path") == name

    relkit("grade", file.parent, "--out", tmp_path / "graded", "--course", home)
    text = (tmp_path / "graded" / "grades.csv").read_text(encoding="utf-8-sig")
    (row,) = csv.DictReader(text.splitlines())
    assert f"Набрано балів: {row['score']} з {row['max_score']}." == marks


def sources(path):
    return ["".join(cell["source"]) for cell in json.loads(path.read_bytes())["cells"]]


def test_the_usual_site_holds_no_solution_and_no_pyodide(tmp_path):
    out = tmp_path / "site"
    relkit("site", "--out", out, "--course", make_course(tmp_path / "course"), "--lang", "ru")
    assert "Лабораторная работа 1" in (out / "index.html").read_text(encoding="utf-8")
    assert '"indexURL": "https://' in (out / "jupyter-lite.json").read_text(encoding="utf-8")
    assert not (out / "pyodide").exists()
    texts = [path.read_text(encoding="utf-8") for path in out.glob("files/*.ipynb")]
    with zipfile.ZipFile(out / "relkit" / "course.zip") as archive:
        assert not [name for name in archive.namelist() if name.endswith("/worked.py")]
        lessons = [name for name in archive.namelist() if name.endswith("lesson.md")]
        texts += [archive.read(name).decode() for name in lessons]
    assert len(texts) == 6
    for solution in ("10 * 10 ** ((i - 1) / 5)", "np.exp(-lab.given.rate * lab.given.hours)"):
        assert not [text for text in texts if solution in text]


def test_the_preview_serves_modules_as_scripts_and_finds_a_free_port(tmp_path):
    (tmp_path / "a.mjs").touch()
    with preview.server(tmp_path) as first, preview.server(tmp_path) as second:
        assert first.server_port != second.server_port
        threading.Thread(target=second.handle_request).start()
        with closing(HTTPConnection(*second.server_address)) as connection:
            connection.request("HEAD", "/a.mjs")
            assert connection.getresponse().headers["Content-Type"] == "text/javascript"


def test_a_folder_of_other_files_is_left_alone(tmp_path):
    (tmp_path / "index.html").write_text("mine", encoding="utf-8")
    assert "holds other files" in refusal("site", "--out", tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["index.html"]


@pytest.mark.parametrize(
    ("lock", "missing"),
    [("", "pyodide-lock.json"), ("[]", "pyodide-lock.json"), ('{"packages": {}}', "micropip")],
)
def test_a_pyodide_that_cannot_run_the_labs_is_refused(tmp_path, lock, missing):
    for name in ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip"):
        (tmp_path / name).touch()
    (tmp_path / "pyodide-lock.json").write_text(lock, encoding="utf-8")
    assert f"no usable {missing}" in refusal("site", "--out", tmp_path / "s", "--pyodide", tmp_path)
    assert not (tmp_path / "s").exists()
