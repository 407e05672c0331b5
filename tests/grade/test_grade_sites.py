"""Downloads from Moodle, Canvas and Teams: each grade reaches its own student."""

import zipfile

import pytest
from commands import refusal
from grade.kit import Work, earning, hand_in, read_csv, results, run_unrun, zipped

from relkit.teacher.grade import comments, intake, names
from relkit.teacher.grade.rows import read_rows

MOODLE = "Identifier,Full name,Status,Grade,Maximum grade,Feedback comments"
CANVAS = "Student,ID,SIS Login ID,Section,Quiz (76),Lab 1 (77),Current Score"
POSSIBLE = "    Points Possible,,,,5.00,10.00,(read only)"
folder = "{}_assignsubmission_file/lab.ipynb".format


def filled(tmp_path, files, lines, *options):
    """The rows of the filled-in file under its header, and the warnings."""
    hand_in(tmp_path, {"sheet.csv": "\n".join(lines).encode()})
    run = run_unrun(tmp_path, files, "--worksheet", tmp_path / "sheet.csv", *options)
    (path,) = (tmp_path / "out").glob("*-*.csv")
    return read_csv(path, ";" if ";" in lines[0] else ",")[1:], run.stderr


def people(*names, comment=""):
    return [MOODLE, *(f"Participant {n},{x},,,10,{comment}" for n, x in enumerate(names, 1))]


def students(tmp_path):
    return [(r["student"], r["counted"], *r["flags"]) for r in results(tmp_path / "out").values()]


@pytest.mark.parametrize("heading", ["Group", "Група", "Группы"])
@pytest.mark.parametrize("is_blind", [False, True])
def test_each_member_gets_the_grade_of_their_own_group(tmp_path, heading, is_blind):
    members = ["Team 1-1", "Team 1-1", "Team 11", "O'Neil_s", "Default group", "Idle", "Idle"]
    lines = [f"Identifier,{'Status' if is_blind else 'Full name'},{heading},Grade,Maximum grade"]
    lines += [f"Participant {n},Name {n},{group},,10" for n, group in enumerate(members, 1)]
    sent = {"Team 1-1_3": 2, "Team 11_1": 4, "ONeil s_2": 5, "Default group": 6, "Renamed_6": 7}
    files = {folder(name): earning(count, str(count)) for name, count in sent.items()}
    rows, said = filled(tmp_path, files, lines)
    assert [row[3] for row in rows] == ["2.00", "2.00", "4.00", "5.00", "6.00", "", ""]
    assert "Renamed (6: " in said
    with zipfile.ZipFile(tmp_path / "out/feedback.zip") as archive:
        assert "Team 1-1_3_assignsubmission_file/feedback-tiny.html" in archive.namelist()


def test_two_groups_with_one_name_get_no_grade(tmp_path):
    lines = ["Identifier,Full name,Group,Grade,Maximum grade", "Participant 1,Ann Lee,A,,10"]
    rows, said = filled(tmp_path, {folder("A_7"): earning(1), folder("A_8"): earning(2)}, lines)
    assert rows[0][3] == "" and "No grade went into the worksheet" in said


def test_a_number_alone_matches_only_where_there_is_no_name(tmp_path):
    sent = ["Bob Ray_1", "Team A_2", "Participant_3", "Fox Cy_4", "Team B-Di Gray_5", "Eve Low_6"]
    files = {folder(name): earning(3, str(n), "Ann Lee") for n, name in enumerate(sent)}
    lines = people("Ann Lee", "Bob Ray", "Al Orr", "Cy Fox", "Di Gray", "Eve Lowe")
    rows, said = filled(tmp_path, files, lines)
    assert [row[3] for row in rows] == ["", "", "3.00", "3.00", "3.00", ""]
    assert "Bob Ray (1: Ann Lee), Eve Low (6: Eve Lowe), Team A (2: Bob Ray)." in said


def test_a_title_and_moved_columns(tmp_path):
    lines = ["Autumn", "Lab 1", "Maximum grade,Grade,Full name,Identifier", "10,,A,Participant 1"]
    assert filled(tmp_path, {folder("A_1"): earning(3)}, lines)[0] == [
        ["10", "3.00", "A", "Participant 1"]
    ]


def test_names_are_compared_under_unknown_headers_too(tmp_path):
    lines = ["ID,Name,Note,Max", *(f"Teilnehmer/in{n},Ann Lee,,10" for n in (1, 2, 3))]
    files = {folder(name): earning(3) for name in ("Gruppe_1", "Ann Lee_2", "Teilnehmerin_3")}
    rows = filled(tmp_path, files, lines, "--grade-column", "3", "--max-column", "4")[0]
    assert [row[2] for row in rows] == ["", "3.00", "3.00"]


@pytest.mark.parametrize("heading", ["Відгук - коментарем", "Відгук коментарем"])
def test_online_text_is_its_senders_and_earns_a_comment(tmp_path, heading):
    files = {
        "Ann Lee_1_assignsubmission_onlinetext/onlinetext.html": b"<a>link</a>",
        "Bob Ray_2_assignsubmission_onlinetext_onlinetext.html": b"Here it is",
        folder("Bob Ray_2"): earning(2),
    }
    lines = people("Ann Lee", "Bob Ray")
    rows = filled(tmp_path, files, [MOODLE.replace("Feedback comments", heading), *lines[1:]])[0]
    assert rows[0][5] == "A text or a link was handed in. Attach the notebook itself."
    assert (rows[0][3], rows[1][3], rows[1][5]) == ("", "2.00", "")
    assert students(tmp_path) == [("Ann Lee", False, "not-a-notebook"), ("Bob Ray", True)]


def test_a_damaged_name_is_mended_from_the_worksheet_or_the_notebook(tmp_path):
    files = {folder("Jo ONeil_1"): earning(1, "1"), folder("Li a b_2"): earning(1, "2")}
    files[folder("Марян Бойко_9")] = earning(1, "3", "Мар’ян Бойко")
    filled(tmp_path, files, people("Jo O'Neil", "Li a_b"))
    assert [each[0] for each in students(tmp_path)] == ["Jo O'Neil", "Li a_b", "Мар’ян Бойко"]


@pytest.mark.parametrize(
    "before, after",
    [
        ('"It is a PDF file, not a notebook."', ""),
        ("<p>This notebook is not the assigned lab (markov).</p>", ""),
        ('"No cell sets the student code, as in `CODE = &quot;0457&quot;`."', ""),
        ("See me.", "See me."),
        ("The file is empty. See me.", "The file is empty. See me."),
        ("The folder cannot be read: why. See me.", "The folder cannot be read: why. See me."),
    ],
)
def test_a_second_round_drops_our_comment_and_keeps_the_teachers(tmp_path, before, after):
    rows = filled(tmp_path, {folder("A_1"): earning(2)}, people("A", comment=before))[0]
    assert (rows[0][3], rows[0][5]) == ("2.00", after)


def test_every_reason_is_known_again_in_every_language(tmp_path):
    bad = [
        b"",
        b"%PDF",
        b"{",
        b"[]",
        b'{"cells": []}',
        b"PK",
        zipped({"../a": b""}),
        b'{"\xff": 1}',
    ]
    bad += [bytes(Work()).replace(b'\\"0457\\"', code) for code in (b"x", b"'<b>'")]
    files = {f"{n}.ipynb": data for n, data in enumerate(bad)} | {"a.docx": b""}
    rows = read_rows(intake.uploads(hand_in(tmp_path, files)))[0]
    reasons = {text for row in rows for text in row.problems.values()}
    assert len(reasons) == 3 * len(files)
    for reason in reasons:
        cell = comments.Comments().renew("1", "", "", reason)
        assert cell and "<b>" not in cell and comments.Comments().renew("1", cell, "", "") == ""
    assert comments.Comments().renew("1", "Good", "", "No.") == "Good"


def test_the_best_file_counts_wherever_it_stands(tmp_path):
    files = {folder("A_1") + f".{n}.ipynb": earning(count) for n, count in enumerate([2, 5, 5, 3])}
    assert filled(tmp_path, files, people("A"))[0][0][3] == "5.00"
    assert [each[1] for each in students(tmp_path)] == [False, True, False, False]


def test_late_work_by_mail_joins_its_student(tmp_path):
    files = {folder("Ann Lee_1"): earning(2, "1"), "late.ipynb": earning(4, "1", "Lee Ann")}
    files["stray.ipynb"] = earning(5, "2", "Bob Ray")
    rows, said = filled(tmp_path, files, people("Ann Lee", "Bob Ray"))
    assert [row[3] for row in rows] == ["4.00", ""] and "Not in the worksheet: Bob Ray." in said


def test_namesakes_on_moodle_keep_their_own_grades(tmp_path):
    files = {folder("Ann Lee_1"): earning(2), folder("Ann Lee_2"): earning(4)}
    rows = filled(tmp_path, files, people("Ann Lee", "Ann Lee"))[0]
    assert [row[3] for row in rows] == ["2.00", "4.00"]


def test_canvas_names_with_digits_anonymous_ones_and_a_stray_file(tmp_path):
    files = {
        "LATE_anon_a1B2c_9001_lab.ipynb": earning(1, "1"),
        "anon_12345_9002_lab_1_2_x.ipynb": earning(1, "2"),
        "doejo_104_link.html": b"",
        "notes.ipynb": earning(1, "4"),
        "team1_103_9003_lab.ipynb": earning(1, "3"),
        "team1_103_9004_lab.ipynb": earning(2, "3"),
    }
    run_unrun(tmp_path, files)
    assert students(tmp_path) == [
        ("anon_a1B2c", True, "late"),
        ("anon_12345", True),
        ("doejo", False, "not-a-notebook"),
        ("notes", True),
        ("team1", False, "several-files"),
        ("team1", True, "several-files"),
    ]
    with zipfile.ZipFile(tmp_path / "out/feedback.zip") as archive:
        assert archive.namelist()[0] == "LATE_anon_a1B2c_9001_feedback-tiny.html"


@pytest.mark.parametrize("name", ["lab1_21_{}_x.ipynb", "class/lab 1/Version 1/{}.ipynb"])
def test_a_class_is_not_taken_for_one_sender(tmp_path, name):
    run_unrun(tmp_path, {name.format(n): earning(1, str(n), f"N{n}") for n in (457, 458)})
    assert students(tmp_path) == [("N457", True), ("N458", True)]


def test_canvas_gradebook(tmp_path):
    names = ["Lee, Ann", "Ray, Bob", "Fox, Cy", "Gray, Di", "Low, Eve", "Orr, Al"]
    lines = [CANVAS, ",,,,,Manual Posting,", POSSIBLE]
    lines += [f'"{x}",{n},s{n},A,4.00,{"EX" * (n == 5)},80' for n, x in enumerate(names, 1)]
    files = {
        "leeann_LATE_1_91_a.ipynb": earning(2, "1"),
        "team1_2_92_a.ipynb": earning(3, "2", "Bob Ray"),
        "graydi_3_93_a.ipynb": earning(4, "3"),
        "anon_4_94_a.ipynb": earning(5, "4"),
        "loweve_5_95_a.ipynb": earning(6, "5"),
    }
    rows, said = filled(tmp_path, files, lines, "--grade-column", "lab 1")
    assert [row[5] for row in rows[2:]] == ["2.00", "3.00", "", "", "EX", ""]
    before = read_csv(tmp_path / "sheet.csv")[1:]
    before[1][0] = "Points Possible"
    assert [row[:5] + row[6:] for row in rows] == [row[:5] + row[6:] for row in before]
    assert "graydi (3: Fox, Cy)" in said and "left so: Low, Eve." in said
    assert (tmp_path / "out/canvas-gradebook.csv").exists()


def test_canvas_gradebook_with_decimal_commas_and_split_names(tmp_path):
    lines = ["LastName;FirstName;ID;Section;Лаб (7)", "Points Possible;;;;2,50", "Ким;Юля;1;А;"]
    rows = filled(tmp_path, {"кимюля_1_91_a.ipynb": earning(10)}, lines)[0]
    assert rows[1] == ["Ким", "Юля", "1", "А", "2,50"]


@pytest.mark.parametrize(
    "lines, column, cause",
    [
        ([POSSIBLE], [], "--grade-column. The columns are: Quiz (76), Lab 1 (77)."),
        ([POSSIBLE], ["--grade-column", "Section"], "cannot go in the column 'Section'"),
        (["A,1,,,,,"], ["--grade-column", "6"], "no row 'Points Possible'"),
        ([POSSIBLE, "A,1E+05,,,,,"], ["--grade-column", "6"], "row 3: '1E+05' is not a Canvas ID"),
    ],
)
def test_an_unclear_gradebook_gets_a_question(tmp_path, lines, column, cause):
    hand_in(tmp_path, {"s.csv": "\n".join([CANVAS, *lines]).encode()})
    options = ["--out", tmp_path / "out", "--worksheet", tmp_path / "s.csv", *column]
    assert cause in refusal("grade", tmp_path, *options)


@pytest.mark.parametrize("top", ["Student Work/Submitted files/", ""])
def test_teams_names_the_student_and_one_version_counts(tmp_path, top):
    versions = {1: 2, 2: 5, 10: 5, 11: 3}
    files = {f"{top}Ann Lee/Lab/Version {n}/a.ipynb": earning(x) for n, x in versions.items()}
    files[f"{top}Bob Ray/Lab/Version 1/a.ipynb"] = earning(1, "2")
    if top:
        files["Student Work/Working files/Ann Lee/Lab/a.ipynb"] = earning(9)
    run_unrun(tmp_path, files)
    graded = results(tmp_path / "out")
    assert [r["student"] for r in graded.values()] == ["Ann Lee"] * 4 + ["Bob Ray"]
    assert [name.split("/")[-2] for name, r in graded.items() if r["counted"]] == [
        *("Version 10", "Version 1")
    ]


@pytest.mark.parametrize("roster", ["", "Ann Lee,1", "Ann Lee,1\nAnn Lee,2"])
def test_two_students_with_one_name_both_count(tmp_path, roster):
    hand_in(tmp_path, {"r.csv": f"name,code\n{roster}".encode()})
    files = {"a": earning(1, "1", "Ann Lee"), "b": earning(2, "2", "Ann Lee")}
    files["c"] = earning(3, "01", "Lee Ann")
    run_unrun(tmp_path, files, *["--roster", tmp_path / "r.csv"] * bool(roster))
    found = students(tmp_path)
    assert [each[1] for each in found] == [False, True, True]
    assert ("same-name" in found[1]) == ("\n" not in roster)


@pytest.mark.parametrize(
    "typed, enrolled, is_same",
    [
        ("Іванов Іван", "Иванов Иван Ильич", True),
        ("Iванов Євген", "Иванов Евгений", True),
        ("Іванов", "Иванов Иван", True),
        ("Олексій Іванов", "Иванов Алексей", True),
        ("Іванов І. І.", "Иванов Иван Ильич", True),
        ("Ivanov Ivan", "Иванов Иван", True),
        ("Іванов Петро", "Иванов Иван", False),
        ("Петров Иван", "Иванов Иван", False),
        ("Петренко Иван", "Шевченко Иван", False),
        ("Коваленко Иван", "Кононенко Иван", False),
        ("І. І.", "Иванов Иван", False),
    ],
)
def test_another_spelling_is_no_code_mismatch(tmp_path, typed, enrolled, is_same):
    hand_in(tmp_path, {"r.csv": f"name,code\n{enrolled},7".encode()})
    run_unrun(tmp_path, {"a": earning(1, "7", typed)}, "--roster", tmp_path / "r.csv")
    assert students(tmp_path) == [(enrolled, True) if is_same else (typed, True, "code-mismatch")]


def test_the_worksheet_takes_no_loose_spelling():
    assert names.same_name("Іванов Іван", "Иван Иванов")
    assert not any(names.same_name("Иванов Иван", x) for x in ("Иванова Иванна", "Иванов", ""))
