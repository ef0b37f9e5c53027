"""Chicago skips 02:00 on 9 March 2025 (08:00 UTC) and repeats 01:00 on 2 November (07:00 UTC)."""

import pytest

from tests.metering.reading.seen import kwh, minutes, only, table, utc, warned

SPRING, FALL = "2025-03-09", "2025-11-02"


def day(date, times, values=None, *, header="Date,Time,kWh"):
    times = times.split() if isinstance(times, str) else times
    values = values or range(1, len(times) + 1)
    return table(header, [(date, *row) for row in zip(times, values, strict=True)])


@pytest.mark.parametrize("filler", ["", "0", "N/A"])
def test_a_blank_or_zero_in_the_skipped_hour_is_dropped(read, filler):
    file = read(day(SPRING, "00:00 01:00 02:00 03:00", [1, 2, filler, 3]))

    assert (utc(only(file)), kwh(only(file))) == (["06:00", "07:00", "08:00"], [1, 2, 3])
    assert file.warnings == ()


def test_a_reading_in_the_skipped_hour_moves_forward_with_a_warning(read):
    file = read(day(SPRING, "00:00 01:00 02:00 04:00"))

    assert utc(only(file)) == ["06:00", "07:00", "08:00", "09:00"]
    assert warned(file, "moved an hour forward", "03:00-05:00")


def test_a_file_that_runs_straight_through_is_on_standard_time(read):
    file = read(day(SPRING, "00:00 01:00 02:00 03:00 04:00"))

    assert utc(only(file)) == ["06:00", "07:00", "08:00", "09:00", "10:00"]
    assert warned(file, "standard time")


def test_an_answer_says_whether_the_file_follows_the_changes(read):
    follows = read(day(SPRING, "01:00 02:00 03:00"), standard_time=False)
    ignores = read(day("2025-07-14", "01:00 02:00"), standard_time=True)

    assert warned(follows, "two different values")
    assert utc(only(ignores)) == ["07:00", "08:00"]


@pytest.mark.parametrize(
    ("header", "times"),
    [
        ("End", "01:00 02:00 04:00 05:00"),
        ("End", "01:00 03:00 04:00 05:00"),
        ("Hour", "1 2 4 5"),
        ("Hour", "1 3 4 5"),
        ("Start,End", "00:00,01:00 01:00,03:00 03:00,04:00 04:00,05:00"),
        ("Start,End", "00:00,00:59 01:00,01:59 03:00,03:59 04:00,04:59"),
    ],
)
def test_the_hour_before_the_spring_change_may_end_on_either_clock(read, header, times):
    file = read(day(SPRING, times, header=f"Date,{header},kWh"))

    assert (utc(only(file)), file.warnings) == (["06:00", "07:00", "08:00", "09:00"], ())
    assert minutes(only(file)) == [60] * 4


@pytest.mark.parametrize(
    ("header", "times"),
    [
        ("Time", "00:00 01:00 01:00 02:00"),
        ("End", "01:00 02:00 02:00 03:00"),
        ("End", "01:00 01:00 02:00 03:00"),
        ("Hour", "1 2 2* 3"),
        ("Hour", "01 02 02X 03"),
        ("Hour", "1 2 25 3"),
        ("Start,End", "00:00,01:00 01:00,01:00 01:00,02:00 02:00,03:00"),
        ("Time,Time zone", "00:00,CDT 01:00,CDT 01:00,CST 02:00,CST"),
    ],
)
def test_the_repeated_hour_is_told_apart_by_order(read, header, times):
    channel = only(read(day(FALL, times, header=f"Date,{header},kWh")))

    assert (utc(channel), kwh(channel)) == (["05:00", "06:00", "07:00", "08:00"], [1, 2, 3, 4])


@pytest.mark.parametrize(
    ("times", "values"),
    [
        ("00:30 01:00 01:30 01:00 01:30 02:00", [1, 2, 3, 4, 5, 6]),
        ("00:30 01:00 01:00 01:30 01:30 02:00", [1, 2, 4, 3, 5, 6]),
        ("02:00 01:30 01:00 01:30 01:00 00:30", [6, 5, 4, 3, 2, 1]),
    ],
    ids=["as it happened", "sorted by the clock", "newest first"],
)
def test_the_repeated_hour_in_any_order_of_rows(read, times, values):
    assert kwh(only(read(day(FALL, times, values)))) == [1, 2, 3, 4, 5, 6]


def test_equal_values_in_the_repeated_hour_are_two_readings(read):
    assert kwh(only(read(day(FALL, "00:00 01:00 01:00 02:00", [5] * 4)))) == [5] * 4


def test_an_hour_that_is_there_once_leaves_the_other_missing(read):
    channel = only(read(day(FALL, "00:00 01:00 02:00")))

    assert (utc(channel), channel.missing) == (["05:00", "06:00", "08:00"], 1)


def test_a_day_that_was_downloaded_twice_gains_no_repeated_hour(read):
    file = read(day(FALL, "00:00 01:00 02:00 " * 2, [1, 2, 3] * 2))

    assert kwh(only(file)) == [1, 2, 3]
    assert warned(file, "3 exact repeats")


@pytest.mark.parametrize(("date", "hours"), [(SPRING, 23), (FALL, 25)])
@pytest.mark.parametrize("per_hour", [1, 2, 4])
def test_intervals_may_be_counted_straight_through_the_day(read, date, hours, per_hour):
    numbers = list(range(1, hours * per_hour + 1))

    file = read(day(date, numbers, [5 + n % 7 for n in numbers], header="Date,Period,kWh"))

    assert (kwh(only(file)), only(file).missing) == ([5 + n % 7 for n in numbers], 0)
    assert file.warnings == ()


def test_a_25th_hour_on_an_ordinary_day_is_left_out_with_a_warning(read):
    file = read(day("2025-07-14", list(range(1, 26)), [2] * 25, header="Date,Hour,kWh"))

    assert only(file).readings == 24
    assert warned(file, "past the 24th hour")


def test_the_southern_hemisphere_changes_the_other_way(read):
    file = read(day("2025-04-06", "01:00 02:00 02:00 03:00"), timezone="Australia/Sydney")

    assert utc(only(file)) == ["14:00", "15:00", "16:00", "17:00"]


@pytest.mark.parametrize(
    ("date", "hours", "first"),
    [("2025-03-09", [0, 1, 3, 4], "06:00"), ("2025-11-02", [0, 1, 1, 2], "05:00")],
)
def test_a_file_that_says_standard_time_but_follows_the_change(read, date, hours, first):
    rows = [(f"{date} {hour}:00", n + 1) for n, hour in enumerate(hours)]

    file = read(table("Time zone: Central Standard Time\nTime,kWh", rows), timezone=None)

    assert (kwh(only(file)), only(file).missing, utc(only(file))[0]) == ([1, 2, 3, 4], 0, first)
    assert warned(file, "on the clock of America/Chicago")


def test_a_column_of_zones_that_the_answer_agrees_with_draws_no_warning(read):
    file = read("""
        Time,Time zone,kWh
        2025-11-02 00:00,CDT,1
        2025-11-02 01:00,CST,3
        2025-11-02 01:00,CDT,2
        2025-11-02 02:00,CST,4
    """)

    assert (kwh(only(file)), utc(only(file))[0], file.warnings) == ([1, 2, 3, 4], "05:00", ())
