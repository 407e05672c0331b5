"""Which variables a piece of code reads and changes."""

import ast
import dis
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from types import CodeType, FunctionType
from typing import Any

_MUTATORS = {
    *("append", "extend", "insert", "remove", "pop", "clear", "sort", "reverse"),
    *("add", "discard", "update", "setdefault", "fill", "fill_diagonal"),
}
_FUNCTIONS = (ast.FunctionDef, ast.Lambda)
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


def reads(node: ast.AST) -> set[str]:
    """The names whose earlier values the code needs."""
    match node:
        case ast.Name(name, ast.Load()):
            return {name}
        case ast.AugAssign(ast.Name(name)):
            return {name} | reads(node.value)
        case ast.FunctionDef() | ast.Lambda():
            body = node.body if isinstance(node.body, list) else [node.body]
            return reads(node.args) | _in_turn(body) - local_names(node)
        case ast.For():
            return reads(node.iter) | _in_turn([*node.body, *node.orelse]) - _stored(node.target)
        case ast.If() | ast.While():
            return reads(node.test) | _in_turn(node.body) | _in_turn(node.orelse)
    found = {name for child in ast.iter_child_nodes(node) for name in reads(child)}
    if isinstance(node, _COMPREHENSIONS):
        return reads(node.generators[0].iter) | found - local_names(node)
    return found


def binds(node: ast.AST) -> set[str]:
    """The names that a statement is sure to give new values."""
    match node:
        case ast.Assign(targets):
            return {name for target in targets for name in _stored(target)}
        case ast.FunctionDef(name) | ast.ClassDef(name):
            return {name}
        case ast.Import(aliases) | ast.ImportFrom(_, aliases):
            return {(alias.asname or alias.name).partition(".")[0] for alias in aliases}
        case ast.If(_, body, orelse):
            return set().union(*map(binds, body)) & set().union(*map(binds, orelse))
    return set()


def changes(node: ast.AST) -> set[str]:
    """The names that a statement may bind, or whose values it may change in place."""
    if isinstance(node, (*_FUNCTIONS, *_COMPREHENSIONS, ast.ClassDef)):
        return binds(node)
    found = binds(node) | set(_mutated(node))
    if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
        found.add(node.id)
    return found.union(*map(changes, ast.iter_child_nodes(node)))


def mutates(node: ast.AST) -> bool:
    return any(isinstance(each, ast.AugAssign) or any(_mutated(each)) for each in ast.walk(node))


@lru_cache(256)
def local_names(scope: ast.AST) -> set[str]:
    """A function's arguments and variables, or a comprehension's."""
    if isinstance(scope, _COMPREHENSIONS):
        return {name for loop in scope.generators for name in _stored(loop.target)}
    if not isinstance(scope, _FUNCTIONS):
        return set()
    arguments = {each.arg for each in ast.walk(scope.args) if isinstance(each, ast.arg)}
    return arguments | _stored(scope)


def with_callees(names: Iterable[str], variables: Mapping[str, Any]) -> set[str]:
    """The names, and those that the student's functions among them read when they are called."""
    found, waiting = set(), list(names)
    while waiting:
        if (name := waiting.pop()) not in found:
            found.add(name)
            if is_own(variables.get(name), variables):
                waiting += outer_names(variables[name].__code__)
    return found


def is_own(value: Any, variables: Mapping[str, Any]) -> bool:
    return isinstance(value, FunctionType) and value.__globals__ is variables


def outer_names(code: CodeType) -> list[str]:
    """The notebook's variables that a function reads."""
    names = [each.argval for each in dis.get_instructions(code) if each.opname == "LOAD_GLOBAL"]
    inner = (outer_names(each) for each in code.co_consts if isinstance(each, CodeType))
    return list(dict.fromkeys(sum(inner, names)))


def unused_arguments(code: CodeType) -> list[str]:
    used = set(code.co_cellvars)
    for each in dis.get_instructions(code):
        if "LOAD_FAST" in each.opname:
            used.update(each.argval if isinstance(each.argval, tuple) else [each.argval])
    return [name for name in code.co_varnames[: code.co_argcount] if name not in used]


def _in_turn(block: Iterable[ast.AST]) -> set[str]:
    found: set[str] = set()
    bound: set[str] = set()
    for statement in block:
        found |= reads(statement) - bound
        bound |= binds(statement)
    return found


def _stored(node: ast.AST) -> set[str]:
    names = (each for each in ast.walk(node) if isinstance(each, ast.Name))
    return {each.id for each in names if isinstance(each.ctx, ast.Store)}


def _mutated(node: ast.AST) -> Iterator[str]:
    match node:
        case ast.Subscript(owner, _, ast.Store()) | ast.Attribute(owner, _, ast.Store()):
            owners = [owner]
        case ast.Expr(ast.Call(ast.Attribute(owner, method), arguments)) if method in _MUTATORS:
            owners = arguments[:1] if method == "fill_diagonal" else [owner]
        case _:
            return
    for owner in owners:
        while isinstance(owner, ast.Subscript | ast.Attribute):
            owner = owner.value
        if isinstance(owner, ast.Name) and owner.id != "np":
            yield owner.id
