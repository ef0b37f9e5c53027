from datetime import date

import numpy as np
import pytest

from rulebook import catalogue
from rulebook.errors import RuleError
from tests.rulebook.loads import by_meter, load

# BPM-011 §4.2.7.4, Table 1: hours ending 15 to 19.
TABLE_1 = {
    date(2024, 8, 19): [101, 105, 82, 112, 101],
    date(2024, 8, 20): [108, 90, 111, 115, 82],
    date(2024, 8, 21): [110, 88, 75, 116, 105],
    date(2024, 8, 22): [81, 101, 93, 89, 109],
    date(2024, 8, 23): [120, 90, 108, 106, 125],
    date(2024, 8, 26): [96, 105, 121, 93, 89],
    date(2024, 8, 27): [100, 80, 83, 117, 80],
    date(2024, 8, 28): [108, 109, 120, 75, 117],
    date(2024, 8, 29): [78, 118, 77, 80, 92],
    date(2024, 8, 30): [117, 113, 78, 93, 96],
    date(2024, 9, 3): [113, 85, 94, 114, 100],
}
FIRST = "2024-08-18"
DAYS = 20


def contribution(*loads, day="2024-08-26", hour_ending=17, overrides=None):
    inputs = {"peak_date": day, "peak_hour_ending": hour_ending}
    return catalogue.run(
        "miso.peak_contribution", inputs, loads=by_meter(*loads), overrides=overrides
    )


def spike(meter, *, hour_ending, mw=10):
    return load(meter, FIRST, [mw if hour == hour_ending else 1 for hour in range(1, 25)] * DAYS)


def test_table_1_gives_116_7_mw():
    hours = np.full((DAYS, 24), np.nan)
    for day, window in TABLE_1.items():
        hours[(day - date.fromisoformat(FIRST)).days, 14:19] = window

    result = contribution(load("A", FIRST, hours.ravel())).result

    assert result["peak_contribution_mw"] == pytest.approx(1284 / 11)
    assert result["days"] == [str(day) for day in TABLE_1]
    assert result["daily"][0] == {
        "day": "2024-08-19",
        "window_start": "2024-08-19T14:00:00-05:00",
        "window_end": "2024-08-19T19:00:00-05:00",
        "hourly_mw": [101, 105, 82, 112, 101],
        "maximum_mw": 112,
    }


@pytest.mark.parametrize(("hour_ending", "expected"), [(14, 1), (15, 10), (19, 10), (20, 1)])
def test_the_window_is_two_hours_each_side_of_the_peak(hour_ending, expected):
    result = contribution(spike("A", hour_ending=hour_ending)).result

    assert result["peak_contribution_mw"] == expected


def test_a_window_runs_past_midnight():
    result = contribution(spike("A", hour_ending=2), hour_ending=24).result

    assert result["peak_contribution_mw"] == 10


def test_assets_that_peak_in_different_hours_each_count_in_full():
    result = contribution(spike("A", hour_ending=15), spike("B", hour_ending=18, mw=4)).result

    assert result["assets_mw"] == {"A": 10, "B": 4}
    assert result["peak_contribution_mw"] == 14


def test_an_hours_demand_is_the_mean_of_its_intervals():
    quarters = load("A", FIRST, [1, 2, 3, 10] * 24 * DAYS, minutes=15)

    assert contribution(quarters).result["peak_contribution_mw"] == 4


def test_a_peak_on_a_weekend_still_counts_its_own_day():
    days = contribution(spike("A", hour_ending=17), day="2024-08-25").result["days"]

    assert days[4:7] == ["2024-08-23", "2024-08-25", "2024-08-26"]


def test_the_operators_holidays_choose_the_days():
    overrides = {"business_days": {"2024-09-02": True}}

    outcome = contribution(spike("A", hour_ending=17), overrides=overrides)

    assert outcome.result["days"][-1] == "2024-09-02"


def test_one_missing_interval_names_its_meter_and_hour():
    gappy = load("B", FIRST, [1] * 96 * DAYS, minutes=15)
    gappy.mw[3 * 96 + 15 * 4 + 2] = np.nan

    with pytest.raises(RuleError, match=r"Meter B .* hour ending 16 EST on 2024-08-21"):
        contribution(spike("A", hour_ending=17), gappy)


def test_the_steps_do_not_grow_with_the_meters():
    many = contribution(*(spike(f"M{n}", hour_ending=17) for n in range(500)))

    assert len(many.steps) == len(contribution(spike("A", hour_ending=17)).steps)
    assert many.result["peak_contribution_mw"] == 5000
