"""The report as a Word file with native equations."""

import io
import re
import zipfile
from collections.abc import Callable

from relkit.teacher.report import equations
from relkit.teacher.report.pandoc import Pandoc
from relkit.teacher.report.tree import Node, mark_kept, nodes

MAX_UNBROKEN_ROWS = 16
_FONT = '<w:rFonts w:ascii="{0}" w:hAnsi="{0}" w:cs="{0}" w:eastAsia="{0}"/>'
_TEXT, _CODE = _FONT.format("Times New Roman"), _FONT.format("Courier New")
_BORDERS = "".join(
    f'<w:{side} w:val="single" w:sz="4" w:space="0" w:color="AAAAAA"/>'
    for side in ("top", "left", "bottom", "right", "insideH", "insideV")
)
_A4 = (
    '<w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1134" w:right="1134" '
    'w:bottom="1134" w:left="1134" w:header="567" w:footer="567" w:gutter="0"/>'
)
_NUMBERED = f'<w:sectPr><w:footerReference w:type="default" r:id="rIdFooter"/>{_A4}</w:sectPr>'
_END_OF_TITLE_PAGE = f"<w:p><w:pPr><w:sectPr>{_A4}</w:sectPr></w:pPr></w:p>"
_FOOTER = (
    '<?xml version="1.0" encoding="UTF-8"?>'
    '<w:ftr xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">'
    '<w:p><w:pPr><w:spacing w:after="0"/><w:jc w:val="center"/></w:pPr>'
    '<w:fldSimple w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple></w:p></w:ftr>'
)
_FOOTER_TYPE = (
    '<Override PartName="/word/footer1.xml" ContentType='
    '"application/vnd.openxmlformats-officedocument.wordprocessingml.footer+xml"/>'
)
_FOOTER_LINK = (
    '<Relationship Id="rIdFooter" Target="footer1.xml" Type='
    '"http://schemas.openxmlformats.org/officeDocument/2006/relationships/footer"/>'
)
_GAP = '<w:p><w:pPr><w:spacing w:after="0" w:line="100" w:lineRule="exact"/></w:pPr></w:p>'
_SPACING = '<w:spacing w:before="100" w:after="100"/>'
_CODE_BLOCK = '<w:shd w:val="clear" w:color="auto" w:fill="F5F5F5"/>' + _SPACING
_QUOTE = (
    '<w:keepLines/><w:pBdr><w:left w:val="single" w:sz="12" w:space="6" w:color="AAAAAA"/></w:pBdr>'
    + _SPACING
    + '<w:ind w:left="160"/>'
)
_QUOTED = '<w:p><w:pPr><w:pStyle w:val="BlockText"'
_PARAGRAPH_STYLE = r"(<w:pStyle [^>]*>)"


def _keep_with_next(xml: str) -> str:
    return re.sub(_PARAGRAPH_STYLE + "(?!<w:keepNext)", r"\1<w:keepNext/>", xml)


def _table(match: re.Match[str]) -> str:
    """Centred; a short table stays on one page, and a long one keeps its first rows together."""
    start, *rows = re.split("(?=<w:tr>)", match[0])
    together = len(rows) - 1 if len(rows) <= MAX_UNBROKEN_ROWS else 3
    rows[:together] = map(_keep_with_next, rows[:together])
    start = re.sub(r"(<w:tblW [^>]*>)", r'\1<w:jc w:val="center"/>', start)
    return start + "".join(rows) + _GAP


def _code(match: re.Match[str]) -> str:
    smaller = re.sub(r"(<w:rStyle [^>]*>)", r'\1<w:sz w:val="16"/>', match[0])  # 100 columns fit
    if smaller.count("<w:br") >= MAX_UNBROKEN_ROWS:
        return smaller
    return re.sub(_PARAGRAPH_STYLE, r"\1<w:keepLines/>", smaller)


def _style(name: str, properties: str) -> tuple[str, str]:
    return rf'(w:styleId="{name}".*?<w:pPr>).*?(?=</w:pPr>)', rf"\1{properties}"


def _title_style(name: str, properties: str, size: int) -> tuple[str, str]:
    look = f'<w:pPr>{properties}</w:pPr><w:rPr><w:sz w:val="{size}"/></w:rPr>'
    return rf'(w:styleId="{name}".*?)(?=</w:style>)', rf"\1{look}"


Change = tuple[str, str | Callable[[re.Match[str]], str]]
# Changes to pandoc's default look, by part of the file. Word insists on the schema's order of
# elements, so each goes in beside a known neighbour.
_RESTYLING: dict[str, list[Change]] = {
    "word/styles.xml": [
        (r"<w:rFonts [^>]*Theme[^>]*>", _TEXT),
        (r'<w:rFonts [^>]*Consolas[^>]*>\s*<w:sz w:val="22"\s*/>', _CODE + '<w:sz w:val="19"/>'),
        (r'(w:styleId="Heading\d".*?<w:rFonts [^>]*>)', r"\1<w:b/>"),
        (r"<w:color [^>]*accent1[^>]*>", '<w:color w:val="000000"/>'),
        (r'(w:styleId="Compact".*?</w:pPr>)', r'\1<w:rPr><w:sz w:val="20"/></w:rPr>'),
        *(
            (rf'<w:sz w:val="{old}"\s*/>', f'<w:sz w:val="{new}"/>')
            for old, new in ((24, 22), (28, 24), (32, 28), (40, 36))
        ),
        (r"<w:tblCellMar>", f"<w:tblBorders>{_BORDERS}</w:tblBorders><w:tblCellMar>"),
        (r'(<w:tblStylePr w:type="firstRow">)', r"\1<w:rPr><w:b/></w:rPr>"),
        _style("BodyText", _SPACING),
        _style("SourceCode", _CODE_BLOCK),
        _style("BlockText", _QUOTE),
        _title_style("title-top", '<w:jc w:val="center"/>', 26),
        _title_style("title-course", '<w:spacing w:before="3600"/><w:jc w:val="center"/>', 28),
        _title_style("title-lab", '<w:spacing w:before="240"/><w:jc w:val="center"/>', 38),
        _title_style("title-details", '<w:spacing w:before="3000"/><w:ind w:left="4800"/>', 24),
    ],
    "word/document.xml": [
        (r"<w:sectPr\s*/>|<w:sectPr>.*?</w:sectPr>", _NUMBERED),
        (r'(<w:pStyle w:val="title-details".*?</w:p>)', rf"\1{_END_OF_TITLE_PAGE}"),
        (r"<w:tbl>.*?</w:tbl>", _table),
        (r'<w:pStyle w:val="SourceCode".*?</w:p>', _code),
        (r"<!--keep-->(.*?)<!--/keep-->", lambda kept: _keep_with_next(kept[1])),
        (rf"(?:{_QUOTED}(?:(?!</w:p>).)*</w:p>\s*(?={_QUOTED}))+", lambda m: _keep_with_next(m[0])),
        (r"(?=</w:pPr><w:r><w:drawing>)", '<w:jc w:val="center"/>'),
        (r"(<w:jc [^>]*>)<w:jc [^>]*>", r"\1"),  # a picture in a table is aligned already
        *equations.MENDING,
    ],
    "[Content_Types].xml": [("(?=</Types>)", _FOOTER_TYPE)],
    "word/_rels/document.xml.rels": [("(?=</Relationships>)", _FOOTER_LINK)],
}


def write(document: Node, pandoc: Pandoc) -> bytes:
    for formula in nodes(document, "Math"):
        formula["c"][1] = equations.portable(formula["c"][1])
    mark_kept(document, "openxml", "<!--keep-->", "<!--/keep-->")
    plain = pandoc.write(document, "docx", "-o", "-")
    restyled = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(plain)) as source,
        zipfile.ZipFile(restyled, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        for name in source.namelist():
            content = source.read(name)
            for pattern, replacement in _RESTYLING.get(name, ()):
                content = re.sub(pattern, replacement, content.decode(), flags=re.S).encode()
            target.writestr(name, content)
        target.writestr("word/footer1.xml", _FOOTER)
    return restyled.getvalue()
