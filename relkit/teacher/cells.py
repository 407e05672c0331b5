"""Rewriting a lesson's code cell: solutions in or out, text translated."""

import ast
import io
import json
import re
import textwrap
import tokenize
from collections.abc import Callable

from relkit.i18n import _

_ONE_STATEMENT = re.compile(r"\s*# SOLUTION$")
_BLOCK = re.compile(r"^ *# BEGIN SOLUTION\n(.*?)^ *# END SOLUTION\n?", re.DOTALL | re.MULTILINE)
_PROMPT = re.compile(r"^( *)# PROMPT:? ?(.*\n?)", re.MULTILINE)
_WORKED = re.compile(r"^# WORKED SOLUTION: (\S+)\n?", re.MULTILINE)
_ANSWER = "# ANSWER\n"  # begins an answer cell whose solution was taken out
_ANY_MARK = re.compile(r"# (BEGIN |END |WORKED )?SOLUTION")
_NEAR_MARK = re.compile(r"# *((begin|end|worked) +)?solutions?(:.*)? *$", re.I | re.MULTILINE)
_TEXT_WIDTH = 90

Translate = Callable[[str], str]


def is_answer(source: str) -> bool:
    return bool(_ANY_MARK.search(source)) or source.startswith(_ANSWER)


def is_worked(source: str) -> bool:
    return bool(_WORKED.search(source))


def blank(source: str, translate: Translate) -> str:
    """The cell as a student gets it."""
    return _translated(_unsolved(source.removeprefix(_ANSWER)), translate).strip()


def without_solution(source: str) -> str:
    """The cell for a lesson that students get. It gives the same blank cell."""
    return _ANSWER + _unsolved(source).strip() if is_answer(source) else source


def require_valid(source: str) -> None:
    """Raise a SyntaxError for bad Python, or for a mark that would leave a solution in view."""
    ast.parse(source)
    unsolved = _unsolved(source)
    if left := _NEAR_MARK.search(unsolved) or _ANY_MARK.search(unsolved):
        line = source.count("\n", 0, source.rfind(left[0])) + 1
        message = _(
            "Mark a solution with `# SOLUTION` at the end of an assignment or a `return`, "
            "or put it between the lines `# BEGIN SOLUTION` and `# END SOLUTION`."
        )
        raise SyntaxError(message, ("", line, 0, ""))
    try:
        blank(source, str)
        ast.parse(unsolved)
    except (SyntaxError, ValueError, tokenize.TokenError):
        message = _("Without its solution this cell is not valid Python. Add `# PROMPT: ...`.")
        raise SyntaxError(message) from None


def _unsolved(source: str) -> str:
    return _PROMPT.sub(r"\1\2", _WORKED.sub("", _BLOCK.sub("", _hide_statements(source))))


def solved(source: str, translate: Translate, worked: Callable[[str], str]) -> str:
    """The cell with its solution. `worked` writes a solution that depends on the variant."""
    source = _PROMPT.sub("", _BLOCK.sub(r"\1", source.removeprefix(_ANSWER)))
    source = "\n".join(_ONE_STATEMENT.sub("", line) for line in source.split("\n"))
    parts = _WORKED.split(source)  # code, a worked solution's name, code, ...
    return "".join(
        worked(part).strip() + "\n" if index % 2 else _translated(part, translate)
        for index, part in enumerate(parts)
    ).strip()


def _hide_statements(source: str) -> str:
    lines = source.split("\n")
    marked = {n for n, line in enumerate(lines, 1) if _ONE_STATEMENT.search(line)}
    edits = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Assign | ast.Return) and node.value:
            last = node.end_lineno or node.lineno
            if marks := marked & {node.lineno, last}:
                marked -= marks
                edits.append((node.lineno, last, " " * node.col_offset + _prompt(node, source)))
    for first, last, text in sorted(edits, reverse=True):
        lines[first - 1 : last] = [text]
    return "\n".join(lines)


def _prompt(node: ast.Assign | ast.Return, source: str) -> str:
    if isinstance(node, ast.Return):
        return "return ..."
    target = node.targets[0]
    if isinstance(target, ast.Tuple):
        names = [ast.unparse(each) for each in target.elts]
        return f"{', '.join(names)} = {', '.join(['...'] * len(names))}"
    is_text = '"""' in (ast.get_source_segment(source, node.value) or "")
    return f"{ast.unparse(target)} = " + ('"""\n...\n"""' if is_text else "...")


def _translated(source: str, translate: Translate) -> str:
    """Comments translated, and each `_("text")` replaced by a plain translated literal."""
    tokens = list(tokenize.generate_tokens(io.StringIO(source).readline))
    starts = [0, 0]
    for line in source.split("\n"):
        starts.append(starts[-1] + len(line) + 1)

    def offset(position: tuple[int, int]) -> int:
        return starts[position[0]] + position[1]

    edits = []
    for index, token in enumerate(tokens):
        if token.type == tokenize.COMMENT and re.search(r"[A-Za-z]{2}", token.string):
            comment = "# " + translate(token.string.lstrip("# "))
            edits.append((offset(token.start), offset(token.end), comment))
        elif token.string == "_" and tokens[index + 1].string == "(":
            closing = next(t for t in tokens[index:] if t.exact_type == tokenize.RPAR)
            literal = source[offset(tokens[index + 1].start) : offset(closing.end)]
            edits.append((offset(token.start), offset(closing.end), _literal(literal, translate)))
    for start, end, text in reversed(edits):
        source = source[:start] + text + source[end:]
    return source


def _literal(literal: str, translate: Translate) -> str:
    text = ast.literal_eval(literal)
    if '"""' not in literal:
        return json.dumps(translate(text), ensure_ascii=False)
    paragraphs = (translate(" ".join(part.split())) for part in text.strip().split("\n\n"))
    body = "\n\n".join(textwrap.fill(paragraph, _TEXT_WIDTH) for paragraph in paragraphs)
    return '"""\n' + body.replace("\\", "\\\\").replace('"""', "'''") + '\n"""'
