"""What every kind of problem must do, for a thousand seeds."""

import math
import re
from functools import cache

import pytest

from relkit import course, i18n
from relkit.workbook import Draw
from relkit.workbook.problems import as_html
from relkit.workbook.sheet import Sheet

SEEDS = 1000


@cache
def scope(lab, ending):
    return Sheet(course.load(lab), ending).reference


def confirm(lab, kind, another_way):
    """`another_way(**values)` gets only what the paper prints, and must reach the same answer."""
    texts, answers = set(), set()
    for seed in range(SEEDS):
        problem = kind.pose(Draw(str(seed)), scope(lab, seed % 100))
        assert 1e-9 < abs(problem.answer) < 1e9, problem
        assert not problem.probability or 0 < problem.answer < 1, problem
        assert math.isfinite(problem.wrong) and problem.reveals, problem
        printed = {n: v for n, v in problem.values.items() if f"{{{n}}}" in problem.text}
        for value in printed.values():
            for number in value if isinstance(value, list | tuple) else [value]:
                assert isinstance(number, str) or float(f"{number:.5g}") == number, problem
        expected = pytest.approx(problem.answer, abs=problem.margin / 10, rel=1e-12)
        assert another_way(**printed) == expected, problem
        texts.add(problem.says())
        answers.add(problem.answer)
    assert len(texts) >= SEEDS / 4 and len(answers) >= 10
    for lang in i18n.LANGUAGES:
        with i18n.language(lang, course.load(lab).folder):
            for seed in range(100):
                problem = kind.pose(Draw(str(seed)), scope(lab, seed))
                parts = [problem.says(each) for each in (None, problem.working, problem.reveals)]
                assert not re.search(r"[{}$\\`]|\^\(", as_html(" ".join(parts))), parts
                assert len(parts[0]) <= 650, parts[0]
