from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rulebook import catalogue
from rulebook.errors import RuleError


def shares(amount, weights):
    return catalogue.run("pro_rata", {"amount": amount, "weights": weights}).result["shares"]


@pytest.mark.parametrize(
    ("amount", "weights", "expected"),
    [
        ("100.00", {"c": 1, "b": 1, "a": 1}, {"a": "33.34", "b": "33.33", "c": "33.33"}),
        ("1.00", {"a": 4, "b": 2, "c": 1}, {"a": "0.57", "b": "0.29", "c": "0.14"}),
        ("-0.01", {"a": 0, "b": 1, "c": 1}, {"a": "0.00", "b": "-0.01", "c": "0.00"}),
    ],
)
def test_spare_cents_go_to_the_largest_remainders_and_ties_by_name(amount, weights, expected):
    assert shares(amount, weights) == expected


@pytest.mark.parametrize("weights", [{}, {"a": 0}, {"a": 2, "b": -1}])
def test_weights_that_share_nothing_are_refused(weights):
    with pytest.raises(RuleError, match="weights"):
        shares("1.00", weights)


@settings(max_examples=100, derandomize=True, deadline=None, database=None)
@given(
    st.integers(-(10**13), 10**13),
    st.lists(st.integers(0, 10**11), min_size=1, max_size=12).filter(any),
)
def test_what_is_distributed_is_what_was_charged_and_each_share_is_within_a_cent(cents, watts):
    weights = {f"LSE {number}": each / 10**6 for number, each in enumerate(watts)}

    split = shares(str(Decimal(cents) / 100), weights)

    got = [Fraction(split[name]) * 100 for name in weights]
    assert sum(got) == cents
    for share, weight in zip(got, watts, strict=True):
        assert abs(share - Fraction(cents * weight, sum(watts))) < 1
