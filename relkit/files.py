"""Writing files so that an interruption never leaves half of one."""

import re
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

__all__: list[str] = []

_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


@contextmanager
def atomic_path(path: Path) -> Iterator[Path]:
    """A scratch path with the same ending, which replaces `path` if the block succeeds."""
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f".{uuid.uuid4().hex[:12]}{path.suffix}")
    try:
        yield scratch
        scratch.replace(path)
    except OSError as error:
        if error.filename == str(scratch):
            raise type(error)(error.errno, error.strerror, str(path)) from error
        raise
    finally:
        if scratch.is_dir():
            shutil.rmtree(scratch, ignore_errors=True)
        else:
            scratch.unlink(missing_ok=True)


def write_atomic(path: Path, content: str | bytes) -> None:
    """Write bytes, or text as UTF-8."""
    with atomic_path(path) as scratch:
        scratch.write_bytes(content.encode("utf-8") if isinstance(content, str) else content)


def safe_name(text: str) -> str:
    """The text as one file or folder name that every system allows."""
    name = re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", text)[:100].strip(" .") or "_"
    return f"_{name}" if _RESERVED_ON_WINDOWS.fullmatch(name) else name
