from collections import Counter

import pytest

from rulebook import catalogue
from rulebook.errors import RuleError

# How many rows Appendix K prints under each date of 2025/26, by month.
PRINTED = {
    "2024-09": {1: 1, 9: 1},
    "2024-10": {1: 3, 15: 1, 31: 3},
    "2024-11": {1: 2, 7: 1, 15: 1},
    "2024-12": {1: 1, 15: 4},
    "2025-01": {15: 4, 20: 1, 31: 2},
    "2025-02": {1: 5, 7: 1, 14: 1, 15: 4, 17: 1, 28: 1},
    "2025-03": {1: 6, 3: 1, 10: 1, 11: 2, 14: 1, 15: 1, 19: 3, 25: 1, 26: 1, 27: 1, 31: 1},
    "2025-04": {1: 1, 28: 1, 30: 1},
    "2025-05": {1: 1, 8: 1, 19: 1, 28: 2, 30: 2},
    "2025-06": {1: 2},
    "2025-07": {31: 1},
    "2025-08": {29: 1},
    "2025-09": {1: 2},
    "2025-11": {26: 1},
    "2025-12": {1: 2},
    "2026-02": {27: 1},
    "2026-03": {1: 2},
}
ONLY_IN_SECTION_4_2_7 = {
    "load_data_first_day",
    "load_data_last_day",
    "test_window_opens",
    "uncapped_submissions_due",
    "amendments_due",
    "duplicates_settled",
    "deferred_test_due_fall",
    "deferred_test_due_winter",
    "deferred_test_due_spring",
}


def timeline(year, **overrides):
    return catalogue.run("miso.timeline", {"planning_year": year}, overrides=overrides).result


def entries(year, **overrides):
    return {entry["key"]: entry for entry in timeline(year, **overrides)["entries"]}


def test_every_row_of_the_appendix_falls_on_its_printed_date():
    rows = [row for key, row in entries("2025/26").items() if key not in ONLY_IN_SECTION_4_2_7]

    assert Counter(row["date"] for row in rows) == {
        f"{month}-{day:02}": count for month, days in PRINTED.items() for day, count in days.items()
    }


def test_a_printed_date_that_contradicts_its_formula_holds_for_its_own_year():
    printed, later = (entries(year)["reference_levels_provided"] for year in ("2025/26", "2026/27"))

    assert (printed["date"], later["date"]) == ("2025-03-27", "2026-03-26")
    assert "March 26" in printed["note"]


def test_a_fixed_deadline_stays_on_a_weekend_and_a_business_day_does_not():
    dates = timeline("2028/29")

    assert timeline("2026/27")["renewals_due"] == "2026-02-01"  # a Sunday
    assert timeline("2029/30")["registration_opens"] == "2028-10-02"  # the 1st is a Sunday
    assert dates["deferred_test_due"]["spring"] == "2029-02-28"


def test_a_posted_date_moves_the_dates_that_are_counted_from_it():
    moved = entries("2025/26", posted_dates={"auction_opens": "2025-03-24"})

    assert moved["auction_opens"]["posted"]
    assert (moved["conversion_due"]["date"], moved["conversion_due"]["posted"]) == (
        "2025-03-21",
        False,
    )
    assert moved["auction_closes"]["date"] == "2025-03-31"


def test_an_added_holiday_moves_business_day_counts():
    assert timeline("2025/26", business_days={"2025-03-04": False})["frap_due"] == "2025-03-12"


@pytest.mark.parametrize("key", ["lunch", "summer_starts", "load_data_first_day"])
def test_only_a_movable_milestone_can_be_posted(key):
    with pytest.raises(RuleError, match=key):
        timeline("2026/27", posted_dates={key: "2026-06-02"})


def test_the_auctions_steps_come_in_order_in_every_year():
    order = [
        "new_registrations_due",
        "frap_due",
        "conversion_due",
        "auction_opens",
        "auction_closes",
    ]
    for start in range(2025, 2055):
        year = timeline(f"{start}/{start + 1}")
        dates = [year[key] for key in order]
        assert dates == sorted(set(dates))
