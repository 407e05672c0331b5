"""Checks of a complete sample of lifetimes, and of the law that is to describe it."""

from typing import Any

from relkit.arguments import Floats, non_negative
from relkit.errors import InputError
from relkit.i18n import _
from relkit.laws import Law

__all__: list[str] = []


def checked_times(times: Any, least: int = 1) -> Floats:
    array = non_negative("times", times)
    if array.ndim != 1 or len(array) < least:
        message = _("'times' must be a flat list of numbers, at least {least} of them.")
        raise InputError(message.format(least=least))
    return array


def checked_law(law: Any) -> Law:
    if not isinstance(law, Law):
        raise InputError(_("'law' must be a law with its parameters, such as Weibull(2000, 3)."))
    return law
