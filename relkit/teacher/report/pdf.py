"""The report as a PDF, typeset by Typst with fonts that come in wheels."""

from collections.abc import Callable
from pathlib import Path

from relkit.errors import InputError
from relkit.i18n import _, current_language
from relkit.teacher.report.tree import Node, nodes


def write(document: Node, pandoc: Callable[..., bytes], folder: Path) -> bytes:
    import matplotlib
    import typst

    style = (Path(__file__).parent / "style.typ").read_bytes()
    language = f'#set text(lang: "{current_language()}")\n'.encode()
    fonts = [str(Path(matplotlib.get_data_path(), "fonts", "ttf"))]  # DejaVu has ✓ and ✗

    def typeset() -> bytes:
        body = pandoc(document, "-f", "json", "-t", "typst", "--wrap=none")
        (source := folder / "report.typ").write_bytes(style + language + body)
        return bytes(typst.compile(str(source), font_paths=fonts, ignore_system_fonts=True))

    try:
        return typeset()
    except typst.TypstError:
        # A formula that Typst refuses must not cost the whole report: show their source.
        for formula in nodes(document, "Math"):
            formula.update(t="Code", c=[["", [], []], formula["c"][1]])
    try:
        return typeset()
    except typst.TypstError as error:
        raise InputError(_("The report could not be made: {reason}").format(reason=error)) from None
