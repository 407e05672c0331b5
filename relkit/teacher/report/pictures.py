"""A notebook's pictures as files in the scratch folder, sized for the page."""

import base64
import io
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import unquote, unquote_to_bytes

from relkit.i18n import _
from relkit.teacher.report.omissions import Omissions, shortened
from relkit.teacher.report.pdf import compile_png

_FORMATS = ["PNG", "JPEG", "GIF", "WEBP", "BMP"]
_PAGE = (6.6, 8)  # inches that a picture may take
_MAX_PIXELS = 2000  # on a side
_SVG_PAGE = b'#set page(width: 16cm, height: auto, margin: 0pt)\n#image("drawing.svg")'


class Pictures:
    def __init__(self, folder: Path, notebook_folder: Path, omissions: Omissions) -> None:
        self._folder = folder
        self._notebook_folder = notebook_folder.resolve()
        self._omissions = omissions
        self._count = 0

    def linked(self, target: str, attachments: Mapping[str, Any], width: str = "") -> str:
        """HTML for a picture in the text. Only the notebook and its folder are read."""
        name = shortened(
            target.partition(",")[0] if target.startswith("data:") else unquote(target)
        )
        if re.match(r"https?:|//", target, re.IGNORECASE):
            what = _("the picture {name}, which is on the web; paste it into the cell")
            return self._omissions.html(what.format(name=name))
        try:
            return self.html(self._read(target, attachments), name, _inches(width))
        except (OSError, ValueError, LookupError):
            what = _("the picture {name}, which is not in the notebook or its folder")
            return self._omissions.html(what.format(name=name))

    def html(self, data: bytes, name: str, inches: float = 0, dpi: float = 125) -> str:
        import typst
        from PIL import Image, ImageOps

        self._count += 1
        path = self._folder / f"picture{self._count}.png"
        try:
            if data.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
                data = self._drawn(data)
            with Image.open(io.BytesIO(data), formats=_FORMATS) as opened:
                image = ImageOps.exif_transpose(opened).convert("RGBA")  # phones store it sideways
        except (OSError, ValueError, SyntaxError, Image.DecompressionBombError, typst.TypstError):
            what = _("the picture {name}, which cannot be read; save it as PNG")
            return self._omissions.html(what.format(name=name))
        image.thumbnail((_MAX_PIXELS, _MAX_PIXELS))
        dpi = image.width / inches if inches else dpi
        dpi = max(dpi, image.width / _PAGE[0], image.height / _PAGE[1])
        image.save(path, compress_level=3)
        width, height = (f"{pixels / dpi:.3f}in" for pixels in image.size)
        return f'<img src="{path.name}" width="{width}" height="{height}">'

    def _read(self, target: str, attachments: Mapping[str, Any]) -> bytes:
        if target.startswith("data:"):
            kind, _comma, data = target.partition(",")
            content = unquote_to_bytes(data)
            return base64.b64decode(content) if kind.endswith("base64") else content
        if target.startswith("attachment:"):
            name = target.removeprefix("attachment:")
            data, *_others = (attachments.get(name) or attachments[unquote(name)]).values()
            return decoded("".join(data))
        if re.match(r"[/\\]|\w+:", target):
            raise LookupError
        path = (self._notebook_folder / unquote(target.partition("?")[0])).resolve()
        if self._notebook_folder not in path.parents or not path.is_file():
            raise LookupError
        return path.read_bytes()

    def _drawn(self, svg: bytes) -> bytes:
        """As PNG, which Word and LibreOffice both show."""
        (self._folder / "drawing.svg").write_bytes(svg)
        (source := self._folder / "drawing.typ").write_bytes(_SVG_PAGE)
        return compile_png(source)


def decoded(stored: str) -> bytes:
    """A notebook holds a picture in base 64, or SVG as it is. Empty if it is neither."""
    try:
        return stored.encode() if stored.lstrip().startswith("<") else base64.b64decode(stored)
    except ValueError:
        return b""


def _inches(width: str) -> float:
    if not (size := re.fullmatch(r"\s*([1-9]\d{0,4})(?:\.\d*)?\s*(%|px)?\s*", width)):
        return 0
    return int(size[1]) * (_PAGE[0] / 100 if size[2] == "%" else 1 / 125)
