"""The report as a PDF, typeset by Typst with fonts that come in wheels."""

import re
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

from relkit.errors import InputError
from relkit.i18n import _, current_language
from relkit.teacher.report.tree import Node, mark_kept, nodes

_SPACES = {r"\;": r"\ ", r"\:": r"\ ", r"\!": " "}
_MAX_HALVINGS = 8  # enough to single out one of 256 formulas


def require_tools() -> None:
    if not (find_spec("pypandoc") and find_spec("typst")):
        raise InputError(
            _(
                "Reports need the `report` extra. In the workbook's source folder, run "
                '`python run.py` or `pip install ".[report]"`.'
            )
        )


def compile_typst(source: Path, **inputs: str) -> bytes:
    import matplotlib
    import typst

    fonts = [str(Path(matplotlib.get_data_path(), "fonts", "ttf"))]  # DejaVu has ✓ and ✗
    return bytes(
        typst.compile(str(source), font_paths=fonts, ignore_system_fonts=True, sys_inputs=inputs)
    )


def write(document: Node, pandoc: Callable[..., bytes], folder: Path) -> bytes:
    import typst

    style = (Path(__file__).parent / "style.typ").read_bytes()
    language = f'#set text(lang: "{current_language()}")\n'.encode()

    for formula in nodes(document, "Math"):
        # Pandoc rounds these spaces to whole letters: `\;` to none, and `\!` to one back.
        formula["c"][1] = re.sub(r"\\.", lambda m: _SPACES.get(m[0], m[0]), formula["c"][1])
    mark_kept(document, "typst", "#block(sticky: true, width: 100%)[", "]")

    def typeset(blocks: list[Node]) -> bytes:
        body = pandoc(document | {"blocks": blocks}, "-f", "json", "-t", "typst", "--wrap=none")
        (source := folder / "report.typ").write_bytes(style + language + body)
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
        # A formula that Typst refuses must not cost the report or the others: show its source.
        for formula in refused(list(nodes(document, "Math"))):
            formula.update(t="Code", c=[["", [], []], formula["c"][1]])
    try:
        return typeset(document["blocks"])
    except typst.TypstError as error:
        raise InputError(_("The report could not be made: {reason}").format(reason=error)) from None
