import numpy as np
import pytest

from relkit import InputError
from relkit.workbook import StudentCode


@pytest.mark.parametrize(
    ("typed", "number", "s1", "s2"),
    [
        ("0457", 457, 5, 7),
        (457, 457, 5, 7),
        (457.0, 457, 5, 7),
        (np.int64(457), 457, 5, 7),
        (" КН-21/047 ", 21047, 4, 7),
        ("21-0457з", 210457, 5, 7),
        (7, 7, 0, 7),
        ("00", 0, 0, 0),
        ("Example", None, 7, 2),
    ],
)
def test_the_digits_make_the_code(typed, number, s1, s2):
    code = StudentCode.parse(typed)
    assert (code.number, code.s1, code.s2) == (number, s1, s2)


@pytest.mark.parametrize("typed", ["", "abc", None, True, ..., 4.5, [4], "²", "4\0", "1" * 61])
def test_a_bad_code_is_refused(typed):
    with pytest.raises(InputError, match="student code"):
        StudentCode.parse(typed)


def test_the_random_numbers_are_pinned():
    assert StudentCode.parse("0457").uniforms("pin", 3).tolist() == [0.095803, 0.928283, 0.218154]


def test_streams_depend_on_the_digits_and_the_name_alone():
    def draw(code, stream="a"):
        return StudentCode.parse(code).uniforms(stream, 5).tolist()

    assert draw("0457") == draw("№ 4-57")
    assert (
        len({str(each) for each in (draw(457), draw(1457), draw(457, "b"), draw("example"))}) == 4
    )


def test_the_numbers_are_uniform():
    from scipy.stats import kstest

    u = StudentCode.parse(1).uniforms("a", 20_000)
    assert u.min() > 0 and u.max() < 1 and kstest(u, "uniform").pvalue > 0.01
