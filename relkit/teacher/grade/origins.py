"""Who sent a file, as the names in a Moodle or Canvas download say."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

_MOODLE = re.compile(r"(?P<name>.*?)_(?P<id>\d+)_assignsubmission_file(?:_|$)")
# Ids have no leading zero, so `lab_01_0457_final.ipynb` stays an ordinary name.
_CANVAS = re.compile(r"(?P<name>[^\s\d]+?)(?P<late>_(?i:late))?_(?P<id>[1-9]\d*)_[1-9]\d*_(?=.)")


@dataclass(frozen=True)
class Origin:
    system: str  # "moodle" or "canvas"
    name: str
    participant: str
    prefix: str  # how the name of a feedback file must begin for the system to place it
    late: bool = False


def origin_of(parts: Sequence[str]) -> Origin | None:
    """The sender named by the outermost part of a path that names one.

    A student chooses the inner parts, so those cannot pass for somebody else's.
    """
    for index, part in enumerate(parts):
        is_folder = index + 1 < len(parts)
        if found := _MOODLE.match(part):
            prefix = f"{part}/" if is_folder and found.end() == len(part) else found[0]
            return Origin("moodle", found["name"], found["id"], prefix)
        if (not is_folder or part.lower().endswith(".zip")) and (found := _CANVAS.match(part)):
            return Origin("canvas", found["name"], found["id"], found[0], bool(found["late"]))
    return None
