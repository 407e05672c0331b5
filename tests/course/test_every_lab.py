"""What every lab must do. A new folder under course/ is held to all of this."""

import json
from collections import Counter

import numpy as np
import pytest
from solving import ENDINGS, SOME_CODES, run_lab, solved_statuses, statuses

from relkit import course
from relkit.teacher import key, lesson
from relkit.workbook import Select, Slider
from relkit.workbook.content import bundles
from relkit.workbook.sheet import Sheet
from relkit.workbook.task import plain

pytestmark = pytest.mark.filterwarnings("ignore:FigureCanvasAgg is non-interactive")


@pytest.fixture(params=course.names(with_intro=True), ids=lambda name: name.replace("-", "_"))
def spec(request):
    return course.load(request.param)


EDITIONS = [each for name in course.names(with_intro=True) for each in course.editions(name)]


@pytest.fixture(params=EDITIONS, ids=lambda each: f"{each.folder.name}-{each.edition}")
def edition(request):
    return request.param


@pytest.fixture
def exhaustive(request):
    return request.config.getoption("--exhaustive")


@pytest.fixture
def codes(exhaustive):
    return ["example", *ENDINGS] if exhaustive else SOME_CODES


def checked_tasks(spec):
    return [task for task in spec.tasks if not task.reviewed]


def test_the_solution_passes_for_every_ending(spec, exhaustive):
    for code in ["example", *ENDINGS, "КН-21/0457"]:
        sheet = run_lab(spec, code, views=exhaustive or code in ("example", "27"))
        failed = {n: v.message for n, v in sheet.verdicts.items() if v.status == "wrong"}
        assert statuses(sheet) == solved_statuses(spec), (code, failed)


def test_a_blank_lab_runs_and_earns_nothing(spec):
    for code in ("example", "27"):
        sheet = run_lab(spec, code, solved=False, views=True)
        assert statuses(sheet) == dict.fromkeys(spec.by_name, "unanswered")
        assert sheet.score == 0


def test_every_task_has_a_check_cell_and_an_answer_cell(spec):
    assert list(lesson.check_expressions(spec)) == list(spec.by_name)
    marked = {cell.metadata.get("relkit", {}).get("task") for cell in lesson.render(spec).cells}
    assert marked - {None} == set(spec.by_name)


def test_a_slightly_wrong_answer_is_refused(edition, codes):
    for code in codes:
        sheet = Sheet(edition, code)
        s = sheet.reference
        for task in checked_tasks(edition):
            verdict = sheet.check(task.name, task.near_miss(s[task.name], s))
            assert verdict.status == "wrong" and verdict.message, (code, verdict.task)
            assert sheet.check(task.name, s[task.name]).status == "correct", (code, task.name)


def test_each_listed_mistake_gets_its_hint(edition, codes):
    """For some codes a mistake changes nothing, or gives the same result as another one."""
    tried, recognised = Counter(), Counter()
    for code in codes:
        sheet = Sheet(edition, code)
        s = sheet.reference
        for task in checked_tasks(edition):
            hints = [mistake.hint for mistake in task.mistakes]
            for index, mistake in enumerate(task.mistakes):
                with np.errstate(all="ignore"):
                    value = mistake.compute(s)
                label = (task.name, index, mistake.hint)
                tried[label] += value is not None
                if value is not None:
                    verdict = sheet.check(task.name, value)
                    recognised[label] += (verdict.status, verdict.message) == (
                        "wrong",
                        hints[index],
                    )
                    assert verdict.status == "correct" or verdict.message in hints, (code, label)
            sheet.check(task.name, s[task.name])
    assert [label for label in tried if recognised[label] < max(1, tried[label] / 2)] == []


def test_each_alternative_earns_full_marks(edition, codes):
    for code in codes:
        sheet = Sheet(edition, code)
        for task in checked_tasks(edition):
            for alternative in task.accept:
                if (value := alternative.compute(sheet.reference)) is not None:
                    assert sheet.check(task.name, value).status == "correct", (code, task.name)
            sheet.check(task.name, sheet.reference[task.name])


@pytest.mark.parametrize(
    "junk",
    [None, "word", -1, 0, float("nan"), [], [[1, 2], [3]], {"a": 1}, {1, 2}, object(), len, [None]],
    ids=lambda junk: type(junk).__name__,
)
def test_junk_gets_a_verdict_and_breaks_nothing_later(edition, junk):
    sheet = Sheet(edition, "27")
    for task in edition.tasks:
        assert sheet.check(task.name, junk).status != "carried", task.name
    for task in checked_tasks(edition):
        assert sheet.check(task.name, sheet.reference[task.name]).status == "correct", task.name


def test_the_log_replays_to_the_same_verdicts(edition):
    live, replayed = Sheet(edition, "27"), Sheet(edition, "27")
    s = live.reference
    for index, task in enumerate(checked_tasks(edition)):
        live.check(task.name, s[task.name] if index % 2 else task.near_miss(s[task.name], s))
    for entry in json.loads(json.dumps(live.log, allow_nan=False)):
        replayed.replay(entry)
    assert replayed.verdicts == live.verdicts


def test_views_draw_at_the_ends_of_their_controls(spec):
    s = Sheet(spec, "27").reference
    for view in spec.views.values():
        controls = view.controls(s) if callable(view.controls) else view.controls
        for end in (0, -1) if controls else ():
            values = {name: ends(control)[end] for name, control in controls.items()}
            assert bundles(view.draw(s, **values))
        for control in controls.values():
            assert control.widget().value == control.value


def ends(control):
    if isinstance(control, Slider):
        return control.low, control.high
    return list(control.options) if isinstance(control, Select) else (False, True)


def test_students_get_different_data_and_a_key(spec):
    data = {json.dumps(plain(Sheet(spec, code).given)) for code in ENDINGS}
    assert len(data) == 100 or spec.name == course.INTRO
    answers = json.loads(json.dumps(key.entry(spec, "27"), allow_nan=False))["answers"]
    assert set(answers) >= {task.name for task in checked_tasks(spec)}


@pytest.mark.parametrize(
    ("lab", "name", "answer", "ending"),
    [
        ("life-test", "supplier_decision", [3000, 1500, True], "; buy = True"),
        ("empirical", "design_test", [0.07, False], "; rejected = False"),
        ("empirical", "chi_square", [1, 1, np.True_], "freedom = 1; rejected = True"),
        ("records", "evidence", [0.5, False], "; proved = False"),
        ("records", "evidence", [0.5, 2], "; proved = 2"),
    ],
)
def test_a_decision_is_shown_as_true_or_false(lab, name, answer, ending):
    task = course.load(lab).task(name)
    assert task.shown(task.read(answer), None).endswith(ending)
