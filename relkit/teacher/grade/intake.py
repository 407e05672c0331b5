"""Finding what a class handed in. Archives are read in memory and never unpacked to disk."""

import io
import lzma
import os
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO

from relkit.errors import InputError
from relkit.i18n import N_, _, current_language
from relkit.teacher.grade.wording import Translations, in_each_language

MB = 2**20
MAX_NOTEBOOK = 50 * MB
MAX_INNER_ARCHIVE = 200 * MB  # unpacked, together with the archives inside it
MAX_DOWNLOAD = 2048 * MB  # the same for the archive that the teacher names
MAX_FILES = 20_000
MAX_DEPTH = 4

_CLUTTER = {"__MACOSX", "__pycache__", "node_modules", "site-packages", "Thumbs.db", "desktop.ini"}
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    RuntimeError,  # a password, or an unknown way of packing
    ValueError,
)

Parts = tuple[str, ...]


@dataclass(frozen=True)
class Upload:
    """A file: a would-be notebook (`content`), one refused (`refusal`), or neither."""

    parts: Parts
    content: bytes | None = None
    refusal: Translations | None = None


class _Refused(Exception):
    def __init__(self, message: str, **fields: object) -> None:
        self.reason = in_each_language(message, **fields)


@dataclass
class _Allowance:
    """What an archive may unpack to, shared with the archives inside it."""

    size: int
    outer: "_Allowance | None" = None
    used: int = 0
    files: int = 0

    def spend(self, size: int, files: int) -> None:
        if self.used + size > self.size:
            raise _Refused(N_("The archive unpacks to more than {size} MB."), size=self.size // MB)
        if self.files + files > MAX_FILES:
            raise _Refused(N_("The archive holds more than {limit} files."), limit=MAX_FILES)
        if self.outer:
            self.outer.spend(size, files)
        self.used += size
        self.files += files


def uploads(path: Path, skip: Collection[Path] = ()) -> Iterator[Upload]:
    """Every file in a folder or archive, in order of name, one in memory at a time."""
    if path.is_dir():
        yield from _folder(path, (), {each.resolve() for each in skip})
        return
    with path.open("rb") as file:
        is_archive = file.read(2) == b"PK" or path.suffix.lower() == ".zip"
        if is_archive:
            try:
                yield from _archive(file, (), _Allowance(MAX_DOWNLOAD), 1)
            except _Refused as refusal:
                refused = _("{file} is refused.").format(file=path)
                raise InputError(f"{refused} {refusal.reason[current_language()]}") from None
            return
    yield from _on_disk(path, (_disk_name(path.name),))


def notebook_bytes(path: Path) -> bytes:
    if path.stat().st_size > MAX_NOTEBOOK:
        message = _("The notebook is larger than {size} MB.")
        raise InputError(message.format(size=MAX_NOTEBOOK // MB))
    return path.read_bytes()


def _refused(parts: Parts, message: str, **fields: object) -> Upload:
    return Upload(parts, refusal=in_each_language(message, **fields))


def _on_disk(path: Path, parts: Parts) -> Iterator[Upload]:
    return _file(parts, lambda: path.open("rb"), path.stat().st_size)


def _folder(folder: Path, parts: Parts, skip: set[Path]) -> Iterator[Upload]:
    for path in sorted(folder.iterdir()):
        inner = (*parts, _disk_name(path.name))
        if _is_clutter(path.name) or path.resolve() in skip:
            continue
        if path.is_symlink():
            yield _refused(inner, N_("It is a link, and links are not followed."))
        elif path.is_file():
            yield from _on_disk(path, inner)
        elif path.is_dir():
            try:
                yield from _folder(path, inner, skip)
            except OSError as error:
                yield _refused(inner, N_("The folder cannot be read: {why}."), why=error.strerror)


def _file(
    parts: Parts,
    open_file: Callable[[], IO[bytes]],
    size: int,
    allowance: _Allowance | None = None,
    depth: int = 0,
) -> Iterator[Upload]:
    name = parts[-1].lower()
    try:
        with open_file() as file:
            head = file.read(4096)
            if head.startswith(b"PK") or name.endswith(".zip"):
                if allowance is None:
                    # On disk it may be the whole class's download.
                    yield from _archive(file, parts, _Allowance(MAX_DOWNLOAD), 1)
                    return
                if size > MAX_INNER_ARCHIVE:
                    message = N_("The archive is larger than {size} MB.")
                    raise _Refused(message, size=MAX_INNER_ARCHIVE // MB)
                own = _Allowance(MAX_INNER_ARCHIVE, allowance)
                yield from _archive(io.BytesIO(head + file.read(size)), parts, own, depth + 1)
            elif name.endswith(".ipynb") or _looks_like_notebook(head):
                if size > MAX_NOTEBOOK:
                    message = N_("The notebook is larger than {size} MB.")
                    raise _Refused(message, size=MAX_NOTEBOOK // MB)
                yield Upload(parts, head + file.read(size))
            else:
                yield Upload(parts)
    except _Refused as refusal:
        yield Upload(parts, refusal=refusal.reason)
    except _DAMAGE:
        yield _refused(parts, N_("The file is damaged, locked or protected by a password."))


def _archive(file: IO[bytes], parts: Parts, allowance: _Allowance, depth: int) -> Iterator[Upload]:
    if depth > MAX_DEPTH:
        raise _Refused(N_("Archives are nested more than {limit} deep."), limit=MAX_DEPTH)
    try:
        archive = zipfile.ZipFile(file)
    except _DAMAGE:
        raise _Refused(N_("The archive is damaged, or is not a zip file.")) from None
    with archive:
        if parts and {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
            # A Word or LibreOffice document, whatever it is called.
            yield Upload(parts, b"PK" if parts[-1].lower().endswith(".ipynb") else None)
            return
        members = [(_member_parts(member), member) for member in archive.infolist()]
        allowance.spend(sum(member.file_size for _name, member in members), len(members))
        is_empty = True
        found: Iterable[Upload]
        for inner, member in sorted(members, key=lambda pair: pair[0]):
            if not inner or member.filename.endswith(("/", "\\")) or any(map(_is_clutter, inner)):
                continue
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                # zipfile cannot bound what the other methods unpack to.
                found = [_refused(parts + inner, N_("It is not packed by the Deflate method."))]
            else:
                open_member = partial(archive.open, member)
                found = _file(parts + inner, open_member, member.file_size, allowance, depth)
            for upload in found:
                is_empty &= upload.content is None and not upload.refusal
                yield upload
        if parts and is_empty:  # with no notebook inside, it is one more stray document
            yield Upload(parts)


def _member_parts(member: zipfile.ZipInfo) -> Parts:
    name = member.filename
    if not member.flag_bits & 0x800:  # not marked as UTF-8, so zipfile has guessed cp437
        try:
            name = _decode_name(name.encode("cp437"))
        except UnicodeEncodeError:  # Python 3.12 has found the true name in an extra field
            name = member.filename
    name = unicodedata.normalize("NFC", name).replace("\\", "/")
    parts = tuple(part for part in name.split("/") if part not in ("", "."))
    if ".." in parts or re.match(r"/|[A-Za-z]:/", name):
        message = N_("The archive has a name that leads out of its folder: {name}.")
        raise _Refused(message, name=repr(name[:100]))
    return parts


def _disk_name(name: str) -> str:
    return unicodedata.normalize("NFC", _decode_name(os.fsencode(name)))


def _decode_name(raw: bytes) -> str:
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        pass
    if not re.search(rb"[\x80-\xff]{3}", raw):  # an accent here and there: a Western name
        return raw.decode("cp437")
    readings = [raw.decode(page, "replace") for page in ("cp866", "cp1251")]
    return max(readings, key=lambda text: len(re.findall("[а-яёіїєґ]", text.lower())))


def _is_clutter(name: str) -> bool:
    is_hidden = name.startswith(".") and not name.lower().endswith(".ipynb")
    return is_hidden or name in _CLUTTER or name.startswith(("._", ".~", "~$"))


def _looks_like_notebook(head: bytes) -> bool:
    text = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return text.startswith(b"{") and bool(re.search(rb'"(cells|nbformat|kernelspec)"\s*:', text))
