"""The `relkit` command. Each subcommand is the `command` of the module with its name."""

import atexit
import gc
import io
import sys
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

import click

from relkit.errors import InputError

__all__ = ["main"]


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        modules = (m.name for m in iter_modules(__path__) if not m.name.startswith("_"))
        return sorted(name.replace("_", "-") for name in modules)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = import_module(f"{__name__}.{cmd_name.replace('-', '_')}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            message = str(error)
        except OSError as error:
            if error.filename is None:
                raise
            message = f"{error.filename}: {error.strerror}."
        click.echo(f"relkit: {message}", err=True)
        ctx.exit(2)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="relkit-workbook")
def cli() -> None:
    """A self-checking workbook on reliability theory."""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A legacy code page lacks some symbols; that must not end in a traceback.
        if isinstance(stream, io.TextIOWrapper):
            is_windows_pipe = sys.platform == "win32" and not stream.isatty()
            encoding = "utf-8" if is_windows_pipe else stream.encoding
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    # The libraries' many objects are never garbage. Looking through them costs half a second.
    gc.set_threshold(50_000, 50)
    atexit.register(gc.freeze)
    cli(prog_name="relkit")
