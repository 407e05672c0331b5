import base64
import io
import json
import re
import shutil
import subprocess
import zipfile
from xml.etree import ElementTree

import nbformat
import pandas as pd
import pytest
from commands import ROOT, refusal, relkit
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output
from PIL import Image

from relkit import course
from relkit.teacher import lesson
from relkit.teacher.report import tables
from relkit.teacher.report.equations import group_brackets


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


# The order of children in ECMA-376, for the elements that the restyling touches.
SCHEMA_ORDER = {
    "pPr": "pStyle keepNext keepLines numPr pBdr shd spacing ind contextualSpacing jc outlineLvl",
    "rPr": "rStyle rFonts b bCs i iCs color spacing sz szCs u shd vertAlign lang",
    "tblPr": "tblStyle tblW jc tblInd tblBorders tblLayout tblCellMar tblLook",
    "tblStylePr": "pPr rPr tblPr tcPr",
    "style": "name basedOn next link uiPriority qFormat pPr rPr tblPr tblStylePr",
    "sectPr": "footerReference pgSz pgMar",
}
W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


def assert_word_can_open(path):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert b'w:instr="PAGE"' in parts["word/footer1.xml"]
    assert b"footerReference" in parts["word/document.xml"]
    for name in ("[Content_Types].xml", "word/_rels/document.xml.rels"):
        assert parts[name].count(b"footer1.xml") == 1
    for name in ("document", "styles", "footer1"):
        root = ElementTree.fromstring(parts[f"word/{name}.xml"])
        for parent, order in SCHEMA_ORDER.items():
            for element in root.iter(W + parent):
                tags = [child.tag.removeprefix(W) for child in element]
                known = [tag for tag in order.split() if tag in tags]
                assert [tag for tag in tags if tag in known] == known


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
        new_markdown_cell(
            "\\begin{align}a &= b\\end{align}\n\n$\\nosuch{x}$ <q>tag</q> [up](#none)"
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
    for expected in (name, "=A1", "КН-21/047", "Variant: 47", "<q>tag</q>", "Oops: why", "0.00065"):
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
        new_markdown_cell("$A \\cap \\partial B$ $a \\otimes b$"),  # Typst may refuse the second
        new_code_cell("f()", outputs=[widget, slider, shown(text_plain="Text(0.5, 1.0, 'T')")]),
        new_code_cell("lab.progress()", outputs=[shown(text_markdown="Marks so far: 3")]),
    ]
    nbformat.write(notebook, source := tmp_path / "lab.ipynb")
    relkit("report", source, "--out", tmp_path / "r.pdf")
    text = pdf_text(tmp_path / "r.pdf")
    assert re.search(r"Marks so far: 3.*one\ntwo bold.*\$ kept \$.*cell.*Gain: 31", text, re.S)
    assert not re.search(r"<|hidden|\\(alpha|beta|cap)|IntSlider|Text\(", text)


def test_a_grouped_frame_keeps_its_headers_and_columns():
    frame = pd.DataFrame({"a": ["x", "x"], "b": [1, 2], "v": [5, 6]}).groupby(["a", "b"])
    (table,) = tables.from_html(frame.agg(["min", "max"]).to_html())
    header, _, *rows = table.splitlines()
    assert header == "| a | b | v min | v max |"
    assert rows == ["| x | 1 | 5 | 5 |", "|  | 2 | 6 | 6 |"]


def test_a_table_is_split_only_when_too_wide():
    for value, parts in ((1, 1), (1234567890123, 2)):
        assert len(list(tables.from_html(pd.DataFrame([[value] * 8]).to_html()))) == parts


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
    assert group_brackets(r"|x| P(A|B) \sqrt[3]{y}") == r"\left|x\right| P(A|B) \sqrt[3]{y}"
    assert group_brackets(r"\prod \Bigl(1 - q\Bigr)") == r"\prod \left(1 - q\right)"
