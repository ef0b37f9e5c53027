import pytest

from rulebook import catalogue
from rulebook.errors import RuleError

HOUR = {"instructed_mw": 12, "target_mw": 10, "reduction_mw": 6, "lmp": "100", "rsg_rate": "2.5"}


def penalty(*hours, **options):
    inputs = {"hours": [HOUR | hour for hour in hours or [{}]], **options}
    return catalogue.run("miso.event_penalty", inputs).result["total"]


def test_a_shortfall_is_charged_the_lmp_and_the_rsg_rate():
    assert penalty() == "410.00"


def test_doing_more_in_one_hour_does_not_make_up_for_another():
    assert penalty({}, {"reduction_mw": 20}) == "410.00"


def test_without_an_advance_report_the_whole_instruction_is_charged():
    assert penalty({"reduction_mw": 12}, advance_reported=False) == "1230.00"


def test_missing_data_counts_as_no_reduction():
    assert penalty({"no_data": True, "reduction_mw": None}) == "1025.00"


def test_a_firm_service_level_is_charged_for_its_load_above_the_level():
    assert penalty({"load_mw": 3}, {"load_mw": 1}, firm_service_level_mw=2) == "102.50"


def test_the_lmp_alone_is_tripled_under_the_second_waiver():
    assert penalty(test_opt_out=True) == "1210.00"


@pytest.mark.parametrize(("deficiency_mw", "total"), [(1, "610.00"), (9, "1210.00")])
def test_the_lmp_is_tripled_up_to_a_deferred_tests_deficiency(deficiency_mw, total):
    assert penalty(deficiency_mw=deficiency_mw) == total


def test_a_negative_price_never_pays_for_failing():
    assert penalty({"lmp": "-50"}) == "10.00"


def test_an_hour_without_its_reduction_is_named():
    with pytest.raises(RuleError, match=r"hours\.1\.reduction_mw"):
        penalty({}, {"reduction_mw": None})


def ineligible(*starts, excused=False):
    """After a failure that ended at 18:00 on August 1."""
    failures = [
        {"start": "2026-08-01T14:00:00-05:00", "end": "2026-08-01T18:00:00-05:00"},
        *(
            {"start": f"{start}:00-05:00", "end": f"{start}:59-05:00", "excused": excused}
            for start in starts
        ),
    ]
    result = catalogue.run("miso.disqualification", {"failures": failures}).result
    return result["disqualified"] and (result["ineligible_from"], result["ineligible_through"])


def test_a_second_failure_24_hours_on_stops_payments_for_this_year_and_the_next():
    assert ineligible("2026-08-02T18:00") == ("2026-08-03", "2028-05-31")


def test_a_failure_that_is_sooner_excused_or_in_another_season_is_not_a_second():
    assert ineligible("2026-08-02T17:59") is False
    assert ineligible("2026-08-20T14:00", excused=True) is False
    assert ineligible("2026-09-01T00:00", "2027-08-20T14:00") is False


@pytest.mark.parametrize(
    ("changes", "exceeded", "required"),
    [
        ({}, [], [True, True, True]),
        ({"notice_hours": 0.5}, ["notice"], [False, False, True]),
        ({"duration_hours": 2}, ["duration"], [True, True, False]),
        ({"in_period": False}, ["period"], [False, False, False]),
        ({"deployments_used": 5}, ["deployments"], [False, False, False]),
    ],
)
def test_a_call_binds_within_the_limits_unless_availability_overrides_them(
    changes, exceeded, required
):
    inputs = {
        "event_hours": 3,
        "notice_hours": 2,
        "notification_hours": 2,
        "duration_hours": 4,
        "in_period": True,
        "deployments_used": 4,
        "interruptions": 5,
    } | changes

    result = catalogue.run("miso.call_limits", inputs).result
    stated = catalogue.run("miso.call_limits", inputs | {"availability_stated": True}).result

    assert (result["exceeded"], result["required"]) == (exceeded, required)
    assert (stated["overridden"], stated["required"]) == (bool(exceeded), [True] * 3)
