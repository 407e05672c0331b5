"""Formulas in a form that Typst, or both Word and LibreOffice, draw rightly.

LibreOffice parses an equation's signs as operators, and puts a red question mark wherever an
operand is missing. Such signs become text.
"""

import re

_SPACE = "\\\\text{" + "\N{NO-BREAK SPACE}" * 4 + "}"
_TOKEN = re.compile(r"\\text\{[^{}]*\}|\\(?:left|right)\b\s*\\?.|\\[a-zA-Z]+|\\.|[()\[\]{}&|]")
_LARGE_OPERATOR = re.compile(r"\\(?:sum|prod|int)(?![a-z])")
_RUN = r'<m:r>(?:<m:rPr><m:sty m:val="\w+" ?/></m:rPr>)?<m:t>({})</m:t></m:r>'
_RELATION = "[=≠≈≤≥→×·⋅/∈∼±]|&lt;|&gt;"
_GROUP = "m:(?:oMath|e|sub|sup|num|den)>"
_AS_TEXT = r"<m:r><m:rPr><m:nor/></m:rPr><m:t>\g<sign></m:t></m:r>"
# Changes to the written equations: (pattern, replacement).
MENDING = (
    (_RUN.format("&amp;"), ""),  # Word's alignment mark is "and" to LibreOffice
    ("∗(?=</m:t></m:r></m:sup>)", "*"),
    (_RUN.format("?P<sign>[*|∣%#]|lim"), _AS_TEXT),
    (f"(<{_GROUP})" + _RUN.format(f"?P<sign>{_RELATION}"), r"\1" + _AS_TEXT),
    (_RUN.format(f"?P<sign>{_RELATION}|[+−]") + f"(?=</{_GROUP})", _AS_TEXT),
    (r"(<m:nor ?/>)(?:<m:(?:scr|sty) [^>]*>)+", r"\1"),  # the schema allows one or the other
)
# Pandoc rounds these spaces to whole letters: `\;` to none, and `\!` to one back.
_MENDED = {r"\;": r"\ ", r"\:": r"\ ", r"\!": " "}
# For these signs it writes names that Typst has dropped.
_MENDED |= {r"\otimes": r"\text{ ⊗ }", r"\odot": r"\text{ ⊙ }", r"\ominus": r"\text{ ⊖ }"}
_SYSTEM = re.compile(
    r"\\left ?\\\{ ?\\begin\{(aligned|gathered|matrix|array)\}(?:(?<=array\})\{[^{}]*\})?"
    r"(.*?)\\end\{\1\} ?\\right ?\."
)


def for_typst(latex: str) -> str:
    """Pandoc writes a matrix without brackets as loose lines, and both barred ones alike."""
    latex = _SYSTEM.sub(r"\\begin{cases}\2\\end{cases}", latex)
    latex = re.sub(
        r"\\begin\{cases\}.*?\\end\{cases\}", lambda m: re.sub("&(?! ?=)", r"&\\quad ", m[0]), latex
    )
    for name, bar in (("vmatrix", "|"), ("Vmatrix", r"\|")):
        latex = latex.replace(rf"\begin{{{name}}}", rf"\left{bar}\begin{{matrix}}")
        latex = latex.replace(rf"\end{{{name}}}", rf"\end{{matrix}}\right{bar}")
    bare = r"\\(begin|end)\{(?:matrix|smallmatrix|array)\}(?:(?<=begin\{array\})\{[^{}]*\})?"
    latex = re.sub(bare, r"\\\1{Vmatrix}", latex)
    return re.sub(r"\\(?:[a-zA-Z]+|.)", lambda m: _MENDED.get(m[0], m[0]), latex)


def portable(latex: str) -> str:
    latex = re.sub(r"\\q?quad\b", _SPACE, latex)  # LibreOffice drops \quad, but not spaces in text
    latex = re.sub(r"\\bar(?![a-zA-Z])", r"\\overline", latex)  # and draws \bar as an acute accent
    return group_brackets(latex)


def group_brackets(latex: str) -> str:
    r"""`(1-p)^n` as `\left(1-p\right)^n`; likewise `|x|`, and brackets beside a sum or product."""
    latex = re.sub(r"\\[bB]igg?[lr]?(?=[()\[\]|])", "", latex)
    always = bool(_LARGE_OPERATOR.search(latex))
    groups: list[list[re.Match[str]]] = [[]]  # the open brackets within each pair of braces
    inserts = []
    for token in _TOKEN.finditer(latex):
        sign, opened = token[0], groups[-1]
        if sign == "{":
            groups.append([])
        elif sign == "}" and len(groups) > 1:
            groups.pop()
        elif sign in ("&", r"\\"):
            opened.clear()
        elif sign in ("(", "[") or (sign == "|" and not (opened and opened[-1][0] == "|")):
            opened.append(token)
        elif sign in (")", "]", "|"):
            if sign != "|" and opened and opened[-1][0] == "|":  # the bar of P(A|B)
                opened.pop()
            if not opened:
                continue
            first = opened.pop()
            is_root = latex[: first.start()].endswith((r"\sqrt", r"\\"))  # \sqrt[3], \\[2pt]
            has_script = latex[token.end() :].lstrip()[:1] in ("^", "_")
            if not is_root and (always or has_script or first[0] + sign not in ("()", "[]")):
                inserts += [(first.start(), r"\left"), (token.start(), r"\right")]
    for position, command in sorted(inserts, reverse=True):
        latex = latex[:position] + command + latex[position:]
    return latex
