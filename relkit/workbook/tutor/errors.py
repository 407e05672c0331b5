"""Python's usual errors in a beginner's words.

A sentence states a cause only where the error or its line proves it, and otherwise says "usually".
"""

import builtins
import linecache
import re
import traceback
from collections.abc import Collection, Iterable, Mapping
from difflib import get_close_matches
from types import FrameType, FunctionType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np

from relkit.errors import InputError
from relkit.i18n import N_, _
from relkit.workbook.content import brief, spelt
from relkit.workbook.tutor.names import unused_arguments

# numpy's error for a fractional index lists "ellipsis (`...`)" among the valid ones.
ELLIPSIS_ERROR = r"ellipsis(?! \()"
_LOOKALIKES = str.maketrans("аеіорсухкАВЕІКМНОРСТХ", "aeiopcyxkABEIKMHOPCTX")
_OTHER_NAMES = {"ln": "log", "lg": "log10", "Exp": "exp", "product": "prod"}
_LIBRARIES = {
    "np": "import numpy as np",
    "math": "import math",
    "plt": "import matplotlib.pyplot as plt",
    "brentq": "from scipy.optimize import brentq",
    "quad": "from scipy.integrate import quad",
    "comb": "from math import comb",
    "factorial": "from math import factorial",
}
_DECIMAL_COMMA = N_("A decimal mark is a point in Python: write `0.95`, not `0,95`.")
_PRODUCT = N_("A product needs `*`: write `2 * a * (b + c)`, not `2a(b + c)`.")
_PLACEHOLDER = N_("A `...` is still in place of an answer, here or in a cell above. Replace it.")

# Each rule: a pattern for "TypeError: its text", one for the line of code, and what to say.
_RULES = [
    ("invalid character '[“”„«»‘’]", "", N_('Python needs straight quotes: `"text"`.')),
    ("invalid character '[−–—]", "", N_("This dash is not Python's minus. Type `-` again.")),
    ("invalid character '[×·⋅∙]", "", _PRODUCT),
    ("invalid character '[²³]", "", N_("In Python a power is `**`: write `a**2`.")),
    (
        "invalid (non-printable )?character",
        "",
        N_("Python does not know the character that the arrow points at. Type the line by hand."),
    ),
    ("leading zeros|cannot assign", r"\d,\d", _DECIMAL_COMMA),
    ("leading zeros", "", N_("A whole number cannot start with 0. A code goes in quotes.")),
    ("invalid (decimal|imaginary) literal", "", _PRODUCT),
    (
        "expected an indented block",
        "",
        N_("The lines after a colon must be indented by four spaces."),
    ),
    (
        "^(Indentation|Tab)Error",
        "",
        N_("This line does not line up. Lines of one block start with the same number of spaces."),
    ),
    ("'return' outside", "", N_("`return` belongs inside a function: indent it under `def`.")),
    ("was never closed", "", N_("The bracket that the arrow points at is never closed.")),
    (
        "incomplete input|unexpected EOF",
        "",
        N_("The cell ends too soon. Usually a bracket is open."),
    ),
    ("unmatched|does not match opening", "", N_("A closing bracket has no opening one to match.")),
    ("unterminated", "", N_("A text is missing its closing quote.")),
    ("expected ':'", "", N_("A line with `def`, `for`, `if`, `else` or `while` ends with `:`.")),
    ("^SyntaxError", r"\blambda\s*[-=*/+,)]", N_("`lambda` is Python's own word. Use `lam`.")),
    ("^SyntaxError", r"^\s*(if|elif|while) .*[^=<>!]=[^=]", N_("To compare, write `==`, not `=`.")),
    ("cannot assign", "", N_("Only a name can stand on the left of `=`: `name = formula`.")),
    ("forgot a comma", "", N_("Something is missing between two values: usually `,` or `*`.")),
    ("^SyntaxError", r"=.*(\)\s*\w|\d +[a-z])(?<! f)(?<! i)(?<! e)(?<! o)(?<! a)", _PRODUCT),
    (
        "^SyntaxError",
        "",
        N_(
            "Python cannot read this line. Usually a `*`, a comma or a bracket is missing or extra."
        ),
    ),
    (ELLIPSIS_ERROR, "", _PLACEHOLDER),
    (r"for \^|bitwise_xor", "", N_("In Python a power is `**`, not `^`.")),
    (
        "'tuple' object is not callable|'list' object is not callable",
        r"^\s*[(\[]",
        N_("A comma is missing between two items in brackets. Look at the ends of the lines."),
    ),
    (
        "list indices must be integers or slices, not tuple",
        r"^\s*\[|\]\s*\[",
        N_("Usually this means that a comma is missing between two lists."),
    ),
    (
        "'(numpy.ndarray|list|dict|tuple)' object is not callable",
        "",
        N_(
            "This is not a function, so `(` cannot follow it. An index goes in square brackets: "
            "`a[i]`. A product needs `*`: `a * (b + c)`."
        ),
    ),
    ("'(numpy.)?(float|int)[0-9]*' object is not callable", "", _PRODUCT),
    (
        "'(function|method|builtin_function_or_method|numpy.ufunc|numpy._ArrayFunctionDispatcher)'"
        "|not function|of type function",
        "",
        N_("A function is used here without being called. Add its arguments: `f(x)`."),
    ),
    (
        "NoneType",
        "",
        N_(
            "A value here is `None`. It usually comes from a function with no `return`, "
            "or from `x = x.sort()` or `x = x.append(...)`."
        ),
    ),
    (
        "arrays can be converted to Python scalars",
        r"\bmath\.",
        N_(
            "The functions of `math` take one number. "
            "For an array use `np.exp`, `np.log` and so on."
        ),
    ),
    (
        "arrays can be converted to|with a sequence\\.$",
        "",
        N_("One number is needed here, but this is a whole array."),
    ),
    (
        "truth value of an array",
        r"(?<![.\w])(max|min)\(",
        N_(
            "`max` and `min` compare single numbers. `np.max(a)` is the largest value of an array, "
            "and `np.maximum(a, b)` compares two arrays value by value."
        ),
    ),
    (
        "truth value of an array",
        "",
        N_(
            "An array stands where one True or False is needed. `if`, `and` and `or` take single "
            "values; for arrays write `(a > 0) & (b > 0)`."
        ),
    ),
    (
        "as an integer|integer scalar arrays|^AxisError",
        r"np\.(max|min|sum|prod|mean|array)\([^()\[\]]*(\(.*\))?[^()\[\]]*,(?! *axis)",
        N_("This function takes one list or array: `np.max([a, b])`, not `np.max(a, b)`."),
    ),
    (
        "as an integer|indices must be integers|are valid indices|must be of integer",
        "",
        N_("A whole number is needed here. `/` always gives a fraction: use `//` or `int(...)`."),
    ),
    (
        "(operand|supported|concatenate).*'?tuple",
        "",
        N_(
            "Several values in a row stand where one number should be. A decimal comma does "
            "this (`0,95`), and so does `quad` without `[0]`."
        ),
    ),
    (
        "(operand|supported|concatenate).*\\bstr\\b",
        "",
        N_("A text in quotes is used as a number. Numbers and variables go without quotes."),
    ),
    (
        "multiply sequence|(operand|supported|concatenate).*\\b(list|range)\\b",
        "",
        N_(
            "Arithmetic does not act on the values of a list. Make it an array: `np.array(x)`. "
            "If you meant one number, look for square brackets or a decimal comma in it."
        ),
    ),
    (
        "not subscriptable|index to scalar|is 0-dimensional",
        "",
        N_(
            "`[...]` follows something that is not a list or an array. Formulas use round brackets."
        ),
    ),
    (
        "not iterable|has no len|unsized object|non-iterable",
        "",
        N_("Several values are needed here, but there is one. To count, write `range(n)`."),
    ),
    (
        "positional argument",
        "",
        N_("A function is called with too few or too many arguments. Compare with its `def` line."),
    ),
    (
        "values to unpack",
        "",
        N_("There must be as many names on the left as there are values on the right."),
    ),
    (
        "broadcast|same first dimension|mismatch in its core|boolean index did not|not aligned",
        "",
        N_("These arrays differ in size. Print `np.shape(x)` of each to see which is off."),
    ),
    ("inhomogeneous", "", N_("The rows of an array must all have the same length.")),
    ("too many indices", "", N_("There are more indices than this array has dimensions.")),
    (
        r"index \d{3,} is out of bounds.* size \d\d?$",
        "",
        N_("This index is far past the end. Usually it is a value, such as hours, not a position."),
    ),
    (
        "^IndexError.*out of (range|bounds)",
        "",
        N_(
            "An index is past the end. Python counts from 0, so the last of n values is `x[n - 1]`."
        ),
    ),
    ("^KeyError", "", N_("The dictionary has no such key. Print it to see the keys that it has.")),
    (
        "^ZeroDivisionError",
        "",
        N_("A denominator is 0. If it is a loop's counter, start it from 1."),
    ),
    ("math domain error", "", N_("A root or a logarithm is taken of a number that has none.")),
    ("^OverflowError", "", N_("A number is too large. Usually an exponent has lost its minus.")),
    ("negative integer powers", "", N_("Make the base a fraction: `10.0 ** x`, not `10 ** x`.")),
    (
        "Singular matrix",
        "",
        N_("These equations have no single solution: one of them follows from the others."),
    ),
    (
        "^RecursionError",
        "",
        N_("A function calls itself without end. Look for its name inside it."),
    ),
    (
        "^UnboundLocalError",
        "",
        N_("The function uses this variable before it gives it a value. Set it first."),
    ),
]


def explain(error: BaseException, unfinished: Collection[str] = ()) -> str:
    """A line or two on an error, or ''. `unfinished` names what a crashed cell was to set."""
    if isinstance(error, InputError):
        return ""
    frames = list(traceback.walk_tb(error.__traceback__))
    own = [(frame, line) for frame, line in frames if is_students(frame)] or frames[1:2]
    if isinstance(error, SyntaxError):
        line, variables = error.text or "", {}
    elif own:
        frame, number = own[-1]
        line = linecache.getline(frame.f_code.co_filename, number)
        variables = {**frame.f_globals, **frame.f_locals}
    else:
        line, variables = "", {}
    text = f"{type(error).__name__}: {error}"
    if type(error) is NameError and error.name:
        return _unknown_name(error.name, variables, unfinished)
    if isinstance(error, AttributeError) and error.name and not re.search("ellipsis|None", text):
        return _unknown_attribute(error.name, error.obj)
    if said := _bad_root(text, frames) or _hidden_function(text, line, variables):
        return said
    fitting = (
        said for kind, code, said in _RULES if re.search(kind, text) and re.search(code, line)
    )
    return _(said) if (said := next(fitting, "")) else ""


def is_students(frame: FrameType) -> bool:
    return frame.f_globals.get("__name__") == "__main__"


def is_root_search(frame: FrameType) -> bool:
    return frame.f_code.co_name in ("brentq", "brenth", "bisect") and not is_students(frame)


def _unknown_name(name: str, variables: Mapping[str, Any], unfinished: Collection[str]) -> str:
    if said := _cyrillic(name, variables):
        return said
    if name in unfinished:
        message = _(
            "`{name}` has no value, because the cell that sets it stopped with an error. "
            "Mend that cell, run it, and then run this one again."
        )
        return message.format(name=name)
    if name in _LIBRARIES:
        return _("Import it first: `{line}`.").format(line=_LIBRARIES[name])
    known = [each for each in variables if not each.startswith("_") and each not in ("In", "Out")]
    given = vars(getattr(variables.get("lab"), "given", SimpleNamespace()))
    meant = [f"lab.given.{name}"] if name in given else []
    function = _OTHER_NAMES.get(name, name)
    if function in ("e", "pi") or isinstance(getattr(np, function, None), np.ufunc | type(np.sum)):
        meant.append(f"np.{function}")
    meant += _nearest(name, [*known, "True", "False", "range", "len", "print"])
    splits = ((name[:k], name[k:]) for k in range(1, len(name)))
    meant += [f"{a} * {b}" for a, b in splits if a in known and b in known]
    message = _(
        "Python does not know `{name}`. Usually it is misspelt, it is text without its quotes, "
        "or the cell that sets it has not been run."
    )
    return message.format(name=name) + _perhaps(meant)


def _unknown_attribute(name: str, owner: Any) -> str:
    known = [each for each in dir(owner) if not each.startswith("_")]
    if said := _cyrillic(name, known):
        return said
    if isinstance(owner, list | tuple) and hasattr(np.ndarray, name):
        return _("A list has no `.{name}`. Make it an array: `np.array(x)`.").format(name=name)
    meant = [_OTHER_NAMES[name]] if _OTHER_NAMES.get(name) in known else _nearest(name, known)
    if name in vars(getattr(owner, "given", SimpleNamespace())):
        meant = [f"given.{name}"]
    said = _("There is no `{name}` after this dot.").format(name=name) + _perhaps(meant)
    if isinstance(owner, SimpleNamespace) and not meant:
        said += " " + _("It has: {names}.").format(names=", ".join(f"`{each}`" for each in known))
    return said


def _cyrillic(name: str, known: Collection[str]) -> str:
    latin = name.translate(_LOOKALIKES)
    twins = [each for each in known if each != name and each.translate(_LOOKALIKES) == latin]
    mixed = next((each for each in [name, *twins] if each.translate(_LOOKALIKES) != each), "")
    if not (mixed and latin.isascii() and (twins or re.search("[A-Za-z]", name))):
        return ""
    letter = next(each for each in mixed if not each.isascii())
    message = _("The letter `{letter}` in `{name}` is Cyrillic. Type the name in Latin letters.")
    return message.format(letter=letter, name=mixed)


def _nearest(name: str, known: Iterable[str]) -> list[str]:
    folded = {each.casefold(): each for each in known}
    return [folded[each] for each in get_close_matches(spelt(name).casefold(), folded, 1, 0.7)]


def _perhaps(meant: list[str]) -> str:
    return " " + _("Did you mean `{name}`?").format(name=meant[0]) if meant else ""


def _hidden_function(text: str, line: str, variables: Mapping[str, Any]) -> str:
    if "object is not callable" not in text:
        return ""
    for name in re.findall(r"(?<![.\w])(\w+)\(", line):
        if name in variables and not callable(variables[name]):
            if hasattr(builtins, name):
                message = _(
                    "Your variable `{name}` hides Python's function of that name. Rename the "
                    "variable, and run `del {name}` once."
                )
            else:
                message = _(
                    "`{name}` holds a value, not a function. A product needs `*`, and an index "
                    "goes in square brackets. "
                    "If it was a function, a later line has reused its name."
                )
            return message.format(name=name)
    return ""


def _bad_root(text: str, frames: list[tuple[FrameType, int]]) -> str:
    """What is wrong with the function that was handed to `brentq`."""
    stack = [frame for frame, _line in frames]
    search = next((frame for frame in stack if is_root_search(frame)), None)
    if search is None or any(map(is_students, stack[stack.index(search) :])):
        return ""
    given, last = search.f_locals, stack[-1].f_locals
    function = given.get("f")
    if isinstance(function, FunctionType) and function.__name__ == "f_raise":  # scipy's wrapper
        function = function.__closure__ and function.__closure__[0].cell_contents
    if not callable(function) or isinstance(function, ModuleType):
        return _("`brentq` takes the function's name alone, with no brackets after it.")
    if "different signs" in text:
        message = _(
            "`{name}` has the same sign at {low} and at {high}, so `brentq` sees no root between "
            "them. It must return the left side of the equation minus the right side. Print its "
            "values at a few points."
        )
    elif "is NaN" in text:
        message = _("`{name}` returns `nan` somewhere between {low} and {high}.")
    elif np.size(last.get("fx", 0)) > 1:
        message = _("`{name}` returns several values, but `brentq` needs one number for each x.")
    elif "fx" in last and last["fx"] is None:
        message = _("`{name}` returns nothing. End it with `return`.")
    elif last.get("fx") is Ellipsis:
        message = _(_PLACEHOLDER)
    else:
        return ""
    ends = {"low": brief(given.get("a")), "high": brief(given.get("b"))}
    said = message.format(name=getattr(function, "__name__", "f"), **ends)
    return f"{said} {unused_argument(function, 1)}".strip()


def unused_argument(function: Any, among: int | None = None) -> str:
    """A sentence on the first argument that a function never reads, or ''."""
    if not isinstance(function, FunctionType):
        return ""
    unused = unused_arguments(code := function.__code__)
    if unused := [name for name in unused if name in code.co_varnames[:among]]:
        return _("It never uses its argument `{name}`.").format(name=unused[0])
    return ""
