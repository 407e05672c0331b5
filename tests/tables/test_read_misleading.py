"""Files whose plain reading gives numbers that look fine and are wrong."""

import pytest

from relkit import InputError
from relkit.tables import read_edges, read_sample


@pytest.mark.parametrize(
    ("name", "one_failed"),
    [
        ("status (1=censored)", False),
        ("Status (0 - failed, 1 - suspended)", False),
        ("Status (failed = 0, censored = 1)", False),
        ("Статус (1 – работает, 0 – отказ)", False),
        ("Стан (0: відмова)", False),
        ("Failed (0 = yes)", False),
        ("censor (0=censored)", True),
        ("Failed (1 = yes, 0 = no)", True),
        ("Failed (0-1)", True),
        ("Censored (1 = yes)", False),
    ],
)
def test_a_legend_in_the_header_is_followed(saved, name, one_failed):
    sample = read_sample(saved(f"time;{name}\n5;1\n6;0\n"))
    assert sample.failed.tolist() == [one_failed, not one_failed]


def test_a_legend_that_is_not_understood_must_be_settled(saved):
    path = saved("time;Status (1 = removed)\n5;1\n6;0\n")
    with pytest.raises(InputError, match="What does 1 mean.*--censored-column"):
        read_sample(path)
    assert read_sample(path, censored_column=2).failed.tolist() == [False, True]


@pytest.mark.parametrize("label", ["Total", "Mean life", "Итого", "Всього:"])
def test_a_summary_row_is_not_a_unit(saved, workbook, label):
    with pytest.raises(InputError, match="Row 202: .* summary"):
        read_sample(saved("id;time\n" + "A;5\n" * 200 + f"{label};1000\n"))
    with pytest.raises(InputError, match="Row 3: .* summary"):
        read_sample(workbook([["№", "Наработка"], [1, 5], [label, 5]]))


def test_a_grade_or_a_summary_on_the_side_is_a_note(saved):
    assert read_sample(saved("load;time\naverage;5\naverage;7\n")).times.tolist() == [5, 7]
    assert read_sample(saved("id;time\nSumy;5;;Mean;6\nB;7\n")).times.tolist() == [5, 7]


@pytest.mark.parametrize(
    "note", ["still running", "Suspended at overhaul", "без відмови", "failed"]
)
def test_survivors_named_in_notes_do_not_pass_for_failures(saved, note):
    path = saved("time;note\n" + "5;seal\n" * 200 + f"9;{note}\n")
    with pytest.raises(InputError, match="'note'.*--failed-column"):
        read_sample(path)
    assert read_sample(path, failed_column="none").failed.all()


@pytest.mark.parametrize("header", ["Пробег;Время ремонта", "Hours;Time to repair"])
def test_another_kind_of_time_does_not_win_over_the_life(saved, header):
    with pytest.raises(InputError, match="Several columns.*--time-column"):
        read_sample(saved(f"{header}\n500;12\n600;14\n"))


def test_time_to_failure_wins_over_time_to_repair(saved):
    sample = read_sample(saved("Time to repair;Time to failure\n12;500\n14;600\n"))
    assert sample.times.tolist() == [500, 600]


@pytest.mark.parametrize("name", ["Probability (failure)", "q", "Вероятность отказа"])
def test_a_links_probability_of_failure_is_not_its_reliability(saved, name):
    with pytest.raises(InputError, match="about failure"):
        read_edges(saved(f"from;to;{name}\na;b;1e-3\n"))


@pytest.mark.parametrize("name", ["p (no failure)", "Ймовірність безвідмовної роботи"])
def test_working_without_failure_is_reliability(saved, name):
    assert read_edges(saved(f"from;to;{name}\na;b;0,9\n")) == [("a", "b", 0.9)]
