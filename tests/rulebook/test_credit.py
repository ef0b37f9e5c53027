import pytest

from rulebook import catalogue


@pytest.mark.parametrize(
    ("untested_mw", "credit"),
    [(1, "12000.00"), (0, "0.00"), (0.1, "1200.00"), (2.675, "32100.00"), (0.00000375, "0.05")],
)
def test_credit_is_12000_dollars_a_megawatt_rounded_half_up(untested_mw, credit):
    assert catalogue.run("miso.credit", {"untested_mw": untested_mw}).result == {"credit": credit}
