"""Telling the user of something that does not stop the work."""

import sys

__all__: list[str] = []


def note(message: str) -> None:
    """One line on standard error, which a terminal and a notebook both show."""
    print(f"relkit: {message}", file=sys.stderr)
