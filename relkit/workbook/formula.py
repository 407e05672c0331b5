"""Tasks whose answer is a function, which the check tries on several inputs."""

import copy
import hashlib
import inspect
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from relkit.errors import InputError
from relkit.i18n import _
from relkit.workbook.content import brief
from relkit.workbook.numbers import read_numbers
from relkit.workbook.numeric import Number
from relkit.workbook.scope import Scope
from relkit.workbook.task import Unanswered, has_placeholder, plain


@dataclass(frozen=True, eq=False, kw_only=True)
class Formula(Number):
    """`solve`, and each mistake, returns a function. `probes` lists arguments to try it on.

    The first probe holds the student's own data. The key shows it with its result, unless
    `used_at` gives other arguments: those with which the lesson goes on to call the function.
    """

    probes: Callable[[Scope], Sequence[tuple[Any, ...]]]
    elementwise: bool = True  # array arguments may be fed one value at a time
    used_at: Callable[[Scope], tuple[Any, ...]] | None = None

    def read(self, value: Any) -> Any:
        if not callable(value):
            raise InputError(
                _("A function is expected. Give the check its name alone, with no brackets.")
            )
        return value

    def store(self, answer: Any) -> Any:
        return "function"

    def matches(self, answer: Any, expected: Any, s: Scope) -> bool:
        return self._first_failed_probe(answer, expected, s) is None

    def carries(self, answer: Any, expected: Any, s: Scope) -> bool:
        first = self.probes(s)[0]
        return super().carries(answer(*first), expected(*first), s)

    def near_miss(self, expected: Any, s: Scope) -> Any:
        return lambda *args: Number.near_miss(self, expected(*args), s)

    def key(self, expected: Any, s: Scope) -> Any:
        return plain(expected(*self.key_arguments(s)))

    def key_arguments(self, s: Scope) -> tuple[Any, ...]:
        return self.used_at(s) if self.used_at else self.probes(s)[0]

    def shown(self, answer: Any, s: Scope) -> str:
        args = self.key_arguments(s)
        return f"({_listed(args)}) → {super().shown(answer(*args), s)}"

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        failed = self._first_failed_probe(answer, expected, s) or 0
        args = self.probes(s)[failed]
        if failed == 0:
            return self._diagnose_numbers(answer(*args), expected(*args), bool(self.names))
        message = _(
            "Your function is right for your own data, but not for the arguments `{args}`. "
            "Inside it, use its arguments, not your own numbers or variables from other cells."
        )
        return message.format(args=_listed(args))

    def _first_failed_probe(self, answer: Any, expected: Any, s: Scope) -> int | None:
        for index, args in enumerate(self.probes(s)):
            try:
                result = answer(*args)
            except InputError:
                if index == 0:
                    raise
                return index  # usually an array from another cell, whose length no longer fits
            if not self._agree(result, expected(*args)):
                return index
        return None


class RecordedFunction:
    """A student's function that notes each call in `calls`, and gives only numbers back.

    With no function it answers from `calls` alone. That is how the grader judges a function
    without running a stranger's code in the teacher's process.
    """

    def __init__(
        self, task: Formula, function: Callable[..., Any] | None, calls: dict[str, Any]
    ) -> None:
        self._task = task
        self._function = function
        self._calls = calls

    def __call__(self, *args: Any) -> Any:
        call = json.dumps([self._task.name, plain(args)])
        key = hashlib.sha256(call.encode("utf-8")).hexdigest()[:20]
        if key not in self._calls and self._function is not None:
            try:
                self._calls[key] = {"result": plain(self._evaluate(self._function, args))}
            except Unanswered:
                self._calls[key] = {"unanswered": True}
            except InputError as error:
                self._calls[key] = {"problem": str(error)}
        record = self._calls.get(key, {"problem": _("The answer could not be read.")})
        if "unanswered" in record:
            raise Unanswered
        if "problem" in record:
            raise InputError(str(record["problem"]))
        return Number.read(self._task, record["result"])

    def _evaluate(self, function: Callable[..., Any], args: tuple[Any, ...]) -> Any:
        arrays = [i for i, arg in enumerate(args) if isinstance(arg, np.ndarray) and arg.ndim]
        if not (self._task.elementwise and arrays):
            return self._call(function, args)
        columns = np.broadcast_arrays(*(args[i] for i in arrays))
        try:
            result = self._call(function, args)
            if np.ndim(result) >= columns[0].ndim:
                return result
        except InputError:
            pass  # it may be written for one value at a time, with `math` or `if`
        results = []
        for values in zip(*(column.ravel().tolist() for column in columns), strict=True):
            scalars = dict(zip(arrays, values, strict=True))
            results.append(self._call(function, [scalars.get(i, a) for i, a in enumerate(args)]))
        stacked = np.moveaxis(read_numbers(results), 0, -1)
        return stacked.reshape(stacked.shape[:-1] + columns[0].shape)

    def _call(self, function: Callable[..., Any], args: Sequence[Any]) -> Any:
        try:
            with np.errstate(all="ignore"):
                result = function(*copy.deepcopy(args))
        except (Exception, SystemExit) as error:
            if "ellipsis" in str(error):
                raise Unanswered from None
            raise InputError(_explain(function, args, error)) from None
        if result is None:
            raise InputError(_("Your function returns nothing. End it with `return`."))
        if has_placeholder(result):
            raise Unanswered
        return Number.read(self._task, result)


def _explain(function: Callable[..., Any], args: Sequence[Any], error: BaseException) -> str:
    try:
        inspect.signature(function).bind(*args)
    except TypeError:
        message = _("Keep the `def` line as it was given. Arguments expected: {count}.")
        return message.format(count=len(args))
    except ValueError:
        pass  # a built-in function has no signature
    message = _("Your function stopped with `{error}`.")
    text = message.format(error=f"{type(error).__name__}: {error}"[:200].replace("`", "'"))
    if "for ^" in str(error) or "bitwise_xor" in str(error):
        return text + " " + _("In Python a power is `**`, not `^`.")
    if "object is not callable" in str(error):
        if "ndarray" in str(error):
            text += " " + _("An index goes in square brackets: `a[i]`, not `a(i)`.")
        return text + " " + _("A product needs `*`: write `a * (b + c)`, not `a(b + c)`.")
    return text


def _listed(args: Sequence[Any]) -> str:
    return ", ".join(map(brief, args))
