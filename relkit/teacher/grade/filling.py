"""Which grade goes into which row of the worksheet, and what the teacher should know of it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from operator import truediv
from pathlib import Path

from relkit import course
from relkit.i18n import N_, _
from relkit.teacher.grade.comments import OTHER_LAB, UNKNOWN_LAB, Comments
from relkit.teacher.grade.flags import groups
from relkit.teacher.grade.rows import Row, full_marks, max_total
from relkit.teacher.grade.wording import in_each_language
from relkit.teacher.grade.worksheet import FILES, Line, Worksheet


def place(rows: Sequence[Row], worksheet: Worksheet) -> dict[Line, list[Row]]:
    """Each student's files. It also gives the rows their names as the worksheet spells them."""
    claims: dict[Line, list[Row]] = defaultdict(list)
    for files in groups(rows, lambda row: row.origin and row.origin.sender):
        found = (worksheet.lines_of(row.origin, row.typed) for row in files if row.origin)
        for line in next(filter(None, found), []):
            claims[line] += files
    placed = {
        line: files
        for line, files in claims.items()  # but two groups may have one name
        if len({row.origin.participant for row in files if row.origin}) == 1
    }
    for row in rows:
        row.listed_as = []
    for line, files in placed.items():
        for row in files if line.name else []:
            row.listed_as.append(line.name)
    return placed


def write_worksheet(
    out: Path,
    rows: Sequence[Row],
    worksheet: Worksheet,
    labs: Sequence[str],
    comments: Comments | None = None,
) -> list[str]:
    """Fill in the worksheet, and return the warnings."""
    comments = comments or Comments()
    placed = place(rows, worksheet)
    for files in placed.values():  # late work may have come by mail
        files += [row for row in rows if not row.origin and row.person == files[0].person]
    counted = {
        line: {row.lab: row for row in files if row.counted and row.lab != course.INTRO}
        for line, files in placed.items()
    }
    labs = labs or _assigned_labs(counted.values())
    weights = {lab: full_marks(rows).get(lab, max_total(course.load(lab))) for lab in labs}
    marks, cells = {}, {}
    for line, files in placed.items():
        graded = [row for lab, row in counted[line].items() if lab in labs]
        if graded and (out_of := sum(weights.values())):
            score = sum(row.scaled(weights[row.lab]) for row in graded)
            marks[line.participant] = score, out_of
        if worksheet.comment_column is not None:
            reason = "" if graded else _reason(files[0], labs)
            cell = line.cells[worksheet.comment_column]
            comment = "\n".join(row.comment for row in graded if row.comment)
            cells[line.participant] = comments.renew(line.participant, cell, comment, reason)
    worksheet.write(out / FILES[worksheet.system], marks, cells)

    def named(lines: Iterable[Line]) -> list[str]:
        return [line.name or placed[line][0].student for line in lines]

    warnings = []
    marked = [line for line in placed if line.participant in marks]
    for lab in labs:
        lacking = named(line for line in marked if lab not in counted[line])
        warnings += _about(N_("Given 0 for {lab}, with no notebook: {names}."), lacking, lab=lab)
    message = N_(
        "The worksheet's grade is for {labs}, and leaves out {names}. "
        "To change that, give --worksheet-lab for each lab."
    )
    sent = {lab for by_lab in counted.values() for lab in by_lab}
    warnings += _about(message, sent - set(labs), labs=", ".join(labs))
    ungraded = named(line for line in placed if line.participant not in marks)
    warnings += _about(N_("Left without a grade in the worksheet: {names}."), ungraded)
    over = (line for line in marked if round(truediv(*marks[line.participant]), 9) > 1)
    warnings += _about(N_("Cut down to the worksheet's maximum: {names}."), named(over))
    closed = named(filter(worksheet.is_closed, marked))
    warnings += _about(N_("Excused or not assigned on Canvas, and left so: {names}."), closed)
    used = {row for files in placed.values() for row in files}
    # A term's download also holds the files of other assignments.
    left = [row for row in rows if row not in used and (row.lab in ("", *labs) or not labs)]
    return warnings + _unplaced(left, worksheet, bool(placed))


def _reason(row: Row, labs: Sequence[str]) -> str:
    """Why there is no grade, for the student."""
    if "unknown-lab" in row.flags:  # its own message is for the teacher
        return in_each_language(UNKNOWN_LAB)[row.lang]
    return row.problem or in_each_language(OTHER_LAB, labs=", ".join(labs))[row.lang]


def _assigned_labs(counted: Iterable[dict[str, Row]]) -> list[str]:
    """The labs that most of the class sent, so that one wrong upload is not a new assignment."""
    people = [by_lab for by_lab in counted if by_lab]
    senders = Counter(lab for by_lab in people for lab in by_lab)
    usual = [lab for lab, count in senders.items() if 2 * count > len(people)]
    return usual or [lab for lab, _count in senders.most_common(1)]


def _unplaced(rows: Sequence[Row], worksheet: Worksheet, any_placed: bool) -> list[str]:
    strangers, disputed = set(), set()
    for row in rows:
        if row.origin and (lines := worksheet.numbered(row.origin)):
            other = lines[0].name or lines[0].identifier
            disputed.add(f"{row.origin.label} ({row.origin.participant}: {other})")
        else:
            strangers.add(row.student)
    message = N_("Not graded, since the worksheet has another name under the same number: {names}.")
    warnings = _about(message, disputed) + _about(N_("Not in the worksheet: {names}."), strangers)
    nothing = _(
        "No grade went into the worksheet. It needs the files of the same assignment, "
        "named as the site names them, and not anonymous ones from Canvas."
    )
    return warnings if any_placed else [*warnings, nothing]


def _about(message: str, names: Iterable[str], **fields: str) -> list[str]:
    text = ", ".join(sorted(names))
    return [_(message).format(names=text, **fields)] if text else []
