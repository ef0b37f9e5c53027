"""The ways in which files write when a reading was taken."""

import pytest

from metering.reading import Origin, Question, Unreadable
from tests.metering.reading.seen import first_start, kwh, minutes, only, starts, table, warned


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("Time", "2025-07-14 13:00", "2025-07-14 13:15"),
        ("Time", "7/14/25 1:00 PM", "7/14/25 1:15 PM"),
        ("Time", "14/07/2025 13:00:00", "14/07/2025 13:15:00"),
        ("Time", "14.07.25 13:00", "14.07.25 13:15"),
        ("Time", "14-JUL-2025 01:00 p.m.", "14-JUL-2025 01:15 p.m."),
        ("Time", "14JUL2025:13:00:00", "14JUL2025:13:15:00"),
        ("Time", "Mon Jul 14 13:00:00 CDT 2025", "Mon Jul 14 13:15:00 CDT 2025"),
        ("Time", "Mon Jul 14 2025 13:00:00 GMT-0500 (CDT)", "Mon Jul 14 2025 13:15:00 GMT-0500"),
        ("Time", "2025-07-14-13.00.00.000000", "2025-07-14-13.15.00.000000"),
        ("Time", "2025-07-14 14:00 ET", "2025-07-14 14:15 ET"),
        ("Time", "2025-07-14 20:00 Europe/Paris", "2025-07-14 20:15 Europe/Paris"),
        ("Time", "202507141300", "202507141315"),
        ("Time", "20250714T180000Z", "20250714T181500Z"),
        ("Time", "2025-07-14T18:00:00.000Z", "2025-07-14T18:15:00.000Z"),
        ("Time", "2025-07-14 23:30+05:30", "2025-07-14 23:45+05:30"),
        ("Time", "2025-07-14 13:00:01", "2025-07-14 13:15:01"),
        ("Time", "1752516000", "1752516900"),
        ("Time", "1752516000000", "1752516900000"),
        ("Time", "45852.541666667", "45852.552083333"),
        ("Time", "2025-07-14 13:14", "2025-07-14 13:29"),
        ("Time", "2025-07-14 13:14:59", "2025-07-14 13:29:59"),
        ("Time (UTC)", "2025-07-14 18:00", "2025-07-14 18:15"),
        ("Interval ending", "2025-07-14 13:15", "2025-07-14 13:30"),
        ("Period", "2025-07-14 13:00 - 13:15", "2025-07-14 13:15 - 13:30"),
        ("Date,Period", "2025-07-14,13:00-13:15", "2025-07-14,13:15-13:30"),
        ("Date,Time", "20250714,1300", "20250714,1315"),
        ("Date,Time", "20250714,130000", "20250714,131500"),
        ("Date,Time", "7/14/2025,1899-12-30 13:00", "7/14/2025,1899-12-30 13:15"),
        ("Date,Time", "71425,1300", "71425,1315"),
        ("Date,Time", "7/14/2025,1:0 PM", "7/14/2025,1:15 PM"),
        ("Date,Time,AM/PM", "7/14/2025,1:00,PM", "7/14/2025,1:15,PM"),
        ("Start Date,Date,Time", "7/1/2025,7/14/2025,13:00", "7/1/2025,7/14/2025,13:15"),
        ("Date,Time", "45852,0.541666667", "45852,0.552083333"),
        ("Date,Time", "2025-07-14 00:00:00,13:00", "2025-07-14 00:00:00,13:15"),
        ("Date,Time", "2025-07-14,13:00", ",13:15"),
        ("Date,From,To", "2025-07-14,13:01,13:15", "2025-07-14,13:16,13:30"),
        ("Date,Hour,Minute", "2025-07-14,13,0", "2025-07-14,13,15"),
        ("Year,Month,Day,Hour,Minute", "2025,7,14,13,0", "2025,7,14,13,15"),
        ("Time,UTC offset", "2025-07-14 14:00,-04:00", "2025-07-14 14:15,-04:00"),
    ],
)
def test_one_in_the_afternoon_is_understood(read, header, first, second):
    channel = only(read(f"{header},kWh\n{first},1\n{second},2\n"))

    assert (first_start(channel), minutes(channel)) == ("2025-07-14 13:00", [15, 15])


@pytest.mark.parametrize(
    ("times", "length"),
    [
        (range(1, 25), 60),
        (range(24), 60),
        (range(100, 2500, 100), 60),
        (range(1, 49), 30),
        (range(1, 97), 15),
        (range(1, 289), 5),
        ([f"HE{hour:02}" for hour in range(1, 25)], 60),
        ([f"{hour}:00" for hour in range(1, 25)], 60),
        ([f"{hour % 24}:00" for hour in range(1, 25)], 60),
        ([*(f"{hour}:00" for hour in range(1, 24)), "23:59"], 60),
        ([n // 4 * 100 + n % 4 * 15 for n in range(1, 97)], 15),
        ([f"{n // 4}:{n % 4 * 15:02}:{n * 7 % 50:02}" for n in range(96)], 15),
    ],
)
def test_a_whole_day_starts_at_midnight_however_it_is_counted(read, times, length):
    channel = only(read(table("Date,Interval,kWh", [("2025-07-14", time, 2) for time in times])))

    assert (first_start(channel), channel.missing) == ("2025-07-14 00:00", 0)
    assert minutes(channel) == [length] * (1440 // length)


FROM_ONE_TO_MIDNIGHT = table(
    "Time,kWh", [(f"2025-07-{14 + hour // 24} {hour % 24}:00", 1) for hour in range(1, 25)]
)


def test_times_that_run_from_after_midnight_to_midnight_are_ends(read):
    file = read(FROM_ONE_TO_MIDNIGHT)

    assert first_start(only(file)) == "2025-07-14 00:00"
    assert file.understanding.stamps.origin is Origin.SHAPE


def test_an_answer_overrules_that_hint_with_a_warning(read):
    file = read(FROM_ONE_TO_MIDNIGHT, stamps="start")

    assert first_start(only(file)) == "2025-07-14 01:00"
    assert warned(file, "as answered")


def test_an_answer_says_that_plain_times_are_ends(read):
    file = read("Time,kWh\n2025-07-14 13:00,1\n2025-07-14 14:00,2\n", stamps="end")

    assert (starts(only(file)), file.warnings) == (["12:00", "13:00"], ())


def test_a_heading_overrules_an_answer_with_a_warning(read):
    file = read("Start,kWh\n2025-07-14 13:00,1\n2025-07-14 14:00,2\n", stamps="end")

    assert starts(only(file)) == ["13:00", "14:00"]
    assert warned(file, "mark the start")


def days(*dates):
    return table("Time,kWh", [(f"{date} 0{hour}:00", 1) for date in dates for hour in (1, 2)])


@pytest.mark.parametrize(
    ("dates", "first"),
    [
        (["03/04/2025", "13/04/2025"], "2025-04-03"),
        (["03/04/2025", "03/14/2025"], "2025-03-04"),
        (["03/04/2025", "04/04/2025"], "2025-04-03"),
        (["03/04/2025", "03/05/2025"], "2025-03-04"),
        (["25/04/03", "25/04/04"], "2025-04-03"),
        (["03.04.2025"], "2025-04-03"),
        (["04/04/2025"], "2025-04-04"),
    ],
)
def test_day_or_month_first_is_decided_from_the_whole_file(read, dates, first):
    assert first_start(only(read(days(*dates)))) == f"{first} 01:00"


def test_a_date_that_reads_two_ways_is_a_question(read):
    with pytest.raises(Question, match="4 March 2025 or 3 April 2025"):
        read(days("03/04/2025"))

    assert first_start(only(read(days("03/04/2025"), day_first=True))) == "2025-04-03 01:00"


def test_dates_in_both_orders_are_refused_by_line(read):
    with pytest.raises(Unreadable, match=r"Line 6: .* month first"):
        read(days("03/14/2025", "03/15/2025", "16/03/2025"))


HOURS = "Time,kWh\n2025-07-14 13:00,1\n2025-07-14 14:00,2\n"


@pytest.mark.parametrize(
    "text", ["All times are EST\n" + HOURS, HOURS + "\nTimes are in Eastern Standard Time\n"]
)
def test_a_stated_zone_wins_over_an_answer_with_a_warning(read, text):
    file = read(text, timezone="America/New_York")

    assert only(file).first_start.isoformat() == "2025-07-14T13:00:00-05:00"
    assert warned(file, "time zone", "America/New_York")


def test_offsets_that_an_answer_agrees_with_draw_no_warning(read):
    text = HOURS.replace(":00,", ":00-05:00,")

    assert read(text).warnings == ()
    assert warned(read(text, timezone="Asia/Tokyo"), "Asia/Tokyo")


def test_an_unknown_zone_is_refused(read):
    with pytest.raises(Unreadable, match="'Chicago' is not a time zone"):
        read(HOURS, timezone="Chicago")


def test_a_meter_that_changes_its_interval_keeps_each_length(read):
    hourly = [f"2025-07-14 0{hour}:00" for hour in range(5)]
    quarterly = [f"2025-07-14 0{5 + n // 4}:{n % 4 * 15:02}" for n in range(8)]

    channel = only(read(table("Time,kW", [(time, 4) for time in hourly + quarterly])))

    assert kwh(channel) == [4] * 5 + [1] * 8


def test_a_gap_is_missing_and_not_a_longer_reading(read):
    times = ["13:00", "13:15", "13:30", "14:30", "14:45"]

    channel = only(read(table("Time,kW", [(f"2025-07-14 {time}", 4) for time in times])))

    assert (kwh(channel), channel.missing) == ([1] * 5, 3)


def test_a_lone_reading_says_how_long_it_was_taken_to_be(read):
    assert warned(read("Time,kW\n2025-07-14 13:00,4\n"), "60 minutes")


def test_times_that_name_different_zones_are_refused(read):
    with pytest.raises(Unreadable, match="Line 3: the time names another time zone"):
        read("Time,kWh\n2025-07-14 13:00 ET,1\n2025-07-15 13:00 CT,2\n")


def test_a_date_that_lost_its_leading_zero_is_not_a_serial_date(read):
    channel = only(read("Date,Time,kWh\n41525,2300,1\n41625,0000,2\n"))

    assert (first_start(channel), channel.missing) == ("2025-04-15 23:00", 0)
