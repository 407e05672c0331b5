import os

import pytest
from jupyterlab_driver import BROWSER, workbook_in_browser
from playwright.sync_api import expect

from relkit import course

pytestmark = pytest.mark.skipif(
    not BROWSER and not os.environ.get("CI"), reason="Chromium is not on PATH"
)
# pandas leaves the cell's own figure empty, and makes another.
GAINS_BY_PANDAS = """\
import matplotlib.pyplot as plt, pandas as pd
fig, ax = plt.subplots()
x = np.geomspace(10, 4000, 30)
q = 1 - np.exp(-rate * x)
ideal = [q**2, 1 - (1 + rate * x) * (1 - q)]
spared = ideal + [0.975 * each + 0.025 * q for each in ideal]
pd.DataFrame([q / each for each in spared], columns=x).T.plot(xlabel="t", loglog=True)
plt.show()"""
TUTOR = {
    "en": ("Line 1: look at the brackets", "Hint 3 of 3", "is Cyrillic", "stopped with an error"),
    "uk": ("Рядок 1: перевірте дужки", "Підказка 3 з 3", "кирилична", "зупинилася з помилкою"),
    "ru": (
        "Строка 1: проверьте скобки",
        "Подсказка 3 из 3",
        "кириллическая",
        "остановилась с ошибкой",
    ),
}


def test_a_student_is_tutored_in_each_language(tmp_path):
    with workbook_in_browser(tmp_path, "40", height=1100) as open_notebook:
        lab = open_notebook("00-intro.ipynb")
        lab.run("CODE =")
        for lang, (slip, hint, letter, crashed) in TUTOR.items():
            lab.run(
                "open_lab",
                f'import numpy as np, relkit\nlab = relkit.open_lab("intro", CODE, "{lang}")',
            )
            lab.run("rate =", "rate = 2 / lab.given.mean_life + lab.given.mean_life")
            verdict = lab.run('check("rate"')
            expect(verdict).to_contain_text(slip)
            expect(verdict).to_contain_text("1200")
            for _step in range(3):
                hints = lab.run('hint("rate")')
            expect(hints).to_contain_text(hint)
            expect(lab.run("rate =", "rate = 1 / lab.given.mеan_life")).to_contain_text(letter)
            expect(lab.run('check("rate"')).to_contain_text(crashed)
            lab.page.screenshot(path=tmp_path / f"tutor-{lang}.png")
        search = "from scipy.optimize import brentq\nrate = brentq(lambda x: x + 1, 0, 1)"
        failure = lab.run("rate =", search)
        expect(failure).to_contain_text("одинаковый знак")
        expect(failure).not_to_contain_text("_zeros_py")
        lab.page.screenshot(path=tmp_path / "tutor-brentq.png")


def test_a_student_works_in_jupyterlab(tmp_path):
    with workbook_in_browser(tmp_path) as open_notebook:
        lab = open_notebook("01-redundancy.ipynb")
        lab.run("CODE =", 'CODE = "no digits"')
        expect(lab.run("open_lab")).to_contain_text("is not a student code")
        lab.run("CODE =", 'CODE = "КН-21/047"')
        expect(lab.run("open_lab")).to_contain_text("Student code: КН-21/047")

        lab.run("rate =", "rate = 0.001\nalpha = 0.96")
        expect(lab.run('check("inputs"')).to_contain_text("s₁ and s₂ are swapped")
        lab.run("rate =", 'rate = 0.00085\nalpha = "0,975"')
        expect(lab.run('check("inputs"')).to_contain_text("Correct.")

        lab.run("fig, ax", GAINS_BY_PANDAS)
        expect(lab.run('check("gain_plot"')).to_contain_text("Name the vertical axis")
        lab.run("fig, ax", GAINS_BY_PANDAS.replace("loglog=True", 'loglog=True, ylabel="W"'))
        expect(lab.run('check("gain_plot"')).to_contain_text("Correct.")

        explorer = lab.run('show("explore")')
        picture = explorer.locator("img.widget-image")
        expect(picture).to_have_js_property("naturalWidth", 680)
        before, address = picture.screenshot(), picture.get_attribute("src")
        explorer.locator(".noUi-base").last.click(position={"x": 20, "y": 1})
        expect(picture).not_to_have_attribute("src", address)
        expect(picture).to_have_js_property("naturalWidth", 680)
        assert picture.screenshot() != before

        lab.run("hand_in")
        lab.command("docmanager:save")
        lab.run("i = np.arange", "t = 10 ** (1 + np.arange(14) / 5)")
        expect(lab.run('check("t"')).to_contain_text("Correct.")
        hand_in, total = lab.cell("hand_in"), course.load("redundancy").max_score
        hand_in.get_by_text("Check the saved file").click()
        expect(hand_in).to_contain_text(f"for code КН-21/047: 3 of {total}")
        expect(hand_in).to_contain_text("not in the saved file: Task 2")
        hand_in.get_by_text("Report as PDF").click()
        expect(hand_in).to_contain_text("01-redundancy.pdf")
        assert (tmp_path / "workbook" / "01-redundancy.pdf").read_bytes().startswith(b"%PDF")
