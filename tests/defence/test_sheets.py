"""`relkit defence`, and practice for it."""

import json
import re
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree
from dataclasses import replace

import pytest
from commands import refusal, relkit

from relkit import course, i18n, open_lab
from relkit.teacher import lesson
from relkit.teacher.defence.moodle import quiz
from relkit.teacher.defence.pdf import typeset
from relkit.workbook import Draw, Lab, Problem, ProblemKind
from relkit.workbook.problems import as_html, written

NAME = '#x $y$ <b> *z* @a \\ "q" // r'


def sheets(tmp_path, *args, secret="blue kettle"):
    relkit("defence", *args, "--secret", secret, "--out", out := tmp_path / "sheets.json")
    return json.loads(out.read_bytes())


def text_of(pdf, *options):
    if not shutil.which("pdftotext"):
        pytest.skip("poppler is not installed")
    command = ["pdftotext", *options, pdf, "-"]
    return subprocess.run(command, capture_output=True, check=True).stdout.decode("utf-8")


def pages(pdf):
    return text_of(pdf).split("\f")[:-1]


@pytest.mark.parametrize("spec", course.labs(), ids=lambda spec: spec.folder.name)
def test_every_lab_has_enough_and_its_notebook_ends_with_the_questions(spec):
    assert len({kind.title for kind in spec.problems}) >= 6 and len(spec.open_questions) >= 8
    assert any(kind.own for kind in spec.problems)
    ending = "\n".join(cell.source for cell in lesson.render(spec).cells[-3:])
    assert all(as_html(each.text) in ending for each in spec.open_questions)
    assert not [each for each in spec.open_questions if each.answer in ending]
    assert "(terms.md)" in ending and "lab.practice()" in ending


def test_the_code_and_the_secret_fix_the_sheet(tmp_path):
    first = sheets(tmp_path, "0457")
    assert [each["lab"] for each in first] == [spec.name for spec in course.labs()]
    again = sheets(tmp_path, "12", "457")[1::2]
    assert [each["problems"] for each in again] == [each["problems"] for each in first]
    for other in (sheets(tmp_path, "0457", secret="blue kettle."), sheets(tmp_path, "1457")):
        assert all(a["problems"] != b["problems"] for a, b in zip(first, other, strict=True))
    for sheet, translated in zip(first, sheets(tmp_path, "0457", "--lang", "uk"), strict=True):
        assert len({problem["kind"] for problem in sheet["problems"]}) == 3
        assert sheet["problems"][-1]["own"] and len(sheet["questions"]) == 2
        for ours, theirs in zip(sheet["problems"], translated["problems"], strict=True):
            assert ours["answer"] == theirs["answer"] and re.search("[а-я]", theirs["text"])


def test_the_numbers_are_the_same_in_every_release():
    draw = Draw("pinned")
    assert (draw.number(1, 9, 3), draw.whole(1, 1000), draw.sample("abcd", 2)) == (
        8.67,
        315,
        ["d", "c"],
    )


def test_with_no_secret_the_command_says_why_it_needs_one(tmp_path):
    for secret in ([], ["--secret", " "]):
        said = refusal("defence", "27", "--lab", "laws", *secret, "--out", tmp_path / "a.pdf")
        assert "Students have this program too" in said
    assert ".xml" in refusal("defence", "27", "--secret", "s", "--out", tmp_path / "a.docx")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("lang", ["en", "uk", "ru"])
def test_a_sheet_is_one_page_without_answers_and_a_name_stays_text(tmp_path, lang):
    quoted = NAME.replace('"', '""')
    (roster := tmp_path / "class.csv").write_text(f'name,code\n"{quoted}",27\nОля,41\n', "utf-8")
    options = ("--roster", roster, "--lang", lang)
    relkit("defence", *options, "--secret", "blue kettle", "--out", tmp_path / "day.pdf")
    printed, key = pages(tmp_path / "day.pdf"), " ".join(pages(tmp_path / "day-key.pdf"))
    assert len(printed) == 20 and NAME in printed[0] and NAME in key and "Оля" in printed[1]
    for sheet, page in zip(sheets(tmp_path, *options), printed, strict=True):
        answers = [written(problem["answer"]) for problem in sheet["problems"]]
        assert all(answer in key for answer in answers)
        assert not [answer for answer in answers if len(answer) > 5 and answer in page]
        assert "blue kettle" not in page


def test_a_power_of_a_power_is_raised_twice_on_paper(tmp_path):
    problem = {"text": "base ^(upper ^(top))", "own": False, "unit": "", "tolerance": 1}
    paper = {"code": "27", "lab": "lab", "problems": [problem], "questions": []}
    (pdf := tmp_path / "a.pdf").write_bytes(typeset([paper], {"lab": "Lab"}, key=False))
    boxes = text_of(pdf, "-bbox")
    feet = {word: float(y) for y, word in re.findall(r'yMax="([\d.]+)">[^<\w]*(\w+)', boxes)}
    assert feet["base"] - 2 > feet["upper"] > feet["top"] + 2


def test_a_sheet_says_which_answers_are_exact_and_keeps_a_value_on_one_line(tmp_path):
    values = [f"{'w' * (n % 7)} b = {n} h, 1/год, χ²(0.95; 8)" for n in range(40)]
    problems = [
        {"text": " ".join(values), "own": False, "unit": "cats", "tolerance": 0.1},
        {"text": "Count them.", "own": False, "unit": "dogs", "tolerance": 0.0},
    ]
    paper = {"code": "27", "lab": "lab", "problems": problems, "questions": []}
    (pdf := tmp_path / "a.pdf").write_bytes(typeset([paper], {"lab": "Lab"}, key=False))
    text = re.sub(r"[^\S\n]+", " ", text_of(pdf, "-layout").replace("\u2060", ""))
    assert "Answer: cats" in text and "Exact answer: dogs" in text
    for whole in (r"b = \d+ h", "1/год", r"\(0.95; 8\)"):
        assert len(re.findall(whole, text)) == len(values)


def test_the_xml_has_a_category_of_numerical_questions_for_each_kind(tmp_path):
    out = tmp_path / "quiz.xml"
    relkit("defence", "--lab", "redundancy", "--secret", "s", "--variants", 9, "--out", out)
    assert out.read_bytes().startswith(b"<?xml")  # Moodle refuses anything before it
    categories = {}
    for question in ElementTree.parse(out).getroot():
        if question.get("type") == "category":
            members = categories[question.findtext("category/text")] = []
            continue
        assert question.get("type") == "numerical" and question.findtext("name/text")
        assert question.find("questiontext").get("format") == "html"
        members.append(question.findtext("questiontext/text"))
        ElementTree.fromstring(members[-1])  # well-formed, with powers raised and not in TeX
        assert not re.search(r"\^\(|\$|\\\(", members[-1])
        right, usual = question.findall("answer")
        assert (right.get("fraction"), usual.get("fraction")) == ("100", "0")
        answer, margin = float(right.findtext("text")), float(right.findtext("tolerance"))
        assert 0 < margin <= 0.0201 * abs(answer) or (margin == 0 and answer.is_integer())
        assert abs(float(usual.findtext("text")) - answer) > 2 * margin
    assert len(categories) == len(course.load("redundancy").problems)
    assert all(name.startswith("$course$/top/Lab 1. ") for name in categories)
    assert all(7 <= len(set(texts)) == len(texts) <= 9 for texts in categories.values())


def test_a_teachers_lab_may_have_problems_or_none(tmp_path):
    relkit("init", tmp_path)
    relkit("new-lab", "pumps", "--course", tmp_path)
    options = ("27", "--lab", "pumps", "--course", tmp_path)
    ((problem,),) = (sheet["problems"] for sheet in sheets(tmp_path, *options))
    count, p = map(float, re.findall(r"\d[\d.]*\d|\d", problem["text"]))
    assert problem["answer"] == pytest.approx(p**count)
    tasks = tmp_path / "pumps" / "tasks.py"
    text = re.sub(r"    (problems|open_questions)=.*\n", "", tasks.read_text("utf-8"))
    tasks.write_text(text, "utf-8")
    assert "no problems" in refusal(
        "defence", *options, "--secret", "s", "--out", tmp_path / "a.pdf"
    )
    assert "pumps" not in [sheet["lab"] for sheet in sheets(tmp_path, "27", "--course", tmp_path)]


def test_practice_goes_through_the_kinds_and_earns_no_marks():
    lab = open_lab("redundancy", "27", edition=2)
    tried = [lab.practice() for _kind in range(2 * len(course.load("redundancy").problems))]
    assert len({each.text for each in tried}) == len(tried)
    for each in tried:
        problem = each._problem
        assert each.check(...).status == "unanswered"
        assert each.check(problem.answer + 0.9 * problem.margin).status == "correct"
        assert each.check(problem.wrong).message == problem.says(problem.reveals)
        last = each.check(problem.answer + 1.1 * (problem.margin or 1))
        assert last.status == "wrong" and problem.says(problem.working) in last.message
    assert lab._sheet.log == []


def lab_with(problem):
    return replace(course.load("laws"), problems=[ProblemKind("Kind", lambda draw, s: problem)])


def moodle_question(spec):
    return ElementTree.fromstring(quiz([spec], "s", 1)).find("question[@type='numerical']")


@pytest.mark.parametrize(
    ("answer", "wrong", "near", "far"), [(4e4, 2.5e-5, 2.54e-5, 700), (2.5e-5, 4e4, 40_700, 41_000)]
)
def test_the_usual_wrong_answer_is_known_within_its_own_margin(answer, wrong, near, far):
    spec = lab_with(Problem("Find it.", "So.", answer, {}, wrong=wrong, reveals="Upside down."))
    assert Lab(spec, "27").practice().check(near).message == "Upside down."
    assert "Upside down." not in Lab(spec, "27").practice().check(far).message
    margins = [float(each.text) for each in moodle_question(spec).iter("tolerance")]
    assert margins == pytest.approx([0.02 * answer, 0.02 * wrong])


@pytest.mark.parametrize(
    ("lang", "answer", "probability", "note"),
    [
        ("en", 13, False, "The answer must be exact."),
        ("uk", 13, False, "Відповідь має бути точною."),
        ("ru", 13, False, "Ответ должен быть точным."),
        ("en", 13.0, False, "Checked to 2%."),
        ("uk", 13.0, False, "Допустима похибка: 2%."),
        ("en", 0.99, True, "Checked to 2% of the probability or its complement: do not round."),
    ],
)
def test_practice_and_moodle_say_how_closely_an_answer_is_checked(lang, answer, probability, note):
    spec = lab_with(Problem("Find it.", "So.", answer, {}, probability=probability))
    practice = Lab(spec, "27", lang).practice()
    with i18n.language(lang):
        in_moodle = moodle_question(spec).findtext("questiontext/text")
    assert repr(practice) == f"Find it. {note}"
    assert practice._repr_html_() == in_moodle == f"<p>Find it. {note}</p>"


def test_numbers_and_powers_are_written_as_on_paper():
    assert written([2.5e-5, -0.25, 12, 123456.7, 0.9999993]) == (
        "2.5·10⁻⁵; −0.25; 12; 123457; 0.9999993"
    )
    assert as_html("t < e^(−(t/a)^(b))") == "t &lt; e<sup>−(t/a)<sup>b</sup></sup>"
    assert Problem("", "", 0.999, {}, probability=True).margin == pytest.approx(2e-5)
    assert Problem("", "", 7, {}).margin == 0


def test_the_page_of_terms_has_the_same_parts_in_each_language():
    def outline(text):
        return re.findall(r"^(?:#+ |\|)", text, re.MULTILINE), text.count("**"), text.count("|")

    assert outline(lesson.terms("en")) == outline(lesson.terms("uk")) == outline(lesson.terms("ru"))
