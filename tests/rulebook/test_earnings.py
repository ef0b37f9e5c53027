import pytest

from rulebook import catalogue


def earnings(year="2026/27", **seasons):
    usual = {"price": 100, "cleared_mw": 10, "supported": True}
    inputs = {
        "planning_year": year,
        "share": "0.15",
        "seasons": {season: usual | changes for season, changes in seasons.items()},
    }
    return catalogue.run("miso.earnings_opportunity", inputs).result


def test_each_season_earns_its_megawatts_at_its_price_for_its_days():
    assert earnings(summer={}, fall={}, winter={}, spring={"price": 1}) == {
        "by_season": {
            "summer": "13800.00",
            "fall": "13650.00",
            "winter": "13500.00",
            "spring": "138.00",
        },
        "total": "41088.00",
    }
    assert earnings("2027/28", winter={})["total"] == "13650.00"


@pytest.mark.parametrize(
    ("summer", "total"),
    [
        ({"supported": False}, "0.00"),
        ({"non_performance_mw": 2.5}, "10350.00"),
        ({"non_performance_mw": 11}, "0.00"),
    ],
)
def test_what_is_unsupported_or_did_not_perform_earns_nothing(summer, total):
    assert earnings(summer=summer)["total"] == total


@pytest.mark.parametrize(("eligible", "payment"), [(True, "0.13"), (False, "0.00")])
def test_a_days_capacity_payment_is_rounded_half_up_unless_disqualified(eligible, payment):
    inputs = {"cleared_mw": 0.1, "price_per_mw_day": 1.25, "eligible": eligible}

    assert catalogue.run("miso.capacity_payment", inputs).result == {"payment": payment}
