"""Files as engineers have them, from the command line to the Weibull law that they hold."""

import json

import pytest
from commands import refusal, relkit

# The text; the options that answer its question; scale and shape; units, failures, columns ignored.
FILES = {
    "two-columns.txt": (
        "Hours Temp\n606 150\n114 170\n252 190\n",
        [],
        (364.5427, 1.645284),
        (3, 3, ["Temp"]),
    ),
    "cens.csv": (
        "time,cens\n410,1\n1300,1\n1750,1\n2800,1\n3500,1\n1700,0\n5400,0\n5400,0\n",
        ["--failed-column", "cens"],
        (4287.861, 1.188617),
        (8, 5, []),
    ),
    "entry.csv": (
        "time,event,entry\n34,1,30\n36,0,20\n"
        "41,1,35\n45,0,40\n52,1,41\n58,1,50\n60,0,45\n66,1,55\n",
        [],
        (44.66332, 2.775329),
        (8, 5, []),
    ),
    "inspections.csv": (
        "Hours,Censoring Indicator,Count\n400,Right,30\n"
        "1000,Left,4\n1000,Right,50\n1400,Left,6\n1400,Right,30\n",
        [],
        (2390.289, 3.080857),
        (120, 10, []),
    ),
    "runout.csv": (
        "Cycles,Result\n120000,Fracture\n340000,Fracture\n"
        "910000,Fracture\n10000000,Runout\n10000000,Runout\n",
        [],
        (8499437.0, 0.4006322),
        (5, 3, []),
    ),
    "bounds.csv": (
        "L,U,T\n120,131,15\n80,95,20\n60,75,12\n140,160,33\n",
        ["--left-column", "L", "--right-column", "U"],
        (119.2836, 3.863954),
        (4, 4, ["T"]),
    ),
    "r-export.csv": (
        '"","left","right"\n"1",24,27\n"2",22,22\n"3",0,19\n"4",30,NA\n"5",14,21\n',
        [],
        (25.18577, 3.480528),
        (5, 4, ["1"]),
    ),
    "grouped.csv": (
        "start,end,failures\n0,100,3\n100,200,11\n200,300,19\n300,400,12\n400,500,5\n",
        [],
        (291.9595, 2.848399),
        (50, 50, []),
    ),
    "aligned.txt": (
        "Miles\tMode\t\tEvent\n6700\tMode1\t\tFailure\n6950\tCensored\tCensored\n"
        "7820\tCensored\tCensored\n9120\tMode2\t\tFailure\n12200\tMode1\t\tFailure\n",
        [],
        (10571.53, 5.365241),
        (5, 3, ["Mode"]),
    ),
    "kilocycles.txt": (
        "Kilocycles Event Count\n94 Failed 1\n121 Failed 2\n180 Failed 1\n300 Censored 5\n",
        [],
        (412.3635, 1.400943),
        (9, 4, []),
    ),
    "field.csv": (
        "time,failed,count\n79,1,1\n80,1,1\n82,1,1\n"
        "109,1,1\n121,1,1\n131,1,1\n176,1,1\n180,0,993\n",
        [],
        (2391.216, 1.916735),
        (1000, 7, []),
    ),
}


@pytest.fixture
def file(tmp_path):
    def write(name, text=None):
        (tmp_path / name).write_text(text or FILES[name][0], encoding="utf-8")
        return tmp_path / name

    return write


def fitted(*arguments):
    return json.loads(relkit("fit", *arguments, "--format", "json", "--bounds", "wald").stdout)


@pytest.mark.parametrize("name", FILES)
def test_a_file_gives_its_law_or_names_the_option_that_does(file, name):
    _text, options, parameters, counts = FILES[name]
    if options:
        assert options[0] in refusal("fit", file(name))
    result = fitted(file(name), "--law", "weibull", *options)
    assert tuple(result["parameters"].values()) == pytest.approx(parameters, rel=1e-6)
    assert (result["n"], result["failures"], result["columns"]["ignored"]) == counts


def test_the_table_says_what_was_read(file):
    def first_lines(name, *options):
        result = relkit("fit", file(name), "--law", "exponential", *options)
        assert not result.stderr
        return result.stdout.split("\n\n")[0].splitlines()

    assert first_lines("two-columns.txt") == [
        "Columns used: Hours. Ignored: Temp.",
        "Units: 3. Failures: 3.",
    ]
    assert first_lines("entry.csv")[2] == "Units not watched from new: 8."
    assert "--units" in first_lines("grouped.csv")[3]
    assert first_lines("grouped.csv", "--units", 80)[1:] == [
        "Units: 80. Failures: 50.",
        "Failures known only to an interval: 50.",
    ]


def test_an_option_explains_any_word(file):
    path = file("a.csv", "Cycles,Fate\n1,Snapped\n2,a=b\n4,Snapped\n3,\n")
    assert "--failed-column" in refusal("fit", path)
    words = ["--status", "snapped=failed", "--status", "a=b=working"]
    assert '"=working"' in refusal("fit", path, *words)
    result = fitted(path, "--law", "exponential", *words, "--status", "=working")
    assert result["parameters"]["rate"] == pytest.approx(2 / 10)
    assert "WORD=MEANING" in refusal("fit", path, "--status", "snapped")
    assert "not 'gone'" in refusal("fit", path, "--status", "snapped=gone")


def test_the_mean_of_counts_has_the_bounds_of_their_rate(file):
    path = file("grouped.csv")
    result = json.loads(relkit("fit", path, "--law", "exponential", "--format", "json").stdout)
    assert [1 / result["mean"][end] for end in ("upper", "lower")] == pytest.approx(
        result["bounds"]["rate"]
    )
    assert "χ²" not in relkit("fit", path, "--law", "exponential").stdout


def test_few_failures_in_the_field_get_weibulls_law_and_a_caution(file):
    result, text = fitted(file("field.csv")), relkit("fit", file("field.csv")).stdout
    assert (result["recommended"], result["fits"][-1]["law"]) == ("weibull", "uniform")
    assert result["columns"] == {"used": ["time", "failed", "count"], "ignored": []}
    for words in (
        "Recommended: weibull.",
        "uniform law is set aside",
        "Law: Weibull",
        "end at 180",
    ):
        assert words in text


def test_the_figure_has_the_tables_law_level_and_method(file, tmp_path, monkeypatch):
    calls = []
    monkeypatch.setattr(
        "relkit.plots.fitting.probability_plot",
        lambda lives, failed, fit, ax, **options: calls.append((fit.law.name, options)),
    )
    relkit(
        "fit", file("field.csv"), "--plot", tmp_path / "a.svg", "--level", 0.8, "--bounds", "wald"
    )
    assert calls == [("weibull", {"level": 0.8, "method": "wald"})]
