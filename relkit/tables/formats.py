"""Naming the files that are not tables, so that a refusal can say what they are."""

import re
from pathlib import Path

from relkit.errors import InputError
from relkit.i18n import _

_SIGNATURES = {
    "XLS / DOC": b"\xd0\xcf\x11\xe0",
    "PDF": b"%PDF",
    "gzip / RData": b"\x1f\x8b",
    "RData": b"RDX",
    "PNG": b"\x89PNG",
    "RTF": b"{\\rtf",
    "SPSS": b"$FL2",
    "Parquet": b"PAR1",
    "SQLite": b"SQLite format",
    "MATLAB": b"MATLAB 5",
}
_COMMENTS = r"\s*+((#|%|//).*+\s*+)*+"
_OPENINGS = {
    "GraphML": r"<(?s:.*?)\bgraphml\b",
    "GEXF": r"<(?s:.*?)\bgexf\b",
    "XML / HTML": r"<[?!]?[a-z]+[^\n]*>",
    "GML": r'((creator|version)\s+("[^"]*"|\S+)\s+)*graph\s*\[',
    "DOT": r'(strict\s+)?(di)?graph\s*("[^"]*"|\w+)?\s*\{',
    "Pajek": r"\*(vertices|network)\b",
    "JSON": r'\{\s*"|\[\s*[\[{]',
    "LEDA": r"LEDA\.GRAPH",
    "SNDlib": r"\?SNDlib",
    "DIMACS": r"(c( .*)?\s+)*p (edge|sp|max|min|col) \d",
    "ARFF": r"@relation\b",
}
# These look like a table, or like nothing in particular.
_ENDINGS = {
    ".adjlist": "adjacency list",
    ".tgf": "TGF",
    ".mtx": "Matrix Market",
    ".g6": "graph6",
    ".ods": "ODS",
    ".jmp": "JMP",
    ".mtw": "Minitab",
    ".mwx": "Minitab",
    ".mpx": "Minitab",
    ".dta": "Stata",
    ".sas7bdat": "SAS",
}


def format_of(path: Path, start: bytes) -> str | None:
    """The name of a format that is no table, by the file's first bytes or else by its ending."""
    for name, signature in _SIGNATURES.items():
        if start.startswith(signature):
            return name
    # Without its marks and zeros, the start of a text in any Unicode form reads as ASCII.
    text = start[:4000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe").decode("latin-1")
    for name, opening in _OPENINGS.items():
        if re.match(f"{_COMMENTS}(?:{opening})", text, re.IGNORECASE):
            return name
    return _ENDINGS.get(path.suffix.lower())


def refuse_other_formats(path: Path, start: bytes) -> None:
    if name := format_of(path, start):
        message = _(
            "This is {format}, not a readable CSV, TXT or XLSX file. Save it as one of these."
        )
        raise InputError(message.format(format=name))
