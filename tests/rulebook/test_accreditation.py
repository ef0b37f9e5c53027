import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rulebook import catalogue
from rulebook.errors import RuleError

TESTED = {"baseline": "reduction", "tested_mw": 10}
FIRM = {"baseline": "firm_service", "peak_contribution_mw": 50, "firm_service_level_mw": 10}
LATE_ARC = {"arc": True, "submitted": "2026-02-02", "peak_contribution_mw": 8}


def run(inputs, overrides=None):
    inputs = {"planning_year": "2026/27", **inputs}
    return catalogue.run("miso.accreditation", inputs, overrides=overrides)


def accredited(inputs, overrides=None):
    return run(inputs, overrides).result["accredited_mw"]


def households(now):
    return {"households_at_test": 1000, "households_now": now}


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        ({}, 10),
        ({"tested_mw": -1, "temperature_uplift": 0.1}, 0),
        ({"temperature_uplift": 0.1}, 11),
        ({"temperature_uplift": 0.4}, 12.5),
        (households(1100), 11),
        (households(2000), 12.5),
        (households(900), 10),
        (households(1100) | {"household_uplift": 0.05}, 10.5),
        (households(1100) | {"household_uplift": 0.2}, 11),
        (households(1250) | {"temperature_uplift": 0.25}, 15),
        ({"requested_mw": 7}, 7),
        ({"requested_mw": 0}, 0),
        ({"requested_mw": 11}, 10),
    ],
)
def test_a_tested_reduction_with_uplifts_and_requests(inputs, expected):
    assert accredited(TESTED | inputs) == expected


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        ({}, 8),
        ({"submitted": "2026-02-01"}, 10),
        ({"arc": False}, 10),
        ({"peak_contribution_mw": 12}, 10),
        ({"peak_contribution_mw": 12, "temperature_uplift": 0.25}, 12),
    ],
)
def test_only_an_arc_after_february_1_is_capped(inputs, expected):
    assert accredited(TESTED | LATE_ARC | inputs) == expected


@pytest.mark.parametrize("key", ["renewals_due", "uncapped_submissions_due"])
def test_the_operators_calendar_moves_the_caps_date(key):
    assert accredited(TESTED | LATE_ARC, {"posted_dates": {key: "2026-02-02"}}) == 10


@pytest.mark.parametrize(("amended", "expected"), [("2026-02-01", 10), ("2026-02-02", 8)])
def test_anybodys_amendment_after_february_1_is_capped(amended, expected):
    result = run(TESTED | {"amended": amended, "peak_contribution_mw": 8}).result

    assert (result["accredited_mw"], result["capped"]) == (expected, expected < 10)


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        ({}, 40),
        ({"baseline": "fsl"}, 40),
        ({"baseline": "firm_service_level"}, 40),
        ({"shortfall_mw": 5}, 35),
        ({"shortfall_mw": 45}, 0),
        ({"firm_service_level_mw": 60}, 0),
        ({"temperature_uplift": 0.25, "tested_mw": 99}, 40),
        ({"arc": True, "submitted": "2026-02-27"}, 40),
        ({"route": "waiver"}, 40),
        ({"route": "deferral", "documented_mw": 30}, 30),
        ({"route": "waiver", "documented_mw": 45}, 40),
    ],
)
def test_a_firm_service_level_earns_its_contribution_above_that_level(inputs, expected):
    assert accredited(FIRM | inputs) == expected


@pytest.mark.parametrize("route", ["waiver", "deferral"])
def test_without_a_test_the_documented_amount_counts_and_earns_no_uplift(route):
    inputs = {
        "baseline": "reduction",
        "route": route,
        "documented_mw": 9,
        "temperature_uplift": 0.2,
    }

    assert accredited(inputs) == 9
    assert accredited(inputs | LATE_ARC) == 8


def test_the_gross_up_is_off_until_the_operator_turns_it_on():
    factors = {"transmission_losses": 0.02, "planning_reserve_margin": 0.1}

    assert accredited(TESTED, factors) == 10
    assert accredited(TESTED, factors | {"gross_up_applied": True}) == 11.22
    assert run(TESTED, factors | {"gross_up_applied": True}).result["gross_up_mw"] == 1.22


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        ({"baseline": "reduction"}, "tested_mw"),
        ({"baseline": "guess"}, "baseline"),
        ({"baseline": "reduction", "route": "waiver"}, "documented_mw"),
        ({"baseline": "fsl", "peak_contribution_mw": 5}, "firm_service_level_mw"),
        (TESTED | {"arc": True}, "submitted"),
        (TESTED | {"arc": True, "submitted": "2026-02-02"}, "peak_contribution_mw"),
        (TESTED | {"households_now": 5}, "households_at_test"),
        (TESTED | {"households_now": 5, "households_at_test": 0}, "households_at_test"),
        (TESTED | {"temperature_uplift": -0.1}, "temperature_uplift"),
    ],
)
def test_a_missing_or_bad_input_is_named(inputs, field):
    with pytest.raises(RuleError, match=f"^{field}: "):
        run(inputs)


@settings(derandomize=True, database=None, deadline=None)
@given(st.floats(0, 500), st.floats(0, 2), st.integers(0, 5000), st.floats(0, 1000))
def test_capacity_stays_within_the_request_and_half_above_the_test(tested, uplift, now, requested):
    inputs = {"tested_mw": tested, "temperature_uplift": uplift, "requested_mw": requested}

    mw = accredited(TESTED | inputs | households(now))

    assert min(tested, requested) - 1e-9 <= mw <= min(1.5 * tested, requested) + 1e-9
