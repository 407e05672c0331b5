"""The shape of a student's statements: what each node is a part of, and what it may name."""

import ast
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from numbers import Number
from types import SimpleNamespace
from typing import Any

import numpy as np

from relkit.workbook.tutor import names
from relkit.workbook.tutor.cells import ANSWER

_SIGNS: dict[type, str] = {
    **{ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**", ast.FloorDiv: "//"},
    **{ast.BitXor: "^", ast.Mod: "%", ast.MatMult: "@", ast.BitAnd: "&", ast.BitOr: "|"},
    **{ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="},
    **{ast.In: "in", ast.NotIn: "not in", ast.And: "and", ast.Or: "or"},
}
_UNLIKELY = 1.3
_MOST_NAMES = 16
_MOST_VARIABLES = 150
ARITHMETIC = (ast.BinOp, ast.UnaryOp, ast.Call)
_LISTS = (ast.List, ast.Tuple)


class Outline:
    """Statements with their cells' text. Of the `variables`, those in `sound` are right."""

    def __init__(
        self, sources: Mapping[Any, str], variables: Mapping[str, Any], sound: set[str]
    ) -> None:
        self._sources, self._variables, self._sound = sources, variables, sound
        self._statements = list(sources)
        self._nodes = [node for statement in sources for node in _editable(statement)]
        self.parents = {child: n for n in self._nodes for child in ast.iter_child_nodes(n)}
        self.near = dict.fromkeys(n.id for n in self._nodes if isinstance(n, ast.Name))
        read = {n.id for n in self._nodes if isinstance(n, ast.Name) and is_read(n)}
        arguments = {n.arg for n in self._nodes if isinstance(n, ast.arg)}
        self._idle = (arguments | set(self.near)) - read  # likely to be what was left out
        self._pieces: dict[ast.AST, dict[str, float]] = {}
        self._texts = {n.value for n in self._nodes if isinstance(n, ast.Constant)}

    def ancestors(self, node: ast.AST) -> Iterator[ast.AST]:
        while node in self.parents:
            yield (node := self.parents[node])

    def surcharge(self, node: ast.AST) -> float:
        """A line whose result is right is seldom the slip, and nor is `answer = [a, b]`."""
        line = next(each for each in (node, *self.ancestors(node)) if isinstance(each, ast.stmt))
        if (changed := names.changes(line)) and changed <= self._sound:
            return _UNLIKELY
        match line:
            case ast.Assign([ast.Name(name)], value) if is_collection(value):
                return _UNLIKELY if isinstance(value, _LISTS) or name in (ANSWER, "answer") else 0.3
        return 0

    def _varying(self, node: ast.AST) -> list[tuple[float, str]]:
        """Arrays, local variables and pieces of the same formula, and how unlikely each is."""
        found = {
            name: (cost - 1.5) / 2 - 0.5 * (name in self._idle) + 0.3
            for cost, name in self._names_like(node, "")
            if self._is_local(name, node) or sort_of(self._variables.get(name, 0)) == "array"
        }
        statement = next(each for each in self.ancestors(node) if isinstance(each, ast.stmt))
        if statement not in self._pieces:
            pieces = (ast.unparse(n) for n in _editable(statement) if isinstance(n, ARITHMETIC))
            self._pieces[statement] = {text: 0.6 for text in pieces if len(text) < 25}
        found |= self._pieces[statement]
        return [
            (far, text) for text, far in sorted(found.items(), key=lambda f: f[1])[:_MOST_NAMES]
        ]

    def _can_lose(self, node: Any) -> bool:
        """Whether it is a value in a formula, which a factor or a function could go with."""
        parent = self.parents.get(node)
        is_value = isinstance(node, (*ARITHMETIC, ast.Name, ast.Subscript, ast.Attribute))
        return (
            (is_value or is_number(getattr(node, "value", None)))
            and is_read(node)
            and not isinstance(parent, ast.Attribute | ast.Expr)
            and node is not getattr(parent, "func", None)
            and node is not getattr(parent, "iter", None)
            and not (isinstance(parent, ast.Subscript) or self._is_index(node))
            and sort_of(self._value(node)) != "other"
        )

    def _operator_on(self, node: ast.AST) -> str:
        match self.parents.get(node):
            case ast.BinOp(_, operator):
                return sign_of(operator)
            case ast.UnaryOp():
                return "neg"
        return ""

    def _depth(self, node: ast.AST) -> float:
        is_typed = is_number(value := getattr(node, "value", None)) and not is_digit(value)
        return 0.5 if is_typed else sum(isinstance(a, ast.expr) for a in self.ancestors(node))

    def _is_local(self, name: str, node: ast.AST) -> bool:
        return any(name in names.local_names(each) for each in self.ancestors(node))

    def _block_of(self, node: ast.AST) -> list[ast.stmt]:
        block = (
            getattr(self.parents[node], "body", []) if node in self.parents else self._statements
        )
        return block if isinstance(block, list) and node in block else []

    def _names_like(self, node: ast.AST, name: str) -> Iterator[tuple[float, str]]:
        local = sorted(set().union(*map(names.local_names, self.ancestors(node))))
        sort = "number" if name in local or not name else sort_of(self._variables.get(name, 0))
        for other in local:
            if other != name:
                yield 1.5, other
                if name not in local or name.lower() == "n":
                    yield 2.2, f"len({other})"
        for other in list(self._variables)[::-1][:_MOST_VARIABLES]:
            found = sort_of(self._variables[other])
            if other != name and other not in local and found != "other" and other[0] != "_":
                is_alike = len(other) == len(name) and sum(map(str.__ne__, other, name)) == 1
                cost = 1.7 if other in self.near else 2.0 if is_alike else 2.6
                yield cost + 0.6 * (found != sort and name not in local) + 0.6 * bool(local), other
        for text in self._given_values() if name else ():
            yield 3.1, text

    def _given_values(self) -> list[str]:
        given = getattr(self._variables.get("lab"), "given", SimpleNamespace())
        return [f"lab.given.{name}" for name, value in vars(given).items() if is_number(value)]

    def _texts_like(self, word: str) -> set[str]:
        held = {text for name in self.near for text in _words(self._variables.get(name))}
        typed = {text for text in self._texts if isinstance(text, str)}
        return {word.lower(), *typed, *get_close_matches(word, held, 8, 0)} - {word}

    def _value(self, node: ast.AST) -> Any:
        """A name's or a given's value where it is known, and otherwise an array."""
        if isinstance(node, ast.Attribute) and type(self._value(node.value)) is SimpleNamespace:
            return getattr(self._value(node.value), node.attr, [])
        is_outer = isinstance(node, ast.Name) and not self._is_local(node.id, node)
        return self._variables.get(ast.unparse(node), []) if is_outer else []

    def _is_given(self, node: ast.AST) -> bool:
        return (
            isinstance(node, ast.Attribute)
            and type(owner := self._value(node.value)) is SimpleNamespace
            and sort_of(getattr(owner, node.attr, None)) != "other"
        )

    def _is_index(self, node: ast.AST, direct: bool = False) -> bool:
        """Whether the node is, or is a part of, a position or an end of a range."""
        parent = self.parents.get(node)
        match parent:
            case ast.Slice() | ast.Subscript() if node is not getattr(parent, "value", None):
                return isinstance(node, (*ARITHMETIC, ast.Name, ast.Constant, ast.Attribute))
            case ast.Call(ast.Name("range") | ast.Attribute(_, "arange")):
                return True
            case ast.Tuple():
                return getattr(self.parents.get(parent), "slice", None) is parent
            case ast.UnaryOp():
                return not direct and self._is_index(parent)
        return False


def is_read(node: ast.AST) -> bool:
    """Whether it is an expression, and not the target of an assignment."""
    return isinstance(node, ast.expr) and isinstance(getattr(node, "ctx", ast.Load()), ast.Load)


def is_collection(node: ast.AST) -> bool:
    """Whether it is a name, or a list of names."""
    return (
        all(map(is_collection, node.elts)) if isinstance(node, _LISTS) else type(node) is ast.Name
    )


def _editable(node: ast.AST) -> Iterator[ast.AST]:
    match node:
        case ast.JoinedStr() | ast.Call(ast.Name("print") | ast.Attribute(ast.Name("lab"))):
            return
    yield node
    for child in ast.iter_child_nodes(node):
        if child._fields:
            yield from _editable(child)


def _words(value: Any) -> list[str]:
    is_text = isinstance(value, np.ndarray | np.generic) and value.dtype.kind == "U"
    return value.ravel().tolist() if is_text else []


def sign_of(operator: ast.AST | None) -> str:
    return _SIGNS.get(type(operator), "")


def sort_of(value: Any) -> str:
    if is_number(value):
        return "number"
    return "array" if isinstance(value, np.ndarray | list | tuple | dict | set | str) else "other"


def is_number(value: Any) -> bool:
    return isinstance(value, Number) and not isinstance(value, bool)


def is_digit(value: Any) -> bool:
    return isinstance(value, int) and abs(value) < 10
