import json
import random
from dataclasses import asdict
from datetime import date
from decimal import Decimal

import pytest

from rulebook import catalogue
from rulebook.errors import RuleError
from rulebook.periods import PlanningYear
from tests.rulebook.loads import by_meter, load


def test_an_outcome_holds_its_steps_and_the_parameters_that_it_used():
    outcome = catalogue.run("miso.credit", {"untested_mw": 2.5, "planning_year": "2027/28"})

    assert [(step["label"], step["value"]) for step in outcome.steps] == [
        ("Registered but not tested", "2.5 MW"),
        ("Credit for each untested MW", "$12,000.00/MW"),
        ("Credit due", "$30,000.00"),
    ]
    assert [each["name"] for each in outcome.parameters] == ["credit_per_mw"]
    assert (outcome.carried_forward, outcome.unconfirmed) == (True, False)
    assert (outcome.version, outcome.clause) == (1, "BPM-011 §4.2.7.12")


def test_an_unknown_rule_is_answered_with_the_known_ones():
    with pytest.raises(RuleError, match=r"no rule called “miso\.luck”.*miso\.credit"):
        catalogue.get("miso.luck")


@pytest.mark.parametrize(
    ("name", "inputs", "message"),
    [
        ("credit", {}, "untested_mw: this input is required"),
        ("credit", {"untested_mw": 1, "colour": 2}, "colour: there is no such input"),
        ("credit", {"untested_mw": -1}, "untested_mw"),
        ("credit", {"untested_mw": True}, "untested_mw"),
        ("credit", {"untested_mw": float("nan")}, "untested_mw"),
        ("credit", {"untested_mw": 1e300}, "untested_mw"),
        ("credit", {"untested_mw": 1, "planning_year": "soon"}, "planning_year"),
        ("timeline", {}, "planning_year"),
        ("peak_contribution", {"peak_date": "0001-01-01", "peak_hour_ending": 1}, "peak_date"),
        ("peak_contribution", {"peak_date": "2025-07-29", "peak_hour_ending": 0}, "peak_hour"),
        ("peak_contribution", {"peak_date": "2025-07-29", "peak_hour_ending": 1}, "load: "),
        ("reduction_test", {"starts": {}, "end": "2025-08-05T13:00"}, "end: .*timezone"),
    ],
)
def test_a_bad_input_is_named(name, inputs, message):
    with pytest.raises(RuleError, match=message):
        catalogue.run(f"miso.{name}", inputs)


def test_python_values_are_taken_as_their_json():
    inputs = {
        "planning_year": PlanningYear(2026),
        "baseline": "reduction",
        "submitted": date(2026, 1, 5),
        "tested_mw": Decimal("1.25"),
    }

    assert catalogue.run("miso.accreditation", inputs).result["accredited_mw"] == 1.25


def test_a_replay_is_identical_whatever_the_order_of_the_meters():
    rng = random.Random(1)
    loads = [load(f"M{n}", "2025-07-20", [rng.random() for _ in range(480)]) for n in range(30)]
    inputs = {"peak_date": "2025-07-29", "peak_hour_ending": 17}

    first = catalogue.run("miso.peak_contribution", inputs, loads=by_meter(*loads))
    again = catalogue.run("miso.peak_contribution", inputs, loads=by_meter(*reversed(loads)))

    assert json.loads(json.dumps(asdict(first))) == asdict(again)
