import pytest

from rulebook import catalogue
from rulebook.errors import RuleError
from tests.rulebook.loads import by_meter, est, load

LOADS = by_meter(
    load("A", "2025-08-05 12:00", [10, 6, 2]),
    load("B", "2025-08-05 13:00", [4, 1]),
    load("C", "2025-08-01 09:00", [7, 3]),
)
STARTS = {"A": "2025-08-05 12:00", "B": "2025-08-05 13:00", "C": "2025-08-01 09:00"}
ENDS = {"A": "2025-08-05 14:00", "B": "2025-08-05 14:00", "C": "2025-08-01 10:00"}


def run(starts=STARTS, ends=ENDS):
    inputs = {
        "starts": {meter: est(at) for meter, at in starts.items()},
        "ends": {meter: est(at) for meter, at in ends.items()},
    }
    return catalogue.run("miso.component_tests", inputs, loads=LOADS).result


def test_the_components_loads_are_added_up():
    result = run()

    assert (result["start_mw"], result["end_mw"], result["reduction_mw"]) == (21, 6, 15)


def test_those_that_share_an_end_are_one_test():
    assert [list(test["assets"]) for test in run()["tests"]] == [["C"], ["A", "B"]]


def test_the_notification_time_is_that_of_the_slowest():
    assert run()["notification_hours"] == 2


@pytest.mark.parametrize(
    ("starts", "ends", "message"),
    [
        (STARTS, {"A": ENDS["A"]}, "a start and an end for each meter"),
        ({}, {}, "a start and an end for each meter"),
        ({"D": STARTS["A"]}, {"D": ENDS["A"]}, "Meter D has a start but no readings"),
        (STARTS, ENDS | {"C": "2025-08-01 11:00"}, "Meter C has no reading at 11:00"),
    ],
)
def test_what_is_missing_is_named(starts, ends, message):
    with pytest.raises(RuleError, match=message):
        run(starts, ends)
