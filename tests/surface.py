"""What a release offers: names, arguments and flags.

To record a release, run this from the root of its checkout:

    PYTHONPATH=. python PATH/TO/surface.py > PATH/TO/tests/fixtures/surface.json
"""

import dataclasses
import inspect
import json
from importlib import import_module
from pathlib import Path

import click

import relkit
from relkit.cli import cli


def modules():
    """The name of every module, and its file."""
    root = Path(relkit.__file__).parent
    for path in sorted(root.rglob("*.py")):
        parts = path.relative_to(root.parent).with_suffix("").parts
        if parts[-1] != "__main__":
            yield ".".join(parts).removesuffix(".__init__"), path


def exported():
    """(module, name, object) for every entry of an `__all__`."""
    for name, path in modules():
        if "__all__ = " in path.read_text(encoding="utf-8"):
            module = import_module(name)
            for entry in getattr(module, "__all__", ()):
                yield name, entry, getattr(module, entry)


def is_ours(thing):
    return (getattr(thing, "__module__", None) or "").startswith("relkit")


def arguments(function):
    """Each as [name, kind, default]. A default that is no plain value is recorded as '...'."""
    if not (callable(function) and is_ours(function)):
        return None
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # an exception's
        return None

    def default(value):
        if value is inspect.Parameter.empty:
            return None
        return repr(value) if isinstance(value, str | int | float | None) or value == () else "..."

    return [[p.name, p.kind.name, default(p.default)] for p in parameters if p.name[0] != "_"]


def members(cls):
    """A class's public methods, properties and fields."""
    names = {name for base in cls.__mro__ if is_ours(base) for name in vars(base)}
    if dataclasses.is_dataclass(cls):
        names |= {field.name for field in dataclasses.fields(cls)}
    return {name: arguments(getattr(cls, name, None)) for name in sorted(names) if name[0] != "_"}


def parameters(command):
    """A command's flags and arguments, each with its choices and whether it must be given."""
    found = {}
    for each in cli.get_command(click.Context(cli), command).params:
        for flag in each.opts + each.secondary_opts:
            found[flag] = [list(getattr(each.type, "choices", ())), each.required]
    return found


def record():
    names, methods = {}, {}
    for module, name, thing in exported():
        names[f"{module}:{name}"] = arguments(thing)
        if inspect.isclass(thing):
            methods |= {f"{module}:{name}.{key}": value for key, value in members(thing).items()}
    commands = {name: parameters(name) for name in cli.list_commands(click.Context(cli))}
    return {"names": names, "members": methods, "commands": commands}


if __name__ == "__main__":
    sections = (
        f'"{title}": {{\n'
        + ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in rows.items())
        + "\n}"
        for title, rows in record().items()
    )
    print("{\n" + ",\n".join(sections) + "\n}")
