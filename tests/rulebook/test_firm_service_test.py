import random
import statistics

import numpy as np
import pytest

from rulebook import catalogue
from rulebook.errors import RuleError
from tests.rulebook.loads import by_meter, load

SUMMER_DAYS = 92


def summer(day, meter="A"):
    return load(meter, "2025-06-01", list(day) * SUMMER_DAYS)


def shifts(*, high, low):
    """High from noon to midnight, which covers summer's Resource Adequacy Hours."""
    return summer([low] * 12 + [high] * 12)


def run(*loads, start=0, end=0, level=0, season="summer", **more):
    inputs = {"start_mw": start, "end_mw": end, "firm_service_level_mw": level, **more}
    inputs |= {"planning_year": "2026/27", "season": season}
    return catalogue.run("miso.firm_service_test", inputs, loads=by_meter(*loads)).result


def test_the_manuals_start_of_35_mw_against_50_falls_5_mw_short():
    result = run(shifts(high=50, low=20), start=35, end=10, level=10)

    assert (result["required_start_mw"], result["shortfall_mw"], result["passed"]) == (40, 5, False)


def test_the_manuals_night_load_may_test_from_its_daytime_demand():
    result = run(summer([80] * 5 + [30] * 16 + [80] * 3), start=31, end=10, level=10)

    assert (result["maximum_demand_mw"], result["required_start_mw"]) == (80, 30)
    assert result["passed"]


def test_the_manuals_protected_process_does_not_count_as_a_reduction():
    plant = shifts(high=15, low=5)

    assert run(plant, start=12, end=2, level=5)["passed"]
    assert run(plant, start=12, end=2, level=5, firm_process_curtailed_mw=5)["shortfall_mw"] == 2


def test_both_ends_add_to_the_shortfall():
    assert run(shifts(high=50, low=20), start=35, end=13, level=10)["shortfall_mw"] == 8


def test_exactly_meeting_both_limits_passes_despite_float_error():
    plant = shifts(high=3, low=1)
    limits = {"end": 0.1, "firm_process_curtailed_mw": 0.2, "level": 0.3}
    assert 3 * 0.8 > 2.4
    assert 0.1 + 0.2 > 0.3

    assert run(plant, start=2.4, **limits)["passed"]
    assert not run(plant, start=2.399999, **limits)["passed"]


@pytest.mark.parametrize(
    ("hour_ending", "counts"), [(13, False), (14, True), (20, True), (21, False)]
)
def test_resource_adequacy_hours_include_both_ends(hour_ending, counts):
    result = run(summer(9 if hour == hour_ending else 1 for hour in range(1, 25)))

    assert result["resource_adequacy_demand_mw"] == (9 if counts else 1)


def test_winter_has_a_second_block_of_hours_and_the_year_befores_data():
    day = [7 if hour == 22 else 9 if hour == 15 else 1 for hour in range(1, 25)]

    result = run(load("A", "2024-12-01", day * 90), season="winter")

    assert (result["resource_adequacy_demand_mw"], result["coverage"]) == (7, 1)


def test_meters_are_totalled_over_the_hours_that_all_of_them_have():
    gappy = load("B", "2025-06-01", [2] * 96 * SUMMER_DAYS, minutes=15)
    gappy.mw[0] = np.nan

    result = run(summer([3] * 24), gappy)

    assert (result["complete_hours"], result["season_hours"]) == (2207, 2208)
    assert result["maximum_demand_mw"] == 5


@pytest.mark.parametrize(("hours", "sufficient"), [(1944, True), (1943, False)])
def test_90_percent_of_the_hours_is_enough(hours, sufficient):
    result = run(load("A", "2024-12-01", [1] * hours), season="winter")

    assert result["coverage_sufficient"] is sufficient


def test_without_resource_adequacy_hours_only_the_first_way_is_open():
    result = run(summer([10] * 6 + [None] * 18))

    assert (result["resource_adequacy_demand_mw"], result["required_start_mw"]) == (None, 8)


def test_a_season_without_readings_names_the_meter():
    with pytest.raises(RuleError, match=r"Meter B .* hour ending 1 EST on 2025-06-01"):
        run(summer([1] * 24), load("B", "2024-06-01", [1] * 48))


@pytest.mark.parametrize("seed", range(5))
def test_outliers_are_cut_at_two_sample_deviations_above_the_mean(seed):
    rng = random.Random(seed)
    hours = [rng.lognormvariate(0, 1) for _ in range(24 * SUMMER_DAYS)]

    # The hours on either side of the season must not count.
    result = run(load("A", "2025-05-31 23:00", [999, *hours, 999]))

    cutoff = statistics.mean(hours) + 2 * statistics.stdev(hours)
    assert result["maximum_demand_mw"] == pytest.approx(cutoff)
    assert result["required_start_mw"] == pytest.approx(0.8 * cutoff)
