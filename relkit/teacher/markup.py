"""Reading a lab's lesson.md. A slip in it is told with its line."""

import ast
import re
from functools import cache

from relkit.course.settings import at_line, read_typed
from relkit.errors import InputError, suggestion
from relkit.i18n import _
from relkit.teacher import cells
from relkit.workbook import LabSpec, Question

CHECK = re.compile(r"""lab\.check\(\s*["']""")
OPEN = re.compile(r"""(relkit\.open_lab\(["'](.*)["'], *CODE)\)""")
_DIRECTIVE = re.compile(r"@(\w+) *(\S*)\s*(.*)", re.DOTALL)
_DIRECTIVES = ("setup", "task", "question", "finish")

Block = tuple[str, str]  # a kind (text, code, or a directive's name) and its source


@cache
def blocks(spec: LabSpec) -> list[Block]:
    """The lesson as paragraphs, code cells and directives."""
    import jupytext

    text = read_typed(spec.folder / "lesson.md")
    _require_closed_fences(spec, text)
    found: list[Block] = []
    for cell in jupytext.reads(text, "md").cells:
        if cell.cell_type == "code":
            _require_valid_code(spec, cell.source)
            found.append(("code", cell.source))
            continue
        for paragraph in filter(None, re.split(r"\n\s*\n", cell.source.strip())):
            if directive := _DIRECTIVE.match(paragraph):
                _require_valid_directive(spec, *directive.groups()[:2])
                found.append((directive[1], directive[2]))
                paragraph = directive[3]
            if paragraph:
                found.append(("text", paragraph))
    _require_opening(spec, found)
    _require_every_task(spec, found)
    return found


def checked(source: str) -> tuple[str, str]:
    """The task that a check cell names, and the expression that it passes."""
    match ast.parse(source).body:
        case [ast.Expr(ast.Call(_check, [ast.Constant(str(task)), answer]))]:
            return task, ast.unparse(answer)
    return "", ""


def refusal(spec: LabSpec, problem: str, *landmarks: str) -> InputError:
    """An error at the line of the last landmark, each looked for from the one before."""
    text, place = read_typed(spec.folder / "lesson.md"), 0
    for landmark in landmarks:
        whole = re.compile(re.escape(landmark) + r"(?!\w)").search(text, place)
        place = whole.start() if whole else place
    return at_line(spec.folder / "lesson.md", text.count("\n", 0, place) + 1, problem)


def _require_closed_fences(spec: LabSpec, text: str) -> None:
    opened = 0
    for number, line in enumerate([*text.split("\n"), "```end"], 1):
        if line.startswith("```"):
            if opened and line.strip("` "):
                problem = _("This code cell has no closing line of three backticks.")
                raise at_line(spec.folder / "lesson.md", opened, problem)
            opened = 0 if opened else number


def _require_valid_code(spec: LabSpec, source: str) -> None:
    try:
        cells.require_valid(source)
    except SyntaxError as error:
        lines = source.split("\n")
        rest = "\n".join(lines[min(error.lineno or 1, len(lines)) - 1 :])
        raise refusal(spec, error.msg, source, rest) from None


def _require_valid_directive(spec: LabSpec, kind: str, name: str) -> None:
    problem = ""
    if kind not in _DIRECTIVES:
        problem = _("There is no `@{name}`.").format(name=kind) + suggestion(kind, _DIRECTIVES)
    elif kind in ("task", "question") and name not in spec.by_name:
        problem = _("tasks.py has no task '{name}'.").format(name=name)
        problem += suggestion(name, spec.by_name)
    elif kind == "question" and not isinstance(spec.task(name), Question):
        problem = _("'{name}' is not a `Question`, so write `@task`.").format(name=name)
    if problem:
        raise refusal(spec, problem, f"@{kind} {name}".strip())


def _require_opening(spec: LabSpec, found: list[Block]) -> None:
    after_setup = found[found.index(("setup", "")) :] if ("setup", "") in found else []
    opened = next(filter(None, (OPEN.search(s) for kind, s in after_setup if kind == "code")), None)
    if not opened or opened[2] != spec.name:
        problem = _("A lesson needs `@setup`, and then a cell with `{call}`.")
        call = f'lab = relkit.open_lab("{spec.name}", CODE)'
        raise refusal(spec, problem.format(call=call), "@setup", "open_lab")


def _require_every_task(spec: LabSpec, found: list[Block]) -> None:
    places = [index for index, (kind, _name) in enumerate(found) if kind in ("task", "question")]
    landmarks = [f"@{kind} {text}".strip() if kind in _DIRECTIVES else text for kind, text in found]
    for count, wanted in enumerate([*spec.by_name, None], 1):
        placed = found[places[count - 1]][1] if count <= len(places) else None
        if placed != wanted:
            problem = _("The lesson must place each task once, in the order of tasks.py: {names}.")
            problem = problem.format(names=", ".join(spec.by_name))
            if wanted:
                problem += " " + _("The next should be '{name}'.").format(name=wanted)
            end = places[count - 1] + 1 if placed else None
            raise refusal(spec, problem, *landmarks[:end])
    for start, stop in zip(places, [*places[1:], None], strict=False):
        kind, name = found[start]
        code = [source for each, source in found[start:stop] if each == "code"]
        checks = [checked(source)[0] for source in code if CHECK.match(source)]
        if kind == "task" and not (checks == [name] and any(map(cells.is_answer, code))):
            problem = _(
                "A task needs an answer cell with `# SOLUTION`, and then a cell with "
                "`{call}` alone."
            )
            call = f'lab.check("{name}", ...)'
            raise refusal(spec, problem.format(call=call), f"@task {name}")
