"""The report as a PDF, typeset by Typst with fonts that come in wheels."""

import re
import unicodedata
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from relkit.errors import InputError
from relkit.i18n import _, current_language
from relkit.teacher.report import equations
from relkit.teacher.report.omissions import Omissions
from relkit.teacher.report.pandoc import Pandoc
from relkit.teacher.report.tree import Node, mark_kept, nodes, show_source

_IN_TYPSTS_FONTS = range(0x1D400, 0x1D800)  # mathematical letters
_MAX_HALVINGS = 8  # enough to single out one of 256 formulas


def require_tools() -> None:
    if not (find_spec("pypandoc") and find_spec("typst")):
        raise InputError(
            _(
                "Reports need the `report` extra. In the workbook's source folder, give this "
                'command to `python run.py`, or run `pip install ".[report]"`.'
            )
        )


def compile_typst(source: Path, **inputs: str) -> bytes:
    return _compile(source, sys_inputs=inputs)


def compile_png(source: Path) -> bytes:
    return _compile(source, format="png", ppi=160)


def _compile(source: Path, **options: Any) -> bytes:
    import typst

    fonts = [str(_fonts())]
    return bytes(typst.compile(str(source), font_paths=fonts, ignore_system_fonts=True, **options))


def _fonts() -> Path:
    import matplotlib

    return Path(matplotlib.get_data_path(), "fonts", "ttf")  # DejaVu has ✓ and ✗


def _mark_missing_letters(document: Node, omissions: Omissions) -> None:
    """Typst draws an empty box for a letter that no font has, such as most emoji."""
    from matplotlib.ft2font import FT2Font

    known = FT2Font(str(_fonts() / "DejaVuSans.ttf")).get_charmap()

    def shown(match: re.Match[str]) -> str:
        sign = match[0]
        if ord(sign) in known or ord(sign) in _IN_TYPSTS_FONTS or not sign.isprintable():
            return sign
        name = unicodedata.name(sign, f"U+{ord(sign):X}").lower()
        return omissions.mark(_("the sign “{name}”").format(name=name))

    for node in nodes(document, "Str"):
        node["c"] = re.sub(r"[^\x00-\u045f]", shown, node["c"])
    for kind in ("Code", "CodeBlock"):
        for node in nodes(document, kind):
            node["c"][1] = re.sub(r"[^\x00-\u045f]", shown, node["c"][1])


def write(document: Node, pandoc: Pandoc) -> bytes:
    import typst

    style = (Path(__file__).parent / "style.typ").read_bytes()
    language = f'#set text(lang: "{current_language()}")\n'.encode()

    for formula in nodes(document, "Math"):
        formula["c"][1] = equations.for_typst(formula["c"][1])
    _mark_missing_letters(document, pandoc.omissions)
    mark_kept(document, "typst", "#block(sticky: true, width: 100%)[", "]")

    def typeset(blocks: list[Node]) -> bytes:
        body = pandoc.write(document | {"blocks": blocks}, "typst", "--wrap=none")
        (source := pandoc.folder / "report.typ").write_bytes(style + language + body)
        return compile_typst(source)

    def refused(formulas: list[Node], halvings: int = _MAX_HALVINGS) -> list[Node]:
        try:
            typeset([{"t": "Para", "c": [formula]} for formula in formulas])
        except typst.TypstError:
            half = len(formulas) // 2
            if not (half and halvings):
                return formulas
            return refused(formulas[:half], halvings - 1) + refused(formulas[half:], halvings - 1)
        return []

    try:
        return typeset(document["blocks"])
    except typst.TypstError:
        for formula in refused(list(nodes(document, "Math"))):
            show_source(formula, pandoc.omissions)
    try:
        return typeset(document["blocks"])
    except typst.TypstError as error:
        raise InputError(_("The report could not be made: {reason}").format(reason=error)) from None
