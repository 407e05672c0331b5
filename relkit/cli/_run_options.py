"""Options of the commands that run a student's notebook."""

import math
from collections.abc import Callable
from typing import Any

import click

from relkit.teacher.grade.job import Limits


def _a_number(context: click.Context, option: click.Parameter, value: float) -> float:
    if math.isnan(value):
        raise click.BadParameter("it must be a number of seconds.")
    return value


def run_options(command: Callable[..., Any]) -> Callable[..., Any]:
    options = [
        click.option(
            "--cell-timeout",
            type=click.FloatRange(0, 3600, min_open=True),
            default=Limits.cell_seconds,
            callback=_a_number,
            metavar="SECONDS",
            show_default=True,
            help="Stop a cell after this long.",
        ),
        click.option(
            "--memory",
            type=click.IntRange(400, 2**20),
            default=Limits.memory_mb,
            metavar="MB",
            show_default=True,
            help="Memory for one notebook, with its libraries.",
        ),
        click.option(
            "--sandbox",
            type=click.Choice(["auto", "require", "off"]),
            default="auto",
            show_default=True,
            help="Use bubblewrap where it works, stop if it does not, or do without.",
        ),
    ]
    for option in reversed(options):
        command = option(command)
    return command
