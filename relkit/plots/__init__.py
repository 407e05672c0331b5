"""Figures, one module a subject. Each function takes an optional `ax` and returns it."""

from importlib import import_module
from pkgutil import iter_modules
from typing import Any

__all__: list[str] = []


def __getattr__(name: str) -> Any:
    if name in {module.name for module in iter_modules(__path__)}:
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
