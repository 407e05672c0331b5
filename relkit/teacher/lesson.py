"""From a lab's lesson.md to its notebook, blank or solved, in any language."""

import json
import os
import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from relkit import course, i18n
from relkit.files import write_atomic
from relkit.i18n import _
from relkit.teacher import cells
from relkit.teacher.markup import CHECK, OPEN, Block, blocks, checked, refusal
from relkit.workbook import LabSpec, Question, Scope, StudentCode
from relkit.workbook.problems import as_html
from relkit.workbook.sheet import Sheet

FORMAT = 1
TERMS = "terms.md"
WORKED = "worked.py"  # writes the solutions that depend on the variant; no student gets it
_KERNEL = {"name": "python3", "display_name": "Python 3 (ipykernel)", "language": "python"}


def render(
    spec: LabSpec,
    code: object = "example",
    lang: str = "en",
    solved: bool = False,
    name: str = "",
    group: str = "",
) -> NotebookNode:
    """The lab's notebook, not executed."""
    sheet = Sheet(spec, code)
    with i18n.language(lang, spec.folder):
        made = list(_Renderer(sheet, lang, solved, _parameters(sheet.code, name, group)).cells())
    for index, cell in enumerate(made):
        cell.id = re.sub(r"[^a-zA-Z0-9-]", "_", f"{spec.name[:50]}-{index}")
    metadata = {
        "kernelspec": _KERNEL,
        "language_info": {"name": "python"},
        "relkit": {"format": FORMAT, "lab": spec.name, "lang": lang},
    }
    return NotebookNode(
        cells=made, metadata=nbformat.from_dict(metadata), nbformat=4, nbformat_minor=5
    )


def terms(lang: str) -> str:
    """The page of terms, which lies beside the notebooks as TERMS."""
    return Path(course.__file__).with_name(f"terms.{lang}.md").read_text(encoding="utf-8")


def place_terms(folder: Path, lang: str) -> None:
    if not os.path.lexists(folder / TERMS):
        write_atomic(folder / TERMS, terms(lang))


def is_latest(spec: LabSpec) -> bool:
    """Whether the lab's one lesson is that of this edition."""
    return spec.edition == course.load(spec.name).edition


def worked(spec: LabSpec) -> Mapping[str, Callable[[Scope], str]]:
    """What writes each solution that depends on the variant."""
    has_module = not spec.worked and (spec.folder / WORKED).exists()
    return course.module(spec.folder, "worked").WORKED if has_module else spec.worked


def worked_cells(spec: LabSpec, code: object) -> list[str]:
    """The solved cells that depend on the variant."""
    reference = Sheet(spec, code).reference
    sources = (text for kind, text in blocks(spec) if kind == "code" and cells.is_worked(text))
    return [cells.solved(each, _, lambda name: worked(spec)[name](reference)) for each in sources]


def check_expressions(spec: LabSpec) -> dict[str, str]:
    """For each task, the expression that its check cell passes to `lab.check`."""
    found = {}
    for kind, source in blocks(spec):
        if kind == "question":
            found[source] = _question_variable(spec, source)
        elif kind == "code" and CHECK.match(source):
            task, found[task] = checked(source)
    return found


@cache
def parameters(spec: LabSpec) -> dict[str, list[str]]:
    """For each task that checks a function, the names of that function's parameters."""
    code = "\n".join(source for kind, source in blocks(spec) if kind == "code")
    defined = dict(re.findall(r"^(?:# PROMPT: )?def (\w+)\((.*?)\):", code, re.MULTILINE))
    checked = {task: defined.get(name) for task, name in check_expressions(spec).items()}
    return {task: re.findall(r"(?:^|,) *(\w+)", text) for task, text in checked.items() if text}


def messages(lesson: list[Block]) -> list[str]:
    """The lesson's paragraphs, comments and marked strings, for its catalogues."""
    found: dict[str, None] = {}

    def note(message: str) -> str:
        found[message] = None
        return message

    for kind, source in lesson:
        if kind == "text":
            note(source)
        elif kind == "code":
            cells.blank(source, note)
            cells.solved(source, note, lambda name: "")
    return list(found)


class _Renderer:
    def __init__(self, sheet: Sheet, lang: str, solved: bool, parameters: dict[str, str]) -> None:
        self.sheet, self.spec = sheet, sheet.spec
        self.lang, self.solved, self.parameters = lang, solved, parameters
        self.paragraphs = [f"# {self.spec.heading()}"]
        self.task = ""  # the task whose check has not come yet
        self.tolerance = ""  # its note, until the task's text ends

    def cells(self) -> Iterator[NotebookNode]:
        for kind, source in blocks(self.spec):
            if kind == "text":
                if source.startswith("#"):
                    yield from self._markdown()
                self.paragraphs.append(_(source))
            elif kind == "code":
                yield from self._code(source)
            else:
                yield from self._markdown()
                yield from getattr(self, f"_{kind}")(source)
        yield from self._markdown()

    def _markdown(self) -> Iterator[NotebookNode]:
        if self.tolerance:
            self.paragraphs.append(f"*{self.tolerance}*")
        if self.paragraphs:
            yield _text_cell("\n\n".join(self.paragraphs))
        self.paragraphs, self.tolerance = [], ""

    def _code(self, source: str) -> Iterator[NotebookNode]:
        yield from self._markdown()
        source = OPEN.sub(rf"\1{_open_arguments(self.spec, self.lang)})", source)
        text = cells.solved(source, _, self._worked) if self.solved else cells.blank(source, _)
        cell = _code_cell(text)
        if CHECK.match(source):
            cell.metadata["deletable"] = False
            self.task = ""
        elif self.task and cells.is_answer(source):
            cell.metadata["relkit"] = {"task": self.task}
        yield cell

    def _worked(self, name: str) -> str:
        if name not in (writers := worked(self.spec)):
            problem = _("`WORKED` in worked.py has no '{name}'.").format(name=name)
            raise refusal(self.spec, problem, f"# WORKED SOLUTION: {name}")
        return writers[name](self.sheet.reference)

    def _task(self, name: str) -> Iterator[NotebookNode]:
        notes = _marks_note(self.spec, name), self.spec.task(name).tolerance_note()
        self.task, self.tolerance = name, " ".join(filter(None, notes))
        self.paragraphs.append(f"### ✏️ {self.spec.label(name)}")
        yield from ()

    def _question(self, name: str) -> Iterator[NotebookNode]:
        question = self.spec.task(name)
        assert isinstance(question, Question)
        yield from self._task(name)
        options = (f"{n}. {_(option.text)}" for n, option in enumerate(question.options, 1))
        self.paragraphs += [_(question.text), "\n".join(options)]
        variable = _question_variable(self.spec, name)
        yield from self._code(f"{variable} = {self.sheet.reference[name]}  # SOLUTION")
        yield from self._code(f'lab.check("{name}", {variable})')

    def _setup(self, unused: str) -> Iterator[NotebookNode]:
        yield _text_cell(_("## Your data") + "\n\n" + setup_text())
        lines = (f"{k} = {json.dumps(v, ensure_ascii=False)}" for k, v in self.parameters.items())
        yield _code_cell("\n".join(lines), tags=["parameters"])

    def _finish(self, unused: str) -> Iterator[NotebookNode]:
        yield _text_cell(_("## Your progress"))
        yield _code_cell("lab.progress()")
        yield _text_cell("\n\n".join(hand_in_text()))
        yield _code_cell("lab.hand_in()")
        yield from self._defence()

    def _defence(self) -> Iterator[NotebookNode]:
        if self.spec.problems or self.spec.open_questions:
            self.paragraphs.append(_("## Prepare for the defence"))
        if questions := self.spec.open_questions:
            self.paragraphs += [
                _(
                    "Your teacher will ask you some of these questions. The lesson and the "
                    "[page of terms](terms.md) hold all that you need."
                ),
                "\n".join(f"{n}. {as_html(_(q.text))}" for n, q in enumerate(questions, 1)),
            ]
        if self.spec.problems:
            self.paragraphs.append(
                _(
                    "You will also solve short problems with a calculator. Each run of the next "
                    "cell gives a new one to try, for no marks."
                )
            )
            yield from self._code("problem = lab.practice()\nproblem")
            yield from self._code("problem.check(...)")


def _open_arguments(spec: LabSpec, lang: str) -> str:
    arguments = {"lang": (lang, "en"), "edition": (spec.edition, 1), "year": (spec.year, "")}
    return "".join(
        f", {name}={json.dumps(value, ensure_ascii=False)}"
        for name, (value, default) in arguments.items()
        if value != default
    )


def _marks_note(spec: LabSpec, name: str) -> str:
    if marks := spec.all_marks.get(name):
        return _("Marks: {marks:g}.").format(marks=marks)
    return _("A self-check, with no marks.") if isinstance(spec.task(name), Question) else ""


def setup_text() -> str:
    return _(
        "Type your student code between the quotes, and your name and group for the report. "
        "Then run the cells one by one with **Shift+Enter**. In each task, replace `...` with "
        "your answer, run that cell, and run the check under it, as often as you like. If you "
        'are stuck, run `lab.hint("name")` with the name from the check: it costs no marks.'
    )


def hand_in_text() -> list[str]:
    return [
        _("## Before you hand in"),
        _(
            "Run the cell below and save the notebook with **Ctrl+S**. Then check the saved file: "
            "it is run afresh from top to bottom, as your teacher will run it, so a variable from "
            "a deleted cell no longer exists. You can export a report here too."
        ),
    ]


# nbformat's own constructors validate every cell, which triples the time; writing validates once.
def _text_cell(source: str) -> NotebookNode:
    return NotebookNode(cell_type="markdown", metadata=NotebookNode(), source=source)


def _code_cell(source: str, **metadata: object) -> NotebookNode:
    return NotebookNode(
        cell_type="code",
        execution_count=None,
        metadata=NotebookNode(metadata),
        outputs=[],
        source=source,
    )


def _parameters(code: StudentCode, name: str, group: str) -> dict[str, str]:
    return {"CODE": code.text, "NAME": name, "GROUP": group}


def _question_variable(spec: LabSpec, name: str) -> str:
    questions = [task.name for task in spec.tasks if isinstance(task, Question)]
    return f"answer_{questions.index(name) + 1}"
