"""Who sent a file, as the names in a download from Moodle, Canvas or Teams say."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

# The group of those who are in no group has no number.
_MOODLE = re.compile(r"(?P<name>.*?)(?:_(?P<id>\d+))?_assignsubmission_(?:file|onlinetext)(?:_|$)")
BLIND = ("participant", "учасник", "участник")
# Ids have no leading zero, so `lab_01_0457_final.ipynb` stays an ordinary name.
_CANVAS_FILE = r"_(?:[1-9]\d*_(?=.)|(?=(?:text|link)\.html$))"
_CANVAS = re.compile(rf"(?P<name>\S+?)(?P<late>_(?i:late))?_(?P<id>[1-9]\d*){_CANVAS_FILE}")
_ANONYMOUS = re.compile(rf"(?P<late>(?i:late)_)?(?P<id>anon_[A-Za-z\d]+){_CANVAS_FILE}")
_TYPED_ON_SITE = re.compile(r"_assignsubmission_onlinetext|^\S+_(text|link)\.html$")
_VERSION = re.compile(r"(?:version|версія|версия) (\d{1,6})", re.IGNORECASE)
SUBMITTED, DRAFTS = "Submitted files", "Working files"


@dataclass(frozen=True)
class Origin:
    system: str  # "moodle", "canvas" or "teams"
    name: str  # a student's or a group's; '' if the marking is anonymous
    participant: str
    prefix: str  # how the name of a feedback file must begin for the system to place it
    late: bool = False
    version: int = 0

    @property
    def sender(self) -> tuple[str, str, str]:
        """A number alone is not enough: Moodle counts groups apart from participants."""
        return self.system, self.participant, self.name

    @property
    def label(self) -> str:
        return self.name or self.participant


def origin_of(parts: Sequence[str]) -> Origin | None:
    """The sender named by the outermost part of a path that names one.

    A student chooses the inner parts, so those cannot pass for somebody else's.
    """
    for index, part in enumerate(parts):
        folders = parts[index:-1]
        if found := _MOODLE.match(part):
            prefix = f"{part}/" if folders and found.end() == len(part) else found[0]
            name = "" if found["name"].casefold() in BLIND else found["name"]
            return Origin("moodle", name, found["id"] or "", prefix)
        if not folders or part.lower().endswith(".zip"):
            if found := _ANONYMOUS.match(part) or _CANVAS.match(part):
                name = found.groupdict().get("name", "")
                return Origin("canvas", name, found["id"], found[0], bool(found["late"]))
        elif len(folders) > 2:
            # Teams has `Submitted files/student/assignment/Version 2`; the first may be left out.
            student, _assignment, version = [*folders[part == SUBMITTED :], ""][:3]
            if (found := _VERSION.fullmatch(version)) or part == SUBMITTED:
                number = int(found[1]) if found else 0
                return Origin("teams", student, "", f"{student}/", version=number)
    return None


def is_typed_on_site(parts: Sequence[str]) -> bool:
    """Whether the file is the site's own record of a text or a link."""
    return any(map(_TYPED_ON_SITE.search, parts))
