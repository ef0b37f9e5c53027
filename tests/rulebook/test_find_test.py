import random

import pytest

from rulebook import catalogue
from rulebook.errors import RuleError
from tests.rulebook import brute_force
from tests.rulebook.brute_force import at
from tests.rulebook.loads import by_meter, est, load

DAY = "2025-08-05"


def find(*loads, notice=2, **more):
    inputs = {"notification_hours": notice, **more}
    return catalogue.run("miso.find_test", inputs, loads=by_meter(*loads)).result


def from_noon(meter, mw, *, minutes=60):
    return load(meter, f"{DAY} 12:00", mw, minutes=minutes)


def daily_shutdowns(*depths):
    """20 MW, but for one hour from noon on each day from August 5."""
    return load("A", DAY, [mw for depth in depths for mw in [20] * 12 + [20 - depth] + [20] * 11])


def ends(result):
    return [test["end"][5:16] for test in result["tests"]]


def test_it_finds_table_2s_test_with_each_assets_own_start():
    a = load("A", f"{DAY} 15:00", [9, 10, 9, 4, 2])
    b = load("B", f"{DAY} 15:00", [7, 5, 4, 3, 1])
    c = load("C", f"{DAY} 15:00", [5, 5, 6, 1, 3])

    result = find(a, b, c, notice=4)

    assert (result["end"], result["reduction_mw"]) == (est(f"{DAY} 19:00").isoformat(), 17)
    assert [start[11:16] for start in result["starts"].values()] == ["16:00", "15:00", "17:00"]


@pytest.mark.parametrize(("notice", "reduction"), [(1, 3), (1.9, 3), (2, 6), (3, 9), (6, 9)])
def test_a_longer_notification_time_reaches_further_back(notice, reduction):
    assert find(from_noon("A", [10, 7, 4, 1]), notice=notice)["reduction_mw"] == reduction


def test_a_dip_shorter_than_15_minutes_is_no_test():
    plant = from_noon("A", [9, 0, 0, 9, 4, 5, 4, 9], minutes=5)

    assert find(plant)["reduction_mw"] == 4


def test_of_equal_reductions_the_earliest_wins_whatever_the_float_error():
    assert 0.3 - 0.1 < 0.4 - 0.2

    assert ends(find(from_noon("A", [0.3, 0.1, 0.4, 0.2]), notice=1)) == ["08-05T13:00"]


def test_of_equal_starts_the_latest_needs_the_least_notice():
    assert find(from_noon("A", [9, 9, 9, 1]), notice=3)["tests"][0]["notification_hours"] == 1


def test_an_end_is_skipped_where_any_asset_lacks_its_reading():
    result = find(from_noon("A", [9, 0, 5]), from_noon("B", [1, None, 1]))

    assert (ends(result), result["reduction_mw"]) == (["08-05T14:00"], 4)


def test_the_best_few_are_on_different_days_and_all_reduce_load():
    plant = daily_shutdowns(3, 9, 0, 6)

    assert ends(find(plant)) == ["08-06T12:00", "08-08T12:00", "08-05T12:00"]
    assert ends(find(plant, count=1)) == ["08-06T12:00"]


def test_one_shutdown_across_midnight_is_offered_once():
    assert ends(find(load("A", f"{DAY} 22:00", [9, 1, 1, 1]))) == ["08-05T23:00"]


def test_a_load_that_only_rises_gives_its_least_bad_test():
    assert find(from_noon("A", [1, 4, 5]))["reduction_mw"] == -1


@pytest.mark.parametrize(
    ("bound", "time", "reduction"),
    [
        ("search_from", "2025-08-06 11:00", 9),
        ("search_from", "2025-08-06 11:01", 6),
        ("search_until", "2025-08-06 13:00", 9),
        ("search_until", "2025-08-06 12:59", 3),
    ],
)
def test_a_test_lies_wholly_within_the_search_period(bound, time, reduction):
    assert find(daily_shutdowns(3, 9, 6), **{bound: est(time)})["reduction_mw"] == reduction


@pytest.mark.parametrize(
    ("loads", "inputs", "message"),
    [
        ([from_noon("A", [9, 1])], {"notice": 0.5}, "Meter A has no two readings within 0.5 hours"),
        ([from_noon("A", [9, 1]), from_noon("B", [None] * 2)], {}, "Meter B has no readings"),
        ([from_noon("A", [9, 1]), from_noon("B", [])], {}, "Meter B has no readings"),
        ([from_noon("A", [9, 1]), load("B", "2024-01-01", [9, 1])], {}, "no time in common"),
        ([from_noon("A", [9, 1, None]), from_noon("B", [9, None, 1])], {}, "At no time"),
        ([from_noon("A", [9, 1])], {"search_from": est("2026-01-01")}, "Meter A has no readings"),
        ([from_noon("A", [9, 1])], {"search_from": est(DAY), "search_until": est(DAY)}, "after"),
        ([from_noon("A", [9, 1])], {"notice": 0}, "notification_hours"),
    ],
)
def test_when_there_is_no_test_it_says_why(loads, inputs, message):
    with pytest.raises(RuleError, match=message):
        find(*loads, **inputs)


@pytest.mark.parametrize("seed", range(60))
def test_it_agrees_with_a_brute_force_search(seed):
    rng = random.Random(seed)
    meters, notice = brute_force.random_meters(rng), rng.choice([60, 90, 100, 120, 360])
    earliest = rng.choice([0, rng.randint(0, 600)])
    tests = []
    for end, end_mw in brute_force.end_loads(meters):
        window = range(max(end - notice, earliest), end)
        starts = [[(m.by_minute[t], t) for t in window if t in m.readings] for m in meters]
        if all(starts):
            reduction = sum(max(each)[0] for each in starts) - end_mw
            tests.append((end, reduction, [at(max(each)[1]) for each in starts]))
    tests.sort(key=lambda test: -test[1])
    best, *others = brute_force.on_different_days(tests, notice=notice)
    expected = [best, *(test for test in others if test[1] > 0)]

    found = find(*(m.load() for m in meters), notice=notice / 60, search_from=at(earliest))

    assert [
        (test["end"], test["reduction_mw"], [each["start"] for each in test["assets"].values()])
        for test in found["tests"]
    ] == [(at(end), reduction, starts) for end, reduction, starts in expected]
