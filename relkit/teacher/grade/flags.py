"""The flags that come from comparing rows. No flag changes a mark."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import combinations
from math import prod

from relkit import course
from relkit.i18n import N_, _
from relkit.tables import Student
from relkit.teacher.grade.names import listed
from relkit.teacher.grade.people import identify
from relkit.teacher.grade.rows import Row
from relkit.teacher.grade.shipped import shipped

MEANINGS = {
    "refused": N_("The file or archive was not opened"),
    "unreadable": N_("Not a readable notebook"),
    "not-a-notebook": N_("Another kind of file in place of a notebook"),
    "no-lab": N_("A notebook, but not one of the labs"),
    "unknown-lab": N_("A lab or an edition that is not here"),
    "no-code": N_("No valid student code"),
    "cell-stopped": N_("A cell was stopped; the others were graded"),
    "unfinished": N_("The notebook ran out of time"),
    "missing-module": N_("Imports a package that is not installed here"),
    "answer-not-found": N_("An answer could not be found"),
    "saved-differs": N_("A saved green output fails in a fresh run"),
    "check-replaced": N_("Replaces lab.check"),
    "solver-called": N_("Calls the library where the lesson does not"),
    "same-as-solution": N_("The same answers as the shipped solution, or nearly"),
    "same-as-classmate": N_("The same answers as another student, or nearly"),
    "other-year": N_("Made for another year; graded with this year's data"),
    "other-edition": N_("An earlier edition of the lab; graded as that edition"),
    "other-data": N_("The saved outputs come from other given data"),
    "other-lab": N_("A lab that the course does not list; graded"),
    "example-code": N_("Solved for the worked example, not a student's code"),
    "code-mismatch": N_("The code is not the roster's"),
    "not-on-roster": N_("Not on the roster"),
    "shared-code": N_("The same code as another student"),
    "same-name": N_("The same name as a student with another code; both count"),
    "several-files": N_("Several files for one lab; the best counts"),
    "resubmitted": N_("Sent again since you marked it by hand"),
    "late": N_("Canvas marks it late"),
}
_NEAR_COPY = 0.75  # the share of the answer cells that two students have in common
_UNSEEN = 20  # students added to a class, or in a class of two no answer would be rare


def compare(rows: Sequence[Row], roster: Sequence[Student]) -> list[Student]:
    """Name, flag and count the rows. Returns the roster's students who sent nothing."""
    absent = identify(rows, roster)
    for row in rows:
        row.flags |= row.marking.flags
        if row.code and row.code.is_example:
            row.flags["example-code"] = _("CODE is 'example'")
        if row.origin and row.origin.late:
            row.flags["late"] = _("by the file's name")
    runnable = [row for row in rows if row.notebook]
    # The opening notebook is a warm-up: it often has no name, and everyone's answers are alike.
    labs = [row for row in runnable if row.lab != course.INTRO]
    for same in groups(labs, lambda row: row.code and row.code.number):
        _flag_each_other(same, "shared-code")
    for same in groups(labs, lambda row: row.spec if row.marking.answers else None):
        _flag_copies(same)
    for files in groups(runnable, lambda row: (row.person, row.lab)):
        best = max(files, key=_merit)  # the first of equals
        best.counted = True
        for row in files if len(files) > 1 else []:
            row.flags["several-files"] = _("{file} counts").format(file=best.file)
    return absent


def groups(rows: Iterable[Row], key: Callable[[Row], Hashable]) -> list[list[Row]]:
    found = defaultdict(list)
    for row in rows:
        if (value := key(row)) is not None:
            found[value].append(row)
    return list(found.values())


def _merit(row: Row) -> tuple[float, int]:
    """By share, since the editions of a lab have different maxima."""
    return row.marking.score / (row.max_score or 1), row.origin.version if row.origin else 0


def _flag_copies(rows: list[Row]) -> None:
    """Honest short answers are alike, so a copy must share rare ones, or most of the lab whole."""
    labs = [shipped(row.spec, row.lang) for row in rows if row.spec]
    marked, solved = len(labs[0].compared), {cell for lab in labs for cell in lab.solved}
    cells = {row: set(row.marking.answers.split()) for row in rows}
    holders = Counter(cell for cell, _who in {(c, row.person) for row in rows for c in cells[row]})
    size = len({row.person for row in rows}) + _UNSEEN
    others: dict[Row, dict[str, str]] = defaultdict(dict)
    for one, other in combinations(rows, 2):
        common, (fewer, more) = (
            cells[one] & cells[other],
            sorted(len(cells[r]) for r in (one, other)),
        )
        if one.person == other.person or len(common) < _NEAR_COPY * more:
            continue
        own = common - solved
        is_whole = len(common) == (fewer if own else more) and 2 * len(common) > marked
        # Less likely than one chance in all the pairs of students.
        if is_whole or prod(holders[cell] / size for cell in own) < size**-2:
            others[one][other.person], others[other][one.person] = other.student, one.student
    for row, names in others.items():
        row.flags["same-as-classmate"] = listed(names.values())


def _flag_each_other(rows: list[Row], flag: str) -> None:
    people = {row.person: row.student for row in rows}
    for row in rows if len(people) > 1 else []:
        row.flags[flag] = listed(name for person, name in people.items() if person != row.person)
