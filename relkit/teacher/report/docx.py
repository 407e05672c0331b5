"""The report as a Word file with native equations."""

import io
import re
import zipfile
from collections.abc import Callable
from pathlib import Path

from relkit.teacher.report.tree import Node, nodes

_FONT = '<w:rFonts w:ascii="{0}" w:hAnsi="{0}" w:cs="{0}" w:eastAsia="{0}"/>'
_TEXT, _CODE = _FONT.format("Times New Roman"), _FONT.format("Courier New")
_BORDERS = "".join(
    f'<w:{side} w:val="single" w:sz="4" w:space="0" w:color="AAAAAA"/>'
    for side in ("top", "left", "bottom", "right", "insideH", "insideV")
)
_A4 = (
    '<w:sectPr><w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1134" w:right="1134" '
    'w:bottom="1134" w:left="1134" w:header="567" w:footer="567" w:gutter="0"/></w:sectPr>'
)
# Changes to pandoc's default look: (part of the file, pattern, replacement).
_RESTYLING = (
    ("word/styles.xml", r"<w:rFonts [^>]*Theme[^>]*>", _TEXT),
    (
        "word/styles.xml",
        r'<w:rFonts [^>]*Consolas[^>]*>\s*<w:sz w:val="22"\s*/>',
        _CODE + '<w:sz w:val="19"/>',
    ),
    ("word/styles.xml", r"<w:color [^>]*accent1[^>]*>", '<w:color w:val="000000"/>'),
    (
        "word/styles.xml",
        r'(w:styleId="Compact".*?</w:pPr>)',
        r'\1<w:rPr><w:sz w:val="20"/></w:rPr>',
    ),
    ("word/styles.xml", r'<w:sz w:val="24"\s*/>', '<w:sz w:val="22"/>'),
    (
        "word/styles.xml",
        r"<w:tblCellMar>",
        f"<w:tblBorders>{_BORDERS}</w:tblBorders><w:tblCellMar>",
    ),
    ("word/document.xml", r"<w:sectPr\s*/>|<w:sectPr>.*?</w:sectPr>", _A4),
)


def write(document: Node, pandoc: Callable[..., bytes], folder: Path) -> bytes:
    for formula in nodes(document, "Math"):
        # LibreOffice drops a \quad between two formulas, but keeps spaces in text.
        spaced = re.sub(
            r"\\q?quad\b", "\\\\text{" + "\N{NO-BREAK SPACE}" * 4 + "}", formula["c"][1]
        )
        formula["c"][1] = group_brackets(spaced)
    plain = pandoc(document, "-f", "json", "-t", "docx", "-o", "-")
    restyled = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(plain)) as source,
        zipfile.ZipFile(restyled, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        for name in source.namelist():
            content = source.read(name)
            for part, pattern, replacement in _RESTYLING:
                if part == name:
                    content = re.sub(pattern.encode(), replacement.encode(), content, flags=re.S)
            target.writestr(name, content)
    return restyled.getvalue()


def group_brackets(latex: str) -> str:
    r"""`(1-p)^n` as `\left(1-p\right)^n`: LibreOffice draws the first one wrongly."""
    opened: list[int] = []
    inserts = []
    latex = re.sub(r"\\[bB]igg?[lr]?(?=[()\[\]])", "", latex)
    for bracket in re.finditer(r"\\(?:left|right)\s*.|\\.|[()\[\]]", latex):
        if bracket[0] in "([":
            opened.append(bracket.start())
        elif bracket[0] in ")]" and opened:
            start = opened.pop()
            if latex[bracket.end() :].lstrip()[:1] in ("^", "_"):
                inserts += [(start, r"\left"), (bracket.start(), r"\right")]
    for position, command in sorted(inserts, reverse=True):
        latex = latex[:position] + command + latex[position:]
    return latex
