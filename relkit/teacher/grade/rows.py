"""A row of the grade book for each submitted notebook, and for each file sent in place of one."""

import hashlib
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from statistics import mode

from relkit import course, i18n
from relkit.errors import InputError
from relkit.i18n import N_
from relkit.teacher.grade.intake import Parts, Upload
from relkit.teacher.grade.marking import Marking, code_of, lab_of
from relkit.teacher.grade.notebook import Cell, Notebook, read_notebook
from relkit.teacher.grade.origins import Origin, origin_of
from relkit.teacher.grade.wording import Translations, in_each_language, one_line, plain_text
from relkit.workbook import LabSpec, StudentCode

_DOCUMENTS = {
    *(".pdf", ".doc", ".docx", ".odt", ".rtf", ".html", ".htm", ".py"),
    *(".zip", ".rar", ".7z", ".gz"),
}


@dataclass(eq=False)
class Row:
    parts: Parts
    origin: Origin | None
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
    person: str = ""  # equal in the rows of one student
    counted: bool = False

    @property
    def file(self) -> str:
        return plain_text("/".join(self.parts), 1000)

    @property
    def lab(self) -> str:
        return self.spec.name if self.spec else ""

    @property
    def max_score(self) -> int:
        return self.spec.max_score if self.spec else 0

    @property
    def problem(self) -> str:
        return self.problems.get(self.lang, "")

    def refuse(self, flag: str, problems: Translations) -> "Row":
        self.problems = {lang: one_line(text, 500) for lang, text in problems.items()}
        self.flags[flag] = self.problems["en"]
        return self


def read_rows(uploads: Iterable[Upload]) -> tuple[list[Row], list[str]]:
    """The rows, and the names of the files that were passed over."""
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
    if not all(row.origin for row in rows):
        # Canvas names every file its way. Otherwise `ivanov_1_2_lab` is only a name.
        for row in (*rows, *others):
            row.origin = None if row.origin and row.origin.system == "canvas" else row.origin
    senders = {row.origin.participant for row in rows if row.origin}
    stems = {(row.parts[:-1], _name(row).stem) for row in rows}
    folders = Counter(row.parts[:-1] for row in rows if row.spec)
    fruitless = {row.parts for row in others}  # an archive among them speaks for its files
    passed_over = []
    for row in others:
        folder, name = row.parts[:-1], _name(row)
        if any(row.parts[:depth] in fruitless for depth in range(1, len(row.parts))):
            is_extra = True
        elif row.origin:
            is_extra = row.origin.participant in senders
        else:
            beside_notebook = (folder, name.stem) in stems or (folder and folders[folder] == 1)
            is_extra = bool(beside_notebook) or name.suffix not in _DOCUMENTS
        if is_extra:
            passed_over.append(row.file)
        else:
            rows.append(row.refuse("not-a-notebook", _not_a_notebook(name.suffix[1:].upper())))
    _guess_languages(rows)
    return sorted(rows, key=lambda row: row.parts), passed_over


def _not_a_notebook(kind: str) -> Translations:
    if kind == "ZIP":
        return in_each_language(N_("There is no notebook in the archive."))
    if not kind:
        return in_each_language(N_("The file is not a Jupyter notebook."))
    return in_each_language(N_("It is a {kind} file, not a notebook."), kind=kind)


def _guess_languages(rows: list[Row]) -> None:
    """A file of no known lab takes its sender's language, or else the class's commonest."""
    known = [row for row in rows if row.spec]
    senders = {row.origin.participant: row.lang for row in known if row.origin}
    commonest = mode(row.lang for row in known) if known else "en"
    for row in rows:
        if not row.spec:
            row.lang = senders.get(row.origin.participant, commonest) if row.origin else commonest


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
                row.student, row.group = one_line(identity.name), one_line(identity.group)
                flag = "no-lab"
                row.spec, row.lang = course.load(lab_of(notebook)), identity.lang
                flag = "no-code"
                row.code = code_of(notebook)
            break
        except InputError as error:
            problems[lang] = str(error)
    else:
        return row.refuse(flag, problems)
    # One copy of the cells that the class has in common.
    notebook.cells[:] = [cells.setdefault(cell, cell) for cell in notebook.cells]
    row.notebook, row.digest = notebook, hashlib.sha256(content).hexdigest()
    return row
