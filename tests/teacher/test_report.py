import base64
import json
import re
from dataclasses import replace

import nbformat
import pytest
from commands import ROOT, refusal, relkit
from exports import assert_word_can_open, both_formats, docx_parts, exported, pdf_text, png
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from relkit import course
from relkit.teacher import lesson
from relkit.workbook import Lab, handin
from relkit.workbook.problems import OpenQuestion
from relkit.workbook.sheet import Sheet
from relkit.workbook.verdict import Verdict


@pytest.mark.parametrize("name", course.names())
def test_every_lab_makes_both_reports(tmp_path, name):
    source = ROOT / "solutions" / course.load(name).notebook
    outputs = [
        o for cell in json.loads(source.read_bytes())["cells"] for o in cell.get("outputs", [])
    ]
    for ending in ("docx", "pdf"):
        out = tmp_path / f"r.{ending}"
        assert not relkit("report", source, "--out", out, "--name", "Олена Їжак").stderr
    body, text = docx_parts(tmp_path / "r.docx")
    assert body.count("<pic:pic>") == sum("image/png" in o.get("data", {}) for o in outputs)
    assert "<m:oMath>" in body and "<w:tbl>" in body
    assert_word_can_open(tmp_path / "r.docx")
    # What LibreOffice draws as a red question mark: a bare &, * or |, or a leading equals sign.
    operator = '<m:r>(<m:rPr><m:sty m:val="p" /></m:rPr>)?<m:t>'
    assert not re.search(f"{operator}(&amp;|[*∗|])<|<m:oMath>{operator}=", body)
    for text_of_report in (text, pdf_text(tmp_path / "r.pdf")):
        assert "Олена Їжак" in text_of_report and "Your conclusions" in text_of_report
        assert not re.search(
            r"\$|\\[a-z]{3}|lab\.check\(|<Figure|worked example\.|Your progress", text_of_report
        )


def test_a_students_text_stays_text(tmp_path):
    name = "<b>Ї</b> *x* $a$ #read(1) @x"
    notebook = lesson.render(course.load("redundancy"), "КН-21/047", name=name, group="=A1")
    (tmp_path / "work").mkdir()
    (tmp_path / "work" / "mine.png").write_bytes(png())
    (tmp_path / "private.png").write_bytes(png())
    attached = {"a.png": {"image/png": base64.b64encode(png()).decode()}}
    notebook.cells += [
        new_markdown_cell("```\nan unclosed fence"),
        new_markdown_cell(
            "![](mine.png) ![outside](../private.png) ![](attachment:a.png)", attachments=attached
        ),
        new_markdown_cell("\\begin{align}a &= b\\end{align}\n\n$\\nosuch{x}$ “tag” [up](#none)"),
        new_code_cell(
            "1/0", outputs=[new_output("error", ename="Oops", evalue="why", traceback=[])]
        ),
    ]
    nbformat.write(notebook, source := tmp_path / "work" / "lab.ipynb")
    for ending in ("docx", "pdf"):
        relkit("report", source, "--out", tmp_path / f"r.{ending}")
    body, _ = docx_parts(tmp_path / "r.docx")
    assert body.count("<pic:pic>") == 2 and "&lt;b&gt;Ї" in body
    text = pdf_text(tmp_path / "r.pdf")
    for expected in (name, "=A1", "КН-21/047", "Variant: 47", "“tag”", "Oops: why", "0.00065"):
        assert expected in text
    assert "begin{align" not in text


def test_a_students_own_cells_look_as_in_jupyter(tmp_path):
    def shown(**data):
        return new_output("display_data", {k.replace("_", "/"): v for k, v in data.items()})

    widget = shown(text_plain="IntSlider(value=2)")
    widget.data["application/vnd.jupyter.widget-view+json"] = {}
    slider = shown(image_png=base64.b64encode(png()).decode(), text_plain="<Figure>\nGain: 31.")
    notebook = lesson.render(course.load("redundancy"), "047")
    notebook.cells += [
        new_markdown_cell("one<br>two <b>bold</b><!-- hidden --> $ \\alpha $ `$ kept $`"),
        new_markdown_cell("$$\n\\beta\n- q\n$$\n\n<table><tr><td>cell</td></tr></table>"),
        new_markdown_cell("$A \\cap \\partial B$ $a \\otimes b$"),
        new_code_cell("f()", outputs=[widget, slider, shown(text_plain="Text(0.5, 1.0, 'T')")]),
    ]
    nbformat.write(notebook, source := tmp_path / "lab.ipynb")
    relkit("report", source, "--out", tmp_path / "r.pdf")
    text = pdf_text(tmp_path / "r.pdf")
    assert re.search(r"one\ntwo bold.*\$ kept \$.*cell.*Gain: 31", text, re.S)
    assert not re.search(r"<|hidden|\\(alpha|beta|cap)|IntSlider|Text\(", text)


def shown(thing):
    bundle = thing._repr_mimebundle_()
    data, metadata = bundle if isinstance(bundle, tuple) else (bundle, {})
    return new_output("display_data", data, metadata=metadata)


@pytest.fixture
def with_defence(monkeypatch):
    """Every lab ends with a question and a practice problem."""
    load, questions = course.load, [OpenQuestion("Why is a state a state?", "")]
    ending = {"open_questions": questions, "problems": [object()]}
    monkeypatch.setattr(course, "load", lambda *names: replace(load(*names), **ending))


def worked_notebook(**changes):
    """Lab 2 with one right answer, one wrong, and all that a student may add around them."""
    spec = replace(course.load("markov"), **changes)
    notebook, lab = lesson.render(spec, "0457"), Lab(spec, "0457")
    picture = new_output("display_data", {"image/png": base64.b64encode(png()).decode()})
    g = lab.given
    outputs = {
        'lab.check("single"': shown(lab.check("single", g.lam0 / (g.lam0 + g.mu))),
        'lab.check("gain"': shown(lab.check("gain", 12345)),
        "lab.practice()": new_output("display_data", {"text/html": "<p>A practice problem</p>"}),
        "problem.check(": shown(Verdict("practice", "unanswered", "Put your number")),
        "lab.hand_in()": new_output("display_data", {"text/plain": "The buttons"}),
    }
    outputs |= dict.fromkeys(
        ["graph(server)", 'show("graph")', "plt.subplots", '"explore"'], picture
    )
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [output for key, output in outputs.items() if key in cell.source]
            cell.source = cell.source.replace('"""\n...\n"""', '"""\nMy *own* view.\n"""')
        elif "## Your system" in cell.source:
            cell.source += "\n\nTyped into the lesson."
        else:  # the lesson's wording when the notebook was handed out
            cell.source = cell.source.replace("The signals of a", "Signals at some")
    hint = shown(lab.hint("gain"))
    notebook.cells += [
        new_code_cell('lab.hint("gain")', outputs=[hint]),
        new_code_cell('mine = 1\nlab.hint("gain")', outputs=[hint]),
        new_markdown_cell("My answer for the defence."),
    ]
    asides = [hint.data["text/plain"][:25], "practice", "problem.check", "Put your number"]
    asides += [
        "The buttons",
        "hand_in",
        "Prepare for the defence",
        "Why is a state",
    ]
    return notebook, g.lam0 / (g.lam0 + g.mu), asides


@both_formats
def test_the_short_report_is_the_students_work(tmp_path, ending, with_defence):
    settings = 'title = "A <b>course"\ninstitution = "Our school"\nteacher = "Dr Who"\n'
    (tmp_path / "course.toml").write_text(settings + "[marks.markov]\nsingle = 7.5", "utf-8")
    notebook, single, asides = worked_notebook(year="2031")
    text, body, warnings = exported(
        tmp_path, [], ending, "--short", "--course", tmp_path, base=notebook
    )
    assert warnings == ""
    in_order = ["Our school", "A <b>course", "Lab 2.", "0457", "2031", "Dr Who", "Given data"]
    in_order += [f"{single:.5g} ✓ Correct 7.5 / 7.5", "12345 ✗ Not right yet 0", "so far: 7.5 of"]
    in_order += ["Typed into the lesson.", "My *own* view.", "My answer for the defence."]
    if ending == "pdf":
        assert "Given data" not in pdf_text(tmp_path / "r.pdf").split("\f")[0]
    else:
        assert body.count("<pic:pic>") == 2  # not the lesson's example, nor the sliders
    assert re.search(".*".join(map(re.escape, in_order)), text)
    assert f"{single:.5g}" in text and single != worked_notebook()[1]
    assert not [each for each in [*asides, "railway", "import ", "Marks: "] if each in text]


def test_the_full_report_has_no_hints_practice_or_buttons(tmp_path, with_defence):
    notebook, single, asides = worked_notebook()
    text, body, _ = exported(tmp_path, [], "docx", base=notebook)
    for kept in ("railway", f"Your answer: {single:.5g}", "mine = 1", "My answer for the defence."):
        assert kept in text
    assert body.count("<pic:pic>") == 4 and not [each for each in asides if each in text]


def test_an_editor_that_drops_metadata_changes_no_result(tmp_path, with_defence):
    notebook, single, _ = worked_notebook()
    for number, cell in enumerate(notebook.cells):
        cell.update(id=f"c{number}", metadata={})
        for output in cell.get("outputs", []):
            output.metadata = {}
    text, body, _ = exported(tmp_path, [], "docx", "--short", base=notebook)
    assert f"{single:.5g} ✓ Correct" in text and "My *own* view." in text and "railway" not in text


def test_a_first_edition_keeps_its_tasks_and_marks(tmp_path):
    notebook = nbformat.read(ROOT / "tests/fixtures/submissions/markov-solved.ipynb", 4)
    first = course.load("markov", 1)
    for cell in notebook.cells:
        if task := re.match(r'lab\.check\("(\w+)', cell.source):
            mark = {"relkit": {"task": task[1], "status": "correct"}}
            cell.outputs = [new_output("display_data", {"text/plain": "✓ Correct."}, metadata=mark)]
    cells = [new_markdown_cell("Mine.")]
    text, _, warnings = exported(tmp_path, cells, "docx", "--short", base=notebook)
    assert first.max_score != course.load("markov").max_score and "no values" in warnings
    assert f"so far: {first.max_score} of {first.max_score}." in text and text.endswith("Mine.")
    assert len(text) < 5000


def test_the_button_makes_the_short_report_and_warns(tmp_path, monkeypatch):
    notebook = lesson.render(spec := course.load("markov"), "0457")
    notebook.cells.append(new_markdown_cell("![](gone.png)"))
    nbformat.write(notebook, source := tmp_path / "lab.ipynb")
    monkeypatch.setenv("JPY_SESSION_NAME", str(source))
    said = [part["text/plain"] for part in handin.report(Sheet(spec, "0457"), "docx")]
    assert "lab.docx" in said[0] and "Left out of the report: the picture gone.png" in said[1]
    text = docx_parts(tmp_path / "lab.docx")[1]
    assert "Given data" in text and "railway" not in text


def test_an_unrun_notebook_gets_a_warning(tmp_path):
    result = relkit("report", ROOT / "labs" / "01-redundancy.ipynb", "--out", tmp_path / "r.docx")
    assert "no saved results" in result.stderr


def test_bad_input_is_refused_and_an_older_report_stays(tmp_path):
    (out := tmp_path / "r.pdf").write_bytes(b"older")
    source = tmp_path / "lab.ipynb"
    for content, cause in (
        (b"", "empty"),
        (b'{"cells": [', "cut short"),
        (b'{"cells": []}', "not a lab"),
    ):
        source.write_bytes(content)
        assert cause in refusal("report", source, "--out", out)
    assert ".pdf or .docx" in refusal("report", ROOT / "labs" / "02-markov.ipynb", "--out", source)
    assert out.read_bytes() == b"older"
