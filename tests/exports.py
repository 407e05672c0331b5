"""Exporting a notebook, and reading the report back."""

import io
import re
import shutil
import subprocess
import unicodedata
import zipfile
from html import unescape
from xml.etree import ElementTree

import nbformat
import pytest
from commands import relkit
from nbformat.v4 import new_code_cell, new_output
from PIL import Image


def docx_parts(path):
    with zipfile.ZipFile(path) as archive:
        body = archive.read("word/document.xml").decode("utf-8")
    return body, "".join(re.findall(r"<w:t[ >][^<]*|<w:t>", body)).replace(
        '<w:t xml:space="preserve">', ""
    )


def pdf_text(path, *options):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    command = ["pdftotext", *options, "-enc", "UTF-8", path, "-"]
    return subprocess.check_output(command, encoding="utf-8")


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


def exported(folder, cells, ending, *options, base=None):
    """The report's text, its XML if it is for Word, and the warnings."""
    notebook = base or nbformat.v4.new_notebook(cells=[OPENING])
    notebook.cells += cells
    nbformat.write(notebook, source := folder / "lab.ipynb")
    result = relkit("report", source, "--out", out := folder / f"r.{ending}", *options)
    if ending == "pdf":
        text, body = pdf_text(out, "-layout"), ""
    else:
        assert_word_can_open(out)
        body = docx_parts(out)[0]
        text = unescape(re.sub("<[^>]*>", "", re.sub("</w:p>|<w:br />", " ", body)))
    return " ".join(unicodedata.normalize("NFKC", text).split()), body, result.stderr


both_formats = pytest.mark.parametrize("ending", ["pdf", "docx"])
OPENING = new_code_cell(
    'CODE = "047"\nlab = relkit.open_lab("intro", CODE)', outputs=[new_output("stream", text="")]
)
