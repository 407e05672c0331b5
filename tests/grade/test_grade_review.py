"""Marks by hand, the term's sheet, editions, languages, and results that are open in Excel."""

import datetime
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
from grade import kit
from grade.kit import earning, hand_in, page, read_csv, results, run_unrun

from relkit.teacher.grade import outputs

MARKS = "[marks.tiny]\nconclusions = 3\ndefence = 2"
ANN, BOB = earning(8, "1", "Ann Lee", "Cold wins."), earning(5, "2", "Bob Ray", "=1+1")
CLASS = {"ann.ipynb": ANN, "bob.ipynb": BOB}
folder = "{}_assignsubmission_file/lab.ipynb".format


class Excel:
    """The teacher at review.xlsx, who finds a cell by a student's name and a heading."""

    def __init__(self, tmp_path, lab="tiny"):
        self.path = tmp_path / "out/review.xlsx"
        self.book = openpyxl.load_workbook(self.path)
        self.sheet = self.book[lab]

    def __getitem__(self, where):
        cells = [cell for row in self.sheet.rows for cell in row]
        (row,) = {cell.row for cell in cells if cell.value == where[0]}
        column = next(cell.column for cell in cells if str(cell.value).startswith(where[1]))
        return self.sheet.cell(row, column)

    def type(self, student, **values):
        headings = {"words": "Mark for conclusions", "defence": "Mark for the defence"}
        for name, value in values.items():
            self[student, headings.get(name, name.capitalize())].value = value
        return self.save()

    def save(self):
        self.book.save(self.path)
        return self


def grade(tmp_path, files=CLASS, *options, toml=MARKS, **settings):
    return run_unrun(tmp_path, files, *options, toml=toml, **settings).stderr


def totals(tmp_path):
    return {r["student"]: r["total"] for r in results(tmp_path / "out").values() if r["counted"]}


def snapshot(tmp_path):
    files = (path for path in (tmp_path / "out").rglob("*") if path.is_file())
    return {path: path.read_bytes() for path in files if ".progress" not in path.parts}


def sheet_of(tmp_path, title):
    return list(openpyxl.load_workbook(tmp_path / "out/grades.xlsx")[title].values)


@pytest.fixture
def excel(tmp_path):
    grade(tmp_path)
    return Excel(tmp_path).type("Ann Lee", words=2.5, comment="Good")


def test_marks_reach_the_totals_the_feedback_and_the_worksheet(tmp_path):
    def graded(*comments):
        names = zip((1, 2), ("Ann Lee", "Bob Ray"), comments, strict=True)
        lines = ["Identifier,Full name,Grade,Maximum grade,Feedback comments"]
        lines += [f"Participant {n},{name},,30,{comment}" for n, name, comment in names]
        hand_in(tmp_path, {"s.csv": "\n".join(lines).encode()})
        files = {folder("Ann Lee_1"): ANN, folder("Bob Ray_2"): BOB}
        said = grade(tmp_path, files, "--worksheet", tmp_path / "s.csv")
        return [row[2::2] for row in read_csv(tmp_path / "out/moodle-worksheet.csv")[1:]], said

    cells, said = graded("", "")
    assert cells == [["16.00", ""], ["10.00", ""]] and "count as 0: Ann Lee, Bob Ray." in said
    excel = Excel(tmp_path)
    assert excel["Ann Lee", "Conclusions"].value == "Cold wins."
    assert excel["Bob Ray", "Conclusions"].data_type == "s"
    assert (tmp_path / "out" / excel["Ann Lee", "Page"].hyperlink.target).is_file()
    excel.type("Ann Lee", words="2,5", defence=2, correction="−1", comment="- a<b\nWell done")
    excel.type("Bob Ray", words=0, correction=-9, comment="Late")
    cells, said = graded("", "See me.")
    assert cells == [["23.00", "&#45; a&lt;b<br>Well done"], ["0.00", "See me.<br>Late"]]
    assert "count as 0: Bob Ray." in said
    ann = dict(zip(*read_csv(tmp_path / "out/grades.csv")[:2], strict=True))
    columns = ("score", "max_score", "by_hand", "total", "max_total")
    assert [ann[column] for column in columns] == ["8", "10", "3.5", "11.5", "15"]
    html = page(tmp_path / "out", results(tmp_path / "out")[ann["file"]])
    assert all(text in html for text in ("Marks: 11.5 of 15.", "2.5/3", "8/10", "- a&lt;b"))

    Excel(tmp_path).type("Ann Lee", correction=9, comment="Better").type("Bob Ray", comment=None)
    cells, said = graded("<p>- a&lt;b</p> Well done", "See me. Late")
    assert cells == [["30.00", "Better"], ["0.00", "See me."]] and "maximum: Ann Lee." in said


def test_where_the_course_sets_no_marks_any_mark_is_added(tmp_path):
    assert "count as 0" not in grade(tmp_path, toml="")
    Excel(tmp_path).type("Ann Lee", defence=40)
    grade(tmp_path, toml="")
    assert totals(tmp_path) == {"Ann Lee": 48, "Bob Ray": 5}


def test_a_run_with_nothing_new_leaves_the_file_alone(tmp_path, excel):
    before = excel.path.read_bytes()
    grade(tmp_path)
    assert excel.path.read_bytes() == before and totals(tmp_path)["Ann Lee"] == 10.5


def test_late_work_keeps_all_that_the_teacher_did(tmp_path, excel):
    sheet = excel.sheet
    sheet.move_range("A2:Z2", rows=3)  # sorted, with a gap
    sheet.insert_cols(3)
    sheet.insert_rows(1)
    sheet["A1"], sheet["C2"], sheet["C6"], sheet.title = "Autumn", "Seen", "on Monday", "Mine"
    excel["Ann Lee", "Conclusions"].value = "Cold wins. (Why?)"
    excel.book.create_sheet("Notes", 0)["A1"] = "=1+2"
    before = excel.save().path.read_bytes()
    grade(tmp_path, CLASS | {"al.ipynb": earning(3, "3", "Al Orr")})
    assert totals(tmp_path) == {"Al Orr": 3, "Ann Lee": 10.5, "Bob Ray": 5}
    after = Excel(tmp_path, "Mine")
    cells = [after["Ann Lee", x].value for x in ("Seen", "Comment", "Conclusions", "Look again")]
    assert cells == ["on Monday", "Good", "Cold wins. (Why?)", None]
    assert after["Al Orr", "Checked"].value == "3 / 10" and after["Al Orr", "Key"].row == 7
    assert (after.sheet["A1"].value, after.book["Notes"]["A1"].value) == ("Autumn", "=1+2")
    assert [path.read_bytes() for path in tmp_path.glob("out/relkit-backups/*")] == [before]


@pytest.mark.parametrize(
    "files",
    [
        {"ann.ipynb": earning(9, "1", "Ann Lee", "New.")},
        {"again.ipynb": earning(9, "01", "Lee Ann", "New.")},
        {"ann.ipynb": earning(9, "7", "Ann Lee", "New.")},
        {"ann.ipynb": earning(9, "1", "Ann B. Lee", "New.")},
        {"ann.ipynb": ANN, "ann2.ipynb": earning(9, "1", "Ann Lee", "New.")},
        {folder("Ann Lee_5"): earning(9, "1", "", "New.")},
    ],
)
def test_a_resubmission_keeps_its_marks_and_asks_for_another_look(tmp_path, excel, files):
    files = files | {"bob.ipynb": earning(6, "2", "Bob Ray")}
    for _run in range(2):
        assert "Sent again since you marked it" in grade(tmp_path, files)
    found = results(tmp_path / "out").values()
    assert [r["total"] for r in found if "resubmitted" in r["flags"]] == [11.5]
    excel = Excel(tmp_path)
    assert excel.sheet.max_row == 3 and excel["Good", "Conclusions"].value == "New."
    excel.type("Good", look=None)
    assert "Sent again" not in grade(tmp_path, files)


def test_a_new_file_that_does_not_count_asks_for_a_look_too(tmp_path, excel):
    assert "Sent again" in grade(tmp_path, CLASS | {"z": earning(8, "1", "Ann Lee", "Better.")})


def test_marks_outlast_a_missing_file_and_go_to_nobody_else(tmp_path, excel):
    excel.sheet["B9"], excel.sheet.cell(9, excel["Ann Lee", "Mark"].column).value = "Paper", 1
    excel.save()
    others = {"ann.ipynb": earning(1, "8", "Ann Orr"), "x": earning(2, "9", "Ann Lee")}
    said = grade(tmp_path, others | {"y": earning(3, "1", "Ann Lee", lab="small")})
    assert "not counted: Ann Lee (tiny!B2), tiny!F9." in said
    assert [r["by_hand"] for r in results(tmp_path / "out").values()] == [None] * 3
    assert Excel(tmp_path)["Good", "File"].value == "No file in the last run"
    assert "Sent again" not in grade(tmp_path)
    assert totals(tmp_path)["Ann Lee"] == 10.5
    assert Excel(tmp_path)["Good", "File"].value == "ann.ipynb"


def test_marks_follow_nameless_files_and_namesakes_when_a_roster_comes(tmp_path):
    files = {"a": earning(1, "1", text="A"), folder("Jo Li_1"): earning(2, "2", text="B")}
    files[folder("Jo Li_2")] = earning(3, "2", text="C")
    grade(tmp_path, files)
    Excel(tmp_path).type("A", words=1).type("B", words=2).type("C", words=3)
    hand_in(tmp_path, {"r.csv": b"name,code\nAl Orr,1\nLi Jo,2"})
    files["renamed"] = files.pop("a")
    assert "Sent again" not in grade(tmp_path, files, "--roster", tmp_path / "r.csv")
    assert {r["score"]: r["by_hand"] for r in results(tmp_path / "out").values()} == {
        1: 1,
        2: 2,
        3: 3,
    }


def test_a_row_that_may_be_either_students_goes_to_neither(tmp_path):
    grade(tmp_path, {"a": earning(1, "1", text="A")})
    Excel(tmp_path).type("A", words=2)
    assert "not counted: a (" in grade(tmp_path, {"b": earning(2, "1"), "c": earning(3, "1")})
    assert totals(tmp_path) == {"b": 2, "c": 3}


def test_a_formula_keeps_its_value_when_the_file_is_rewritten(tmp_path, excel):
    excel.type("Bob Ray", words="=1+1")
    with zipfile.ZipFile(excel.path) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    calculated = {
        n: re.sub(rb"</f><v ?/>|</f><v></v>", b"</f><v>2</v>", x) for n, x in parts.items()
    }
    excel.path.write_bytes(kit.zipped(calculated))
    for late in "34":
        grade(tmp_path, CLASS | {late: earning(1, late)})
        assert totals(tmp_path)["Bob Ray"] == 7
    assert Excel(tmp_path)["Bob Ray", "Mark"].value == "=1+1"


@pytest.mark.parametrize(
    "cell, value, message",
    [
        ("F3", "two", "tiny!F3: 'two' is not a number."),
        ("F3", True, "tiny!F3: 'True' is not a number."),
        ("F3", "nan", "tiny!F3: 'nan' is not a number."),
        ("F3", 3.01, "tiny!F3: The mark is more than the 3 "),
        ("G3", -1, "tiny!G3: A mark cannot be negative."),
        ("H3", datetime.date(2027, 5, 2), "tiny!H3: Excel took this mark for a date."),
        ("F3", "=1+1", "tiny!F3: The formula has no value yet."),
        ("G1", "Oral", "tiny!A1: This row has lost the heading 'Mark for the defence (0–2)'."),
        ("Z1", "comment", "tiny!Z1: Two columns are headed 'comment'."),
        ("A4", "A2", "tiny!A4: The same key is in A2."),
        ("B2", "B3", "tiny!A2: This is the key of Ann Lee, but the row is that of Bob Ray."),
    ],
)
def test_a_bad_cell_is_named_before_any_work(tmp_path, excel, cell, value, message):
    excel.sheet[cell] = excel.sheet[value].value if value in ("A2", "B3") else value
    excel.save()
    before = snapshot(tmp_path)
    said = grade(tmp_path, CLASS | {"new": earning(1, "3")}, status=2, mark=pytest.fail)
    assert f"review.xlsx, {message}" in said and len(said.splitlines()) == 1
    assert snapshot(tmp_path) == before


def test_a_file_that_is_not_ours_is_never_overwritten(tmp_path, excel):
    openpyxl.Workbook().save(excel.path)
    assert "the hidden sheet" in grade(tmp_path, status=2)
    excel.path.write_bytes(b"name,mark")
    assert "review.xlsx cannot be read" in grade(tmp_path, status=2)
    assert excel.path.read_bytes() == b"name,mark"


def test_what_is_saved_during_the_run_is_kept(tmp_path, excel):
    def mark(*arguments):
        excel.type("Bob Ray", words=1)
        return kit.mark_as_told(*arguments)

    grade(tmp_path, CLASS | {"new": earning(1, "3")}, mark=mark)
    assert totals(tmp_path)["Bob Ray"] == 6 and Excel(tmp_path)["Bob Ray", "Mark"].value == 1


def test_what_is_saved_at_the_last_moment_is_not_overwritten(tmp_path, excel, monkeypatch):
    monkeypatch.setattr(outputs, "write_xlsx", lambda *_sheets: excel.type("Bob Ray", words=1))
    said = grade(tmp_path, CLASS | {"new": earning(1, "3")}, status=2)
    assert "changed during the run" in said and Excel(tmp_path)["Bob Ray", "Mark"].value == 1


@pytest.mark.parametrize("note", ["~$review.xlsx", ".~lock.grades.csv#"])
@pytest.mark.parametrize("is_early", [True, False])
def test_an_open_file_stops_the_command(tmp_path, excel, note, is_early):
    def mark(*arguments):
        assert not is_early
        hand_in(tmp_path / "out", {note: b""})
        return kit.mark_as_told(*arguments)

    hand_in(tmp_path / "out", {note: b""} if is_early else {})
    before = snapshot(tmp_path) | {tmp_path / "out" / note: b""}
    said = grade(tmp_path, {"new": earning(1, "3")}, status=2, mark=mark)
    assert "is open in Excel" in said and note in said and snapshot(tmp_path) == before


@pytest.mark.parametrize("method", ["open", "replace"])
@pytest.mark.parametrize("name", ["grades.xlsx", "review.xlsx", "results.json"])
def test_a_locked_file_leaves_every_result_as_it_was(tmp_path, excel, monkeypatch, method, name):
    real = getattr(Path, method)

    def as_on_windows(path, *arguments, **options):
        writes = method == "replace" or "r+b" in arguments
        if writes and tmp_path / "out" / name in (path, *arguments):
            raise PermissionError(13, "Access is denied")
        return real(path, *arguments, **options)

    before = snapshot(tmp_path)
    monkeypatch.setattr(Path, method, as_on_windows)
    said = grade(tmp_path, CLASS | {"new": earning(1, "3")}, status=2)
    assert f"{name} is open in Excel" in said and snapshot(tmp_path) == before


def test_an_earlier_worksheet_does_not_stay_among_new_results(tmp_path):
    hand_in(tmp_path, {"out/moodle-worksheet.csv": b"old"})
    assert "is from an earlier run" in grade(tmp_path)
    assert [path.parent.name for path in tmp_path.rglob("*worksheet.csv")] == ["relkit-backups"]


def test_the_term_has_a_row_for_each_student_and_a_column_for_each_lab(tmp_path):
    files = {  # Moodle numbers a student anew in each assignment
        "1/" + folder("Ann Lee_1"): ANN,
        "1/" + folder("Bob Ray_2"): earning(3, "2", edition=1),
        "2/" + folder("Ann Lee_2"): earning(4, "1", lab="small"),
        "2/" + folder("Cy Fox_1"): earning(1, "3", lab="small"),
    }
    hand_in(tmp_path, {"r.csv": b"name,code\nAnn Lee,1\nBob Ray,2\nCy Fox,3\nAl Orr,4"})
    grade(tmp_path, files, toml="")
    assert [line[0] for line in sheet_of(tmp_path, "Term")[1:]] == ["Ann Lee", "Bob Ray", "Cy Fox"]
    Excel(tmp_path, "small").type("Ann Lee", correction=0.5)
    grade(tmp_path, files, "--roster", tmp_path / "r.csv", toml="")
    assert sheet_of(tmp_path, "Term") == [
        ("Student", "Group", "Student code", "tiny (of 10)", "small (of 5)", "Total (of 15)"),
        ("Al Orr", None, "4", None, None, 0),
        ("Ann Lee", None, "1", 8, 4.5, 12.5),
        ("Bob Ray", None, "2", 7.5, None, 7.5),
        ("Cy Fox", None, "3", None, 1, 1),
    ]
    assert not any(r["flags"] for r in results(tmp_path / "out").values())


def test_editions_are_compared_by_share(tmp_path):
    files = {folder("A_1") + f".{n}": earning(x, "1", edition=n) for n, x in ((1, 3), (2, 7))}
    files |= {folder("B_2"): earning(7, "2"), folder("C_3"): earning(1, edition=3)}
    lines = [f"Participant {n},{name},,20," for n, name in enumerate("ABC", 1)]
    text = "\n".join(["Identifier,Full name,Grade,Maximum grade,Feedback comments", *lines])
    hand_in(tmp_path, {"s.csv": text.encode()})
    grade(tmp_path, files, "--worksheet", tmp_path / "s.csv", toml="")
    rows = read_csv(tmp_path / "out/moodle-worksheet.csv")[1:]
    assert [row[2] for row in rows] == ["15.00", "14.00", ""] and "edition" in rows[2][4]
    *found, unknown = results(tmp_path / "out").values()
    assert [(r["edition"], r["counted"]) for r in found] == [(1, True), (2, False), (2, True)]
    assert "edition 3" in unknown["flags"]["unknown-lab"]
    overview = (tmp_path / "out/index.html").read_text(encoding="utf-8")
    assert "Tiny (edition 1)" in overview and "Tiny (edition 2)" in overview


def test_an_edition_with_another_task_for_review_adds_its_columns(tmp_path, excel):
    files = CLASS | {"old": earning(2, "3", "Al Orr", edition=1)}
    grade(tmp_path, files)
    excel = Excel(tmp_path)
    excel["Al Orr", "Mark: Task 3"].value = 1
    excel.save()
    grade(tmp_path, files)
    assert totals(tmp_path) == {"Ann Lee": 10.5, "Bob Ray": 5, "Al Orr": 3}


@pytest.mark.parametrize(
    "toml, options, words",
    [
        ('lang = "uk"', [], ("Оцінки", "Семестр", "Коментар", "Файлів: 3")),
        ('lang = "uk"', ["--lang", "ru"], ("Оценки", "Семестр", "Комментарий", "Файлов: 3")),
    ],
)
def test_the_teachers_language(tmp_path, excel, toml, options, words):
    run = run_unrun(tmp_path, CLASS | {"x.pdf": b""}, *options, toml=f"{toml}\n{MARKS}")
    assert words[3] in run.stdout and totals(tmp_path)["Ann Lee"] == 10.5
    assert Excel(tmp_path)["Ann Lee", words[2]].value == "Good"
    assert openpyxl.load_workbook(tmp_path / "out/grades.xlsx").sheetnames[:2] == [*words[:2]]
    overview = (tmp_path / "out/index.html").read_text(encoding="utf-8")
    assert f"<h1>{words[0]}" in overview and "not a notebook" not in overview
    table = read_csv(tmp_path / "out/grades.csv")
    assert table[0][:2] == ["file", "student"] and table[3][7:9] == ["no", "not-a-notebook"]
    assert "Marks: 10.5" in page(tmp_path / "out", results(tmp_path / "out")["ann.ipynb"])
