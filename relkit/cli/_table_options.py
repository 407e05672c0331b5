"""Options that settle how a user's table is read.

Each decorator adds its options and hands the command one argument, `table_options`:

    @click.command()
    @click.argument("file")
    @sample_options
    def command(file: str, table_options: dict[str, Any]) -> None:
        sample = read_sample(file, **table_options)
"""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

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
}


def _table_options(columns: dict[str, str], numbers: bool = True) -> Callable[[Command], Command]:
    options = {name: each for name, each in _FILE_OPTIONS.items() if numbers or name != "decimal"}
    for role, content in columns.items():
        help_text = f"Name or number of the column of {content}."
        options[f"{role}_column"] = {"metavar": "COLUMN", "help": help_text}

    def decorate(command: Command) -> Command:
        @wraps(command)
        def gathered(*args: Any, **kwargs: Any) -> Any:
            values = {name: kwargs.pop(name) for name in options}
            given = {name: value for name, value in values.items() if value is not None}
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
    }
)
roster_options = _table_options(
    {"code": "student codes", "name": "names", "group": "groups"}, numbers=False
)
edge_options = _table_options(
    {"from": "first nodes", "to": "second nodes", "p": "probabilities, or none"}
)
