"""A row of the grade book for each submitted notebook, and for each file sent in place of one."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from statistics import mode

from relkit import i18n
from relkit.errors import InputError
from relkit.i18n import N_
from relkit.teacher.grade.intake import Parts, Upload
from relkit.teacher.grade.marking import Marking, UnknownLab, code_of, spec_of
from relkit.teacher.grade.notebook import Cell, Notebook, read_notebook
from relkit.teacher.grade.origins import DRAFTS, SUBMITTED, Origin, is_typed_on_site, origin_of
from relkit.teacher.grade.wording import Translations, in_each_language, one_line, plain_text
from relkit.workbook import LabSpec, StudentCode
from relkit.workbook.spec import total

CORRECTION = "correction"  # a mark by hand that may be negative

_DOCUMENTS = {
    *(".pdf", ".doc", ".docx", ".odt", ".rtf", ".html", ".htm", ".py"),
    *(".zip", ".rar", ".7z", ".gz"),
}


@dataclass(eq=False)
class Row:
    parts: Parts
    origin: Origin | None
    typed: str = ""  # the name in the notebook
    student: str = ""
    group: str = ""
    spec: LabSpec | None = None
    code: StudentCode | None = None
    lang: str = "en"
    notebook: Notebook | None = None  # set if it can be run
    digest: str = ""
    problems: Translations = field(default_factory=dict)  # why it cannot
    marking: Marking = field(default_factory=Marking)
    flags: dict[str, str] = field(default_factory=dict)
    listed_as: list[str] = field(default_factory=list)  # its senders' names in the worksheet
    person: str = ""  # equal in the rows of one student
    counted: bool = False
    figures: int = 0  # how many; they stay on disk until their page is written
    hand: dict[str, float] = field(default_factory=dict)  # the marks typed in review.xlsx
    comment: str = ""

    @property
    def file(self) -> str:
        return plain_text("/".join(self.parts), 1000)

    @property
    def stand_in_name(self) -> str:
        """What to call a sender whom neither the notebook nor the roster names."""
        return self.origin.label if self.origin else self.file.rsplit(".", 1)[0]

    @property
    def lab(self) -> str:
        return self.spec.name if self.spec else ""

    @property
    def edition(self) -> int | None:
        return self.spec.edition if self.spec else None

    @property
    def max_score(self) -> float:
        return self.spec.max_score if self.spec else 0

    @property
    def total(self) -> float:
        return max(0, total([self.marking.score, *self.hand.values()]))

    @property
    def max_total(self) -> float:
        return max_total(self.spec) if self.spec else 0

    def scaled(self, out_of: float) -> float:
        """The total as the same share of another maximum."""
        return self.total * (out_of / self.max_total if self.max_total else 1)

    @property
    def problem(self) -> str:
        return self.problems.get(self.lang, "")

    def refuse(self, flag: str, problems: Translations) -> "Row":
        self.problems = {lang: one_line(text, 500) for lang, text in problems.items()}
        self.flags[flag] = self.problems[i18n.current_language()]
        return self


def max_total(spec: LabSpec) -> float:
    return total([spec.max_score, *spec.hand_marks.values()])


def labs_of(rows: Sequence[Row]) -> list[LabSpec]:
    """Each edition of each lab that was sent, in order."""
    specs = {row.spec for row in rows if row.spec}
    return sorted(specs, key=lambda spec: (spec.number, spec.name, spec.edition))


def full_marks(rows: Sequence[Row]) -> dict[str, float]:
    """What each lab is worth in the latest edition that was sent."""
    return {spec.name: max_total(spec) for spec in labs_of(rows)}


def read_rows(uploads: Iterable[Upload], site: str = "") -> tuple[list[Row], list[str]]:
    """The rows, and the names of the files that were passed over.

    `site` is the system that the files are known to come from, if any.
    """
    rows, others = [], []
    cells: dict[Cell, Cell] = {}
    for upload in uploads:
        row = Row(upload.parts, origin_of(upload.parts))
        if upload.refusal:
            rows.append(row.refuse("refused", upload.refusal))
        elif upload.content is None:
            others.append(row)
        else:
            rows.append(_with_notebook(row, upload.content, cells))
    homes = {row.parts[: row.parts.index(SUBMITTED)] for row in rows if SUBMITTED in row.parts}
    drafts = [r for r in (*rows, *others) if any(_is_in(r, (*home, DRAFTS)) for home in homes)]
    rows, others = ([row for row in some if row not in drafts] for some in (rows, others))
    _drop_false_origins(rows, others, site)
    senders = {row.origin.sender for row in rows if row.origin}
    stems = {(row.parts[:-1], _name(row).stem) for row in rows}
    folders = Counter(row.parts[:-1] for row in rows if row.spec)
    fruitless = {row.parts for row in others}  # an archive among them speaks for its files
    passed_over = [row.file for row in drafts]
    for row in others:
        folder, name = row.parts[:-1], _name(row)
        if any(row.parts[:depth] in fruitless for depth in range(1, len(row.parts))):
            is_extra = True
        elif row.origin:
            is_extra = row.origin.sender in senders
        else:
            beside_notebook = (folder, name.stem) in stems or (folder and folders[folder] == 1)
            is_extra = bool(beside_notebook) or name.suffix not in _DOCUMENTS
        if is_extra:
            passed_over.append(row.file)
        else:
            rows.append(row.refuse("not-a-notebook", _not_a_notebook(row)))
    _guess_languages(rows)
    return sorted(rows, key=lambda row: row.parts), passed_over


def _is_in(row: Row, folder: Parts) -> bool:
    return row.parts[: len(folder)] == folder


def _drop_false_origins(rows: list[Row], others: list[Row], site: str) -> None:
    """Canvas and Teams name a whole class their way. Otherwise `ivanov_1_2_lab` is only a name."""
    files = [row for row in rows or others if not row.origin or row.origin.system != "moodle"]
    for system in {"canvas", "teams"} - {site}:
        named = [row for row in files if row.origin and row.origin.system == system]
        senders = {row.origin.sender for row in named if row.origin}
        codes = {row.code.number for row in named if row.code} - {None}
        names = {row.typed for row in named if row.typed} or codes
        is_shared = min(len(codes), len(names)) >= 2 * len(senders)  # as `lab1_21_457_ivanov` is
        if is_shared or 2 * len(named) <= len(files):
            for row in (*rows, *others):
                if row.origin and row.origin.system == system and SUBMITTED not in row.parts:
                    row.origin = None


def _not_a_notebook(row: Row) -> Translations:
    kind = _name(row).suffix[1:].upper()
    if row.origin and is_typed_on_site(row.parts):
        return in_each_language(N_("A text or a link was handed in. Attach the notebook itself."))
    if kind == "ZIP":
        return in_each_language(N_("There is no notebook in the archive."))
    if not kind:
        return in_each_language(N_("The file is not a Jupyter notebook."))
    return in_each_language(N_("It is a {kind} file, not a notebook."), kind=kind)


def _guess_languages(rows: list[Row]) -> None:
    """A file of no known lab takes its sender's language, or else the class's commonest."""
    known = [row for row in rows if row.spec]
    senders = {row.origin.sender: row.lang for row in known if row.origin}
    commonest = mode(row.lang for row in known) if known else "en"
    for row in rows:
        if not row.spec:
            row.lang = senders.get(row.origin.sender, commonest) if row.origin else commonest


def _name(row: Row) -> PurePosixPath:
    return PurePosixPath(row.parts[-1].lower())


def _with_notebook(row: Row, content: bytes, cells: dict[Cell, Cell]) -> Row:
    problems = {}
    for lang in i18n.LANGUAGES:  # a file that fails is read again, to say why in each language
        flag = "unreadable"
        try:
            with i18n.language(lang):
                notebook = read_notebook(content)
                identity = notebook.identity
                row.typed, row.group = one_line(identity.name), one_line(identity.group)
                flag = "no-lab"
                row.spec, row.lang = spec_of(notebook), identity.lang
                flag = "no-code"
                row.code = code_of(notebook)
            break
        except InputError as error:
            problems[lang] = str(error)
            flag = "unknown-lab" if isinstance(error, UnknownLab) else flag
    else:
        return row.refuse(flag, problems)
    # One copy of the cells that the class has in common.
    notebook.cells[:] = [cells.setdefault(cell, cell) for cell in notebook.cells]
    row.notebook, row.digest = notebook, hashlib.sha256(content).hexdigest()
    return row
