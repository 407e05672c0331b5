"""Options that settle how a user's table is read.

Each decorator adds its options and hands the command one argument, `table_options`:

    @click.command()
    @click.argument("file")
    @sample_options
    def command(file: str, table_options: dict[str, Any]) -> None:
        sample = read_lives(file, **table_options)
"""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from relkit.errors import InputError
from relkit.i18n import _

__all__ = ["edge_options", "roster_options", "sample_options"]

Command = Callable[..., Any]

_FILE_OPTIONS: dict[str, dict[str, Any]] = {
    "encoding": {"metavar": "NAME", "help": "The table's encoding, such as cp866."},
    "delimiter": {"metavar": "CHAR", "help": "What separates cells; also tab, space or none."},
    "decimal": {"metavar": "MARK", "help": "The decimal mark: point or comma."},
    "sheet": {"metavar": "NAME", "help": "The workbook's sheet, by name or number."},
    "header_row": {
        "type": click.IntRange(min=0),
        "metavar": "ROW",
        "help": "The row of column names; 0 if there is none.",
    },
    "ignore_column": {
        "multiple": True,
        "metavar": "COLUMN",
        "help": "A column to leave out without a question; may be repeated.",
    },
}


def _meanings(ctx: click.Context, param: click.Parameter, pairs: tuple[str, ...]) -> Any:
    if not all("=" in pair for pair in pairs):
        raise InputError(_("--status takes WORD=MEANING, such as Runout=working."))
    return dict(pair.rsplit("=", 1) for pair in pairs) or None


def _table_options(
    columns: dict[str, str], numbers: bool = True, **own: dict[str, Any]
) -> Callable[[Command], Command]:
    options = {name: each for name, each in _FILE_OPTIONS.items() if numbers or name != "decimal"}
    for role, content in columns.items():
        help_text = f"Name or number of the column of {content}."
        options[f"{role}_column"] = {"metavar": "COLUMN", "help": help_text}
    options |= own

    def decorate(command: Command) -> Command:
        @wraps(command)
        def gathered(*args: Any, **kwargs: Any) -> Any:
            values = {name: kwargs.pop(name) for name in options}
            given = {name: value for name, value in values.items() if value not in (None, ())}
            return command(*args, table_options=given, **kwargs)

        for name, settings in reversed(options.items()):
            click.option("--" + name.replace("_", "-"), name, **settings)(gathered)
        return gathered

    return decorate


sample_options = _table_options(
    {
        "time": "times",
        "failed": "failures (1 or 0), or none",
        "censored": "survivors (1 or 0)",
        "count": "units in each row, or none",
        "left": "times last seen working",
        "right": "times found failed",
        "failures": "failures counted in each row",
        "entry": "ages at which the watch began, or none",
    },
    status={
        "multiple": True,
        "metavar": "WORD=MEANING",
        "callback": _meanings,
        "help": "What a status means: failed, working, left or interval; may be repeated.",
    },
    units={
        "type": click.IntRange(min=1),
        "metavar": "N",
        "help": "All units on test. Those not in the table worked until its last time.",
    },
)
roster_options = _table_options(
    {"code": "student codes", "name": "names", "group": "groups"}, numbers=False
)
edge_options = _table_options(
    {"from": "first nodes", "to": "second nodes", "p": "probabilities, or none"},
    similar_names={
        "type": click.Choice(["same", "different"]),
        "help": "Whether names such as 'switch A' and 'Switch A' are the same node.",
    },
    both_ways={
        "type": click.Choice(["one", "two"]),
        "help": "Whether a,b and b,a are one link, or two in parallel.",
    },
)
