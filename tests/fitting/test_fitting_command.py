import json

import pytest
from click.testing import CliRunner

from relkit import data_path
from relkit.cli import cli
from relkit.laws import LAWS

BEARINGS = data_path("ball_bearings.csv")


def run(*arguments):
    return CliRunner().invoke(cli, ["fit", *map(str, arguments)], catch_exceptions=False)


def as_json(*arguments):
    return json.loads(run(*arguments, "--format", "json").stdout, parse_constant=pytest.fail)


@pytest.fixture
def table(tmp_path):
    def write(text):
        path = tmp_path / "дані.csv"
        path.write_text(text, encoding="utf-8")
        return path

    return write


def test_one_law_as_json():
    result = as_json(BEARINGS, "--law", "Weibull")
    assert (result["law"], result["n"], result["failures"]) == ("weibull", 23, 23)
    expected = {"scale": 81.87455872410813, "shape": 2.101846863764878}
    assert result["parameters"] == pytest.approx(expected, rel=1e-12)
    assert result["loglik"] == pytest.approx(-113.69195908769008, rel=1e-12)


def test_one_law_as_a_table():
    lines = run(BEARINGS, "--law", "weibull", "--at", 0.01, "--bounds", "wald").stdout.splitlines()
    rows = {line.split()[0]: line.split()[1:] for line in lines if line}
    assert rows["shape"] == ["2.10185", "0.3287", "1.54704", "2.85562"]
    assert 1 - float(rows["P(0.01)"][0]) == pytest.approx((0.01 / 81.8746) ** 2.10185, rel=0.01)


def test_bounds_are_by_likelihood_ratio_unless_the_sample_is_large(table):
    path = table("time\n11\n12\n16\n")
    reach = 4.302653 * (7 / 3) ** 0.5  # Student's interval
    result = as_json(path, "--law", "normal")
    assert result["method"] == "likelihood"
    assert result["bounds"]["mu"] == pytest.approx([13 - reach, 13 + reach])
    assert f"{13 + reach:.6g}" in run(path, "--law", "normal").stdout
    assert as_json(table("time,count\n1,9000\n2,9000\n"), "--law", "normal")["method"] == "wald"


def test_every_law_is_ranked_or_has_its_reason(table):
    path = table("time,failed\n0,1\n4,1\n9,1\n15,1\n22,1\n30,0\n")
    result, text = as_json(path), run(path).stdout
    fitted = [each["law"] for each in result["fits"]]
    assert sorted([*fitted, *result["refused"]]) == sorted(LAWS)
    assert "Row 2" in result["refused"]["weibull"]
    assert [line.split()[0] for line in text.split("\n\n")[1].splitlines()[1:]] == fitted
    assert "Not fitted: weibull, rayleigh, lognormal, gamma, alpha, dm, dn. Row 2" in text


def test_a_refusal_names_the_files_row(table):
    result = run(table("Pump test\n\ntime;count\n4,5;3\n\n0;1\n9;2\n"), "--law", "weibull")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "Row 6: a failure at time 0" in result.stderr


@pytest.mark.parametrize("last", ["60,1", "60,0"])
def test_the_exponential_mean_has_chi_square_bounds(table, last):
    # Either way χ² has 4 degrees of freedom: two failures, or one and an end by time.
    result = as_json(table(f"time,failed\n40,1\n{last}\n"), "--law", "exponential", "--level", 0.9)
    assert result["mean"]["lower"] == pytest.approx(200 / 9.487729)


def test_a_bound_that_does_not_exist_is_null(table):
    result = as_json(table("time,failed\n5,1\n7,0\n"), "--law", "uniform")
    assert result["bounds"]["high"] == [0, None]


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("new/a.PDF", b"%PDF")])
def test_the_figure_is_saved_and_json_stays_alone(tmp_path, name, start):
    assert as_json(BEARINGS, "--plot", tmp_path / name)["n"] == 23
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("time,failed\n4200,0\n8800,1\n", ["--law", "weibull"], "no maximum"),
        ("time,failed\n1,0\n2,0\n", [], "No unit failed"),
        ("time\n1\n2\n", ["--law", "weibul"], "Did you mean 'weibull'"),
        ("time\n1\n2\n", ["--level", "95"], "--level"),
        ("time\n1\n2\n", ["--at", "nan"], "--at"),
        ("time\n1\n2\n", ["--plot", "figure.docx"], ".png"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(table, text, options, message):
    result = run(table(text), *options)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert message in result.stderr


def test_a_translated_ranking_gives_each_law_its_title_and_its_option():
    assert "\nweibull: Вейбулла " in run(BEARINGS, "--lang", "uk").stdout
