"""What students get: the chosen labs and what runs them, with no solutions."""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path

from relkit import course, datasets, i18n
from relkit.course.settings import read_typed
from relkit.extras import PROJECT
from relkit.files import atomic_path
from relkit.teacher import catalogues, cells, lesson, markup, notebooks
from relkit.teacher.scaffold import lab_files
from relkit.workbook import LabSpec

_STUDENTS_COMMANDS = ("start", "verify", "report", "fit", "network")
_TEACHERS_ONLY = re.compile(
    r"(data|project)/|teacher/(key|solve|build|defence|handout|site|scaffold|new_lab)\b"
)
_OUR_LABS = Path(course.__file__).parent

Files = Iterator[tuple[str, bytes | str]]


def write(out: Path, lang: str) -> None:
    with (
        atomic_path(out) as scratch,
        zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED) as archive,
    ):
        for name, content in files(lang).items():
            archive.writestr(name, content)


def files(lang: str) -> dict[str, bytes | str]:
    """Each file of the handout, by its path."""
    specs = course.labs(with_intro=True)
    found = dict([*_project(lang), *_library(), *_course_file(specs, lang)])
    found[f"labs/{lesson.TERMS}"] = lesson.terms(lang)
    for spec in specs:
        found[f"labs/{spec.notebook}"] = notebooks.dumps(lesson.render(spec, lang=lang))
        found |= _lab(spec)
    # A lab may import the Python of one of ours that the course does not set.
    python = " ".join(str(text) for name, text in found.items() if name.endswith(".py"))
    for name in set(re.findall(r"from relkit\.course\.(\w+)", python)):
        for path in (_OUR_LABS / name).glob("*.py"):
            if path.name != lesson.WORKED:
                found.setdefault(f"relkit/course/{name}/{path.name}", path.read_bytes())
    return found


def _project(lang: str) -> Files:
    guides = sorted(PROJECT.glob("docs/students*.md"))
    for path in [*(PROJECT / name for name in ("run.py", "pyproject.toml", "LICENSE")), *guides]:
        yield path.relative_to(PROJECT).as_posix(), path.read_bytes()
    guide = read_typed(PROJECT / "docs" / f"students.{lang}.md".replace(".en.", "."))
    yield "README.md", guide.replace("](students", "](docs/students")
    for path in lab_files(datasets.FOLDER):
        yield f"data/{path.as_posix()}", (datasets.FOLDER / path).read_bytes()


def _library() -> Files:
    for path in lab_files(i18n.PACKAGE):
        folder, name = path.parts[0], path.stem
        is_lab = folder == "course" and len(path.parts) > 2
        is_command = folder == "cli" and not name.startswith("_") and name not in _STUDENTS_COMMANDS
        if not (is_lab or is_command or _TEACHERS_ONLY.match(path.as_posix())):
            yield f"relkit/{path.as_posix()}", (i18n.PACKAGE / path).read_bytes()


def _course_file(specs: list[LabSpec], lang: str) -> Files:
    """Written anew, so that the teacher's comments stay with the teacher."""
    settings = course.current()
    names = [spec.name for spec in specs if spec.name != course.INTRO]
    marks = {name: marks for name, marks in settings.marks.items() if name in names}
    yield course.FILE, settings.as_toml(lang=lang, labs=names, marks=marks)


def _lab(spec: LabSpec) -> dict[str, bytes | str]:
    found: dict[str, bytes | str] = {
        path.as_posix(): (spec.folder / path).read_bytes()
        for path in lab_files(spec.folder)
        if path.suffix not in (".ipynb", ".po") and path.name != lesson.WORKED
    }
    blocks = [
        (kind, cells.without_solution(source) if kind == "code" else source)
        for kind, source in markup.blocks(spec)
    ]
    forms = {"text": "{source}", "code": "```python\n{source}\n```"}
    paragraphs = (forms.get(k, "@{kind} {source}").format(kind=k, source=s) for k, s in blocks)
    found["lesson.md"] = "\n\n".join(paragraph.rstrip() for paragraph in paragraphs) + "\n"
    python = [spec.folder / name for name in found if name.endswith(".py")]
    kept = {*lesson.messages(blocks), *catalogues.from_python(spec.folder, python)}
    for lang in catalogues.TRANSLATED:
        if i18n.catalogue_path(spec.folder, lang).exists():
            found[f"locale/{lang}.po"] = catalogues.excerpt(spec.folder, lang, kept)
    is_ours = spec.folder.parent == _OUR_LABS
    home = f"relkit/course/{spec.folder.name}" if is_ours else spec.folder.name
    return {f"{home}/{name}": content for name, content in found.items()}
