"""The command on a whole class: the roster, Moodle, Canvas, and an interrupted run."""

import signal
import subprocess
import sys
import time
import zipfile

import psutil
import pytest
from commands import refusal, relkit
from grade.kit import FULL, LAB, Work, hand_in, read_csv, results, zipped

from relkit import course
from relkit.errors import InputError
from relkit.tables import Student
from relkit.teacher.grade import flags, intake, sheets
from relkit.teacher.grade.rows import read_rows
from relkit.teacher.grade.worksheet import read_worksheet

HEADER = (
    "Идентификатор,Полное имя,Статус,Оценка,Максимальная оценка,Оценка может быть изменена,"
    "Последнее изменение (ответ),Последнее изменение (оценка),Отзыв в виде комментария"
)
ENGLISH = "Identifier,Full name,Status,Grade,Maximum grade,Feedback comments"


def compared(tmp_path, files, roster=()):
    rows = read_rows(intake.uploads(hand_in(tmp_path, files)))[0]
    students = [Student(name, code, "", row) for row, (name, code) in enumerate(roster)]
    absent = flags.compare(rows, students)
    return {row.file: row for row in rows}, [student.name for student in absent]


def test_a_moodle_class(tmp_path):
    folder = "{}_assignsubmission_file/".format
    files = {
        folder("Иван Петров_11") + "a.ipynb": Work("101", solved=False),
        folder("Иван Петров_11") + "b.ipynb": Work("101"),
        "Анна Орлова_12_assignsubmission_file_lab.zip": zipped(
            {"x.ipynb": Work("999", "Иван Петров").write("ceiling", "ceiling = 0")}
        ),
        folder("Олег Ким_13") + "lab.pdf": b"%PDF",
        folder("Юля Ли_14") + "lab.ipynb": Work("104", lab="markov", solved=False),
    }
    people = {11: "Иван Петров", 12: "Анна Орлова", 13: "Олег Ким", 14: "Юля Ли", 15: "Нет Файла"}
    lines = [f'Участник{n},{name},Сдано,,"5,00",Да,"1 мая, 10:00",-,' for n, name in people.items()]
    roster = "ФИО;Шифр;Группа\nПетров Иван Ильич;101;А-1\nОрлова Анна;102;А-1\nФайла Нет;105;А-1"
    given = {
        "class.zip": zipped(files),
        "sheet.csv": "\n".join([HEADER, *lines]).encode("utf-8-sig"),
        "roster.csv": roster.encode("cp1251"),
    }
    hand_in(tmp_path, given)
    out = tmp_path / "out"
    options = ["--roster", tmp_path / "roster.csv", "--worksheet", tmp_path / "sheet.csv"]
    run = relkit("grade", tmp_path / "class.zip", "--out", out, *options, "--workers", 1)

    assert "Left without a grade in the worksheet: Олег Ким, Юля Ли." in run.stderr
    before, after = read_csv(tmp_path / "sheet.csv"), read_csv(out / "moodle-worksheet.csv")
    out_of, scores = FULL + sum(LAB.hand_marks.values()), (FULL, FULL - LAB.points("ceiling"))
    scaled = [f"{5 * score / out_of:.2f}".replace(".", ",") for score in scores]
    assert [row[3] for row in after] == ["Оценка", *scaled, "", "", ""]
    assert [row[:3] + row[4:8] for row in after] == [row[:3] + row[4:8] for row in before]
    assert "PDF" in after[3][8] and "not the assigned lab" in after[4][8]

    anna, worse, better = list(results(out).values())[:3]
    assert (anna["student"], anna["group"], anna["code"]) == ("Орлова Анна", "А-1", "999")
    assert anna["flags"]["code-mismatch"] == "the roster has 102"
    assert (worse["counted"], better["counted"]) == (False, True)
    assert worse["flags"] == {"several-files": f"{better['file']} counts"}
    assert "Файла Нет (105)" in (out / "index.html").read_text(encoding="utf-8")
    with zipfile.ZipFile(out / "feedback.zip") as archive:
        assert archive.namelist() == [
            "Анна Орлова_12_assignsubmission_file_feedback-redundancy.html",
            folder("Иван Петров_11") + "feedback-redundancy.html",
            folder("Иван Петров_11") + "feedback-redundancy-2.html",
            folder("Олег Ким_13") + "feedback.html",
            folder("Юля Ли_14") + "feedback-markov.html",
        ]


def test_canvas_names_meet_the_roster(tmp_path):
    files = {"oneiljo_LATE_7_1234_a.ipynb": Work("1"), "roeann_8_1235_a.ipynb": Work("1")}
    rows, absent = compared(tmp_path, files, [("Jo O'Neil", "01"), ("Ann Roé", "02")])
    assert [(row.student, set(row.flags)) for row in rows.values()] == [
        ("Jo O'Neil", {"late", "shared-code"}),
        ("Ann Roé", {"code-mismatch", "shared-code"}),
    ]
    assert absent == []


def test_the_rules_for_codes(tmp_path):
    works = {
        "reordered": Work("0001", "ann  LEE"),
        "longer-name": Work("2", "Bob Karl Ray"),
        "nameless": Work("3"),
        "borrowed": Work("4", "Stranger"),
        "unknown": Work("77", "Nobody"),
        "namesake": Work("6", "Max Orr"),
        "example": Work("example", "Tim Low"),
    }
    names = ["Lee Ann", "Bob Ray", "Cy Fox", "Di Gray", "Max Orr", "Max Orr", "Tim Low"]
    roster = [(name, str(code)) for code, name in enumerate(names, 1)]
    rows, absent = compared(tmp_path, works, roster)
    assert {name: (row.student, *row.flags) for name, row in rows.items()} == {
        "reordered": ("Lee Ann",),
        "longer-name": ("Bob Ray",),
        "nameless": ("Cy Fox",),
        "borrowed": ("Stranger", "code-mismatch"),
        "unknown": ("Nobody", "not-on-roster"),
        "namesake": ("Max Orr",),
        "example": ("Tim Low", "code-mismatch", "example-code"),
    }
    assert absent == ["Di Gray", "Max Orr"]


def test_without_a_roster_names_tell_students_apart(tmp_path):
    works = {
        "a": Work("5", "Ann Lee"),
        "b": Work("5", "Lee Ann"),
        "c": Work("КН-6", "Bob"),
        "d": Work("06", "Eve"),
    }
    rows = compared(tmp_path, works)[0]
    assert [list(row.flags) for row in rows.values()] == [["several-files"]] * 2 + [
        ["shared-code"]
    ] * 2


@pytest.mark.parametrize(("in_lab", "in_opening"), [("Ann Lee", ""), ("", "Ann Lee")])
def test_the_opening_notebook_shares_no_code(tmp_path, in_lab, in_opening):
    works = {
        "opening": Work("5", in_opening, lab=course.INTRO),
        "first": Work("5", in_lab),
        "second": Work("5", in_lab, lab="markov"),
    }
    assert [row.flags for row in compared(tmp_path / "own", works)[0].values()] == [{}] * 3
    rows = compared(tmp_path / "shared", works | {"eve": Work("5", "Eve", lab="laws")})[0]
    flagged = {name for name, row in rows.items() if "shared-code" in row.flags}
    assert flagged == {"first", "second", "eve"}


def test_a_nameless_opening_notebook_adds_no_student_to_the_term(tmp_path):
    works = {
        "lab": Work("5", "Ann Lee"),
        "ann": Work("5", "", lab=course.INTRO),
        "other": Work("6", "", lab=course.INTRO),
    }
    rows = list(compared(tmp_path, works)[0].values())
    term = sheets.workbook(rows, dict.fromkeys(rows, ""), [])["Term"]
    assert [line[0] for line in term[1]] == ["Ann Lee", "other"]


def test_a_student_whose_code_another_used_stays_in_the_term(tmp_path):
    works = {"lab": Work("5", "Eve Fox"), "opening": Work("5", "", lab=course.INTRO)}
    rows, absent = compared(tmp_path, works, [("Ann Lee", "5"), ("Eve Fox", "6")])
    term = sheets.workbook(list(rows.values()), dict.fromkeys(rows.values(), ""), [])["Term"]
    assert ([line[0] for line in term[1]], absent) == (["Ann Lee", "Eve Fox"], [])


def test_opening_notebooks_are_no_copies(tmp_path):
    works = {name: Work(code, name, lab=course.INTRO) for name, code in [("Ann", "1"), ("Bo", "2")]}
    rows = read_rows(intake.uploads(hand_in(tmp_path, works)))[0]
    for row in rows:
        row.marking.answers = "the same five short answers"
    flags.compare(rows, [])
    assert [row.flags for row in rows] == [{}, {}]


def test_a_grade_is_never_above_the_maximum(tmp_path):
    text = f"{ENGLISH}\nParticipant 1,A,,,0.999,\nParticipant 2,B,,3,10,Good\nParticipant 3,C,,,10"
    hand_in(tmp_path, {"sheet.csv": text.encode()})
    marks = {"1": (3, 3), "3": (2, 3)}
    read_worksheet(tmp_path / "sheet.csv").write(tmp_path / "new.csv", marks, {})
    assert [row[3] for row in read_csv(tmp_path / "new.csv")[1:]] == ["0.99", "3", "6.67"]


def test_an_unknown_header_is_asked_for(tmp_path):
    path = hand_in(tmp_path, {"s.csv": b"ID,Name,Bewertung,Bestwertung\nTeilnehmer/in7,A,,10"})
    with pytest.raises(InputError, match="--grade-column. The columns are: ID, Name, Bewertung"):
        read_worksheet(path / "s.csv")
    sheet = read_worksheet(path / "s.csv", "bewertung", "4")
    assert (sheet.grade_column, sheet.maxima, sheet.participants) == (2, [10], ["7"])


@pytest.mark.parametrize(
    "body, cause",
    [
        ("Participant 1,A,,,,", "row 2: the maximum grade '' is not a positive number"),
        ("Participant 1,A,,,0.00,", "not a positive number"),
        ("Participant 1,A,,,10,\nTotal,,,,10,", "row 3: 'Total' is not an identifier"),
        ("Ann,A,,,10,", "not a Moodle grading worksheet"),
    ],
)
def test_a_bad_worksheet_stops_the_command_before_any_work(tmp_path, body, cause):
    hand_in(tmp_path, {"a.ipynb": Work(), "s.csv": f"{ENGLISH}\n{body}".encode()})
    options = ["--out", tmp_path / "out", "--worksheet", tmp_path / "s.csv"]
    assert cause in refusal("grade", tmp_path, *options)
    assert not (tmp_path / "out").exists()


def test_bad_arguments(tmp_path):
    out = tmp_path / "out"
    assert "no notebooks" in refusal("grade", tmp_path, "--out", out)
    assert "no file or folder" in refusal("grade", tmp_path / "nothing", "--out", out)
    hand_in(tmp_path, {"a.zip": b"not a zip", "grades.csv": b"code\n1"})
    assert "damaged" in refusal("grade", tmp_path / "a.zip", "--out", out)
    assert "is a file" in refusal("grade", tmp_path, "--out", tmp_path / "a.zip")
    roster = ["--roster", tmp_path / "grades.csv"]
    assert "overwrite" in refusal("grade", tmp_path, "--out", tmp_path, *roster)
    for seconds in ("0", "nan", "-1"):
        relkit("grade", tmp_path, "--out", out, "--cell-timeout", seconds, status=2)


@pytest.mark.parametrize("how", ["kill", "interrupt"])
def test_an_interrupted_run_resumes(tmp_path, how):
    if how == "interrupt" and sys.platform == "win32":
        pytest.skip("Windows cannot send Ctrl+C to one process")
    log, gate, out = tmp_path / "log", tmp_path / "gate", tmp_path / "in/out"

    def work(name, wait=""):
        note = f"with open({str(log)!r}, 'a') as log:\n    log.write({name!r})\n"
        return Work(name=name).up_to("t").add(note + wait)

    wait = f"import os, time\nwhile not os.path.exists({str(gate)!r}):\n    time.sleep(0.05)"
    folder = hand_in(tmp_path / "in", {"a": work("a"), "b": work("b", wait), "c": work("c")})
    arguments = ["grade", folder, "--out", out, "--sandbox", "off", "--workers", "1"]
    with subprocess.Popen(
        [sys.executable, "-m", "relkit", *map(str, arguments)],
        stderr=subprocess.PIPE,
        preexec_fn=hear_ctrl_c if how == "interrupt" else None,
    ) as first:
        while not (log.exists() and log.read_bytes() == b"ab"):
            assert first.poll() is None, first.stderr.read()
            time.sleep(0.05)
        family = psutil.Process(first.pid).children(recursive=True)
        first.kill() if how == "kill" else first.send_signal(signal.SIGINT)
        said = first.communicate()[1]
    assert how == "kill" or (first.returncode == 130 and b"Traceback" not in said)
    assert b"WITHOUT a sandbox" in said
    while any(map(is_running, family)):
        assert time.time() - log.stat().st_mtime < 25, "a process outlived the grader"
        time.sleep(0.05)

    gate.touch()
    assert "Kept from an earlier run: 1." in relkit(*arguments).stdout
    assert log.read_bytes() == b"abbc"
    assert {name: r["score"] for name, r in results(out).items()} == {"a": 2, "b": 2, "c": 2}
    if how == "kill":  # a file is replaced and another withdrawn
        hand_in(folder, {"a": work("A")})
        (folder / "c").unlink()
        relkit(*arguments)
        assert log.read_bytes() == b"abbcA" and len(list(out.glob("feedback/*"))) == 2


def hear_ctrl_c():
    """A test run that was started in the background hands down an ignored SIGINT."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
