"""The TeX that Jupyter draws, rewritten as the smaller language that pandoc reads."""

import re
from dataclasses import dataclass, field
from pathlib import Path

_TOKEN = re.compile(
    r"%[^\n]*|\\begin\s*\{(?:array|align(?:ed)?at\*?)\}\s*\{[^{}]*\}|\\(?:begin|end)\s*\{[^{}]*\}"
    r"|\\left(?![a-zA-Z])\s*(?:\\[a-zA-Z]+|\\?.)|\\\\(?:\[[\d.\s-]+[a-z]{2}\])?"
    r"|\\[a-zA-Z]+|\\.|#\d|.",
    re.DOTALL,
)
_SKIP = re.compile(r"\\(?:kern|mkern|hskip|mskip)\s*-?[\d.]+\s*[a-z]{2}")
_MAX_TOKENS = 50_000  # a macro may call itself
_FONTS = {rf"\{name}": rf"\math{name}" for name in ("rm", "bf", "it", "sf", "tt", "cal", "scr")}
_FONTS |= {r"\frak": r"\mathfrak", r"\mit": r"\mathit", r"\sl": r"\mathit"}
_INFIXES = {
    r"\over": (r"\frac{", "}{", "}"),
    r"\choose": (r"\binom{", "}{", "}"),
    r"\atop": (r"\substack{", r"\\ ", "}"),
}
# The environments that make a formula of their own, and what stands for them within one.
DISPLAYED = dict.fromkeys(("align", "alignat", "flalign", "eqnarray"), "aligned")
DISPLAYED |= dict.fromkeys(("gather", "multline"), "gathered")
DISPLAYED |= dict.fromkeys(("equation", "displaymath"), "")
_RENAMED = DISPLAYED | {"alignedat": "aligned", "split": "aligned", "dcases": "cases"}


@dataclass
class _Macro:
    body: list[str]
    ends: list[str] = field(default_factory=list)  # the token after each argument, or ""
    default: list[str] | None = None  # of a first argument in square brackets


@dataclass
class _Group:
    """Braces, brackets or an environment."""

    start: int  # of its current cell
    environment: str = ""
    column: int = 0
    unclosed: str = ""


class Tex:
    """As in a notebook, a formula can use what earlier ones defined."""

    def __init__(self) -> None:
        self._macros: dict[str, _Macro] = {}
        self.rewritten(Path(__file__).with_name("macros.tex").read_text(encoding="utf-8"))

    def rewritten(self, latex: str) -> str | None:
        r"""None if the formula is broken.

        >>> Tex().rewritten(r"\def\half#1{{#1 \over 2}}\half{\rm T}")
        '{\\frac{\\mathrm{ T }}{ 2}}'
        """
        tokens = [t for t in _TOKEN.findall(_SKIP.sub(r"\\ ", latex)) if t[0] != "%"]
        try:
            parts = _regrouped(self._expanded(tokens[::-1]))
        except (IndexError, ValueError):
            return None
        text = ""
        for before, part in zip(["", *parts], parts, strict=False):
            text += " " * bool(part[:1].isalpha() and re.search(r"\\[a-zA-Z]+$", before)) + part
        text = re.sub(r"\\\\\s*(?=\\end\b)", "", text)  # an empty last line
        return re.sub(r"\s+", " ", text).lstrip()

    def _expanded(self, stack: list[str]) -> list[str]:
        """The stack's top is the formula's next token."""
        done: list[str] = []
        steps = 0
        while stack:
            token = stack.pop()
            if macro := self._macros.get(token):
                values = [] if macro.default is None else [_optional(stack) or macro.default]
                values += [_argument(stack, end) for end in macro.ends[len(values) :]]
                named = {f"#{number}": value for number, value in enumerate(values, 1)}
                for part in reversed(macro.body):
                    stack += reversed(named.get(part, [part]))
                    if (steps := steps + len(named.get(part, [part]))) > _MAX_TOKENS:
                        raise ValueError
            elif token == r"\tag":
                form = "{}" if _takes(stack, "*") else "({})"
                done += [r"\qquad", r"\text{" + form.format("".join(_argument(stack))) + "}"]
            elif not self._defines(token, stack):
                done.append(token)
        return done

    def _defines(self, command: str, stack: list[str]) -> bool:
        if command in (r"\newcommand", r"\renewcommand", r"\providecommand"):
            _takes(stack, "*")
            name, count = _argument(stack), int("".join(_optional(stack) or "0")[:1])
            default = _optional(stack)
            macro = _Macro(_argument(stack), [""] * count, default)
        elif command in (r"\def", r"\gdef"):
            name, ends = _argument(stack), []
            while stack[-1] != "{":
                if (token := stack.pop()).startswith("#"):
                    ends.append("")
                elif ends and token.strip():
                    ends[-1] = token
            macro = _Macro(_argument(stack), ends)
        elif command == r"\let":
            name = _argument(stack)
            _takes(stack, "=")
            meaning = _argument(stack)
            macro = self._macros.get(meaning[0], _Macro(meaning))
        elif command == r"\DeclareMathOperator":
            operator = [r"\operatorname", *"*" * _takes(stack, "*")]
            name = _argument(stack)
            macro = _Macro([*operator, "{", *_argument(stack), "}"])
        else:
            return False
        self._macros["".join(name).strip()] = macro
        return True


def _takes(stack: list[str], token: str) -> bool:
    """Take this token, if it is the next one after any spaces."""
    place = next((i for i in reversed(range(len(stack))) if stack[i].strip()), None)
    if found := place is not None and stack[place] == token:
        del stack[place:]
    return found


def _optional(stack: list[str]) -> list[str] | None:
    return _argument(stack, "]") if _takes(stack, "[") else None


def _argument(stack: list[str], end: str = "") -> list[str]:
    """All up to `end`; without one, the next token or what is in the next braces."""
    if not end and not _takes(stack, "{"):
        while not stack[-1].strip():
            stack.pop()
        return [stack.pop()]
    taken, depth = [], 0
    while (token := stack.pop()) != (end or "}") or depth:
        depth += (token == "{") - (token == "}")
        taken.append(token)
    return taken


def _regrouped(tokens: list[str]) -> list[str]:
    r"""Give braces to what acts on the rest of its group, as `\rm` and `\over` do."""
    parts: list[str] = []
    groups = [_Group(0)]
    has_lines = False
    for token in tokens:
        group = groups[-1]
        edge = re.match(r"\\(begin|end)\s*\{(\w*)\*?\}", token)
        environment = edge[2] if edge else ""
        if edge and environment in _RENAMED:
            token = _RENAMED[environment] and rf"\{edge[1]}{{{_RENAMED[environment]}}}"
        elif environment == "array":
            token = re.sub("[|:]", "", token)  # pandoc draws no rules
        if token in _FONTS:
            parts.append(_FONTS[token] + "{")
            group.unclosed = "}" + group.unclosed
        elif token in _INFIXES:
            opening, middle, closing = _INFIXES[token]
            parts.insert(group.start, opening)
            parts.append(group.unclosed + middle)
            group.unclosed = closing
        elif token == "&" or token.startswith("\\\\"):
            column = group.column + 1 if token == "&" else 0
            is_outermost = all(_RENAMED.get(g.environment) == "" for g in groups[1:])
            has_lines |= is_outermost and not column
            if (group.environment, column) == ("eqnarray", 2):
                token = ""
            parts += [group.unclosed, token if column else r"\\ "]
            groups[-1] = _Group(len(parts), group.environment, column)
        elif token in ("}", r"\right") or (edge and edge[1] == "end"):
            parts += [groups.pop().unclosed, token]
        else:
            parts.append(token)
            if edge or re.match(r"\{|\\left(?![a-zA-Z])", token):
                groups.append(_Group(len(parts), environment))
    (group,) = groups
    parts = list(filter(None, [*parts, group.unclosed]))
    return [r"\begin{aligned}", *parts, r"\end{aligned}"] if has_lines else parts
