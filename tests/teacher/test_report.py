import base64
import io
import json
import re
import shutil
import subprocess
import zipfile

import nbformat
import pytest
from commands import ROOT, refusal, relkit
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output
from PIL import Image

from relkit import course
from relkit.teacher import lesson
from relkit.teacher.report.docx import group_brackets


def docx_parts(path):
    with zipfile.ZipFile(path) as archive:
        body = archive.read("word/document.xml").decode("utf-8")
    return body, "".join(re.findall(r"<w:t[ >][^<]*|<w:t>", body)).replace(
        '<w:t xml:space="preserve">', ""
    )


def pdf_text(path):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    return subprocess.check_output(["pdftotext", "-enc", "UTF-8", path, "-"], encoding="utf-8")


def png():
    Image.new("RGB", (40, 20)).save(data := io.BytesIO(), "PNG")
    return data.getvalue()


@pytest.mark.parametrize("name", course.names())
def test_every_lab_makes_both_reports(tmp_path, name):
    source = ROOT / "solutions" / course.load(name).notebook
    outputs = [
        o for cell in json.loads(source.read_bytes())["cells"] for o in cell.get("outputs", [])
    ]
    for ending in ("docx", "pdf"):
        relkit("report", source, "--out", tmp_path / f"r.{ending}", "--name", "Олена Їжак")
    body, text = docx_parts(tmp_path / "r.docx")
    assert body.count("<pic:pic>") == sum("image/png" in o.get("data", {}) for o in outputs)
    assert "<m:oMath>" in body and "<w:tbl>" in body
    for text_of_report in (text, pdf_text(tmp_path / "r.pdf")):
        assert "Олена Їжак" in text_of_report and "Your conclusions" in text_of_report
        assert not re.search(r"\$|\\[a-z]{3}|lab\.check\(|<Figure", text_of_report)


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
        new_markdown_cell(
            "\\begin{align}a &= b\\end{align}\n\n$\\nosuch{x}$ <i>tag</i> [up](#none)"
        ),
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
    for expected in (name, "=A1", "КН-21/047", "Variant: 47", "<i>tag</i>", "Oops: why", "0.00065"):
        assert expected in text
    assert "begin{align" not in text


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


def test_brackets_under_a_power_are_grouped():
    assert group_brackets(r"f(x) + ((1-p)^{n}) + \left(a\right)^2") == (
        r"f(x) + (\left(1-p\right)^{n}) + \left(a\right)^2"
    )
