"""Files that cannot be graded, labs left out of the worksheet, and slow checks."""

import pytest
from grade.kit import Work, zipped

from relkit import course
from relkit.teacher.grade import filling, marking, pages
from relkit.teacher.grade.intake import uploads
from relkit.teacher.grade.job import Run
from relkit.teacher.grade.rows import read_rows
from relkit.teacher.grade.worksheet import read_worksheet


@pytest.fixture(scope="module")
def rows(tmp_path_factory):
    no_code = Work(lang="ru")
    no_code.cells[no_code.find("CODE = ")].source = ""
    sent = {
        (1, "uk.ipynb"): Work(lang="uk"),
        (1, "markov.ipynb"): Work(lab="markov", lang="uk", solved=False),
        (2, "also.ipynb"): Work(lang="uk"),
        (3, "no-code.ipynb"): no_code,
        (3, "empty.ipynb"): b"",
        (4, "report.pdf"): b"%PDF",
        (5, "damaged.zip"): b"PK",
    }
    path = tmp_path_factory.mktemp("problems") / "moodle.zip"
    path.write_bytes(zipped({f"A_{n}_assignsubmission_file/{f}": v for (n, f), v in sent.items()}))
    return {row.parts[-1]: row for row in read_rows(uploads(path))[0]}


@pytest.mark.parametrize(
    ("file", "lang"), [("empty.ipynb", "ru"), ("report.pdf", "uk"), ("damaged.zip", "uk")]
)
def test_a_file_of_no_lab_is_explained_in_every_language(rows, file, lang):
    row = rows[file]
    assert row.lang == lang and not row.problem.isascii()
    assert all(note.isascii() for note in row.flags.values())
    page = pages.feedback(row, row.marking)
    assert len({text for text in row.problems.values() if text in page}) == 3


def test_a_lab_without_a_code_is_explained_in_its_own_language(rows):
    page = pages.feedback(rows["no-code.ipynb"], marking.Marking())
    assert "шифр" in page and "student code" not in page


def test_the_teacher_is_told_what_the_worksheet_leaves_out(rows, tmp_path):
    path = tmp_path / "Grades.csv"
    lines = ["Identifier,Grade,Maximum grade", *(f"Participant {n},,10" for n in range(1, 6))]
    path.write_text("\n".join(lines), encoding="utf-8")
    for file, row in rows.items():
        row.student, row.counted = file, bool(row.notebook)

    def warnings(*labs):
        return filling.write_worksheet(tmp_path, list(rows.values()), read_worksheet(path), labs)

    assert "is for redundancy, and leaves out markov" in warnings()[0]
    assert "Given 0 for markov, with no notebook: also.ipynb." in warnings("redundancy", "markov")


@pytest.mark.parametrize(("seconds", "judged"), [(1000, 4), (-1, 2)])
def test_past_its_time_only_the_last_checks_are_judged(monkeypatch, seconds, judged):
    monkeypatch.setattr(marking, "_REPLAY_SECONDS", seconds)
    tries = [("ceiling", 1), ("why_cold_wins", 1), ("ceiling", 40), ("why_cold_wins", 2)]
    run = Run([{"task": task, "answer": answer, "calls": {}} for task, answer in tries])
    sheet = marking._replayed(course.load("redundancy", 1), "0457", "en", run)
    assert (len(sheet.log), sheet.score) == (judged, 2)
