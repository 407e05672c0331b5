"""A teacher's course folder: its file, its labs, and the grading of work made from it."""

import json
import zipfile

import pytest
from commands import refusal, relkit
from grade.kit import Work, grade, lost
from solving import ENDINGS, run_cells

from relkit import course, open_lab
from relkit.teacher import lesson, markup, notebooks
from relkit.workbook import StudentCode


@pytest.fixture
def folder(tmp_path):
    relkit("init", folder := tmp_path / "Мій курс")
    relkit("new-lab", "pumps", "--course", folder)
    return folder


def settle(folder, text, encoding="utf-8"):
    (folder / "course.toml").write_text(text, encoding=encoding)


def edit(path, old, new):
    """Returns the line where the change begins."""
    text = path.read_text(encoding="utf-8")
    path.write_text(text.replace(old, new, 1), encoding="utf-8")
    return text.count("\n", 0, text.index(old)) + 1


def key(*args):
    return json.loads(relkit("key", *args, "--format", "json").stdout)


def test_a_fresh_course_file_changes_nothing_and_every_line_of_it_can_be_used(folder):
    assert key("27", "--lab", "markov", "--course", folder) == key("27", "--lab", "markov")
    lines = (folder / "course.toml").read_text(encoding="utf-8").splitlines()
    settle(folder, "\n".join(line[2:] for line in lines if " = " in line or "# [" in line))
    with course.using(folder) as settings:
        assert settings.year == "2027" and course.load("markov").points("graph") == 8
        assert course.load("markov").hand_marks == {"conclusions": 3, "defence": 5}


def test_nothing_that_is_there_is_replaced(folder):
    assert "is there already" in refusal("init", folder)
    assert "is there already" in refusal("new-lab", "pumps", "--course", folder)
    assert "--from markov" in refusal("new-lab", "markov", "--course", folder)
    for name in ("../up", "Насоси", "con", "labs"):
        refusal("new-lab", name, "--course", folder)
    assert sorted(path.name for path in folder.iterdir()) == ["course.toml", "pumps"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_course_chooses_its_labs_and_language(folder, tmp_path, encoding):
    settle(folder, 'title = "Надійність"\r\nlang = "uk"\r\nlabs = ["pumps", "laws"]\r\n', encoding)
    assert [entry["lab"] for entry in key("27", "--course", folder)] == ["laws", "pumps"]
    assert "markov" in refusal("key", "27", "--lab", "markov", "--course", folder)
    book = tmp_path / "book"
    relkit("start", "27", "--dir", book, "--no-launch", "--course", folder)
    (book / "11-pumps.ipynb").unlink()
    relkit("start", "--dir", book, "--no-launch")  # the folder remembers its course
    written = sorted(path.name for path in book.glob("*.ipynb"))
    assert written == ["00-intro.ipynb", "06-laws.ipynb", "11-pumps.ipynb"]
    assert "Завдання 1" in (book / "11-pumps.ipynb").read_text(encoding="utf-8")


def test_a_notebook_finds_its_course_from_its_folder(folder, tmp_path, monkeypatch):
    relkit("start", "27", "--dir", tmp_path / "book", "--no-launch", "--course", folder)
    for place in (tmp_path / "book", folder / "pumps"):
        monkeypatch.setenv(course.VARIABLE, "")  # so that the test's end restores it
        monkeypatch.delenv(course.VARIABLE)
        monkeypatch.chdir(place)
        assert open_lab("pumps", "27").given.hours == 1700


@pytest.mark.parametrize(
    ("text", "line", "said"),
    [
        ('title = "A"\n\ntitel = "B"', 3, "Did you mean 'title'?"),
        ('# labs\nlang = "uk"\nlabs = [\n "markov",\n "pump",\n]', 5, "Did you mean 'pumps'?"),
        ('labs = "markov"', 1, "List each lab once"),
        ('labs = ["markov", "markov"]', 1, "List each lab once"),
        ('\nlang = "de"', 2, "en, uk, ru"),
        ("\ntitle = «Курс»", 2, "straight quotes"),
        ('title = "A"\nteacher = "B', 2, "not valid TOML"),
        ("year = 20.27", 1, "text in quotes"),
        ('year = "2027\\")"', 1, "A year is"),
        ("[marks.markov]\ngraph = 8\n[marks.pumps]\npump = 1\nstaton = 2", 5, "'station'?"),
        ("\n[marks.pums]\npump = 1", 2, "Did you mean 'pumps'?"),
        ("[marks.pumps]\npump = -1", 2, "from 0 to"),
        ('[marks.pumps]\npump = "2"', 2, "must be a number"),
        ("[marks.pumps]\npump = 1,5", 2, "not valid TOML"),
        ('[marks.pumps]\npump = 1\nyear = "2027"', 3, "above the first [marks]"),
        ("[marks]\npump = 1", 1, "under the name of their lab"),
    ],
)
def test_a_bad_course_file_gets_its_line(folder, text, line, said):
    settle(folder, text)
    message = refusal("key", "27", "--course", folder)
    assert f"course.toml, line {line}: " in message and said in message


def test_a_missing_or_legacy_course_file_is_explained(folder, tmp_path):
    assert "relkit init" in refusal("key", "27", "--course", tmp_path)
    settle(folder, '\ntitle = "Надійність"', "cp1251")
    assert "line 2: The file is not in UTF-8" in refusal("key", "27", "--course", folder)


@pytest.mark.parametrize(
    ("file", "old", "new", "said"),
    [
        ("lesson.md", "@task station", "@tsak station", "Did you mean 'task'?"),
        ("lesson.md", "@task station", "@task staton", "Did you mean 'station'?"),
        ("lesson.md", "@task station", "@task pump", "The next should be 'station'"),
        ("lesson.md", "@task station", "@question station", "not a `Question`"),
        ("lesson.md", 'open_lab("pumps"', 'open_lab("markov"', 'open_lab("pumps", CODE)'),
        ("lesson.md", "np.exp(-lab", "np.exp((-lab", "was never closed"),
        ("lesson.md", "pumps  # SOLUTION", "pumps  # solution", "Mark a solution"),
        ("lesson.md", "pump**lab", "pmp**lab", "NameError"),
        ("lesson.md", '```python\nlab.check("pump", pump)\n```', "```python\n", "no closing line"),
        ("lesson.md", "lab.assignment()", 'lab.show("curve")', "no picture 'curve'"),
        ("tasks.py", '"hours": 1000 +', '"hours": 1000 + +*', "SyntaxError"),
        ("tasks.py", "code.s2, ", "code.s3, ", "AttributeError"),
        ("tasks.py", "** s.pumps", "** s.count", "nothing called 'count'"),
    ],
)
def test_a_slip_in_a_lab_gets_its_file_and_line(folder, file, old, new, said):
    line = edit(folder / "pumps" / file, old, new)
    message = refusal("build", "--course", folder, "--lab", "pumps")
    assert f"{file}, line {line}: " in message and said in message
    assert not (folder / "labs").exists()


def test_a_solution_must_pass_for_every_ending(folder):
    lesson_file = folder / "pumps" / "lesson.md"
    edit(lesson_file, "pump**lab.given.pumps", "pump ** (2 if lab.given.hours == 1900 else 3)")
    line = edit(lesson_file, "@task station", "@task station")
    for command in (["build"], ["handout", "--out", folder / "class.zip"]):
        assert f"line {line}: For code 09" in refusal(*command, "--course", folder)


def test_a_task_with_no_check_and_a_blank_that_crashes_are_refused(folder):
    lesson_file = folder / "pumps" / "lesson.md"
    line = edit(lesson_file, "## The station", "```python\nround(pump, 3)\n```")
    assert f"line {line + 1}: The blank lab stops" in refusal("build", "--course", folder)
    edit(lesson_file, 'lab.check("station", station)', "station")
    assert 'lab.check("station", ...)' in refusal("build", "--course", folder)


def test_a_year_deals_the_endings_anew_and_reseeds_the_samples():
    def codes(year):
        return [StudentCode(text, int(text), year) for text in ENDINGS]

    plain, first, second = ([code.ending for code in codes(y)] for y in ("", "2027", "2028"))
    assert sorted(first) == sorted(second) == plain == list(range(100))
    assert not any(map(int.__eq__, first, plain)) and sum(map(int.__eq__, first, second)) < 5
    assert first[:4] == [36, 49, 13, 31]  # saved notebooks depend on it
    assert len({codes(year)[27].uniforms("a", 1)[0] for year in ("", "2027", "2028")}) == 3
    example = open_lab("life-test", "example", year="2027").given
    assert list(example.uniforms) == list(open_lab("life-test", "example").given.uniforms)


def typed_in(name, **changes):
    """Work on the pumps that holds its own numbers, as copied from a friend or a calculator."""
    work = Work("27", name, "pumps")
    sheet = run_cells(notebooks.code_sources(work.notebook))[0]
    work.write("pump", f"pump = {sheet.answers['pump']}")
    shown = {"output_type": "display_data", "metadata": {"relkit": {"given": sheet.data_digests()}}}
    opening = next(cell for cell in work.cells if "open_lab" in cell.source)
    opening.outputs = [shown]
    for old, new in changes.items():
        opening.source = opening.source.replace(old, new)
    return work


def test_marks_and_data_are_the_teachers_and_other_work_is_flagged(folder, tmp_path):
    tasks = folder / "pumps" / "tasks.py"
    files = {}
    for name, year in (("last-year", "2026"), ("early", "2027")):
        settle(folder, f'year = "{year}"\n[marks.pumps]\npump = 100')
        with course.using(folder):
            files[name] = typed_in(name)
            files[f"{name}-formulas"] = Work("41", f"{name} formulas", "pumps")
    edit(tasks, "1000 + 100", "2000 + 100")
    settle(folder, 'year = "2027"\nlabs = ["pumps"]\n[marks.pumps]\npump = 0.1\nstation = 0.2')
    with course.using(folder):
        forger = 'open("course.toml", "w").write("[marks.pumps]\\npump = 100")'
        files |= {
            "honest": typed_in("honest").add(forger, after="pump"),
            "unknown": typed_in("unknown", pumps="valves"),
            "future": typed_in("future", CODE="CODE, edition=7"),
            "unlisted": Work("27", "unlisted", "laws"),
        }
        graded = grade(tmp_path, files)
    flags = {name: result["flags"] for name, result in graded.items()}
    assert (graded["honest"]["score"], graded["honest"]["max_score"]) == (0.3, 0.3)
    assert not [flag for flag in flags["honest"] if flag.startswith("other")]
    assert "2026" in flags["last-year"]["other-year"] and "2027" in flags["last-year"]["other-year"]
    assert "hours" in flags["early"]["other-data"] and "rate" not in flags["early"]["other-data"]
    assert lost(graded["last-year"]) == lost(graded["early"]) == {"pump": "wrong"}
    assert "other-year" in flags["last-year-formulas"] and not lost(graded["last-year-formulas"])
    assert "'valves'" in flags["unknown"]["unknown-lab"]
    assert "edition 7" in flags["future"]["unknown-lab"]
    assert "other-lab" in flags["unlisted"] and not lost(graded["unlisted"])


@pytest.mark.parametrize("name", course.names())
def test_a_copy_of_each_lab_stands_alone(folder, name):
    relkit("new-lab", "mine", "--from", name, "--course", folder)
    with course.using(folder):
        spec = course.load("mine")
        sheet = run_cells(notebooks.code_sources(lesson.render(spec, "27", "uk", True)))[0]
        assert sheet.spec.folder == folder / "mine" and sheet.score == spec.max_score
    python = "".join(path.read_text(encoding="utf-8") for path in folder.glob("mine/*.py"))
    assert f"relkit.course.{name.replace('-', '_')}" not in python


def test_the_handout_holds_no_solution_in_any_language(tmp_path):
    relkit("handout", "--out", tmp_path / "class.zip")
    with zipfile.ZipFile(tmp_path / "class.zip") as archive:
        files = {name: archive.read(name).decode("utf-8") for name in archive.namelist()}
    assert not [name for name in files if name.endswith(("key.py", "solve.py", "worked.py"))]
    assert not [name for name in files if name.startswith("solutions")]
    for spec in course.labs():
        own = "\n".join(text for name, text in files.items() if f"/{spec.folder.name}/" in name)
        stripped = files[f"relkit/course/{spec.folder.name}/lesson.md"]
        code = "\n".join(source for kind, source in markup.blocks(spec) if kind == "code")
        solutions = [line for line in code.split("\n") if line.endswith("  # SOLUTION")]
        assert "SOLUTION" not in own and solutions
        assert not [line for line in solutions if line in stripped]
        for lang in ("en", "uk", "ru"):
            cells = lesson.render(spec, lang=lang, solved=True).cells
            tagged = [c for c in cells if c.metadata.get("relkit") == {"task": "conclusions"}]
            assert tagged[0].source.split("\n")[1][:60] not in own, (spec.name, lang)
