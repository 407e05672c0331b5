"""The small edits that undo a beginner's slips. The more usual a slip, the less its edit costs."""

import ast
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from relkit.workbook.tutor import names
from relkit.workbook.tutor.amounts import Gap
from relkit.workbook.tutor.brackets import rebracketed
from relkit.workbook.tutor.outline import (
    ARITHMETIC,
    Outline,
    is_digit,
    is_number,
    is_read,
    sign_of,
    sort_of,
)

Swap = tuple[ast.AST, str]
Change = tuple[float, str, str]  # a cost, the kind of slip, and the node's new text

# What each operator is mistaken for, the likeliest first.
_OPERATORS = {
    **{"+": "- * /", "-": "+ * /", "*": "/ ** + - @", "/": "* // - ** +", "**": "* /"},
    **{"//": "/", "^": "**", "%": "/ //", "@": "*", "&": "|", "|": "&", "and": "or", "or": "and"},
    **{"<": "<= > >=", "<=": "< >= > ==", ">": ">= < <=", ">=": "> <= < ==", "==": "!= <= >="},
    **{"!=": "==", "in": "not_in", "not in": "in"},
}
_RETYPED = ("+", "-", "*", "/", "**", "^")  # changed in the typed text, not in the tree
_FAMILIES = [
    family.split()
    for family in (
        "log log10 log2 exp sqrt",
        "sum prod mean cumsum cumprod max min median len",
        "cumsum diff",
        "max min argmax argmin",
        "maximum minimum",
        "round ceil floor int",
        "std var mean",
        "cdf sf pdf ppf isf pmf",
        "comb perm",
        "any all",
        "zeros ones",
        "sort argsort",
    )
]
_LOST_FUNCTIONS = {
    **{"sqrt": 2.2, "abs": 2.2, "sort": 2.4, "array": 2.6, "sum": 2.8, "exp": 2.8, "log": 2.8},
    **dict.fromkeys(("cumsum", "ceil", "round", "floor", "max", "mean", "prod", "diff"), 3.2),
}
_CALLS = {"sqrt": "root", "abs": "sign", "sort": "part", "array": "list"}


@dataclass(frozen=True)
class Edit:
    """New text for some nodes. The first is the one to show, unless `shown` is a part of it."""

    cost: float
    kind: str
    swaps: tuple[Swap, ...]
    shown: ast.AST | None = None

    @property
    def node(self) -> Any:
        return self.shown or self.swaps[0][0]

    @cached_property
    def trees(self) -> dict[ast.AST, Any]:
        return {
            node: ast.parse(text).body if isinstance(node, ast.stmt) else _expression(text)
            for node, text in self.swaps
        }


class Edits(Outline):
    """All the edits of some statements."""

    def all(self) -> list[Edit]:
        edits: list[Edit] = []
        alike = defaultdict(list)
        for node in self._nodes:
            if not is_read(node):
                edits += self._of_statement(node)
                continue
            text = ast.unparse(node)
            extra = self.surcharge(node)
            edits += (replace(each, cost=each.cost + extra) for each in self._of_operator(node))
            for cost, kind, new in self._of_value(node, text):
                edits.append(Edit(cost + extra, kind, ((node, new),)))
                if habit := _habit(node, kind, text, new):
                    alike[habit].append(edits[-1])
        for group in alike.values():
            if len(group) > 1:  # one misunderstanding, repeated
                swaps = tuple(each.swaps[0] for each in group)
                edits.append(Edit(group[0].cost + 0.2, group[0].kind, swaps))
        return sorted(edits, key=lambda edit: edit.cost)

    def gaps(self) -> Iterator[Gap]:
        """The places where one number may be mistyped or lost, whole formulas first."""
        nodes = [n for n in self._nodes if isinstance(n, ast.expr) and self._can_lose(n)]
        for node in sorted(nodes, key=lambda n: (self.surcharge(n), self._depth(n))):
            text, operator = _bracketed(node), self._operator_on(node)
            value: Any = getattr(node, "value", None)
            if is_number(value) and not (is_digit(value) and operator in ("*", "/")):
                yield Gap(node, "number", "", value)  # any scale could be forced through a digit
            if operator not in ("*", "/", "neg"):
                yield Gap(node, "factor", f"{text} * ", 1)
            if operator not in ("+", "-"):
                yield Gap(node, "term", f"{text} + ", 0)
            if not isinstance(node, ast.Constant):
                yield Gap(node, "power", f"{text} ** ", 1)

    def _of_value(self, node: Any, text: str) -> Iterator[Change]:
        parent = self.parents.get(node)
        if isinstance(parent, ast.Call) and node is parent.func:
            yield from self._of_function(node)
            return
        if isinstance(parent, ast.Attribute) and not isinstance(self.parents[parent], ast.Call):
            return
        if sort_of(self._value(node)) == "other" and isinstance(node, ast.Name):
            if not isinstance(parent, ast.Attribute):
                yield from self._of_function(node)
                yield from ((cost, "name", n) for cost, n in self._names_like(node, node.id))
            return
        yield from self._of_parts(node, text)
        if isinstance(node, ARITHMETIC) and not isinstance(parent, ARITHMETIC):
            yield from ((cost, "brackets", new) for cost, new in rebracketed(text))
        if self._is_index(node, direct=True):
            yield from ((0.9, "index", f"({text}) {step}") for step in ("+ 1", "- 1"))
        if self._can_lose(node):
            yield from self._of_omissions(node, f"({text})")
        if isinstance(node, ast.Constant) and is_number(node.value):
            yield from self._of_number(node)

    def _of_parts(self, node: Any, text: str) -> Iterator[Change]:
        match node:
            case ast.BinOp(left, operator, right):
                a, b, sign = _bracketed(left), _bracketed(right), sign_of(operator)
                if sign not in _RETYPED:
                    yield from _operators(sign, f"{a} {{}} {b}")
                if isinstance(left, ast.BinOp) and sign == "**":  # also alone, as it may recur
                    yield 1.1, "brackets", f"{a[1:-1]} ** {b}"
                if isinstance(left, ast.Call) and len(left.args) == 1 and sign:  # closed too early
                    inside = f"{_bracketed(left.args[0])} {sign} {b}"
                    yield 1.2, "brackets", f"{ast.unparse(left.func)}({inside})"
                if sign in ("-", "/", "**") or (sign == "+" and "[" in (a[1], b[1])):
                    yield 1.6, "order", f"{b} {sign} {a}"
                yield 2.0, "extra", a
                yield 1.8 if a == "(1)" else 2.1, "extra", b
            case ast.UnaryOp(_, operand):
                yield 1.5, "sign", _bracketed(operand)
            case ast.Compare(left, [operator], [right]):
                pattern = f"{_bracketed(left)} {{}} {_bracketed(right)}"
                yield from _operators(sign_of(operator), pattern)
            case ast.BoolOp(operator, [left, right]):
                a, b = _bracketed(left), _bracketed(right)
                yield from _operators(sign_of(operator), f"{a} {{}} {b}")
                yield from ((2.5, "extra", each) for each in (a, b))
            case ast.IfExp(test, body, orelse):
                yield 1.8, "order", ast.unparse(ast.IfExp(test, orelse, body))
            case ast.Call(function, args, keywords):
                for cost, kind, items in _reordered(args):
                    yield cost, kind, ast.unparse(ast.Call(function, items, keywords))
                yield from ((2.2, "extra", ast.unparse(each)) for each in args[:1])
                if keywords:
                    yield 2.0, "argument", ast.unparse(ast.Call(function, args, []))
                elif re.search(r"\b(std|var|sum|mean|prod|max|min|diff)$", ast.unparse(function)):
                    for option in ("ddof=1", "axis=0", "axis=1"):
                        yield 1.8, "argument", f"{text[:-1]}{', ' * bool(args)}{option})"
                if text.startswith(("range(", "np.arange(")) and len(args) == 1:
                    first, end = text.split("(", 1)
                    yield 1.4, "index", f"{first}(1, {end}"
                    yield 1.4, "index", f"{first}(1, 1 + {end}"
            case ast.List(items) | ast.Tuple(items):
                for cost, kind, changed in _reordered(items):
                    yield cost, kind, ast.unparse(type(node)(changed, ast.Load()))
            case ast.Subscript(value, index):
                yield 2.2, "extra", (whole := _bracketed(value))
                if isinstance(index, ast.Slice):
                    for part in ("1:", ":-1", f"{ast.unparse(index.upper or index)}:"):
                        yield 1.6, "index", f"{whole}[{part}]"
                else:
                    for part in ("0", "-1", f":, {ast.unparse(index)}", f":{ast.unparse(index)}"):
                        yield 1.7, "index", f"{whole}[{part}]"
            case ast.Constant(str(word)):
                yield from ((1.5, "text", repr(other)) for other in self._texts_like(word))
            case ast.Attribute(owner, name) if self._is_given(node):
                values = vars(self._value(owner))
                for other, value in values.items():
                    if other != name and sort_of(value) == sort_of(values[name]):
                        yield 1.8, "name", f"{ast.unparse(owner)}.{other}"
            case ast.Name(name):
                parent = self.parents.get(node)
                is_indexed = isinstance(parent, ast.Subscript) and parent.value is node
                for cost, other in self._names_like(node, name):
                    yield cost + 0.5 * is_indexed, "name", other
                    if cost < 2.2 and not is_indexed:
                        yield cost + 1.2, "position", f"{other}[{name}]"
                        yield cost + 1.2, "position", f"{other}[{name} - 1]"

    def _of_operator(self, node: Any) -> Iterator[Edit]:
        """Another sign in the typed text, where it may bind otherwise than the old one did."""
        sign = sign_of(node.op) if isinstance(node, ast.BinOp) else ""
        if sign not in _RETYPED:
            return
        formula, *outer = [node, *self.ancestors(node)]
        while isinstance(outer[0], ast.BinOp | ast.UnaryOp):
            formula = outer.pop(0)
        lines = self._sources[outer[-1]].encode().split(b"\n")

        def between(line: int, column: int, end_line: int, end_column: int) -> str:
            text = b"\n".join([*lines[line - 1 : end_line - 1], lines[end_line - 1][:end_column]])
            return text[column:].decode()

        middle = node.left.end_lineno, node.left.end_col_offset
        before = between(formula.lineno, formula.col_offset, *middle)
        after = between(*middle, formula.end_lineno, formula.end_col_offset)
        for rank, other in enumerate(_OPERATORS[sign].split()):
            swap = formula, f"({before}{after.replace(sign, other, -1 if sign == '^' else 1)})"
            if {sign, other} in ({"+", "-"}, {"*", "/"}):  # these bind alike
                swap = node, f"{_bracketed(node.left)} {other} {_bracketed(node.right)}"
            yield Edit(1.0 + 0.3 * rank, "operator", (swap,), node)

    def _of_function(self, node: Any) -> Iterator[Change]:
        owner, dot, name = ast.unparse(node).rpartition(".")
        for family in _FAMILIES:
            for other in family if name in family else ():
                if other != name:
                    is_bare = other in ("len", "int")
                    home = "" if is_bare else owner + dot if owner else "_np."
                    yield 1.0 + 0.2 * family.index(other), "function", home + other
        if names.is_own(self._variables.get(name), self._variables) and not owner:
            for other, value in self._variables.items():
                if other != name and names.is_own(value, self._variables):
                    yield 1.5, "function", other

    def _of_number(self, node: ast.Constant) -> Iterator[Change]:
        value: Any = node.value
        if isinstance(value, int):
            is_factor = isinstance(getattr(self.parents.get(node), "op", 0), ast.Mult | ast.Div)
            for step in (1, -1) if is_factor else (1, -1, 2, -2):
                yield 1.3 + 0.5 * abs(step), "number", repr(value + step)
            yield 1.7, "number", str(int(str(value)[::-1]) if value > 9 else value * 10)
        if self._is_index(node):
            return
        if not is_digit(value):
            for factor in (10, 0.1, 100, 0.01, 1000, 0.001):
                yield 1.7, "number", f"{value} * {factor}"
        if 0 < value < 1:
            yield 1.7, "number", f"1 - {value}"
        yield 2.2, "sign", f"-{value}"
        yield from ((cost + 1.1, "number", other) for cost, other in self._names_like(node, ""))

    def _of_omissions(self, node: Any, text: str) -> Iterator[Change]:
        """Whatever was left out around a value. A single number is left to `gaps`."""
        operator, others = self._operator_on(node), self._varying(node)
        if not isinstance(node, ast.Constant):
            yield 1.9, "complement", f"1 - {text}"
            yield 2.2, "power", f"{text} ** 2"
            yield from ((2.3, "term", f"{text} {step}") for step in ("- 1", "+ 1"))
            yield 2.8, "order", f"1 / {text}"
            is_scalar = sort_of(self._value(node)) == "number"
            for name, cost in _LOST_FUNCTIONS.items():
                if name in ("sqrt", "abs", "exp", "log", "ceil", "round") or not is_scalar:
                    yield cost, _CALLS.get(name, "call"), f"_np.{name}{text}"
            if not (is_scalar or isinstance(node, ast.BinOp)):
                for part in ("[1:]", "[:-1]", "[0]", "[-1]", "[::-1]", ".T"):
                    yield 2.9, "part", text + part
                if isinstance(self.parents.get(node), ast.Assign):
                    yield 1.9, "copy", f"{text}.copy()"
            yield from ((3.0 + far, "power", f"{text} ** ({other})") for far, other in others)
        if operator not in ("*", "/", "neg"):
            yield 1.9, "sign", f"-{text}"
            for sign in "*/":
                yield 2.6, "factor", f"{text} {sign} 2"
                for far, other in others:
                    yield 2.3 + far, "factor", f"{text} {sign} ({other})"
                    yield 3.3 + far, "factor", f"{text} {sign} (1 - {other})"
        if operator not in ("+", "-"):
            for far, other in others:
                yield from ((2.45 + far, "term", f"{text} {sign} ({other})") for sign in "+-")

    def _of_statement(self, node: Any) -> Iterator[Edit]:
        def edit(cost: float, kind: str, text: str) -> Edit:
            return Edit(cost, kind, ((node, text),))

        match node:
            case ast.AugAssign(target, operator, value):
                pattern = f"{ast.unparse(target)} {{}}= {ast.unparse(value)}"
                yield edit(1.5, "assignment", pattern.replace("{}", "", 1))
                for cost, _kind, text in _operators(sign_of(operator), pattern):
                    yield edit(cost, "assignment", text)
            case ast.Assign([ast.Name() | ast.Subscript() as target], value):
                if any(isinstance(each, ast.For | ast.While) for each in self.ancestors(node)):
                    for cost, sign in ((0.7, "+"), (1.0, "*"), (1.3, "-")):
                        text = f"{ast.unparse(target)} {sign}= {ast.unparse(value)}"
                        yield edit(cost, "assignment", text)
        if isinstance(node, ast.AugAssign | ast.Assign | ast.For):
            yield edit(2.6, "line", "pass")
        block = self._block_of(node)
        if isinstance(holder := self.parents.get(node), ast.For | ast.While | ast.If):
            if node is holder.body[-1] and len(block) > 1:
                yield Edit(1.4, "indent", ((node, "pass"), (holder, _moved(holder, -1))))
            if node is holder.body[0] and len(block) > 1 and not isinstance(holder, ast.If):
                yield Edit(1.4, "indent", ((node, "pass"), (holder, _moved(holder, 0))))
        for loop, after in zip(block, block[1:], strict=False):
            if after is node and isinstance(loop, ast.For | ast.While | ast.If):
                inside = re.sub("(?m)^", "    ", ast.unparse(node))
                longer = f"{ast.unparse(loop)}\n{inside}"
                yield Edit(1.4, "indent", ((node, "pass"), (loop, longer)))


def _habit(node: Any, kind: str, old: str, new: str) -> tuple[str, ...]:
    """What an edit has in common with the same edit elsewhere."""
    if kind in ("name", "function", "text"):
        return old, new
    if kind == "number" and " * " in new and isinstance(node.value, float):
        return (new.partition(" * ")[2],)
    return (kind, old, new) if kind not in ("factor", "term", "part") else ()


def _operators(sign: str, pattern: str) -> Iterator[Change]:
    for rank, other in enumerate(_OPERATORS.get(sign, "").split()):
        text = pattern.replace(" {}", " " + other.replace("_", " "), 1)
        yield 1.0 + 0.3 * rank, "operator", text


def _reordered(items: list[ast.expr]) -> Iterator[tuple[float, str, list[ast.expr]]]:
    for i in range(len(items) if 1 < len(items) <= 12 else 0):
        yield 2.4, "extra", items[:i] + items[i + 1 :]
        for j in range(i + 1, min(i + 4, len(items))):
            swapped = list(items)
            swapped[i], swapped[j] = items[j], items[i]
            yield 1.5, "order", swapped


def _moved(holder: Any, end: int) -> str:
    """A loop with its first statement taken out before it, or its last taken out after it."""
    body = list(holder.body)
    moved = body.pop(end)
    rest = type(holder)(**dict(ast.iter_fields(holder)) | {"body": body}, lineno=1)
    return "\n".join(map(ast.unparse, [rest, moved] if end else [moved, rest]))


def _bracketed(node: ast.AST) -> str:
    return f"({ast.unparse(node)})"


def _expression(text: str) -> ast.expr:
    return ast.parse(text, mode="eval").body
