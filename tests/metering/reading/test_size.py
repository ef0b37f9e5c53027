"""Files of more than one block."""

import tracemalloc

import pytest

from metering.reading import Unreadable
from metering.reading.scanning import series
from metering.reading.sources import encoding
from tests.metering.reading.seen import energy, table

TIMES = [f"2025-07-{day} {hour:02}:00" for day in range(10, 30) for hour in range(24)]


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(encoding, "FIRST_BLOCK_BYTES", 1001)
    monkeypatch.setattr(encoding, "BLOCK_BYTES", 50_001)
    monkeypatch.setattr(series, "SORTED_AT_ONCE", 5000)


def meters(count, *, note="none"):
    rows = [(f"é{n}", at, n + 1, note) for at in TIMES for n in range(count)]
    return table("Meter,Time,kWh,Remarks", rows)


@pytest.mark.parametrize("codec", ["utf-8", "utf-16", "cp1252"])
def test_no_row_is_lost_or_split_between_blocks(read, codec):
    text = meters(10, note='"on two,\nlines"').replace("\n", "\r\n")

    assert energy(read(text.encode(codec))) == {f"é{n}": [n + 1] * 480 for n in range(10)}


def test_a_bad_line_far_down_has_its_number(read):
    with pytest.raises(Unreadable, match="Line 4802: the reading 'x1'"):
        read(meters(10) + "é0,2025-07-30 00:00,x1,none\n")


def test_thousands_of_empty_rows_are_passed_over(read):
    file = read(meters(1) + ",,,\n" * 30_000 + "é0,2025-07-30 00:00,7,none\n")

    assert (energy(file), file.warnings) == ({"é0": [1] * 480 + [7]}, ())


def test_hundreds_of_meters_listed_time_by_time(read):
    rows = [(f"M{n}", at, 2) for at in TIMES[:3] for n in range(400)]

    assert energy(read(table("Meter,Time,kWh", rows))) == {f"M{n}": [2] * 3 for n in range(400)}


def test_memory_grows_with_the_readings_and_not_with_the_text(read):
    def peak_bytes(count):
        content = meters(count, note="n" * 200).encode()
        tracemalloc.start()
        try:
            read(content)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak_bytes(1)  # fills the caches
    assert (peak_bytes(120) - peak_bytes(20)) / (100 * len(TIMES)) < 50


@pytest.mark.parametrize(
    ("header", "labels", "names"),
    [
        ("Feeder", ["North", "South"], ["North", "South"]),
        ("Meter,Kind", ["7,D", "7,R"], ["7", "7-"]),
        ("Meter", ["10.1", "10.2"], ["10.1", "10.2"]),
    ],
)
def test_a_column_that_tells_series_apart_only_far_down(read, header, labels, names):
    rows = [(label, at, n + 1) for n, label in enumerate(labels) for at in TIMES]

    file = read(table(f"{header},Time,kWh", rows))

    assert energy(file) == {names[0]: [1] * 480, names[1]: [2] * 480}


def test_a_later_version_of_the_same_readings_is_not_another_meter(read):
    file = read(table("Version,Time,kWh", [(n, at, n) for n in (1, 2) for at in TIMES]))

    assert energy(file) == {"usage": [2] * 480}
