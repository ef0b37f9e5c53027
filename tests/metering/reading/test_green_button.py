import pytest

from metering.reading import Question, Unreadable
from tests.metering.reading.feeds import MIDNIGHT, entry, feed, hours, leaves, reading, stream
from tests.metering.reading.seen import energy, first_start, kwh, minutes, only, warned


@pytest.mark.parametrize(
    ("values", "reading_type"),
    [
        ([1500, 2000], {}),
        ([1_500_000, 2_000_000], {"powerOfTenMultiplier": -3}),
        ([1.5, 2], {"powerOfTenMultiplier": 3}),
        ([1500, 2000], {"uom": 38}),
    ],
)
def test_the_reading_type_gives_the_unit_and_its_multiplier(read, values, reading_type):
    channel = only(read(feed(stream(hours(values), **reading_type)), timezone=None))

    assert (kwh(channel), first_start(channel)) == ([1.5, 2], "2025-07-14 00:00")


def test_usage_points_and_flow_directions_are_kept_apart(read):
    file = read(
        feed(
            stream(hours([1000, 2000]), flowDirection=1),
            stream(hours([0, 3000]), number=2, flowDirection=19),
            stream(hours([1000, -1000]), number=3, flowDirection=4),
            stream(hours([7000, 8000]), point="02"),
        )
    )

    assert energy(file) == {"01": [1, 2], "01-": [0, 3], "02": [7, 8]}


def test_gas_and_daily_totals_beside_the_load_are_left_out(read):
    daily = stream(reading(MIDNIGHT, 24_000, seconds=86_400), number=2)

    file = read(feed(stream(hours([1000])), daily, stream(hours([5]), point="02", uom=169)))

    assert energy(file) == {"01": [1]}
    assert warned(file, "gas")
    assert warned(file, "daily totals")


def test_an_estimate_is_kept_and_marked(read):
    guess = reading(MIDNIGHT + 3600, 2000, more=leaves(ReadingQuality=leaves(quality=8)))

    assert only(read(feed(stream(hours([1000]) + guess)))).estimated.tolist() == [False, True]


def test_without_a_reading_type_the_unit_is_a_question(read):
    text = feed(entry("IntervalBlock", "", hours([1000, 2000])))

    with pytest.raises(Question, match="unit"):
        read(text)
    assert kwh(only(read(text, unit="Wh"))) == [1, 2]


def test_blocks_that_name_their_own_meter_and_unit(read):
    def block(point, unit, value):
        about = leaves(servicePointId=point, unitOfMeasure=unit, secondsPerInterval=1800)
        guess = reading(MIDNIGHT, value, seconds=0, more=leaves(readingQuality="ESTIMATED"))
        return leaves(IntervalBlock=leaves(interval=about) + guess)

    blocks = block("006", "kWH", 1.5) + block("007", "CCF", 9) + block("008", "Wh", 500)
    file = read(leaves(entry=leaves(content=blocks)))

    assert energy(file) == {"006": [1.5], "008": [0.5]}
    assert (minutes(file.channels[0]), file.channels[0].estimated.tolist()) == ([30], [True])


def test_a_bad_reading_is_named_by_line(read):
    with pytest.raises(Unreadable, match=r"Line 6: .*value 'two'"):
        read(feed(stream(hours([1, "two"]))))
