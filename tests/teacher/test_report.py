import base64
import io
import json
import re
import shutil
import subprocess
import unicodedata
import zipfile
from collections import Counter
from dataclasses import replace
from html import unescape
from xml.etree import ElementTree

import nbformat
import pandas as pd
import pytest
from commands import ROOT, refusal, relkit
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output
from PIL import Image

from relkit import course
from relkit.teacher import lesson
from relkit.teacher.report.equations import group_brackets
from relkit.teacher.report.tex import Tex
from relkit.workbook import Lab, handin
from relkit.workbook.sheet import Sheet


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


def exported(folder, cells, ending, *options, base=None):
    """The report's text, its XML if it is for Word, and the warnings."""
    notebook = base or nbformat.v4.new_notebook(cells=[OPENING])
    notebook.cells += cells
    nbformat.write(notebook, source := folder / "lab.ipynb")
    result = relkit("report", source, "--out", out := folder / f"r.{ending}", *options)
    if ending == "pdf":
        text, body = pdf_text(out), ""
    else:
        assert_word_can_open(out)
        body = docx_parts(out)[0]
        text = unescape(re.sub("<[^>]*>", "", re.sub("</w:p>|<w:br />", " ", body)))
    return " ".join(unicodedata.normalize("NFKC", text).split()), body, result.stderr


both_formats = pytest.mark.parametrize("ending", ["pdf", "docx"])
OPENING = new_code_cell(
    'CODE = "047"\nlab = relkit.open_lab("intro", CODE)', outputs=[new_output("stream", text="")]
)
# Markdown; the signs that it shows, in any order; and an element of Word's that it needs.
AS_IN_JUPYTER = [
    (r"$P_{\rm sys}$", "Psys", "m:sSub"),
    (r"${\bf A} + {\it b} + {\cal L}$", "A+b+L", 'm:sty m:val="b"'),
    (r"${a + 1 \over b}$", "a+1b", "m:f"),
    (r"$\left( a \over b \right)$", "ab", "m:f"),
    ("\\begin{eqnarray}\na &=& b \\\\\nc &=& d \\nonumber\n\\end{eqnarray}", "a=bc=d", "m:eqArr"),
    (r"$\newcommand{\rate}[1]{\lambda_{#1}} \def\half#1{{#1 \over 2}}$", "", ""),
    (r"$\rate{7} + \half x$", "λ7+x2", "m:f"),
    ("$\\begin{equation}\na = b\n+ c \\tag{4}\n\\end{equation}$", "a=b+c(4)", "m:oMathPara"),
    ("\\begin{align*}\na &= b \\\\\n- c &= d\n\\end{align*}", "a=b−c=d", "m:eqArr"),
    (r"\(a_1\) \\(b_2\\) \[c^3\]", "a1b2c3", "m:sSup"),
    (r"$\begin{cases} 1 & \mbox{if } x \\ 0 & \hbox{else} \end{cases}$", "1ifx0else", "m:m"),
    (r"$$\left\{\begin{aligned} a &= 1 \\ b &= 2 \end{aligned}\right.$$", "a=1b=2", "m:eqArr"),
    (r"$$\begin{array}{|c|c|}\hline 1 & 2 \\ \hline 3 & 4 \\ \hline\end{array}$$", "1234", "m:m"),
    (r"$\DeclareMathOperator{\tg}{tg} \let\f\phi \large \color{red} \tg \f$", "tgφ", "m:oMath"),
    (r"*a $x*y$* $b<c$, $d>e$", "axyb<c,d>e", "w:i"),
    (r"\[1\] costs $5 or $10, \$3", "[1]costs$5or$10,$3", ""),
    ("| $P(A|B)$ | b |\n|--|--|\n| 1 | 2 |", "PABb12", "w:tbl"),
    ("<TABLE><tr><th colspan=2>H<tr><td rowspan=2>$x_1$<td>a<tr><td>b<td>c", "Hx1abc", "w:vMerge"),
    ("<center><font color=red>a</font></center><ul><li>H<sub>2</sub><li>b</ul>", "aH2b", "w:numPr"),
    ("<details><summary>a</summary>\n\n**b** &lambda;\n</details><style>x</style>", "abλ", "w:b"),
    ('<img src="attachment:my a.png" width="250">', "", 'wp:extent cx="18'),
    ("![](attachment:my%20a.png) ![](attachment:b.svg)", "", "pic:pic"),
]


@both_formats
def test_markdown_shows_as_in_jupyter(tmp_path, ending):
    svg = b'<svg xmlns="http://www.w3.org/2000/svg" width="90" height="9"><circle r="4"/></svg>'
    attached = {
        "my a.png": {"image/png": base64.b64encode(png()).decode()},
        "b.svg": {"image/svg+xml": base64.b64encode(svg).decode()},
    }
    cells = []
    for markdown, *_shown in AS_IN_JUPYTER:
        cells += [new_markdown_cell("CASE"), new_markdown_cell(markdown, attachments=attached)]
    text, body, warnings = exported(tmp_path, [*cells, new_markdown_cell("CASE")], ending)
    assert warnings == ""
    texts, bodies = text.split("CASE")[1:], body.split("CASE")[1:]
    for number, (markdown, signs, element) in enumerate(AS_IN_JUPYTER):
        seen = Counter(texts[number].replace(" ", ""))
        letters = Counter(filter(str.isalpha, seen.elements()))
        assert seen >= Counter(signs) and letters <= Counter(signs), markdown
        assert ending == "pdf" or f"<{element}" in bodies[number], markdown
    if ending == "pdf":
        listed = subprocess.check_output(["pdfimages", "-list", tmp_path / "r.pdf"], text=True)
        assert listed.count(" image ") == 3
    else:
        assert body.count("<pic:pic>") == 3


@pytest.mark.parametrize(
    "typed, rewritten",
    [
        (r"1 + {a \over b + c} + 2", r"1+{\frac{a}{b+c}}+2"),
        (r"{\rm a \over b} c", r"{\frac{\mathrm{a}}{b}}c"),
        (r"\left[ 1 \over 2 \right] \overline x", r"\left[\frac{1}{2}\right]\overlinex"),
        (r"\matrix{\bf a & b \cr c}", r"\begin{matrix}\mathbf{a}&b\\c\end{matrix}"),
        (r"a \\ b % a comment", r"\begin{aligned}a\\b\end{aligned}"),
        (r"\newcommand\p[2][n]{#2^#1} \p x \p[3]{y}", "x^ny^3"),
        (r"\def\a{1} \let\b\a \def\a{2} \a\b", "21"),
        (r"\root 3 \of x", r"\sqrt[3]x"),
    ],
)
def test_tex_keeps_its_meaning(typed, rewritten):
    assert Tex().rewritten(typed).replace(" ", "") == rewritten


@both_formats
def test_what_is_left_out_is_marked_and_told(tmp_path, ending):
    (tmp_path / "broken.png").write_bytes(b"no picture")
    lost = {
        "![](http://localhost/a.png)": "http://localhost/a.png, which is on the web",
        '<img src="attachment:gone.png">': "attachment:gone.png, which is not in the notebook",
        "![](broken.png)": "broken.png, which cannot be read",
        r"$\nosuch{x}$": r"formula \nosuch{x}",
        r"$\frac{a$": r"formula \frac{a",
        r"$\def\z{\z\z}\z$": r"formula \def\z",
        '<video src="a.mp4"></video>': "<video> a.mp4",
        "```mermaid\ngraph TD\n```": "Mermaid",
    } | ({"✅": "white heavy check mark"} if ending == "pdf" else {})
    outputs = {
        "an interactive output": new_output("display_data", {"application/javascript": "f()"}),
        "the rest of a long printed": new_output("stream", text="line\n" * 61),
    }
    cells = [*map(new_markdown_cell, lost), new_code_cell("f()", outputs=list(outputs.values()))]
    text, _, warnings = exported(tmp_path, cells, ending)
    marks = text.split("[Left out: ")[1:]
    assert len(marks) == len(warnings.splitlines()) == len(lost) + len(outputs)
    for cause, mark in zip([*lost.values(), *outputs], marks, strict=True):
        assert cause in mark and cause in warnings


def tables_of(folder, *frames):
    outputs = [new_output("display_data", {"text/html": frame.to_html()}) for frame in frames]
    root = ElementTree.fromstring(
        exported(folder, [new_code_cell("f", outputs=outputs)], "docx")[1]
    )
    return [
        [["".join(c.itertext()) for c in row.iter(W + "tc")] for row in table.iter(W + "tr")]
        for table in root.iter(W + "tbl")
    ]


def test_a_grouped_frame_keeps_its_headers_and_columns(tmp_path):
    frame = pd.DataFrame({"a": ["x", "x"], "b": [1, 2], "v": [5, 6]}).groupby(["a", "b"])
    (table,) = tables_of(tmp_path, frame.agg(["min", "max"]))
    assert table[:2] == [["", "", "v"], ["a", "b", "min", "max"]]
    assert table[2:] == [["x", "1", "5", "5"], ["", "2", "6", "6"]]


def test_a_table_is_split_only_when_too_wide(tmp_path):
    found = tables_of(tmp_path, *(pd.DataFrame([[value] * 8]) for value in (1, 1234567890123)))
    assert ["".join(table[0]) for table in found] == ["01234567", "0123", "4567"]


def shown(thing):
    bundle = thing._repr_mimebundle_()
    data, metadata = bundle if isinstance(bundle, tuple) else (bundle, {})
    return new_output("display_data", data, metadata=metadata)


def worked_notebook(**changes):
    """Lab 2 with one right answer, one wrong, and all that a student may add around them."""
    spec = replace(course.load("markov"), **changes)
    notebook, lab = lesson.render(spec, "0457"), Lab(spec, "0457")
    picture = new_output("display_data", {"image/png": base64.b64encode(png()).decode()})
    g, problem = lab.given, lab.practice()
    outputs = {
        'lab.check("single"': shown(lab.check("single", g.lam0 / (g.lam0 + g.mu))),
        'lab.check("gain"': shown(lab.check("gain", 12345)),
        "lab.practice()": new_output("display_data", {"text/html": "<p>A practice problem</p>"}),
        "problem.check(": shown(problem.check(...)),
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
        spec.open_questions[0].text[:25],
    ]
    return notebook, g.lam0 / (g.lam0 + g.mu), asides


@both_formats
def test_the_short_report_is_the_students_work(tmp_path, ending):
    settings = 'title = "A <b>course"\ninstitution = "Our school"\nteacher = "Dr Who"\n'
    (tmp_path / "course.toml").write_text(settings + "[marks.markov]\nsingle = 7.5", "utf-8")
    notebook, single, asides = worked_notebook(year="2031")
    text, body, warnings = exported(
        tmp_path, [], ending, "--short", "--course", tmp_path, base=notebook
    )
    assert warnings == ""
    in_order = ["Our school", "A <b>course", "Lab 2.", "0457", "2031", "Dr Who", "Given data"]
    in_order += [f"{single:.5g} ✓ Correct 7.5 / 7.5", "12345 ✗ Not right yet 0 /", "so far: 7.5 of"]
    in_order += ["Typed into the lesson.", "My *own* view.", "My answer for the defence."]
    if ending == "pdf":  # pdftotext reads a table by columns
        in_order[7:9] = []
        assert "Given data" not in pdf_text(tmp_path / "r.pdf").split("\f")[0]
    else:
        assert body.count("<pic:pic>") == 2  # not the lesson's example, nor the sliders
    assert re.search(".*".join(map(re.escape, in_order)), text)
    assert f"{single:.5g}" in text and single != worked_notebook()[1]
    assert not [each for each in [*asides, "railway", "import ", "Marks: "] if each in text]


def test_the_full_report_has_no_hints_practice_or_buttons(tmp_path):
    notebook, single, asides = worked_notebook()
    text, body, _ = exported(tmp_path, [], "docx", base=notebook)
    for kept in ("railway", f"Your answer: {single:.5g}", "mine = 1", "My answer for the defence."):
        assert kept in text
    assert "$" not in text  # a right answer's verdict shows its formula
    assert body.count("<pic:pic>") == 4 and not [each for each in asides if each in text]


def test_an_editor_that_drops_metadata_changes_no_result(tmp_path):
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


def test_brackets_under_a_power_are_grouped():
    assert group_brackets(r"f(x) + ((1-p)^{n}) + \left(a\right)^2") == (
        r"f(x) + (\left(1-p\right)^{n}) + \left(a\right)^2"
    )
    assert group_brackets(r"|x| P(A|B) \sqrt[3]{y}") == r"\left|x\right| P(A|B) \sqrt[3]{y}"
    assert group_brackets(r"\prod \Bigl(1 - q\Bigr)") == r"\prod \left(1 - q\right)"
