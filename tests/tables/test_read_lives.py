"""Life data as R, Minitab, JMP, Weibull++, lifelines and surpyval lay it out."""

import numpy as np
import pytest

from relkit import InputError
from relkit.tables import read_lives, read_sample

INF = np.inf
PLAIN = [(5, 5), (7, INF), (9, 9)]
MIXED = [(-INF, 4), (2, 6), (5, 5), (7, INF)]
GROUPED = [(0, 10), (0, 10), (10, 20)]
LATE = [(5, 5, 0), (7, INF, 4), (9, 9, 6)]
BY_SURPYVAL = {"status": {0: "failed", 1: "working", -1: "left", 2: "interval"}}


def units(lives):
    """(left, right) for each unit, and its entry if there are any."""
    left = lives.times if lives.since is None else lives.since
    entry = [] if lives.entry is None else [lives.entry]
    return list(zip(left, np.where(lives.failed, lives.times, INF), *entry, strict=True))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('"time" "status"\n"3" 5 1\n"8" 7 0\n"9" 9 1\n', PLAIN),
        ('"time"\t"status"\n"3"\t5\t1\n"8"\t7\t0\n"9"\t9\t1\n', PLAIN),
        ("  time status\n1    5      1\n2    7      0\n3    9      1\n", PLAIN),
        (",T,E,age\n0,5,1,60\n1,7,0,61\n2,9,1,50\n", PLAIN),
        ("time\n5\n7+\n9\n", PLAIN),
        ("Months\tCensor\n5\tF\n7\tC\n9\tF\n", PLAIN),
        ("category,time,quantity\nF,5,1\nC,7,1\nF,9,1\n", PLAIN),
        ("Millions of revolutions;Result\n5;fractured\n7;run-out\n9;Failed\n", PLAIN),
        ("Start time,End time,Hours,failed\n8:00,13:00,5,1\n8:00,15:00,7,0\n8:00,17:00,9,1", PLAIN),
        ("End time,Status,L,C\n5,F,20,150\n7,S,20,150\n9,F,30,170\n", PLAIN),
        ("Hours \tMode   Event\n5 a\tFailed\n7\t\tb Censored\n9 a Failed\n", PLAIN),
        ("left,right\nNA,4\n2,6\n5,5\n7,Inf\n", MIXED),
        ("Start\tEnd\tFrequency\n*\t4\t1\n2\t6\t1\n5\t5\t1\n7\t*\t1\n", MIXED),
        ("Time Left,Time Right\n,4\n2,6\n5,5\n7,\n", MIXED),
        ("\tleft\tright\n0\t\t4\n1\t2\t6\n2\t5\t5\n3\t7\t\n", MIXED),
        ("lower_bound,upper_bound,event\n-inf,4,0\n2,6,0\n5,5,1\n7,inf,0\n", MIXED),
        ("Hours.L Hours.U Type\n4 4 Left\n2 6 Interval\n5 5 Failed\n7 7 Right\n", MIXED),
        ("Від;До\n–;4,0\n2;6\n5;5\n7;∞\n", MIXED),
        ("Hours\n<4\n2-6\n5\n>7\n", MIXED),
        (
            "Number in State,Last Inspected,State F or S,State End Time,Subset ID\n"
            "1,0,F,4,a\n1,2,F,6,b\n1,,F,5,a\n1,3,S,7,a\n",
            [(0, 4), *MIXED[1:]],
        ),
        ("time,event,kind\n4,1,left\n5,1,exact\n7,0,right\n", [MIXED[0], *MIXED[2:]]),
        ("start,end,failed\n0,10,2\n10,20,1\n20,30,0\n", GROUPED),
        ("start,end,failures\n0,10,1\n10,20,0\n20,30,1\n", [(0, 10), (20, 30)]),
        ("end,failures\n0,0\n10,2\n20,1\n", GROUPED),
        ("Інтервал, год;Кількість відмов\n0–10;2\n10–20;1\n", GROUPED),
        ("Hours,Failures\n0-10,2\n10-20,1\n", GROUPED),
        ('interval,n\n"(0,10]",2\n"(10,20]",1\n', GROUPED),
        ("from,to,count\n0,10,2\n10,20,1\n20,,1\n", [*GROUPED, (20, INF)]),
        ("start,end,failures,suspended\n0,10,2,1\n10,20,1,0\n", [*GROUPED, (10, INF)]),
        ("start,stop,event\n0,5,1\n4,7,0\n6,9,1\n", LATE),
        ("Age at entry,Age at exit,Dead\n,5,1\n4,7,0\n6,9,1\n", LATE),
        ("left,right,entry\n5,5,0\n7,NA,4\nNA,9,6\n", [*LATE[:2], (6, 9, 6)]),
    ],
)
def test_a_layout_is_read(saved, text, expected):
    assert units(read_lives(saved(text))) == expected


def test_a_workbook_with_empty_ends(workbook):
    rows = [["left", "right"], [None, 4], [2, 6], [5, 5], [7, None]]
    assert units(read_lives(workbook(rows))) == MIXED


@pytest.mark.parametrize(
    ("text", "asks", "options", "expected"),
    [
        ("time,Censor\n5,0\n7,1\n9,0\n", "1 mean", {"censored_column": 2}, PLAIN),
        ("time,Censor\n5,1\n7,0\n9,1\n", "1 mean", {"status": {"0": "working"}}, PLAIN),
        ("time,State\n5,0\n7,1\n9,0\n", "1 mean", {"status": {1: "working"}}, PLAIN),
        ("x,c,n\n5,0,1\n7,1,1\n9,0,1\n", "1 mean", BY_SURPYVAL, PLAIN),
        ("xl,xr,c\n4,4,-1\n2,6,2\n5,5,0\n7,7,1\n", "--status", BY_SURPYVAL, MIXED),
        ("time,status\n5,2\n7,1\n9,2\n", "--status", {"status": {1: "s", 2: "f"}}, PLAIN),
        ("time;z\n5;2\n7;1\n9;2\n", "--failed-column", {"status": {1: "s", 2: "f"}}, PLAIN),
        ("time,z\n5,\n7,*\n9,\n", "--failed-column", {"status": {"*": "s", "": "f"}}, PLAIN),
        ("time,Side\n5,Left\n5,Right\n", "'Side'", {"ignore_column": "Side"}, [(5, 5)] * 2),
        ("time,failed,W\n5,1,0\n7,0,4\n9,1,6\n", "'W'", {"entry_column": "W"}, LATE),
        ("time,failed,fitted\n5,1,0.0\n7,0,4\n9,1,6\n", "'entry'", {"entry_column": 3}, LATE),
        (
            "time,failed,Installed at\n5,1,1\n7,0,1\n9,1,1",
            "'entry'",
            {"entry_column": "none"},
            PLAIN,
        ),
        ("Entry,time,failed\n1,5,1\n2,7,0\n3,9,1\n", "'entry'", {"entry_column": "none"}, PLAIN),
        ("start,time,event\n0,5,1\n4,7,0\n6,9,1\n", "bounded", {"entry_column": 1}, LATE),
        ("start,end,event\n0,5,1\n4,7,0\n6,9,1\n", "--entry-column", {"entry_column": 1}, LATE),
        ("start,end,event\n0,5,1\n0,7,0\n0,9,1\n", "--entry-column", {"entry_column": 1}, PLAIN),
        ("Hours,T,failed\n5,150,1\n7,150,0\n9,170,1\n", "Several", {"time_column": 1}, PLAIN),
        ("time,time2\nNA,4\n2,6\n5,5\n7,NA\n", "bounded", {"right_column": 2}, MIXED),
        ("time,failures\n10,2\n20,1\n", "--right-column", {"right_column": 1}, GROUPED),
        ("time,failures\n5,2\n", "--failures-column", {"failures_column": 2}, [(5, 5)] * 2),
        ("start,end,broke\n0,10,2\n10,20,1\n", "--count-column", {"count_column": 3}, GROUPED),
        (
            "start,end,failures,working\n0,10,2,2\n10,20,1,1",
            "--units",
            {"units": 4},
            [*GROUPED, (20, INF)],
        ),
        ("end,failures,survived\n10,2,2\n20,1,1\n", "--units", {"units": 4}, [*GROUPED, (20, INF)]),
        ("time,failed,tl,tr\n5,1,0,9\n7,0,4,9\n9,1,6,9", "right trunc", {"ignore_column": 4}, LATE),
        ("606 150\n114 170\n", "or several", {"delimiter": "none"}, [(606150,) * 2, (114170,) * 2]),
        ("Hours Foo\n606 150\n", "or several", {"delimiter": " ", "time_column": 1}, [(606, 606)]),
        ("Failure time\n1 234\n", "or several", {"delimiter": "none"}, [(1234, 1234)]),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(saved, text, asks, options, expected):
    with pytest.raises(InputError, match=asks):
        read_lives(saved(text))
    assert units(read_lives(saved(text), **options)) == expected


@pytest.mark.parametrize("mark", [" ", ",", "\t", "   "])
def test_two_headings_make_two_columns(saved, mark):
    lives = read_lives(saved("Hours Temp\n606 150\n114 170\n".replace(" ", mark)))
    assert lives.times.tolist() == [606, 114]
    assert lives.columns == {"used": ["Hours"], "ignored": ["Temp"]}


@pytest.mark.parametrize("heading", ["Time(h) Temp(C)", "Time (h) Temp (C)", "Час, год Партія"])
def test_units_do_not_hide_a_second_heading(saved, heading):
    assert read_lives(saved(f"{heading}\n606 150\n114 170\n")).times.tolist() == [606, 114]


@pytest.mark.parametrize("heading", ["Hours", "Time (h)", "Час, год"])
def test_one_heading_makes_one_column(saved, heading):
    assert read_lives(saved(f"{heading}\n606 150\n114 170\n")).times.tolist() == [606150, 114170]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("time,Fate\n" + "5,Snapped\n" * 200 + "9,Stopped\n", {}, "'Fate'.*--failed-column"),
        ("time,status\n5,2\n7,1\n", {"status": {2: "failed"}}, "Row 3.*'1' may mean anything"),
        ("time,Result\n4,Snapped\n5,Held\n6,Tore\n7,Stood\n", {}, "--failed-column"),
        ("Hours,Inspected,Cracked\n400,39,0\n1000,53,4\n", {}, "--count-column"),
        ("time,failed,Pumps\n400,1,1\n1000,0,40\n", {}, "--count-column"),
        ("time,failed,Left censored\n4,1,1\n5,1,0\n", {}, "--ignore-column"),
        ("time,failed,Unit\n4,1,h\n5,1,min\n", {}, "unit of time"),
        ("time,failed,Next check\n4,1,6\n5,1,9\n", {}, "--right-column"),
        ("left,right\n5,4\n", {}, "Row 2: the interval ends"),
        ("left,right\n1,2\nNA,NA\n", {}, "Row 3.*no time"),
        ("left,right\n1,2\ninf,4\n", {}, "Row 3.*not a number"),
        ("left,right\n1,2\n-1,4\n", {}, "Row 3.*negative"),
        ("left right\n1 2\n     4\n", {}, "Row 3.*line up"),
        ("left\t\tright\n1\t\t2\n12345678\t22345678\n\t\t4\n", {}, "line up"),
        ("left,right,status\n1,2,failed\n3,,failed\n", {}, "Row 3.*does not agree"),
        ("left,right,status\n1,2,left\n", {}, "Row 2.*does not agree"),
        ("time,status\n5,failed\n7,interval\n", {}, "Row 3.*does not agree"),
        ("time,entry\n5,2\n7,8\n", {}, "Row 3: the entry at 8"),
        ("start,end,failures\n0,10,2\nTotal,,2\n", {}, "Row 3"),
        ("start,end,failures,count\n0,10,2,5\n10,20,1,3\n", {}, "'count'"),
        ("start,end,failures\n0,10,2\n", {"units": 1}, "has 2 units"),
        ('{"time": [5, 7]}', {}, "This is JSON"),
    ],
)
def test_refusals(saved, text, options, message):
    with pytest.raises(InputError, match=message):
        read_lives(saved(text), **options)


def test_a_status_word_does_not_make_its_row_a_header(saved):
    assert units(read_lives(saved("5,Failed\n7,Right\n9,Failed\n"), time_column=1)) == PLAIN


@pytest.mark.parametrize("text", ["left,right\n1,2\n", "time,entry\n5,2\n"])
def test_times_alone_never_stand_for_intervals_or_late_entry(saved, text):
    with pytest.raises(InputError, match="read_lives"):
        read_sample(saved(text))


def test_ignored_columns_get_a_note(saved, capsys):
    read_sample(saved("No,time\n1,5\n2,7\n"))
    read_sample(saved("time,Batch\n5,A\n7,B\n"), ignore_column=["Batch"])
    assert not capsys.readouterr().err
    read_sample(saved("time,Batch\n5,A\n7,B\n"))
    assert capsys.readouterr().err == "relkit: data.csv: Columns used: time. Ignored: Batch.\n"
