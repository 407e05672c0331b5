"""Replacing a folder's results all together, or not at all."""

import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

from relkit.errors import InputError
from relkit.i18n import _

STAGE, BACKUPS = ".new", "relkit-backups"


def require_closed(paths: Iterable[Path]) -> None:
    """Windows locks an open file. Elsewhere, Excel and LibreOffice only leave a note beside it."""
    for path in filter(Path.exists, paths):
        try:
            path.open("r+b").close()
        except PermissionError:
            raise _in_use(path) from None
        for note in (path.with_name(f"~${path.name}"), path.with_name(f".~lock.{path.name}#")):
            if note.exists():
                hint = _("If it is closed already, delete the hidden file {name} beside it.")
                raise InputError(f"{_in_use(path)} {hint.format(name=note.name)}")


@contextmanager
def staged(out: Path) -> Iterator[Path]:
    """A folder whose files replace those of `out` if the block succeeds."""
    stage = out / STAGE
    shutil.rmtree(stage, ignore_errors=True)
    (stage / "new").mkdir(parents=True)
    try:
        yield stage / "new"
        _swap(stage / "new", out, stage / "old")
    finally:
        shutil.rmtree(stage, ignore_errors=True)


def back_up(path: Path, stage: Path) -> Path:
    """Keep a copy of a file that the teacher may have typed in. Returns its future place."""
    copy = Path(BACKUPS, f"{datetime.now():%Y-%m-%d-%H%M%S-%f}-{path.name}")
    (stage / BACKUPS).mkdir(exist_ok=True)
    shutil.copyfile(path, stage / copy)
    return path.parent / copy


def _swap(new: Path, out: Path, old: Path) -> None:
    names = [path.relative_to(new) for path in new.rglob("*") if path.is_file()]
    # The tables go first: they are the likeliest to be open, and then there is least to undo.
    names.sort(key=lambda name: name.suffix not in (".xlsx", ".csv"))
    done = []
    try:
        for name in names:
            for folder in (out, old):
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
            try:
                if (out / name).exists():
                    shutil.copy2(out / name, old / name)
                (new / name).replace(out / name)
            except PermissionError:
                raise _in_use(out / name) from None
            done.append(name)
    except BaseException:
        for name in done:
            (old / name).replace(out / name) if (old / name).exists() else (out / name).unlink()
        raise


def _in_use(path: Path) -> InputError:
    message = _(
        "{file} is open in Excel or another program, or is read-only. Save and close it, "
        "then run the command again. No result was changed."
    )
    return InputError(message.format(file=path))
