"""The check of a complete sample of lifetimes."""

from typing import Any

from relkit.arguments import Floats, non_negative
from relkit.errors import InputError
from relkit.i18n import _

__all__: list[str] = []


def checked_times(times: Any, least: int = 1) -> Floats:
    array = non_negative("times", times)
    if array.ndim != 1 or len(array) < least:
        message = _("'times' must be a flat list of numbers, at least {least} of them.")
        raise InputError(message.format(least=least))
    return array
