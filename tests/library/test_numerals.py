from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from relkit.numerals import numeral


@given(st.decimals(-(10**12), 10**12, places=4), st.sampled_from(["", " ", "\xa0", "'"]))
def test_a_number_reads_back_in_any_style(value, space):
    english = f"{value:,f}"
    continental = english.replace(",", space).replace(".", ",").replace("-", "−")
    assert Decimal(numeral(english, ".")) == value
    assert Decimal(numeral(continental, ",")) == Decimal(numeral(continental)) == value


@pytest.mark.parametrize(
    "text", ["", ",", "-", "e5", "1e", "1,2,3", "1,234.5", "12 34", "0 123", "1\t234", "nan", "1_0"]
)
def test_what_is_no_number(text):
    assert numeral(text) is None
