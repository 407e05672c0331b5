import re

from relkit import course
from relkit.workbook.sheet import Sheet

INTRO = course.load("intro")


def test_the_table_of_labs_gives_each_labs_title_and_file():
    text = (INTRO.folder / "lesson.md").read_text(encoding="utf-8")
    labs = map(course.load, course.names())
    assert set(re.findall(r"^\| \[(.+?)\]\((.+?)\)", text, re.MULTILINE)) == {
        (f"{lab.number}. {lab.title}", f"{lab.number:02}-{lab.name}.ipynb") for lab in labs
    }


def test_the_last_of_five_lamps_lasts_137_sixtieths_of_a_mean_life():
    assert Sheet(INTRO, "40").check("last_lamp", 1200 * 137 / 60).status == "correct"
