import datetime

import pytest

from relkit.errors import InputError
from relkit.tables import Student, read_counts, read_edges, read_log, read_roster

CLASS = [("Іваненко Ольга", "0457", "КН-21"), ("Шевчук Петро", "21-0458з", "КН-22")]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1251"])
@pytest.mark.parametrize(
    ("header", "line"),
    [
        ("name,code,group", "{0} {1},{code},{group}"),
        ("Список групи КН-21\n\n№;ПІБ;Група;№ залікової книжки", "7;{0}  {1};{group};{code}"),
        ("Прізвище\tІм’я\tШифр\tГрупа", '{0}\t{1}\t="{code}"\t{group}'),
        ("№ п/п;Фамилия И.О.;Номер зачётной книжки;Группа", "1;{0} {1}; {code} ;{group}"),
        ("Last name,First name,ID,ID number,Groups", "{0},{1},99,{code},{group}"),
        ("Surname,Name,StudentID,Group", "{0},{1},'{code},{group}"),
    ],
)
def test_rosters(saved, encoding, header, line):
    body = [line.format(*name.split(), code=code, group=group) for name, code, group in CLASS]
    students = read_roster(saved("\r\n".join([header, *body]), encoding))
    assert [(s.name, s.code, s.group) for s in students] == CLASS


def test_a_roster_without_a_header_keeps_repeats(saved):
    assert read_roster(saved("Ann Lee,007\nBo Wu,007\nCy,Example\nDi,457.0\n")) == [
        Student("Ann Lee", "007", "", 1),
        Student("Bo Wu", "007", "", 2),
        Student("Cy", "example", "", 3),
        Student("Di", "457", "", 4),
    ]
    assert [s.code for s in read_roster(saved("0457\nКН-21/047\n"))] == ["0457", "КН-21/047"]


def test_a_workbook_shows_codes_as_excel_does(workbook):
    rows = [["code"], [457.0], ["0458"], [459], [123456789012]]
    students = read_roster(workbook(rows, formats={"A4": "00000"}))
    assert [s.code for s in students] == ["457", "0458", "00459", "123456789012"]


@pytest.mark.parametrize(
    "code", ["", "none", "21.04.2024", "4/21/2024", "21-Apr", "21.апр", "1,23457E+11", "#DIV/0!"]
)
def test_a_bad_code_names_its_row(saved, code):
    with pytest.raises(InputError, match="Row 3, column 'code'"):
        read_roster(saved(f"name;code\nAnn;1\nBo;{code}\n"))


def test_a_date_in_place_of_a_code(workbook):
    with pytest.raises(InputError, match="Row 2.*date"):
        read_roster(workbook([["name", "code"], ["Ann", datetime.date(2024, 4, 21)]]))


@pytest.mark.parametrize(
    "text",
    ["№;ПІБ\n1;Іваненко Ольга\n", "1;Ann Lee;0457\n", "Group 21\n0457\n", "Ann;\nBo;0457\n"],
)
def test_a_row_number_or_a_title_is_never_taken_for_a_code(saved, text):
    with pytest.raises(InputError, match="--code-column|--header-row"):
        read_roster(saved(text))


def test_code_pages(saved):
    assert read_roster(saved("name,code\nJosé Müller,1\n", "cp1252"))[0].name == "José Müller"
    for encoding in ("cp866", "koi8-r", "mac-cyrillic"):
        path = saved("name,code\nПетрова Мария,1\n", encoding)
        with pytest.raises(InputError, match="Row 2.*--encoding"):
            read_roster(path)
        assert read_roster(path, encoding=encoding)[0].name == "Петрова Мария"


@pytest.mark.parametrize(
    "text",
    [
        "from,to,p\nNew York,01,0.999\n01,2,\n",
        "Мережа\nВузол 1;Вузол 2;Ймовірність\nNew York;01;0,999\n\n01;2;\n",
        "Надёжность\tОткуда\tКуда\n99,9 %\tNew York\t01\n\t01\t2\n",
        "New York,01,0.999\n01,2\n",
        'source target p\n"New York" 01 .999\n01 2\n',
    ],
)
def test_edges(saved, text):
    assert read_edges(saved(text)) == [("New York", "01", 0.999), ("01", "2", None)]


def test_edges_in_a_workbook(workbook):
    assert read_edges(workbook([["from", "to", "p"], [1.0, "b", 1]])) == [("1", "b", 1.0)]


def test_nodes_may_be_called_like_columns(saved):
    links = read_edges(saved("from,to\nsource,target\na,b\n"))
    assert [link[:2] for link in links] == [("source", "target"), ("a", "b")]
    path = saved("source,a\na,target\nsource,target\n")
    with pytest.raises(InputError, match="Row 1.*--header-row"):
        read_edges(path)
    assert len(read_edges(path, header_row=0)) == 3
    assert len(read_edges(saved("1,2\n2,3\n"))) == 2


def test_an_unknown_first_row_is_asked_about(saved):
    path = saved("u,v\na,b\nb,c\n")
    with pytest.raises(InputError, match="Row 1.*--header-row"):
        read_edges(path)
    assert len(read_edges(path, header_row=0)) == 3
    assert len(read_edges(path, header_row=1)) == 2
    assert read_edges(path, from_column="v", to_column="u")[0] == ("b", "a", None)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to,p\na,b,0.5\nb,c,1.5\n", "Row 3, column 'p': '1.5' is not a probability"),
        ("from,to,p\na,b,-0.1\n", "Row 2.*not a probability"),
        ("from,to,p\na,b,0,9\n", "Row 2.*more cells"),
        ("from,to\na,\n", "Row 2, column 'to'"),
        ("from,to,weight\na,b,0.9\n", "'weight'.*--p-column"),
        ("from,p\na,0.9\nb,0.9\n", "No column 'to'"),
    ],
)
def test_bad_edges(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_edges(saved(text))


@pytest.mark.parametrize(
    "text",
    [
        "start,end,failures\n0,500,7\n500,1000,0\n1000,2500.5,3\n",
        "time,failures\n0,0\n500,7\n1000,0\n2500.5,3\n",
        "Партія 4\nІнтервал, год;Кількість відмов\n0–500;7\n500 - 1 000;0\n1000…2500,5;3\n",
        "До\tЧисло отказов\n500\t7\n1 000\t0\n2500,5\t3\n",
    ],
)
def test_counts(saved, text):
    counts = read_counts(saved(text, "cp1251"))
    assert counts.edges.tolist() == [0, 500, 1000, 2500.5]
    assert counts.failures.tolist() == [7, 0, 3]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("start,end,failures\n0,5,1\n4,9,1\n", "Row 3, column 'start'"),
        ("start,end,failures\n0,5,1\n6,9,1\n", "Row 3, column 'start'"),
        ("end,failures\n5,1\n5,1\n", "Row 3, column 'end'"),
        ("end,failures\n0,1\n5,1\n", "Row 2, column 'end'"),
        ("end,failures\n5,0.5\n", "Row 2.*not a count"),
        ("interval,failures\nfirst,1\n", "Row 2.*not an interval"),
        ("end,cumulative failures\n5,1\n", "--failures-column"),
    ],
)
def test_bad_counts(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_counts(saved(text))


PERIODS = [("work", 0, 300), ("repair", 300, 302.5), ("maintenance", 302.5, 312)]


@pytest.mark.parametrize(
    "text",
    [
        "machine,state,start,end\nA,repair,300,302.5\nA,work,0,300\nA,maintenance,302.5,312\n",
        "Стан;Тривалість, год\nробота;300\nремонт;2,5\nТО;9:30\n",
        "Состояние;Начало;Конец\nработа;01.03.2024;13.03.2024 12:00\n"
        "ремонт;13.03.2024 12:00;13.03.2024 14:30\nТО;13.03.2024 14:30;13.03.2024 24:00\n",
        "state,start,hours\nup,3/1/2024 12:00 AM,300\nrepair,3/13/2024 12:00 PM,2.5\n"
        "PM,3/13/2024 2:30 PM,9.5\n",
        "state,start,hours\nup,1/3/24,300\nrepair,13/3/24 12:00,2.5\nPM,13/3/24 14:30,9.5\n",
    ],
)
def test_logs(saved, text):
    assert [period[1:4] for period in read_log(saved(text)).periods] == PERIODS


def test_a_log_with_a_workbooks_dates(workbook):
    def at(hours):
        return datetime.datetime(2024, 2, 20) + datetime.timedelta(hours=hours)

    log = read_log(workbook([["state", "from", "to"], *[[s, at(a), at(b)] for s, a, b in PERIODS]]))
    assert [period[1:4] for period in log.periods] == PERIODS


def test_a_logs_unit(saved):
    path = saved("state,start,end\nwork,45352.25,45353.5\n")
    with pytest.raises(InputError, match="Row 2.*unit="):
        read_log(path)
    assert read_log(path, unit="days").working_time == 30
    assert read_log(path, unit="hours").working_time == 1.25
    with pytest.raises(InputError, match="'unit' must be one of"):
        read_log(path, unit="weeks")
    in_minutes = saved("Стан;Початок;Тривалість, хв\nробота;01.03.2024;90\n")
    assert read_log(in_minutes).working_time == 1.5


def test_each_machine_has_its_own_clock(saved):
    log = read_log(saved("machine,state,duration\nA,work,5\nB,work,7\nA,repair,1\n"))
    assert [p[:4] for p in log.periods] == [
        ("A", "work", 0, 5),
        ("A", "repair", 5, 6),
        ("B", "work", 0, 7),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Log\nstate,start,end\nwork,0,9\n\nrepair,8,10\n", "overlapping periods, in rows 3 and 5"),
        ("state,start,end\nwork,9,5\n", "Row 2: The end comes before"),
        ("state,start,end\ndown,0,5\n", "Row 2.*'down' is not a state"),
        ("state,end\nwork,5\n", "Row 1.*--start-column"),
        ("state,start,end\nwork,01/02/2024,03/02/2024\n", "Row 2.*day/month"),
        ("state,start,end\nwork,01.02.2024,31.02.2024\n", "Row 2, column 'end'.*not a date"),
    ],
)
def test_bad_logs(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_log(saved(text))
