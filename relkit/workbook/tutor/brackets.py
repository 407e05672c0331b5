"""The other ways to put the brackets into a formula."""

import re
from collections.abc import Iterator

# A function's name goes with its opening bracket; an index or a text is part of its operand.
_TOKEN = re.compile(
    r"""[\w.]*\( | \) | \*\* | // | [-+*/,]
    | (?: \d+\.?\d*e[-+]?\d+ | '[^']*' | \[(?:[^][]|\[[^][]*\])*\] | [^-+*/,()\s] )+""",
    re.VERBOSE,
)
_OPERATORS = ("+", "-", "*", "/", "**", "//", ",")
_MOST_TOKENS = 70


def rebracketed(formula: str) -> Iterator[tuple[float, str]]:
    """The formula with one pair of brackets dropped, added or moved, and the cost of each.

    Some results are not valid Python.

    >>> [text for cost, text in rebracketed("a / b - 1")]
    ['a / ( b - 1 )']
    """
    tokens = _TOKEN.findall(formula)
    if len(tokens) > _MOST_TOKENS:
        return
    for first, last in _spans(tokens):
        if _changes_order(tokens, first, last):
            yield 1.1, _wrapped(tokens, first, last, "(")
    opened = []
    for index, token in enumerate(tokens):
        if token.endswith("("):
            opened.append(index)
        elif token == ")" and opened:
            start = opened.pop()
            opening, bare = tokens[start], [*tokens[:start], *tokens[start + 1 : index]]
            bare += tokens[index + 1 :]
            if opening == "(":
                yield 1.1, " ".join(bare)
            if "," in _outermost(tokens[start + 1 : index]):
                continue
            for first, last in _spans(bare, least=1):
                if (first == start) != (last == index - 2):
                    yield 1.15, _wrapped(bare, first, last, opening)
                elif opening == "(" and first != start and _changes_order(bare, first, last):
                    yield 2.4, _wrapped(bare, first, last, opening)


def _spans(tokens: list[str], least: int = 2) -> Iterator[tuple[int, int]]:
    """The first and the last token of each stretch that brackets could go round."""
    for first, token in enumerate(tokens):
        follows_operand = first and not (
            tokens[first - 1] in _OPERATORS or "(" in tokens[first - 1]
        )
        if token == ")" or (token in _OPERATORS and (token != "-" or follows_operand)):
            continue
        depth = 0
        for last in range(first, len(tokens)):
            depth += tokens[last].endswith("(") - (tokens[last] == ")")
            if depth < 0 or (depth == 0 and tokens[last] == ","):
                break
            if depth == 0 and tokens[last] not in _OPERATORS and last - first + 1 >= least:
                yield first, last


def _changes_order(tokens: list[str], first: int, last: int) -> bool:
    """Whether brackets there could matter: a neighbour binds tighter than something inside."""
    before, after = "".join(tokens[first - 1 : first]), "".join(tokens[last + 1 : last + 2])
    inside = _outermost(tokens[first : last + 1])
    if inside & {"+", "-"}:
        return before in ("-", "*", "/", "**", "//") or after in ("*", "/", "**", "//")
    return bool(inside) and (before in ("/", "**", "//") or after == "**")


def _outermost(tokens: list[str]) -> set[str]:
    found, depth = set(), 0
    for token in tokens:
        depth += token.endswith("(") - (token == ")")
        if depth == 0 and token in _OPERATORS:
            found.add(token)
    return found


def _wrapped(tokens: list[str], first: int, last: int, opening: str) -> str:
    return " ".join([*tokens[:first], opening, *tokens[first : last + 1], ")", *tokens[last + 1 :]])
