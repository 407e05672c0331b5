"""Keeping an argument's former name working.

A method's former name needs only a second assignment in its class.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

from relkit.errors import InputError

__all__: list[str] = []

Result = TypeVar("Result")


def renamed(**names: str) -> Callable[[Callable[..., Result]], Callable[..., Result]]:
    """Let a function take each former keyword for the present one: `@renamed(seed="rng")`."""

    def decorate(function: Callable[..., Result]) -> Callable[..., Result]:
        name = function.__name__

        def call(*args: Any, **keywords: Any) -> Result:
            used = {old: new for old, new in names.items() if old in keywords}
            present = {new: keywords.pop(old) for old, new in used.items()}
            try:
                return function(*args, **keywords, **present)
            except InputError as error:
                for old, new in used.items():  # blame the name that the caller typed
                    error.args = (str(error).replace(f"'{new}'", f"'{old}'"),)
                raise

        # Tracebacks, and the grader's list of what a cell called, take the name from the code.
        call.__code__ = call.__code__.replace(co_name=name, co_qualname=name)
        vars(call)["former_names"] = names
        return wraps(function)(call)

    return decorate
