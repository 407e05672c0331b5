"""Whether a translation keeps the formulas, code and placeholders of its English text."""

import re
from collections import Counter

_FORMULA = re.compile(r"\$\$.+?\$\$|\$[^$]+\$", re.DOTALL)
_CODE = re.compile(r"`[^`]+`")
_PLACEHOLDER = re.compile(r"\{[^{}]*\}")
_WORDS = re.compile(r"\\text\{[^{}]*\}")
_TOKEN = re.compile(r"_\\infty|_\{\\mathrm\{[a-zA-Z]+\}\}|_\{[a-zA-Z]+\}|_[a-zA-Z]|\\[a-zA-Z]+|\S")
_COUNTING_SUBSCRIPTS = {"_i", "_j", "_k", "_n", "_{ij}", "_{ji}"}

# What Ukrainian and Russian textbooks write for a symbol, without spaces. \text stands for any
# \text{...}, so A_i may become K_{\text{г}i}.
NATIVE_SYMBOLS = {
    "A": (r"K_{\text}", "K"),
    "_i": (r"_{\texti}",),
    "U": (r"K_{\text}",),
    "K": (r"K_{\text}",),
    "T": ("T_0",),
    r"_\infty": (r"_{\text}",),
    r"\mu": (r"\mu_{\text}",),
}


def mismatch(english: str, translated: str) -> str:
    """What differs, or ''."""
    if missing := _unmatched_formula(english, translated):
        return f"the formula {missing} does not match"
    english, translated = (_FORMULA.sub("", text) for text in (english, translated))
    for kind, pattern in (("code", _CODE), ("placeholders", _PLACEHOLDER)):
        if Counter(pattern.findall(english)) != Counter(pattern.findall(translated)):
            return f"the {kind} differ{'s' if kind == 'code' else ''}"
    if _layout(english) != _layout(translated):
        return "the headings, lists, links or table cells differ"
    return ""


def _unmatched_formula(english: str, translated: str) -> str:
    left = _FORMULA.findall(translated)
    for formula in _FORMULA.findall(english):
        pattern = re.compile("".join(map(_token_pattern, _TOKEN.findall(_plain(formula)))))
        twins = [each for each in left if pattern.fullmatch("".join(_plain(each).split()))]
        if not twins:
            return formula
        left.remove(formula if formula in twins else twins[0])
    return left[0] if left else ""


def _plain(formula: str) -> str:
    r"""Without the words inside \text."""
    return _WORDS.sub(r"\\text ", re.sub(r"_(\\text\{[^{}]*\})", r"_{\1}", formula))


def _token_pattern(token: str) -> str:
    forms = [token, *NATIVE_SYMBOLS.get(token, ())]
    if len(token) > 1 and token.startswith("_") and token not in _COUNTING_SUBSCRIPTS:
        forms.append(r"_{\text}")  # a subscript that abbreviates a word
    return "(?:" + "|".join(map(re.escape, forms)) + ")"


def _layout(text: str) -> tuple[object, ...]:
    line_starts = re.findall(r"^(#+ |[-*] |\d+\. |\|)", text, re.MULTILINE)
    return line_starts, text.count("|"), re.findall(r"\]\(([^)]*)\)", text), text.count("$")
