"""A new teacher's whole way, from a wheel installed outside the checkout."""

import csv
import json
import os
import shutil
import zipfile

import nbformat
import openpyxl
from grade.kit import isolation
from installing import OFFLINE, call, copy_sources, environment_with_our_dependencies

PUMPS = {"pump": "pump = np.exp(-lab.given.rate * lab.given.hours)", "station": "station = pump**3"}
WORKSHEET = (
    "Identifier,Full name,Status,Grade,Maximum grade,Feedback comments\r\n"
    "Participant 11,Олена Коваль,Submitted,,100.00,\r\n"
    "Participant 12,Іван Шевчук,Submitted,,100.00,\r\n"
)


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert text.count(old) == 1, old
    path.write_text(text.replace(old, new), encoding="utf-8")


def filled_in(blank, answers, code=None):
    notebook = nbformat.read(blank, 4)
    for cell in notebook.cells:
        cell.source = answers.get(cell.metadata.get("relkit", {}).get("task"), cell.source)
        cell.source = cell.source.replace('CODE = "27"', f'CODE = "{code or 27}"')
    return nbformat.writes(notebook)


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_from_a_new_course_to_the_moodle_worksheet(tmp_path):
    sandbox = "require" if isolation("bubblewrap").bubblewrap else "off"
    python = environment_with_our_dependencies(tmp_path / "teacher-env")[0]
    source = copy_sources(tmp_path / "source")
    call(python, "-m", "pip", "wheel", *OFFLINE, "-w", tmp_path, source)
    shutil.rmtree(source)
    call(python, "-m", "pip", "install", *OFFLINE, "--ignore-installed", *tmp_path.glob("*.whl"))
    (desk := tmp_path / "Викладач").mkdir()

    def relkit(*args):
        return call(python.with_name("relkit"), *args, "--course", "курс", cwd=desk)

    call(python.with_name("relkit"), "init", "курс", cwd=desk)
    relkit("new-lab", "redundancy", "--from", "redundancy")
    relkit("new-lab", "pumps")
    home = desk / "курс"
    edit(home / "redundancy/lesson.md", "on a mountain pass", "on a drifting ice floe")
    edit(home / "redundancy/data.py", "0.00065", "0.00085")
    edit(home / "pumps/lesson.md", "It needs all of its pumps.", "Потрібні всі її насоси.")
    (home / "course.toml").write_text(
        'labs = ["redundancy", "markov", "pumps"]\nyear = "2027"\n'
        "[marks.pumps]\npump = 2\nstation = 3\nconclusions = 2\ndefence = 3\n",
        encoding="utf-8",
    )
    relkit("handout", "--out", "class.zip")
    (given,) = json.loads(relkit("key", "27", "--lab", "redundancy", "--format", "json"))
    assert given["given"]["failure_rate"] == round(0.00085 + 0.00005 * given["given"]["s1"], 8)

    # The student has the zip, and an environment with no relkit in it.
    with zipfile.ZipFile(desk / "class.zip") as archive:
        archive.extractall(laptop := tmp_path / "Студентка")
    own = environment_with_our_dependencies(laptop / ".venv")[0]
    offline = os.environ | {"PIP_NO_INDEX": "1", "PIP_NO_DEPS": "1", "PIP_NO_BUILD_ISOLATION": "0"}
    call(own, "run.py", "27", "--no-launch", cwd=laptop, env=offline)
    book = laptop / "workbook"
    written = sorted(path.stem for path in book.glob("*.ipynb"))
    assert written == ["00-intro", "01-redundancy", "02-markov", "11-pumps"]
    assert "drifting ice floe" in (book / "01-redundancy.ipynb").read_text(encoding="utf-8")
    assert "No such command" in call(own, "-m", "relkit", "key", "27", cwd=book, status=2)
    edit(laptop / "course.toml", '"pump" = 2', '"pump" = 200')
    answers = PUMPS | {"conclusions": 'conclusions = "Потрібен запасний насос."'}
    (book / "mine.ipynb").write_text(filled_in(book / "11-pumps.ipynb", answers), encoding="utf-8")
    run = ("-c", "from nbclient.cli import main; main()", "--inplace", "mine.ipynb")
    call(own, *run, cwd=book, env=offline | {"PATH": f"{own.parent}{os.pathsep}{os.defpath}"})
    assert "Marks so far: 203 of 203" in (book / "mine.ipynb").read_text(encoding="utf-8")

    def hand_in(name, text):
        (folder := desk / "sent" / f"{name}_assignsubmission_file").mkdir(parents=True)
        (folder / "lab.ipynb").write_text(text, encoding="utf-8")

    def grade(*options):
        relkit("grade", "sent", "--out", "graded", "--sandbox", sandbox, *options)
        return {row["student"]: row for row in table(desk / "graded/grades.csv")}

    hand_in("Олена Коваль_11", (book / "mine.ipynb").read_text(encoding="utf-8"))
    first = grade()["Олена Коваль"]
    assert (first["score"], first["max_score"], first["flags"]) == ("5", "5", "")
    review = openpyxl.load_workbook(desk / "graded/review.xlsx")
    headings, hers = list(review["pumps"].rows)[-2:]
    cells = {str(heading.value): cell for heading, cell in zip(headings, hers, strict=True)}
    assert cells["Conclusions"].value == "Потрібен запасний насос."
    typed = {"Mark for conclusions (0–2)": 1.5, "Mark for the defence (0–3)": 3, "Comment": "Добре"}
    for heading, value in typed.items():
        cells[heading].value = value
    review.save(desk / "graded/review.xlsx")

    hand_in(
        "Іван Шевчук_12", filled_in(book / "11-pumps.ipynb", PUMPS | {"station": "station = 1"}, 41)
    )
    (desk / "Grades.csv").write_text(WORKSHEET, encoding="utf-8-sig", newline="")
    assert grade("--worksheet", "Grades.csv")["Іван Шевчук"]["score"] == "2"
    hers, his = table(desk / "graded/moodle-worksheet.csv")
    assert (float(hers["Grade"]), float(his["Grade"])) == (95, 20)  # 9.5 and 2 of 10
    assert "Добре" in hers["Feedback comments"]
