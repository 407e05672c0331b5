"""A self-checking workbook on reliability theory, and the mathematics behind it."""

from importlib import import_module
from typing import Any

_MODULES = [
    "blocks",
    "duplex",
    "fitting",
    "goodness",
    "laws",
    "markov",
    "network",
    "physics",
    "plans",
    "plots",
    "records",
    "redundancy",
    "renewal",
    "tables",
]
_HOMES = {"InputError": "errors", "data_path": "datasets", "open_lab": "course"}

__all__ = [*_HOMES, *_MODULES]


def __getattr__(name: str) -> Any:
    # Imported on first use, so that a lab or a command loads only what it needs.
    if name in _MODULES:
        return import_module(f"relkit.{name}")
    if name in _HOMES:
        return getattr(import_module(f"relkit.{_HOMES[name]}"), name)
    raise AttributeError(f"module 'relkit' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
