from dataclasses import replace
from decimal import Decimal

import pytest

from core import calculations
from core.models import Calculation
from rulebook import catalogue
from rulebook.errors import RuleError
from tests.rulebook.loads import est, load

pytestmark = pytest.mark.django_db

BLOCKS = {1: [8.1, 2.2], 2: [8.1, 3.3], 3: [8.1, None]}
TEST = {"starts": {"A": est("2025-08-05 12:00")}, "end": est("2025-08-05 13:00")}


def from_blocks(readings):
    return {
        meter: load(meter, "2025-08-05 12:00", BLOCKS[ids[0]]) for meter, ids in readings.items()
    }


def work_out(rule, inputs, *, overrides=None, readings=None, load=from_blocks):
    return calculations.work_out(
        rule, inputs, overrides=overrides or {}, readings=readings or {}, load=load
    )


def credit(mw=2, **overrides):
    return work_out("miso.credit", {"untested_mw": mw}, overrides=overrides)


def reduction(*, block, **options):
    return work_out("miso.reduction_test", TEST, readings={"A": [block]}, **options)


def stored(calculation):
    return Calculation.objects.get(pk=calculations.store([calculation])[calculation.digest])


def replay(calculation):
    return calculations.replay(calculation, load=from_blocks)


def test_working_out_stores_nothing():
    assert credit().result == {"credit": "24000.00"}
    assert not Calculation.objects.exists()


def test_a_stored_calculation_keeps_all_that_went_in_and_came_out():
    kept = stored(reduction(block=1))

    assert (kept.rule, kept.readings) == ("miso.reduction_test", {"A": [1]})
    assert kept.inputs["end"] == "2025-08-05T13:00:00-05:00"
    assert kept.result["reduction_mw"] == 5.9
    assert "5.9 MW" in [step["value"] for step in kept.steps]
    assert "test_duration_minutes" in [each["name"] for each in kept.parameters]


def test_the_same_inputs_find_the_stored_one_without_fetching_readings():
    kept = stored(reduction(block=1))

    assert reduction(block=1, load=pytest.fail).pk == kept.pk


def test_other_inputs_parameters_or_readings_make_another_calculation():
    each = [credit(), credit(3), credit(credit_per_mw="1"), reduction(block=1), reduction(block=2)]

    assert len(set(calculations.store(each).values())) == 5


def test_a_new_version_of_a_rule_is_worked_out_again(monkeypatch):
    stored(credit())
    newer = replace(catalogue.get("miso.credit"), version=99)
    monkeypatch.setitem(catalogue.rules(), "miso.credit", newer)

    assert credit().pk is None


def test_two_workers_that_work_out_the_same_thing_share_one_row():
    first, second = credit(), credit()

    assert calculations.store([first]) == calculations.store([second, second])
    assert Calculation.objects.count() == 1


def test_a_rule_that_cannot_answer_says_why():
    with pytest.raises(RuleError, match="Meter A has no reading at 13:00"):
        reduction(block=3)


def test_a_replay_uses_the_stored_parameters_and_readings():
    assert replay(stored(credit(credit_per_mw="15000"))) == []
    assert replay(stored(reduction(block=1))) == []


def test_a_decimal_input_replays():
    assert replay(stored(credit(Decimal("1.25")))) == []


def test_a_replay_names_each_figure_that_differs():
    kept = stored(credit())
    kept.result["credit"] = "1.00"

    assert replay(kept) == ["credit was 1.00 and is now 24000.00"]


def test_a_replay_that_cannot_be_worked_out_is_a_difference():
    kept = stored(reduction(block=1))
    kept.readings = {"A": [3]}

    (difference,) = replay(kept)

    assert "can no longer be worked out: Meter A has no reading" in difference
