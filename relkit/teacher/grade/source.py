"""What a cell's text shows without being run."""

import ast
import hashlib
import re
import textwrap
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

_MAGIC = re.compile(r"^([ \t]*)(?:%time[ \t]+|[%!].*)", re.MULTILINE)
_ASSIGNED = re.compile(r"^(?:def +(\w+)|(\w[\w, ]*)=)", re.MULTILINE)
_SCOPES = ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef
_MAX_PARSED = 100_000


@dataclass(frozen=True)
class Reading:
    fingerprint: str  # the same for code that differs only in comments and layout
    work: str  # the same again if it also differs in what it prints
    code: str  # without comments
    assigned: frozenset[str]
    mentioned: frozenset[str]  # attributes and imported names
    checks: dict[str, str]  # each checked task's expression; '' if it needs its surroundings
    replaces_check: bool


@lru_cache(maxsize=512)  # most cells are the same in every notebook
def read_source(source: str) -> Reading:
    try:
        return _read(source, _parse(source))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        targets = " ".join(" ".join(found) for found in _ASSIGNED.findall(source))
        assigned = frozenset(re.findall(r"\w+", targets))
        digest = _digest(source.strip())
        return Reading(digest, digest, source, assigned, frozenset(), {}, False)


def names_in(expression: str) -> set[str]:
    return {node.id for node in ast.walk(_parse(expression)) if isinstance(node, ast.Name)}


def first_line(source: str) -> str:
    lines = [line.strip() for line in source.splitlines() if line.strip()]
    return next((line for line in lines if not line.startswith("#")), "")


def _parse(source: str) -> ast.Module:
    if len(source) > _MAX_PARSED:
        raise ValueError
    with warnings.catch_warnings(action="ignore"):
        try:
            return ast.parse(source)
        except SyntaxError:
            return ast.parse(textwrap.dedent(_MAGIC.sub(r"\1", source)).strip())


def _read(source: str, tree: ast.Module) -> Reading:
    mentioned, checks, replaces_check = set(), {}, False
    statements = {id(each.value) for each in tree.body if isinstance(each, ast.Expr)}
    for node in ast.walk(tree):
        match node:
            case ast.Attribute(attr=name):
                mentioned.add(name)
                replaces_check |= name == "check" and isinstance(node.ctx, ast.Store)
            case ast.alias(name=name):
                mentioned.update(name.split("."))
            case ast.Call(ast.Attribute(attr="check"), [ast.Constant(str(task)), answer]):
                checks[task] = ast.unparse(answer) if id(node) in statements else ""
            case ast.Call(ast.Name("setattr"), [_, ast.Constant("check"), _]):
                replaces_check = True
    code = ast.unparse(tree)
    assigned = frozenset(_assigned(tree))
    shapes = {statement: _shape(statement) for statement in tree.body}
    work = (shape for statement, shape in shapes.items() if not isinstance(statement, ast.Expr))
    digests = _digest("".join(shapes.values())), _digest("".join(work))
    return Reading(*digests, code, assigned, frozenset(mentioned), checks, replaces_check)


def _shape(node: ast.AST) -> str:
    """Like `ast.dump`, but the same in every Python: earlier editions store these digests."""
    values = (v for _name, v in ast.iter_fields(node) if isinstance(v, str | int | float))
    children = (c for c in ast.iter_child_nodes(node) if getattr(c, "value", None) != "")
    return f"{type(node).__name__}({' '.join([*map(ascii, values), *map(_shape, children)])})"


def _assigned(node: ast.AST) -> Iterator[str]:
    """The notebook's own variables that the code sets."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, _SCOPES):
            yield child.name
        elif isinstance(child, ast.Name) and isinstance(child.ctx, ast.Store):
            yield child.id
        elif not isinstance(child, ast.comprehension | ast.Lambda):
            yield from _assigned(child)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode("utf-8", "replace")).hexdigest()[:16]
