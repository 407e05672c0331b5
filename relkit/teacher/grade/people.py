"""Whose each row is."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from statistics import mode

from relkit.i18n import _
from relkit.tables import Student
from relkit.teacher.grade.names import akin, listed, same_name, spellings, words
from relkit.teacher.grade.rows import Row
from relkit.workbook import StudentCode


@dataclass
class _Sender:
    """Files that are surely one student's."""

    name: Hashable
    enrolled: Student | None
    rows: list[Row] = field(default_factory=list)

    @property
    def code(self) -> int | None:
        numbers = [row.code.number for row in self.rows if row.code and not row.code.is_example]
        return mode(numbers) if numbers else None

    def may_be(self, other: "_Sender") -> bool:
        """Whether a sender with the same name may be the same student."""
        if len({self.code, other.code} - {None}) > 1:
            return bool(self.enrolled) and not self._shares_a_lab(other)
        # A site takes one submission from each, and numbers them anew in each assignment.
        firsts = self.rows[0], other.rows[0]
        are_apart = all(row.origin for row in firsts) or isinstance(self.name, int)
        return not (are_apart and self._shares_a_lab(other))

    def _shares_a_lab(self, other: "_Sender") -> bool:
        return bool({row.lab for row in self.rows} & {row.lab for row in other.rows})


def identify(rows: Sequence[Row], roster: Sequence[Student]) -> list[Student]:
    """Set each row's `student` and `person`. Returns the roster's students who sent nothing."""
    index = _Roster(roster)
    members = (index.by_name(name) for row in rows for name in row.listed_as)
    present = {found[0] for found in members if len(found) == 1}
    senders: dict[Hashable, _Sender] = {}
    for row in sorted(rows, key=lambda row: not row.notebook):
        student = _enrolled(row, index)
        present |= {student} if student else set()
        row.group = (student.group if student else "") or row.group
        name = _shown_name(row, student)
        row.student = name or row.stand_in_name
        code = row.code.number if row.code else None
        # With no name, a code links a student's labs.
        known_as = student if student and student.name else tuple(sorted(words(name))) or code
        if row.origin:
            key: Hashable = row.origin.sender
        else:
            key = (known_as, code) if name else row
        sender = _Sender(key if known_as in (None, ()) else known_as, student)
        senders.setdefault(key, sender).rows.append(row)
    _join(list(senders.values()))
    return [student for student in roster if student not in present]


def _join(senders: list[_Sender]) -> None:
    """Senders with one name are one person, unless their codes or the site tell them apart."""

    def certainty(sender: _Sender) -> tuple[bool, bool]:
        own = sender.enrolled and StudentCode.parse(sender.enrolled.code).number
        return sender.code is not None, sender.code == own

    namesakes: dict[Hashable, list[list[_Sender]]] = defaultdict(list)
    for sender in sorted(senders, key=certainty, reverse=True):
        people = namesakes[sender.name]
        fitting = [person for person in people if all(map(sender.may_be, person))]
        fitting = [person for person in fitting if person[0].code == sender.code] or fitting
        if len(fitting) == 1:
            fitting[0].append(sender)
        else:
            people.append([sender])
    for number, people in enumerate(namesakes.values()):
        codes = [str(person[0].code) for person in people if person[0].code is not None]
        for place, person in enumerate(people):
            for row in (row for sender in person for row in sender.rows):
                row.person = f"{number}.{place}"
                if len(set(codes)) > 1 and row.notebook and not row.origin:
                    row.flags["same-name"] = _("the codes are {codes}").format(codes=listed(codes))


def _shown_name(row: Row, student: Student | None) -> str:
    typed, origin = row.typed, row.origin
    if origin and len(row.listed_as) > 1:
        return origin.name  # a group
    if name := (student.name if student else "") or "".join(row.listed_as):
        return name
    if not origin or origin.system == "canvas":  # Canvas runs the names together
        return typed or (origin.name if origin else "")
    # Moodle drops apostrophes from a folder's name.
    return typed if typed and words(typed) == words(origin.name) else origin.name


def _enrolled(row: Row, roster: "_Roster") -> Student | None:
    """The name on the site outranks the name typed in the notebook, and that the code."""
    on_site = row.listed_as if len(row.listed_as) == 1 else []
    names = [name for name in (*on_site, row.origin and row.origin.name, row.typed) if name]
    coded = roster.by_code(row.code)
    named = next(filter(None, map(roster.by_name, names)), [])
    named = named or [each for each in coded if any(akin(name, each.name) for name in names)]
    is_anonymous = not names or not roster.has_names
    matches = [each for each in named if each in coded] or named or (coded if is_anonymous else [])
    if roster.students and row.code:
        if named and not set(named) & set(coded):
            codes = listed(each.code for each in named)
            row.flags["code-mismatch"] = _("the roster has {codes}").format(codes=codes)
        elif not matches and coded:
            owners = listed(each.name for each in coded)
            row.flags["code-mismatch"] = _("the roster gives it to {names}").format(names=owners)
        elif not matches:
            row.flags["not-on-roster"] = _("neither the name nor the code is there")
    return matches[0] if len(matches) == 1 else None


class _Roster:
    def __init__(self, students: Sequence[Student]) -> None:
        self.students = students
        self.has_names = any(student.name for student in students)
        self._codes: dict[int | None, list[Student]] = defaultdict(list)
        self._names: dict[str, list[Student]] = defaultdict(list)
        for student in students:
            self._codes[StudentCode.parse(student.code).number].append(student)
            for spelling in spellings(student.name):
                self._names[spelling].append(student)

    def by_code(self, code: StudentCode | None) -> list[Student]:
        return self._codes.get(code.number, []) if code else []

    def by_name(self, name: str) -> list[Student]:
        some = words(name)[:5]
        if found := self._names.get("".join(some)):
            return found
        # Here it is the roster that leaves a word out.
        shorter = (self._names.get("".join(pair), []) for pair in combinations(some, 2))
        return list(dict.fromkeys(s for pair in shorter for s in pair if same_name(s.name, name)))
