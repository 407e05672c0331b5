import subprocess
import sys

import click
import numpy as np
import openpyxl
import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from relkit import tables
from relkit.cli._table_options import edge_options, roster_options, sample_options
from relkit.errors import InputError
from relkit.tables import read_raw, read_roster, write_csv, write_xlsx

ROW = ["=SUM(A1)", "0457", "#N/A", "a\x00b\udc80", -2.5, np.int64(3), None, float("inf")]


def test_xlsx_keeps_text_and_numbers_apart(tmp_path):
    path = tmp_path / "new" / "out.xlsx"
    write_xlsx(path, {"a/b": (["=h", "long " * 50], [ROW]), "A:B": (["x"], iter([]))})
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["a_b", "A_B 2"]
    sheet = book["a_b"]
    assert [c.value for c in sheet[2]] == [*ROW[:3], "a\ufffdb\ufffd", -2.5, 3, None, "inf"]
    assert [c.data_type for c in (sheet["A1"], *sheet[2][:6])] == list("sssssnn")
    assert [sheet.column_dimensions[c].width for c in "AB"] == [10, 60]


def test_csv_guards_formulas_but_not_numbers(tmp_path):
    path = tmp_path / "out.csv"
    write_csv(path, ["@a", "Ім'я"], [ROW, ["-", "-1,5", "-1+2", " =1", 0.1 + 0.2]])
    assert path.read_bytes().decode("utf-8").splitlines() == [
        "\ufeff'@a,Ім'я",
        "'=SUM(A1),0457,#N/A,a\ufffdb\ufffd,-2.5,3,,inf",
        "-,\"-1,5\",'-1+2,' =1,0.30000000000000004",
    ]


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_a_roster_comes_back_and_survives_a_failed_write(tmp_path, name):
    def write(rows):
        if name.endswith("csv"):
            write_csv(tmp_path / name, ["name", "code"], rows)
        else:
            write_xlsx(tmp_path / name, {"Class": (["name", "code"], rows)})

    write([['=Ann, "A"', "007"]])
    with pytest.raises(ZeroDivisionError):
        write([1 / n] for n in (1, 0))
    assert [(s.name, s.code) for s in read_roster(tmp_path / name)] == [('=Ann, "A"', "007")]
    assert [path.name for path in tmp_path.iterdir()] == [name]


@pytest.mark.parametrize(
    ("encoding", "mark"), [("utf-8-sig", ","), ("cp1251", ";"), ("utf-16", "\t")]
)
def test_raw_rows_are_written_back_unchanged(tmp_path, encoding, mark):
    rows = [
        ["Учасник", "Оцінка", "Відгук"],
        [],
        ["Учасник 1", "10,00", ' a "b" ; c, "d" \r\n"e" ,'],
    ]
    write_csv(tmp_path / "a.csv", rows[0], rows[1:], encoding=encoding, delimiter=mark)
    assert read_raw(tmp_path / "a.csv") == tables.RawTable(rows, encoding, mark)


@pytest.mark.parametrize(
    ("options", "reader", "text", "arguments", "expected"),
    [
        (sample_options, "sample", "a;b\n1.234;9\n", "--time-column 1 --decimal comma", "1234"),
        (roster_options, "roster", "a;b\n7;9\n", "--code-column b", "code='9'"),
        (edge_options, "edges", "a;b\nc;d\n", "--header-row 1", "[('c', 'd', None)]"),
    ],
)
def test_command_options_reach_the_reader(saved, options, reader, text, arguments, expected):
    @click.command()
    @click.argument("file")
    @options
    @click.option("--other")
    def command(file, other, table_options):
        click.echo(getattr(tables, f"read_{reader}")(file, **table_options))

    assert expected in CliRunner().invoke(command, [str(saved(text)), *arguments.split()]).output


PIECES = "time failed count code name from to p state start end failures interval work repair 0 1 "
PIECES += '2,5 1.234 1e5 -3 0-5 2:30 1/2/2024 так % " = sep='


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from(PIECES.split() + list(",,,;;\t \n\n\n\n\r")), max_size=25))
def test_any_text_is_read_or_refused_in_one_line(tmp_path_factory, pieces):
    path = tmp_path_factory.getbasetemp() / "fuzz.csv"
    path.write_bytes("".join(pieces).encode("utf-8"))
    for name in ("sample", "roster", "edges", "counts", "log", "raw"):
        try:
            getattr(tables, f"read_{name}")(path)
        except InputError as error:
            assert str(error).startswith("fuzz.csv: ") and "\n" not in str(error)


def test_importing_the_reader_is_light():
    code = "import sys, relkit.tables; print({'pandas', 'openpyxl'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"set()"
