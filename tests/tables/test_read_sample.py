import itertools
import zipfile

import pytest

from relkit.errors import InputError
from relkit.tables import base, read_sample

TIMES, FAILED = [17.88, 1234.5, 33.0, 12500.0], [True, False, True, True]
WORDS = [
    ("time", "failed", "1", "0"),
    ("Time to failure (h)", "Failed?", "TRUE", "FALSE"),
    ("Failure time", "censored", "no", "yes"),
    ("hours", "Status", "F", "S"),
    ("T", "Censored", "F", "T"),
    ("Напрацювання, год", "Відмова", "так", "ні"),
    ("Час", "Цензуровано", "ХИБНІСТЬ", "ІСТИНА"),
    ("Наработка до отказа, ч", "Отказ (1 = да)", "ИСТИНА", "ЛОЖЬ"),
    ("Время", "Цензурировано", "нет", "да"),
]
NUMBERS = {
    ",": ["17.88", '"1,234.5"', "33", '"12,500"'],
    ";": ["17,88", "1\xa0234,5", "33", "12 500"],
    "\t": ["17,88", "1234,50", "3,3E+01", "12 500,0"],
}


def as_lists(sample):
    return sample.times.tolist(), sample.failed.tolist()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1251"])
@pytest.mark.parametrize("mark", NUMBERS)
def test_every_way_of_saving_gives_the_clean_result(saved, encoding, mark):
    titles = [[], ["Випробування підшипників, 2024", ""], ["Time to failure" + mark, mark]]
    for (time, flag, yes, no), title, end in itertools.product(WORDS, titles, ["\r\n", "\r"]):
        header = mark.join(f'"{name}"' if mark in name else name for name in (time, flag))
        body = [t + mark + (yes if f else no) for t, f in zip(NUMBERS[mark], FAILED, strict=True)]
        text = end.join([*title, header, *body[:2], mark, *body[2:], "", ""])
        sample = read_sample(saved(text, encoding))
        assert as_lists(sample) == (TIMES, FAILED), text
        assert sample.rows.tolist() == [len(title) + n for n in (2, 3, 5, 6)]


@pytest.mark.parametrize("head", ["", "time\n", "Час, год\n", "Bearings, lab 3\n\n", "Run 2\nx\n"])
@pytest.mark.parametrize(
    "body",
    [
        "17.88\n1234.5\n33\n12500",
        "17,88\n1 234,5\n33\n12 500\n",
        "17,88\n1234,50\n33,00\n12500,00\n",
        '"17,88"\n"1234,5"\n33\n12500\n',
        "17,88;\n1234,5;\n\n33;\n12500;\n",
        "17.88\n1,234.5\n33\n12,500\n",
    ],
)
def test_a_bare_column(saved, head, body):
    assert as_lists(read_sample(saved(head + body))) == (TIMES, [True] * 4)


@pytest.mark.parametrize(
    "text",
    [
        "17.88,1\n1234.5,0\n33,1\n12500,1",
        "17,88;1\n1234,5;0\n33;1\n12500;1",
        "17.88 1\n1234.5 0\n33 1\n12500 1",
        "   time  failed\n  17.88       1\n 1234.5       0\n     33       1\n12500.00 1",
        "sep=;\ntime;failed\n17,88;1\n1234,5;0\n33;1\n12500;1\n\x1a",
        'note,failed,id,time\n"a,\nb" ,1,7,17.88\n,0,8,1234.5\n,1,9,33\n,1,10,12500,,',
        "time,failed,censored\n17.88,1.0,0\n1234.5,0.0,1\n33,1,0\n12500,1,0",
        "time;failed\n17,88;+\n1234.5;-\n33;+\n12500;+",
    ],
)
def test_other_shapes(saved, text):
    assert as_lists(read_sample(saved(text))) == (TIMES, FAILED)


def test_a_count_repeats_its_row(saved):
    sample = read_sample(saved("time,failed,count\n5,1,2\n7,1,0\n9,0,3\n"))
    assert as_lists(sample) == ([5, 5, 9, 9, 9], [True, True, False, False, False])
    assert sample.rows.tolist() == [2, 2, 4, 4, 4]


@pytest.mark.parametrize(
    ("text", "asks", "options", "times", "failed"),
    [
        ("1,234\n5,678\n", "Row 1.*--decimal", {"decimal": "comma"}, [1.234, 5.678], [1, 1]),
        ("time\n950\n1,234\n", "Row 3.*--decimal", {"decimal": "."}, [950, 1234], [1, 1]),
        ("time;failed\n1.234;1\n", "Row 2.*--decimal", {"decimal": ","}, [1234], [1]),
        ("17,1\n28,0\n", "--delimiter", {"delimiter": "comma"}, [17, 28], [1, 0]),
        ("Bearings\n17,1\n28,0\n", "--delimiter", {"delimiter": "none"}, [17.1, 28], [1, 1]),
        ("time,x\n17,5\n28,3\n", "--delimiter", {"delimiter": ","}, [17, 28], [1, 1]),
        ("time;x\n5;1\n7;0\n", "'x'.*--failed-column", {"failed_column": "x"}, [5, 7], [1, 0]),
        ("time;x\n5;1\n7;0\n", "--failed-column", {"censored_column": 2}, [5, 7], [0, 1]),
        ("time;x\n5;1\n7;0\n", "--failed-column", {"failed_column": "none"}, [5, 7], [1, 1]),
        ("time;n\n5;2\n7;1\n", "'n'.*--count-column", {"count_column": "n"}, [5, 5, 7], [1] * 3),
        ("time;n\n5;1\n7;1\n", "'n'", {"count_column": "n"}, [5, 7], [1, 1]),
        ("time;time\n5;6\n", "Several.*--time-column", {"time_column": 2}, [6], [1]),
        ("a;b\n5;6\n7;8\n", "Row 1.*--time-column", {"time_column": "B"}, [6, 8], [1, 1]),
        ("a;b\n5;6\n7;8\n", "--time-column", {"time_column": "2"}, [6, 8], [1, 1]),
        ("5;6\n7;8\n", "--time-column", {"time_column": 2}, [6, 8], [1, 1]),
        ("2024\ntime\n5\n", "Row 1.*--header-row", {"header_row": 2}, [5], [1]),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(
    saved, text, asks, options, times, failed
):
    with pytest.raises(InputError, match=asks):
        read_sample(saved(text))
    assert as_lists(read_sample(saved(text), **options)) == (times, failed)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no data"),
        ("time,failed\n", "no data"),
        ("time,count\n5,0\n", "no data"),
        ("time\n5\nTotal\n", "Row 3, column 'time': 'Total' is not a number"),
        ("12O\n130\n140\n", "Row 1, column 1: '12O'"),
        ("NaN\n130\n", "Row 1.*'NaN'"),
        ("#DIV/0!\n130\n", "Row 1"),
        ("about 120\n130\n", "Row 1"),
        ("120 hours or so\n130\n", "Row 1"),
        ("120;failed\n130;maybe\n", "Row [12]"),
        ("time\n1_000\n", "Row 2"),
        ("time\n1e999\n", "Row 2"),
        ("time\n1.2.3\n", "Row 2"),
        ("time\n01.02.2024\n", "Row 2"),
        ("time;failed\n12 34;1\n", "Row 2"),
        ("time\n5\n−7\n", "Row 3.*negative"),
        ("time,failed\n5,1\n,0\n", "Row 3.*empty"),
        ("time,failed\n5,1\n6\n", "Row 3, column 'failed'.*empty"),
        ("time,failed\n5,2\n", "Row 2.*neither"),
        ("time,failed\n5,-1\n", "Row 2.*neither"),
        ("time,failed\n5,0.5\n", "Row 2.*neither"),
        ("time,failed\n5,<1\n", "Row 2.*neither"),
        ("time,failed\n5,yes?\n", "Row 2.*neither"),
        ("time,failed\n17,1,1\n", "Row 2: There are more cells"),
        ("time,failed,censored\n5,1,1\n", "Row 2"),
        ("time,count\n5,1.5\n", "Row 2.*not a count"),
        ("time,count\n5,999999999\n", "too large"),
        ("time,failed\n5,1\ntime,failed\n6,1\n", "Row 3"),
        ('time,note\n5,"open\n6,x\n7,y\n', "Row 2: A quotation mark"),
        ("120 340 560\n700 810 950\n", "one number or several"),
        ("120,340,560\n", "one number or several"),
        ("12;34;56\n70;81;95\n", "--time-column"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "not a readable"),
        (b"PK\x03\x04 cut short", "not a readable"),
        (b"time\n" + b"15\n" * 20 + b"\0", "not a readable"),
    ],
)
def test_no_row_is_dropped_or_misread(saved, text, message):
    with pytest.raises(InputError, match=f"^data.csv: .*{message}"):
        read_sample(saved(text))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"time_column": "tme"}, "no column 'tme'. Did you mean 'time'"),
        ({"time_column": 3}, "no column '3'"),
        ({"time_column": 1, "failed_column": 1}, "two purposes"),
        ({"time_column": "none"}, "--time-column"),
        ({"encoding": "klingon"}, "no encoding"),
        ({"decimal": ";"}, "point or a comma"),
        ({"delimiter": "ab"}, "one character"),
        ({"header_row": 9}, "Row 9"),
    ],
)
def test_bad_options(saved, options, message):
    with pytest.raises(InputError, match=message):
        read_sample(saved("time,failed\n5,1\n"), **options)


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match="absent.csv"):
        read_sample(tmp_path / "absent.csv")


def test_a_workbook_mixes_numbers_with_typed_text(workbook):
    rows = [["Стенд 3"], [], [None, "Час", "Відмова"], [None, 17.88, True]]
    rows += [[None, "1 234,5", False], [], [None, 33, "так"], [None, 12500.0, 1]]
    sample = read_sample(workbook(Notes=[["Read me"]], Data=rows, Empty=[]), decimal=",")
    assert as_lists(sample) == (TIMES, FAILED)
    assert sample.rows.tolist() == [4, 5, 7, 8]


def test_several_sheets_need_a_choice(workbook):
    path = workbook(A=[["time"], [1]], B=[[2], [3]])
    with pytest.raises(InputError, match="A, B.*--sheet"):
        read_sample(path)
    assert read_sample(path, sheet="b").times.tolist() == [2, 3]
    assert read_sample(path, sheet=1).times.tolist() == [1]
    with pytest.raises(InputError, match="no sheet 'C'"):
        read_sample(path, sheet="C")


def test_a_formula_without_a_saved_value_is_no_empty_row(workbook):
    with pytest.raises(InputError, match="Row 3.*formula"):
        read_sample(workbook([["time"], [5], ["=A2*2"], [7]]))


def edited(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert old in parts["xl/worksheets/sheet1.xml"]
    parts["xl/worksheets/sheet1.xml"] = parts["xl/worksheets/sheet1.xml"].replace(old, new)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


def test_a_sheet_that_understates_its_size_loses_no_row(workbook):
    path = edited(workbook([["time"], [1], [2], [3]]), b'ref="A1:A4"', b'ref="A1:A2"')
    assert read_sample(path).times.tolist() == [1, 2, 3]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"<sheetData>", b"<sheetData>" + b" " * 10**7, "too large"),
        (b'<row r="2"', b'<row r="2000000000"', "too large"),
        (b'r="A2"', b'r="XFD2"', "too large"),
        (b"<worksheet", b'<!DOCTYPE x [<!ENTITY a "b">]><worksheet', "not a readable"),
        (b"</sheetData>", b"", "not a readable"),
    ],
    ids=["inflates", "far row", "far column", "entities", "damaged"],
)
def test_bad_workbooks_are_refused(workbook, monkeypatch, old, new, message):
    monkeypatch.setattr(base, "MAX_ROWS", 1000)
    with pytest.raises(InputError, match=message):
        read_sample(edited(workbook([["time"], [1]]), old, new))


def test_the_size_limits(saved, tmp_path):
    with pytest.raises(InputError, match="too large.*3000000 rows"):
        read_sample(saved(b"1\n" * (base.MAX_ROWS + 1)))
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(base.MAX_BYTES + 1)
    with pytest.raises(InputError, match="too large"):
        read_sample(tmp_path / "huge.csv")
