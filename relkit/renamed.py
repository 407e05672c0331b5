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
        @wraps(function)
        def call(*args: Any, **keywords: Any) -> Result:
            used = {old: new for old, new in names.items() if old in keywords}
            present = {new: keywords.pop(old) for old, new in used.items()}
            try:
                return function(*args, **keywords, **present)
            except InputError as error:
                for old, new in used.items():  # blame the name that the caller typed
                    error.args = (str(error).replace(f"'{new}'", f"'{old}'"),)
                raise

        vars(call)["former_names"] = names
        return call

    return decorate
