"""Tasks whose answer is a function, which the check tries on several inputs."""

import copy
import hashlib
import inspect
import json
import re
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice
from types import FrameType
from typing import Any

import numpy as np

from relkit.errors import InputError
from relkit.i18n import _
from relkit.workbook.content import brief
from relkit.workbook.numbers import read_numbers
from relkit.workbook.numeric import Number
from relkit.workbook.scope import Scope
from relkit.workbook.task import Unanswered, has_placeholder, plain
from relkit.workbook.tutor.errors import ELLIPSIS_ERROR, explain

_SHOWN_WHOLE = 12  # values of an array that a hint prints, so that it can be typed in


@dataclass(frozen=True, eq=False, kw_only=True)
class Formula(Number):
    """`solve`, and each mistake, returns a function. `probes` lists arguments to try it on.

    The first probe holds the student's own data. The key shows it with its result, unless
    `used_at` gives other arguments: those with which the lesson goes on to call the function.

    >>> def pair(p):
    ...     return 1 - (1 - p) ** 2
    >>> task = Formula("pair", "A hot spare", lambda s: pair, probes=lambda s: [(0.9,), (0.5,)])
    >>> task.matches(lambda p: 2 * p - p**2, pair, None), task.matches(lambda p: 0.99, pair, None)
    (True, False)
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
        return self.first_failed_probe(answer, expected, s) is None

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
        return self._call_text(answer, self.key_arguments(s), s, name=_name_of(answer))

    def locate(self, answer: Any, expected: Any, s: Scope) -> str:
        def size(args: tuple[Any, ...]) -> tuple[bool, int]:
            text = brief(args, _SHOWN_WHOLE)
            return "…" in text, text.count(",")

        tried = sorted((args for probe in self.probes(s) for args in self._small(probe)), key=size)
        for args in tried if answer else ():
            right = self._call_text(expected, args, s, _SHOWN_WHOLE, answer.name)
            try:
                got = answer(*args)
            except InputError:
                return _("Your function stops where it should give `{right}`.").format(right=right)
            if not self._agree(got, expected(*args)):
                message = _("It should be `{right}`, and your function gives `{got}`.")
                shown = super().shown(got, s) if self.names else brief(got, _SHOWN_WHOLE)
                return message.format(right=right, got=shown)
        message = _("Try your function on a small input. It should be `{right}`.")
        return message.format(right=self._call_text(expected, tried[0], s, _SHOWN_WHOLE))

    def worked(self, function: Any, s: Scope, said: str) -> str:
        """A function's result for arguments that have not been `said` yet."""
        calls = (args for probe in self.probes(s)[::-1] for args in self._small(probe))
        texts = [self._call_text(function, args, s, _SHOWN_WHOLE) for args in islice(calls, 3)]
        return next((text for text in texts if text.removeprefix("f") not in said), texts[0])

    def _small(self, args: tuple[Any, ...]) -> list[tuple[Any, ...]]:
        """A probe as calls with single numbers, the middle ones first, if it can be split."""
        if not (columns := _columns(self, args)):
            return [args]
        size = next(iter(columns.values())).size
        order = dict.fromkeys([size // 2, size - 1, 0, *range(size)[:50]])
        return [_single(args, columns, k) for k in order]

    def _call_text(
        self, function: Any, args: Sequence[Any], s: Scope, most: int = 5, name: str = "f"
    ) -> str:
        listed, result = ", ".join(brief(arg, most) for arg in args), function(*args)
        shown = super().shown(result, s) if self.names else brief(result, most)
        return f"{name}({listed}) → {shown}"

    def diagnose(self, answer: Any, expected: Any, s: Scope) -> str:
        failed = self.first_failed_probe(answer, expected, s) or 0
        args = self.probes(s)[failed]
        if failed == 0:
            said = self._diagnose_numbers(answer(*args), expected(*args), bool(self.names))
            # The verdict shows the call at `used_at`, but these words are about another.
            call = self.used_at and self._call_text(answer, args, s, name=_name_of(answer))
            return f"`{call}`. {said}" if call else said
        message = _(
            "Your function is right for your own data, but not for the arguments `{args}`. "
            "Reminder: it must work for any arguments, so no number or variable of your own data "
            "belongs inside it."
        )
        return message.format(args=", ".join(map(brief, args)))

    def first_failed_probe(self, answer: Any, expected: Any, s: Scope) -> int | None:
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
        name = getattr(function, "__name__", "")
        self.name = name if isinstance(name, str) and name.isidentifier() else "f"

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

    def variables(self, args: tuple[Any, ...]) -> dict[str, Any]:
        """The function's own variables at the end of a call."""
        found: dict[str, Any] = {}
        code, before = getattr(self._function, "__code__", None), sys.getprofile()

        def note(frame: FrameType, event: str, result: Any) -> None:
            if event == "return" and frame.f_code is code:
                found.update(frame.f_locals)

        sys.setprofile(note)
        try:
            if self._function:
                self._call(self._function, args)
        finally:
            sys.setprofile(before)
        return found

    def _evaluate(self, function: Callable[..., Any], args: tuple[Any, ...]) -> Any:
        if not (columns := _columns(self._task, args)):
            return self._call(function, args)
        first = next(iter(columns.values()))
        try:
            result = self._call(function, args)
            if np.ndim(result) >= first.ndim:
                return result
        except InputError:
            pass  # it may be written for one value at a time, with `math` or `if`
        results = [self._call(function, _single(args, columns, k)) for k in range(first.size)]
        stacked = np.moveaxis(read_numbers(results), 0, -1)
        return stacked.reshape(stacked.shape[:-1] + first.shape)

    def _call(self, function: Callable[..., Any], args: Sequence[Any]) -> Any:
        try:
            with np.errstate(all="ignore"):
                result = function(*copy.deepcopy(args))
        except (Exception, SystemExit) as error:
            if re.search(ELLIPSIS_ERROR, str(error)):
                raise Unanswered from None
            raise InputError(_explain(function, args, error)) from None
        if result is None:
            raise InputError(_("Your function returns nothing. End it with `return`."))
        if has_placeholder(result):
            raise Unanswered
        return Number.read(self._task, result)


def _columns(task: Formula, args: tuple[Any, ...]) -> dict[int, np.ndarray]:
    """The arrays that may be fed one value at a time, by position and in one shape."""
    if not task.elementwise:
        return {}
    arrays = {i: arg for i, arg in enumerate(args) if isinstance(arg, np.ndarray) and arg.ndim}
    return dict(zip(arrays, np.broadcast_arrays(*arrays.values()), strict=True))


def _single(args: tuple[Any, ...], columns: dict[int, np.ndarray], k: int) -> tuple[Any, ...]:
    return tuple(columns[i].item(k) if i in columns else arg for i, arg in enumerate(args))


def _name_of(function: Any) -> str:
    return function.name if isinstance(function, RecordedFunction) else "f"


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
    return f"{text} {explain(error)}".strip()
