"""Whose each row is, and the flags that come from comparing rows. No flag changes a mark."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import permutations

from relkit.tables import Student
from relkit.teacher.grade.rows import Row
from relkit.workbook import StudentCode

MEANINGS = {
    "refused": "The file or archive was not opened",
    "unreadable": "Not a readable notebook",
    "not-a-notebook": "Another kind of file in place of a notebook",
    "no-lab": "A notebook, but not one of the labs",
    "no-code": "No valid student code",
    "cell-stopped": "A cell was stopped; the others were graded",
    "unfinished": "The notebook ran out of time",
    "missing-module": "Imports a package that is not installed here",
    "answer-not-found": "An answer could not be found",
    "saved-differs": "A saved green output fails in a fresh run",
    "check-replaced": "Replaces lab.check",
    "solver-called": "Calls the library where the lesson does not",
    "same-as-solution": "The same answers as the shipped solution",
    "same-as-classmate": "The same answers as another student",
    "example-code": "Solved for the worked example, not a student's code",
    "code-mismatch": "The code is not the roster's",
    "not-on-roster": "Not on the roster",
    "shared-code": "The same code as another student",
    "several-files": "Several files for one lab; the best counts",
    "late": "Canvas marks it late",
}
_NAMED_AT_MOST = 5


def compare(rows: Sequence[Row], roster: Sequence[Student]) -> list[Student]:
    """Name, flag and count the rows. Returns the roster's students who sent nothing."""
    index = _RosterIndex(roster)
    present = {_identify(row, index) for row in rows}
    for row in rows:
        row.flags |= row.marking.flags
        if row.code and row.code.is_example:
            row.flags["example-code"] = "CODE is 'example'"
        if row.origin and row.origin.late:
            row.flags["late"] = "by the file's name"
    runnable = [row for row in rows if row.notebook]
    for same in _groups(runnable, lambda row: row.code and row.code.number):
        _flag_each_other(same, "shared-code")
    for same in _groups(runnable, lambda row: row.marking.answers or None):
        _flag_each_other(same, "same-as-classmate")
    for files in _groups(runnable, lambda row: (row.person, row.lab)):
        best = max(files, key=lambda row: row.marking.score)  # the first of equals
        best.counted = True
        for row in files if len(files) > 1 else []:
            row.flags["several-files"] = f"{best.file} counts"
    return [student for student in roster if student not in present]


def _identify(row: Row, roster: "_RosterIndex") -> Student | None:
    """The name on the download outranks the name typed in the notebook, and that the code."""
    typed = row.student
    named = roster.by_name(row.origin.name) if row.origin else []
    named = named or roster.by_name(typed)
    coded = roster.by_code(row.code)
    is_anonymous = not (typed or row.origin) or not roster.has_names
    matches = [each for each in named if each in coded] or named or (coded if is_anonymous else [])
    student = matches[0] if len(matches) == 1 else None

    sender = row.origin.name if row.origin else ""
    if row.origin and row.origin.system == "canvas":
        sender = typed or sender  # Canvas runs the names together
    row.student = (student.name if student else "") or sender or typed
    row.group = (student.group if student else "") or row.group
    if row.origin:
        row.person = f"{row.origin.system} {row.origin.participant}"
    elif student and roster.has_names:
        row.person = f"roster {student.row}"
    else:
        row.person = f"name {sorted(_words(typed))}" if _words(typed) else f"file {row.file}"
    row.student = row.student or row.file.rsplit(".", 1)[0]

    if roster.students and row.code:
        if named and not set(named) & set(coded):
            row.flags["code-mismatch"] = f"the roster has {_listed(s.code for s in named)}"
        elif not matches and coded:
            row.flags["code-mismatch"] = f"the roster gives it to {_listed(s.name for s in coded)}"
        elif not matches:
            row.flags["not-on-roster"] = "neither the name nor the code is there"
    return student


class _RosterIndex:
    def __init__(self, students: Sequence[Student]) -> None:
        self.students = students
        self.has_names = any(student.name for student in students)
        self._codes: dict[int | None, list[Student]] = defaultdict(list)
        self._names: dict[str, list[Student]] = defaultdict(list)
        for student in students:
            self._codes[StudentCode.parse(student.code).number].append(student)
            words = _words(student.name)[:5]
            # Any two or more of the words, in any order: a patronymic is often left out.
            counts = range(min(2, len(words)), len(words) + 1) if words else []
            for spelling in {"".join(p) for n in counts for p in permutations(words, n)}:
                self._names[spelling].append(student)

    def by_code(self, code: StudentCode | None) -> list[Student]:
        return self._codes.get(code.number, []) if code else []

    def by_name(self, name: str) -> list[Student]:
        words = _words(name)[:5]
        if found := self._names.get("".join(words)):
            return found
        # Here it is the roster that leaves a word out.
        shorter = (self._names.get("".join(pair), []) for pair in permutations(words, 2))
        found = [s for some in shorter for s in some if set(_words(s.name)) <= set(words)]
        return list(dict.fromkeys(found))


def _words(name: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", re.sub("['’ʼ`]", "", name.casefold()))
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


def _groups(rows: Iterable[Row], key: Callable[[Row], Hashable]) -> list[list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        if (value := key(row)) is not None:
            groups[value].append(row)
    return list(groups.values())


def _flag_each_other(rows: list[Row], flag: str) -> None:
    people = {row.person: row.student for row in rows}
    for row in rows if len(people) > 1 else []:
        others = (name for person, name in people.items() if person != row.person)
        row.flags[flag] = _listed(others)


def _listed(names: Iterable[str]) -> str:
    every = list(names)
    rest = len(every) - _NAMED_AT_MOST
    return ", ".join(every[:_NAMED_AT_MOST]) + (f" and {rest} more" if rest > 0 else "")
