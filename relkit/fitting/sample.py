"""Checking a sample of lives, and the arguments that go with it."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relkit.arguments import Floats, floats
from relkit.errors import InputError, suggestion
from relkit.i18n import _
from relkit.laws import LAWS

MAX_UNITS = 10_000_000


@dataclass(frozen=True, eq=False)
class Lives:
    """A checked sample, one entry a unit, as `intervals` and `tables.read_lives` make it.

    A unit had `failed` by its time in `times`, or still worked then. `since` is when it was last
    seen working, and `entry` the age from which it was watched; each is None if it tells nothing.

    >>> lives = intervals(left=[0, 100], right=[100, None], counts=[1, 2])
    >>> lives.times.tolist(), lives.failed.tolist(), lives.since.tolist()
    ([100.0, 100.0, 100.0], [True, False, False], [0.0, 100.0, 100.0])
    """

    times: Floats
    failed: NDArray[np.bool_]
    rows: ArrayLike | None = None
    since: Floats | None = None
    entry: Floats | None = None
    columns: dict[str, list[str]] | None = None  # a file's, as 'used' and 'ignored'

    @property
    def is_plain(self) -> bool:
        """Whether `times` and `failed` tell everything."""
        return self.since is None and self.entry is None

    def first_row(self, where: NDArray[np.bool_]) -> object:
        index = int(where.argmax())
        return index + 1 if self.rows is None else np.asarray(self.rows)[index]

    def require(self, valid: NDArray[np.bool_], message: str, values: Floats) -> None:
        """Complain of the first unit that is not valid; `message` holds {row} and {value}."""
        if not valid.all():
            raise InputError(message.format(row=self.first_row(~valid), value=values[~valid][0]))


def intervals(
    left: ArrayLike,
    right: ArrayLike,
    counts: ArrayLike | None = None,
    *,
    entry: ArrayLike | None = None,
    rows: ArrayLike | None = None,
) -> Lives:
    """Lives that ended after `left` and by `right`, to give to `fit` in place of times.

    Equal ends are an exact time. `right` is infinite for a unit that still worked at `left`, and
    `left` is 0 for one found failed at its first inspection; None or NaN may stand for either.
    A row stands for `counts` units, which were watched from the age `entry`.

    >>> from relkit.fitting import fit
    >>> lives = intervals([0, 100, 200], [100, 200, None], counts=[40, 20, 20])
    >>> round(float(fit(lives, law="exponential").law.sf(100)), 6)
    0.5
    """
    starts = _column(left, "left")
    ends = _matching(right, "right", starts.size)
    starts, failed = np.where(np.isnan(starts), -np.inf, starts), ends < np.inf
    lives = checked_lives(np.where(failed, ends, starts), failed, rows)
    lives.require((starts >= 0) | (starts == -np.inf), _bad_time(), starts)
    message = _("Row {row}: the interval ends at {value}, before it starts.")
    lives.require(starts <= lives.times, message, ends)
    if (starts < lives.times).any():
        lives = replace(lives, since=starts)
    lives = _entered(lives, entry)
    return lives if counts is None else _repeated(lives, _matching(counts, "counts", starts.size))


def checked_lives(
    times: ArrayLike | Lives,
    failed: ArrayLike | None = None,
    rows: ArrayLike | None = None,
    entry: ArrayLike | None = None,
) -> Lives:
    if isinstance(times, Lives):
        if not (failed is None and rows is None and entry is None):
            raise InputError(_("These lives already say which units failed. Name the law: law=."))
        return times
    values = _column(times, "times")
    flags = np.ones(values.size) if failed is None else _matching(failed, "failed", values.size)
    if rows is not None:
        _require_size(rows, "rows", values.size)
    lives = Lives(values, flags == 1, rows)
    lives.require((values >= 0) & (values < np.inf), _bad_time(), values)
    message = _("Row {row}: 'failed' must be 1 or 0, not {value}.")
    lives.require(lives.failed | (flags == 0), message, flags)
    return _entered(lives, entry)


def _bad_time() -> str:
    return _("Row {row}: a time must be a finite number, 0 or more, not {value}.")


def _entered(lives: Lives, entry: ArrayLike | None) -> Lives:
    if entry is None:
        return lives
    ages, since = _matching(entry, "entry", lives.times.size), lives.since
    if not ages.any():
        return lives
    lives.require((ages >= 0) & (ages < np.inf), _bad_time(), ages)
    valid = ages <= lives.times
    if since is not None:
        # A unit found failed at its first inspection still worked when it entered.
        valid &= np.where(since > 0, ages <= since, (ages < lives.times) | (ages == 0))
        since = np.where(ages > 0, np.maximum(since, ages), since)
    message = _(
        "Row {row}: the entry at {value} comes too late. "
        "Count a unit's entry and its other times alike, from when it was new."
    )
    lives.require(valid, message, ages)
    return replace(lives, since=since, entry=ages)


def _repeated(lives: Lives, counts: Floats) -> Lives:
    message = _("Row {row}: a count must be a whole number, 0 or more, not {value}.")
    lives.require((counts >= 0) & (counts == counts.round()), message, counts)
    if counts.sum() > MAX_UNITS:
        raise _too_many()
    if not counts.any():
        raise InputError(_("The table has no data."))
    units = np.arange(counts.size).repeat(counts.astype(int))
    times = lives.times[units]
    since, entry = (None if each is None else each[units] for each in (lives.since, lives.entry))
    return Lives(
        times,
        lives.failed[units],
        units + 1 if lives.rows is None else np.asarray(lives.rows)[units],
        since if since is not None and (since < times).any() else None,
        entry if entry is not None and entry.any() else None,
    )


def _too_many() -> InputError:
    return InputError(_("A sample may have at most {limit} units.").format(limit=MAX_UNITS))


def _require_size(column: ArrayLike, name: str, size: int) -> None:
    if np.size(column) != size:
        message = _("'{name}' must have one value for each time: {n}, not {size}.")
        raise InputError(message.format(name=name, n=size, size=np.size(column)))


def _matching(values: ArrayLike, name: str, size: int) -> Floats:
    column = _column(values, name)
    _require_size(column, name, size)
    return column


def _column(values: ArrayLike, name: str) -> Floats:
    array = floats(name, values)
    if array is None or array.ndim != 1 or not array.size:
        raise InputError(_("'{name}' must be a list of one or more numbers.").format(name=name))
    if array.size > MAX_UNITS:
        raise _too_many()
    return array


def checked_name(law: str) -> str:
    if not (isinstance(law, str) and law in LAWS):
        message = _("There is no law '{name}'. The laws are: {known}.")
        raise InputError(message.format(name=law, known=", ".join(LAWS)) + suggestion(law, LAWS))
    return law
