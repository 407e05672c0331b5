import base64
import subprocess
from collections import Counter
from xml.etree import ElementTree

import pandas as pd
import pytest
from exports import W, both_formats, exported, png
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from relkit.teacher.report.equations import group_brackets
from relkit.teacher.report.tex import Tex

# Markdown; the signs that it shows, in any order; and an element of Word's that it needs.
AS_IN_JUPYTER = [
    (r"$P_{\rm sys}$", "Psys", "m:sSub"),
    (r"${\bf A} + {\it b} + {\cal L}$", "A+b+L", 'm:sty m:val="b'),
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
    ('<img src="attachment:my a.png" width="250">', "", 'wp:extent cx="1828800"'),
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
        assert [line.split()[2] for line in listed.splitlines()[2:]].count("image") == 3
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


def test_brackets_under_a_power_are_grouped():
    assert group_brackets(r"f(x) + ((1-p)^{n}) + \left(a\right)^2") == (
        r"f(x) + (\left(1-p\right)^{n}) + \left(a\right)^2"
    )
    assert group_brackets(r"|x| P(A|B) \sqrt[3]{y}") == r"\left|x\right| P(A|B) \sqrt[3]{y}"
    assert group_brackets(r"\prod \Bigl(1 - q\Bigr)") == r"\prod \left(1 - q\right)"
