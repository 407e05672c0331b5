"""Telling a text file's encoding.

General detectors guess badly on a few short names. This one knows only what Excel writes in
English, Ukrainian and Russian, and asks about anything else.
"""

import codecs
import re

from relkit.errors import InputError
from relkit.i18n import _
from relkit.tables.base import at_row, option

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PUNCTUATION = "\xa0№«»–—‘’“”„…°±·•µ€"
_CYRILLIC = re.compile(f"[\x00-\x7fА-яЁёІіЇїЄєҐґ{_PUNCTUATION}]*")
_WESTERN = re.compile(f"[\x00-\x7fÀ-ÿŠšŽžŒœ£§©®{_PUNCTUATION}]*")
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
_PROBE = 100_000


def checked_encoding(data: bytes, given: str | None) -> str:
    """The name of a codec that decodes all of `data`. A byte-order mark overrules `given`."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or given or _guess(data)
    try:
        binary = "\0" in data.decode(encoding)
    except LookupError:
        raise InputError(_("There is no encoding '{name}'.").format(name=encoding)) from None
    except UnicodeError as error:
        raise _undecodable(data, getattr(error, "start", 0)) from None
    if binary:
        raise not_a_table()
    return encoding


def not_a_table() -> InputError:
    return InputError(_("This is not a readable CSV, TXT or XLSX file. Save it as one of these."))


def _guess(data: bytes) -> str:
    probe = data[:_PROBE]
    if b"\0" in probe:
        even, odd = probe[::2].count(0), probe[1::2].count(0)
        if min(even, odd) * 10 > max(even, odd) or (even + odd) * 25 < len(probe):
            raise not_a_table()
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        return _code_page(data, error.start)
    return "utf-8"


def _code_page(data: bytes, position: int) -> str:
    first = _HIGH_BYTE.search(data)
    start = max(first.start() - 50, 0) if first else 0
    probe = data[start : start + _PROBE]
    # Cyrillic words are all high bytes; a Western accent stands among ASCII letters.
    words = re.findall(rb"[A-Za-z\xc0-\xff]*[\xc0-\xff][A-Za-z\xc0-\xff]*", probe[:5000])
    high = sum(len(_HIGH_BYTE.findall(word)) for word in words)
    if 2 * high >= sum(map(len, words)):
        text = probe.decode("cp1251", errors="replace")
        # KOI8 read as cp1251 has its cases swapped.
        swapped = len(re.findall("[а-я][А-Я]{2}", text)) > len(re.findall("[А-Я][а-я]{2}", text))
        part_utf8 = re.search(rb"(?:[\xd0\xd1][\x80-\xb1]){3}", probe)
        if _CYRILLIC.fullmatch(text) and not swapped and not part_utf8:
            return "cp1251"
    elif _WESTERN.fullmatch(probe.decode("cp1252", errors="replace")):
        return "cp1252"
    raise _undecodable(data, position)


def _undecodable(data: bytes, position: int) -> InputError:
    message = _("The text cannot be decoded. Save it as UTF-8, or name its encoding with {option}.")
    return at_row(data.count(b"\n", 0, position) + 1, message.format(option=option("encoding")))
