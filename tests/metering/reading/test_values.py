"""Numbers, units, placeholders, and values that can't all be kept."""

import pytest

from metering.reading import Question, Unreadable
from tests.metering.reading.seen import energy, kwh, minutes, only, table, warned


def quarters(*values, heading="kWh", separator=","):
    rows = [f"2025-07-14 {n // 4}:{n % 4 * 15:02}{separator}{v}" for n, v in enumerate(values)]
    return "\n".join([f"Time{separator}{heading}", *rows])


@pytest.mark.parametrize(
    ("unit", "value"),
    [("Wh", 2000), ("kWh", 2), ("MWh", 0.002), ("W", 8000), ("kW", 8), ("MW", 0.008)],
)
def test_each_unit_stated_or_answered(read, unit, value):
    stated = only(read(quarters(value, value, heading=f"Reading ({unit.upper()})")))
    answered = only(read(quarters(value, value, heading="Reading"), unit=unit))

    assert kwh(stated) == kwh(answered) == [2, 2]
    assert stated.peak_kw == pytest.approx(8)


def test_the_stated_unit_wins_with_a_warning(read):
    file = read(quarters(1, 2), unit="MW")

    assert kwh(only(file)) == [1, 2]
    assert warned(file, "kWh", "not MW")


def test_all_open_questions_are_put_at_once_with_what_was_understood(read):
    with pytest.raises(Question) as raised:
        read(quarters(1, 2, heading="Usage"), timezone=None)

    assert {each.field for each in raised.value.open_answers} == {"unit", "timezone"}
    assert [each.role for each in raised.value.understanding.columns] == ["time", "delivered"]


def test_the_layout_is_the_same_for_other_dates_and_answers(read):
    july = read(quarters(1, 2, heading="Usage"), unit="kW").understanding
    june = read(quarters(3, 4, heading="Usage").replace("-07-", "-06-"), unit="W").understanding

    assert july.layout == june.layout != read(quarters(1, 2)).understanding.layout


@pytest.mark.parametrize(
    ("separator", "cells"),
    [
        (",", ['"1,234.5"', "987"]),
        (",", ['"1234,5"', "987"]),
        (";", ["1.234,5", "987"]),
        (";", ["1 234,50", "987,00"]),
        (";", ["1'234.5", "987"]),
        ("\t", [" 1234.5 ", "+987"]),
        ("|", ["1.2345E+03", "9.87e2"]),
        (",", ["1234.5 kWh", "987 kWh"]),
    ],
)
def test_spellings_of_numbers(read, separator, cells):
    assert kwh(only(read(quarters(*cells, separator=separator)))) == [1234.5, 987]


def test_a_mark_that_may_group_thousands_is_a_question(read):
    text = quarters("1,234", "987", separator=";")

    with pytest.raises(Question, match="decimal mark"):
        read(text)
    assert kwh(only(read(text, decimal_comma=False))) == [1234, 987]


def test_two_decimal_marks_in_one_file_are_refused(read):
    with pytest.raises(Unreadable, match=r"Line 4: '3\.5' doesn't use the decimal comma"):
        read(quarters("1,5", "2,5", "3.5", separator=";"))


@pytest.mark.parametrize("placeholder", ["", "-", "N/A", "#N/A", "NaN", "null", "No Data", "?"])
def test_a_placeholder_is_a_missing_reading(read, placeholder):
    channel = only(read(quarters(1, placeholder, 3)))

    assert (kwh(channel), minutes(channel), channel.missing) == ([1, 3], [15, 15], 1)


@pytest.mark.parametrize(
    ("heading", "actual", "estimate"),
    [("kWh,Quality", "1,A", "2,E"), ("kWh,Estimated", "1,false", "2,true"), ("kWh", "1", "2*")],
)
def test_an_estimate_is_kept_and_marked(read, heading, actual, estimate):
    channel = only(read(quarters(actual, estimate, actual, heading=heading)))

    assert (kwh(channel), channel.estimated.tolist()) == ([1, 2, 1], [False, True, False])


@pytest.mark.parametrize("value", [-99999, -999, -9999.99, 99999, 4294967295, 1e12, 5000, "inf"])
def test_a_sentinel_or_an_absurd_value_is_left_out_with_a_warning(read, value):
    file = read(quarters(1, 2, value, 3, 2))

    assert energy(file) == {"usage": [1, 2, 3, 2]}
    assert warned(file, "left out 1 value", "2025-07-14T00:30")
    assert [f"{each.start:%H:%M}" for each in file.suspects] == ["00:30"]


@pytest.mark.parametrize(
    "values",
    [[98_000, 99_999, 101_000], [0.02] * 30 + [45, 50, 48, 47], [0] * 30 + [900]],
    ids=["a whole zone", "a pump that seldom runs", "one reading among zeros"],
)
def test_absurd_is_judged_against_the_meters_own_readings(read, values):
    file = read(quarters(*values, heading="MW"))

    assert (only(file).readings, file.warnings) == (len(values), ())


def test_a_net_reading_below_zero_is_export(read):
    file = read(quarters(2, -1.5, 1, heading="Net kWh"))

    assert energy(file) == {"usage": [2, 0, 1], "usage-": [0, 1.5, 0]}
    assert warned(file, "below zero")


def test_export_may_be_written_below_zero(read):
    file = read(quarters("2,0", "0,-1.5", heading="Import kWh,Export kWh"))

    assert energy(file) == {"usage": [2, 0], "usage-": [0, 1.5]}


def test_a_running_total_gives_its_rises(read):
    rises = [1 + n % 3 for n in range(30)]
    rows = [(f"2025-07-{14 + n // 24} {n % 24}:00", 48_000 + sum(rises[:n])) for n in range(31)]

    file = read(table("Time,kWh", rows))

    assert kwh(only(file)) == rises
    assert warned(file, "running total")


def test_an_exact_repeat_is_dropped_with_a_warning(read):
    file = read(quarters(1, 2) + "\n2025-07-14 0:00,1")

    assert kwh(only(file)) == [1, 2]
    assert warned(file, "1 exact repeat")


def test_of_two_values_for_one_interval_the_later_is_kept_and_named(read):
    file = read(quarters(1, 2) + "\n2025-07-14 0:00,5")

    assert kwh(only(file)) == [5, 2]
    assert warned(file, "2025-07-14T00:00-05:00", "5 kWh (20 kW) was kept", "1 kWh")


def test_a_reading_off_the_grid_is_left_out_with_a_warning(read):
    file = read(quarters(1, 2, 3, 4, 5) + "\n2025-07-14 0:22,9")

    assert kwh(only(file)) == [1, 2, 3, 4, 5]
    assert warned(file, "overlapping", "00:22")


def test_the_coarser_resolution_counts_only_where_the_finer_has_nothing(read):
    file = read("""
        Start,Duration,kWh
        2025-07-14 00:00,60,10
        2025-07-14 01:00,60,20
        2025-07-14 00:00,15,1
        2025-07-14 00:15,15,2
        2025-07-14 00:30,15,3
    """)

    channel = only(file)
    assert (kwh(channel), minutes(channel)) == ([1, 2, 3, 20], [15, 15, 15, 60])
    assert (channel.interval_minutes, channel.missing) == (15, 1)
    assert warned(file, "1 reading of 60 minutes")


def test_a_meter_number_that_a_spreadsheet_rounded_draws_a_warning(read):
    file = read("Meter,Time,kWh\n1.23E+11,2025-07-14 00:00,1\n1.23E+11,2025-07-14 01:00,2\n")

    assert warned(file, "rounded", "1.23E+11")


def test_a_multiplier_is_told_of_and_not_applied(read):
    file = read("Meter multiplier,40\n" + quarters(1, 2))

    assert kwh(only(file)) == [1, 2]
    assert warned(file, "multiplier of '40'")
