import pytest

from rulebook import catalogue
from rulebook.errors import RuleError


def convert(accredited, overrides=None, **more):
    inputs = {"accredited_mw": accredited, **more}
    return catalogue.run("miso.zrc_conversion", inputs, overrides=overrides)


@pytest.mark.parametrize(
    ("accredited", "credits", "left"),
    [(0.272705, 0.2, 0.072705), (0.3, 0.3, 0), (0.7 + 0.1, 0.8, 0), (0.099, 0, 0.099), (17, 17, 0)],
)
def test_capacity_converts_in_whole_tenths_rounded_down(accredited, credits, left):
    result = convert(accredited).result

    assert (result["zrc_mw"], result["unconverted_mw"]) == (credits, left)


def test_what_is_converted_already_cannot_be_converted_again():
    assert convert(1.25, already_converted_mw=0.9).result["zrc_mw"] == 0.3
    assert convert(1.25, already_converted_mw=2).result["zrc_mw"] == 0


def test_part_of_it_can_be_converted():
    result = convert(1.25, requested_mw=0.7).result

    assert result == {"zrc_mw": 0.7, "convertible_mw": 1.2, "unconverted_mw": 0.55}


@pytest.mark.parametrize(
    ("requested", "message"), [(1.3, "at most 1.2 MW"), (0.75, "steps of 0.1")]
)
def test_a_request_that_cannot_be_met_is_refused(requested, message):
    with pytest.raises(RuleError, match=message):
        convert(1.25, requested_mw=requested)


def test_the_step_is_unconfirmed_until_the_operator_sets_it():
    chosen = convert(1.26, {"zrc_step_mw": 0.25})

    assert convert(1).unconfirmed
    assert (chosen.result["zrc_mw"], chosen.unconfirmed) == (1.25, False)
    with pytest.raises(RuleError, match="zrc_step_mw"):
        convert(1, {"zrc_step_mw": 0})
