"""Where a student's code is tried: on copies, with mathematics only, and against the clock.

It guards against accidents, not attacks: the code is the student's own, and has been run already.
It needs no thread, signal or process, since the browser has none.
"""

import ast
import builtins
import copy
import gc
import io
import math
import random
import re
import sys
import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from numbers import Number, Rational
from types import BuiltinMethodType, CodeType, FrameType, MethodType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np

MAX_SIZE = 10**6
_MAX_BITS = 20_000
_MATHEMATICS = re.compile(
    r"(math|cmath|itertools|_?functools|statistics|fractions|collections|copy|types"
    r"|numpy(\.(_core|lib|linalg|polynomial)\b.*)?"
    r"|scipy(\.(special|stats|optimize|integrate|linalg|interpolate)\b.*)?"
    r"|networkx(\.(algorithms|classes)\b.*)?"
    r"|relkit(\.(blocks|duplex|fitting|goodness|laws|markov|network|physics|plans"
    r"|records|redundancy|renewal)\b.*)?)"
)
_IMPURE = re.compile(r"save.*|load.*|.*fromtxt|fromfile|.*memmap|set(err|buf|_).*|test|.*plot")
_IMPURE_METHODS = re.compile(r"_.*|tofile|dump|ctypes|rvs|random_state")
_BUILTINS = (
    *("abs", "all", "any", "bool", "dict", "divmod", "enumerate", "filter", "float", "frozenset"),
    *("int", "isinstance", "len", "list", "map", "max", "min", "next", "reversed", "set"),
    *("sorted", "str", "sum", "tuple", "zip", "Exception", "ValueError", "ZeroDivisionError"),
)
_SHAPED = ("zeros", "ones", "empty", "full", "tile", "repeat")
_STEEP = ("eye", "identity", "factorial", "comb", "perm")
_PLACE = {"lineno": 1, "col_offset": 0, "end_lineno": 1, "end_col_offset": 0}
_PLAIN = (Number, str, range, np.generic, np.ufunc, type(None), type(...))


class Refused(Exception):
    """The code needs something that a trial may not have."""


class OutOfTime(BaseException):
    """Ends a trial. It is no Exception, so that `except Exception` lets it pass."""


class Sandbox:
    def __init__(self) -> None:
        self._guarded: dict[ast.AST, Any] = {}
        self._modules: dict[str, _Module] = {}
        self._deadline = self._look_at = 0.0
        self._builtins = {name: getattr(builtins, name) for name in _BUILTINS} | {
            "range": _range,
            "round": self._limited(round),
            "pow": _power,
            "print": _nothing,
            "display": _nothing,
            "vars": lambda owner: dict(vars(owner)) if type(owner) is SimpleNamespace else {},
            "getattr": lambda owner, name: getattr(owner, _attribute(name)),
            "__import__": self._import,
            "_tick": self.tick,
            "_power": _power,
            "_product": _product,
            "_apart": _apart,
        }
        self.variables: dict[str, Any] = {}

    def reset(self, variables: Mapping[str, Any], seconds: float) -> None:
        """Begin a trial with these variables and this much processor time."""
        self.variables.clear()
        self.variables.update(variables, __builtins__=self._builtins)
        self._deadline = spent() + seconds
        self._look_at = time.perf_counter() + seconds

    def tick(self) -> bool:
        if time.perf_counter() > self._look_at:  # the cheap clock says when to read the true one
            if (left := self._deadline - spent()) <= 0:
                raise OutOfTime
            self._look_at = time.perf_counter() + left
        return True

    def compile(self, node: ast.AST, swaps: Mapping[ast.AST, Any], above: set[ast.AST]) -> CodeType:
        """A statement with some nodes swapped for others. `above` holds their ancestors."""
        body = self._guard([node], swaps, above)
        return compile(ast.Module(body, []), "<trial>", "exec")

    def admit(self, value: Any) -> Any:
        """A copy or a stand-in through which nothing of the student's can be changed."""
        if isinstance(value, _PLAIN):
            return value
        if isinstance(value, np.ndarray):
            _require(value.size <= MAX_SIZE and value.dtype != object)
            return value.copy()
        if type(value) in (list, tuple, set, frozenset, dict):
            _require(len(value) <= MAX_SIZE // 100)
            if type(value) is dict:
                return {key: self.admit(item) for key, item in value.items()}
            return type(value)(map(self.admit, value))
        if type(value) is SimpleNamespace:
            return SimpleNamespace(**self.admit_all(vars(value).items()))
        if isinstance(value, ModuleType):
            _require(bool(_MATHEMATICS.fullmatch(value.__name__)))
            return self._modules.setdefault(value.__name__, _Module(value, self.admit))
        if type(value).__module__ == "relkit.workbook.lab":
            chores = dict.fromkeys(("check", "hint", "show", "assignment"), _nothing)
            return SimpleNamespace(given=self.admit(value.given), ready=lambda *_: True, **chores)
        owner = value.__self__ if isinstance(value, MethodType | BuiltinMethodType) else None
        if owner is not None and not isinstance(owner, ModuleType):
            return getattr(self.admit(owner), _attribute(value.__name__))
        is_function = callable(value) and hasattr(value, "__name__")
        home = str(getattr(value if is_function else type(value), "__module__", ""))
        _require(bool(_MATHEMATICS.fullmatch(home)))
        if not is_function:
            return value if home.startswith("scipy.stats") else copy.deepcopy(value)
        _require(not _IMPURE.fullmatch(value.__name__))
        if home == "itertools":
            return lambda *args, **options: self._ticking(value(*args, **options))
        return value if isinstance(value, type) else self._limited(value)

    def admit_all(self, variables: Iterable[tuple[str, Any]]) -> dict[str, Any]:
        admitted = {}
        for name, value in variables:
            with suppress(Exception):
                admitted[name] = self.admit(value)
        return admitted

    def _ticking(self, items: Iterable[Any]) -> Iterator[Any]:
        return (item for item in items if self.tick())

    def _import(self, name: str, _globals: Any, _locals: Any, names: Any, _level: int) -> Any:
        return self.admit(sys.modules[name if names else name.partition(".")[0]])

    def _limited(self, function: Callable[..., Any]) -> Callable[..., Any]:
        """Compiled code cannot be stopped halfway, so it is given no huge job.

        Our own algorithms, some of which take exponential time, look at the clock on each call.
        """
        name = function.__name__
        is_ours = str(getattr(function, "__module__", "")).startswith("relkit.")

        def on_call(frame: FrameType, event: str, argument: Any) -> None:
            if str(frame.f_globals.get("__name__")).startswith("relkit."):
                self.tick()

        def limited(*args: Any, **options: Any) -> Any:
            self.tick()
            _require(_size(name, [*args, *options.values()]) <= MAX_SIZE)
            if not is_ours:
                return function(*args, **options)
            before = sys.gettrace()
            sys.settrace(on_call)
            try:
                return function(*args, **options)
            finally:
                sys.settrace(before)

        return limited

    def _guard(
        self, node: Any, swaps: Mapping[ast.AST, Any], above: set[ast.AST], keep: bool = True
    ) -> Any:
        """Only the student's own nodes are kept: thousands of edits' would burden the collector."""
        if isinstance(node, list):
            parts = (self._guard(item, swaps, above, keep) for item in node)
            return [x for part in parts for x in (part if isinstance(part, list) else [part])]
        if not isinstance(node, ast.AST) or not node._fields:
            return node
        if node in swaps:
            return self._guard(swaps[node], {}, set(), keep=False)
        if node not in above and node in self._guarded:
            return self._guarded[node]
        fields = {key: self._guard(old, swaps, above, keep) for key, old in ast.iter_fields(node)}
        guarded = _guarded(type(node)(**fields, **(_PLACE if node._attributes else {})))
        if keep and node not in above:
            self._guarded[node] = guarded
        return guarded


class _Module:
    def __init__(self, module: ModuleType, admit: Callable[[Any], Any]) -> None:
        self._module, self._admit = module, admit

    def __getattr__(self, name: str) -> Any:
        setattr(self, name, value := self._admit(getattr(self._module, _attribute(name))))
        return value


def spent() -> float:
    """Processor time, so that a busy machine finds what an idle one does.

    A little of the clock's time is added, for a system that does not count the other.
    """
    return time.process_time() + time.perf_counter() / 50


@contextmanager
def quiet() -> Iterator[None]:
    """No output and no warnings; a library that draws random numbers leaves no trace."""
    states = random.getstate(), np.random.get_state()
    gc.freeze()  # collect only the trials' own garbage: a big notebook's costs 200 trials
    try:
        with (
            redirect_stdout(io.StringIO()),
            redirect_stderr(io.StringIO()),
            warnings.catch_warnings(action="ignore"),
            np.errstate(all="ignore"),
        ):
            yield
    finally:
        random.setstate(states[0])
        np.random.set_state(states[1])
        gc.unfreeze()


def copied(value: Any, seen: dict[int, Any]) -> Any:
    """A quick copy of what beginners change in place. Two names for one array stay so."""
    kind = type(value)
    if kind not in (np.ndarray, list, dict, set, SimpleNamespace):
        return value
    if id(value) not in seen:
        seen[id(value)] = twin = copy.copy(value)
        if kind is not np.ndarray and kind is not set:
            parts = vars(twin) if kind is SimpleNamespace else twin
            for key in range(len(parts)) if kind is list else parts:
                parts[key] = copied(parts[key], seen)
    return seen[id(value)]


def _guarded(node: Any) -> Any:
    """A node that looks at the clock on each pass, and builds nothing huge."""
    match node:
        case ast.For() | ast.While() | ast.FunctionDef():
            node.body.insert(0, ast.Expr(_call("_tick"), **_PLACE))
        case ast.comprehension():
            node.ifs.insert(0, _call("_tick"))
        case ast.Lambda():
            node.body = ast.BoolOp(ast.And(), [_call("_tick"), node.body], **_PLACE)
        case ast.BinOp(left, ast.Pow(), right):
            return _call("_power", left, right)
        case ast.BinOp(left, ast.Mult(), right):
            return _call("_product", left, right)
        case ast.Call(ast.Attribute(owner, "append" | "extend" | "insert"), [*first, item]):
            node.args = [*first, _call("_apart", owner, item)]
        case ast.Assign([ast.Subscript(owner)], item):
            node.value = _call("_apart", owner, item)
        case ast.AugAssign(ast.Name(name), ast.Add(), item):
            node.value = _call("_apart", ast.Name(name, ast.Load(), **_PLACE), item)
        case ast.Attribute(_, name):
            _attribute(name)
        case ast.BinOp(_, ast.LShift()) | ast.AugAssign(_, ast.Pow() | ast.LShift()):
            raise Refused
    return node


def _call(name: str, *args: ast.expr) -> ast.Call:
    return ast.Call(ast.Name(name, ast.Load(), **_PLACE), list(args), [], **_PLACE)


def _size(function: str, args: list[Any]) -> float:
    """Roughly how many values a call may make."""
    if function == "arange":
        numbers = [each for each in args if isinstance(each, int | float | np.number)]
        start, stop, step = (0, *numbers, 1) if len(numbers) == 1 else (*numbers, 1)[:3]
        return float((stop - start) / step)
    if function in _SHAPED:
        args = [x for each in args for x in (each if type(each) in (tuple, list) else [each])]
    whole = [abs(int(each)) for each in args if isinstance(each, int | np.integer)]
    if function in _SHAPED:
        return math.prod(whole)
    return max(whole, default=0) ** (2 if function in _STEEP else 1)


def _power(base: Any, exponent: Any) -> Any:
    if type(exponent) is int and type(base) is not float and isinstance(base, Rational):
        _require((int(base.numerator) * int(base.denominator)).bit_length() * exponent <= _MAX_BITS)
    return base**exponent


def _product(left: Any, right: Any) -> Any:
    if type(left) in (list, tuple, str) or type(right) in (list, tuple, str):
        items, count = (left, right) if hasattr(left, "__len__") else (right, left)
        _require(np.ndim(count) > 0 or np.ndim(items) > 1 or np.all(len(items) * count <= MAX_SIZE))
    return left * right


def _apart(owner: Any, item: Any) -> Any:
    """A list must not come to hold itself: numpy would unfold it until memory runs out."""
    if type(owner) is list and type(item) in (list, tuple):
        _require(item is not owner)
        for inner in item:
            _apart(owner, inner)
    return item


def _range(*args: int) -> range:
    _require(len(values := range(*args)) <= MAX_SIZE)
    return values


def _attribute(name: str) -> str:
    _require(not _IMPURE_METHODS.fullmatch(name))
    return name


def _require(is_allowed: object) -> None:
    if not is_allowed:
        raise Refused


def _nothing(*args: Any, **options: Any) -> None:
    pass
