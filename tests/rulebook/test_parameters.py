import json
from datetime import date

import pytest

from rulebook.errors import RuleError
from rulebook.miso.parameters import MisoRules
from rulebook.periods import PlanningYear, Season


def rules(start_year=2026, **overrides):
    return MisoRules.for_year(PlanningYear(start_year), overrides)


def test_the_qualification_figures_are_the_manuals():
    manual = rules()

    assert manual.minimum_size_mw.value == 0.1
    assert manual.maximum_notification_hours.value == 6
    assert manual.minimum_duration_hours.value == 4
    assert [manual.minimum_interruptions(season).value for season in Season] == [5, 3, 5, 3]
    assert manual.testing_rules_start.value == date(2025, 7, 15)


def test_expected_resource_adequacy_hours_are_table_3():
    assert [rules().resource_adequacy_hours(season).text for season in Season] == [
        "Hours ending 14 to 20",
        "Hours ending 14 to 20",
        "Hours ending 8 to 12 and 19 to 22",
        "Hours ending 14 to 21",
    ]


def test_some_provisions_hold_for_certain_years():
    years = [rules(start_year) for start_year in range(2025, 2029)]

    assert [each.epnode_required.value for each in years] == [False, False, True, True]
    assert [each.credit_waiver_available.value for each in years] == [False, True, False, False]
    assert rules().credit_waiver_available.holds_through == PlanningYear(2026)


def test_a_later_year_shows_a_figure_as_carried_forward():
    assert rules(2026).review_days.source == "BPM-011 §4.2.7.3"
    assert rules(2028).review_days.source == "BPM-011 §4.2.7.3 (carried forward from 2026/27)"


def test_a_figure_is_unconfirmed_before_the_year_of_its_text():
    assert not rules(2025).credit_per_mw.confirmed


def test_a_bare_override_is_confirmed_for_the_year_in_hand():
    parameter = rules(2028, verification_business_days=8).verification_business_days

    assert parameter.value == 8
    assert parameter.source == "BPM-011 §4.2.7.4 (set by the operator)"


def test_confirming_a_provision_of_one_year_does_not_prolong_it():
    setting = {"value": True, "stated_for": "2026/27"}

    assert rules(2027, credit_waiver_available=setting).credit_waiver_available.value is False


def test_a_setting_never_reaches_back():
    assert rules(2026, review_days={"value": 20, "stated_for": "2027/28"}).review_days.value == 15


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("review_days", -1),
        ("review_days", 1.5),
        ("review_days", True),
        ("review_days", None),
        ("review_days", {"days": 3}),
        ("minimum_coverage", 90),
        ("minimum_coverage", float("nan")),
        ("peak_window_hours", 4),
        ("credit_per_mw", "plenty"),
        ("gross_up_applied", "maybe"),
        ("resource_adequacy_hours_fall", []),
        ("resource_adequacy_hours_fall", [25]),
        ("business_days", {"Monday": False}),
        ("posted_dates", {"renewals_due": "soon"}),
        ("no_such_thing", 1),
    ],
)
def test_a_bad_override_is_named(name, value):
    with pytest.raises(RuleError, match=name):
        rules(**{name: value})


def test_every_value_survives_being_stored_as_json():
    manual = rules().parameters
    stored = json.dumps({name: each.as_json()["value"] for name, each in manual.items()})

    assert not any(each.overridden for each in rules(**json.loads(stored)).parameters.values())


@pytest.mark.parametrize(
    ("name", "typed", "shown"),
    [
        ("credit_per_mw", "15000.50", "$15,000.50/MW"),
        ("minimum_coverage", "92.5%", "92.5%"),
        ("minimum_coverage", ".8", "80%"),
        ("gross_up_applied", "YES", "Yes"),
        ("testing_rules_start", "2025-08-01", "2025-08-01"),
        ("resource_adequacy_hours_fall", "17, 15 16;20", "Hours ending 15 to 17 and 20"),
    ],
)
def test_values_can_be_typed_as_people_write_them(name, typed, shown):
    unit = MisoRules.definitions()[name].unit

    assert unit.show(unit.read(unit.typed(typed))) == shown
