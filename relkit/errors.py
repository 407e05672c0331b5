"""The one exception for bad input."""

from collections.abc import Iterable
from difflib import get_close_matches

from relkit.i18n import _

__all__ = ["InputError"]


class InputError(ValueError):
    """Bad input. The message names the cause and is fit to show to the user as it is.

    It is a `ValueError`. A notebook shows its message alone, without a traceback.

    >>> from relkit.laws import Exponential
    >>> try:
    ...     Exponential(rate=-1)
    ... except InputError as error:
    ...     print(error)
    'rate' must be a finite number above zero, not -1.
    """

    def _render_traceback_(self) -> list[str]:
        # IPython shows this in place of a traceback through the library.
        return [str(self)]


def suggestion(name: object, known: Iterable[object]) -> str:
    """' Did you mean ...?' with the known name nearest to a mistyped one, or ''."""
    names = {str(each).casefold(): str(each) for each in known}
    nearest = get_close_matches(str(name).casefold(), names, n=1)
    return " " + _("Did you mean '{name}'?").format(name=names[nearest[0]]) if nearest else ""
