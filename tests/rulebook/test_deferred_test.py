import pytest

from rulebook import catalogue
from rulebook.errors import RuleError


def run(**inputs):
    return catalogue.run("miso.deferred_test", {"expected_mw": 10, **inputs}).result


@pytest.mark.parametrize(
    ("shown", "demonstrated", "deficiency"),
    [
        ({"tested_mw": 12}, 12, 0),
        ({"tested_mw": 10}, 10, 0),
        ({"tested_mw": 9.999999}, 9.999999, 0.000001),
        ({"tested_mw": -3}, 0, 10),
        ({"shortfall_mw": 0}, 10, 0),
        ({"shortfall_mw": 4}, 6, 4),
        ({"shortfall_mw": 11}, 0, 10),
    ],
)
def test_the_deficiency_is_what_was_expected_but_not_shown(shown, demonstrated, deficiency):
    assert run(**shown) == {
        "demonstrated_mw": demonstrated,
        "deficiency_mw": deficiency,
        "satisfied": deficiency == 0,
    }


@pytest.mark.parametrize("shown", [{}, {"tested_mw": 1, "shortfall_mw": 1}])
def test_it_takes_one_kind_of_result(shown):
    with pytest.raises(RuleError, match="either"):
        run(**shown)
