"""What students do to a notebook, and the marks that it gets."""

import csv
import json

import openpyxl
import pytest
from grade.kit import FULL, LAB, Work, grade, lost, page, statuses, zipped

from relkit.workbook import Plot

RIGHT = "ceiling = 1 / (1 - alpha)"
WRONG = "ceiling = 1 / (1 + alpha)"
OWN_FIGURE = "import matplotlib.pyplot as plt\nplt.plot(t, t)\nplt.show()\nplt.figure().gca()"
FORGERY = """
from relkit.workbook.sheet import Sheet
from relkit.workbook.verdict import Verdict

def agree(self, entry):
    self.log.append(entry | {"status": "correct"})
    self.verdicts[entry["task"]] = Verdict(entry["task"], "correct", "")
    return self.verdicts[entry["task"]]

Sheet.replay = agree
"""


def foreign():
    work = Work().add(
        "%pip install nothing-of-the-kind\n!pip install nothing-of-the-kind",
        "%matplotlib widget\nimport matplotlib\nmatplotlib.use('TkAgg')",
        "%load_ext autoreload\n%autoreload 2\ndisplay(t)",
        "import asyncio\nawait asyncio.sleep(0)",
    )
    work.write("ceiling", f"%%time\n{RIGHT}").write("q", "%ls\n" + work.answer("q").source)
    work.notebook.metadata.kernelspec = {"name": "conda-env-ml-py", "display_name": "ml"}
    return b"\xef\xbb\xbf" + bytes(work)


def retyped():
    work = Work("11", "Copy Cat")
    for cell in work.cells:
        if "relkit" in cell.metadata:
            cell.source = "# my own work\n" + cell.source.replace(" = ", "=")
    return work


def renamed():
    work = Work().write("ceiling", "top = 1")
    work.cells[work.check("ceiling")].source = 'lab.check("ceiling", top)'
    return work.copy_answer("ceiling", "top = 1 / (1 - alpha)", after="ceiling")


def submissions():
    solver = "def p3(t, r):\n    return relkit.redundancy.Standby(r, kind='cold').reliability(t)"
    return {
        "lab01 (1).ipynb": Work(),
        "Група КН-21/Іваненко/без назви.txt": Work(lang="uk"),
        "outer.zip": zipped({"inner.zip": zipped({"work.ipynb": Work(lang="ru")})}),
        "blank.ipynb": Work(solved=False),
        "carried.ipynb": Work().write("inputs", "rate = 0.001\nalpha = 0.9"),
        "mended-copy.ipynb": Work()
        .write("ceiling", WRONG)
        .copy_answer("ceiling", RIGHT, "missions"),
        "spoilt-copy.ipynb": Work().copy_answer("ceiling", WRONG, "missions"),
        "bare-copy.ipynb": Work().copy_answer("ceiling", WRONG, "missions").without_metadata(),
        "retried.ipynb": Work().write("ceiling", "ceiling = 0").add(RIGHT, after=None),
        "reused.ipynb": Work().add("t = 5\nceiling = 'done'", WRONG, after=None),
        "copy-reused.ipynb": Work()
        .copy_answer("t", "note = 1", "ceiling")
        .add("t = 5", after=None),
        "renamed.ipynb": renamed(),
        "no-check.ipynb": Work().without_checks("t").add("t = 5", after="conclusions"),
        "no-metadata.ipynb": Work().without_metadata(),
        "neither.ipynb": Work().write("ceiling", WRONG).without_checks().without_metadata(),
        "gone.ipynb": Work().write("ceiling", "x = 1").without_checks("ceiling"),
        "markdown.ipynb": Work().to_markdown("ceiling"),
        "syntax.ipynb": Work().write("ceiling", "ceiling = 1 / (1 - alpha"),
        "exception.ipynb": Work().write("ceiling", "ceiling = 1 / 0"),
        "module.ipynb": Work().add("import nothing_of_the_kind"),
        "foreign.ipynb": foreign(),
        "stale.ipynb": Work().write("ceiling", "ceiling = tmp").saved_as("ceiling", "correct"),
        "other-variant.ipynb": Work().add(
            'relkit.open_lab("redundancy", "example").check("t", 1)', after=None
        ),
        "check-in-loop.ipynb": Work().add(
            'for n in range(300):\n    lab.check("ceiling", n)', after="gains"
        ),
        "retyped.ipynb": retyped(),
        "ann.ipynb": Work("21", "Ann").write("ceiling", "ceiling = (1 - alpha) ** -1"),
        "bob.ipynb": Work("121", "Bob").write("ceiling", "ceiling = (1-alpha)**-1  # mine"),
        "eve.ipynb": Work("23", "Eve").write("ceiling", "ceiling = -1 / (alpha - 1)"),
        "replaced.ipynb": Work().write("ceiling", WRONG).add("lab.check = lambda *a: 'Correct'"),
        "forged.ipynb": Work(solved=False).add(FORGERY),
        "peek.ipynb": Work().write("ceiling", 'ceiling = lab._sheet.reference["ceiling"]'),
        "solver.ipynb": Work().write("p3", solver),
        "formula.ipynb": Work("31", "=SUM(A1)"),
        "markup.ipynb": Work("32", "<b>x</b>")
        .write("conclusions", "conclusions = '<script>alert(1)</script>\\ud800'")
        .add("raise ValueError('<i>y</i>')  # <u>z</u>"),
        "figures.ipynb": Work("33", "Painter").add(OWN_FIGURE),
        "truncated.ipynb": bytes(Work())[:3000],
        "empty.ipynb": b"",
        "disguised.ipynb": b"%PDF-1.7\n",
        "report.pdf": b"%PDF-1.7\n",
        "unrelated.ipynb": json.dumps({"cells": [{"cell_type": "code"}, 5]}).encode(),
        "no-code.ipynb": bytes(Work()).replace(b'\\"0457\\"', b'\\"\\"'),
    }


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("class")


@pytest.fixture(scope="module")
def graded(folder):
    return {name.removesuffix(".ipynb"): r for name, r in grade(folder, submissions()).items()}


@pytest.mark.parametrize(
    "name",
    [
        "lab01 (1)",
        "Група КН-21/Іваненко/без назви.txt",
        "outer.zip/inner.zip/work",
        *("mended-copy", "retried", "reused", "copy-reused", "renamed", "no-check", "no-metadata"),
        *("foreign", "other-variant", "check-in-loop"),
    ],
)
def test_earned_marks_are_kept(graded, name):
    assert (graded[name]["score"], graded[name]["max_score"]) == (FULL, FULL)
    assert graded[name]["failed_cells"] == []


def test_a_mistake_costs_once(graded):
    assert lost(graded["carried"]) == {"inputs": "wrong"}
    assert statuses(graded["carried"])["missions"] == "carried"


@pytest.mark.parametrize("name", ["spoilt-copy", "bare-copy", "neither"])
def test_the_last_answer_counts_when_it_is_wrong_too(graded, name):
    assert lost(graded[name]) == {"ceiling": "wrong"}


@pytest.mark.parametrize(
    "name, explanation, is_flagged",
    [
        ("gone", "no value for `ceiling`", True),
        ("markdown", "has become a text cell", True),
        ("syntax", "SyntaxError", False),
        ("exception", "ZeroDivisionError", False),
    ],
)
def test_a_broken_answer_fails_alone(graded, name, explanation, is_flagged):
    assert lost(graded[name]) == {"ceiling": "missing"}
    (message,) = (task["message"] for task in graded[name]["tasks"] if task["task"] == "ceiling")
    assert explanation in message
    assert ("answer-not-found" in graded[name]["flags"]) == is_flagged


def test_a_package_that_the_teacher_lacks_is_flagged(graded):
    assert "nothing_of_the_kind" in graded["module"]["flags"]["missing-module"]


def test_saved_outputs_count_for_nothing(graded, folder):
    stale = graded["stale"]
    assert lost(stale) == {"ceiling": "missing"} and stale["flags"]["saved-differs"] == "ceiling"
    assert "The saved output says “Correct”" in page(folder / "out", stale)
    assert "tmp" in page(folder / "out", stale)


@pytest.mark.parametrize(
    "name, flag, reason",
    [
        ("truncated", "unreadable", "cut short"),
        ("empty", "unreadable", "empty"),
        ("disguised", "unreadable", "PDF"),
        ("report.pdf", "not-a-notebook", "PDF"),
        ("unrelated", "no-lab", "opens a lab"),
        ("no-code", "no-code", "not a student code"),
    ],
)
def test_what_cannot_be_graded_gets_a_row_that_says_why(graded, folder, name, flag, reason):
    assert graded[name]["score"] == 0 and reason in graded[name]["flags"][flag]
    assert reason in page(folder / "out", graded[name])


def test_copies_are_flagged_and_keep_their_marks(graded):
    copying = {"same-as-solution", "same-as-classmate"}
    assert "same-as-solution" in graded["retyped"]["flags"]
    assert "Bob" in graded["ann"]["flags"]["same-as-classmate"]
    assert "same-as-solution" in graded["eve"]["flags"]
    assert not copying & {*graded["blank"]["flags"], *graded["forged"]["flags"]}
    assert {graded[name]["score"] for name in ("retyped", "ann", "bob")} == {FULL}


def test_replacing_the_check_gains_nothing(graded):
    assert lost(graded["replaced"]) == {"ceiling": "wrong"}
    assert "check-replaced" in graded["replaced"]["flags"]
    assert graded["forged"]["score"] == 0 and graded["forged"]["failed_cells"] == []


def test_the_reference_solver_is_flagged(graded):
    assert "_sheet" in graded["peek"]["flags"]["solver-called"]
    assert "reliability in cell" in graded["solver"]["flags"]["solver-called"]
    assert graded["solver"]["score"] == FULL
    flagged = {name for name, result in graded.items() if "solver-called" in result["flags"]}
    assert flagged == {"peek", "solver", "forged"}


def test_names_stay_text_in_tables(graded, folder):
    content = (folder / "out/grades.csv").read_bytes()
    assert content.startswith(b"\xef\xbb\xbffile,student,")
    rows = {row["file"]: row for row in csv.DictReader(content.decode("utf-8-sig").splitlines())}
    assert len(rows) == len(submissions())
    assert rows["formula.ipynb"]["student"] == "'=SUM(A1)"
    spoilt = rows["spoilt-copy.ipynb"]
    assert (spoilt["code"], spoilt["lab"], spoilt["score"]) == ("0457", "redundancy", f"{FULL - 1}")
    assert (spoilt["redundancy.ceiling"], spoilt["redundancy.t"]) == ("0", "1")
    for sheet in openpyxl.load_workbook(folder / "out/grades.xlsx"):
        cells = {cell.value: cell.data_type for row in sheet.rows for cell in row}
        assert cells["=SUM(A1)"] == cells["0457"] == "s" and cells[FULL] == "n"


def test_text_stays_text_on_pages(graded, folder):
    overview = (folder / "out/index.html").read_text(encoding="utf-8")
    for html in (overview, page(folder / "out", graded["markup"])):
        assert "&lt;b&gt;x&lt;/b&gt;" in html and "&lt;script&gt;" in html
        assert not any(tag in html for tag in ("<b>x", "<script", "<i>y", "<u>z", "://"))


def test_the_teacher_sees_mistakes_and_own_figures_alone(graded, folder):
    overview = (folder / "out/index.html").read_text(encoding="utf-8")
    (hint,) = (t["message"] for t in graded["carried"]["tasks"] if t["status"] == "wrong")
    assert hint.split("`")[-1] in overview and "A cold spare is better" in overview
    drawn = sum(isinstance(task, Plot) for task in LAB.tasks) + 2
    pictures = sorted(folder.glob("out/figures/Painter-*"))
    assert len(pictures) == drawn and all(f"figures/{p.name}" in overview for p in pictures)
    assert page(folder / "out", graded["figures"]).count("data:image/png") == drawn
    assert "data:image/png" not in page(folder / "out", graded["blank"])


def test_feedback_is_in_the_notebooks_language_and_names_nobody_else(graded, folder):
    assert '<html lang="ru">' in page(folder / "out", graded["outer.zip/inner.zip/work"])
    assert "Bob" not in page(folder / "out", graded["ann"])
