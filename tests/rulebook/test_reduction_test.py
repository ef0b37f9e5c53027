import random

import pytest

from rulebook import catalogue
from rulebook.errors import RuleError
from tests.rulebook.loads import by_meter, est, load

DAY = "2025-08-05"


def run(*loads, end, day=DAY, **starts):
    inputs = {
        "starts": {meter: est(f"{day} {time}") for meter, time in starts.items()},
        "end": est(f"{day} {end}"),
    }
    return catalogue.run("miso.reduction_test", inputs, loads=by_meter(*loads))


def from_noon(meter, mw, *, minutes=60):
    return load(meter, f"{DAY} 12:00", mw, minutes=minutes)


def test_table_2_gives_17_mw_with_four_hours_notice():
    a = load("A", f"{DAY} 16:00", [10, 9, 4, 2])
    b = load("B", f"{DAY} 15:00", [7, 5, 3, 2, 1])
    c = load("C", f"{DAY} 17:00", [6, 1, 3])

    result = run(a, b, c, A="16:00", B="15:00", C="17:00", end="19:00").result

    assert (result["start_mw"], result["end_mw"], result["reduction_mw"]) == (23, 6, 17)
    assert result["notification_hours"] == 4
    assert result["assets"]["C"]["reduction_mw"] == 3


def test_the_end_load_is_the_highest_total_of_15_minutes_and_no_more():
    a = from_noon("A", [10, 1, 4, 1, 99], minutes=5)
    b = from_noon("B", [10, 3, 1, 2, 99], minutes=5)

    assert run(a, b, A="12:00", B="12:00", end="12:05").result["end_mw"] == 5


def test_meters_of_different_intervals_are_totalled_moment_by_moment():
    hourly = from_noon("H", [8, 2])
    tens = from_noon("T", [5] * 6 + [1, 3, 99], minutes=10)
    sixes = from_noon("S", [4] * 10 + [2, 1, 0.5, 99], minutes=6)

    result = run(hourly, tens, sixes, H="12:00", T="12:10", S="12:06", end="13:00").result

    # From 13:10 to 13:12 they draw 2, 3 and 1 MW.
    assert (result["start_mw"], result["end_mw"]) == (17, 6)


@pytest.mark.parametrize("grid_seconds", [3600, 900])
@pytest.mark.parametrize(
    ("start", "end", "edge"), [("12:15", "13:00", "start"), ("12:00", "13:15", "end")]
)
def test_a_time_inside_a_reading_is_refused(grid_seconds, start, end, edge):
    hourly = from_noon("A", [8, 2]).refined(grid_seconds)

    with pytest.raises(RuleError, match=f"test's {edge}.*isn't the start of a reading of meter A"):
        run(hourly, A=start, end=end)


@pytest.mark.parametrize(
    ("mw", "time"), [([None, 1, 1, 1], "12:00"), ([9, 1, None, 1], "12:10"), ([9, 1, 1], "12:15")]
)
def test_a_missing_reading_is_named(mw, time):
    with pytest.raises(RuleError, match=f"Meter A has no reading at {time}, in hour ending 13 EST"):
        run(from_noon("A", mw, minutes=5), A="12:00", end="12:05")


@pytest.mark.parametrize(
    ("starts", "message"),
    [({}, "at least one"), ({"Z": "12:00"}, "Meter Z"), ({"A": "13:00"}, "isn't before")],
)
def test_starts_must_make_sense(starts, message):
    with pytest.raises(RuleError, match=message):
        run(from_noon("A", [8, 2]), end="13:00", **starts)


def test_a_meter_with_no_start_is_reported_as_left_out():
    result = run(from_noon("A", [8, 2]), from_noon("B", [5, 1]), A="12:00", end="13:00").result

    assert (result["reduction_mw"], result["left_out"]) == (6, ["B"])


@pytest.mark.parametrize(("day", "earlier"), [("2025-07-14", True), ("2025-07-15", False)])
def test_the_current_rules_start_on_july_15_2025(day, earlier):
    outcome = run(load("A", f"{day} 22:00", [8, 2]), A="22:00", end="23:00", day=day)

    assert outcome.result["under_earlier_rules"] is earlier


def test_times_in_another_zone_are_shown_in_est():
    inputs = {"starts": {"A": "2025-08-05T17:00:00Z"}, "end": "2025-08-05T14:00:00-04:00"}

    outcome = catalogue.run("miso.reduction_test", inputs, loads=by_meter(from_noon("A", [8, 2])))

    assert outcome.result["end"] == "2025-08-05T13:00:00-05:00"
    assert "Meter A at its start, 2025-08-05 12:00 EST" in [step["label"] for step in outcome.steps]


def test_a_reduction_may_be_measured_from_the_registered_baseline():
    inputs = {"starts": {"A": est(f"{DAY} 12:00")}, "end": est(f"{DAY} 13:00"), "baseline_mw": 9.5}

    outcome = catalogue.run("miso.reduction_test", inputs, loads=by_meter(from_noon("A", [8, 2])))

    assert (outcome.result["start_mw"], outcome.result["reduction_mw"]) == (8, 7.5)


@pytest.mark.parametrize(
    ("given", "reduction"),
    [
        ({"extra_load_mw": 1.5}, 4.5),
        ({"scale": 10}, 60),
        ({"scale": 10, "baseline_mw": 70, "extra_load_mw": 1}, 49),
    ],
)
def test_a_sample_is_scaled_and_extra_load_is_taken_off(given, reduction):
    inputs = {"starts": {"A": est(f"{DAY} 12:00")}, "end": est(f"{DAY} 13:00"), **given}

    outcome = catalogue.run("miso.reduction_test", inputs, loads=by_meter(from_noon("A", [8, 2])))

    assert outcome.result["reduction_mw"] == reduction


def test_the_steps_stay_short_for_a_large_aggregation():
    loads = [from_noon(f"M{n}", [2, 1]) for n in range(500)]

    outcome = run(*loads, end="13:00", **{each.meter: "12:00" for each in loads})

    assert outcome.result["reduction_mw"] == 500
    assert len(outcome.steps) < 10


@pytest.mark.parametrize("seed", range(20))
def test_the_end_load_matches_a_minute_by_minute_search(seed):
    rng = random.Random(seed)
    lengths = {f"M{n}": rng.choice([1, 5, 6, 10, 15, 20, 30, 60]) for n in range(4)}
    mw = {meter: [rng.random() for _ in range(120 // each)] for meter, each in lengths.items()}
    loads = [from_noon(meter, mw[meter], minutes=each) for meter, each in lengths.items()]

    result = run(*loads, end="13:00", **dict.fromkeys(lengths, "12:00")).result

    totals = [sum(mw[m][minute // each] for m, each in lengths.items()) for minute in range(60, 75)]
    assert result["end_mw"] == pytest.approx(max(totals))
