"""Lab 3's second test, whose plan is the student's own."""

import re

import numpy as np
import pytest
from scipy import stats
from solving import ENDINGS, run_cells

from relkit import course
from relkit.course.life_test import supplier, supplier_tasks, worked
from relkit.teacher import lesson, notebooks
from relkit.workbook import StudentCode
from relkit.workbook.sheet import Sheet

LAB = course.load("life-test")
ONE_OF_EACH = ENDINGS[: len(supplier.VARIANTS)]


def run_stand(story, fails):
    """Play a report's own words hour by hour. `fails(hour, place, age)` says when a fan fails.

    Gives the failure hours, the ages at failure, the other fans' ages, and the hours worked.
    """

    def numbers(pattern):
        found = re.search(pattern, story)
        return [int(each) for each in found.groups()] if found else None

    (places,) = numbers(r"has (\d+) places")
    last_hour = numbers(r"(?:end at|later than) hour (\d+)")
    last_failure = numbers(r"failure number (\d+)")
    late = numbers(r"places (\d+) to (\d+) came late.* hour (\d+)")
    taken = numbers(r"At hour (\d+) the fans in places (\d+) to (\d+)")
    dark = numbers(r"off from hour (\d+) to hour (\d+)")
    ages = dict.fromkeys(range(1, places + 1), 0)
    log, failed, hour, total = [], [], 0, 0
    while [hour] != last_hour and [len(log)] != last_failure:
        hour += 1
        for place in list(ages):
            if (
                (dark and dark[0] < hour <= dark[1])
                or (late and late[0] <= place <= late[1] and hour <= late[2])
                or (taken and taken[1] <= place <= taken[2] and hour > taken[0])
            ):
                continue
            ages[place] += 1
            total += 1
            if fails(hour, place, ages[place]):
                log.append(hour)
                failed.append(ages.pop(place))
                if "replaced by a new one" in story:
                    ages[place] = 0
    return log, sorted(failed), sorted(filter(None, ages.values())), total


def test_every_students_answers_agree_with_a_stand_run_hour_by_hour():
    for code in ["example", *ENDINGS]:
        s = Sheet(LAB, code).reference
        events = set(zip(s.log_hours.tolist(), s.log_places.tolist(), strict=True))
        story = supplier.plan_of(s.code).story()
        log, *sample, total = run_stand(story, lambda h, p, age, events=events: (h, p) in events)
        assert log == s.log_hours.tolist(), code
        assert sample == [each.tolist() for each in s["supplier_sample"]], code
        assert total == s["supplier_total"](s.log_hours), code


@pytest.mark.parametrize("code", ["example", *ONE_OF_EACH])
def test_the_total_time_holds_for_the_other_logs_of_the_plan(code):
    plan = supplier.plan_of(StudentCode.parse(code))
    for hours in plan.other_logs():
        events = {(hour, place) for place, hour in enumerate(hours.tolist(), 1)}
        log, *_sample, total = run_stand(plan.story(), lambda h, p, age, e=events: (h, p) in e)
        assert (log, total) == (hours.tolist(), plan.total_time(hours))


def test_the_decision_agrees_with_scipy_and_goes_both_ways():
    decisions = [Sheet(LAB, code).reference["supplier_decision"] for code in ENDINGS]
    assert 30 <= sum(buy for _claimed, _mean, buy in decisions) <= 70
    assert all(claimed > mean for claimed, mean, _buy in decisions)
    s = Sheet(LAB, "27").reference
    failed, unfailed = s["supplier_sample"]
    found = stats.weibull_min.fit(stats.CensoredData(failed, right=unfailed), floc=0)
    assert s["supplier_decision"][1] == pytest.approx(stats.weibull_min.mean(*found), rel=1e-4)


def test_the_example_with_another_code_earns_at_most_70_per_cent():
    sources = notebooks.code_sources(lesson.render(LAB, "example", solved=True))
    sources = [cell for cell in sources if "plt." not in cell and '"error_figure"' not in cell]
    for code in ONE_OF_EACH:
        sheet = run_cells([cell.replace('"example"', f'"{code}"') for cell in sources])[0]
        assert sheet.score + LAB.points("error_figure") <= 0.7 * LAB.max_score, code


def test_one_students_total_time_suits_no_other():
    sheets = [Sheet(LAB, code) for code in ENDINGS]
    for own, sheet in enumerate(sheets):
        names = {"np": np}
        exec(worked.total_time(sheet.reference), names)
        for step in (1, 2, 6, 18, 36):  # neighbours, and those with the same kind of plan
            other = sheets[(own + step) % 100]
            assert other.check("supplier_total", names["total_time"]).status == "wrong"


@pytest.mark.parametrize("code", ONE_OF_EACH)
def test_a_typed_number_passes_only_where_the_total_is_fixed(code):
    sheet = Sheet(LAB, code)
    s = sheet.reference
    own = s["supplier_total"](s.log_hours)
    verdict = sheet.check("supplier_total", lambda log: own)
    assert (verdict.status == "correct") == (s["supplier_plan"] == "NRT")


def test_overlooking_the_mishap_costs_once():
    sheet = Sheet(LAB, "27")
    plan = supplier_tasks.no_incident(supplier.plan_of(sheet.code))
    sample = plan.sample(supplier.log_of(sheet.code))
    assert sheet.check("supplier_sample", sample).status == "wrong"
    assert "mishap" in sheet.check("supplier_total", plan.total_time).message
    assert sheet.check("supplier_sample", sample).status == "carried"


def test_a_sample_is_read_in_any_order_and_its_faults_are_named():
    sheet = Sheet(LAB, "27")
    failed, unfailed = (each.tolist() for each in sheet.reference["supplier_sample"])
    assert sheet.check("supplier_sample", (failed[::-1], np.array(unfailed))).status == "correct"
    for answer, words in [
        ([failed, [*unfailed, 0]], "never worked"),
        ([failed, unfailed[1:]], "In `unfailed` a fan is missing"),
        ([[7, *failed[1:]], unfailed], "`failed` holds 7,"),
        (failed + unfailed, "Two lists"),
    ]:
        assert words in sheet.check("supplier_sample", answer).message


def test_the_second_hint_names_the_place_of_a_missing_fan():
    s = Sheet(LAB, "00").reference  # [NUT], and the fan in place 4 fails first
    failed, unfailed = s["supplier_sample"]
    answer = [failed[failed != s.log_hours[0]], unfailed]
    assert "place 4 " in LAB.task("supplier_sample").locate(answer, None, s)


@pytest.mark.parametrize("typed", ["[NU(r,T)]", "nu(r, t)", "[N, Б, (r, T)]"])
def test_a_plans_name_is_read_as_books_write_it(typed):
    assert Sheet(LAB, "04").check("supplier_plan", typed).status == "correct"


def test_slips_about_a_pause_are_named():
    sheet = Sheet(LAB, "3186")  # 2 of 12 places are empty when the power is off for 160 hours

    def reply(places):
        return sheet.check("supplier_total", lambda log: sum(log) + 4 * log[-1] - 160 * places)

    assert "empty by then" in reply(12).message
    assert "right for your own log, but not" in reply(10).message
